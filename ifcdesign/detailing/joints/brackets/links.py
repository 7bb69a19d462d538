"""The closed links of a bracket."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import lru_cache
from itertools import product
from typing import NamedTuple

import numpy as np

from ifcdesign.checks.joints.brackets.measure import in_planes, links_of
from ifcdesign.checks.joints.brackets.model import Concrete, Link
from ifcdesign.detailing.cages.clearance import Steel
from ifcdesign.detailing.cages.shapes import closed_link, hook_tail
from ifcdesign.detailing.joints.brackets.room import NoRoom, Rod, Room, steel_of
from ifcdesign.detailing.joints.brackets.rows import TOUCH, Interval
from ifcdesign.structure.rebar import BarGroup, BarRole
from ifcdesign.structure.settings.brackets import Row

_OVERLAP = 2 * TOUCH
_SHRINKING = range(0, 101, 2)
_BETWEEN = range(20, 121, 10)  # clear, between links that stand side by side
_PLAY = 3.0  # a thicker link has a wider bend, which must miss the corner bars
_EXACT_TRIES = 25


class Outline(NamedTuple):
    """The axis of a set of upright links that stand side by side, `between` apart."""

    half: float
    low: float
    high: float
    between: float = 20.0

    def parts(self, row: Row) -> list[Interval]:
        count, apart = row.legs // 2, self.between + row.diameter
        width = (2 * self.half - (count - 1) * apart) / count
        return [(left := -self.half + k * (width + apart), left + width) for k in range(count)]


def least_side(concrete: Concrete, diameter: float) -> float:
    """Of a link whose hooks stay inside it."""
    radius = (concrete.provisions.mandrel(diameter) + diameter) / 2
    return radius + (radius + hook_tail(diameter)) / math.sqrt(2) + diameter


def pitch_of(concrete: Concrete, diameter: float) -> float:
    return diameter + concrete.provisions.gap(diameter)


def evenly(concrete: Concrete, row: Row, stretch: Interval) -> list[float]:
    """Links that are too many for the stretch go on past its end."""
    start, end = stretch
    if row.number < 2:
        return [max((start + end) / 2, start)] * row.number
    pitch = max((end - start) / (row.number - 1), pitch_of(concrete, row.diameter))
    return [start + k * pitch for k in range(row.number)]


def capacity(concrete: Concrete, diameter: float, stretch: Interval) -> int:
    return max(math.floor((stretch[1] - stretch[0]) / pitch_of(concrete, diameter) + 1e-9) + 1, 0)


def upright(concrete: Concrete, name: str, row: Row, outline: Outline, places: Sequence[float]) -> list[BarGroup]:
    """Centred on each x of `places`, with the hooks away from the bearing face."""
    size, (low, high), parts = row.diameter, outline[1:3], outline.parts(row)
    left, right = parts[0]
    if not places:
        return []
    if min(high - low, right - left) < least_side(concrete, size):
        raise NoRoom(name)
    corners = [(-size / 2, y, s) for y, s in ((left, high), (left, low), (right, low), (right, high))]
    mandrel = concrete.provisions.mandrel(size)
    offsets = tuple((round(x, 2), round(y - left, 2), 0.0) for x in places for y, _ in parts)
    return [BarGroup(BarRole.LINK, name, size, closed_link(corners, (1, 0, 0), size, mandrel), offsets, mandrel)]


def measured_links(groups: Sequence[BarGroup]) -> tuple[Link, ...]:
    found = []
    for group in groups:
        axis = group.axis()
        middle = float(axis[:, 2].min() + axis[:, 2].max()) / 2
        found += [
            link._replace(x=link.x + x) for link in links_of(axis, group.diameter, middle) for x, _, _ in group.offsets
        ]
    return in_planes(found)


def is_clear(groups: Sequence[BarGroup], steel: Steel) -> bool:
    return all(steel.gaps(group, 1.0).min() >= -_OVERLAP for group in groups)


def around_main_bars(room: Room, size: Row, *, in_nib: bool) -> Outline:
    """The largest links of a dapped beam that miss its main bars: around them if the cover allows, else inside."""
    found = _around(replace(room, earlier=(), holes=()), size._replace(number=1), in_nib)
    if found is None:
        raise NoRoom("links")
    return found


def plain_outline(room: Room, diameter: float, *, in_nib: bool) -> Outline:
    concrete = room.concrete
    own = concrete.provisions.cover_of(diameter)
    least = max(room.least_cover, diameter + concrete.provisions.need.delta_c_dev)
    inset = max(least, room.inset - diameter - _PLAY) + diameter / 2
    if in_nib:
        return Outline(concrete.b / 2 - inset, own + diameter / 2, concrete.depth_at(concrete.pad.x) - inset)
    return Outline(concrete.b / 2 - inset, concrete.soffit + inset, concrete.h - inset)


@lru_cache(maxsize=256)
def _around(room: Room, row: Row, in_nib: bool) -> Outline | None:
    x = room.concrete.pad.x / 2 if in_nib else -room.concrete.h
    rods = [rod for rod in room.host_bars if rod.end[0] > x or not in_nib]
    plain, steel = plain_outline(room, row.diameter, in_nib=in_nib), steel_of(rods)
    through = replace(steel, starts=steel.starts * (0, 1, 1) - (100, 0, 0), ends=steel.ends * (0, 1, 1) + (100, 0, 0))
    for tries, outline in enumerate(_missing(room.concrete, row, plain, rods)):
        if tries == _EXACT_TRIES:
            break
        if is_clear(upright(room.concrete, "", row, outline, [0.0]), through):
            return outline
    return None


def _missing(concrete: Concrete, row: Row, plain: Outline, rods: Sequence[Rod]) -> Iterator[Outline]:
    """Outlines whose sides and corners miss the rods, the largest first. Depth counts for more than width."""
    size, third = row.diameter, (plain.high - plain.low) / 3
    levels = [(rod.start[2], rod.radius + size / 2) for rod in rods]
    lows = {plain.low, *(s + reach for s, reach in levels if plain.low < s + reach < plain.low + third)}
    highs = {plain.high, *(s - reach for s, reach in levels if plain.high - third < s - reach < plain.high)}
    ways = product(_SHRINKING, lows, highs, _BETWEEN if row.legs > 2 else _BETWEEN[:1])
    outlines = sorted(
        (Outline(plain.half - less, low, high, between) for less, low, high, between in ways),
        key=lambda outline: (outline.low - outline.high - outline.half / 2 + outline.between / 20, outline),
    )
    parts, (_, low, high, _) = np.array([outline.parts(row) for outline in outlines]), np.array(outlines).T
    radius, least = (concrete.provisions.mandrel(size) + size) / 2, least_side(concrete, size)
    widths = parts[..., 1] - parts[..., 0]
    fits = (widths[:, 0] >= least) & (high - low >= least)
    for rod in rods:
        across = np.abs(rod.start[1] - parts.mean(axis=2)) - widths / 2 + radius
        up = (np.abs(rod.start[2] - (low + high) / 2) - (high - low) / 2 + radius)[:, None]
        beyond = np.hypot(np.maximum(across, 0), np.maximum(up, 0)) + np.minimum(np.maximum(across, up), 0) - radius
        fits &= (np.abs(beyond) >= rod.radius + size / 2 - TOUCH).all(axis=1)
    return (outline for outline, fitting in zip(outlines, fits, strict=True) if fitting)
