"""What a bracket carries: the reactions of the members that rest on it, or a nib's own end shear."""

import math
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from ifcdesign.analysis.combinations import Combiner
from ifcdesign.checks.case import Case
from ifcdesign.detailing.joints.family import Site
from ifcdesign.structure.arrays import Bools, Floats
from ifcdesign.structure.brackets import Bracket, BracketKind, Seat
from ifcdesign.structure.forces import KN, KNM, MY, VY, VZ, Combination, Forces, LoadCase, N, State, T
from ifcdesign.structure.member import Kind
from ifcdesign.structure.origin import Origin, Source
from ifcdesign.structure.problems import Reason
from ifcdesign.structure.result import Basis

STATES = (State.ULS, State.ACC)
GIVE_THE_LOAD = "Give the carried member its forces, or set bracket_load_kN on the member that has the bracket."

_NEAR = 300.0  # stations this near a seat belong to it
_END_SEAT = 500.0
_LITTLE_MOMENT = 0.1  # of the beam's largest
_LEVER = 0.8  # of an end moment, over the beam's depth


class Reaction(NamedTuple):
    """The largest of each effect in one design situation. `lean` is the largest torsion over its own reaction."""

    F: float
    combination: str | None = None
    pull: float = 0.0
    push: float = 0.0
    sideways: float = 0.0
    torsion: float = 0.0
    lean: float = 0.0
    uplift: float = 0.0
    moment: float = 0.0

    def __add__(self, other: "Reaction") -> "Reaction":  # type: ignore[override]
        name = max(self, other, key=lambda one: one.F).combination
        sums = Reaction(self.F + other.F, name, *np.add(self[2:], other[2:]).tolist())
        return sums._replace(lean=max(self.lean, other.lean))


@dataclass(frozen=True, slots=True)
class Carried:
    """`gap` is why the reactions may be too small."""

    reactions: dict[State, Reaction]
    estimated: bool = False
    gap: Reason | None = None


def together(parts: Iterable[Carried]) -> Carried:
    """The largest of each add up. In an accident, a member that has none brings its ultimate reaction."""
    found = list(parts)
    reactions = {}
    for state in STATES:
        if any(state in part.reactions for part in found):
            first, *rest = (part.reactions.get(state) or next(iter(part.reactions.values())) for part in found)
            reactions[state] = sum(rest, first)
    return Carried(reactions, any(part.estimated for part in found), next((p.gap for p in found if p.gap), None))


class Reactions:
    def __init__(self, site: Site) -> None:
        self._site, self._combine = site, Combiner(site.design_basis, None)
        self._bearings = {(one.upper, one.lower): one for one in (site.path.bearings if site.path else ())}

    def on(self, case: Case, bracket: Bracket) -> Carried | Reason:
        if bracket.kind is BracketKind.DAPPED_END:
            root = float(case.body.frame.to_local(np.array(bracket.frame.origin))[0])
            at_start = np.dot(bracket.frame.x, case.body.frame.x) < 0
            at = root + (-0.5 if at_start else 0.5) * bracket.projection
            return self._of_beam(case, bracket, at, at_start, [seat.global_id for seat in bracket.seats])
        parts = [self._of_seat(case, bracket, seat) for seat in bracket.seats]
        unknown = next((part for part in parts if isinstance(part, Reason)), None)
        return unknown or together(part for part in parts if isinstance(part, Carried))

    def _of_seat(self, host: Case, bracket: Bracket, seat: Seat) -> Carried | Reason:
        beam, result = self._site.cases.get(seat.global_id), self._site.results.get(seat.global_id)
        if beam and seat.at is not None:
            reach = max(_END_SEAT, seat.end - seat.start)
            at_end = min(seat.at, beam.body.length - seat.at) <= reach
            at_start = seat.at < beam.body.length / 2 if at_end else None
            return self._of_beam(beam, bracket, seat.at, at_start, [host.member.global_id])
        bearing = self._bearings.get((seat.global_id, host.member.global_id))
        if not (bearing and bearing.loads):
            name = result.member.label if result else "the element"
            return Reason(
                "bracket_load_unknown", f"The load that {name} puts on the corbel is not known.", GIVE_THE_LOAD
            )
        # A beam to which the take-down gave no forces has loads that could not be followed.
        is_doubtful = result and result.member.kind is Kind.BEAM and not result.forces_from
        return Carried(self._combined(bearing.loads), True, result.obstacle if result and is_doubtful else None)

    def _combined(self, loads: Mapping[LoadCase, float]) -> dict[State, Reaction]:
        values = np.zeros((len(loads), 6))
        values[:, VZ] = list(loads.values())
        origin, rows = Origin(Source.DERIVED, "the load take-down"), np.arange(len(loads))
        found = self._combine(Forces(tuple(loads), rows, np.full(len(loads), np.nan), values, "take_down", origin))
        reactions: dict[State, Reaction] = {}
        for index, F in sorted(
            zip(found.loading.tolist(), found.values[:, VZ].tolist(), strict=True), key=lambda r: r[1]
        ):
            if isinstance(one := found.loadings[index], Combination) and one.state in STATES:
                uplift = reactions[one.state].uplift if one.state in reactions else max(-F, 0.0)
                reactions[one.state] = Reaction(max(F, 0.0), one.name, uplift=uplift)
        return reactions

    def _of_beam(
        self, beam: Case, bracket: Bracket, at: float, at_start: bool | np.bool_ | None, under: Sequence[str]
    ) -> Carried:
        """`at_start` is None where the beam runs on over the seat. `under` are the elements that it rests on there."""
        result, reactions = self._site.results[beam.member.global_id], {}
        for state in (state for state in STATES if state in beam.forces.states):
            own = replace(beam, forces=beam.forces.of(state))
            if at_start is None:
                reactions[state] = _reaction(own, bracket, *_under_the_beam(own, at))
            else:
                found = _at_the_end(own, at, bool(at_start), result.forces_from == "take_down")
                reactions[state] = _reaction(own, bracket, *found)
        # What stands on the beam right over its support is in no shear.
        handed = self._handed(beam, bracket, under) if result.forces_from == "take_down" else {}
        for state, whole in handed.items():
            if state in reactions and whole.F > reactions[state].F:
                reactions[state] = reactions[state]._replace(F=whole.F, combination=whole.combination)
        return Carried(reactions, result.basis is Basis.ESTIMATED and result.forces_from != "table", beam.forces.gap)

    def _handed(self, beam: Case, bracket: Bracket, under: Sequence[str]) -> dict[State, Reaction]:
        """All that the take-down hands from the beam to its support, if it does so at this bracket alone."""
        loads: dict[LoadCase, float] = defaultdict(float)
        for bearing in filter(None, (self._bearings.get((beam.member.global_id, lower)) for lower in under)):
            if math.dist(bearing.point[:2], bracket.frame.origin[:2]) <= bracket.projection + _END_SEAT:
                for case, size in bearing.loads.items():
                    loads[case] += size
        return self._combined(loads) if loads else {}


def _at_the_end(beam: Case, at: float, at_start: bool, from_the_pad: bool) -> tuple[Floats, Floats]:
    """The forces that the beam hands over, by combination, and where they lift. Vz is positive downward.

    Tables differ in the sign of the shear, so only one that agrees with a hogging moment is taken to lift.
    """
    forces, length = beam.forces, beam.body.length
    x, values = (forces.x, forces.values) if at_start else (length - forces.x[:, ::-1], forces.values[:, ::-1])
    V, at = values[..., VZ] * (1 if at_start else -1), at if at_start else length - at
    near = np.where(x <= at + _NEAR, V, 0.0)
    ends = values[:, 0].copy()
    ends[:, VZ] = np.maximum(near.max(axis=1), 0) - np.minimum(near.min(axis=1), 0)
    rows, inner = np.arange(len(x)), (x > at + _NEAR).argmax(axis=1)
    # Rows that stop short of the end were only held up to it.
    held = (x[:, 1] > 0) & (values[:, 0] == values[:, 1]).all(axis=1) & (not from_the_pad)
    if from_the_pad:
        # The take-down starts a span at its support, and hands the load behind that straight on.
        ends[:, VZ] += np.maximum(V[:, 0] - V[rows, inner], 0) / np.maximum(x[rows, inner], _NEAR) * max(at, 0.0)
    else:
        ends[:, VZ] = np.maximum(ends[:, VZ], held * _beyond_the_stations(x, values, forces.shaped))
    M = values[..., MY]
    lifts = forces.shaped & (near.max(axis=1) <= 0) & (M[rows, inner] < M[:, 0] - 0.1 * KNM)
    moment = np.where(forces.shaped, M[:, 0], np.minimum(M[:, 0], 0.0))
    # A table for a span between the columns' axes has some moment at the pad.
    little = np.maximum(_LITTLE_MOMENT * np.abs(M).max(), ends[:, VZ] * np.maximum(at, held * forces.shaped * x[:, 1]))
    ends[:, MY] = np.where(np.abs(moment) > np.maximum(little, KNM), moment, 0.0)
    ends[:, N] *= 1 if at_start else -1
    return ends, lifts


def _beyond_the_stations(x: Floats, values: Floats, shaped: Bools) -> Floats:
    """The shear at an end that the rows stop short of: still growing, and after a long stretch the beam's largest."""
    V, rows = np.abs(values[..., VZ]), np.arange(len(x))
    inner = (x > x[:, 1:2] + 1).argmax(axis=1)
    fall = (values[:, 1, VZ] - values[rows, inner, VZ]) * np.sign(values[:, 1, VZ])
    grown = V[:, 1] + np.maximum(fall, 0) * (inner > 0) * x[:, 1] / np.maximum(x[rows, inner] - x[:, 1], _NEAR)
    return np.asarray(np.where(shaped, grown, np.maximum(grown, V.max(axis=1))))


def _under_the_beam(beam: Case, at: float) -> tuple[Floats, Floats]:
    """The jump in each force between the stations around the seat; twice the force where its course is unknown."""
    forces = beam.forces
    x, values = forces.x, forces.values
    before = np.where(x <= at - 1, x, 0.0).max(axis=1, keepdims=True)
    after = np.where(x >= at + 1, x, beam.body.length).min(axis=1, keepdims=True)
    near = ((x >= np.minimum(before, at - _NEAR)) & (x <= np.maximum(after, at + _NEAR)))[..., None]
    jumps = np.where(near, values, -np.inf).max(axis=1) - np.where(near, values, np.inf).min(axis=1)
    jumps = np.where(forces.shaped[:, None], jumps, 2 * np.abs(values).max(axis=1))
    jumps[:, MY] = 0.0
    left, right = forces.at(np.array([at - _NEAR, at + _NEAR])).transpose(1, 0, 2)
    sags = forces.at(np.array([at]))[:, 0, MY] > (left[:, MY] + right[:, MY]) / 2
    return jumps, forces.shaped & sags & (right[:, VZ] < left[:, VZ])


def _reaction(beam: Case, bracket: Bracket, handed: Floats, lifts: Floats) -> Reaction:
    axes = beam.body.frame.axes @ bracket.frame.axes.T
    # The support's force on a nib is the opposite of the beam's on a corbel.
    toward = -1.0 if bracket.kind is BracketKind.DAPPED_END else 1.0
    shear = np.where(lifts, -1.0, 1.0) * handed[:, VZ] * np.sign(axes[2, 2] or 1.0)
    along, across, up = (np.outer(handed[:, N], axes[0]) - np.outer(shear, axes[2])).T
    Vy = np.abs(np.outer(handed[:, VY], axes[1]))
    F, along = Vy[:, 2] - up, toward * along
    # A sagging end moment pulls on whatever is at the bottom.
    couple = np.maximum(handed[:, MY], 0.0) / (_LEVER * beam.section.h) * abs(axes[0, 0])
    torsion = np.abs(handed[:, T])
    return Reaction(
        max(float(F.max()), 0.0),
        beam.forces.names[int(F.argmax())],
        pull=float((along + Vy[:, 0] + couple).max()),
        push=float(-along.min()),
        sideways=float((np.abs(across) + Vy[:, 1]).max()),
        torsion=float(torsion.max()),
        lean=float(np.where(torsion > KNM, torsion / np.maximum(F, KN), 0.0).max()),
        uplift=max(float(-F.min()), 0.0),
        moment=float(np.abs(handed[:, MY]).max()),
    )
