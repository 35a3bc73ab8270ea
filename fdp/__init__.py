"""Online food delivery: one restaurant, k vehicles, and the longest wait kept short.

An `Instance` and a policy go into `simulate`, and a `Schedule` comes out. Import `fdp.generators`
for instances to play with, and `fdp.plots` and `fdp.widgets` for pictures.
"""

from . import generators, trees
from .adversaries import CapacityAdversary, PlanarAdversary, SpeedingAdversary, duel
from .everyday import Fifo, TakeAll
from .guard import Guarded
from .model import Instance, Request
from .offline import optimum
from .policy import Drive, State, Wait
from .readers.grubhub import read_grubhub
from .readers.orders import read_orders
from .reductions import hamiltonian_reduction, tour_reduction
from .replan import Replan
from .schedule import Schedule, Trip
from .simulator import simulate
from .speeding import TourBatches
from .sweeps import sweep
from .tours import shortest_tour
from .trees import TreeBundles
from .validator import validate

__version__ = "0.1.0"

__all__ = [
    "CapacityAdversary",
    "Drive",
    "Fifo",
    "Guarded",
    "Instance",
    "PlanarAdversary",
    "Replan",
    "Request",
    "Schedule",
    "SpeedingAdversary",
    "State",
    "TakeAll",
    "TourBatches",
    "TreeBundles",
    "Trip",
    "Wait",
    "duel",
    "generators",
    "hamiltonian_reduction",
    "optimum",
    "read_grubhub",
    "read_orders",
    "shortest_tour",
    "simulate",
    "sweep",
    "tour_reduction",
    "trees",
    "validate",
]
