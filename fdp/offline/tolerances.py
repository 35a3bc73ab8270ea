"""The solver's margins for rounding errors. Whole-number times need none in the searches."""

import math

PROOF_GAP = 1e-10
"""With real times, "proven" means that no schedule is better by more than this part of the flow."""
SAFETY = 1e-9
"""A bound that is worked out in floating point is weakened by this part."""
NEGLIGIBLE = 1e-9
"""Pricing may pass over a smaller dual price or reduced cost. The certificate allows for it."""
SOLVER_NOISE = 1e-6
"""What HiGHS cannot tell from zero. No bound depends on this."""


def just_below(flow: float, last_release: float) -> float:
    """The largest flow that beats `flow` by more than rounding errors."""
    return flow * (1 - PROOF_GAP) - 16 * math.ulp(last_release)
