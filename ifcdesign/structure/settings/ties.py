"""The settings for ties against progressive collapse."""

import re
from collections.abc import Iterable
from typing import Annotated, Literal

from pydantic import AfterValidator, Field

from ifcdesign.structure.notation import parse_bars
from ifcdesign.structure.settings.base import BarText, SettingsGroup

_SHOES = re.compile(r"([1-9]\d?) ?(?:[x×] ?| )(\D.{0,60})", re.IGNORECASE)
_LOOPS = re.compile(r"(.{1,60}?)(?: ?(?:\bat|@|\bk/k|\bc/c|\bk) ?(\d{1,4})(?: ?mm)?)?", re.IGNORECASE)
_POSITION = re.compile(r"\d{1,6}(?:\.\d+)?")
_BETWEEN = re.compile(r"[\s,;]+")
_MOST_TIES = 200
_CLOSEST_LOOPS = 100
# A position under this is in metres, or the rest of a number with a comma in it.
_NEAREST_TO_END = 50


def parse_shoes(text: str) -> tuple[int, str]:
    """The count and the product of `2 x SUMO 30H`."""
    if not (match := _SHOES.fullmatch(" ".join(text.split()))):
        raise ValueError(f'"{text[:60]}" is not a count and a product. Write it like "2 x SUMO 30H".')
    return int(match[1]), match[2]


def parse_loops(text: str) -> tuple[str, float | None]:
    """The product and the spacing of `PVL 80 at 300`."""
    match = _LOOPS.fullmatch(" ".join(text.split()))
    if not match or (match[2] and int(match[2]) < _CLOSEST_LOOPS):
        raise ValueError(f'"{text[:60]}" is not a product and a spacing from 100 mm. Write it like "PVL 80 at 300".')
    return match[1], float(match[2]) if match[2] else None


def parse_positions(texts: Iterable[str]) -> list[float]:
    """Each text is one distance or several, as in `1400; 4200`."""
    found: list[float] = []
    for text in texts:
        words = _BETWEEN.split(text.lower().replace("mm", " ").strip(" []"))
        if len(words) > _MOST_TIES or not all(_POSITION.fullmatch(w) and float(w) >= _NEAREST_TO_END for w in words):
            raise ValueError(f'"{text[:60]}" is not a list of distances from 50 mm up. Write it like [1400, 4200].')
        found += map(float, words)
    return found


def _readable_shoes(text: str) -> str:
    parse_shoes(text)
    return text


def _readable_loops(text: str) -> str:
    parse_loops(text)
    return text


def _readable_positions(text: str) -> str:
    parse_positions([text])
    return text


def _of_one_size(text: str) -> str:
    if len(set(parse_bars(text))) > 1:
        raise ValueError(f'"{text}" has bars of several sizes. Write it like "4T20".')
    return text


class TieSettings(SettingsGroup):
    tie_load_kN: float | None = Field(None, ge=0, le=100_000)  # of one floor, in the accidental combination
    tie_bars: Annotated[BarText, AfterValidator(_of_one_size)] | None = None
    tie_shoes: Annotated[str, AfterValidator(_readable_shoes)] | None = None
    tie_positions_mm: tuple[Annotated[str, AfterValidator(_readable_positions)], ...] | None = Field(
        None, max_length=_MOST_TIES
    )
    tie_projection_mm: float | None = Field(None, ge=100, le=5000)
    tie_tube_mm: float | None = Field(None, ge=40, le=200)
    tie_tube_as_lap: bool | None = None
    tie_lap_bars: Annotated[BarText, AfterValidator(_of_one_size)] | None = None  # around each tube
    tie_lap_mm: float | None = Field(None, ge=100, le=5000)
    tie_joints: Literal["found", "both", "start", "end", "none"] | None = None
    tie_joint_bar_mm: float | None = Field(None, ge=12, le=40)
    tie_loops: Annotated[str, AfterValidator(_readable_loops)] | None = None
    tie_grout_MPa: float | None = Field(None, ge=12, le=90)

    @property
    def asks_for_ties(self) -> bool:
        return any(getattr(self, name) is not None for name in _ASKING)


_ASKING = ("tie_load_kN", "tie_bars", "tie_shoes")
