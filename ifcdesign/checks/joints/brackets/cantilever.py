"""The short cantilever that a corbel and a nib both are."""

import math
from collections.abc import Iterator
from dataclasses import replace

from ifcdesign.checks.joints.brackets import specs
from ifcdesign.checks.joints.brackets.legs import area_of, check_anchorage, check_placing, level_of, node_depth
from ifcdesign.checks.joints.brackets.model import Bars, Concrete, Findings, Leg, Load
from ifcdesign.eurocode.en1992 import corbels
from ifcdesign.eurocode.en1992.anchorage import pressure_factor
from ifcdesign.eurocode.en1992.corbels import Cantilever
from ifcdesign.structure.forces import KN, KNM
from ifcdesign.structure.result import Check

_USUAL_PULL = 0.2
_STEPS, _HALVINGS = 12, 16


def solve(concrete: Concrete, load: Load, level: float, x_1: float = 0.0, lost: float = 0.0) -> tuple[Load, Cantilever]:
    """With the tie at the s `level`, a nib's hanger zone `x_1`, and the depth that short hangers have `lost`.

    Under a light reaction the least pull alone tilts the strut out of the method. A bracket that carries a larger
    reaction with the same pull carries the light one too, so the least such reaction is returned in its place.
    """

    def under(F: float) -> Cantilever:
        f_n, pad = _node_limit(concrete, load), concrete.pad
        zone, d = x_1 or F / (pad.width * f_n), concrete.h - lost - level
        return corbels.short_cantilever(
            F=F, H=load.H, a_c=pad.x, x_1=zone, d=d, h_1=level + pad.depth, b=pad.width, f_n=f_n
        )

    def holds(F: float) -> bool:
        return why_outside(concrete, F, under(F)) is None

    low, most = load.F, load.H / _USUAL_PULL
    if low >= most or holds(low):
        return load, under(low)
    high = next((F for k in range(1, _STEPS + 1) if (F := most * k / _STEPS) > low and holds(F)), None)
    if high is None:
        return load, under(low)
    for _ in range(_HALVINGS):
        middle = (low + high) / 2
        low, high = (low, middle) if holds(middle) else (middle, high)
    return replace(load, F=high), under(high)


def _node_limit(concrete: Concrete, load: Load) -> float:
    return load.strengths.CCT if concrete.dapped else load.strengths.CCC


def why_outside(concrete: Concrete, F: float, truss: Cantilever) -> str | None:
    name = "nib" if concrete.dapped else "corbel"
    if not truss.z:
        return f"The {name} is too shallow for any strut to carry its load."
    if truss.tan_theta < corbels.FLATTEST:
        return f"The strut of the {name} lies at {math.floor(math.degrees(truss.theta))}°, and the method needs 45°."
    if concrete.dapped and F / truss.F_t <= corbels.FLATTEST_BEHIND_HANGERS:
        return "The pull on the nib makes the strut behind the hangers flatter than 30°."
    return None


def outside(concrete: Concrete, load: Load, why: str) -> Findings:
    return Findings((_check_bearing(concrete, load),), outside=why)


def tie_depth(concrete: Concrete, tie: tuple[Leg, ...]) -> float:
    """Only bars that pass the pad's outer edge hold the node."""
    edge = concrete.pad.x + concrete.pad.length / 2
    return node_depth([leg for leg in tie if leg.outer.reach + leg.diameter / 2 >= edge - 0.5], 0.0)


def check_cantilever(concrete: Concrete, load: Load, bars: Bars, truss: Cantilever) -> Iterator[Check]:
    corbel = specs.CORBEL_TIE, specs.CORBEL_NODE, specs.CORBEL_ANCHORAGE
    tie, node, anchorage = (specs.NIB_TIE, specs.NIB_NODE, specs.NIB_ANCHORAGE) if concrete.dapped else corbel
    pad, strengths, area, f_n = concrete.pad, load.strengths, area_of(bars.tie), _node_limit(concrete, load)
    values = {
        "F_Ed_kN": load.F / KN,
        "H_Ed_kN": load.H / KN,
        "a_c_mm": pad.x,
        "b_n_mm": pad.width,
        "t_mm": pad.depth,
        "y_s_mm": level_of(bars.tie),
        "d_mm": truss.z + truss.a_0 / 2,
        "f_n_MPa": f_n,
        "x_1_mm": 2 * (truss.c_e - truss.e - pad.x),
        "e_mm": truss.e,
        "c_e_mm": truss.c_e,
        "M_Eds_kNm": truss.M_Eds / KNM,
        "mu": truss.mu,
        "beta": truss.a_0 / (truss.z + truss.a_0 / 2),
        "z_mm": truss.z,
        "theta_deg": math.degrees(truss.theta),
        "a_0_mm": truss.a_0,
        "F_c0_kN": truss.F_c0 / KN,
        "sigma_c0_MPa": truss.F_c0 / (pad.width * truss.a_0),
        "A_s_req_mm2": truss.F_t / strengths.f_yd,
        "A_s_mm2": area,
        "f_yd_MPa": strengths.f_yd,
    }
    remark = "The node behind the root is sized for its stress limit."
    yield tie.compare(truss.F_t, area * strengths.f_yd, values=values, remark=remark)
    yield _check_bearing(concrete, load)
    if u := tie_depth(concrete, bars.tie):
        values = {"F_t_kN": truss.F_t / KN, "u_mm": u, "b_n_mm": pad.width}
        yield node.compare(truss.F_t / (pad.width * u), strengths.CCT, values=values)
    else:
        yield node.compare(strengths.CCT, 0.0, remark="The tie stops short of the pad's outer edge.")
    alpha = pressure_factor(p=load.F / (pad.width * pad.length))
    yield check_anchorage(
        anchorage, concrete, strengths, bars.tie, truss.F_t, start=pad.x - pad.length / 2, outward=True, alpha=alpha
    )
    yield from check_placing(concrete, bars.tie)


def _check_bearing(concrete: Concrete, load: Load) -> Check:
    pad, spec = concrete.pad, specs.NIB_BEARING if concrete.dapped else specs.CORBEL_BEARING
    area = max(pad.width * pad.length - concrete.holes, 1.0)
    stress = corbels.bearing_stress(F=max(load.F, load.H), H=load.H, area=area)
    values = {"F_Ed_kN": load.F / KN, "H_Ed_kN": load.H / KN, "a_5_mm": pad.length, "area_mm2": area}
    return spec.compare(stress, load.strengths.CCT, values=values)
