"""Reads the sheets of rooms, trips, groups, teachers, availability and rules."""

import re
from datetime import date
from itertools import product

from timetable.domain.calendar import MAX_SLOTS, Calendar
from timetable.domain.notation import DASH
from timetable.domain.rule_kinds import RULE_KINDS, TERMS
from timetable.domain.rule_values import ValueType
from timetable.domain.rules import Rule, Scope
from timetable.domain.university import (
    Availability,
    Group,
    Level,
    Room,
    Split,
    Target,
    Teacher,
    Trip,
)
from timetable.formats.tables import Cell, cells, limits
from timetable.formats.workbook.escaping import name, names
from timetable.formats.workbook.settings import day_parser
from timetable.formats.workbook.sheet import Sheet
from timetable.formats.workbook.vocabulary import ANSWERS, HARD, KINDS, LEVELS, SCOPES, TARGETS, key
from timetable.i18n import gettext as _


def name_set(cell: Cell) -> frozenset[str]:
    return frozenset(names(cell))


def yes(cell: Cell) -> bool:
    return ANSWERS.parse(cell) == "yes"


def read_rooms(sheet: Sheet) -> tuple[Room, ...]:
    rooms = map(
        Room,
        sheet.column("room", name, ""),
        sheet.column("capacity", cells.integer, 0),
        sheet.column("building", name, ""),
        sheet.column("features", name_set, frozenset()),
        sheet.column("parallel", cells.integer, 1),
    )
    return tuple(rooms)


def read_travel(sheet: Sheet) -> tuple[Trip, ...]:
    origins, destinations = sheet.column("from", name, ""), sheet.column("to", name, "")
    return tuple(map(Trip, origins, destinations, sheet.column("minutes", cells.integer, 0)))


def _splits(cell: Cell) -> tuple[Split, ...]:
    splits = []
    for part in names(cell):
        label, colon, count = part.rpartition(":")
        try:
            parts = cells.integer(count)
        except ValueError:
            message = _(
                "“%(text)s” is not a count of subgroups. Write it like 2, or 2; language:3."
            )
            raise ValueError(message % {"text": part}) from None
        if colon or parts not in (0, 1):
            splits.append(Split(label.rstrip(" "), parts))
    return tuple(splits)


def read_groups(sheet: Sheet) -> tuple[Group, ...]:
    groups = map(
        Group,
        sheet.column("group", name, ""),
        sheet.column("size", cells.integer, 0),
        sheet.column("subgroups", _splits, ()),
        sheet.column("faculty", name, ""),
        sheet.column("year", cells.integer, None),
    )
    return tuple(groups)


def read_teachers(sheet: Sheet) -> tuple[Teacher, ...]:
    teachers = sheet.column("teacher", name, "")
    return tuple(map(Teacher, teachers, sheet.column("department", name, "")))


def read_availability(sheet: Sheet, calendar: Calendar) -> list[tuple[int, Availability]]:
    """Each entry with its row's position, since a row may list several days and slots."""
    parse_day = day_parser(calendar)

    def days(cell: Cell) -> list[int | None]:
        found: list[int | None] = []
        for part in filter(str.strip, re.split("[;,]", cells.text(cell))):
            ends = [parse_day(end) for end in DASH.split(part, maxsplit=1)]
            if ends[-1] < ends[0]:
                raise ValueError(_("“%(text)s” ends before it starts.") % {"text": part.strip()})
            found += range(ends[0], ends[-1] + 1)
        return list(dict.fromkeys(found)) or [None]

    def slots(cell: Cell) -> list[int | None]:
        return [*sorted(cells.numbers(cell, MAX_SLOTS))]

    rows = zip(
        sheet.column("for", TARGETS.parse, ""),
        sheet.column("name", name, ""),
        sheet.column("level", LEVELS.parse, Level.NO),
        sheet.column("day", days, [None]),
        sheet.column("slot", slots, [None]),
        strict=True,
    )
    entries: list[tuple[int, Availability]] = []
    for position, (target, whose, level, on_days, in_slots) in enumerate(rows):
        if target and len(entries) <= limits.MAX_ROWS:
            entries += [
                (position, Availability(Target(target), whose, Level(level), day, slot))
                for day, slot in product(on_days, in_slots)
            ]
    if len(entries) > limits.MAX_ROWS:
        message = _("These rows mark more than %(most)d periods.") % {"most": limits.MAX_ROWS}
        sheet.fault(None, "", message)
    return entries


def _rule_kind(cell: Cell) -> str:
    kind = key(cell).replace(" ", "_").replace("-", "_")
    return kind if kind in RULE_KINDS or kind in TERMS else cells.text(cell)


def _price(cell: Cell) -> tuple[float | None, bool]:
    if HARD.find(cell):
        return None, True
    if isinstance(cell, str) and not any(map(str.isdigit, cell)):
        raise ValueError(_("“%(text)s” is neither a number nor “hard”.") % {"text": cell.strip()})
    return cells.number(cell), False


def _rule_value(kind: str, cell: Cell) -> str:
    value_type = RULE_KINDS[kind].value_type if kind in RULE_KINDS else ValueType.NONE
    if value_type is ValueType.SPAN or isinstance(cell, date):
        cells.refuse_date(cell)
    if value_type in (ValueType.COUNT, ValueType.COUNT_OR_AUTO):
        return re.sub(r"^(\d+)[.,]0{1,2}$", r"\1", name(cell))
    return name(cell)


def read_rules(sheet: Sheet, tags: frozenset[str]) -> tuple[Rule, ...]:
    """`tags` are those of the load; any other tag may be a kind of lesson in either language."""

    def tag(cell: Cell) -> str:
        return name(cell) if name(cell) in tags else KINDS.find(cell) or name(cell)

    written: list[Cell] = sheet.column("value", lambda cell: cell, "")
    rows = zip(
        sheet.column("rule", _rule_kind, ""),
        sheet.column("for", SCOPES.parse, Scope.EVERYONE),
        sheet.column("name", names, ()),
        sheet.column("weight", _price, (None, False)),
        sheet.column("tag", tag, ""),
        strict=True,
    )
    rules = []
    for position, (kind, scope, whom, (weight, hard), only) in enumerate(rows):
        value = ""
        try:
            value = _rule_value(kind, written[position])
        except ValueError as error:
            sheet.spoil(position, "value", str(error))
        rules.append(Rule(kind, Scope(scope), whom, value, weight, hard, only))
    return tuple(rules)
