"""Chooses the bars of one bracket: the first of the usual sizes and bends that can be placed and that passes."""

import math
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import islice, product
from typing import NamedTuple

from ifcdesign.checks.joints.brackets import specs
from ifcdesign.checks.joints.brackets.cantilever import outside, solve, why_outside
from ifcdesign.checks.joints.brackets.legs import FREE_TAIL
from ifcdesign.checks.joints.brackets.model import Findings, Load
from ifcdesign.checks.joints.brackets.verify import verify_bracket
from ifcdesign.detailing.joints.brackets import corbel, links, tie
from ifcdesign.detailing.joints.brackets.dapped_end import BOTTOM, hanger_length, lay_dapped_end
from ifcdesign.detailing.joints.brackets.given import Given
from ifcdesign.detailing.joints.brackets.room import NO_LINKS, Layout, NoRoom, Recipe, Room, round_up
from ifcdesign.structure.cage import bar_area
from ifcdesign.structure.result import Check
from ifcdesign.structure.settings.brackets import Row

# Diameters, each with its mandrel in diameters; 0 is the least one, with a short tail.
_BARS = ((12, 0), (16, 0), (12, 7), (16, 7), (12, 10), (16, 10), (10, 0), (10, 10), (20, 0), (25, 0))
_HOOKED = ((12, 0), (16, 0), (12, 7), (16, 7), (12, 10))
_LONG_TAIL = 15.0
_LINKS = tuple(
    Row(1, size, legs) for size, legs in ((8, 2), (10, 2), (12, 2), (8, 4), (10, 4), (12, 4), (16, 2), (12, 6))
)
_ZONES = (0.5, 0.42, 0.34)  # of the nib's depth
_HANGER_CHOICES = 2
_WIDEST_PITCH = 150.0
_REPAIRS = 8
_BY_TIE = {
    spec.id
    for spec in (specs.CORBEL_TIE, specs.CORBEL_ANCHORAGE, specs.HOST_ANCHORAGE, specs.NIB_TIE, specs.NIB_ANCHORAGE)
}
_BY_BOTTOM = {specs.BOTTOM_TIE.id, specs.BOTTOM_ANCHORAGE.id}
_BY_LINKS = {specs.CORBEL_LINKS.id, specs.SPLITTING.id}
_BY_NO_BARS = {specs.CORBEL_BEARING.id, specs.NIB_BEARING.id}


@dataclass(frozen=True, slots=True, eq=False)
class Design:
    """With no `layout`, the findings say why."""

    findings: Findings
    recipe: Recipe | None = None
    layout: Layout | None = None

    @property
    def is_built(self) -> bool:
        return self.findings.passes and self.layout is not None and self.layout.clear


class _Start(NamedTuple):
    """The choices that a run of repairs keeps."""

    layers: int
    may_stack_bottom: bool
    size: float
    mandrel: float
    tail: float
    hook: bool
    x_1: float
    hangers: Row


def lay_out(room: Room, recipe: Recipe, loads: Sequence[Load], *, clear: bool = True) -> Design:
    if room.concrete.dapped:
        layout = lay_dapped_end(room, recipe, loads, clear=clear)
    else:
        layout = corbel.lay_corbel(room, recipe, clear=clear)
    return Design(verify_bracket(room.concrete, loads, layout.bars), recipe, layout)


def search(room: Room, loads: Sequence[Load], given: Given) -> Design:
    """Given bars that cannot be placed clear of the host's are verified as they are stated; ours then fail."""
    run = _Search(room, loads, given)
    starts = [start for start in run.starts() if not run.why_outside(start)]
    if not starts:
        why = run.why_outside(min(run.starts(), key=lambda start: (start.size, start.x_1))) or ""
        return Design(Findings(tuple(c for load in loads for c in outside(room.concrete, load, why).checks), None, why))
    tried = []
    for clear in (True, False):
        for start in starts if clear or given.has_bars else starts[:1]:
            for design in run.repairs(start, clear):
                if design.findings.passes and (clear or given.has_bars):
                    return design
                tried.append(design)
            if tried and any(check.id in _BY_NO_BARS for check in tried[-1].findings.failing):
                break
        if not given.has_bars and any(not design.findings.outside for design in tried):
            break
    best = min(tried, key=lambda design: design.findings.worst, default=None)
    if best and given.has_bars:
        return best
    no_room = specs.FIT.compare(1.0, 0.0, remark="No bars were found that pass and that can be placed.")
    if best is None or best.findings.outside:
        return Design(Findings((run.unreinforced(starts[0]), no_room)))
    return Design(replace(best.findings, checks=(*best.findings.checks, no_room)))


class _Search:
    def __init__(self, room: Room, loads: Sequence[Load], given: Given) -> None:
        self.room, self.concrete, self.loads, self.given = room, room.concrete, loads, given

    def starts(self) -> Iterator[_Start]:
        given, seen = self.given, set()
        stated = [row.diameter for row in (*(given.tie or ()), *(given.bottom or ()))]
        zones = list(self._zones()) if self.concrete.dapped else [(0.0, NO_LINKS)]
        stackings = [(1, False)] * self.concrete.dapped + [(1, True)] + [(2, True)] * (not given.tie)
        hooks = (
            [given.hook] if given.hook is not None else [False] + [True] * (not (given.mandrel or self.concrete.dapped))
        )
        bends = [(*bar, hook) for hook in hooks for bar in (_HOOKED if hook else _BARS)]
        for layers, zone, (usual, factor, hook) in product(stackings, zones, bends):
            size = max(stated, default=float(usual))
            mandrel = given.mandrel or max(factor * size, self.concrete.provisions.mandrel(size))
            is_long = not (given.mandrel or hook) and (factor or usual > 16)
            tail = size * (_LONG_TAIL if is_long else FREE_TAIL) if given.tail is None else given.tail
            if (start := _Start(*layers, size, mandrel, tail, hook, *zone)) not in seen:
                seen.add(start)
                yield start

    def _zones(self) -> Iterator[tuple[float, Row]]:
        """Hanger zones with the hangers that fit in them, or else the first zone with those that are shortest."""
        area = max(load.F / load.strengths.f_yd for load in self.loads)
        rows = [self.given.hangers] if self.given.hangers else [_enough(row, area, 2) for row in _LINKS]
        zones = [self.given.x_1] if self.given.x_1 else [5 * (share * self.concrete.h // 5) for share in _ZONES]
        ranked = sorted(rows, key=self._is_cramped)
        fitting = [
            (x_1, row)
            for x_1 in zones
            for row in islice((row for row in ranked if hanger_length(self.concrete, row) <= x_1), _HANGER_CHOICES)
        ]
        yield from fitting or [(zones[0], min(rows, key=lambda row: hanger_length(self.concrete, row)))]

    def _is_cramped(self, row: Row) -> bool:
        """Such links cannot go around the beam's main bars."""
        with suppress(NoRoom):
            found = links.around_main_bars(self.room, row, in_nib=False)
            return found[1:3] != links.plain_outline(self.room, row.diameter, in_nib=False)[1:3]
        return True

    def _level(self, start: _Start) -> float:
        layers = self.given.tie or (Row(1, start.size),) * start.layers
        recipe = Recipe(layers, self.given.links or NO_LINKS, start.mandrel, start.tail, self.given.level)
        return tie.first_level(self.concrete, recipe) + tie.mean_step(self.concrete, layers)

    def why_outside(self, start: _Start) -> str | None:
        solved = (solve(self.concrete, load, self._level(start), start.x_1) for load in self.loads)
        return next((why for load, found in solved if (why := why_outside(self.concrete, load.F, found))), None)

    def _tie_area(self, start: _Start) -> tuple[float, float]:
        """What the tie needs for its strength alone, and its force."""
        solved = (solve(self.concrete, load, self._level(start), start.x_1) for load in self.loads)
        return max((found.F_t / load.strengths.f_yd, found.F_t) for load, found in solved)

    def unreinforced(self, start: _Start) -> Check:
        return (specs.NIB_TIE if self.concrete.dapped else specs.CORBEL_TIE).compare(self._tie_area(start)[1], 0.0)

    def repairs(self, start: _Start, clear: bool) -> Iterator[Design]:
        """Adds to whatever fails, for as long as that is a number of bars and they fit."""
        low, high = tie.across(self.room, start.size, NO_LINKS.diameter)
        count = max(
            math.ceil(self._tie_area(start)[0] / bar_area(start.size)), math.ceil((high - low) / _WIDEST_PITCH) + 1
        )
        counts, bottom_layers = {tie.TIE: count, BOTTOM: count}, 1
        link_area, second = 0.0, start.hangers.number
        for _ in range(_REPAIRS):
            rows = self.given.tie or _in_layers(counts[tie.TIE], start.size, start.layers)
            closed = self.given.links or self._links(rows, link_area)
            if closed is None:
                return
            recipe = Recipe(rows, closed, start.mandrel, start.tail, self.given.level, hook=start.hook)
            if self.concrete.dapped:
                bottom = self.given.bottom or _in_layers(counts[BOTTOM], start.size, bottom_layers)
                beam_links = self.given.beam_links or start.hangers._replace(number=second)
                recipe = replace(recipe, hangers=start.hangers, bottom=bottom, beam_links=beam_links, x_1=start.x_1)
            try:
                design = lay_out(self.room, recipe, self.loads, clear=clear)
            except NoRoom as error:
                name = error.args[0]
                # An odd bar may have no place where a pair has.
                if name in counts and counts[name] % 2:
                    counts[name] += 1
                elif name == BOTTOM and bottom_layers == 1 and start.may_stack_bottom:
                    bottom_layers = 2
                else:
                    return
                continue
            if clear and not self._bends_past_the_load(design):
                return
            yield design
            before = (dict(counts), link_area, second, bottom_layers)
            for check in design.findings.failing:
                ratio = min(check.utilisation or 0.0, 2.0)
                if check.id in _BY_TIE and not self.given.tie:
                    counts[tie.TIE] = max(counts[tie.TIE], math.ceil(before[0][tie.TIE] * ratio))
                elif check.id in _BY_BOTTOM and not self.given.bottom:
                    counts[BOTTOM] = max(counts[BOTTOM], math.ceil(before[0][BOTTOM] * ratio))
                elif check.id in _BY_LINKS and not self.given.links:
                    link_area = max(link_area, check.demand or 0.0)
                elif check.id == specs.SECOND_LINKS.id and not self.given.beam_links:
                    second = max(second, math.ceil(before[2] * ratio))
                elif check.id == specs.BOTTOM_NODE.id and start.may_stack_bottom and not self.given.bottom:
                    bottom_layers = 2
            if before == (counts, link_area, second, bottom_layers):
                return

    def _bends_past_the_load(self, design: Design) -> bool:
        """A wide bend of ours must not leave the corner under the pad without steel."""
        assert design.layout and design.recipe
        leg, pad = design.layout.bars.tie[0], self.concrete.pad
        is_wide = design.recipe.mandrel > self.concrete.provisions.mandrel(leg.diameter)
        return bool(self.given.mandrel) or leg.outer.x >= pad.x - (pad.length / 4 if is_wide else pad.length / 2)

    def _links(self, rows: Sequence[Row], area: float) -> Row | None:
        """The thinnest that give the area. A short corbel's are thinner than its tie."""
        concrete, size = self.concrete, rows[0].diameter
        flat = concrete.is_short and not concrete.dapped
        for row in _LINKS:
            under_tie = tie.axis_distance(concrete, size, row.diameter) + tie.steps_of(concrete, rows)[-1]
            if flat:
                stretch = corbel.link_stretch(self.room, row.diameter, under_tie)
            else:
                stretch = tie.link_stretch(self.room, row.diameter)
            room = links.capacity(concrete, row.diameter, stretch)
            enough = _enough(row, area, min(room, 2))
            if enough.number <= room and not (flat and row.diameter >= size and not self.given.tie):
                return enough
        return None


def _enough(row: Row, area: float, least: int) -> Row:
    return row._replace(number=max(int(round_up(area / (row.legs * bar_area(row.diameter)), 1)), least))


def _in_layers(count: int, size: float, layers: int) -> tuple[Row, ...]:
    return (Row(max(math.ceil(count / layers), 2), size),) * layers
