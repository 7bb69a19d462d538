"""The quantities that an office rule can limit. Each gives None for a member that does not have it."""

import math
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass

from ifcdesign.structure.cage import Cage, Links
from ifcdesign.structure.material import MaterialKind
from ifcdesign.structure.member import Body
from ifcdesign.structure.result import MemberResult

Measure = Callable[[MemberResult], float | str | None]


@dataclass(frozen=True, slots=True)
class Quantity:
    """`lacking` completes the sentence "It is not known, since ...". `of_bars` says that the cage decides it."""

    measure: Measure
    lacking: str
    of_bars: bool = False


def _of_body(measure: Callable[[Body], float]) -> Quantity:
    return Quantity(lambda r: measure(r.member.body) if r.member.body else None, "the solid could not be read")


def _of_cage(measure: Callable[[Cage, Body], float | None]) -> Quantity:
    return Quantity(
        lambda r: measure(r.cage, r.member.body) if r.cage and r.member.body else None,
        "the member has no such bars",
        of_bars=True,
    )


def _strength(kind: MaterialKind) -> Quantity:
    def measure(result: MemberResult) -> float | None:
        material = result.member.material
        return material.strength if material.kind is kind and material.origin.stated else None

    return Quantity(measure, f"no {kind} grade is stated for the member")


def _grade(result: MemberResult) -> str | None:
    material = result.member.material
    return material.grade if material.origin.stated else None


def _mm(length: float) -> float:
    """A solid of 250 mm may measure a hair less."""
    return round(length, 1)


def _least_radius(body: Body) -> float:
    """Of gyration, about the weaker principal axis."""
    section = body.section
    least = (section.I_y + section.I_z) / 2 - math.hypot((section.I_y - section.I_z) / 2, section.I_yz)
    return math.sqrt(least / section.area)


def _main_bars(cage: Cage) -> Iterator[float]:
    yield from (bar.diameter for bar in cage.bars)
    yield from cage.end_bars
    if cage.mesh:
        yield cage.mesh.diameter
    for part in cage.parts:
        yield from _main_bars(part.cage)


def _links(cage: Cage) -> Iterable[Links]:
    return (*cage.links, *(links for part in cage.parts for links in _links(part.cage)))


def _steel_percent(cage: Cage, body: Body) -> float | None:
    area = sum(bar.area for bar in cage.bars if bar.start <= body.length / 2 < bar.end)
    return 100 * area / body.section.area if area or cage.plain else None


QUANTITIES = {
    "b_mm": _of_body(lambda body: _mm(body.section.b)),
    "h_mm": _of_body(lambda body: _mm(body.section.h)),
    "least_side_mm": _of_body(lambda body: _mm(min(body.section.b, body.section.h))),
    "area_mm2": _of_body(lambda body: round(body.section.area)),
    "length_mm": _of_body(lambda body: _mm(body.length)),
    "volume_m3": _of_body(lambda body: round(body.volume / 1e9, 4)),
    "length_over_b": _of_body(lambda body: _mm(body.length) / _mm(body.section.b)),
    "length_over_h": _of_body(lambda body: _mm(body.length) / _mm(body.section.h)),
    "length_over_i": _of_body(lambda body: _mm(body.length) / _least_radius(body)),
    "grade": Quantity(_grade, "no grade is stated for the member"),
    "f_ck_MPa": _strength(MaterialKind.CONCRETE),
    "f_y_MPa": _strength(MaterialKind.STEEL),
    "cover_mm": _of_cage(lambda cage, body: _mm(cage.cover)),
    "least_bar_mm": _of_cage(lambda cage, body: min(_main_bars(cage), default=None)),
    "greatest_bar_mm": _of_cage(lambda cage, body: max(_main_bars(cage), default=None)),
    "least_link_mm": _of_cage(lambda cage, body: min((links.diameter for links in _links(cage)), default=None)),
    "link_spacing_mm": _of_cage(lambda cage, body: max((_mm(links.spacing) for links in _links(cage)), default=None)),
    "steel_percent": _of_cage(_steel_percent),
    "utilisation": Quantity(lambda result: result.utilisation, "no strength check ran"),
}
