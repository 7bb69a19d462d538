"""Chooses and places the ties of walls that stand on each other in one plane, so that they run from foot to roof."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np

from ifcdesign.analysis.robustness.uprights import Upright
from ifcdesign.checks.joints.tie_parts import JointTie, Shoe, Ties, TubeTie, resistance_of
from ifcdesign.checks.joints.ties import THINNEST_FOR_TUBE
from ifcdesign.detailing.joints.ties.host import LINK, NARROW_TUBE, TUBE, Host
from ifcdesign.detailing.joints.ties.stated import JOINT_BARS, Fixed, wall_shoes
from ifcdesign.structure.arrays import Bools, Floats
from ifcdesign.structure.cage import BarSource, bar_area

Joints = Mapping[Host, tuple[JointTie | None, tuple[float, ...]]]
Kit = dict[Host, TubeTie | Shoe]

_STEP = 25.0
_FROM_EDGE = 135.0  # leaves the cover to a tie's links
_CLOSEST, _USUAL_PITCH, _SHOE_PITCH = 350.0, 700.0, 1500.0
_SIZES = (20.0, 25.0, 32.0)


def wall_ties(
    uprights: Sequence[Upright], hosts: Sequence[Host], fixed: Mapping[Host, Fixed], joints: Joints
) -> dict[Host, Ties]:
    """`uprights` are all the walls that stand together, from the lowest up, and `hosts` those that need ties."""
    plane = _Plane(uprights, hosts, joints)
    found = {host: plane.as_fixed(host, fixed[host]) for host in hosts if host in fixed}
    free = [host for host in hosts if host not in fixed]
    best: dict[Host, Ties] = {host: Ties(BarSource.SUGGESTED, None, (), *joints[host]) for host in free}
    least = (math.inf, math.inf)
    for kit, pitch in _kits(free) if free else ():
        lines = _Lines(plane, kit, pitch, found)
        faults = sum(not host.is_held_by(lines.ties(host)) for host in free), lines.broken
        if faults < least:
            best, least = {host: lines.ties(host) for host in free}, faults
        if least == (0, 0):
            break
    return {host: _trimmed(host, ties) for host, ties in (found | best).items()}


def _kits(hosts: Sequence[Host]) -> Iterator[tuple[Kit, float]]:
    """One kind of tie for all the walls, and its least pitch. Tubes are cheaper than shoes, and so come first."""
    room = min(host.between_layers if round(host.body.section.b) >= THINNEST_FOR_TUBE else 0.0 for host in hosts)
    tube = next((size for size in (TUBE, NARROW_TUBE) if size / 2 + LINK <= room), None)
    for size in _SIZES if tube else ():
        if tube and tube >= 2.4 * size:
            force = bar_area(size) * hosts[0].strengths.f_yd
            kit: Kit = {h: h.tube_tie(size, tube).lengthened(force, h.strengths, h.straight) for h in hosts}
            yield kit, _USUAL_PITCH if size == _SIZES[0] else _CLOSEST
    shoes = wall_shoes(min(hosts, key=lambda host: host.strengths.f_ck))
    for pitch in (_SHOE_PITCH, _CLOSEST):
        for shoe in shoes:
            yield dict.fromkeys(hosts, shoe), pitch


def _trimmed(host: Host, ties: Ties) -> Ties:
    """With the lengths and the joint bar that the actual force needs, where those are ours to choose."""
    force, inner = host.force_in_one(ties), ties.inner
    if ties.source is BarSource.SUGGESTED and isinstance(inner, TubeTie):
        usual = host.tube_tie(inner.diameter, inner.tube)
        needed = min(force, resistance_of(inner, host.strengths))
        ties = replace(ties, inner=usual.lengthened(needed * (1 - 1e-9), host.strengths, host.straight))
    if ties.joint and host.settings.tie_joint_bar_mm is None:
        size = next((size for size in JOINT_BARS if bar_area(size) * host.strengths.f_yd >= force), JOINT_BARS[-1])
        ties = replace(ties, joint=replace(ties.joint, diameter=size))
    return ties


class _Plane:
    """Places along the plane are u, and those that a tie may take are the `grid`."""

    def __init__(self, uprights: Sequence[Upright], hosts: Sequence[Host], joints: Joints) -> None:
        self.hosts, self.joints = {host.upright: host for host in hosts}, joints
        axis, origin = np.array(uprights[0].body.frame.z), np.array(uprights[0].body.frame.origin)
        self._middle = {one: float((one.body.frame.origin - origin) @ axis) for one in uprights}
        self._sign = {one: math.copysign(1.0, axis @ one.body.frame.z) for one in uprights}
        ends = [self.u(one, side * one.body.section.h / 2) for one in uprights for side in (-1, 1)]
        self.grid: Floats = np.arange(_STEP * math.ceil(min(ends) / _STEP), max(ends), _STEP, dtype=float)
        self.clear = {one: self.is_clear(one, self.grid) for one in uprights}
        down, up = self._runs(uprights, "below"), self._runs(uprights[::-1], "above")
        self.through = {one: down[one] & up[one] for one in uprights}

    def u(self, wall: Upright, z: float) -> float:
        return self._middle[wall] + self._sign[wall] * z

    def z(self, wall: Upright, u: float) -> float:
        """A whole number of mm from the wall's start."""
        half = wall.body.section.h / 2
        return round((u - self._middle[wall]) * self._sign[wall] + half) - half

    def is_clear(self, wall: Upright, u: Floats) -> Bools:
        z = (u - self._middle[wall]) * self._sign[wall]
        clear = np.abs(z) <= wall.body.section.h / 2 - _FROM_EDGE
        for opening in self.hosts[wall].openings if wall in self.hosts else wall.body.openings:
            clear &= (z <= opening.z_min - _FROM_EDGE) | (z >= opening.z_max + _FROM_EDGE)
        return np.asarray(clear)

    def spread(self, host: Host, count: int, taken: Sequence[float], allowed: Bools, pitch: float) -> list[float]:
        """Up to `count` more places, as near to an even spacing as the `allowed` ones come."""
        wall, half, ends = host.upright, host.body.section.h / 2, self.joints[host][1]
        before, after = (1.0 if end in ends else 0.5 for end in (-half, half))
        total = count + len(taken)
        targets = [self.u(wall, 2 * half * (k + before) / (total - 1 + before + after) - half) for k in range(total)]
        free = self.grid[allowed]
        for u in taken:
            targets.remove(min(targets, key=lambda target: abs(target - u)))
            free = free[np.abs(free - u) >= pitch]
        found, middle = [], self.u(wall, 0.0)
        # From the outside in, and outward where two places are as near, which keeps the ties symmetrical.
        for target in sorted(targets, key=lambda target: -abs(target - middle)):
            if len(free):
                found.append(float(free[(np.abs(free - target) - 1e-6 * np.abs(free - middle)).argmin()]))
                free = free[np.abs(free - found[-1]) >= pitch]
        return found

    def as_fixed(self, host: Host, fixed: Fixed) -> Ties:
        places, wall = fixed.places, host.upright
        if places is None:
            tries = (self.spread(host, fixed.count, [], m[wall], _CLOSEST) for m in (self.through, self.clear))
            places = tuple(sorted((0.0, self.z(wall, u)) for u in max(tries, key=len))) if fixed.count else ()
        if len(places) < fixed.count:
            host.sheet.assume(f"Only {len(places)} of the {fixed.count} ties have room in the wall, and count.")
        tube = fixed.inner.tube if isinstance(fixed.inner, TubeTie) and fixed.source is BarSource.GIVEN else 0.0
        crowded = any(math.dist(*pair) < 2 * tube for pair in pairwise(places))
        return Ties(fixed.source, fixed.inner, places, *self.joints[host], crowded)

    def _runs(self, uprights: Sequence[Upright], way: str) -> dict[Upright, Bools]:
        """Where a tie can go on to the last wall that way. A wall that is cast in place anchors it."""
        runs: dict[Upright, Bools] = {}
        for one in uprights:
            further = [runs.get(other, self.clear[other]) for other in getattr(one, way)] if one in self.hosts else []
            runs[one] = self.clear[one] & np.any(further, axis=0) if further else self.clear[one]
        return runs


class _Lines:
    """The ties of one kit. `broken` counts the walls whose ties could not all run through."""

    def __init__(self, plane: _Plane, kit: Kit, pitch: float, fixed: Mapping[Host, Ties]) -> None:
        self._plane, self._kit, self._pitch, self.broken = plane, kit, pitch, 0
        self._lines: dict[Host, list[float]] = {host: [] for host in kit}
        for host, ties in fixed.items():
            for _, z in ties.places:
                self._carry_on(host.upright, plane.u(host.upright, z))
        # A short wall has the least choice, and a heavy one sets the pitch for the rest.
        order = sorted(kit, key=lambda host: (round(host.body.section.h, -2), -host.demand.force))
        for _ in range(3):  # Ties that are added for one wall may unbalance those of another.
            for host in order:
                self._tie(host)

    def ties(self, host: Host, more: Sequence[float] = ()) -> Ties:
        places = sorted((0.0, self._plane.z(host.upright, u)) for u in (*self._lines[host], *more))
        return Ties(BarSource.SUGGESTED, self._kit[host], tuple(places), *self._plane.joints[host])

    def _tie(self, host: Host) -> None:
        if host.is_held_by(self.ties(host)):
            return
        more, holds = self._more(host, self._plane.through[host.upright])
        if not holds:
            self.broken += 1
            more, _ = self._more(host, self._plane.clear[host.upright])
        for u in more:
            self._lines[host].append(u)
            self._carry_on(host.upright, u)

    def _more(self, host: Host, allowed: Bools) -> tuple[list[float], bool]:
        present, found = self.ties(host, [0.0]), list[float]()
        weakest = present.weakest(host.strengths)
        most = int(host.body.section.h // self._pitch) + 1
        fewest = math.ceil(host.demand.force / weakest) - len(present.along) + 1 if weakest else 1
        for count in range(min(max(fewest, 1), most), most + 1):
            found = self._plane.spread(host, count, self._lines[host], allowed, self._pitch)
            if host.is_held_by(self.ties(host, found)):
                return found, True
            if len(found) < count:
                break
        return found, False

    def _carry_on(self, first: Upright, u: float) -> None:
        reached = [first]
        for wall in reached:
            for other in (*wall.above, *wall.below):
                host = self._plane.hosts.get(other)
                if host is None or host not in self._lines or not self._plane.is_clear(other, np.array([u]))[0]:
                    continue
                if all(abs(u - line) >= _CLOSEST for line in self._lines[host]):
                    self._lines[host].append(u)
                    reached.append(other)
