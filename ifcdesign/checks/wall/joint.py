"""Sliding in the joints at the foot and the top of a wall, plain or reinforced."""

import numpy as np

from ifcdesign.checks.concrete.situation import Situation
from ifcdesign.checks.concrete.truss import NEGLIGIBLE_SHEAR, NEGLIGIBLE_TORQUE
from ifcdesign.checks.sheet import Sheet
from ifcdesign.checks.spec import Spec
from ifcdesign.checks.wall.panels import Panel
from ifcdesign.eurocode.en1992.shear import strength_reduction
from ifcdesign.eurocode.en1992.walls import FRICTION, joint_resistance
from ifcdesign.structure.arrays import Numbers
from ifcdesign.structure.forces import KN, VY, VZ, N, T

SLIDING = Spec(
    "wall.sliding",
    "sliding in the bed joint",
    "EN 1992-1-1 6.2.5",
    "Friction with no cohesion, from the axial force and the vertical bars of a reinforced wall. Vy and Vz add as a "
    "vector.",
    "kN",
)


def check_sliding(sheet: Sheet, situation: Situation, panel: Panel, A_i: Numbers, A_s: float) -> None:
    forces = panel.forces.values
    # A torque slides the two halves of the joint opposite ways, and each has half of the friction.
    V_T = 4 * np.abs(forces[..., T]) * (np.abs(forces[..., T]) > NEGLIGIBLE_TORQUE) / panel.section.h
    V, N_c = np.hypot(np.abs(forces[..., VY]) + V_T, forces[..., VZ]), -forces[..., N]
    V = V * (V > NEGLIGIBLE_SHEAR)
    if not (panel.has_joint and V.any()):
        return
    assumption = "The bed joint is taken as very smooth, with a friction of 0.5."
    mu = FRICTION[sheet.setting("joint_surface", sheet.case.member.settings.joint_surface, "very_smooth", assumption)]
    nu = strength_reduction(factor=sheet.annex["nu_factor"], f_ck=situation.f_ck)
    V_Rd = joint_resistance(mu=mu, N_c=N_c, A_s=A_s, f_yd=situation.f_yd, nu=nu, f_cd=situation.f_cd, A_i=A_i)
    values: dict[str, Numbers] = {
        "mu": mu,
        "N_Ed_kN": -N_c / KN,
        "A_i_mm2": A_i,
        "nu": nu,
        "f_cd_MPa": situation.f_cd,
        "V_Rd_max_kN": 0.5 * nu * situation.f_cd * A_i / KN,
    }
    if V_T.any():
        values["V_from_torsion_kN"] = V_T / KN
    if A_s:
        values |= {"A_s_mm2": A_s, "A_s_needed_mm2": np.maximum(V / mu - N_c, 0.0) / situation.f_yd}
        values["f_yd_MPa"] = situation.f_yd
    sheet.add(panel.worst(SLIDING, V, V_Rd, values))
