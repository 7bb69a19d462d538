"""A dapped end with vertical hangers under one load, by EN 1992-1-1 10.9.4.6.

The nib's strut runs from A at the pad to B at the top of the hangers, and a second one from their foot C to D, where
the nib's tie ends. A second group of links joins D to E on the bottom tie.
"""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ifcdesign.checks.joints.brackets import specs
from ifcdesign.checks.joints.brackets.cantilever import check_cantilever, outside, solve, tie_depth, why_outside
from ifcdesign.checks.joints.brackets.legs import area_of, check_anchorage, check_placing, level_of, node_depth
from ifcdesign.checks.joints.brackets.model import Bars, Concrete, Findings, Leg, Link, Load
from ifcdesign.checks.spec import Spec
from ifcdesign.eurocode.en1992.anchorage import lap_length
from ifcdesign.eurocode.en1992.corbels import Cantilever
from ifcdesign.eurocode.en1992.strut_and_tie import solve_truss, strut_splitting_tie
from ifcdesign.structure.cage import bar_area
from ifcdesign.structure.forces import KN
from ifcdesign.structure.joints import Truss
from ifcdesign.structure.result import Check

# Of the run of the strut C-D: how far the second links may lie from D, and how far their centroid may.
SPREAD, _OFF_CENTRE = 0.5, 0.1
_HANGER_SLACK = 15.0  # hangers that end this far inside the cover still reach the top node
_ZONE_SLACK = 2.0


class Strut(NamedTuple):
    """`splitting` is the area of upright links that would hold it together."""

    force: float
    theta: float
    width: float
    breadth: float
    stress: float
    T: float
    splitting: float


def lost_depth(concrete: Concrete, hangers: Sequence[Link]) -> float:
    top = min((link.high + link.diameter / 2 for link in hangers), default=concrete.h)
    return max(concrete.h - top - concrete.provisions.cover - _HANGER_SLACK, 0.0)


def second_node(load: Load, nib: Cantilever, x_1: float, rise: float) -> float:
    """How far D lies behind the root, with the ties `rise` apart."""
    return x_1 / 2 + rise * nib.F_t / load.F


def verify_dapped_end(concrete: Concrete, load: Load, bars: Bars) -> Findings:
    if bars.x_1 > concrete.h / 2 + _ZONE_SLACK:
        return outside(concrete, load, "The hangers are spread over more than half the depth of the nib.")
    level, bottom = level_of(bars.tie), level_of(bars.bottom)
    load, nib = solve(concrete, load, level, bars.x_1, lost_depth(concrete, bars.hangers))
    if why := why_outside(concrete, load.F, nib):
        return outside(concrete, load, why)
    x_D = second_node(load, nib, bars.x_1, level - bottom)
    checks = (
        *check_cantilever(concrete, load, bars, nib),
        *_check_nib_strut(concrete, load, bars, nib),
        *_check_hangers(concrete, load, bars),
        *_check_bottom_tie(concrete, load, bars, nib.F_t),
        *_check_second_strut(concrete, load, bars, nib.F_t, x_D),
    )
    return Findings(checks, _truss(concrete, load, nib, bars, x_D))


def _truss(concrete: Concrete, load: Load, nib: Cantilever, bars: Bars, x_D: float) -> Truss:
    level, bottom, x_B = level_of(bars.tie), level_of(bars.bottom), -bars.x_1 / 2
    top = level + nib.z
    nodes = {"A": (concrete.pad.x + nib.e, level), "B": (x_B, top), "C": (x_B, bottom)}
    return solve_truss(
        nodes=nodes | {"D": (-x_D, level), "E": (-x_D, bottom), "F": (-x_D, top)},
        members=[(start, end) for start, end in map(tuple, ("AB", "AD", "BF", "BC", "CD", "CE", "DE"))],
        loads={"A": (load.H, load.F)},
        supports=(("F", (1.0, 0.0)), ("E", (1.0, 0.0)), ("E", (0.0, 1.0))),
        combination=load.combination,
    )


def _strut(concrete: Concrete, load: Load, theta: float, rise: float, faces: Sequence[tuple[float, float]]) -> Strut:
    """`faces` are the length and the depth of the nodes that set its width."""
    force = load.F / math.sin(theta)
    width = max(min(length * math.sin(theta) + depth * math.cos(theta) for length, depth in faces), 1.0)
    T = strut_splitting_tie(force=force, a=width, length=rise / math.sin(theta))
    splitting = 2 * T / (load.strengths.f_yd * math.cos(theta))
    return Strut(force, theta, width, concrete.pad.width, force / (concrete.pad.width * width), T, splitting)


def _check_strut(spec: Spec, strut: Strut, cracked: float, held: float) -> Check:
    values = {
        "F_kN": strut.force / KN,
        "theta_deg": math.degrees(strut.theta),
        "w_mm": strut.width,
        "b_n_mm": strut.breadth,
        "T_kN": strut.T / KN,
        "A_s_splitting_mm2": strut.splitting,
    }
    return spec.compare(strut.stress, cracked if strut.stress <= cracked else held, values=values)


def _hanger_room(concrete: Concrete, bars: Bars) -> float:
    return max(bars.x_1 - 2 * concrete.provisions.cover, 0.0)


def _check_nib_strut(concrete: Concrete, load: Load, bars: Bars, nib: Cantilever) -> Iterator[Check]:
    faces = (concrete.pad.length, tie_depth(concrete, bars.tie)), (_hanger_room(concrete, bars), nib.a_0)
    strut = _strut(concrete, load, nib.theta, nib.z, faces)
    yield _check_strut(specs.NIB_STRUT, strut, load.strengths.strut, load.strengths.CCT)
    if strut.stress > load.strengths.strut and strut.splitting:
        yield specs.SPLITTING.compare(strut.splitting, sum(link.area for link in bars.links))


def _check_hangers(concrete: Concrete, load: Load, bars: Bars) -> Iterator[Check]:
    area, sizes = sum(link.area for link in bars.hangers), [link.diameter for link in bars.hangers]
    yield specs.HANGERS.compare(
        load.F, area * load.strengths.f_yd, values={"A_s_mm2": area, "f_yd_MPa": load.strengths.f_yd}
    )
    if len(sizes) > 1:
        length = sum(sizes) + (len(sizes) - 1) * concrete.provisions.gap(max(sizes))
        yield specs.HANGER_FIT.compare(length, _hanger_room(concrete, bars), values={"x_1_mm": bars.x_1})


def _check_bottom_tie(concrete: Concrete, load: Load, bars: Bars, force: float) -> Iterator[Check]:
    strengths, area, u = load.strengths, area_of(bars.bottom), node_depth(bars.bottom, concrete.soffit)
    yield specs.BOTTOM_TIE.compare(force, area * strengths.f_yd, values={"A_s_mm2": area, "f_yd_MPa": strengths.f_yd})
    values = {"F_t_kN": force / KN, "u_mm": u, "b_n_mm": concrete.pad.width}
    yield specs.BOTTOM_NODE.compare(force / (concrete.pad.width * max(u, 1.0)), strengths.CTT, values=values)
    yield check_anchorage(
        specs.BOTTOM_ANCHORAGE, concrete, strengths, bars.bottom, force, start=-bars.x_1, outward=True
    )
    yield from check_placing(concrete, bars.bottom, bottom=True)


def _check_second_strut(concrete: Concrete, load: Load, bars: Bars, force: float, x_D: float) -> Iterator[Check]:
    strengths, rise = load.strengths, level_of(bars.tie) - level_of(bars.bottom)
    faces = [(_hanger_room(concrete, bars), node_depth(bars.bottom, concrete.soffit))]
    strut = _strut(concrete, load, math.atan2(load.F, force), rise, faces)
    yield _check_strut(specs.BOTTOM_STRUT, strut, strengths.strut, strengths.CTT)
    group = _centred(bars.beam_links, -x_D, x_D - bars.x_1 / 2)
    area = sum(link.area for link in group)
    values = {"x_D_mm": x_D, "z_CD_mm": rise, "A_s_mm2": area}
    yield specs.SECOND_LINKS.compare(load.F, area * strengths.f_yd, values=values)
    if strut.stress > strengths.strut:
        crossing = sum(link.area for link in bars.beam_links if link.x >= -x_D) * strengths.f_yd
        remark = "The links between the hangers and D carry the strut's splitting and half of the reaction."
        yield specs.SECOND_LINKS.compare(
            load.F / 2 + strut.splitting * strengths.f_yd, crossing, values=values, remark=remark
        )
    first = max((link.x for link in group), default=-x_D)
    yield check_anchorage(specs.TIE_ANCHORAGE, concrete, strengths, bars.tie, force, start=first, outward=False)
    yield _check_lap(concrete, load, bars.bottom, force, -first)


def _centred(links: Sequence[Link], x: float, run: float) -> list[Link]:
    """The links near `x`, less those that pull their centroid away from it."""
    group = sorted(link for link in links if abs(link.x - x) <= SPREAD * run)
    while group:
        offset = sum(link.area * (link.x - x) for link in group) / sum(link.area for link in group)
        if abs(offset) <= _OFF_CENTRE * run:
            break
        group.pop(-1 if offset > 0 else 0)
    return group


def lap_of(
    concrete: Concrete, load: Load, sizes: Sequence[float], force: float, behind: float
) -> tuple[float, float] | None:
    """Where the lap of a bottom tie of bars of these `sizes` begins, at least so far `behind` the root, and its length.

    It begins where the beam's bars are enough for the force; None if they never are.
    """
    strengths, good = load.strengths, concrete.provisions.good_bond
    for start in sorted({behind, *(bar.behind for bar in concrete.main_bars if bar.behind > behind)}):
        main = [bar.diameter for bar in concrete.main_bars if bar.behind <= start]
        if sum(map(bar_area, main)) * strengths.f_yd >= force:
            stressed = [(max(bars), force / sum(map(bar_area, bars))) for bars in (sizes, main)]
            basic = [(size, strengths.basic_length(size, stress, good)) for size, stress in stressed]
            return start, max(
                lap_length(l_b_rqd=rqd, diameter=size, alpha=1.0, lapped_share=1.0) for size, rqd in basic
            )
    return None


def _check_lap(concrete: Concrete, load: Load, legs: Sequence[Leg], force: float, behind: float) -> Check:
    lap = lap_of(concrete, load, [leg.diameter for leg in legs], force, behind)
    if lap is None:
        return specs.LAP.compare(1.0, 0.0, remark="The beam's bottom bars are too few for the force of the tie.")
    start, length = lap
    reach = min(-leg.inner.x for leg in legs)
    return specs.LAP.compare(length, max(reach - start, 0.0), values={"from_root_mm": start, "F_kN": force / KN})
