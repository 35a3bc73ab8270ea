"""Methods that rest on the relaxation in which trips may be taken in fractions.

`duals` has the argument. `master` and `generation` find good duals, with the pricers of
`enumeration`, `pricing` and `ng_routes`. `search` goes on from there to whole trips.
"""

from .methods import Dive, LongTripBound, PricedSearch

__all__ = ["Dive", "LongTripBound", "PricedSearch"]
