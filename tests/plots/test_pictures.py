import networkx as nx
import pandas as pd
import pytest

import fdp
from fdp.generators import town
from fdp.plots import plot_routes, plot_timeline, subplots
from fdp.plots.layout import layout
from fdp.plots.style import LATE, PAPER, POLICIES, SERIES, WAITING, png
from fdp.plots.widgets import explore, slider
from fdp_book.shared.growth import plot_growth
from fdp_book.shared.replay import plot_moment, replay
from fdp_book.shared.waits import plot_waits
from tests.pictures import count, is_drawn, pixels

NO_MATHS = r"$\nosuch{$"
VILLAGE = fdp.Instance(
    nx.Graph([("o", "s", {"weight": 4}), ("s", "a", {"weight": 1}), ("o", "c", {"weight": 3})]),
    "o",
    [(0, "a"), (2, "c"), (11, "c"), (14, "c")],
)
DAYS = {
    "empty": fdp.Instance(nx.empty_graph(1), 0, []),
    "only at the depot": fdp.Instance(nx.path_graph(2), 0, [(0, 0)] * 20),
    "dollar signs": fdp.Instance(nx.Graph([("o", NO_MATHS)]), "o", [(0, NO_MATHS)]),
    "no coordinates": fdp.Instance(nx.MultiDiGraph(nx.cycle_graph(5)), 0, [(0, 2), (1, 3)]),
    "points": town(30, vehicles=12),
    "streets": town(30, streets=5),
}


@pytest.mark.parametrize("day", DAYS.values(), ids=DAYS)
def test_every_kind_of_day_can_be_drawn(day):
    schedule = fdp.simulate(day, fdp.TakeAll())
    figures = [plot_routes(schedule), plot_timeline(schedule), plot_moment(schedule, 1)]
    pictures = [*map(png, figures), replay(schedule).image.value]
    assert all(map(is_drawn, pictures)) or not schedule.trips
    waits = png(plot_waits({f"TakeAll {NO_MATHS}": schedule}))
    assert count(waits, POLICIES["TakeAll"]) > 4 * len(set(day.requests))


def test_bare_axes_do_not_pass_for_a_picture():
    assert not is_drawn(png(subplots()[0]))


@pytest.mark.parametrize("plot", [plot_routes, plot_timeline, lambda s: plot_moment(s, 3)])
@pytest.mark.parametrize("vehicles", [1, 2])
def test_a_trip_has_its_vehicles_colour(plot, vehicles):
    picture = png(plot(fdp.simulate(VILLAGE.replace(vehicles=vehicles), fdp.Fifo())))
    assert [count(picture, colour) > 50 for colour in SERIES[:3]] == [True, vehicles > 1, False]


@pytest.mark.parametrize("orders", [5, 50, 150])
def test_a_timeline_shows_the_waits_and_marks_the_longest(orders):
    figure = plot_timeline(fdp.simulate(town(orders, vehicles=1), fdp.Fifo()), key=False)
    picture = png(figure)
    assert count(picture, WAITING) > count(png(subplots()[0]), WAITING) + orders / 2
    assert count(picture, LATE) > 10


def test_a_policy_has_one_colour_in_every_picture():
    schedule = fdp.simulate(VILLAGE, fdp.Fifo())
    table = pd.DataFrame({"Fifo()": [1, 2], "TreeBundles(F=3)": [3, 4]}, index=[1, 2])
    for figure in plot_waits(dict.fromkeys(table, schedule)), plot_growth(table):
        picture = png(figure)
        assert count(picture, POLICIES["Fifo"]) > 10 and count(picture, PAPER) > 10
        assert not any(count(picture, colour) > 10 for colour in SERIES)


def test_a_vehicle_at_a_vertex_leaves_its_name_readable():
    schedule = fdp.simulate(VILLAGE, fdp.Fifo())

    def around_a(time):
        figure = plot_moment(schedule, time)
        image = pixels(png(figure))
        x, y = figure.axes[0].transData.transform(layout(VILLAGE)[0]["a"]).round().astype(int)
        return image[-y - 5 : -y + 5, x - 5 : x + 5]

    assert abs(around_a(5) - around_a(25)).max() < 8 and around_a(5).min() < 100


def test_a_frame_is_drawn_once_and_leaves_nothing_in_the_next():
    drawn = []

    def overlay(left, right, time):
        drawn.append(time)
        right.axvspan(0, time, color=PAPER)
        left.text(0, 0, f"{time}")

    films = [replay(fdp.simulate(VILLAGE, fdp.Fifo()), 3, overlay=overlay) for _ in range(2)]
    for film, indexes in zip(films, ([3, 2, 3, 2], [2]), strict=True):
        for index in indexes:
            film.controls[0].value = index
    assert len(drawn) == 5
    assert films[0].image.value == films[1].image.value and count(films[0].image.value, PAPER)


def test_a_tree_is_drawn_at_its_true_depths():
    tree = nx.Graph([(0, 1, {"weight": 4}), (1, 2, {"weight": 1}), (1, 3, {"weight": 2})])
    at, _ = layout(fdp.Instance(tree, 0, []))
    assert at == {0: (0.5, 0), 1: (0.5, 4), 2: (0, 5), 3: (1, 6)}


def test_a_failed_redraw_is_shown_to_the_reader_as_text():
    def draw(n):
        if n:
            raise ValueError("<b>too many</b>")
        return subplots()[0]

    panel = explore(draw, n=slider(range(2)))
    with pytest.raises(ValueError):
        panel.controls[0].value = 1
    assert "&lt;b&gt;too many" in panel.message.value
    panel.controls[0].value = 0
    assert panel.message.value == ""
