"""What was released keeps working: import paths, parameters, flags and readers' old notebooks.

`released/names.txt` has a line for each module, name and method of version 0.1.0. Among the
parameters, a colon marks one that is keyword-only, and dots a default that is not pinned.
"""

import argparse
import inspect
import pickle
import pkgutil
import re
import subprocess
import sys
from pathlib import Path

import pytest

import fdp
from fdp import _moved
from fdp.cli import VERBS

RELEASED = Path(__file__).with_name("released")


def lines_of(name):
    lines = (RELEASED / name).read_text(encoding="utf-8").splitlines()
    return [line for line in lines if line and not line.startswith("#")]


def broken_parameters(function, released):
    """The released parameters that a call can no longer pass as before, and new required ones."""
    now = dict(inspect.signature(function).parameters)
    places, broken = list(now), []
    for place, parameter in enumerate(released):
        mark, name, default = re.fullmatch(r"([*:]*)(\w+)=?(.*)", parameter).groups()
        found = now.pop(name, None)
        if (
            found is None
            or (not mark and (places.index(name) != place or found.kind == found.KEYWORD_ONLY))
            or (default and found.default is found.empty)
            or default not in ("", "...", repr(found.default))
        ):
            broken.append(parameter)
    optional = (inspect.Parameter.VAR_POSITIONAL, inspect.Parameter.VAR_KEYWORD)
    return broken + [n for n, p in now.items() if p.default is p.empty and p.kind not in optional]


def test_every_released_name_takes_its_released_parameters():
    internal = {line for path in RELEASED.glob("internal/*") for line in lines_of(path)}
    broken = {}
    for line in lines_of("names.txt"):
        name, bracket, parameters = line.removesuffix(")").partition("(")
        try:
            found = pkgutil.resolve_name(name if ":" in name else f"{name}:")
        except (ImportError, AttributeError) as error:
            broken[name] = error
        else:
            if bracket and (lost := broken_parameters(found, parameters.split())):
                broken[name] = lost
    assert {name: why for name, why in broken.items() if name not in internal} == {}
    assert internal <= broken.keys()


def test_the_check_of_parameters_can_fail():
    assert broken_parameters(lambda a, b=2, *, c=None, d=4: 0, ["a", "b=2", ":c=None"]) == []
    assert broken_parameters(lambda b, a: 0, ["a", "b"]) == ["a", "b"]
    assert broken_parameters(lambda a=2, *, new: 0, ["a=1", "gone"]) == ["a=1", "gone", "new"]


def test_every_released_flag_is_taken():
    for verb, flag, *choices in map(str.split, lines_of("flags.txt")):
        VERBS[verb].add_arguments(parser := argparse.ArgumentParser())
        (action,) = [a for a in parser._actions if flag in (a.option_strings or [a.dest])]
        assert not action.choices or set(choices) <= set(action.choices), flag


def test_an_old_path_gives_the_very_same_object():
    for old, new in _moved.MODULES.items():
        assert pkgutil.resolve_name(f"{old}:") is pkgutil.resolve_name(f"{new}:")
    assert pkgutil.resolve_name("fdp.metrics.tree:") is fdp.core.metrics.tree
    assert pickle.loads(b"cfdp.guard\nHandover\n.") is fdp.dispatch.guard.Takeover
    with pytest.raises(ModuleNotFoundError, match="fdp.metrics.nothing"):
        pkgutil.resolve_name("fdp.metrics.nothing:")
    assert not hasattr(fdp, "nothing")


@pytest.mark.parametrize(
    "program",
    [
        "import fdp; fdp.checks.Refusal, fdp.policy.name_of, fdp.adversaries.Guesser",
        "import fdp.tours.exact, fdp.plots.ladder; fdp.tours.exact.prove, fdp.plots.ladder.SIDES",
        "import fdp_book.figures.ladder; from fdp.plots.ladder import plot_tour",
    ],
)
def test_old_paths_work_as_the_first_import(program):
    assert subprocess.run([sys.executable, "-c", program]).returncode == 0


@pytest.mark.full
@pytest.mark.parametrize("path", sorted(RELEASED.glob("notebooks/*/*")), ids=lambda path: path.stem)
def test_a_readers_old_notebook_runs(path, tmp_path):
    import nbformat
    from nbclient import NotebookClient

    cells = map(nbformat.v4.new_code_cell, path.read_text(encoding="utf-8").split("\n# %%\n"))
    notebook = nbformat.v4.new_notebook(cells=list(cells))
    NotebookClient(notebook, resources={"metadata": {"path": tmp_path}}).execute()
    outputs = [output for cell in notebook.cells for output in cell.outputs]
    assert any("image/png" in output.get("data", {}) for output in outputs)
