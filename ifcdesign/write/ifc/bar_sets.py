"""What the property sets of our bars say, and the same read back for the schedule of accepted bars."""

import math
from collections.abc import Iterable, Mapping
from contextlib import suppress
from typing import Any

from ifcdesign.structure.result import MemberResult
from ifcdesign.write.property_sets import Property, label, present, real, text
from ifcdesign.write.schedule.marks import Accepted
from ifcdesign.write.schedule.shapes import Bending, Shape, bending_of, listed


def suggestion_set(result: MemberResult) -> list[Property]:
    """Shared by the bars of one host."""
    member = result.member
    return present(label("Status", "suggestion"), label("Host", member.global_id), label("HostMark", member.mark))


def bar_set(mark: int, bending: Bending, number: int) -> list[Property]:
    """Shared by the groups of one mark and size."""
    corners = "; ".join(" ".join(f"{value:.8g}" for value in corner) for corner in bending.shape.corners)
    return present(
        label("Mark", str(mark)),
        ("Count", "IfcInteger", number),
        label("Grade", bending.grade),
        real("Diameter_mm", bending.diameter),
        label("Shape", bending.kind),
        text("Legs_mm", listed(bending.legs)),
        text("Bends_deg", listed(bending.angles)),
        real("Mandrel_mm", bending.mandrel or None),
        real("Length_mm", float(round(bending.length))),
        real("Mass_kg", round(bending.mass * number, 2)),
        text("Corners_mm", corners),
    )


def accepted_bars(stated: Iterable[Mapping[object, Any]]) -> tuple[Accepted, ...]:
    """From the values of both sets of each bar. One whose sets were lost or spoilt cannot be scheduled."""
    found, shapes = [], dict[tuple[object, ...], Shape]()
    for values in stated:
        with suppress(LookupError, ArithmeticError, AttributeError, TypeError, ValueError):
            key = values["Diameter_mm"], values.get("Mandrel_mm", 0), values["Corners_mm"]
            shape = shapes[key] = shapes.get(key) or _shape(*key)
            mark, number = int(values["Mark"]), int(values["Count"])
            found.append(Accepted(str(values["Host"]), mark, str(values.get("Grade", "")), shape, number))
    return tuple(found)


def _shape(diameter: float, mandrel: float, corners: str) -> Shape:
    points = tuple((float(x), float(y), float(z)) for x, y, z in map(str.split, corners.split(";")))
    shape = Shape(float(diameter), float(mandrel), points)
    if not 0 < bending_of(shape, "").mass < math.inf:
        raise ValueError(corners)
    return shape
