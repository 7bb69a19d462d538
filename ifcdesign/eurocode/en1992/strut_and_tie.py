"""Struts, ties and nodes."""

import math
from collections.abc import Mapping, Sequence

import numpy as np

from ifcdesign.structure.arrays import Floats, Numbers
from ifcdesign.structure.joints import Truss, TrussMember
from ifcdesign.structure.section import Point

LONGEST_LEVER = 0.8  # of a deep beam, over d
BALANCED = 1e-6  # the residual that rounding can explain


def cracked_strut_strength(*, f_ck: float, f_cd: float) -> float:
    """EN 1992-1-1:2004 6.5.2, (6.56): sigma_Rd,max of a strut with tension across it."""
    return 0.6 * _nu(f_ck) * f_cd


def node_strength(*, k: float, f_ck: float, f_cd: float) -> float:
    """EN 1992-1-1:2004 6.5.4, (6.60) to (6.62): sigma_Rd,max."""
    return k * _nu(f_ck) * f_cd


def deep_beam_lever_arm(*, span: float, d: float, continuous: bool) -> float:
    """The lever arm of a deep span. It stays near the elastic one, as EN 1992-1-1:2004 5.6.4(5) asks."""
    elastic = min(0.5 * span, 0.2 * (span + 1.5 * d)) if continuous else min(0.6 * span, 0.2 * (span + 2 * d))
    return min(elastic, LONGEST_LEVER * d)


def strut_width(*, bearing: float, tie_depth: float, theta: Numbers) -> Floats:
    """EN 1992-1-1:2004 Figure 6.27: a_2 of a strut that rises at `theta` from a support."""
    return np.asarray(bearing * np.sin(theta) + tie_depth * np.cos(theta))


def hung_share(*, a_v: float, d: float) -> float:
    """EN 1992-1-1:2004 6.2.3(8): beta, the share of a shear over the short length `a_v` that links must lift."""
    return min(max(a_v / (2 * d), 0.25), 1.0)


def splitting_tie(*, force: float, a: float, b: float) -> float:
    """EN 1992-1-1:2004 6.5.3, (6.58): T where a force spreads from the width `a` to the width `b`."""
    return max(0.25 * (b - a) / b * force, 0.0)


def strut_splitting_tie(*, force: float, a: float, length: float) -> float:
    """EN 1992-1-1:2004 6.5.3, (6.59): T at each end of a strut that is free to spread.

    It has the strut's whole `length` for h, which follows from b_ef = 0.5 H + 0.65 a and gives the larger force.
    """
    return max(0.25 * (1 - 0.7 * a / length) * force, 0.0)


def node_stresses(*, corners: Sequence[Point], forces: Sequence[Point], thickness: float) -> tuple[float, float]:
    """EN 1992-1-1:2004 6.5.4: the principal values of the mean stress in a node, the most compressive first.

    `forces[i]` acts on the node at the middle of the face from `corners[i]` to the next corner; a tie that is anchored
    behind the node pushes on its far face. Both values are NaN unless the forces and their moments balance.
    """
    points, pushes = np.array(corners, dtype=float), np.array(forces, dtype=float)
    points -= points.mean(axis=0)
    following = np.roll(points, -1, axis=0)
    area = abs(float((points[:, 0] * following[:, 1] - points[:, 1] * following[:, 0]).sum())) / 2
    moments = pushes.T @ (points + following) / 2
    slack = BALANCED * float(np.abs(pushes).max())
    turning = abs(moments[0, 1] - moments[1, 0])
    if not (area > 0 and np.abs(pushes.sum(axis=0)).max() <= slack and turning <= slack * np.abs(points).max()):
        return math.nan, math.nan
    least, most = np.linalg.eigvalsh((moments + moments.T) / (2 * area * thickness))
    return float(least), float(most)


def solve_truss(
    *,
    nodes: Mapping[str, Point],
    members: Sequence[tuple[str, str]],
    loads: Mapping[str, Point],
    supports: Sequence[tuple[str, Point]] = (),
    combination: str | None = None,
) -> Truss:
    """EN 1992-1-1:2004 5.6.4(3): forces by the equilibrium of the nodes. A support is a node and a direction.

    A mechanism is solved if it is shaped for its loads; if not, the truss has a `residual`. Raises ValueError where
    equilibrium leaves the forces open.
    """
    row = {name: 2 * index for index, name in enumerate(nodes)}
    matrix, applied = np.zeros((2 * len(nodes), len(members) + len(supports))), np.zeros(2 * len(nodes))
    for column, (start, end) in enumerate(members):
        along = np.array(_direction(nodes[start], nodes[end]))
        matrix[row[start] : row[start] + 2, column], matrix[row[end] : row[end] + 2, column] = along, -along
    for column, (name, direction) in enumerate(supports, len(members)):
        matrix[row[name] : row[name] + 2, column] = direction
    for name, load in loads.items():
        applied[row[name] : row[name] + 2] = load
    forces, _, rank, _ = np.linalg.lstsq(matrix, -applied, rcond=None)
    if rank < matrix.shape[1]:
        raise ValueError("the truss is statically indeterminate")
    outside = (applied + matrix[:, len(members) :] @ forces[len(members) :]).reshape(-1, 2).tolist()
    loaded = {*loads, *(name for name, _ in supports)}
    return Truss(
        nodes,
        tuple(TrussMember(start, end, force) for (start, end), force in zip(members, forces.tolist(), strict=False)),
        {name: (x, z) for name, (x, z) in zip(nodes, outside, strict=True) if name in loaded},
        combination,
    )


def residual(truss: Truss) -> float:
    """The largest force left over at a node, as a share of the largest load; infinite if any figure is not finite."""
    left = {name: complex(*truss.loads.get(name, (0.0, 0.0))) for name in truss.nodes}
    scale = max(map(abs, left.values()), default=0.0) or 1.0
    for member in truss.members:
        pull = member.force * complex(*_direction(truss.nodes[member.start], truss.nodes[member.end]))
        left[member.start] += pull
        left[member.end] -= pull
    shares = [abs(force) / scale for force in left.values()]
    return max(shares, default=0.0) if all(map(math.isfinite, shares)) else math.inf


def _direction(start: Point, end: Point) -> Point:
    length = math.dist(start, end)
    return ((end[0] - start[0]) / length, (end[1] - start[1]) / length) if length else (0.0, 0.0)


def _nu(f_ck: float) -> float:
    """EN 1992-1-1:2004 6.5.2, (6.57N)."""
    return 1 - f_ck / 250
