"""A steel section in its principal axes. As in EN 1993-1-1, y is the major axis and z the minor one."""

import functools
import math
from dataclasses import dataclass, replace

import numpy as np
import shapely

from ifcdesign.eurocode.en1993.walls import Walls, walls_of
from ifcdesign.structure.arrays import Floats
from ifcdesign.structure.section import Point, Section, Shape

HOLLOW = (Shape.RECTANGULAR_HOLLOW, Shape.CIRCULAR_HOLLOW)
SOLID = (Shape.RECTANGLE, Shape.CIRCLE)
ANGLES = (Shape.ANGLE, Shape.DOUBLE_ANGLE)

_ROUND = (Shape.CIRCLE, Shape.CIRCULAR_HOLLOW)
_GAUSS = np.polynomial.legendre.leggauss(3)
_LEAST_SKEW = 0.005  # I_yz over the root of I_y I_z: less is rounding in the model


@dataclass(frozen=True, eq=False)
class Profile:
    """`axes` takes a point (y, z) of the member into the principal axes.

    The plates and the shear centre of `walls` are in those, and so are the `corners` of the convex hull; the shear
    paths stay in the member's axes. `shape` is POLYGON for any outline that has no rules of its own. Only a `plastic`
    section may use W_pl. `z_j` is the measure of asymmetry in M_cr: positive where a positive M_y gains from it.
    """

    shape: Shape
    axes: Floats
    walls: Walls
    corners: Floats
    A: float
    I_y: float
    I_z: float
    W_pl_y: float
    W_pl_z: float
    z_j: float
    plastic: bool

    @functools.cached_property
    def skew(self) -> bool:
        return bool(self.axes.all())

    @functools.cached_property
    def turned(self) -> bool:
        """Whether the major axis is nearer to the member's z than to its y."""
        return bool(abs(self.axes[0, 1]) > abs(self.axes[0, 0]))

    @functools.cached_property
    def reach(self) -> Floats:
        """The distances (y, z) of the extreme fibres."""
        return np.asarray(np.abs(self.corners).max(axis=0))

    @property
    def W_el_y(self) -> float:
        return self.I_y / float(self.reach[1])

    @property
    def W_el_z(self) -> float:
        return self.I_z / float(self.reach[0])

    @property
    def is_open(self) -> bool:
        return self.shape not in HOLLOW and self.shape not in SOLID

    @property
    def doubly_symmetric(self) -> bool:
        return self.plastic and self.shape is not Shape.CHANNEL


@functools.lru_cache(maxsize=4096)
def profile_of(section: Section) -> Profile:
    axes = _principal_axes(section)

    def principal(point: Point) -> Point:
        y, z = axes @ point
        return float(y), float(z)

    order = 1 if np.linalg.det(axes) > 0 else -1
    turned = Section(
        section.shape, tuple(tuple(map(tuple, (ring @ axes.T)[::order].tolist())) for ring in section.rings)
    )
    walls = walls_of(section).moved(principal)
    shape = Shape.POLYGON if walls.ratio and section.shape is not Shape.CIRCULAR_HOLLOW else section.shape
    corners = shapely.get_coordinates(shapely.convex_hull(shapely.linestrings(turned.edges[:, :2])))
    if shape in _ROUND:
        corners *= section.h / 2 / np.abs(corners).max()
    plastic = _is_plastic(shape, walls) and not axes.all()
    W_pl_y, W_pl_z = (_plastic_modulus(turned.edges, axis) if plastic else math.nan for axis in (1, 0))
    wagner = _wagner_integral(turned.edges) / (2 * turned.I_y)
    if shape is Shape.POLYGON:  # Its shear centre is not known, and is put as far out as the outline reaches.
        y_0, z_0 = np.abs(corners).max(axis=0).tolist()
        walls, wagner = replace(walls, shear_centre=(y_0, z_0)), -abs(wagner)
    z_j = walls.shear_centre[1] - wagner
    return Profile(
        shape, axes, walls, corners, section.area, turned.I_y, turned.I_z, W_pl_y, W_pl_z, z_j * (not plastic), plastic
    )


def _principal_axes(section: Section) -> Floats:
    if abs(section.I_yz) < _LEAST_SKEW * math.sqrt(section.I_y * section.I_z):
        return np.eye(2)[::-1] if section.I_z > 1.001 * section.I_y else np.eye(2)
    angle = math.atan2(-2 * section.I_yz, section.I_y - section.I_z) / 2
    return np.array([[math.cos(angle), math.sin(angle)], [-math.sin(angle), math.cos(angle)]])


def _is_plastic(shape: Shape, walls: Walls) -> bool:
    """An I or a channel must be symmetric about its major axis, with the web across it."""
    if shape not in (Shape.I, Shape.CHANNEL):
        return shape in HOLLOW or shape in SOLID
    web = walls.plates[0]
    return abs(web.root[0] - web.tip[0]) < 1e-6 and abs(walls.shear_centre[1]) < 0.005 * web.c


def _plastic_modulus(edges: Floats, axis: int) -> float:
    """The least integral of |s - level| over the area, where s is the coordinate `axis`."""
    s_0, s_1 = edges[:, axis], edges[:, 2 + axis]
    across = (edges[:, 3 - axis] - edges[:, 1 - axis]) * (1 if axis == 0 else -1)
    low, high, rises = s_0.min(), s_0.max(), np.abs(s_1 - s_0) > 1e-6
    for _ in range(3):
        levels = np.linspace(low, high, 21)[:, None]
        a, b = s_0 - levels, s_1 - levels
        at_a, at_b = a * np.abs(a), b * np.abs(b)
        mean = np.where(rises, (b * at_b - a * at_a) / (6 * np.where(rises, b - a, 1)), at_a / 2)
        moduli = mean @ across
        best = int(moduli.argmin())
        low, high = levels[max(best - 1, 0), 0], levels[min(best + 1, 20), 0]
    return float(moduli[best])


def _wagner_integral(edges: Floats) -> float:
    """The integral of z (y² + z²) over the area, by Green's theorem and three Gauss points on each edge."""
    points, weights = _GAUSS
    y_0, z_0, y_1, z_1 = edges.T
    t = (points[:, None] + 1) / 2
    y, z = y_0 + t * (y_1 - y_0), z_0 + t * (z_1 - z_0)
    return float(weights / 2 @ (y * z * (y * y / 3 + z * z)) @ (z_1 - z_0))
