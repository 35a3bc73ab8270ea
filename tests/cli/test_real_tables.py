"""Small files with invented values, each shaped like a public table, through `fdp compare`."""

import re
import shlex
from pathlib import Path

import pytest

from fdp.cli import main

FILES = Path(__file__).parents[1] / "readers" / "orders"


@pytest.fixture
def run(monkeypatch, capsys):
    monkeypatch.chdir(FILES)

    def run(line):
        depot = [] if "--depot" in line else ["--depot", "50,8"]
        status = main(["compare", *shlex.split(line), *depot, "--policies", "optimum,TakeAll"])
        out, err = capsys.readouterr()
        assert (status, err.count("\n")) == ((2, 1) if err else (0, 0))
        assert not re.search(r"columns=|depot=|_\w+=True|max_km|time_unit", out + err)
        return out + err

    return run


@pytest.mark.parametrize(
    ("line", "optimum", "said"),
    [
        ("days_folded.csv", "6.00", r"2025-05-23 +1 +6.00"),
        ("two_kitchens.csv --vehicles 2", "3.00", "3 of 6 rows are picked up at the depot"),
        ("branches.csv --vehicles 2 --restaurant South", "3.00", "3 of 6 rows are for 'South'"),
        ("line_items.csv --capacity 1", "6.00", "5 rows are 2 orders"),
        ("drop_past_midnight.csv --column time=Pickup_Time", "17.01", "1 order across midnight"),
        ("user_lat.csv", "6.00", r"what happened +30.00 +29.00 +21.60 +- +5.00"),
        ("user_lat.csv --column lat=USER_LAT", "6.00", "lon = 'USER_LONG'"),
        ("microdegrees.csv", "6.00", "degrees times 1,000,000"),
        ("no_year.csv --column time=accept_time", "6.00", r"May 20 +2 +20.00 +6.00"),
        ("one_cell_place.csv", "6.00", "lat = 'location', lon = 'location'"),
    ],
)
def test_the_right_optimum(run, line, optimum, said):
    out = run(line)
    assert f"is {optimum} (proven)" in out and re.search(said, out)


@pytest.mark.parametrize(
    ("line", "said", "optimum"),
    [
        ("branches.csv --vehicles 2", "'South', 'North'", "3.00"),
        (
            "missing_time.csv",
            "'Time_Orderd'.*'Time_Order_picked'.*2 bad rows: row 3.*row 5",
            "6.00",
        ),
        ("no_year.csv", "the columns of times are 'accept_time'", "6.00"),
        ("depot_row.txt --depot 10,10 --column time=Arr", "1 bad row: row 2", "15.00"),
        ("two_kitchens.csv --depot 51,8", "none at the depot", "3.00"),
    ],
)
def test_the_one_command_to_try_leads_to_the_answer(run, line, said, optimum):
    asked = run(line)
    assert re.search(said, asked)
    assert f"is {optimum} (proven)" in run(asked.partition("Try: fdp compare ")[2])


VIENNA = "--depot 48.2,16.37"
MATRIX = "matrix_orders.csv --depot shop --matrix"


@pytest.mark.parametrize(
    ("line", "optimum", "said", "checks"),
    [
        (f"neighbours_merged.csv {VIENNA}", "9.53", "3 of 10 rows .* within 10 m; 4 more", 0),
        (f"neighbours_merged.csv {VIENNA} --kitchen-radius 250", "65.52", "7 of 10 rows", 0),
        (f"service_as_delivered.csv {VIENNA}", "5.48", r"(?s)\A(?!.*what happened)", 0),
        (f"reassigned_order.csv {VIENNA}", "4.75", r"(?s)3 and 4 .* disagree.*happened +50", 1),
        (f"calendar_day_rotated.csv {VIENNA}", "41.11", "use --day-starts 00:00", 1),
        (f"calendar_day_rotated.csv {VIENNA} --day-starts 0:00", "16.04", "from 00:05", 0),
        (f"{MATRIX} matrix_metres.csv", "18.90", "in m, at 20 km/h", 0),
    ],
)
def test_tables_that_are_easy_to_misread(run, line, optimum, said, checks):
    out = run(line)
    assert f"is {optimum} (proven)" in out and re.search(said, out)
    assert out.count("check:") == checks


@pytest.mark.parametrize(
    ("line", "optimum", "said"),
    [
        (f"duration_as_time.csv {VIENNA}", "4.75", "(?s)3 requests.*what happened +38.00"),
        ("duration_as_time.csv --depot 48.3,16.47 --column date=", "4.74", "happened +44.00"),
        (f"{MATRIX} matrix_distance.csv", "18.90", "in km, at 20 km/h"),
        ("days_folded.csv --strict", "6.00", r"(?s)\A(?!.*guess)"),
    ],
)
def test_each_piece_of_advice_leads_to_the_right_answer(run, line, optimum, said):
    asked, _, command = run(line).partition(". Try: fdp compare ")
    pieces = re.findall(r"(?:use|as in) (--[^;]*)", asked)
    assert pieces
    for line_to_try in [command, *(f"{line} {piece}" for piece in pieces)]:
        out = run(line_to_try)
        assert f"is {optimum} (proven)" in out and re.search(said, out)


@pytest.mark.parametrize(
    ("line", "said"),
    [
        ("deadline_as_ready.csv", "'due_at' looks like a deadline.*time=NAME$"),
        ("day_of_month.csv", "whole dates.*date=NAME$"),
        ("day_of_month_sorted.csv", "whole dates.*date=NAME$"),
        ("day_of_month_sorted.csv --column date=placed_day_of_month", "whole dates.*date=NAME$"),
        ("hex_cells.csv", "H3 cells.*cell_to_latlng.*lon=NAME$"),
    ],
)
def test_where_the_table_has_no_answer_none_is_suggested(run, line, said):
    asked = run(f"{line} {VIENNA}")
    assert re.search(said, asked) and "geocoder" not in asked
    assert all("=NAME" in piece for piece in re.findall(r"(?:use|as in) (--[^;]*)", asked))


@pytest.mark.parametrize("file", ["days_folded", "line_items", "microdegrees", "user_lat"])
def test_the_printed_layout_gives_the_same_answer_with_no_guess(run, file):
    first = run(f"{file}.csv")
    second = run(f"{file}.csv --strict " + re.search("layout: (.*)", first)[1])
    assert "rests on" in first and "check:" in first
    assert "rests on" not in second and "check:" not in second
    assert second.partition("layout:")[2] in first


@pytest.mark.parametrize(
    ("line", "bound", "legal"),
    [
        ("one_way.csv --depot 0 --streets one_way.graphml", "3.00", ["12.00"]),
        (
            "asymmetric_orders.csv --depot depot --matrix asymmetric_matrix.csv",
            "7.00",
            ["18.00", "21.00"],  # by b first, or by a first
        ),
    ],
)
def test_with_directions_the_optimum_is_a_lower_bound(run, line, bound, legal):
    out = run(line)
    assert f"at least {bound}: a lower bound" in out and "proven" not in out
    assert re.search(r"^optimum .* (\S+)$", out, re.M)[1] in legal


@pytest.mark.parametrize(
    ("line", "said"),
    [
        ("address_only.csv", "Addresses need coordinates first"),
        ("orders.geojson", "GeoJSON.*DataFrame"),
        ("release.vrp", "VRPLIB.*Instance"),
        (
            "microdegrees.csv --column x=recipient_lng --column y=recipient_lat",
            "use --column lat=recipient_lat --column lon=recipient_lng",
        ),
    ],
)
def test_a_dead_end_names_the_way_in(run, line, said):
    out = run(line)
    assert re.search(said, out) and "--streets" not in out
