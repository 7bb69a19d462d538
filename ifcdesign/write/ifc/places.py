"""Where in the model's structure our bars go: their storey, its placement, and the context of their shapes."""

from contextlib import suppress
from functools import cache
from typing import NamedTuple

import numpy as np

from ifcdesign.structure.arrays import Floats
from ifcdesign.structure.space import Frame
from ifcdesign.write.ifc.additions import Additions
from ifcdesign.write.ifc.earlier import Entity, entities_in
from ifcdesign.write.step import Token, reference

_DEEPEST = 16


class Place(NamedTuple):
    """`axes` are a host's own, relative to the placement `parent`, or to the world."""

    container: Token | None
    container_id: str
    parent: Token | None
    axes: Token


class Places:
    def __init__(self, out: Additions) -> None:
        self._out, model = out, out.original.model
        self._wholes = {
            part.id(): holder
            for name, whole, parts in (("IfcRelAggregates", 4, 5), ("IfcRelContainedInSpatialStructure", 5, 4))
            for relation in model.by_type(name)
            for holder in entities_in(relation[whole])
            for part in entities_in(relation[parts])
        }
        self._storeys = {storey[2]: storey for storey in model.by_type("IfcBuildingStorey")}
        self._outermost = next((each for name in ("IfcBuilding", "IfcSite") for each in model.by_type(name)), None)
        self._world = cache(_world)

    def of(self, element: int | None, storey: str | None, frame: Frame) -> Place:
        out = self._out
        container = self._container(element) or self._storeys.get(storey) or self._outermost
        parent, matrix = None, self._world(container.ObjectPlacement) if container else None
        origin, axes = np.array(frame.origin, dtype=float), frame.axes
        if container and matrix is not None:
            parent = reference(container.ObjectPlacement.id())
            origin, axes = (origin - matrix[:3, 3] * out.mm_per_unit) @ matrix[:3, :3], axes @ matrix[:3, :3]
        x, _, z = map(tuple, axes.tolist())
        position = out.shared("IfcAxis2Placement3D", out.point(tuple(origin.tolist())), *map(out.direction, (z, x)))
        if container is None:
            return Place(None, "", None, position)
        return Place(reference(container.id()), str(container[0]), parent, position)

    def _container(self, element: int | None) -> Entity | None:
        """That of the element, or of the assembly that it is a part of."""
        for _ in range(_DEEPEST):
            whole = self._wholes.get(element)
            if whole is None or whole.is_a("IfcSpatialStructureElement"):
                return whole
            element = whole.id()
        return None


def body_context(model: Entity) -> Token | None:
    def suitability(context: Entity) -> tuple[bool, bool, bool]:
        name, kind = (str(text).casefold() for text in (context[0], context[1]))
        return kind == "model", name == "body", not context.is_a("IfcGeometricRepresentationSubContext")

    best = max(model.by_type("IfcGeometricRepresentationContext"), key=suitability, default=None)
    return reference(best.id()) if best else None


def _world(placement: Entity) -> Floats | None:
    """In the file's unit. None unless it is a sound chain of local placements in space."""
    matrix = np.eye(4)
    with suppress(ArithmeticError, AttributeError, TypeError, ValueError), np.errstate(all="raise"):
        for _ in range(_DEEPEST):
            matrix, placement = _matrix(placement.RelativePlacement) @ matrix, placement.PlacementRelTo
            if placement is None:
                return matrix
    return None


def _matrix(position: Entity) -> Floats:
    z = np.array(position.Axis.DirectionRatios if position.Axis else (0.0, 0.0, 1.0))
    y = np.cross(z, position.RefDirection.DirectionRatios if position.RefDirection else (1.0, 0.0, 0.0))
    y, z = y / np.linalg.norm(y), z / np.linalg.norm(z)
    return np.vstack([np.array([np.cross(y, z), y, z, position.Location.Coordinates]).T, [0, 0, 0, 1]])
