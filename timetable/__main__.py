"""`python -m timetable` is the `timetable` command."""

import sys

from timetable.cli import main

if __name__ == "__main__":
    sys.exit(main())
