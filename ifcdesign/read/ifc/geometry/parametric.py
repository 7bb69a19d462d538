"""The outlines of the parametric profiles, centred on their bounding boxes as IFC defines them."""

import cmath
import math

import numpy as np

from ifcdesign.read.ifc.attributes import attribute
from ifcdesign.read.ifc.geometry.curves import Unsupported, arc_angles, ellipse
from ifcdesign.read.ifc.geometry.placements import Entity
from ifcdesign.read.shape.unreadable import broken
from ifcdesign.structure.arrays import Floats

Corner = tuple[float, float, float]  # x, y and the radius that rounds it


def parametric_rings(profile: Entity, radians: float) -> list[Floats]:
    """The outer ring and then any hole, before the profile's Position is applied."""
    match profile.is_a():
        case "IfcRectangleProfileDef" | "IfcRoundedRectangleProfileDef":
            return [_rectangle(profile.XDim, profile.YDim, _optional(profile, "RoundingRadius"))]
        case "IfcRectangleHollowProfileDef":
            b, h, t = profile.XDim, profile.YDim, profile.WallThickness
            outer, inner = _optional(profile, "OuterFilletRadius"), _optional(profile, "InnerFilletRadius")
            return [_rectangle(b, h, outer), _rectangle(b - 2 * t, h - 2 * t, inner)]
        case "IfcCircleProfileDef":
            return [_circle(profile.Radius)]
        case "IfcCircleHollowProfileDef":
            return [_circle(profile.Radius), _circle(profile.Radius - profile.WallThickness)]
        case "IfcEllipseProfileDef":
            return [ellipse(profile.SemiAxis1, profile.SemiAxis2)]
        case "IfcTrapeziumProfileDef":
            left, y = -profile.BottomXDim / 2, profile.YDim / 2
            top = left + profile.TopXOffset
            return [np.array([(left, -y), (-left, -y), (top + profile.TopXDim, y), (top, y)])]
    return [_filleted(_open_shape(profile, radians))]


def _open_shape(profile: Entity, radians: float) -> list[Corner]:
    match profile.is_a():
        case "IfcIShapeProfileDef" | "IfcAsymmetricIShapeProfileDef":
            return _i_shape(profile, radians)
        case "IfcUShapeProfileDef":
            return _channel(profile, radians)
        case "IfcTShapeProfileDef":
            return _tee(profile, radians)
        case "IfcLShapeProfileDef":
            return _angle(profile, radians)
        case "IfcCShapeProfileDef":
            return _lipped_channel(profile)
        case "IfcZShapeProfileDef":
            return _zed(profile)
    raise Unsupported


def _optional(profile: Entity, *names: str) -> float:
    """The first of these attributes that the schema has and the file sets, or zero."""
    return next((float(value) for name in names if (value := attribute(profile, name))), 0.0)


def _slope(profile: Entity, radians: float, *names: str) -> float:
    return math.tan(_optional(profile, *names) * radians)


def _mirrored(corners: list[Corner], x: int, y: int) -> list[Corner]:
    return [(x * corner[0], y * corner[1], corner[2]) for corner in reversed(corners)]


def _circle(radius: float) -> Floats:
    if radius <= 0:
        raise broken("its profile has a size of zero or less")
    return ellipse(radius, radius)


def _rectangle(b: float, h: float, r: float) -> Floats:
    if min(b, h) <= 0:
        raise broken("its profile has a size of zero or less")
    return _filleted([(-b / 2, -h / 2, r), (b / 2, -h / 2, r), (b / 2, h / 2, r), (-b / 2, h / 2, r)])


def _i_shape(profile: Entity, radians: float) -> list[Corner]:
    y, web = profile.OverallDepth / 2, profile.WebThickness / 2

    def lower_right(*prefixes: str) -> list[Corner]:
        def names(name: str, plain: str = "") -> list[str]:
            return [f"{prefix}Flange{name}" for prefix in prefixes] + [plain or f"Flange{name}"]

        x, t = _optional(profile, *names("Width", "OverallWidth")) / 2, _optional(profile, *names("Thickness"))
        slope = _slope(profile, radians, *names("Slope"))
        toe, root = _optional(profile, *names("EdgeRadius")), _optional(profile, *names("FilletRadius", "FilletRadius"))
        rise = slope * (x - web) / 2
        return [(x, -y, 0), (x, t - y - rise, toe), (web, t - y + rise, root)]

    right = lower_right("Bottom") + _mirrored(lower_right("Top", "Bottom"), 1, -1)
    return right + _mirrored(right, -1, 1)


def _channel(profile: Entity, radians: float) -> list[Corner]:
    x, y, web, t = profile.FlangeWidth / 2, profile.Depth / 2, profile.WebThickness, profile.FlangeThickness
    slope = _slope(profile, radians, "FlangeSlope")
    toe = (x, t - y - slope * x, _optional(profile, "EdgeRadius"))
    root = (web - x, t - y + slope * (x - web), _optional(profile, "FilletRadius"))
    lower = [(-x, -y, 0.0), (x, -y, 0.0), toe, root]
    return lower + _mirrored(lower, 1, -1)


def _tee(profile: Entity, radians: float) -> list[Corner]:
    x, y, web, t = profile.FlangeWidth / 2, profile.Depth / 2, profile.WebThickness / 2, profile.FlangeThickness
    flange_slope, web_slope = _slope(profile, radians, "FlangeSlope"), _slope(profile, radians, "WebSlope")
    root_x = web + web_slope * (y - t)
    right = [
        (web - web_slope * y, -y, _optional(profile, "WebEdgeRadius")),
        (root_x, y - t - flange_slope * (x / 2 - root_x), _optional(profile, "FilletRadius")),
        (x, y - t + flange_slope * x / 2, _optional(profile, "FlangeEdgeRadius")),
        (x, y, 0.0),
    ]
    return right + _mirrored(right, -1, 1)


def _angle(profile: Entity, radians: float) -> list[Corner]:
    x, y, t = _optional(profile, "Width", "Depth") / 2, profile.Depth / 2, profile.Thickness
    toe, root = _optional(profile, "EdgeRadius"), _optional(profile, "FilletRadius")
    slope = _slope(profile, radians, "LegSlope")
    inner_x, inner_y = np.linalg.solve([[1, slope], [slope, 1]], [t - x, t - y])
    toes = (x, t - y - slope * x, toe), (t - x - slope * y, y, toe)
    return [(-x, -y, 0), (x, -y, 0), toes[0], (inner_x, inner_y, root), toes[1], (-x, y, 0)]


def _lipped_channel(profile: Entity) -> list[Corner]:
    x, y, t, lip = profile.Width / 2, profile.Depth / 2, profile.WallThickness, profile.Girth
    inner = _optional(profile, "InternalFilletRadius")
    outer = inner + t if inner else 0.0
    outside = [(-x, -y, outer), (x, -y, outer), (x, lip - y, 0.0)]
    lower = [*outside, (x - t, lip - y, 0.0), (x - t, t - y, inner), (t - x, t - y, inner)]
    return lower + _mirrored(lower, 1, -1)


def _zed(profile: Entity) -> list[Corner]:
    web, y, t = profile.WebThickness / 2, profile.Depth / 2, profile.FlangeThickness
    x = profile.FlangeWidth - web
    toe, root = _optional(profile, "EdgeRadius"), _optional(profile, "FilletRadius")
    lower = [(-web, -y, 0.0), (x, -y, 0.0), (x, t - y, toe), (web, t - y, root)]
    return lower + _mirrored(lower, -1, -1)[::-1]


def _filleted(corners: list[Corner]) -> Floats:
    points = [complex(x, y) for x, y, _ in corners]
    ring: list[complex] = []
    for index, (here, (_, _, radius)) in enumerate(zip(points, corners, strict=True)):
        arriving, leaving = here - points[index - 1], points[(index + 1) % len(points)] - here
        turn = cmath.phase(leaving / arriving) if radius > 0 and arriving and leaving else 0.0
        if turn == 0:
            ring.append(here)
            continue
        tangent = math.tan(abs(turn) / 2)
        setback = min(radius * tangent, abs(arriving), abs(leaving))
        heading = arriving / abs(arriving)
        inward = heading * 1j * math.copysign(setback / tangent, turn)
        ring.extend(here - heading * setback + inward * (1 - np.exp(1j * arc_angles(0, turn))))
    return np.array([(corner.real, corner.imag) for corner in ring])
