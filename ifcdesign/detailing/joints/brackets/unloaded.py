"""A host that has no forces of its own still has its corbels designed, where their loads are given."""

from dataclasses import replace

import numpy as np

from ifcdesign.analysis.robustness.classes import is_concrete_upright
from ifcdesign.checks.case import Case
from ifcdesign.checks.concrete.situation import rebar_strength
from ifcdesign.checks.forces import KNOWN
from ifcdesign.checks.sheet import Sheet
from ifcdesign.detailing.joints.brackets.provisions import bracket_cover
from ifcdesign.detailing.joints.family import Site
from ifcdesign.structure.cage import Bar, BarSource, Cage, Links
from ifcdesign.structure.diagrams import Diagrams
from ifcdesign.structure.forces import State
from ifcdesign.structure.member import Kind, Member

_BAR, _LINKS = 20.0, Links(8.0, 200.0)
_STAND_IN = "The member has no bars yet, so those of its corbels are fitted to usual ones, and are not drawn."


def stand_in(site: Site, member: Member) -> Sheet | None:
    """A sheet that says why the member itself is not checked, with the cage that its corbels are fitted to."""
    result, body = site.results[member.global_id], member.body
    lacks_forces = result.obstacle and not (result.forces_from or member.obstacle or member.settings.prestressed)
    if not (body and result.obstacle and lacks_forces and is_concrete_upright(member) and member.material.strength):
        return None
    carried = (site.results.get(seat.global_id) for corbel in member.brackets for seat in corbel.seats)
    is_given = any(one and one.forces and one.forces_from != "take_down" for one in carried)
    if not (is_given or member.settings.bracket_load_kN):
        return None
    nothing = Diagrams(("",), (State.ULS,), np.array([[0.0, body.length]]), np.zeros((1, 2, 6)), np.array([False]))
    case = Case(member, body, nothing, site.design_basis)
    sheet = Sheet(replace(case, cage=member.modelled or _usual_cage(Sheet(case))))
    sheet.add(KNOWN.skip(result.obstacle))
    if not member.modelled:
        sheet.assume(_STAND_IN)
    return sheet


def _usual_cage(sheet: Sheet) -> Cage:
    cover, section = bracket_cover(sheet), sheet.case.section
    y, z = (size / 2 - cover - _LINKS.diameter - _BAR / 2 for size in (section.b, section.h))
    corners = tuple(Bar(one, other, _BAR) for one in (-y, y) for other in (-z, z))
    bars = corners if sheet.case.member.kind is Kind.COLUMN else ()
    return Cage(BarSource.SUGGESTED, bars, (_LINKS,), cover, rebar_strength(sheet), "")
