"""The checks of shear and torsion, for columns and beams alike."""

import numpy as np

from ifcdesign.checks.concrete.links import spacings
from ifcdesign.checks.concrete.situation import cage_of
from ifcdesign.checks.concrete.truss import Action, Truss, Usage
from ifcdesign.checks.concrete.web import Web
from ifcdesign.checks.sheet import Sheet
from ifcdesign.checks.spec import Place, Spec
from ifcdesign.eurocode.en1992.detailing import TORSION_BAR_SPACING, greatest_torsion_link_spacing
from ifcdesign.structure.arrays import Floats
from ifcdesign.structure.diagrams import Station, worst_station
from ifcdesign.structure.forces import KN, KNM

TORSION_LINKS = Spec(
    "concrete.torsion_link_spacing",
    "spacing of torsion links",
    "EN 1992-1-1 9.2.3(3)",
    "Where torsion of over a tenth of T_Rd,c helps to crack the section.",
    "mm",
    detailing=True,
)
TORSION_BARS = Spec(
    "concrete.torsion_bar_spacing",
    "spacing of main bars around a twisted section",
    "EN 1992-1-1 9.2.3(4)",
    "Where the torsion links are checked: a bar in each corner, and others between them.",
    "mm",
    detailing=True,
)

# A spatial analysis leaves some torque in every member. Below this share of T_Rd,c, 6.3.1(2) asks for no more than
# the usual detailing; the torque still counts in the resistances.
_SLIGHT_TORSION = 0.1


def shear_specs(kind: str) -> tuple[Spec, Spec]:
    shear = Spec(
        f"{kind}.shear",
        "shear",
        "EN 1992-1-1 6.2",
        "The better of V_Rd,c and the truss at its best strut angle, at every station. Vy and Vz add as a vector.",
        "kN",
    )
    torsion = Spec(
        f"{kind}.torsion",
        "torsion with shear",
        "EN 1992-1-1 6.3.2",
        "The web as a thin-walled tube. The tension that it adds to the main bars is a part of the bending check.",
        "kNm",
    )
    return shear, torsion


def check_shear(sheet: Sheet, spec: Spec, truss: Truss) -> None:
    at = worst_station(truss.shear.utilisation)
    V_z, V_y = truss.along_z.action.size[at], truss.V_y[at]
    main = truss.along_y if V_y > V_z else truss.along_z
    alone = Usage.of(_per_unit(main.action, at), truss.limits)
    cot_theta, demand = alone.cot_theta, float(np.hypot(V_y, V_z))
    resistance = demand / truss.shear.utilisation[at] if V_y and V_z else 1 / alone.utilisation
    values = {
        "V_Ed_z_kN": V_z / KN,
        "V_Ed_y_kN": V_y / KN,
        "b_w_mm": main.b_w,
        "d_mm": main.d[at],
        "z_mm": main.z[at],
        "A_sl_mm2": main.A_sl[at],
        "A_sw_mm2_per_m": main.A_sw_per_s[at] * 1000,
        **main.action.figures_at(at),
        "cot_theta": float(cot_theta),
        "V_Rd_c_kN": main.action.concrete[at] / KN,
        "V_Rd_s_kN": main.action.links[at] * cot_theta / KN,
        "V_Rd_max_kN": main.action.struts[at] * 2 / (cot_theta + 1 / cot_theta) / KN,
    }
    place = Place.of(truss.forces, sheet.case.body.length, *at)
    sheet.add(spec.compare(demand, float(resistance), place, values, utilisation=truss.shear.utilisation[at]))


def _per_unit(action: Action, at: Station) -> Floats:
    """The ratios of a unit force, which give the resistance whatever the demand."""
    return np.asarray(1 / np.maximum([action.concrete[at], action.links[at], action.struts[at]], 1e-9))


def check_torsion(sheet: Sheet, spec: Spec, truss: Truss, web: Web) -> None:
    if truss.twist is None:
        return
    twist, total = truss.twist, truss.total
    at = worst_station(np.where(twist.size > 0, total.utilisation, -1.0))
    cot_theta = total.cot_theta[at]
    values = {
        "V_Ed_kN": np.hypot(truss.along_z.action.size[at], truss.V_y[at]) / KN,
        "t_ef_mm": truss.tube.t_ef,
        "A_k_mm2": truss.tube.A_k,
        **twist.figures_at(at),
        "cot_theta": cot_theta,
        "T_Rd_c_kNm": twist.concrete[at] / KNM,
        "T_Rd_s_kNm": twist.links[at] * cot_theta / KNM,
        "T_Rd_max_kNm": twist.struts[at] * 2 / (cot_theta + 1 / cot_theta) / KNM,
        "N_from_torsion_kN": truss.chord_tension[at] / KN,
    }
    place = Place.of(truss.forces, sheet.case.body.length, *at)
    remark = "The resistance is the torque at which torsion and shear, raised together, exhaust the section."
    sheet.add(spec.compare(twist.size[at], twist.size[at] / total.utilisation[at], place, values, remark=remark))
    cracked = truss.forces.x[(truss.torsion_cracks > 0) & (twist.size > _SLIGHT_TORSION * twist.concrete)]
    if len(cracked):
        _check_torsion_detailing(sheet, web, cracked)


def _check_torsion_detailing(sheet: Sheet, web: Web, cracked: Floats) -> None:
    cage = cage_of(sheet.case)
    stretches = spacings(cage, sheet.case.body.length)
    spacing = max(s for start, end, s in stretches if start <= cracked.max() and end >= cracked.min())
    limit = np.pi * web.b / 8 if web.round else greatest_torsion_link_spacing(b=web.b, h=web.h)
    sheet.add(TORSION_LINKS.compare(spacing, limit))
    middle = float(np.clip(cracked.mean(), 0.2 * sheet.case.body.length, 0.8 * sheet.case.body.length))
    places = np.array([(bar.y, bar.z) for bar in cage.bars if bar.start <= middle <= bar.end]).reshape(-1, 2)
    offsets = places - ((web.y_min + web.y_max) / 2, (web.z_min + web.z_max) / 2)
    if not web.round and len({(y > 0, z > 0) for y, z in offsets.tolist() if y and z}) < 4:
        sheet.add(TORSION_BARS.compare(TORSION_BAR_SPACING, 0.0, remark="A corner of the links has no bar."))
        return
    around = offsets[np.argsort(np.arctan2(offsets[:, 1], offsets[:, 0]))]
    widest = np.hypot(*(around - np.roll(around, 1, axis=0)).T).max()
    sheet.add(TORSION_BARS.compare(widest, TORSION_BAR_SPACING))
