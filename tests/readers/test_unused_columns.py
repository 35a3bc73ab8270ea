"""A column that the reader cannot use, but that may change the answer, is pointed out."""

import pytest

from tests.readers.test_by_values import essence, orders, read
from tests.readers.test_languages import CLOCKS, EXPECTED, PLAIN, with_column

KITCHENS = [(60.17, 24.94), (60.2, 24.99), (60.13, 24.85)] * 20


def checks(day):
    return " ".join(line for line in day.understood if line.startswith("check"))


@pytest.mark.parametrize(
    "form",
    [
        "%y%m%d",
        "%d%m%Y",
        "%d",
        "%d.%m.",
        "%d/%m",
        "%d-Mrz",
        "%G-W%V-%u",
        "%j",
        "%d ส.ค. 2568",
        "457%d",
    ],
)
def test_whatever_could_tell_days_apart_is_named(form):
    day = read(with_column(time.strftime(form) for time in PLAIN["time"]))
    assert len(day.working_days()) == 1 and "all rows count as one day, but 'zzz'" in checks(day)


def test_dates_inside_order_numbers_are_named():
    ids = [f"ORD-{time:%Y%m%d}-{n:04}" for n, time in enumerate(PLAIN["time"])]
    assert "one day, but 'order_id'" in checks(read(CLOCKS.assign(order_id=ids)))


def test_the_advice_on_days_leads_to_the_right_orders():
    table = with_column(PLAIN["time"].dt.strftime("%d/%m"))
    assert 'columns={"date": "zzz"}' in checks(read(table))
    assert essence(read(table, columns={"date": "zzz"})) == EXPECTED
    assert not checks(read(table, columns={"date": None}))


def test_prices_words_and_dated_tables_raise_no_doubt():
    others = {"price": [9.5, 24.95, 60.15] * 20, "paid": ["cash", "card"] * 30, "n": range(60)}
    assert not checks(read(with_column(["x"] * 60).assign(**others)))
    assert not checks(read(PLAIN.assign(items=[1, 2, 3] * 20, **others)))


def test_minutes_since_midnight_may_be_of_several_days_too():
    minutes = [60 * time.hour + time.minute for time in PLAIN["time"]]
    table = PLAIN.assign(time=minutes, Tag=PLAIN["time"].dt.day)
    with pytest.raises(ValueError, match="may not be minutes.*time_unit=UNIT"):
        read(table)
    day = read(table, time_unit="minutes")
    assert essence(day) == EXPECTED and 'columns={"date": "Tag"}' in checks(day)


@pytest.mark.parametrize(
    "columns",
    [
        lambda lat, lon: {"a": lat, "between": "x", "b": lon},
        lambda lat, lon: {"a": round(lat * 1e6), "b": round(lon * 1e6)},
        lambda lat, lon: {"a": f'{{"lat": {lat}, "lng": {lon}}}'},
        lambda lat, lon: {"a": f"{lat} {lon}".replace(".", ",")},
        lambda lat, lon: {"a": f"{int(lat)}°{lat % 1 * 60:.0f}'N {int(lon)}°{lon % 1 * 60:.0f}'E"},
    ],
)
def test_coordinates_in_any_form_are_named(columns):
    rows = [columns(*kitchen) for kitchen in KITCHENS]
    day = read(PLAIN.assign(**{name: [row[name] for row in rows] for name in rows[0]}))
    assert "there are other places in 'a'" in checks(day)


def test_the_advice_on_places_picks_the_kitchen():
    lat, lon = zip(*KITCHENS, strict=True)
    table = PLAIN.assign(a=lat, between="x", b=lon)
    assert 'columns={"pickup_lat": NAME, "pickup_lon": NAME}' in checks(read(table))
    assert len(read(table, columns={"pickup_lat": "a", "pickup_lon": "b"}).requests) == 20


def test_several_pickup_addresses_are_named():
    day = read(PLAIN.assign(pickup_address=["1 Main St", "5 High St"] * 30))
    assert "'pickup_address'" in checks(day)


@pytest.mark.parametrize(
    ("name", "cells", "doubted"),
    [
        ("status", ["delivered", "Cancelled by customer"], True),
        ("Stand", ["geliefert", "storniert"], True),
        ("is_canceled", [False, True], True),
        ("is_canceled", [False, False], False),
        ("status", ["delivered", "late"], False),
    ],
)
def test_cancelled_orders_count_but_are_pointed_out(name, cells, doubted):
    day = read(orders().assign(**{name: [cells[0]] * 59 + [cells[1]]}))
    assert len(day.requests) == 60
    assert (f"check: every row counts as a delivery, but {name!r}" in str(day)) == doubted
