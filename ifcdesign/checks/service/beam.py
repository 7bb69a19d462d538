"""The rule for concrete beams in service."""

import numpy as np

from ifcdesign.checks.concrete import beam
from ifcdesign.checks.concrete.beam_scope import is_deep_throughout
from ifcdesign.checks.concrete.situation import cage_of, situations
from ifcdesign.checks.rule import Rule
from ifcdesign.checks.service.cracks import CRACK_STEEL, CRACK_WIDTH, check_crack_steel, check_cracks
from ifcdesign.checks.service.deflection import DEFLECTION, check_deflection
from ifcdesign.checks.service.response import response_of
from ifcdesign.checks.service.skin import state_skin_steel
from ifcdesign.checks.service.stress_limits import BAR_STRESS, CONCRETE_STRESS, check_stresses
from ifcdesign.checks.sheet import Sheet
from ifcdesign.structure.forces import MY, MZ, State, T

_NOTABLE = 0.05  # of the largest My


def _check(sheet: Sheet) -> None:
    case = sheet.case
    # With no ultimate forces another rule leaves the member incomplete. In a deep beam plane sections do not hold.
    if State.ULS not in case.forces.states or is_deep_throughout(case):
        sheet.leave_out("deflection and crack width")
        return
    web = beam.beam_web(case.member)
    assert web is not None
    situation = next(situations(sheet, cage_of(case).f_yk))
    response = response_of(sheet, situation, web)
    check_cracks(sheet, response)
    check_deflection(sheet, situation, response)
    check_stresses(sheet, response)
    check_crack_steel(sheet, response)
    state_skin_steel(sheet, response)
    largest = np.abs(response.loading.forces.values).max(axis=(0, 1))
    for component, topic in ((MZ, "sideways deflection"), (T, "twist, and cracks from torsion")):
        if largest[component] > _NOTABLE * largest[MY] + 1e5:
            sheet.leave_out(topic)


RULE = Rule(
    "beam.service", (CRACK_WIDTH, DEFLECTION, BAR_STRESS, CONCRETE_STRESS, CRACK_STEEL), beam.RULE.applies, _check
)
