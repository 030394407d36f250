"""A group's, teacher's or room's lessons as an iCalendar feed (RFC 5545).

A lesson is one recurring event. Holidays and weeks off are its exception dates, and a date on
which it differs is an override with the same UID.
"""

import re
from collections import defaultdict
from collections.abc import Iterator
from datetime import date, datetime, timedelta
from functools import lru_cache
from math import gcd
from typing import NamedTuple
from zoneinfo import ZoneInfo

from icalendar import Calendar, Event, Timezone

from timetable.domain.schedule import Edition, Occurrence, Owner, Schedule, Status
from timetable.domain.wording import lesson_title, owner_title, what_changed
from timetable.i18n import gettext as _

_END = b"END:VCALENDAR\r\n"
_CONTROLS = re.compile(r"[\x00-\x08\x0b-\x1f\x7f]")
_REFRESH = timedelta(hours=1)


class Stamp(NamedTuple):
    """When the schedule last changed, and a number that rises with every change."""

    time: datetime
    sequence: int


class _Entry(NamedTuple):
    uid: str
    start: datetime
    end: datetime
    summary: str
    location: str
    description: str
    cancelled: bool
    weeks_on: tuple[int, ...] = (0,)
    """The weeks in which it recurs, counted from `start`."""
    replaces: datetime | None = None


def write_feed(schedule: Schedule, owner: Owner, zone: ZoneInfo, stamp: Stamp) -> bytes:
    edition = schedule.edition
    lessons: dict[str, dict[int, Occurrence]] = defaultdict(dict)
    for occurrence in schedule.semester(owner):
        # A page shows a moved lesson at both its times; a calendar moves the one event.
        weeks = lessons[occurrence.series.uid]
        if occurrence.held or occurrence.week not in weeks:
            weeks[occurrence.week] = occurrence

    head = Calendar()
    head.add("prodid", "-//University timetable//EN")
    head.add("version", "2.0")
    head.add("name", _plain(owner_title(owner)))
    head.add("x-wr-calname", _plain(owner_title(owner)))
    head.add("refresh-interval", _REFRESH, parameters={"VALUE": "DURATION"})
    head.add("x-published-ttl", f"PT{_REFRESH.seconds // 60}M")
    return b"".join(
        (
            head.to_ical().removesuffix(_END),
            _zone(zone, edition.monday, edition.calendar.weeks),
            *(
                _event(entry, zone, stamp)
                for weeks in lessons.values()
                for entry in _entries(edition, weeks)
            ),
            _END,
        )
    )


def _entries(edition: Edition, lesson: dict[int, Occurrence]) -> Iterator[_Entry]:
    weeks = sorted(lesson)
    if len(weeks) == 1:
        yield _entry(lesson[weeks[0]])
        return
    usual = lesson[weeks[-1]].series
    master = _entry(edition.planned(usual, weeks[0]))
    yield master._replace(weeks_on=tuple(week - weeks[0] for week in weeks))
    for week in weeks:
        if lesson[week].status is not Status.PLANNED or lesson[week].series is not usual:
            yield _entry(lesson[week])._replace(
                replaces=master.start + timedelta(weeks=week - weeks[0])
            )


def _entry(occurrence: Occurrence) -> _Entry:
    series, sitting = occurrence.series, occurrence.shown
    summary = lesson_title(series)
    if occurrence.status is Status.CANCELLED:
        summary = _("Cancelled: %(lesson)s") % {"lesson": summary}
    elif occurrence.status is Status.MOVED:
        summary = _("Reassigned: %(lesson)s") % {"lesson": summary}
    lines = (
        *what_changed(occurrence),
        occurrence.note,
        ", ".join(sitting.teachers),
        ", ".join(map(str, series.audience)),
    )
    return _Entry(
        series.uid,
        datetime.combine(sitting.date, sitting.start),
        datetime.combine(sitting.date, sitting.end),
        summary,
        sitting.room or "",
        "\n".join(filter(None, lines)),
        cancelled=not occurrence.held,
    )


# Writing an event is most of a feed's cost, and its groups, teachers and room share the result.
@lru_cache(maxsize=32768)
def _event(entry: _Entry, zone: ZoneInfo, stamp: Stamp) -> bytes:
    start = entry.start.replace(tzinfo=zone)
    event = Event()
    event.add("uid", entry.uid)
    event.add("dtstamp", stamp.time)
    event.add("sequence", stamp.sequence)
    event.add("dtstart", start)
    event.add("dtend", entry.end.replace(tzinfo=zone))
    event.add("summary", _plain(entry.summary))
    if entry.location:
        event.add("location", _plain(entry.location))
    if entry.description:
        event.add("description", _plain(entry.description))
    if entry.cancelled:
        event.add("status", "CANCELLED")
        event.add("transp", "TRANSPARENT")
    if entry.replaces:
        event.add("recurrence-id", entry.replaces.replace(tzinfo=zone))
    if step := gcd(*entry.weeks_on):
        every = range(0, entry.weeks_on[-1] + 1, step)
        event.add("rrule", {"freq": "WEEKLY", "interval": step, "count": len(every)})
        if off := [start + timedelta(weeks=w) for w in every if w not in entry.weeks_on]:
            event.add("exdate", off)
    return bytes(event.to_ical())


@lru_cache(maxsize=16)
def _zone(zone: ZoneInfo, monday: date, weeks: int) -> bytes:
    first, last = monday - timedelta(weeks=1), monday + timedelta(weeks=weeks + 1)
    return bytes(Timezone.from_tzinfo(zone, zone.key, first, last).to_ical())


def _plain(text: str) -> str:
    """iCalendar has no way to write control characters."""
    return _CONTROLS.sub(" ", text)
