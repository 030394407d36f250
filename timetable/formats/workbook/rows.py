"""A university and its timetable as the rows of the format's sheets, in `COLUMNS` order."""

from collections.abc import Iterator
from datetime import date, time

from timetable.domain.calendar import Parity
from timetable.domain.notation import format_numbers
from timetable.domain.rules import Rule, Scope
from timetable.domain.timetable import Timetable
from timetable.domain.university import Group, GroupPart, LoadRow, RoomNeed, Signatory, University
from timetable.formats.workbook import vocabulary as words
from timetable.formats.workbook.escaping import escape, escape_list, literal

Value = str | int | float | date | time | None
Row = tuple[Value, ...]


def sheet_rows(
    university: University, timetable: Timetable | None, language: str
) -> dict[str, list[Row]]:
    """Every sheet by its English name, without its header."""
    calendar = university.calendar
    day_names = dict(calendar.day_names)
    tags = frozenset().union(*(row.tags for row in university.load))

    def day(number: int | None) -> str:
        return "" if number is None else words.spell_day(number, language)

    return {
        "Settings": [
            (words.SETTINGS.spell(setting, language), value)
            for setting, value in _settings(university)
        ],
        "Periods": [
            (day(each.day), each.slot, each.start, each.end, escape(day_names.get(each.day, "")))
            for each in calendar.periods
        ],
        "Rooms": [
            (
                escape(room.name),
                escape(room.building),
                room.capacity,
                escape_list(sorted(room.features)),
                room.parallel,
            )
            for room in university.rooms
        ],
        "Travel": [
            (escape(trip.origin), escape(trip.destination), trip.minutes)
            for trip in university.travel
        ],
        "Groups": [
            (escape(group.name), group.size, _splits(group), escape(group.faculty), group.year)
            for group in university.groups
        ],
        "Teachers": [(escape(each.name), escape(each.department)) for each in university.teachers],
        "Load": [_load_row(university, row, language) for row in university.load],
        "Availability": [
            (
                words.TARGETS.spell(wish.target, language),
                escape(wish.name),
                day(wish.day),
                wish.slot,
                words.LEVELS.spell(wish.level, language),
            )
            for wish in university.availability
        ],
        "Rules": [_rule(rule, tags, language) for rule in university.rules],
        "Lessons": lesson_rows(university, timetable, language) if timetable else [],
    }


def lesson_rows(university: University, timetable: Timetable, language: str) -> list[Row]:
    rows: list[Row] = []
    for row in university.load:
        about = _about(university, row, language)
        for lesson in row.lessons:
            if spot := timetable.placements.get(lesson):
                rows.append(
                    (
                        escape(row.id),
                        words.PARITIES.spell(spot.parity, language),
                        words.spell_day(spot.day, language),
                        spot.slot,
                        _not_none(escape(spot.room or "")),
                        words.ANSWERS.spell("yes", language) if spot.pinned else "",
                        *about,
                    )
                )
    return rows


def _settings(university: University) -> Iterator[tuple[str, Value]]:
    calendar, letterhead = university.calendar, university.letterhead
    yield "name", escape(university.name)
    yield "weeks", calendar.weeks
    yield "first day", calendar.first_day
    for holiday in sorted(calendar.holidays) or (None,):
        yield "holidays", holiday
    yield "time zone", calendar.time_zone
    yield "hours per slot", university.hours_per_slot
    yield "institution", escape(letterhead.institution)
    yield "approved by", _signatory(letterhead.approver)
    for signatory in letterhead.signatories or (None,):
        yield "signed by", _signatory(signatory)


def _signatory(person: Signatory | None) -> str:
    return escape_list((person.position, person.name)) if person else ""


def _splits(group: Group) -> Value:
    if len(group.splits) == 1 and not group.splits[0].name and group.splits[0].parts > 1:
        return group.splits[0].parts
    return escape_list(
        f"{name}:{parts}" if name or parts == 1 else str(parts) for name, parts in group.splits
    )


def _not_none(text: str) -> str:
    return literal(text) if words.NONE.find(text) else text


def _kind(kind: str, language: str) -> str:
    if kind in words.KINDS.english:
        return words.KINDS.spell(kind, language)
    text = escape(kind)
    return literal(text) if words.KINDS.find(text) else text


def _part(university: University, part: GroupPart) -> str:
    text = str(part)
    if part.part and text in university.group_named:
        # A group of that very name would win, so the subgroup is spelled another way.
        return (
            f"{part.group}/{part.split}:0{part.part}"
            if part.split
            else f"{part.group}/:{part.part}"
        )
    return text


def _about(university: University, row: LoadRow, language: str) -> Row:
    groups = _not_none(escape_list(_part(university, part) for part in row.audience))
    return (
        escape(row.discipline),
        _kind(row.kind, language),
        groups or words.NONE.spell("none", language),
        escape_list(row.teachers),
    )


def _load_row(university: University, row: LoadRow, language: str) -> Row:
    takes_room = row.room_need is not RoomNeed.NONE
    return (
        escape(row.id),
        *_about(university, row, language),
        row.per_week,
        row.hours,
        row.length,
        _weeks(university, row, language),
        row.students,
        escape_list(sorted(row.needs)),
        _not_none(escape_list(row.rooms)) if takes_room else words.NONE.spell("none", language),
        words.ANSWERS.spell("yes", language) if row.room_need is RoomNeed.OPTIONAL else "",
        escape_list(sorted(row.tags)),
        escape(row.department),
    )


def _weeks(university: University, row: LoadRow, language: str) -> str:
    if row.weeks is None:
        return ""
    for parity in (Parity.ODD, Parity.EVEN):
        if row.weeks == parity.select(university.calendar.all_weeks):
            return words.PARITIES.spell(parity, language)
    # With the space, Excel does not take 1,3 for a number.
    return format_numbers(row.weeks).replace(",", ", ")


def _rule(rule: Rule, tags: frozenset[str], language: str) -> Row:
    tag = _kind(rule.tag, language)
    if rule.tag in tags or tag in tags:
        tag = escape(rule.tag)
    return (
        rule.kind,
        "" if rule.scope is Scope.EVERYONE else words.SCOPES.spell(rule.scope, language),
        escape_list(rule.names),
        escape(rule.value),
        words.HARD.spell("hard", language) if rule.hard else rule.weight,
        tag,
    )
