"""The settings for the joints of braces to concrete columns. They are stated on the column."""

import re
from typing import Annotated, NamedTuple

from pydantic import AfterValidator, Field

from ifcdesign.structure.notation import parse_bars
from ifcdesign.structure.settings.base import SettingsGroup

OWN_ANCHORS = "own"

_ROW = re.compile(r"([^+]+?)\s*(?:[-–−@/]|k/k|c/c|cc|kk|k|s|at)\s*(\d{2,3})", re.IGNORECASE)
_MOST_BARS = 60


class BarRow(NamedTuple):
    """Equal bars, one above the other."""

    bars: int
    diameter: float
    spacing: float

    def __str__(self) -> str:
        return f"{self.bars}T{self.diameter:g}-{self.spacing:g}"


def parse_row(text: str) -> BarRow:
    match = _ROW.fullmatch(text.strip())
    if not match or not (diameters := parse_bars(match[1])):
        raise ValueError(f'"{text}" is not a count, a diameter and a spacing. Write it like "8T12-60".')
    row = BarRow(len(diameters), diameters[0], float(match[2]))
    if row.bars > _MOST_BARS:
        raise ValueError(f'"{text}" is more than {_MOST_BARS} bars. Check the count.')
    if row.spacing < row.diameter + max(row.diameter, 20):
        raise ValueError(f'"{text}" leaves no room between the bars. Give the spacing in mm.')
    return row


def _readable_row(text: str) -> str:
    parse_row(text)
    return text


def _readable_loops(text: str) -> str:
    return OWN_ANCHORS if text.strip().lower() == OWN_ANCHORS else _readable_row(text)


class BraceJointSettings(SettingsGroup):
    brace_links: Annotated[str, AfterValidator(_readable_row)] | None = None  # in each joint
    brace_loops: Annotated[str, AfterValidator(_readable_loops)] | None = None  # on each plate
    brace_plate_height_mm: float | None = Field(None, ge=50, le=3000)
    brace_plate_width_mm: float | None = Field(None, ge=50, le=3000)
