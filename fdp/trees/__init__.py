"""The algorithm for trees (§3 and §4). Its steps take a `Tree`, which is `instance.metric`."""

from .analysis import analysis_sets
from .bundles import Bundle, bundles, intervals
from .policy import TreeBundles
from .split import nearest_side
from .subtrees import deepest_last, mst, mst_e, span

__all__ = [
    "Bundle",
    "TreeBundles",
    "analysis_sets",
    "bundles",
    "deepest_last",
    "intervals",
    "mst",
    "mst_e",
    "nearest_side",
    "span",
]
