"""Shear of a reinforced panel."""

from dataclasses import replace

import numpy as np

from ifcdesign.checks.concrete.links import link_area
from ifcdesign.checks.concrete.situation import Situation, cage_of
from ifcdesign.checks.sheet import Sheet
from ifcdesign.checks.spec import Spec
from ifcdesign.checks.wall.panels import Panel
from ifcdesign.checks.wall.specs import SHEAR
from ifcdesign.checks.wall.steel import Steel
from ifcdesign.eurocode.en1992 import shear
from ifcdesign.structure.arrays import Floats, Numbers
from ifcdesign.structure.forces import KN, VY, VZ, N
from ifcdesign.structure.space import METRE

ACROSS = Spec(
    "wall.shear_out_of_plane", "shear out of plane", "EN 1992-1-1 6.2.2", "Reinforced walls, with no links.", "kN"
)
SPECS = (ACROSS,)

_IN_PLANE = replace(SHEAR, clause="EN 1992-1-1 6.2")
# With bars spread along the wall, both the effective depth and the lever arm are about this share of its length.
DEPTH = 0.8


def check_shear(sheet: Sheet, situation: Situation, panel: Panel, steel: Steel) -> None:
    forces, section = panel.forces.values, panel.section
    sigma = forces[..., N] / section.area
    if forces[..., VZ].any():
        _check_in_plane(sheet, situation, panel, steel, sigma)
    if forces[..., VY].any():
        d, A_sl = _weaker_face(section.b, steel)
        V_Rd_c, values = _without_links(sheet, situation, sigma, section.h, d, A_sl / (METRE * d))
        values |= {"d_mm": d, "A_sl_mm2_per_m": A_sl, "length_mm": section.h}
        sheet.add(panel.worst(ACROSS, np.abs(forces[..., VY]), V_Rd_c, values))


def share_of_concrete(sheet: Sheet, situation: Situation, panel: Panel) -> Floats:
    """V_Ed / V_Rd,c of both shears together, with no help from the bars."""
    forces, b, h = panel.forces.values, panel.section.b, panel.section.h
    sigma = forces[..., N] / panel.section.area
    along, across = (
        np.abs(forces[..., V]) / np.maximum(_without_links(sheet, situation, sigma, b_w, d, 0.0)[0], 1e-9)
        for V, b_w, d in ((VZ, b, DEPTH * h), (VY, h, b / 2))
    )
    return np.asarray(along + across)


def _weaker_face(thickness: float, steel: Steel) -> tuple[float, float]:
    """d and the tension steel of a metre."""
    layers = [(y, area) for y, _, area in steel.strip.tolist()] or [(0.0, 0.0)]
    return min((thickness / 2 + side * y, area) for side, (y, area) in ((-1, min(layers)), (1, max(layers))))


def _without_links(
    sheet: Sheet, situation: Situation, sigma: Floats, b_w: float, d: float, rho_l: float
) -> tuple[Floats, dict[str, Numbers]]:
    """V_Rd,c, and what it was found from."""
    annex, f_ck = sheet.annex, situation.f_ck
    C_Rd_c, k_1, f_cd = annex["C_Rd_c"] / situation.gamma_c, annex["k_1_shear"], situation.f_cd
    v_c = shear.concrete_shear_stress(C_Rd_c=C_Rd_c, f_ck=f_ck, d=d, rho_l=rho_l)
    v_min = shear.least_shear_stress(factor=annex["v_min_factor"], f_ck=f_ck, d=d)
    values: dict[str, Numbers] = {"f_ck_MPa": f_ck, "f_cd_MPa": f_cd, "C_Rd_c": C_Rd_c, "k_1": k_1, "rho_l": rho_l}
    values |= {"v_c_MPa": float(v_c), "v_min_MPa": float(v_min), "sigma_cp_MPa": -sigma}
    return shear.resistance_without_links(v_c=v_c, v_min=v_min, k_1=k_1, sigma=sigma, f_cd=f_cd, b_w=b_w, d=d), values


def _check_in_plane(sheet: Sheet, situation: Situation, panel: Panel, steel: Steel, sigma: Floats) -> None:
    annex, b_w, z = sheet.annex, panel.section.b, DEPTH * panel.section.h
    V_Rd_c, values = _without_links(sheet, situation, sigma, b_w, z, steel.area / 2 / panel.section.area)
    x = np.clip(panel.forces.x, panel.row.x_min, panel.row.x_max) if panel.row else panel.forces.x
    a_sw = link_area(cage_of(sheet.case), panel.wall_height, x, min(z, panel.height), lambda links: links.legs_z)
    nu = shear.strength_reduction(factor=annex["nu_factor"], f_ck=situation.f_ck)
    alpha_cw = shear.chord_stress_factor(sigma=sigma, f_cd=situation.f_cd)

    def links(cot_theta: Numbers) -> Floats:
        return shear.link_resistance(A_sw_per_s=a_sw, z=z, f_ywd=situation.f_yd, cot_theta=cot_theta)

    def struts(cot_theta: Numbers) -> Floats:
        return shear.strut_resistance(alpha_cw=alpha_cw, b_w=b_w, z=z, nu=nu, f_cd=situation.f_cd, cot_theta=cot_theta)

    # A strut cannot rise farther than the panel is high.
    least = annex["cot_theta_min"]
    most = float(np.clip(panel.height / z, least, annex["cot_theta_max"]))
    ratios = (1 / np.maximum(resistance, 1e-9) for resistance in (links(1.0), struts(1.0)))
    cot_theta = shear.best_cot_theta(links=next(ratios), struts=next(ratios), least=least, most=most)
    V_Rd = np.maximum(np.minimum(V_Rd_c, struts(1.0)), np.minimum(links(cot_theta), struts(cot_theta)))
    values |= {
        "b_w_mm": b_w,
        "z_mm": z,
        "f_ywd_MPa": situation.f_yd,
        "alpha_cw": alpha_cw,
        "nu": nu,
        "A_sw_mm2_per_m": a_sw * METRE,
        "cot_theta": cot_theta,
        "V_Rd_c_kN": V_Rd_c / KN,
        "V_Rd_s_kN": links(cot_theta) / KN,
        "V_Rd_max_kN": struts(cot_theta) / KN,
    }
    sheet.add(panel.worst(_IN_PLANE, np.abs(panel.forces.values[..., VZ]), V_Rd, values))
