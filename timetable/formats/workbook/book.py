"""An .xlsx file written a row at a time, with cheap styles and text that stays text."""

import io
import re
from copy import copy
from datetime import date, time
from types import TracebackType
from typing import Any, NamedTuple, Self

from openpyxl import Workbook
from openpyxl.cell import Cell, WriteOnlyCell
from openpyxl.styles import Alignment, Border, Font, PatternFill, Side
from openpyxl.utils.indexed_list import IndexedList

from timetable.formats.workbook.saving import Target, save

FONT = "Arial"
INK, MUTED, ACCENT, RULE, PALE = "1B2430", "5B6675", "1F4E79", "B8C0CC", "EEF2F7"
MAX_TEXT = 32767
_NOT_XML = re.compile("[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]")

Worksheet = Any
"""openpyxl's write-only sheet, which its type stubs describe only in part."""


class Style(NamedTuple):
    size: float = 10
    bold: bool = False
    italic: bool = False
    underline: bool = False
    colour: str = INK
    fill: str = ""
    across: str = "general"
    down: str = "center"
    wrap: bool = False
    turn: int = 0
    number_format: str = "General"
    edges: tuple[str, str, str, str] = ("", "", "", "")
    """Left, right, top and bottom: `hair`, `thin`, `medium` or nothing."""


def printable(text: str) -> str:
    return _NOT_XML.sub(" ", text)[:MAX_TEXT]


class Book:
    """Saves to its target on leaving the `with` block, and writes nothing after an error."""

    def __init__(self, target: Target) -> None:
        self.workbook = Workbook(write_only=True)
        self.workbook.properties.creator = None
        # Column widths count in digits of the default font, so it must be one that all have.
        internals: Any = self.workbook
        internals._fonts = IndexedList([Font(FONT, 10)])
        internals._named_styles["Normal"].font = Font(FONT, 10)
        self._target = target
        self._styles: dict[Style, Any] = {}

    def __enter__(self) -> Self:
        return self

    def __exit__(
        self,
        kind: type[BaseException] | None,
        error: BaseException | None,
        trace: TracebackType | None,
    ) -> None:
        # Saving is also what removes openpyxl's temporary files.
        buffer = io.BytesIO()
        self.workbook.save(buffer)
        if error is None:
            save(buffer.getvalue(), self._target)

    def sheet(self, title: str, tab: str | None = None) -> Worksheet:
        sheet: Worksheet = self.workbook.create_sheet(title)
        sheet.sheet_properties.tabColor = tab
        return sheet

    def cell(self, sheet: Worksheet, value: str | float | date | time | None, style: Style) -> Cell:
        cell: Any = WriteOnlyCell(sheet)
        # Setting a font or a border looks it up among all of them, which is slow for every cell.
        if style not in self._styles:
            self._styles[style] = _styled(sheet, style)._style
        cell._style = (
            copy(self._styles[style]) if isinstance(value, date | time) else self._styles[style]
        )
        if isinstance(value, str):
            if value:
                cell.value = printable(value)
                cell.data_type = "s"
        elif value is not None:
            cell.value = value
        return cell  # type: ignore[no-any-return]


def _styled(sheet: Worksheet, style: Style) -> Any:
    cell: Any = WriteOnlyCell(sheet)
    underline: Any = "single" if style.underline else None
    cell.font = Font(
        FONT, style.size, b=style.bold, i=style.italic, u=underline, color=style.colour
    )
    cell.alignment = Alignment(style.across, style.down, style.turn, style.wrap)  # type: ignore[arg-type]
    cell.number_format = style.number_format
    if style.fill:
        cell.fill = PatternFill("solid", fgColor=style.fill)
    cell.border = Border(*map(_side, style.edges))
    return cell


def _side(line: Any) -> Side:
    return Side(line, {"hair": RULE, "thin": "8A94A3"}.get(line, INK)) if line else Side()
