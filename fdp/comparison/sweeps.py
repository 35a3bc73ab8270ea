"""Many runs into one table, here or on any executor."""

from collections.abc import Callable, Hashable, Iterable, Mapping
from concurrent.futures import BrokenExecutor, Executor, as_completed
from functools import partial
from typing import TYPE_CHECKING, Literal, NamedTuple, TypeVar
from uuid import UUID, uuid4

from ..core.checks import check_executor, number, whole
from ..core.model import Instance
from ..core.policy import Policy
from ..core.progress import progress_bar
from .attempts import (
    FIGURES,
    RATIOS,
    OptimumSource,
    Policies,
    attempt,
    bounds_of,
    by_name,
    ratios,
)

if TYPE_CHECKING:
    import pandas as pd

Label = TypeVar("Label", bound=Hashable)
Record = dict[str, object]


class _Task(NamedTuple):
    """One row of the table: its labels, and how to work out the rest."""

    case: int
    """The rows for one instance and one fleet share this number."""
    labels: Record
    work: Callable[[], Record]
    may_fail: bool = False


def sweep(
    instances: Instance | Iterable[Instance] | Mapping[Label, Instance],
    policies: Policies,
    *,
    vehicles: int | Iterable[int] | None = None,
    speed: float = 1,
    optimum: OptimumSource | None = None,
    seeds: int | Iterable[int] | None = None,
    errors: Literal["raise", "note"] = "raise",
    executor: Executor | None = None,
    progress: bool = True,
) -> "pd.DataFrame":
    """Run and validate every policy on every instance, with every fleet and every seed.

    Parameters
    ----------
    instances : Instance, list or dict
        A dict gives them labels of your own. Each runs as it is: if it gives advance notice, all
        policies get that, and the column "notice" says so.
    policies : list or dict
        A dict gives them names of your own.
    vehicles : int or list of int, optional
        The fleet sizes. By default each instance keeps its own.
    speed : float
        The speed of the policies. The optimum keeps speed 1.
    optimum : function or Optimum, optional
        `fdp.optimum` or a `functools.partial` of it; for a single instance also its result. It adds
        a row "optimum" with its certified "lower bound", and the column "ratio": the longest wait
        over that of the best schedule known. Where the optimum is not proven, the true ratio lies
        between "ratio" and "ratio at most".
    seeds : int or list of int, optional
        The seeds of `state.rng`, or their number, counted from 0. Each policy gets a row for each
        seed. By default it runs once, with seed 0.
    errors : {"raise", "note"}
        With "note", a policy that crashes or answers illegally fails only its own row.
    executor : concurrent.futures.Executor, optional
        Such as a `ProcessPoolExecutor`, or a Dask client's `get_executor()`. Each row is one task,
        and the table is the same. If an error is raised, the tasks not yet begun are cancelled.
    progress : bool
        Whether a long run shows a progress bar.

    Returns
    -------
    pandas.DataFrame
        A row for each instance, fleet size, policy and seed, in that order. A policy that does not
        apply, or that failed, has NaN for its figures and the reason under "note".

    Raises
    ------
    ValueError
        If the optimum is that of another instance, or a policy answers illegally.

    Examples
    --------
    >>> import fdp
    >>> forks = fdp.generators.y_family(10)
    >>> table = sweep(forks, [fdp.Fifo()], vehicles=[1, 2], optimum=fdp.optimum)
    >>> table[["vehicles", "policy", "max wait", "ratio"]].head(2)
       vehicles   policy  max wait  ratio
    0         1     Fifo      22.0   2.75
    1         1  optimum       8.0   1.00
    """
    import pandas as pd

    speed = number(speed, "speed", positive=True)
    if errors not in ("raise", "note"):
        raise ValueError(f'errors must be "raise" or "note", not {errors!r}')
    cases = _cases(instances, vehicles)
    named = by_name(policies)
    chosen_seeds = [0] if seeds is None else _seeds(seeds)

    tasks = []
    for case, (label, instance) in enumerate(cases):
        labels: Record = {"instance": label, "vehicles": instance.vehicles}
        for name, policy in named.items():
            for seed in chosen_seeds:
                run = {"policy": name, "seed": seed, "notice": bool(instance.placed)}
                work = partial(_simulate, instance, policy, speed, seed)
                tasks.append(_Task(case, labels | run, work, may_fail=errors == "note"))
        if optimum:
            # A result that belongs to another instance is refused now, before the long work.
            source = optimum if callable(optimum) else bounds_of(instance, optimum)
            run = {"policy": "optimum", "notice": False}
            tasks.append(_Task(case, labels | run, partial(_solve, instance, source)))
    with progress_bar(len(tasks), "sweep", progress, unit=" runs") as bar:
        results = _gather(tasks, executor, bar.update)

    columns = ["instance", "vehicles", "policy"]
    if seeds is not None:
        columns.append("seed")
    if any(instance.placed for _, instance in cases):
        columns.append("notice")
    columns += FIGURES
    if optimum:
        columns += ["lower bound", *RATIOS]
    records = [task.labels | result for task, result in zip(tasks, results, strict=True)]
    table = pd.DataFrame(records, columns=[*columns, "note"])
    if optimum and tasks:
        table[RATIOS] = _ratios(table, [task.case for task in tasks], speed)
    return table if seeds is None else table.astype({"seed": "Int64"})


def _cases(
    instances: Instance | Iterable[Instance] | Mapping[Label, Instance],
    vehicles: int | Iterable[int] | None,
) -> list[tuple[Hashable, Instance]]:
    labelled: list[tuple[Hashable, Instance]]
    if isinstance(instances, Mapping):
        labelled = list(instances.items())
    else:
        labelled = list(enumerate(instances if isinstance(instances, Iterable) else [instances]))
    for _, instance in labelled:
        if not isinstance(instance, Instance):
            raise ValueError(f"sweep takes instances first, not {type(instance).__name__}")
    if vehicles is None:
        return labelled
    fleets = list(vehicles) if isinstance(vehicles, Iterable) else [vehicles]
    return [(label, one.replace(vehicles=k)) for label, one in labelled for k in fleets]


def _seeds(seeds: int | Iterable[int]) -> list[int]:
    if not isinstance(seeds, Iterable):
        return list(range(whole(seeds, "seeds")))
    chosen = [whole(seed, "a seed", least=0) for seed in seeds]
    if not chosen:
        raise ValueError("seeds must hold at least one seed")
    return chosen


def _simulate(instance: Instance, policy: Policy, speed: float, seed: int) -> Record:
    row = attempt(instance, "", policy, speed, seed=seed)
    figures = row.schedule.summary() if row.schedule else {}
    return {**figures, "note": row.note}


def _solve(instance: Instance, optimum: OptimumSource) -> Record:
    best = bounds_of(instance, optimum)
    note = "proven" if best.proven else "not proven"
    if instance.directed:
        note += "; only a lower bound, as it ignores directions"
    return {**best.schedule.summary(), "lower bound": best.lower, "note": note}


def _ratios(table: "pd.DataFrame", cases: list[int], speed: float) -> "pd.DataFrame":
    """A policy that is no faster than the optimum may beat what the solver found in its time."""
    import pandas as pd

    waits = table["max wait"]
    possible = waits if speed <= 1 else waits.where(table["lower bound"].notna())
    upper = possible.groupby(pd.Series(cases)).transform("min")
    lower = table["lower bound"].groupby(pd.Series(cases)).transform("max").clip(upper=upper)
    return pd.DataFrame(map(ratios, waits, lower, upper))


def _gather(
    tasks: list[_Task], executor: Executor | None, tick: Callable[[], object]
) -> list[Record]:
    if executor is None:
        results = []
        for task in tasks:
            results.append(_result(task.work, task.may_fail))
            tick()
        return results
    check_executor(executor)
    futures = {}
    finished = {}
    try:
        for task in tasks:
            futures[executor.submit(_result, task.work, task.may_fail, uuid4())] = task
        for future in as_completed(futures):  # a policy may also fail on its way to a worker
            finished[future] = _result(future.result, futures[future].may_fail)
            tick()
    finally:
        for future in futures:
            future.cancel()
    return [finished[future] for future in futures]


def _result(work: Callable[[], Record], may_fail: bool, _unique: UUID | None = None) -> Record:
    """`_unique` keeps Dask from merging equal tasks, which would copy one random run."""
    try:
        return work()
    except (Exception, SystemExit) as error:
        if not may_fail or isinstance(error, BrokenExecutor):
            raise
        return {"note": f"failed: {type(error).__name__}: {error}"}
