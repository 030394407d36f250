"""Small universities, written in a line or two."""

from timetable.domain.calendar import Calendar, Period
from timetable.domain.timetable import Placement, Timetable
from timetable.domain.university import (
    Availability,
    Group,
    GroupPart,
    Lesson,
    Level,
    LoadRow,
    Room,
    Split,
    Target,
    Teacher,
    University,
)

ROOMS = (Room("101", 30), Room("102", 30), Room("Hall", 100))


def row(name, groups="A", teacher="", per_week=1, **details):
    """`groups` is like "A B/2"."""
    parts = (group.partition("/") for group in groups.split())
    audience = tuple(GroupPart(group, "", int(part or 0)) for group, _slash, part in parts)
    return LoadRow(name, name, audience, per_week, teachers=tuple(teacher.split()), **details)


def university(*load, days=3, slots=4, rooms=ROOMS, **details):
    groups = sorted({part.group for each in load for part in each.audience})
    teachers = sorted({name for each in load for name in each.teachers})
    return University(
        Calendar(tuple(Period(day, slot + 1) for day in range(days) for slot in range(slots))),
        tuple(rooms),
        tuple(Group(name, 25, (Split("", 2),), faculty=f"Faculty {name}") for name in groups),
        load,
        tuple(map(Teacher, teachers)),
        **{name: tuple(value) for name, value in details.items()},
    )


def away(target, name, *days, slot=None):
    return [Availability(Target(target), name, Level.NO, day, slot) for day in days]


def first(name):
    return Lesson(name, 1)


def timetable(**places):
    """Each row's first lesson at (day, slot, room)."""
    return Timetable(
        {
            first(name): at if isinstance(at, Placement) else Placement(*at)
            for name, at in places.items()
        }
    )
