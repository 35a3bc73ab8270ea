import ast
import re
import subprocess
import sys
import tomllib
from importlib.metadata import packages_distributions
from pathlib import Path

from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

import fdp

ROOT = Path(__file__).parents[1]
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]


def test_every_dependency_is_pinned_within_its_range():
    groups = [PROJECT["dependencies"], *PROJECT["optional-dependencies"].values()]
    ranges = {r.name: r.specifier for group in groups for r in map(Requirement, group)}
    pins = dict(
        re.findall(r"([\w.-]+)==(\S+)", (ROOT / "environment.yml").read_text(encoding="utf-8"))
    )
    assert pins.keys() == ranges.keys()
    assert [name for name in pins if pins[name] not in ranges[name]] == []


def test_the_citation_names_this_version():
    assert f"\nversion: {fdp.__version__}\n" in (ROOT / "CITATION.cff").read_text(encoding="utf-8")


def loaded_by(program):
    code = f"import sys; {program}; print(*sys.modules)"
    return set(subprocess.check_output([sys.executable, "-c", code], cwd=ROOT).decode().split())


def test_import_loads_no_library():
    assert loaded_by("import fdp").isdisjoint({"numpy", "networkx", "scipy", "fdp.readers"})


def test_a_simulation_on_a_tree_loads_no_plotting_widget_table_or_solver_library():
    heavy = {"matplotlib", "ipywidgets", "IPython", "pandas", "pyvrp", "highspy", "scipy", "numba"}
    program = "import fdp; fdp.simulate(fdp.line([(0, 1)]), fdp.TreeBundles())"
    assert loaded_by(program).isdisjoint(heavy | {"fdp.readers"})


def test_every_public_name_loads():
    assert "Instance" in fdp.__all__ and set(fdp.__all__) <= set(dir(fdp))
    for name in fdp.__all__:
        assert getattr(fdp, name).__name__.endswith(name)


def distributions_imported_in(*folders):
    """The installed distributions that hold what the Python files in these folders import."""
    homes = packages_distributions()
    names = set()
    for path in (path for folder in folders for path in (ROOT / folder).rglob("*.py")):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Import):
                names.update(alias.name.partition(".")[0] for alias in node.names)
            elif isinstance(node, ast.ImportFrom) and node.level == 0:
                names.add(node.module.partition(".")[0])
    ours = {"fdp", "fdp_book", "tests", "benchmarks", "tools", "run"}
    foreign = names - ours - sys.stdlib_module_names
    return {canonicalize_name(homes.get(name, [name])[0]) for name in foreign}


def test_what_is_imported_is_declared():
    needed = {Requirement(line).name for line in PROJECT["dependencies"]}
    extras = {Requirement(r).name for rs in PROJECT["optional-dependencies"].values() for r in rs}
    assert distributions_imported_in("fdp", "notebooks/fdp_book") <= needed
    assert distributions_imported_in("tests", "benchmarks") <= needed | extras
