"""Representation items as solids, in their own coordinates but in mm."""

from collections.abc import Callable, Hashable

import numpy as np

from ifcdesign.read.ifc.attributes import attribute
from ifcdesign.read.ifc.geometry.curves import Unsupported, ellipse
from ifcdesign.read.ifc.geometry.faceted import face_shell, tessellated_shell, triangle_shell
from ifcdesign.read.ifc.geometry.kernel import kernel_triangles
from ifcdesign.read.ifc.geometry.placements import Entity, direction, position
from ifcdesign.read.ifc.geometry.profiles import Profiles
from ifcdesign.read.shape.rings import edges_of
from ifcdesign.read.shape.shell import Shell
from ifcdesign.read.shape.solid import Solid
from ifcdesign.read.shape.unreadable import broken
from ifcdesign.structure.arrays import Floats

MOST_EDGES = 600_000
MOST_OPERATIONS = 2000
DEEPEST_OPERAND = 50
FARTHEST = 1e12  # mm


def checked(solid: Solid) -> Solid:
    if solid.edge_count > MOST_EDGES:
        raise broken(f"it has more than {MOST_EDGES} edges")
    return solid


def boolean_chain(item: Entity) -> tuple[Entity, list[Entity]]:
    """The first operand at the bottom of an item, and the operations on it in the order in which they apply."""
    operations = []
    while item.is_a("IfcBooleanResult") or item.is_a("IfcCsgSolid"):
        operations.append(item)
        if len(operations) > MOST_OPERATIONS:
            raise broken(f"it has a boolean that refers to itself, or more than {MOST_OPERATIONS} of them")
        item = item.TreeRootExpression if item.is_a("IfcCsgSolid") else item.FirstOperand
    return item, [operation for operation in reversed(operations) if operation.is_a("IfcBooleanResult")]


class Solids:
    """Reads each item once. A `rough` solid has its plane cuts but no voids."""

    def __init__(self, scale: float, radians: float, spoilt: frozenset[int]) -> None:
        self._scale, self._spoilt = scale, spoilt
        self._to_mm = np.diag([scale, scale, scale, 1.0])
        self._profiles = Profiles(scale, radians)
        self._primitives: dict[Hashable, Solid] = {}
        self._results: dict[tuple[int, bool], Solid] = {}

    def solid(self, item: Entity, rough: bool = False, depth: int = 0) -> Solid:
        # Only a boolean has voids.
        key = (item.id(), rough and (item.is_a("IfcBooleanResult") or item.is_a("IfcCsgSolid")))
        if key not in self._results:
            if depth > DEEPEST_OPERAND:
                raise broken("it has a boolean that refers to itself or is nested too deeply")
            first, operations = boolean_chain(item)
            solid = self._primitive(first)
            for operation in operations:
                solid = checked(self._applied(solid, operation, rough, depth + 1))
            self._results[key] = solid
        return self._results[key]

    def _applied(self, solid: Solid, operation: Entity, rough: bool, depth: int) -> Solid:
        operand, operator = operation.SecondOperand, operation.Operator
        if operator == "UNION":
            return Solid.union([solid, self.solid(operand, rough, depth)])
        if not solid.pieces:
            return solid
        if operand.is_a("IfcHalfSpaceSolid"):
            point, into = self._plane(operand)
            tool = self._bounded(solid, operand) if operand.is_a("IfcPolygonalBoundedHalfSpace") else None
            if tool is None:
                return solid.clipped(point, into if operator == "DIFFERENCE" else -into)
            tool = tool.clipped(point, -into)
        elif rough:
            return solid
        else:
            tool = self.solid(operand, rough, depth)
        return solid.without(tool if operator == "DIFFERENCE" else solid.without(tool))

    def _plane(self, half_space: Entity) -> tuple[Floats, Floats]:
        """A point on the boundary, and the normal that points into the half space."""
        if not half_space.BaseSurface.is_a("IfcPlane"):
            raise broken("it is cut by a curved surface")
        matrix = position(half_space.BaseSurface.Position)
        return matrix[:3, 3] * self._scale, -matrix[:3, 2] if half_space.AgreementFlag else matrix[:3, 2]

    def _bounded(self, solid: Solid, half_space: Entity) -> Solid | None:
        """The prism that bounds a half space, long enough to pass through the solid. None if it bounds nothing."""
        matrix = position(half_space.Position)
        matrix[:3, 3] *= self._scale
        outline = self._profiles.inside(half_space.PolygonalBoundary) * self._scale
        points = (solid.points - matrix[:3, 3]) @ matrix[:3, :3]
        point, into = self._plane(half_space)
        if (taken := solid.clipped(point, -into)).pieces:
            offsets = ((taken.points - matrix[:3, 3]) @ matrix[:3, :2])[:, None] - outline[:, 0]
            sides = outline[:, 1] - outline[:, 0]
            left = sides[:, 0] * offsets[..., 1] - sides[:, 1] * offsets[..., 0]
            if (left < -0.01 * np.linalg.norm(sides, axis=1)).any():
                matrix[:3, 3] += (points[:, 2].min() - 10) * matrix[:3, 2]
                return Solid.of(Shell.prism(outline, np.array([0, 0, np.ptp(points[:, 2]) + 20])).moved(matrix))
        return None

    def _primitive(self, item: Entity) -> Solid:
        try:
            if item.is_a() == "IfcExtrudedAreaSolid":
                return self._extrusion(item)
            return self._once(item.id(), lambda: [shell.moved(self._to_mm) for shell in self._shells(item)])
        except Unsupported:
            if item.id() in self._spoilt:  # The kernel trusts what it is given.
                raise broken("it is damaged in the file") from None
            return self._once(item.id(), lambda: [triangle_shell(kernel_triangles(item))])

    def _once(self, key: Hashable, make: Callable[[], list[Shell]]) -> Solid:
        if key not in self._primitives:
            shells = make()
            if not all(np.abs(shell.edges).max(initial=0) < FARTHEST for shell in shells):
                raise broken("a coordinate is out of range")
            self._primitives[key] = checked(Solid.of(*shells))
        return self._primitives[key]

    def _extrusion(self, item: Entity) -> Solid:
        """Equal ones are made once, though each may be written anew."""
        sweep = direction(item.ExtrudedDirection) * item.Depth
        if abs(sweep[2]) * self._scale < 1e-3:
            raise broken("its extrusion has no depth")
        outline, matrix = self._profiles.outline(item.SweptArea), position(item.Position)
        key = (outline.tobytes(), sweep.tobytes(), matrix.tobytes())
        return self._once(key, lambda: [Shell.prism(outline, sweep).moved(self._to_mm @ matrix)])

    def _shells(self, item: Entity) -> list[Shell]:
        match item.is_a():
            case "IfcFacetedBrep" | "IfcFacetedBrepWithVoids":
                return [face_shell([item.Outer, *attribute(item, "Voids", ())])]
            case "IfcFaceBasedSurfaceModel":
                return [face_shell(item.FbsmFaces)]
            case "IfcShellBasedSurfaceModel":
                return [face_shell(item.SbsmBoundary)]
            case "IfcTriangulatedFaceSet" | "IfcPolygonalFaceSet":
                return [tessellated_shell(item)]
            case "IfcBlock":
                ring = np.array([(0, 0), (1, 0), (1, 1), (0, 1)]) * (item.XLength, item.YLength)
                return [Shell.prism(edges_of([ring]), np.array([0, 0, item.ZLength])).moved(position(item.Position))]
            case "IfcRightCircularCylinder":
                outline = edges_of([ellipse(item.Radius, item.Radius)])
                return [Shell.prism(outline, np.array([0, 0, item.Height])).moved(position(item.Position))]
        raise Unsupported
