"""The rule for every concrete member: cover, strength class and execution class."""

import numpy as np

from ifcdesign.checks.concrete.environment import corrosion_classes, cover_need
from ifcdesign.checks.concrete.situation import cage_of, rebar_strength
from ifcdesign.checks.rule import Rule
from ifcdesign.checks.sheet import Sheet
from ifcdesign.checks.spec import Spec
from ifcdesign.structure.cage import BarSource, Cage
from ifcdesign.structure.member import is_concrete
from ifcdesign.structure.origin import Origin, Source
from ifcdesign.structure.result import Status
from ifcdesign.structure.section import Section

COVER = Spec(
    "concrete.cover",
    "cover",
    "EN 1992-1-1 4.4.1",
    "Nominal cover for durability, abrasion and the bond of links and main bars.",
    "mm",
    detailing=True,
)
EXPOSURE = Spec(
    "concrete.exposure",
    "strength class for the exposure",
    "EN 1992-1-1 E.1",
    "Least f_ck for the classes of corrosion, where the grade and the exposure are both stated.",
    "MPa",
    detailing=True,
)
EXECUTION = Spec(
    "concrete.execution_class",
    "execution class",
    "EN 13670 4.3.1",
    "A stated execution class must suit the grade, the consequence class and reduced partial factors.",
    "class",
    detailing=True,
)
MODELLED_BARS = Spec(
    "concrete.modelled_bars",
    "modelled bars",
    "EN 1992-1-1 6.1",
    "Appears, unchecked, where the model has bars in the member that could not be read.",
)

# Modelled coordinates are rounded, and a faceted circle lies a little inside the true one.
_MODEL_TOLERANCE = 0.5
_REDUCED_FACTORS_NEED = {"execution": 3, "tolerance": 2}


def _check(sheet: Sheet) -> None:
    cage = cage_of(sheet.case)
    for sentence in cage.notes:
        sheet.assume(sentence)
    found = {bracket.global_id for bracket in sheet.case.member.brackets}
    if any(part.role == "corbel" and part.global_id not in found for part in sheet.case.member.parts):
        sheet.leave_out("the corbels whose shape could not be read" if found else "the corbels")
    _check_cover(sheet, cage)
    _check_exposure(sheet)
    _check_execution(sheet)
    if (unread := sheet.case.member.unread_bars) and not sheet.case.member.settings.gives_bars:
        sheet.add(MODELLED_BARS.skip(unread))


def _check_cover(sheet: Sheet, cage: Cage) -> None:
    need = cover_need(sheet)
    link = max((links.diameter for links in cage.links), default=0.0)
    values = {"c_min_dur_mm": need.c_min_dur, "c_abrasion_mm": need.abrasion, "delta_c_dev_mm": need.delta_c_dev}
    if cage.source is not BarSource.MODELLED:
        settings = sheet.case.member.settings
        sheet.setting(
            "cover_mm", settings.cover_mm, cage.cover, f"The cover to the links is taken as {cage.cover:g} mm."
        )
        rebar_strength(sheet)
        thickest = max((bar.diameter for bar in cage.bars), default=0.0)
        values["c_min_b_mm"] = max(thickest - link, link)
        sheet.add(COVER.compare(need.nominal(thickest, link), cage.cover, values=values))
        return
    sheet.note("cover_mm", cage.cover, Origin(Source.MODEL, "the modelled bars"))
    pairs = [(need.nominal(0.0, link), cage.cover)]
    pairs += [
        (need.nominal(bar.diameter, 0.0), _distance_to_face(sheet.case.section, bar.y, bar.z) - bar.diameter / 2)
        for bar in cage.bars
    ]
    for required, cover in pairs:
        rounded = required if 0 < required - cover <= _MODEL_TOLERANCE else max(cover, 0.0)
        sheet.add(COVER.compare(required, rounded, values=values))


def _distance_to_face(section: Section, y: float, z: float) -> float:
    start, along = section.edges[:, :2], section.edges[:, 2:] - section.edges[:, :2]
    offset = np.array([y, z]) - start
    share = np.clip((offset * along).sum(axis=1) / np.maximum((along**2).sum(axis=1), 1e-9), 0, 1)
    return float(np.hypot(*(offset - share[:, None] * along).T).min())


def _check_exposure(sheet: Sheet) -> None:
    member = sheet.case.member
    least = max(sheet.annex[f"exposure_f_ck_min.{name}"] for name in corrosion_classes(sheet))
    check = EXPOSURE.compare(least, sheet.case.strength)
    if member.settings.exposure and member.material.origin.stated:
        sheet.add(check)
    elif check.status is Status.FAIL:
        sheet.assume(
            f"The exposure asks for f_ck of at least {least:g} MPa; the grade and the exposure are not both stated."
        )
    if any(name.startswith(("XF", "XA")) for name in member.settings.exposure or ()):
        sheet.leave_out("the concrete mix for frost and chemical attack")


def _check_execution(sheet: Sheet) -> None:
    basis, annex = sheet.case.design_basis, sheet.annex
    reduced = [
        name
        for name in ("gamma_c", "gamma_s")
        if isinstance(usual := basis.annex.parameters[name].replaces, float) and annex[name] < usual
    ]
    for name in reduced:
        if annex[name] < annex[f"{name}_reduced"]:
            sheet.assume(
                f"{name} = {annex[name]:g} is below the least that the annex allows, {annex[f'{name}_reduced']:g}."
            )
    stated = {"execution": basis.execution_class, "tolerance": basis.tolerance_class}
    for kind, needed in _REDUCED_FACTORS_NEED.items() if reduced else ():
        if (given := stated[kind]) is None:
            sheet.assume(f"The reduced partial factors hold only with {kind} class {needed}.")
        else:
            sheet.add(EXECUTION.compare(needed, given, remark=f"Reduced partial factors need {kind} class {needed}."))
    if basis.execution_class is None:
        return
    allowing = (n for n in (1, 2) if sheet.case.strength <= annex[f"execution_class_f_ck_max.{n}"])
    by_grade = next(allowing, 3)
    sheet.add(EXECUTION.compare(by_grade, basis.execution_class, remark=f"The grade needs execution class {by_grade}."))
    if basis.consequence_class:
        by_use = annex[f"execution_class_min.{basis.consequence_class[:3]}"]
        remark = f"{basis.consequence_class} needs execution class {by_use:g}."
        sheet.add(EXECUTION.compare(by_use, basis.execution_class, remark=remark))


RULE = Rule("concrete", (COVER, EXPOSURE, EXECUTION, MODELLED_BARS), is_concrete, _check)
