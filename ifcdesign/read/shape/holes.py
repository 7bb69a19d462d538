"""The bolt holes and slots in the bearing face of a corbel or nib."""

import numpy as np
import shapely

from ifcdesign.read.shape.rings import opened
from ifcdesign.read.shape.solid import Solid
from ifcdesign.structure.brackets import Bracket, BracketKind, Patch

UNDER_FACE = 28.0  # mm: past chamfers, and the recess for a pad or plate
NARROWEST = 12.0  # mm
_PLAN, _SIDE = np.eye(3)[[2, 0, 1]], np.eye(3)[[1, 2, 0]]


def holes_of(solid: Solid, bracket: Bracket) -> tuple[Patch, ...]:
    """The solid is in the bracket's axes."""
    inward, half = -1 if bracket.kind is BracketKind.CORBEL else 1, bracket.width / 2
    plan = solid.seen_from(np.zeros(3), _PLAN).slice(inward * UNDER_FACE)
    face = shapely.box(0, -half, bracket.projection, half).intersection(plan.convex_hull)
    holes = []
    for part in shapely.get_parts(opened(face.difference(plan), NARROWEST / 2)):
        if part.is_empty:
            continue
        start, right, end, left = part.bounds
        x, y = (start + end) / 2, (right + left) / 2
        probe = shapely.LineString([(inward * UNDER_FACE, x), (inward * bracket.depth, x)])
        floor = shapely.get_coordinates(solid.seen_from(np.zeros(3), _SIDE).slice(y + 0.013).intersection(probe))
        depth = np.abs(floor[:, 0]).min(initial=bracket.depth)
        holes.append(Patch(*(round(float(mm), 1) + 0.0 for mm in (x, y, end - start, left - right, depth))))
    return tuple(sorted(holes, key=lambda hole: (hole.x, hole.y)))
