"""Linear elastic sections of any outline under N, My and Mz, uncracked and fully cracked.

A plane is a row (strain at the origin, its slope along y, its slope along z). A load is a row (N, -Mz, -My), so that
load = stiffness @ plane. Each row has its own bar areas.
"""

import math
from dataclasses import dataclass

import numpy as np

from ifcdesign.eurocode.en1992.materials import E_S
from ifcdesign.structure.arrays import Floats
from ifcdesign.structure.section import Section

LINEAR_CREEP_LIMIT = 0.45  # 3.1.4(4)

# Leaves a section with no bars on its stretched side solvable, at strains that no check lets pass.
_RESIDUAL_STIFFNESS = 1e-7
_TOLERANCE = 1e-4
_MOST_STEPS = 80


def nonlinear_creep(*, phi: float, k_sigma: float) -> float:
    """EN 1992-1-1:2004 3.1.4(4), (3.7). `k_sigma` is the compressive stress over f_ck."""
    return phi * math.exp(1.5 * max(k_sigma - LINEAR_CREEP_LIMIT, 0.0))


def points(y: Floats, z: Floats) -> Floats:
    """Rows (1, y, z): `plane @ points.T` are the strains there."""
    return np.array([np.ones(len(y)), y, z]).T


def strains_at(places: Floats, planes: Floats) -> Floats:
    """By `points`, along a new first axis."""
    return (places @ planes.reshape(-1, 3).T).reshape(len(places), *planes.shape[:-1])


def plane_of(stiffness: Floats, loads: Floats) -> Floats:
    """By elimination, which needs no pivots in a symmetric, positive definite matrix."""
    k_00, k_01, k_02 = stiffness[..., 0, 0], stiffness[..., 0, 1], stiffness[..., 0, 2]
    y, z, N = k_01 / k_00, k_02 / k_00, loads[..., 0]
    # About the centroid (y, z) of the stiffness.
    k_yy, k_yz, k_zz = stiffness[..., 1, 1] - y * k_01, stiffness[..., 1, 2] - y * k_02, stiffness[..., 2, 2] - z * k_02
    M_1, M_2, skew = loads[..., 1] - y * N, loads[..., 2] - z * N, k_yz / k_yy
    along_z = (M_2 - skew * M_1) / (k_zz - skew * k_yz)
    along_y = M_1 / k_yy - skew * along_z
    plane = np.empty((*along_z.shape, 3))
    plane[..., 0], plane[..., 1], plane[..., 2] = N / k_00 - y * along_y - z * along_z, along_y, along_z
    return plane


@dataclass(frozen=True, slots=True, eq=False)
class ElasticSection:
    """The edges of the outline run from `corners` to `next_corners`. These and `bars` are `points`."""

    corners: Floats
    next_corners: Floats
    bars: Floats
    gross: Floats

    @classmethod
    def of(cls, section: Section, y: Floats, z: Floats) -> "ElasticSection":
        y_0, z_0, y_1, z_1 = section.edges.T
        area, (y_c, z_c) = section.area, section.centroid
        gross = [
            (area, area * y_c, area * z_c),
            (area * y_c, section.I_z, section.I_yz),
            (area * z_c, section.I_yz, section.I_y),
        ]
        return cls(points(y_0, z_0), points(y_1, z_1), points(y, z), np.array(gross))

    def uncracked(self, areas: Floats, E_c: float) -> Floats:
        """EN 1992-1-1:2004 7.1(2): the stiffness of the whole section, less the concrete that the bars displace."""
        return E_c * self.gross + self._of_bars((E_S - E_c) * areas)

    def cracked(self, areas: Floats, E_c: float, loads: Floats) -> tuple[Floats, Floats]:
        """The stiffness with no concrete in tension, and the plane, which is NaN where none was found."""
        stiffness = self.uncracked(areas, E_c)
        plane = plane_of(stiffness, loads)
        # The stiffness of the compressed part is also the tangent, so this is Newton's method.
        for _ in range(_MOST_STEPS):
            concrete = self.compressed(plane) + _RESIDUAL_STIFFNESS * self.gross
            stiffness = E_c * concrete + self._of_bars((E_S - E_c * (plane @ self.bars.T < 0)) * areas)
            before, plane = plane, plane_of(stiffness, loads)
            change, size = np.abs(self.at_corners(plane - before)), np.abs(self.at_corners(plane))
            if (settled := change.max(axis=0) <= _TOLERANCE * size.max(axis=0)).all():
                break
        return stiffness, np.where(settled[:, None], plane, np.nan)

    def at_corners(self, planes: Floats) -> Floats:
        return strains_at(self.corners, planes)

    def shrinkage_load(self, areas: Floats, eps_cs: float) -> Floats:
        """EN 1992-1-1:2004 7.4.3(6), (7.21): the load that bends the section as shrinkage against the bars does."""
        return E_S * eps_cs * areas @ self.bars

    def compressed(self, plane: Floats) -> Floats:
        """For each plane, the integrals of (1, y, z) times itself over the part where the strain is negative."""
        # Arrays are by (1, y, z), by edge and by plane.
        corners, next_corners = self.corners.T[..., None], self.next_corners.T[..., None]
        first, second = self.corners @ plane.T, self.next_corners @ plane.T
        starts_in, ends_in = first < 0, second < 0
        crosses = starts_in != ends_in
        cut = corners + crosses * first / np.where(crosses, first - second, 1.0) * (next_corners - corners)
        # Triangles from a point of the neutral axis to each edge; those along the axis itself have no area.
        apex = cut[:, crosses.argmax(axis=0), np.arange(len(plane))][:, None]
        start, end = np.where(starts_in, corners, cut), np.where(ends_in, next_corners, cut)
        u, v = start[1:] - apex[1:], end[1:] - apex[1:]
        weight = (u[0] * v[1] - u[1] * v[0]) / 24
        nodes = np.concatenate([start, end, start + end + apex, apex], axis=1)
        weights = np.concatenate([weight, weight, weight, weight.sum(axis=0, keepdims=True)])
        return np.asarray(np.einsum("inp,jnp->pij", nodes * weights, nodes))

    def _of_bars(self, stiffnesses: Floats) -> Floats:
        products = (self.bars[:, :, None] * self.bars[:, None, :]).reshape(-1, 9)
        return (stiffnesses @ products).reshape(*stiffnesses.shape[:-1], 3, 3)
