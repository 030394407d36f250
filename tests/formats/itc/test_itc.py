import csv
from pathlib import Path

import pytest

from tests.support import public_data
from timetable.domain.checks import check
from timetable.domain.errors import InputError
from timetable.formats.itc import FORMULATIONS, read_itc, read_solution, write_solution
from timetable.formats.workbook import read_workbook, write_workbook
from timetable.formulation.scoring import score

SMALL = Path(__file__).parents[3] / "fixtures" / "small.ectt"
SOLUTION = """\
algebra hall 0 0
algebra annex 0 1
algebra hall 1 0
botany hall 0 3
botany hall 2 0
chemistry annex 2 2
"""


def saved(tmp_path, name, text, encoding="utf-8"):
    path = tmp_path / name
    path.write_bytes(text.encode(encoding))
    return path


def faults(function, *arguments):
    with pytest.raises(InputError) as caught:
        function(*arguments)
    return [(fault.row, fault.message) for fault in caught.value.faults]


@pytest.mark.parametrize("formulation", FORMULATIONS)
def test_scores_agree_with_the_official_validator(formulation):
    folder = public_data("cbctt")
    with (folder / "solutions" / "costs.csv").open() as file:
        rows = list(csv.DictReader(file))
    instances = {
        name: read_itc(folder / "instances" / f"{name}.ectt", formulation)
        for name in {row["instance"] for row in rows}
    }
    ours, theirs = {}, {}
    for row in rows:
        university = instances[row["instance"]]
        result = score(university, read_solution(folder / "solutions" / row["file"], university))
        ours[row["file"]] = result.hard, result.cost
        theirs[row["file"]] = int(row[f"{formulation}_hard"]), int(row[f"{formulation}_cost"])
    assert theirs
    assert ours == theirs


def test_the_basic_format_scores_as_the_extended_one():
    folder = public_data("cbctt")
    university = read_itc(folder / "instances" / "comp02.ctt")
    result = score(university, read_solution(folder / "solutions" / "comp02-UD2.sol", university))
    assert (result.hard, result.cost) == (0, 24)
    assert (
        "needs the extended data" in faults(read_itc, folder / "instances/comp02.ctt", "UD3")[0][1]
    )


@pytest.mark.parametrize(
    ("formulation", "hard", "terms"),
    [
        ("UD1", 0, {"discipline_spread": 5, "isolated_lessons": 4}),
        ("UD2", 0, {"discipline_spread": 5, "isolated_lessons": 8, "room_stability": 1}),
        ("UD3", 0, {"student_windows": 4, "student_daily_load": 6, "room_preference": 3}),
        (
            "UD4",
            1,
            {
                "discipline_spread": 1,
                "student_windows": 1,
                "student_daily_load": 3,
                "double_lessons": 2,
            },
        ),
        (
            "UD5",
            0,
            {
                "discipline_spread": 5,
                "isolated_lessons": 4,
                "student_windows": 2,
                "student_daily_load": 6,
                "travel": 2,
            },
        ),
    ],
)
def test_each_component_counts_under_its_term(tmp_path, formulation, hard, terms):
    university = read_itc(SMALL, formulation)
    result = score(university, read_solution(saved(tmp_path, "a.sol", SOLUTION), university))
    assert check(university) == []
    assert result.hard == hard
    assert {term: cost for term, cost in result.terms.items() if cost} == terms | {"room_fit": 10}


def test_a_solution_is_written_as_it_was_read(tmp_path):
    university = read_itc(SMALL)
    timetable = read_solution(saved(tmp_path, "a.sol", SOLUTION), university)
    write_solution(university, timetable, tmp_path / "b.sol")
    assert (tmp_path / "b.sol").read_text() == SOLUTION


def test_an_instance_survives_a_workbook(tmp_path):
    university = read_itc(SMALL, "UD4")
    write_workbook(university, tmp_path / "book.xlsx")
    assert read_workbook(tmp_path / "book.xlsx").university == university


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_marks_line_ends_and_tabs_change_nothing(tmp_path, encoding):
    text = SMALL.read_text().replace("\n", " \r\n").replace(" ", "\t")
    assert read_itc(saved(tmp_path, "a.ectt", text, encoding)) == read_itc(SMALL)


def test_all_of_an_instances_faults_come_with_their_lines(tmp_path):
    text = SMALL.read_text().replace("hall 50", "hall -50").replace("botany 2 3", "botany 2 4")
    text = text.replace("1 chemistry", "1 chemistri")
    assert faults(read_itc, saved(tmp_path, "a.ectt", text)) == [
        (17, "“-50” is not a whole number from 0 to 999999."),
        (22, "There is no course “chemistri”."),
        (25, "“4” is not a whole number from 0 to 3."),
    ]


def test_an_instance_cut_anywhere_is_refused(tmp_path):
    text = SMALL.read_text().rstrip()
    for length in range(0, len(text), 3):
        assert faults(read_itc, saved(tmp_path, "a.ectt", text[:length]))


def test_all_of_a_solutions_faults_come_with_their_lines(tmp_path):
    text = "algebra attic 0 0\nalgebra hall 3 0\nalgebra hall\n" + "chemistry hall 0 1\n" * 2
    found = faults(read_solution, saved(tmp_path, "a.sol", text), read_itc(SMALL))
    assert [row for row, _message in found] == [1, 2, 3, 5]
