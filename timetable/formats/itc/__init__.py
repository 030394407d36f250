"""Curriculum-based course timetabling (ITC-2007 track 3): .ctt, .ectt and .sol files."""

from timetable.formats.itc.presets import FORMULATIONS
from timetable.formats.itc.problem import read_itc
from timetable.formats.itc.solution import check_expressible, read_solution, write_solution

__all__ = ["FORMULATIONS", "check_expressible", "read_itc", "read_solution", "write_solution"]
