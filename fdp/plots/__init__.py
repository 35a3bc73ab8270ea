"""Pictures. Each function draws on `ax`, or on a new figure, and returns the figure.

A figure at the end of a notebook cell shows itself; in a script, call its `savefig`. For a column
of a journal, call `set_size_inches(3.3, 2.6)` first. Drawing sets Matplotlib's "pdf.fonttype" and
"ps.fonttype" to 42, so that saved files have no Type 3 fonts.

The pictures that only the notebooks use are in `fdp_book`.
"""

from .._moved import on_demand
from .maps import plot_map, plot_routes
from .spacetime import plot_spacetime
from .style import subplots
from .timeline import plot_timeline

__getattr__ = on_demand(__name__)  # released names that are now in fdp_book

__all__ = ["plot_map", "plot_routes", "plot_spacetime", "plot_timeline", "subplots"]
__all__ += ["plot_growth", "plot_moment", "plot_waits"]  # noqa: F822 (fdp._moved finds these)
