"""A semester's weeks, and its grid of days and slots."""

from dataclasses import dataclass
from datetime import date, time, timedelta
from enum import StrEnum
from functools import cached_property

from timetable.i18n import gettext as _
from timetable.i18n import gettext_noop

# The engine keeps a day's slots, and a lesson's weeks, in one machine word each.
MAX_SLOTS = 60
MAX_WEEKS = 60
MAX_DAYS = 35

WEEKDAYS = (
    gettext_noop("Mon"),
    gettext_noop("Tue"),
    gettext_noop("Wed"),
    gettext_noop("Thu"),
    gettext_noop("Fri"),
    gettext_noop("Sat"),
    gettext_noop("Sun"),
)


class Parity(StrEnum):
    """Which of its load row's weeks a lesson runs in. Week 1 is odd."""

    ALL = "all"
    ODD = "odd"
    EVEN = "even"

    def select(self, weeks: frozenset[int]) -> frozenset[int]:
        if self is Parity.ALL:
            return weeks
        return frozenset(week for week in weeks if week % 2 == (self is Parity.ODD))


@dataclass(frozen=True, slots=True)
class Period:
    """One cell of the grid. `day` counts from 0 (Monday) and `slot` from 1."""

    day: int
    slot: int
    start: time | None = None
    end: time | None = None


@dataclass(frozen=True)
class Calendar:
    """The grid and the teaching weeks. A slot that a day lacks is a break for everyone."""

    periods: tuple[Period, ...]
    weeks: int = 16
    first_day: date | None = None
    """Any date in week 1."""
    holidays: frozenset[date] = frozenset()
    time_zone: str = ""
    day_names: tuple[tuple[int, str], ...] = ()
    """Own labels for days, where they are not the weekdays."""

    @cached_property
    def days(self) -> tuple[int, ...]:
        return tuple(sorted({period.day for period in self.periods}))

    @cached_property
    def last_slot(self) -> int:
        return max((period.slot for period in self.periods), default=0)

    @cached_property
    def all_weeks(self) -> frozenset[int]:
        return frozenset(range(1, self.weeks + 1))

    @cached_property
    def _period_at(self) -> dict[tuple[int, int], Period]:
        return {(period.day, period.slot): period for period in self.periods}

    def period(self, day: int, slot: int) -> Period | None:
        return self._period_at.get((day, slot))

    def slots(self, day: int) -> tuple[int, ...]:
        return tuple(s for s in range(1, self.last_slot + 1) if (day, s) in self._period_at)

    def holds(self, day: int, slot: int, length: int) -> bool:
        """Whether a lesson of `length` slots can start here without leaving the grid."""
        return all((day, slot + step) in self._period_at for step in range(length))

    def day_name(self, day: int) -> str:
        """The day's label in the reader's language."""
        if own := dict(self.day_names).get(day):
            return own
        cycle, weekday = divmod(day, 7)
        return f"{_(WEEKDAYS[weekday])} {cycle + 1}" if cycle else _(WEEKDAYS[weekday])

    def date_of(self, week: int, day: int) -> date | None:
        if self.first_day is None:
            return None
        return self.first_day + timedelta(weeks=week - 1, days=day - self.first_day.weekday())

    def week_of(self, when: date) -> int | None:
        """The teaching week that holds a date, if any does."""
        monday = self.date_of(1, 0)
        if monday is None:
            return None
        week = (when - monday).days // 7 + 1
        return week if week in self.all_weeks else None


def minutes(clock: time) -> int:
    return clock.hour * 60 + clock.minute
