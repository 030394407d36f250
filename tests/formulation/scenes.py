"""Small universities written out by hand, for tests that read "given these lessons"."""

from datetime import time

from timetable.domain.calendar import Calendar, Parity, Period
from timetable.domain.notation import parse_day
from timetable.domain.timetable import Placement, Timetable
from timetable.domain.university import (
    Group,
    GroupPart,
    LoadRow,
    Room,
    Split,
    Teacher,
    Trip,
    University,
)

BELLS = [(9, 0), (10, 40), (12, 20), (14, 0), (15, 40), (18, 0)]
WEEK = Calendar(
    tuple(
        Period(day, slot, time(hour, minute), time(*divmod(hour * 60 + minute + 90, 60)))
        for day in range(6)
        for slot, (hour, minute) in enumerate(BELLS, 1)
    )
)
ROOMS = (
    Room("101", 20, "Main"),
    Room("102", 40, "Main", frozenset({"pc"})),
    Room("Annex", 20, "Annex"),
    Room("Gym", 20, "Main", parallel=2),
)
GROUPS = (Group("G", 20, (Split("", 2), Split("language", 3))), Group("H", 20))


def row(name, per_week=1, audience=("G",), **fields):
    parts = tuple(
        GroupPart(*part) if isinstance(part, tuple) else GroupPart(part) for part in audience
    )
    return LoadRow(name, fields.pop("discipline", name), parts, per_week, **fields)


def university(*load, **fields):
    teachers, trips = (Teacher("T", "Maths"), Teacher("U", "Maths")), (Trip("Main", "Annex", 30),)
    return University(fields.pop("calendar", WEEK), ROOMS, GROUPS, load, teachers, trips, **fields)


def scene(*lessons, **fields):
    """Each of `lessons` is a row and its spots, such as "Mon 1", "Mon 2 102" or "Mon 2 102 odd"."""
    placements = {}
    for own, *spots in lessons:
        for lesson, spot in zip(own.lessons, spots, strict=False):
            day, slot, *rest = spot.split()
            room, parity = rest[0] if rest else "101", Parity(rest[1] if rest[1:] else "all")
            placements[lesson] = Placement(parse_day(day), int(slot), room, parity)
    return university(*(own for own, *_spots in lessons), **fields), Timetable(placements)
