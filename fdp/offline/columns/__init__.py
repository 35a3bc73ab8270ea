"""Methods that rest on the relaxation in which trips may be taken in fractions.

`duals` has the argument. `master` and `generation` find good duals, with the pricers of
`enumeration` and `pricing`. `search` goes on from there to whole trips.
"""

from .methods import Dive, PricedSearch

__all__ = ["Dive", "PricedSearch"]
