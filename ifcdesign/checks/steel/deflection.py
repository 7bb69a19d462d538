"""The deflection of a steel beam, from the curvature that its moments give."""

from itertools import pairwise

import numpy as np

from ifcdesign.checks.service.loading import DEFAULT_RATIO
from ifcdesign.checks.service.spans import hinges_of
from ifcdesign.checks.spec import Place, Spec
from ifcdesign.checks.steel.steel import Steel
from ifcdesign.checks.steel.supports import GRID, SHORTEST_SPAN
from ifcdesign.eurocode.en1993.materials import E
from ifcdesign.structure.arrays import Floats
from ifcdesign.structure.diagrams import Diagrams, worst_station
from ifcdesign.structure.forces import MY, MZ, VZ, State
from ifcdesign.structure.problems import Reason

DEFLECTION = Spec(
    "steel.deflection",
    "deflection",
    "EN 1993-1-1 7.2.1",
    "Of a beam along z, under the characteristic combination or a stated share of the ultimate forces.",
    "mm",
)

_NO_COURSE = Reason(
    "no_moment_diagram",
    "The rows give the size of the moment but not its course, and at the worst the beam deflects too much.",
    "Give rows with positions along the beam, best of the state SLS-char.",
)
# Of the largest deflection: a peak of hogging that moves less than this is over a support.
_AT_REST = 0.1
# V L / M of a simple span, from one load in the middle (2) to an even load (4), with room for rounding.
_SIMPLE_SPAN = 1.8, 4.4


def check_deflection(steel: Steel) -> None:
    sheet, length = steel.sheet, steel.sheet.case.body.length
    serves = sheet.case.forces.of(State.SLS_CHAR).values[..., MY].any()
    forces = sheet.case.forces.of(State.SLS_CHAR if serves else State.ULS)
    if steel.forces.values[..., MZ].any():
        sheet.leave_out("the deflection along y")
    if not forces.values[..., MY].any():
        return
    share = 1.0 if serves else _service_ratio(steel)
    limit = _limit(steel)
    along = forces.at(GRID * length)
    curvature = share * _curvature(steel, along)
    even = _is_evenly_loaded(steel, forces)
    if not forces.shaped.all():
        most = share * np.abs(_curvature(steel, forces.values[~forces.shaped])).max(axis=1, keepdims=True)
        curvature[~forces.shaped] = most * (4 * GRID * (1 - GRID) if even else 1)
    w, spans = _from_the_root(curvature) if steel.cantilever else _from_the_supports(curvature, along, *steel.supports)
    if not steel.cantilever and len(hinges := hinges_of(forces) / length):
        w, spans = _between_hinges(
            curvature,
            along,
            [steel.supports[0], *np.searchsorted(GRID, hinges - GRID[1] / 2).tolist(), steel.supports[1]],
        )
    w, spans = w * length**2, spans * length
    ratio = w * limit / spans
    bounded = ~forces.shaped & (not even)
    guessed = bounded & (ratio.max(axis=1) > 1)
    if guessed.any():
        sheet.add(DEFLECTION.skip(_NO_COURSE))
    if guessed.all():
        return
    row, point = at = worst_station(np.where(guessed[:, None], -1, ratio))
    place = Place(forces.names[row], float(GRID[point]), tuple((share * along[at]).tolist()))
    values = {"span_mm": spans[at], "span_over_limit": limit, "I_y_mm4": sheet.case.section.I_y}
    sheet.add(DEFLECTION.compare(w[at], spans[at] / limit, place, values, remark=_remark(steel, bounded[row])))
    sheet.leave_out("vibration, and any camber or composite action with a slab")


def _is_evenly_loaded(steel: Steel, forces: Diagrams) -> bool:
    """Whether rows with no position hold the sagging moment and the end shear of an ordinary simple span."""
    case = steel.sheet.case
    if forces.shaped.all() or steel.cantilever or steel.settings.continuity == "continuous":
        return False
    ultimate = case.forces.of(State.ULS, State.ACC).values
    M, V = ultimate[..., MY].max(), np.abs(ultimate[..., VZ]).max()
    if case.forces.values[..., MY].min() < 0 or not _SIMPLE_SPAN[0] * M < V * case.body.length < _SIMPLE_SPAN[1] * M:
        return False
    steel.sheet.assume("With no course given for its moment, the beam deflects as a simple span under an even load.")
    return True


def _service_ratio(steel: Steel) -> float:
    assumption = f"With no SLS-char moments given, they are taken as {DEFAULT_RATIO:g} of the ULS ones."
    return steel.sheet.setting("service_ratio", steel.settings.service_ratio, DEFAULT_RATIO, assumption)


def _limit(steel: Steel) -> float:
    if steel.settings.deflection_limit is not None:
        return steel.settings.deflection_limit
    limit = steel.sheet.annex["steel_span_over_deflection.floor"]
    assumption = f"The deflection is limited to the span over {limit:g}, as for the main beam of a floor."
    return steel.sheet.setting("deflection_limit", None, limit, assumption)


def _curvature(steel: Steel, values: Floats) -> Floats:
    """In the plane of z. A skew section bends that way under M_z too."""
    section = steel.sheet.case.section
    I_y, I_z, I_yz = section.I_y, section.I_z, section.I_yz
    return np.asarray((values[..., MY] * I_z - values[..., MZ] * I_yz) / (E * (I_y * I_z - I_yz**2)))


def _integrated_twice(curvature: Floats) -> Floats:
    """For a beam of unit length that starts level."""
    values = curvature
    for _ in range(2):
        steps = (values[:, 1:] + values[:, :-1]) / 2 * GRID[1]
        values = np.hstack([np.zeros((len(values), 1)), steps.cumsum(axis=1)])
    return values


def _from_the_root(curvature: Floats) -> tuple[Floats, Floats]:
    """The deflection and the span that limits it, for a beam of unit length. The root has the larger moment."""
    way = -1 if np.abs(curvature[:, -1]).max() > np.abs(curvature[:, 0]).max() else 1
    return np.abs(_integrated_twice(curvature[:, ::way]))[:, ::way], np.full_like(curvature, 2.0)


def _between_hinges(curvature: Floats, along: Floats, ends: list[int]) -> tuple[Floats, Floats]:
    """Each stretch between the points `ends` is measured from its own supports."""
    w, spans = _from_the_supports(curvature, along, ends[0], ends[1])
    for first, last in pairwise(ends[1:]):
        own = _from_the_supports(curvature, along, first, max(last, first + 1))
        w[:, first:], spans[:, first:] = own[0][:, first:], own[1][:, first:]
    return w, spans


def _from_the_supports(curvature: Floats, along: Floats, first: int, last: int) -> tuple[Floats, Floats]:
    """The same between the outermost supports `first` and `last`, and on the overhangs beyond them."""
    M = along[..., MY]
    peaks = np.zeros(M.shape, dtype=bool)
    peaks[:, 1:-1] = (M[:, 1:-1] < 0) & (M[:, 1:-1] < M[:, :-2]) & (M[:, 1:-1] <= M[:, 2:])
    start, end = GRID[first], GRID[last]
    shape = _integrated_twice(curvature)
    shape -= shape[:, [first]]
    w = np.abs(shape - shape[:, [last]] * (GRID - start) / (end - start))

    inner = (start + SHORTEST_SPAN < GRID) & (end - SHORTEST_SPAN > GRID)
    support = peaks & inner & (w <= _AT_REST * w.max(axis=1, keepdims=True))
    before = np.maximum.accumulate(np.where(support, GRID, start), axis=1)
    after = np.minimum.accumulate(np.where(support, GRID, end)[:, ::-1], axis=1)[:, ::-1]
    overhangs = np.where(start > GRID, 2 * start, 2 * (1 - end))
    return w, np.where((start > GRID) | (end < GRID), overhangs, np.where(support, 1.0, after - before))


def _remark(steel: Steel, bounded: bool) -> str:
    if bounded:
        return "The most that it can be: the largest moment is taken to hold along the whole beam."
    if steel.cantilever:
        return "From the tangent at the root, whose own rotation is not included; the span is twice the length."
    return "From the line between the supports. The span of an overhang is twice its length."
