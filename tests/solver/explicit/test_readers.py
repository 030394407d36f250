import csv
import json
from itertools import product

import pytest

from solver import ProblemError
from solver.__main__ import main
from solver.explicit.readers import read
from tests.support import public_data

ORLIB = "3 4\n1 1 5\n1 2 -4\n2 3 3\n3 3 -1\n"
MAXCUT = "3 3\n1 2 1\n3 2 1\n1 3 -1\n"
QPLIB = """example  some words
QBQ
Maximize
3 # variables
2 # constraints

2 # quadratic entries
2 1 6.0
3 3 4.0
1.0 # default
1
2 -1.5D0
10.0
1
2 1 3 2.0
4
1 1 1.0
1 2 1.0
1 3 1.0
2 2 1.0
1.0E19
-1.0E20
1
1 1.0
2.0
1
2 0.0
0.0
0
"""
POINTS = list(product((0, 1), repeat=3))


@pytest.fixture
def saved(tmp_path):
    def save(text, encoding="utf-8"):
        path = tmp_path / "problem.txt"
        path.write_bytes(text.encode(encoding))
        return path

    return save


def test_orlib_counts_a_pair_twice(saved):
    problem = read(saved(ORLIB))
    assert problem.maximise
    for a, b, c in POINTS:
        assert problem.objective([a, b, c]) == 5 * a - 8 * a * b + 6 * b * c - c


def test_maxcut_weighs_the_cut(saved):
    problem = read(saved(MAXCUT))
    assert problem.maximise
    for a, b, c in POINTS:
        assert problem.objective([a, b, c]) == (a != b) + (b != c) - (a != c)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_qplib_halves_its_entries_and_bounds_both_sides(saved, encoding):
    problem = read(saved(QPLIB.replace("\n", "\r\n"), encoding))
    assert problem.maximise
    for a, b, c in POINTS:
        assert problem.objective([a, b, c]) == 3 * a * b + 2 * c + a - 1.5 * b + c + 10
        assert problem.violations([a, b, c]) == (not 1 <= a + b + c <= 2) + (a * c + b > 0)


def test_qplib_without_constraints(saved):
    problem = read(saved("name\nQBN\nminimize\n2\n1\n2 1 -4\n1\n0\n0\n1e30\n0\n0\n"))
    assert (problem.objective([1, 1]), problem.objective([0, 1]), problem.rows.count) == (0, 1, 0)


@pytest.mark.parametrize(
    ("text", "format", "message"),
    [
        ("", None, "ends before its header"),
        (ORLIB.replace("2 3 3", "2 4 3"), None, "line 4: the index 4 is outside 1 to 3"),
        (ORLIB.replace("2 3 3", "0 3 3"), None, "line 4: the index 0 is outside 1 to 3"),
        (ORLIB.replace("2 3 3", "2.5 3 3"), None, "line 4: the index '2.5' is not a whole"),
        (ORLIB.replace("-4", "nan"), None, "line 3: 'nan' is not a finite number"),
        (ORLIB.replace("-4", "4,5"), None, "line 3: '4,5' is not a number"),
        (ORLIB.replace("-4", "x").replace("-1", "y"), None, r"line 3: .*\n.*line 5: "),
        (ORLIB.replace("2 3 3", "2 1 -4"), None, "both 1 2 and 2 1"),
        (ORLIB + "1 3 1\n", None, "line 6: the header promises 4 entries, but more follow"),
        (ORLIB.replace("3 4", "3 99999999999"), None, "ends after 4 of 99999999999"),
        (ORLIB.replace("3 4", "99999999999 4"), None, "over the limit"),
        (MAXCUT.replace("-1", "7"), None, "could be an orlib or a maxcut file"),
        (MAXCUT, "gset", "the format must be one of"),
        (QPLIB, "maxcut", "line 1: the header needs two numbers"),
        (QPLIB.replace("QBQ", "QMQ"), None, "line 2: the type QMQ has variables that are not bin"),
        (QPLIB.replace("Maximize", "up"), None, "line 3: the sense must be"),
        (QPLIB.replace("2 1 3 2.0", "3 1 3 2.0"), None, "line 15: the index 3 is outside 1 to 2"),
    ],
)
def test_a_fault_is_named(saved, text, format, message):
    with pytest.raises(ProblemError, match=message):
        read(saved(text), format)


@pytest.mark.parametrize(("text", "format"), [(ORLIB, "orlib"), (QPLIB, "qplib")])
def test_a_file_cut_at_any_line_is_refused(saved, text, format):
    lines = text.splitlines(keepends=True)
    for count in range(len(lines)):
        with pytest.raises(ProblemError, match="truncated"):
            read(saved("".join(lines[:count])), format)


@pytest.mark.parametrize(
    "name", ["bqp250_1.txt", "QPLIB_0067.qplib", "QPLIB_2512.qplib", "QPLIB_1976.qplib"]
)
def test_the_command_reaches_a_public_record(name, capsys):
    with public_data("bqp/best_known.csv").open() as file:
        record = next(row for row in csv.DictReader(file) if row["file"] == name)
    assert main([str(public_data(f"bqp/{name}")), "--work", "500000", "--json"]) == 0
    answer = json.loads(capsys.readouterr().out)
    assert (answer["objective"], answer["feasible"]) == (float(record["best_known"]), True)
    assert set(answer["x"]) == {0, 1}


def test_the_commands_output_and_status(saved, capsys):
    assert main([str(saved(QPLIB)), "--work", "2000"]) == 0
    assert capsys.readouterr().out == "objective  13\nfeasible   yes\nx          001\n"
    assert main([str(saved(QPLIB.replace("2 0.0", "2 -1.0"))), "--work", "2000"]) == 1
    assert "feasible   no" in capsys.readouterr().out
    for arguments, message in (
        ([str(saved(ORLIB)), "--time-limit", "-1"], "time_limit must be"),
        ([str(saved(ORLIB)), "--format", "qplib"], "not a QPLIB type"),
        (["absent.txt"], "cannot read absent.txt"),
    ):
        assert main(arguments) == 2
        assert message in capsys.readouterr().err
