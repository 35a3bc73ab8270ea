"""A study's findings in a manager's words. Nothing is said that the figures do not show."""

import math

import numpy as np

from ..comparison.fleets import DIGITS, FleetStudy, count_late
from ..comparison.render import Grid
from ..core.summary import count


def tenths(wait: float, *, down: bool = False) -> str:
    """Rounded up to a tenth, so that a late order never looks punctual. Round a bound `down`.

    >>> tenths(25.01), tenths(25.09, down=True), tenths(0.1 + 0.2), tenths(1200)
    ('25.1', '25.0', '0.3', '1,200.0')
    """
    if math.isnan(wait):
        return "-"
    if math.isinf(wait):
        return "no way"
    scaled = round(10 * float(wait), DIGITS - 1)
    rounded = math.floor(scaled) if down else math.ceil(scaled)
    return f"{rounded / 10:,.1f}"


def minutes(wait: float, *, down: bool = False) -> str:
    """The same for a sentence, where no column of figures must line up."""
    return tenths(wait, down=down).removesuffix(".0")


def couriers(number: int) -> str:
    return count(number, "courier")


def promised(study: FleetStudy) -> str:
    return "1 minute" if study.promise == 1 else f"{study.promise:g} minutes"


def answer(study: FleetStudy) -> list[str]:
    """The first two of what happened, what a policy would do, and what hindsight allows."""
    found = [_record(study), _best_policy(study), hindsight(study)]
    sentences = list(filter(None, found))
    return sentences[:2] or ["No policy applies to these orders."]


def _record(study: FleetStudy) -> str:
    if study.recorded is None:
        return ""
    known = int(np.isfinite(study.recorded).sum())
    orders = count(known, "order")
    if known < len(study.recorded):
        orders += " with a recorded delivery"
    longest = f"{minutes(np.nanmax(study.recorded))} minutes"
    if study.promise is None:
        return f"Among {orders}, the longest wait was {longest}."
    late = count_late(study.recorded, study.promise)
    how_many = f"{late:,}" if late else "none"
    over = f"{how_many} waited over {promised(study)}"
    return f"Of {orders}, {over}, and the longest wait was {longest}."


def _best_policy(study: FleetStudy) -> str:
    best = study.best
    if not best:
        return ""
    under = f"Under the dispatch rule {best.name}"
    fleet = study.chosen_fleet
    fewer = [k for k in best.waits if k < fleet]
    if math.isinf(best.longest(fleet)):
        return f"{under}, some trips cannot be driven at all on this map's one-way streets."
    longest = f"the longest wait would have been {minutes(best.longest(fleet))} minutes"

    if study.promise is None:
        sentence = f"{under}, {longest} with {couriers(fleet)}"
        if fewer and math.isfinite(best.longest(fewer[0])):
            sentence += f", and {minutes(best.longest(fewer[0]))} minutes with {fewer[0]}"
        return f"{sentence}."

    if best.smallest_fleet:
        kept = f"would have delivered every order within {promised(study)}"
        sentence = f"{under}, {couriers(fleet)} {kept}"
        if fewer:
            late = count(best.late(fewer[-1]), "order")
            sentence += f"; with {couriers(fewer[-1])}, {late} would have been late"
        elif fleet > 1:
            sentence += "; fewer were not tried"
        return f"{sentence}."

    late = count(best.late(fleet), "order")
    sentence = f"{under}, {late} would have waited over {promised(study)} with {couriers(fleet)}"
    if fewer:
        sentence += ", the most that were tried"
    if out_of_reach(study):
        return f"{sentence}; no fleet can keep that promise, as {out_of_reach(study)}."
    return f"{sentence}, and {longest}."


def out_of_reach(study: FleetStudy) -> str:
    """A clause on the orders that are late even if a courier rides straight there."""
    far = count_late(study.direct_drives, study.promise)
    return f"the direct ride takes longer for {count(far, 'order')}" if far else ""


def hindsight(study: FleetStudy) -> str:
    """What is proven of all dispatchers, and what one could do who knew the future."""
    largest = study.fleets[-1]
    bounds = study.hindsight(largest)
    if not bounds:
        return ""
    start = "With hindsight, which no dispatcher has,"
    if study.promise is None:
        longest = f"the longest wait with {couriers(largest)}"
        return f"{start} {longest} would have been {span(*bounds)} minutes."
    if out_of_reach(study):
        farthest = minutes(study.direct_drives.max(), down=True)
        return f"Even with a courier for every order, one would wait at least {farthest} minutes."
    if study.too_few and not study.enough:
        start = "Even with hindsight, which no dispatcher has,"
    findings = []
    if study.enough:
        findings.append(f"{couriers(study.enough)} would have been enough")
    if study.too_few:
        findings.append(f"{couriers(study.too_few)} would have been too few")
    unsettled = [str(k) for k in study.fleets if study.can_keep(k) is None]
    if unsettled:
        findings.append(
            f"it is not known whether a fleet of {' or '.join(unsettled)} could keep the promise"
        )
    return f"{start} {'; '.join(findings)}."


def span(lower: float, upper: float) -> str:
    """What is known of a wait that lies between two bounds."""
    if round(upper - lower, DIGITS) <= 0:
        return tenths(upper)
    if math.isinf(upper):
        return f"at least {tenths(lower, down=True)}"
    return f"{tenths(lower, down=True)} to {tenths(upper)}"


def hindsight_late(study: FleetStudy, vehicles: int) -> str:
    """The optimum makes the longest wait short, so it tells only whether some order is late."""
    return {True: "0", False: "some", None: "unknown"}[study.can_keep(vehicles)]


def hindsight_fleet(study: FleetStudy) -> str:
    """The smallest of the fleets for which some schedule keeps the promise, as far as is known."""
    if any(study.can_keep(k) is None for k in study.fleets):
        return f"{study.enough} or fewer" if study.enough else "unknown"
    return str(study.enough or "none")


def fleet_grids(study: FleetStudy) -> list[Grid]:
    """A row for each policy and a column for each fleet: the late orders, or the longest wait."""
    title = "longest wait" if study.promise is None else f"orders over {promised(study)}"
    grid = [[title, *map(couriers, study.fleets)]]
    for series in study.series:
        cells = [series.name]
        for k in study.fleets:
            if k not in series.waits:
                cells.append("-")
            elif study.promise is None:
                cells.append(tenths(series.longest(k)))
            else:
                cells.append(f"{series.late(k):,}")
        grid.append(cells)
    bounds = list(filter(None, map(study.hindsight, study.fleets)))
    if bounds and study.promise is None:
        grid.append(["with hindsight", *(span(*pair) for pair in bounds)])
    elif bounds:
        grid.append(["with hindsight", *(hindsight_late(study, k) for k in study.fleets)])
    return [grid] if len(grid) > 1 else []
