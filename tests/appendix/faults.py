"""A wrong version of each function and class that the ledger names. See `breaking.broken`."""

from dataclasses import replace

from fdp.adversaries import Adversary, CapacityAdversary, PlanarAdversary, SpeedingAdversary, duel
from fdp.adversaries.base import OTHER
from fdp.adversaries.ladder import DEPOT, ladder, paths
from fdp.core.batches import first_in_first_out
from fdp.core.policy import Wait
from fdp.core.schedule import Schedule
from fdp.core.tolerance import ceil
from fdp.doubling import Doubling
from fdp.reductions import (
    cycle_to_schedule,
    hamiltonian_reduction,
    schedule_to_cycle,
    schedule_to_tour,
    tour_reduction,
    tour_to_schedule,
)
from fdp.speeding import TourBatches, cut
from fdp.speeding.tours import shortest_tour, tour_through
from fdp.speeding.tours.guaranteed import christofides, partition
from fdp.trees import (
    Division,
    TreeBundles,
    bundles,
    cheapest_split,
    cost,
    deepest_last,
    groups,
    mst,
    mst_e,
    nearest_side,
    traversals,
)
from fdp_book.shared.analysis import analysis_sets, path_decomposition


def all_left(tree, before, middle, after):
    return set(middle)


def too_large_an_F(real, policy, state):
    return real(replace(policy, F=10 * policy.F), state)


def far_too_large_a_guess(real, doubling, state):
    return real(Doubling(lambda F: doubling.policy_for(100 * F), 100 * doubling.beta), state)


def last_in_first_out(real, source):
    stack = []

    def decide(state):
        for i in state.new:
            source.intervals.add(i, state.waiting[i])
        while source.due() <= state.now:
            stack.extend(source.jobs(state))
        return stack.pop() if stack else Wait(source.due())

    return decide


def one_request_a_load(real, *arguments, **named):
    tour = real(*arguments, **named)
    return replace(tour, loads=[[i] for i in tour.stops])


def too_few_phases(real, graph, depot):
    instance = real(graph, depot)
    return instance.replace(requests=instance.requests[: 2 * (2 * len(graph) - 1)])


def at_half_speed(real, instance, way, speed=1):
    return real(instance, way, speed / 2)


def with_long_depot_edges(real, p):
    graph = real(p)
    graph.add_edges_from(list(graph.edges(DEPOT)), weight=1)
    return graph


def too_slow(real, *arguments):
    schedule = real(*arguments)
    return Schedule(schedule.instance, schedule.trips, speed=0.9)


def misread(real, *arguments):
    return OTHER[real(*arguments)]


FAULTS = {
    mst: lambda real, tree, places: sum(tree.depth[v] for v in set(places)),
    mst_e: lambda real, *arguments, **named: real(*arguments, **named) ** 2,
    nearest_side: lambda real, *arguments: all_left(*arguments),
    bundles: lambda real, instance, F, split=None: real(instance, F, all_left),
    analysis_sets: lambda real, *arguments: {i + 1: S for i, S in real(*arguments).items()},
    deepest_last: lambda real, tree, places: sorted(set(places), key=tree.order.get, reverse=True),
    TreeBundles: ("start", too_large_an_F),
    Doubling: ("start", far_too_large_a_guess),
    cheapest_split: lambda real, tree, before, middle, *_: Division(set(middle), 0, 0),
    cost: lambda real, tree, places, F, given=(): real(tree, places, F / 4),
    traversals: lambda real, *arguments: {e: n + 1 for e, n in real(*arguments).items()},
    ceil: lambda real, x: real(x) + 1,
    groups: lambda real, tree, stops, *_: [stops],
    first_in_first_out: last_in_first_out,
    TourBatches: ("start", too_large_an_F),
    tour_through: one_request_a_load,
    shortest_tour: one_request_a_load,
    christofides: lambda real, matrix, greedy=False: list(range(1, len(matrix))),
    partition: lambda real, metric, places, capacity: real(metric, places, 1),
    cut: lambda real, reached, limit: real(reached, 2 * limit),
    hamiltonian_reduction: too_few_phases,
    cycle_to_schedule: at_half_speed,
    schedule_to_cycle: lambda real, schedule: real(schedule)[:-1],
    tour_reduction: lambda real, graph, depot, bound, c=None: real(graph, depot, 2 * bound, c),
    tour_to_schedule: at_half_speed,
    schedule_to_tour: lambda real, schedule: (real(schedule)[0], schedule.driving_time),
    PlanarAdversary: ("read_guess", misread),
    SpeedingAdversary: ("read_guess", misread),
    CapacityAdversary: ("read_guess", misread),
    duel: lambda real, adversary, policy, speed=1: real(adversary, policy, 2 * speed),
    path_decomposition: lambda real, p: real(p)[1:],
    paths: lambda real, p, guess, leaning: real(p, OTHER[guess], leaning),
    ladder: with_long_depot_edges,
    Adversary.one_phase: too_slow,
    Adversary.forced_flow: lambda real, it: 2 * real(it),
}
