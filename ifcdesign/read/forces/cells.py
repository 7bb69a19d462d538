"""Columns of cells as text and as numbers, however people write them."""

import re
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass
from operator import itemgetter
from typing import TypeVar

import numpy as np

from ifcdesign.read.forces.sheets import Row, Sheet, column_letters
from ifcdesign.structure.arrays import Floats, Ints
from ifcdesign.structure.problems import InputError

_T = TypeVar("_T", bound=Hashable)

_LARGEST = 1e15
_INVISIBLE = str.maketrans({"\ufeff": None, "\u200b": None, "\u200e": None, "\u00a0": " "})
_SIGNS_AND_SPACES = str.maketrans(dict.fromkeys("−–‑‒", "-") | dict.fromkeys("\u00a0\u202f\u2009", " "))
_GROUPING = re.compile(r"(?<=\d)[ '’](?=\d{3}(?!\d))")
_NUMBER_LIKE = re.compile(r"[-+−–(]?\s*[.,]?\d[\d\s.,'’]*(?:e[-+]?\d+)?\)?\s*(?:[km]?n\W?[cm]*|%)?", re.IGNORECASE)
_AMBIGUOUS = re.compile(r"[-+]?[1-9]\d{0,2}[.,]\d{3}")
_OTHER_MARK = {".": ",", ",": "."}


def text_of(cell: object) -> str:
    """A whole number loses the `.0` that a workbook gives it, and text the apostrophe that guards a formula sign."""
    if isinstance(cell, float) and cell.is_integer():
        return str(int(cell))
    text = str(cell).translate(_INVISIBLE).strip()
    return text[1:] if text[:2] in ("'=", "'+", "'-", "'@") else text


def looks_numeric(cell: object) -> bool:
    return type(cell) in (float, int) or bool(_NUMBER_LIKE.fullmatch(text_of(cell)))


def factorise(items: Iterable[_T]) -> tuple[list[_T], Ints]:
    """The distinct items in order of first appearance, and each item's index among them."""
    index: dict[_T, int] = {}
    codes = np.array([index.setdefault(item, len(index)) for item in items], dtype=np.intp)
    return list(index), codes


@dataclass(frozen=True, slots=True, eq=False)
class Block:
    """The rows under one header, all as wide as it. `numbers` are their row numbers in the sheet."""

    sheet: Sheet
    header_row: int
    header: Sequence[str]
    rows: Sequence[Row]
    numbers: Sequence[int]

    def cells(self, column: int) -> list[object]:
        return list(map(itemgetter(column), self.rows))

    def texts(self, column: int | None) -> list[str]:
        """Blank for a column that the table does not have."""
        if column is None:
            return [""] * len(self.rows)
        cells = self.cells(column)
        texts = {cell: text_of(cell) for cell in set(cells)}
        return list(map(texts.__getitem__, cells))

    def error(self, problem: str, mend: str, index: int | None = None, column: int | None = None) -> InputError:
        """An error at one of `rows`, or else at the header."""
        label = None
        if column is not None:
            label = f'"{self.header[column]}"' if self.header[column] else column_letters(column)
        return self.sheet.error(problem, mend, self.header_row if index is None else self.numbers[index], label)

    def values(self, columns: Sequence[int], decimal: str | None, usual: str | None = None) -> Floats:
        """One column of numbers for each of `columns`, with NaN for blanks.

        Without a `decimal` mark, the cells show which it is. Where they do not, the `usual` one of the format holds.
        """
        cells = [self.cells(column) for column in columns]
        written = [_written(column) for column in cells]
        decimal = decimal or _decimal_mark("\n".join(written), usual)
        found = np.empty((len(self.rows), len(columns)))
        for k, column in enumerate(columns):
            quick = _quickly(cells[k], written[k], decimal)
            found[:, k] = self._carefully(cells[k], column, decimal) if quick is None else quick
        return found

    def _carefully(self, cells: list[object], column: int, decimal: str | None) -> list[float]:
        known: dict[tuple[type, object], float] = {}
        for index, cell in enumerate(cells):
            if (type(cell), cell) not in known:
                try:
                    known[type(cell), cell] = number_of(cell, decimal)
                except ValueError as error:
                    problem, mend = error.args
                    raise self.error(problem, mend, index, column) from None
        return [known[type(cell), cell] for cell in cells]


def number_of(cell: object, decimal: str | None) -> float:
    """NaN for a blank. A ValueError carries the problem and the mend."""
    shown = text_of(cell)
    text = _tidy(shown)
    if not text:
        return np.nan
    if isinstance(cell, str) and _AMBIGUOUS.fullmatch(text):
        if decimal is None:
            problem = f'"{shown}" could be {text.replace(",", ".")} or {re.sub("[.,]", "", text)}.'
            raise ValueError(problem, 'Set decimal = "," or decimal = "." under [forces] in the project file.')
        text = text.replace(_OTHER_MARK[decimal], "")
    for mark, other in _OTHER_MARK.items():
        if re.fullmatch(
            rf"[-+]?[1-9]\d{{0,2}}(?:[{other}]\d{{3}})(?:(?:[{other}]\d{{3}})+|(?=[{mark}]))(?:[{mark}]\d*)?", text
        ):
            text = text.replace(other, "")
    if re.fullmatch(r"[-+]?(?:\d+[.,]?\d*|[.,]\d+)(?:[eE][-+]?\d+)?", text):
        number = float(text.replace(",", "."))
        if abs(number) < _LARGEST:
            return number
    mend = "Open the workbook in a spreadsheet, mend the formula and save it." if shown.startswith("#") else ""
    raise ValueError(
        f'"{shown[:40]}" is not a usable number.', mend or "Write a number alone, or leave the cell blank."
    )


def _tidy(text: str) -> str:
    text = text if text.isascii() else text.translate(_SIGNS_AND_SPACES)
    return _GROUPING.sub("", text) if " " in text or "'" in text or "’" in text else text


def _written(cells: list[object]) -> str:
    """The cells that hold text, one to a line."""
    return _tidy("\n".join([cell for cell in cells if type(cell) is str]))


def _decimal_mark(written: str, usual: str | None) -> str | None:
    """The mark that some cell proves, if no cell proves the other."""
    present = [mark for mark in _OTHER_MARK if mark in written]
    if present == [usual] and not re.search(rf"[{usual}]\d{{3}}[{usual}]", written):
        return usual
    proven = [mark for mark in _OTHER_MARK if present and _proof(mark).search(written)]
    return proven[0] if len(proven) == 1 else None


def _proof(mark: str) -> re.Pattern[str]:
    m, other = re.escape(mark), re.escape(_OTHER_MARK[mark])
    return re.compile(
        rf"{m}(?:\d{{1,2}}(?!\d)|\d{{4}}|\d+[eE]|(?<=\d{{4}}{m})\d|(?<=(?<!\d)0{m})\d)|{other}\d{{3}}[.,]\d"
    )


def _quickly(cells: list[object], written: str, decimal: str | None) -> Floats | None:
    """A column of plain numbers and blanks, or None if any cell needs a closer look."""
    kinds = set(map(type, cells))
    if kinds == {str} and "_" not in written and all(mark == decimal or mark not in written for mark in _OTHER_MARK):
        cells = list(written.replace(",", ".").split("\n")) if written.count("\n") == len(cells) - 1 else [None]
    elif written.strip() or not kinds <= {float, int, str}:
        return None
    blanks = cells.count("")
    try:
        filled = [np.nan if cell == "" else cell for cell in cells] if blanks else cells
        numbers = np.fromiter(map(float, filled), np.float64, len(cells))  # type: ignore[arg-type]
    except (TypeError, ValueError):
        return None
    return numbers if np.count_nonzero(np.abs(numbers) < _LARGEST) == len(cells) - blanks else None
