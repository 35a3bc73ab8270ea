"""The algorithm for trees (§3 and §4). Its steps take a `Tree`, which is `instance.metric`."""

from .._moved import on_demand
from .bundles import Bundle, bundles, intervals
from .costs import cost, traversals
from .groups import groups
from .policy import Rounded, TreeBundles
from .split import Division, cheapest_split, nearest_side
from .subtrees import deepest_last, mst, mst_e, span

__getattr__ = on_demand(__name__)  # released names that are now in fdp_book

__all__ = [
    "Bundle",
    "Division",
    "Rounded",
    "TreeBundles",
    "bundles",
    "cheapest_split",
    "cost",
    "deepest_last",
    "groups",
    "intervals",
    "mst",
    "mst_e",
    "nearest_side",
    "span",
    "traversals",
]
