import networkx as nx
import pytest

import fdp
from fdp.plots.spacetime import plot_spacetime
from fdp.plots.style import png
from tests.pictures import is_drawn


def drawn_trips(ax):
    return [path.tolist() for path in ax.collections[0].get_segments()]


def test_a_line_is_drawn_with_both_its_sides():
    schedule = fdp.simulate(fdp.line([(0, 3), (1, -2)]), fdp.Fifo(), speed=2)
    (ax,) = plot_spacetime(schedule).axes
    assert drawn_trips(ax) == [[[0, 0], [1.5, 3], [3, 0]], [[3, 0], [4, -2], [5, 0]]]


def test_a_path_of_names_is_a_line_and_a_star_is_not():
    path = fdp.Instance(nx.path_graph("aob"), "o", [(0, "a"), (0, "b")])
    star = fdp.Instance(nx.star_graph(3), 0, [(0, 1), (0, 2)])
    for day, heights in [(path, {1, -1}), (star, {1})]:
        (ax,) = plot_spacetime(fdp.simulate(day, fdp.Fifo())).axes
        assert {trip[1][1] for trip in drawn_trips(ax)} == heights


@pytest.mark.parametrize("day", [fdp.line([]), fdp.line([(0, 0)]), fdp.generators.town(20)])
def test_it_draws_beside_the_optimum_at_a_columns_width(day):
    figure = plot_spacetime(fdp.simulate(day, fdp.Fifo()), fdp.optimum(day))
    figure.set_size_inches(3.3, 4.5)
    assert is_drawn(png(figure))
    assert all(ax.get_position().width > 0.6 for ax in figure.axes)


def test_a_schedule_for_other_requests_is_refused():
    one, other = (fdp.simulate(fdp.line([(0, x)]), fdp.Fifo()) for x in (1, 2))
    with pytest.raises(ValueError, match="other requests"):
        plot_spacetime(one, other)
