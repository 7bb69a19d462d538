"""The cast-in plates of a joint, with the loops that anchor them."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from ifcdesign.checks.joints.braces.region import Plane, Region
from ifcdesign.checks.joints.braces.specs import ANCHORAGE, BEARING, LOOPS, MANDREL
from ifcdesign.checks.sheet import Sheet
from ifcdesign.eurocode.en1992 import anchorage, shear
from ifcdesign.structure.arrays import Floats
from ifcdesign.structure.brace_joints import Landing, Widening
from ifcdesign.structure.cage import bar_area
from ifcdesign.structure.forces import KN
from ifcdesign.structure.result import Check, Value

_ONE_PLATE = 0.75  # braces within so many column depths on one face share a plate
_LONGEST = 450.0  # from the braces to the furthest loop, where the plate's height is not given
_LEAST_HEIGHT = 200.0
_EDGE = 30.0  # from a loop to the edge of the plate
_WIDTH = 0.8  # of the concrete
_PRYING_ARM = 0.4  # of the plate's height
_FRICTION = 0.5  # EN 1992-1-1 6.2.5(2): mu of a surface cast against steel
_INTERFACE = 0.5  # EN 1992-1-1 (6.25): of nu f_cd


@dataclass(frozen=True, slots=True)
class Loop:
    """Two legs from a plate, `spread` apart about `beside`, level or else `along` the brace.

    `length` runs from the column's face to the crown, and `cover` from the legs to the nearest side or end.
    """

    level: float
    beside: float
    spread: float
    diameter: float
    length: float
    cover: float
    mandrel: float
    along: bool = False


@dataclass(frozen=True, slots=True, eq=False)
class Plate:
    """It may reach from `bottom` to `top`. `pulls[brace, row]` act square to it, and `slide[row]` up along it."""

    plane: Plane
    landings: tuple[Landing, ...]
    level: float
    bottom: float
    top: float
    width: float
    pulls: Floats
    slide: Floats

    @property
    def side(self) -> int:
        return self.landings[0].side

    @property
    def widening(self) -> Widening | None:
        return self.landings[0].widening

    @property
    def clamp(self) -> Floats:
        """The least pressure that holds it: by friction, and by a strut flat enough to stay inside a corbel."""
        slope = np.full(len(self.slide), _FRICTION)
        if corbel := self.widening:
            projection = max(one.reach for one in self.landings) - self.plane.depth / 2
            room = np.where(self.slide > 0, corbel.top - self.level, self.level - corbel.bottom)
            slope = np.minimum(slope, np.maximum(room, 1.0) / projection)
        return np.asarray(np.abs(self.slide) / slope)

    @property
    def contact(self) -> Floats:
        """The force square to it with which it presses on the concrete, by row."""
        return np.asarray(np.maximum(-self.pulls.sum(axis=0), self.clamp))

    @property
    def anchor_force(self) -> Floats:
        """In level anchors, by row."""
        return np.asarray(self.pulls.sum(axis=0) + self.contact)


def plates_of(region: Region) -> Iterator[Plate]:
    for plane in region.planes.values():
        for side in (-1, 1):
            face = [one for one in region.meeting.landings if (one.axis, one.side) == (plane.axis, side)]
            groups: list[list[Landing]] = []
            for one in sorted(face, key=lambda one: one.level):
                first = groups[-1][0] if groups else None
                if not first or one.level - first.level > _ONE_PLATE * plane.depth or one.widening != first.widening:
                    groups.append([])
                groups[-1].append(one)
            between = ((lower[-1].level + upper[0].level) / 2 for lower, upper in pairwise(groups))
            for group, room in zip(groups, pairwise((0.0, *between, region.case.body.length)), strict=False):
                yield _plate(region, plane, tuple(group), room)


def _plate(region: Region, plane: Plane, landings: tuple[Landing, ...], room: tuple[float, float]) -> Plate:
    settings, corbel = region.case.member.settings, landings[0].widening
    level = sum(one.level for one in landings) / len(landings)
    reach = settings.brace_plate_height_mm / 2 if settings.brace_plate_height_mm else _LONGEST
    # A plate that the end of the concrete cuts short keeps its height by moving along.
    low, high = (max(room[0], corbel.bottom), min(room[1], corbel.top)) if corbel else room
    middle = max(min(level, high - reach), low + reach)
    concrete = corbel.width if corbel else plane.width
    width = min(settings.brace_plate_width_mm or _WIDTH * concrete, concrete)
    pulls = np.array([region.force(one) * math.cos(one.angle) for one in landings])
    slide = np.sum([region.force(one) * math.sin(one.angle) for one in landings], axis=0)
    return Plate(plane, landings, level, max(middle - reach, low), min(middle + reach, high), width, pulls, slide)


def plate_height(region: Region, plate: Plate, loops: Sequence[Loop]) -> float:
    """As given, or what the braces and loops take."""
    levels = [*(loop.level for loop in loops), *(one.level for one in plate.landings)]
    needed = max(max(levels) - min(levels) + 2 * _EDGE, _LEAST_HEIGHT, plate.plane.depth / 2)
    return min(
        region.case.member.settings.brace_plate_height_mm or 10 * math.ceil(needed / 10), plate.top - plate.bottom
    )


def loop_checks(region: Region, plate: Plate, loops: Sequence[Loop]) -> Iterator[Check]:
    part = region.meeting.name
    if not loops:
        remark = "The loops do not fit on the plate."
        yield LOOPS.compare(float(plate.contact.max()), 0.0, part=part, remark=remark)
        return
    area = sum(2 * bar_area(loop.diameter) for loop in loops)
    force, f_yd = _loop_force(region, plate, loops), region.strength("f_yd")
    row = int((force / f_yd).argmax())
    values: dict[str, Value] = {"H_kN": plate.pulls[:, row].sum() / KN, "V_kN": plate.slide[row] / KN}
    values |= {"contact_kN": plate.contact[row] / KN}
    values |= {"mu": _FRICTION, "A_s_mm2": area, "f_yd_MPa": f_yd[row], "along_brace": loops[0].along}
    yield LOOPS.compare(force[row], area * f_yd[row], region.place(row, plate.level), values, part=part)
    for accidental, material in region.materials.items():
        row = int(np.where(region.rows.accidental == accidental, force, -1.0).argmax())
        sigma, place = float(force[row]) / area, region.place(row, plate.level)
        pushed = loops[0].along and bool((plate.anchor_force * plate.pulls < 0).any())
        lengths, bends = [], []
        for loop in loops:
            size, c_d = loop.diameter, loop.cover
            alpha = anchorage.shape_factor(c_d=c_d, diameter=size) * anchorage.bent_cover_factor(c_d=c_d, diameter=size)
            alpha, l_b_rqd = 1.0 if pushed else alpha, material.basic_length(size, sigma, good_bond=False)
            l_bd = anchorage.anchorage_length(l_b_rqd=l_b_rqd, diameter=size, alpha=alpha)
            values = {"sigma_sd_MPa": sigma, "l_b_rqd_mm": l_b_rqd, "c_d_mm": c_d, "alpha": alpha, "diameter_mm": size}
            lengths.append((l_bd, loop.length, values))
            F_bt, a_b = sigma * bar_area(size), _bend_room(loop, loops)
            values = {"F_bt_kN": F_bt / KN, "a_b_mm": a_b, "diameter_mm": size, "f_cd_MPa": material.f_cd}
            bends.append((material.bend_mandrel(F_bt, a_b, size), loop.mandrel, values))
        for spec, found in ((ANCHORAGE, lengths), (MANDREL, bends)):
            needed, has, values = max(found, key=lambda one: one[0] / max(one[1], 1e-9))
            yield spec.compare(needed, has, place, values, part=part)


def _loop_force(region: Region, plate: Plate, loops: Sequence[Loop]) -> Floats:
    """With what it adds that the braces miss the middle of the loops."""
    areas = [bar_area(loop.diameter) for loop in loops]
    level, beside = np.average([(loop.level, loop.beside) for loop in loops], axis=0, weights=areas)
    half_width = max(abs(loop.beside - beside) + loop.spread / 2 for loop in loops)
    uneven = 1 + max(abs(one.offset - beside) for one in plate.landings) / max(half_width, loops[0].diameter)
    misses = np.array([one.level - level for one in plate.landings])
    prying = np.abs(misses @ plate.pulls) / (_PRYING_ARM * plate_height(region, plate, loops))
    pull, clamping = plate.pulls.sum(axis=0), plate.anchor_force
    if loops[0].along:
        return np.asarray(uneven * np.where(clamping > 0, np.hypot(pull, plate.slide) + prying, 0.0))
    return np.asarray(uneven * np.maximum(clamping, pull + prying))


def _bend_room(loop: Loop, loops: Sequence[Loop]) -> float:
    """EN 1992-1-1 8.3(3): a_b."""
    gaps = [math.hypot(other.level - loop.level, other.beside - loop.beside) for other in loops if other is not loop]
    return max(min(min(gaps, default=math.inf) / 2, loop.cover + loop.diameter / 2), loop.diameter / 2)


def bearing_check(sheet: Sheet, region: Region, plate: Plate, loops: Sequence[Loop]) -> Check:
    height = plate_height(region, plate, loops)
    area, tied = max(height * plate.width, 1.0), plate.anchor_force > 0
    nu = shear.strength_reduction(factor=sheet.annex["nu_factor"], f_ck=region.case.strength)
    stresses = np.array([np.hypot(plate.contact, plate.slide), np.abs(plate.slide)]) / area
    node = np.where(tied, region.strength("CCT"), region.strength("CCC"))
    limits = np.array([node, _INTERFACE * nu * region.strength("f_cd")])
    kind, row = divmod(int((stresses / limits).argmax()), len(tied))
    values: dict[str, Value] = {"plate_height_mm": height, "plate_width_mm": plate.width}
    values |= {"contact_kN": plate.contact[row] / KN, "V_kN": plate.slide[row] / KN, "stress": ("node", "shear")[kind]}
    place = region.place(row, plate.level)
    return BEARING.compare(stresses[kind, row], limits[kind, row], place, values, part=region.meeting.name)
