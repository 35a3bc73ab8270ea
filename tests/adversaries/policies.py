"""Legal policies that try to slip past an adversary."""

import random
from collections import defaultdict
from dataclasses import dataclass

import fdp
from fdp.adversaries import Adversary, coin_flips
from fdp_book.shared.guesser import Guesser


@dataclass(frozen=True)
class Erratic:
    """Waits, loads at random, wanders, drives empty, and commits to several trips at once."""

    seed: int

    def start(self, state):
        rng, places = random.Random(self.seed), [v for v in state.graph if v != state.depot]

        def drive(load):
            strolls = rng.choices(places, k=rng.randint(0 if load else 1, 2))
            stops = [state.waiting[i].location for i in load] + strolls
            rng.shuffle(stops)
            return fdp.Drive(load, state.metric.walk(stops))

        def decide(state):
            if rng.random() < 0.2:
                return fdp.Wait(state.now + rng.expovariate(0.2))
            ids, size = list(state.waiting), state.capacity or 20
            rng.shuffle(ids)
            loads = [ids[n * size : (n + 1) * size] for n in range(rng.randint(1, 3))]
            return [drive(load[: rng.randint(0, size)]) for load in loads]

        return decide


@dataclass(frozen=True)
class Wanderer:
    """A guesser that now and then slips off to a neighbour and back, or drives a trip backwards."""

    adversary: Adversary
    seed: int

    def start(self, state):
        rng = random.Random(self.seed)
        decide = Guesser(self.adversary, coin_flips(self.adversary.p, self.seed)).start(state)

        def wander(state):
            drive = decide(state)
            if drive is None:
                return None
            walk = list(drive.walk)[:: rng.choice([1, -1])]
            if rng.random() < 1 / self.adversary.p:
                n = rng.randrange(1, len(walk) - 1)
                walk[n:n] = [walk[n], rng.choice(list(state.graph[walk[n]]))]
            return fdp.Drive(drive.requests, walk)

        return wander


@dataclass(frozen=True)
class Merger:
    """Lets `span` of time go by, to serve all that has come in as few trips as it can."""

    span: float

    def __call__(self, state):
        due = (next(iter(state.waiting.values())).release // self.span + 1) * self.span
        return fdp.Wait(due) if state.now < due else fdp.TakeAll()(state)


@dataclass(frozen=True)
class Thrifty:
    """On the small tree, never drives to both leaves: an odd request waits for the next phase."""

    end: float

    def __call__(self, state):
        at = defaultdict(list)
        for i, (_, v) in state.waiting.items():
            at[v].append(i)
        loads = [ids[:2] for ids in at.values() if len(ids) > 1]
        loads += [[at["v1"][0], at[v][0]] for v in ("v2", "v3") if at["v1"] and at[v]]
        if loads:
            return min(loads)
        return fdp.Wait(self.end) if state.now < self.end else list(state.waiting)[:2]


@dataclass(frozen=True)
class Stubborn:
    """TakeAll, but it sits on the very first request until `until`."""

    until: float

    def __call__(self, state):
        if state.now >= self.until:
            return fdp.TakeAll()(state)
        return [i for i in state.waiting if i][: state.capacity] or fdp.Wait(self.until)
