"""How the docstrings are changed on their way into the reference."""

import ast
import doctest
import inspect
import re
from collections import defaultdict
from types import ModuleType

from sphinx.application import Sphinx

from .docstrings import public_names


def skip_fields(app: Sphinx, kind: str, name: str, member: object, *rest: object) -> bool | None:
    """A record's fields are described with its class, and not one by one."""
    return True if str(member.__doc__).startswith("Alias for field") else None


def prepare_docstring(
    app: Sphinx, kind: str, name: str, member: object, options: object, lines: list[str]
) -> None:
    """An example may use its module's names, so the reference adds the imports for them."""
    module = inspect.getmodule(getattr(member, "fget", member))
    if module:
        lines[:] = _with_imports(lines, module)
    lines[:] = map(_with_plain_bars, lines)


def _with_plain_bars(line: str) -> str:
    """In a docstring |R| is a size, and not one of reStructuredText's substitutions."""
    if line.lstrip().startswith((">>>", "...")):
        return line
    return re.sub(r"`+[^`]*`+|(\|)(?=\w)", lambda found: "\\|" if found[1] else found[0], line)


def _with_imports(lines: list[str], module: ModuleType) -> list[str]:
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
