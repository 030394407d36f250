"""Reads the Load sheet: audiences, hours and ids."""

import hashlib
import math
from collections.abc import Collection, Iterable
from dataclasses import replace

from timetable.domain.errors import Fault
from timetable.domain.university import GroupPart, LoadRow, RoomNeed, University
from timetable.formats.tables import Cell, cells
from timetable.formats.workbook.escaping import name, names
from timetable.formats.workbook.records import name_set, yes
from timetable.formats.workbook.sheet import Sheet
from timetable.formats.workbook.vocabulary import KINDS, NONE
from timetable.i18n import gettext as _


def lessons_per_week(hours: float, weeks: int, length: int, hours_per_slot: float) -> float:
    """To the nearest half. Hours that are not zero never round down to no lessons."""
    halves = math.floor(2 * hours / (hours_per_slot * length * weeks) + 0.5 + 1e-9)
    return max(halves, hours > 0) / 2


def with_ids(rows: Iterable[LoadRow]) -> tuple[LoadRow, ...]:
    """Gives each row without an id one that comes from its discipline, kind and audience.

    The id survives sorting the sheet and changing the row's teacher or hours. Rows that are alike
    in all three are numbered in the order of their other content.
    """
    result = list(rows)
    taken = {row.id for row in result}

    def content(position: int) -> str:
        row = result[position]
        sets = (sorted(row.weeks or ()), sorted(row.needs), sorted(row.tags))
        return repr((row.teachers, sets, row.per_week, row.length, row.rooms, row.students))

    copies: dict[str, int] = {}
    for position in sorted((at for at, row in enumerate(result) if not row.id), key=content):
        row = result[position]
        essence = "\0".join((row.discipline, row.kind, *sorted(map(str, row.audience))))
        row_id = stem = "L" + hashlib.sha256(essence.encode()).hexdigest()[:8].upper()
        while row_id in taken:
            copies[stem] = copies.get(stem, 1) + 1
            row_id = f"{stem}-{copies[stem]}"
        taken.add(row_id)
        result[position] = replace(row, id=row_id)
    return tuple(result)


def parse_part(text: str, groups: Collection[str]) -> GroupPart:
    """`CS-11`, `CS-11/2` or `CS-11/language:3`. A name that is itself a group wins."""
    head = text
    while text not in groups and "/" in head:
        head = head.rpartition("/")[0]
        split, _colon, number = text[len(head) + 1 :].rpartition(":")
        group = head if head in groups else head.rstrip()
        number = number.strip()
        if group in groups and number.isdecimal() and len(number) < 5 and int(number):
            return GroupPart(group, split.strip(" "), int(number))
    return GroupPart(text)


def read_load(sheet: Sheet, university: University) -> tuple[LoadRow, ...]:
    """`university` has its calendar and its groups."""
    groups, all_weeks = university.group_named, university.calendar.all_weeks

    def audience(cell: Cell) -> tuple[GroupPart, ...]:
        if NONE.find(cell):
            return ()
        if not (parts := names(cell)):
            raise ValueError(_("This cell must be filled in."))
        return tuple(parse_part(part, groups) for part in parts)

    if sheet.header_row and not (sheet.has("per week") or sheet.has("hours")):
        message = _("The sheet needs this column or “hours”, and has neither.")
        sheet.report.faults.append(Fault(message, sheet.name, sheet.header_row, "per week"))
    lengths = sheet.column("length", cells.integer, 1)
    weeks = sheet.column("weeks", lambda cell: cells.weeks(cell, all_weeks), None)
    hours = sheet.column("hours", cells.number, None)
    stated = sheet.column("per week", cells.number, None)
    rooms = sheet.column("rooms", lambda cell: None if NONE.find(cell) else names(cell), ())
    optional = sheet.column("room optional", yes, False)
    rows = map(
        LoadRow,
        sheet.column("id", name, ""),
        sheet.column("discipline", name, ""),
        sheet.column("groups", audience, ()),
        [
            _frequency(sheet, at, university, stated[at], hours[at], weeks[at], lengths[at])
            for at in range(len(sheet))
        ],
        sheet.column("kind", lambda cell: KINDS.find(cell) or name(cell), ""),
        sheet.column("teachers", names, ()),
        lengths,
        weeks,
        sheet.column("students", cells.integer, None),
        sheet.column("needs", name_set, frozenset()),
        [allowed or () for allowed in rooms],
        map(_room_need, rooms, optional),
        sheet.column("tags", name_set, frozenset()),
        sheet.column("department", name, ""),
        hours,
    )
    return with_ids(rows)


def _room_need(rooms: tuple[str, ...] | None, optional: bool) -> RoomNeed:
    if rooms is None:
        return RoomNeed.NONE
    return RoomNeed.OPTIONAL if optional else RoomNeed.REQUIRED


def _frequency(
    sheet: Sheet,
    position: int,
    university: University,
    stated: float | None,
    hours: float | None,
    weeks: frozenset[int] | None,
    length: int,
) -> float:
    """Lessons a week, with a note wherever they do not come to the row's hours."""
    if hours is None:
        has_column = sheet.has("per week") or sheet.has("hours")
        if stated is None and has_column and sheet.is_sound(position, "per week", "hours"):
            column = "per week" if sheet.has("per week") else "hours"
            sheet.spoil(position, column, _("Give the lessons a week, or the semester's hours."))
        return stated or 0
    week_count = university.calendar.weeks if weeks is None else len(weeks)
    if min(week_count, length, university.hours_per_slot) < 1e-6 or hours < 0:
        return stated or 0  # The checks report each of these.
    rounded = lessons_per_week(hours, week_count, length, university.hours_per_slot)
    per_week = rounded if stated is None else stated
    taught = per_week * week_count * length * university.hours_per_slot
    figures = {"hours": f"{hours:g}", "lessons": f"{per_week:g}", "taught": f"{taught:g}"}
    if per_week != rounded:
        message = _(
            "%(hours)s hours do not match %(lessons)s a week (%(taught)s hours), which was used."
        )
        sheet.note(position, "hours", message % figures)
    elif stated is None and not math.isclose(taught, hours):
        message = _(
            "%(hours)s hours were rounded to %(lessons)s a week, which makes %(taught)s hours."
        )
        sheet.note(position, "hours", message % figures)
    return per_week
