"""Notches and holes, which the checks of the full section know nothing of."""

import math

import numpy as np
import shapely

from ifcdesign.checks.case import Case
from ifcdesign.checks.sheet import Sheet
from ifcdesign.checks.spec import Spec
from ifcdesign.structure.brackets import BracketKind
from ifcdesign.structure.forces import MY, MZ, N
from ifcdesign.structure.member import Body, Cut, Kind
from ifcdesign.structure.problems import Reason
from ifcdesign.structure.section import Section, Shape

REDUCED = Spec(
    "concrete.reduced_section",
    "notch or hole",
    "EN 1992-1-1 6.5",
    "Appears, unchecked, for a notched end that is no plain dapped end, and for a notch or hole that is over 200 mm "
    "long or takes over a third of the section. Smaller ones weaken the concrete of the whole member by the "
    "share that they take, and a beam is checked in bending with the depth that they leave.",
)

_SMALL_LENGTH, _SMALL_LOSS = 200.0, 0.34  # lifting holes, grout outlets and holes for dowels
_SHALLOW_LOSS = 0.1
_SLIGHT_DEPTH = 0.01
# Exporters trim a member where it meets another, which leaves slivers and bevels at its ends.
_TRIMMED_END = 50.0
_TIP = 0.1  # a bevel runs out to nothing
_PAST_THE_ROOT = 30.0  # a chamfer in the corner of a dapped end
_FLOOR_DEPTH = 1000.0
_RELATIVE_MOMENT = 0.25


def net_share(case: Case) -> float:
    """The least share of the section that the small cuts leave."""
    return min((cut.remaining for cut in _own_cuts(case) if _is_small(cut) and not _is_joint(case, cut)), default=1.0)


def small_cuts(case: Case) -> list[Cut]:
    return [cut for cut in _own_cuts(case) if _is_small(cut) and not (_is_joint(case, cut) or _is_dapped(case, cut))]


def shallow_places(case: Case) -> list[Cut]:
    """The small notches that take some of the depth, which costs far more in bending than their share of the area."""
    return [cut for cut in small_cuts(case) if cut.z_max - cut.z_min < (1 - _SLIGHT_DEPTH) * case.section.h]


def region_of(section: Section) -> shapely.Geometry:
    return shapely.build_area(shapely.MultiLineString([[*ring, ring[0]] for ring in section.rings]))


def within(section: Section, bounds: tuple[float, float, float, float]) -> Section:
    whole = region_of(section)
    parts = shapely.get_parts(shapely.orient_polygons(shapely.intersection(whole, shapely.box(*bounds))))
    rings = (tuple(map(tuple, shapely.get_coordinates(ring)[:-1].tolist())) for ring in shapely.get_rings(parts))
    return Section(Shape.POLYGON, tuple(rings))


def nib_roots(case: Case) -> list[float]:
    """The x at which the nibs of the dapped ends begin."""
    nibs = (bracket for bracket in case.member.brackets if bracket.kind is BracketKind.DAPPED_END)
    return [float(case.body.frame.to_local(np.array(nib.frame.origin))[0]) for nib in nibs]


def _own_cuts(case: Case) -> list[Cut]:
    """Without those within a nib, which is checked as a joint."""
    roots, middle = nib_roots(case) if case.body.cuts else [], case.body.length / 2
    start = max((x for x in roots if x < middle), default=-math.inf) + _PAST_THE_ROOT
    end = min((x for x in roots if x >= middle), default=math.inf) - _PAST_THE_ROOT
    return [cut for cut in case.body.cuts if cut.end > start and cut.start < end]


def check_cuts(sheet: Sheet) -> None:
    case = sheet.case
    for cut in _own_cuts(case):
        if _is_joint(case, cut):
            sheet.leave_out("where the solid is trimmed at its ends or at floors, which belongs to the joints")
        elif _is_small(cut) and not _is_dapped(case, cut):
            sheet.assume(f"For its holes and notches, the concrete counts with {net_share(case):.0%} of its section.")
        else:
            name = "dapped end" if _is_dapped(case, cut) else "hole" if cut.hole else "notch"
            text = f"The {name} at {cut.start:.0f} to {cut.end:.0f} mm leaves {cut.remaining:.0%} of the section."
            sheet.add(REDUCED.skip(Reason("reduced_section", text, "Design the notch or hole by other means.")))


def _is_small(cut: Cut) -> bool:
    return cut.remaining >= 1 - (_SMALL_LOSS if cut.end - cut.start <= _SMALL_LENGTH else _SHALLOW_LOSS)


def _is_at_end(body: Body, cut: Cut) -> bool:
    return cut.start <= _TRIMMED_END or cut.end >= body.length - _TRIMMED_END


def _is_joint(case: Case, cut: Cut) -> bool:
    """A trimmed end, or the place where an exporter gave a member's concrete to what crosses it."""
    section, length = case.section, cut.end - cut.start
    if not _is_at_end(case.body, cut):
        floors = (*case.surroundings.held_y, *case.surroundings.held_z)
        at_floor = any(max(abs(cut.start - x), abs(cut.end - x)) <= _FLOOR_DEPTH / 2 for x in floors)
        return (cut.remaining == 0 and length <= _FLOOR_DEPTH) or (at_floor and not cut.hole)
    if length <= _TRIMMED_END:
        return True
    if case.member.kind is not Kind.BEAM:
        return cut.remaining < _TIP or _rest_suffices(case, cut)
    bevelled = cut.remaining < _TIP and length <= max(section.b, section.h)
    full_depth = not cut.hole and cut.z_max - cut.z_min >= (1 - _SHALLOW_LOSS) * section.h
    return bevelled or (full_depth and cut.remaining >= 0.5)


def _rest_suffices(case: Case, cut: Cut) -> bool:
    """A rough screen for a seat in a column's end: the mean stress and the relative moment of what is left."""
    section, values = case.section, np.abs(case.forces.between(cut.start, cut.end).values)
    rest = cut.remaining * section.area * case.strength / 2
    bending = (values[..., MY] / section.h + values[..., MZ] / section.b) / (_RELATIVE_MOMENT * cut.remaining)
    return bool((values[..., N] + bending).max() <= rest)


def _is_dapped(case: Case, cut: Cut) -> bool:
    raised = cut.z_min - case.section.bounds[1] > _SHALLOW_LOSS * case.section.h
    return case.member.kind is Kind.BEAM and raised and _is_at_end(case.body, cut) and not cut.hole
