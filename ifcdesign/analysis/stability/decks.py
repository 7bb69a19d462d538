"""Gathers slabs and beams into rigid decks, and finds the uprights that each deck meets."""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence

import numpy as np
import shapely

from ifcdesign.analysis.stability.parts import REACH, SHORTEST_LIFT, Deck, Upright
from ifcdesign.analysis.stability.plan import body_of, ends_of, groups_of, level_direction, main_axes
from ifcdesign.structure.arrays import Floats, Ints
from ifcdesign.structure.floors import Slab
from ifcdesign.structure.load_path import LoadPath
from ifcdesign.structure.member import Kind, Member

_TOUCH = 10.0  # a wider gap may be a movement joint
_JOINT = 100.0  # the widest gap at which a slab still holds an upright
_TO_THE_GRID = 300.0  # and a wall that carries nothing, since slabs are often drawn to the grid lines
_BEAM_WIDTH = 1000.0  # what a beam counts for, beside slabs, in choosing a level
_STEEP = math.sin(math.radians(25))
_SQUARE = math.cos(math.radians(15))
_MINOR = 0.15  # of the deck above: a landing, a rail or a small gallery
_ON_GRADE = 0.5  # of the uprights that a deck meets


def decks_of(
    members: Mapping[str, Member], slabs: Sequence[Slab], path: LoadPath, uprights: list[Upright]
) -> list[Deck]:
    """The lowest first. Fills in the `decks` of each upright."""
    suspended = {global_id for level in path.levels for global_id in level.slabs}
    beams = [member for member in members.values() if _lies(member)]
    suspended |= _small_roofs(slabs, beams, path)
    slabs = [slab for slab in slabs if slab.global_id in suspended]
    names = [slab.global_id for slab in slabs] + [beam.global_id for beam in beams]
    if not names or not uprights:
        return []
    number = {name: index for index, name in enumerate(names)}
    standing = {member.global_id: upright for upright in uprights for member in upright.members}
    piled = [(number[b.upper], number[b.lower]) for b in path.bearings if b.upper in number and b.lower in number]
    z, size, under_slab = _heights(slabs, beams, piled)
    level = _levels(z, size)

    met: list[tuple[Upright, int]] = []
    for bearing in path.bearings:
        if bearing.upper in number and bearing.lower in standing:
            met.append((standing[bearing.lower], number[bearing.upper]))
            standing[bearing.lower].carries_floor = True
        elif bearing.upper in standing and bearing.lower in number:
            met.append((standing[bearing.upper], number[bearing.lower]))
    met += _beside(slabs, level, uprights, _TOUCH)
    joined = [pair for pair in (*piled, *_touching(slabs)) if level[pair[0]] == level[pair[1]]]
    first: dict[tuple[Upright, float], int] = {}
    joined += [(first.setdefault((upright, level[element]), element), element) for upright, element in met]
    group = groups_of(len(names), joined)

    decks = {}
    for label in np.unique(group).tolist():
        own = np.flatnonzero(group == label)
        own_beams = [beams[index - len(slabs)] for index in own if index >= len(slabs)]
        decks[label] = _deck(float(level[own[0]]), [slabs[index] for index in own if index < len(slabs)], own_beams)
    idle = [upright for upright in uprights if upright.kind is Kind.WALL and not upright.carries_floor]
    met += [*_beside(slabs, level, uprights, _JOINT), *_beside(slabs, level, idle, _TO_THE_GRID)]
    for upright, element in (*met, *_round_corners(met, level, uprights)):
        deck = decks[group[element]]
        if all(other.level != deck.level for other in upright.decks):
            upright.decks.append(deck)
        proven = under_slab[element] or (deck.stiff and not deck.slabs)
        if proven and deck in upright.decks and deck not in upright.proven:
            upright.proven.append(deck)
    for label, deck in decks.items():
        own = np.flatnonzero(group == label)
        deck.level = float(z[own[_largest_first(size[own], z[own])[0]]])
    return _kept(list(decks.values()), uprights, path.continuous)


def _small_roofs(slabs: Sequence[Slab], beams: Sequence[Member], path: LoadPath) -> set[str]:
    """Those over the highest level that share a support with beams. They make no level, but steady those beams."""
    highest = max((level.elevation for level in path.levels), default=math.inf) + SHORTEST_LIFT
    roofs, lying = {slab.global_id for slab in slabs if slab.soffit > highest}, {beam.global_id for beam in beams}
    under_beams = {b.lower for b in path.bearings if b.upper in lying and b.point[2] > highest}
    return {b.upper for b in path.bearings if b.upper in roofs and b.lower in under_beams}


def _lies(member: Member) -> bool:
    return member.kind is Kind.BEAM or (member.kind is Kind.BRACE and abs(body_of(member).frame.x[2]) < _STEEP)


def _heights(
    slabs: Sequence[Slab], beams: Sequence[Member], piled: list[tuple[int, int]]
) -> tuple[Floats, Floats, list[bool]]:
    """Of each slab and beam: the level, the size, and whether it is or carries a slab, whose level it then has."""
    height = [(slab.top + slab.soffit + slab.thickness) / 2 for slab in slabs]
    height += [ends_of(body_of(beam))[:, 2].mean() + body_of(beam).section.bounds[3] for beam in beams]
    size = [slab.outline.area for slab in slabs] + [body_of(beam).length * _BEAM_WIDTH for beam in beams]
    z, weight = np.array(height), np.array(size)
    lower = defaultdict(list)
    for upper, under in piled:
        lower[upper].append(under)
    under_slab = [index < len(slabs) for index in range(len(z))]
    for slab in _largest_first(weight[: len(slabs)], z[: len(slabs)]).tolist():
        waiting = list(lower[slab])
        while waiting:
            if not under_slab[beam := waiting.pop()]:
                under_slab[beam], z[beam] = True, z[slab]
                waiting += lower[beam]
    return z, weight, under_slab


def _largest_first(size: Floats, z: Floats) -> Ints:
    """Of the equal units of a sloping roof the highest comes first, and never the one that round-off makes larger."""
    return np.lexsort((-np.round(z), -np.round(size / 1e3)))


def _levels(z: Floats, weight: Floats) -> Floats:
    """The most usual heights draw in those near them."""
    heights, own = np.unique(np.round(z), return_inverse=True)
    level = np.full(len(heights), np.nan)
    for index in np.argsort(-np.bincount(own, weight), kind="stable"):
        if np.isnan(level[index]):
            level[np.isnan(level) & (np.abs(heights - heights[index]) < SHORTEST_LIFT)] = heights[index]
    return np.asarray(level[own])


def _touching(slabs: Sequence[Slab]) -> Iterator[tuple[int, int]]:
    if slabs:
        outlines = [slab.outline for slab in slabs]
        yield from map(tuple, shapely.STRtree(outlines).query(outlines, "dwithin", _TOUCH).T.tolist())


def _beside(slabs: Sequence[Slab], level: Floats, uprights: list[Upright], gap: float) -> list[tuple[Upright, int]]:
    if not slabs or not uprights:
        return []
    plans = np.array([upright.plan for upright in uprights])
    outlines = np.array([slab.outline for slab in slabs])
    slab, own = shapely.STRtree(plans).query(shapely.buffer(shapely.envelope(outlines), gap))
    bottom, top = np.array([(upright.bottom, upright.top) for upright in uprights])[own].T
    within = (bottom - REACH <= level[slab]) & (level[slab] <= top + REACH)
    slab, own = slab[within], own[within]
    shapely.prepare(outlines)
    meets = shapely.dwithin(outlines[slab], plans[own], gap)
    return [(uprights[index], int(element)) for index, element in zip(own[meets], slab[meets], strict=True)]


def _round_corners(
    met: list[tuple[Upright, int]], level: Floats, uprights: list[Upright]
) -> Iterator[tuple[Upright, int]]:
    """A deck holds the far walls of a shaft, and the posts in its corners, through the walls that they touch."""
    tree = shapely.STRtree([upright.plan for upright in uprights])
    held = {(wall, level[element]): element for wall, element in met if wall.kind is Kind.WALL}
    for (wall, z), element in held.items():
        thickness = body_of(wall.members[0]).section.b
        for other in (uprights[index] for index in np.sort(tree.query(wall.plan, "dwithin", 2 * _TOUCH))):
            is_post = body_of(other.members[0]).section.h <= thickness + _TOUCH
            goes_along = not other.carries_floor if other.kind is Kind.WALL else is_post
            if goes_along and other.bottom - REACH <= z <= other.top + REACH:
                yield other, element


def _deck(level: float, slabs: list[Slab], beams: list[Member]) -> Deck:
    ends = np.array([ends_of(body_of(beam)) for beam in beams]).reshape(-1, 2, 3)
    points = np.vstack([shapely.get_coordinates([slab.outline for slab in slabs]), ends[..., :2].reshape(-1, 2)])
    top = max([level, *(slab.top for slab in slabs), *ends[..., 2].ravel().tolist()])
    return Deck(level, top, shapely.LineString(points).convex_hull, slabs, beams, bool(slabs) or _trussed(beams, ends))


def _trussed(beams: list[Member], ends: Floats) -> bool:
    """Whether braces run aslant in the plane of the deck."""
    axes = main_axes(ends[:, 1, :2] - ends[:, 0, :2])
    braces = (beam for beam in beams if beam.kind is Kind.BRACE and beam.settings.bracing is not False)
    return sum(np.abs(axes @ level_direction(body_of(brace).frame.x)).max() < _SQUARE for brace in braces) >= 2


def _kept(decks: list[Deck], uprights: list[Upright], continuous: frozenset[str]) -> list[Deck]:
    """Leaves out landings, rails and ties, which do not steer the uprights, and marks those that lie on the ground."""
    meeting: dict[Deck, list[Upright]] = defaultdict(list)
    for upright in uprights:
        for deck in upright.decks:
            meeting[deck].append(upright)
    for deck, own in meeting.items():
        deck.hull = shapely.convex_hull(shapely.geometrycollections([deck.hull, *(upright.plan for upright in own)]))
    decks = sorted((deck for deck in decks if deck in meeting), key=lambda deck: deck.level)
    tree = shapely.STRtree([deck.hull for deck in decks])
    kept = []
    for deck in decks:
        over = [decks[index] for index in tree.query(deck.hull, "intersects") if decks[index].level > deck.level]
        rails = not deck.stiff and not any(beam.global_id in continuous for beam in deck.beams)
        steers = (other.stiff or len(meeting[other]) > 2 * len(meeting[deck]) for other in over)
        if not (rails and any(steers)) and all(deck.hull.area >= _MINOR * other.hull.area for other in over):
            kept.append(deck)
    known = set(kept)
    for upright in uprights:
        upright.decks = sorted((deck for deck in upright.decks if deck in known), key=lambda deck: deck.level)
    for deck in kept:
        beneath = [upright for upright in meeting[deck] if upright.bottom < deck.level - SHORTEST_LIFT]
        beside = [u for u in meeting[deck] if u.grounded and abs(u.bottom - deck.level) <= SHORTEST_LIFT]
        deck.grounded = bool(beside) and len(beside) >= _ON_GRADE * (len(beside) + len(beneath))
        deck.top = max([deck.top, *(u.top for u in meeting[deck] if u.decks[-1] is deck)])
    return kept
