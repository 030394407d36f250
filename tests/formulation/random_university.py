"""Seeded random universities that use every feature, and random timetables for them."""

import random
from datetime import time

from timetable.domain.calendar import Calendar, Period
from timetable.domain.notation import format_day
from timetable.domain.rule_kinds import RULE_KINDS, SCOPES, TERMS, Subject
from timetable.domain.rule_values import ValueType
from timetable.domain.rules import Rule, Scope
from timetable.domain.timetable import Placement, Timetable
from timetable.domain.university import (
    Availability,
    Group,
    GroupPart,
    Level,
    LoadRow,
    Room,
    RoomNeed,
    Split,
    Target,
    Teacher,
    Trip,
    University,
)
from timetable.formulation.domains import Domains
from timetable.formulation.scoring import violations
from timetable.formulation.view import View

KINDS = ["lecture", "lecture", "practice", "practice", "lab", "sport"]
BELLS = [(9, 0), (10, 40), (12, 20), (14, 0), (16, 20), (18, 0), (19, 40)]


def random_university(seed, *, rows=12, groups=3, rooms=4, days=4, slots=5, rules=25, hard=0.15):
    """`hard` is the share of the rules that are hard."""
    rng = random.Random(seed)
    calendar = _calendar(rng, days, slots)
    all_rooms = tuple(
        Room(
            f"R{i}",
            rng.choice([15, 30, 60, 90]) if i else 90,
            rng.choice(["A", "B", "C", ""]),
            frozenset(["pc"] if i == 0 or rng.random() < 0.4 else []),
            rng.choice([1, 1, 1, 2]),
        )
        for i in range(rooms)
    )
    splits = [(), (Split("", 2),), (Split("", 2), Split("language", 3))]
    all_groups = tuple(
        Group(f"G{i}", rng.randint(10, 30), rng.choice(splits), f"F{i % 2}", 1)
        for i in range(groups)
    )
    teachers = tuple(Teacher(f"T{i}", f"D{i % 2}") for i in range(groups + 1))
    load = tuple(_row(rng, i, calendar, all_groups, teachers, all_rooms) for i in range(rows))
    names = {
        Scope.FACULTY: sorted({group.faculty for group in all_groups}),
        Scope.DEPARTMENT: ["D0", "D1"],
        Scope.GROUP: [group.name for group in all_groups],
        Scope.TEACHER: [teacher.name for teacher in teachers],
        Scope.DISCIPLINE: sorted({row.discipline for row in load}),
        Scope.LOAD: [row.id for row in load],
        "room": [room.name for room in all_rooms],
    }
    availability = []
    for _ in range(rows // 2):
        target, period = rng.choice(list(Target)), rng.choice(calendar.periods)
        day, slot = rng.choice(
            [(period.day, period.slot)] * 3 + [(period.day, None), (None, period.slot)]
        )
        availability.append(
            Availability(target, rng.choice(names[target]), rng.choice(list(Level)), day, slot)
        )
    written = [_rule(rng, names, load, days, slots, hard) for _ in range(rules)]
    travel = (Trip("A", "B", rng.choice([5, 30])), Trip("B", "C", rng.choice([30, 130])))
    return University(
        calendar,
        all_rooms,
        all_groups,
        load,
        teachers,
        travel,
        tuple(availability),
        tuple(filter(None, written)),
        f"Random {seed}",
    )


def random_timetable(university, seed, *, clash_free=True):
    """Each lesson takes a start and a room that its own hard rules allow, if it finds one.

    With `clash_free`, nobody and no room is double-booked or used when unavailable, and the other
    hard rules may still be broken.
    """
    rng, view = random.Random(seed), View(university, Timetable())
    domains = Domains(university, view.roster)
    for lesson in university.lessons:
        row = university.row_with_id[lesson.load]
        starts, rooms = domains.starts(row), domains.rooms(row)
        for _ in range(20 if starts and rooms else 0):
            room, parity = rng.choice(rooms), rng.choice(university.parities(lesson))
            view.place(lesson, Placement(*rng.choice(starts), room and room.name, parity))
            broken = (
                {violation.rule for violation in violations(view, [lesson])}
                if clash_free
                else set()
            )
            if not broken & {"clash", "room_clash", "unavailable"}:
                break
            view.place(lesson, None)
    return view.timetable()


def _calendar(rng, days, slots):
    timed = rng.random() < 0.8
    periods = []
    for day in range(days):
        for slot, (hour, minute) in enumerate(BELLS[:slots], 1):
            if slot == 1 or rng.random() > 0.07:
                bells = (time(hour, minute), time(*divmod(hour * 60 + minute + 90, 60)))
                periods.append(Period(day, slot, *(bells if timed else ())))
    return Calendar(tuple(periods), rng.choice([4, 5, 6]))


def _row(rng, index, calendar, groups, teachers, rooms):
    audience = []
    for group in rng.sample(groups, min(rng.choice([1, 1, 1, 2]), len(groups))):
        if group.splits and rng.random() < 0.5:
            split = rng.choice(group.splits)
            audience.append(GroupPart(group.name, split.name, rng.randint(1, split.parts)))
        else:
            audience.append(GroupPart(group.name))
    need = rng.choice([RoomNeed.REQUIRED] * 6 + [RoomNeed.NONE, RoomNeed.OPTIONAL])
    housed = need is not RoomNeed.NONE
    some_weeks = frozenset(rng.sample(sorted(calendar.all_weeks), rng.randint(1, 3)))
    listed = tuple(room.name for room in rng.sample(rooms, min(2, len(rooms))))
    return LoadRow(
        id=f"L{index}",
        discipline=f"Subject {rng.randrange(3)}",
        audience=tuple(audience),
        per_week=rng.choice([0.5, 0.5, 1, 1, 1, 1.5, 2, 3]),
        kind=rng.choice(KINDS),
        teachers=tuple(t.name for t in rng.sample(teachers, rng.choice([0, 1, 1, 1, 2]))),
        length=rng.choice([1, 1, 1, 1, 2]),
        weeks=some_weeks if rng.random() < 0.25 else None,
        students=rng.choice([None, None, None, 12]),
        needs=frozenset(["pc"] if housed and rng.random() < 0.2 else []),
        rooms=listed if housed and rng.random() < 0.2 else (),
        room_need=need,
        tags=frozenset(["demanding"] if rng.random() < 0.3 else []),
    )


def _rule(rng, names, load, days, slots, hard):
    is_hard = rng.random() < hard
    weight = None if is_hard else rng.choice([None, 0.5, 1, 3, 7])
    if rng.random() < 0.1:
        term = rng.choice(list(TERMS.values()))
        scope = rng.choice(SCOPES[term.subject])
        chosen = () if scope is Scope.EVERYONE else (rng.choice(names[scope]),)
        return Rule(term.name, scope, chosen, weight=rng.choice([0, 1, 2.5]))
    kind = rng.choice(list(RULE_KINDS.values()))
    scope = rng.choice(SCOPES[kind.subject])
    if kind.subject is Subject.RELATION:
        single = [row.id for row in load if row.per_week <= 1]
        pool = single if kind.name in ("same_start", "consecutive", "grouped") else names[scope]
        if len(pool) < 2:
            return None
        chosen = tuple(rng.sample(pool, min(rng.randint(2, 3), len(pool))))
    else:
        chosen = () if scope is Scope.EVERYONE else (rng.choice(names[scope]),)
    tagged = kind.value_type is ValueType.COUNT_AND_TAG or (
        (kind.taggable or kind.subject is Subject.LOAD) and rng.random() < 0.4
    )
    value = _value(rng, kind.value_type, names["room"], days, slots)
    return Rule(
        kind.name, scope, chosen, value, weight, is_hard, rng.choice(KINDS) if tagged else ""
    )


def _value(rng, value_type, rooms, days, slots):
    first = rng.randint(1, slots)
    span = rng.choice([f"{first}-{min(first + rng.randint(0, 2), slots)}", "10:30-14:00", "14:00"])
    some_days = [format_day(day) for day in rng.sample(range(days), max(days - 1, 1))]
    return {
        ValueType.NONE: "",
        ValueType.COUNT: str(rng.choice([0, 1, 1, 2, 2, 3])),
        ValueType.COUNT_OR_AUTO: rng.choice(["auto", "2", "3"]),
        ValueType.SPAN: span,
        ValueType.COUNT_IN_SPAN: f"{rng.randint(0, 2)}; {span}",
        ValueType.COUNT_AND_TAG: f"{rng.randint(1, 2)}; {rng.choice(KINDS)}",
        ValueType.DAYS: some_days[0],
        ValueType.PERIODS: "; ".join(f"{day}: {rng.randint(1, 2)}-{slots}" for day in some_days),
        ValueType.ROOMS: "; ".join(rng.sample(rooms, min(2, len(rooms)))),
    }[value_type]
