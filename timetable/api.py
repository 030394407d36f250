"""The functions that `timetable` exports to other programs. Every release keeps them working."""

import os
from collections.abc import Callable
from pathlib import Path

from timetable import planning
from timetable.domain.timetable import Timetable
from timetable.domain.university import University
from timetable.formats import files


def read(path: str | os.PathLike[str], *, formulation: str | None = None) -> files.ProblemFile:
    """Read a workbook, a folder of CSV files, or a .ctt, .ectt or .fet file.

    The result has `.university`, and `.timetable` if the file holds one. Raises `InputError`.
    """
    return files.read_problem(path, formulation)


def solve(
    university: University,
    *,
    time_limit: float | None = None,
    work: int | None = None,
    seed: int = 0,
    workers: int | None = None,
    start: Timetable | None = None,
    stop: Callable[[], bool] | None = None,
) -> Timetable:
    """Make a timetable, in 60 seconds unless told otherwise. The pinned lessons of `start` stay."""
    return planning.solve(
        university,
        time_limit=time_limit,
        work=work,
        seed=seed,
        workers=workers,
        start=start,
        stop=stop,
    ).timetable


def write(problem: files.ProblemFile, timetable: Timetable, path: str | os.PathLike[str]) -> None:
    """Write a timetable of what `read` gave. The ending picks the format, as with `--out`."""
    files.check_timetable_target(Path(path), problem)
    files.write_timetable(problem, timetable, Path(path))
