"""The meshes and end bars that a wall can be given, and which to try next."""

import math
from collections.abc import Sequence
from copy import copy
from dataclasses import replace

from ifcdesign.checks.case import Case
from ifcdesign.checks.concrete.bars import BAR_SPACING, clear_distance
from ifcdesign.checks.wall.bending import ACROSS, IN_PLANE
from ifcdesign.checks.wall.detailing import GREATEST_VERTICAL
from ifcdesign.checks.wall.specs import AXIAL
from ifcdesign.checks.wall.steel import END_BAR_PITCH
from ifcdesign.checks.wall.wall import PANELS
from ifcdesign.detailing.beam_layout import area_of
from ifcdesign.detailing.materials import Stock, leg_area
from ifcdesign.detailing.search import Choice
from ifcdesign.detailing.wall.layout import EDGE_BAR, Layout, wall_cage
from ifcdesign.eurocode.en1992.walls import TIED_FROM, greatest_vertical_spacing
from ifcdesign.structure.cage import BarSource, Cage, PartCage
from ifcdesign.structure.forces import KNM
from ifcdesign.structure.notation import LinkNote, parse_bars, parse_links
from ifcdesign.structure.result import Check, Status

# Stock meshes and usual spacings of loose bars, the lightest first.
_MESHES = tuple(
    LinkNote(float(diameter), float(spacing))
    for diameter, spacing in (
        *((6, 200), (6, 150), (8, 200), (8, 150), (10, 200), (10, 150), (12, 150)),
        *((16, 200), (16, 150), (20, 200), (20, 150), (25, 150), (32, 150)),
    )
)
# The diameter, and how many stand in each layer.
_END_BARS = ((EDGE_BAR, 1), (12, 1), (16, 1), (12, 3), (16, 2), (20, 2), (16, 4), (20, 3), (25, 3), (25, 4), (25, 6))
_THINNEST_FOR_TWO_LAYERS = 150.0
_THICKEST_OUTER = 12.0
_MOST_STEEL = 0.04
_OWN_CHECKS = frozenset(spec.id for spec in PANELS.specs) - {GREATEST_VERTICAL.id, BAR_SPACING.id}
# A resistance that is nearly used up by the axial force gives a utilisation that says little of the steel needed.
_LONGEST_STEP = 1.5
_BALANCED = 0.6


def layers_of(stock: Stock) -> int:
    case = stock.sheet.case
    two = case.section.b >= _THINNEST_FOR_TWO_LAYERS and has_room_for_two(stock)
    return case.member.settings.mesh_layers or (2 if two else 1)


def layers_to_try(case: Case) -> tuple[int, ...]:
    """A thin wall gets a mesh at both faces only where one in the middle is not enough."""
    stock = Stock.of(case)
    usual = layers_of(stock)
    return (1, 2) if usual == 1 and not case.member.settings.mesh_layers and has_room_for_two(stock) else (usual,)


def has_room_for_two(stock: Stock) -> bool:
    room = stock.sheet.case.section.b - 2 * (stock.cover(EDGE_BAR, 8.0) + 8.0 + EDGE_BAR)
    return room >= clear_distance(stock.sheet, EDGE_BAR)


def plain_cage(case: Case, source: BarSource) -> Cage:
    stock = Stock.of(case)
    layers = layers_of(stock)
    return wall_cage(case, stock, Layout(layers, (EDGE_BAR,) * layers), source)


def given_cage(case: Case) -> Cage:
    stock, settings = Stock.of(case), case.member.settings
    layers, vertical = layers_of(stock), parse_links(settings.mesh or "none")
    horizontal = parse_links(settings.horizontal_bars) if settings.horizontal_bars else vertical
    layout = Layout(layers, parse_bars(settings.end_bars or "none"), vertical, horizontal)
    notes = []
    if settings.mesh_layers is None:
        notes.append(f"The mesh is taken to lie {'at both faces' if layers == 2 else 'in the middle, in one layer'}.")
    if settings.end_bars is None:
        notes.append("No end bars are given, so none are counted.")
    cage = wall_cage(case, stock, layout, BarSource.GIVEN)
    if cage.ties:
        notes.append("The vertical steel is over 2 % of the section, and is taken to have the ties named with it.")
    return replace(cage, notes=tuple(notes))


def is_weak(check: Check) -> bool:
    """Whether the wall itself fails in a way that more steel might mend."""
    return check.status is Status.FAIL and check.id in _OWN_CHECKS


class WallSearch:
    eased_by_steel = (AXIAL.id, ACROSS.id, IN_PLANE.id)

    def __init__(self, cases: Sequence[Case], parts: tuple[PartCage, ...], layers: int) -> None:
        self._stock, self._section, self._parts = Stock.of(cases[0]), cases[0].section, parts
        self._settings, self._layers = cases[0].member.settings, layers
        self._mesh = Choice(self._meshes(), leg_area)
        given = self._settings.end_bars
        self._ends = Choice([parse_bars(given)] if given else self._end_options(), area_of)
        self._before_end_bars: list[tuple[str, str | None, float]] = []

    def cage(self, case: Case) -> Cage:
        mesh, given = self._mesh.current, self._settings.horizontal_bars
        horizontal = parse_links(given) if given else self._horizontal(mesh)
        layout = Layout(self._layers, self._ends.current, mesh, horizontal)
        return replace(wall_cage(case, self._stock, layout, BarSource.SUGGESTED), parts=self._parts)

    def concerns(self, check: Check) -> bool:
        return is_weak(check)

    def learn(self, checks: Sequence[Check]) -> bool:
        if any(self._crushes(check) for check in checks):
            return False
        in_plane = [check for check in checks if check.id == IN_PLANE.id]
        others = [check for check in checks if check.id != IN_PLANE.id]
        # What is left of a large in-plane moment shows in the strips too, and end bars relieve them.
        moved = bool(in_plane) and self._ends.strengthen(
            area_of(self._ends.current) + max(map(self._lacking, in_plane))
        )
        if moved and all(check.id != AXIAL.id for check in others):
            return True
        ratio = max(check.utilisation or 1.0 for check in others or in_plane)
        least = max((check.utilisation or 1.0 for check in others if _grows_with_steel(check)), default=1.0)
        factor = max(min(math.sqrt(ratio), _LONGEST_STEP), 0.8 * least)
        return self._mesh.scale(factor) or moved or self._more_end_bars(checks)

    def strongest(self) -> "WallSearch":
        twin = copy(self)
        twin._mesh, twin._ends = self._mesh.strongest(), self._ends.strongest()
        return twin

    def _more_end_bars(self, checks: Sequence[Check]) -> bool:
        """The last resort. Where the last ones changed nothing, the failure is out of their reach."""
        before = self._before_end_bars
        self._before_end_bars = [(check.id, check.part, round(check.utilisation or 1.0, 6)) for check in checks]
        return self._before_end_bars != before and self._ends.advance()

    def _horizontal(self, mesh: LinkNote) -> LinkNote:
        """Thick vertical bars get thinner and closer horizontal ones, which keep them near the faces."""
        return mesh if mesh.diameter <= _THICKEST_OUTER else LinkNote(_THICKEST_OUTER, mesh.spacing - 50)

    def _crushes(self, check: Check) -> bool:
        """No steel mends a shear past what the concrete can take at its best strut angle."""
        cot_theta = float(check.values.get("cot_theta", 1.0))
        return (check.demand or 0.0) > float(check.values.get("V_Rd_max_kN", math.inf)) * (
            cot_theta + 1 / cot_theta
        ) / 2

    def _lacking(self, check: Check) -> float:
        """No bar has a longer lever than the length, so at least this much steel is lacking at each end."""
        moment = ((check.demand or 0.0) - (check.resistance or 0.0)) * KNM
        return max(moment / (1.2 * self._stock.situation.f_yd * float(check.values.get("length_mm", math.inf))), 1.0)

    def _fits(self, bar: float, outer: float) -> bool:
        taken = self._stock.cover(bar, outer) + outer
        between = clear_distance(self._stock.sheet, bar) + 2 * bar if self._layers == 2 else bar
        return self._stock.is_covered(bar, outer) and 2 * taken + between <= self._section.b

    def _meshes(self) -> list[LinkNote]:
        annex, thickness = self._stock.sheet.annex, self._section.b
        most = min(annex["wall_A_s_v_max"], _MOST_STEEL if self._layers == 2 else TIED_FROM)
        widest = greatest_vertical_spacing(thickness=thickness)
        usable = [
            mesh
            for mesh in _MESHES
            if mesh.spacing <= widest and self._layers * leg_area(mesh) <= most * thickness
            if self._fits(max(mesh.diameter, EDGE_BAR), self._horizontal(mesh).diameter)
        ]
        enough = [mesh for mesh in usable if self._layers * leg_area(mesh) >= annex["wall_A_s_v_min"] * thickness]
        return enough or usable[-1:] or [_MESHES[1]]

    def _end_options(self) -> list[tuple[float, ...]]:
        """Those that fit inside the thickest mesh that the wall has room for."""
        outer = self._horizontal(self._mesh.options[-1]).diameter
        options = [
            (float(size),) * (count * self._layers)
            for size, count in _END_BARS
            if self._fits(size, outer) and (count - 1) * END_BAR_PITCH <= self._section.h / 4
        ]
        return options or [(EDGE_BAR,) * self._layers]


def _grows_with_steel(check: Check) -> bool:
    """The resistance grows no faster than the mesh does, so the utilisation tells the least that is needed."""
    compressed = float(check.values.get("n_Ed_kN_per_m", 0.0)) < 0
    squashed = float(check.values.get("n", 1.0)) > _BALANCED
    return check.id == ACROSS.id and compressed and not squashed and bool(check.resistance)
