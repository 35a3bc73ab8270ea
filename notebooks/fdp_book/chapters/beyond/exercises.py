"""The checks of notebook 09."""

import networkx as nx

import fdp
from fdp.core.policy import Policy

from ...shared.feedback import Feedback, check, right, wrong

SPEED, PROMISE = 1.03, 2


@check
def check_sizes(sizes: list[float]) -> Feedback:
    """Five tips, each 1 below a fork of depth 2, with G = 3."""
    sizes = sorted(sizes)
    if sizes == [4, 5]:
        return right(
            "The sizes go 3 3 3 3 3, then 3 3 3 4, then 3 4 4, then 4 5; and 4 + 5 + 2 > 9."
        )
    if sum(size - 2 for size in sizes) != 5:
        return wrong(
            "Merging keeps the length below the fork, which is 5. In your answer the sizes, each "
            f"less the depth of 2, add up to {sum(size - 2 for size in sizes):g}."
        )
    if len(sizes) > 1 and sizes[0] + sizes[1] + 2 <= 9:
        return wrong(f"Go on: {sizes[0]:g} + {sizes[1]:g} + 2 is at most 3G = 9, so these merge.")
    return wrong("Always merge the two smallest, and only while a + b + 2 is at most 3G = 9.")


@check
def check_hasty(requests: list[tuple[float, str]]) -> Feedback:
    """Two requests on a single edge of length 10, for which `SlidingBundles` has a ratio of 2.9."""
    if len(requests) != 2:
        return wrong(f"Give exactly two requests, not {len(requests)}.")
    day = fdp.Instance(nx.Graph([("o", "far", {"weight": 10})]), "o", requests)
    wait = fdp.simulate(day, fdp.SlidingBundles()).max_flow_time
    best = fdp.optimum(day, time_limit=None, progress=False).upper
    facts = f"SlidingBundles waits {wait:g} and the optimum is {best:g}."
    if wait > 2.9 * best:
        return right(f"{facts} Any policy that never idles does the same.")
    if day.requests[0].release == day.requests[1].release:
        return wrong(f"{facts} Requests that are released together leave together.")
    return wrong(f"{facts} Let the second request come just after the vehicle has left.")


@check
def check_faster(policy: Policy) -> Feedback:
    """At speed 1.03, no wait of 2 or more against `TreeAdversary(5)`."""
    adversary = fdp.TreeAdversary(5)
    result = fdp.duel(adversary, policy, SPEED)
    waits = result.phase_waits
    if max(waits) < PROMISE:
        return right(
            f"Your longest wait is {max(waits):.2f}. The extra speed pays for the mistakes."
        )
    if waits[0] >= PROMISE:
        return wrong(
            f"A request of the very first phase waits {waits[0]:.2f}: it is held too long."
        )
    lost = (
        SPEED * result.schedule.driving_time / adversary.phases - adversary.period
    ) * adversary.p
    return wrong(
        f"The waits grow from {waits[0]:.2f} to {max(waits):.2f}. On average you drive {lost:.1f}u "
        "a phase more than hindsight, and the extra speed makes up for only 1.2u. Let requests of "
        "the path share trips from the first phase on."
    )
