"""What serves only the notebooks and the appendix. The algorithms are in `fdp`."""

import fdp  # noqa: F401 (it keeps the old paths of the modules here working)
