"""What only the released editions of the notebooks use, of the modules in this package."""

from matplotlib.figure import Figure

from .proofs import plot_lines


def plot_regrouping(fleet: bool = False) -> Figure:
    """The sets in the lines A to D for the bundles 3 and 5: of Lemma 3.4, or of Theorem 4.1."""
    return plot_lines(fleet, names="ABCD")
