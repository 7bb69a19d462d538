"""Corbels, from slices parallel to each face of a column or wall. Solids and frames are in the host's axes."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from ifcdesign.read.shape.box import cross
from ifcdesign.read.shape.holes import holes_of
from ifcdesign.read.shape.linear import frame_at
from ifcdesign.read.shape.rings import size, solid_parts
from ifcdesign.read.shape.solid import Solid
from ifcdesign.read.shape.survey import Stretch, survey
from ifcdesign.structure.arrays import Floats
from ifcdesign.structure.brackets import Bracket, BracketKind
from ifcdesign.structure.member import Body, Kind
from ifcdesign.structure.problems import Reason
from ifcdesign.structure.section import Shape

# In mm. Anything less is a moulding, anything deeper a change of section, and anything wider on a wall a ledge.
LEAST_PROJECTION, LEAST_SIDE, DEEPEST, WIDEST_ON_WALL = 70.0, 95.0, 1500.0, 1200.0
LONGEST = 1500.0
CHAMFER = 30.0  # mm at an edge, within which the shape is of no account
FULL = 0.9  # of the rectangle that a slice is taken to fill
_UP = np.array([1.0, 0.0, 0.0])
_OTHER_MEANS = "Check the corbel by other means."
IRREGULAR = Reason("corbel_shape", "The corbel is no short block with a level top and a straight soffit.", _OTHER_MEANS)
_ODD_HOST = Reason(
    "corbel_host", "The corbel does not stand on a flat face of a rectangular column or of a plain wall.", _OTHER_MEANS
)


def corbels_of(solid: Solid, body: Body, kind: Kind) -> list[Bracket]:
    """Without names, from the lowest up."""
    y_min, z_min, y_max, z_max = body.section.bounds
    faces = [((0, 1, 0), y_max), ((0, -1, 0), -y_min), ((0, 0, 1), z_max), ((0, 0, -1), -z_min)]
    found: list[Bracket] = []
    for direction, face in faces:
        out = np.array(direction, dtype=float)
        if (solid.points @ out).max() >= face + LEAST_PROJECTION:
            found += _Face(solid, body, kind, out, face).corbels()
    return sorted(found, key=lambda corbel: corbel.frame.origin)


class _Face:
    """The solid in axes with x out of the face, y along it and z up the host."""

    def __init__(self, solid: Solid, body: Body, kind: Kind, out: Floats, face: float) -> None:
        self._axes, self._origin = np.array([out, cross(_UP, out), _UP]), face * out
        self._solid, self._body = solid.seen_from(self._origin, self._axes), body
        corners = np.insert(np.reshape(body.section.bounds, (2, 2)), 0, 0.0, axis=1) @ self._axes.T
        self._thickness = float(np.ptp(corners[:, 0]))
        self._right, self._left = sorted(corners[:, 1].tolist())
        self._is_wall = kind is Kind.WALL
        self._is_wall_face = self._is_wall and bool(out[1])

    def corbels(self) -> Iterator[Bracket]:
        """Goes outward, since a corbel may stand on a part that is itself thicker than the section."""
        # The outer layers of a wall stand out from its bearing leaf too, and seldom hold a corbel.
        ends = (self._solid.slice(x) for x in (CHAMFER + 1, self._solid.points[:, 0].max() - CHAMFER))
        if self._is_wall_face and not any(self._is_local(p) for end in ends for p in solid_parts(end)):
            return
        stretches = [stretch for stretch in survey(self._solid) if stretch.end > 3 and stretch.length > 3]
        judged: list[BaseGeometry] = []
        for index, stretch in enumerate(stretches):
            start = max(stretch.start, 0.0)
            for part in solid_parts(self._solid.slice(start + 1)):
                if any(part.intersects(other) for other in judged) or not self._is_local(part):
                    continue
                judged.append(part)
                root = start if start > CHAMFER else 0.0
                if self._is_bracket(part, root) and (corbel := self._measured(part, root, start, stretches[index:])):
                    yield corbel

    def _is_local(self, part: BaseGeometry) -> bool:
        right, bottom, left, top = part.bounds
        return top - bottom <= min(DEEPEST, 0.6 * self._body.length) and left - right <= self._widest

    @property
    def _widest(self) -> float:
        width = self._left - self._right
        return min(WIDEST_ON_WALL, 0.9 * width) if self._is_wall_face else np.inf

    def _is_bracket(self, part: BaseGeometry, root: float) -> bool:
        """It is no plinth, no head or collar, which goes round the corners, and no prong of a fork."""
        right, bottom, left, top = part.bounds
        if min(left - right, top - bottom) < LEAST_SIDE or bottom < 2 * CHAMFER:
            return False
        within = self._solid.slice(0.013 - (CHAMFER if self._is_wall else self._thickness / 2))
        behind = shapely.box(max(right, self._right), bottom, min(left, self._left), min(top, self._body.length))
        if min(left, self._left) <= max(right, self._right) or within.intersection(behind).area < 0.6 * behind.area:
            return False
        beside = part.difference(shapely.box(self._right - CHAMFER, bottom, self._left + CHAMFER, top))
        return beside.is_empty or self._solid.slice(root - CHAMFER).intersection(beside).area < 0.2 * beside.area

    def _measured(self, part: BaseGeometry, root: float, start: float, stretches: Sequence[Stretch]) -> Bracket | None:
        tip = start
        for stretch in stretches:
            if stretch.middle.intersection(part).area < 1:
                break
            tip = stretch.end
        if tip - root < LEAST_PROJECTION:
            return None
        places = np.linspace(start + 1, tip - CHAMFER, 5)
        outlines = [self._solid.slice(x).intersection(part.envelope).convex_hull for x in places.tolist()]
        if any(outline.area < 1 for outline in outlines):
            return None
        rights, bottoms, lefts, tops = shapely.bounds(outlines).T
        right, left, top = rights[1:].max(), lefts[1:].min(), tops[1:].max()
        if left - right < LEAST_SIDE / 2:
            return None
        root_bottom, tip_bottom = _soffit(places, bottoms, root, tip)
        soffit = np.interp(places, (root, tip), (root_bottom, tip_bottom))
        ideal = shapely.box(right, soffit, left, top)
        filled = shapely.area(shapely.intersection(ideal, outlines)) >= FULL * shapely.area(ideal)
        regular = filled.all() and np.ptp(tops[1:]) < 3 and tip - root <= LONGEST and top - tip_bottom > CHAMFER
        origin = np.array([root, (right + left) / 2, top])
        corbel = Bracket(
            "",
            BracketKind.CORBEL,
            frame_at(self._origin + origin @ self._axes, self._axes),
            width=size(left - right),
            depth=size(top - root_bottom),
            tip_depth=size(max(top - tip_bottom, 0.0)),
            projection=size(tip - root),
            behind=size(self._behind(root, root_bottom, top)),
            host_width=size(self._left - self._right),
            obstacle=self._odd_host(right, left, root) if regular else IRREGULAR,
        )
        return replace(corbel, holes=holes_of(self._solid.seen_from(origin, np.eye(3)), corbel))

    def _behind(self, root: float, bottom: float, top: float) -> float:
        """At the end of a wall, the concrete reaches to the first opening."""
        if not self._is_wall:
            return self._thickness + root
        level = (each for each in self._body.openings if each.x_min < top and each.x_max > bottom)
        sense = self._axes[0, 2]
        clear = [self._thickness / 2 - max(sense * each.z_min, sense * each.z_max) for each in level if sense]
        return float(min([self._thickness, *clear]))

    def _odd_host(self, right: float, left: float, root: float) -> Reason | None:
        flat = self._body.section.shape is Shape.RECTANGLE and not (self._is_wall and root)
        return None if flat and self._right - 1 < right and left < self._left + 1 else _ODD_HOST


def _soffit(places: Floats, bottoms: Floats, root: float, tip: float) -> tuple[float, float]:
    """The heights at the root and the tip of a straight line that the soffit does not rise above.

    A fillet in the corner under the root is left out.
    """
    first = 1 if bottoms[0] < 2 * bottoms[1] - bottoms[2] - 1 else 0
    slope = (bottoms[-1] - bottoms[first]) / (places[-1] - places[first])
    at_root, at_tip = (float(bottoms[-1] + slope * (x - places[-1])) for x in (root, tip))
    return min(at_root, at_tip), at_tip
