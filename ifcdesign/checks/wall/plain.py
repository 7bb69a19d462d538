"""A panel of plain concrete, by EN 1992-1-1 section 12."""

import math
from dataclasses import replace

import numpy as np

from ifcdesign.checks.concrete.situation import Situation
from ifcdesign.checks.sheet import Sheet
from ifcdesign.checks.spec import Spec
from ifcdesign.checks.wall.earth import retains_earth
from ifcdesign.checks.wall.joint import check_sliding
from ifcdesign.checks.wall.panels import Panel
from ifcdesign.checks.wall.specs import AXIAL, SHEAR
from ifcdesign.eurocode.en1992 import plain
from ifcdesign.eurocode.en1992.materials import f_ctk_005
from ifcdesign.eurocode.en1992.second_order import imperfection, least_eccentricity
from ifcdesign.structure.arrays import Floats, Numbers
from ifcdesign.structure.forces import KN, KNM, MY, MZ, VY, VZ, N, T
from ifcdesign.structure.problems import Reason
from ifcdesign.structure.result import MOST_UTILISATION, Status

TIPPING = Spec(
    "wall.tipping",
    "tipping in plane",
    "EN 1992-1-1 12.6.1",
    "Plain walls: the resultant must stay within the length, and there may be no net tension.",
    "mm",
)
SLENDERNESS = Spec(
    "wall.plain_slenderness", "slenderness of a plain wall", "EN 1992-1-1 12.6.5.1(5)", "At most 86.", detailing=True
)
THICKNESS = Spec(
    "wall.plain_thickness", "thickness of a plain wall", "EN 1992-1-1 12.9.1", "At least 120 mm.", "mm", detailing=True
)
SPECS = (TIPPING, SLENDERNESS, THICKNESS)
OUTSIDE = "outside_plain_method"

_AXIAL, _SHEAR = replace(AXIAL, clause="EN 1992-1-1 12.6.5.2"), replace(SHEAR, clause="EN 1992-1-1 12.6.3")
# In N and Nmm: what an analysis leaves of a zero, as at the free top of a wall.
_NO_FORCE, _NO_MOMENT = 10.0, 1e4


def check_plain(sheet: Sheet, situation: Situation, panel: Panel) -> None:
    forces, b = panel.forces.values, panel.section.h
    N_c = np.maximum(-forces[..., N], 0.0)
    # A notch in an end moves the edge that the wall tips about.
    e = _eccentricity(forces[..., MY], N_c) * b / max(b - 2 * panel.notch, 1.0)
    e = np.where(forces[..., N] > _NO_FORCE, MOST_UTILISATION * b, e)
    values: dict[str, Numbers] = {
        "N_Ed_kN": forces[..., N] / KN,
        "M_Ed_kNm": np.abs(forces[..., MY]) / KNM,
        "kern_mm": b / 6,
    }
    tipping = panel.worst(TIPPING, np.minimum(e, MOST_UTILISATION * b / 2), b / 2, values)
    if tipping.status is Status.FAIL:
        sheet.add(replace(tipping, remark="The wall lifts off, and needs bars that tie it down."))
        sheet.add(_AXIAL.skip(_outside("The wall is in tension, or its resultant lies outside it."), part=panel.part))
        return
    sheet.add(tipping)
    f_cd_pl = sheet.annex["alpha_cc_plain"] * situation.f_cd
    if limit := _limit_passed(sheet, panel):
        sheet.add(_AXIAL.skip(_outside(limit), part=panel.part))
    else:
        _check_axial(sheet, panel, f_cd_pl, N_c, e)
    # Across the wall too, only the compressed part carries shear.
    l_c = plain.compressed_length(b=b, e=e)
    h_c = plain.compressed_length(b=panel.section.b, e=_eccentricity(forces[..., MZ], N_c))
    _check_shear(sheet, situation, panel, f_cd_pl, l_c, h_c)
    check_sliding(sheet, situation, panel, l_c * h_c, 0.0)


def _eccentricity(M: Floats, N_c: Numbers) -> Floats:
    return np.where((np.abs(M) > _NO_MOMENT) | (N_c > _NO_FORCE), np.abs(M) / np.maximum(N_c, 1e-3), 0.0)


def _outside(why: str) -> Reason:
    return Reason(OUTSIDE, f"{why} The method for plain walls does not apply.", "Give the wall a mesh.")


def _slenderness(panel: Panel) -> float:
    return panel.span.l_0 * math.sqrt(12) / panel.section.b


def _limit_passed(sheet: Sheet, panel: Panel) -> str | None:
    values = {"l_0_mm": panel.span.l_0, "h_w_mm": panel.section.b}
    slenderness = SLENDERNESS.compare(_slenderness(panel), plain.GREATEST_SLENDERNESS, values=values)
    thickness = THICKNESS.compare(plain.LEAST_THICKNESS, panel.section.b)
    sheet.add(slenderness)
    sheet.add(thickness)
    limits = {
        f"The slenderness is {slenderness.demand:.0f}.": slenderness.status is Status.FAIL,
        f"The wall is {panel.section.b:.0f} mm thick.": thickness.status is Status.FAIL,
        "The top of the wall is not held.": not panel.span.braced,
        "The wall retains earth.": retains_earth(sheet.case.member.settings),
        "It has the proportions of a column.": panel.is_column,
    }
    return next((text for text, passed in limits.items() if passed), None)


def _check_axial(sheet: Sheet, panel: Panel, f_cd_pl: float, N_c: Floats, e: Floats) -> None:
    forces, h_w, b, l_0 = panel.forces.values, panel.section.b, panel.section.h, panel.span.l_0
    n_peak, from_moment = plain.peak_line_load(N_c=N_c, b=b, e=e), plain.end_strip_load(M=forces[..., MY], b=b)
    n_Ed = np.maximum(N_c / b + from_moment, n_peak)
    # The wall buckles as a whole, so its largest moment counts at every level.
    M_z = np.abs(forces[..., MZ])
    overall = _eccentricity(M_z.max(axis=1, keepdims=True), N_c.max(axis=1, keepdims=True))
    e_0 = np.maximum(_eccentricity(M_z, N_c), overall)
    e_i, e_min = imperfection(theta_0=sheet.annex["theta_0"], alpha_h=1.0, l_0=l_0), least_eccentricity(depth=h_w)
    e_tot = np.maximum(e_0 + e_i, e_min)
    c_1, c_2 = sheet.annex["plain_wall_phi.c_1"], sheet.annex["plain_wall_phi.c_2"]
    Phi = plain.capacity_factor(c_1=c_1, c_2=c_2, e_tot=e_tot, l_0=l_0, h_w=h_w)
    values: dict[str, Numbers] = {
        "f_cd_pl_MPa": f_cd_pl,
        "beta": panel.span.factor,
        "l_0_mm": l_0,
        "h_w_mm": h_w,
        "lambda": _slenderness(panel),
        "n_kN_per_m": N_c / b,
        "n_from_moment_kN_per_m": from_moment,
        "n_peak_kN_per_m": n_peak,
        "e_0_mm": e_0,
        "e_i_mm": e_i,
        "e_min_mm": e_min,
        "e_tot_mm": e_tot,
        "c_1": c_1,
        "c_2": c_2,
        "Phi": Phi,
    }
    remark = f"Plain concrete, with Phi = {c_1:g} (1 - 2 e_tot/h_w) - {c_2:g} l_0/h_w."
    # A moment on a level with no load has no line load to show, and still must not pass.
    demand = np.where(Phi > 0, n_Ed, np.maximum(n_Ed, 1e-9))
    sheet.add(panel.worst(_AXIAL, demand, plain.axial_resistance(h_w=h_w, f_cd_pl=f_cd_pl, Phi=Phi), values, remark))
    sheet.assume("The constants of Phi are taken to allow for creep, so no creep eccentricity is added.")


def _check_shear(sheet: Sheet, situation: Situation, panel: Panel, f_cd_pl: float, l_c: Floats, h_c: Floats) -> None:
    forces = panel.forces.values
    A_cc, V = np.maximum(l_c * h_c, 1e-9), np.hypot(forces[..., VY], forces[..., VZ])
    # The shear that gives the same peak stress as the torque does in a solid rectangle.
    short, long = np.maximum(np.minimum(l_c, h_c), 1e-9), np.maximum(np.maximum(l_c, h_c), 1e-9)
    V_T = np.abs(forces[..., T]) * (3 + 1.8 * short / long) / (1.5 * short)
    if not (V + V_T).any():
        return
    f_ctd_pl = sheet.annex["alpha_ct_plain"] * f_ctk_005(situation.f_ck) / situation.gamma_c
    sigma_cp = np.maximum(-forces[..., N], 0.0) / A_cc
    f_cvd = plain.shear_strength(sigma_cp=sigma_cp, f_cd_pl=f_cd_pl, f_ctd_pl=f_ctd_pl)
    values: dict[str, Numbers] = {
        "l_c_mm": l_c,
        "h_c_mm": h_c,
        "V_from_torsion_kN": V_T / KN,
        "f_ctd_pl_MPa": f_ctd_pl,
        "sigma_cp_MPa": sigma_cp,
        "sigma_c_lim_MPa": plain.limit_stress(f_cd_pl=f_cd_pl, f_ctd_pl=f_ctd_pl),
        "tau_cp_MPa": 1.5 * (V + V_T) / A_cc,
        "f_cvd_MPa": f_cvd,
    }
    sheet.add(panel.worst(_SHEAR, V + V_T, f_cvd * A_cc / 1.5, values))
