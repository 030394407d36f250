"""Tables to University, in one query for each table."""

from collections import defaultdict
from dataclasses import dataclass
from typing import Any

from timetable.domain import university as domain
from timetable.domain.calendar import Calendar, Period
from timetable.domain.rules import Rule, Scope
from timetable.domain.university import Target, University
from timetable.web import models
from timetable.web.models import Semester
from timetable.web.store.cache import Cache

Names = dict[str, dict[int, str]]
"""For each kind of record, such as `room`, the name that goes with each primary key."""


@dataclass(frozen=True, eq=False)
class Data:
    university: University
    names: Names
    """Tells a record that was renamed from one that was replaced."""


_current: Cache[Data] = Cache(4)


def load_university(semester: Semester) -> University:
    """The semester's data as they are now. It costs one query unless they have changed."""
    return current_data(semester).university


def current_data(semester: Semester) -> Data:
    # Reading takes no lock, so a write can come between two tables. The revision shows that.
    while True:
        try:
            fresh = Semester.objects.get(pk=semester.pk)
            return _current.get(fresh.revision, lambda: _read_unchanged(fresh))  # noqa: B023
        except _ChangedMeanwhile:
            continue


class _ChangedMeanwhile(Exception):
    pass


def _read_unchanged(semester: Semester) -> Data:
    unchanged = Semester.objects.filter(pk=semester.pk, revision=semester.revision)
    try:
        data = _read(semester)
    except KeyError:
        if unchanged.exists():
            raise
        raise _ChangedMeanwhile from None
    if not unchanged.exists():
        raise _ChangedMeanwhile
    return data


def _read(semester: Semester) -> Data:
    names: Names = {
        "building": dict(semester.buildings.values_list("pk", "name")),
        "faculty": dict(semester.faculties.values_list("pk", "name")),
        "department": dict(semester.departments.values_list("pk", "name")),
        "discipline": dict(semester.disciplines.values_list("pk", "name")),
    }
    buildings: dict[Any, str] = names["building"]
    faculties: dict[Any, str] = names["faculty"]
    departments: dict[Any, str] = names["department"]
    rooms = {
        room.pk: domain.Room(
            room.name,
            room.capacity,
            buildings.get(room.building_id, ""),
            frozenset(room.features),
            room.parallel,
        )
        for room in semester.rooms.all()
    }
    groups = {
        group.pk: domain.Group(
            group.name,
            group.size,
            tuple(domain.Split(*split) for split in group.splits),
            faculties.get(group.faculty_id, ""),
            group.year,
        )
        for group in semester.groups.all()
    }
    teachers = {
        pk: domain.Teacher(name, departments.get(department, ""))
        for pk, name, department in semester.teachers.values_list("pk", "name", "department")
    }
    names["room"] = {pk: room.name for pk, room in rooms.items()}
    names["group"] = {pk: group.name for pk, group in groups.items()}
    names["teacher"] = {pk: teacher.name for pk, teacher in teachers.items()}
    load = _load(semester, names)
    names["load"] = {pk: row.id for pk, row in load.items()}
    university = University(
        calendar=_calendar(semester),
        rooms=tuple(rooms.values()),
        groups=tuple(groups.values()),
        load=tuple(load.values()),
        teachers=tuple(teachers.values()),
        travel=tuple(
            domain.Trip(buildings[trip.origin_id], buildings[trip.destination_id], trip.minutes)
            for trip in semester.trips.all()
        ),
        availability=_availability(semester, names),
        rules=_rules(semester, names),
        name=semester.name,
        hours_per_slot=semester.hours_per_slot,
        letterhead=_letterhead(semester),
    )
    return Data(university, names)


def _calendar(semester: Semester) -> Calendar:
    periods = semester.periods.values_list("day", "slot", "start", "end")
    return Calendar(
        periods=tuple(Period(*period) for period in periods),
        weeks=semester.weeks,
        first_day=semester.first_day,
        holidays=frozenset(semester.holidays.values_list("date", flat=True)),
        time_zone=semester.time_zone,
        day_names=tuple((day, name) for day, name in semester.day_names),
    )


def _letterhead(semester: Semester) -> domain.Letterhead:
    approver = (semester.approver_position, semester.approver_name)
    lines = semester.signatories.values_list("title", "name")
    return domain.Letterhead(
        semester.institution,
        domain.Signatory(*approver) if any(approver) else None,
        tuple(domain.Signatory(*line) for line in lines),
    )


def _load(semester: Semester, names: Names) -> dict[int, domain.LoadRow]:
    audience, teachers, rooms = defaultdict(list), defaultdict(list), defaultdict(list)
    attendance = models.Audience.objects.filter(row__semester=semester)
    for pk, group, split, part in attendance.values_list("row", "group", "split", "part"):
        audience[pk].append(domain.GroupPart(names["group"][group], split, part))
    teaching = models.LoadTeacher.objects.filter(row__semester=semester)
    for pk, teacher in teaching.values_list("row", "teacher"):
        teachers[pk].append(names["teacher"][teacher])
    allowed = models.LoadRoom.objects.filter(row__semester=semester)
    for pk, room in allowed.values_list("row", "room"):
        rooms[pk].append(names["room"][room])
    rows: Any = semester.load.values_list(named=True)
    return {
        row.id: domain.LoadRow(
            id=row.code,
            discipline=names["discipline"][row.discipline_id],
            audience=tuple(audience[row.id]),
            per_week=row.per_week,
            kind=row.kind,
            teachers=tuple(teachers[row.id]),
            length=row.length,
            weeks=None if row.weeks is None else frozenset(row.weeks),
            students=row.students,
            needs=frozenset(row.needs),
            rooms=tuple(rooms[row.id]),
            room_need=domain.RoomNeed(row.room_need),
            tags=frozenset(row.tags),
            department=names["department"].get(row.department_id, ""),
            hours=row.hours,
        )
        for row in rows
    }


def _availability(semester: Semester, names: Names) -> tuple[domain.Availability, ...]:
    entries = semester.availability.values_list("level", "day", "slot", *map(str, Target))
    return tuple(
        domain.Availability(target, names[target][pk], domain.Level(level), day, slot)
        for level, day, slot, *keys in entries
        for target, pk in zip(Target, keys, strict=True)
        if pk is not None
    )


def _rules(semester: Semester, names: Names) -> tuple[Rule, ...]:
    targets = defaultdict(list)
    rows: Any = models.RuleTarget.objects.filter(rule__semester=semester).values()
    for row in rows:
        targets[row["rule_id"]].append(row)
    rules = []
    for rule in semester.rules.all():
        scope = Scope(rule.scope)
        keys = (target.get(f"{scope}_id") for target in targets[rule.pk])
        found = tuple(names[scope][pk] for pk in keys if pk is not None)
        # A rule whose subjects were all deleted binds nobody.
        if found or scope is Scope.EVERYONE:
            rules.append(
                Rule(rule.kind, scope, found, rule.value, rule.weight, rule.hard, rule.tag)
            )
    return tuple(rules)
