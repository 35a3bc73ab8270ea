"""The reference's pages: the public names by topic, each with its docstring."""

import inspect
from collections import defaultdict

from .docstrings import Public, public_names
from .markup import Place

TOPICS = {
    "model": ("Days, schedules and the simulator", ["core", "storage"]),
    "policies": ("Policies", ["dispatch", "doubling"]),
    "trees": ("Algorithm 1, on trees", ["trees"]),
    "speeding": ("Algorithm 2, and tours", ["speeding"]),
    "optimum": ("The optimum", ["offline"]),
    "adversaries": ("Adversaries and reductions", ["adversaries", "reductions", "workbench"]),
    "input": ("Reading and generating days", ["readers", "generators"]),
    "comparison": ("Comparing policies", ["comparison", "reporting"]),
    "plots": ("Pictures and panels", ["plots"]),
    "other": ("Other names", []),
}
"""Each page's title, and the parts of fdp/ whose names it lists."""

_PAGE_OF = {part: page for page, (_, parts) in TOPICS.items() for part in parts}


def reference_place(path: str, thing: Public) -> Place:
    module = path.rpartition(".")[0]
    part = (thing.__module__ if module == "fdp" else module).split(".")[1]
    return Place(path, f"reference/{_PAGE_OF.get(part, 'other')}", path)


def reference_places() -> dict[Public, Place]:
    return {thing: reference_place(path, thing) for path, thing in public_names().items()}


def reference_pages() -> dict[str, str]:
    """Each page in reStructuredText, which is what autodoc writes."""
    names: dict[str, dict[str, Public]] = defaultdict(dict)
    for thing, place in reference_places().items():
        names[place.page][place.name] = thing
    titles = {f"reference/{page}": title for page, (title, _) in TOPICS.items()}
    return {page: _page(title, names[page]) for page, title in titles.items() if page in names}


def _page(title: str, names: dict[str, Public]) -> str:
    lines = [title, "=" * len(title), "", ".. autosummary::", "   :signatures: none", ""]
    lines += [f"   {path}" for path in names]
    for path, thing in names.items():
        directive = "autoclass" if inspect.isclass(thing) else "autofunction"
        lines += ["", f".. {directive}:: {path}"]
    return "\n".join(lines) + "\n"
