import json
import shutil
from pathlib import Path
from typing import NamedTuple

import pytest

from timetable.cli import main

FIXTURES = Path(__file__).parents[2] / "fixtures"


class Run(NamedTuple):
    status: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out)


@pytest.fixture
def cli(capsys, monkeypatch, tmp_path):
    """Runs a command line in a folder that holds `small` and `small.ectt`."""
    shutil.copytree(FIXTURES / "small", tmp_path / "small")
    shutil.copy(FIXTURES / "small.ectt", tmp_path)
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("LC_ALL", "C.UTF-8")

    def run(line):
        try:
            status = main(line.split())
        except SystemExit as stop:
            status = stop.code
        return Run(status, *capsys.readouterr())

    return run
