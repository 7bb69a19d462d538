"""Spaces the links of a member, around whatever is in their way."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from ifcdesign.detailing.cages.link_shapes import Ways
from ifcdesign.detailing.cages.obstacles import Obstacles, Outline
from ifcdesign.detailing.cages.plan import NoRoom, Plan
from ifcdesign.eurocode.en1992.detailing import END_ZONE_SPACING
from ifcdesign.structure.arrays import Bools, Ints
from ifcdesign.structure.rebar import BarGroup

_FIRST_LINK = 50
# Concrete must get between two links.
_CLEAR = 20

Stretch = tuple[float, float]


@dataclass(frozen=True, slots=True)
class PlacedLinks:
    """`gaps` are the stretches between two links that are longer than the spacing that was verified."""

    groups: tuple[BarGroup, ...]
    gaps: tuple[Stretch, ...]


def place_links(
    plan: Plan, parts: Sequence[Ways], obstacles: Obstacles, within: Stretch, laps: Sequence[Stretch]
) -> PlacedLinks:
    """The links stay `within` a stretch, and close up over the `laps` (EN 1992-1-1 9.5.3(4))."""
    options = [_options(ways, obstacles, plan) for ways in parts]
    low = min(outline.low for part in options for outline, _ in part)
    high = max(outline.high for part in options for outline, _ in part)
    free = np.logical_and.reduce([np.logical_or.reduce([free for _, free in part]) for part in options])
    free[: max(_FIRST_LINK, math.ceil(within[0] - low))] = False
    free[max(math.floor(min(plan.length - _FIRST_LINK - plan.link, within[1] - high)) + 1, 0) :] = False
    verified = _spacings(plan, len(free))
    spacings = verified.copy()
    for start, end in laps:
        lap = slice(max(int(start), 0), int(end))
        spacings[lap] = np.minimum(spacings[lap], 5 * int(END_ZONE_SPACING * verified.max() / 5))
    thickness = math.ceil(high - low)
    if not free.any() or thickness > verified.min():
        raise NoRoom("the links find no room")
    # Where a notch takes the end of a column, the closer links begin at the notch.
    first, last = np.flatnonzero(free)[[0, -1]].tolist()
    for way, lost in ((1, first), (-1, len(free) - 1 - last)):
        if lost > 2 * _FIRST_LINK and len(plan.links) > 1:
            zone = spacings[::way][: lost + int(max(plan.web.b, plan.web.h))]
            np.minimum(zone, verified[::way][0], out=zone)
    stations = _stations(free, np.maximum(spacings, thickness), thickness)
    gaps = tuple((float(a), float(b)) for a, b in pairwise(stations) if b - a > verified[a:b].min())
    start, end = _whole_section(plan, within)
    gaps = ((start, stations[0]),) * bool(stations[0] - start > verified[0] + thickness) + gaps
    gaps += ((stations[-1], end),) * bool(end - stations[-1] > verified[-1] + thickness)
    return PlacedLinks(tuple(group for part in options for group in _groups(part, stations)), gaps)


def _whole_section(plan: Plan, within: Stretch) -> Stretch:
    """What lies between the notches at the two ends."""
    start = max([within[0], *(void.end + void.cover for void in plan.voids if void.side == 0)])
    return start, min([within[1], *(void.start - void.cover for void in plan.voids if void.side == 1)])


def _options(ways: Ways, obstacles: Obstacles, plan: Plan) -> list[tuple[Outline, Bools]]:
    """The two best ways that fit somewhere, and each further one that fits where no earlier one does."""
    options: list[tuple[Outline, Bools]] = []
    # At the very ends the bent main bars are in the way of every shape.
    margin = min(int(plan.cover) + 2 * _FIRST_LINK, int(plan.length) // 3)
    reached = np.zeros(int(plan.length) + 1, dtype=bool)
    for outline in ways:
        free = obstacles.free(outline)
        if (free & ~reached)[margin:-margin].any() or (len(options) == 1 and free.mean() > 0.5):
            options.append((outline, free))
            reached |= free
        if len(options) > 1 and reached[margin:-margin].all():
            break
    if not options:
        raise NoRoom("the bends of the links find no room between the main bars")
    return options


def _spacings(plan: Plan, cells: int) -> Ints:
    spacings = np.full(cells, int(max(links.spacing for links in plan.links)))
    for links in plan.links:
        spacings[int(max(links.start, 0)) : math.ceil(min(links.end, cells))] = int(links.spacing)
    return spacings


def _stations(free: Bools, spacings: Ints, thickness: int) -> list[int]:
    """At full spacing from both ends, where the shear is greatest. What is left over falls in the middle."""
    last = len(free) - 1
    rising = _walk(free, spacings, thickness)
    falling = [last - x for x in reversed(_walk(free[::-1], np.roll(spacings[::-1], -1), thickness))]
    joints = []
    for index, x in enumerate(rising):
        rest = [other for other in falling if other >= x + thickness][:1]
        if rest and (bay := rest[0] - x) <= spacings[x : rest[0]].min():
            joints.append((bay < thickness + _CLEAR, abs(2 * x + bay - last), index, falling.index(rest[0])))
    if joints and not (best := min(joints))[0]:
        return [*rising[: best[2] + 1], *falling[best[3] :]]
    # The two rows nearly coincide, so one bay near the middle is halved.
    for index in sorted(range(len(rising)), key=lambda index: abs(2 * rising[index] - last)):
        x, spacing = rising[index], int(spacings[rising[index]])
        rest = [other for other in falling if other > x + spacing]
        between = (x + rest[0]) // 2 if rest else x
        if rest and free[between] and thickness <= between - x <= spacings[x : rest[0]].min() - 1:
            return [*rising[: index + 1], between, *rest]
    return rising


def _walk(free: Bools, spacings: Ints, thickness: int) -> list[int]:
    """Each link as far from the one before it as it may be; or, where nothing is free, just past the obstacle."""
    places = np.flatnonzero(free)
    stations, last = [int(places[0])], int(places[-1])
    while (x := stations[-1]) + thickness <= last:
        step = int(spacings[x : x + spacings[x]].min())
        target = min(x + step, last)
        if not free[target]:
            target = int(places[np.searchsorted(places, target) - 1])
        stations.append(target if target >= x + thickness else int(places[np.searchsorted(places, x + thickness)]))
    return stations


def _groups(options: Sequence[tuple[Outline, Bools]], stations: Sequence[int]) -> list[BarGroup]:
    first = options[:2]
    takes_turns = len(first) == 2 and first[1][1].mean() > 0.5
    orders = options, ([*first[::-1], *options[2:]] if takes_turns else options)
    places: dict[Outline, list[int]] = {}
    for index, x in enumerate(stations):
        places.setdefault(next(outline for outline, free in orders[index % 2] if free[x]), []).append(x)
    return [
        replace(outline.group, offsets=tuple((float(x), 0.0, 0.0) for x in found)) for outline, found in places.items()
    ]
