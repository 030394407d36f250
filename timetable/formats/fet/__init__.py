"""Files of FET, the free timetabling program: its official mode, versions 5 and 6."""

from timetable.formats.fet.locks import read_locked, write_locked
from timetable.formats.fet.reader import FetProblem, Unsupported, read_fet

__all__ = ["FetProblem", "Unsupported", "read_fet", "read_locked", "write_locked"]
