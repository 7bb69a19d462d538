"""CSV files and workbooks as rows of cells."""

import csv
import io
import re
import zipfile
import zlib
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import islice
from pathlib import Path

from lxml import etree
from python_calamine import CalamineError, CalamineWorkbook

from ifcdesign.read.confinement import require_permitted
from ifcdesign.read.text import read_text
from ifcdesign.structure.problems import InputError

MOST_BYTES = 250_000_000
MOST_UNPACKED_BYTES = 2_000_000_000
MOST_CELLS, MOST_ROWS, MOST_COLUMNS = 50_000_000, 5_000_000, 16_384
MOST_TITLE_ROWS = 100

Row = Sequence[object]

_SEPARATORS = ",;\t|"
_SAVE_AGAIN = "Save it again as .xlsx or CSV."
_DAMAGED = (OSError, EOFError, KeyError, RuntimeError, ValueError, zipfile.BadZipFile, zlib.error, CalamineError)
_CELL = rb'<(?:\w+:)?c\s[^>]*?\br="([A-Z]+)(\d+)"'
_FORMULA_OR_ERROR = re.compile(rb'<(?:\w+:)?f[\s>/]|\bt="e"')
_FILLED_CELL = re.compile(rb"<(?:\w+:)?c\s([^>]*)(?<!/)>(.*?)</(?:\w+:)?c>", re.DOTALL)
_VALUE = re.compile(rb"<(?:\w+:)?v>([^<]+)")


@dataclass(frozen=True, slots=True, eq=False)
class Sheet:
    """`rows[0]` is row 1. A CSV file has a `separator` and no `name`."""

    file: Path
    name: str
    rows: Sequence[Row]
    separator: str = ""

    def place(self, row: int | None = None, column: str | None = None) -> str | None:
        parts = (self.name and f'sheet "{self.name}"', row and f"row {row}", column and f"column {column}")
        return ", ".join(part for part in parts if part) or None

    def error(self, problem: str, mend: str, row: int | None = None, column: str | None = None) -> InputError:
        return InputError(self.file, problem, mend, self.place(row, column))


def is_workbook(path: Path) -> bool:
    """Whether the file is a zip, whatever its name says."""
    require_permitted(path)
    try:
        with path.open("rb") as file:
            start = file.read(4)
        size = path.stat().st_size
    except OSError as error:
        raise InputError(path, f"The file cannot be read ({error.strerror}).", "Check the path.") from error
    if size > MOST_BYTES:
        raise InputError(path, f"The file is over {MOST_BYTES / 1e6:g} MB.", "Split it into several force files.")
    if start == b"\xd0\xcf\x11\xe0":
        raise InputError(path, "This is an old .xls workbook, or one with a password.", _SAVE_AGAIN)
    return start[:2] == b"PK" and start[2:3] < b"\x09"


def read_csv(path: Path, is_header: Callable[[Row], bool]) -> Sheet:
    """The separator is the one that shows a header, or else the commonest."""
    text = read_text(path, limit=MOST_BYTES)
    head = text[:100_000]
    declared = re.match(r'"?sep=(.)', head, re.IGNORECASE)
    separators = declared[1] if declared else sorted(_SEPARATORS, key=head.count, reverse=True)
    separator = next((s for s in separators if any(map(is_header, _first_rows(head, s)))), separators[0])
    if text.count("\n") > MOST_ROWS or text.count(separator) > MOST_CELLS:
        problem = f"The table has more than {MOST_ROWS:,} rows or {MOST_CELLS:,} cells."
        raise InputError(path, problem, "Split it into several force files.")
    # A StringIO would take four bytes a letter, and most cells repeat, so equal ones are kept once.
    lines = io.TextIOWrapper(io.BytesIO(text.encode("utf-8", "replace")), encoding="utf-8", newline="")
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=True)
    shared = dict[str, str]().setdefault
    try:
        sheet = Sheet(path, "", [tuple(map(shared, row, row)) for row in reader], separator)
    except csv.Error as error:
        mend = "Look for a quotation mark that is not closed."
        raise InputError(path, f"This is not CSV ({error}).", mend, f"line {reader.line_num}") from error
    if max(map(len, sheet.rows), default=0) > MOST_COLUMNS:
        raise sheet.error(f"A row has more than {MOST_COLUMNS:,} columns.", "Check that it is the right file.")
    if reader.line_num > len(sheet.rows):
        _refuse_swallowed_rows(sheet)
    return sheet


def _first_rows(text: str, separator: str) -> Iterator[Row]:
    return islice(csv.reader(io.StringIO(text, newline=""), delimiter=separator), MOST_TITLE_ROWS)


def _refuse_swallowed_rows(sheet: Sheet) -> None:
    """A stray quotation mark makes one cell of all the rows up to the next."""
    row_like = re.compile(rf"[\r\n].*{re.escape(sheet.separator)} *[-−]?\d")
    for number, row in enumerate(sheet.rows, 1):
        if any(row_like.search(str(cell)) for cell in row):
            raise sheet.error("A quoted cell runs on over further rows.", "Close or remove the quotation mark.", number)


class Workbook:
    """An xlsx file, whose sheets are read when they are asked for."""

    def __init__(self, path: Path) -> None:
        require_permitted(path)
        self.path = path
        try:
            self._content = path.read_bytes()
            self._zip = zipfile.ZipFile(io.BytesIO(self._content))
            if sum(part.file_size for part in self._zip.infolist()) > MOST_UNPACKED_BYTES:
                problem = f"The workbook unpacks to over {MOST_UNPACKED_BYTES / 1e9:g} GB."
                raise InputError(path, problem, "Split it into several files.")
            self._parts = self._sheet_parts()
            self._book = CalamineWorkbook.from_filelike(io.BytesIO(self._content))
        except (*_DAMAGED, etree.XMLSyntaxError) as error:
            raise InputError(path, "This is not an xlsx workbook, or it is damaged.", _SAVE_AGAIN) from error
        self.names = list(self._parts)

    def _sheet_parts(self) -> dict[str, str]:
        parser = etree.XMLParser(resolve_entities=False)
        links = etree.fromstring(self._zip.read("xl/_rels/workbook.xml.rels"), parser)
        targets = {
            link.get("Id"): link.get("Target", "") for link in links if link.get("Type", "").endswith("worksheet")
        }
        parts = {}
        for sheet in etree.fromstring(self._zip.read("xl/workbook.xml"), parser).iter("{*}sheet"):
            link = next((value for key, value in sheet.items() if key.endswith("}id")), None)
            if target := targets.get(link):
                parts[sheet.get("name", "")] = target[1:] if target.startswith("/") else f"xl/{target}"
        return parts

    def sheet(self, name: str) -> Sheet:
        try:
            xml = self._zip.read(self._parts[name])
            if _extent(xml) > MOST_CELLS:
                problem = f"The sheet spreads over more than {MOST_CELLS:,} cells."
                raise InputError(self.path, problem, "Delete what lies outside the table.", f'sheet "{name}"')
            source = self._book.get_sheet_by_name(name)
        except _DAMAGED as error:
            raise InputError(self.path, "The sheet is damaged.", _SAVE_AGAIN, f'sheet "{name}"') from error
        rows: list[list[object]] = [list(row) for row in source.to_python(skip_empty_area=False)]
        for (top, left), (bottom, right) in source.merged_cell_ranges or ():
            if left == right and top < len(rows) and left < len(rows[top]):
                for row in rows[top + 1 : bottom + 1]:
                    row[left] = rows[top][left]
        _show_broken_cells(xml, rows)
        return Sheet(self.path, name, rows)


def column_letters(index: int) -> str:
    return (column_letters(index // 26 - 1) if index >= 26 else "") + chr(ord("A") + index % 26)


def _column_index(letters: bytes) -> int:
    return sum((letter - ord("A") + 1) * 26**power for power, letter in enumerate(reversed(letters))) - 1


def _extent(xml: bytes) -> int:
    """Rows times columns, at least, found before the reader fills all of them in memory."""
    last_value = max(xml.rfind(b"v>"), xml.rfind(b"is>"), 0)
    last = re.findall(_CELL, xml[max(last_value - 50_000, 0) : last_value])
    wide = set(re.findall(rb' r="([A-Z]{2,9})\d+"[^>/]*>', xml))
    # In a damaged sheet the last row need not be the lowest.
    rows = [row for _, row in last[-1:]] + re.findall(rb' r="[A-Z]+(\d{7,})"[^>/]*>', xml)
    return max((int(row[:20]) for row in rows), default=0) * max(map(_column_index, wide), default=26)


def _show_broken_cells(xml: bytes, rows: list[list[object]]) -> None:
    """Writes error values and formulas with no result into `rows`, where the reader left them blank."""
    if not _FORMULA_OR_ERROR.search(xml):
        return
    for attributes, content in _FILLED_CELL.findall(xml):
        value = _VALUE.search(content)
        if b't="e"' in attributes:
            shown = value[1].decode("utf-8", "replace") if value else "#ERROR"
        elif (
            not value and _FORMULA_OR_ERROR.search(content) and not (b't="str"' in attributes and b"v" in content[-4:])
        ):
            shown = "#formula with no value"
        else:
            continue
        if address := re.match(_CELL, b"<c " + attributes):
            row, column = int(address[2]) - 1, _column_index(address[1])
            rows.extend([] for _ in range(row + 1 - len(rows)))
            rows[row].extend([""] * (column + 1 - len(rows[row])))
            rows[row][column] = shown
    width = max(map(len, rows), default=0)
    for cells in rows:
        cells.extend([""] * (width - len(cells)))
