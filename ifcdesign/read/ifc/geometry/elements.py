"""What the rest of the reader asks about an element's shape."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import Any

import numpy as np
from shapely.errors import ShapelyError

from ifcdesign.read.ifc.geometry.faceted import triangle_shell
from ifcdesign.read.ifc.geometry.kernel import kernel_triangles
from ifcdesign.read.ifc.geometry.layers import item_materials, layer_stack
from ifcdesign.read.ifc.geometry.placements import Entity, Placements, operator, position, unit_scale
from ifcdesign.read.ifc.geometry.solids import FARTHEST, Solids, checked
from ifcdesign.read.shape.box import Extent, extent_of
from ifcdesign.read.shape.drawing import layered, mesh_of
from ifcdesign.read.shape.linear import LinearBodies
from ifcdesign.read.shape.solid import Solid
from ifcdesign.read.shape.unreadable import Unreadable, broken, no_geometry
from ifcdesign.read.shape.volume import volume_of
from ifcdesign.read.shape.wall import wall_body
from ifcdesign.structure.arrays import Floats
from ifcdesign.structure.member import Body, Kind
from ifcdesign.structure.space import Mesh

DEEPEST_MAPPING = 16
MOST_ITEMS = 20_000
MOST_EDGES_TO_CUT = 1500
MOST_EDGES_TO_WEIGH = 20_000
BODY_NAMES = ("body", "body-fallback", "facetation", "reference", "")
NO_SOLIDS = ("IfcCurve", "IfcPoint", "IfcGeometricSet", "IfcBoundingBox", "IfcTextLiteral", "IfcStyledItem")
# A file may hold anything in any attribute, and these are what using it then raises.
MALFORMED = (ArithmeticError, AttributeError, LookupError, RuntimeError, ShapelyError, TypeError, ValueError)


@contextmanager
def reading() -> Iterator[None]:
    """Turns whatever a faulty solid raises into `Unreadable`."""
    try:
        with np.errstate(divide="raise", invalid="raise", over="raise"):
            yield
    except MALFORMED as error:
        raise broken("its definition is incomplete or has impossible values") from error


class Geometry:
    """The shapes of one model in world mm, without IfcMapConversion. `scale` is mm in the file's length unit."""

    def __init__(self, model: Any) -> None:
        self._units_known = True
        try:
            with reading():
                self.scale = 1000 * unit_scale(model, "LENGTHUNIT")
                self._solids = Solids(self.scale, unit_scale(model, "PLANEANGLEUNIT"))
        except Unreadable:
            self.scale, self._units_known = 1.0, False
        self._placements = Placements()
        self._linear = LinearBodies()
        self._extents: dict[int, Extent | None] = {}

    def placement(self, element: Entity) -> Floats:
        """The 4 x 4 world matrix, with its translation in mm."""
        if not self._units_known:
            raise broken("the units of the file are not properly defined")
        with reading():
            matrix = self._placements.world(element.ObjectPlacement).copy()
            matrix[:3, 3] *= self.scale
        if not np.abs(matrix).max() < FARTHEST:
            raise broken("a coordinate is out of range")
        return matrix

    def items(self, element: Entity) -> list[tuple[Entity, Floats]]:
        """The body's items, mapped ones resolved, each with the matrix from its file units to world mm."""
        with reading():
            representation = _body_representation(element)
            if representation is None:
                return []
            matrix = self.placement(element) @ np.diag([self.scale, self.scale, self.scale, 1.0])
            return _resolved(representation, matrix)

    def extent(self, element: Entity) -> Extent | None:
        """The box along the solid's own directions, after plane cuts but before any other. None without a solid."""
        key = element.id()
        if key not in self._extents:
            try:
                with reading():
                    self._extents[key] = extent_of(self._placed(element, rough=True).edges)
            except Unreadable:
                self._extents[key] = None
        return self._extents[key]

    def mesh(self, element: Entity) -> Mesh | None:
        """Triangles for drawing. A solid whose voids are unreadable or too intricate is drawn without them."""
        with suppress(Unreadable), reading():
            solid = self._voided(element)
            if solid.has_voids and solid.edge_count <= MOST_EDGES_TO_CUT:
                solid = layered(solid) or Solid.of(triangle_shell(kernel_triangles(element)))
            return mesh_of(solid)
        with suppress(Unreadable), reading():
            return mesh_of(self._placed(element, rough=True))
        return None

    def solid(self, element: Entity) -> Solid | None:
        """Less its voids. None where it is unreadable."""
        with suppress(Unreadable), reading():
            return self._voided(element)
        return None

    def volume(self, element: Entity) -> float | None:
        """Of the solid less its voids. None where it is unreadable or too intricate."""
        with suppress(Unreadable), reading():
            solid = self._voided(element)
            if solid.edge_count <= MOST_EDGES_TO_WEIGH:
                return volume_of(solid)
        return None

    def body(self, element: Entity, kind: Kind, profile: str | None = None) -> Body:
        """The member's axes, section and cuts. Raises `Unreadable` and nothing else.

        The profile's name only settles which way a beam runs when it is hardly longer than it is wide.
        """
        with reading():
            solid = self._voided(element)
            if kind is Kind.WALL:
                stack = layer_stack(element, self.placement(element), self.scale)
                return wall_body(solid, stack, self._piece_materials(element))
            return self._linear.body(solid, kind, profile)

    def _piece_materials(self, wall: Entity) -> list[str]:
        items = [item for item, _ in self.items(wall)]
        names = item_materials(wall, items) if len(items) > 1 else [""]
        return [name for item, name in zip(items, names, strict=True) for _ in self._solids.solid(item).pieces]

    def _placed(self, element: Entity, rough: bool = False) -> Solid:
        items = self.items(element)
        if not items:
            raise no_geometry()
        from_mm = np.diag([1 / self.scale] * 3 + [1.0])
        solids = [(self._solids.solid(item, rough), matrix) for item, matrix in items]
        if not checked(Solid.union(solid for solid, _ in solids)).pieces:
            raise broken("nothing is left of it after its cuts")
        return Solid.union(solid.moved(matrix @ from_mm) for solid, matrix in solids)

    def _voided(self, element: Entity) -> Solid:
        solid = self._placed(element)
        openings = [relation.RelatedOpeningElement for relation in getattr(element, "HasOpenings", ())]
        voids = [self._placed(opening) for opening in openings if opening is not None and self.items(opening)]
        return checked(solid.without(Solid.union(voids))) if voids else solid


def _body_representation(element: Entity) -> Entity:
    if element.Representation is None:
        return None
    shapes = [shape for shape in element.Representation.Representations or () if shape.Items]
    named = ((shape.RepresentationIdentifier or "").lower() for shape in shapes)
    bodies = [(BODY_NAMES.index(name), shape) for name, shape in zip(named, shapes, strict=True) if name in BODY_NAMES]
    return min(bodies, key=lambda pair: pair[0])[1] if bodies else None


def _resolved(representation: Entity, placed: Floats) -> list[tuple[Entity, Floats]]:
    found: list[tuple[Entity, Floats]] = []
    pending = [(item, placed, 0) for item in reversed(representation.Items)]
    for _ in range(MOST_ITEMS):
        if not pending:
            return found
        item, matrix, depth = pending.pop()
        if item.is_a("IfcMappedItem"):
            if depth > DEEPEST_MAPPING:
                raise broken("a mapped item refers to itself")
            source = item.MappingSource
            matrix = matrix @ operator(item.MappingTarget) @ position(source.MappingOrigin)
            pending += [(inner, matrix, depth + 1) for inner in reversed(source.MappedRepresentation.Items)]
        elif not any(map(item.is_a, NO_SOLIDS)):
            found.append((item, matrix))
    raise broken(f"it has more than {MOST_ITEMS} items")
