"""How stiff a wall is in its own plane.

Each wall counts as a cantilever as high as its block, so that the shares of the walls change from storey to storey
only where the walls do.
"""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from ifcdesign.analysis.stability.parts import Lift, Upright
from ifcdesign.analysis.stability.plan import body_of
from ifcdesign.eurocode.en1992.materials import E_cm
from ifcdesign.eurocode.en1992.sway import G_OVER_E, SHEAR_SHAPE_FACTOR
from ifcdesign.structure.material import MaterialKind
from ifcdesign.structure.member import Body, Opening, is_concrete

ASSUMED_E = 5000.0  # MPa, of a wall that is not known to be concrete: masonry with f_k = 5 MPa
# What is left of the stiffness of a wall that stands on beams, slabs or columns.
SOFT_SEAT = 0.1
_SMALL_HOLE = 400.0
_WHOLE_STOREY = 0.7
_THINNEST, _SHORTEST = 80.0, 500.0


def cantilever_stiffness(*, E: float, I: float, A: float, H: float) -> float:
    """Against a force at the top, in bending and shear."""
    return 1 / (H**3 / (3 * E * I) + SHEAR_SHAPE_FACTOR * H / (G_OVER_E * E * A))


def braces_first(wall: Upright) -> bool:
    member = wall.members[0]
    return member.settings.bracing or (is_concrete(member) and wall.footed)


def may_brace(lift: Lift, in_a_frame: bool) -> bool:
    """Of the walls that carry no floor, low panels are cladding, and masonry is infill. So is an unknown wall in a
    rigid frame.
    """
    wall = lift.upright
    member = wall.members[0]
    body, material = body_of(member), member.material
    if member.settings.bracing is not None:
        return member.settings.bracing
    if body.section.b < _THINNEST or body.section.h < _SHORTEST:
        return False
    unknown = material.kind is MaterialKind.UNKNOWN
    if wall.carries_floor:
        return is_concrete(member) or unknown or material.family == "masonry"
    whole = lift.upper in wall.proven and body.length >= _WHOLE_STOREY * lift.height
    return whole and (is_concrete(member) or (unknown and not in_a_frame))


def stiffnesses(walls: Sequence[Upright], H: float) -> dict[Upright, float]:
    """A wall is no stiffer than the walls that it stands on."""
    found: dict[Upright, float] = {}
    for wall in sorted(walls, key=lambda wall: wall.bottom):
        member = wall.members[0]
        E = E_cm(member.material.strength or 0.0) if is_concrete(member) else ASSUMED_E
        I, A = section_of(body_of(member), H)
        found[wall] = cantilever_stiffness(E=E, I=I, A=A, H=H) * (1.0 if wall.footed else SOFT_SEAT)
        if wall.footed and wall.under and all(other in found for other, _, _ in wall.under):
            found[wall] = min(found[wall], sum(found[other] for other, _, _ in wall.under))
    return found


def section_of(body: Body, H: float) -> tuple[float, float]:
    """I and A of the solid wall that is as stiff, from the level at which the openings take most."""
    t, L = body.section.b, body.section.h
    openings = [o for o in body.openings if min(o.x_max - o.x_min, o.z_max - o.z_min) > _SMALL_HOLE]
    rows = {tuple(o for o in openings if o.x_min <= (one.x_min + one.x_max) / 2 <= o.x_max) for one in openings}
    storeys, top = 0, -1.0
    for opening in sorted(openings, key=lambda o: o.x_max):
        if opening.x_min > top:
            storeys, top = storeys + 1, opening.x_max
    return min((_pierced(body, row, body.length / storeys, H) for row in rows), default=(t * L**3 / 12, t * L))


def _pierced(body: Body, row: Sequence[Opening], storey: float, H: float) -> tuple[float, float]:
    """The piers bend alone, and together as far as the lintels and their own sway between the openings allow."""
    t, L = body.section.b, body.section.h
    piers, start = [], -L / 2
    for z_min, z_max in (*sorted((o.z_min, o.z_max) for o in row), (L / 2, L / 2)):
        piers += [(start, z_min)] if z_min - start > t / 2 else []
        start = max(start, z_max)
    low, high = np.array(piers or [(0.0, t)]).T
    area, middle = t * (high - low), (low + high) / 2
    alone = float(area @ (high - low) ** 2 / 12)
    together = float(area @ (middle - area @ middle / area.sum()) ** 2)
    clear = max(o.x_max for o in row) - min(o.x_min for o in row)
    depth = storey - clear
    if len(piers) < 2 or depth <= 0:
        return alone, float(area.sum())
    lintels = 0.0
    for before, after in pairwise(piers):
        span, spacing = after[0] - before[1], (sum(after) - sum(before)) / 2
        lintels += t * depth**3 * spacing**2 / (span**3 + SHEAR_SHAPE_FACTOR / G_OVER_E * span * depth**2)
    # The shear angle under a unit force, times E.
    racking = storey / lintels + clear**3 / (12 * alone * storey)
    return alone + together / (1 + 3 * together * racking / H**2), float(area.sum())
