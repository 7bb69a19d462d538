"""From demands to verdicts: the resisting moment in the direction of the acting one, and the utilisation."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from ifcdesign.eurocode.section_solver.batch import Batch, Units, batches
from ifcdesign.eurocode.section_solver.demand import Crossings, Demands
from ifcdesign.eurocode.section_solver.integration import failure_plane
from ifcdesign.eurocode.section_solver.newton import outward_crossing
from ifcdesign.eurocode.section_solver.proof import is_carried
from ifcdesign.eurocode.section_solver.reinforced import ReinforcedSection
from ifcdesign.eurocode.section_solver.tracing import ARCS, all_crossings
from ifcdesign.structure.arrays import Bools, Floats, Ints

# As a share of the squash load: a force this near an axial limit leaves no moment resistance.
AT_LIMIT = 1e-9
# Rows times edges and bars in one pass. Larger passes fall out of the processor's cache.
PASS_SIZE = 40_000
# In radians. A plane that faces the moment this squarely is taken to show that the section is symmetric.
SQUARE_WITHIN = 1e-6


@dataclass(frozen=True, eq=False)
class Resistance:
    """One value for each demand. Where `converged` is false, all the others are NaN.

    At the given N the section carries moments from `M_min` to `M_Rd` in the acting direction. `M_min` is 0 unless
    unsymmetric bars near an axial limit make the section need a moment. A demand that no moment in its direction
    suits, or whose moment is too small, has `M_Rd` 0 and an infinite utilisation. So `utilisation` is |M|/M_Rd,
    and at most 1 only when the demand is inside the interaction surface.

    The strain at failure is `eps_0 - kappa_y·z - kappa_z·y`, and `x` is the distance from the most compressed fibre
    to the neutral axis. These are NaN where `M_Rd` is 0.
    """

    M_Rd: Floats
    M_min: Floats
    utilisation: Floats
    converged: Bools
    eps_0: Floats
    kappa_y: Floats
    kappa_z: Floats
    x: Floats


def moment_resistance(
    sections: Sequence[ReinforcedSection], index: Ints, N: Floats, M_y: Floats, M_z: Floats
) -> Resistance:
    """EN 1992-1-1:2004, 6.1: the resistance of `sections[index[i]]` to the demand in row i, in N and mm.

    Tension is positive, positive M_y stretches the -z face and positive M_z the -y face. Moments are about the
    centroid of the concrete. Without a moment, the direction is that of positive M_y.
    """
    forces = np.array([N, M_y, M_z], dtype=float)
    if forces.shape != (3, len(index)):
        raise ValueError("index, N, M_y and M_z must have one value for each demand")
    table = np.full((7, len(index)), np.nan)
    # Bad input and failed steps run on as NaN, which no test of the residuals lets through.
    with np.errstate(all="ignore"):
        for rows, places, batch, units in batches(sections, np.asarray(index)):
            usable = np.flatnonzero(batch.is_sound[places] & np.isfinite(forces[:, rows]).all(axis=0))
            for some in _passes(usable, _rows_per_pass(batch)):
                chosen = places[some]
                table[:, rows[some]] = _resist(batch.take(chosen), units.take(chosen), *forces[:, rows[some]])
    M_Rd, M_min, utilisation, eps_0, kappa_y, kappa_z, x = table
    return Resistance(M_Rd, M_min, utilisation, ~np.isnan(utilisation), eps_0, kappa_y, kappa_z, x)


def _rows_per_pass(batch: Batch) -> int:
    return PASS_SIZE // (3 * len(batch.edges[0]) + len(batch.bars[0]))


def _passes(rows: Ints, size: int) -> Iterator[Ints]:
    size = max(1, size)
    return (rows[start : start + size] for start in range(0, len(rows), size))


def _resist(batch: Batch, units: Units, N: Floats, M_y: Floats, M_z: Floats) -> Floats:
    """The numbers of `Resistance`, in its order, with one section for each row."""
    M_Ed = np.hypot(M_y, M_z)
    bent = M_Ed > 0
    # M_z is the first moment of the compression along y, and M_y along z.
    to_y, to_z = units.scaled(np.where(bent, M_z / M_Ed, 0.0), np.where(bent, M_y / M_Ed, 1.0))
    moment_unit = units.force / np.hypot(to_y, to_z)
    force = -N / units.force
    margin = np.minimum(force - batch.tension_limit, batch.squash_load - force) / batch.squash_load

    least, limit = np.zeros(len(N)), Crossings.unknown(len(N))
    limit.moment[:] = 0.0
    rows = np.flatnonzero(margin > AT_LIMIT)
    if len(rows):
        demands = Demands.of(batch, force, np.arctan2(to_z, to_y)).take(rows)
        least[rows], found = _carried_range(demands, (M_Ed / moment_unit)[rows])
        limit.put(rows, found)

    M_min = least * moment_unit
    M_Rd = np.where(M_Ed < M_min, 0.0, limit.moment * moment_unit)
    on_tip = ~bent & (margin <= AT_LIMIT) & (margin >= -np.finfo(float).eps * 8)
    on_tip &= batch.has_centred_bars
    utilisation = np.where(on_tip, 0.0, np.where(M_Rd == 0, np.inf, M_Ed / M_Rd))
    return np.array([M_Rd, M_min, utilisation, *np.where(M_Rd > 0, _real_plane(batch, units, limit), np.nan)])


def _carried_range(demands: Demands, acting: Floats) -> tuple[Floats, Crossings]:
    """The least moment and the crossing at the greatest. Both are 0 if there is none and NaN if it is not known."""
    # Stress never falls as strain grows. So with centred bars, or without a force, every failure plane resists
    # a moment that acts its own way, and the contour runs round the origin. Otherwise look behind the origin.
    ahead, doubtful = np.arange(len(acting)), np.flatnonzero(~demands.batch.has_centred_bars & (demands.force != 0))
    both_ways = demands.take(np.concatenate([ahead, doubtful]))
    both_ways.direction[len(ahead) :] += np.pi
    found = outward_crossing(both_ways)
    limit = found.take(ahead)
    settled = limit.moment > 0
    settled[doubtful] &= found.moment[len(ahead) :] > 0
    # A line of symmetry crosses the contour only twice. Any other may pass through a dent.
    oblique = np.abs(limit.angle - demands.direction) > SQUARE_WITHIN
    unproved = np.flatnonzero(settled & oblique & (acting <= limit.moment))
    if len(unproved):
        settled[unproved] = is_carried(demands.take(unproved), acting[unproved])
    least = np.zeros(len(acting))
    for rows in _passes(np.flatnonzero(~settled), 4 * _rows_per_pass(demands.batch) // ARCS):
        least[rows], found = _traced_range(demands.take(rows), acting[rows])
        limit.put(rows, found)
    return least, limit


def _traced_range(demands: Demands, acting: Floats) -> tuple[Floats, Crossings]:
    """The stretch of the line inside the contour that holds the acting moment, or failing that the one before it."""
    rows, crossings, trusted = all_crossings(demands)
    # A closed contour is crossed an even number of times: in order along the line, in and out by turns.
    order = np.lexsort((crossings.moment, rows))
    inward, outward = order[0::2], order[1::2]
    ahead = crossings.moment[outward] > 0
    inward, outward = inward[ahead], outward[ahead]
    owner = rows[outward]
    eligible = (np.diff(owner, prepend=-1) != 0) | (crossings.moment[inward] <= acting[owner])
    inward, outward, owner = inward[eligible], outward[eligible], owner[eligible]
    last = np.diff(owner, append=-1) != 0

    least, limit = np.zeros(len(acting)), Crossings.unknown(len(acting))
    limit.moment[:] = 0.0
    least[owner[last]] = np.maximum(crossings.moment[inward[last]], 0.0)
    limit.put(owner[last], crossings.take(outward[last]))
    least[~trusted] = limit.moment[~trusted] = np.nan
    return least, limit


def _real_plane(batch: Batch, units: Units, limit: Crossings) -> Floats:
    plane = failure_plane(batch, limit.angle, limit.stage)
    curvature = plane.curvature * units.strain
    kappa_z, kappa_y = units.real_gradient(curvature * np.cos(limit.angle), curvature * np.sin(limit.angle))
    x = plane.top_strain * units.strain / np.hypot(kappa_y, kappa_z)
    return np.array([-plane.centre * units.strain, kappa_y, kappa_z, x])
