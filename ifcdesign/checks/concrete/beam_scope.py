"""Where a concrete beam leaves the theory of slender, laterally stable beams."""

from ifcdesign.checks.case import Case
from ifcdesign.checks.concrete.beam_spans import BeamSpan, beam_spans, sagging_spans
from ifcdesign.checks.concrete.web import Web
from ifcdesign.checks.sheet import Sheet
from ifcdesign.checks.spec import Spec
from ifcdesign.structure.problems import Reason
from ifcdesign.structure.section import Section

LATERAL = Spec(
    "beam.lateral_stability",
    "lateral stability",
    "EN 1992-1-1 5.9(3)",
    "Appears, unchecked, where the length between lateral restraints is past the limit of (5.40a).",
)
SPECS = (LATERAL,)

_FLANGE = 30.0  # a smaller step in the outline is a groove or a drip
_SLENDER_DEPTH = 2.5
_DEEP_SPAN = 3.0


def has_ledge(section: Section, web: Web) -> bool:
    return width_at(section, -1) > web.b + _FLANGE and width_at(section, 1) <= web.b + _FLANGE


def width_at(section: Section, side: int) -> float:
    """Of the outermost fifth of the depth, at the top for 1 and at the bottom for -1."""
    y, z = section.edges[:, 0], side * section.edges[:, 1]
    near = y[z >= z.max() - 0.2 * section.h]
    return float(near.max() - near.min())


def deep_spans(case: Case) -> list[BeamSpan]:
    """EN 1992-1-1 5.3.1(3)."""
    longest = _DEEP_SPAN * case.section.h
    if case.body.length < longest:
        return [BeamSpan(0.0, case.body.length)]
    return [span for span in sagging_spans(case) if span.length < longest]


def is_deep(case: Case) -> bool:
    return bool(deep_spans(case))


def is_deep_throughout(case: Case) -> bool:
    return is_deep(case) and all(span.length < _DEEP_SPAN * case.section.h for span in beam_spans(case))


def check_scope(sheet: Sheet, web: Web) -> None:
    section, length = sheet.case.section, sheet.case.body.length
    b = max(width_at(section, 1), web.b)
    l_0t = (sheet.case.member.settings.buckling_factor_z or 1.0) * length
    if sheet.case.surroundings.under_slab:
        sheet.assume("The slab on the beam is taken to hold it sideways.")
    elif l_0t / b > 50 / (section.h / b) ** (1 / 3):
        text = f"The top is {b:.0f} mm wide and free over {l_0t:.0f} mm, so the beam may buckle sideways."
        mend = "Set buckling_factor_z to the share of the span that lies between lateral restraints."
        sheet.add(LATERAL.skip(Reason("lateral_stability", text, mend)))
    elif section.h / b > _SLENDER_DEPTH:
        sheet.leave_out("lateral stability of a beam over 2.5 times as deep as it is wide")
    if section.b > web.b + _FLANGE:
        sheet.leave_out("the ledge's own steel" if has_ledge(section, web) else "shear between the web and the flanges")
    sheet.leave_out("the bearings")
