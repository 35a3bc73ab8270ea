"""The shape of the library: imports point one way."""

import ast
from importlib.util import resolve_name
from pathlib import Path

from fdp import _moved

ROOT = Path(__file__).parents[1]
LAYERS = [
    {"core"},
    {"doubling", "generators", "reductions", "readers"},
    {"trees", "speeding", "storage"},
    {"dispatch"},
    {"offline"},
    {"adversaries", "comparison"},
    {"workbench"},
    {"plots"},
    {"reporting"},
    {"cli"},
]
"""Each entry of fdp/ may import from itself and from the layers before its own."""

LEVEL = {entry: level for level, layer in enumerate(LAYERS) for entry in layer}


def parse(path):
    return ast.parse(path.read_text(encoding="utf-8"))


def imports_of(path, root=ROOT):
    """The full name of everything that a file imports, at its top or within a function."""
    package = ".".join(path.relative_to(root).parts[:-1])
    for node in ast.walk(parse(path)):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            module = resolve_name("." * node.level + (node.module or ""), package)
            yield from (f"{module}.{alias.name}" for alias in node.names)


def library():
    for path in sorted((ROOT / "fdp").rglob("*.py")):
        entry = path.relative_to(ROOT).parts[1].removesuffix(".py")
        if not entry.startswith("_"):
            yield entry, path


def test_imports_point_down_the_layers():
    assert {entry for entry, _ in library()} <= LEVEL.keys()
    for entry, path in library():
        for name in imports_of(path):
            package, other, *_ = *name.split("."), ""
            assert package != "fdp_book" or entry == "cli", f"{path} imports {name}"
            if package == "fdp" and other not in (entry, "__version__", "_moved"):
                assert LEVEL[other] < LEVEL[entry], f"{path} imports {name}"


def test_the_validator_imports_no_logic_of_the_policies():
    used = {
        name.split(".")[2] for name in imports_of(ROOT / "fdp/core/validator.py") if "fdp" in name
    }
    assert used == {"checks", "model", "schedule", "tolerance"}


def test_our_own_code_uses_no_old_path():
    for folder, root in ("fdp", ROOT), ("notebooks", ROOT / "notebooks"), ("benchmarks", ROOT):
        for path in (ROOT / folder).rglob("*.py"):
            for name in imports_of(path, root):
                module, _, last = name.rpartition(".")
                assert not _moved.successors(name), f"{path} imports {name}"
                assert f"{module}:{last}" not in _moved.NAMES, f"{path} imports {name}"
