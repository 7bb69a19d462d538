"""The member under compression and bending together."""

from dataclasses import dataclass

import numpy as np

from ifcdesign.checks.spec import Spec
from ifcdesign.checks.steel.buckling import Lift, Mode, modes_of
from ifcdesign.checks.steel.lateral import Lateral
from ifcdesign.checks.steel.steel import Steel
from ifcdesign.checks.steel.stretch import Stretch
from ifcdesign.eurocode.en1993 import interaction as clause
from ifcdesign.eurocode.en1993.profile import HOLLOW
from ifcdesign.structure.arrays import Bools, Floats
from ifcdesign.structure.forces import KNM
from ifcdesign.structure.result import Value

INTERACTION = Spec(
    "steel.interaction",
    "buckling with bending",
    "EN 1993-1-1 6.3.3, annex B",
    "(6.61) and (6.62), also for a beam that may tip under moments about both axes. Torsion of an open section adds.",
)


@dataclass(frozen=True, slots=True, eq=False)
class _Axial:
    """For each combination: N_Ed / N_b,Rd and the slenderness, about the major axis and for the other modes."""

    n_y: Floats
    n_z: Floats
    lambda_y: Floats
    lambda_z: Floats


def check_interaction(steel: Steel, lift: Lift, modes: list[Mode], lateral: Lateral, torsion: Floats) -> None:
    """`modes` are those of the effective area, or none without compression. `torsion` is T_Ed / T_Rd."""
    profile, major, minor = steel.profile, lift.major, lift.minor
    classes, N_c = np.maximum(major.classes, minor.classes), np.maximum(major.N_c, minor.N_c)
    shift_z, shift_y = np.outer(np.abs(steel.effective.e_N), N_c * (classes == 4))
    M_y, M_z, tips = major.major.peak + shift_y, minor.minor.peak + shift_z, lateral.M_Ed > 0
    twist = torsion.max(axis=1) * profile.is_open
    applies = ((N_c > 0) & (M_y + M_z + twist > 0)) | (tips & (M_z + twist > 0))
    if not applies.any():
        return

    M_y_Rd, M_z_Rd = (W * steel.f_y / steel.sheet.annex["gamma_M1"] for W in steel.moduli(classes))
    m_LT, m_z = (lateral.M_Ed + shift_y) / (lateral.chi * M_y_Rd), M_z / M_z_Rd
    axial = _axial(steel, lift, modes, classes == 4)
    C_m = {
        "C_my": _C_m(steel, major.C_m(major.major), shift_y),
        "C_mz": _C_m(steel, minor.C_m(minor.minor), shift_z),
        "C_mLT": _C_m(steel, _C_mLT(steel, minor), shift_y),
    }
    k = _factors(steel, axial, C_m, classes <= 2, tips & (profile.shape not in HOLLOW))
    m_61, m_62 = np.maximum(M_y / M_y_Rd, m_LT), np.maximum((minor.major.peak + shift_y) / M_y_Rd, m_LT)
    first = axial.n_y + k["k_yy"] * m_61 + k["k_yz"] * m_z + twist
    second = axial.n_z + k["k_zy"] * m_62 + k["k_zz"] * m_z + twist

    ratio = np.where(applies, np.maximum(first, second), -1)
    row = int(ratio.argmax())
    figures = {"n_y": axial.n_y, "n_z": axial.n_z, "chi_LT": lateral.chi, "m_y_61": m_61, "m_y_62": m_62, **C_m, **k}
    figures |= {
        "M_y_Ed_kNm": M_y / KNM,
        "M_z_Ed_kNm": M_z / KNM,
        "M_y_Rd_kNm": M_y_Rd / KNM,
        "M_z_Rd_kNm": M_z_Rd / KNM,
    }
    figures |= {"torsion": twist} if twist[row] else {}
    values: dict[str, Value] = {"section_class": classes[row]}
    values |= {name: figure[row] for name, figure in (figures | {"eq_6_61": first, "eq_6_62": second}).items()}
    bent = np.abs(minor.major.M[row]) / M_y_Rd[row] + np.abs(minor.minor.M[row]) / M_z_Rd[row]
    remark = None if steel.names[0] == "y" else "In these values y is the major principal axis and z the minor one."
    place = steel.place(minor.forces, (row, int(bent.argmax())))
    steel.sheet.add(INTERACTION.compare(ratio[row], 1.0, place, values, remark=remark))
    if not profile.doubly_symmetric:
        steel.sheet.assume("Annex B is meant for doubly symmetric sections. Here it has C_m = 1 and the least N_b,Rd.")


def _axial(steel: Steel, lift: Lift, modes: list[Mode], slender: Bools) -> _Axial:
    if not modes:
        return _Axial(*np.zeros((4, len(slender))))

    def figures(found: list[Mode]) -> Floats:
        n_y, *others = (mode.stretch.N_c / mode.N_b_Rd for mode in found)
        return np.array(np.broadcast_arrays(n_y, np.max(others, axis=0), found[0].slenderness, found[1].slenderness))

    if slender.all() or steel.effective.A == steel.profile.A:
        return _Axial(*figures(modes))
    return _Axial(*np.where(slender, figures(modes), figures(modes_of(steel, lift, steel.profile.A))))


def _C_m(steel: Steel, C_m: Floats, shift: Floats) -> Floats:
    return np.where((shift > 0) | (not steel.profile.doubly_symmetric), 1.0, C_m)


def _C_mLT(steel: Steel, stretch: Stretch) -> Floats:
    """It belongs to the moments between the restraints against twist, and sway never lowers it."""
    if (steel.settings.ltb_length_mm or stretch.span.length) < 0.999 * stretch.span.length:
        return np.ones(len(stretch.forces))
    return np.maximum(stretch.C_m(stretch.major), stretch.C_m_of_course(stretch.major))


def _factors(steel: Steel, axial: _Axial, C_m: dict[str, Floats], plastic: Bools, twists: Bools) -> dict[str, Floats]:
    """Past n = 1 the member fails in any case, and the formulas lose their meaning."""
    n_y, n_z = np.minimum(axial.n_y, 1), np.minimum(axial.n_z, 1)
    k_yy = clause.k_yy(C_m=C_m["C_my"], slenderness=axial.lambda_y, n=n_y, plastic=plastic)
    about_z = clause.k_yy if steel.profile.shape in HOLLOW else clause.k_zz
    k_zz = about_z(C_m=C_m["C_mz"], slenderness=axial.lambda_z, n=n_z, plastic=plastic)
    # With no compression there is no slenderness about z, and the whole of M_y / M_b,Rd counts.
    lambda_z = np.where(n_z > 0, axial.lambda_z, 1.0)
    twisting = clause.k_zy_with_twist(C_mLT=C_m["C_mLT"], slenderness=lambda_z, n=n_z, plastic=plastic)
    k_zy = np.where(twists, twisting, clause.k_zy_without_twist(k_yy=k_yy, plastic=plastic))
    return {"k_yy": k_yy, "k_yz": clause.k_yz(k_zz=k_zz, plastic=plastic), "k_zy": k_zy, "k_zz": k_zz}
