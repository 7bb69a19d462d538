"""What the base and the head of a column must carry. Given dowels, links and pads are verified, the rest stated."""

import math
from dataclasses import dataclass

from ifcdesign.checks.concrete.situation import cage_of
from ifcdesign.checks.precast.catalogue import Catalogue
from ifcdesign.checks.sheet import Sheet
from ifcdesign.checks.spec import Spec
from ifcdesign.eurocode.precast import joints as clause
from ifcdesign.structure.cage import bar_area
from ifcdesign.structure.forces import KN, N, State
from ifcdesign.structure.notation import format_bars, parse_bars
from ifcdesign.structure.problems import Reason
from ifcdesign.structure.result import Detail, Value

DOWEL = Spec(
    "precast.dowel",
    "shear in the beam's dowels",
    "Betoninormikortti 23",
    "The accidental horizontal force of one beam, where `dowels` is given. Failure of the edge is not checked.",
    "kN",
    beyond_bars=True,
)
SPLITTING = Spec(
    "precast.splitting",
    "splitting of the head",
    "Runko-BES",
    "The splitting and horizontal forces under one or two beams, where `head_links` is given.",
    "kN",
    beyond_bars=True,
)
BEARING = Spec(
    "precast.bearing",
    "bearing on the head",
    "Runko-BES",
    "The pressure under a beam's pad, where `bearing_pad_mm2` is given.",
    "kN",
    beyond_bars=True,
)

_MOST_DOWELS, _FEWEST_LINKS, _MOST_LINKS, _LEGS = 2, 2, 5, 2
_PAD_STEP = 1000
_NO_REACTION = Reason(
    "no_beam_reaction",
    "A joint to a beam is given, but no beam is known to bear on the column's head.",
    "Give beam_reaction_kN, and head_beams for the checks of the head.",
)


@dataclass(frozen=True, slots=True)
class _Beams:
    """`larger` is the reaction of one beam and `total` that of all on the head. `proviso` opens a sentence."""

    count: int
    larger: float
    total: float
    proviso: str


def check_joints(sheet: Sheet) -> None:
    rules, settings = Catalogue.of(sheet, "precast-joints"), sheet.case.member.settings
    _state_base_force(sheet, rules)
    beams = _beams(sheet)
    if force := (settings.dowel_force_kN or 0.0) * KN:
        _dowels(sheet, rules, force, "For the given force")
    elif beams.larger:
        _dowels(sheet, rules, _joint_force(rules, beams.larger), beams.proviso)
    elif settings.dowels:
        sheet.add(DOWEL.skip(_NO_REACTION))
    if beams.count and beams.larger:
        _splitting(sheet, rules, beams)
        _bearing(sheet, beams)
        return
    for spec, given in ((SPLITTING, settings.head_links), (BEARING, settings.bearing_pad_mm2)):
        if given:
            sheet.add(spec.skip(_NO_REACTION))


def _compression(sheet: Sheet, station: int) -> float:
    return float(-sheet.case.forces.of(State.ULS, State.ACC).values[:, station, N].min(initial=0.0)) + 0.0


def _joint_force(rules: Catalogue, N_Ed: float) -> float:
    return clause.joint_force(N_Ed=N_Ed, share=rules["joint_force_share"], most=rules["joint_force_most_kN"] * KN)


def _state_base_force(sheet: Sheet, rules: Catalogue) -> None:
    if not (N_Ed := _compression(sheet, 0)):
        return
    H_Ed = _joint_force(rules, N_Ed)
    text = f"The base or splice must carry an accidental horizontal force of {H_Ed / KN:.1f} kN in any direction."
    values = {"N_Ed_kN": N_Ed / KN, "H_Ed_kN": H_Ed / KN}
    sheet.state(Detail("precast.joint_force", "force on the base or splice", DOWEL.clause, text, values))


def _beams(sheet: Sheet) -> _Beams:
    """Unless a reaction is stated, one beam brings all of the force at the head, which is the worst case."""
    settings = sheet.case.member.settings
    count = 1 if settings.head_beams is None else settings.head_beams
    if settings.beam_reaction_kN:
        larger = settings.beam_reaction_kN * KN
        return _Beams(count, larger, count * larger, f"For a reaction of {larger / KN:.0f} kN")
    force = _compression(sheet, -1) if count else 0.0
    if force and (settings.head_links or settings.bearing_pad_mm2 or (settings.dowels and not settings.dowel_force_kN)):
        sheet.assume(f"One beam is taken to bring all of the force at the head, {force / KN:.0f} kN.")
    return _Beams(count, force, force, f"If one beam brings all of the {force / KN:.0f} kN at the head")


def _dowels(sheet: Sheet, rules: Catalogue, H_Ed: float, proviso: str) -> None:
    f_ck, f_yk, gamma_c = sheet.case.strength, cage_of(sheet.case).f_yk, sheet.annex["gamma_c_accidental"]

    def V_Rd(dowels: tuple[float, ...]) -> float:
        return sum(clause.dowel_resistance(diameter=d, f_ck=f_ck, f_yk=f_yk, gamma_c=gamma_c) for d in dowels)

    options = ((d,) * count for count in range(1, _MOST_DOWELS + 1) for d in sorted(rules["dowels_mm"]))
    needed = next((format_bars(dowels) for dowels in options if V_Rd(dowels) >= H_Ed), None)
    values: dict[str, Value] = {"H_Ed_kN": H_Ed / KN}
    if given := sheet.case.member.settings.dowels:
        used = {
            "A_s_mm2": sum(map(bar_area, parse_bars(given))),
            "f_ck_MPa": f_ck,
            "f_yk_MPa": f_yk,
            "gamma_c": gamma_c,
        }
        sheet.add(
            DOWEL.compare(H_Ed, V_Rd(parse_bars(given)), values=used, mend=("dowels", needed) if needed else None)
        )
    if needed:
        values |= {"dowels": needed, "V_Rd_kN": V_Rd(parse_bars(needed)) / KN}
    text = (
        f"{proviso}, the dowels of a beam carry {H_Ed / KN:.1f} kN in an accident. "
        f"That needs {needed or f'more than {_MOST_DOWELS} of the largest size'}{_beside(given)}."
    )
    sheet.state(Detail("precast.dowels", "dowels of a beam", DOWEL.clause, text, values))
    sheet.leave_out("the dowels' edge distance, their grout in the beam, and restraint from heat and moisture")


def _splitting(sheet: Sheet, rules: Catalogue, beams: _Beams) -> None:
    """The direction of the beams is not known, and along the longer side is the worse one."""
    narrow, wide = sorted((sheet.case.section.b, sheet.case.section.h))
    b_0 = clause.loaded_width_along(t=rules["pad_thickness_mm"])
    along = clause.splitting_force(F_d=beams.larger, b_0=b_0, b_1=wide / beams.count)
    across = clause.splitting_force(F_d=beams.larger, b_0=clause.loaded_width_across(b=narrow), b_1=narrow)
    H_d, f_yd = rules["head_force_share"] * beams.total, cage_of(sheet.case).f_yk / sheet.annex["gamma_s"]
    tie = max(along + H_d, across)
    values: dict[str, Value] = {"F_d_kN": beams.larger / KN, "F_t_along_kN": along / KN, "F_t_across_kN": across / KN}
    values |= {"H_d_kN": H_d / KN, "A_s_req_mm2": tie / f_yd}
    needed = _links_for(tie / f_yd, sorted(rules["head_links_mm"]))
    if given := sheet.case.member.settings.head_links:
        A_s = _LEGS * sum(map(bar_area, parse_bars(given)))
        used = values | {"A_s_mm2": A_s, "f_yd_MPa": f_yd}
        sheet.add(SPLITTING.compare(tie, A_s * f_yd, values=used, mend=("head_links", needed)))
    text = (
        f"{beams.proviso}, the head needs {tie / f_yd:.0f} mm2 of link legs against splitting: "
        f"{needed} closed links{_beside(given)}."
    )
    sheet.state(Detail("precast.head_links", "links at the head", SPLITTING.clause, text, values | {"links": needed}))


def _links_for(area: float, sizes: list[float]) -> str:
    """The thinnest links of which a few suffice, or else enough of the thickest."""
    counts = [(max(math.ceil(area / (_LEGS * bar_area(size))), _FEWEST_LINKS), size) for size in sizes]
    count, size = next(((count, size) for count, size in counts if count <= _MOST_LINKS), counts[-1])
    return f"{count}T{size:g}"


def _bearing(sheet: Sheet, beams: _Beams) -> None:
    f_cd = sheet.annex["alpha_cc"] * sheet.case.strength / sheet.annex["gamma_c"]
    least, room = clause.least_bearing_area(F_d=beams.larger, f_cd=f_cd), sheet.case.section.area / beams.count
    values = {"F_d_kN": beams.larger / KN, "f_cd_MPa": f_cd, "A_c0_req_mm2": least}
    needed = _PAD_STEP * math.ceil(least / _PAD_STEP)
    if given := sheet.case.member.settings.bearing_pad_mm2:
        mend = ("bearing_pad_mm2", needed) if least <= room else None
        remark = "The pad counts only as far as its share of the head." if given > room else None
        resistance = beams.larger * min(given, room) / least
        used = values | {"A_c0_mm2": min(given, room)}
        sheet.add(BEARING.compare(beams.larger, resistance, values=used, remark=remark, mend=mend))
    text = f"{beams.proviso}, a beam must bear on at least {needed} mm2"
    text += "." if least <= room else ", which is more than the head has for it."
    sheet.state(Detail("precast.bearing_pad", "bearing on the head", BEARING.clause, text, values))
    sheet.leave_out("the bearing pad itself")


def _beside(given: str | None) -> str:
    return f" ({format_bars(parse_bars(given))} given)" if given else ""
