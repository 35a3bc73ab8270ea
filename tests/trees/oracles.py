"""The definitions of §4 word for word, in exact fractions and sharing no code with the package."""

import math
from fractions import Fraction
from itertools import combinations

import networkx as nx
from hypothesis import strategies as st

import fdp
from tests.strategies import trees

eighths = st.integers(0, 48).map(lambda n: n / 8)
fine_lengths = st.integers(0, 6 * 1024).map(lambda n: n / 1024)
small_trees = st.one_of(trees(9), trees(9, eighths), trees(9, fine_lengths))


def metric(graph):
    return fdp.Instance(graph, 0, []).metric


def subsets(graph, **sizes):
    return st.sets(st.sampled_from(list(graph)), **sizes)


def fork(leaves, stem=1.0):
    """The depot 0, a stem to 1, and from there leaves 2, 3, ... of these lengths."""
    graph = nx.Graph([(0, 1, {"weight": stem})])
    graph.add_weighted_edges_from((1, v, length) for v, length in enumerate(leaves, 2))
    return graph


class Paper:
    def __init__(self, graph):
        self.way = {v: way[1:] for v, way in nx.shortest_path(graph, 0).items()}
        self.length = {
            v: Fraction(graph[([0, *way])[-2]][v]["weight"]) for v, way in self.way.items() if way
        }

    def mst(self, X, e=0):
        edges = {edge for v in X if e == 0 or e in self.way[v] for edge in self.way[v]}
        return sum(self.length[edge] for edge in edges)

    def c(self, X, e, F, given=()):
        if not any(e in self.way[v] for v in given):
            return math.ceil(self.mst(X, e) / Fraction(F))
        return math.floor((self.mst({*X, *given}, e) - self.mst(given, e)) / Fraction(F))

    def cost(self, X, F, given=()):
        return 2 * sum(self.c(X, e, F, given) * length for e, length in self.length.items())

    def split_cost(self, before, left, middle, after, F):
        return self.cost(left, F, before) + self.cost(set(middle) - set(left), F, after)

    def least_cost(self, before, middle, after, F):
        lefts = (left for n in range(len(middle) + 1) for left in combinations(middle, n))
        return min(self.split_cost(before, left, middle, after, F) for left in lefts)
