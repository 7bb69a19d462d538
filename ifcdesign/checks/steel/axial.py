"""The cross-section under axial force alone."""

from ifcdesign.checks.spec import Spec
from ifcdesign.checks.steel.steel import Steel, compression
from ifcdesign.eurocode.en1993.profile import ANGLES, SOLID
from ifcdesign.eurocode.en1993.resistance import bolted_angle_resistance, net_section_resistance
from ifcdesign.structure.diagrams import worst_station
from ifcdesign.structure.forces import KN, N, State
from ifcdesign.structure.problems import Reason
from ifcdesign.structure.section import Shape

TENSION = Spec(
    "steel.tension",
    "tension",
    "EN 1993-1-1 6.2.3",
    "Yield of the section, and fracture at the holes that the settings give; bolted angles by EN 1993-1-8 3.10.3.",
    "kN",
)
COMPRESSION = Spec(
    "steel.compression", "compression", "EN 1993-1-1 6.2.4", "The whole section, or the effective one in class 4.", "kN"
)

_ONLY_COMPRESSED = Reason(
    "tension_only_in_compression",
    "The member takes tension only, but its rows give compression and little or no tension.",
    "Add the combination that stretches it, or set tension_only = false.",
)
_NOT_SLACK = Reason(
    "tension_only_not_slack",
    "The member takes tension only, but its rows give compression too, and it cannot carry that on top of its tension.",
    "Give forces from an analysis in which braces go slack, with no compression in them, or set tension_only = false.",
)
_HOLES_UNKNOWN = Reason(
    "holes_unknown",
    "The member is bolted, but the settings do not give the area that the holes take.",
    "Set bolt_hole_mm for an angle or a flat, and hole_area_mm2 for any other section.",
)
# EN 1993-1-8 Tables 3.8 and 3.3, over the hole's diameter: the pitch up to which beta is least, and the least e_2.
_CLOSE_PITCH, _LEAST_EDGE = 2.5, 1.2
# Of the largest compression: less tension than this means that the reversed load is missing from the rows.
_TOKEN_TENSION = 0.1


def check_tension(steel: Steel) -> None:
    sheet, axial = steel.sheet, steel.forces.values[..., N]
    given = sheet.case.forces.of(State.ULS, State.ACC).values[..., N]
    if steel.tension_only and axial.max() < _TOKEN_TENSION * -given.min():
        sheet.add(TENSION.skip(_ONLY_COMPRESSED))
    if axial.max() <= 0 and steel.forces.values.any():
        return
    N_pl_Rd = steel.profile.A * steel.f_y / sheet.annex["gamma_M0"]
    values = {"A_mm2": steel.profile.A, "f_y_MPa": steel.f_y, "N_pl_Rd_kN": N_pl_Rd / KN}
    values["gamma_M0"] = sheet.annex["gamma_M0"]
    resistance, lost = N_pl_Rd, _hole_area(steel)
    if lost is None:
        sheet.add(TENSION.skip(_HOLES_UNKNOWN))
    elif lost:
        A_net = max(steel.profile.A - lost, 0.0)
        N_u_Rd = _fracture(steel, A_net)
        values |= {"A_net_mm2": A_net, "f_u_MPa": steel.f_u, "N_u_Rd_kN": N_u_Rd / KN}
        values["gamma_M2"] = sheet.annex["gamma_M2"]
        resistance = min(N_pl_Rd, N_u_Rd)
    # A brace that was a strut in the analysis has relieved the opposite one, which is taken to be its like.
    if steel.tension_only and 0 < axial.max() <= resistance < axial.max() - min(given.min(), 0):
        sheet.add(COMPRESSION.skip(_NOT_SLACK))
    at = worst_station(axial)
    sheet.add(TENSION.compare(axial[at], resistance, steel.place(steel.forces, at), values))


def check_compression(steel: Steel) -> None:
    axial, effective = compression(steel.forces), steel.effective
    if axial.any():
        at = worst_station(axial)
        N_c_Rd = effective.A * steel.f_y / steel.sheet.annex["gamma_M0"]
        values = {"section_class": effective.section_class, "A_eff_mm2": effective.A, "f_y_MPa": steel.f_y}
        values["gamma_M0"] = steel.sheet.annex["gamma_M0"]
        steel.sheet.add(COMPRESSION.compare(axial[at], N_c_Rd, steel.place(steel.forces, at), values))


def _hole_area(steel: Steel) -> float | None:
    settings, shape = steel.settings, steel.profile.shape
    if settings.bolt_hole_mm is None and settings.end_bolts and (shape in ANGLES or settings.hole_area_mm2 is None):
        return None
    if settings.hole_area_mm2 or (settings.hole_area_mm2 == 0 and settings.bolt_hole_mm is None):
        return settings.hole_area_mm2
    if settings.bolt_hole_mm is not None:
        holes = 2 if shape is Shape.DOUBLE_ANGLE else 1
        return holes * settings.bolt_hole_mm * steel.profile.walls.thickest if shape in (*ANGLES, *SOLID) else None
    assumption = "No holes or threads weaken the member in tension."
    if shape in ANGLES:
        assumption = "The angle is taken as welded by its longer leg, so its whole area counts (EN 1993-1-8 4.13)."
    return steel.sheet.setting("hole_area_mm2", None, 0.0, assumption)


def _fracture(steel: Steel, A_net: float) -> float:
    sheet, settings, gamma_M2 = steel.sheet, steel.settings, steel.sheet.annex["gamma_M2"]
    plain = net_section_resistance(A_net=A_net, f_u=steel.f_u, gamma_M2=gamma_M2)
    d_0 = settings.bolt_hole_mm
    if steel.profile.shape not in ANGLES or d_0 is None or settings.end_bolts == 0:
        return plain
    bolts = sheet.setting("end_bolts", settings.end_bolts, 2, "The angle is taken to have two bolts at each end.")
    p_1 = _CLOSE_PITCH * d_0
    if bolts == 1:
        sheet.assume(f"The bolt is taken to stand {_LEAST_EDGE * d_0:.0f} mm from the edge, the least allowed.")
    else:
        p_1 = sheet.setting("bolt_pitch_mm", settings.bolt_pitch_mm, p_1, f"The bolts are taken at {p_1:g} mm centres.")
    sheet.assume("The bolts are taken to stand in one row in the longer leg.")
    t = steel.profile.walls.thickest * (2 if steel.profile.shape is Shape.DOUBLE_ANGLE else 1)
    eccentric = bolted_angle_resistance(
        bolts=bolts, A_net=A_net, t=t, d_0=d_0, p_1=p_1, e_2=_LEAST_EDGE * d_0, f_u=steel.f_u, gamma_M2=gamma_M2
    )
    return min(plain, eccentric)
