"""The settings for corbels and dapped ends."""

import re
from typing import Annotated, Literal, NamedTuple

from pydantic import AfterValidator, Field

from ifcdesign.structure.notation import parse_bars
from ifcdesign.structure.settings.base import SettingsGroup

_LEGS = re.compile(r"(.*?)[\s,]+(\d{1,2})\s*legs", re.IGNORECASE)
_MOST_LAYERS, _MOST_LEGS, _THICKEST = 4, 8, 32


class Row(NamedTuple):
    """Equal bars in one layer, or equal links one after another, each with so many `legs`."""

    number: int
    diameter: float
    legs: int = 2

    def __str__(self) -> str:
        legs = f" {self.legs} legs" if self.legs > 2 else ""
        return f"{self.number}T{self.diameter:g}{legs}" if self.number else "none"


def parse_layers(text: str) -> tuple[Row, ...]:
    """`10T12`, or `4T12+8T12` for two layers, the outermost first."""
    layers = [parse_bars(term) for term in text.split("+")] if parse_bars(text) else []
    if not layers:
        raise ValueError('A tie needs bars. Write them like "6T12", or "6T12+4T12" for two layers.')
    if len(layers) > _MOST_LAYERS:
        raise ValueError(f'"{text}" has more than {_MOST_LAYERS} layers. Each term is one layer, as in "6T12+4T12".')
    if max(map(max, layers)) > _THICKEST:
        raise ValueError(f'"{text}" is outside the method. Give bars of at most {_THICKEST} mm.')
    return tuple(Row(len(layer), layer[0]) for layer in layers)


def parse_link_group(text: str) -> Row:
    """`3T8`, `3T8 4 legs` or `none`."""
    match = _LEGS.fullmatch(text.strip())
    try:
        sizes, legs = parse_bars(match[1] if match else text), int(match[2]) if match else 2
    except ValueError:
        raise ValueError(f'"{text}" is not a count of links. Write it like "3T8" or "3T8 4 legs".') from None
    if len(set(sizes)) > 1 or legs not in range(2, _MOST_LEGS + 1, 2):
        raise ValueError(f'"{text}" is not a group of equal links with 2, 4, 6 or 8 legs. Write it like "3T8 4 legs".')
    return Row(len(sizes), sizes[0], legs) if sizes else Row(0, 8.0)


def _readable_layers(text: str) -> str:
    parse_layers(text)
    return text


def _readable_link_group(text: str) -> str:
    parse_link_group(text)
    return text


LayersText = Annotated[str, AfterValidator(_readable_layers)]
LinkGroupText = Annotated[str, AfterValidator(_readable_link_group)]


class BracketSettings(SettingsGroup):
    bracket_load_kN: float | None = Field(None, gt=0, le=100_000)  # design values, on each bracket
    bracket_pull_kN: float | None = Field(None, ge=0, le=100_000)
    bracket_restrained: bool | None = None  # other connections take torsion, moments, sideways shear and uplift
    bracket_bond: Literal["good", "poor"] | None = None

    corbel_bars: LayersText | None = None
    corbel_links: LinkGroupText | None = None
    corbel_hook: bool | None = None  # the tie turns by 135 degrees at the tip
    nib_bars: LayersText | None = None
    nib_links: LinkGroupText | None = None
    dap_hangers: LinkGroupText | None = None
    dap_bottom_bars: LayersText | None = None
    dap_links: LinkGroupText | None = None
    dap_hanger_zone_mm: float | None = Field(None, ge=40, le=2000)
    bracket_tie_mm: float | None = Field(None, ge=15, le=500)  # from the bearing face to the centroid of the tie
    bracket_mandrel_mm: float | None = Field(None, ge=20, le=1000)
    bracket_tail_mm: float | None = Field(None, ge=0, le=2000)  # straight, past the bends
