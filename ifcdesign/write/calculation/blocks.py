"""The pieces that a calculation is set from. All text in them is plain, and never markup."""

from collections.abc import Sequence
from typing import NamedTuple

from ifcdesign.write.calculation.steps import Line


class Heading(NamedTuple):
    """Level 1 is a chapter, 2 a part of one, and 0 a chapter that begins a page."""

    text: str
    level: int = 2


class Paragraph(NamedTuple):
    """`tone` is empty, `note`, `estimate`, or a status."""

    text: str
    tone: str = ""


class Bullets(NamedTuple):
    items: Sequence[str]


class Table(NamedTuple):
    """A title that begins with `>` has its column set right, and one with `*` takes the spare width.

    `tones` has one for each row, or none.
    """

    columns: Sequence[str]
    rows: Sequence[Sequence[str]]
    tones: Sequence[str] = ()


class Worked(NamedTuple):
    """One check. `values` are the symbol and the figure of those that no line gives."""

    title: str
    clause: str
    verdict: str
    tone: str
    place: str
    values: Sequence[tuple[str, str]]
    lines: Sequence[Line]
    remark: str


class Drawings(NamedTuple):
    """Each is an SVG and its caption."""

    items: Sequence[tuple[str, str]]


Block = Heading | Paragraph | Bullets | Table | Worked | Drawings
