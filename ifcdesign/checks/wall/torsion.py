"""Torsion of a reinforced panel: carried by the concrete until it cracks, and then by the mesh at both faces."""

from dataclasses import replace

import numpy as np

from ifcdesign.checks.concrete.situation import Situation, cage_of
from ifcdesign.checks.sheet import Sheet
from ifcdesign.checks.spec import Spec
from ifcdesign.checks.wall.panels import Panel
from ifcdesign.checks.wall.shear import DEPTH, share_of_concrete
from ifcdesign.checks.wall.steel import inset_of
from ifcdesign.eurocode.en1992 import shear, torsion
from ifcdesign.structure.arrays import Bools, Floats, Numbers
from ifcdesign.structure.cage import Cage, bar_area
from ifcdesign.structure.forces import KN, KNM, VY, VZ, N, T
from ifcdesign.structure.problems import Reason
from ifcdesign.structure.result import Detail
from ifcdesign.structure.space import METRE

TORSION = Spec(
    "wall.torsion",
    "torsion",
    "EN 1992-1-1 6.3.2",
    "Reinforced walls: up to the cracking torque, and beyond it with a mesh at both faces, together with shear. "
    "Beyond it, a wall with one layer or with modelled bars appears unchecked.",
    "kNm",
)
_UNCRACKED = replace(TORSION, clause="EN 1992-1-1 6.3.2(5)")
# The strips take the twisting moment at its own size, which is to say with struts at 45 degrees.
_COT_THETA = 1.0
# Of the cracking torque: less takes next to nothing from the shear resistance, as ACI 318-19 22.7.4 has it.
_SLIGHT = 0.25


def check_torsion(sheet: Sheet, situation: Situation, panel: Panel) -> None:
    T_Ed, cage = np.abs(panel.forces.values[..., T]), cage_of(sheet.case)
    if not T_Ed.any():
        return
    whole, T_Rd_c = _uncracked(situation, panel)
    cracked = _cracked(sheet, situation, panel, T_Rd_c)
    if not cracked.any():
        values: dict[str, Numbers] = {"t_ef_mm": whole.t_ef, "A_k_mm2": whole.A_k, "f_ctd_MPa": situation.f_ctd}
        values["sigma_cp_MPa"] = -panel.forces.values[..., N] / panel.section.area
        sheet.add(panel.worst(_UNCRACKED, T_Ed, T_Rd_c, values))
    elif tube := _tube(cage, panel):
        _check_cracked(sheet, situation, panel, tube, cracked, T_Rd_c)
    else:
        torque = T_Ed[cracked].max() / KNM
        text = f"A torque of {torque:.0f} kNm, with any shear, cracks the wall, and its bars form no closed links."
        mend = "Give the wall a mesh at both faces, or check it as a plate."
        sheet.add(TORSION.skip(Reason("wall_torsion", text, mend), part=panel.part))


def tension_from_torsion(sheet: Sheet, situation: Situation, panel: Panel) -> Floats:
    """What the vertical bars carry together, at each station where the torque cracks the panel."""
    T_Ed = np.abs(panel.forces.values[..., T])
    tube = _tube(cage_of(sheet.case), panel) if T_Ed.any() else None
    if tube is None:
        return np.zeros_like(T_Ed)
    cracking = T_Ed * _cracked(sheet, situation, panel, _uncracked(situation, panel)[1])
    return torsion.longitudinal_force(tube=tube, T_Ed=cracking, cot_theta=_COT_THETA)


def _uncracked(situation: Situation, panel: Panel) -> tuple[torsion.Tube, Floats]:
    tube = torsion.rectangular_tube(b=panel.section.b, h=panel.section.h, axis_distance=0.0)
    sigma = panel.forces.values[..., N] / panel.section.area
    return tube, torsion.cracking_torque(tube=tube, f_ctd=situation.f_ctd, sigma=sigma)


def _cracked(sheet: Sheet, situation: Situation, panel: Panel, T_Rd_c: Floats) -> Bools:
    """By (6.31), the torque and the shear share what the concrete carries."""
    share = np.abs(panel.forces.values[..., T]) / np.maximum(T_Rd_c, 1e-9)
    if (matters := share > _SLIGHT).any():
        matters &= share + share_of_concrete(sheet, situation, panel) > 1
    return np.asarray(matters)


def _tube(cage: Cage, panel: Panel) -> torsion.Tube | None:
    if cage.mesh is None or cage.mesh.layers < 2 or not cage.links:
        return None
    axis_distance = inset_of(cage) + cage.mesh.diameter / 2
    return torsion.rectangular_tube(b=panel.section.b, h=panel.section.h, axis_distance=axis_distance)


def _check_cracked(
    sheet: Sheet, situation: Situation, panel: Panel, tube: torsion.Tube, cracked: Bools, T_Rd_c: Floats
) -> None:
    """The horizontal bars and the struts each carry the torque and the shear together, as in (6.29)."""
    forces, section, (links, *_) = np.abs(panel.forces.values), panel.section, cage_of(sheet.case).links
    leg, z = bar_area(links.diameter) / links.spacing, DEPTH * section.h
    nu = shear.strength_reduction(factor=sheet.annex["nu_factor"], f_ck=situation.f_ck)
    alpha_cw = shear.chord_stress_factor(sigma=panel.forces.values[..., N] / section.area, f_cd=situation.f_cd)
    T_Rd_s = torsion.link_torque(tube=tube, leg_area_per_s=leg, f_ywd=situation.f_yd, cot_theta=_COT_THETA)
    V_Rd_s = shear.link_resistance(A_sw_per_s=2 * leg, z=z, f_ywd=situation.f_yd, cot_theta=_COT_THETA)
    T_Rd_max = torsion.strut_torque(tube=tube, alpha_cw=alpha_cw, nu=nu, f_cd=situation.f_cd, cot_theta=_COT_THETA)
    V_Rd_max = shear.strut_resistance(
        alpha_cw=alpha_cw, b_w=section.b, z=z, nu=nu, f_cd=situation.f_cd, cot_theta=_COT_THETA
    )
    T_Ed, V_Ed = forces[..., T] * cracked, forces[..., VZ] + forces[..., VY]
    of_bars = T_Ed / T_Rd_s + forces[..., VZ] / V_Rd_s
    of_struts = T_Ed / np.maximum(T_Rd_max, 1e-9) + V_Ed / np.maximum(V_Rd_max, 1e-9)
    values: dict[str, Numbers] = {
        "T_Rd_c_kNm": T_Rd_c / KNM,
        "t_ef_mm": tube.t_ef,
        "A_k_mm2": tube.A_k,
        "A_sw_one_face_mm2_per_m": leg * METRE,
        "f_ywd_MPa": situation.f_yd,
        "cot_theta": _COT_THETA,
        "T_Rd_s_kNm": T_Rd_s / KNM,
        "V_Rd_s_kN": V_Rd_s / KN,
        "T_Rd_max_kNm": T_Rd_max / KNM,
        "V_Rd_max_with_torsion_kN": V_Rd_max / KN,
        "sum_of_bars": of_bars,
        "sum_6_29": of_struts,
    }
    remark = "The torque cracks the wall. The resistance is the torque that is reached with the shear raised alike."
    sheet.add(panel.worst(TORSION, T_Ed, T_Ed / np.maximum(np.maximum(of_bars, of_struts), 1e-9), values, remark))
    text = (
        f"The wall carries torsion, so U-bars T{links.diameter:g}-{links.spacing:g} must close its horizontal bars at "
        "both ends and beside its openings, with a full lap."
    )
    sizes = {"diameter_mm": links.diameter, "spacing_mm": links.spacing}
    sheet.state(Detail("wall.u_bars", "U-bars for torsion", "EN 1992-1-1 9.2.3, 9.3.1.4", text, sizes))
    sheet.assume(text)
