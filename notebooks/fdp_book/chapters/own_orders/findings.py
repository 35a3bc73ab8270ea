"""Notebook 7's findings in words, worked out from whichever orders the reader has loaded."""

import textwrap
from typing import TYPE_CHECKING

import numpy as np

from fdp.comparison import Comparison
from fdp.readers.day import Day

if TYPE_CHECKING:
    import pandas as pd

ROUNDING = 1
"""Minutes by which a recorded wait may fall short of the drive, since clocks show whole minutes."""
SHARE = 0.05
"""The lower edge of the recorded waits is where this share of them lies below."""
CLEAR_GAP = 2
"""Minutes above the direct drive at which that edge no longer touches it."""


def _paragraph(*sentences: str) -> str:
    return textwrap.fill(" ".join(sentences), 88)


def has_record(orders: Day) -> bool:
    return bool(np.isfinite(orders.actual).any())


def model_fit(orders: Day) -> str:
    """Whether the quickest recorded deliveries take about as long as the direct drive."""
    if not has_record(orders):
        return _paragraph(
            "This table records no deliveries, so there is no figure here, and your speed and",
            "hand-over time cannot be checked. All that follows takes them on trust.",
        )
    drives = [orders.metric.depth[location] for _, location in orders.requests]
    spare = np.array(orders.actual) - drives
    spare = spare[np.isfinite(spare)]
    too_fast = int((spare < -ROUNDING).sum())
    edge = float(np.quantile(spare, SHARE))
    counted = f"{too_fast} of {len(spare):,} recorded deliveries are faster than the model allows"
    if too_fast > SHARE * len(spare):
        return _paragraph(f"{counted}. Raise speed_kmh, or lower handover.")
    if edge > CLEAR_GAP:
        return _paragraph(
            f"Nearly all deliveries took over {int(edge)} minutes longer than the direct drive.",
            "Unless food always waits on your counter, lower speed_kmh, or raise handover.",
        )
    return _paragraph(f"The model fits: {counted}, and the quickest are close to the direct drive.")


def gap_to_the_optimum(result: Comparison) -> str:
    """The answers to the first two questions, for an average day."""
    means = [(outcome, float(np.nanmean(waits))) for outcome, waits in result.daily_waits()]
    day = "On an average day" if result.days else "On this day"
    sentences = []
    for outcome, wait in means:
        if outcome.kind == "record":
            sentences.append(f"{day} the longest recorded wait was {wait:.1f} minutes.")
            day = "On the same orders"
    if not sentences:
        sentences.append("The table does not say how long customers really waited.")
    days = result.by_day()
    if "lower bound" in days:
        low, high = days[["lower bound", "best found"]].mean()
        optimum = f"between {low:.1f} and {high:.1f} minutes (not proven)"
    else:
        optimum = f"{days['optimum'].mean():.1f} minutes"
    sentences.append(f"{day} the optimum is {optimum}.")
    policies = [(wait, one.name) for one, wait in means if one.kind == "policy" and not one.notice]
    if policies:
        wait, name = min(policies)
        sentences.append(f"The best policy without notice, {name}, reaches {wait:.1f}.")
    if not (result.instance and result.instance.placed):
        sentences.append("No line has notice, as the table does not say when orders were placed.")
    return _paragraph(*sentences)


def worth_of_notice(ratios: "pd.Series[float]") -> str:
    """The least of the notices tried that does about as well as any, from their mean ratios."""
    without = ratios.iloc[0]
    if not without - ratios.min() >= 0.01:
        return _paragraph(f"Notice gains nothing here: without it the ratio is {without:.2f}.")
    enough = ratios.index[ratios <= ratios.min() + 0.01][0]
    return _paragraph(
        f"Without notice the mean ratio is {without:.2f}.",
        f"With {enough} minutes it is {ratios[enough]:.2f},",
        "and no notice that was tried does clearly better.",
    )
