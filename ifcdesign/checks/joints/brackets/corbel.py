"""A corbel under one load, by EN 1992-1-1 J.3."""

from ifcdesign.checks.joints.brackets import specs
from ifcdesign.checks.joints.brackets.cantilever import check_cantilever, outside, solve, why_outside
from ifcdesign.checks.joints.brackets.legs import area_of, check_anchorage, level_of
from ifcdesign.checks.joints.brackets.model import Bars, Concrete, Findings, Load
from ifcdesign.eurocode.en1992 import shear
from ifcdesign.eurocode.en1992.strut_and_tie import solve_truss
from ifcdesign.structure.forces import KN
from ifcdesign.structure.result import Check, Value


def verify_corbel(concrete: Concrete, load: Load, bars: Bars) -> Findings:
    level = level_of(bars.tie)
    load, found = solve(concrete, load, level)
    if why := why_outside(concrete, load.F, found):
        return outside(concrete, load, why)
    behind = check_anchorage(
        specs.HOST_ANCHORAGE, concrete, load.strengths, bars.tie, found.F_t, start=-concrete.near_bars, outward=False
    )
    at_pad = concrete.pad.x + found.e
    truss = solve_truss(
        nodes={"A": (at_pad, level), "B": (at_pad - found.c_e, level + found.z), "T": (at_pad - found.c_e, level)},
        members=(("A", "B"), ("A", "T")),
        loads={"A": (load.H, load.F), "T": (-found.F_t, 0.0)},
        supports=(("B", (1.0, 0.0)), ("B", (0.0, 1.0))),
        combination=load.combination,
    )
    return Findings((*check_cantilever(concrete, load, bars, found), behind, _check_links(concrete, load, bars)), truss)


def _check_links(concrete: Concrete, load: Load, bars: Bars) -> Check:
    provisions, area = concrete.provisions, area_of(bars.tie)
    if concrete.is_short:
        needed = provisions.horizontal_links * area
        return specs.CORBEL_LINKS.compare(needed, bars.horizontal_area, values={"direction": "horizontal"})
    V_Rd_c = _resistance_without_links(concrete, load, bars)
    needed = provisions.vertical_links * load.F / load.strengths.f_yd if V_Rd_c < load.F else 0.0
    provided = sum(link.area for link in bars.links)
    values: dict[str, Value] = {"direction": "vertical", "V_Rd_c_kN": V_Rd_c / KN}
    return specs.CORBEL_LINKS.compare(needed, provided, values=values, utilisation=None if needed else 0.0)


def _resistance_without_links(concrete: Concrete, load: Load, bars: Bars) -> float:
    provisions, strengths, b = concrete.provisions, load.strengths, concrete.b
    h = concrete.depth_at(concrete.pad.x - concrete.pad.length / 2)
    d, f_ck = max(h - level_of(bars.tie), 1.0), strengths.f_ck
    C_Rd_c, rho_l = provisions.C_Rd_c / strengths.gamma_c, area_of(bars.tie) / (b * d)
    return float(
        shear.resistance_without_links(
            v_c=shear.concrete_shear_stress(C_Rd_c=C_Rd_c, f_ck=f_ck, d=d, rho_l=rho_l),
            v_min=shear.least_shear_stress(factor=provisions.v_min_factor, f_ck=f_ck, d=d),
            k_1=provisions.k_1_shear,
            sigma=load.H / (b * h),
            f_cd=strengths.f_cd,
            b_w=b,
            d=d,
        )
    )
