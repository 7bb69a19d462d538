"""Copes and holes, which the checks of the full section know nothing of."""

import numpy as np

from ifcdesign.checks.spec import Spec
from ifcdesign.checks.steel.shear import shear_resistance
from ifcdesign.checks.steel.steel import Steel
from ifcdesign.eurocode.en1993.resistance import net_section_resistance, shear_strength
from ifcdesign.structure.arrays import Floats
from ifcdesign.structure.diagrams import Diagrams, worst_station
from ifcdesign.structure.forces import MY, MZ, VY, VZ, N
from ifcdesign.structure.member import Cut, Kind
from ifcdesign.structure.problems import Reason
from ifcdesign.structure.section import Shape

REDUCED = Spec(
    "steel.reduced_section",
    "cope or hole",
    "EN 1993-1-1 6.2.1, 6.2.2",
    "A safe bound for copes and small holes in the solid. Unchecked where that does not pass or the hole is large.",
)

# Exporters trim a member where it meets another, which leaves slivers and bevels at its ends.
_TRIMMED_END = 50.0
# A joint reaches no further into a member than this many times its size, or than this many mm.
_JOINT_SIZES, _JOINT_LENGTH = 2.0, 500.0
# Of the section: a hole that leaves less needs a design of its own.
_SMALL_HOLE = 0.8
# An end that leaves less of the depth, and less of the area, is a mitre.
_MITRE_DEPTH, _MITRE_AREA = 0.3, 0.15


def check_cuts(steel: Steel, torsion: Floats) -> None:
    """`torsion` is T_Ed / T_Rd of the whole section."""
    sheet, body = steel.sheet, steel.sheet.case.body
    for cut in body.cuts:
        at_end = cut.start <= _TRIMMED_END or cut.end >= body.length - _TRIMMED_END
        coped, small = at_end and _is_cope(steel, cut), _is_small(steel, cut)
        if at_end and not coped and _is_in_joint(steel, cut):
            sheet.leave_out("the trimmed or slotted ends, which belong to the joints")
            continue
        name = "cope" if coped else "hole" if cut.hole else "notch"
        if (coped or small) and cut.remaining > 0:
            forces = steel.forces.between(cut.start, cut.end)
            ratio = _coped(steel, cut, forces) if coped else _holed(steel, cut, forces)
            ratio = ratio + torsion.max(axis=1, keepdims=True) / cut.remaining
            if ratio[at := worst_station(ratio)] <= 1:
                values = {"start_mm": cut.start, "end_mm": cut.end, "area_left": cut.remaining}
                sheet.add(REDUCED.compare(ratio[at], 1.0, steel.place(forces, at), values))
                sheet.leave_out(f"buckling at the {name}")
                continue
        text = f"The {name} at {cut.start:.0f} to {cut.end:.0f} mm leaves {cut.remaining:.0%} of the section."
        sheet.add(REDUCED.skip(Reason("reduced_section", text, "Design the notch or hole by other means.")))


def _is_cope(steel: Steel, cut: Cut) -> bool:
    case = steel.sheet.case
    upright = steel.profile.shape in (Shape.I, Shape.CHANNEL) and case.section.dimension("turned") == 0
    depth = (cut.z_max - cut.z_min) / case.section.h
    long = cut.end - cut.start > _TRIMMED_END
    mitred = depth < _MITRE_DEPTH and cut.remaining < _MITRE_AREA
    return case.member.kind is Kind.BEAM and upright and long and not (cut.hole or mitred) and 0 < depth < 0.99


def _is_in_joint(steel: Steel, cut: Cut) -> bool:
    section = steel.sheet.case.section
    reach = max(_JOINT_SIZES * max(section.b, section.h), _JOINT_LENGTH)
    return cut.end - cut.start <= reach and not (cut.hole and steel.profile.is_open)


def _is_small(steel: Steel, cut: Cut) -> bool:
    section = steel.sheet.case.section
    return cut.remaining >= _SMALL_HOLE and cut.end - cut.start <= max(section.b, section.h)


def _coped(steel: Steel, cut: Cut, forces: Diagrams) -> Floats:
    """What is left of the web, as an elastic rectangle, by (6.1)."""
    case, f_yd = steel.sheet.case, steel.f_y / steel.sheet.annex["gamma_M0"]
    t, depth, values = case.section.dimension("t_w"), cut.z_max - cut.z_min, np.abs(forces.values)
    # A row with no course has the moment of the span, and a coped end is a pin.
    reach = min(cut.end, case.body.length - cut.start)
    M_y, M_z = (
        np.where(forces.shaped[:, None] | (values[..., VZ] == 0), values[..., moment], values[..., shear] * reach)
        for moment, shear in ((MY, VZ), (MZ, VY))
    )
    direct = (values[..., N] + 6 * M_y / depth + 6 * M_z / t) / (t * depth * f_yd)
    shear = 1.5 * np.hypot(values[..., VY], values[..., VZ]) / (t * depth * shear_strength(f_y=f_yd, gamma_M=1.0))
    return np.asarray(np.hypot(direct, shear))


def _holed(steel: Steel, cut: Cut, forces: Diagrams) -> Floats:
    """The lost area is taken from the extreme fibres and from the shear area, all at once."""
    profile, annex = steel.profile, steel.sheet.annex
    lost = (1 - cut.remaining) * profile.A
    fracture = net_section_resistance(A_net=1.0, f_u=steel.f_u, gamma_M2=annex["gamma_M2"])
    strength = min(steel.f_y / annex["gamma_M0"], fracture)
    N_c, (M_y, M_z) = -forces.values[..., N], steel.moments(forces.values)
    W_y, W_z = steel.moduli(steel.classes(N_c, M_y, M_z))
    pairs = (
        (N_c, steel.effective.A - lost),
        (M_y, W_y - lost * profile.reach[1]),
        (M_z, W_z - lost * profile.reach[0]),
    )
    direct = sum(np.abs(force) / (np.maximum(left, 1e-9) * strength) for force, left in pairs)
    shear = sum(
        np.abs(forces.values[..., component]) / (shear_resistance(steel, path)[0] * max(1 - lost / path.area, 1e-9))
        for component, path in zip((VY, VZ), profile.walls.shear, strict=True)
    )
    return np.asarray(np.hypot(direct, shear))
