"""A docstring's example may use its module's names. The reference adds the imports for them."""

import ast
import doctest
import inspect
from collections import defaultdict
from types import ModuleType

from .docstrings import public_names


def with_imports(lines: list[str], module: ModuleType) -> list[str]:
    """The lines of a docstring from `module`, with examples that run when they are pasted."""
    examples = doctest.DocTestParser().get_examples("\n".join(lines))
    if not examples:
        return lines
    code = ast.parse("".join(example.source for example in examples))
    first = next(n for n, line in enumerate(lines) if line.lstrip().startswith(">>>"))
    prompt = " " * examples[0].indent + ">>> "
    imports = [prompt + line for line in _imports(_free_names(code), module)]
    return [*lines[:first], *imports, *lines[first:]]


def _free_names(code: ast.Module) -> set[str]:
    """The names that the code uses and neither imports nor defines."""
    used = set()
    bound = set()
    for node in ast.walk(code):
        if isinstance(node, ast.Name) and isinstance(node.ctx, ast.Load):
            used.add(node.id)
        elif isinstance(node, ast.alias):
            bound.add(node.asname or node.name.partition(".")[0])
        elif isinstance(node, ast.FunctionDef | ast.ClassDef):
            bound.add(node.name)
    return used - bound


def _imports(names: set[str], module: ModuleType) -> list[str]:
    """A public name comes from its shortest path, and any other from the module itself."""
    homes = {id(thing): path.rpartition(".")[0] for path, thing in public_names().items()}
    lines = []
    sources = defaultdict(list)
    for name in sorted(names & vars(module).keys()):
        value = vars(module)[name]
        if inspect.ismodule(value):
            alias = "" if value.__name__ == name else f" as {name}"
            lines.append(f"import {value.__name__}{alias}")
        else:
            sources[homes.get(id(value), module.__name__)].append(name)
    return lines + [f"from {home} import {', '.join(some)}" for home, some in sources.items()]
