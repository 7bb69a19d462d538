"""Places the bars and links of a column."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise, product

import numpy as np

from ifcdesign.checks.concrete.web import Web
from ifcdesign.detailing.cages.seats import seated_column_bars
from ifcdesign.structure.cage import Bar, Links, bar_area
from ifcdesign.structure.notation import LinkNote
from ifcdesign.structure.section import Section, Shape

_ROUGH_AXIS_DISTANCE = 50.0
_HALF_FLOOR = 300.0


@dataclass(frozen=True)
class Pattern:
    """`diameters` are thickest first. `along_b` counts the bars on each face of width b, corners included."""

    diameters: tuple[float, ...]
    along_b: int

    @property
    def along_h(self) -> int:
        return len(self.diameters) // 2 - self.along_b + 2

    @cached_property
    def area(self) -> float:
        return sum(map(bar_area, self.diameters))

    @cached_property
    def _arms(self) -> tuple[float, float]:
        """The mean distance of the bars from the y and the z axis, over that of the corner bars."""

        def mean(on_face: int, on_side: int) -> float:
            between = sum(abs(2 * k / (on_side - 1) - 1) for k in range(1, on_side - 1))
            return 2 * (on_face + between) / len(self.diameters)

        return mean(self.along_b, self.along_h), mean(self.along_h, self.along_b)

    def leverage(self, section: Section) -> tuple[float, float]:
        """The plastic moduli of the bars about y and z, near enough for ranking."""
        arm_y, arm_z = (2 / math.pi,) * 2 if section.shape is Shape.CIRCLE else self._arms
        half_b, half_h = section.b / 2 - _ROUGH_AXIS_DISTANCE, section.h / 2 - _ROUGH_AXIS_DISTANCE
        return self.area * arm_y * half_h, self.area * arm_z * half_b


def even_pattern(section: Section, diameters: tuple[float, ...]) -> Pattern:
    """The bars spread as evenly around a rectangle as they can be; of two as even, the stiffer about y."""

    def widest_gap(pattern: Pattern) -> tuple[float, int]:
        b, h = section.b - 2 * _ROUGH_AXIS_DISTANCE, section.h - 2 * _ROUGH_AXIS_DISTANCE
        return round(max(b / (pattern.along_b - 1), h / (pattern.along_h - 1))), -pattern.along_b

    counts = range(2, max(len(diameters) // 2, 2) + 1)
    return (
        Pattern(diameters, 2)
        if section.shape is Shape.CIRCLE
        else min((Pattern(diameters, n) for n in counts), key=widest_gap)
    )


def place_bars(section: Section, pattern: Pattern, inset: float, mandrel: float = 0.0) -> tuple[Bar, ...]:
    """Every bar touches the links, whose inner face is `inset` from the concrete's. The thickest take the corners.

    With the links' `mandrel`, these lie where the bends let them.
    """
    half_b, half_h, count = section.b / 2 - inset, section.h / 2 - inset, len(pattern.diameters)
    if section.shape is Shape.CIRCLE:
        # Thick and thin bars alternate around the ring.
        order = sorted(range(count), key=lambda k: (k % 2, k))
        radii = [
            (half_b - diameter / 2, 2 * math.pi * k / count, diameter)
            for k, diameter in zip(order, pattern.diameters, strict=True)
        ]
        return tuple(Bar(r * math.sin(angle), r * math.cos(angle), diameter) for r, angle, diameter in radii)
    corner = pattern.diameters[0] / 2
    between_y, between_z = (
        sorted(np.linspace(-half + corner, half - corner, n)[1:-1].tolist(), key=abs)
        for half, n in ((half_b, pattern.along_b), (half_h, pattern.along_h))
    )
    sizes = iter(pattern.diameters)
    bars = [
        Bar(y * (half_b - d / 2), z * (half_h - d / 2), d)
        for (y, z), d in zip(((-1, -1), (1, 1), (1, -1), (-1, 1)), sizes, strict=False)
    ]
    bars += [
        Bar(y, side * (half_h - d / 2), d) for (y, side), d in zip(product(between_y, (-1, 1)), sizes, strict=False)
    ]
    bars += [
        Bar(side * (half_b - d / 2), z, d) for (z, side), d in zip(product(between_z, (-1, 1)), sizes, strict=False)
    ]
    return seated_column_bars(bars, Web(*section.bounds), inset, mandrel)


def place_links(
    section: Section, length: float, pattern: Pattern, note: LinkNote, floors: Iterable[float] = ()
) -> tuple[Links, ...]:
    """Closer at the ends and around each floor. Inner legs need a bar to go around, so a face has no more than bars."""
    legs = 2 if section.shape is Shape.CIRCLE else note.legs or 2
    legs_z, legs_y = (max(min(legs, count), 2) for count in (pattern.along_b, pattern.along_h))
    zone, close = max(section.b, section.h), note.end_spacing or note.spacing
    joints = [(0.0, 0.0), *((x - _HALF_FLOOR, x + _HALF_FLOOR) for x in sorted(floors)), (length, length)]
    shafts = [(below[1] + zone, above[0] - zone) for below, above in pairwise(joints) if close != note.spacing]
    changes = [-math.inf, *(x for start, end in shafts if start < end for x in (start, end)), math.inf]
    return tuple(
        Links(note.diameter, note.spacing if index % 2 else close, legs_z, legs_y, True, start, end)
        for index, (start, end) in enumerate(pairwise(changes))
    )
