"""The bars of a member's ties, in its axes. The bar of a vertical joint is placed on site, and is not among them."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from ifcdesign.checks.joints.tie_parts import Shoe, Ties, TubeTie
from ifcdesign.checks.joints.ties import PART
from ifcdesign.detailing.cages.clearance import Steel
from ifcdesign.detailing.cages.shapes import least_mandrel
from ifcdesign.detailing.joints.ties.host import LINK, Host
from ifcdesign.detailing.wall.layout import EDGE_BAR
from ifcdesign.structure.cage import bar_area
from ifcdesign.structure.rebar import BarGroup, BarRole, vectors
from ifcdesign.structure.section import Point

_CORNERS = ((1, 1), (-1, -1), (1, -1), (-1, 1))
_BAR_GAP = 25.0
_BESIDE_SHOE = 50.0
_LEAST_PROJECTION = 60.0
_LINK_SHIFTS = (0.0, 15.0, -15.0, 30.0, -30.0, 45.0, 60.0, 90.0)


@dataclass(frozen=True, slots=True)
class Room:
    """What the shape of the bars depends on, so that equal members share them.

    `half_width` is the room between a wall's layers, and `beside_mesh` the y from and to which there is room beside
    its only layer. Where the ties `stop` in the roof, nothing is grouted over them.
    """

    is_wall: bool
    head: float
    depth: float
    cover: float
    half_width: float
    beside_mesh: tuple[float, float]
    mandrel: float
    stop: bool

    @classmethod
    def of(cls, host: Host) -> "Room":
        upright, cage = host.upright, host.cage
        half_width = host.between_layers if upright.is_wall else math.inf
        central = max(EDGE_BAR, cage.mesh.diameter if cage.mesh else 0.0, *cage.end_bars) / 2
        nearest = central + max((links.diameter for links in cage.links), default=0.0)
        beside_mesh = nearest, (0.0 if half_width else host.body.section.b / 2 - cage.cover)
        mandrel, stop = least_mandrel(host.sheet.annex, LINK), bool(upright.below and not upright.above)
        return cls(upright.is_wall, round(host.head, 1), host.depth, cage.cover, half_width, beside_mesh, mandrel, stop)


def tie_bars(ties: Ties, room: Room) -> tuple[BarGroup, ...]:
    inner, places = ties.inner, ties.places
    if inner is None or not places:
        return ()
    top, groups = room.head - room.cover, []
    if isinstance(inner, TubeTie):
        end = room.head + (
            max(room.depth - room.cover, _LEAST_PROJECTION) if room.stop else room.depth + inner.embedment
        )
        groups.append(_upright(BarRole.ANCHOR, "tie bars", inner.diameter, top - inner.lap, end, list(places)))
    if around := lap_places(inner, room.half_width, room.beside_mesh):
        beside = [(y + dy, z + dz) for y, z in places for dy, dz in around]
        groups.append(_upright(BarRole.ANCHOR, "lap bars of the ties", inner.lap_bars[0], room.cover, top, beside))
        if isinstance(inner, TubeTie) and inner.links_needed:
            groups.append(_links(inner, places, room))
    return tuple(groups)


def lap_places(inner: TubeTie | Shoe, half_width: float, beside_mesh: tuple[float, float] = (0.0, 0.0)) -> list[Point]:
    """From the axis of the tie. Empty where it laps with a column's main bars, or a shoe's bars have no room."""
    if not inner.lap_bars or (inner.on_main_bars if isinstance(inner, TubeTie) else inner.sharing > 1):
        return []
    size, count = inner.lap_bars[0], len(inner.lap_bars)
    if isinstance(inner, Shoe):
        nearest, furthest = beside_mesh
        if half_width < size / 2 and nearest + size > furthest:
            return []
        y = 0.0 if half_width >= size / 2 else nearest + size / 2
        return [(y, (index - (count - 1) / 2) * 2 * _BESIDE_SHOE) for index in range(count)]
    distance = inner.gap + (inner.diameter + size) / 2
    y = min(distance / math.sqrt(2), max(half_width - LINK - size / 2, size / 2 + _BAR_GAP / 2))
    z = math.sqrt(distance**2 - y**2)
    signs = ((*_CORNERS[index % 4], index // 4) for index in range(count))
    return [(across * y, along * (z + rank * (size + _BAR_GAP))) for across, along, rank in signs]


def link_reach(tie: TubeTie, half_width: float, mandrel: float) -> Point:
    """From the axis of the tie to that of its link, which passes the lap bars on its straight sides."""
    y, z = np.abs(lap_places(tie, half_width)).max(axis=0).tolist()
    return y + (tie.lap_bars[0] + LINK) / 2, z + (max(mandrel, tie.lap_bars[0]) + LINK) / 2


def links_in_a_third(tie: TubeTie) -> int:
    """EN 1992-1-1 8.7.4.1(3): half of the steel in each outer third of a lap."""
    return math.ceil(tie.links_needed / 2 / (2 * bar_area(LINK)))


def clear_of(groups: tuple[BarGroup, ...], earlier: tuple[BarGroup, ...]) -> tuple[BarGroup, ...]:
    """With each link moved up or down, if it would meet the bars of another joint."""
    if not earlier or not groups or groups[-1].role is not BarRole.LINK:
        return groups
    steel, links, offsets = Steel.of(earlier), groups[-1], list(groups[-1].offsets)
    for index in np.flatnonzero(steel.gaps(links, 1.0) < 0):
        (x, y, z), others = offsets[index], offsets[:index] + offsets[index + 1 :]
        free = [
            (x + shift, y, z)
            for shift in _LINK_SHIFTS
            if all(abs(x + shift - other[0]) >= 2 * LINK or other[1:] != (y, z) for other in others)
        ]
        gaps = steel.gaps(replace(links, offsets=tuple(free)), 0.01) if free else np.zeros(0)
        offsets[index] = free[int(gaps.argmax())] if free else offsets[index]
    return *groups[:-1], replace(links, offsets=tuple(offsets))


def _upright(role: BarRole, name: str, diameter: float, start: float, end: float, places: list[Point]) -> BarGroup:
    corners = vectors(np.array([(start, 0.0, 0.0), (end, 0.0, 0.0)]))
    return BarGroup(role, name, diameter, corners, vectors(np.insert(np.array(places), 0, 0.0, axis=1)), part=PART)


def _links(tie: TubeTie, places: tuple[Point, ...], room: Room) -> BarGroup:
    """One around each tie of a wall, or around all those of a column. Its ends lap along a short side."""
    y, z = link_reach(tie, room.half_width, room.mandrel)
    if not room.is_wall:
        low, high = np.min(places, axis=0), np.max(places, axis=0)
        (more_y, more_z), (middle_y, middle_z) = ((high - low) / 2).tolist(), ((high + low) / 2).tolist()
        y, z, places = y + more_y, z + more_z, ((middle_y, middle_z),)
    tail = y - (room.mandrel + LINK) / 2
    corners = [(0, tail, -z), (0, -y, -z), (LINK / 3, -y, z), (2 * LINK / 3, y, z), (LINK, y, -z), (LINK, -tail, -z)]
    top = room.head - room.cover
    levels = [*_thirds(tie, room.cover, tie.embedment), *_thirds(tie, top - tie.lap, top)]
    offsets = vectors(np.array([(x, *place) for place in places for x in levels]))
    return BarGroup(BarRole.LINK, "links of the ties", LINK, vectors(np.array(corners)), offsets, room.mandrel, PART)


def _thirds(tie: TubeTie, start: float, end: float) -> Iterator[float]:
    count = links_in_a_third(tie)
    pitch = max((end - start) / 3 / count, 2 * LINK)
    for index in range(count):
        yield start + (index + 0.5) * pitch
        yield end - (index + 0.5) * pitch - LINK
