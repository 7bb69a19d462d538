"""The placed geometry of a model's elements, in world millimetres."""

from ifcdesign.read.ifc.geometry.elements import Geometry, geometry_of
from ifcdesign.read.shape import Extent, Unreadable

__all__ = ["Extent", "Geometry", "Unreadable", "geometry_of"]
