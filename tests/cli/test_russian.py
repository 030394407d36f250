import argparse
import os
import subprocess
import sys


def test_argparse_complains_in_russian_and_is_left_as_it_was(cli):
    before = argparse._
    refused = cli("solve --language ru")
    assert "ошибка: не указаны обязательные аргументы: INPUT, --out" in refused.err
    assert argparse._ is before


def test_a_solve_reports_in_russian(cli):
    run = cli("solve small --work 2000 --out ru.xlsx --language ru")
    assert "Все занятия расставлены, жёсткие правила соблюдены." in run.out


def test_the_sites_commands_take_a_language_and_translate_the_systems_reason(tmp_path):
    main = "import sys; from timetable.cli import main; sys.exit(main())"
    command = [sys.executable, "-c", main, "restore", "lost.zip", "--language", "ru"]
    own = {"TIMETABLE_HOME": str(tmp_path), "DATABASE_URL": "", "PYTHONUTF8": "1"}
    run = subprocess.run(
        command, cwd=tmp_path, env=os.environ | own, capture_output=True, encoding="utf-8"
    )
    assert "Не удалось прочитать «lost.zip»: нет такого файла или папки." in run.stderr
