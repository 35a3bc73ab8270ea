"""Where the preprint needs a correction, or careful reading. The weightiest comes first."""

from . import lower_bounds, many_vehicles, one_vehicle, speeding

_PARTS = one_vehicle, many_vehicles, speeding, lower_bounds
_BY_KEY = {correction.key: correction for part in _PARTS for correction in part.CORRECTIONS}
_RANKED = """
    drive-home long-jobs tour-reduction
    rounding-the-split order-of-a-round table-of-costs cut-at-requests back-in-time
    ladder-requests groups-on-an-edge speeding-size offline-pairing
    order-of-doubling rounds-and-trips
"""

CORRECTIONS = sorted(_BY_KEY.values(), key=lambda note: _RANKED.split().index(note.key))
