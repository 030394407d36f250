#!/usr/bin/env python
"""Takes the same subcommands as `timetable`."""

import sys

from timetable.cli import main

if __name__ == "__main__":
    sys.exit(main())
