"""Any profile definition as a region of its own x-y plane, in the file's length unit."""

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from ifcdesign.read.ifc.geometry.curves import Unsupported, curve_points, moved
from ifcdesign.read.ifc.geometry.parametric import parametric_rings
from ifcdesign.read.ifc.geometry.placements import Entity, operator, position
from ifcdesign.read.shape.rings import edges_of, rings_of
from ifcdesign.read.shape.unreadable import broken
from ifcdesign.structure.arrays import Floats

DEEPEST_PROFILE = 4


class Profiles:
    """`scale` is mm in the file's length unit, and `radians` the size of its angle unit."""

    def __init__(self, scale: float, radians: float) -> None:
        self._same_point = 1e-3 / scale
        self._radians = radians
        self._outlines: dict[int, Floats] = {}
        self._by_region: dict[bytes, Floats] = {}
        self._polygons: dict[tuple[bytes, ...], BaseGeometry] = {}
        self._parametric: dict[tuple[object, ...], list[Floats]] = {}

    def outline(self, profile: Entity) -> Floats:
        """(n, 2, 2) edges, counter-clockwise around the material."""
        key = profile.id()
        if key not in self._outlines:
            region = self._region(profile, 0)
            if (shape := region.wkb) not in self._by_region:
                if not region.area > 0:
                    raise broken("its profile has no area")
                self._by_region[shape] = edges_of(rings_of(region))
            self._outlines[key] = self._by_region[shape]
        return self._outlines[key]

    def inside(self, curve: Entity) -> Floats:
        """The same for the region inside a closed curve."""
        return edges_of(rings_of(self._polygon([curve_points(curve, self._radians)])))

    def _region(self, profile: Entity, depth: int) -> BaseGeometry:
        if depth > DEEPEST_PROFILE:
            raise broken("its profile refers to itself")
        if profile.is_a("IfcParameterizedProfileDef"):
            # Revit repeats the same sizes in a new profile for each member.
            placed, *sizes = map(profile.get_argument, range(2, len(profile)))
            if (key := (profile.is_a(), *sizes)) not in self._parametric:
                self._parametric[key] = parametric_rings(profile, self._radians)
            matrix = position(placed)
            return self._polygon([moved(ring, matrix) for ring in self._parametric[key]])
        if profile.is_a("IfcArbitraryClosedProfileDef"):
            holes = profile.InnerCurves if profile.is_a("IfcArbitraryProfileDefWithVoids") else ()
            curves = (profile.OuterCurve, *holes)
            return self._polygon([curve_points(curve, self._radians) for curve in curves])
        if profile.is_a("IfcDerivedProfileDef"):
            mirrored = profile.is_a("IfcMirroredProfileDef")
            matrix = np.diag([-1.0, 1.0, 1.0, 1.0]) if mirrored else operator(profile.Operator)
            return shapely.transform(self._region(profile.ParentProfile, depth + 1), lambda xy: moved(xy, matrix))
        if profile.is_a("IfcCompositeProfileDef"):
            return shapely.union_all([self._region(part, depth + 1) for part in profile.Profiles])
        if profile.is_a("IfcCenterLineProfileDef"):
            line = shapely.LineString(curve_points(profile.Curve, self._radians))
            return line.buffer(profile.Thickness / 2, cap_style="flat", join_style="mitre")
        raise Unsupported

    def _polygon(self, rings: list[Floats]) -> BaseGeometry:
        if (key := tuple(ring.tobytes() for ring in rings)) not in self._polygons:
            self._polygons[key] = self._valid_polygon(rings)
        return self._polygons[key]

    def _valid_polygon(self, rings: list[Floats]) -> BaseGeometry:
        outer, *holes = (ring[np.abs(ring - np.roll(ring, 1, axis=0)).max(axis=1) > self._same_point] for ring in rings)
        if len(outer) < 3:
            raise broken("its profile has no area")
        polygon = shapely.Polygon(outer, holes)
        return polygon if polygon.is_valid else shapely.make_valid(polygon, method="structure", keep_collapsed=False)
