"""What the bending checks of columns and beams share: the axial limits, and reading the solver's answer."""

import numpy as np

from ifcdesign.checks.sheet import Sheet
from ifcdesign.checks.spec import UNCONVERGED, Spec
from ifcdesign.eurocode.en1992.materials import eps_c2
from ifcdesign.eurocode.section_solver import ReinforcedSection, Resistance, axial_limits
from ifcdesign.structure.arrays import Floats
from ifcdesign.structure.interaction import Solved
from ifcdesign.structure.result import MOST_UTILISATION

NO_MOMENT_LEFT = "The axial force alone exhausts the section; the utilisation is that of the axial force."


def axial_ratio(section: ReinforcedSection, N_Ed: Floats) -> Floats:
    squash, tension = axial_limits(section)
    return np.asarray(np.maximum(N_Ed / squash, N_Ed / max(tension, 1e-9)))


def squash_figures(section: ReinforcedSection) -> dict[str, float]:
    return {"f_cd_MPa": section.f_cd, "f_yd_MPa": section.f_yd, "eps_c2_permille": 1000 * eps_c2(section.f_ck)}


def solved_for(section: ReinforcedSection, demands: Floats, worst: int) -> Solved:
    return Solved(section.section, section.bars, (section.f_ck, section.f_cd, section.f_yd), demands, worst)


def bending_ratio(sheet: Sheet, spec: Spec, section: ReinforcedSection, demands: Floats, found: Resistance) -> Floats:
    """The utilisation of each demand, or -1 for one that did not converge, which also keeps `spec` from passing."""
    if not found.converged.all():
        sheet.add(spec.skip(UNCONVERGED))
    axial = axial_ratio(section, demands[:, 0])
    ratio = np.where(found.converged, np.minimum(found.utilisation, MOST_UTILISATION), -1.0)
    return np.where(axial > 1, axial, ratio)
