"""The forces of each beam of a run, with the arrangements of imposed load that matter to it."""

import math
from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from ifcdesign.analysis.bearings.pieces import JOINT, Piece
from ifcdesign.analysis.take_down.beams import LoadedRun
from ifcdesign.analysis.take_down.flow import Flow
from ifcdesign.analysis.take_down.rows import arranged, forces_of
from ifcdesign.structure.arrays import Bools, Floats
from ifcdesign.structure.forces import COMPONENTS, MY, MZ, VY, VZ, Action, Forces, N

_HAIR = 0.01  # from a support or a load to the station beside it
_MANY_SPANS = 4.5
_MATTERS = 0.02  # of the largest moment or shear


def beam_forces(loaded: LoadedRun, flow: Flow) -> Iterator[tuple[Piece, Forces]]:
    run = loaded.run
    for beam, (start, end) in zip(run.beams, run.stretches, strict=True):
        u = _stations(loaded, start, end)
        V, M = loaded.beam.at(u)
        position = np.round((u - start) / (end - start), 4).clip(0, 1)
        position[[0, -1]] = 0.0, 1.0
        for k in np.flatnonzero(np.diff(u) < 3 * _HAIR).tolist():
            position[k + 1] = position[k] if k + 2 < len(u) else 1.0
        if beam.line.along @ run.line.along < 0:
            position, V, M = 1 - position[::-1], -V[::-1], M[::-1]
        values = {}
        for k, case in enumerate(flow.cases):
            values[case] = _resolved(beam, V[..., k].sum(axis=1), M[..., k].sum(axis=1))
            if case.action is Action.IMPOSED and case.group:
                for how, spans in _patterns(V, M, k):
                    values[arranged(case, how)] = _resolved(beam, V[..., k] @ spans, M[..., k] @ spans)
        flow.remarks[beam.index] += _remarks(loaded, beam)
        yield beam, forces_of(beam, position, values, flow)


def _stations(loaded: LoadedRun, start: float, end: float) -> Floats:
    """The quarter points of each clear span, and both sides of each large point load."""
    first, last = max(start, loaded.extent[0]), min(end, loaded.extent[1])
    faces = [first, *(face for support in loaded.supports for face in support.faces), last]
    stations: list[float] = []
    for k, (low, high) in enumerate(list(pairwise(faces))[::2]):
        low, high = max(low, first), min(high, last)
        if high - low < JOINT / 3:
            continue
        peaks = [u for u in loaded.peaks if low + 5 < u < high - 5]
        coarse = k in (0, len(loaded.supports)) or end - start > _MANY_SPANS * (high - low)
        between = np.linspace(low, high, 3 if coarse or high - low < 10 * JOINT else 5)[1:-1]
        stations += [u + _HAIR / 2 for u in between if all(abs(u - peak) > (high - low) / 8 for peak in peaks)]
        stations += [low + _HAIR, high - _HAIR, *(u + side for u in peaks for side in (-_HAIR, _HAIR))]
    return np.sort(stations or [start + _HAIR, end - _HAIR])


def _patterns(V: Floats, M: Floats, case: int) -> Iterator[tuple[str, Bools]]:
    """EN 1992-1-1 5.1.3: alternate spans, and pairs of spans. Only those that reach past the others are kept."""
    span = np.arange(V.shape[1])
    ways = {"on odd spans": span % 2 == 1, "on even spans": span % 2 == 0}
    ways |= {f"on span pairs {k + 1}": span % 3 != k for k in range(3)}
    effects = np.concatenate([F[..., case] / max(np.abs(F[..., :-1].sum(axis=(1, 2))).max(), 1.0) for F in (V, M)])
    whole = effects.sum(axis=1)
    low, high = np.minimum(whole, 0), np.maximum(whole, 0)
    effect = {how: effects @ on for how, on in ways.items()}
    while effect:
        each = np.array(list(effect.values()))
        excess = dict(zip(effect, np.maximum(each - high, low - each).max(axis=1).tolist(), strict=True))
        how = max(excess, key=lambda each: round(excess[each], 6))
        if excess[how] <= _MATTERS:
            return
        reached = effect.pop(how)
        low, high = np.minimum(low, reached), np.maximum(high, reached)
        yield how, ways[how]


def _resolved(beam: Piece, V: Floats, M: Floats) -> Floats:
    """Vertical shear and moment in the axes of a beam that may slope, or be rolled as a purlin is."""
    assert beam.body is not None
    frame = beam.body.frame
    level = math.hypot(frame.y[2], frame.z[2])
    on_y, on_z = (0.0, 1.0) if abs(frame.y[2]) < 0.01 else (frame.y[2] / level, frame.z[2] / level)
    rows = np.zeros((len(V), len(COMPONENTS)))
    rows[:, N] = -V * frame.x[2] * (abs(frame.x[2]) > 0.02)
    rows[:, VY], rows[:, VZ], rows[:, MY], rows[:, MZ] = V * level * on_y, V * level * on_z, M * on_z, M * on_y
    return rows


def _remarks(loaded: LoadedRun, beam: Piece) -> Iterator[str]:
    run, count = loaded.run, len(loaded.supports)
    if count == 1:
        yield "The beam has one support, and is taken as a cantilever that is fixed to it."
    elif run.continuous:
        yield "The beam is taken as continuous, and as fixed to columns that are not precast, whose far ends are fixed."
    elif len(run.beams) > 1 and not run.spliced:
        yield "A cantilever and the beam behind it are taken to be rigidly joined over their support."
    elif not loaded.hinged[1:-1].all():
        yield 'The beam is one piece, taken to go on over its inner supports. Set continuity = "simple" if not.'
    elif beam.member and beam.member.settings.continuity != "simple":
        yield 'Each span of the beam is taken as simply supported. Set continuity = "continuous" if it is not.'
    if run.spliced:
        yield "The beam goes on in line as another with no support at the joint, so the two are taken as one."
    if loaded.bedded:
        yield "Where the beam lies along a wall, a footing, a slab or another beam, its load goes straight through."
    yield "The take-down gives the beam no torsion: a slab that bears on one side is taken to be tied to it."
