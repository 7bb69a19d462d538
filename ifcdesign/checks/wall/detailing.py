"""The least and greatest steel of a reinforced wall, and the spacing of its bars."""

import numpy as np

from ifcdesign.checks.concrete.bars import BAR_SPACING, clear_distance
from ifcdesign.checks.concrete.links import link_area, spacings
from ifcdesign.checks.concrete.situation import cage_of
from ifcdesign.checks.sheet import Sheet
from ifcdesign.checks.spec import Spec
from ifcdesign.checks.wall.elevation import overlap
from ifcdesign.checks.wall.panels import Panel
from ifcdesign.checks.wall.steel import Steel, inset_of
from ifcdesign.eurocode.en1992 import walls
from ifcdesign.structure.cage import Cage
from ifcdesign.structure.problems import Reason
from ifcdesign.structure.space import METRE


def _spec(name: str, title: str, clause: str, unit: str) -> Spec:
    return Spec(f"wall.{name}", title, f"EN 1992-1-1 {clause}", "Reinforced walls.", unit, detailing=True)


LEAST_VERTICAL = _spec("least_vertical_steel", "least vertical steel", "9.6.2(1)", "mm2/m")
GREATEST_VERTICAL = _spec("greatest_vertical_steel", "greatest vertical steel", "9.6.2(1)", "mm2/m")
VERTICAL_SPACING = _spec("vertical_spacing", "spacing of the vertical bars", "9.6.2(3)", "mm")
LEAST_HORIZONTAL = _spec("least_horizontal_steel", "least horizontal steel", "9.6.3(1)", "mm2/m")
HORIZONTAL_SPACING = _spec("horizontal_spacing", "spacing of the horizontal bars", "9.6.3(2)", "mm")
TIES = Spec(
    "wall.links",
    "links through the wall",
    "EN 1992-1-1 9.6.4",
    "Over 2 % of vertical steel needs links as in a column. They are added to a mesh, and modelled ones are verified; "
    "where there are none, this appears unchecked.",
    detailing=True,
)
SPECS = (LEAST_VERTICAL, GREATEST_VERTICAL, VERTICAL_SPACING, LEAST_HORIZONTAL, HORIZONTAL_SPACING, TIES)


def check_detailing(sheet: Sheet, panel: Panel, steel: Steel) -> None:
    """The mesh is one for the wall and its piers, so these checks name no part."""
    annex, cage, thickness = sheet.annex, cage_of(sheet.case), panel.section.b
    A_c, A_s_v = thickness * METRE, steel.area_per_metre
    mean = max(steel.area / panel.section.h * METRE, A_s_v)
    rho_min, rho_max, h_w = annex["wall_A_s_v_min"], annex["wall_A_s_v_max"], {"h_w_mm": thickness}
    sheet.add(LEAST_VERTICAL.compare(rho_min * A_c, A_s_v, values={**h_w, "rho_min": rho_min}))
    sheet.add(GREATEST_VERTICAL.compare(mean, rho_max * A_c, values={**h_w, "rho_max": rho_max}))
    sheet.add(VERTICAL_SPACING.compare(steel.spacing, walls.greatest_vertical_spacing(thickness=thickness), values=h_w))

    start, end = panel.span.start, panel.span.end
    a_s_h = link_area(cage, panel.wall_height, np.linspace(start, end, 9), METRE, lambda links: links.legs_z).min()
    share, ratio = annex["wall_A_s_h_min.vertical"], annex["wall_A_s_h_min.area"]
    least = walls.least_horizontal_steel(share=share, ratio=ratio, A_s_v=A_s_v, A_c=A_c)
    values = {**h_w, "k": share, "rho_min": ratio, "a_sv_mm2_per_m": A_s_v}
    sheet.add(LEAST_HORIZONTAL.compare(least, a_s_h * METRE, values=values))
    widest = max(s for low, high, s in spacings(cage, panel.wall_height) if overlap(low, high, start, end) > 0)
    sheet.add(HORIZONTAL_SPACING.compare(widest, walls.GREATEST_HORIZONTAL_SPACING))

    if A_s_v > walls.TIED_FROM * A_c and cage.ties is None:
        text = f"The vertical steel is {A_s_v / A_c:.1%} of the section, so it needs links through the wall."
        sheet.add(TIES.skip(Reason("wall_links", text, "Check the links as those of a column, by other means.")))
    if cage.mesh:
        thickest = max((cage.mesh.diameter, *cage.end_bars))
        sheet.add(BAR_SPACING.compare(clear_distance(sheet, thickest), max(_least_gap(cage, thickness), 0.0)))


def _least_gap(cage: Cage, thickness: float) -> float:
    assert cage.mesh is not None
    along = cage.mesh.spacing - cage.mesh.diameter
    across = thickness - 2 * inset_of(cage) - 2 * max((cage.mesh.diameter, *cage.end_bars))
    return min(along, across) if cage.mesh.layers == 2 else along
