"""The worst case of a policy: search, shrink, and confirm with the optimum."""

import math
import time
import warnings
from collections.abc import Callable, Iterator
from concurrent.futures import Executor
from dataclasses import dataclass, replace
from functools import cached_property, partial

from ..core.checks import check_executor, number, whole
from ..core.model import Instance
from ..core.policy import Policy
from ..core.progress import progress_bar
from ..core.schedule import Schedule
from ..core.summary import count, html_summary
from ..core.tolerance import floor
from ..core.validator import validate
from ..offline import Optimum, optimum
from .annealing import Chain, Find, Judge, anneal, search
from .shrinking import attempts
from .spaces import Draft, space_of

MAX_REQUESTS = 60
UNIT_OF_WORK = 1000
"""So many instances are one unit of `work_limit`."""
SEARCH_SHARE = 0.92
"""The search has this share of the time. The rest is for shrinking."""
SHRINK_SHARE = 0.5
"""Shrinking tries at most this share of a `work_limit`'s instances on top, and at least `FEW`."""
FEW = 500
SHORT_PATIENCE = 2000
"""While a stall is being shrunk, a policy counts as stalled after so many answers."""


@dataclass(frozen=True, repr=False)
class WorstCase:
    """The worst instance that a search has seen. Worse ones may exist.

    Attributes
    ----------
    instance : Instance
        The instance, shrunk.
    outcome : Schedule or Exception
        What the policy did on it, or how it failed. See `schedule` and `error`.
    tried : int
        How many instances the search looked at.
    """

    instance: Instance
    outcome: Schedule | Exception
    tried: int

    @property
    def ratio(self) -> float:
        """The policy's longest wait over the optimum, or infinity if the policy failed.

        It is a lower bound on the competitive ratio, and no upper bound.
        """
        return math.inf if self.error else self.schedule.max_flow_time / self.best.upper

    @property
    def schedule(self) -> Schedule:
        """What the policy did, validated. If it failed, this raises its error again."""
        if isinstance(self.outcome, Exception):
            raise self.outcome
        return self.outcome

    @property
    def error(self) -> Exception | None:
        """What the policy raised, or the `ValueError` for its illegal answer; else None."""
        return self.outcome if isinstance(self.outcome, Exception) else None

    @cached_property
    def best(self) -> Optimum:
        """The optimum of the instance at speed 1, from `fdp.optimum`."""
        return _solved(self.instance)

    def _facts(self) -> dict[str, object]:
        size = count(len(self.instance.requests), "request")
        if self.error:
            return {"the policy fails on": size, type(self.error).__name__: self.error}
        return {
            "worst ratio seen": f"{self.ratio:.4g}",
            "policy's max wait": f"{self.schedule.max_flow_time:g}",
            "optimum" if self.best.proven else "optimum at most": f"{self.best.upper:g}",
            "requests": len(self.instance.requests),
        }

    def __repr__(self) -> str:
        return f"WorstCase({', '.join(f'{name} {value}' for name, value in self._facts().items())})"

    def _repr_html_(self) -> str:
        return html_summary("Worst case seen", self._facts() | {"instances tried": self.tried})


def worst_case(
    policy: Policy | Callable[[float], Policy],
    on: str | Instance = "tree",
    requests: int = 6,
    vehicles: int = 1,
    capacity: int | None = None,
    speed: float = 1,
    told: bool = False,
    seed: int = 0,
    time_limit: float | None = 20,
    work_limit: float | None = None,
    *,
    executor: Executor | None = None,
    progress: bool = True,
) -> WorstCase:
    """Search for a small instance on which a policy does badly against the exact optimum.

    It anneals the map and the requests, and knows nothing of the policy but what it does. The
    worst instance seen is shrunk for as long as the first three digits of its ratio stay. If the
    policy raises an error, answers illegally or stalls, the search ends, and the result holds a
    small instance on which it does so.

    Parameters
    ----------
    policy : policy
        As for `simulate`. With `told`, a function from the optimum F to a policy.
    on : {"tree", "line", "star"} or Instance
        The maps to search, with edges of whole lengths from 1 to 1,000. Of an `Instance` only the
        map is used, and it stays as it is.
    requests : int
        The most requests that an instance may have, up to 60. The search is best with about ten
        or fewer, and passes over instances whose optimum takes long to prove.
    vehicles : int
        The size of the fleet.
    capacity : int or None
        The most requests on one trip. None sets no limit.
    speed : float
        The policy's speed. The optimum drives at speed 1.
    told : bool
        Whether to run `policy(F)`, where F is each instance's optimum.
    seed : int
        Seeds the search, and `state.rng` in each run. So the ratio of a randomised policy is that
        for these coin flips, not an expected one: `sweep` the instance with many `seeds` for that.
    time_limit : float or None
        In seconds. It interrupts neither a run of the policy nor the shrinking of a failure.
    work_limit : float or None
        In thousands of instances, each thousand roughly a second. If the search ends by this
        limit, it repeats exactly, on any executor; `time_limit=None` makes sure of that.
    executor : concurrent.futures.Executor or None
        Runs up to eight parts of the search at a time: a `ProcessPoolExecutor`, say, or a Dask
        client's `get_executor()`.
    progress : bool
        Whether a search of over two seconds shows the worst ratio so far.

    Returns
    -------
    WorstCase
        With the `ratio`, the `instance`, the policy's `schedule` and the optimum as `best`. The
        ratio is the worst seen, and no bound on what the policy may do.

    Raises
    ------
    ValueError
        If an argument is wrong, or the policy refuses such instances.

    Examples
    --------
    >>> import fdp
    >>> bad = worst_case(fdp.Fifo(), requests=3, time_limit=None, work_limit=0.3)
    >>> bad
    WorstCase(worst ratio seen 5, policy's max wait 5, optimum 1, requests 3)
    >>> worst_case(lambda state: [0], work_limit=0.3).instance
    Instance(2 requests, a tree of 2 vertices, 1 vehicle, no capacity limit)
    """
    began = time.time()
    seconds = math.inf if time_limit is None else number(time_limit, "time_limit")
    instances = math.inf
    if work_limit is not None:
        instances = math.ceil(UNIT_OF_WORK * number(work_limit, "work_limit", positive=True))
    if seconds == instances == math.inf:
        raise ValueError("the search never ends by itself: give a time_limit or a work_limit")
    requests = whole(requests, "requests", most=MAX_REQUESTS)
    seed = whole(seed, "seed", least=0)
    space = space_of(on, vehicles, capacity)
    judge = Judge(policy, told, number(speed, "speed", positive=True), seed)
    _check_policy(policy, told)
    run = partial(_map_of(executor), anneal)

    first = Chain(judge, space, requests, str(seed), began + SEARCH_SHARE * seconds)
    worst = _worst_of(search(first, run, instances), instances, judge.name, progress)
    keeper = _Keeper(judge, space.instance(worst.draft), worst.optimum)
    if keeper.trial.ratio != worst.ratio:
        warnings.warn(
            f"{judge.name} did not do the same twice, so the search cannot be repeated: "
            "take random numbers from state.rng, and keep no memory between runs",
            stacklevel=2,
        )
    most = max(FEW, SHRINK_SHARE * instances)
    deadline = math.inf if keeper.failed else began + seconds
    for n, _ in enumerate(
        attempts(keeper.instance, keeper.keep, same_map=isinstance(on, Instance))
    ):
        if n >= most or time.time() > deadline:
            break
    if on in ("tree", "star"):
        keeper.keep(_renamed(keeper.instance))
    return WorstCase(*keeper.confirmed(), worst.tried)


def _worst_of(finds: Iterator[Find], instances: float, name: str, progress: bool) -> Find:
    """The worst find, with all that the search has tried. A failure of the policy ends it."""
    worst = Find(0.0, Draft(), math.nan, 0)
    tried = 0
    total = instances if instances < math.inf else None
    with progress_bar(total, name, progress, unit=" instances") as bar:
        for find in finds:
            tried += find.tried
            if find.ratio > worst.ratio:
                worst = find
            bar.set_postfix_str(f"worst ratio seen {worst.ratio:.3f}", refresh=False)
            bar.update(find.tried)
            if worst.ratio == math.inf:
                break
    return worst._replace(tried=tried)


def _solved(instance: Instance) -> Optimum:
    return optimum(instance, time_limit=None, work_limit=10, progress=False)


def _renamed(tree: Instance) -> Instance:
    """The same, without the gaps that shrinking leaves in the names v1, v2, ..."""
    name = {v: f"v{n}" for n, v in enumerate(tree.metric.depth)} | {tree.depot: tree.depot}
    edges = [(name[u], name[v], length) for u, v, length in tree.graph.edges(data="weight")]
    requests = [(release, name[location]) for release, location in tree.requests]
    return Instance(edges, tree.depot, requests, vehicles=tree.vehicles, capacity=tree.capacity)


def _check_policy(policy: object, told: bool) -> None:
    """Refuse what is no policy, lest it come back as a policy that fails."""
    if told:
        try:
            policy = policy(1.0)  # type: ignore[operator]
        except (AttributeError, TypeError) as error:
            raise ValueError(
                "with told=True, pass a function that takes the optimum F and returns a policy, "
                f"such as the class fdp.TreeBundles; {policy!r:.60} is none"
            ) from error
    if isinstance(policy, type):
        name = policy.__name__
        raise ValueError(f"{name} is a class: pass {name}(), or told=True if it takes F")
    if not (callable(policy) or hasattr(policy, "start")):
        raise ValueError(f"worst_case takes a policy first, not {policy!r:.60}")


def _map_of(executor: Executor | None) -> Callable[..., Iterator[Find]]:
    if executor is None:
        return map
    check_executor(executor)
    return executor.map


class _Keeper:
    """Says which smaller instances are as bad, and remembers the last of them."""

    def __init__(self, judge: Judge, instance: Instance, best: float) -> None:
        trial = judge.run(instance, _solved(instance).upper if math.isnan(best) else best)
        self.judge = judge
        self.instance = instance
        self.trial = trial
        self.failed = isinstance(trial.outcome, Exception)
        self._unshrunk = instance, trial.outcome

    def keep(self, instance: Instance) -> bool:
        if self.failed:
            trial = replace(self.judge, patience=SHORT_PATIENCE).trial(instance)
        else:
            trial = self.judge.trial(instance, _three_digits(self.trial.ratio))
        if trial is None or type(trial.outcome) is not type(self.trial.outcome):
            return False
        self.instance = instance
        self.trial = trial
        return True

    def confirmed(self) -> tuple[Instance, Schedule | Exception]:
        """The last instance with a valid schedule, or with an error from an unhurried run."""
        if isinstance(self.trial.outcome, Schedule):
            validate(self.trial.outcome)
            return self.instance, self.trial.outcome
        again = self.judge.trial(self.instance)
        if again and isinstance(again.outcome, Exception):
            return self.instance, again.outcome
        return self._unshrunk


def _three_digits(ratio: float) -> float:
    """The ratio cut to three digits, which is what shrinking has to keep.

    >>> round(_three_digits(3.998), 9), round(_three_digits(11), 9)
    (3.99, 11.0)
    """
    unit = 10.0 ** (floor(math.log10(ratio)) - 2)
    return floor(ratio / unit) * unit * (1 - 1e-12)
