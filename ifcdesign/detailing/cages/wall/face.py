"""The part of a wall's elevation in which bars can lie. Its coordinates are (x, z)."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from ifcdesign.checks.wall.elevation import SMALL_OPENING
from ifcdesign.detailing.cages.voids import slice_at
from ifcdesign.structure.arrays import Floats
from ifcdesign.structure.member import Body

UP, ALONG = 0, 1
_SLACK = 0.1
_FILM = 1.5
# In thicknesses: how far a mitre, a rebate or a groove reaches in from an edge.
JOINT = 1.5

# A straight bar: where it lies across its direction, and its start and end.
Piece = tuple[float, float, float]


@dataclass(frozen=True)
class Face:
    """`cut` says that a wide recess stops the bars, and `grazed` that a shallow one takes some of their cover."""

    region: BaseGeometry
    cut: bool = False
    grazed: bool = False
    _inner: dict[float, BaseGeometry] = field(default_factory=dict, compare=False)
    _edges: dict[float, Floats] = field(default_factory=dict, compare=False)

    def within(self, margin: float) -> BaseGeometry:
        if margin not in self._inner:
            self._inner[margin] = self.region.buffer(_SLACK - margin, join_style="mitre")
        return self._inner[margin]

    def edges(self, margin: float) -> Floats:
        """The (2, 2) segments around what is `within` the margin."""
        if margin not in self._edges:
            rings = shapely.get_rings(shapely.get_parts(self.within(margin)))
            points, ring = shapely.get_coordinates(rings, return_index=True)
            self._edges[margin] = np.stack([points[:-1], points[1:]], axis=1)[ring[:-1] == ring[1:]]
        return self._edges[margin]

    def without(self, boxes: Sequence[tuple[float, float, float, float]]) -> "Face":
        """Each box is (x_min, z_min, x_max, z_max)."""
        return Face(self.region.difference(shapely.union_all([shapely.box(*box) for box in boxes]))) if boxes else self

    def pieces(self, way: int, places: Iterable[float], margin: float) -> list[Piece]:
        """What is left of lines that run `UP` or `ALONG` the wall."""
        edges, at = self.edges(margin), np.fromiter(places, dtype=float)[:, None]
        across, along = edges[..., 1 - way], edges[..., way]
        crosses = (across[:, 0] <= at) != (across[:, 1] <= at)
        share = (at - across[:, 0]) / np.where(across[:, 0] == across[:, 1], 1.0, across[:, 1] - across[:, 0])
        met = np.sort(np.where(crosses, along[:, 0] + share * (along[:, 1] - along[:, 0]), np.inf), axis=1)
        return [
            (place, start + _SLACK, end - _SLACK)
            for place, row, count in zip(at[:, 0].tolist(), met.tolist(), crosses.sum(axis=1).tolist(), strict=True)
            for start, end in zip(row[:count:2], row[1:count:2], strict=True)
        ]

    def beside(self, way: int, edge: float, inward: int, stretch: tuple[float, float], reach: float) -> float:
        """Where an edge is once the notches in it, up to `reach` deep, are passed: a bar runs whole from there in."""
        corners = shapely.get_coordinates(self.region)[:, 1 - way]
        depths = sorted({0.0, *(d for d in ((corners - edge) * inward).round(1).tolist() if 0 < d <= reach)})
        if len(depths) == 1:
            return edge
        places = [edge + inward * (depth + 1) for depth in depths]
        lengths = dict.fromkeys(places, 0.0)
        for place, start, end in self.pieces(way, places, 0.0):
            lengths[place] = max(lengths[place], min(end, stretch[1]) - max(start, stretch[0]))
        return next(place for place in places if lengths[place] >= 0.85 * max(lengths.values())) - inward


def is_plate(body: Body) -> bool:
    """Whether the solid is just the rectangle less the openings, so that it need not be looked at."""
    return not body.cuts and abs(body.volume - plate_volume(body)) < 1e-5 * body.volume


def plate_volume(body: Body) -> float:
    return (body.length * body.section.h - body.opened_area) * body.section.b


def face_of(body: Body, depths: Sequence[float], triangles: Floats | None) -> Face:
    """`depths` are the |y| between which the bars lie, and `triangles` those of the solid in the wall's axes."""
    half, thickness = body.section.h / 2, body.section.b
    outline = Face(shapely.box(0.0, -half, body.length, half))
    stated = outline.without([(o.x_min, o.z_min, o.x_max, o.z_max) for o in body.openings]).region
    if triangles is None:
        return Face(stated)
    turned = triangles[..., [1, 0, 2]]

    def common(levels: Iterable[float]) -> BaseGeometry:
        return shapely.intersection_all([slice_at(turned, y + 0.013) for y in {s * y for y in levels for s in (-1, 1)}])

    region, middle = stated.intersection(common(depths)), common([0.0])
    faces = common([thickness / 2 - 1])
    inner = region.buffer(-JOINT * thickness, join_style="mitre")
    at_faces = _parts(region.difference(faces))
    joints = [part for part in (*at_faces, *_parts(region.difference(middle))) if _is_joint(part, region, inner)]
    recesses = _parts(stated.intersection(middle).difference(region).intersection(_shrunk(stated, JOINT * thickness)))
    return Face(
        shapely.simplify(_shrunk(region.difference(shapely.union_all(joints)), 0.0), 0.3),
        any(part.bounds[3] - part.bounds[1] > SMALL_OPENING for part in recesses),
        any(part not in joints for part in at_faces),
    )


def _is_joint(part: BaseGeometry, region: BaseGeometry, inner: BaseGeometry) -> bool:
    return bool(not part.intersects(inner) and part.distance(region.boundary) < _FILM)


def _shrunk(region: BaseGeometry, margin: float) -> BaseGeometry:
    """Also without the slivers that rounding leaves."""
    return region.buffer(-margin - _FILM, join_style="mitre").buffer(_FILM, join_style="mitre")


def _parts(region: BaseGeometry) -> list[BaseGeometry]:
    return [part for part in shapely.get_parts(region) if not _shrunk(part, 0.0).is_empty]
