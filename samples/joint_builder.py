"""Columns with corbels, dapped beams and bearing pads, in each of the ways that exporters write them.

corbels = [Corbel(top=3000, side=0), Corbel(top=3000, side=180, width=300, depth=400, tip_depth=200)]
corbelled_column(model, "C1", (0, 0, 0), 4500, Rectangle(380, 380), corbels, way="brep", material="C40/50")
dapped_beam(model, "B1", (210, 0, 3340), (5790, 0, 3340), Rectangle(380, 580), Dap(250, 330), material="C40/50")
pad(model, "Pad", (325, 0, 3000), 100, 330, 10)
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import reduce
from typing import Any

import numpy as np
import shapely
from numpy.typing import NDArray

from samples.ifc_builder import Entity, IfcBuilder, Point, Polygon, Profile, Rectangle

Floats = NDArray[np.float64]

# "profile" and "carved" need corbels as wide as the column, on the sides 0 and 180. "tessellated" needs IFC4.
CORBEL_WAYS = ("cast unit", "loose", "items", "union", "brep", "tessellated", "profile", "carved")
# "brep" and "profile" need a rectangular beam.
DAP_WAYS = ("profile", "brep", "boolean", "opening")
_PAST = 100.0  # mm by which a void reaches past the solid that it cuts


@dataclass(frozen=True)
class Corbel:
    """`top` is the height of the bearing face over the host's foot, and `side` the angle from the host's b to the tip.

    It is as wide as its host unless it has a `width`; `offset` moves it to the left, as seen from the host.
    """

    top: float
    side: int = 0
    depth: float = 240.0
    projection: float = 250.0
    width: float | None = None
    tip_depth: float | None = None
    offset: float = 0.0

    @property
    def axes(self) -> Floats:
        """Rows: towards the tip, to the left and up."""
        cos, sin = round(math.cos(math.radians(self.side))), round(math.sin(math.radians(self.side)))
        return np.array([[cos, sin, 0], [-sin, cos, 0], [0, 0, 1]], dtype=float)

    def outline(self, host: Rectangle) -> list[tuple[float, float]]:
        """As seen from the right, in distances from the host's axis and foot; counter-clockwise."""
        root = (host.h if self.side % 180 else host.b) / 2
        tip, tip_depth = root + self.projection, self.tip_depth or self.depth
        return [(root, self.top - self.depth), (tip, self.top - tip_depth), (tip, self.top), (root, self.top)]

    def edges(self, host: Rectangle) -> tuple[float, float]:
        half = (self.width or (host.b if self.side % 180 else host.h)) / 2
        return self.offset - half, self.offset + half


@dataclass(frozen=True)
class Dap:
    """The nib of a dapped end."""

    length: float
    depth: float


def corbelled_column(
    model: IfcBuilder,
    name: str,
    foot: Point,
    height: float,
    section: Rectangle,
    corbels: Sequence[Corbel],
    *,
    way: str = "brep",
    turn: float = 0.0,
    ifc_class: str = "IfcColumn",
    corbel_class: str = "IfcBeam",
    corbel_name: str = "Corbel",
    **options: Any,
) -> Entity:
    """A column, or with `ifc_class` a wall, whose b lies `turn` degrees from X. `options` are those of `element`."""
    place = {"origin": foot, "x": (math.cos(math.radians(turn)), math.sin(math.radians(turn)), 0), **options}
    if way not in ("cast unit", "loose"):
        items, representation = _column_items(model, height, section, corbels, way)
        return model.element(ifc_class, name, items, representation_type=representation, **place)
    column = model.element(ifc_class, name, [model.extrusion(section, height)], **place)
    place.pop("Tag", None)
    parts = [model.element(corbel_class, corbel_name, [_block(model, c, section)], **place) for c in corbels]
    if way == "cast unit":
        model.assembly(name, [column, *parts])
    return column


def dapped_beam(
    model: IfcBuilder,
    name: str,
    start: Point,
    end: Point,
    section: Rectangle | Polygon,
    dap: Dap | tuple[Dap | None, Dap | None],
    *,
    way: str = "profile",
    **options: Any,
) -> Entity:
    """`start` and `end` are the middle of the top face at the tips. A `Polygon` is in (y, z) from there too."""
    span = np.subtract(end, start, dtype=float)
    length = float(np.linalg.norm(span))
    up = np.cross(span, np.cross((0, 0, 1), span))
    place = {"origin": start, "x": span.tolist(), "z": up.tolist(), **options}
    if isinstance(section, Rectangle):
        half, h = section.b / 2, section.h
        section = Polygon([(-half, 0), (-half, -h), (half, -h), (half, 0)])
    (right, bottom), (left, _) = np.min(section.outline, axis=0).tolist(), np.max(section.outline, axis=0).tolist()
    first, last = dap if isinstance(dap, tuple) else (dap, dap)
    notches = [shapely.box(-_PAST, bottom - _PAST, first.length, -first.depth)] if first else []
    notches += [shapely.box(length - last.length, bottom - _PAST, length + _PAST, -last.depth)] if last else []
    if way in ("profile", "brep"):
        side = _corners(shapely.box(0, bottom, length, 0).difference(shapely.union_all(notches)))
        if way == "profile":
            return model.element("IfcBeam", name, [_across(model, side, right, left)], **place)
        brep = _brep(model, list(_prism_faces(side, right, left)))
        return model.element("IfcBeam", name, [brep], representation_type="Brep", **place)
    whole = model.extrusion(section, length, z=(1, 0, 0), x=(0, 1, 0))
    voids = [_across(model, _corners(notch), right - _PAST, left + _PAST) for notch in notches]
    if way == "boolean":
        cut = _boolean(model, "DIFFERENCE", [whole, *voids])
        return model.element("IfcBeam", name, [cut], representation_type="CSG", **place)
    beam = model.element("IfcBeam", name, [whole], **place)
    for void in voids:
        model.void(beam, [void])
    return beam


def pad(
    model: IfcBuilder,
    name: str,
    centre: Point,
    length: float,
    width: float,
    thickness: float,
    *,
    turn: float = 0.0,
    ifc_class: str = "IfcPlate",
    material: str = "Neoprene",
    **options: Any,
) -> Entity:
    """A bearing pad with the middle of its underside at `centre`, and its `length` `turn` degrees from X."""
    along = (math.cos(math.radians(turn)), math.sin(math.radians(turn)), 0)
    solid = model.extrusion(Rectangle(length, width), thickness)
    return model.element(ifc_class, name, [solid], origin=centre, x=along, material=material, **options)


def bolt_hole(model: IfcBuilder, host: Entity, foot: Point, height: float, profile: Profile) -> Entity:
    """An upright hole. A rectangle has its b along X."""
    return model.opening(host, foot, (foot[0], foot[1], foot[2] + height), profile)


def _column_items(
    model: IfcBuilder, height: float, section: Rectangle, corbels: Sequence[Corbel], way: str
) -> tuple[list[Entity], str]:
    if way in ("items", "union"):
        items = [model.extrusion(section, height), *(_block(model, corbel, section) for corbel in corbels)]
        return (items, "SweptSolid") if way == "items" else ([_boolean(model, "UNION", items)], "CSG")
    if way == "brep":
        return [_brep(model, list(_column_faces(height, section, corbels)))], "Brep"
    if way == "tessellated":
        return [_tessellation(model, list(_column_faces(height, section, corbels)))], "Tessellation"
    blocks = (shapely.Polygon(np.array(c.outline(section)) * (c.axes[0, 0], 1)) for c in corbels)
    side, half = shapely.union_all([shapely.box(-section.b / 2, 0, section.b / 2, height), *blocks]), section.h / 2
    if way == "profile":
        return [_across(model, _corners(side), -half, half)], "SweptSolid"
    waste = shapely.get_parts(side.envelope.difference(side))
    voids = [_across(model, _corners(part), -half - _PAST, half + _PAST) for part in waste]
    return [_boolean(model, "DIFFERENCE", [_across(model, _corners(side.envelope), -half, half), *voids])], "CSG"


def _block(model: IfcBuilder, corbel: Corbel, host: Rectangle) -> Entity:
    (out, sideways, _), (right, left) = corbel.axes, corbel.edges(host)
    axes = {"origin": (left * sideways).tolist(), "z": (-sideways).tolist(), "x": out.tolist()}
    return model.extrusion(Polygon(corbel.outline(host)), left - right, **axes)


def _across(model: IfcBuilder, outline: Sequence[Point], right: float, left: float) -> Entity:
    """An (x, z) outline, extruded from y = `left` to y = `right`."""
    return model.extrusion(Polygon(outline), left - right, origin=(0, left, 0), z=(0, -1, 0))


def _boolean(model: IfcBuilder, operator: str, items: Sequence[Entity]) -> Entity:
    return reduce(lambda first, second: model.file.createIfcBooleanResult(operator, first, second), items)


def _corners(region: Any) -> list[Point]:
    """Counter-clockwise, from the lowest corner."""
    ring = shapely.get_coordinates(shapely.normalize(region).exterior)[:0:-1]
    return [(x, y) for x, y in ring.tolist()]


def _prism_faces(outline: Sequence[Point], right: float, left: float) -> Iterator[Floats]:
    """The last is the side between the outline's last corner and its first."""
    near, far = (np.array([(x, y, z) for x, z in outline], dtype=float) for y in (right, left))
    yield from (near, far[::-1])
    for first in range(len(near)):
        second = (first + 1) % len(near)
        yield np.array([near[second], near[first], far[first], far[second]])


def _column_faces(height: float, section: Rectangle, corbels: Sequence[Corbel]) -> Iterator[Floats]:
    """Convex faces that look outward."""
    b, h = section.b / 2, section.h / 2
    plan = np.array([(-b, -h, 0), (b, -h, 0), (b, h, 0), (-b, h, 0)], dtype=float)
    yield from (plan[::-1], plan + np.array([0, 0, height]))
    for side in (0, 90, 180, 270):
        whole = Corbel(height, side)
        (right, left), distance = whole.edges(section), whole.outline(section)[0][0]
        face: shapely.Geometry = shapely.box(right, 0, left, height)
        for corbel in (corbel for corbel in corbels if corbel.side % 360 == side):
            right, left = corbel.edges(section)
            face = shapely.difference(face, shapely.box(right, corbel.top - corbel.depth, left, corbel.top))
            *outer, _ = _prism_faces(corbel.outline(section), right, left)
            yield from (corners @ whole.axes for corners in outer)
        for triangle in shapely.get_parts(shapely.constrained_delaunay_triangles(face)):
            yield np.array([(distance, y, z) for y, z in _corners(triangle)]) @ whole.axes


def _brep(model: IfcBuilder, faces: Sequence[Floats]) -> Entity:
    corners = dict.fromkeys(tuple(corner) for face in faces for corner in face.tolist())
    points = {corner: model.point(corner) for corner in corners}
    loops = (model.file.createIfcPolyLoop([points[tuple(corner)] for corner in face.tolist()]) for face in faces)
    bounded = [model.file.createIfcFace([model.file.createIfcFaceOuterBound(loop, True)]) for loop in loops]
    return model.file.createIfcFacetedBrep(model.file.createIfcClosedShell(bounded))


def _tessellation(model: IfcBuilder, faces: Sequence[Floats]) -> Entity:
    fans = np.array([face[[0, k, k + 1]] for face in faces for k in range(1, len(face) - 1)])
    corners, indices = np.unique(fans.reshape(-1, 3), axis=0, return_inverse=True)
    points = model.file.createIfcCartesianPointList3D([[model.length(mm) for mm in xyz] for xyz in corners.tolist()])
    return model.file.createIfcTriangulatedFaceSet(Coordinates=points, CoordIndex=(indices.reshape(-1, 3) + 1).tolist())
