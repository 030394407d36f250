from datetime import date, datetime, time, timedelta

import pytest

from timetable.formats.tables import cells

WEEKS = frozenset(range(1, 9))


@pytest.mark.parametrize(
    ("cell", "value"),
    [("1,5", 1.5), (" 1 200 ", 1200), ("1\xa0200,5", 1200.5), ("−2", -2), (".5", 0.5)],
)
def test_numbers(cell, value):
    assert cells.number(cell) == value


@pytest.mark.parametrize(
    "cell", ["inf", "nan", "1_0", "1e999", "1,200", "1.200", "1 2", time(1), 1.5]
)
def test_not_whole_numbers(cell):
    with pytest.raises(ValueError, match="“"):
        cells.integer(cell)


@pytest.mark.parametrize(
    "cell",
    ["14:20", "14.20", "14-20", "14:20:00", "2:20 PM", 14.2, 0.597222222, "0,597222222",
     time(14, 19, 59, 999000), timedelta(hours=14, minutes=20), datetime(1899, 12, 30, 14, 20)],
)  # fmt: skip
def test_times(cell):
    assert cells.clock(cell) == time(14, 20)


@pytest.mark.parametrize(
    "cell",
    ["2025-09-15", "15.09.2025", "15.09.25", "15/09/2025", "9/15/2025", "15 сентября 2025 г.",
     "Sep 15, 2025", "2025-09-15 00:00:00", 45915, datetime(2025, 9, 15)],
)  # fmt: skip
def test_dates(cell):
    assert cells.calendar_date(cell) == date(2025, 9, 15)


@pytest.mark.parametrize(
    ("cell", "weeks"),
    [
        ("1 – 3, 7", {1, 2, 3, 7}),
        (5, {5}),
        ("Чётные", {2, 4, 6, 8}),
        ("3-8 odd", {3, 5, 7}),
        ("all", None),
    ],
)
def test_weeks(cell, weeks):
    assert cells.weeks(cell, WEEKS) == weeks


@pytest.mark.parametrize("cell", [date(2025, 1, 8), "08.янв", "Jan-08", "1/8/2025", 45665])
def test_weeks_that_became_a_date(cell):
    with pytest.raises(ValueError, match="into a date"):
        cells.weeks(cell, WEEKS)
