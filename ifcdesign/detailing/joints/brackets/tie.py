"""The tie along the bearing face, and the stretch in which the cantilever has its links."""

import math
from collections.abc import Callable, Sequence
from itertools import pairwise

from ifcdesign.checks.joints.brackets.legs import FREE_TAIL
from ifcdesign.checks.joints.brackets.model import Concrete
from ifcdesign.checks.joints.brackets.modelled import useful_width
from ifcdesign.detailing.cages.clearance import Steel
from ifcdesign.detailing.joints.brackets.room import NoRoom, Recipe, Room, joined
from ifcdesign.detailing.joints.brackets.rows import Interval, bend, in_a_row, planar
from ifcdesign.structure.cage import bar_area
from ifcdesign.structure.rebar import BarGroup, BarRole
from ifcdesign.structure.section import Point
from ifcdesign.structure.settings.brackets import Row

TIE = "tie"
_SHARPEST = math.radians(160)
_HOOK = math.radians(135)
_SHORTEST_TAIL = 0.5


def axis_distance(concrete: Concrete, diameter: float, link: float) -> float:
    """Of a bar that lies within a link, or within none for 0."""
    provisions = concrete.provisions
    return max(provisions.cover_of(link) + link, provisions.cover_of(diameter)) + diameter / 2


def steps_of(concrete: Concrete, layers: Sequence[Row]) -> list[float]:
    """How far each layer lies inside the first."""
    steps = [0.0]
    for outer, inner in pairwise(layers):
        gap = concrete.provisions.gap(max(outer.diameter, inner.diameter))
        steps.append(steps[-1] + (outer.diameter + inner.diameter) / 2 + gap)
    return steps


def mean_step(concrete: Concrete, layers: Sequence[Row]) -> float:
    areas = [row.number * bar_area(row.diameter) for row in layers]
    return sum(area * step for area, step in zip(areas, steps_of(concrete, layers), strict=True)) / sum(areas)


def first_level(concrete: Concrete, recipe: Recipe) -> float:
    if recipe.level is not None:
        return recipe.level - mean_step(concrete, recipe.tie)
    return axis_distance(concrete, recipe.tie[0].diameter, recipe.links.diameter)


def across(room: Room, diameter: float, link: float) -> Interval:
    concrete = room.concrete
    side = max(axis_distance(concrete, diameter, link), concrete.provisions.fire)
    half = min(concrete.b / 2 - side, useful_width(concrete) / 2 - 1)
    return max(-half, room.sides[0] + diameter / 2), min(half, room.sides[1] - diameter / 2)


def link_stretch(room: Room, diameter: float) -> Interval:
    """Upright links stand between the root and the middle of the pad, short of any hole."""
    concrete = room.concrete
    juts_out = concrete.b / 2 > min(-room.sides[0], room.sides[1]) + room.inset + 1 and not concrete.dapped
    start = diameter + (concrete.provisions.cover_of(diameter) if juts_out else 2.0)
    before_holes = (hole.start[0] - hole.radius - diameter for hole in room.holes)
    cover = concrete.provisions.cover_of(diameter)
    return start, min(concrete.pad.x - 1, concrete.projection - cover - diameter, *before_holes)


def tie_rows(
    room: Room,
    recipe: Recipe,
    level: float,
    steel: Steel | None,
    inner: Callable[[Row, float, float, list[Point]], list[Point]],
) -> list[BarGroup]:
    """`inner` gives the corners behind the root from the layer, its s, its step and its corners at the tip."""
    groups = []
    for row, step in zip(recipe.tie, steps_of(room.concrete, recipe.tie), strict=True):
        tip = _tip(room, recipe, row.diameter, level + step, step, steel is not None)
        shape = planar(BarRole.MAIN, TIE, row.diameter, [*inner(row, level + step, step, tip), *tip], recipe.mandrel)
        sides = across(room, row.diameter, recipe.links.diameter)
        groups.append(in_a_row(room.concrete, shape, row.number, steel, *sides))
        steel = steel and joined(steel, Steel.of(groups[-1:]))
    return groups


def ceiling(room: Room) -> float:
    """The s at which tails meet a dapped beam's top bars."""
    top = (rod.start[2] - rod.radius - 2 for rod in room.host_bars if rod.start[2] > 0.6 * room.concrete.h)
    return min(top, default=math.inf) if room.concrete.dapped else math.inf


def _tip(room: Room, recipe: Recipe, size: float, s: float, step: float, whole_tail: bool) -> list[Point]:
    """Bent square, or back along a sloping underside where that leaves too little room for a tail."""
    concrete, link = room.concrete, recipe.links.diameter
    radius, least = (recipe.mandrel + size) / 2, min(FREE_TAIL * size, recipe.tail)
    wrapped = link if concrete.is_short and not concrete.dapped else 0.0
    start = concrete.projection - max(axis_distance(concrete, size, wrapped), concrete.provisions.fire) - step - radius
    slope = math.atan2(concrete.h - concrete.tip, concrete.projection)
    under = concrete.provisions.cover_of(size) / math.cos(slope)
    if recipe.hook:
        corners = bend((start, s), radius, _HOOK, max(recipe.tail, _SHORTEST_TAIL))
        axis = planar(BarRole.MAIN, TIE, size, [(start - 1, s), *corners], recipe.mandrel).axis().tolist()
        if any(x < size or low > concrete.depth_at(x) - under - size / 2 / math.cos(slope) for x, _, low in axis):
            raise NoRoom("bend")
        return corners
    free = concrete.depth_at(start + radius + size / 2) - under - s - radius
    tail = min(recipe.tail, free, max(ceiling(room) - s - radius, least))
    if tail >= least or (tail >= 0 and not whole_tail and not slope):
        return bend((start, s), radius, math.pi / 2, max(tail, _SHORTEST_TAIL))
    if math.pi - slope > _SHARPEST:
        raise NoRoom("bend")
    inside = max(axis_distance(concrete, size, link), concrete.provisions.fire) + step + radius
    start = min(start, (concrete.h - s - radius - inside / math.cos(slope)) / math.tan(slope))
    # The tail stops short of the root, where it would be taken for a second tie.
    tail = min(recipe.tail, (start + radius * math.sin(slope)) / math.cos(slope) - size)
    if start <= 0 or tail < least:
        raise NoRoom("bend")
    return bend((start, s), radius, math.pi - slope, max(tail, _SHORTEST_TAIL))
