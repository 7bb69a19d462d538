"""The stresses in a beam's bars and concrete under characteristic forces."""

import numpy as np

from ifcdesign.checks.concrete.situation import cage_of
from ifcdesign.checks.service.response import Response
from ifcdesign.checks.sheet import Sheet
from ifcdesign.checks.spec import Spec
from ifcdesign.eurocode.en1992.materials import E_S, E_cm
from ifcdesign.eurocode.en1992.stresses import strains_at
from ifcdesign.structure.arrays import Floats
from ifcdesign.structure.forces import State

BAR_STRESS = Spec(
    "beam.bar_stress",
    "bar stress in service",
    "EN 1992-1-1 7.2(5)",
    "Under characteristic forces, after creep. Where both the forces and the annex's limit are assumptions, the limit "
    "is f_yk, and a stress over the annex's is noted.",
    "MPa",
    detailing=True,
)
CONCRETE_STRESS = Spec(
    "beam.concrete_stress",
    "concrete stress in service",
    "EN 1992-1-1 7.2(2)",
    "Under characteristic forces, before creep, in classes XD, XF and XS. Where both the forces and the annex's limit "
    "are assumptions, the limit is f_ck, and a stress over the annex's is noted.",
    "MPa",
    detailing=True,
)

_SPLITTING_MATTERS = ("XD", "XF", "XS")


def check_stresses(sheet: Sheet, response: Response) -> None:
    sections, f_ck = response.sections, sheet.case.strength
    in_bars = E_S * strains_at(sections.elastic.bars, response.long_term.cracked) * (sections.areas.T > 0)[:, None]
    _check(sheet, response, BAR_STRESS, in_bars.max(axis=0, initial=0), "bar_stress_max", cage_of(sheet.case).f_yk)
    if any(name.startswith(_SPLITTING_MATTERS) for name in sheet.case.member.settings.exposure or ()):
        in_concrete = sections.compression(sections.strains(E_cm(f_ck)))
        _check(sheet, response, CONCRETE_STRESS, in_concrete, "concrete_stress_max", f_ck)


def _check(sheet: Sheet, response: Response, spec: Spec, stresses: Floats, key: str, strength: float) -> None:
    combination, station = map(int, np.unravel_index(stresses.argmax(), stresses.shape))
    stress, limit = stresses[combination, station], sheet.annex[key] * strength
    values = {"annex_limit_MPa": limit}
    remark = None
    # Two assumptions together are no ground for failing a beam that is sound at the ultimate limit state.
    if State.SLS_CHAR in response.loading.assumed and not sheet.case.design_basis.annex.parameters[key].confirmed:
        remark = f"The forces and the limit of {limit:.0f} MPa are both assumptions, so the strength is the limit."
        if stress > limit:
            sheet.assume(
                f"On assumed forces the {spec.title} is over the annex's unconfirmed limit of {limit:.0f} MPa. "
                "Give SLS-char forces or service_ratio to have that limit enforced."
            )
        limit = strength
    face = {"face": response.face(combination, station)}
    sheet.add(spec.compare(stress, limit, response.place(combination, station), {**face, **values}, remark=remark))
