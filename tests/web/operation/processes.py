"""The site's commands as real processes."""

import os
import subprocess
import sys

COMMAND = [sys.executable, "-m", "timetable"]


def spawn(*arguments, stdout=subprocess.DEVNULL, **environment):
    command = [*COMMAND, *map(str, arguments)]
    return subprocess.Popen(command, env=os.environ | environment, stdout=stdout, text=True)


def run(*arguments, **environment):
    command = [*COMMAND, *map(str, arguments)]
    return subprocess.run(
        command, env=os.environ | environment, capture_output=True, text=True, timeout=300
    )


def kill(process):
    process.kill()
    process.communicate()
