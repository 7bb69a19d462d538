"""The level ties of a joint in one plane: in closed form, and lighter where struts in a corbel can help."""

import math
from dataclasses import dataclass, replace

import numpy as np
import shapely

from ifcdesign.checks.concrete.situation import cage_of
from ifcdesign.checks.joints.braces.region import Action, Plane, Region
from ifcdesign.checks.joints.braces.specs import STRUTS
from ifcdesign.checks.sheet import Sheet
from ifcdesign.eurocode.en1992 import ladder, shear, strut_and_tie
from ifcdesign.structure.arrays import Floats, Numbers
from ifcdesign.structure.brace_joints import Widening
from ifcdesign.structure.joints import Truss
from ifcdesign.structure.result import Check
from ifcdesign.structure.section import Point

_MOST_PROGRAMMES = 16  # for a plane; any other row keeps the heavier ties of the closed form
_LEVELS_PER_DEPTH = 4
_ANGLES = 4
# Statics alone would save more, by borrowing the column's force, than a non-linear analysis of such a joint bears out.
_KEPT = 0.7


@dataclass(frozen=True, slots=True, eq=False)
class Ladder:
    """`ties[row, level]` are not negative. `lighter` has the trusses of the rows that use a corbel."""

    plane: Plane
    levels: Floats
    ties: Floats
    panels: Floats
    lighter: dict[int, Truss]

    def truss(self, row: int) -> Truss:
        loads = self.plane.loads(self.panels)[row]
        return self.lighter.get(row) or ladder.plain_ladder(levels=self.panels, z=self.plane.z, loads=loads)


def ladder_of(sheet: Sheet, region: Region, plane: Plane) -> Ladder:
    """With the flattest struts that do not crush, whose check goes on the sheet."""
    loaded = np.array([action.level for action in plane.actions])
    for cot_theta in np.linspace(sheet.annex["cot_theta_max"], sheet.annex["cot_theta_min"], _ANGLES).tolist():
        panels = ladder.panel_levels(loaded=loaded, longest=cot_theta * plane.z)
        pushes = plane.loads(panels)[..., 0]
        crushing = _crushing(sheet, region, plane, panels, ladder.panel_shears(pushes=pushes))
        if (crushing.utilisation or 0.0) <= 1:
            break
    sheet.add(crushing)
    # A floor at the very level of a brace might take its pull directly, but nothing shows on which face it bears.
    outward = plane.loads(panels, tuple(action for action in plane.actions if action.landing))[..., 0] * (-1, 1)
    ties = np.maximum(ladder.level_forces(pushes=pushes), outward.max(axis=-1).clip(min=0.0))
    plain = Ladder(plane, panels, ties, panels, {})
    has_corbel = any(action.landing and action.landing.widening for action in plane.actions)
    return _with_corbel(sheet, region, plain, cot_theta) if has_corbel else plain


def outline(region: Region, plane: Plane) -> shapely.Polygon:
    """The concrete of the region, with the corbels that its braces land on."""
    half = plane.depth / 2
    corbels = [
        shapely.Polygon([(0, one.bottom), *((side * far, level) for level, far in one.profile), (0, one.top)])
        for side, one in _corbels(plane)
    ]
    whole = shapely.union_all([shapely.box(-half, region.bottom, half, region.top), *corbels])
    return shapely.Polygon(shapely.get_exterior_ring(whole.simplify(1.0)))


def _corbels(plane: Plane) -> list[tuple[int, Widening]]:
    landings = (action.landing for action in plane.actions if action.landing)
    return list(dict.fromkeys((landing.side, landing.widening) for landing in landings if landing.widening))


def _crushing(sheet: Sheet, region: Region, plane: Plane, panels: Floats, shears: Floats) -> Check:
    middles, cot_theta = (panels[1:] + panels[:-1]) / 2, np.maximum(np.diff(panels) / plane.z, 1.0)
    strength = _web_strength(sheet, region, plane, middles)
    resistance = _web_resistance(plane, strength, cot_theta)
    row, k = divmod(int((np.abs(shears) / np.maximum(resistance, 1.0)).argmax()), len(middles))
    values = {"b_mm": plane.width, "z_mm": plane.z, "cot_theta": cot_theta[k], "alpha_cw_nu_f_cd_MPa": strength[row, k]}
    place = region.place(row, middles[k])
    return STRUTS.compare(shears[row, k], resistance[row, k], place, values, part=region.meeting.name)


def _web_strength(sheet: Sheet, region: Region, plane: Plane, levels: Floats) -> Floats:
    """alpha_cw nu f_cd, by row and level."""
    f_cd = region.strength("f_cd")[:, None]
    squash = region.case.section.area * f_cd + _steel_area(region) * region.strength("f_yd")[:, None]
    share = np.column_stack([plane.section(level)[0] for level in levels.tolist()]) / squash
    nu = shear.strength_reduction(factor=sheet.annex["nu_factor"], f_ck=region.case.strength)
    return shear.chord_stress_factor(sigma=share, f_cd=1.0) * nu * f_cd


def _web_resistance(plane: Plane, strength: Floats, cot_theta: Numbers) -> Floats:
    unit = shear.strut_resistance(alpha_cw=1.0, b_w=plane.width, z=plane.z, nu=1.0, f_cd=1.0, cot_theta=cot_theta)
    return strength * unit


def _crushes(truss: Truss, plane: Plane, middles: Floats, strength: Floats) -> bool:
    """Whether the diagonals that cross any level are together too much for the concrete between the chords."""
    used = np.zeros(len(middles))
    for member in truss.members:
        (u_1, low), (u_2, high) = sorted((truss.nodes[member.start], truss.nodes[member.end]), key=lambda p: p[1])
        if u_1 == -u_2 and high > low:
            V_Ed = -member.force * plane.z / math.hypot(plane.z, high - low)
            V_Rd = _web_resistance(plane, strength, max((high - low) / plane.z, 1.0))
            used += V_Ed / np.maximum(V_Rd, 1.0) * ((middles > low) & (middles < high))
    return bool(used.max() > 1)


def _steel_area(region: Region) -> float:
    middle = min(max((region.bottom + region.top) / 2, region.case.section.h), region.case.body.length / 2)
    return sum(bar.area for bar in cage_of(region.case).bars if bar.start <= middle <= bar.end)


def _with_corbel(sheet: Sheet, region: Region, plain: Ladder, cot_theta: float) -> Ladder:
    """Solves the rows with the largest ties first, until one that cannot be made lighter governs."""
    plane = plain.plane
    levels = ladder.panel_levels(loaded=plain.panels, longest=plane.depth / _LEVELS_PER_DEPTH)
    ties = np.zeros((len(plain.ties), len(levels)))
    ties[:, np.searchsorted(levels, plain.panels)] = plain.ties
    concrete = outline(region, plane).buffer(1.0 - cage_of(region.case).cover, join_style="mitre")
    nodes = {action: node for action in plane.actions if (node := _corbel_node(region, plane, action))}

    def fits(start: Point, end: Point) -> bool:
        run, rise = abs(end[0] - start[0]), abs(end[1] - start[1])
        return rise <= sheet.annex["cot_theta_max"] * run and concrete.covers(shapely.LineString([start, end]))

    outer = [point for _, point in nodes.values()]
    lattice = ladder.Lattice.of(levels=levels, z=plane.z, cot_theta=cot_theta, outer=outer, fits=fits)
    middles = (levels[1:] + levels[:-1]) / 2
    strength = _web_strength(sheet, region, plane, middles)
    lighter: dict[int, Truss] = {}
    for _ in range(_MOST_PROGRAMMES):
        row = int((ties.max(axis=1) / region.strength("f_yd")).argmax())
        pushing = {action: point for action, (side, point) in nodes.items() if side * action.push[row] < 0}
        if not pushing or row in lighter:
            break
        truss = lattice.lightest(_loads(plane, levels, row, pushing), _least_ties(plane, row))
        if truss is None or strut_and_tie.residual(truss) > strut_and_tie.BALANCED:
            break
        found = _level_ties(truss, levels)
        if found.max() >= ties[row].max() or _crushes(truss, plane, middles, strength[row]):
            break
        ties[row], lighter[row] = found, truss
    return replace(plain, levels=levels, ties=ties, lighter=lighter)


def _least_ties(plane: Plane, row: int) -> dict[float, float]:
    """By level: a share of each pull, less what a floor pushes back on the same face."""
    least: dict[float, float] = {}
    for action in plane.actions:
        if action.landing and (pull := action.landing.side * float(action.push[row])) > 0:
            relief = max(-action.landing.side * float(plane.floor.push[row]), 0.0) * plane.is_held
            least[action.level] = max(least.get(action.level, 0.0), _KEPT * (pull - relief))
    return least


def _corbel_node(region: Region, plane: Plane, action: Action) -> tuple[int, Point] | None:
    """The side and the place of the node behind a plate on a corbel, or behind a floor that meets one."""
    inset = math.sqrt(2) * cage_of(region.case).cover
    if (landing := action.landing) and landing.widening:
        reach = landing.reach - inset
        side, level = landing.side, landing.aim + reach * math.tan(landing.angle)
    elif (
        action is plane.floor
        and plane.is_held
        and (met := [one for one in _corbels(plane) if one[1].bottom < action.level < one[1].top])
    ):
        (side, corbel), level = met[0], action.level
        reach = float(corbel.reach(level)) - inset
    else:
        return None
    return (side, (side * reach, level)) if reach > plane.depth / 2 else None


def _loads(plane: Plane, levels: Floats, row: int, pushing: dict[Action, Point]) -> ladder.Loads:
    """A brace acts wholly at its node in the corbel; of a floor only the push does."""
    on_chords = [action for action in plane.actions if action not in pushing]
    outer = []
    for action, point in pushing.items():
        outer.append((point, (float(action.push[row]), float(action.lift[row]) if action.landing else 0.0)))
        if not action.landing:
            on_chords.append(replace(action, push=np.zeros_like(action.push)))
    return [*ladder.chord_loads(levels=levels, z=plane.z, loads=plane.loads(levels, tuple(on_chords))[row]), *outer]


def _level_ties(truss: Truss, levels: Floats) -> Floats:
    ties = np.zeros(len(levels))
    for member in truss.members:
        level = truss.nodes[member.start][1]
        if member.force > 0 and level == truss.nodes[member.end][1]:
            ties[np.searchsorted(levels, level)] = member.force
    return ties
