"""The check of "write a split that beats this one", in release 0.2.0's notebooks 2 and 3."""

import math
import random
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

import networkx as nx

from fdp.core.metrics import Tree
from fdp.core.model import Instance, Request
from fdp.core.tolerance import leq
from fdp.generators import random_tree
from fdp.trees.bundles import require_tree

from .feedback import Feedback, given, right, wrong
from .sketches import labels
from .splits import side_cost, subsets

Rule = Callable[..., Any]
"""From a tree and three intervals, the middle one's left and right parts."""

CASES = 60
_DEPOT = "o"
_NAMES = "spqtuvwxyzghjmn"


class Case(NamedTuple):
    tree: Tree
    before: set[Request]
    middle: set[Request]
    after: set[Request]

    def __str__(self) -> str:
        edges = (f"{u}-{v} ({self.tree.above[v]:g})" for v, u in self.tree.parent.items())
        return (
            f"the tree with depot {_DEPOT} and edges {', '.join(edges)}; "
            f"before = {labels(self.before)}, middle = {labels(self.middle)}, "
            f"after = {labels(self.after)}"
        )


def cases(F: float) -> Iterator[Case]:
    """Seeded cases with no request deeper than F. Small ones come first: they explain more."""
    for seed in range(CASES):
        rng = random.Random(seed)
        size = 6 + seed // 6
        graph = nx.relabel_nodes(random_tree(size, seed, lengths=(1, 2)), _NAMES.__getitem__)
        # A road that all share, so that the sides interact.
        graph.add_edge(_DEPOT, _NAMES[0], weight=1)
        tree = require_tree(Instance(graph, _DEPOT, []).metric)
        near = [v for v in tree.parent if tree.depth[v] <= F]
        counts = rng.randint(1, 2), size // 2, rng.randint(1, 2)
        yield Case(
            tree,
            *(
                {Request(i, v) for v in rng.sample(near, min(count, len(near)))}
                for i, count in enumerate(counts)
            ),
        )


def compare_splits(mine: Rule, rival: Rule, F: float | None, hint: str) -> Feedback:
    """Right if `mine` never costs more than `rival`, and sometimes less. `F` is `side_cost`'s."""
    wins = 0
    cheapest = 0
    for case in cases(F or math.inf):
        tree, before, middle, after = case

        def cost(left: set[Request], case: Case = case) -> float:
            rest = case.middle - left
            return side_cost(case.tree, left, case.before, F) + side_cost(
                case.tree, rest, case.after, F
            )

        answer = mine(tree, set(before), set(middle), set(after))
        given(answer)
        if not (isinstance(answer, tuple | list) and len(answer) == 2):
            return wrong(
                "Return a pair of sets: the requests that go left, and those that go right."
            )
        left, rest = map(set, answer)
        if left & rest or left | rest != middle:
            return wrong(
                f"Each request of middle must go to exactly one side. That fails on {case}."
            )
        paid = cost(left)
        theirs = cost(rival(tree, before, middle, after)[0])
        if not leq(paid, theirs):
            return wrong(
                f"Your split sends {labels(left)} left and costs {paid:g}, where the rival's costs "
                f"{theirs:g}. The case is {case}."
            )
        wins += not leq(theirs, paid)
        cheapest += leq(paid, min(map(cost, subsets(middle))))
    if not wins:
        return wrong(f"Your split only ties with the rival, in all {CASES} cases. {hint}")
    return right(
        f"Your split is never dearer than the rival's, and cheaper in {wins} of {CASES} cases. "
        f"It is a cheapest split in {cheapest} of them."
    )
