"""Reads what the annex and the settings ask of a bracket."""

import math

from ifcdesign.checks.concrete.bars import clear_distance
from ifcdesign.checks.concrete.environment import cover_need
from ifcdesign.checks.fire import scope
from ifcdesign.checks.joints.brackets.model import Provisions
from ifcdesign.checks.sheet import Sheet
from ifcdesign.detailing.joints.brackets.room import round_up
from ifcdesign.eurocode.en1992_1_2 import beams
from ifcdesign.eurocode.en1992_1_2.tabulated import axis_distance
from ifcdesign.structure.problems import Reason

# The tip of a bracket needs its steel near the surface, so it does not take the member's rounder cover.
_LEAST_COVER = 25.0
_USUAL_LINK = 8.0
_UNSHIELDED = 30.0  # a wider joint lets the fire reach the bearing face


def bracket_cover(sheet: Sheet) -> float:
    stated = sheet.case.member.settings.cover_mm
    return stated or max(round_up(cover_need(sheet).nominal(0.0, _USUAL_LINK), 5), _LEAST_COVER)


def provisions_of(sheet: Sheet, fire: float) -> Provisions:
    annex, settings, cover = sheet.annex, sheet.case.member.settings, bracket_cover(sheet)
    if settings.cover_mm is None:
        sheet.assume(f"In corbels and nibs the cover to the links is taken as {cover:g} mm.")
    assumption = "The bars of corbels and dapped ends are taken to have poor bond, as in a member cast on its side."
    return Provisions(
        cover,
        cover_need(sheet),
        clear_distance(sheet, 0.0),
        annex["bar_gap_k_1"],
        (annex["mandrel.thin"], annex["mandrel.thick"]),
        sheet.setting("bracket_bond", settings.bracket_bond, "poor", assumption) == "good",
        fire,
        annex["C_Rd_c"],
        annex["v_min_factor"],
        annex["k_1_shear"],
        annex["corbel_links.horizontal"],
        annex["corbel_links.vertical"],
    )


def fire_distance(sheet: Sheet, width: float, joint: float) -> float | Reason:
    """What the table of simple beams asks at the bracket's `width`; 0 with no rating."""
    if sheet.case.member.settings.fire in (None, "none"):
        return 0.0
    minutes = scope.period_of(sheet)
    if isinstance(minutes, Reason):
        return minutes
    distance = axis_distance(pairs=beams.table_pairs(minutes=minutes, continuous=False), b=width)
    if math.isinf(distance):
        return scope.outside(f"At {width:.0f} mm, the corbel or nib is narrower than the fire table of beams allows.")
    if joint > _UNSHIELDED:
        return scope.outside(f"The joint over the bearing face is {joint:.0f} mm wide, and does not shield the tie.")
    sheet.leave_out("the bearing pads, and the links of corbels and dapped ends, in fire")
    return distance
