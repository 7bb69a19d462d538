"""Flexural, torsional and flexural-torsional buckling under axial force."""

import math
from dataclasses import dataclass

from ifcdesign.checks.spec import Spec
from ifcdesign.checks.steel.steel import Steel, compression
from ifcdesign.checks.steel.stretch import Stretch, rests_on_restraint
from ifcdesign.eurocode.en1993 import buckling as clause
from ifcdesign.eurocode.en1993.profile import Profile
from ifcdesign.structure.diagrams import worst_station
from ifcdesign.structure.forces import KN
from ifcdesign.structure.member import Kind
from ifcdesign.structure.result import Value
from ifcdesign.structure.section import Shape

BUCKLING = Spec(
    "steel.buckling",
    "buckling in compression",
    "EN 1993-1-1 6.3.1",
    "The least N_b,Rd: about both principal axes, and by twisting if the section is open. Angles also by BB.1.2.",
    "kN",
)


@dataclass(frozen=True, slots=True, eq=False)
class Mode:
    """One way to buckle. `name` is that of an axis, or `T` for twisting."""

    name: str
    stretch: Stretch
    length: float
    N_cr: float
    curve: str
    slenderness: float
    chi: float
    N_b_Rd: float


@dataclass(frozen=True, slots=True, eq=False)
class Lift:
    """A stretch that buckles about the major axis, and one about the minor axis that overlaps it."""

    major: Stretch
    minor: Stretch
    about_y: Stretch
    about_z: Stretch


def lifts_of(profile: Profile, about_y: list[Stretch], about_z: list[Stretch]) -> list[Lift]:
    """Restraints along y or z hold neither principal axis of a skew section, so it takes the longer stretch."""
    lifts = []
    for y, z in ((y, z) for y in about_y for z in about_z):
        if min(y.span.end, z.span.end) > max(y.span.start, z.span.start):
            longer = max(y, z, key=lambda stretch: stretch.span.l_0)
            major, minor = (longer, longer) if profile.skew else (z, y) if profile.turned else (y, z)
            lifts.append(Lift(major, minor, y, z))
    return lifts


def modes_of(steel: Steel, lift: Lift, A: float) -> list[Mode]:
    """About the major axis first, then about the minor one, then any others."""
    profile, section, (major, minor) = steel.profile, steel.sheet.case.section, steel.names
    curve_y, curve_z = clause.curves(
        shape=profile.shape,
        h_over_b=steel.h_over_b,
        t_f=profile.walls.thickest,
        f_y=steel.f_y,
        hot_rolled=steel.hot_rolled,
    )

    def mode(name: str, stretch: Stretch, length: float, N_cr: float, curve: str) -> Mode:
        slenderness = _slenderness(steel, name, math.sqrt(A * steel.f_y / N_cr))
        chi = float(clause.reduction(slenderness=slenderness, curve=curve))
        N_b_Rd = chi * A * steel.f_y / steel.sheet.annex["gamma_M1"]
        return Mode(name, stretch, length, N_cr, curve, slenderness, chi, N_b_Rd)

    def flexural(name: str, stretch: Stretch, I: float, curve: str, factor: float | None = None) -> Mode:
        length = (factor or stretch.span.factor) * stretch.span.length
        return mode(name, stretch, length, float(clause.euler_force(I=I, length=length)), curve)

    modes = [
        flexural(major, lift.major, profile.I_y, curve_y if profile.plastic else curve_z),
        flexural(minor, lift.minor, profile.I_z, curve_z, steel.settings.buckling_factor_v if profile.skew else None),
    ]
    if profile.skew:
        modes += [flexural("y", lift.about_y, section.I_y, curve_z), flexural("z", lift.about_z, section.I_z, curve_z)]
    if profile.is_open:
        length = steel.settings.ltb_length_mm or lift.minor.span.l_0
        N_cr = clause.torsional_force(profile, N_cr_y=modes[0].N_cr, N_cr_z=modes[1].N_cr, length=length)
        modes.append(mode("T", lift.minor, length, N_cr, curve_z))
    return modes


def check_buckling(steel: Steel, lift: Lift, modes: list[Mode]) -> None:
    """The class is that under compression alone, whatever the moments."""
    governing = max(modes, key=lambda mode: mode.stretch.N_c.max() / mode.N_b_Rd)
    values: dict[str, Value] = {
        "section_class": steel.effective.section_class,
        "A_eff_mm2": steel.effective.A,
        "f_y_MPa": steel.f_y,
        "gamma_M1": steel.sheet.annex["gamma_M1"],
        "mode": governing.name,
        **{f"I_{name}_mm4": I for name, I in zip(steel.names, (steel.profile.I_y, steel.profile.I_z), strict=True)},
    }
    for mode in modes:
        values |= {
            f"L_cr_{mode.name}_mm": mode.length,
            f"N_cr_{mode.name}_kN": mode.N_cr / KN,
            f"lambda_bar_{mode.name}": mode.slenderness,
            f"curve_{mode.name}": mode.curve,
            f"chi_{mode.name}": mode.chi,
            f"N_b_{mode.name}_Rd_kN": mode.N_b_Rd / KN,
        }
    forces = governing.stretch.forces
    axial = compression(forces)
    at = worst_station(axial)
    steel.sheet.add(BUCKLING.compare(axial[at], governing.N_b_Rd, steel.place(forces, at), values))
    rests_on_restraint(steel, "y", "z")
    _state_assumptions(steel, lift)


def _slenderness(steel: Steel, name: str, plain: float) -> float:
    """BB.1.2 stands for an angle's eccentricity and for the fixity of its ends. Only stated ends get the fixity."""
    bolts = steel.settings.end_bolts
    if steel.profile.shape is not Shape.ANGLE or name in ("u", "T") or bolts == 1:
        return plain
    effective = clause.angle_slenderness(slenderness=plain, minor=name == "v")
    factors = (steel.settings.buckling_factor_y, steel.settings.buckling_factor_z)
    sways = False in (steel.settings.braced_y, steel.settings.braced_z) or any((f or 1) > 1 for f in factors)
    web_member = (
        bolts is not None and steel.sheet.case.member.kind is not Kind.COLUMN and not (sways or steel.cantilever)
    )
    return effective if web_member else max(effective, plain)


def _state_assumptions(steel: Steel, lift: Lift) -> None:
    sheet, profile = steel.sheet, steel.profile
    if profile.shape is Shape.ANGLE and steel.settings.end_bolts is None:
        sheet.assume("The angle is taken as welded, or held by two bolts or more, at each end (EN 1993-1-1 BB.1.2).")
    if profile.shape is Shape.DOUBLE_ANGLE:
        sheet.assume(
            "The two angles are taken to act as one, with packs no more than 15 i_min apart (EN 1993-1-1 6.4.4), "
            "and to be loaded at their centroid."
        )
    if profile.is_open and lift.minor.span.factor < 1 and steel.settings.ltb_length_mm is None:
        sheet.assume("What shortens the buckling length about the weak axis is taken to hold against twist as well.")
