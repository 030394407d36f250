"""Export a university with its published timetable, and read the export back.

    python -m benchmarks.export [faculty|institute|whole]

The targets for `whole` are 30 s to export and 15 s to read, each in under 1 GB. Each step has a
process of its own, and its time includes starting that and reading its input.
"""

import argparse
import resource
import sys
import tempfile
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path

from benchmarks import DATA
from timetable.formats.workbook import Workbook, read_lessons, read_workbook

MOST_MEGABYTES = 1000

Step = Callable[[Path, Path], object]


def published(folder: Path) -> Workbook:
    university = read_workbook(folder).university
    return Workbook(university, read_lessons(f"{folder}.published.csv", university))


def write(folder: Path, file: Path) -> None:
    from timetable.formats.excel import export

    source = published(folder)
    assert source.timetable
    export(source.university, source.timetable, file)


def read(_folder: Path, file: Path) -> None:
    read_workbook(file)


def usage(step: Step, folder: Path, file: Path) -> tuple[float, float]:
    """CPU seconds and peak megabytes, with those of the process that reads a spreadsheet."""
    step(folder, file)
    both = [resource.getrusage(who) for who in (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN)]
    return sum(u.ru_utime + u.ru_stime for u in both), sum(u.ru_maxrss for u in both) / 1024


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("name", nargs="?", default="whole")
    folder = DATA / "university" / parser.parse_args().name
    met = True
    with tempfile.TemporaryDirectory() as scratch:
        file = Path(scratch) / "export.xlsx"
        for label, step, most in (("Export", write, 30), ("Read the export", read, 15)):
            began = time.perf_counter()
            with ProcessPoolExecutor(1, get_context("spawn")) as process:
                cpu, megabytes = process.submit(usage, step, folder, file).result()
            seconds = time.perf_counter() - began
            print(f"{label:16}{seconds:7.1f} s{cpu:7.1f} s of CPU{megabytes:7.0f} MB")
            met &= seconds <= most and megabytes <= MOST_MEGABYTES
        same = read_workbook(file) == published(folder)
        print(f"{file.stat().st_size / 2**20:.1f} MB on disk; reads back unchanged: {same}")
    return 0 if met and same else 1


if __name__ == "__main__":
    sys.exit(main())
