"""Each family of constraints, on a timetable that keeps it and one that breaks it.

The verdicts are asked of the reader and scorer, and then of fet-cl.
"""

import time

import pytest

from benchmarks import fet_cl
from tests.formats.fet.samples import constraint as c
from tests.formats.fet.samples import ids, periods, rooms, sample, saved, timetable
from tests.support import program
from timetable.formats.fet import read_fet, write_locked
from timetable.formulation.scoring import score

G, T = {"Students": "G"}, {"Teacher_Name": "T"}
PAIR = {"First_Activity_Id": 1, "Second_Activity_Id": 2}
NO_FILTER = dict.fromkeys(("Teacher_Name", "Students_Name", "Subject_Name"), "")
TAG_X = NO_FILTER | {"Activity_Tag_Name": "x"}
BREAK = c("BreakTimes", **periods("Break_Time", "A3"))
ANY_ROOM = c("ActivityTagPreferredRooms", Activity_Tag="x", **rooms("R1", "R2", "R3"))
AWAY = periods("Not_Available_Time", "A2")


def slots(text):
    return periods("Preferred_Time_Slot", text, "Preferred_")


def starts(text):
    return periods("Preferred_Starting_Time", text, "Preferred_Starting_")


def min_days(weight, adjoin, *numbers):
    return c(
        "MinDaysBetweenActivities",
        weight,
        Consecutive_If_Same_Day=adjoin,
        **ids(*numbers),
        MinDays=1,
    )


# fmt: off
CASES = {
    "clash": ([], "A1 A2 A3 A4 A1", "A1 A1 A3 A4"),
    "break": ([BREAK], "A1 A2 A4 A5", "A1 A2 A3 A4"),
    "teacher away": ([c("TeacherNotAvailableTimes", Teacher="T", **AWAY)],
                     "A1 A3 A4 A5 A2", "A1 A2 A3 A4"),
    "year away": ([c("StudentsSetNotAvailableTimes", Students="Y", **AWAY)],
                  "A1 A3 A4 A5", "A1 A3 A4 A5 A2"),
    "gaps a day": ([c("StudentsSetMaxGapsPerDay", Max_Gaps=1, **G)], "A1 A3 B1 B3", "A1 A4 B1 B2"),
    "a break is no gap": ([BREAK, c("TeachersMaxGapsPerWeek", Max_Gaps=0)],
                          "A2 A4 B1 B2", "A1 A4 B1 B2"),
    "time away is no gap": ([c("StudentsSetNotAvailableTimes", **G, **AWAY),
                             c("StudentsMaxGapsPerWeek", Max_Gaps=0)],
                            "A1 A3 B1 B2", "A1 A3 B1 B3"),
    "general beats a looser own limit": ([c("TeachersMaxHoursDaily", Maximum_Hours_Daily=2),
                                          c("TeacherMaxHoursDaily", **T, Maximum_Hours_Daily=3)],
                                         "A1 A2 B1 B2", "A1 A2 A3 B1"),
    "general beats soft own": ([c("StudentsMaxHoursDaily", Maximum_Hours_Daily=2),
                                c("StudentsSetMaxHoursDaily", 50, Maximum_Hours_Daily=1, **G)],
                               "A1 A2 B1 B2", "A1 A2 A3 B1"),
    "a soft limit that FET never waives": ([c("StudentsMaxHoursDaily", 99.99999,
                                              Maximum_Hours_Daily=2)],
                                           "A1 A2 B1 B2", "A1 A2 A3 B1"),
    "early start": ([c("StudentsEarlyMaxBeginningsAtSecondHour", Max_Beginnings_At_Second_Hour=1),
                     c("StudentsMaxGapsPerWeek", Max_Gaps=0)],
                    "A1 A2 B2 B3", "A2 A3 B2 B3"),
    "no start at the third hour": ([c("StudentsEarlyMaxBeginningsAtSecondHour",
                                      Max_Beginnings_At_Second_Hour=2),
                                    c("StudentsMaxGapsPerWeek", Max_Gaps=0)],
                                   "A2 A3 B2 B3", "A1 A2 B3 B4"),
    "least hours": ([c("TeacherMinHoursDaily", **T, Minimum_Hours_Daily=2,
                       Allow_Empty_Days="true")],
                    "A1 A2 B1 B2", "A1 A2 A3 B1"),
    "no empty days": ([c("StudentsSetMinHoursDaily", Minimum_Hours_Daily=1, **G,
                         Allow_Empty_Days="false")],
                      "A1 A2 B1 C1", "A1 A2 B1 B2"),
    "hours in a row": ([BREAK, c("TeachersMaxHoursContinuously", Maximum_Hours_Continuously=2)],
                       "A1 A2 A4 A5", "A1 A4 A5 A6"),
    "tagged hours": ([c("StudentsActivityTagMaxHoursDaily", Activity_Tag="x",
                        Maximum_Hours_Daily=1)],
                     "A1 B1 A2 A3", "A1 A3 B1 B2"),
    "tagged hours in a row": ([c("TeachersActivityTagMaxHoursContinuously", Activity_Tag_Name="x",
                                 Maximum_Hours_Continuously=1)],
                              "A1 A3 A2 A4", "A1 A2 A3 A4"),
    "most days": ([c("TeacherMaxDaysPerWeek", **T, Max_Days_Per_Week=2)],
                  "A1 A2 B1 B2", "A1 A2 B1 C2"),
    "fewest days": ([c("TeacherMinDaysPerWeek", **T, Minimum_Days_Per_Week=3)],
                    "A1 A2 B1 C2", "A1 A2 B1 B2"),
    "interval": ([c("TeacherIntervalMaxDaysPerWeek", **T, Interval_Start_Hour=2,
                    Interval_End_Hour=4, Max_Days_Per_Week=1)],
                 "A2 A3 B1 B4", "A2 A1 B3 B4"),
    "interval to the day's end": ([c("StudentsIntervalMaxDaysPerWeek", Interval_Start_Hour=5,
                                     Interval_End_Hour="", Max_Days_Per_Week=1)],
                                  "A5 A6 B1 B4", "A5 A1 B6 B4"),
    "gap between tags": ([BREAK, c("StudentsMinGapsBetweenOrderedPairOfActivityTags",
                                   First_Activity_Tag="x", Second_Activity_Tag="y", MinGaps=1)],
                         "A2 A5 A4 B1", "A1 B1 A2 B2"),
    "start": ([c("ActivityPreferredStartingTime", Activity_Id=1, Preferred_Day="B")],
              "B4 A2 A3 A4", "A1 A2 A3 A4"),
    "starts": ([c("ActivityPreferredStartingTimes", Activity_Id=3, **starts("A3 B1"))],
               "A1 A2 B1 A4", "A1 A2 B3 A4"),
    "slots by tag": ([c("ActivitiesPreferredTimeSlots", **TAG_X, **slots("A1 B1"))],
                     "A1 B1 A3 A4", "A1 A2 A3 A4"),
    "a year's filter takes its groups": ([c("ActivitiesPreferredStartingTimes",
                                            **TAG_X | {"Students_Name": "Y"}, **starts("A1 B1"))],
                                         "A1 B1 A3 A4", "A1 A2 A3 A4"),
    "component": ([c("SubactivitiesPreferredTimeSlots", Component_Number=2, **TAG_X,
                     **slots("B1"))],
                  "A1 B1 A3 A4", "B1 A2 A3 A4"),
    "kept out": ([c("ActivitiesOccupyMaxTimeSlotsFromSelection", **ids(1, 2),
                    **periods("Selected_Time_Slot", "A1 A2", "Selected_"),
                    Max_Number_of_Occupied_Time_Slots=0)],
                 "A3 A4 A1 A2", "A1 A3 A4 A5"),
    "ends the day": ([c("ActivityEndsStudentsDay", Activity_Id=1)], "A3 A1 A2 B4", "A3 A1 A2 A6"),
    "days apart": ([min_days(100, "false", 1, 2)], "A1 B1 A3 A4", "A1 A2 A3 A4"),
    "adjoin even when soft": ([BREAK, min_days(50, "true", 1, 2)], "A1 A2 B3 B4", "A2 A4 B3 B4"),
    "never three on a day": ([min_days(50, "false", 1, 2, 3)], "A1 A3 B1 B4", "A1 A3 A5 B4"),
    "nor at weight 0": ([min_days(0, "false", 1, 2, 3)], "A1 A3 B1 B4", "A1 A3 A5 B4"),
    "most days apart": ([c("MaxDaysBetweenActivities", **ids(1, 2), MaxDays=1)],
                        "A1 B1 A3 A4", "A1 C2 A3 A4"),
    "gap": ([BREAK, c("MinGapsBetweenActivities", **ids(1, 2), MinGaps=1)],
            "A2 A4 B3 B4", "A2 A1 B3 B4"),
    "same start": ([c("ActivitiesSameStartingTime", **ids(1, 5))], "C1 A2 A3 A4", "A1 A2 A3 A4"),
    "same day": ([c("ActivitiesSameStartingDay", **ids(1, 2))], "A1 A5 A3 A4", "A1 B1 A3 A4"),
    "same hour": ([c("ActivitiesSameStartingHour", **ids(1, 2))], "A1 B1 A3 A4", "A1 A2 A3 A4"),
    "not overlapping": ([c("ActivitiesNotOverlapping", **ids(1, 5))], "A1 A2 A3 A4", "C1 A2 A3 A4"),
    "consecutive": ([BREAK, c("TwoActivitiesConsecutive", **PAIR)], "A2 A4 B3 B4", "A2 A1 B3 B4"),
    "two grouped": ([BREAK, c("TwoActivitiesGrouped", **PAIR)], "A4 A2 B3 B4", "A1 A4 B3 B4"),
    "three grouped": ([BREAK, c("ThreeActivitiesGrouped", **PAIR, Third_Activity_Id=3)],
                      "A1 A4 A2 B4", "A1 A2 A5 B4"),
    "ordered": ([c("TwoActivitiesOrdered", **PAIR)], "A6 B1 A3 A4", "B1 A6 A3 A4"),
    "sets ordered": ([c("TwoSetsOfActivitiesOrdered", First_Activities_Ids_Set=ids(1, 2),
                        Second_Activities_Ids_Set=ids(3, 4))],
                     "A2 A1 B3 A4", "A1 A3 A2 A4"),
    "a room is needed": ([ANY_ROOM], "A1@R1 A2@R2 A3 A4", "A1@R1 A2 A3 A4"),
    "lists of rooms intersect": ([ANY_ROOM, c("ActivityPreferredRooms", Activity_Id=1,
                                              **rooms("R2", "Tiny"))],
                                 "A1@R2 A2@R1 A3 A4", "A1@R1 A2@R1 A3 A4"),
    "seats": ([c("ActivityPreferredRooms", Activity_Id=1, **rooms("R1", "Tiny"))],
              "A1@R1 A2 A3 A4", "A1@Tiny A2 A3 A4"),
    "a soft room is optional": ([c("ActivityPreferredRoom", 50, Activity_Id=3, Room="R1"),
                                 ANY_ROOM],
                                 "A1@R1 A2@R1 A3 A4", "A1@R1 A2 A3 A4"),
    "a home room yields to a list": ([ANY_ROOM, c("StudentsSetHomeRoom", **G, Room="R3")],
                                     "A1@R1 A2@R2 A3@R3 A4@R3", "A1@R1 A2@R2 A3@R3 A4"),
    "a year's home is not its groups'": ([c("StudentsSetHomeRoom", Students="Y", Room="R3"),
                                          c("TeacherHomeRoom", Teacher="U", Room="R2")],
                                         "A1 A2 A3 A4 C1@R2", "A1 A2 A3 A4 C1"),
    "room away": ([ANY_ROOM, c("RoomNotAvailableTimes", Room="R1", **AWAY)],
                  "A1@R1 A2@R2 A3 A4", "A1@R1 A2@R1 A3 A4"),
    "moves a day": ([ANY_ROOM, c("StudentsMaxBuildingChangesPerDay",
                                 Max_Building_Changes_Per_Day=0)],
                    "A1@R1 A3@R3 A2 A4", "A1@R1 A3@R2 A2 A4"),
    "moves a week": ([ANY_ROOM, c("TeacherMaxBuildingChangesPerWeek", Teacher="T",
                                  Max_Building_Changes_Per_Week=0)],
                     "A1@R1 B1@R2 A2 A4", "A1@R1 A5@R2 A2 A4"),
    "gap for a move": ([ANY_ROOM, c("StudentsMinGapsBetweenBuildingChanges",
                                    Min_Gaps_Between_Building_Changes=1)],
                       "A1@R1 A3@R2 A2 A4", "A1@R1 A2@R2 A3 A4"),
    "same room": ([BREAK, ANY_ROOM, c("ActivitiesSameRoomIfConsecutive", **ids(1, 2))],
                  "A2@R1 A4@R2 B3 B4", "A1@R1 A2@R3 B3 B4"),
    "few rooms": ([ANY_ROOM, c("ActivitiesOccupyMaxDifferentRooms", **ids(1, 2, 3),
                               Max_Number_of_Different_Rooms=1)],
                  "A1@R1 B1@R1 A3 A4", "A1@R1 B1@R3 A3 A4"),
}
# fmt: on


@pytest.mark.parametrize("case", CASES)
def test_the_score_tells_kept_from_broken(tmp_path, case):
    constraints, good, bad = CASES[case]
    problem = read_fet(saved(tmp_path, sample(*constraints)))
    assert problem.unsupported == ()
    assert [each.message for each in score(problem.university, timetable(good)).broken] == []
    assert score(problem.university, timetable(bad)).broken


@pytest.mark.parametrize("case", CASES)
def test_fet_accepts_the_kept_and_refuses_the_planted_fault(tmp_path, case):
    program("fet-cl")
    constraints, good, bad = CASES[case]
    source = saved(tmp_path, sample(*constraints))
    write_locked(source, timetable(good), tmp_path / "good.fet")
    write_locked(source, timetable(bad), tmp_path / "bad.fet")
    began = time.monotonic()
    assert fet_cl.accepts(tmp_path / "good.fet", tmp_path / "good")
    # FET refuses by searching for ever, so it gets a few times as long as accepting took.
    patience = 4 * (time.monotonic() - began)
    assert not fet_cl.accepts(tmp_path / "bad.fet", tmp_path / "bad", patience)
