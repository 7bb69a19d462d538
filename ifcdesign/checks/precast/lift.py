"""How a column is lifted: lying flat, from two points that are equally far from its ends."""

from dataclasses import dataclass

from ifcdesign.checks.precast.catalogue import Catalogue
from ifcdesign.checks.sheet import Sheet
from ifcdesign.eurocode.precast.lifting import best_overhang
from ifcdesign.structure.floors import KPA
from ifcdesign.structure.forces import KN
from ifcdesign.structure.problems import Reason

_USUAL_SLING_ANGLE = 30.0
_POINT_STEP = 50


@dataclass(frozen=True, slots=True)
class Lift:
    """`load` is the weight with the dynamic factor and the adhesion of the mould. `doubt` rules out any verdict."""

    weight: float
    load: float
    overhang: float
    sling_angle: float
    doubt: Reason | None


def weight_of(sheet: Sheet) -> float:
    body, extra = sheet.case.body, sheet.case.member.settings.extra_weight_kN or 0.0
    unit_weight: float = Catalogue.of(sheet, "precast-plant")["unit_weight_kN_m3"] * KN / 1e9
    # A remedy enlarges the section and not the solid.
    return unit_weight * max(body.volume, body.section.area * body.length) + extra * KN


def unweighed_corbels(sheet: Sheet) -> Reason | None:
    member = sheet.case.member
    if member.settings.extra_weight_kN is not None or not any(part.role == "corbel" for part in member.parts):
        return None
    text = "The column's corbels are elements of their own, and are not in its weight."
    return Reason("weight_unknown", text, "Give their weight with extra_weight_kN.")


def lift_of(sheet: Sheet) -> Lift:
    settings, section, length = sheet.case.member.settings, sheet.case.section, sheet.case.body.length
    best = float(_POINT_STEP * max(round(best_overhang(L=length) / _POINT_STEP), 1))
    overhang = sheet.setting(
        "lifting_point_mm", settings.lifting_point_mm, best, f"The lifting points are taken {best:g} mm from each end."
    )
    angle = sheet.setting(
        "sling_angle_deg",
        settings.sling_angle_deg,
        _USUAL_SLING_ANGLE,
        f"The slings are taken to lean {_USUAL_SLING_ANGLE:g} degrees from the vertical.",
    )
    factor = sheet.setting("dynamic_factor", settings.dynamic_factor, 1.0, "The lift is taken as static.")
    adhesion = sheet.setting(
        "mould_adhesion_kPa", settings.mould_adhesion_kPa, 0.0, "The column is taken not to stick to its mould."
    )
    weight = weight_of(sheet)
    load = factor * weight + adhesion * KPA * max(section.b, section.h) * length
    doubt = past_the_middle(sheet, "lifting_point_mm", overhang) or unweighed_corbels(sheet)
    return Lift(weight, load, overhang, angle, doubt)


def past_the_middle(sheet: Sheet, key: str, distance: float) -> Reason | None:
    length = sheet.case.body.length
    if distance < length / 2:
        return None
    text = f"{key} = {distance:g} is not within half of the column's length, {length:.0f} mm."
    return Reason("lifting_point_unusable", text, "Give the distance from the nearer end.")
