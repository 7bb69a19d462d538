"""Places the loops and links of a joint. Both lie level, so they pass each other by taking different levels."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from ifcdesign.checks.case import Case
from ifcdesign.checks.concrete.situation import cage_of
from ifcdesign.checks.concrete.web import Web
from ifcdesign.checks.joints.braces.links import Link, Ties
from ifcdesign.checks.joints.braces.plates import Loop, Plate
from ifcdesign.checks.joints.braces.region import Region, inside_bars
from ifcdesign.detailing.cages.clearance import Steel
from ifcdesign.detailing.cages.seats import seated_column_bars
from ifcdesign.detailing.cages.shapes import closed_link, least_mandrel
from ifcdesign.structure.arrays import Bools, Floats
from ifcdesign.structure.brace_joints import Y, Z, across, size_along
from ifcdesign.structure.cage import Bar, BarSource
from ifcdesign.structure.rebar import BarGroup, BarRole, vectors
from ifcdesign.structure.settings.brace_joints import BarRow

_STEP = 5.0
_PLAY = 1.0
_BEST_COVER = 5.0  # diameters beside a leg, at which EN 1992-1-1 table 8.2 gives the shortest anchorage
_ENOUGH_COVER = 3.1
_LEAST_SIDE = 9.0  # of a link, in diameters, for its hooks


@dataclass(frozen=True, slots=True)
class Room:
    """The stretches of the column that level bars have `taken`, and the bars of `earlier` joints."""

    earlier: Steel
    taken: tuple[tuple[float, float], ...] = ()

    def is_free(self, shape: BarGroup, levels: Floats) -> Bools:
        low, high = _extent(shape)
        starts, ends = np.array(self.taken).reshape(-1, 2).T
        free = ((levels[:, None] + high + _PLAY <= starts) | (levels[:, None] + low - _PLAY >= ends)).all(axis=1)
        if len(self.earlier.radii) and len(levels):
            free &= self.earlier.gaps(at_levels(shape, levels.tolist()), _PLAY) >= 0
        return np.asarray(free)

    def holding(self, *groups: BarGroup) -> "Room":
        more = ((x + low, x + high) for one in groups for low, high in [_extent(one)] for x, _, _ in one.offsets)
        return replace(self, taken=(*self.taken, *more))


def at_levels(shape: BarGroup, levels: Sequence[float]) -> BarGroup:
    return replace(shape, offsets=tuple((round(level, 2), 0.0, 0.0) for level in levels))


def _extent(shape: BarGroup) -> tuple[float, float]:
    levels = [x for x, _, _ in shape.corners]
    return min(levels) - shape.diameter / 2, max(levels) + shape.diameter / 2


def placed_loops(
    region: Region, plate: Plate, row: BarRow, room: Room
) -> tuple[tuple[Loop, ...], list[BarGroup]] | None:
    """As near to the level of the braces as there is room; None if there is none."""
    case, size = region.case, row.diameter
    half, cover = _half_spread(region, plate, size), cage_of(case).cover
    if half is None:
        return None
    crown = inside_bars(case, plate.plane.axis) - _PLAY
    mandrel = 2 * half - size - _PLAY

    def shape(start: float) -> BarGroup:
        corners, end = np.zeros((4, 3)), size / 2 - crown
        corners[:, plate.plane.axis] = plate.side * np.array([start, end, end, start])
        corners[:, across(plate.plane.axis)] = (-half, -half, half, half)
        return BarGroup(
            BarRole.ANCHOR, "brace loops", size, vectors(corners), mandrel=mandrel, part=region.meeting.name
        )

    steps, edge = row.spacing * (np.arange(row.bars) - (row.bars - 1) / 2), cover + size / 2
    low, high = plate.bottom + edge + steps[-1], plate.top - edge - steps[-1]
    shifts = _STEP * np.array(sorted(range(-40, 41), key=abs))
    centres = min(max(plate.level, low), high) + shifts
    centres = centres[(centres >= low) & (centres <= high)]
    levels = (centres[:, None] + steps).round(1)
    free = room.is_free(shape(plate.landings[0].reach), levels.ravel()).reshape(levels.shape).all(axis=1)
    if not free.any():
        return None
    chosen, face = levels[free.argmax()], plate.plane.depth / 2
    starts = np.maximum(_corbel_starts(plate, chosen, edge), face - cover).round(1)
    if starts.min() + crown < mandrel / 2 + 2 * size:
        return None
    loops = (
        Loop(x, 0.0, 2 * half, size, face + crown, side_cover(region, plate, x, half, size), mandrel)
        for x in chosen.tolist()
    )
    return tuple(loops), [at_levels(shape(start), chosen[starts == start].tolist()) for start in np.unique(starts)]


def side_cover(region: Region, plate: Plate, level: float, outermost: float, diameter: float) -> float:
    """c_d of a loop whose outer leg is `outermost` from the mid-plane."""
    return min(plate.plane.width / 2 - outermost, level, region.case.body.length - level) - diameter / 2


def _corbel_starts(plate: Plate, levels: Floats, edge: float) -> Floats:
    if not plate.widening:
        return np.zeros(len(levels))
    return np.asarray(plate.widening.reach(levels[:, None] + (-edge, 0.0, edge)).min(axis=1) - edge)


def _half_spread(region: Region, plate: Plate, size: float) -> float | None:
    """The legs pass between the main bars. They stand in from the sides if that leaves a generous bend."""
    case, axis = region.case, across(plate.plane.axis)
    cage, side, least = cage_of(case), plate.plane.width / 2, least_mandrel(case.design_basis.annex, size)
    concrete = plate.widening.width / 2 if plate.widening else side
    widest = min(inside_bars(case, axis) - _PLAY, concrete - cage.cover, plate.width / 2) - size / 2
    wanted = min(max(side - (_BEST_COVER + 0.5) * size, 6.5 * size), side - (_ENOUGH_COVER + 0.5) * size, widest)
    halves = np.arange(math.floor(widest), (least + size + _PLAY) / 2, -1.0)
    for bar in _main_bars(case):
        halves = halves[np.abs(halves - abs(bar.y if axis == Y else bar.z)) >= (bar.diameter + size) / 2 + _PLAY]
    return float(halves[np.abs(halves - wanted).argmin()]) if len(halves) else None


def _main_bars(case: Case) -> Sequence[Bar]:
    """Where they are drawn: those in the corners give way to the bends of the column's links."""
    cage = cage_of(case)
    link = max((links.diameter for links in cage.links), default=0.0)
    if cage.source is BarSource.MODELLED or not link:
        return cage.bars
    web, mandrel = Web(*case.section.bounds, round=False), least_mandrel(case.design_basis.annex, link)
    return seated_column_bars(cage.bars, web, cage.cover + link, mandrel)


def link_shape(region: Region, ties: Ties, diameter: float) -> BarGroup | None:
    """A link thicker than the column's own would lose its cover outside the main bars, so it lies inside them."""
    case = region.case
    if ties.column and diameter <= ties.column.diameter:
        inset = cage_of(case).cover + diameter / 2
        y, z = (size_along(case.body, axis) / 2 - inset for axis in (Y, Z))
    else:
        y, z = (inside_bars(case, axis) - diameter / 2 for axis in (Y, Z))
    if 2 * min(y, z) < _LEAST_SIDE * diameter:
        return None
    mandrel, x = least_mandrel(case.design_basis.annex, diameter), -diameter / 2
    corners = closed_link([(x, -y, -z), (x, y, -z), (x, y, z), (x, -y, z)], (1, 0, 0), diameter, mandrel)
    return BarGroup(BarRole.LINK, "brace links", diameter, corners, mandrel=mandrel, part=region.meeting.name)


def placed_links(region: Region, ties: Ties, shape: BarGroup, spacing: float, room: Room) -> Iterator[tuple[Link, ...]]:
    """One link more each time, near the main tie until that is served, and then near the one that is served worst."""
    edge = cage_of(region.case).cover + shape.diameter
    levels = np.arange(
        math.ceil(max(ties.runs.low.min(), edge)), min(ties.runs.high.max(), region.case.body.length - edge), _STEP / 2
    )
    levels, links = levels[room.is_free(shape, levels)], tuple[Link, ...]()
    while len(levels):
        runs = ties.main if (ties.main.area > ties.provided(ties.main, links)).any() else ties.runs
        worst = (runs.area / np.maximum(ties.provided(runs, links), 1e-9)).argmax()
        outside = (levels < runs.low[worst]) | (levels > runs.high[worst])
        level = float(levels[np.lexsort((np.abs(levels - runs.centre[worst]), outside))[0]])
        levels, links = levels[np.abs(levels - level) >= spacing], (*links, Link(level, shape.diameter))
        yield links
