"""Runs `timetable solve` as a user would, so that start-up and reading count in the time."""

import json
import subprocess
import sys
from pathlib import Path
from typing import Any


def timetable(*arguments: object) -> dict[str, Any]:
    command = [sys.executable, "-m", "timetable", *map(str, arguments), "--json"]
    done = subprocess.run(command, capture_output=True, text=True)
    if done.returncode not in (0, 1):
        raise SystemExit(done.stderr)
    report: dict[str, Any] = json.loads(done.stdout)
    return report


def solve(
    source: Path, out: Path, seconds: float, seed: int, cores: int, *more: str
) -> dict[str, Any]:
    limits = ("--time-limit", seconds, "--seed", seed, "--workers", cores)
    return timetable("solve", source, "--out", out, *limits, *more)
