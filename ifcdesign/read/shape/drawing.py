"""Triangles for drawing a solid."""

import numpy as np

from ifcdesign.read.shape.box import Extent, cross
from ifcdesign.read.shape.rings import edges_of, rings_of
from ifcdesign.read.shape.shell import Shell
from ifcdesign.read.shape.solid import Solid
from ifcdesign.read.shape.survey import SHORT, Stretch, survey
from ifcdesign.structure.space import Mesh

MOST_LAYERS = 8


def mesh_of(solid: Solid) -> Mesh | None:
    """The faces of the pieces, whose voids are left out of account."""
    corners = np.concatenate([piece.shell.triangles() for piece in solid.pieces]).reshape(-1, 3)
    if not len(corners):
        return None
    vertices, indices = np.unique(corners, axis=0, return_inverse=True)
    return Mesh(vertices, indices.reshape(-1, 3))


def layered(solid: Solid, extent: Extent) -> Solid | None:
    """The same solid as a few prisms with no voids, if it is one: a wall with windows, a beam with square notches."""
    for index in (2, 1, 0):
        along, across = extent.axes[index], extent.axes[index - 1]
        axes = np.array([along, across, cross(along, across)])
        stretches = survey(solid.seen_from(extent.centre, axes))
        if len(stretches) <= MOST_LAYERS and all(s.constant and s.length > SHORT for s in stretches):
            to_world = np.eye(4)
            to_world[:3] = np.array([axes[1], axes[2], along, extent.centre]).T
            return Solid.of(*(_prism(s).moved(to_world) for s in stretches if s.least > 0))
    return None


def _prism(stretch: Stretch) -> Shell:
    prism = Shell.prism(edges_of(rings_of(stretch.middle)), np.array([0, 0, stretch.length]))
    return Shell(prism.edges + np.array([0, 0, stretch.start]), prism.faces)
