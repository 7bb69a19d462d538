"""The rectangles of a wall that are checked, each with its forces: the whole wall and its piers, storey by storey."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace

import numpy as np

from ifcdesign.checks.case import Case
from ifcdesign.checks.restraint import Span, spans_of
from ifcdesign.checks.sheet import Sheet
from ifcdesign.checks.spec import Place, Spec
from ifcdesign.checks.wall.earth import earth_forces, retains_earth
from ifcdesign.checks.wall.elevation import DEEPEST_SEAT, TRIM, Elevation, Pier, Row, overlap
from ifcdesign.checks.wall.sharing import Shares
from ifcdesign.eurocode.en1992.plain import held_edge_factor
from ifcdesign.structure.arrays import Floats, Numbers
from ifcdesign.structure.diagrams import Diagrams, worst_station
from ifcdesign.structure.forces import MY, MZ, VY, VZ, N
from ifcdesign.structure.member import Cut
from ifcdesign.structure.result import Check, Value
from ifcdesign.structure.section import Section

_EARTH_STATIONS = 25
_NEGLIGIBLE_RECESS = 0.01


@dataclass(frozen=True, slots=True, eq=False)
class Panel:
    """The whole wall, or a `pier` of a `row`, within one `span` out of plane. `forces` are at the wall's own x.

    `remaining` is the share of the section that holes and recesses leave; the forces are raised to make up for it.
    `notch` is the most that one of them takes from an end.
    """

    section: Section
    span: Span
    forces: Diagrams
    wall_height: float
    remaining: float
    pier: Pier | None = None
    row: Row | None = None
    notch: float = 0.0

    @property
    def part(self) -> str | None:
        return self.pier.name if self.pier else None

    @property
    def height(self) -> float:
        return min(self.row.height, self.span.length) if self.row else self.span.length

    @property
    def is_column(self) -> bool:
        return has_column_proportions(self.section.b, self.section.h, self.row.height if self.row else self.height)

    @property
    def is_narrow(self) -> bool:
        """EN 1992-1-1 9.6.1(1)."""
        return self.section.h < 4 * self.section.b

    @property
    def has_joint(self) -> bool:
        return self.row is None or self.row.x_min <= TRIM or self.row.x_max >= self.wall_height - TRIM

    def place(self, combination: int, station: int) -> Place:
        return Place.of(self.forces, self.wall_height, combination, station)

    def worst(
        self, spec: Spec, demand: Floats, resistance: Numbers, values: Mapping[str, Numbers | str], remark: str = ""
    ) -> Check:
        """The check at its governing station. A station with no demand needs no resistance."""
        at = worst_station(np.where(demand > 0, demand / np.maximum(resistance, 1e-30), (resistance > 0) - 1.0))

        def there(numbers: Numbers) -> float:
            if not isinstance(numbers, np.ndarray):
                return float(numbers)
            return float((numbers if numbers.shape == demand.shape else np.broadcast_to(numbers, demand.shape))[at])

        picked: dict[str, Value] = {name: v if isinstance(v, str) else there(v) for name, v in values.items()}
        place = self.place(*at)
        return spec.compare(demand[at], there(resistance), place, picked, part=self.part, remark=remark or None)


def has_column_proportions(thickness: float, length: float, height: float) -> bool:
    """EN 1992-1-1 5.3.1(7)."""
    return length <= 4 * thickness and height >= 3 * max(length, thickness)


def panels_of(sheet: Sheet, elevation: Elevation, forces: Diagrams) -> Iterator[Panel]:
    body = sheet.case.body
    shares = [Shares.of(row) for row in elevation.rows if row.piers]
    for span in spans_of(sheet, "z"):
        stations = [(span.start + span.end) / 2, *(x for row in elevation.rows for x in (row.x_min, row.x_max))]
        if retains_earth(sheet.case.member.settings):
            stations += np.linspace(span.start, span.end, _EARTH_STATIONS).tolist()
        inside = np.unique([x for x in stations if span.start < x < span.end])
        storey = forces.between(span.start, span.end).with_stations(inside)
        across = _across(sheet, span, storey)
        whole = Panel(body.section, _with_held_edges(sheet, elevation, span), across, body.length, 1.0)
        yield _finished(sheet, elevation, whole)
        for share in shares:
            if overlap(share.row.x_min, share.row.x_max, span.start, span.end) <= min(TRIM, share.row.height / 4):
                continue
            for index, pier in enumerate(share.row.piers):
                values = across.values * share.load[index]
                values[..., N], values[..., VZ], values[..., MY] = share.in_plane(index, forces, storey)
                section = Section.rectangle(body.section.b, pier.length)
                panel = Panel(section, span, replace(across, values=values), body.length, 1.0, pier, share.row)
                yield _finished(sheet, elevation, panel)


def inner_cuts(case: Case) -> list[Cut]:
    """The recesses but for the rebates of the joints: at the foot, at the top, and where a floor fills them."""
    inner = (cut for cut in case.body.cuts if cut.end > TRIM and cut.start < case.body.length - TRIM)
    floors = case.surroundings.held_z
    return [
        cut for cut in inner if cut.end - cut.start > DEEPEST_SEAT or not any(cut.start < x < cut.end for x in floors)
    ]


def _with_held_edges(sheet: Sheet, elevation: Elevation, span: Span) -> Span:
    assumption = "The ends of the wall are taken as free, with no help from cross walls."
    edges = sheet.setting("held_edges", sheet.case.member.settings.held_edges, 2, assumption)
    if edges == 2:
        return span
    if elevation.rows or not span.braced or span.factor > 1:
        sheet.assume("The held ends are not counted, since the wall has openings or its top is not fully held.")
        return span
    beta = held_edge_factor(held_edges=edges, l_w=span.length, b=sheet.case.section.h)
    return replace(span, factor=min(span.factor, beta))


def _across(sheet: Sheet, span: Span, forces: Diagrams) -> Diagrams:
    """Nobody says which side the earth is on, so it adds to the sizes of the given forces."""
    if not retains_earth(sheet.case.member.settings):
        return forces
    values = forces.values.copy()
    for component, added in zip((VY, MZ), earth_forces(sheet, span, forces), strict=True):
        values[..., component] = np.abs(values[..., component]) + added * sheet.case.section.h
    return replace(forces, values=values)


def _finished(sheet: Sheet, elevation: Elevation, panel: Panel) -> Panel:
    """With the eccentricity of the load, and with what holes and recesses take from the section."""
    assumption = "The load has no eccentricity across the wall but that of Mz, and the least of the standard."
    stated = sheet.setting("eccentricity_mm", sheet.case.member.settings.eccentricity_mm, 0.0, assumption)
    cuts = [(cut.start, cut.end, 1 - cut.remaining) for cut in inner_cuts(sheet.case)]
    recessed = _greatest_sum(cuts, panel.span)
    recessed *= recessed > _NEGLIGIBLE_RECESS
    middle, half = panel.pier.middle if panel.pier else 0.0, panel.section.h / 2
    widths = ((hole, overlap(hole.z_min, hole.z_max, middle - half, middle + half)) for hole in elevation.holes)
    pierced = _greatest_sum([(o.x_min, o.x_max, width / (2 * half)) for o, width in widths if width > 0], panel.span)
    at_ends = (o for o in elevation.holes if abs(max(middle - o.z_min, o.z_max - middle) - half) <= TRIM)
    notch = max((o.z_max - o.z_min for o in at_ends), default=0.0)
    remaining = max(1 - recessed - pierced, 0.01)
    values = panel.forces.values.copy()
    M = values[..., MZ]
    side = np.where(M.max(axis=1) >= -M.min(axis=1), 1.0, -1.0)[:, None]
    M += side * np.maximum(-values[..., N], 0.0) * (stated + recessed * panel.section.b / 2)
    return replace(panel, forces=replace(panel.forces, values=values / remaining), remaining=remaining, notch=notch)


def _greatest_sum(losses: list[tuple[float, float, float]], span: Span) -> float:
    """Of the (start, end, loss) that meet at one level of the span."""
    inside = [loss for loss in losses if overlap(loss[0], loss[1], span.start, span.end) > 0]
    return max((sum(loss for start, end, loss in inside if start <= x < end) for x, _, _ in inside), default=0.0)
