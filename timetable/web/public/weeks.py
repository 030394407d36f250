"""One owner's week, ready for a template. The work is done here, where it is far cheaper."""

from dataclasses import dataclass
from datetime import date
from functools import lru_cache
from typing import Any

from django.utils.formats import date_format
from django.utils.html import format_html_join
from django.utils.safestring import SafeString
from django.utils.translation import get_language
from django.utils.translation import gettext as _

from timetable.domain.schedule import Occurrence, Owner, Status
from timetable.domain.university import LAB, LECTURE, PRACTICE, SPORT, Target
from timetable.domain.wording import kind_name, what_changed
from timetable.web.public.owners import address
from timetable.web.publishing.contents import Published
from timetable.web.publishing.wording import week_dates, week_name


@dataclass(frozen=True)
class Day:
    date: date
    title: str
    today: bool
    holiday: bool
    lessons: list[dict[str, Any]]

    @property
    def held(self) -> bool:
        return not self.holiday and any(lesson["occurrence"].held for lesson in self.lessons)


def chosen_week(current: Published, asked: str | None) -> int:
    """The week that was asked for, else the week under way, else the semester's nearest end."""
    edition = current.contents.edition
    if asked and asked.isdecimal() and len(asked) < 4:
        week = int(asked)
    else:
        week = (current.contents.today() - edition.monday).days // 7 + 1
    return min(max(week, 1), edition.calendar.weeks)


def week_context(
    current: Published, owner: Owner, week: int, *, holidays: bool = False
) -> dict[str, Any]:
    """With `holidays`, the lessons that a holiday takes are listed, so that they can be moved."""
    edition, today = current.contents.edition, current.contents.today()
    dates = [edition.date_of(week, day) for day in range(7)]
    lessons: dict[date, list[dict[str, Any]]] = {when: [] for when in dates}
    for occurrence in current.schedule.between(owner, dates[0], dates[-1], holidays=holidays):
        lessons[occurrence.shown.date].append(lesson_context(current, owner, occurrence))
    return {
        "week": week,
        "week_name": week_name(week),
        "week_dates": week_dates(edition, week),
        "previous": week - 1,
        "following": week + 1 if week < edition.calendar.weeks else 0,
        "days": [
            Day(when, day_title(when), when == today, when in edition.calendar.holidays, listed)
            for when, listed in lessons.items()
            if listed or edition.grid_day(when) in edition.calendar.days
        ],
    }


def day_title(when: date) -> str:
    return _day_title(when, get_language())


@lru_cache(maxsize=1024)
def _day_title(when: date, language: str) -> str:
    return date_format(when, "l, j E")


def lesson_context(current: Published, owner: Owner, occurrence: Occurrence) -> dict[str, Any]:
    series, sitting, number = occurrence.series, occurrence.shown, current.semester_id
    facts = [kind_name(series.kind)] if series.kind else []
    people = [(Target.TEACHER, name, name) for name in sitting.teachers]
    if owner.target is Target.GROUP:
        facts += [
            _("subgroup %(number)s") % {"number": f"{part.split} {part.part}".strip()}
            for part in series.audience
            if part.group == owner.name and part.part
        ]
    else:
        people += [(Target.GROUP, part.group, str(part)) for part in series.audience]
    room = current.contents.edition.university.room_named.get(sitting.room or "")
    place = sitting.room or ""
    if room and room.building not in room.name:
        place = f"{room.name}, {room.building}"
    places = [(Target.ROOM, sitting.room, place)] if sitting.room else []

    def links(named: list[tuple[Target, str, str]]) -> SafeString:
        others = (each for each in named if each[:2] != owner[:2])
        pairs = ((address(number, kind, name), label) for kind, name, label in others)
        return format_html_join(", ", '<a href="{}">{}</a>', pairs)

    return {
        "occurrence": occurrence,
        "classes": f"kind-{_colour(series.kind)} {occurrence.status}",
        "start": f"{sitting.start:%H:%M}",
        "end": f"{sitting.end:%H:%M}",
        "discipline": series.discipline,
        "facts": " · ".join(facts),
        "room": links(places),
        "people": links(people),
        "status": _status(occurrence),
        "note": " ".join(filter(None, (*what_changed(occurrence), occurrence.note))),
    }


def _colour(kind: str) -> str:
    return kind if kind in (LECTURE, PRACTICE, LAB, SPORT) else "other"


def _status(occurrence: Occurrence) -> str:
    match occurrence.status:
        case Status.CANCELLED:
            return _("Cancelled")
        case Status.CHANGED:
            return _("Changed")
        case Status.MOVED:
            same_time = occurrence.planned[:2] == occurrence.actual[:2]
            return _("Reassigned") if same_time else _("Moved")
    return ""
