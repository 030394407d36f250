from dataclasses import replace

from tests.domain.autumn import SERIES, TIMETABLE, UNIVERSITY, moved, uid
from timetable.domain.calendar import Period
from timetable.domain.series import differences, publish
from timetable.domain.timetable import Timetable
from timetable.domain.university import Lesson

FIRST, SECOND = Lesson("algebra", 1), Lesson("algebra", 2)


def test_exchanging_interchangeable_lessons_changes_nothing():
    places = TIMETABLE.placements
    exchanged = Timetable({**places, FIRST: places[SECOND], SECOND: places[FIRST]})
    assert set(publish(UNIVERSITY, exchanged, SERIES)) == set(SERIES)


def test_a_moved_lesson_keeps_its_uid_and_is_the_one_difference():
    after = publish(UNIVERSITY, moved(FIRST, day=3, slot=4), SERIES)
    assert uid("algebra", 3, after) == uid("algebra", 0)
    assert uid("algebra", 2, after) == uid("algebra", 2)
    [difference] = differences(SERIES, after)
    assert (difference.before.day, difference.after.day) == (0, 3)


def test_uids_survive_renumbered_load_rows():
    ids = [row.id for row in UNIVERSITY.load]
    new_id = dict(zip(ids, ids[1:] + ids[:1], strict=True))
    university = replace(
        UNIVERSITY, load=tuple(replace(row, id=new_id[row.id]) for row in UNIVERSITY.load)
    )
    timetable = Timetable(
        {Lesson(new_id[load], n): place for (load, n), place in TIMETABLE.placements.items()}
    )
    assert differences(SERIES, publish(university, timetable, SERIES)) == []


def test_added_and_removed_lessons():
    without = Timetable({k: v for k, v in TIMETABLE.placements.items() if k.load != "logic"})
    fewer = publish(UNIVERSITY, without, SERIES)
    [removed], [added] = differences(SERIES, fewer), differences(fewer, SERIES)
    assert (removed.before.discipline, removed.after) == ("Logic", None)
    assert (added.before, added.after.discipline) == (None, "Logic")


def test_a_release_in_mid_semester_leaves_the_past_alone():
    after = publish(UNIVERSITY, moved(FIRST, day=3, slot=4), SERIES, from_week=5)
    forms = {s.day: sorted(s.weeks) for s in after if s.uid == uid("algebra", 0)}
    assert forms == {0: [1, 2, 3, 4], 3: [5, 6, 7, 8, 9, 10]}
    assert len(after) == len(SERIES) + 1
    assert len(differences(SERIES, after, 5)) == 1
    assert set(publish(UNIVERSITY, TIMETABLE, after)) == set(SERIES)


def test_a_grid_of_two_weeks_alternates():
    periods = UNIVERSITY.calendar.periods
    second = tuple(Period(p.day + 7, p.slot, p.start, p.end) for p in periods)
    calendar = replace(UNIVERSITY.calendar, periods=periods + second)
    series = publish(replace(UNIVERSITY, calendar=calendar), moved(SECOND, day=9))
    weeks = {s.day: sorted(s.weeks) for s in series if s.load == "algebra"}
    assert weeks == {0: [1, 3, 5, 7, 9], 2: [2, 4, 6, 8, 10]}
