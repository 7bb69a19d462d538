"""The mesh of a wall, the U-bars that close it at its ends, and the ties between its layers."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np
import shapely

from ifcdesign.checks.concrete.bars import clear_distance
from ifcdesign.checks.sheet import Sheet
from ifcdesign.checks.wall.elevation import SMALL_OPENING, overlap
from ifcdesign.checks.wall.steel import inset_of
from ifcdesign.detailing.cages.main_bars import STOCK_LENGTH
from ifcdesign.detailing.cages.plan import NoRoom
from ifcdesign.detailing.cages.shapes import cross_tie
from ifcdesign.detailing.cages.wall.face import ALONG, UP, Face, Piece
from ifcdesign.detailing.cages.wall.plan import WallPlan, rounded_up
from ifcdesign.detailing.cages.wall.site import Site, point
from ifcdesign.structure.arrays import Bools, Floats
from ifcdesign.structure.rebar import BarGroup, BarRole
from ifcdesign.structure.space import Vector

_SHIFT_STEP = 5.0
_WIDEST_GAP = 1000.0


class _Row:
    """Finds the places of parallel bars between `low` and `high`, outside the stretches that are `taken`."""

    def __init__(self, taken: Floats, low: float, high: float, spacing: float, thickness: float) -> None:
        self._low, self._spacing, self._thickness = math.ceil(low), spacing, thickness
        cells = max(math.floor(high) - self._low + 1, 1)
        first, last = np.floor(taken[:, 0] - self._low + 1), np.ceil(taken[:, 1] - self._low)
        opened, closed = (np.bincount(np.clip(x, 0, cells).astype(int), minlength=cells + 1) for x in (first, last))
        self._free: Bools = np.cumsum(opened - closed)[:-1] == 0
        self.places: list[float] = []

    def keep_out(self, one: float, other: float) -> None:
        start, end = (max(math.ceil(place) - self._low, 0) for place in sorted((one, other)))
        self._free[start:end] = False

    def add_grid(self, low: float, high: float) -> None:
        """As many bars as the stretch has room for, about its middle. They move together if that clears them all."""
        free = self._low + np.flatnonzero(self._free)
        free = free[(free >= low - 0.5) & (free <= high + 0.5)]
        if not len(free):
            return
        count = math.floor((high - low) / self._spacing) + 1
        grid = np.round((low + high) / 2 + (np.arange(count) - (count - 1) / 2) * self._spacing)
        steps = np.arange(1, self._spacing / _SHIFT_STEP / 4) * _SHIFT_STEP
        shifts = np.append(0.0, np.column_stack([steps, -steps]))
        tried = np.clip(grid + shifts[:, None], free[0], free[-1]).astype(int)
        for place in tried[self._free[tried - self._low].sum(axis=1).argmax()].tolist():
            self._add_near(place, low - self._spacing / 2, high + self._spacing / 2)

    def fill(self, others: Sequence[float] = ()) -> list[tuple[float, float]]:
        """Adds bars where two, or one and one of the `others`, are too far apart. Gives the gaps that are left."""
        ends = self._low, self._low + len(self._free) - 1
        while True:
            gaps = [(a, b) for a, b in pairwise(sorted([*self.places, *others, *ends])) if b - a > self._spacing + 0.5]
            added = [self._add_near(a + (b - a) / math.ceil((b - a) / self._spacing), a + 1, b - 1) for a, b in gaps]
            if not any(added):
                self.places.sort()
                return gaps

    def trim(self, low: float, high: float) -> None:
        """Makes up for the bars between two places, which are cut there, with as many at each side."""
        for _ in range(sum(low < place < high for place in self.places)):
            self._add_near(low, low - self._spacing, low)
            self._add_near(high, high, high + self._spacing)

    def _add_near(self, place: float, low: float, high: float) -> bool:
        start = max(math.ceil(low) - self._low, 0)
        free = start + np.flatnonzero(self._free[start : max(math.floor(high) - self._low + 1, 0)])
        if len(free):
            cell, reach = int(free[np.abs(free + self._low - place).argmin()]), math.ceil(self._thickness)
            self._free[max(cell - reach + 1, 0) : cell + reach] = False
            self.places.append(float(cell + self._low))
        return bool(len(free))


def _row(site: Site, way: int, ys: Sequence[float], diameter: float, spacing: float) -> tuple[_Row, float, float]:
    """With the first and last place that a bar can have."""
    plan, margin = site.plan, inset_of(site.plan.cage) + diameter / 2
    x_min, z_min, x_max, z_max = plan.face.region.bounds
    low, high, run = (z_min, z_max, x_max - x_min) if way == UP else (x_min, x_max, z_max - z_min)
    # A bar that is lapped needs room for another beside it.
    aside = diameter * (run > STOCK_LENGTH)
    taken = site.taken(way, ys, diameter) + np.array([-aside, aside])
    apart = diameter + 2 * aside + clear_distance(Sheet(plan.case), diameter)
    return _Row(taken, low + margin, high - margin, spacing, apart), low + margin, high - margin


def place_horizontal(site: Site) -> list[Piece]:
    plan, pieces = site.plan, list[Piece]()
    for links in plan.cage.links:
        diameter = links.diameter
        ys = plan.crossing(diameter) if plan.layers == 1 else (diameter / 2 - plan.room, plan.room - diameter / 2)
        row, low, high = _row(site, ALONG, ys, diameter, links.spacing)
        row.add_grid(low, high)
        _remark(site, "horizontal", row.fill(), 0.0)
        pieces = plan.face.pieces(ALONG, row.places, plan.cage.cover + diameter / 2)
        site.place("the horizontal bars", [site.straight(BarRole.MESH, "horizontal bars", diameter, ALONG, pieces, ys)])
    return pieces


def place_vertical(site: Site, end_bars: Sequence[float]) -> list[Piece]:
    """Each pier has the bars that it was verified with, and those over and under the openings fill in between."""
    plan, mesh = site.plan, site.plan.cage.mesh
    if mesh is None:
        return []
    ys, margin = plan.uprights(mesh.diameter), inset_of(plan.cage) + mesh.diameter / 2
    row, low, high = _row(site, UP, ys, mesh.diameter, mesh.spacing)
    piers = [pier for one in plan.elevation.rows for pier in one.piers]
    limits = {-plan.size[1] / 2, plan.size[1] / 2, *(z for pier in piers for z in (pier.z_min, pier.z_max))}
    for start, end in [(low - margin, high + margin), *((pier.z_min, pier.z_max) for pier in piers)]:
        row.keep_out(start, start + margin + plan.seat(mesh.diameter))
        row.keep_out(end - margin - plan.seat(mesh.diameter) + 1, end + 1)
    for start, end in pairwise(sorted(limits)):
        if min(end - margin, high) >= max(start + margin, low):
            row.add_grid(start + margin, end - margin)
    for start, end in _pockets(plan):
        row.trim(start - margin, end + margin)
    columns = [(part.z_min + part.z_max) / 2 + bar.z for part in plan.parts("pier") for bar in part.cage.bars]
    jambs = [z for z in end_bars if min(abs(z - limit) for limit in limits) < 2 * margin and low < z < high]
    _remark(site, "vertical", row.fill([*columns, *(z for z in end_bars if z not in jambs)]), plan.size[1] / 2)
    pieces = _beside_columns(plan).pieces(UP, row.places, plan.cage.cover + mesh.diameter / 2)
    site.place("the vertical bars", [site.straight(BarRole.MESH, "vertical bars", mesh.diameter, UP, pieces, ys)])
    return pieces


def _pockets(plan: WallPlan) -> Iterator[tuple[float, float]]:
    """The z between which each narrow recess stops the mesh. The checks allow for the bars that a hole cuts."""
    holes = shapely.union_all([shapely.box(o.x_min, o.z_min, o.x_max, o.z_max) for o in plan.openings])
    for ring in (ring for part in shapely.get_parts(plan.face.region) for ring in part.interiors):
        _, start, _, end = ring.bounds
        if end - start <= SMALL_OPENING and not holes.intersects(shapely.Polygon(ring)):
            yield start, end


def _beside_columns(plan: WallPlan) -> Face:
    """A pier that is a column has only its own vertical bars between the openings."""
    caged = {part.name for part in plan.parts("pier")}
    piers = ((row, pier) for row in plan.elevation.rows for pier in row.piers if pier.name in caged)
    return plan.face.without([(row.x_min, pier.z_min, row.x_max, pier.z_max) for row, pier in piers])


def _remark(site: Site, which: str, gaps: Sequence[tuple[float, float]], start: float) -> None:
    if any(high - low > _WIDEST_GAP for low, high in gaps):
        raise NoRoom(f"the {which} bars find no room")
    site.remarks += [
        f"no {which} bar fits between {low + start:.0f} and {high + start:.0f} mm, which is more than the spacing "
        "that was verified."
        for low, high in gaps
    ]


def place_hairpins(site: Site, horizontal: Sequence[Piece]) -> None:
    """One beside each horizontal bar that stops at an end or at the side of an opening, where there is room."""
    plan, diameter = site.plan, site.plan.outer
    y, mandrel = plan.room - diameter / 2, plan.mandrel(diameter)
    if plan.layers == 1 or not horizontal or 2 * y < mandrel + diameter + 1:
        return
    leg = rounded_up(max(plan.bond(diameter).length(1.0) + mandrel / 2, 2 * plan.size[0]))
    sides = [-plan.size[1] / 2, plan.size[1] / 2, *(z for o in plan.elevation.openings for z in (o.z_min, o.z_max))]
    edges = defaultdict(list)
    for x, start, end in horizontal:
        if end - start >= leg and not any(
            overlap(p.z_min, p.z_max, start, end) > end - start - 1 for p in plan.parts("pier")
        ):
            for z, inward in ((start, 1), (end, -1)):
                if min(abs(z - side) for side in sides) < plan.joint:
                    edges[round(z, 1), inward].append(x + inward * diameter)
    inside = plan.face.within(plan.cage.cover + diameter / 2)
    for (z, inward), levels in edges.items():
        if any(part.z_min < z < part.z_max for part in plan.parts("pier")):
            continue
        corners = tuple(
            point(UP, 0.0, side * y, inward * reach) for side, reach in ((-1, leg), (-1, 0), (1, 0), (1, leg))
        )
        legs = shapely.linestrings([[(x, z), (x, z + inward * leg)] for x in levels])
        offsets = tuple(
            point(UP, x, 0.0, z) for x, held in zip(levels, shapely.covers(inside, legs), strict=True) if held
        )
        _add_clear(site, BarGroup(BarRole.EDGE, "U-bars", diameter, corners, offsets, mandrel))


def _add_clear(site: Site, group: BarGroup) -> tuple[Vector, ...]:
    """Gives the offsets of the bars for which there is no room."""
    if not group.offsets:
        return ()
    clear = dict(zip(group.offsets, site.clear(group), strict=True))
    if any(clear.values()):
        site.add([replace(group, offsets=tuple(offset for offset, fits in clear.items() if fits))])
    return tuple(offset for offset, fits in clear.items() if not fits)


def place_ties(site: Site, vertical: Sequence[Piece]) -> None:
    """EN 1992-1-1 9.6.4(1): around each pair of vertical bars."""
    plan, ties, mesh = site.plan, site.plan.cage.ties, site.plan.cage.mesh
    if ties is None or mesh is None:
        return
    diameter, mandrel = ties.diameter, max(plan.mandrel(ties.diameter), mesh.diameter)
    y, radius = plan.uprights(mesh.diameter)[1] + (mesh.diameter + diameter) / 2, (mandrel + diameter) / 2
    level = [group for group in site.groups if group.name in ("horizontal bars", "U-bars")]
    reach = (plan.outer + diameter) / 2
    taken = np.array([(x - reach, x + reach) for group in level for x, _, _ in group.offsets]).reshape(-1, 2)
    margin = plan.cage.cover + diameter
    row = _Row(taken, margin, plan.size[2] - margin, ties.spacing, diameter)
    row.add_grid(margin, plan.size[2] - margin)
    row.fill()
    missed = 0
    for z, levels in _tied(plan, vertical, row.places, diameter):
        left = tuple(point(UP, x, 0.0, z) for x in levels)
        for side in (1, -1):
            leg = -side * radius
            corners = cross_tie((0, -y, leg), (0, y, leg), (0, 0, side), diameter, mandrel)
            tie = BarGroup(BarRole.LINK, "ties between the layers", diameter, corners, left, mandrel)
            span = tie.axis()[:, 2]
            lines = shapely.linestrings(
                [[(x, z + span.min()), (x, z + span.max())] for x, _, _ in left] or np.zeros((0, 2, 2))
            )
            held = np.atleast_1d(shapely.covers(plan.face.within(plan.cage.cover + diameter / 2), lines))
            tried = tuple(offset for offset, inside in zip(left, held, strict=True) if inside)
            left = (*(offset for offset in left if offset not in tried), *_add_clear(site, replace(tie, offsets=tried)))
        missed += len(left)
    if missed:
        site.remarks.append(f"there is no room for {missed} of the ties between the layers. Fit them by hand.")


def _tied(
    plan: WallPlan, vertical: Sequence[Piece], levels: Sequence[float], diameter: float
) -> Iterator[tuple[float, list[float]]]:
    """Each vertical bar outside the cages of the lintels and piers, with the levels of its ties."""
    for z, start, end in vertical:
        caged = [part for part in plan.cage.parts if part.z_min < z < part.z_max]
        own = (x for x in levels if start + diameter < x < end - diameter)
        yield z, [x for x in own if not any(part.x_min < x < part.x_max for part in caged)]
