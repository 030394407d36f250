"""A sheet that is a titled list: the reports and the contents."""

from collections.abc import Sequence
from typing import NamedTuple

from openpyxl.cell import Cell
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.hyperlink import Hyperlink

from timetable.formats.excel import text
from timetable.formats.excel.canvas import POINTS_IN_A_DIGIT, set_up_page
from timetable.formats.excel.geometry import MAX_ROW_HEIGHT
from timetable.formats.excel.text import Paragraph
from timetable.formats.workbook.book import ACCENT, MUTED, Book, Style, Worksheet
from timetable.formats.workbook.data_sheets import fit_to_width

FIRST_ROW = 4
_UNDERLINED = ("", "", "", "hair")


class Field(NamedTuple):
    heading: str
    width: float
    """In digits."""
    number_format: str = ""
    """Empty for text."""


class Link(NamedTuple):
    text: str
    sheet: str
    cell: str = "A1"


Item = str | float | Link | None


def write_listing(
    book: Book,
    sheet: Worksheet,
    title: tuple[str, str],
    fields: Sequence[Field],
    rows: Sequence[Sequence[Item]],
    *,
    total: Sequence[Item] = (),
) -> None:
    """`title` is a heading and the line under it."""
    last = get_column_letter(len(fields))
    set_up_page(sheet, title[0])
    fit_to_width(sheet, "landscape" if sum(field.width for field in fields) > 115 else "portrait")
    sheet.freeze_panes = f"A{FIRST_ROW}"
    sheet.print_title_rows = f"{FIRST_ROW - 1}:{FIRST_ROW - 1}"
    for at, field in enumerate(fields, 1):
        sheet.column_dimensions[get_column_letter(at)].width = field.width
    number = 0

    def append(items: Sequence[Item], styles: Sequence[Style], widths: Sequence[float]) -> None:
        nonlocal number
        number += 1
        shown = (item.text if isinstance(item, Link) else item for item in items)
        needed = max(
            text.height([Paragraph(str(item), style.size, style.bold)], width * POINTS_IN_A_DIGIT)
            for item, style, width in zip(
                (each if isinstance(each, str) else "" for each in shown),
                styles,
                widths,
                strict=True,
            )
        )
        sheet.row_dimensions[number].height = min(MAX_ROW_HEIGHT, needed + 2)
        sheet.append([_cell(book, sheet, *pair) for pair in zip(items, styles, strict=True)])

    widths = [field.width for field in fields]
    for line, style in zip(
        title, (Style(16, bold=True, colour=ACCENT), Style(colour=MUTED)), strict=True
    ):
        append([line], [style._replace(wrap=True)], [sum(widths)])
        sheet.merged_cells.add(f"A{number}:{last}{number}")
    styles = [
        Style(
            across="right" if field.number_format else "left",
            wrap=True,
            number_format=field.number_format or "General",
            edges=_UNDERLINED,
        )
        for field in fields
    ]
    header = [style._replace(bold=True, colour="FFFFFF", fill=ACCENT) for style in styles]
    append([field.heading for field in fields], header, widths)
    for row in rows:
        append(row, styles, widths)
    if total:
        append(total, [s._replace(bold=True, edges=("", "", "thin", "")) for s in styles], widths)
    elif len(rows) > 30:
        sheet.auto_filter.ref = f"A{FIRST_ROW - 1}:{last}{number}"


def _cell(book: Book, sheet: Worksheet, item: Item, style: Style) -> Cell:
    if not isinstance(item, Link):
        return book.cell(sheet, item, style)
    cell = book.cell(sheet, item.text, style._replace(colour=ACCENT, underline=True))
    cell.hyperlink = Hyperlink("", location=f"'{item.sheet}'!{item.cell}")
    return cell
