"""What the bars at the ends and the joints of a column, brace or beam mean for its cage."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import TypeVar

import shapely

from ifcdesign.read.ifc.bars.hosts import Host, Use
from ifcdesign.structure.cage import Bar, Links
from ifcdesign.structure.member import Body, Cut, Kind

# A cut that begins this near to an end, or to another such cut, is a part of that end.
_AT_END = 50.0
# Cover, and the bends of other bars, keep a bar this far from the face at which it stops.
_SHORT_OF_FACE = 150.0
_USUAL_END_COVER = 25.0
_TIP = 0.1
_SAME_LEVEL = 60.0
# A starter lies nearer than this to the line of the main bars.
_IN_THE_CORE = 38.0
_LAP_REACH = 110.0
_ANCHORED = 10.0  # diameters
# Steel that reaches farther than this out of the section is meant to, and goes on in other concrete.
PROJECTING = 40.0
# In depths of the beam: how far the soffit of a nib lies above the beam's, and how far its hangers reach behind it.
_RAISED, _HANGERS = 0.1, 1.5

_Along = TypeVar("_Along", Bar, Links, Cut)


def of_joints(uses: Sequence[Use], host: Host) -> set[Use]:
    """The bars along a member that belong to a corbel, a dapped end, a tie or the next span."""
    body, along = host.body, [use for use in uses if use.bars]
    short = [use for use in along if all(min(b.end, body.length) - max(b.start, 0) < body.length / 2 for b in use.bars)]
    if host.kind is Kind.WALL:
        return set()
    if host.kind is not Kind.BEAM:
        return {use for use in short if _leaves_a_side(use, host)} | _of_ties(along, short, body.length)
    found = set()
    for side in (0, 1) if short else ():
        root = _nib_root(_at_start(_from(side, body.cuts, body), 0.0), body)
        bars = _from(side, [bar for use in along for bar in use.bars], body)
        through = [bar for bar in bars if bar.start < body.length / 2 < bar.end]
        for use in short:
            own = _from(side, use.bars, body)
            if all(_is_neighbours(bar, through) or _is_nibs(bar, through, root, body) for bar in own):
                found.add(use)
    return found


def _of_ties(along: Sequence[Use], short: Sequence[Use], length: float) -> set[Use]:
    """The dowels in the core of a column that go on into the next, and the bars around them that they lap."""
    leaving = [use for use in short if use.bars[0].start < 0 or use.bars[0].end > length]
    if not leaving:
        return set()
    places = {use: shapely.Point(use.bars[0].y, use.bars[0].z) for use in along}
    around = shapely.MultiPoint(list(places.values())).convex_hull
    if not around.area:
        return set()
    depths = {use: around.boundary.distance(place) for use, place in places.items()}
    dowels = [places[use] for use in leaving if depths[use] > _IN_THE_CORE]
    return {
        use
        for use, place in places.items()
        if depths[use] > use.rod.diameter and any(place.distance(dowel) <= _LAP_REACH for dowel in dowels)
    }


def _leaves_a_side(use: Use, host: Host) -> bool:
    within = use.points[(use.points[:, 0] > 0) & (use.points[:, 0] < host.body.length)]
    return host.outline.reach_outside(within[:, 1:]) > PROJECTING


def _is_neighbours(bar: Bar, through: Sequence[Bar]) -> bool:
    """Whether the bar lies mostly before the start and is only anchored here, where the member's own need no lap."""
    beside = (other for other in through if abs(other.z - bar.z) < _SAME_LEVEL)
    return bar.start < -2 * bar.end < 0 and any(max(-o.start, o.tail_start) >= _ANCHORED * o.diameter for o in beside)


def _is_nibs(bar: Bar, through: Sequence[Bar], root: float | None, body: Body) -> bool:
    """Whether the bar is a tie of a dapped end, to which the beam's own bottom bars reach too."""
    if root is None or bar.start > root + 2 * _SHORT_OF_FACE or bar.end > body.length / 2:
        return False
    return any(other.z < 0 and other.start <= root + _SHORT_OF_FACE for other in through)


def over_end_cuts(
    bars: Sequence[Bar], links: Sequence[Links], body: Body, *, is_beam: bool
) -> tuple[tuple[Bar, ...], tuple[Links, ...]]:
    """Steel that stops at a notched or skew end has reached the end of the member. What lies beyond is the joint."""
    # The pockets of a column's shoes and bolts lie in its joint, though not at its very end.
    joint = 0.0 if is_beam else min(max(body.section.b, body.section.h), body.length / 4)
    for side in (0, 1):
        if cuts := _at_start(_from(side, body.cuts, body), joint):
            root = _nib_root(cuts, body) if is_beam else None
            bars = _from(side, [_carried_on(bar, cuts, root, is_beam=is_beam) for bar in _from(side, bars, body)], body)
            links = _from(side, _links_carried_on(_from(side, links, body), cuts[-1].end, root, body), body)
    return tuple(sorted(bars, key=lambda bar: (bar.z, bar.y, bar.start))), tuple(links)


def _from(side: int, things: Sequence[_Along], body: Body) -> list[_Along]:
    """As seen from the start for `side` 0, and from the end for 1."""
    if not side:
        return list(things)
    turned = []
    for thing in reversed(things):
        start, end = round(body.length - thing.end, 2), round(body.length - thing.start, 2)
        if isinstance(thing, Bar):
            turned.append(replace(thing, start=start, end=end, tail_start=thing.tail_end, tail_end=thing.tail_start))
        else:
            turned.append(replace(thing, start=start, end=end))
    return turned


def _at_start(cuts: Sequence[Cut], joint: float) -> list[Cut]:
    chain: list[Cut] = []
    for cut in cuts:
        if cut.end <= joint or cut.start <= (chain[-1].end + 1 if chain else _AT_END):
            chain.append(cut)
    return chain if chain and chain[-1].end > _AT_END else []


def _nib_root(cuts: Sequence[Cut], body: Body) -> float | None:
    """Of a dapped end, which either is checked as a joint or leaves its beam incomplete."""
    soffit = body.section.bounds[1] + _RAISED * body.section.h
    daps = (cut for cut in cuts if cut.z_min > soffit and cut.remaining >= _TIP and not cut.hole)
    return max((cut.end for cut in daps if cut.end > _AT_END), default=None)


def _carried_on(bar: Bar, cuts: Sequence[Cut], root: float | None, *, is_beam: bool) -> Bar:
    """A dapped end anchors the bars by its own ties. At another end of a beam they keep their distance to the face."""
    if root is not None and bar.start <= root + _SHORT_OF_FACE:
        return replace(bar, start=-math.inf, tail_start=0.0)
    met = [cut for cut in cuts if not is_beam or cut.remaining < _TIP or not cut.z_min < bar.z < cut.z_max]
    if not met or not 0 < bar.start <= met[-1].end + _SHORT_OF_FACE:
        return bar
    return replace(bar, start=max(bar.start - met[-1].end, min(bar.start, _USUAL_END_COVER)))


def _links_carried_on(links: list[Links], depth: float, root: float | None, body: Body) -> list[Links]:
    """The hangers of a dapped end stand in for the beam's links, if together they are as much steel."""
    near = depth + _SHORT_OF_FACE
    for reach in (near,) if root is None else (min(root + _HANGERS * body.section.h, body.length / 3), near):
        index = next((index for index, zone in enumerate(links) if zone.end > reach), None)
        if index is None or not 0 < (zone := links[index]).start <= reach:
            continue
        before = sum(_steel(other) * max(other.end - max(other.start, depth), 0.0) for other in links[:index])
        if before >= _steel(zone) * (zone.start - near):
            return [replace(zone, start=0.0), *links[index + 1 :]]
    return links


def _steel(links: Links) -> float:
    return links.legs_z * links.diameter**2 / links.spacing
