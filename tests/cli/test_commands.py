import os
import subprocess
import sys
from pathlib import Path

import pytest

from timetable.formats.files import read_problem
from timetable.formats.tables import read_tables

MANAGE = Path(__file__).parents[2] / "manage.py"


def edit(path, old, new):
    Path(path).write_text(Path(path).read_text().replace(old, new))


def test_check_passes_sound_data(cli):
    run = cli("check small")
    assert run.status == 0
    assert "Lessons: 10" in run.out


def test_check_lists_every_fault_with_its_place(cli):
    edit("small/Load.csv", "Statics,practice,ME-11", "Statics,practice,ME-99")
    edit("small/Groups.csv", "26", "-26")
    run = cli("check small")
    assert (run.status, run.out) == (2, "")
    assert "Groups, row 2, column “size”" in run.err
    assert "Load, row 9, column “groups”" in run.err


def test_check_names_a_shortage(cli):
    edit("small/Rooms.csv", "Hall,60", "Hall,40")
    run = cli("check small")
    assert run.status == 1
    assert "Calculus" in run.out
    assert "48" in run.out


@pytest.mark.parametrize("name", ["no.xlsx", "no.ctt", "no.fet", "no"])
def test_a_missing_input_is_named(cli, name):
    run = cli(f"check {name}")
    assert run.status == 2
    assert run.err.startswith(name)


def test_score_lists_clashes_and_unplaced_lessons(cli):
    Path("t.csv").write_text(
        "load,weeks,day,slot,room\ncalculus,all,Mon,1,Hall\nstatics,all,Mon,1,101\n"
    )
    run = cli("score small t.csv --all")
    assert run.status == 1
    assert "Lessons placed: 2 of 10. Hard rules broken: 1." in run.out
    assert "programming-2: Programming; lab; CS-11/2; Birch" in run.out
    assert cli("score small t.csv --json").json["hard"] == 9


@pytest.mark.parametrize("out", ["made.xlsx", "made"])
def test_a_generated_university_comes_with_its_proof(cli, out):
    assert "invented" in cli(f"generate --students 120 --seed 3 --out {out} --solution s.csv").out
    assert read_problem(out).timetable is None
    assert cli(f"score {out} s.csv").status == 0


@pytest.mark.parametrize("options", ["--students 0 --out a.xlsx", "--students 9 --out a.csv"])
def test_generate_refuses_a_bad_request(cli, options):
    assert cli(f"generate {options}").status == 2
    assert not list(Path().glob("a.*"))


def test_the_template_is_in_the_chosen_language_and_overwrites_nothing(cli):
    assert cli("template --out ru.xlsx --language ru").status == 0
    assert "Нагрузка" in [table.name for table in read_tables("ru.xlsx")]
    assert cli("template --out ru.xlsx").status == 2


def test_convert_keeps_the_problem(cli):
    assert cli("convert small.ectt --formulation UD5 --out book.xlsx").status == 0
    assert read_problem("book.xlsx").university == read_problem("small.ectt", "UD5").university


def test_an_exact_solver_reads_the_lp_file(cli):
    import highspy

    assert cli("convert small.ectt --formulation UD1 --out model.lp").status == 0
    highs = highspy.Highs()
    highs.silent()
    highs.readModel("model.lp")
    highs.run()
    # The lone chemistry lecture is isolated, and so is one of algebra's three days.
    assert highs.getObjectiveValue() == pytest.approx(2)


def test_a_fault_in_the_program_does_not_pass_for_an_incomplete_timetable(cli, monkeypatch):
    monkeypatch.setattr("timetable.cli.check.diagnose", lambda *_: 1 / 0)
    monkeypatch.delenv("TIMETABLE_TRACEBACK", raising=False)
    run = cli("check small")
    assert run.status == 3
    assert "ZeroDivisionError" in run.err
    assert "Traceback" not in run.err


def test_scoring_loads_no_heavy_library_and_stores_nothing(cli, tmp_path):
    Path("t.sol").write_text("")
    code = (
        "import sys; from timetable.cli import main; main('score small.ectt t.sol --json'.split());"
        "print({'django', 'numba', 'scipy', 'openpyxl'} & set(sys.modules))"
    )
    environment = os.environ | {"TIMETABLE_HOME": str(tmp_path / "home")}
    output = subprocess.check_output([sys.executable, "-c", code], env=environment, text=True)
    assert output.splitlines()[-1] == "set()"
    assert not (tmp_path / "home").exists()


def test_other_subcommands_are_djangos(tmp_path):
    environment = os.environ | {"TIMETABLE_HOME": str(tmp_path)}
    output = subprocess.check_output([sys.executable, MANAGE, "check"], env=environment, text=True)
    assert "System check" in output
