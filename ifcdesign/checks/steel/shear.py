"""Shear and torsion, and the strength that they leave for bending."""

from dataclasses import dataclass

import numpy as np

from ifcdesign.checks.spec import Spec
from ifcdesign.checks.steel.steel import Steel
from ifcdesign.eurocode.en1993 import resistance as clause
from ifcdesign.eurocode.en1993.walls import ShearPath
from ifcdesign.structure.arrays import Floats
from ifcdesign.structure.diagrams import worst_station
from ifcdesign.structure.forces import KN, VY, VZ, T
from ifcdesign.structure.result import Value
from ifcdesign.structure.section import Shape

SHEAR = Spec(
    "steel.shear",
    "shear",
    "EN 1993-1-1 6.2.6",
    "Along y and z, less what torsion takes. A slender web buckles by EN 1993-1-5 5.3, with no stiffeners in the span.",
    "kN",
)
TORSION = Spec(
    "steel.torsion",
    "torsion",
    "EN 1993-1-1 6.2.7",
    "All of it as St Venant torsion, which is a safe bound for an open section.",
    "kNm",
)

_FLANGED = (Shape.I, Shape.CHANNEL)
_ROUND_OR_SOLID = (Shape.CIRCLE, Shape.CIRCULAR_HOLLOW, Shape.RECTANGLE)


@dataclass(frozen=True, slots=True, eq=False)
class Sheared:
    """At each station: the utilisation in shear along the member's y and z, and in torsion."""

    along: tuple[Floats, Floats]
    torsion: Floats


def check_shear(steel: Steel) -> Sheared:
    torsion = _check_torsion(steel)
    # Where torsion fails by itself, its own check says so.
    left = clause.shear_left_by_torsion(torsion=torsion * (torsion < 1), flanged=steel.profile.shape in _FLANGED)
    V_y, V_z = (np.abs(steel.forces.values[..., component]) for component in (VY, VZ))
    if steel.profile.shape in _ROUND_OR_SOLID:
        V_y, V_z = np.zeros_like(V_y), np.hypot(V_y, V_z)
    along_y, along_z = (
        _check_direction(steel, path, V, left) if V.any() else V
        for path, V in zip(steel.profile.walls.shear, (V_y, V_z), strict=True)
    )
    return Sheared((along_y, along_z), torsion)


def shear_resistance(steel: Steel, path: ShearPath) -> tuple[float, dict[str, Value]]:
    annex, f_y, A_v = steel.sheet.annex, steel.f_y, path.area
    eta = annex["eta_shear"] if path.webs and f_y <= 460 else 1.0
    if steel.profile.shape is Shape.I and path.webs:
        A_v = max(A_v * steel.hot_rolled, eta * path.h_w * path.t_w)
    V_Rd = A_v * clause.shear_strength(f_y=f_y, gamma_M=annex["gamma_M0"])
    values: dict[str, Value] = {"A_v_mm2": A_v, "f_y_MPa": f_y, "gamma_M0": annex["gamma_M0"], "V_pl_Rd_kN": V_Rd / KN}
    if path.webs and clause.web_may_buckle(h_w=path.h_w, t_w=path.t_w, f_y=f_y, eta=eta):
        chi_w = clause.shear_buckling_factor(h_w=path.h_w, t_w=path.t_w, f_y=f_y, eta=eta)
        V_b_Rd = chi_w * path.webs * path.h_w * path.t_w * clause.shear_strength(f_y=f_y, gamma_M=annex["gamma_M1"])
        steel.sheet.assume("The web is slender in shear, and is taken as stiffened or held upright at the supports.")
        return min(V_Rd, V_b_Rd), values | {"chi_w": chi_w, "V_b_Rd_kN": V_b_Rd / KN}
    return V_Rd, values


def _check_direction(steel: Steel, path: ShearPath, V: Floats, left: Floats) -> Floats:
    V_Rd, values = shear_resistance(steel, path)
    ratio = V / (V_Rd * left)
    at = worst_station(ratio)
    if left[at] < 1:
        values["left_by_torsion"] = left[at]
    steel.sheet.add(SHEAR.compare(V[at], V_Rd * left[at], steel.place(steel.forces, at), values))
    return ratio


def _check_torsion(steel: Steel) -> Floats:
    sheet, walls, torque = steel.sheet, steel.profile.walls, np.abs(steel.forces.values[..., T])
    if not torque.any():
        return torque
    strength = clause.shear_strength(f_y=steel.f_y, gamma_M=sheet.annex["gamma_M0"])
    if steel.profile.shape is Shape.RECTANGULAR_HOLLOW:
        buckling = (clause.shear_buckling_factor(h_w=p.h_w, t_w=p.t_w, f_y=steel.f_y, eta=1.0) for p in walls.shear)
        strength *= min(buckling)
    at = worst_station(torque)
    values = {"I_t_mm4": walls.I_t, "W_t_mm3": walls.W_t, "tau_t_MPa": torque[at] / walls.W_t, "tau_Rd_MPa": strength}
    sheet.add(TORSION.compare(torque[at], walls.W_t * strength, steel.place(steel.forces, at), values))
    if steel.profile.is_open:
        sheet.leave_out("the angle of twist, and warping")
    return torque / (walls.W_t * strength)
