"""The product's own format: a workbook, or a folder of CSV files, that holds one semester."""

from timetable.formats.workbook.reading import Workbook, read_lessons, read_workbook
from timetable.formats.workbook.writing import write_lessons, write_workbook

__all__ = ["Workbook", "read_lessons", "read_workbook", "write_lessons", "write_workbook"]
