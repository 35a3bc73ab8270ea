"""The report: its figures against plain loops, and its words against its figures."""

import re
from html.parser import HTMLParser

import networkx as nx
import pandas as pd
import pytest

import fdp
from fdp.cli import main
from fdp.comparison import Bounds
from fdp.readers.orders import SAMPLE_DEPOT, SAMPLE_WEEK
from fdp.reporting import report
from tests.limits import file_size_limit

FIFO = [fdp.Fifo()]
HOSTILE = "<script>alert(1)</script><img src=x>{{7*7}}$\\oops$"


class Page(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.tags = []
        self.text = ""
        self.feed(re.sub("<style>.*</style>", "", html, flags=re.DOTALL))
        self.text = " ".join(self.text.split())

    def handle_starttag(self, tag, attributes):
        self.tags.append((tag, dict(attributes)))

    def handle_data(self, data):
        self.text += data


def star(**columns):
    """Three orders at noon, six minutes away in three directions, and a near one at two o'clock.

    One courier needs 6 + 2 · 8.5 minutes for the three. Two need 6 + 8.5, and three need 6.
    """
    times = ["2025-05-19 12:00"] * 3 + ["2025-05-19 14:00"]
    table = {"id": list("ABCD"), "ready_time": times, "x": [2, 0, -2, 1], "y": [0, 2, 0, 0]}
    return pd.DataFrame(table | columns)


def orders(**columns):
    return fdp.read_orders(star(**columns), (0, 0), unit="km")


DELIVERED = [f"2025-05-19 {time}" for time in ("12:10", "12:20", "12:31", "14:05")]


def test_the_figures_are_those_of_a_plain_loop():
    week = fdp.read_orders(SAMPLE_WEEK, SAMPLE_DEPOT, capacity=4, handover=4)
    policies = {"Fifo": fdp.Fifo(), "TakeAll": fdp.TakeAll()}
    table = report(week, 25, range(3, 6), policies=policies, optimum=None).table()
    record, *runs = table.to_dict("records")
    raw = pd.read_csv(SAMPLE_WEEK, parse_dates=["ready_time", "delivered_at"])
    assert (
        record["late orders"]
        == 44
        == sum(raw.delivered_at - raw.ready_time > pd.Timedelta("25min"))
    )
    assert pd.isna(record["vehicles"]) and len(runs) == 6
    for run in runs:
        waits = fdp.simulate(
            week.replace(vehicles=run["vehicles"]), policies[run["policy"]]
        ).flow_times
        assert run["late orders"] == sum(wait > 25 for wait in waits)
        assert (run["max wait"], run["keeps promise"]) == (max(waits), max(waits) <= 25)


@pytest.mark.parametrize(
    ("delivered", "promise", "vehicles", "first", "second"),
    [
        (DELIVERED, 20, [1, 2, 3], "Of 4 orders, 1 waited over 20 minutes, and the longest wait",
         "2 couriers would have delivered every order within 20 minutes; with 1 courier, 1 order"),
        ([*DELIVERED[:2], None, None], 20, 3, "Of 2 orders with a recorded delivery, none waited",
         "within 20 minutes; fewer were not tried."),
        (DELIVERED, None, [1, 3], "Among 4 orders, the longest wait was 31 minutes.",
         "6 minutes with 3 couriers, and 30 minutes with 1."),
        (None, 15, [1, 2, 3], "3 couriers would have delivered every order within 15 minutes",
         "2 couriers would have been enough; 1 courier would have been too few."),
        (None, 6, 3, "every order within 6 minutes", "3 couriers would have been enough."),
        (None, 10, [1, 2], "1 order would have waited over 10 minutes with 2 couriers, the most",
         "2 couriers would have been too few."),
        (None, 5, 4, "no fleet can keep that promise, as the direct ride takes longer for 3 orders",
         "one would wait at least 6 minutes."),
        (None, None, 2, "the longest wait would have been 18 minutes with 2 couriers.",
         "the longest wait with 2 couriers would have been 14.5 minutes."),
    ],
)  # fmt: skip
def test_the_answer_is_two_sentences(delivered, promise, vehicles, first, second):
    day = orders(delivered_at=delivered) if delivered else orders()
    answer = report(day, promise, vehicles, policies=FIFO).answer
    one, two = answer.replace(". ", ".\n").splitlines()
    assert first in one and second in two


def test_the_rush_is_for_a_fleet_that_has_one():
    text = Page(report(orders(delivered_at=DELIVERED), 10, [1, 2, 3]).html()).text
    assert "The hardest rush, for 2 couriers" in text
    assert "These 3 orders were ready at 12:00 on Mon 2025-05-19" in text
    assert "waiting at least 14.4 minutes, which breaks the promise" in text
    assert "nobody can follow it" in text and "rests on a guess" not in text


def test_of_an_unproven_optimum_only_what_is_known_is_said():
    def loose(day):
        schedule = fdp.simulate(day, fdp.Fifo())
        return Bounds(6, schedule.max_flow_time, False, schedule)

    result = report(orders(), 15, [1, 2, 3], policies=[fdp.TakeAll()], optimum=loose)
    hindsight = result.table().query("kind == 'optimum'")
    assert hindsight["keeps promise"].tolist() == [pd.NA, pd.NA, True]
    assert "not known whether a fleet of 1 or 2" in result.answer and "too few" not in result.answer
    text = Page(result.html()).text
    assert "unknown 6.0 to 18.0 min" in text and "3 or fewer" in text


@pytest.mark.parametrize(
    ("share", "words"),
    [(0.9, "It is not proven that no other orders force"), (0.3, "could not tell which orders")],
)
def test_a_rush_that_may_not_be_the_hardest_says_so(share, words):
    def cut_short(day):
        best = fdp.optimum(day)
        best.lower *= share
        return best

    assert words in Page(report(orders(), policies=FIFO, optimum=cut_short).html()).text


def test_one_way_streets_are_obeyed_when_late_orders_are_counted():
    ring = fdp.Instance(nx.cycle_graph(5, nx.DiGraph), 0, [(0, 4)])  # 1 against the traffic, else 4
    result = report(ring, 2, policies=FIFO)
    assert result.table()["keeps promise"].tolist() == [pd.NA, False]
    assert "4 minutes" in result.answer and "legal direction" in result.html()
    assert "could not tell" not in result.html()


def test_the_answer_does_not_count_on_notice():
    edges = [("o", "a", 10), ("o", "b", 10), ("a", "b", 1)]
    day = fdp.Instance(edges, "o", [(0, "a"), (2, "b")], placed=[0, 0])
    result = report(day, 15, [1, 2], policies=[fdp.Replan()])
    assert "Replan, 2 couriers would" in result.answer
    assert re.search(r"Replan +1 +0\nReplan with notice +0 +0", str(result))


def test_users_text_stays_text_and_the_page_stands_alone():
    table = star(id=[HOSTILE + letter for letter in "ABCD"]).rename(columns={"ready_time": HOSTILE})
    day = fdp.read_orders(table, (0, 0), unit="km")
    result = report(day, 10, 2, policies={HOSTILE: fdp.Fifo()})
    for page in Page(result.html()), Page(result._repr_html_()):
        assert HOSTILE in page.text and "rests on a guess" in page.text
        assert not {"script", "link"} & {tag for tag, _ in page.tags}
        assert all(
            attributes.get("src", "data:").startswith("data:") for _, attributes in page.tags
        )
    assert f"{HOSTILE}A" in Page(result.html()).text
    assert "\u202e" not in report(day, policies={"\u202e": fdp.Fifo()}, optimum=None).html()


@pytest.mark.parametrize(
    ("day", "options", "words"),
    [
        (fdp.line([(0, 0)]), {}, "0 minutes"),
        (fdp.line([(0, 2)]), {"policies": [], "optimum": None}, "No policy applies"),
        (fdp.generators.town(4), {"policies": [fdp.TreeBundles()]}, "It does not apply"),
        (fdp.Instance(nx.DiGraph([(1, 0)]), 0, [(0, 1)]), {"promise": 5}, "cannot be driven"),
    ],
)
def test_a_page_with_little_to_say(day, options, words):
    result = report(day, **options)
    assert words in Page(result.html()).text and result.answer in " ".join(str(result).splitlines())
    assert "vehicles" in result.table()


def test_the_command_writes_the_same_page(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    star().to_csv("a.csv", index=False)
    line = "compare a.csv --depot 0,0 --unit km --promise 15 --vehicles 1-3 --report a.html"
    assert main(line.split()) == 0
    same = report(fdp.read_orders("a.csv", (0, 0), unit="km"), 15, range(1, 4))
    same.save("b.html")
    assert (tmp_path / "a.html").read_bytes() == (tmp_path / "b.html").read_bytes()

    with pytest.raises(ValueError, match="exists already"):
        same.save("a.html")
    with file_size_limit(2048), pytest.raises(OSError, match="a.html"):
        same.save("a.html", overwrite=True)
    assert (tmp_path / "a.html").read_bytes() == (tmp_path / "b.html").read_bytes()


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: report("orders.csv"), "what read_orders returns"),
        (lambda: report(fdp.line([])), "no orders"),
        (lambda: report(orders(), promise=-1), "promise must not be negative"),
        (lambda: report(orders(), vehicles="2-6"), "vehicles must be a whole number"),
        (lambda: report(orders(), vehicles=range(1, 10**12)), "from 1 to 20"),
        (lambda: report(orders(), vehicles=[]), "from 1 to 20"),
        (lambda: report(orders()).save("a.pdf"), "must end in .html"),
    ],
)
def test_a_mistake_is_named(call, message):
    with pytest.raises(ValueError, match=message):
        call()
