"""Online food delivery: one restaurant, k vehicles, and the longest wait kept short.

An `Instance` and a policy go into `simulate`, and a `Schedule` comes out. `fdp.generators` has
instances to play with, and `fdp.plots` and `fdp.plots.widgets` have pictures.

Each name is loaded when it is first used. `__init__.pyi` lists them, and where they come from.
"""

import ast
from importlib import import_module
from pathlib import Path

from ._moved import on_demand

__version__ = "0.3.0"


def _public_names() -> dict[str, str | None]:
    """Each name that the stub file imports, with its module. A submodule of its own has None."""
    stub = Path(__file__).with_suffix(".pyi").read_text(encoding="utf-8")
    imports = [node for node in ast.parse(stub).body if isinstance(node, ast.ImportFrom)]
    return {alias.name: node.module for node in imports for alias in node.names}


_HOMES = _public_names()

__all__ = sorted(_HOMES)


def __getattr__(name: str) -> object:
    home = _HOMES.get(name)
    if home is None:
        return on_demand(__name__)(name)
    value = getattr(import_module(f".{home}", __name__), name)
    globals()[name] = value
    return value


def __dir__() -> list[str]:
    return sorted({*__all__, "__version__"})
