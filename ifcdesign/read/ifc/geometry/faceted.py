"""Breps, surface models and tessellations as shells."""

from collections.abc import Iterable
from itertools import chain

import numpy as np

from ifcdesign.read.ifc.attributes import attribute
from ifcdesign.read.ifc.geometry.curves import Unsupported
from ifcdesign.read.ifc.geometry.placements import Entity
from ifcdesign.read.shape.shell import Shell
from ifcdesign.read.shape.unreadable import broken
from ifcdesign.structure.arrays import Floats, Ints


def face_shell(face_sets: Iterable[Entity]) -> Shell:
    """One shell from IfcConnectedFaceSets. `get_argument` is several times quicker than a name or an index."""
    points: list[tuple[float, ...]] = []
    sizes, faces = [], []
    for number, face in enumerate(chain.from_iterable(face_set.CfsFaces for face_set in face_sets)):
        for bound in face.get_argument(0):
            loop = bound.get_argument(0)
            if loop.is_a() != "IfcPolyLoop":
                raise Unsupported
            corners = [corner.get_argument(0) for corner in loop.get_argument(0)]
            points += corners if bound.get_argument(1) else reversed(corners)
            sizes.append(len(corners))
            faces.append(number)
    return Shell.of_loops(np.array(points, dtype=float), sizes, faces)


def tessellated_shell(item: Entity) -> Shell:
    points = np.array(item.Coordinates.CoordList, dtype=float)
    if order := attribute(item, "PnIndex"):
        points = _picked(points, order)
    if item.is_a("IfcTriangulatedFaceSet"):
        return triangle_shell(_picked(points, item.CoordIndex))
    loops = [
        (number, loop)
        for number, face in enumerate(item.Faces)
        for loop in (face[0], *(face[1] if face.is_a("IfcIndexedPolygonalFaceWithVoids") else ()))
    ]
    corners = _picked(points, [index for _, loop in loops for index in loop])
    return Shell.of_loops(corners, [len(loop) for _, loop in loops], [number for number, _ in loops])


def triangle_shell(corners: Floats) -> Shell:
    count = len(corners)
    return Shell.of_loops(corners.reshape(-1, 3), np.full(count, 3), np.arange(count))


def _picked(points: Floats, numbers: object) -> Floats:
    indices: Ints = np.array(numbers, dtype=np.intp) - 1
    if indices.min() < 0 or indices.max() >= len(points):
        raise broken("a face refers to a point that does not exist")
    return points[indices]
