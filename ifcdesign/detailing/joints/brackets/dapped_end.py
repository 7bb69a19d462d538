"""Lays out a dapped end. Its links and the lengths of its ties follow the truss, and so the loads."""

import math
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace

from ifcdesign.checks.joints.brackets import dapped_end as method
from ifcdesign.checks.joints.brackets.cantilever import solve
from ifcdesign.checks.joints.brackets.legs import FREE_TAIL
from ifcdesign.checks.joints.brackets.model import Bars, Concrete, Load
from ifcdesign.detailing.cages.clearance import Steel
from ifcdesign.detailing.joints.brackets import links, tie
from ifcdesign.detailing.joints.brackets.links import Outline
from ifcdesign.detailing.joints.brackets.room import Layout, NoRoom, Recipe, Room, joined, obstacles, round_up
from ifcdesign.detailing.joints.brackets.rows import bend, free_places, in_a_row, measured, planar
from ifcdesign.eurocode.en1992.anchorage import anchorage_length
from ifcdesign.structure.cage import bar_area
from ifcdesign.structure.rebar import BarGroup, BarRole
from ifcdesign.structure.settings.brackets import Row

BOTTOM = "bottom tie"
_SPARE = 30.0  # on the lengths of the ties
_WIDEST_PITCH = 100.0
_LEAST_RISE = 100.0  # from the bottom tie to the nib's
_HAIRPIN = 8.0


def hanger_length(concrete: Concrete, row: Row) -> float:
    """With the covers. The hooks make a link twice as thick as its bar."""
    spaced = (row.number - 1) * links.pitch_of(concrete, row.diameter)
    return spaced + 2 * row.diameter + 2 * concrete.provisions.cover_of(row.diameter)


def lay_dapped_end(room: Room, recipe: Recipe, loads: Sequence[Load], *, clear: bool = True) -> Layout:
    """Raises NoRoom. Unless they must be `clear`, the bars take no notice of others."""
    with suppress(NoRoom):
        return _with_bottom_tie(room, recipe, loads, clear, over=True)
    return _with_bottom_tie(room, recipe, loads, clear, over=False)


def _with_bottom_tie(room: Room, recipe: Recipe, loads: Sequence[Load], clear: bool, *, over: bool) -> Layout:
    """It lies `over` the beam's bottom bars, or among them."""
    concrete, level = room.concrete, tie.first_level(room.concrete, recipe)

    def outline(row: Row, in_nib: bool = False) -> Outline:
        if clear and row.number:
            return links.around_main_bars(room, row, in_nib=in_nib)
        return links.plain_outline(room, row.diameter, in_nib=in_nib)

    stretch = tie.link_stretch(room, recipe.links.diameter)
    in_nib = min(recipe.links.number, links.capacity(concrete, recipe.links.diameter, stretch))
    if clear and (in_nib < recipe.links.number or hanger_length(concrete, recipe.hangers) > recipe.x_1):
        raise NoRoom("links")
    nib_places = links.evenly(concrete, recipe.links._replace(number=in_nib), stretch)
    nib_links = links.upright(concrete, "nib links", recipe.links, outline(recipe.links, True), nib_places)
    hung = _centred(recipe.hangers, -recipe.x_1 / 2, links.pitch_of(concrete, recipe.hangers.diameter))
    hangers = links.upright(concrete, "hangers", recipe.hangers, outline(recipe.hangers), hung)
    inside = [(row, outline(row)) for row in (recipe.hangers, recipe.beam_links)]
    floor = max(concrete.soffit + room.inset, *(found.low + row.diameter / 2 for row, found in inside))
    half = min(concrete.b / 2 - room.inset, *(found.half - row.diameter / 2 for row, found in inside))
    bottom_level = _bottom_level(room, recipe, floor, level, over)

    centroid = level + tie.mean_step(concrete, recipe.tie)
    lost = method.lost_depth(concrete, links.measured_links(hangers))
    solved = [solve(concrete, load, centroid, recipe.x_1, lost) for load in loads]
    rise = centroid - bottom_level - tie.mean_step(concrete, recipe.bottom)
    if rise <= 0 or not all(nib.z for _, nib in solved):
        raise NoRoom("truss")
    load, nib = max(solved, key=lambda pair: pair[0].F / pair[0].strengths.f_yd)
    x_D = method.second_node(load, nib, recipe.x_1, rise)
    places = _second_links(concrete, recipe, x_D, min(hung, default=0.0), clear)
    second = links.upright(concrete, "links behind the hangers", recipe.beam_links, inside[1][1], places)
    first = -max(places, default=-x_D)
    forces = [(load, nib.F_t) for load, nib in solved]
    tie_end = -round_up(max(first + _anchorage(concrete, recipe.tie, forces), x_D) + _SPARE, 10)
    bottom_end = -round_up(max(_lap_end(concrete, recipe.bottom, forces, x_D), concrete.h) + _SPARE, 10)
    if min(tie_end, bottom_end, *places) < room.back:
        raise NoRoom("length")

    closed, steel = [*nib_links, *hangers, *second], None
    if clear:
        if not links.is_clear(closed, steel := obstacles(room)):
            raise NoRoom("links")
        steel = joined(steel, Steel.of(closed))
    within = min(half, outline(recipe.links, True).half - recipe.links.diameter / 2)
    rows = tie.tie_rows(
        replace(room, sides=(-within, within)), recipe, level, steel, lambda row, s, step, tip: [(tie_end, s)]
    )
    steel = steel and joined(steel, Steel.of(rows))
    bottom = _bottom_rows(room, recipe, bottom_level, bottom_end, half, steel)
    loops = _hairpins(room, recipe, rows, half, joined(steel, Steel.of(bottom))) if steel and concrete.is_short else []
    in_front, lifting, behind = map(links.measured_links, (nib_links, hangers, second))
    bars = Bars(measured(rows, 0.0), in_front, 0.0, measured(bottom, bottom_end + 1), lifting, behind, recipe.x_1)
    return Layout((*rows, *bottom, *closed, *loops), bars, clear)


def _centred(row: Row, x: float, pitch: float) -> list[float]:
    return [x + (k - (row.number - 1) / 2) * pitch for k in range(row.number)]


def _second_links(concrete: Concrete, recipe: Recipe, x_D: float, last_hanger: float, clear: bool) -> list[float]:
    row, least = recipe.beam_links, links.pitch_of(concrete, recipe.beam_links.diameter)
    wanted = method.SPREAD * (x_D - recipe.x_1 / 2) / max(row.number - 1, 1)
    places = _centred(row, -round(x_D), max(5 * (min(wanted, _WIDEST_PITCH) // 5), least))
    if clear and places and places[-1] > last_hanger - least - recipe.hangers.diameter:
        raise NoRoom("links")
    return places


def _anchorage(concrete: Concrete, layers: Sequence[Row], forces: Sequence[tuple[Load, float]]) -> float:
    area, size = sum(row.number * bar_area(row.diameter) for row in layers), max(row.diameter for row in layers)
    good = concrete.provisions.good_bond
    l_b_rqd = max(load.strengths.basic_length(size, force / area, good) for load, force in forces)
    return anchorage_length(l_b_rqd=l_b_rqd, diameter=size, alpha=1.0)


def _lap_end(concrete: Concrete, layers: Sequence[Row], forces: Sequence[tuple[Load, float]], x_D: float) -> float:
    sizes = [row.diameter for row in layers for _ in range(row.number)]
    return max(sum(method.lap_of(concrete, load, sizes, force, x_D) or (x_D,)) for load, force in forces)


def _bottom_level(room: Room, recipe: Recipe, floor: float, tie_level: float, over: bool) -> float:
    concrete, size = room.concrete, recipe.bottom[0].diameter
    lowest = max(
        floor + size / 2, concrete.soffit + max(tie.axis_distance(concrete, size, 0), concrete.provisions.fire)
    )
    third = concrete.soffit + concrete.behind / 3
    main = max((rod.start[2] + rod.radius for rod in room.host_bars if rod.start[2] < third), default=-math.inf)
    levels = (max(main + gap + size / 2, lowest) for gap in (concrete.provisions.gap(size), 0.0))
    return next((level for level in levels if over and level <= tie_level - _LEAST_RISE), lowest)


def _bottom_rows(
    room: Room, recipe: Recipe, level: float, end: float, half: float, steel: Steel | None
) -> list[BarGroup]:
    """Bent up at the end face. The tails pass between the bars of the nib's tie, or else stop under them."""
    concrete, groups = room.concrete, []
    for row, step in zip(recipe.bottom, tie.steps_of(concrete, recipe.bottom), strict=True):
        size, s, radius = row.diameter, level + step, (recipe.mandrel + row.diameter) / 2
        start = -max(tie.axis_distance(concrete, size, 0), concrete.provisions.fire) - step - radius
        low, high = tie.across(room, size, recipe.hangers.diameter)
        sides = max(low, size / 2 - half), min(high, half - size / 2)
        under_tie = tie.first_level(concrete, recipe) - recipe.tie[0].diameter / 2 - size / 2
        tops = min(tie.ceiling(room), concrete.h - room.inset), under_tie
        tails = dict.fromkeys(min(recipe.tail, top - s - radius) for top in tops)
        for tail in (tail for tail in tails if tail >= min(FREE_TAIL * size, recipe.tail)):
            corners = [(end, s), *bend((start, s), radius, math.pi / 2, max(tail, 0.5))]
            with suppress(NoRoom):
                shape = planar(BarRole.MAIN, BOTTOM, size, corners, recipe.mandrel)
                groups.append(in_a_row(concrete, shape, row.number, steel, *sides))
                break
        else:
            raise NoRoom(BOTTOM)
        steel = steel and joined(steel, Steel.of(groups[-1:]))
    return groups


def _hairpins(room: Room, recipe: Recipe, rows: Sequence[BarGroup], half: float, steel: Steel) -> list[BarGroup]:
    """The horizontal links of EN 1992-1-1 J.3(2), inside the tie's tails. The truss needs none, so those that fit."""
    concrete, inner, size = room.concrete, rows[-1], _HAIRPIN
    area = concrete.provisions.horizontal_links * sum(row.number * bar_area(row.diameter) for row in recipe.tie)
    stretch = inner.corners[0][2] + inner.radius + size, min(tie.ceiling(room), concrete.tip - room.inset) - 5 * size
    count = min(math.ceil(area / (2 * bar_area(size))), links.capacity(concrete, size, stretch))
    nose, end = inner.corners[1][0] - (inner.diameter + size) / 2, inner.corners[0][0]
    mandrel, groups = concrete.provisions.mandrel(size), []
    for s in links.evenly(concrete, Row(count, size), stretch):
        leg = planar(BarRole.LINK, "", size, [(end, s), (nose, s)])
        if free := free_places(leg, steel, size / 2 - half, half - size / 2):
            left, right, s = round(free[0][0], 2), round(free[-1][1], 2), round(s, 2)
            corners = (end, left, s), (nose, left, s), (nose, right, s), (end, right, s)
            group = BarGroup(BarRole.LINK, "horizontal links", size, corners, mandrel=mandrel)
            if right - left > concrete.b / 3 and links.is_clear([group], steel):
                groups.append(group)
    return groups
