"""The public names of fdp, and what their docstrings lack. Run this module to list the gaps."""

import inspect
import pkgutil
import re
import sys
import typing
from collections.abc import Callable, Iterator
from functools import cache, cached_property
from importlib import import_module

from sphinx.ext.napoleon import Config
from sphinx.ext.napoleon.docstring import NumpyDocstring

import fdp

Public = Callable[..., object]
"""A function or a class."""

INTERNAL = "fdp.cli", "fdp.offline."
"""What the modules below these export is for the package itself."""


@cache
def public_names() -> dict[str, Public]:
    """What any module lists in `__all__`, by its shortest path, and the classes of the results."""
    paths: dict[Public, str] = {}
    for module_name in sorted(_module_names(), key=lambda name: (name.count("."), name)):
        module = import_module(module_name)
        for name in getattr(module, "__all__", []):
            thing = getattr(module, name)
            if _is_ours(thing):
                paths.setdefault(thing, f"{module_name}.{name}")
    for function in list(filter(inspect.isfunction, paths)):
        for result in _classes_in(inspect.signature(function).return_annotation, function):
            paths.setdefault(result, f"{result.__module__}.{result.__name__}")
    return {path: thing for thing, path in paths.items()}


def _module_names() -> Iterator[str]:
    yield "fdp"
    for module in pkgutil.walk_packages(fdp.__path__, "fdp."):
        if "._" not in module.name and not module.name.startswith(INTERNAL):
            yield module.name


def _is_ours(thing: object) -> bool:
    is_code = inspect.isclass(thing) or inspect.isfunction(thing)
    return is_code and thing.__module__.startswith("fdp.") and "._" not in thing.__module__


def _classes_in(annotation: object, function: Public) -> Iterator[type]:
    if isinstance(annotation, str):
        annotation = function.__globals__.get(annotation)
    if isinstance(annotation, type) and _is_ours(annotation) and annotation.__name__[0] != "_":
        yield annotation
    for part in typing.get_args(annotation):
        yield from _classes_in(part, function)


def gaps() -> list[str]:
    """One line for each public name whose docstring lacks something."""
    found = {}
    for path, thing in public_names().items():
        found[path] = list(lacks(thing))
        if inspect.isclass(thing):
            for name, member in _members(thing):
                found[f"{path}.{name}"] = list(_member_lacks(member))
    return [f"{path} lacks {'; '.join(what)}" for path, what in found.items() if what]


def lacks(thing: Public) -> Iterator[str]:
    """What a function's or a class's docstring must have in NumPy's style, and has not."""
    text = inspect.cleandoc(thing.__doc__ or "")
    if not text or text.startswith(f"{thing.__name__}("):  # Python makes one up for a record
        yield "a docstring"
        return
    parsed = str(NumpyDocstring(text, Config(napoleon_use_ivar=True)))  # type: ignore[arg-type]
    described = _field_names(parsed, "param|keyword|ivar")
    parameters = _parameters(thing)
    missing = [name for name in parameters if name not in described]
    if missing and not _is_built_as_its_base(thing):
        yield f"the parameters {', '.join(missing)}"
    stale = [name for name in _field_names(parsed, "param") if name not in parameters]
    if stale:
        yield f"in its signature what its docstring lists: {', '.join(stale)}"
    if inspect.isfunction(thing):
        has_result = inspect.signature(thing).return_annotation not in (None, "None")
        if has_result and not re.search(r"^:(returns|rtype|yields):", parsed, re.M | re.I):
            yield "Returns"
        if re.search(r"^ +raise \w", inspect.getsource(thing), re.M) and ":raises" not in parsed:
            yield "Raises"
    if ">>>" not in text and _needs_an_example(thing):
        yield "Examples"


def _is_built_as_its_base(thing: Public) -> bool:
    """Whether this is a result class whose parameters are described with a public base class."""
    if not isinstance(thing, type) or thing.__name__ in fdp.__all__ or "__init__" in vars(thing):
        return False
    return thing.__base__ in public_names().values()


def _needs_an_example(thing: Public) -> bool:
    """A function does, and a class at the top of the package. A result or an error need not."""
    if isinstance(thing, type):
        return thing.__name__ in fdp.__all__ and not issubclass(thing, Exception)
    return True


def _field_names(parsed: str, kinds: str) -> list[str]:
    fields = re.findall(rf"^:(?:{kinds}) ([^:]+):", parsed, re.M)
    return re.findall(r"\w+", " ".join(fields))


def _parameters(thing: Public) -> list[str]:
    if getattr(thing, "_is_protocol", False):
        return []
    try:
        names = inspect.signature(thing).parameters
    except ValueError:  # an exception with no __init__ of its own
        return []
    return [name for name in names if name not in ("self", "cls") and name[0] != "_"]


def _members(owner: type) -> Iterator[tuple[str, object]]:
    """The public methods and properties that a class defines."""
    for name, member in vars(owner).items():
        kinds = property, cached_property, classmethod, staticmethod
        if name[0] != "_" and (inspect.isfunction(member) or isinstance(member, kinds)):
            yield name, getattr(owner, name)


def _member_lacks(member: object) -> Iterator[str]:
    """A method may be brief, but it names each of its parameters."""
    text = inspect.getdoc(member)
    if not text:
        yield "a docstring"
    elif callable(member):
        words = re.findall(r"\w+", text)
        missing = [name for name in _parameters(member) if name not in words]
        if missing:
            yield f"a word on {', '.join(missing)}"


if __name__ == "__main__":
    sys.exit("\n".join(gaps()) or None)
