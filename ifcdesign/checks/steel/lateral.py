"""Lateral-torsional buckling between restraints against twist."""

from dataclasses import dataclass, replace

import numpy as np

from ifcdesign.checks.spec import Spec
from ifcdesign.checks.steel.steel import Steel
from ifcdesign.checks.steel.stretch import Stretch, overhangs_of, rests_on_restraint
from ifcdesign.eurocode.en1993 import lateral as clause
from ifcdesign.eurocode.en1993.buckling import reduction
from ifcdesign.structure.arrays import Floats
from ifcdesign.structure.forces import KNM
from ifcdesign.structure.member import Kind
from ifcdesign.structure.origin import Origin, Source
from ifcdesign.structure.result import Value
from ifcdesign.structure.section import Shape

LATERAL = Spec(
    "steel.lateral_torsional",
    "lateral-torsional buckling",
    "EN 1993-1-1 6.3.2",
    "M_cr from the moment diagram and the height of the load. With the top flange held, only hogging moments count.",
    "kNm",
)

# BS 5950-1 Table 14, for a free tip and a root that is continuous and held against twist: load on top, and not.
_CANTILEVER_FACTORS = (2.5, 1.0)
_EVEN_LOAD_C_1 = 1.127
# Some annexes give 6.3.2.3 no curve for a deeper I. The general case holds in all of them.
_DEEPEST_ROLLED = 3.1


@dataclass(frozen=True, slots=True, eq=False)
class Lateral:
    """For each combination: the moment that can buckle the stretch, and its reduction factor."""

    M_Ed: Floats
    chi: Floats


@dataclass(frozen=True, slots=True, eq=False)
class _Critical:
    """`M[c, s]` is the size of the moment that counts, and `gradient` the C_1 that bounds the factor f."""

    M: Floats
    M_cr: Floats
    gradient: Floats
    length: float
    figures: dict[str, Floats]


def can_tip(steel: Steel) -> bool:
    """EN 1993-1-1 6.3.2.1(2): a section that is as stiff both ways cannot."""
    return steel.profile.I_y > 1.01 * steel.profile.I_z or steel.profile.is_open


def check_lateral(steel: Steel, stretch: Stretch) -> Lateral:
    """The tip of an overhang is no fork, so that is a cantilever too, unless the settings put restraints along it."""
    found = _check_stretch(steel, stretch)
    if steel.cantilever or steel.settings.ltb_length_mm is not None or stretch.span.factor < 1:
        return found
    for overhang in overhangs_of(steel, stretch.span.axis):
        own = _check_stretch(replace(steel, cantilever=True), overhang)
        worse = own.M_Ed / own.chi > found.M_Ed / found.chi
        found = Lateral(np.where(worse, own.M_Ed, found.M_Ed), np.where(worse, own.chi, found.chi))
    return found


def _check_stretch(steel: Steel, stretch: Stretch) -> Lateral:
    none = Lateral(np.zeros(len(stretch.forces)), np.ones(len(stretch.forces)))
    if not (can_tip(steel) and stretch.major.peak.any()):
        return none
    held = _is_held(steel)
    if held and stretch.major.M.min() >= 0:
        return none
    critical = _critical(steel, stretch, held)
    M_Ed, M_Rk = critical.M.max(axis=1), steel.moduli(stretch.classes)[0] * steel.f_y
    slenderness = np.sqrt(M_Rk / critical.M_cr)
    course = stretch.major
    k_c = clause.correction_factor(M_1=course.M[:, 0], M_2=course.M[:, -1], straight=course.straight)
    curve, chi, f = _reduction(steel, slenderness, np.maximum(k_c, critical.gradient**-0.5))
    modified = np.minimum(chi / f, np.maximum(slenderness, 1) ** -2)
    M_b_Rd = modified * M_Rk / steel.sheet.annex["gamma_M1"]

    row = int((M_Ed / M_b_Rd).argmax())
    values: dict[str, Value] = {"section_class": stretch.classes[row], "L_LT_mm": critical.length, "curve": curve}
    figures = critical.figures | {"M_cr_kNm": critical.M_cr / KNM, "lambda_bar_LT": slenderness, "chi_LT": chi, "f": f}
    values |= {"I_z_mm4": steel.profile.I_z, "I_t_mm4": steel.profile.walls.I_t, "I_w_mm6": steel.profile.walls.I_w}
    values |= {"W_mm3": M_Rk[row] / steel.f_y, "f_y_MPa": steel.f_y, "gamma_M1": steel.sheet.annex["gamma_M1"]}
    values |= {name: figure[row] for name, figure in figures.items()}
    place = steel.place(stretch.forces, (row, int(critical.M[row].argmax())))
    steel.sheet.add(LATERAL.compare(M_Ed[row], M_b_Rd[row], place, values))
    if steel.settings.ltb_length_mm is None and modified[M_Ed > 0].min(initial=1) < 1:
        rests_on_restraint(steel, stretch.span.axis)
    return Lateral(M_Ed, modified)


def _is_held(steel: Steel) -> bool:
    sheet, stated = steel.sheet, steel.settings.top_flange_held
    if sheet.case.member.kind is Kind.COLUMN or steel.profile.skew or steel.profile.turned:
        return False
    if stated is None and sheet.case.surroundings.under_slab:
        sheet.note("top_flange_held", True, Origin(Source.DERIVED, "the slab on the beam"))
        sheet.assume("The slab on the beam is taken to hold its top flange sideways.")
        sheet.mark_estimated()
        return True
    return sheet.setting("top_flange_held", stated, False, "Nothing is taken to hold the top flange along the span.")


def _critical(steel: Steel, stretch: Stretch, held: bool) -> _Critical:
    profile, walls, span = steel.profile, steel.profile.walls, stretch.span
    M = np.maximum(-stretch.major.M, 0) if held else np.abs(stretch.major.M)
    on_top = not held and _is_loaded_on_top(steel, stretch)
    hangs = steel.cantilever and steel.settings.ltb_length_mm is None
    default = _CANTILEVER_FACTORS[not on_top] * span.length if hangs else span.l_0
    where = "for a cantilever or an overhang held at its root" if hangs else "the buckling length about the weak axis"
    assumption = f"The length between restraints against twist is taken as {default:.0f} mm, {where}."
    length = steel.sheet.setting("ltb_length_mm", steel.settings.ltb_length_mm, default, assumption)

    # Restraints nearer than the ends stand at unknown places, so any part of the diagram may lie between two.
    known = stretch.forces.shaped & (length >= 0.999 * span.length and profile.plastic and not steel.cantilever)
    moments = np.ones((len(M), len(clause.SAMPLES))) * (-1 if held else 1)
    if known.any():
        samples = steel.moments(stretch.forces.at(span.start + span.length * clause.SAMPLES))[0]
        moments[known] = (samples / np.maximum(M.max(axis=1, keepdims=True), 1.0))[known]
    constants = {"I_z": profile.I_z, "I_t": walls.I_t, "I_w": walls.I_w, "length": length}
    if held and profile.shape is Shape.I and profile.plastic and not steel.cantilever:
        M_cr = clause.held_critical_moment(**constants, a=float(profile.reach[1]), hogging=-moments)
        return _Critical(M, M_cr, np.ones(len(M)), length, {})

    z_g = _load_height(steel, stretch.major.free) * (on_top and not hangs)
    C_1, lever = _safe_factors(steel, stretch, length, M, z_g)
    if known.any():
        counted, height = np.minimum(moments, 0) if held else moments, float(z_g.max())
        C_1[known], lever[known] = clause.diagram_factors(**constants, moments=counted[known], height=height)
    figures = {"C_1": C_1, "z_g_mm": z_g, "C_2_z_g_mm": lever}
    return _Critical(M, _M_cr(steel, length, C_1, lever), np.where(known, C_1, 1.0), length, figures)


def _safe_factors(steel: Steel, stretch: Stretch, length: float, M: Floats, z_g: Floats) -> tuple[Floats, Floats]:
    """C_1 and the lever for the largest moment all along, with no gain from a larger flange in compression."""
    course, z_j = stretch.major, steel.profile.z_j
    share, C_1 = min(length / stretch.span.length, 1) ** 2, np.ones(len(M))
    either_way = steel.profile.shape is Shape.POLYGON
    adverse = np.where((z_j * course.M * M < 0).any(axis=1) | either_way, abs(z_j), 0.0)
    lever = adverse + z_g * clause.load_height_factor(C_1=1.0, M_0=share * np.abs(course.free), M_max=course.peak)
    if steel.sheet.case.member.kind is not Kind.BEAM or stretch.forces.shaped.all():
        return C_1, lever
    # A row with no course may come from a uniform moment, or from an even load on the top flange.
    even = adverse + z_g * clause.load_height_factor(C_1=_EVEN_LOAD_C_1, M_0=share, M_max=1.0)
    worse = _M_cr(steel, length, _EVEN_LOAD_C_1 * C_1, even) < _M_cr(steel, length, C_1, lever)
    worse &= ~stretch.forces.shaped
    return np.where(worse, _EVEN_LOAD_C_1, C_1), np.where(worse, even, lever)


def _is_loaded_on_top(steel: Steel, stretch: Stretch) -> bool:
    loaded = np.abs(stretch.major.free) > 1e-3 * stretch.major.peak
    if steel.sheet.case.member.kind is not Kind.BEAM and not loaded.any():
        return False
    assumption = "The load is taken to act on the top flange, where it adds to the twist."
    return steel.sheet.setting("load_level", steel.settings.load_level, "top", assumption) == "top"


def _load_height(steel: Steel, free: Floats) -> Floats:
    """From the shear centre to the face that the load pushes on, whichever way it acts."""
    z = steel.profile.corners[:, 1] - steel.profile.walls.shear_centre[1]
    known = (free != 0) & (steel.profile.shape is not Shape.POLYGON)
    return np.asarray(np.where(known, np.where(free > 0, z.max(), -z.min()), np.abs(z).max()).clip(0))


def _M_cr(steel: Steel, length: float, C_1: Floats, lever: Floats) -> Floats:
    profile, walls = steel.profile, steel.profile.walls
    return clause.critical_moment(I_z=profile.I_z, I_t=walls.I_t, I_w=walls.I_w, length=length, C_1=C_1, lever=lever)


def _reduction(steel: Steel, slenderness: Floats, k_c: Floats) -> tuple[str, Floats, Floats]:
    """The curve, chi_LT and f: by 6.3.2.3 for a symmetric I, and else by 6.3.2.2."""
    annex, is_i = steel.sheet.annex, steel.profile.shape is Shape.I
    made = "rolled" if steel.hot_rolled else "welded"
    general = not (is_i and steel.profile.plastic and steel.h_over_b < _DEEPEST_ROLLED)
    curve = clause.curve(is_i=is_i, h_over_b=steel.h_over_b, hot_rolled=steel.hot_rolled, general=general)
    plateau, f = annex[f"lambda_LT_0.{made}"], np.ones_like(slenderness)
    if general:
        return curve, np.where(slenderness <= plateau, 1.0, reduction(slenderness=slenderness, curve=curve)), f
    if annex["use_f_LT"]:
        f = clause.distribution_factor(k_c=k_c, slenderness=slenderness)
    return curve, reduction(slenderness=slenderness, curve=curve, plateau=plateau, beta=annex[f"beta_LT.{made}"]), f
