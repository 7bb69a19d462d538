"""The spans of a concrete beam that may be drawn as one element over several supports."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from ifcdesign.checks.case import Case
from ifcdesign.structure.diagrams import Diagrams
from ifcdesign.structure.forces import MY, State

# Shares of the largest moment. A short span beside long ones sags less: their moments only pass through it.
_NOISE, _OWN_SAGGING = 1e-3, 0.2


@dataclass(frozen=True, slots=True)
class BeamSpan:
    """From one support or end to the next. It `sags` if it bends notably under a load of its own."""

    start: float
    end: float
    sags: bool = False

    @property
    def length(self) -> float:
        return self.end - self.start


def is_continuous(case: Case) -> bool:
    stated = case.member.settings.continuity
    return stated == "continuous" if stated else case.surroundings.continuous


def beam_spans(case: Case) -> tuple[BeamSpan, ...]:
    return case.once(_spans, case.forces, case.body.length, case.section.h)


def sagging_spans(case: Case) -> list[BeamSpan]:
    """The whole beam stands for them if there is none."""
    return [span for span in beam_spans(case) if span.sags] or [BeamSpan(0.0, case.body.length)]


def _spans(every: Diagrams, length: float, depth: float) -> tuple[BeamSpan, ...]:
    forces = every.of(State.ULS, State.ACC)
    forces = forces if forces.shaped.all() else forces.only(np.flatnonzero(forces.shaped))
    if not (len(forces) and _falls_and_rises(forces)):
        return (BeamSpan(0.0, length),)
    # The rules for service import those for strength.
    from ifcdesign.checks.service.spans import hinges_of, on_common_stations, spans_of

    common = on_common_stations(forces)
    x, M = common.x[0], common.values[..., MY].mean(axis=0)
    hinges = hinges_of(forces).tolist()
    peaks = (float(x[span.first]) for span in spans_of(common, depth)[1:])
    inner = {*hinges, *(peak for peak in peaks if all(abs(peak - hinge) > depth for hinge in hinges))}
    least = _OWN_SAGGING * np.abs(M).max()
    return tuple(
        BeamSpan(start, end, bool(M[(x >= start) & (x <= end)].max() > least))
        for start, end in pairwise([0.0, *sorted(at for at in inner if depth < at < length - depth), length])
    )


def _falls_and_rises(forces: Diagrams) -> bool:
    """Whether a moment has a valley, as over an inner support. Most beams have none, and need no closer look."""
    M = forces.values[..., MY]
    before, after = np.maximum.accumulate(M, axis=1), np.maximum.accumulate(M[:, ::-1], axis=1)[:, ::-1]
    return bool((np.minimum(before, after) - M).max() > _NOISE * np.abs(M).max())
