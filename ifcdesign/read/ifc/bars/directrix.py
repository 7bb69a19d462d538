"""The centre line of a swept disk, as points in the file's own units."""

import math
from typing import Any

import numpy as np

from ifcdesign.read.ifc.attributes import attribute
from ifcdesign.read.ifc.bars.rod import BadBar, between, distances
from ifcdesign.read.ifc.geometry.placements import direction, point, position
from ifcdesign.structure.arrays import Floats

_ARC_STEP = math.radians(10)
_DEEPEST = 8
# In mm: the pieces of one curve are no farther apart than this.
_JOINED = 2.0


class Directrices:
    """`scale` is the mm in one unit of length, and `angle` the radians in one unit of angle."""

    def __init__(self, scale: float, angle: float) -> None:
        self._joined = _JOINED / scale
        self._angle = angle

    def of(self, solid: Any) -> Floats:
        curve = solid.Directrix
        # IFC4X3 wraps the parameters of some sweeps in a measure.
        start, end = (getattr(value, "wrappedValue", value) for value in (solid.StartParam, solid.EndParam))
        if curve.is_a("IfcLine") and start is not None and end is not None:
            return _on_line(curve, start, end)
        if curve.is_a("IfcCircle"):
            return _on_circle(curve, (start or 0.0) * self._angle, 2 * math.pi if end is None else end * self._angle)
        points = self._points(curve, 0)
        if not curve.is_a("IfcTrimmedCurve") and (start or end is not None):
            points = _swept_part(points, curve, start or 0.0, end)
        fillet = attribute(solid, "FilletRadius")
        return _filleted(points, fillet) if fillet else points

    def _points(self, curve: Any, depth: int) -> Floats:
        kind = curve.is_a()
        if kind == "IfcPolyline":
            return in_space([corner.Coordinates for corner in curve.Points])
        if kind == "IfcIndexedPolyCurve":
            return self._indexed(curve)
        if kind == "IfcTrimmedCurve":
            return self._trimmed(curve)
        if kind == "IfcCompositeCurve" and depth < _DEEPEST:
            parts = [(self._points(part.ParentCurve, depth + 1), part.SameSense) for part in curve.Segments]
            return self._chained([points if forward else points[::-1] for points, forward in parts])
        raise BadBar(f"its centre line is an {kind}")

    def _indexed(self, curve: Any) -> Floats:
        points = in_space(curve.Points.CoordList)
        segments = curve.Segments
        if not segments:
            return points
        parts = []
        for segment in segments:
            if min(indices := segment[0]) < 1:
                raise BadBar("its centre line refers to a point that does not exist")
            corners = points[[index - 1 for index in indices]]
            parts.append(_through(*corners) if segment.is_a() == "IfcArcIndex" else corners)
        return self._chained(parts)

    def _chained(self, parts: list[Floats]) -> Floats:
        """Joins pieces end to end, turning any that was written backwards."""
        if len(parts) > 1 and min(math.dist(parts[0][-1], end) for end in parts[1][[0, -1]]) > self._joined:
            parts[0] = parts[0][::-1]
        chain = [parts[0]]
        for part in parts[1:]:
            if math.dist(chain[-1][-1], part[0]) <= self._joined:
                chain.append(part[1:])
            elif math.dist(chain[-1][-1], part[-1]) <= self._joined:
                chain.append(part[-2::-1])
            else:
                raise BadBar("its centre line is broken")
        return np.vstack(chain)

    def _trimmed(self, curve: Any) -> Floats:
        basis = curve.BasisCurve
        if not (basis.is_a("IfcLine") or basis.is_a("IfcCircle")):
            raise BadBar(f"its centre line is a trimmed {basis.is_a()}")
        by_point = curve.MasterRepresentation != "PARAMETER"
        start, end = (self._parameter(basis, trim, by_point) for trim in (curve.Trim1, curve.Trim2))
        if basis.is_a("IfcLine"):
            return _on_line(basis, start, end)
        sense = 1 if curve.SenseAgreement else -1
        sweep = (sense * (end - start)) % (2 * math.pi)
        return _on_circle(basis, start, start + sense * (sweep if sweep > 1e-9 else 2 * math.pi))

    def _parameter(self, basis: Any, trim: Any, by_point: bool) -> float:
        """A trim as the parameter of a line, or as radians on a circle."""
        chosen = max(trim, key=lambda option: option.is_a("IfcCartesianPoint") == by_point)
        if not chosen.is_a("IfcCartesianPoint"):
            return float(chosen.wrappedValue) * (self._angle if basis.is_a("IfcCircle") else 1.0)
        place = point(chosen)
        if basis.is_a("IfcLine"):
            origin, ahead = _on_line(basis, 0, 1)
            return float((place - origin) @ (ahead - origin) / math.dist(ahead, origin) ** 2)
        x, y, _, origin = position(basis.Position)[:3].T
        return math.atan2((place - origin) @ y, (place - origin) @ x)


def in_space(coordinates: Any) -> Floats:
    points = np.array(coordinates, dtype=float)
    return points if points.shape[1] == 3 else np.column_stack([points, np.zeros(len(points))])


def _on_line(line: Any, start: float, end: float) -> Floats:
    step = direction(line.Dir.Orientation) * line.Dir.Magnitude
    return np.asarray(point(line.Pnt) + np.outer([start, end], step))


def _on_circle(circle: Any, start: float, end: float) -> Floats:
    x, y, _, origin = position(circle.Position)[:3].T
    if abs(end - start) > 2 * math.pi + 1e-6:
        raise BadBar("its centre line goes around a circle more than once")
    return arc(origin, circle.Radius * x, circle.Radius * y, start, end)


def arc(centre: Floats, x: Floats, y: Floats, start: float, end: float) -> Floats:
    """`x` and `y` are the radii at the angles 0 and a quarter turn."""
    steps = max(math.ceil(abs(end - start) / _ARC_STEP - 1e-6), 3)
    angles = (start + (end - start) / steps * np.arange(steps + 1))[:, None]
    return np.asarray(centre + np.cos(angles) * x + np.sin(angles) * y)


def _through(start: Floats, middle: Floats, end: Floats) -> Floats:
    """The arc through three points."""
    a, b = middle - start, end - start
    aa, ab, bb = a @ a, a @ b, b @ b
    spread = aa * bb - ab * ab
    if spread <= 1e-12 * aa * bb:
        return np.array([start, middle, end])
    x = -(bb * (aa - ab) * a + aa * (bb - ab) * b) / (2 * spread)
    # The tangent at the start, which points the way that meets the middle point first.
    y = bb * a - aa * b
    y *= math.sqrt((x @ x) / (y @ y))
    return arc(start - x, x, y, 0.0, math.atan2((b + x) @ y, (b + x) @ x) % (2 * math.pi))


def _filleted(points: Floats, radius: float) -> Floats:
    """A polyline with its corners rounded, where the straights beside them have room."""
    parts = [points[:1]]
    for before, corner, after in zip(points, points[1:], points[2:], strict=False):
        room = min(math.dist(before, corner), math.dist(after, corner))
        back, ahead = ((end - corner) / (math.dist(end, corner) or 1.0) for end in (before, after))
        half = math.acos(min(max(back @ ahead, -1.0), 1.0)) / 2
        if not 0.01 < half < math.pi / 2 - 0.01 or radius / math.tan(half) > room / 2:
            parts.append(corner[None])
            continue
        centre = corner + (back + ahead) * radius / math.sin(2 * half)
        tangent = corner + back * radius / math.tan(half)
        parts.append(arc(centre, tangent - centre, -radius * back, 0.0, math.pi - 2 * half))
    return np.vstack([*parts, points[-1:]])


def _swept_part(points: Floats, curve: Any, start: float, end: float | None) -> Floats:
    """The part between StartParam and EndParam.

    Exporters write the whole curve as 0 to 1, to its length, to its count of segments, or to that count with the
    angles of its arcs. A polyline is cut only where the numbers mean none of these.
    """
    measure = distances(points)
    is_polyline = curve.is_a("IfcPolyline") or (
        curve.is_a("IfcIndexedPolyCurve") and len(curve.Points.CoordList) == len(points)
    )
    segments = len(points) - 1
    whole_ends = (1.0, segments, measure[-1])
    to_the_end = end is None or any(math.isclose(end, whole, rel_tol=0.01) for whole in whole_ends)
    if start <= 1e-9 and (to_the_end or (not is_polyline and end is not None and end > 1)):
        return points
    if not is_polyline:
        raise BadBar("only a part of its centre line is swept, and the file does not say which")
    last = segments if end is None else end
    along = np.arange(segments + 1.0) if last <= segments else measure
    return between(points, along, max(start, 0.0), min(last, along[-1]))
