"""What the rest of the reader asks about an element's shape."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import Any

import numpy as np
from shapely.errors import ShapelyError

from ifcdesign.read.ifc.file import damage_of
from ifcdesign.read.ifc.geometry.faceted import triangle_shell
from ifcdesign.read.ifc.geometry.kernel import kernel_triangles
from ifcdesign.read.ifc.geometry.layers import item_materials, layer_stack
from ifcdesign.read.ifc.geometry.openings import openings_of
from ifcdesign.read.ifc.geometry.placements import Entity, Placements, operator, position, unit_scale
from ifcdesign.read.ifc.geometry.solids import FARTHEST, Solids, checked
from ifcdesign.read.shape.box import Extent
from ifcdesign.read.shape.drawing import mesh_of
from ifcdesign.read.shape.form import Form, Forms, Placed
from ifcdesign.read.shape.linear import LinearBodies
from ifcdesign.read.shape.solid import Solid
from ifcdesign.read.shape.unreadable import Unreadable, broken, no_geometry
from ifcdesign.read.shape.wall import wall_body
from ifcdesign.structure.arrays import Floats
from ifcdesign.structure.member import Body, Kind
from ifcdesign.structure.space import Mesh

DEEPEST_MAPPING = 16
MOST_ITEMS = 20_000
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
        self._units_known, self._spoilt = True, damage_of(model).spoilt
        try:
            with reading():
                self.scale = 1000 * unit_scale(model, "LENGTHUNIT")
                self._solids = Solids(self.scale, unit_scale(model, "PLANEANGLEUNIT"), self._spoilt)
        except Unreadable:
            self.scale, self._units_known = 1.0, False
        self._shift_to_mm = np.ones((4, 4))
        self._shift_to_mm[:3, 3] = self.scale
        self._placements = Placements()
        self._linear = LinearBodies()
        self._forms = Forms()
        self._own_items: dict[int, list[tuple[Entity, Floats]]] = {}
        self._shapes: dict[int, Placed] = {}
        self._extents: dict[int, Extent | None] = {}

    def placement(self, element: Entity) -> Floats:
        """The 4 x 4 world matrix, with its translation in mm."""
        if not self._units_known:
            raise broken("the units of the file are not properly defined")
        with reading():
            matrix = self._placements.world(element.ObjectPlacement) * self._shift_to_mm
        if not np.abs(matrix).max() < FARTHEST:
            raise broken("a coordinate is out of range")
        return matrix

    def items(self, element: Entity) -> list[tuple[Entity, Floats]]:
        """The body's items, mapped ones resolved, each with the matrix from its file units to world mm."""
        with reading():
            items = self._items(element)
            matrix = self.placement(element) * [self.scale, self.scale, self.scale, 1.0] if items else np.eye(4)
            return [(item, matrix @ own) for item, own in items]

    def extent(self, element: Entity) -> Extent | None:
        """The box along the solid's own directions, after plane cuts but before any other. None without a solid."""
        key = element.id()
        if key not in self._extents:
            try:
                with reading():
                    self._extents[key] = self._placed(element, rough=True).extent()
            except Unreadable:
                self._extents[key] = None
        return self._extents[key]

    def mesh(self, element: Entity) -> Mesh | None:
        """Triangles for drawing. A solid whose voids are unreadable or too intricate is drawn without them."""
        with suppress(Unreadable), reading():
            placed = self._voided(element)
            return placed.mesh() if placed.form.drawn else mesh_of(Solid.of(triangle_shell(kernel_triangles(element))))
        with suppress(Unreadable), reading():
            return mesh_of(self._placed(element, rough=True).solid())
        return None

    def solid(self, element: Entity) -> Solid | None:
        """Less its voids. None where it is unreadable."""
        with suppress(Unreadable), reading():
            return self._voided(element).solid()
        return None

    def volume(self, element: Entity) -> float | None:
        """Of the solid less its voids. None where it is unreadable or too intricate."""
        with suppress(Unreadable), reading():
            form = self._voided(element).form
            if form.solid.edge_count <= MOST_EDGES_TO_WEIGH:
                return form.volume
        return None

    def body(self, element: Entity, kind: Kind, profile: str | None = None) -> Body:
        """The member's axes, section and cuts. Raises `Unreadable` and nothing else.

        The profile's name only settles which way a beam runs when it is hardly longer than it is wide.
        """
        with reading():
            solid = self._voided(element).solid()
            if kind is Kind.WALL:
                stack = layer_stack(element, self.placement(element), self.scale)
                return wall_body(solid, stack, self._piece_materials(element))
            return self._linear.body(solid, self.extent(element) or self._voided(element).extent(), kind, profile)

    def _piece_materials(self, wall: Entity) -> list[str]:
        items = [item for item, _ in self.items(wall)]
        names = item_materials(wall, items) if len(items) > 1 else [""]
        return [name for item, name in zip(items, names, strict=True) for _ in self._solids.solid(item).pieces]

    def _items(self, element: Entity) -> list[tuple[Entity, Floats]]:
        """Each with its matrix within the element, in file units."""
        key = element.id()
        if key not in self._own_items:
            representation = _body_representation(element)
            self._own_items[key] = [] if representation is None else _resolved(representation)
        return self._own_items[key]

    def _placed(self, element: Entity, rough: bool = False) -> Placed:
        items = self._items(element)
        if not items:
            raise no_geometry()
        placement = self.placement(element)
        parts = [(self._solids.solid(item, rough), matrix * self._shift_to_mm) for item, matrix in items]
        if not checked(Solid.union(solid for solid, _ in parts)).pieces:
            raise broken("nothing is left of it after its cuts")
        return Placed(self._forms.of(parts), placement)

    def _voided(self, element: Entity) -> Placed:
        key = element.id()
        if key not in self._shapes:
            placed, openings = self._placed(element), openings_of(element)
            if not self._spoilt.isdisjoint(each.id() for each in (element, *openings)):
                raise broken("it is damaged in the file")
            if voids := [self._placed(each).solid() for each in openings if self._items(each)]:
                placed = Placed(Form(checked(placed.solid().without(Solid.union(voids)))), np.eye(4))
            self._shapes[key] = placed
        return self._shapes[key]


def geometry_of(model: Any) -> Geometry:
    """All readers of an opened file share one, as they share its properties. A model built in memory may change."""
    kept = vars(model) if "properties" in vars(model) else {}
    if "geometry" not in kept:
        kept["geometry"] = Geometry(model)
    geometry: Geometry = kept["geometry"]
    return geometry


def _body_representation(element: Entity) -> Entity:
    if (whole := element.Representation) is None:
        return None
    named = (((shape.RepresentationIdentifier or "").lower(), shape) for shape in whole.Representations or ())
    bodies = [(BODY_NAMES.index(name), shape) for name, shape in named if name in BODY_NAMES and shape.Items]
    return min(bodies, key=lambda pair: pair[0])[1] if bodies else None


def _resolved(representation: Entity) -> list[tuple[Entity, Floats]]:
    found: list[tuple[Entity, Floats]] = []
    pending = [(item, np.eye(4), 0) for item in reversed(representation.Items)]
    for _ in range(MOST_ITEMS):
        if not pending:
            return found
        item, matrix, depth = pending.pop()
        if item.is_a("IfcMappedItem"):
            if depth > DEEPEST_MAPPING:
                raise broken("a mapped item refers to itself or is nested too deeply")
            source = item.MappingSource
            matrix = matrix @ operator(item.MappingTarget) @ position(source.MappingOrigin)
            pending += [(inner, matrix, depth + 1) for inner in reversed(source.MappedRepresentation.Items)]
        elif not any(map(item.is_a, NO_SOLIDS)):
            found.append((item, matrix))
    raise broken(f"it has more than {MOST_ITEMS} items")
