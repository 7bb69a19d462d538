"""The detailing rules of a concrete beam."""

from functools import lru_cache

import numpy as np

from ifcdesign.checks.concrete.bars import Runs
from ifcdesign.checks.concrete.beam_scope import width_at
from ifcdesign.checks.concrete.links import spacings, zones
from ifcdesign.checks.concrete.situation import Situation, cage_of
from ifcdesign.checks.concrete.truss import TENSION_ZONE, Truss
from ifcdesign.checks.concrete.web import Web
from ifcdesign.checks.sheet import Sheet
from ifcdesign.checks.spec import Place, Spec
from ifcdesign.eurocode.en1992 import detailing
from ifcdesign.eurocode.en1992.bending import required_steel
from ifcdesign.eurocode.en1992.materials import f_ctm
from ifcdesign.structure.arrays import Floats
from ifcdesign.structure.cage import bar_area
from ifcdesign.structure.diagrams import worst_station
from ifcdesign.structure.forces import MY, N
from ifcdesign.structure.result import Value
from ifcdesign.structure.section import Section


def _spec(name: str, title: str, clause: str, scope: str, unit: str) -> Spec:
    return Spec(f"beam.{name}", title, f"EN 1992-1-1 {clause}", scope, unit, detailing=True)


LEAST_STEEL = _spec("least_steel", "least tension steel", "9.2.1.1(1)", "Each face that a moment stretches.", "mm2")
GREATEST_STEEL = _spec("greatest_steel", "greatest steel", "9.2.1.1(3)", "Each face, at midspan.", "mm2")
SUPPORT_STEEL = _spec("support_steel", "bottom steel at the supports", "9.2.1.4(1)", "Where bars stop.", "mm2")
LEAST_LINKS = _spec("least_links", "least links", "9.2.2(5)", "Along the whole beam.", "mm2/m")
LINK_SPACING = _spec("link_spacing", "spacing of the links", "9.2.2(6)", "Along the whole beam.", "mm")
LEG_SPACING = _spec("leg_spacing", "spacing of the links' legs", "9.2.2(8)", "Across the web, legs set evenly.", "mm")
HELD_BARS = _spec(
    "held_bars", "spacing of the links at compression bars", "9.2.1.2(3)", "Where bending needs those bars.", "mm"
)
SPECS = (LEAST_STEEL, GREATEST_STEEL, SUPPORT_STEEL, LEAST_LINKS, LINK_SPACING, LEG_SPACING, HELD_BARS)

FACES = {"bottom": 1, "top": -1}  # the sign of the My that stretches each
# A moment below this share of the largest is what a pinned end keeps after rounding.
_STRAY_MOMENT = 0.02
# Relative moments: at x = 0.45 d, under which compression bars add little, and where the tension bars cease to yield.
_HEAVY, _BALANCED = 0.295, 0.372


def least_steel(sheet: Sheet, web: Web, f_yk: float, face: str, d: float) -> float:
    return detailing.least_beam_steel(
        factor=sheet.annex["beam_A_s_min_factor"],
        ratio=sheet.annex["beam_A_s_min_ratio"],
        f_ctm=f_ctm(sheet.case.strength),
        f_yk=f_yk,
        b_t=_tension_width(sheet.case.section, web, FACES[face]),
        d=d,
    )


@lru_cache(maxsize=1024)
def _tension_width(section: Section, web: Web, sign: int) -> float:
    """The mean width between the centroid and the stretched face."""
    y_0, z_0, y_1, z_1 = (section.edges * (1, -sign, 1, -sign)).T
    low, high = np.maximum(z_0, 0), np.maximum(z_1, 0)
    middle = y_0 + ((low + high) / 2 - z_0) * (y_1 - y_0) / np.where(z_0 == z_1, np.inf, z_1 - z_0)
    return max(abs(float(middle @ (high - low))) / float(high.max()), web.b)


def check_steel(sheet: Sheet, web: Web, runs: Runs, truss: Truss) -> None:
    cage, length = cage_of(sheet.case), sheet.case.body.length
    M, x = truss.forces.values[..., MY], truss.forces.x
    for face, sign in FACES.items():
        depth = web.z_max - runs.z if sign > 0 else runs.z - web.z_min
        areas = runs.area * (depth > (1 - TENSION_ZONE) * web.h)
        most, A_c, A_s = sheet.annex["beam_A_s_max"], sheet.case.section.area, float(_present(runs, length / 2) @ areas)
        sheet.add(GREATEST_STEEL.compare(A_s, most * A_c, values={"rho_max": most, "A_c_mm2": A_c}))
        at = worst_station(sign * M)
        if sign * M[at] <= _STRAY_MOMENT * np.abs(M).max() + 1e4:
            continue
        there = areas * _present(runs, min(max(float(x[at]), web.h / 2), length - web.h / 2))
        d = there @ depth / there.sum() if there.any() else truss.along_z.d[at]
        values: dict[str, Value] = {"face": face, "b_t_mm": _tension_width(sheet.case.section, web, sign), "d_mm": d}
        values |= {"k": sheet.annex["beam_A_s_min_factor"], "rho_min": sheet.annex["beam_A_s_min_ratio"]}
        values |= {"f_ctm_MPa": f_ctm(sheet.case.strength), "f_yk_MPa": cage.f_yk}
        sheet.add(LEAST_STEEL.compare(least_steel(sheet, web, cage.f_yk, face, d), there.sum(), values=values))
        if sign > 0 and not runs.uniform:
            reaching = min(areas @ _present(runs, end) for end in (web.h / 2, length - web.h / 2))
            share = sheet.annex["beam_support_steel_share"]
            values = {"beta_2": share, "A_s_span_mm2": there.sum()}
            sheet.add(SUPPORT_STEEL.compare(share * there.sum(), float(reaching), values=values))


def _present(runs: Runs, x: float) -> Floats:
    return np.asarray((runs.first <= x) & (x <= runs.last), dtype=float)


def check_links(sheet: Sheet, web: Web, truss: Truss) -> None:
    annex, cage, length = sheet.annex, cage_of(sheet.case), sheet.case.body.length
    d = float(truss.along_z.d.min())
    links = zones(cage, length)
    least = detailing.least_link_area(
        factor=annex["rho_w_min_factor"], f_ck=sheet.case.strength, f_yk=cage.f_yk, b_w=web.b
    )
    provided = min((zone.legs_z * bar_area(zone.diameter) / zone.spacing for zone in links), default=0.0)
    values = {"k": annex["rho_w_min_factor"], "f_ck_MPa": sheet.case.strength, "f_yk_MPa": cage.f_yk, "b_w_mm": web.b}
    sheet.add(LEAST_LINKS.compare(least * 1000, provided * 1000, values=values))
    if not links:
        return
    widest = max(spacing for _, _, spacing in spacings(cage, length))
    k = annex["link_spacing_factor"]
    sheet.add(LINK_SPACING.compare(widest, k * d, values={"k": k, "d_mm": d}))
    across = max((web.b - 2 * cage.cover - zone.diameter) / max(zone.legs_z - 1, 1) for zone in links)
    k, most = annex["leg_spacing_factor"], annex["leg_spacing_max"]
    sheet.add(LEG_SPACING.compare(across, min(k * d, most), values={"k": k, "d_mm": d, "s_max_mm": most}))


def check_held_bars(sheet: Sheet, situation: Situation, web: Web, runs: Runs, truss: Truss) -> None:
    """The bending check counts every bar, but one that a heavily bent section needs in compression must be held."""
    forces, d, length = truss.forces, truss.along_z.d, sheet.case.body.length
    M, N_c = forces.values[..., MY], np.maximum(-forces.values[..., N], 0)
    M_s = np.abs(M) + N_c * (d - web.h / 2)
    if (M_s / d**2).max() <= _HEAVY * web.b * situation.f_cd:
        return
    for sign in FACES.values():
        b = max(width_at(sheet.case.section, sign), web.b)
        mu = np.where(sign * M > 0, M_s / (b * d**2 * situation.f_cd), 0.0)
        depth = web.z_max - runs.z if sign > 0 else runs.z - web.z_min
        for start, end, spacing in spacings(cage_of(sheet.case), length):
            within = mu * ((forces.x >= start) & (forces.x <= end))
            at = worst_station(within)
            areas = runs.areas(forces.x[at])
            compressed = runs.area[(areas > 0) & (depth < TENSION_ZONE * web.h)]
            if within[at] <= _HEAVY or not len(compressed):
                continue
            alone = required_steel(M_Ed=M_s[at], b=b, d=d[at], f_cd=situation.f_cd, f_yd=situation.f_yd)
            if mu[at] > _BALANCED or alone - N_c[at] / situation.f_yd > areas @ (depth > (1 - TENSION_ZONE) * web.h):
                diameter = round(float(np.sqrt(4 * compressed.max() / np.pi)), 6)
                limit, values = detailing.COMPRESSION_BAR_HOLD * diameter, {"diameter_mm": diameter, "mu": mu[at]}
                sheet.add(HELD_BARS.compare(spacing, limit, Place.of(forces, length, *at), values))
