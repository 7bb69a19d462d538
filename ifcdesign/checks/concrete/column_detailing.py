"""The detailing rules of a concrete column."""

import math

import numpy as np

from ifcdesign.checks.concrete.bars import Runs
from ifcdesign.checks.concrete.links import spacings, zones
from ifcdesign.checks.concrete.situation import Situation, cage_of
from ifcdesign.checks.concrete.web import Web
from ifcdesign.checks.sheet import Sheet
from ifcdesign.checks.spec import Spec
from ifcdesign.eurocode.en1992 import detailing
from ifcdesign.structure.cage import Bar, BarSource, Links
from ifcdesign.structure.forces import KN, N
from ifcdesign.structure.notation import parse_links


def _spec(name: str, title: str, clause: str, scope: str, unit: str) -> Spec:
    return Spec(f"column.{name}", title, f"EN 1992-1-1 {clause}", scope, unit, detailing=True)


LEAST_STEEL = _spec("least_steel", "least steel", "9.5.2(2)", "For the axial force and for the area.", "mm2")
GREATEST_STEEL = _spec("greatest_steel", "greatest steel", "9.5.2(3)", "Between laps, and at modelled laps.", "mm2")
BAR_SIZE = _spec("bar_size", "size of the main bars", "9.5.2(1)", "The thinnest main bar.", "mm")
BAR_COUNT = _spec("bar_count", "number of main bars", "9.5.2(4)", "One in each corner, or a ring.", "bars")
LINK_SIZE = _spec("link_size", "size of the links", "9.5.3(1)", "For the thickest main bar.", "mm")
LINK_SPACING = _spec("link_spacing", "spacing of the links", "9.5.3(3)", "Along the whole column.", "mm")
END_SPACING = _spec("end_link_spacing", "spacing of the links at the ends", "9.5.3(4)", "Over the larger side.", "mm")
HELD_BARS = _spec(
    "held_bars", "link legs that hold the bars", "9.5.3(6)", "No bar is over 150 mm from a held one.", "legs"
)
SPECS = (LEAST_STEEL, GREATEST_STEEL, BAR_SIZE, BAR_COUNT, LINK_SIZE, LINK_SPACING, END_SPACING, HELD_BARS)

# Bars within this distance of the outermost one stand along the same face.
_SAME_FACE = 20.0


def least_steel(sheet: Sheet, situation: Situation) -> float:
    return detailing.least_column_steel(
        force_share=sheet.annex["column_A_s_min_force"],
        ratio=sheet.annex["column_A_s_min_ratio"],
        N_c=_compression(situation),
        f_yd=situation.f_yd,
        A_c=sheet.case.section.area,
    )


def _compression(situation: Situation) -> float:
    return max(-float(situation.forces.values[..., N].min()), 0.0)


def greatest_link_spacing(sheet: Sheet, thinnest_bar: float) -> float:
    return detailing.greatest_column_link_spacing(
        factor=sheet.annex["column_link_spacing_factor"],
        most=sheet.annex["column_link_spacing_max"],
        thinnest_bar=thinnest_bar,
        least_side=min(sheet.case.section.b, sheet.case.section.h),
    )


def legs_needed(places: list[float]) -> int:
    """The legs that cross a face with bars at these places: both corners, and as few between as the rule allows."""
    places = sorted(places)
    reach = detailing.UNHELD_BAR_DISTANCE + 1e-6
    legs, held = 2, places[0] if places else 0.0
    for place in places:
        if min(place - held, places[-1] - place) > reach:
            held = max(other for other in places if other <= place + reach)
            legs += 1
    return legs


def check_steel(sheet: Sheet, situation: Situation, runs: Runs) -> None:
    length, area = sheet.case.body.length, sheet.case.section.area
    places = np.concatenate([[0, length / 2, length], runs.changes(0, length)])
    least = float(runs.areas(places).sum(axis=1).min())
    values = {"N_c_kN": _compression(situation) / KN, "f_yd_MPa": situation.f_yd, "A_c_mm2": area}
    values |= {"k_N": sheet.annex["column_A_s_min_force"], "rho_min": sheet.annex["column_A_s_min_ratio"]}
    sheet.add(LEAST_STEEL.compare(least_steel(sheet, situation), least, values=values))
    present = (runs.areas(places) > 0) @ runs.area
    most = sheet.annex["column_A_s_max"]
    sheet.add(GREATEST_STEEL.compare(present[1], most * area, values={"rho_max": most, "A_c_mm2": area}))
    if present.max() > present[1]:
        most = sheet.annex["column_A_s_max_at_laps"]
        sheet.add(GREATEST_STEEL.compare(present.max(), most * area, values={"rho_max": most, "A_c_mm2": area}))


def check_bars_and_links(sheet: Sheet, web: Web) -> None:
    cage, length = cage_of(sheet.case), sheet.case.body.length
    bars = [bar for bar in cage.bars if bar.start <= length / 2 <= bar.end]
    if web.round:
        sheet.add(BAR_COUNT.compare(sheet.annex["round_column_bars_min"], len(bars)))
    else:
        corners = {(bar.y > 0, bar.z > 0) for bar in bars if abs(bar.y) > 1 and abs(bar.z) > 1}
        sheet.add(BAR_COUNT.compare(4, len(corners), remark="Each corner needs a bar."))
    if not bars:
        return
    diameters = [bar.diameter for bar in bars]
    links = zones(cage, length)
    sheet.add(BAR_SIZE.compare(sheet.annex["column_bar_min"], min(diameters)))
    thinnest_link = min((zone.diameter for zone in links), default=0.0)
    least = detailing.least_column_link(thickest_bar=max(diameters))
    sheet.add(LINK_SIZE.compare(least, thinnest_link, values={"phi_l_mm": max(diameters)}))
    limit, end_zone = greatest_link_spacing(sheet, min(diameters)), max(web.b, web.h)
    values = {"k": sheet.annex["column_link_spacing_factor"], "s_max_mm": sheet.annex["column_link_spacing_max"]}
    values |= {"phi_l_mm": min(diameters), "b_min_mm": min(sheet.case.section.b, sheet.case.section.h)}
    at_ends = {"zone_mm": end_zone, "s_cl_max_mm": limit}
    for start, end, spacing in spacings(cage, length):
        sheet.add(LINK_SPACING.compare(spacing, limit, values=values))
        # A zone reaches half a spacing past its last link, and so into the closer links beside it.
        if min(start, length - end) + spacing / 2 < end_zone or math.isclose(min(start, length - end), 0):
            sheet.add(END_SPACING.compare(spacing, detailing.END_ZONE_SPACING * limit, values=at_ends))
    if links and not web.round:
        _check_held_bars(sheet, bars, links)


def _check_held_bars(sheet: Sheet, bars: list[Bar], links: list[Links]) -> None:
    legs_z, legs_y = (max(map(legs_needed, faces)) for faces in _faces(bars))
    note = sheet.case.member.settings.links
    if (
        cage_of(sheet.case).source is not BarSource.MODELLED
        and note
        and (given := parse_links(note))
        and not given.legs
    ):
        if max(legs_z, legs_y) > 2:
            sheet.assume(f"Inner links hold the bars between the corners: {legs_z} legs along h and {legs_y} along b.")
        return
    sheet.add(HELD_BARS.compare(legs_z, min(zone.legs_z for zone in links)))
    sheet.add(HELD_BARS.compare(legs_y, min(zone.legs_y for zone in links)))


def _faces(bars: list[Bar]) -> tuple[list[list[float]], list[list[float]]]:
    """The places of the bars along the two faces of width b, and along the two of width h."""
    y_edges, z_edges = [(min(values), max(values)) for values in ([b.y for b in bars], [b.z for b in bars])]
    return (
        [[bar.y for bar in bars if abs(bar.z - edge) <= _SAME_FACE] for edge in z_edges],
        [[bar.z for bar in bars if abs(bar.y - edge) <= _SAME_FACE] for edge in y_edges],
    )
