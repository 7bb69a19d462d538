"""The rule for concrete beams of any section that has a web."""

import numpy as np

from ifcdesign.checks.concrete import beam_detailing, beam_scope, deep_beam
from ifcdesign.checks.concrete.bars import BAR_SPACING, check_bar_spacing, runs_of
from ifcdesign.checks.concrete.beam_anchorage import ANCHORAGE, check_anchorage, ends_of
from ifcdesign.checks.concrete.beam_bending import BENDING, check_bending
from ifcdesign.checks.concrete.cuts import REDUCED, check_cuts
from ifcdesign.checks.concrete.shear import TORSION_BARS, TORSION_LINKS, check_shear, check_torsion, shear_specs
from ifcdesign.checks.concrete.situation import Situation, cage_of, situations
from ifcdesign.checks.concrete.stations import STEPS, with_changes
from ifcdesign.checks.concrete.truss import Truss, Usage, truss_of
from ifcdesign.checks.concrete.web import Web, web_of
from ifcdesign.checks.rule import Rule
from ifcdesign.checks.sheet import Sheet
from ifcdesign.checks.spec import Place, Spec
from ifcdesign.checks.tasks import Task
from ifcdesign.structure.diagrams import worst_station
from ifcdesign.structure.forces import VZ
from ifcdesign.structure.member import Kind, Member, is_concrete
from ifcdesign.structure.section import Shape

SHEAR, TORSION = shear_specs("beam")
HANGERS = Spec(
    "beam.hangers",
    "links that also hang the ledge",
    "EN 1992-1-1 6.2.1(9)",
    "Beams with a ledge at the bottom: the links lift all load on the span, besides their shear and torsion.",
    "mm2/m",
)
# The share of the length over which an uneven load on a ledge is spread.
_HUNG_OVER = 1 / 3


def beam_web(member: Member) -> Web | None:
    if member.body is None or member.body.section.shape is Shape.CIRCLE:
        return None
    return web_of(member.body.section)


def _applies(member: Member) -> bool:
    return member.kind is Kind.BEAM and is_concrete(member) and beam_web(member) is not None


def _check(sheet: Sheet) -> Task[None]:
    cage = cage_of(sheet.case)
    web, deep = beam_web(sheet.case.member), beam_scope.deep_spans(sheet.case)
    assert web is not None
    ledge = beam_scope.has_ledge(sheet.case.section, web)
    for situation in situations(sheet, cage.f_yk):
        start, end = ends_of(sheet, situation.forces)
        # At a simple support the anchorage check stands for the bending check of the last stretch.
        runs = runs_of(sheet, situation, web).held(
            before=start.face if start.simple else -np.inf, after=end.face if end.simple else np.inf
        )
        forces = with_changes(sheet.case, situation.forces, runs, web.h, hangers=ledge)
        truss = truss_of(sheet, situation, forces, web, runs)
        yield from check_bending(sheet, situation, web, runs, truss)
        check_shear(sheet, SHEAR, truss)
        check_torsion(sheet, TORSION, truss, web)
        if ledge:
            _check_hangers(sheet, situation, truss)
        tied = {span: deep_beam.check_ties(sheet, situation, web, runs, truss, span) for span in deep}
        for support in (one for one in (start, end) if not one.dapped):
            at = 0.0 if support is start else sheet.case.body.length
            ties = next((found for span, found in tied.items() if at in (span.start, span.end)), {})
            anchored = {face: tie.at_support(truss, support) for face, tie in ties.items()}
            check_anchorage(sheet, situation, web, truss, support, anchored)
            for tie in ties.values():
                deep_beam.check_node(sheet, situation, web, truss, support, tie)
        beam_detailing.check_steel(sheet, web, runs, truss)
        beam_detailing.check_links(sheet, web, truss)
        beam_detailing.check_held_bars(sheet, situation, web, runs, truss)
    for span in deep:
        deep_beam.check_mesh(sheet, web, span)
    check_bar_spacing(sheet)
    check_cuts(sheet)
    beam_scope.check_scope(sheet, web)


def _check_hangers(sheet: Sheet, situation: Situation, truss: Truss) -> None:
    forces, shear = truss.forces, truss.along_z
    V, length = forces.values[..., VZ], sheet.case.body.length
    # The mean load on the span; a row with no course is taken as the end shear of a simple span.
    drop = np.maximum(-np.diff(V, axis=1), 0).sum(axis=1)
    mean = np.where(forces.shaped, drop, 2 * np.abs(V).max(axis=1))[:, None] / length
    reach = _HUNG_OVER * length
    start = np.clip(forces.x - reach / 2, 0, length - reach)
    nearby = (forces.at(start) - forces.at(start + reach))[..., VZ] / reach
    load = np.maximum(mean, nearby * forces.shaped[:, None])
    ratios = shear.action.ratios() + (truss.twist.ratios() if truss.twist else 0.0)
    struts = np.clip(ratios[2], 1e-9, 1.0)
    flattest = np.clip((1 + np.sqrt(1 - struts**2)) / struts, *truss.limits)
    # The concrete ceases to carry the shear somewhere between two stations.
    cracked = Usage.of(ratios, truss.limits).concrete > 1
    near = np.abs(forces.x[..., None] - forces.x[:, None]) <= length / STEPS + 1
    carried = ~(near & cracked[:, None]).any(axis=2)
    for_truss = np.where(carried, 0.0, shear.A_sw_per_s * ratios[1] / flattest)
    needed = for_truss + load / situation.f_yd
    at = worst_station(needed / np.maximum(shear.A_sw_per_s, 1e-9))
    values = {"hung_load_kN_per_m": load[at], "cot_theta": flattest[at], "f_ywd_MPa": situation.f_yd}
    values["a_sw_truss_mm2_per_m"] = 1000 * for_truss[at]
    sheet.add(HANGERS.compare(needed[at] * 1000, shear.A_sw_per_s[at] * 1000, Place.of(forces, length, *at), values))


RULE = Rule(
    "beam",
    (
        *(BENDING, SHEAR, TORSION, HANGERS, ANCHORAGE, *beam_detailing.SPECS, *deep_beam.SPECS, *beam_scope.SPECS),
        *(BAR_SPACING, TORSION_LINKS, TORSION_BARS, REDUCED),
    ),
    _applies,
    _check,
)
