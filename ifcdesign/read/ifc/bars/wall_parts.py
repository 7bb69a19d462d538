"""The cages within a wall: rows of closed links, each with the bars that it holds."""

from bisect import bisect
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import groupby, pairwise

import numpy as np

from ifcdesign.read.ifc.bars.links import link_pieces, link_stations
from ifcdesign.read.ifc.bars.outline import Outline
from ifcdesign.read.ifc.bars.rod import is_loop
from ifcdesign.read.ifc.bars.runs import main_bars, without_doubles
from ifcdesign.read.ifc.bars.summary import summarise
from ifcdesign.read.ifc.bars.zones import link_zones
from ifcdesign.structure.arrays import Floats
from ifcdesign.structure.cage import Bar, BarSource, Cage, EdgeBar, PartCage
from ifcdesign.structure.member import Body, Kind, Member
from ifcdesign.structure.rebar import ModelledBar
from ifcdesign.structure.section import Section

# The wall's axes in the order of the part's.
_AXES = {"pier": [0, 1, 2], "lintel": [2, 1, 0]}
_SAME_SIZE = 12.0
_WIDEST_SPACING = 750.0
_FLAT = 6.0  # diameters
_AROUND = 40.0
_NARROWEST_PIER = 150.0


@dataclass(frozen=True, slots=True, eq=False)
class _Steel:
    """The bars of the wall in the axes of one kind of part, with the `low` and `high` corners of their boxes."""

    bars: Sequence[ModelledBar]
    low: Floats
    high: Floats

    @classmethod
    def of(cls, bars: Sequence[ModelledBar], axes: list[int]) -> "_Steel":
        turned = [replace(bar, points=bar.points[:, axes]) for bar in bars]
        boxes = np.array([(bar.points.min(axis=0), bar.points.max(axis=0)) for bar in turned])
        return cls(turned, boxes[:, 0], boxes[:, 1])

    def is_bent_across(self, index: int) -> bool:
        bar = self.bars[index]
        return len(bar.points) > 3 and self.high[index, 0] - self.low[index, 0] <= _FLAT * bar.diameter


def with_wall_parts(member: Member) -> Member:
    """The parts have no names, and reach as far as their links. A lintel's `edge_bars` pass outside its links."""
    body, cage = member.body, member.modelled
    if member.kind is not Kind.WALL or not (body and body.openings and cage and member.modelled_bars):
        return member
    parts = []
    for role, axes in _AXES.items():
        steel = _Steel.of(member.modelled_bars, axes)
        rows = (
            _rows(steel) if role == "pier" else (own for row in _rows(steel) for own in _by_opening(steel, row, body))
        )
        parts += [part for row in rows if (part := _part(role, steel, row, body, cage))]
    return replace(member, modelled=replace(cage, parts=tuple(parts))) if parts else member


def _rows(steel: _Steel) -> Iterator[list[int]]:
    """Closed links of one size that follow each other."""
    loops = [
        index
        for index, bar in enumerate(steel.bars)
        if steel.is_bent_across(index) and is_loop(bar.points[:, 1:], bar.diameter)
    ]
    rows: list[list[int]] = []
    for index in sorted(loops, key=lambda index: steel.low[index, 0]):
        for row in rows:
            apart = max(abs(corner[index, 2] - corner[row[0], 2]) for corner in (steel.low, steel.high))
            if apart < _SAME_SIZE and steel.low[index, 0] - steel.low[row[-1], 0] <= _WIDEST_SPACING:
                row.append(index)
                break
        else:
            rows.append([index])
    return (row for row in rows if len(row) > 1)


def _by_opening(steel: _Steel, row: list[int], body: Body) -> Iterator[list[int]]:
    """The links of two lintels may follow each other closely, across a narrow pier."""
    spans: list[tuple[float, float]] = []
    for low, high in sorted((o.z_min, o.z_max) for o in body.openings if o.x_min < steel.low[row[0], 2]):
        joins = bool(spans) and low < spans[-1][1] + _NARROWEST_PIER
        spans.append((spans[-1][0], max(spans.pop()[1], high)) if joins else (low, high))
    middles = [(one[1] + other[0]) / 2 for one, other in pairwise(spans)]
    parted = (list(own) for _, own in groupby(row, key=lambda index: bisect(middles, steel.low[index, 0])))
    return (own for own in parted if len(own) > 1)


def _part(role: str, steel: _Steel, row: list[int], body: Body, wall: Cage) -> PartCage | None:
    low, high = steel.low[row].min(axis=0), steel.high[row].max(axis=0)
    link, length = max(steel.bars[index].diameter for index in row), float(high[0] - low[0])
    origin, reach = np.array([low[0], 0.0, (low[2] + high[2]) / 2]), float(high[2] - low[2]) / 2
    outline = Outline(Section.rectangle(body.section.b, 2 * (reach + _AROUND)))
    if role == "pier":
        x, _, z = origin.tolist()
        along = [replace(bar, z=bar.z - z, start=bar.start - x, end=bar.end - x) for bar in wall.bars]
        along = [bar for bar in along if bar.start < 0.15 * length and bar.end > 0.85 * length]
    else:
        crossing = (steel.low[:, 0] < low[0] + length / 2) & (steel.high[:, 0] > low[0] + length / 2)
        near = (
            steel.bars[index]
            for index in np.flatnonzero(crossing & (steel.low[:, 2] < high[2]) & (steel.high[:, 2] > low[2])).tolist()
        )
        along = without_doubles(
            [run for bar in near for run in main_bars(bar.points - origin, bar.diameter, outline, length)]
        )
    bars = tuple(bar for bar in along if low[1] < bar.y < high[1] and abs(bar.z) < reach)
    if not bars:
        return None
    within = np.flatnonzero(((steel.low > low - _AROUND) & (steel.high < high + _AROUND))[:, ::2].all(axis=1))
    across = (steel.bars[index] for index in within.tolist() if steel.is_bent_across(index))
    holding = (bar for bar in across if _holds_any(bar.points - origin, bars))
    pieces = [piece for bar in holding for piece in link_pieces(bar.points - origin, bar.diameter, outline)]
    links = link_zones(link_stations(pieces, outline), length)
    if not links:
        return None
    own = Body(body.frame, length, outline.section, 0.0)
    summary = summarise(Kind.COLUMN if role == "pier" else Kind.BEAM, bars, links, own)
    cover = round(max(body.section.b / 2 - max(-low[1], high[1]) - link / 2, 0.0), 1)
    cage = Cage(BarSource.MODELLED, bars, links, float(cover), wall.f_yk, summary)
    extents = (float(low[0]), float(high[0])), (float(low[2] - link / 2), float(high[2] + link / 2))
    if role == "pier":
        return PartCage("", role, *extents[0], *extents[1], cage)
    z, _, x = origin.tolist()
    outside = (bar for bar in along if bar not in bars)
    beside = tuple(
        EdgeBar(bar.y, (x + bar.z, z + bar.start), (x + bar.z, z + bar.end), bar.diameter) for bar in outside
    )
    return PartCage("", role, *extents[1], *extents[0], replace(cage, edge_bars=beside))


def _holds_any(points: Floats, bars: Sequence[Bar]) -> bool:
    """The links of a tie hold none of the main bars."""
    (_, y_min, z_min), (_, y_max, z_max) = points.min(axis=0), points.max(axis=0)
    return any(y_min < bar.y < y_max and z_min < bar.z < z_max for bar in bars)
