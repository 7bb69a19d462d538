"""The links of a column or beam: which rods are links, and how many legs they give at each place along it."""

import math
from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ifcdesign.read.ifc.bars.outline import Outline
from ifcdesign.read.ifc.bars.rod import distances, is_loop, winding
from ifcdesign.read.ifc.bars.zones import Station, clusters
from ifcdesign.structure.arrays import Floats

_Y, _Z = 0, 1
# Legs are counted on three cuts across the links, and the least count holds: hooks and laps never reach all three.
_CUTS = (0.25, 0.5, 0.75)
# The cosine to the shear force above which a leg counts in full.
_UPRIGHT = 0.94
# A link may lean this much along the member, as plumb links do in a sloping beam.
_LEAN = 0.27


@dataclass(frozen=True, eq=False)
class Piece:
    """One link, tie, or turn of a spiral at `x`. `plan` is its (y, z) line. One that `projects` leaves the section."""

    x: float
    diameter: float
    plan: Floats
    closed: bool
    projects: bool = False

    @cached_property
    def box(self) -> Floats:
        return np.array([self.plan.min(axis=0), self.plan.max(axis=0)])

    @cached_property
    def girth(self) -> float:
        return float(distances(self.plan)[-1])

    @property
    def shape(self) -> tuple[float, bytes]:
        return self.diameter, (self.plan.round(1) + 0.0).tobytes()


def link_pieces(points: Floats, diameter: float, outline: Outline) -> list[Piece]:
    """What one rod, given in the member's axes, is as a link of this section. Empty if it is none."""
    x, plan = points[:, 0], points[:, 1:]
    size = float(np.ptp(plan, axis=0).max())
    section = outline.section
    if size < 0.3 * min(section.b, section.h):
        return []
    if len(points) > 8 and np.ptp(winding(plan)) > 2.5 * 2 * math.pi:
        return _turns(points, diameter) if outline.share_inside(plan) >= 0.5 else []
    if np.ptp(x) > max(4 * diameter, _LEAN * size) or not _belongs(plan, share := outline.share_inside(plan), outline):
        return []
    return [Piece(float(x.min() + x.max()) / 2, diameter, plan, is_loop(plan, diameter), projects=share < 1)]


def _belongs(plan: Floats, share: float, outline: Outline) -> bool:
    """Links may project, as into a slab that is cast on a beam. Bars of other members lie mostly outside."""
    return share == 1 or (share >= 0.4 and len(plan) > 3 and outline.reach_outside(plan) < outline.section.h)


def _turns(points: Floats, diameter: float) -> list[Piece]:
    """A spiral as one closed link for each whole turn."""
    angle = winding(points[:, 1:])
    angle = np.maximum.accumulate(angle * np.sign(angle[-1]))
    starts = 2 * math.pi * np.arange(int(angle[-1] / (2 * math.pi) + 0.01))
    firsts = np.searchsorted(angle, starts)
    lasts = np.searchsorted(angle, starts + 2 * math.pi)
    middles = np.interp(starts + math.pi, angle, points[:, 0])
    return [
        Piece(float(x), diameter, points[max(first - 1, 0) : last + 1, 1:], closed=True)
        for x, first, last in zip(middles, firsts, lasts, strict=True)
    ]


def link_stations(pieces: Sequence[Piece], outline: Outline) -> list[Station]:
    """One station for each link around the section, with the legs of the inner links and ties nearest to it."""
    groups = clusters(_distinct(pieces))
    if not groups:
        return []
    section = outline.section
    least_depth = min(0.5 * section.h, section.h - 150)
    deep = np.array([_span(group, _Z) >= least_depth for group in groups])
    if not deep.any():
        return []
    # The links of a ledge or a corbel must not make the others look like inner ones.
    webs = [[piece for piece in group if _span([piece], _Z) >= least_depth] or group for group in groups]
    widths = np.minimum([_span(web, _Y) for web in webs], max(section.b - 80, 0))
    outer = deep & (widths >= 0.8 * _usual_width(widths[deep]))
    stations = [group for group, is_outer in zip(groups, outer, strict=True) if is_outer]
    places = np.array([_longest(group).x for group in stations])
    for group in (group for group, is_outer in zip(groups, outer, strict=True) if not is_outer):
        # The shift sends links that lie midway between two stations all the same way.
        nearest = int(np.argmin(np.abs(places - group[0].x + 2)))
        if abs(places[nearest] - group[0].x) < section.h / 2:
            stations[nearest] += group
    return _counted(stations, places, outline.is_round)


def _span(pieces: Sequence[Piece], axis: int) -> float:
    return float(max(piece.box[1, axis] for piece in pieces) - min(piece.box[0, axis] for piece in pieces))


def _usual_width(widths: Floats) -> float:
    """The width of the outer links: the greatest that is common."""
    common = (width for width in np.unique(widths)[::-1] if np.mean(widths >= 0.8 * width) >= 0.3)
    return float(next(common))


def _distinct(pieces: Sequence[Piece]) -> list[Piece]:
    """The pieces in order along x, less each that lies in another one."""
    kept: list[Piece] = []
    for piece in sorted(pieces, key=lambda piece: (round(piece.x, 1), piece.diameter)):
        first_near = bisect_left(kept, piece.x - piece.diameter / 2, key=lambda other: other.x)
        if not any(_alike(other, piece) for other in kept[first_near:]):
            kept.append(piece)
    return kept


def _alike(one: Piece, other: Piece) -> bool:
    same_place = np.abs(one.box - other.box).max() < other.diameter
    return bool(same_place and abs(one.girth - other.girth) < 0.2 * one.girth and one.closed == other.closed)


def _longest(pieces: Sequence[Piece]) -> Piece:
    """The link of a corbel may be longer than the member's own beside it."""
    own = [piece for piece in pieces if piece.closed and not piece.projects]
    if (
        own
        and any(piece.projects for piece in pieces)
        and _span(own, _Y) * _span(own, _Z) > _span(pieces, _Y) * _span(pieces, _Z) / 4
    ):
        pieces = own
    return pieces[0] if len(pieces) == 1 else max(pieces, key=lambda piece: piece.girth)


def _counted(groups: Sequence[Sequence[Piece]], places: Floats, is_round: bool) -> list[Station]:
    known: dict[tuple[tuple[float, bytes], ...], Station] = {}
    stations = []
    for group, x in zip(groups, places, strict=True):
        shapes = tuple(piece.shape for piece in group)
        if shapes not in known:
            known[shapes] = _station(group, is_round)
        stations.append(replace(known[shapes], x=float(x)))
    return [station for station in stations if station.legs_z]


def _station(group: Sequence[Piece], is_round: bool) -> Station:
    """Legs are counted in bars of the outer link's diameter, rounded down."""
    plan = np.vstack([piece.plan for piece in group])
    low, span = plan.min(axis=0), np.ptp(plan, axis=0)
    tall = [piece for piece in group if np.ptp(piece.plan[:, _Z]) >= 0.8 * span[_Z]]
    outer = _longest(tall or group)
    legs = []
    for axis in (_Z, _Y):
        area = min(_cut(group, axis, low[axis] + cut * span[axis], is_round) for cut in _CUTS)
        legs.append(int(area / outer.diameter**2 + 1e-6))
    return Station(outer.x, outer.diameter, legs[0], legs[1], closed=any(piece.closed for piece in tall))


def _cut(group: Sequence[Piece], axis: int, level: float, is_round: bool) -> float:
    """The sum of squared diameters of the legs along `axis` at one level. Two ends that lap there are one leg."""
    total = 0.0
    open_legs: list[float] = []
    for piece in sorted(group, key=lambda piece: piece.diameter):
        seen = [] if piece.closed else open_legs
        for start, end in zip(piece.plan[:-1], piece.plan[1:], strict=True):
            if (start[axis] < level) == (end[axis] < level):
                continue
            step = end - start
            place = start[1 - axis] + step[1 - axis] * (level - start[axis]) / step[axis]
            if all(abs(place - other) > 1.5 * piece.diameter for other in seen):
                seen.append(place)
                cosine = abs(step[axis]) / math.hypot(*step)
                is_hoop = is_round and piece.closed and len(piece.plan) > 12
                total += piece.diameter**2 * (1.0 if is_hoop or cosine > _UPRIGHT else cosine)
    return total
