"""Every element as a shape in plan between two levels, and who its neighbours are."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
import shapely
from numpy.typing import NDArray
from shapely.geometry.base import BaseGeometry

from ifcdesign.analysis.slabs import Planes, levels_at
from ifcdesign.structure.arrays import Floats, Ints
from ifcdesign.structure.building import Building
from ifcdesign.structure.floors import Block, Floors, Slab
from ifcdesign.structure.material import MaterialKind
from ifcdesign.structure.member import Body, Kind, Member

JOINT = 150.0  # the widest level joint: a pad, grout, or a plate that is a part
SIDE_GAP = 60.0  # the widest upright one
REACH = 500.0  # how far from an element, in plan, anything can still hold it
DEEPEST_FLOOR = 1200.0
STOREY = 2000.0  # the lowest
FOUNDATIONS = (Kind.FOOTING, Kind.PILE)
_FLATTEST_UPRIGHT = 0.25  # the sine of its slope

Shapes = NDArray[Any]  # of shapely geometries


@dataclass(frozen=True, slots=True, eq=False)
class Line:
    """A straight line in plan. `u` runs along it from `origin`, and `v` to its left."""

    origin: Floats
    along: Floats
    across: Floats = field(init=False)

    def __post_init__(self) -> None:
        object.__setattr__(self, "across", np.array([-self.along[1], self.along[0]]))

    def u(self, points: Floats) -> Floats:
        return np.asarray((points[..., :2] - self.origin) @ self.along)

    def v(self, points: Floats) -> Floats:
        return np.asarray((points[..., :2] - self.origin) @ self.across)

    def at(self, u: Floats | float, v: Floats | float = 0.0) -> Floats:
        points: Floats = self.origin + np.asarray(u)[..., None] * self.along + np.asarray(v)[..., None] * self.across
        return points

    def strip(self, start: float, end: float, right: float, left: float) -> BaseGeometry:
        return shapely.Polygon(self.at(np.array([start, end, end, start]), np.array([right, right, left, left])))


@dataclass(frozen=True, slots=True, eq=False)
class Piece:
    """One element. A beam, brace or wall lies along `line` from 0 to `length`, between the `sides` in v.

    The soffit and the top of a beam `rise` by that much along it; `bottom` and `top` are the extremes.
    """

    index: int
    global_id: str
    label: str
    kind: Kind
    plan: BaseGeometry
    bottom: float
    top: float
    weight: float
    line: Line
    length: float = 0.0
    sides: tuple[float, float] = (0.0, 0.0)
    rise: float = 0.0
    member: Member | None = None
    body: Body | None = None
    slab: Slab | None = None
    host: str | None = None
    planes: Planes | None = None

    @property
    def bears(self) -> bool:
        """Partitions and outer leaves only weigh."""
        return bool(self.member or self.slab or self.kind in FOUNDATIONS)

    @property
    def is_concrete(self) -> bool:
        return self.is_of(MaterialKind.CONCRETE)

    @property
    def may_be_infill(self) -> bool:
        return self.kind is Kind.WALL and not (self.is_concrete and (not self.body or self.body.section.b >= 100))

    @property
    def depth(self) -> float:
        return self.top - self.bottom - abs(self.rise)

    def is_of(self, *kinds: MaterialKind) -> bool:
        owner = self.member or self.slab
        return owner is not None and owner.material.kind in kinds

    def levels(self, points: Floats) -> tuple[Floats, Floats]:
        """The soffit and the top over, or next to, each point of the plan."""
        if self.slab:
            return levels_at(self.slab, self.planes, points)
        share = np.clip(self.line.u(points) / self.length, 0, 1) if self.rise else np.zeros(len(points))
        soffit = self.bottom + share * self.rise - min(self.rise, 0)
        return soffit, soffit + self.depth

    def level(self, point: Floats) -> tuple[float, float]:
        if not self.rise and self.planes is None:
            return self.bottom, self.top
        soffit, top = self.levels(point[None, :2])
        return float(soffit[0]), float(top[0])


@dataclass(frozen=True, slots=True, eq=False)
class Touch:
    """Where the plan of another piece meets a strip along a line: from `start` to `end`, and about `point`."""

    other: Piece
    start: float
    end: float
    width: float
    point: Floats

    @property
    def middle(self) -> float:
        return (self.start + self.end) / 2


@dataclass(slots=True, eq=False)
class Scene:
    """`duplicates` has, by the index of each piece that is drawn inside another, that other. Nothing rests on them."""

    pieces: list[Piece]
    duplicates: dict[int, Piece] = field(default_factory=dict)
    _near: list[Ints] = field(init=False)

    def __post_init__(self) -> None:
        plans = np.array([piece.plan for piece in self.pieces], dtype=object)
        bottom, top = np.array([(piece.bottom, piece.top) for piece in self.pieces]).reshape(-1, 2).T
        boxes = shapely.box(*(shapely.bounds(plans).reshape(-1, 4) + REACH * np.array([-1, -1, 1, 1])).T)
        one, other = shapely.STRtree(plans).query(boxes)
        kept = (
            (one != other) & (bottom[one] <= top[other] + DEEPEST_FLOOR) & (bottom[other] <= top[one] + DEEPEST_FLOOR)
        )
        one, other = one[kept], other[kept]
        shapely.prepare(plans)
        kept = shapely.dwithin(plans[one], plans[other], REACH)
        order = np.lexsort((other[kept], one[kept]))
        self._near = np.split(other[kept][order], np.searchsorted(one[kept][order], np.arange(1, len(plans))))

    def near(self, piece: Piece, *kinds: Kind) -> list[Piece]:
        """The pieces of these kinds that bear load and are within reach."""
        found = (self.pieces[index] for index in self._near[piece.index].tolist())
        return [other for other in found if other.kind in kinds and other.bears and other.index not in self.duplicates]

    def of(self, *kinds: Kind) -> list[Piece]:
        """The members of these kinds that have a section."""
        return [piece for piece in self.pieces if piece.kind in kinds and piece.body]

    def spans_gap(self, piece: Piece, point: Floats, low: float, high: float) -> bool:
        """Whether there is no more than a joint from `low` to `high`, or a floor that the members were cut back for."""
        if high - low <= JOINT:
            return True
        if high - low > DEEPEST_FLOOR:
            return False
        spot = shapely.Point(point[:2])
        floors = (other for other in self.near(piece, Kind.SLAB, Kind.BEAM) if other.plan.distance(spot) <= 2 * JOINT)
        for soffit, top in sorted(other.level(point) for other in floors):
            if soffit <= low + JOINT:
                low = max(low, top)
        return high - low <= JOINT


def spots_at(points: Floats) -> Shapes:
    return np.asarray(shapely.points(points))


def touches(line: Line, strip: BaseGeometry, others: list[Piece]) -> Iterator[Touch]:
    if not others:
        return
    parts, owners = shapely.get_parts(shapely.intersection(strip, [other.plan for other in others]), return_index=True)
    real = shapely.area(parts) > 1.0
    if not real.any():
        return
    corners, part = shapely.get_coordinates(parts[real], return_index=True)
    firsts, places = np.searchsorted(part, np.arange(part[-1] + 1)), np.array([line.u(corners), line.v(corners)]).T
    low, high = np.minimum.reduceat(places, firsts), np.maximum.reduceat(places, firsts)
    for owner, (start, right), (end, left), point in zip(
        owners[real].tolist(), low.tolist(), high.tolist(), line.at(*((low + high) / 2).T), strict=True
    ):
        yield Touch(others[owner], start, end, left - right, point)


def scene_of(building: Building, floors: Floors) -> Scene:
    pieces: list[Piece] = []
    for member in building.members:
        if member.body:
            pieces.append(_of_member(len(pieces), member, member.body, _weight(member, member.body, floors)))
    unshaped = {member.global_id: member for member in building.members if member.body is None}
    rough = (block for block in floors.rough if block.global_id in unshaped)
    for block in (*rough, *_foundations(floors.foundations, pieces), *floors.dead_weights):
        pieces.append(_of_block(len(pieces), block, unshaped.get(block.global_id)))
    for slab in floors.slabs:
        label, line = slab.name.strip() or slab.global_id, axes_of(slab.outline)
        shape = (slab.outline, slab.soffit, slab.top, slab.weight, line)
        planes = None if slab.faces is None else Planes(slab.faces)
        pieces.append(Piece(len(pieces), slab.global_id, label, Kind.SLAB, *shape, slab=slab, planes=planes))
    return Scene(pieces)


def _foundations(blocks: tuple[Block, ...], members: list[Piece]) -> Iterator[Block]:
    """A footing on the head of a column that has a footing of its own is not the ground. It only weighs."""
    columns = [piece for piece in members if piece.kind is Kind.COLUMN]
    tree = shapely.STRtree([column.plan.centroid for column in columns])
    within = [[columns[k] for k in tree.query(block.outline, predicate="contains").tolist()] for block in blocks]
    founded = {
        column
        for block, own in zip(blocks, within, strict=True)
        for column in own
        if block.bottom - JOINT < column.bottom <= block.top + JOINT
    }
    for block, own in zip(blocks, within, strict=True):
        under = [c for c in own if c in founded and c.bottom + STOREY < block.bottom <= c.top + JOINT]
        yield replace(block, kind=Kind.BEAM, host=under[0].global_id) if under else block


def axes_of(plan: BaseGeometry) -> Line:
    """Through the centroid, along the edges that most of the outline follows, and the longer way."""
    rings = shapely.get_rings(shapely.get_parts(plan))
    corners, ring = shapely.get_coordinates(rings, return_index=True)
    edges = (np.diff(corners, axis=0) @ np.array([1, 1j]))[np.diff(ring) == 0]
    lengths, turns = np.abs(edges), np.exp(4j * np.angle(edges))
    longest = np.argsort(-lengths)[:16]
    following = (np.abs(turns[longest, None] - turns) < 0.02) @ lengths
    angle = float(np.angle(edges[longest[following.argmax()]]))
    line = Line(shapely.get_coordinates(plan.centroid)[0], np.array([np.cos(angle), np.sin(angle)]))
    return line if np.ptp(line.u(corners)) >= np.ptp(line.v(corners)) else Line(line.origin, line.across)


def _weight(member: Member, body: Body, floors: Floors) -> float:
    own = floors.defaults.unit_weight(member.material)
    if member.global_id not in floors.layered:
        return body.volume * own
    # The solid may be that of the bearing leaf alone.
    return max(body.volume * floors.layered[member.global_id], min(body.volume, body.section.area * body.length) * own)


def _of_block(index: int, block: Block, member: Member | None) -> Piece:
    label = member.label if member else block.name.strip() or block.global_id
    shape = (block.outline, block.bottom, block.top, block.weight, axes_of(block.outline))
    return Piece(index, block.global_id, label, block.kind, *shape, member=member, host=block.host)


def _of_member(index: int, member: Member, body: Body, weight: float) -> Piece:
    y_min, z_min, y_max, z_max = body.section.bounds
    local = np.array([(x, y, z) for x in (0, body.length) for y in (y_min, y_max) for z in (z_min, z_max)])
    corners, frame = body.frame.to_world(local), body.frame
    upright = member.kind in (Kind.COLUMN, Kind.WALL) or abs(frame.x[2]) > 0.999
    along = np.array(frame.z[:2] if upright else frame.x[:2])
    scale = float(np.linalg.norm(along))
    line = Line(np.array(frame.origin[:2]), along / scale if scale > 1e-6 else np.array([1.0, 0.0]))
    length, rise = (0.0, 0.0) if upright else (body.length * scale, body.length * frame.x[2])
    if member.kind is Kind.WALL:
        line, length = Line(line.at(z_min), line.along), body.section.h
    v = line.v(corners)
    sides = (float(v.min()), float(v.max()))
    plan = line.strip(0, length, *sides) if length else shapely.LineString(corners[:, :2]).convex_hull
    levels = (float(corners[:, 2].min()), float(corners[:, 2].max()))
    if member.kind in (Kind.COLUMN, Kind.WALL) and frame.x[2] < _FLATTEST_UPRIGHT:
        # Its axis lies down, as that of a whole colonnade in one element does. It bears as a shapeless wall.
        plan = shapely.LineString(corners[:, :2]).convex_hull
        return Piece(
            index, member.global_id, member.label, Kind.WALL, plan, *levels, weight, axes_of(plan), member=member
        )
    shape = (plan, *levels, weight, line, length, sides, rise)
    return Piece(index, member.global_id, member.label, member.kind, *shape, member=member, body=body)
