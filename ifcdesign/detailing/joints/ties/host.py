"""A wall or column that needs ties, with what their design goes by."""

from dataclasses import dataclass

from ifcdesign.analysis.bearings.pieces import DEEPEST_FLOOR
from ifcdesign.analysis.robustness.loads import StoreyLoad
from ifcdesign.analysis.robustness.uprights import Upright
from ifcdesign.checks.concrete.situation import cage_of, rebar_strength
from ifcdesign.checks.joints.tie_parts import Strengths, Ties, TubeTie, widest_gaps
from ifcdesign.checks.joints.ties import Demand, head_and_obstacles, share_of
from ifcdesign.checks.sheet import Sheet
from ifcdesign.checks.wall.steel import inset_of
from ifcdesign.detailing.wall.layout import EDGE_BAR
from ifcdesign.eurocode.en1991_1_7.ties import least_wall_tie
from ifcdesign.structure.cage import Bar, Cage, bar_area
from ifcdesign.structure.load_path import LoadPath
from ifcdesign.structure.member import Body, Opening
from ifcdesign.structure.rebar import BarGroup
from ifcdesign.structure.settings import Settings

LINK = 6.0
TUBE, NARROW_TUBE = 80.0, 60.0
USUAL_EMBEDMENT, USUAL_LAP, USUAL_FLOOR = 600.0, 1100.0, 400.0
_NEAR_END = 300.0
_LAP_BAR = ((16.0, 10.0), (20.0, 12.0), (32.0, 16.0), (50.0, 25.0))  # four of them for a tie up to each size


@dataclass(frozen=True, slots=True, eq=False)
class Host:
    """Ties leave it at x = `head`, cross a floor of `depth`, and go around the `openings` and the `earlier` bars."""

    upright: Upright
    sheet: Sheet
    load: StoreyLoad
    demand: Demand
    strengths: Strengths
    head: float
    depth: float
    openings: tuple[Opening, ...]
    earlier: tuple[BarGroup, ...] = ()

    @classmethod
    def of(
        cls, upright: Upright, sheet: Sheet, load: StoreyLoad, path: LoadPath | None, earlier: tuple[BarGroup, ...] = ()
    ) -> "Host":
        annex, section, least = sheet.annex, upright.body.section, 0.0
        if upright.is_wall:
            per_length, stress = annex["wall_tie_least.kN_m"], annex["wall_tie_least.MPa"]
            least = section.h * least_wall_tie(t=section.b, H=load.height, per_length=per_length, stress=stress)
        f_ck = sheet.case.strength
        assumption = "The grout of the ties is taken to be as strong as the concrete."
        grout = sheet.setting("tie_grout_MPa", upright.member.settings.tie_grout_MPa, f_ck, assumption)
        f_yd = rebar_strength(sheet) / annex["gamma_s_accidental"]
        # The tube is in the member above.
        f_ck = min(f_ck, grout, *(other.member.material.strength or f_ck for other in upright.above))
        strengths = Strengths(f_ck, f_yd, annex["alpha_ct"], annex["gamma_c_accidental"])
        head, openings = head_and_obstacles(upright.body)
        depth = round(_floor_depth(upright, sheet, path) + upright.body.length - head)
        demand = Demand(load.floor, load.weight, least, load.z)
        return cls(upright, sheet, load, demand, strengths, head, depth, openings, earlier)

    @property
    def body(self) -> Body:
        return self.upright.body

    @property
    def settings(self) -> Settings:
        return self.upright.member.settings

    @property
    def cage(self) -> Cage:
        return cage_of(self.sheet.case)

    @property
    def straight(self) -> float:
        """The length that a tube and a lap can share."""
        return self.head - self.cage.cover - 50

    @property
    def main_bars(self) -> list[Bar]:
        return [bar for bar in self.cage.bars if bar.start <= _NEAR_END and bar.end >= self.body.length - _NEAR_END]

    @property
    def between_layers(self) -> float:
        """Half of the clear width between a wall's two layers of bars; 0 with one layer."""
        cage, half = self.cage, self.body.section.b / 2
        if cage.mesh.layers == 1 if cage.mesh else cage.edge_bars and not any(bar.y for bar in cage.edge_bars):
            return 0.0
        own = max(EDGE_BAR, cage.mesh.diameter if cage.mesh else 0.0, *cage.end_bars)
        of_parts = (inset_of(part.cage) + bar.diameter for part in cage.parts for bar in part.cage.bars)
        return half - max([inset_of(cage) + own, *of_parts])

    def force_in_one(self, ties: Ties) -> float:
        if self.upright.is_wall:
            return self.demand.force * share_of(ties, self.demand, self.body.section.h)
        return self.demand.force / max(len(ties.places), 1)

    def is_held_by(self, ties: Ties) -> bool:
        """A quick look for the search, which the checks then confirm."""
        if not ties.along or self.force_in_one(ties) > ties.weakest(self.strengths):
            return False
        if not self.upright.is_wall:
            return True
        (between, from_end), annex = widest_gaps(ties.along, self.body.section.h), self.sheet.annex
        return between <= 1000 * annex["vertical_tie_m.spacing"] and from_end <= 1000 * annex["vertical_tie_m.free_end"]

    def links_over(self, lap: float) -> float:
        """The legs of a column's own links along a lap, at the end that has fewer."""
        length = self.body.length
        return min(
            sum(
                2 * bar_area(links.diameter) * max(min(links.end, high) - max(links.start, low), 0.0) / links.spacing
                for links in self.cage.links
            )
            for low, high in ((0.0, lap), (length - lap, length))
        )

    def tube_tie(self, diameter: float, tube: float, lap_bars: tuple[float, ...] | None = None) -> TubeTie:
        """Of the usual lengths, with lap bars around its tube."""
        if lap_bars is None:
            lap_bars = (next(size for most, size in _LAP_BAR if diameter <= most),) * 4
        clear = 22.0 if self.upright.is_wall and tube > NARROW_TUBE else 8.0
        gap = tube / 2 + clear - diameter / 2
        return TubeTie(diameter, USUAL_EMBEDMENT, tube, lap_bars, USUAL_LAP, gap, bool(self.settings.tie_tube_as_lap))


def _floor_depth(upright: Upright, sheet: Sheet, path: LoadPath | None) -> float:
    if upright.above:
        return max(0.0, *(other.bottom - upright.top for other in upright.above))
    rises = [level.elevation - upright.top for level in path.levels] if path else []
    if near := [rise for rise in rises if abs(rise) <= DEEPEST_FLOOR]:
        return max(0.0, *near)
    if upright.below:
        return max(0.0, *(upright.bottom - other.top for other in upright.below))
    sheet.assume(f"The ties are taken to cross a floor that is {USUAL_FLOOR:g} mm deep.")
    return USUAL_FLOOR
