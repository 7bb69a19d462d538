"""The forces of a beam in service: those that are given, and stated shares of others where they are not."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import product

import numpy as np

from ifcdesign.checks.sheet import Sheet
from ifcdesign.structure.arrays import Floats
from ifcdesign.structure.diagrams import Diagrams
from ifcdesign.structure.forces import MY, MZ, N, State
from ifcdesign.structure.section import Section

# Of a floor whose load is two thirds permanent, between what the recommended and the Finnish factors give.
DEFAULT_RATIO = 0.75
DEFAULT_SUSTAINED = 0.8

_STEP, _LEAST_STEPS, _MOST_STEPS = 200.0, 32, 200
_FEW_COMBINATIONS = 4
# Over the depth: how far the axial force acts from the point about which a bar's or the concrete's stress is found.
_LEVERS = (-0.3, 0.0, 0.25, 0.5)
_NOTABLE = 0.1


@dataclass(frozen=True, slots=True, eq=False)
class Loading:
    """All combinations of `forces` have the same stations. The quasi-permanent ones are characteristic ones too.

    `assumed` holds the states that rest on a ratio to the ultimate forces that nobody stated.
    """

    forces: Diagrams
    ultimate: Diagrams
    assumed: frozenset[State]

    @property
    def x(self) -> Floats:
        return np.asarray(self.forces.x[0])


def loading_of(sheet: Sheet, changes: Floats) -> Loading:
    """`changes` are places that must be among the stations."""
    case = sheet.case
    ultimate, characteristic, frequent, lasting = (
        case.once(_leading, case.forces, state, case.section)
        for state in (State.ULS, State.SLS_CHAR, State.SLS_FREQ, State.SLS_QP)
    )
    parts, assumed = (
        [case.once(_as, State.SLS_CHAR, given, 1.0) for given in (characteristic, frequent) if given],
        set(),
    )
    if not characteristic:
        parts.append(case.once(_as, State.SLS_CHAR, ultimate, _ratio(sheet)))
        assumed.add(State.SLS_CHAR)
    if given := lasting or _standing_in(sheet, frequent, characteristic):
        parts += [given, *_missing_sign(sheet, given, ultimate)]
    else:
        parts.append(case.once(_as, State.SLS_QP, ultimate, _ratio(sheet) * _sustained(sheet, DEFAULT_SUSTAINED)))
        assumed.add(State.SLS_QP)
    in_service = tuple(part for part in parts if part)
    joined = case.once(_on_one_grid, in_service, ultimate, case.body.length, tuple(changes.tolist()))
    return Loading(*joined, frozenset(assumed if case.member.settings.service_ratio is None else ()))


def _on_one_grid(
    parts: tuple[Diagrams, ...], ultimate: Diagrams, length: float, changes: tuple[float, ...]
) -> tuple[Diagrams, Diagrams]:
    x = _stations(length, [*parts, ultimate], np.array(changes))
    return _joined(parts, x), _joined([ultimate], x)


def _ratio(sheet: Sheet) -> float:
    assumption = f"With no SLS-char forces given, they are taken as {DEFAULT_RATIO:g} times the ULS forces."
    return sheet.setting("service_ratio", sheet.case.member.settings.service_ratio, DEFAULT_RATIO, assumption)


def _sustained(sheet: Sheet, default: float) -> float:
    assumption = f"With no SLS-qp forces given, they are taken as {default:g} times the SLS-char forces."
    return sheet.setting("sustained_share", sheet.case.member.settings.sustained_share, default, assumption)


def _standing_in(sheet: Sheet, frequent: Diagrams, characteristic: Diagrams) -> Diagrams:
    """The nearest larger state, for quasi-permanent forces that are not given."""
    if frequent:
        sheet.assume("With no SLS-qp forces given, the SLS-freq forces are taken as quasi-permanent.")
        return sheet.case.once(_as, State.SLS_QP, frequent, 1.0)
    return (
        sheet.case.once(_as, State.SLS_QP, characteristic, _sustained(sheet, 1.0)) if characteristic else characteristic
    )


def _missing_sign(sheet: Sheet, given: Diagrams, ultimate: Diagrams) -> list[Diagrams]:
    """A service row for the span alone must not leave the supports unchecked, nor the other way round."""
    found = []
    M = ultimate.values[..., MY]
    has_course = given.shaped.any() and given.values[..., MY].any()
    for sign, name in ((1, "sagging"), (-1, "hogging")):
        bent = (sign * M).max(axis=1) > _NOTABLE * np.abs(M).max(initial=0)
        # A diagram may rightly lack what wind brings, but not the sagging that every combination has.
        expected = sign > 0 and bent.all() if has_course else bent.any()
        if expected and (sign * given.values[..., MY]).max() <= 0:
            settings = sheet.case.member.settings
            share = (settings.service_ratio or DEFAULT_RATIO) * (settings.sustained_share or DEFAULT_SUSTAINED)
            sheet.assume(f"The service rows have no {name} moment, so it is taken as {share:.2g} times that of ULS.")
            only = replace(ultimate, values=ultimate.values * (sign * M > 0)[..., None])
            found.append(_as(State.SLS_QP, replace(only, shaped=np.zeros(len(only), dtype=bool)), share))
    return found


def _as(state: State, forces: Diagrams, share: float) -> Diagrams:
    names = forces.names if share == 1 else tuple(f"{share:.3g} x {name}" for name in forces.names)
    return replace(forces, names=names, states=(state,) * len(forces), values=share * forces.values)


def _leading(given: Diagrams, state: State, section: Section) -> Diagrams:
    """The combinations that somewhere stress a corner of the section most."""
    forces = given.of(state)
    if len(forces) <= _FEW_COMBINATIONS:
        return forces
    across = section.h / section.b
    mixes = np.array(list(product([lever * section.h for lever in _LEVERS], (-1, 1), (-across, 0, across))))
    along, given_along = (
        (values.take((N, MY, MZ), axis=2).reshape(-1, 3) @ mixes.T).reshape(len(forces), -1, len(mixes))
        for values in (forces.at(np.linspace(0, forces.x.max(), _LEAST_STEPS + 1)), forces.values)
    )
    peaks = given_along.max(axis=1)
    largest = along.max(axis=0)
    leaders = along.argmax(axis=0)[largest > _NOTABLE * peaks.max(axis=0)]
    return forces.only(np.union1d(leaders, peaks.argmax(axis=0)))


def _stations(length: float, parts: list[Diagrams], changes: Floats) -> Floats:
    steps = 2 * round(min(max(length / _STEP, _LEAST_STEPS), _MOST_STEPS) / 2)
    before_jumps = [part.x[:, 1:][np.diff(part.x) == 0] - 0.01 for part in parts]
    places = [np.linspace(0, length, steps + 1), changes, *before_jumps, *(part.x.ravel() for part in parts)]
    return np.unique(np.concatenate(places).clip(0, length))


def _joined(parts: Sequence[Diagrams], x: Floats) -> Diagrams:
    values = np.concatenate([part.at(x) for part in parts])
    return Diagrams(
        tuple(name for part in parts for name in part.names),
        tuple(state for part in parts for state in part.states),
        np.broadcast_to(x, values.shape[:2]),
        values,
        np.concatenate([part.shaped for part in parts]),
    )
