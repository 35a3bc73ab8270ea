# The public names. Editors and type checkers read this file, and so does __init__.py.

from . import generators as generators
from . import trees as trees
from .adversaries import CapacityAdversary as CapacityAdversary
from .adversaries import PlanarAdversary as PlanarAdversary
from .adversaries import SpeedingAdversary as SpeedingAdversary
from .adversaries import TreeAdversary as TreeAdversary
from .adversaries import duel as duel
from .comparison import compare as compare
from .comparison import compare_days as compare_days
from .comparison.sweeps import sweep as sweep
from .core.checks import Refusal as Refusal
from .core.model import Instance as Instance
from .core.model import Request as Request
from .core.model import line as line
from .core.policy import Drive as Drive
from .core.policy import State as State
from .core.policy import Wait as Wait
from .core.schedule import Schedule as Schedule
from .core.schedule import Trip as Trip
from .core.simulator import simulate as simulate
from .core.validator import validate as validate
from .dispatch.everyday import Fifo as Fifo
from .dispatch.everyday import TakeAll as TakeAll
from .dispatch.guard import Guarded as Guarded
from .dispatch.merged import MergedBundles as MergedBundles
from .dispatch.relay import TourRelay as TourRelay
from .dispatch.replan import Replan as Replan
from .dispatch.sliding import SlidingBundles as SlidingBundles
from .doubling import Doubling as Doubling
from .offline import optimum as optimum
from .readers.grubhub import read_grubhub as read_grubhub
from .readers.orders import read_orders as read_orders
from .reductions import hamiltonian_reduction as hamiltonian_reduction
from .reductions import tour_reduction as tour_reduction
from .reporting import report as report
from .speeding import TourBatches as TourBatches
from .speeding.tours import shortest_tour as shortest_tour
from .storage import load as load
from .storage import save as save
from .trees import TreeBundles as TreeBundles
from .workbench import shrink as shrink
from .workbench import worst_case as worst_case

__version__: str
__all__: list[str]
