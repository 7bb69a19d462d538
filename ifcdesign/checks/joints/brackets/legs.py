"""The bars of a tie: where they lie, how they are anchored, and whether they keep their distances."""

import math
from collections.abc import Iterator, Sequence
from itertools import combinations

from ifcdesign.checks.joints.brackets import specs
from ifcdesign.checks.joints.brackets.model import Concrete, End, Leg
from ifcdesign.checks.joints.core import Strengths
from ifcdesign.checks.spec import Spec
from ifcdesign.eurocode.en1992.anchorage import anchorage_length
from ifcdesign.structure.result import Check

FREE_TAIL = 5.0  # EN 1992-1-1 8.3(3): diameters past a bend that count whatever its mandrel
_TOUCHING = 2.0
_ROUNDING = 0.5  # of modelled coordinates


def area_of(legs: Sequence[Leg]) -> float:
    return sum(leg.area for leg in legs)


def level_of(legs: Sequence[Leg]) -> float:
    return sum(leg.area * leg.s for leg in legs) / area_of(legs)


def node_depth(legs: Sequence[Leg], face: float) -> float:
    """EN 1992-1-1 Figure 6.27: u, which is centred on the tie and so at most twice its distance from the `face`."""
    if not legs:
        return 0.0
    outermost, innermost = min(leg.s for leg in legs), max(leg.s for leg in legs)
    last_layer = min(leg.s for leg in legs if leg.s > innermost - leg.diameter / 2)
    return min(outermost + last_layer - 2 * face, 2 * (level_of(legs) - face))


def check_anchorage(
    spec: Spec,
    concrete: Concrete,
    strengths: Strengths,
    legs: Sequence[Leg],
    force: float,
    *,
    start: float,
    outward: bool,
    alpha: float = 1.0,
) -> Check:
    """From the x `start`. Each bar takes what its own length anchors; the lengths reported are means."""
    good, area = concrete.provisions.good_bond, area_of(legs)
    anchored = needed = useful = available = basic = 0.0
    for leg in legs:
        length = _available(concrete, strengths, legs, leg, start, outward, alpha)
        at_yield = strengths.basic_length(leg.diameter, strengths.f_yd, good)
        l_b_rqd, share = at_yield * force / area / strengths.f_yd, leg.area / area
        if length >= anchorage_length(l_b_rqd=0.0, diameter=leg.diameter, alpha=alpha):
            anchored += leg.area * strengths.f_yd * min(length / (alpha * at_yield), 1.0)
        needed += share * anchorage_length(l_b_rqd=l_b_rqd, diameter=leg.diameter, alpha=alpha)
        useful += share * min(length, alpha * at_yield)
        available, basic = available + share * length, basic + share * l_b_rqd
    values = {
        "sigma_sd_MPa": force / area,
        "f_bd_MPa": strengths.bond(legs[0].diameter, good),
        "l_b_rqd_mm": basic,
        "alpha_5": alpha,
        "l_av_mm": available,
        "anchored_kN": anchored / 1000,
    }
    ratio = max(force / anchored, needed / available) if anchored else max(needed / max(useful, 1.0), 1.01)
    return spec.compare(needed, needed / ratio if anchored else useful, values=values, utilisation=ratio)


def _available(
    concrete: Concrete, strengths: Strengths, legs: Sequence[Leg], leg: Leg, start: float, outward: bool, alpha: float
) -> float:
    end, size = leg.outer if outward else leg.inner, leg.diameter
    straight = end.x - start if outward else start - end.x
    if straight < 0:
        if -straight >= end.radius:
            return 0.0
        straight = -end.radius * math.asin(-straight / end.radius)
    free = straight + end.arc + min(end.tail, FREE_TAIL * size)
    if end.tail <= FREE_TAIL * size + _ROUNDING:
        return free
    # The rest of the tail counts as far as the concrete in the bend bears it, and has no pressure on it.
    per_newton = strengths.bend_mandrel(1.0, _bend_spacing(concrete, legs, leg, end), size)
    bond = math.pi * size * strengths.bond(size, concrete.provisions.good_bond)
    borne = max(straight, 0.0) + alpha * (2 * end.radius - size) / per_newton / bond
    return max(free, min(free + alpha * (end.tail - FREE_TAIL * size), borne))


def _bend_spacing(concrete: Concrete, legs: Sequence[Leg], leg: Leg, end: End) -> float:
    """EN 1992-1-1 8.3(3): a_b."""
    halves = (math.hypot(leg.y - other.y, leg.s - other.s) / 2 for other in legs if other is not leg)
    return max(min(abs(leg.s) if end.flat else concrete.b / 2 - abs(leg.y), min(halves, default=math.inf)), 1.0)


def check_placing(concrete: Concrete, legs: Sequence[Leg], *, bottom: bool = False) -> Iterator[Check]:
    """Of the tie in the cantilever, or of that at the `bottom` of a dapped beam. Bars may touch in pairs."""
    provisions = concrete.provisions
    gaps = [
        (provisions.gap(max(a.diameter, b.diameter)), math.hypot(a.y - b.y, a.s - b.s) - (a.diameter + b.diameter) / 2)
        for a, b in combinations(legs, 2)
    ]
    apart = [pair for pair in gaps if abs(pair[1]) > _TOUCHING]
    if gaps := apart if len(gaps) - len(apart) <= len(legs) / 2 else gaps:
        yield _at_least(specs.SPACING, gaps)
    ends = [(leg, end) for leg in legs for end in (leg.outer, leg.inner) if end.arc]
    if bends := [(provisions.mandrel(leg.diameter), 2 * end.radius - leg.diameter) for leg, end in ends]:
        yield _at_least(specs.MANDREL, bends)
    tip, face = (0.0, concrete.soffit) if bottom else (concrete.projection, 0.0)
    heated = [min(concrete.b / 2 - abs(leg.y), tip - leg.outer.reach, leg.s - face if bottom else tip) for leg in legs]
    # A stated cover that is too thin fails the member itself.
    covers = [
        (
            min(provisions.need.nominal(leg.diameter, 0.0), provisions.cover_of(leg.diameter)),
            min(concrete.b / 2 - abs(leg.y), leg.s - face, tip - leg.outer.reach if leg.outer.arc else math.inf)
            - leg.diameter / 2,
        )
        for leg in legs
    ]
    yield _at_least(specs.COVER, covers)
    if provisions.fire:
        mean = sum(leg.area * distance for leg, distance in zip(legs, heated, strict=True)) / area_of(legs)
        yield _at_least(specs.FIRE, [(provisions.fire, mean), (provisions.fire / 2, min(heated))])


def _at_least(spec: Spec, pairs: Sequence[tuple[float, float]]) -> Check:
    required, found = min(pairs, key=lambda pair: pair[1] / pair[0])
    return spec.compare(required, required if 0 < required - found <= _ROUNDING else max(found, 0.0))
