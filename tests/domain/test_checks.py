from dataclasses import replace

import pytest

from tests.formats.workbook.universities import random_semester
from timetable.domain.checks import check, check_rule
from timetable.domain.rules import Rule, Scope
from timetable.domain.university import GroupPart, Trip

UNIVERSITY, _ = random_semester(0, awkward=False)


def test_faults_name_their_records():
    room, row = UNIVERSITY.rooms[0], UNIVERSITY.load[0]
    broken = replace(
        UNIVERSITY,
        rooms=(*UNIVERSITY.rooms, replace(room, capacity=-1)),
        load=(
            replace(row, audience=(GroupPart("Zoo"),), per_week=float("nan")),
            *UNIVERSITY.load[1:],
        ),
        travel=(Trip("A", "B", 5), Trip("B", "A", 9)),
    )
    assert check(UNIVERSITY) == []
    assert [str(fault).split(".")[0] for fault in check(broken)] == [
        "Room “R00”: -1 is out of range: it must be from 0 to 1000000",
        "Load row “L00”: nan is out of range: it must be from 0 to 200",
        "Load row “L00”: There is no group “Zoo”",
        "Room “R00”: “R00” is listed twice",
        "Trip from “A”: This trip is listed again with another time",
    ]


@pytest.mark.parametrize(
    ("rule", "columns"),
    [
        (Rule("teacher_max_days", Scope.TEACHER, ("T00",), weight=2), []),
        (Rule("shift", weight=0), []),
        (Rule("shift"), ["value"]),
        (Rule("no_such_rule"), ["rule"]),
        (Rule("travel", value="3", weight=-1), ["value", "weight"]),
        (Rule("same_day"), ["for"]),
        (Rule("evening", names=("G00",)), ["for"]),
        (Rule("evening", Scope.GROUP), ["name"]),
        (Rule("evening", Scope.FACULTY, ("Law",), tag="lab"), ["tag", "name"]),
        (Rule("home_rooms", value="R00; R99"), ["value"]),
    ],
)
def test_rules(rule, columns):
    assert [column for column, _message in check_rule(rule, UNIVERSITY)] == columns


def test_names_are_not_checked_without_a_university():
    assert check_rule(Rule("home_rooms", Scope.GROUP, ("any",), "anywhere")) == []
