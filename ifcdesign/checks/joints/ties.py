"""Verifies the vertical ties of a precast wall or column, whoever chose them."""

import math
from dataclasses import dataclass, replace
from typing import NamedTuple

from ifcdesign.checks.joints.tie_parts import Strengths, Ties, TubeTie, largest_share, whole_figures, widest_gaps
from ifcdesign.checks.sheet import Sheet
from ifcdesign.checks.spec import Spec
from ifcdesign.checks.wall.elevation import elevation_of
from ifcdesign.structure.forces import KN
from ifcdesign.structure.member import Body, Kind, Opening
from ifcdesign.structure.problems import Reason

PART = "ties"
THINNEST_FOR_TUBE, USUAL_FOR_TUBE = 180.0, 200.0
_LEAST_CLEAR = 40.0  # from the axis of a tie to an opening or an end
_WIDE_SEAT = 1000.0
_CLAUSE = "EN 1991-1-7 A.6, EN 1992-1-1 9.10.2.5"


class TieSpecs(NamedTuple):
    force: Spec
    anchorage: Spec
    lap: Spec
    links: Spec
    fit: Spec
    path: Spec
    risk: Spec


def _specs(kind: Kind) -> TieSpecs:
    def rule(name: str, title: str, clause: str, scope: str, unit: str = "") -> Spec:
        return Spec(f"{kind}.tie_{name}", title, clause, scope, unit, detailing=True)

    scope = f"One storey's load on a precast {kind} of class 2b or 3, against the weakest part of its ties."
    return TieSpecs(
        Spec(f"{kind}.ties", "vertical ties", _CLAUSE, scope, "kN"),
        rule("anchorage", "anchorage of the ties", "EN 1992-1-1 8.4", "In the grout tube, at the actual stress.", "mm"),
        rule("lap", "lap of the ties", "EN 1992-1-1 8.7.3", "To the lap bars, at the actual stress.", "mm"),
        rule("links", "links at the lap of the ties", "EN 1992-1-1 8.7.4.1", "For ties from 20 mm.", "mm2"),
        rule("fit", "room for the ties", _CLAUSE, "The ties, against those that lie in concrete all the way up."),
        rule("path", "continuity of the ties", _CLAUSE, "The ties needed, against those that go on up and down."),
        rule("risk", "risk assessment", "EN 1991-1-7 A.4", "Appears, unchecked, in class 3b."),
    )


SPECS = {kind: _specs(kind) for kind in (Kind.WALL, Kind.COLUMN)}
SPACING = Spec(
    "wall.tie_spacing",
    "spacing of the ties",
    "EN 1991-1-7 A.6",
    "Between the vertical ties, and from an end with no tie in its joint.",
    "mm",
    detailing=True,
)
NEEDS_RISK_ASSESSMENT = Reason(
    "risk_assessment_needed",
    "Ties are not enough in this robustness class, which also needs a systematic risk assessment.",
    'Make the assessment by other means. If the class is wrong, set consequence_class, such as "CC3a".',
)


@dataclass(frozen=True, slots=True)
class Demand:
    """`force` acts at `z`. It is the `floor` load and the `weight`, or else the `least` that the annex allows."""

    floor: float
    weight: float
    least: float = 0.0
    z: float = 0.0

    @property
    def force(self) -> float:
        return max(self.floor + self.weight, self.least)


def head_and_obstacles(body: Body) -> tuple[float, tuple[Opening, ...]]:
    """The x at which ties leave the member, and the openings in their way. A long seat in the top lowers the head."""
    seats = [seat for seat in elevation_of(body).seats if seat.z_max - seat.z_min > _WIDE_SEAT] if body.openings else []
    head = min((seat.x_min for seat in seats), default=body.length)
    return head, tuple(opening for opening in body.openings if opening not in seats)


def share_of(ties: Ties, demand: Demand, length: float) -> float:
    return largest_share(ties.along, demand.z, length)


def verify_ties(sheet: Sheet, ties: Ties, demand: Demand, strengths: Strengths) -> None:
    section, kind = sheet.case.section, sheet.case.member.kind
    specs, sound = SPECS[kind], _in_concrete(sheet, ties)
    share = share_of(sound, demand, section.h) if kind is Kind.WALL else 1 / max(len(sound.places), 1)
    values = {"floor_load_kN": demand.floor / KN, "weight_kN": demand.weight / KN}
    if kind is Kind.WALL:
        values |= {"least_force_kN": demand.least / KN, "F_kN_m": demand.force / section.h, "load_z_mm": demand.z}
    values |= whole_figures(sound, demand.force, share, strengths) | {"N_Rd_min_kN": sound.weakest(strengths) / KN}
    parts = sound.resistances(strengths)
    weakest = min(parts, key=parts.__getitem__, default=None)
    remark = f"The weakest part of a tie is its {weakest.replace('_', ' ')}." if weakest else "There is no sound tie."
    resistance = sound.weakest(strengths) / share
    sheet.add(specs.force.compare(demand.force, resistance, values=values, part=PART, remark=remark))
    if isinstance(ties.inner, TubeTie) and sound.places:
        _verify_tube(sheet, specs, ties.inner, share * demand.force, strengths)
    if kind is Kind.WALL:
        _verify_spacing(sheet, sound)


def verify_path(sheet: Sheet, ties: Ties, demand: Demand, strengths: Strengths, going_on: int, way: str) -> None:
    """`going_on` are the ties that meet a tie of the member `way`, which is above or below."""
    needed = ties_needed(ties, demand, strengths)
    remark = f"{going_on} of the {len(ties.along)} ties go on {way}."
    spec = SPECS[sheet.case.member.kind].path
    sheet.add(spec.compare(needed, going_on, part=PART, remark=remark))


def ties_needed(ties: Ties, demand: Demand, strengths: Strengths) -> int:
    """Of those that there are."""
    weakest, count = ties.weakest(strengths), len(ties.along)
    return min(math.ceil(demand.force / weakest), count) if weakest else count


def _in_concrete(sheet: Sheet, ties: Ties) -> Ties:
    """Without those that cross an opening, lie outside the member, or have no room for their tube or lap."""
    body, inner = sheet.case.body, ties.inner
    head, openings = head_and_obstacles(body)
    places = tuple(
        (y, z)
        for y, z in ties.places
        if abs(z) <= body.section.h / 2 - _LEAST_CLEAR and abs(y) < body.section.b / 2
        if not any(o.z_min - _LEAST_CLEAR < z < o.z_max + _LEAST_CLEAR for o in openings)
    )
    remark = "A tie crosses an opening or lies outside the member." if len(places) < len(ties.places) else None
    if isinstance(inner, TubeTie) and ties.places:
        thickness = round(body.section.b)
        if thickness < THINNEST_FOR_TUBE or inner.tube > thickness / 2:
            places, remark = (), f"A grout tube needs {max(THINNEST_FOR_TUBE, 2 * inner.tube):g} mm of concrete."
        elif ties.crowded:
            places, remark = (
                (),
                "The tubes and their lap bars have no room beside each other and the member's own bars.",
            )
        elif inner.lap > head:
            places, remark = (), "The lap is longer than the member."
        elif thickness < USUAL_FOR_TUBE:
            sheet.warn(
                "tie_tube_crowded", f"A grout tube is hard to fit in {thickness} mm. Agree on it with the plant."
            )
    if ties.places:
        sheet.add(SPECS[sheet.case.member.kind].fit.compare(len(ties.places), len(places), part=PART, remark=remark))
    return replace(ties, places=places)


def _verify_tube(sheet: Sheet, specs: TieSpecs, tie: TubeTie, force: float, strengths: Strengths) -> None:
    values = tie.figures(force, strengths)
    sheet.add(specs.anchorage.compare(tie.anchorage_needed(force, strengths), tie.embedment, None, values, part=PART))
    sheet.add(specs.lap.compare(tie.lap_needed(force, strengths), tie.lap, None, values, part=PART))
    if tie.links is not None and tie.links_needed:
        sheet.add(specs.links.compare(tie.links_needed, tie.links, part=PART))


def _verify_spacing(sheet: Sheet, ties: Ties) -> None:
    between, from_end = widest_gaps(ties.along, sheet.case.section.h)
    values = {"between_mm": between, "from_end_mm": from_end}
    for gap, name in ((between, "spacing"), (from_end, "free_end")):
        sheet.add(SPACING.compare(gap, 1000 * sheet.annex[f"vertical_tie_m.{name}"], values=values, part=PART))
