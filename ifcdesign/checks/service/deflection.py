"""The deflection of each span of a beam: by calculation, or by its ratio of span to depth."""

import math
from dataclasses import dataclass, replace

import numpy as np

from ifcdesign.checks.concrete.environment import LOADING_AGE, humidity
from ifcdesign.checks.concrete.situation import Situation, cage_of
from ifcdesign.checks.concrete.truss import TENSION_ZONE
from ifcdesign.checks.service.response import Response
from ifcdesign.checks.service.spans import CANTILEVER, Span, spans_of
from ifcdesign.checks.sheet import Sheet
from ifcdesign.checks.spec import Spec
from ifcdesign.eurocode.en1992 import deflection
from ifcdesign.eurocode.en1992.bending import required_steel
from ifcdesign.eurocode.en1992.materials import E_S, f_ctm
from ifcdesign.eurocode.en1992.stresses import plane_of
from ifcdesign.structure.arrays import Floats
from ifcdesign.structure.diagrams import Diagrams
from ifcdesign.structure.forces import KNM, MY, N, State
from ifcdesign.structure.result import Value

DEFLECTION = Spec(
    "beam.deflection",
    "deflection",
    "EN 1992-1-1 7.4",
    "Each span and cantilever, under quasi-permanent forces with cracking, creep and shrinkage. It also passes if "
    "its ratio of span to depth does.",
    "mm",
)

# Deflection over curvature times the span squared, from load and from shrinkage.
_EVEN_LOAD, _TIP_LOAD = (5 / 48, 1 / 8), (1 / 3, 1 / 2)
# (7.16) and (7.17) grow without bound as the steel needed vanishes. These are the customary stops.
_MOST_STRESS_FACTOR, _MOST_SPAN_DEPTH = 1.5, 40.0


@dataclass(frozen=True, slots=True, eq=False)
class _Curvatures:
    """By combination and station; sagging is positive. `line` is their double integral from the start, downward."""

    zeta: Floats
    cracking_share: Floats
    load: Floats
    shrinkage: Floats
    slope: Floats
    line: Floats


def check_deflection(sheet: Sheet, situation: Situation, response: Response) -> None:
    usual = deflection.SPAN_OVER_SAG
    assumption = f"The deflection is limited to the span over {usual:g}, with no camber."
    ratio = sheet.setting("deflection_limit", sheet.case.member.settings.deflection_limit, usual, assumption)
    once, loading = sheet.case.once, response.loading
    spans = once(spans_of, once(_telling_most, loading.ultimate, loading.forces), response.web.h)
    curvatures = _curvatures(sheet, response)
    ratio_holds = ratio <= usual and _creeps_as_usual(sheet)
    _state_system(sheet, response, spans)
    for span in spans:
        length = float(response.loading.x[span.last] - response.loading.x[span.first])
        sag, at = _sag(response, curvatures, span, spans)
        values = _figures(response, curvatures, at)
        values |= {"system": span.system, "span_mm": length, "deflection_mm": sag, "limit_mm": length / ratio}
        values["span_over_limit"] = ratio
        simplified = _span_depth(sheet, situation, response, span, at) if ratio_holds else {}
        check = DEFLECTION.compare(sag, length / ratio, response.place(*at), values | simplified)
        if simplified and check.utilisation is not None:
            actual, allowed = simplified["l_over_d"], simplified["l_over_d_limit"]
            # A calculation on given forces says more than the ratio does, as long as it passes.
            telling = check.utilisation <= 1 and State.SLS_QP not in response.loading.assumed
            if actual / allowed < check.utilisation and not telling and actual <= allowed:
                remark = f"The ratio of span to depth suffices. The calculated deflection is {sag:.1f} mm."
                by_ratio = DEFLECTION.compare(actual, allowed, response.place(*at), check.values, remark=remark)
                check = replace(by_ratio, unit="")
        sheet.add(check)


def _telling_most(ultimate: Diagrams, in_service: Diagrams) -> Diagrams:
    """The forces that show the supports best. The lasting ones have no wind in them."""
    lasting = in_service.of(State.SLS_QP)
    if lasting.shaped.all() and np.ptp(lasting.values[..., MY], axis=1).any():
        return lasting
    return in_service if in_service.shaped.any() and not ultimate.shaped.any() else ultimate


def _creeps_as_usual(sheet: Sheet) -> bool:
    """The ratio of span to depth cannot allow for an early load or for drier air."""
    settings, usual = sheet.case.member.settings, humidity(sheet)
    return (settings.loading_age_days or LOADING_AGE) >= LOADING_AGE and (settings.humidity_percent or usual) >= usual


def _state_system(sheet: Sheet, response: Response, spans: list[Span]) -> None:
    if len(spans) > 1:
        places = ", ".join(f"{response.loading.x[span.first]:.0f}" for span in spans[1:])
        sheet.assume(f"For deflection, the peaks of hogging moment at {places} mm are taken as supports.")
    forces = response.loading.forces
    M = forces.values[response.lasting & forces.shaped, :, MY]
    if M.size and M[:, [0, -1]].min(axis=0).max() > 0.5 * np.abs(M).max():
        sheet.assume("The deflection is measured from the ends of the beam, although one of them sags under load.")
    if all(span.system == CANTILEVER for span in spans):
        sheet.assume("By its forces the beam is a cantilever; its support is taken not to turn.")
    elif not forces.shaped[response.lasting].all():
        sheet.assume("Forces with no course along the beam are taken to deflect it as even load does a simple span.")


def _curvatures(sheet: Sheet, response: Response) -> _Curvatures:
    sections, strains = response.sections, response.long_term
    share = f_ctm(sheet.case.strength) / np.maximum(sections.tension(strains), 1e-9)
    zeta = sections.is_cracked * deflection.distribution_coefficient(
        beta=deflection.BETA_SUSTAINED, cracking_share=share
    )
    restraint = sections.elastic.shrinkage_load(sections.areas, response.eps_cs)
    whole, cracked = (plane_of(state, restraint) for state in (strains.whole_stiffness, strains.cracked_stiffness))
    load = -deflection.interpolated(zeta=zeta, uncracked=strains.whole[..., 2], cracked=strains.cracked[..., 2])
    shrinkage = -deflection.interpolated(zeta=zeta, uncracked=whole[..., 2], cracked=cracked[..., 2])

    total, step = load + shrinkage, np.diff(response.loading.x)
    slope, line = np.zeros_like(total), np.zeros_like(total)
    slope[:, 1:] = -np.cumsum(step * (total[:, :-1] + total[:, 1:]) / 2, axis=1)
    line[:, 1:] = np.cumsum(step * slope[:, :-1] - step**2 * (2 * total[:, :-1] + total[:, 1:]) / 6, axis=1)
    return _Curvatures(zeta, share, load, shrinkage, slope, line)


def _sag(response: Response, curvatures: _Curvatures, span: Span, spans: list[Span]) -> tuple[float, tuple[int, int]]:
    """The size of the largest deflection, with its combination and the station whose section decides it."""
    x, forces = response.loading.x[span.stations], response.loading.forces
    M = forces.values[:, span.stations, MY]
    sagging = span.root is None and M[response.lasting].max() > 0.1 * -M[response.lasting].min()
    middle = x.mean() if span.root is None else response.loading.x[span.root]
    peaks = span.first + ((M if sagging else np.abs(M)) - 1e-3 * np.abs(x - middle)).argmax(axis=1)
    rows = np.arange(len(M))
    by_load, by_shrinkage = _EVEN_LOAD if span.root is None else _TIP_LOAD
    curvature = by_load * curvatures.load[rows, peaks] + by_shrinkage * curvatures.shrinkage[rows, peaks]
    # Beside a sagging row, a hogging one with no course is that of a support.
    estimated = (np.maximum(curvature, 0) if sagging else np.abs(curvature)) * (x[-1] - x[0]) ** 2
    # An overhang turns with the span beside it. Where that lifts its tip, it does not sag.
    held = next((other for other in spans if other.root is None and span.root in (other.first, other.last)), span)
    down = curvatures.line[:, span.stations] - _datum(response, curvatures, span, held)
    integrated = (np.abs(down) if held is span else np.maximum(down, 0)).max(axis=1)
    sags = np.where(response.lasting, np.where(forces.shaped, integrated, estimated), -1.0)
    worst = int(sags.argmax())
    return float(sags[worst]), (worst, int(peaks[worst]))


def _datum(response: Response, curvatures: _Curvatures, span: Span, held: Span) -> Floats:
    """Along `span`, the line through the supports of `held`."""
    x, line = response.loading.x, curvatures.line
    if held.root is None:
        origin, slope = held.first, (line[:, held.last] - line[:, held.first]) / (x[held.last] - x[held.first])
    else:
        origin, slope = held.root, curvatures.slope[:, held.root]
    return np.asarray(line[:, origin, None] + slope[:, None] * (x[span.stations] - x[origin]))


def _figures(response: Response, curvatures: _Curvatures, at: tuple[int, int]) -> dict[str, Value]:
    M, strains = abs(response.loading.forces.values[at][MY]), response.long_term
    return {
        "face": response.face(*at),
        "h_0_mm": response.h_0,
        "phi": response.phi,
        "eps_cs_permille": 1000 * response.eps_cs,
        "E_c_eff_MPa": strains.E_c,
        "sigma_c_MPa": response.sections.compression(strains)[at],
        "M_qp_kNm": M / KNM,
        "M_cr_kNm": M * curvatures.cracking_share[at] / KNM if M else math.nan,
        "zeta": curvatures.zeta[at],
        "curvature_load_1_km": 1e6 * curvatures.load[at],
        "curvature_shrinkage_1_km": 1e6 * curvatures.shrinkage[at],
    }


def _span_depth(
    sheet: Sheet, situation: Situation, response: Response, span: Span, at: tuple[int, int]
) -> dict[str, float]:
    """EN 1992-1-1 7.4.2, with no help from compression bars. Empty where the method does not apply."""
    web, x, sign = response.web, response.loading.x, 1 if span.root is None else -1
    ultimate = response.loading.ultimate.values[:, span.stations]
    M_Ed = float((sign * ultimate[..., MY]).max())
    depth = web.z_max - response.runs.z if sign > 0 else response.runs.z - web.z_min
    areas = response.sections.areas[at[1]] * (depth > (1 - TENSION_ZONE) * web.h)
    if M_Ed <= 0 or not areas.any() or sign * response.loading.forces.values[at][MY] <= 0:
        return {}
    d, b = float(areas @ depth / areas.sum()), response.width_near(sign, 2, 0.2 * web.h)
    A_s_req = required_steel(M_Ed=M_Ed, b=b, d=d, f_cd=situation.f_cd, f_yd=situation.f_yd)
    A_s_req += max(float(ultimate[..., N].max()), 0.0) / situation.f_yd
    K, rho, length = sheet.annex[f"span_depth_K.{span.system}"], A_s_req / (web.b * d), x[span.last] - x[span.first]
    sigma_s = E_S * (response.sections.elastic.bars @ response.long_term.cracked[at]) @ areas / areas.sum()
    by_stress = min(
        deflection.steel_stress_factor(f_yk=cage_of(sheet.case).f_yk, A_s_req=A_s_req, A_s_prov=areas.sum()),
        deflection.REFERENCE_STRESS / max(sigma_s, 1.0),
        _MOST_STRESS_FACTOR,
    )
    basic = deflection.basic_span_depth(K=K, f_ck=situation.f_ck, rho=rho, rho_compression=0.0)
    by_shape = deflection.flange_factor(b=b, b_w=web.b) * deflection.long_span_factor(span=length)
    limit = min(basic * by_stress, _MOST_SPAN_DEPTH * K) * by_shape
    return {"K": K, "rho": rho, "l_over_d": length / d, "l_over_d_limit": limit}
