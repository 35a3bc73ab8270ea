"""What was released keeps working: import paths, parameters, flags and readers' old notebooks.

`released/` pins each release. tools/pin_release.py says what its lists of names hold.
"""

import argparse
import inspect
import pickle
import pkgutil
import re
import subprocess
import sys
from importlib.machinery import PathFinder
from pathlib import Path

import nbformat
import pytest
from nbclient import NotebookClient

import fdp
import run
from fdp import _moved
from fdp.cli.verbs import VERBS

RELEASED = Path(__file__).with_name("released")


def each_release(kind):
    paths = sorted(RELEASED.glob(f"{kind}/*.txt"))
    return pytest.mark.parametrize("path", paths, ids=lambda path: path.stem)


def lines_of(path):
    lines = path.read_text(encoding="utf-8").splitlines()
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


@each_release("names")
def test_every_released_name_takes_its_released_parameters(path):
    broken = {}
    for line in lines_of(path):
        name, bracket, parameters = line.removesuffix(")").partition("(")
        try:
            found = pkgutil.resolve_name(name if ":" in name else f"{name}:")
        except (ImportError, AttributeError) as error:
            broken[name] = error
        else:
            if bracket and (lost := broken_parameters(found, parameters.split())):
                broken[name] = lost
    assert not broken, "\n".join(f"{name}: {why}" for name, why in broken.items())


def test_the_check_of_parameters_can_fail():
    assert broken_parameters(lambda a, b=2, *, c=None, d=4: 0, ["a", "b=2", ":c=None"]) == []
    assert broken_parameters(lambda b, a: 0, ["a", "b"]) == ["a", "b"]
    assert broken_parameters(lambda a=2, *, new: 0, ["a=1", "gone"]) == ["a=1", "gone", "new"]


@each_release("flags")
def test_every_released_flag_is_taken(path):
    for verb, flag, *choices in map(str.split, lines_of(path)):
        VERBS[verb].add_arguments(parser := argparse.ArgumentParser())
        (action,) = [a for a in parser._actions if flag in (a.option_strings or [a.dest])]
        assert not action.choices or set(choices) <= set(action.choices), flag


def test_an_old_path_gives_the_very_same_objects():
    assert pkgutil.resolve_name("fdp.metrics.tree:Tree") is fdp.core.metrics.Tree
    assert pickle.loads(b"cfdp.guard\nHandover\n.") is fdp.dispatch.guard.Takeover
    for name, now in _moved.NAMES.items():
        assert pkgutil.resolve_name(name) is pkgutil.resolve_name(now)
    with pytest.raises(ModuleNotFoundError, match="fdp.metrics.nothing"):
        pkgutil.resolve_name("fdp.metrics.nothing:")
    assert not hasattr(fdp, "nothing")


def test_other_imports_do_not_pass_through_our_finder():
    ours = [type(finder).__module__ for finder in sys.meta_path].index("fdp._moved")
    assert ours > sys.meta_path.index(PathFinder)


def test_a_folder_that_an_update_has_emptied_hides_no_old_path(tmp_path):
    files = ["fdp/tours/__pycache__/a.pyc", "fdp/core/a.py", "notebooks/fdp_book/mine/notes.txt"]
    for name in files:
        (tmp_path / name).parent.mkdir(parents=True)
        (tmp_path / name).touch()
    run.remove_leftover_packages(tmp_path)
    assert [(tmp_path / name).parent.exists() for name in files] == [False, True, True]
    assert not (tmp_path / "fdp/tours").exists()


@pytest.mark.parametrize(
    "program",
    [
        "import fdp; fdp.checks.Refusal, fdp.policy.name_of, fdp.adversaries.Guesser",
        "import fdp.tours.exact, fdp.plots.ladder; fdp.tours.exact.prove, fdp.plots.ladder.SIDES",
        "import fdp; fdp.readers.orders.SAMPLE, fdp.core.checks.Refusal, fdp.offline.Optimum",
        "from fdp import *; from fdp.widgets import *; Fifo, explore, replay",
        "import fdp_book.figures.ladder; from fdp.plots.ladder import plot_tour",
    ],
)
def test_old_paths_work_as_the_first_import(program):
    assert subprocess.run([sys.executable, "-c", program]).returncode == 0


@pytest.mark.full
@pytest.mark.parametrize(
    "path", sorted(RELEASED.glob("notebooks/*/*")), ids=lambda p: f"{p.parent.name}-{p.stem}"
)
def test_a_readers_old_notebook_runs(path, tmp_path):
    cells = map(nbformat.v4.new_code_cell, path.read_text(encoding="utf-8").split("\n# %%\n"))
    notebook = nbformat.v4.new_notebook(cells=list(cells))
    NotebookClient(notebook, resources={"metadata": {"path": tmp_path}}).execute()
    outputs = [output for cell in notebook.cells for output in cell.outputs]
    assert any("image/png" in output.get("data", {}) for output in outputs)
