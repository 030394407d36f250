"""Which grids an export has, and whose lessons are in each."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple, TypeVar

from timetable.domain.errors import Fault, InputError
from timetable.domain.names import Names
from timetable.domain.timetable import Timetable
from timetable.domain.university import Group, LoadRow, Room, Teacher, University
from timetable.formats.layout import Entry, entries_by, placed_entries
from timetable.i18n import gettext as _
from timetable.i18n import ngettext

T = TypeVar("T")
_MOST_COLUMNS = 240
_KINDS = ("group", "teacher", "room", "faculty", "department")


class Selection(NamedTuple):
    """One "group", "teacher", "room", "faculty" or "department"."""

    kind: str
    name: str


class Subject(NamedTuple):
    """A column of a grid."""

    name: str
    note: str
    entries: Sequence[Entry]


@dataclass(frozen=True)
class Grid:
    kind: str
    """Whose columns it has: `group`, `teacher` or `room`."""
    title: str
    subjects: Sequence[Subject]
    alone: bool = False
    """The week of one subject, which may have the days across."""


def all_grids(university: University, timetable: Timetable) -> Iterator[Grid]:
    yield from _group_grids(university, timetable, university.groups)
    yield from _teacher_grids(university, timetable)
    entries = entries_by(university, timetable, "room")
    buildings = _gathered(university.rooms, lambda room: room.building)
    for building, rooms in buildings.items():
        rest = _("Other rooms") if len(buildings) > 1 else _("All rooms")
        title = _("Rooms – %(building)s") % {"building": building} if building else rest
        yield from _grids("room", title, [_room(room, entries[room.name]) for room in rooms])


def selected_grids(university: University, timetable: Timetable, only: Selection) -> list[Grid]:
    kind, name = only
    if kind not in _KINDS:
        raise ValueError(f"A selection's kind is one of {_KINDS}, not {kind!r}")
    if message := Names(university).unknown(kind, name):
        raise InputError([Fault(message)])
    if kind == "faculty":
        groups = [group for group in university.groups if group.faculty == name]
        return list(_group_grids(university, timetable, groups))
    if kind == "department":
        return _department_grids(university, timetable, name)
    entries = entries_by(university, timetable, kind)[name]
    return [Grid(kind, name, [Subject(name, "", entries)], alone=True)]


def concerns(university: University, only: Selection, row: LoadRow) -> bool:
    """Whether a load row's lessons belong in the selection, wherever they end up."""
    kind, name = only
    groups = [university.group_named[part.group] for part in row.audience]
    staff = [university.teacher_named[teacher] for teacher in row.teachers]
    return (
        name
        in {
            "group": [group.name for group in groups],
            "faculty": [group.faculty for group in groups],
            "teacher": row.teachers,
            "department": [row.department, *(teacher.department for teacher in staff)],
            "room": row.rooms,
        }[kind]
    )


def _gathered(records: Sequence[T], key: Callable[[T], str]) -> dict[str, list[T]]:
    gathered: dict[str, list[T]] = {}
    for record in records:
        gathered.setdefault(key(record), []).append(record)
    return dict(sorted(gathered.items()))


def _grids(kind: str, title: str, subjects: Sequence[Subject]) -> Iterator[Grid]:
    """A very wide sheet is hard to use, and Excel limits a sheet's page breaks."""
    count = -(-len(subjects) // _MOST_COLUMNS)
    for part in range(count):
        some = subjects[len(subjects) * part // count : len(subjects) * (part + 1) // count]
        yield Grid(kind, f"{title} ({part + 1})" if count > 1 else title, some)


def _group_grids(
    university: University, timetable: Timetable, groups: Sequence[Group]
) -> Iterator[Grid]:
    entries = entries_by(university, timetable, "group")
    sorted_out = any(group.faculty or group.year is not None for group in groups)
    for faculty, members in _gathered(groups, lambda group: group.faculty).items():
        for year in sorted({group.year for group in members}, key=lambda y: (y is None, y)):
            if year is None:
                title = faculty or (_("Other groups") if sorted_out else _("All groups"))
            else:
                wording = _("%(faculty)s – year %(year)d") if faculty else _("Year %(year)d")
                title = wording % {"faculty": faculty, "year": year}
            subjects = [
                Subject(group.name, _students(group.size), entries[group.name])
                for group in members
                if group.year == year
            ]
            yield from _grids("group", title, subjects)


def _students(count: int) -> str:
    return (
        ngettext("%(count)d student", "%(count)d students", count) % {"count": count}
        if count
        else ""
    )


def _room(room: Room, entries: Sequence[Entry]) -> Subject:
    seats = ngettext("%(count)d seat", "%(count)d seats", room.capacity)
    return Subject(room.name, seats % {"count": room.capacity}, entries)


def _teachers_title(department: str) -> str:
    return (
        _("Teachers – %(department)s") % {"department": department}
        if department
        else _("All teachers")
    )


def _by_name(university: University) -> list[Teacher]:
    return sorted(university.teachers, key=lambda teacher: teacher.name.casefold())


def _teacher_grids(university: University, timetable: Timetable) -> Iterator[Grid]:
    entries = entries_by(university, timetable, "teacher")
    departments = _gathered(_by_name(university), lambda teacher: teacher.department)
    for department, staff in departments.items():
        title = (
            _teachers_title(department)
            if department or len(departments) == 1
            else _("Other teachers")
        )
        yield from _grids("teacher", title, [Subject(t.name, "", entries[t.name]) for t in staff])


def _department_grids(university: University, timetable: Timetable, name: str) -> list[Grid]:
    """Its own staff's whole weeks, and its lessons that others teach or nobody does yet."""
    entries = entries_by(university, timetable, "teacher")
    subjects = []
    for teacher in _by_name(university):
        own = teacher.department == name
        taught = [entry for entry in entries[teacher.name] if own or entry.row.department == name]
        if own or taught:
            subjects.append(Subject(teacher.name, "" if own else teacher.department, taught))
    vacant = [
        e
        for e in placed_entries(university, timetable)
        if e.row.department == name and not e.row.teachers
    ]
    if vacant or not subjects:
        subjects.append(Subject(_("No teacher yet"), "", vacant))
    return list(_grids("teacher", _teachers_title(name), subjects))
