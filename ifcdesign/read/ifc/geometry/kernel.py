"""Meshing by the IfcOpenShell kernel, for what cannot be read directly. It is slow, so it is loaded when needed."""

from typing import Any

import numpy as np

from ifcdesign.read.ifc.geometry.openings import openings_of, wholes_of
from ifcdesign.read.ifc.geometry.placements import DEEPEST, Entity
from ifcdesign.read.shape.unreadable import broken
from ifcdesign.structure.arrays import Floats


def kernel_triangles(item: Entity) -> Floats:
    """(n, 3, 3) corners in mm: of an element in the world, or of a representation item in its own coordinates."""
    import ifcopenshell.geom

    if len(wholes_of(item)) == DEEPEST:
        raise broken("it is a part of itself")
    _refuse_cycles((item, *openings_of(item)), set(), 0)
    settings = ifcopenshell.geom.settings()
    settings.set("mesher-angular-deflection", 0.25)
    settings.set("use-world-coords", True)
    try:
        shape = ifcopenshell.geom.create_shape(settings, item)
    except RuntimeError as error:
        raise broken(f"its {item.is_a()} cannot be meshed") from error
    shape = getattr(shape, "geometry", shape)
    vertices: Floats = np.array(shape.verts, dtype=float).reshape(-1, 3) * 1000
    return vertices[np.array(shape.faces, dtype=np.intp).reshape(-1, 3)]


def _refuse_cycles(value: Any, sound: set[int], depth: int) -> None:
    """The kernel would follow a cycle until the process dies."""
    if depth > DEEPEST:
        raise broken("its geometry refers to itself")
    if isinstance(value, tuple):
        for part in value:
            _refuse_cycles(part, sound, depth + 1)
    elif hasattr(value, "is_a") and value.id() and value.id() not in sound:
        _refuse_cycles(tuple(value), sound, depth + 1)
        sound.add(value.id())
