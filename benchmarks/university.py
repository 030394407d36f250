"""A real university's teaching load, solved by the command, beside its published timetable."""

import argparse
import os
import resource
import tempfile
import time
from pathlib import Path

from benchmarks import DATA
from benchmarks.command import solve
from benchmarks.measures import MEASURES, measure
from timetable.formats.workbook import read_lessons, read_workbook
from timetable.formulation.scoring import score


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("name", choices=("faculty", "institute", "whole"))
    parser.add_argument("--seconds", type=float, default=60)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--cores", type=int, default=os.cpu_count())
    parser.add_argument("--excel", action="store_true", help="write the Excel export as well")
    options = parser.parse_args()
    source = DATA / "university" / options.name
    if not source.is_dir():
        parser.error(f"{source} is missing; docs/data.md says where it is published")
    university = read_workbook(source).university

    with tempfile.TemporaryDirectory() as folder:
        out, began = Path(folder, "t.csv"), time.perf_counter()
        more = ("--out", str(out.with_suffix(".xlsx"))) if options.excel else ()
        report = solve(source, out, options.seconds, options.seed, options.cores, *more)
        seconds = time.perf_counter() - began
        ours = read_lessons(out, university)
    timetables = (read_lessons(source.with_suffix(".published.csv"), university), ours)
    scores = [score(university, timetable) for timetable in timetables]
    measures = [measure(university, timetable) for timetable in timetables]

    print("| | published | ours |\n|---|---|---|")
    print("| lessons placed |", *(f"{len(each.placements)} |" for each in timetables))
    print("| hard violations |", *(f"{each.hard} |" for each in scores))
    for name in MEASURES:
        print(f"| {name} |", *(f"{each[name]:.1f} |" for each in measures))
    print("| cost |", *(f"{each.cost:.0f} |" for each in scores))
    memory = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss / 1024
    print(
        f"complete after {report['seconds_to_complete']} s; {seconds:.1f} s in all; {memory:.0f} MB"
    )
    return 0 if scores[1].complete else 1


if __name__ == "__main__":
    raise SystemExit(main())
