"""The bars along the edges of a wall and around its openings."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import chain

import numpy as np

from ifcdesign.checks.concrete.bars import clear_distance
from ifcdesign.checks.sheet import Sheet
from ifcdesign.checks.wall.elevation import TRIM, overlap
from ifcdesign.checks.wall.steel import end_bars, inset_of
from ifcdesign.detailing.cages.main_bars import STOCK_LENGTH
from ifcdesign.detailing.cages.wall.face import ALONG, UP, Face, Piece
from ifcdesign.detailing.cages.wall.links import Core
from ifcdesign.detailing.cages.wall.plan import LENGTH_STEP, WallPlan
from ifcdesign.detailing.cages.wall.site import Site, clipped
from ifcdesign.detailing.wall.layout import EDGE_BAR
from ifcdesign.structure.cage import bar_area
from ifcdesign.structure.rebar import BarGroup, BarRole, vectors
from ifcdesign.structure.section import Section

# How far a bar goes on past the corner of an opening, in diameters.
_PAST_CORNER = 60.0
# A bar that would stop this near the foot or the top goes on to it.
_NEAR_END = 300.0
_SHIFTS = (0.0, 12.0, 25.0, 40.0, 60.0, 80.0, 110.0)
_SHORTEST_SLOPE = 400.0

Stretch = tuple[float, float]


def place_end_bars(site: Site, piers: Sequence[Core]) -> list[float]:
    """At the ends of the wall and of its piers. Gives the z of those that stand in the plane of the mesh."""
    plan, places = site.plan, []
    caged = {((core.part.z_min + core.part.z_max) / 2 + bar.z, bar.diameter) for core in piers for bar in core.bars}
    gap = clear_distance(Sheet(plan.case), max([plan.upright, *(size for _, size in caged)])) if piers else 0.0
    cage = replace(plan.cage, end_bars=plan.cage.end_bars or (EDGE_BAR,) * plan.layers)
    for (edge, inward), (width, stretches) in _ends(plan).items():
        bars = [bar for bar in end_bars(cage, Section.rectangle(plan.size[0], width), plan.layers) if bar[1] > 0]
        if _in_pier_cage(plan, edge, inward, stretches, sum(bar_area(bar[2]) for bar in bars)):
            continue
        ranks = defaultdict(list)
        for y, z, diameter in bars:
            ranks[width / 2 - z + plan.seat(bars[0][2]), diameter].append(
                y if plan.layers == 2 else plan.uprights(diameter)[0]
            )
        name = "end bars" if abs(edge) > plan.size[1] / 2 - 1 else "opening bars"
        for (depth, diameter), ys in ranks.items():
            for stretch in _anchored(plan, stretches, diameter):
                z = plan.face.beside(UP, edge, inward, stretch, min(plan.joint, width / 3)) + inward * depth
                tried = (z + inward * shift for shift in _SHIFTS)
                zs = [z for z in tried if all(abs(z - other) >= (diameter + size) / 2 + gap for other, size in caged)]
                lines = (clipped(plan.face.pieces(UP, [z], cage.cover + diameter / 2), *stretch) for z in zs)
                ways = (site.straight(BarRole.EDGE, name, diameter, UP, pieces, ys) for pieces in lines)
                places.append(zs[site.place(f"the {name}", ways)])
    return places


def _ends(plan: WallPlan) -> dict[tuple[float, int], tuple[float, list[Stretch]]]:
    """For each edge and its inward sense: the length of the panel there, and the heights over which it is an edge."""
    _, length, height = plan.size
    ends = {(-way * length / 2, way): (length, [(0.0, height)]) for way in (1, -1)}
    for row in plan.elevation.rows:
        for pier in row.piers:
            for key in ((pier.z_min, 1), (pier.z_max, -1)):
                width, stretches = ends.get(key, (pier.length, []))
                ends[key] = min(width, pier.length), [*stretches, (row.x_min, row.x_max)]
    return ends


def _in_pier_cage(plan: WallPlan, edge: float, inward: int, stretches: Sequence[Stretch], area: float) -> bool:
    """Whether the bars of a pier that is a column stand in for the end bars. At the wall's end they must be as many."""
    cages = [
        part
        for part in plan.parts("pier")
        if part.z_min < edge + inward < part.z_max
        if abs(edge) < plan.size[1] / 2 - 1 or sum(bar.area for bar in part.cage.bars) >= area
    ]
    return all(
        sum(max(overlap(p.x_min, p.x_max, *one), 0.0) for p in cages) >= one[1] - one[0] - 1 for one in stretches
    )


def _anchored(plan: WallPlan, stretches: Sequence[Stretch], diameter: float) -> list[Stretch]:
    past, height = max(_PAST_CORNER * diameter, plan.lap(diameter)), plan.size[2]
    joined: list[Stretch] = []
    for low, high in sorted(stretches):
        start = low - past if low - past > _NEAR_END else 0.0
        end = high + past if high + past < height - _NEAR_END else height
        if joined and start < joined[-1][1] + _NEAR_END:
            start, end = joined[-1][0], max(end, joined.pop()[1])
        joined.append((start, end))
    return joined


def place_level_bars(site: Site) -> None:
    """At the foot, the top, the sills and the heads. Over an opening they lap with the bars of its lintel."""
    plan, (_, length, height) = site.plan, site.plan.size
    lintels, whole, past = plan.parts("lintel"), (-length / 2, length / 2), _PAST_CORNER * EDGE_BAR
    face = plan.face.without([(part.x_min, part.z_min, part.x_max, part.z_max) for part in lintels])
    _place_level(site, face, "edge bars", 0.0, 1, whole)
    _place_level(site, face, "edge bars", height, -1, whole)
    for opening in plan.elevation.openings:
        stretch = opening.z_min - past, opening.z_max + past
        on_lintel = any(
            abs(part.x_max - opening.x_min) < TRIM and part.z_min <= opening.z_min and opening.z_max <= part.z_max
            for part in lintels
        )
        if opening.x_min > 3 * TRIM and not on_lintel:
            _place_level(site, face, "opening bars", opening.x_min, -1, stretch)
    _place_slopes(site)


def _place_level(site: Site, face: Face, name: str, edge: float, inward: int, stretch: Stretch) -> None:
    plan = site.plan
    depth = inset_of(plan.cage) + EDGE_BAR / 2
    x = plan.face.beside(ALONG, edge, inward, stretch, min(2 * plan.joint, plan.size[2] / 4)) + inward * depth
    for piece in clipped(face.pieces(ALONG, [x], plan.cage.cover + EDGE_BAR / 2), *stretch):
        margin = plan.cage.cover + EDGE_BAR / 2
        free = (
            ys for ys in planes(plan, EDGE_BAR) if not site.meets_upright(ys, EDGE_BAR, piece, inward * _SHIFTS[-1])
        )
        lines = (
            (clipped(face.pieces(ALONG, [x + inward * shift], margin), *piece[1:]), ys)
            for ys in free
            for shift in _SHIFTS
        )
        tried = chain(lines, _interrupted(site, piece))
        site.place(f"the {name}", (site.straight(BarRole.EDGE, name, EDGE_BAR, ALONG, *line) for line in tried))


def _interrupted(site: Site, piece: Piece) -> Iterator[tuple[list[Piece], tuple[float, ...]]]:
    """A bar that cannot pass a tie and its tube stops at each side of it."""
    (x, start, end), ys, pieces = piece, site.plan.crossing(EDGE_BAR), []
    for low, high in sorted(site.taken(UP, ys, EDGE_BAR + 2, x).tolist()):
        pieces.append((x, start, min(low, end)))
        start = max(start, high)
    yield [*pieces, (x, start, end)], ys


def planes(plan: WallPlan, diameter: float) -> Iterator[tuple[float, ...]]:
    """Where horizontal bars can pass the vertical ones, the best first."""
    ys = plan.crossing(diameter)
    if plan.layers == 1:
        yield from (ys, (-ys[0],))
    else:
        yield from ((-y, y) for y in np.arange(ys[1], diameter / 2 - 0.1, -4.0).tolist())


def _place_slopes(site: Site) -> None:
    plan = site.plan
    for start, end in plan.face.edges(inset_of(plan.cage) + EDGE_BAR / 2):
        span = math.dist(start, end)
        if span < _SHORTEST_SLOPE or np.abs(end - start).min() < EDGE_BAR:
            continue
        # The ends stop short of the bars of the next edges.
        ahead, length = (end - start) / span, LENGTH_STEP * (span // LENGTH_STEP - 3)
        lap = 1.5 * plan.lap(EDGE_BAR)
        count = max(math.ceil((length - lap) / (STOCK_LENGTH - lap)), 1)
        each = LENGTH_STEP * ((length + (count - 1) * lap) / count // LENGTH_STEP)
        corners = vectors(np.insert(np.outer([0.0, each], ahead), 1, 0.0, axis=1))
        for index in range(count):
            x, z = start + ahead * ((span - length) / 2 + index * (each - lap))
            offsets = (vectors(np.array([(x, y, z) for y in ys])) for ys in planes(plan, EDGE_BAR))
            ways = ([BarGroup(BarRole.EDGE, "edge bars", EDGE_BAR, corners, found)] for found in offsets)
            site.place("the bars along a sloping edge", ways)
