"""Invented universities of any size, each with a timetable that proves it can be solved."""

from timetable.generator.demo import demo_path
from timetable.generator.university import generate

__all__ = ["demo_path", "generate"]
