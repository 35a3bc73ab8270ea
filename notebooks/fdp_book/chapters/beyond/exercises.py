"""The checks of notebook 9."""

from collections.abc import Iterable
from math import isclose

import fdp
from fdp.adversaries import Duel
from fdp.adversaries.tree import on_path
from fdp.core.policy import Policy
from fdp.core.tolerance import leq

from ...shared.feedback import Feedback, a_number, check, right, told_apart, wrong
from ...shared.written import Written

TIPS = 7
LIMIT = 3
MERGED = [2, 2, 3]

HASTY_RATIO = 2.9

SPEED = 1.03
PROMISE = 2
N = 5


@check
def check_lengths(lengths: list[float]) -> Feedback:
    """Seven tips, each 1 below a fork of depth 2, with F = 3."""
    if isinstance(lengths, str) or not isinstance(lengths, Iterable):
        return wrong("Give a list, with one length for each group.")
    lengths = sorted(a_number(length, "Each length") for length in lengths)
    if lengths == MERGED:
        return right("Three pairs merge, and then 1 + 2. The next two would add up to 4.")
    if not isclose(sum(lengths), TIPS):
        return wrong(
            f"Your lengths add up to {sum(lengths):g}. A length counts only the edges below the "
            f"fork, and there are {TIPS} of those, each of length 1."
        )
    if lengths[-1] > LIMIT:
        return wrong(f"A group of {lengths[-1]} is longer than the limit, 3 × (3 − 2) = {LIMIT}.")
    if lengths[0] + lengths[1] <= LIMIT:
        return wrong(f"Go on: {lengths[0]:g} + {lengths[1]:g} is within the limit of {LIMIT}.")
    return wrong("The rule cannot end there. Start from seven 1s, and merge the two shortest.")


@check
def check_hasty(requests: list[tuple[float, str]]) -> Feedback:
    """Two requests on a single edge of length 10, for which `SlidingBundles` has a ratio of 2.9."""
    day = fdp.Instance([("o", "far", 10)], "o", requests)
    if len(day.requests) != 2:
        return wrong(f"Give exactly two requests, not {len(day.requests)}.")
    if any(v != "far" for _, v in day.requests):
        return wrong('Send both requests to "far". One at the depot needs no driving.')
    wait = fdp.simulate(day, fdp.SlidingBundles()).max_flow_time
    best = fdp.optimum(day, time_limit=None, progress=False).upper
    ratio, _ = told_apart(wait / best, HASTY_RATIO)
    facts = f"SlidingBundles waits {wait:g} and the optimum is {best:g}, a ratio of {ratio}."
    if not leq(wait, HASTY_RATIO * best):
        return right(f"{facts} Any policy that never idles does the same.")
    if leq(wait, 10) and leq(abs(day.requests[0].release - day.requests[1].release), 1):
        return wrong(f"{facts} Requests that are released together leave together.")
    return wrong(f"{facts} Let the second request come sooner after the first.")


@check
def check_faster(policy: Policy) -> Feedback:
    """At speed 1.03, no wait of 2 or more against `TreeAdversary(5)`."""
    result = fdp.duel(fdp.TreeAdversary(N), Written(policy), SPEED)
    longest = result.schedule.max_flow_time
    if not leq(PROMISE, longest):
        wait, _ = told_apart(longest, PROMISE, digits=3)
        return right(f"Your longest wait is {wait}. The extra speed pays for the mistakes.")
    return wrong(f"{_longest_wait(result)} {_balance(result)}")


def _longest_wait(result: Duel) -> str:
    waits = result.schedule.flow_times
    i = waits.index(max(waits))
    release, v = result.instance.requests[i]
    place = "the path" if on_path(v) else "a leaf"
    phase = int(release // fdp.TreeAdversary.period) + 1
    return f"A request for {place} waits {waits[i]:.2f}, in phase {phase}."


def _balance(result: Duel) -> str:
    """Whether the policy drives too much for its speed."""
    adversary = fdp.TreeAdversary(N)
    lost = N * (SPEED * result.schedule.driving_time / adversary.phases - adversary.period)
    gained = N * adversary.period * (SPEED - 1)
    if leq(lost, gained):
        return "Your speed is enough for your driving, so look at how long you hold requests back."
    lost_text, gained_text = told_apart(lost, gained, digits=2)
    return (
        f"On average you drive {lost_text}u a phase more than hindsight, and the extra speed makes "
        f"up for only {gained_text}u. Let requests of the path share trips."
    )
