"""Time and peak memory of `timetable import`, from the start of its process to its end.

    python -m benchmarks.importing [faculty|institute|whole]

The target for `whole` is 15 s for each import, in under 1 GB. It uses a scratch SQLite file.
"""

import argparse
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from benchmarks import DATA

MOST_SECONDS, MOST_MEGABYTES = 15, 1000


def run(home: str, *arguments: object) -> tuple[float, float, float]:
    """Seconds, seconds of CPU, and the megabytes of the largest of its processes."""
    environment = os.environ | {"TIMETABLE_HOME": home, "DATABASE_URL": "", "REDIS_URL": ""}
    command = [sys.executable, "-m", "timetable", *map(str, arguments)]
    began = time.perf_counter()
    with subprocess.Popen(command, env=environment, stdout=subprocess.DEVNULL) as process:
        _pid, status, usage = os.wait4(process.pid, 0)
    if status:
        raise SystemExit(f"Failed: {' '.join(command)}")
    megabytes = usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
    return time.perf_counter() - began, usage.ru_utime + usage.ru_stime, megabytes


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "name", nargs="?", default="whole", choices=["faculty", "institute", "whole"]
    )
    folder = DATA / "university" / parser.parse_args().name
    met = True
    with tempfile.TemporaryDirectory() as home:
        workbook = Path(home, "workbook.xlsx")
        run(home, "migrate")
        run(home, "convert", folder, "--out", workbook)
        cases = [
            ("CSV folder, into an empty semester", folder, "A"),
            ("The same again", folder, "A"),
            ("Workbook (.xlsx), into an empty semester", workbook, "B"),
            ("Load.csv as a foreign sheet, updating", folder / "Load.csv", "B"),
            ("Load.csv as a foreign sheet, into an empty one", folder / "Load.csv", "C"),
        ]
        print(f"{'':48}{'s':>7}{'CPU s':>7}{'MB':>6}")
        for label, source, semester in cases:
            seconds, cpu, megabytes = run(
                home, "import", source, "--semester", semester, "--create"
            )
            print(f"{label:48}{seconds:7.1f}{cpu:7.1f}{megabytes:6.0f}", flush=True)
            met = met and seconds <= MOST_SECONDS and megabytes < MOST_MEGABYTES
    print("The target is met." if met else "The target is missed.")
    return 0 if met else 1


if __name__ == "__main__":
    sys.exit(main())
