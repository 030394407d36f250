"""Sheets as departments keep them: a teaching load, or a list of rooms, groups or teachers.

`read_sheets` opens a file, `propose` guesses a `Mapping` for one of its sheets, and `convert`
merges the sheet into a university and accounts for every row.
"""

from timetable.formats.sheets.account import Fate
from timetable.formats.sheets.conversion import convert
from timetable.formats.sheets.mapping import Half, Mapping
from timetable.formats.sheets.meanings import Content, Meaning
from timetable.formats.sheets.outcome import Action, Bounds, Choices, Outcome
from timetable.formats.sheets.proposal import first_readable, propose, suggest
from timetable.formats.sheets.sheet import Sheet, is_foreign, read_sheets

__all__ = [
    "Action",
    "Bounds",
    "Choices",
    "Content",
    "Fate",
    "Half",
    "Mapping",
    "Meaning",
    "Outcome",
    "Sheet",
    "convert",
    "first_readable",
    "is_foreign",
    "propose",
    "read_sheets",
    "suggest",
]
