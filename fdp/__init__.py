"""Online food delivery to minimise the maximum flow time."""

from importlib import import_module
from typing import Any

__version__ = "0.1.0"

_HOMES = {
    "model": "Instance Request",
    "schedule": "Schedule Trip",
    "policy": "Drive State Wait",
    "simulator": "simulate",
    "validator": "validate",
    "everyday": "Fifo TakeAll",
    "trees": "TreeBundles",
    "speeding": "TourBatches",
    "tours": "shortest_tour",
    "offline": "optimum",
    "reductions": "hamiltonian_reduction tour_reduction",
    "adversaries": "duel PlanarAdversary SpeedingAdversary CapacityAdversary",
    "replan": "Replan",
    "guard": "Guarded",
    "readers.grubhub": "read_grubhub",
    "readers.orders": "read_orders",
    "sweeps": "sweep",
}


def __getattr__(name: str) -> Any:
    for home, names in _HOMES.items():
        if name in names.split():
            return getattr(import_module(f"fdp.{home}"), name)
    raise AttributeError(name)
