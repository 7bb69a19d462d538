"""The figures of a member, as rounded numbers in mm, kN and kNm. Equal figures compare and hash equal."""

from typing import NamedTuple

import numpy as np

from ifcdesign.structure.arrays import Floats
from ifcdesign.structure.forces import KN, KNM, MY, MZ, VY, VZ, N, State, T
from ifcdesign.structure.member import Kind
from ifcdesign.structure.result import MemberResult
from ifcdesign.structure.section import Point, Ring
from ifcdesign.write.member_schema import MemberInfo

Row = tuple[float, ...]

_COMPONENTS = ((MY, "M_y", "kNm"), (VZ, "V_z", "kN"), (MZ, "M_z", "kNm"), (VY, "V_y", "kN"), (T, "T", "kNm"),
               (N, "N", "kN"))  # fmt: skip
_SIZES = np.array([KN, KN, KN, KNM, KNM, KNM])
_STEPS, _MOST_JUMPS, _MOST_DEMANDS = 12, 8, 12
# In kN or kNm.
_UNSEEN = 0.05


class SectionFigure(NamedTuple):
    """`rings` of (y, z) around material and holes: fill them even-odd, with z up. `bars` are (y, z, diameter)."""

    rings: tuple[Ring, ...]
    bars: tuple[Row, ...]


class InteractionFigure(NamedTuple):
    """Two N-M diagrams, of the check at `check` in the member's list. Tension is positive.

    `about_y` and `about_z` are closed rings of (M, N), which equal sections share. `demands` are the outermost design
    forces (N, My, Mz), second order included, the governing one first. The rings hold for one moment alone, so `limit`
    is where the governing demand, its two moments grown together, meets the resistance; None if there is none.
    """

    check: int
    about_y: tuple[Point, ...]
    about_z: tuple[Point, ...]
    demands: tuple[Row, ...]
    limit: Row | None


class Envelope(NamedTuple):
    """The least and the greatest of one force over the ultimate combinations, at each `x`, which may repeat."""

    symbol: str
    unit: str
    x: Row
    least: Row
    greatest: Row


def section_figure(result: MemberResult, info: MemberInfo) -> SectionFigure | None:
    if result.member.body is None:
        return None
    rings = tuple(tuple((round(y, 1), round(z, 1)) for y, z in ring) for ring in result.member.body.section.rings)
    bars = info.reinforcement.bars if info.reinforcement else ()
    return SectionFigure(rings, tuple((bar.y_mm, bar.z_mm, bar.diameter_mm) for bar in bars))


def interaction_figure(result: MemberResult) -> InteractionFigure | None:
    check, curves = result.bent, result.curves
    if check is None or check.solved is None or curves is None:
        return None
    solved = check.solved
    rows = solved.demands / (KN, KNM, KNM)
    governing, others = rows[solved.worst], np.delete(rows, solved.worst, axis=0)
    if len(others) >= _MOST_DEMANDS:
        order = others[np.argsort(others[:, 0])]
        shares = np.array_split(order, _MOST_DEMANDS - 1)
        others = np.array([some[np.hypot(some[:, 1], some[:, 2]).argmax()] for some in shares])
    grown = check.resistance / check.demand if check.demand and check.resistance else None
    return InteractionFigure(
        next(index for index, own in enumerate(result.checks) if own is check),
        _points(curves.about_y),
        _points(curves.about_z),
        tuple(dict.fromkeys(map(_row, (governing, *others)))),
        _row(governing * (1, grown, grown)) if grown else None,
    )


def envelopes(result: MemberResult) -> tuple[Envelope, ...]:
    """Of a beam or a slab strip: each force that it has, the main moment first. Sagging is positive."""
    if result.member.kind not in (Kind.BEAM, Kind.SLAB) or result.forces is None:
        return ()
    forces = result.forces.of(State.ULS, State.ACC)
    if not len(forces):
        return ()
    x = _stations(forces.x, forces.values)
    values = forces.at(x) / _SIZES
    least, greatest = (np.round(bound.T, 1) + 0.0 for bound in (values.min(axis=0), values.max(axis=0)))
    seen, along = np.abs(values).max(axis=(0, 1)) >= _UNSEEN, tuple(np.round(x).tolist())
    return tuple(
        Envelope(symbol, unit, along, tuple(least[index].tolist()), tuple(greatest[index].tolist()))
        for index, symbol, unit in _COMPONENTS
        if seen[index]
    )


def _stations(x: Floats, values: Floats) -> Floats:
    """Even steps, both sides of the largest jumps, and wherever a force is at its least or greatest."""
    rows, flat = values.reshape(-1, values.shape[2]), x.ravel()
    extremes = np.concatenate([rows.argmin(axis=0), rows.argmax(axis=0)])
    heaviest = extremes[values.shape[2] + MY] // x.shape[1]
    jumps = np.abs(np.diff(values[heaviest, :, VZ])) * (np.diff(x[heaviest]) < 1)
    largest = np.argsort(-jumps)[: min(_MOST_JUMPS, np.count_nonzero(jumps))]
    sudden, length = x[heaviest, largest], flat.max()
    even = np.arange(_STEPS + 1) * (length / _STEPS)
    return np.unique(np.concatenate([even, flat[extremes], sudden - 1e-3, sudden + 1e-3]).clip(0, length).round(3))


def _points(ring: Floats) -> tuple[Point, ...]:
    return tuple(map(tuple, (np.round(ring / (KNM, KN), 1) + 0.0).tolist()))


def _row(values: Floats) -> Row:
    return tuple(round(value, 1) + 0.0 for value in values.tolist())
