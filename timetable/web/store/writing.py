"""University to tables: in place, so that records keep their keys and their links."""

from collections import defaultdict, deque
from collections.abc import Iterable, Sequence
from typing import Any

from django.db import connection, transaction

from timetable.domain.rules import Scope
from timetable.domain.university import Signatory, Target, University
from timetable.web import models
from timetable.web.models import Semester
from timetable.web.models.revised import Listed, Revised
from timetable.web.store.merging import merged
from timetable.web.store.reading import load_university

Row = dict[str, Any]
Keys = dict[str, dict[str, int]]
_BATCH = 500


def save_university(semester: Semester, university: University, *, exact: bool = False) -> None:
    """Make the semester's data those of `university`, all or nothing. Timetables are untouched.

    Rules, wishes and settings that `university` says nothing of are kept, unless `exact`.
    A semester that has a name keeps it.
    """
    with transaction.atomic():
        semester.refresh_from_db(from_queryset=Semester.objects.select_for_update())
        if not exact:
            university = merged(load_university(semester), university)
        writer = _Writer(semester)
        _write_calendar(writer, university)
        keys = _write_records(writer, university)
        _write_load(writer, university, keys)
        _write_rules(writer, university, keys)
        writer.delete_leftovers()
        _write_settings(semester, university)


class _Writer:
    """Writes only the rows that differ. It goes past the revisions: the semester is saved last."""

    def __init__(self, semester: Semester) -> None:
        self._semester = semester
        self._leftovers: list[tuple[type[Revised], list[int]]] = []

    def sync(self, model: type[Revised], key: Sequence[str], wanted: Iterable[Row]) -> list[int]:
        """Make the semester's rows of one table equal `wanted`, and return their primary keys."""
        table: Any = model._base_manager
        stored: dict[tuple[Any, ...], deque[Row]] = defaultdict(deque)
        for old in table.filter(**{model.owner_path: self._semester}).values():
            stored[tuple(old[field] for field in key)].append(old)
        owner = {"semester_id": self._semester.pk} if model.owner_path == "semester" else {}
        found: list[int | Revised] = []
        added, changed, fields = [], [], set()
        for position, row in enumerate(wanted):
            if issubclass(model, Listed):
                row.setdefault("position", position)
            if matches := stored.get(tuple(row[field] for field in key)):
                old = matches.popleft()
                found.append(old["id"])
                if differing := [field for field in row if row[field] != old[field]]:
                    fields.update(differing)
                    changed.append(model(**old | row))
            else:
                added.append(model(**row, **owner))
                found.append(added[-1])
        table.bulk_create(added, _BATCH)
        if changed:
            # An upsert is many times faster than bulk_update's CASE for each row and field.
            table.bulk_create(
                changed, _BATCH, update_conflicts=True, update_fields=fields, unique_fields=["id"]
            )
        self._leftovers.append((model, [old["id"] for rows in stored.values() for old in rows]))
        return [item if isinstance(item, int) else item.pk for item in found]

    def named(self, model: type[Revised], rows: list[Row], key: str = "name") -> dict[str, int]:
        return dict(zip((row[key] for row in rows), self.sync(model, [key], rows), strict=True))

    def delete_leftovers(self) -> None:
        """Last of all and backwards, when nothing that stays points at them any more."""
        size = connection.features.max_query_params or 20_000
        for model, keys in reversed(self._leftovers):
            for first in range(0, len(keys), size):
                model._base_manager.filter(pk__in=keys[first : first + size]).delete()


def _write_settings(semester: Semester, university: University) -> None:
    calendar, letterhead = university.calendar, university.letterhead
    approver = letterhead.approver or Signatory("")
    semester.name = semester.name or university.name
    semester.weeks = calendar.weeks
    semester.first_day = calendar.first_day
    semester.time_zone = calendar.time_zone
    semester.day_names = [list(pair) for pair in calendar.day_names]
    semester.hours_per_slot = university.hours_per_slot
    semester.institution = letterhead.institution
    semester.approver_position, semester.approver_name = approver.position, approver.name
    semester.save()


def _write_calendar(writer: _Writer, university: University) -> None:
    calendar = university.calendar
    writer.sync(
        models.Period,
        ["day", "slot"],
        ({"day": p.day, "slot": p.slot, "start": p.start, "end": p.end} for p in calendar.periods),
    )
    writer.sync(models.Holiday, ["date"], ({"date": day} for day in sorted(calendar.holidays)))
    writer.sync(
        models.Signatory,
        ["position"],
        ({"title": line.position, "name": line.name} for line in university.letterhead.signatories),
    )


def _write_records(writer: _Writer, university: University) -> Keys:
    def labels(model: type[Revised], scope: Scope | None, *names: str) -> dict[str, int]:
        ruled = (name for rule in university.rules if rule.scope is scope for name in rule.names)
        return writer.named(model, [{"name": name} for name in sorted({*names, *ruled} - {""})])

    buildings = labels(
        models.Building,
        None,
        *(room.building for room in university.rooms),
        *(name for trip in university.travel for name in (trip.origin, trip.destination)),
    )
    faculties = labels(models.Faculty, Scope.FACULTY, *(g.faculty for g in university.groups))
    departments = labels(
        models.Department,
        Scope.DEPARTMENT,
        *(teacher.department for teacher in university.teachers),
        *(row.department for row in university.load),
    )
    disciplines = labels(
        models.Discipline, Scope.DISCIPLINE, *(row.discipline for row in university.load)
    )
    trips = (
        {
            "origin_id": buildings[trip.origin],
            "destination_id": buildings[trip.destination],
            "minutes": trip.minutes,
        }
        for trip in university.travel
    )
    writer.sync(models.Trip, ["origin_id", "destination_id"], trips)
    rooms = [
        {
            "name": room.name,
            "building_id": buildings.get(room.building),
            "capacity": room.capacity,
            "features": sorted(room.features),
            "parallel": room.parallel,
        }
        for room in university.rooms
    ]
    groups = [
        {
            "name": group.name,
            "size": group.size,
            "splits": [list(split) for split in group.splits],
            "faculty_id": faculties.get(group.faculty),
            "year": group.year,
        }
        for group in university.groups
    ]
    teachers = [
        {"name": teacher.name, "department_id": departments.get(teacher.department)}
        for teacher in university.teachers
    ]
    return {
        "faculty": faculties,
        "department": departments,
        "discipline": disciplines,
        "room": writer.named(models.Room, rooms),
        "group": writer.named(models.Group, groups),
        "teacher": writer.named(models.Teacher, teachers),
    }


def _write_load(writer: _Writer, university: University, keys: Keys) -> None:
    rows = [
        {
            "code": row.id,
            "discipline_id": keys["discipline"][row.discipline],
            "kind": row.kind,
            "per_week": row.per_week,
            "length": row.length,
            "weeks": None if row.weeks is None else sorted(row.weeks),
            "students": row.students,
            "needs": sorted(row.needs),
            "room_need": row.room_need.value,
            "tags": sorted(row.tags),
            "department_id": keys["department"].get(row.department),
            "hours": row.hours,
        }
        for row in university.load
    ]
    keys["load"] = writer.named(models.LoadRow, rows, "code")
    audience: list[Row] = []
    teachers: list[Row] = []
    rooms: list[Row] = []
    for row in university.load:
        link = {"row_id": keys["load"][row.id]}
        audience += (
            {**link, "position": n, "group_id": keys["group"][group], "split": split, "part": part}
            for n, (group, split, part) in enumerate(row.audience)
        )
        teachers += (
            {**link, "position": n, "teacher_id": keys["teacher"][name]}
            for n, name in enumerate(row.teachers)
        )
        rooms += (
            {**link, "position": n, "room_id": keys["room"][name]}
            for n, name in enumerate(row.rooms)
        )
    writer.sync(models.Audience, ["row_id", "position"], audience)
    writer.sync(models.LoadTeacher, ["row_id", "position"], teachers)
    writer.sync(models.LoadRoom, ["row_id", "position"], rooms)


def _write_rules(writer: _Writer, university: University, keys: Keys) -> None:
    no_target = dict.fromkeys(f"{target}_id" for target in Target)
    entries = (
        no_target
        | {f"{entry.target}_id": keys[entry.target][entry.name]}
        | {"level": entry.level.value, "day": entry.day, "slot": entry.slot}
        for entry in university.availability
    )
    writer.sync(models.Availability, [*no_target, "day", "slot"], entries)
    rules = (
        {
            "kind": rule.kind,
            "scope": rule.scope.value,
            "value": rule.value,
            "weight": rule.weight,
            "hard": rule.hard,
            "tag": rule.tag,
        }
        for rule in university.rules
    )
    rule_keys = writer.sync(models.Rule, ["kind", "scope", "tag"], rules)
    nobody = dict.fromkeys(f"{scope}_id" for scope in Scope if scope is not Scope.EVERYONE)
    targets = (
        nobody | {"rule_id": pk, "position": n, f"{rule.scope}_id": keys[rule.scope][name]}
        for pk, rule in zip(rule_keys, university.rules, strict=True)
        if rule.scope is not Scope.EVERYONE
        for n, name in enumerate(rule.names)
    )
    writer.sync(models.RuleTarget, ["rule_id", "position"], targets)
