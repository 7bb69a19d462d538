"""Keeps the designs of one run, so that equal brackets share one, and finds what would mend a failing one."""

import math
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

from ifcdesign.checks.joints.brackets import specs
from ifcdesign.checks.joints.brackets.model import Findings, Load
from ifcdesign.checks.joints.brackets.verify import verify_bracket
from ifcdesign.detailing.joints.brackets.given import Given, as_settings
from ifcdesign.detailing.joints.brackets.room import NoRoom, Recipe, Room
from ifcdesign.detailing.joints.brackets.search import Design, lay_out, search

Loads = tuple[Load, ...]

_LOAD_STEP = 1.03  # brackets whose loads are this alike get the same bars
_DEPTH_STEP, _DEPTH_LESS = 100, 10  # the preferred depths are 290, 390, 490 and so on
_DEPTHS = 3
_LEAST_NOTCH = 100.0
_PAST_THE_PAD = 10.0  # for a link around the tie
_LONGER = 100.0


class Planner:
    def __init__(self) -> None:
        self._designs: dict[tuple[Room, Loads, Given], Design] = {}
        self._remedies: dict[tuple[Room, Loads, frozenset[str], bool, bool], str | None] = {}

    def design(self, room: Room, loads: Loads, envelope: Loads, given: Given, like: Recipe | None = None) -> Design:
        """For the `envelope` of its equals if that can be done, and `like` another bracket of its member."""
        if like and not given.has_bars:
            with suppress(NoRoom):
                if (same := lay_out(room, like, envelope)).is_built and (found := _under(room, loads, same)):
                    return found
        shared = self._search(room, _rounded(envelope), given)
        return _under(room, loads, shared) or self._search(room, loads, given)

    def _search(self, room: Room, loads: Loads, given: Given) -> Design:
        if (room, loads, given) not in self._designs:
            self._designs[room, loads, given] = search(room, loads, given)
        return self._designs[room, loads, given]

    def remedy(self, room: Room, loads: Loads, findings: Findings, *, stated: bool) -> str | None:
        """What to do, as a clause. `stated` bars are the user's or the model's."""
        key = room, _rounded(loads), frozenset(check.id for check in findings.failing), bool(findings.outside), stated
        if key not in self._remedies:
            self._remedies[key] = next(self._mends(room, key[1], findings, stated), None)
        return self._remedies[key]

    def _mends(self, room: Room, loads: Loads, findings: Findings, stated: bool) -> Iterator[str]:
        concrete, failing = room.concrete, {check.id: check for check in findings.failing}
        name = "nib" if concrete.dapped else "corbel"
        if bearing := failing.get(specs.CORBEL_BEARING.id) or failing.get(specs.NIB_BEARING.id):
            area = float(bearing.values["area_mm2"]) * (bearing.utilisation or 0.0)
            if findings.outside and not concrete.dapped:
                # A larger pad alone would leave the corbel without a strut.
                yield from self._deeper_with_pad(room, loads, _whole_thousands(_LOAD_STEP * area))
                return
            yield f"enlarge the pad to {_whole_thousands(area)} mm², or use stronger concrete"
        if stated and (anew := self._search(room, loads, Given())).is_built and anew.recipe:
            yield f"use {as_settings(anew.recipe)}"
        edge = concrete.provisions.cover + _PAST_THE_PAD
        if concrete.pad.x + concrete.pad.length / 2 > concrete.projection - edge and specs.FIT.id in failing:
            yield f"keep the pad {edge:g} mm from the tip, so that the tie can pass it"
        if (lap := failing.get(specs.LAP.id)) and not lap.values:
            yield "give the beam more bottom bars, enough for the force of the bottom tie"
        for depth in _depths_over(concrete.h):
            if self._search(_deepened(room, depth), loads, Given()).is_built:
                more = depth - concrete.h
                if concrete.dapped and depth > concrete.behind - _LEAST_NOTCH:
                    yield f"deepen the nib to {depth:g} mm and the beam to {concrete.behind + more:g} mm"
                yield f"deepen the {name} to {depth:g} mm"
        if not concrete.provisions.good_bond:
            good = replace(concrete, provisions=replace(concrete.provisions, good_bond=True))
            if self._search(replace(room, concrete=good), loads, Given()).is_built:
                yield 'cast the member so that the bars have good bond, and set bracket_bond = "good"'
        longer = replace(concrete, projection=concrete.projection + _LONGER)
        if self._search(replace(room, concrete=longer), loads, Given()).is_built:
            yield f"lengthen the {name} to {longer.projection:g} mm, with the pad where it is"

    def _deeper_with_pad(self, room: Room, loads: Loads, area: int) -> Iterator[str]:
        padded = _with_pad_of(room, area)
        for depth in _depths_over(room.concrete.h):
            if self._search(_deepened(padded, depth), loads, Given()).is_built:
                yield f"deepen the corbel to {depth:g} mm and enlarge the pad to {area} mm²"


def _under(room: Room, loads: Loads, design: Design) -> Design | None:
    """The design with its findings under these loads, if it was built and passes them."""
    if not (design.is_built and design.layout):
        return None
    findings = verify_bracket(room.concrete, loads, design.layout.bars)
    return replace(design, findings=findings) if findings.passes else None


def _rounded(loads: Loads) -> Loads:
    def up(force: float) -> float:
        return float(_LOAD_STEP ** math.ceil(math.log(max(force, 1.0), _LOAD_STEP)))

    return tuple(Load(up(load.F), up(load.H), load.strengths) for load in loads)


def _whole_thousands(area: float) -> int:
    return 1000 * math.ceil(area / 1000)


def _depths_over(h: float) -> list[float]:
    first = (h + _DEPTH_LESS) // _DEPTH_STEP + 1
    return [(first + k) * _DEPTH_STEP - _DEPTH_LESS for k in range(_DEPTHS)]


def _with_pad_of(room: Room, area: float) -> Room:
    """The pad grows sideways as far as the cover lets it, and then lengthwise."""
    concrete, pad = room.concrete, room.concrete.pad
    gross, widest = area + concrete.holes, concrete.b - 2 * (concrete.provisions.cover + abs(pad.y))
    width = max(pad.width, min(gross / pad.length, widest))
    return replace(room, concrete=replace(concrete, pad=replace(pad, width=width, length=gross / width)))


def _deepened(room: Room, depth: float) -> Room:
    """A nib grows down into its notch while it can, and else up, with the beam."""
    concrete = room.concrete
    more = depth - concrete.h
    deeper = replace(concrete, h=depth, tip=concrete.tip + more)
    if not concrete.dapped:
        return replace(room, concrete=deeper, floor=room.floor + more)
    with_the_beam = depth > concrete.behind - _LEAST_NOTCH
    rods = []
    for rod in room.host_bars:
        s = rod.start[2] + (0.0 if with_the_beam and rod.start[2] < concrete.h / 2 else more)
        rods.append(rod._replace(start=(*rod.start[:2], s), end=(*rod.end[:2], s)))
    return replace(room, concrete=replace(deeper, behind=concrete.behind + with_the_beam * more), host_bars=tuple(rods))
