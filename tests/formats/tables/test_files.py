import io
import zipfile

import openpyxl
import pytest

from tests.formats.workbook.samples import save_xlsx
from timetable.domain.errors import InputError
from timetable.formats.tables import Merge, limits, read_tables

ODS = (
    '<office:document-content xmlns:office="urn:oasis:names:tc:opendocument:xmlns:office:1.0" '
    'xmlns:table="urn:oasis:names:tc:opendocument:xmlns:table:1.0"><office:body>'
    '<office:spreadsheet><table:table table:name="S">{}</table:table></office:spreadsheet>'
    "</office:body></office:document-content>"
)
SEVEN = 'office:value-type="float" office:value="7"'


def read_bytes(tmp_path, data, name="t.csv"):
    (tmp_path / name).write_bytes(data)
    (table,) = read_tables(tmp_path / name)
    return table.rows


def save_ods(path, rows):
    with zipfile.ZipFile(path, "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest/>")
        archive.writestr("content.xml", ODS.format(rows))
    return path


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ("А-101", "cp1251"),
        ("Ёж", "cp1251"),
        ("№6", "cp1251"),
        ("Кафедра інформатики, ґанок", "cp1251"),
        ("Müller", "cp1252"),
        ("Initiation à la géométrie", "cp1252"),
        ("Educação", "cp1252"),
        ("Hall – “A”", "cp1252"),
        ("Математический анализ и линейная алгебра", "cp866"),
    ],
)
def test_code_pages_even_in_short_files(tmp_path, text, encoding):
    data = f"name;size\r\n{text};1\r\n".encode(encoding)
    assert read_bytes(tmp_path, data) == [["name", "size"], [text, "1"]]


@pytest.mark.parametrize(
    ("data", "last"),
    [
        (b"a,b\n1,x; y; z\n2,x; y; z\n", ["2", "x; y; z"]),
        (b"Title, long\na;b\n1,5;2,5\n0,5;1\n", ["0,5", "1"]),
        (b"sep=|\na|b\n1,2|3\n", ["1,2", "3"]),
        (b'a, b\r1, "x, y"', ["1", "x, y"]),
        (b"a\tb\tc\n1\t\t3\n", ["1", "", "3"]),
    ],
)
def test_separators(tmp_path, data, last):
    assert read_bytes(tmp_path, data)[-1] == last


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (b'a,b\n1,"x\n2,y\n', "row 2: A quotation mark opens"),
        (b"a,b,c\n1,2,3\n4,5", "row 3: The file stops"),
        ("a,b\n1,Физика".encode()[:-1], "row 2: The text here is cut short"),
        ("a,b\n1,2".encode("utf-16")[:-1], "row 2: The text here is cut short"),
        (b"\x89PNG\r\n\x1a\n\0" + b"x" * 100, "not a text file"),
        (b"", "empty"),
    ],
)
def test_broken_text(tmp_path, data, words):
    with pytest.raises(InputError, match=words):
        read_bytes(tmp_path, data)


def test_cells_keep_their_places_and_merges(tmp_path):
    book = openpyxl.Workbook()
    book.active["B2"], book.active["C3"] = 101.0, 1.5
    book.active.merge_cells("B2:C2")
    book.create_sheet("Other").sheet_state = "hidden"
    book.save(tmp_path / "t.xlsx")
    table, other = read_tables(tmp_path / "t.xlsx")
    assert table.rows == [["", "", ""], ["", 101, ""], ["", "", 1.5]]
    assert type(table.rows[1][1]) is int
    assert table.merged == (Merge(1, 1, 1, 2),)
    assert (other.rows, other.hidden) == ([], True)


def test_merges_in_ods(tmp_path):
    rows = (
        '<table:table-row table:number-rows-repeated="2"><table:table-cell/></table:table-row>'
        f'<table:table-row><table:table-cell {SEVEN} table:number-columns-spanned="2"/>'
        f"<table:covered-table-cell/><table:table-cell {SEVEN}/></table:table-row>"
    )
    (table,) = read_tables(save_ods(tmp_path / "t.ods", rows))
    assert (table.rows[2], table.merged) == ([7, "", 7], (Merge(2, 0, 2, 1),))


def test_strict_ooxml(tmp_path):
    strict = io.BytesIO()
    with (
        zipfile.ZipFile(save_xlsx(tmp_path / "a.xlsx", {"S": [["a", 1]]})) as source,
        zipfile.ZipFile(strict, "w") as archive,
    ):
        for name in source.namelist():
            xml = source.read(name)
            for part in (b"spreadsheetml/", b"officeDocument/"):
                xml = xml.replace(
                    b"schemas.openxmlformats.org/" + part + b"2006/", b"purl.oclc.org/ooxml/" + part
                )
            archive.writestr(name, xml)
    assert read_bytes(tmp_path, strict.getvalue(), "t.xlsx") == [["a", 1]]


def test_broken_spreadsheets(tmp_path):
    whole = save_xlsx(tmp_path / "a.xlsx", {"S": [["a"]]}).read_bytes()
    compound = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + bytes(600)
    for data, words in (
        (whole[: len(whole) // 2], "cut short"),
        (whole[:200] + bytes(len(whole) - 1200) + whole[-1000:], "damaged"),
        (compound, "damaged"),
        (compound + "EncryptedPackage".encode("utf-16-le"), "password"),
        (b"<html><table>", "not the spreadsheet that its name says"),
    ):
        with pytest.raises(InputError, match=f"t.xlsx: .*{words}"):
            read_bytes(tmp_path, data, "t.xlsx")


def test_nothing_to_read(tmp_path):
    with pytest.raises(InputError, match="no such file"):
        read_tables(tmp_path / "absent.xlsx")
    with pytest.raises(InputError, match="no CSV files"):
        read_tables(tmp_path)


@pytest.mark.parametrize("far", ["XFD1048576", "A1048576", "CA1000000", "XFD700"])
def test_one_far_away_cell(tmp_path, far):
    book = openpyxl.Workbook()
    book.active.title = "Load"
    book.active["A1"] = book.active[far] = "x"
    book.save(tmp_path / "t.xlsx")
    with pytest.raises(InputError, match=r"^Load: .*stray cell"):
        read_tables(tmp_path / "t.xlsx")
    assert read_tables(tmp_path / "t.xlsx", only={"rooms"})[0].rows == []


def test_one_cell_repeated_without_end(tmp_path):
    rows = (
        '<table:table-row table:number-rows-repeated="1000000">'
        f'<table:table-cell {SEVEN} table:number-columns-repeated="16000"/></table:table-row>'
    )
    with pytest.raises(InputError, match="past the limit"):
        read_tables(save_ods(tmp_path / "t.ods", rows))


def test_a_file_too_large(tmp_path):
    with (tmp_path / "Load.csv").open("wb") as file:
        file.truncate(limits.MAX_FILE_BYTES + 1)
    for path in (tmp_path, tmp_path / "Load.csv"):
        with pytest.raises(InputError, match="limit of 100 MB"):
            read_tables(path)


def test_unpacked_size(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "MAX_UNPACKED_BYTES", limits.MEGABYTE)
    path = save_xlsx(tmp_path / "t.xlsx", {"S": [["a"]]})
    with zipfile.ZipFile(path, "a", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/filler.xml", bytes(limits.MEGABYTE))
    with pytest.raises(InputError, match="unpacks to more than the limit of 1 MB"):
        read_tables(path)


def test_rows_and_cells_of_csv(tmp_path):
    assert len(read_bytes(tmp_path, b"a\n" * limits.MAX_ROWS)) == limits.MAX_ROWS
    for data in (b"a\n" * (limits.MAX_ROWS + 1), b"sep=,\n" + b"," * 5000 + b"\n" * 5000):
        with pytest.raises(InputError, match="past the limit"):
            read_bytes(tmp_path, data)
