"""A strip of slab, checked as a beam with no links and with the detailing rules of slabs."""

from dataclasses import replace

from ifcdesign.checks.concrete import beam, beam_detailing
from ifcdesign.checks.concrete.bars import BAR_SPACING, clear_distance, runs_of
from ifcdesign.checks.concrete.beam_bending import BENDING, check_bending
from ifcdesign.checks.concrete.shear import check_shear
from ifcdesign.checks.concrete.situation import cage_of, situations
from ifcdesign.checks.concrete.truss import truss_of
from ifcdesign.checks.concrete.web import Web
from ifcdesign.checks.rule import Rule
from ifcdesign.checks.service.cracks import CRACK_WIDTH, check_cracks
from ifcdesign.checks.service.deflection import DEFLECTION, check_deflection
from ifcdesign.checks.service.response import response_of
from ifcdesign.checks.service.stress_limits import BAR_STRESS, CONCRETE_STRESS, check_stresses
from ifcdesign.checks.sheet import Sheet, Verdict
from ifcdesign.checks.slab.layers import Layer, layers_of
from ifcdesign.checks.spec import Spec
from ifcdesign.checks.tasks import Task
from ifcdesign.structure.forces import State
from ifcdesign.structure.member import Kind, Member, is_concrete
from ifcdesign.structure.result import Detail

_PER_METRE = "A strip 1 m wide of a solid slab that spans one way"
_SCOPES = {
    BENDING: f"{_PER_METRE}, at its longest span and overhang.",
    beam.SHEAR: "V_Rd,c of the strip, with no links, against the shear at the centre of the support.",
    beam_detailing.LEAST_STEEL: "Each face of the strip that a moment stretches, by 9.3.1.1(1).",
    beam_detailing.GREATEST_STEEL: "Each face of the strip, by 9.3.1.1(1).",
    CRACK_WIDTH: "The strip, as a beam.",
    DEFLECTION: "The strip, as a beam.",
    BAR_STRESS: "The strip, as a beam.",
    CONCRETE_STRESS: "The strip, as a beam.",
}
# By the id of the beam's check.
_SPECS = {spec.id: replace(spec, id=spec.id.replace("beam", "slab"), scope=scope) for spec, scope in _SCOPES.items()}
SPACING = Spec(
    "slab.bar_spacing",
    "spacing of the main bars",
    "EN 1992-1-1 9.3.1.1(3)",
    "The limit for the area of the largest moment.",
    "mm",
    detailing=True,
)
_CROSS_SHARE, _FIXITY_SHARE, _FIXITY_REACH = 0.2, 0.25, 0.2


def is_strip(member: Member) -> bool:
    return member.kind is Kind.SLAB and is_concrete(member)


def _check(sheet: Sheet) -> Task[None]:
    case, cage = sheet.case, cage_of(sheet.case)
    layers = layers_of(cage)
    bars = tuple(bar for layer, z in layers.values() for bar in layer.smeared(case.section, z))
    as_beam = Sheet(replace(case, cage=replace(cage, bars=bars)))
    yield from _check_as_a_beam(as_beam)
    _take_over(sheet, as_beam.close())
    for face, (layer, _) in layers.items():
        sheet.add(SPACING.compare(layer.spacing, greatest_spacing(sheet, "main"), values={"face": face}))
        sheet.add(BAR_SPACING.compare(clear_distance(sheet, layer.diameter), layer.spacing - layer.diameter))
    if layers:
        _state_other_bars(sheet, max((layer for layer, _ in layers.values()), key=lambda one: one.area_per_length))
    sheet.leave_out("openings in the slab, point and line loads on it, punching, and the anchorage of its bars")


def greatest_spacing(sheet: Sheet, bars: str) -> float:
    """Of the `main` or the `cross` bars."""
    factor, most = (sheet.annex[f"slab_bar_spacing.{bars}_{entry}"] for entry in ("factor", "mm"))
    return min(factor * sheet.case.section.h, most)


def _check_as_a_beam(sheet: Sheet) -> Task[None]:
    web = Web(*sheet.case.section.bounds)
    for situation in situations(sheet, cage_of(sheet.case).f_yk):
        runs = runs_of(sheet, situation, web)
        truss = truss_of(sheet, situation, situation.forces, web, runs)
        yield from check_bending(sheet, situation, web, runs, truss)
        check_shear(sheet, beam.SHEAR, truss)
        beam_detailing.check_steel(sheet, web, runs, truss)
        if State.ULS in situation.forces.states:
            response = response_of(sheet, situation, web)
            check_cracks(sheet, response)
            check_deflection(sheet, situation, response)
            check_stresses(sheet, response)


def _take_over(sheet: Sheet, as_beam: Verdict) -> None:
    """The bars of a strip run through, so nothing rests on the bearing length that a beam assumes."""
    unused = {item.origin.detail for item in as_beam.inputs if item.name == "bearing_mm"}
    for check in as_beam.checks:
        sheet.add(replace(check, id=_SPECS[check.id].id, remark=check.remark and _of_a_slab(check.remark)))
    for item in as_beam.inputs:
        if item.name != "bearing_mm":
            sheet.note(item.name, item.value, replace(item.origin, detail=_of_a_slab(item.origin.detail)))
    for sentence in as_beam.assumptions:
        if sentence not in unused:
            sheet.assume(sentence if sentence.startswith("Unconfirmed") else _of_a_slab(sentence))


def _of_a_slab(text: str) -> str:
    return text.replace("he beam", "he slab")


def _state_other_bars(sheet: Sheet, main: Layer) -> None:
    area, spacing = 1000 * main.area_per_length, greatest_spacing(sheet, "cross")
    text = (
        f"Across the span: at least {_CROSS_SHARE * area:.0f} mm2/m, at no more than {spacing:.0f} mm. At a simple "
        f"support that restrains the edge: top bars for {_FIXITY_SHARE:.0%} of the span moment, reaching "
        f"{_FIXITY_REACH:g} of the span."
    )
    values = {"A_s_cross_mm2_per_m": _CROSS_SHARE * area, "s_cross_max_mm": spacing}
    sheet.state(
        Detail("slab.other_bars", "cross bars and edge bars", "EN 1992-1-1 9.3.1.1(2), 9.3.1.2(2)", text, values)
    )


RULE = Rule("slab", (*_SPECS.values(), SPACING, BAR_SPACING), is_strip, _check)
