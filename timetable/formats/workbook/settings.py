"""Reads the Settings and Periods sheets, which together make the calendar."""

import re
from collections.abc import Callable
from datetime import date, timedelta
from typing import Any

from timetable.domain.calendar import MAX_WEEKS, Calendar, Period
from timetable.domain.notation import parse_day, split_list
from timetable.domain.spelling import did_you_mean
from timetable.domain.university import Letterhead, Signatory, University
from timetable.formats.tables import Cell, cells
from timetable.formats.workbook import escaping
from timetable.formats.workbook.sheet import Sheet
from timetable.formats.workbook.vocabulary import SETTINGS
from timetable.i18n import gettext as _


def _holidays(cell: Cell) -> list[date]:
    """`2025-11-04; 2025-12-31..2026-01-08`"""
    days = []
    for part in split_list(cells.text(cell)):
        ends = [cells.calendar_date(end) for end in re.split(r"\.\.+|…| [-–—] ", part, maxsplit=1)]
        length = (ends[-1] - ends[0]).days + 1
        if not 0 < length <= 366:
            message = _("“%(text)s” must run forwards, for a year at most.")
            raise ValueError(message % {"text": part})
        days += [ends[0] + timedelta(days=step) for step in range(length)]
    return days


def _signatory(cell: Cell) -> Signatory:
    """`Dean; A. Smith`"""
    parts = escaping.names(cell)
    if cells.text(cell).startswith(";"):
        parts = ("", *parts)
    if len(parts) > 2:
        raise ValueError(_("Write a position and a name, like Dean; A. Smith. One person a row."))
    return Signatory(*parts)


def _weeks(cell: Cell) -> int:
    weeks = cells.integer(cell)
    if not 1 <= weeks <= MAX_WEEKS:
        raise ValueError(_("A semester has from 1 to %(most)d weeks.") % {"most": MAX_WEEKS})
    return weeks


_PARSERS: dict[str, Callable[[Cell], object]] = {
    "name": lambda cell: escaping.name(cells.text(cell)),
    "weeks": _weeks,
    "first day": cells.calendar_date,
    "holidays": _holidays,
    "time zone": cells.text,
    "hours per slot": cells.number,
    "institution": escaping.name,
    "approved by": _signatory,
    "signed by": _signatory,
}
_REPEATABLE = ("holidays", "signed by")


def read_settings(sheet: Sheet, periods: Sheet) -> tuple[University, dict[str, int]]:
    """A university with no records yet, and the position of each setting in its sheet."""
    found: dict[str, list[Any]] = {setting: [] for setting in SETTINGS.english}
    positions: dict[str, int] = {}
    labels = sheet.column("setting", cells.text, "")
    values: list[Cell] = sheet.column("value", lambda cell: cell, "", may_be_blank=True)
    for position, (label, cell) in enumerate(zip(labels, values, strict=True)):
        setting = SETTINGS.find(label)
        if setting is None:
            if label:
                message = _("There is no setting “%(name)s”, so it was not read.") % {"name": label}
                hint = did_you_mean(label, SETTINGS.spellings)
                (sheet.fault if hint else sheet.note)(
                    position, "setting", f"{message} {hint}".strip()
                )
        elif setting in positions and setting not in _REPEATABLE:
            sheet.fault(position, "setting", _("“%(name)s” is listed twice.") % {"name": label})
        elif cell != "":
            positions[setting] = position
            try:
                found[setting].append(_PARSERS[setting](cell))
            except ValueError as error:
                sheet.spoil(position, "value", str(error))

    def one(setting: str, default: object) -> Any:
        return found[setting][0] if found[setting] else default

    grid, day_names = _read_periods(periods)
    calendar = Calendar(
        grid,
        # An unreadable count must not put every row's weeks out of range as well.
        weeks=one("weeks", MAX_WEEKS if "weeks" in positions else Calendar.weeks),
        first_day=one("first day", None),
        holidays=frozenset().union(*found["holidays"]),
        time_zone=one("time zone", ""),
        day_names=day_names,
    )
    university = University(
        calendar,
        rooms=(),
        groups=(),
        load=(),
        name=one("name", ""),
        hours_per_slot=one("hours per slot", University.hours_per_slot),
        letterhead=Letterhead(
            one("institution", ""), one("approved by", None), tuple(found["signed by"])
        ),
    )
    return university, positions


def _read_periods(sheet: Sheet) -> tuple[tuple[Period, ...], tuple[tuple[int, str], ...]]:
    days = sheet.column("day", lambda cell: parse_day(cells.text(cell)), -1)
    periods = map(
        Period,
        days,
        sheet.column("slot", cells.integer, 0),
        sheet.column("start", cells.clock, None),
        sheet.column("end", cells.clock, None),
    )
    names: dict[int, str] = {}
    for position, name in enumerate(sheet.column("day name", escaping.name, "")):
        if name and names.setdefault(days[position], name) != name:
            message = _("This day is already named “%(name)s”.") % {"name": names[days[position]]}
            sheet.fault(position, "day name", message)
    return tuple(periods), tuple(sorted(names.items()))


def day_parser(calendar: Calendar) -> Callable[[Cell], int]:
    """Reads a weekday, or failing that one of the calendar's own day names."""
    own = {name.casefold(): day for day, name in calendar.day_names}

    def parse(cell: Cell) -> int:
        text = cells.text(cell)
        try:
            return parse_day(text)
        except ValueError:
            if text.casefold() in own:
                return own[text.casefold()]
            raise

    return parse
