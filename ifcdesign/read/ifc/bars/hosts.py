"""Finds the members that each rod serves, and as what."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from itertools import product

import numpy as np
import shapely

from ifcdesign.read.ifc.bars.links import Piece, link_pieces
from ifcdesign.read.ifc.bars.outline import Outline
from ifcdesign.read.ifc.bars.rod import Rod
from ifcdesign.read.ifc.bars.runs import main_bars
from ifcdesign.read.ifc.bars.walls import Course, is_of_next_wall, wall_courses
from ifcdesign.read.ifc.bars.zones import is_within
from ifcdesign.structure.arrays import Floats, Ints
from ifcdesign.structure.cage import Bar
from ifcdesign.structure.member import Body, Kind

# Links this far past an end are looked at, to see whether a zone goes on.
_PAST_ENDS = 400.0
_PARALLEL = 0.9
# A slab's bar in a beam has another one of its set, outside the beam, within this distance.
_BESIDE = 700.0
IN_THE_COVER = 20.0


@dataclass(frozen=True, slots=True, eq=False)
class Use:
    """What one rod is to one member. `points` is its centre line in that member's axes."""

    rod: Rod
    points: Floats
    bars: Sequence[Bar] = ()
    pieces: Sequence[Piece] = ()
    courses: Sequence[Course] = ()


@dataclass(frozen=True, slots=True, eq=False)
class Host:
    kind: Kind
    body: Body
    outline: Outline
    uses: list[Use] = field(default_factory=list)

    def holds(self, use: Use) -> bool:
        """Whether the rod is in the member itself, not only near one of its ends."""
        places = [piece.x for piece in use.pieces] + [course.x for course in use.courses]
        return bool(use.bars) or any(is_within(x, use.rod.diameter, self.body.length) for x in places)

    def meets(self, points: Floats) -> bool:
        """Whether the box around some world points reaches into the member's."""
        local, (low, high) = self.body.frame.to_local(points), self._box
        return bool((local.min(axis=0) < high - 1).all() and (local.max(axis=0) > low + 1).all())

    def encloses(self, points: Floats) -> bool:
        local, (low, high) = self.body.frame.to_local(points), self._box
        return bool(((local > low) & (local < high)).all())

    @property
    def _box(self) -> tuple[Floats, Floats]:
        y_min, z_min, y_max, z_max = self.body.section.bounds
        return np.array([0, y_min, z_min]), np.array([self.body.length, y_max, z_max])


class Boxes:
    """The world boxes around sets of points, which can be searched by member."""

    def __init__(self, clouds: Sequence[Floats]) -> None:
        boxes = np.array([(points.min(axis=0), points.max(axis=0)) for points in clouds]).reshape(-1, 2, 3)
        self._boxes = boxes
        self._plan = shapely.STRtree(shapely.box(boxes[:, 0, 0], boxes[:, 0, 1], boxes[:, 1, 0], boxes[:, 1, 1]))

    def touching(self, body: Body, past_ends: float = 0.0) -> Ints:
        """The boxes that overlap the box of the member, along the world's axes and along its own."""
        y_min, z_min, y_max, z_max = body.section.bounds
        low, high = np.array([-past_ends, y_min, z_min]), np.array([body.length + past_ends, y_max, z_max])
        corners = body.frame.to_world(np.array(list(product(*zip(low, high, strict=True)))))
        least, most = corners.min(axis=0), corners.max(axis=0)
        found = np.sort(self._plan.query(shapely.box(least[0], least[1], most[0], most[1])))
        found = found[(self._boxes[found, 0, 2] < most[2]) & (self._boxes[found, 1, 2] > least[2])]
        centres = body.frame.to_local(self._boxes[found].mean(axis=1))
        halves = (self._boxes[found, 1] - self._boxes[found, 0]) / 2 @ np.abs(body.frame.axes.T)
        return np.asarray(found[((centres - halves < high) & (centres + halves > low)).all(axis=1)])


def place_rods(rods: Sequence[Rod], hosts: Sequence[Host], owners: Mapping[Rod, Host]) -> list[Rod]:
    """Fills the `uses` of each host, and gives back the rods that serve none. Some have their `owners` already."""
    boxes = Boxes([rod.points for rod in rods])
    claims: dict[Rod, list[tuple[Host, Use]]] = defaultdict(list)
    for host in hosts:
        for index in boxes.touching(host.body, _PAST_ENDS):
            if owners.get(rods[index], host) is host and (use := _use(rods[index], host)):
                claims[use.rod].append((host, use))
    claims = {rod: _rightful(found) for rod, found in claims.items()}
    hosted = {rod for rod, found in claims.items() if any(host.holds(use) for host, use in found)}
    of_slabs = _of_slab_sets(rods, hosted, claims)
    for rod, found in claims.items():
        for host, use in () if rod in of_slabs else found:
            host.uses.append(use)
    return _outside([rod for rod in rods if (rod not in hosted or rod in of_slabs) and rod not in owners], hosts)


def _outside(rods: Sequence[Rod], hosts: Sequence[Host]) -> list[Rod]:
    """A rod that lies wholly in a member is part of it, as the links of a tie are, though not of its cage."""
    boxes = Boxes([rod.points for rod in rods])
    within = {index for host in hosts for index in boxes.touching(host.body) if host.encloses(rods[index].points)}
    return [rod for index, rod in enumerate(rods) if index not in within]


def _use(rod: Rod, host: Host) -> Use | None:
    points = host.body.frame.to_local(rod.points)
    # Of the bars of a slab or foundation, only starters serve a member.
    if rod.of_support and host.kind not in (Kind.COLUMN, Kind.WALL):
        return None
    crosswise = not rod.of_support
    if crosswise and host.kind is not Kind.WALL and (pieces := link_pieces(points, rod.diameter, host.outline)):
        return Use(rod, points, pieces=pieces)
    bars = main_bars(points, rod.diameter, host.outline, host.body.length)
    courses = wall_courses(points, rod.diameter, host.outline) if crosswise and host.kind is Kind.WALL else []
    return Use(rod, points, bars=bars, courses=courses) if bars or courses else None


def _rightful(claims: list[tuple[Host, Use]]) -> list[tuple[Host, Use]]:
    """Where members meet, a rod has one job: it is a link, or a main bar in the direction in which it is longest."""
    if len(claims) == 1:
        return claims
    if any(use.pieces and len(use.points) > 2 and host.holds(use) for host, use in claims):
        return [(host, use) for host, use in claims if use.pieces]
    in_walls = {use: (use.bars[0], host.body) for host, use in claims if use.bars and host.kind is Kind.WALL}
    foreign = {use for use, place in in_walls.items() if is_of_next_wall(*place, in_walls.values())}
    claims = [(host, use) for host, use in claims if use not in foreign]
    claims = [claim for claim in claims if not _only_grazes(*claim, claims)]
    along = [(host, use) for host, use in claims if use.bars]
    if not along:
        return claims
    owner = max(along, key=lambda claim: sum(bar.end - bar.start for bar in claim[1].bars))[0]
    axis = np.array(owner.body.frame.x)
    return [
        (host, use) for host, use in claims if use.courses or (use.bars and abs(axis @ host.body.frame.x) > _PARALLEL)
    ]


def _only_grazes(host: Host, use: Use, claims: Sequence[tuple[Host, Use]]) -> bool:
    """Whether it is the bar of a column that overlaps this wall, and lies in the wall's cover."""

    def cover(owner: Host, own: Use) -> float:
        place = np.array([[(own.bars[0].y, own.bars[0].z)] * 2])
        return float(owner.outline.depths(place)[0]) - own.rod.diameter / 2

    if host.kind is not Kind.WALL or not use.bars:
        return False
    in_columns = (cover(owner, own) for owner, own in claims if owner.kind is Kind.COLUMN and own.bars)
    return any(cover(host, use) < min(there, IN_THE_COVER) for there in in_columns)


def _of_slab_sets(rods: Sequence[Rod], hosted: set[Rod], claims: Mapping[Rod, list[tuple[Host, Use]]]) -> set[Rod]:
    """The rods that lie along a beam only because the set of a slab is spread over it."""
    grouped = Counter(rod.group for rod in rods)
    along = {rod for rod in hosted if all(host.kind is Kind.BEAM and use.bars for host, use in claims[rod])}
    sets: dict[object, list[Rod]] = defaultdict(list)
    for rod in rods:
        if rod in along or rod not in hosted:
            sets[rod.group if grouped[rod.group] > 1 else _likeness(rod)].append(rod)
    found: set[Rod] = set()
    for siblings in sets.values():
        inside = [rod for rod in siblings if rod in along]
        if inside and 2 * len(inside) < len(siblings):
            outside = np.array([rod.points.mean(axis=0) for rod in siblings if rod not in along])
            gaps = (np.linalg.norm(outside - rod.points.mean(axis=0), axis=1).min() for rod in inside)
            found.update(rod for rod, gap in zip(inside, gaps, strict=True) if gap < _BESIDE)
    return found


def _likeness(rod: Rod) -> tuple[float, ...]:
    """What bars that were exported one by one share if they are equal and lie side by side in a level layer."""
    first, last = sorted(rod.points[[0, -1]].tolist(), key=lambda point: [round(mm) for mm in point])
    chord = np.subtract(last, first)
    along = chord @ first / (np.linalg.norm(chord) or 1.0)
    return rod.diameter, *chord.round().tolist(), round(first[2]), round(along / 10)
