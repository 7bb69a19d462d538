"""The cross-section under bending, with axial force, shear and torsion."""

from dataclasses import dataclass

import numpy as np

from ifcdesign.checks.spec import Spec
from ifcdesign.checks.steel.shear import Sheared
from ifcdesign.checks.steel.steel import Steel
from ifcdesign.eurocode.en1993 import resistance as clause
from ifcdesign.eurocode.en1993.profile import SOLID, Profile
from ifcdesign.structure.arrays import Bools, Floats, Numbers
from ifcdesign.structure.diagrams import worst_station
from ifcdesign.structure.forces import KNM, N
from ifcdesign.structure.result import Value
from ifcdesign.structure.section import Shape

BENDING = Spec(
    "steel.bending",
    "bending with axial force and shear",
    "EN 1993-1-1 6.2.5 to 6.2.10",
    "About both axes at every station, in the class that the forces there give. Effective widths by EN 1993-1-5 4.4.",
    "kNm",
)

_LEAST_LEFT = 1e-6
_NO_MOMENT_LEFT = "The axial force alone exhausts the section; the utilisation is the sum of (6.2)."
_ELASTIC = "The utilisation is the largest elastic stress over the strength."


@dataclass(frozen=True, slots=True, eq=False)
class _Strength:
    """f_y / gamma_M0, less what shear and torsion take, for the axial force and for each principal moment."""

    axial: Floats
    major: Floats
    minor: Floats


def check_bending(steel: Steel, sheared: Sheared) -> None:
    N_c, (M_y, M_z) = -steel.forces.values[..., N], steel.moments(steel.forces.values)
    classes = steel.classes(N_c, M_y, M_z)
    shifted = np.maximum(N_c, 0) * (classes == 4)
    M_y, M_z = M_y - shifted * steel.effective.e_N[1], M_z - shifted * steel.effective.e_N[0]
    strength = _strength_left(steel, sheared)
    acts = (M_y != 0) | (M_z != 0) | ((N_c != 0) & (strength.axial < steel.f_y / steel.sheet.annex["gamma_M0"]))
    if not acts.any():
        return
    plastic = classes <= 2
    ratio, figures = np.zeros_like(N_c), dict[str, Floats]()
    if plastic.any():
        ratio, figures = _plastic(steel, N_c, np.abs(M_y), np.abs(M_z), strength)
    if not plastic.all():
        ratio = np.where(plastic, ratio, _elastic(steel, N_c, M_y, M_z, classes == 4, strength))

    at = worst_station(np.where(acts, ratio, -1))
    (major, minor), (W_y, W_z) = steel.names, steel.moduli(classes[at])
    values: dict[str, Value] = {
        "section_class": classes[at],
        "f_y_MPa": steel.f_y,
        f"W_{major}_mm3": float(W_y),
        f"W_{minor}_mm3": float(W_z),
        f"M_Ed_{major}_kNm": abs(M_y[at]) / KNM,
        f"M_Ed_{minor}_kNm": abs(M_z[at]) / KNM,
        f"M_Rd_{major}_kNm": W_y * strength.major[at] / KNM,
        f"M_Rd_{minor}_kNm": W_z * strength.minor[at] / KNM,
    }
    remark: str | None = _ELASTIC
    if plastic[at]:
        values |= {name: figure[at] for name, figure in figures.items()}
        remark = _NO_MOMENT_LEFT if figures["n"][at] >= 1 else None
    demand = float(np.hypot(M_y[at], M_z[at]))
    resistance = demand / ratio[at] if ratio[at] else float(W_y * strength.major[at])
    place = steel.place(steel.forces, at)
    steel.sheet.add(BENDING.compare(demand, resistance, place, values, utilisation=ratio[at], remark=remark))


def _strength_left(steel: Steel, sheared: Sheared) -> _Strength:
    """EN 1993-1-1 6.2.8 and 6.2.10. A web loses strength on its own; any other shear area stands for the section.

    Where shear or torsion fails by itself, its own check says so.
    """
    profile, torsion = steel.profile, sheared.torsion * (sheared.torsion < 1)
    order = -1 if profile.turned else 1
    rho_across, rho_web = (clause.strength_lost_to_shear(shear=v * (v <= 1)) for v in sheared.along[::order])
    web, of_area, of_modulus = profile.walls.shear[::order][1], 1.0, 1.0
    if profile.plastic and web.webs:
        of_area = min(web.area / profile.A, 1)
        of_modulus = web.webs * web.t_w * web.h_w**2 / 4 / profile.W_pl_y
    whole = steel.f_y / steel.sheet.annex["gamma_M0"] * np.sqrt(1 - torsion**2) * (1 - rho_across)
    of_minor = web.h_w * web.t_w**2 / 4 / profile.W_pl_z if profile.shape is Shape.I and profile.plastic else 1.0
    left = (np.maximum(whole * (1 - rho_web * share), _LEAST_LEFT) for share in (of_area, of_modulus, of_minor))
    return _Strength(*left)


def _plastic(
    steel: Steel, N_c: Floats, M_y: Floats, M_z: Floats, strength: _Strength
) -> tuple[Floats, dict[str, Floats]]:
    """EN 1993-1-1 6.2.9.1: by how much the moments exceed what the axial force leaves."""
    profile, (major, minor) = steel.profile, steel.names
    n = np.abs(N_c) / (profile.A * strength.axial)
    M_pl_y, M_pl_z = profile.W_pl_y * strength.major, profile.W_pl_z * strength.minor
    left_y, left_z, alpha, beta = _interaction(profile, np.minimum(n, 1))
    M_N_y, M_N_z = M_pl_y * np.maximum(left_y, _LEAST_LEFT), M_pl_z * np.maximum(left_z, _LEAST_LEFT)
    m_y, m_z = M_y / M_N_y, M_z / M_N_z
    ratio = np.where(
        n < 1, clause.biaxial_ratio(m_y=m_y, m_z=m_z, alpha=alpha, beta=beta), n + M_y / M_pl_y + M_z / M_pl_z
    )
    figures = {"n": n, f"M_N_Rd_{major}_kNm": M_N_y / KNM, f"M_N_Rd_{minor}_kNm": M_N_z / KNM}
    return ratio, figures | {"eq_6_41": np.where(n < 1, m_y**alpha + m_z**beta, np.nan)}


def _interaction(profile: Profile, n: Floats) -> tuple[Floats, Floats, Numbers, Numbers]:
    """M_N,Rd / M_pl,Rd about y and z, and the exponents of (6.41)."""
    if profile.shape in SOLID:
        left, power = clause.moment_left_in_solid(n=n), 2.0 if profile.shape is Shape.CIRCLE else 1.0
        return left, left, power, power
    if profile.shape is Shape.CIRCULAR_HOLLOW:
        left = clause.moment_left_in_tube(n=n)
        return left, left, 2.0, 2.0
    if profile.shape is Shape.CHANNEL:
        return 1 - n, 1 - n, 1.0, 1.0
    (b, h), (flanges, webs) = 2 * profile.reach, profile.walls.shear[:: -1 if profile.turned else 1]
    if profile.shape is Shape.I:
        a = 1 - 2 * b * profile.walls.plates[1].t / profile.A
        return clause.moment_left_about_y(n=n, a=a), clause.moment_left_about_z(n=n, a=a), 2.0, np.maximum(5 * n, 1)
    a_w, a_f, exponent = 1 - 2 * b * flanges.t_w / profile.A, 1 - 2 * h * webs.t_w / profile.A, clause.box_exponent(n=n)
    return clause.moment_left_about_y(n=n, a=a_w), clause.moment_left_about_y(n=n, a=a_f), exponent, exponent


def _elastic(steel: Steel, N_c: Floats, M_y: Floats, M_z: Floats, slender: Bools, strength: _Strength) -> Floats:
    """EN 1993-1-1 6.2.9.2 and 6.2.9.3, at each corner of the outline."""
    profile, effective = steel.profile, steel.effective
    kept_y, kept_z = (
        np.where(slender, np.where(M > 0, kept[1], kept[0]), 1.0)
        for M, kept in ((M_y, effective.kept_y), (M_z, effective.kept_z))
    )
    mean = N_c / (np.where(slender & (N_c > 0), effective.A, profile.A) * strength.axial)
    slopes = np.stack(
        [M_z / (profile.I_z * kept_z * strength.minor), M_y / (profile.I_y * kept_y * strength.major)], -1
    )
    return np.asarray(np.abs(mean[..., None] + slopes @ profile.corners.T).max(axis=-1))
