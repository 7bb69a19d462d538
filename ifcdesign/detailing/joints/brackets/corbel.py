"""Lays out a corbel: a tie bent down at both ends, closed links, and assembly bars in their lower corners."""

import math
from contextlib import suppress
from dataclasses import replace
from itertools import product

from ifcdesign.checks.joints.brackets.legs import FREE_TAIL
from ifcdesign.checks.joints.brackets.model import Bars
from ifcdesign.detailing.cages.clearance import Steel
from ifcdesign.detailing.cages.shapes import closed_link
from ifcdesign.detailing.joints.brackets import links, tie
from ifcdesign.detailing.joints.brackets.links import Outline
from ifcdesign.detailing.joints.brackets.room import Layout, NoRoom, Recipe, Room, joined, obstacles
from ifcdesign.detailing.joints.brackets.rows import Interval, bend, free_places, in_a_row, measured, planar
from ifcdesign.structure.cage import bar_area
from ifcdesign.structure.rebar import BarGroup, BarRole
from ifcdesign.structure.section import Point
from ifcdesign.structure.settings.brackets import Row

# To miss the bars of another corbel, a tie may lie lower and turn down earlier.
_DROPS, _SHORTER = (0.0, 16.0, 38.0, 60.0), (0.0, 65.0)
_SMALLER = (0.0, 30.0, 60.0)  # and a horizontal link may be narrower
_LINK_HOLD = 150.0  # a horizontal link reaches at least this far into the host
_HOST_TAIL = 15.0  # diameters, to lap with the far bars
_ASSEMBLY = 8.0
_LINKED_DEPTH = 0.75


def lay_corbel(room: Room, recipe: Recipe, *, clear: bool = True) -> Layout:
    """Raises NoRoom. Unless they must be `clear`, the bars take no notice of others."""
    level, steel = tie.first_level(room.concrete, recipe), obstacles(room) if clear else None
    is_crossed = clear and room.earlier
    *ways, last = product(_DROPS if is_crossed and recipe.level is None else (0.0,), _SHORTER if is_crossed else (0.0,))
    for drop, shorter in ways:
        with suppress(NoRoom):
            return _at_level(replace(room, back=room.back + shorter), recipe, level + drop, steel)
    return _at_level(replace(room, back=room.back + last[1]), recipe, level + last[0], steel)


def link_stretch(room: Room, diameter: float, under_tie: float) -> Interval:
    """Along s for horizontal links, and along x for upright ones."""
    concrete = room.concrete
    if not concrete.is_short:
        return tie.link_stretch(room, diameter)
    deepest = concrete.depth_at(concrete.pad.x / 2) - concrete.provisions.cover_of(diameter) - 2 * diameter
    return under_tie + links.pitch_of(concrete, diameter) + diameter, min(_LINKED_DEPTH * concrete.h, deepest)


def _at_level(room: Room, recipe: Recipe, level: float, steel: Steel | None) -> Layout:
    concrete, row = room.concrete, recipe.links
    stretch = link_stretch(room, row.diameter, level + tie.steps_of(concrete, recipe.tie)[-1])
    fitting = min(row.number, links.capacity(concrete, row.diameter, stretch))
    if steel and fitting < row.number:
        raise NoRoom("links")
    if concrete.is_short and fitting:
        # Each link in the middle of its share of the depth, as far as their spacing allows.
        length = stretch[1] - stretch[0]
        margin = min(length / (2 * fitting), (length - (fitting - 1) * links.pitch_of(concrete, row.diameter)) / 2)
        stretch = stretch[0] + margin, stretch[1] - margin
    places = links.evenly(concrete, row._replace(number=fitting), stretch)
    closed = _horizontal(room, recipe, places, steel) if concrete.is_short else _upright(room, row, places, steel)
    around = steel and joined(steel, Steel.of(closed))
    rows = tie.tie_rows(room, recipe, level, around, lambda *layer: _in_the_host(room, recipe, *layer))
    if concrete.is_short:
        bars = Bars(measured(rows, 0.0), horizontal_area=fitting * row.legs * bar_area(row.diameter))
    else:
        bars = Bars(measured(rows, 0.0), links.measured_links(closed))
    framing = (
        _assembly(room, row, joined(around, Steel.of(rows))) if around and closed and not concrete.is_short else []
    )
    shared = (*rows, *(closed if concrete.is_short else ())) if room.through else ()
    return Layout((*rows, *closed, *framing), bars, steel is not None, shared)


def _in_the_host(room: Room, recipe: Recipe, row: Row, s: float, step: float, tip: list[Point]) -> list[Point]:
    if room.through:
        return [(-room.concrete.behind - x, s) for x, s in reversed(tip)]
    size, radius = row.diameter, (recipe.mandrel + row.diameter) / 2
    is_wrapped = room.concrete.is_short and _link_back(room, recipe) < room.far_bars + recipe.links.diameter
    back = room.far_bars + recipe.links.diameter if is_wrapped else room.back
    start = back + size / 2 + step + radius
    tail = min(max(recipe.tail, _HOST_TAIL * size), room.floor - s - radius)
    if start > -1 or tail < FREE_TAIL * size:
        raise NoRoom("bend")
    return [(-x, s) for x, s in reversed(bend((-start, s), radius, math.pi / 2, tail))]


def _link_back(room: Room, recipe: Recipe) -> float:
    """Horizontal links end in front of the tie's bends. In a thin host they go around its tails."""
    size, step = recipe.tie[-1].diameter, tie.steps_of(room.concrete, recipe.tie)[-1]
    before_the_bends = room.back + step + recipe.mandrel / 2 + size + 2 * recipe.links.diameter
    return before_the_bends if before_the_bends <= -_LINK_HOLD else room.far_bars + recipe.links.diameter / 2


def _slant(room: Room) -> float:
    """How much a distance from the underside is, measured along s."""
    return math.hypot(1, (room.concrete.h - room.concrete.tip) / room.concrete.projection)


def _upright(room: Room, row: Row, places: list[float], steel: Steel | None) -> list[BarGroup]:
    concrete, size = room.concrete, row.diameter
    inset = concrete.provisions.cover_of(size) + size / 2
    groups = []
    for same in [places] if concrete.tip == concrete.h and places else [[x] for x in places]:
        high = concrete.depth_at(same[0] + size / 2) - inset * _slant(room)
        groups += links.upright(concrete, "links", row, Outline(concrete.b / 2 - inset, inset, high), same)
    if steel and not links.is_clear(groups, steel):
        raise NoRoom("links")
    return groups


def _horizontal(room: Room, recipe: Recipe, levels: list[float], steel: Steel | None) -> list[BarGroup]:
    """Each passes inside the host's bars, and moves a little where the bars of another corbel are in its way."""
    groups: list[BarGroup] = []
    row, back = recipe.links, _link_back(room, recipe)
    for level in levels:
        for less, lower in product(_SMALLER, (0.0, 2.5, -2.5)) if room.earlier else [(0.0, 0.0)]:
            with suppress(NoRoom):
                inside = replace(room, sides=(room.sides[0] + less, room.sides[1] - less))
                groups.append(_flat_link(inside, row, level + lower * row.diameter, back + less / 2, steel))
                steel = steel and joined(steel, Steel.of(groups[-1:]))
                break
        else:
            raise NoRoom("links")
    return groups


def _flat_link(room: Room, row: Row, s: float, back: float, steel: Steel | None) -> BarGroup:
    concrete, size = room.concrete, row.diameter
    inset = concrete.provisions.cover_of(size) + size / 2
    nose, above = concrete.projection - inset, concrete.h - s - size / 2 - inset * _slant(room)
    if concrete.tip < concrete.h:
        nose = min(nose, above * concrete.projection / (concrete.h - concrete.tip))
    back = -concrete.behind - nose if room.through else back
    half = min(concrete.b / 2 - inset, -room.sides[0] - size / 2, room.sides[1] - size / 2)
    if steel:
        side = planar(BarRole.LINK, "", 2 * size, [(back, s), (nose, s)])
        free = free_places(replace(side, diameter=size + 2), steel, -half, half)
        half = min(-free[0][0], free[-1][1]) if free else 0.0
    (left, right), *others = Outline(half, 0.0, 0.0).parts(row)
    if min(right - left, nose - back) < links.least_side(concrete, size) or min(nose, above) <= 0:
        raise NoRoom("links")
    corners = [(x, y, s - size / 2) for x, y in ((back, left), (nose, left), (nose, right), (back, right))]
    mandrel, offsets = concrete.provisions.mandrel(size), (left, *(start for start, _ in others))
    shape = closed_link(corners, (0, 0, 1), size, mandrel)
    group = BarGroup(BarRole.LINK, "links", size, shape, tuple((0.0, y - left, 0.0) for y in offsets), mandrel)
    if steel and not links.is_clear([group], steel):
        raise NoRoom("links")
    return group


def _assembly(room: Room, row: Row, steel: Steel) -> list[BarGroup]:
    """They carry nothing, and are left out where they do not fit."""
    concrete = room.concrete
    inset = (tie.axis_distance(concrete, _ASSEMBLY, row.diameter) + 1) * _slant(room)
    fall = (concrete.h - concrete.tip) / concrete.projection
    under = inset + fall * row.diameter
    start = max(room.back, -concrete.behind / 2) + _ASSEMBLY
    end = tie.link_stretch(room, row.diameter)[1] + row.diameter
    ends = [(x, concrete.h - fall * x - under) for x in (start, end)]
    if ends[0][1] + _ASSEMBLY > room.floor:
        return []
    with suppress(NoRoom):
        shape = planar(BarRole.ASSEMBLY, "assembly bars", _ASSEMBLY, ends)
        return [in_a_row(concrete, shape, 2, steel, *tie.across(room, _ASSEMBLY, row.diameter))]
    return []
