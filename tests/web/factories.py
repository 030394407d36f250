"""A small invented university, and the records that the site's tests start from."""

from dataclasses import replace
from datetime import date, time

from timetable.domain.calendar import Calendar, Parity, Period
from timetable.domain.timetable import Placement, Timetable
from timetable.domain.university import (
    Group,
    GroupPart,
    Lesson,
    LoadRow,
    Room,
    Split,
    Teacher,
    Trip,
    University,
)
from timetable.web import store
from timetable.web.models import Semester

BELLS = [((9, 0), (10, 30)), ((10, 40), (12, 10)), ((12, 40), (14, 10)), ((14, 20), (15, 50))]


def university(**changes):
    """Five days of four slots, three groups, three teachers, four rooms and eight lessons."""
    cs11, cs12, ec21 = GroupPart("CS-11"), GroupPart("CS-12"), GroupPart("EC-21")
    lab = {"kind": "lab", "teachers": ("Petrov",), "needs": frozenset({"computers"})}
    periods = tuple(
        Period(day, slot, time(*start), time(*end))
        for day in range(5)
        for slot, (start, end) in enumerate(BELLS, 1)
    )
    plain = University(
        name="Autumn",
        calendar=Calendar(periods, 16, date(2025, 9, 1), time_zone="Europe/Berlin"),
        rooms=(
            Room("Hall", 100, "Main"),
            Room("101", 30, "Main"),
            Room("Lab", 15, "Main", frozenset({"computers"})),
            Room("201", 30, "Annex"),
        ),
        travel=(Trip("Main", "Annex", 10),),
        groups=(
            Group("CS-11", 24, (Split("", 2),), "Computing", 1),
            Group("CS-12", 20, (), "Computing", 1),
            Group("EC-21", 25, (), "Economics", 2),
        ),
        teachers=(
            Teacher("Ivanova", "Mathematics"),
            Teacher("Petrov", "Software"),
            Teacher("Sidorov", "Finance"),
        ),
        load=(
            LoadRow("L1", "Algebra", (cs11, cs12), 1, "lecture", ("Ivanova",)),
            LoadRow("L2", "Algebra", (cs11,), 1.5, "practice", ("Ivanova",)),
            LoadRow("L3", "Programming", (GroupPart("CS-11", "", 1),), 1, **lab),
            LoadRow("L4", "Programming", (GroupPart("CS-11", "", 2),), 1, **lab),
            LoadRow("L5", "Accounting", (ec21,), 2, "practice", ("Sidorov",)),
            LoadRow("L6", "Algebra", (cs12,), 1, "practice", ("Ivanova",)),
        ),
    )
    return replace(plain, **changes)


def timetable():
    """Complete and valid for `university()`."""
    return Timetable(
        {
            Lesson("L1", 1): Placement(0, 1, "Hall"),
            Lesson("L2", 1): Placement(0, 2, "101"),
            Lesson("L2", 0): Placement(2, 1, "101", Parity.ODD),
            Lesson("L3", 1): Placement(1, 1, "Lab"),
            Lesson("L4", 1): Placement(1, 2, "Lab"),
            Lesson("L5", 1): Placement(0, 1, "201"),
            Lesson("L5", 2): Placement(3, 1, "201"),
            Lesson("L6", 1): Placement(2, 2, "101"),
        }
    )


def semester(data=None, name=""):
    data = data or university()
    made = Semester.objects.create(name=name or data.name or "Autumn")
    store.save_university(made, data, exact=True)
    return made


def version(semester, placements=None, name="Draft", **fields):
    return store.create_version(semester, placements or timetable(), name, **fields)
