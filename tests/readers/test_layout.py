"""The layout gives the same day with no guess, and what a release read rightly is still read so."""

import csv
import io
import json
import pickle
from pathlib import Path

import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import fdp
from fdp.readers.layout import ROLES
from fdp.readers.notes import ReadingError
from fdp.readers.orders import SAMPLE, SAMPLE_DEPOT, SAMPLE_WEEK, preview
from tests.readers.generated import CLUTTER, RECORDED, case, how_right
from tests.readers.test_by_values import HOME, PLACE, PLAIN, P, essence, read

RELEASED = json.loads(Path(__file__).with_name("released.json").read_text(encoding="utf-8"))


def facts(day):
    drives = [day.metric.depth[v] for _, v in day.requests]
    return repr([day.requests, drives, day.ids, day.start, day.actual, day.placements, day.layout])


def read_text(text, depot, **options):
    return fdp.read_orders(io.StringIO(text, newline=""), depot, **options)


@pytest.mark.parametrize(
    "seeds", [range(60), pytest.param(range(60, RECORDED), marks=pytest.mark.full)]
)
def test_generated_tables(seeds):
    for seed in seeds:
        table = case(seed)
        before = max(int(marks[seed]) for marks in RELEASED.values())
        try:
            day = read_text(table.text, table.depot, **table.options)
        except ReadingError as error:
            assert not before, (seed, error)
            if not all(note.is_complete for note in error.notes):
                continue
            day = read_text(table.text, table.depot, **table.options | error.options)
        assert how_right(day, table) >= max(before, 2 if day.actual else 1), seed
        again = read_text(table.text, table.depot, strict=True, **day.layout)
        assert facts(again) == facts(day) and not again.guesses, seed


NAMES = [*ROLES, *CLUTTER, "ready_time", "LAT", "pickup_lng", "day", "week", "store", "order id"]
CELLS = ["", "12:00", "2025-03-14", "Mo", "Di", "48.2", "16.37", "48.2, 16.37", "1", "2", "storno"]


@given(st.integers(0, 200), st.sampled_from(NAMES) | st.text(), st.data())
def test_given_the_layout_an_extra_column_changes_nothing(seed, name, data):
    table = case(seed)
    try:
        day = read_text(table.text, table.depot, **table.options)
    except ReadingError:
        return
    separator = max(",;\t", key=table.text.partition("\n")[0].count)
    header, *rows = csv.reader(io.StringIO(table.text, newline=""), delimiter=separator)
    if name.strip() in header:
        return
    pool = data.draw(st.lists(st.sampled_from(CELLS) | st.text(), min_size=1, max_size=4))
    cells = [pool[n % len(pool)] for n in range(len(rows))]
    frame = pd.DataFrame(rows, columns=header, index=range(2, len(rows) + 2))
    frame.insert(data.draw(st.integers(0, len(header))), name, cells)
    assert facts(fdp.read_orders(frame, table.depot, strict=True, **day.layout)) == facts(day)


@pytest.mark.parametrize("path", [SAMPLE, SAMPLE_WEEK])
def test_a_clean_file_has_nothing_to_check(path):
    day = fdp.read_orders(path, SAMPLE_DEPOT, strict=True)
    assert "check:" not in str(day) and day.layout["columns"].keys() == ROLES.keys()


ODD = pd.DataFrame(
    {
        "Eingang": P.time.dt.strftime("%H:%M"),
        "Liefertag": P.time.dt.strftime("%d.%m.%Y"),
        "Nord": P.lat,
        "Ost": P.lon,
        "Time taken (min)": range(20, 80),
    }
)


def test_each_guess_has_one_line_with_values_and_the_option_that_confirms_it():
    day = read(ODD)
    lines = [line for line in day.understood if line.startswith("check:")]
    assert lines == [str(note) for note in day.guesses] and len(lines) == 4
    for name in ODD:
        (line,) = [line for line in lines if f"{name!r} (" in line]
        assert all(str(value) in line for value in ODD[name].unique()[:3])
    for note in day.guesses:
        assert len(read(ODD, **note.options).guesses) == 3
    assert essence(day) == essence(PLAIN)


def test_strict_refuses_all_guesses_at_once():
    with pytest.raises(
        ReadingError, match="Eingang.*Nord.*Liefertag.*taken.*In all, try"
    ) as caught:
        read(ODD, strict=True)
    options = pickle.loads(pickle.dumps(caught.value)).options
    assert facts(read(ODD, strict=True, **options)) == facts(read(ODD))


def test_everything_is_asked_at_once():
    table = pd.DataFrame(
        {
            "accepted": ["03/04/2025 12:00", "soon", "04/04/2025 12:30", "04/04/2025 12:40"],
            "picked": "04/04/2025 12:50",
            "store": ["A", "A", "A", "B"],
            "north": [60.18, 60.18, 60.16, 60.4],
            "east": 24.94,
        }
    )
    with pytest.raises(ReadingError) as caught:
        read(table, columns={"lat": "north", "lon": "east"})
    assert caught.value.options == {
        "columns": {"lat": "north", "lon": "east", "time": "accepted"},
        "restaurant": "A",
        "date_order": "dmy",
        "skip_bad_rows": True,
    }
    assert [r for r, _ in read(table, **caught.value.options).requests] == [0, 1470]
    with pytest.raises(ReadingError, match="no column for the time.*place is missing"):
        read(PLACE, None)


def test_skipping_most_rows_is_not_advised():
    with pytest.raises(ReadingError, match="40 bad rows") as caught:
        read(P.assign(lat=P.lat.where(P.index < 20)))
    assert not caught.value.options


def test_a_preview_does_not_fail_where_the_reader_asks():
    file = io.BytesIO(ODD.assign(Ausgang=ODD["Eingang"]).to_csv(index=False).encode())
    first = preview(file, HOME, rows=3)
    assert first.rows.shape == (3, 6) and first.headings == [*ODD, "Ausgang"]
    assert (first.columns["time"], first.columns["lat"]) == (None, "Nord")
    assert first.notes[0].options == {"columns": {"time": "Eingang"}}
    chosen = preview(file, HOME, **first.notes[0].options).columns
    assert essence(fdp.read_orders(file, HOME, columns=chosen)) == essence(PLAIN)
