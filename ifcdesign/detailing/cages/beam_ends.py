"""How the main bars of a beam end: bent along a simple end, or carried on into a support that takes moment."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np
import shapely

from ifcdesign.checks.concrete.bars import Bond
from ifcdesign.detailing.cages.main_bars import Run, Tip, stop, voids_met
from ifcdesign.detailing.cages.obstacles import TOUCH
from ifcdesign.detailing.cages.plan import Face, Plan
from ifcdesign.detailing.cages.seats import Layer
from ifcdesign.structure.arrays import Floats
from ifcdesign.structure.cage import Bar

INWARD: Mapping[Face, int] = {"bottom": 1, "top": -1}
# Bars whose room differs by less than this stop together.
_SAME_STOP = 60.0
_PLAY = 1.0


@dataclass(frozen=True, slots=True)
class Anchor:
    """A bar at a simple end. It starts `setback` from the concrete's end, and a bend adds `tail` to its length."""

    area: float
    setback: float
    tail: float
    bond: Bond


@dataclass(frozen=True, slots=True)
class _Leg:
    """The bent end of a bar, `distance` from the end of the beam."""

    bar: Bar
    distance: float
    length: float
    radius: float


def beam_runs(
    plan: Plan, faces: Mapping[Face, list[Layer]], sides: Layer, joints: Floats
) -> tuple[list[Run], list[list[Anchor]]]:
    """The bars, and the anchors of the leading face at each simple end. `joints` are the spots of the joints' bars."""
    ends = [_End(plan, faces, sides, joints, side) for side in (0, 1)]
    first, last = (end.tips() for end in ends)
    runs = [
        Run(f"{face} bars", bar, first[bar], last[bar], (0.0, INWARD[face]), staggered=bool(index % 2))
        for face, layers in faces.items()
        for index, layer in enumerate(layers)
        for bar in layer
    ]
    middle = (plan.web.y_min + plan.web.y_max) / 2
    runs += [Run("side bars", bar, first[bar], last[bar], (math.copysign(1, middle - bar.y), 0.0)) for bar in sides]
    return runs, [end.anchors for side, end in enumerate(ends) if not (plan.fixed[side] or plan.dapped[side])]


class _End:
    """Distances run from this end into the beam. Each layer is bent inside the one before it."""

    def __init__(self, plan: Plan, faces: Mapping[Face, list[Layer]], sides: Layer, joints: Floats, side: int) -> None:
        self._plan, self._faces, self._sides, self._side = plan, faces, sides, side
        self._joints = np.column_stack([plan.length - joints[:, 1::-1], joints[:, 2:]]) if side else joints
        self._all = [*(bar for layers in faces.values() for layer in layers for bar in layer), *sides]
        self._bonds: dict[tuple[float, float], Bond] = {}
        self._legs: list[_Leg] = []
        self._stops = self._find_stops()
        self.anchors: list[Anchor] = []

    def tips(self) -> dict[Bar, Tip]:
        plan, tips = self._plan, dict[Bar, Tip]()
        if plan.fixed[self._side] and not plan.dapped[self._side]:
            tips = {bar: Tip(-10 * math.ceil(self._bond(bar).length(1.0) / 10 + 0.1)) for bar in self._stops}
        else:
            setback = 0.0
            for face in sorted(self._faces, key=lambda face: face != plan.leading):
                for layer in self._faces[face]:
                    tips |= (found := {bar: self._tip(bar, face, setback) for bar in layer if bar in self._stops})
                    setback += max((bar.diameter + _PLAY for bar, tip in found.items() if tip.leg), default=0.0)
            tips |= {bar: self._straight(bar) for bar in self._sides if bar in self._stops}
        if self._side:
            tips = {bar: replace(tip, x=plan.length - tip.x) for bar, tip in tips.items()}
        return {bar: tips.get(bar) or Tip(bar.end if self._side else bar.start) for bar in self._all}

    def _find_stops(self) -> dict[Bar, float]:
        """Of the bars that run to this end."""
        plan, stops = self._plan, {}
        for bar in (bar for bar in self._all if math.isinf(bar.end if self._side else bar.start)):
            voids = voids_met(plan, bar)
            if skew := [void for void in plan.voids if void.sloping]:
                upright = shapely.LineString(
                    [(bar.y, plan.web.z_min + plan.cover), (bar.y, plan.web.z_max - plan.cover)]
                )
                voids += [void for void in skew if self._is_leading(bar) and void.meets(upright, bar.diameter)]
            stops[bar] = stop(plan, voids, self._side)
        # The odd millimetres of the beam's length go to its two ends, so that the bars get round lengths.
        odd = plan.length % 5 / 2
        return {
            bar: 5 * math.ceil(max(other for other in stops.values() if other <= own + _SAME_STOP) / 5 - 1e-6) + odd
            for bar, own in stops.items()
        }

    def _bond(self, bar: Bar) -> Bond:
        key = bar.diameter, bar.z
        return self._bonds.get(key) or self._bonds.setdefault(key, self._plan.bond(bar))

    def _tip(self, bar: Bar, face: Face, setback: float) -> Tip:
        plan, inward = self._plan, INWARD[face]
        # A tighter bend would cut across the one around it.
        mandrel = plan.mandrel(max(other.diameter for layer in self._faces[face] for other in layer))
        distance, radius = self._stops[bar] + setback + bar.diameter / 2, (mandrel + bar.diameter) / 2
        needed = max(self._bond(bar).length(1.0), radius + 5 * bar.diameter)
        leg = min(self._headroom(bar, inward, distance, radius), 10 * math.ceil(needed / 10))
        if leg >= radius + bar.diameter and not (plan.dapped[self._side] and face == "bottom"):
            self._legs.append(_Leg(bar, distance, inward * leg, radius))
            tip, tail = Tip(distance, inward * leg, mandrel), leg - (2 - math.pi / 2) * radius
        else:
            tip, tail = self._straight(bar), 0.0
        if face == plan.leading:
            trimmed = stop(plan, [void for void in voids_met(plan, bar) if void.side is not None], self._side)
            self.anchors.append(Anchor(bar.area, tip.x - trimmed + plan.cover, tail, self._bond(bar)))
        return tip

    def _headroom(self, bar: Bar, inward: int, distance: float, radius: float) -> float:
        """How long the leg of a bar can be."""
        plan, half = self._plan, bar.diameter / 2
        room = [inward * ((plan.web.z_max if inward > 0 else plan.web.z_min) - bar.z) - plan.cover]
        for other in self._all:
            own_stop = self._stops.get(other, math.inf)
            reach, rise = half + other.diameter / 2, inward * (other.z - bar.z)
            if rise <= reach or abs(other.y - bar.y) >= reach:
                continue
            before = next((leg for leg in self._legs if leg.bar == other), None)
            # Bars that are placed later stop behind this leg, unless the concrete lets them go farther than it.
            if before or own_stop < self._stops[bar] or (self._is_leading(other) and not self._is_leading(bar)):
                room.append(rise - max(reach + _PLAY, before.radius if before else 0.0))
        start, end, y, z, radii = self._joints.T
        reaches, rises = radii + half, inward * (z - bar.z)
        met = (np.abs(y - bar.y) < reaches - TOUCH) & (end > distance - reaches) & (rises > 0)
        met &= start < distance + reaches + np.where(rises < radius + reaches, radius, 0.0)
        room += (rises - reaches)[met].tolist()
        for void in plan.voids:
            near, far = (plan.length - void.end, plan.length - void.start) if self._side else (void.start, void.end)
            if far + void.cover > distance - half + 0.1 and near - void.cover < distance + radius:
                line = shapely.LineString([(bar.y, bar.z), (bar.y, bar.z + inward * plan.web.h)])
                hit = shapely.get_coordinates(line.intersection(void.region.buffer(void.cover + half - 0.2)))
                room += (inward * (hit[:, 1] - bar.z)).tolist()
        return math.floor(min(room) * 2 + 1e-6) / 2 if min(room) == room[0] else 5 * math.floor(min(room) / 5)

    def _is_leading(self, bar: Bar) -> bool:
        return any(bar in layer for layer in self._faces[self._plan.leading])

    def _straight(self, bar: Bar) -> Tip:
        """Stops behind the legs and the bends that it would run into."""
        distances = [self._stops[bar]]
        for leg in self._legs:
            reach = (leg.bar.diameter + bar.diameter) / 2
            rise = math.copysign(1, leg.length) * (bar.z - leg.bar.z)
            if abs(leg.bar.y - bar.y) < reach and 0 < rise < abs(leg.length) + reach:
                inside = (leg.radius - reach) ** 2 - max(leg.radius - rise, 0.0) ** 2
                clear = leg.distance + leg.radius - math.sqrt(max(inside, 0.0))
                distances.append(5 * math.ceil(clear / 5) + self._plan.length % 5 / 2)
        return Tip(max(distances))


def is_anchored(anchors: Sequence[Anchor], force: float, f_yd: float, bearing: float) -> bool:
    """Whether the bars that pass the face of the support, or the longest of them, hold the force."""
    reaching = sorted((a for a in anchors if a.setback <= bearing), key=lambda anchor: anchor.setback - anchor.tail)
    for count in range(1, len(reaching) + 1):
        stress = force / f_yd / sum(anchor.area for anchor in reaching[:count])
        if stress <= 1 and all(a.bond.length(stress) <= bearing - a.setback + a.tail for a in reaching[:count]):
            return True
    return False
