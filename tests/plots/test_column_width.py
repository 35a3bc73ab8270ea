"""Figures for a paper: every plot fits a column of 3.3 inches, and has no Type 3 fonts."""

import pickle
from functools import cache
from io import BytesIO
from itertools import combinations

import matplotlib
import pytest
from matplotlib.backends.backend_pdf import PdfPages
from matplotlib.figure import Figure

import fdp
from fdp.generators import town, y_family
from fdp.plots import plot_map, plot_routes, plot_spacetime, plot_timeline, subplots
from fdp.plots.day import clock_axis, plot_comparison, plot_day, plot_days
from fdp.readers.orders import SAMPLE_DEPOT, SAMPLE_WEEK


@cache
def week():
    orders = fdp.read_orders(SAMPLE_WEEK, SAMPLE_DEPOT, 3, 4)
    return fdp.compare_days(orders, {"Fifo": fdp.Fifo(), "_mine": fdp.TakeAll()}, optimum=None)


def driven(day):
    return fdp.simulate(day, fdp.TakeAll())


def on_the_clock(day, ax):
    return clock_axis(plot_timeline(driven(day), ax).axes[0], day)


PLOTS = {
    "map": lambda ax: plot_map(y_family(4), ax),
    "routes": lambda ax: plot_routes(driven(week().instance), ax),
    "rows": lambda ax: plot_timeline(driven(town(12)), ax),
    "day": lambda ax: on_the_clock(min(week().instance.days().items())[1], ax),
    "week": lambda ax: on_the_clock(week().instance, ax),
    "bars": lambda ax: plot_comparison(week(), ax),
    "days": lambda ax: plot_days(week(), ax),
    "spacetime": lambda ax: plot_spacetime(driven(town(6)), ax=ax),
}


def assert_fits(figure):
    """Nothing is cut off, the axes have room, and no two labels of an axis overlap."""
    figure.draw_without_rendering()
    drawn = figure.get_tightbbox()
    width, height = figure.get_size_inches()
    assert drawn.x0 > -0.01 and drawn.x1 < width + 0.01
    assert drawn.y0 > -0.01 and drawn.y1 < height + 0.01
    for ax in figure.axes:
        assert ax.get_position().width * width > 1.5
        for axis, limits in (ax.xaxis, ax.get_xlim()), (ax.yaxis, ax.get_ylim()):
            ticks = zip(axis.get_ticklocs(), axis.get_ticklabels(), strict=True)
            labels = [label for at, label in ticks if min(limits) <= at <= max(limits)]
            boxes = [a.get_window_extent().padded(-1) for a in labels if not a.get_rotation()]
            assert not any(a.overlaps(b) for a, b in combinations(boxes, 2))


@pytest.mark.parametrize("plot", PLOTS.values(), ids=PLOTS)
def test_a_figure_can_be_made_narrow(plot):
    figure = plot(None)
    figure.set_size_inches(3.3, 2.6)
    assert_fits(figure)


@pytest.mark.full
@pytest.mark.parametrize("plot", PLOTS.values(), ids=PLOTS)
def test_a_narrow_figure_of_ones_own_can_be_drawn_on(plot):
    assert_fits(plot(Figure((3.3, 2.6), layout="constrained").subplots()))


@pytest.mark.full
def test_the_picture_of_the_command_is_whole_at_any_width():
    figure = plot_day(week(), "Fifo")
    assert_fits(figure)
    figure.set_size_inches(3.3, 7)
    assert_fits(figure)


def test_no_type_3_fonts_however_a_figure_is_made_and_saved():
    for ax in None, Figure().subplots():
        with matplotlib.rc_context({"pdf.fonttype": 3}):
            figure = plot_map(y_family(1), ax)
            one, several = BytesIO(), BytesIO()
            figure.savefig(one, format="pdf")
            with PdfPages(several) as pages:
                pages.savefig(figure)
        for pdf in one.getvalue(), several.getvalue():
            assert b"/Type3" not in pdf and b"/CIDFontType2" in pdf


def test_a_users_own_legend_and_copy_are_left_alone():
    figure = plot_timeline(driven(town(5)))
    assert pickle.loads(pickle.dumps(figure)).axes
    mine = figure.axes[0].legend(loc="center")
    figure.set_figwidth(3.3)
    assert figure.axes[0].get_legend() is mine


def test_every_policy_is_in_the_legend_and_one_day_is_one_point():
    legend = plot_days(week()).axes[0].get_legend()
    assert [text.get_text() for text in legend.texts] == ["what happened", "Fifo", "_mine"]
    _, ax = subplots()
    plot_days(fdp.compare_days(y_family(10), [fdp.Fifo()]), ax)
    assert [list(line.get_ydata()) for line in ax.lines] == [[8], [22]]
