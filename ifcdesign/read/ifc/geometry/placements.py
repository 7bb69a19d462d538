"""Units, placements and transformation operators as 4 x 4 matrices in the file's length unit."""

from functools import lru_cache
from typing import Any

import numpy as np

from ifcdesign.read.ifc.attributes import attribute
from ifcdesign.read.shape.box import UP, cross, square_to, unit
from ifcdesign.read.shape.unreadable import broken
from ifcdesign.structure.arrays import Floats

Entity = Any
Ratios = tuple[float, ...] | None

DEEPEST = 200  # placements, mapped items, curves or operands within each other
PREFIXES = {"KILO": 1e3, "HECTO": 1e2, "DECA": 1e1, "DECI": 1e-1, "CENTI": 1e-2, "MILLI": 1e-3, "MICRO": 1e-6}
ALONG_X = np.array([1.0, 0.0, 0.0])


def unit_scale(model: Any, unit_type: str) -> float:
    """Metres or radians in the project's unit of this type."""
    assignments = [project.UnitsInContext for project in model.by_type("IfcProject") if project.UnitsInContext]
    units = (unit for each in assignments or model.by_type("IfcUnitAssignment") for unit in each.Units or ())
    named = next((unit for unit in units if attribute(unit, "UnitType") == unit_type), None)
    if named is None:
        return 1.0
    scale = 1.0
    for _ in range(DEEPEST):
        if named.is_a("IfcSIUnit"):
            return scale * (PREFIXES[named.Prefix] if named.Prefix else 1.0)
        scale *= float(named.ConversionFactor.ValueComponent.wrappedValue)
        named = named.ConversionFactor.UnitComponent
    raise broken("a unit is defined by itself")


def point(entity: Entity) -> Floats:
    return np.array((*entity.Coordinates, 0.0)[:3], dtype=float)


def direction(entity: Entity, default: Floats = UP) -> Floats:
    return _direction(_ratios(entity), default)


def position(entity: Entity) -> Floats:
    """An IfcAxis2Placement2D or 3D, which may be absent."""
    if entity is None:
        return np.eye(4)
    axis = entity.Axis if entity.is_a("IfcAxis2Placement3D") else None
    matrix = _turn(_ratios(axis), _ratios(entity.RefDirection)).copy()
    matrix[:3, 3] = point(entity.Location)
    return matrix


def _ratios(entity: Entity) -> Ratios:
    return None if entity is None else tuple(entity.DirectionRatios)


def _direction(ratios: Ratios, default: Floats) -> Floats:
    if ratios is None:
        return default
    if not any(ratios[:3]):
        raise broken("a direction has no length")
    return unit(np.array((*ratios, 0.0)[:3], dtype=float))


@lru_cache(maxsize=1024)
def _turn(axis: Ratios, reference: Ratios) -> Floats:
    """A model has thousands of placements, and few ways in which they are turned."""
    z = _direction(axis, UP)
    x = square_to(z, _direction(reference, ALONG_X))
    matrix = np.eye(4)
    matrix[:3, :3] = np.array([x, cross(z, x), z]).T
    return matrix


def operator(entity: Entity) -> Floats:
    """An IfcCartesianTransformationOperator, which may scale and mirror."""
    z = direction(attribute(entity, "Axis3"))
    x = square_to(z, direction(entity.Axis1, ALONG_X))
    y = cross(z, x)
    if entity.Axis2 is not None and y @ direction(entity.Axis2) < 0:
        y = -y
    first = 1.0 if entity.Scale is None else entity.Scale
    second = third = first
    if entity.is_a().endswith("nonUniform"):
        second, third = (attribute(entity, name) or first for name in ("Scale2", "Scale3"))
    matrix = np.eye(4)
    matrix[:3] = np.array([x * first, y * second, z * third, point(entity.LocalOrigin)]).T
    return matrix


class Placements:
    """Resolves chains of object placements, each link once."""

    def __init__(self) -> None:
        self._world: dict[int, Floats] = {}

    def world(self, placement: Entity, depth: int = 0) -> Floats:
        if placement is None:
            return np.eye(4)
        key = placement.id()
        if key not in self._world:
            if depth > DEEPEST:
                raise broken("its placement refers to itself or is nested too deeply")
            self._world[key] = self._resolve(placement, depth + 1)
        return self._world[key]

    def _resolve(self, placement: Entity, depth: int) -> Floats:
        if placement.is_a("IfcGridPlacement"):
            grid = _grid_of(placement.PlacementLocation.IntersectingAxes[0])
            return self.world(grid.ObjectPlacement, depth) @ _on_grid(placement)
        own = placement.RelativePlacement if placement.is_a("IfcLocalPlacement") else placement.CartesianPosition
        if own is None:
            raise broken("its placement has no position")
        return self.world(placement.PlacementRelTo, depth) @ position(own)


def _grid_of(axis: Entity) -> Entity:
    return (*axis.PartOfU, *axis.PartOfV, *axis.PartOfW)[0]


def _on_grid(placement: Entity) -> Floats:
    origin, x = _grid_point(placement.PlacementLocation), ALONG_X
    if (towards := placement.PlacementRefDirection) is not None:
        x = square_to(UP, direction(towards) if towards.is_a("IfcDirection") else _grid_point(towards) - origin)
    matrix = np.eye(4)
    matrix[:3] = np.array([x, cross(UP, x), UP, origin]).T
    return matrix


def _grid_point(intersection: Entity) -> Floats:
    offsets = (*(intersection.OffsetDistances or ()), 0.0, 0.0, 0.0)
    normals, distances = [], []
    for axis, offset in zip(intersection.IntersectingAxes, offsets, strict=False):
        if not axis.AxisCurve.is_a("IfcPolyline") or len(axis.AxisCurve.Points) != 2:
            raise broken("it is placed on a grid line that is not straight")
        start, end = map(point, axis.AxisCurve.Points)
        left = cross(UP, unit(end - start))[:2] * (1 if axis.SameSense else -1)
        normals.append(left)
        distances.append(left @ start[:2] + offset)
    return np.append(np.linalg.solve(normals, distances), offsets[2])
