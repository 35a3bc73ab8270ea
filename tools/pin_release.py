"""Print what a release promises, for tests/released: `python tools/pin_release.py CHECKOUT`.

The promise covers every module path; the names in each `__all__`; those that the notebooks and the
manual use; the classes of their results; and the public methods of all those classes.

Among the parameters, a colon marks one that is keyword-only, and dots a default that is not pinned.
"""

import ast
import inspect
import json
import pkgutil
import re
import sys
from collections.abc import Iterator
from importlib import import_module
from pathlib import Path


def modules_of(checkout: Path) -> Iterator[str]:
    for root, package in (checkout, "fdp"), (checkout / "notebooks", "fdp_book"):
        for path in sorted((root / package).rglob("*.py")):
            if path.stem == "__init__" or not path.stem.startswith("_"):
                parts = path.relative_to(root).with_suffix("").parts
                yield ".".join(parts).removesuffix(".__init__")


def programs_of(checkout: Path) -> Iterator[str]:
    """The code of each notebook, and each block of Python in the manual."""
    for path in checkout.glob("notebooks/*.ipynb"):
        cells = json.loads(path.read_text(encoding="utf-8"))["cells"]
        yield "\n".join("".join(cell["source"]) for cell in cells if cell["cell_type"] == "code")
    for page in [checkout / "README.md", *checkout.glob("docs/*.md")]:
        text = page.read_text(encoding="utf-8")
        yield from re.findall(r"^```python\n(.*?)^```", text, re.S | re.M)
        yield from re.findall(r"`(fdp(?:\.\w+)+)", text)


def dotted_names_in(program: str) -> Iterator[str]:
    """What a program imports, and what it takes from the modules that it imports."""
    nodes = list(ast.walk(ast.parse(program)))
    imported = {"fdp": "fdp", "fdp_book": "fdp_book"}
    for node in nodes:
        if isinstance(node, ast.ImportFrom) and (node.module or "").startswith("fdp"):
            for alias in node.names:
                imported[alias.asname or alias.name] = f"{node.module}.{alias.name}"
    yield from imported.values()
    for node in nodes:
        if isinstance(node, ast.Attribute):
            first, _, rest = ast.unparse(node).partition(".")
            if first in imported:
                yield f"{imported[first]}.{rest}"


def promised(checkout: Path, modules: list[str]) -> set[str]:
    names = set()
    for module in modules:
        names.update(f"{module}:{name}" for name in getattr(import_module(module), "__all__", []))
    for program in programs_of(checkout):
        for dotted in dotted_names_in(program):
            module, _, name = dotted.rpartition(".")
            if module in modules and dotted not in modules and hasattr(import_module(module), name):
                names.add(f"{module}:{name}")
    for name in list(names):
        result = getattr(pkgutil.resolve_name(name), "__annotations__", {}).get("return")
        if inspect.isclass(result) and result.__module__ in modules:
            names.add(f"{result.__module__}:{result.__name__}")
    return names


def parameters_of(thing: object) -> str:
    if not (inspect.isclass(thing) or inspect.isfunction(thing) or inspect.ismethod(thing)):
        return ""
    try:
        parameters = inspect.signature(thing).parameters.values()
    except ValueError:  # an exception with no __init__ of its own
        return ""
    words = []
    for p in parameters:
        mark = {p.KEYWORD_ONLY: ":", p.VAR_POSITIONAL: "*", p.VAR_KEYWORD: "**"}.get(p.kind, "")
        is_plain = isinstance(p.default, int | float | str | None) and " " not in repr(p.default)
        default = f"={p.default!r}" if is_plain else "=..."
        words.append(mark + p.name + ("" if p.default is p.empty else default))
    return f"({' '.join(words)})"


def lines(checkout: Path) -> Iterator[str]:
    modules = list(modules_of(checkout))
    yield from modules
    seen = set()
    for name in sorted(promised(checkout, modules), key=lambda name: (name.count("."), name)):
        thing = pkgutil.resolve_name(name)
        yield name + parameters_of(thing)
        if inspect.isclass(thing) and thing not in seen:
            seen.add(thing)
            for member in vars(thing):
                if not member.startswith("_"):
                    yield f"{name}.{member}{parameters_of(getattr(thing, member))}"


if __name__ == "__main__":
    folder = Path(sys.argv[1]).resolve()
    sys.path[:0] = [str(folder), str(folder / "notebooks")]
    print("\n".join(lines(folder)))
