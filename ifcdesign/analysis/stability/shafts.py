"""The buckling length of the walls of a shaft, which run past the floors and are held by each other."""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np
import shapely

from ifcdesign.analysis.stability.parts import REACH, SHORTEST_LIFT, Upright
from ifcdesign.analysis.stability.plan import body_of, level_direction
from ifcdesign.analysis.surroundings import surroundings_of
from ifcdesign.structure.building import Building
from ifcdesign.structure.loads import Restraint
from ifcdesign.structure.member import Kind, is_concrete

_JOINT = 50.0
_ACROSS = math.cos(math.radians(60))


def shaft_restraints(building: Building, uprights: Sequence[Upright]) -> Iterator[tuple[str, tuple[None, Restraint]]]:
    """For a wall of several storeys that no slab holds, and that has a cross wall at each end.

    Its buckling length is a storey or the longest stretch of it that a floor leaves free, whichever is more. That is
    at least twice what EN 1992-1-1 Table 12.1 gives a wall held on four edges, which leaves room for its doors.
    """
    walls = [upright for upright in uprights if upright.kind is Kind.WALL and is_concrete(upright.members[0])]
    tree = shapely.STRtree([wall.plan for wall in walls])
    levels = {}
    for wall in (wall for wall in walls if wall.members[0].settings.held_edges is None):
        floors = [d.level for d in wall.decks if wall.bottom + SHORTEST_LIFT < d.level < wall.top - SHORTEST_LIFT]
        near = [walls[index] for index in tree.query(wall.plan, "dwithin", _JOINT)] if floors else []
        if floors and all(_is_held(wall, end, near) for end in (-1, 1)):
            levels[wall.members[0]] = [level - wall.bottom for level in floors]
    around = surroundings_of(building, {member.global_id for member in levels})
    for member, own in levels.items():
        body, gaps = body_of(member), around[member.global_id].gaps
        free = (min((gap for x, gap in gaps if abs(x - at) < SHORTEST_LIFT / 2), default=body.section.h) for at in own)
        l_0 = max(*free, *(high - low for low, high in pairwise([0.0, *own, body.length])))
        if l_0 < body_of(member).length and not around[member.global_id].held_z:
            grounds = f"Cross walls hold both ends of the wall, so its buckling length is taken as {l_0:.0f} mm."
            yield (
                member.global_id,
                (None, Restraint(True, math.ceil(100 * l_0 / body_of(member).length) / 100, grounds)),
            )


def _is_held(wall: Upright, end: int, near: Sequence[Upright]) -> bool:
    """Over its whole height, but for the floors between the cross walls. These are as 12.6.5.1(3) asks."""
    body = body_of(wall.members[0])
    along = level_direction(body.frame.z)
    edge = shapely.Point(np.array(body.frame.origin[:2]) + end * body.section.h / 2 * along)
    reached = wall.bottom
    for other in sorted(near, key=lambda other: other.bottom):
        cross = body_of(other.members[0])
        stiff = cross.section.b >= body.section.b / 2 and cross.section.h >= SHORTEST_LIFT
        meets = (
            abs(level_direction(cross.frame.z) @ along) < _ACROSS and other.plan.distance(edge) <= 2 * body.section.b
        )
        if stiff and meets and other.bottom <= reached + REACH:
            reached = max(reached, other.top)
    return reached >= wall.top - REACH
