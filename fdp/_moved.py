"""The tables of moved modules and names, which keep every released import path working.

An old path gives a module of its own, whose names are the very objects of today's modules.
"""

import sys
from collections.abc import Callable, Sequence
from importlib import import_module
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec
from importlib.util import find_spec
from pkgutil import resolve_name
from types import ModuleType
from typing import Any

MODULES: dict[str, list[str]] = {
    "fdp.adversaries.guesser": ["fdp_book.shared.guesser"],
    "fdp.answers": ["fdp.core.answers"],
    "fdp.appendix": ["fdp_book.appendix"],
    "fdp.batches": ["fdp.core.batches"],
    "fdp.checks": ["fdp.core.checks"],
    "fdp.cli.appendix": ["fdp_book.commands.appendix"],
    "fdp.cli.lab": ["fdp_book.commands.lab"],
    "fdp.comparison.report": ["fdp.comparison.runs", "fdp.comparison.attempts"],
    "fdp.everyday": ["fdp.dispatch.everyday"],
    "fdp.game": ["fdp_book.chapters.adversaries.game"],
    "fdp.guard": ["fdp.dispatch.guard"],
    "fdp.metrics": ["fdp.core.metrics"],
    "fdp.model": ["fdp.core.model"],
    "fdp.nesting": ["fdp.core.nesting"],
    "fdp.notebooks": ["fdp_book.commands.notebooks"],
    "fdp.offline.annealing": ["fdp.offline.heuristics.annealing"],
    "fdp.offline.candidates": ["fdp.offline.search.candidates"],
    "fdp.offline.first": ["fdp.offline.heuristics.first"],
    "fdp.offline.gap": ["fdp.offline.bounds", "fdp.offline.rush"],
    "fdp.offline.priced": ["fdp.offline.columns.search"],
    "fdp.offline.pricing": ["fdp.offline.columns.pricing", "fdp.offline.columns.duals"],
    "fdp.offline.relaxation": ["fdp.offline.columns.master", "fdp.offline.columns.generation"],
    "fdp.offline.rides": ["fdp.offline.search.candidates"],
    "fdp.offline.routing": ["fdp.offline.heuristics.routing"],
    "fdp.offline.table": ["fdp.offline.columns.enumeration"],
    "fdp.plots.bundles": ["fdp_book.figures.bundles"],
    "fdp.plots.cases": ["fdp_book.figures.cases"],
    "fdp.plots.groups": ["fdp_book.figures.groups"],
    "fdp.plots.growth": ["fdp_book.figures.growth"],
    "fdp.plots.hardness": ["fdp_book.figures.hardness"],
    "fdp.plots.ladder": ["fdp_book.figures.ladder"],
    "fdp.plots.tightness": ["fdp_book.figures.tightness"],
    "fdp.plots.tours": ["fdp_book.figures.tours"],
    "fdp.policy": ["fdp.core.policy"],
    "fdp.progress": ["fdp.core.progress"],
    "fdp.readers.columns": ["fdp.readers.layout", "fdp.readers.table"],
    "fdp.readers.coordinates": ["fdp.readers.suggest.places"],
    "fdp.readers.leftovers": ["fdp.readers.suggest"],
    "fdp.readers.record": ["fdp.readers.records"],
    "fdp.readers.roles": ["fdp.readers.suggest.times"],
    "fdp.readers.sheets": ["fdp.readers.workbooks"],
    "fdp.readers.stamps": ["fdp.readers.cells"],
    "fdp.replan": ["fdp.dispatch.replan"],
    "fdp.rounds": ["fdp.core.rounds"],
    "fdp.schedule": ["fdp.core.schedule"],
    "fdp.simulator": ["fdp.core.simulator"],
    "fdp.summary": ["fdp.core.summary"],
    "fdp.sweeps": ["fdp.comparison.sweeps"],
    "fdp.tolerance": ["fdp.core.tolerance"],
    "fdp.tours": ["fdp.speeding.tours"],
    "fdp.trees.analysis": ["fdp_book.shared.analysis"],
    "fdp.validator": ["fdp.core.validator"],
    "fdp.widgets": ["fdp.plots.widgets"],
    "fdp_book.analysis": ["fdp_book.shared.analysis"],
    "fdp_book.appendix.document": ["fdp_book.publish.document"],
    "fdp_book.appendix.pages": ["fdp_book.publish.legacy"],
    "fdp_book.appendix.report": ["fdp_book.publish.legacy", "fdp_book.publish.report"],
    "fdp_book.appendix.teaching": ["fdp_book.publish.runs"],
    "fdp_book.captions": ["fdp_book.shared.captions"],
    "fdp_book.editor": ["fdp_book.shared.editor", "fdp_book.chapters.preliminaries.dispatcher"],
    "fdp_book.editor.board": ["fdp_book.shared.board"],
    "fdp_book.editor.dispatcher": ["fdp_book.chapters.preliminaries.dispatcher"],
    "fdp_book.editor.orders": ["fdp_book.shared.editor"],
    "fdp_book.exercises": [],
    "fdp_book.exercises.adversaries": ["fdp_book.chapters.adversaries.exercises"],
    "fdp_book.exercises.appendix": ["fdp_book.chapters.appendix.exercises"],
    "fdp_book.exercises.beyond": ["fdp_book.chapters.beyond.exercises"],
    "fdp_book.exercises.hardness": ["fdp_book.chapters.hardness.exercises"],
    "fdp_book.exercises.many_vehicles": ["fdp_book.chapters.many_vehicles.exercises"],
    "fdp_book.exercises.one_vehicle": ["fdp_book.chapters.one_vehicle.exercises"],
    "fdp_book.exercises.orders": ["fdp_book.chapters.own_orders.exercises"],
    "fdp_book.exercises.preliminaries": ["fdp_book.chapters.preliminaries.exercises"],
    "fdp_book.exercises.speeding": ["fdp_book.chapters.speeding.exercises"],
    "fdp_book.exercises.splits": ["fdp_book.shared.split_exercises"],
    "fdp_book.feedback": ["fdp_book.shared.feedback"],
    "fdp_book.figures": [],
    "fdp_book.figures.beyond": ["fdp_book.chapters.beyond.legacy"],
    "fdp_book.figures.bundles": ["fdp_book.chapters.one_vehicle.bundles"],
    "fdp_book.figures.cases": ["fdp_book.chapters.appendix.cases"],
    "fdp_book.figures.cutting": ["fdp_book.chapters.speeding.cutting"],
    "fdp_book.figures.doubling": ["fdp_book.chapters.preliminaries.doubling"],
    "fdp_book.figures.groups": ["fdp_book.chapters.many_vehicles.groups"],
    "fdp_book.figures.growth": ["fdp_book.shared.growth"],
    "fdp_book.figures.guard": ["fdp_book.chapters.beyond.guard"],
    "fdp_book.figures.hardness": ["fdp_book.chapters.hardness.figures"],
    "fdp_book.figures.ladder": ["fdp_book.shared.ladder"],
    "fdp_book.figures.many_vehicles": ["fdp_book.chapters.many_vehicles.figures"],
    "fdp_book.figures.notice": ["fdp_book.chapters.own_orders.notice"],
    "fdp_book.figures.one_vehicle": ["fdp_book.chapters.one_vehicle.figures"],
    "fdp_book.figures.orders": ["fdp_book.chapters.own_orders.figures"],
    "fdp_book.figures.phases": ["fdp_book.chapters.adversaries.phases"],
    "fdp_book.figures.proofs": ["fdp_book.shared.proofs"],
    "fdp_book.figures.replay": ["fdp_book.shared.replay"],
    "fdp_book.figures.sketches": ["fdp_book.shared.sketches"],
    "fdp_book.figures.splits": ["fdp_book.shared.splits"],
    "fdp_book.figures.tables": ["fdp_book.chapters.many_vehicles.tables"],
    "fdp_book.figures.terms": ["fdp_book.chapters.one_vehicle.terms"],
    "fdp_book.figures.tightness": ["fdp_book.chapters.appendix.tightness"],
    "fdp_book.figures.tours": ["fdp_book.shared.tours"],
    "fdp_book.figures.waits": ["fdp_book.shared.waits"],
    "fdp_book.game": ["fdp_book.chapters.adversaries.game"],
    "fdp_book.guesser": ["fdp_book.shared.guesser"],
    "fdp_book.running": ["fdp_book.shared.running"],
    "fdp_book.site": ["fdp_book.publish.legacy"],
    "fdp_book.site.book": ["fdp_book.publish.legacy"],
    "fdp_book.site.cells": ["fdp_book.publish.legacy"],
    "fdp_book.site.frames": ["fdp_book.publish.frames"],
    "fdp_book.stepper": ["fdp_book.shared.stepper"],
    "fdp_book.tree_game": ["fdp_book.chapters.beyond.game"],
}
"""For a module that is gone, those that hold its names now. Its submodules moved with the first."""

NAMES = {
    "fdp.adversaries.ladder:path_decomposition": "fdp_book.shared.analysis:path_decomposition",
    "fdp.adversaries:Guesser": "fdp_book.shared.guesser:Guesser",
    "fdp.answers:Leg": "fdp.core.answers:Route",
    "fdp.batches:Planner": "fdp.core.batches:JobSource",
    "fdp.cli.compare:LARGE": "fdp.comparison.lineup:LARGE",
    "fdp.cli.saving:as_csv": "fdp.comparison.saving:as_csv",
    "fdp.cli.saving:as_xlsx": "fdp.comparison.saving:as_xlsx",
    "fdp.cli:VERBS": "fdp.cli.verbs:VERBS",
    "fdp.guard:Handover": "fdp.dispatch.guard:Takeover",
    "fdp.guard:MATRIX_STOPS": "fdp.core.rounds:MATRIX_STOPS",
    "fdp.plots.day:plot_fleets": "fdp_book.figures.orders:plot_fleets",
    "fdp.plots.day:plot_guard": "fdp_book.figures.guard:plot_guard",
    "fdp.plots.day:plot_orders": "fdp_book.figures.orders:plot_orders",
    "fdp.plots.ladder:plot_tour": "fdp_book.figures.ladder:plot_ladder_tour",
    "fdp.plots.timeline:plot_moment": "fdp_book.figures.replay:plot_moment",
    "fdp.plots.timeline:plot_waits": "fdp_book.figures.waits:plot_waits",
    "fdp.plots:plot_growth": "fdp_book.figures.growth:plot_growth",
    "fdp.plots:plot_moment": "fdp_book.figures.replay:plot_moment",
    "fdp.plots:plot_waits": "fdp_book.figures.waits:plot_waits",
    "fdp.readers.columns:plain": "fdp.readers.table:heading_key",
    "fdp.readers.places:read_streets": "fdp.readers.streets:read_streets",
    "fdp.readers.places:unit_of_map": "fdp.readers.streets:unit_of_map",
    "fdp.replan.anticipation:Option": "fdp.dispatch.replan.anticipation:Choice",
    "fdp.replan.plans:Stops": "fdp.dispatch.replan.plans:Load",
    "fdp.tours.guaranteed:MATRIX_STOPS": "fdp.speeding.tours.guaranteed:LARGEST_MATRIX",
    "fdp.tours.guaranteed:spanning_tree": "fdp.speeding.tours.guaranteed:minimum_spanning_tree",
    "fdp.trees:analysis_sets": "fdp_book.shared.analysis:analysis_sets",
    "fdp.widgets:replay": "fdp_book.figures.replay:replay",
}
"""Single names that moved or were renamed. If their module still exists, it calls `on_demand`."""


def successors(path: str) -> list[str] | None:
    """The modules that took over from `path`, or None if it has not moved."""
    if path in MODULES:
        return MODULES[path]
    package, _, module = path.rpartition(".")
    moved = successors(package) if package else None
    if moved and _exists(f"{moved[0]}.{module}"):
        return [f"{moved[0]}.{module}"]
    return None


def _exists(path: str) -> bool:
    try:
        return find_spec(path) is not None
    except ModuleNotFoundError:  # its parent is no package
        return False


def _with_legacy(paths: list[str]) -> list[str]:
    """What only the old notebooks still use stands in a `legacy` module beside the successor."""
    beside = [f"{path.rpartition('.')[0]}.legacy" for path in paths if path.startswith("fdp_book.")]
    return paths + [path for path in beside if _exists(path)]


def on_demand(path: str) -> Callable[[str], Any]:
    """A `__getattr__` for the module `path`, which loads its moved names and its submodules."""

    def find(name: str) -> Any:
        if f"{path}:{name}" in NAMES:
            return resolve_name(NAMES[f"{path}:{name}"])
        if not name.startswith("_") and _exists(f"{path}.{name}"):
            return import_module(f"{path}.{name}")
        raise AttributeError(f"module {path!r} has no attribute {name!r}")

    return find


class _OldPaths(MetaPathFinder, Loader):
    """Python asks this last, so it sees only imports that would otherwise fail."""

    def find_spec(
        self, name: str, path: Sequence[str] | None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        if successors(name) is None:
            return None
        return ModuleSpec(name, self, is_package=True)

    def exec_module(self, module: ModuleType) -> None:
        old = module.__name__
        names = vars(module)
        for new in reversed(_with_legacy(successors(old) or [])):
            for name, value in vars(import_module(new)).items():
                is_submodule = getattr(value, "__name__", "") == f"{new}.{name}"
                if not (name.startswith("__") or is_submodule):
                    names[name] = value
        for name in NAMES:
            if name.startswith(f"{old}:"):
                names[name.partition(":")[2]] = resolve_name(NAMES[name])
        names["__getattr__"] = on_demand(old)


sys.meta_path.append(_OldPaths())
