"""The forces and steel of the horizontal ties at a precast member. They are stated, and not laid out or verified."""

import math

from ifcdesign.analysis.robustness.classes import Robustness
from ifcdesign.analysis.robustness.loads import StoreyLoad
from ifcdesign.checks.concrete.situation import rebar_strength
from ifcdesign.checks.sheet import Sheet
from ifcdesign.eurocode.en1991_1_7.ties import basic_tie, frame_tie, scaled_tie, tie_to_floor
from ifcdesign.structure.cage import bar_area
from ifcdesign.structure.forces import KN
from ifcdesign.structure.member import Kind
from ifcdesign.structure.result import Detail

_CLAUSE = "EN 1991-1-7 A.5, EN 1992-1-1 9.10.2"
_BAR = 12.0


def state_horizontal_ties(sheet: Sheet, robustness: Robustness, load: StoreyLoad | None) -> None:
    annex, case = sheet.annex, sheet.case
    f_yd = rebar_strength(sheet) / annex["gamma_s_accidental"]
    F_t = 0.0
    if robustness.name.startswith("3"):
        base, per_storey, most = (annex[f"class_3_tie_kN_m.{name}"] for name in ("base", "per_storey", "most"))
        F_t = basic_tie(storeys=robustness.storeys, base=base, per_storey=per_storey, most=most)
    sheet.state(_in_the_floor(sheet, F_t, load, f_yd))

    per_length, height = annex["edge_tie.kN_m"], load.height if load else case.body.length
    if F_t:
        per_length = max(
            per_length, tie_to_floor(F_t=F_t, height=height, scale=1000 * annex["class_3_tie_scale.height_m"])
        )
    if case.member.kind is Kind.WALL:
        force = per_length * case.section.h
        text = f"At an edge of the floor, tie the wall to it for {per_length:.0f} kN/m: {_steel(force, f_yd)} in all."
    else:
        text = f"At an edge of the floor, tie the column to it for {per_length:.0f} kN for each metre of facade"
        force = 0.0 if F_t else annex["edge_tie.most_kN"] * KN
        text += f", up to {_steel(force, f_yd)}." if force else "."
        text += " A corner column is tied both ways."
    values = {"kN_m": per_length} | ({"F_kN": force / KN, "A_s_mm2": force / f_yd} if force else {})
    sheet.state(Detail("ties.to_floor", "tie to the floor", _CLAUSE, text, values))
    sheet.leave_out("the layout and anchorage of the horizontal ties")


def _in_the_floor(sheet: Sheet, F_t: float, load: StoreyLoad | None, f_yd: float) -> Detail:
    """The load of the floor on a member is (g + psi q) s L, so neither the span nor the spacing is needed."""
    annex, case = sheet.annex, sheet.case
    least = annex["floor_tie_min_kN"] * KN
    inner, edge = (
        max(annex["floor_tie_kN_m"], annex[f"concrete_floor_tie_kN_m.{name}"], F_t) for name in ("inner", "edge")
    )
    text = (
        f"Inner ties each way take {inner:.0f} kN and peripheral ties {edge:.0f} kN for each metre of floor that they "
        f"serve, and a peripheral or concentrated tie at least {_steel(least, f_yd)}."
    )
    values = {"inner_kN_m": inner, "peripheral_kN_m": edge, "least_kN": least / KN, "A_s_least_mm2": least / f_yd}
    factor = annex["floor_tie_load_factor.inner"]
    if load is None and (factor or F_t):
        text += " The floor's load may ask for more, and is not known."
    elif load and (factor or F_t):
        # For a column, the forces below are those of the whole width that it carries.
        width = case.section.h if case.member.kind is Kind.WALL else 1.0
        by_load = frame_tie(factor=factor, load_by_span=load.floor / width)
        if F_t:
            scale = annex["class_3_tie_scale.kN_m"]
            by_load = max(by_load, scaled_tie(F_t=F_t, load_by_span=load.floor / width, scale=scale))
        values |= {"by_load_kN": by_load * width / KN, "A_s_by_load_mm2": by_load * width / f_yd}
        text += (
            f" The floor that this member carries asks for {_steel(by_load * width, f_yd)} across it. A member at an "
            "edge carries half a span: take the tie of the inner one beside it."
        )
    return Detail("ties.in_floor", "horizontal ties in the floor", _CLAUSE, text, values)


def _steel(force: float, f_yd: float) -> str:
    area = force / f_yd
    return f"{force / KN:.0f} kN ({area:.0f} mm2, such as {max(math.ceil(area / bar_area(_BAR)), 1)}T{_BAR:g})"
