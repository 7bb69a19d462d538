"""The solid of a bar: a disk swept along straights and true arcs."""

import math
from collections.abc import Iterator
from itertools import accumulate

import numpy as np

from ifcdesign.structure.arrays import Floats
from ifcdesign.structure.space import Vector
from ifcdesign.write.ifc.additions import Additions
from ifcdesign.write.schedule.shapes import Shape
from ifcdesign.write.step import Token, encoded, typed

# In mm. Geometry kernels fail on a shorter piece, so its neighbours meet instead.
_SHORTEST = 0.2

# Two points of a straight, or the start, middle and end of an arc.
Piece = tuple[Vector, ...]


def swept_disk(out: Additions, shape: Shape) -> Token:
    pieces, radius = list(_pieces(shape)), out.length(shape.diameter / 2)
    if len(pieces) == 1 and len(pieces[0]) == 2:
        curve, end = _polyline(out, pieces[0]), 1.0
    elif out.is_ifc2x3:
        curve, end = _composite(out, pieces)
    else:
        curve, end = _indexed(out, pieces), 1.0
    # Programs disagree on what the two parameters measure, so they are left out where the schema allows it.
    return out.add("IfcSweptDiskSolid", curve, radius, None, *((0.0, end) if out.is_ifc2x3 else (None, None)))


def _pieces(shape: Shape) -> Iterator[Piece]:
    at = shape.corners[0]
    for bend in shape.bar.bends():
        start, middle, end = map(_vector, bend.points(2))
        if math.dist(start, end) < _SHORTEST:
            start = end = middle
        if math.dist(at, start) >= _SHORTEST:
            yield at, (at := start)
        if end is not middle:
            yield at, middle, (at := end)
    if math.dist(at, shape.corners[-1]) >= _SHORTEST:
        yield at, shape.corners[-1]


def _indexed(out: Additions, pieces: list[Piece]) -> Token:
    points = [pieces[0][0], *(point for piece in pieces for point in piece[1:])]
    firsts = accumulate((len(piece) - 1 for piece in pieces), initial=1)
    segments = [
        typed("IfcLineIndex" if len(piece) == 2 else "IfcArcIndex", [encoded(*range(first, first + len(piece)))])
        for first, piece in zip(firsts, pieces, strict=False)
    ]
    tags = () if out.original.model.schema == "IFC4" else (None,)
    listed = out.add("IfcCartesianPointList3D", [*map(out.coordinates, points)], *tags)
    return out.add("IfcIndexedPolyCurve", listed, segments, False)


def _composite(out: Additions, pieces: list[Piece]) -> tuple[Token, float]:
    """The curve and its last parameter, to which a straight adds 1 and an arc its angle."""
    parts = [(_polyline(out, piece), 1.0) if len(piece) == 2 else _arc(out, piece) for piece in pieces]
    transitions = [*[".CONTINUOUS."] * (len(parts) - 1), ".DISCONTINUOUS."]
    segments = [
        out.shared("IfcCompositeCurveSegment", Token(transition), True, curve)
        for transition, (curve, _) in zip(transitions, parts, strict=True)
    ]
    return out.add("IfcCompositeCurve", segments, False), round(sum(span for _, span in parts), 9)


def _polyline(out: Additions, piece: Piece) -> Token:
    return out.shared("IfcPolyline", [*map(out.point, piece)])


def _arc(out: Additions, piece: Piece) -> tuple[Token, float]:
    start, middle, end = np.array(piece)
    a, b = middle - start, end - start
    aa, ab, bb = a @ a, a @ b, b @ b
    inward = (bb * (aa - ab) * a + aa * (bb - ab) * b) / (2 * (aa * bb - ab * ab))
    radius, normal = math.hypot(*inward), np.cross(a, b)
    axes = (out.direction(_vector(way / math.hypot(*way))) for way in (normal, -inward))
    position = out.shared("IfcAxis2Placement3D", out.point(_vector(start + inward)), *axes)
    angle = out.angle(2 * math.asin(min(math.sqrt(bb) / (2 * radius), 1.0)))
    trims = ([typed("IfcParameterValue", parameter)] for parameter in (0.0, angle))
    circle = out.shared("IfcCircle", position, out.length(radius))
    return out.shared("IfcTrimmedCurve", circle, *trims, True, Token(".PARAMETER.")), angle


def _vector(point: Floats) -> Vector:
    x, y, z = point.tolist()
    return x, y, z
