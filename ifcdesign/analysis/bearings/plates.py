"""Slabs that act as one floor plate, and the lines and points that hold them."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import pairwise

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from ifcdesign.analysis.bearings.pieces import FOUNDATIONS, JOINT, SIDE_GAP, Line, Piece, Scene, axes_of, spots_at
from ifcdesign.analysis.bearings.seats import groups
from ifcdesign.structure.arrays import Bools, Floats, Ints
from ifcdesign.structure.material import MaterialKind
from ifcdesign.structure.member import Kind

STEP = 400.0  # between the points that stand for a line of support
_SLAB_GAP = 110.0  # from the edge of a slab to the face of its support
HIDDEN = 1.35  # the depth of a beam, in thicknesses of the slab
_WIDEST_PLANK = 3100.0
_PARALLEL = math.cos(math.radians(5))
_RANKS = {Kind.BEAM: 0, Kind.BRACE: 0, Kind.WALL: 1, Kind.FOOTING: 2, Kind.COLUMN: 3, Kind.PILE: 3, Kind.SLAB: 4}


@dataclass(frozen=True, slots=True, eq=False)
class Rests:
    """Points that hold a plate. Each stands for the stretch `points ± halves` of the axis of the piece `lower`.

    `offsets` lead from there to where the slab bears, `gaps` are the distances to the slab, and `levels` its soffit.
    """

    lower: Ints
    points: Floats
    halves: Floats
    offsets: Floats
    gaps: Floats
    levels: Floats

    def __len__(self) -> int:
        return len(self.lower)

    def only(self, chosen: Bools | Ints) -> "Rests":
        return Rests(*(getattr(self, name)[chosen] for name in self.__slots__))

    @classmethod
    def joined(cls, parts: list["Rests"]) -> "Rests":
        pairs, singles = np.zeros((0, 2)), np.zeros(0)
        parts = [cls(np.zeros(0, dtype=np.intp), pairs, pairs, pairs, singles, singles), *parts]
        return cls(*(np.concatenate([getattr(part, name) for part in parts]) for name in cls.__slots__))


@dataclass(slots=True, eq=False)
class Plate:
    """`span` is the direction in which it spans, where that is known. `toppings` lie on it and only weigh.

    The largest of the `slabs` is the first. `rests` are all that may hold it. A `grounded` plate lies on the soil.
    """

    slabs: list[Piece]
    outline: BaseGeometry
    axes: Line
    one_way: bool
    span: Floats | None
    toppings: list[Piece] = field(default_factory=list)
    rests: Rests = field(default_factory=lambda: Rests.joined([]))
    grounded: bool = False

    @property
    def thickness(self) -> float:
        largest = self.slabs[0]
        return largest.slab.thickness if largest.slab else 0.0


def plates_of(scene: Scene) -> list[Plate]:
    slabs = [piece for piece in scene.pieces if piece.slab]
    beneath = {slab.index: under for slab in slabs if (under := _beneath(scene, slab))}
    bearing = [slab for slab in slabs if slab.index not in beneath]
    place = {slab.index: k for k, slab in enumerate(bearing)}
    pairs = [
        (slab, other)
        for slab in bearing
        for other in scene.near(slab, Kind.SLAB)
        if other.index in place and other.index > slab.index and _adjoin(slab, other)
    ]
    planks = {each.index for pair in pairs if _are_planks(*pair) for each in pair}
    pairs += [
        pair
        for beam in scene.of(Kind.BEAM)
        for pair in _cast_across(scene, beam)
        if all(s.index in place for s in pair)
    ]
    ways = {slab.index: _way(slab, slab.index in planks) for slab in bearing}
    joined = ((place[a.index], place[b.index]) for a, b in pairs if _same_way(ways[a.index], ways[b.index]))
    plates: list[Plate] = []
    plate_of: dict[int, Plate] = {}
    for group in groups(len(bearing), joined):
        own = sorted((bearing[k] for k in group), key=lambda slab: largest_first(slab.plan, slab.top))
        outline = own[0].plan if len(own) == 1 else closed([slab.plan for slab in own], SIDE_GAP)
        plates.append(Plate(own, outline, axes_of(outline), *ways[own[0].index]))
        plate_of |= {slab.index: plates[-1] for slab in own}
    for index, under in beneath.items():
        seen = {index}
        while not (found := {plate_of[o.index] for o in under if o.index in plate_of}):
            seen |= {other.index for other in under}
            under = [lower for other in under for lower in beneath[other.index] if lower.index not in seen]
        for plate in (plate for plate in plates if plate in found):
            plate.toppings.append(scene.pieces[index])
    for plate in plates:
        plate.rests = Rests.joined(list(_rests(scene, plate)))
    return plates


def largest_first(plan: BaseGeometry, top: float) -> tuple[int, int]:
    """A key for sorting. Of equal units the highest comes first, and never the one that round-off makes larger."""
    return -round(plan.area / 1e3), -round(top)


def closed(plans: list[BaseGeometry], gap: float) -> BaseGeometry:
    """The union, with joints of up to `gap` filled."""
    grown = shapely.union_all(shapely.buffer(plans, gap / 2, join_style="mitre"))
    return grown.buffer(-gap / 2, join_style="mitre").simplify(0.5)


def _beneath(scene: Scene, slab: Piece) -> list[Piece]:
    """The slabs that this one lies on as a screed or a finish, or that it is drawn over."""
    found, area = [], 0.0
    for other in scene.near(slab, Kind.SLAB):
        if (round(other.bottom), -other.weight, other.index) >= (round(slab.bottom), -slab.weight, slab.index):
            continue
        if other.top < slab.bottom - JOINT or (shared := other.plan.intersection(slab.plan)).area < 1e3:
            continue
        point = shapely.get_coordinates(shared.representative_point())[0]
        if slab.level(point)[0] <= other.level(point)[1] + JOINT:
            found.append(other)
            area += shared.area
    lighter = slab.weight <= 3 * sum(other.weight for other in found)
    return found if area >= 0.7 * slab.plan.area and (lighter or slab.depth <= JOINT) else []


def _adjoin(one: Piece, other: Piece) -> bool:
    if not shapely.dwithin(one.plan, other.plan, SIDE_GAP):
        return False
    shared = one.plan.intersection(other.plan.buffer(SIDE_GAP + 10, join_style="mitre"))
    if shared.length < 2 * STEP:
        return False
    point = shapely.get_coordinates(shared.representative_point())[0]
    (soffit, top), (low, high) = one.level(point), other.level(point)
    alike = one.is_of(MaterialKind.STEEL, MaterialKind.OTHER) == other.is_of(MaterialKind.STEEL, MaterialKind.OTHER)
    return alike and min(top, high) - max(soffit, low) >= 0.45 * min(top - soffit, high - low)


def _cast_across(scene: Scene, beam: Piece) -> Iterator[tuple[Piece, Piece]]:
    """Slabs that are drawn up to the sides of a beam which is no deeper than they are."""
    slabs = [
        s for s in scene.near(beam, Kind.SLAB) if beam.is_concrete and s.is_concrete and abs(s.top - beam.top) < JOINT
    ]
    slabs = [slab for slab in slabs if shapely.dwithin(slab.plan, beam.plan, SIDE_GAP / 6)]
    if slabs and beam.depth <= HIDDEN * max(slab.depth for slab in slabs):
        yield from pairwise(slabs)


def _sizes(slab: Piece) -> tuple[float, float]:
    corners = shapely.get_coordinates(slab.plan)
    return float(np.ptp(slab.line.u(corners))), float(np.ptp(slab.line.v(corners)))


def _are_planks(one: Piece, other: Piece) -> bool:
    """Long narrow units side by side span along their joints, whatever they are called."""
    if abs(one.line.along @ other.line.along) < _PARALLEL:
        return False
    (length, width), (other_length, other_width) = _sizes(one), _sizes(other)
    narrow = max(width, other_width) <= 2500 and length >= 2 * width and other_length >= 2 * other_width
    return narrow and abs(float(one.line.v(other.line.origin))) > 0.4 * (width + other_width)


def _way(piece: Piece, plank: bool) -> tuple[bool, Floats | None]:
    assert piece.slab is not None
    span = piece.slab.use.span
    if span == "two-way":
        return False, None
    if span is not None:
        angle = math.radians({"x": 0.0, "y": 90.0}[span] if isinstance(span, str) else span)
        return True, np.array([math.cos(angle), math.sin(angle)])
    length, width = _sizes(piece)
    unit = plank or (piece.slab.one_way and width <= _WIDEST_PLANK and length > 1.2 * width)
    return plank or piece.slab.one_way, piece.line.along if unit else None


def _same_way(one: tuple[bool, Floats | None], other: tuple[bool, Floats | None]) -> bool:
    if one[1] is None or other[1] is None:
        return not one[0] and not other[0]
    return bool(abs(one[1] @ other[1]) > _PARALLEL)


def _rests(scene: Scene, plate: Plate) -> Iterator[Rests]:
    own = {piece.index for piece in (*plate.slabs, *plate.toppings)}
    slabs_at: dict[int, list[Piece]] = {}
    for slab in plate.slabs:
        for other in scene.near(slab, *_RANKS):
            if other.index not in own and other.bottom < slab.top and other.top > slab.bottom - JOINT:
                slabs_at.setdefault(other.index, []).append(slab)
    shapely.prepare(plate.outline)
    for index, slabs in sorted(slabs_at.items()):
        other = scene.pieces[index]
        points, halves, reach = _candidates(other, plate)
        if not len(points):
            continue
        spots = shapely.points(points) if other.kind is not Kind.COLUMN else np.array([other.plan])
        distances = shapely.distance(np.array([slab.plan for slab in slabs], dtype=object)[:, None], spots)
        low, high = other.levels(points)
        levels = np.full(len(points), np.nan)
        for slab, close in zip(slabs, distances <= reach + _SLAB_GAP, strict=True):
            if close.any():
                soffit, top = slab.levels(points[close])
                held = _holds(other, low[close], high[close], soffit, top)
                levels[np.flatnonzero(close)[held]] = soffit[held]
        kept = ~np.isnan(levels)
        if kept.sum() >= (0.8 * len(points) if other.kind is Kind.BRACE else 1):
            lower, gaps = np.full(kept.sum(), index), distances.min(axis=0)[kept]
            offsets = _offsets(other, points[kept], plate.outline)
            yield Rests(lower, points[kept], halves[kept], offsets, gaps, levels[kept])


def points_along(piece: Piece) -> tuple[Floats, Floats]:
    """Points on the axis, and the half of the stretch that each stands for."""
    count = max(math.ceil(piece.length / STEP - 1e-3), 1)
    points = piece.line.at((np.arange(count) + 0.5) * piece.length / count, np.zeros(count))
    return points, np.tile(piece.line.along * piece.length / count / 2, (count, 1))


def _candidates(other: Piece, plate: Plate) -> tuple[Floats, Floats, float]:
    """Points along the piece, the half of the stretch that each stands for, and how far the piece reaches sideways."""
    if other.length:
        return *points_along(other), max(np.abs(other.sides))
    if other.kind in (Kind.COLUMN, Kind.PILE, Kind.BRACE):
        return shapely.get_coordinates(other.plan.centroid), np.zeros((1, 2)), 0.0
    shape = other.plan.intersection(plate.outline.buffer(_SLAB_GAP, join_style="mitre"))
    rings = shapely.get_rings([part for part in shapely.get_parts(shape) if part.area > 0])
    corners, ring = shapely.get_coordinates(shapely.segmentize(rings, STEP), return_index=True)
    halves = (np.diff(corners, axis=0) / 2)[same := np.diff(ring) == 0]
    return corners[:-1][same] + halves, halves, 0.0


def _holds(other: Piece, low: Floats, high: Floats, soffit: Floats, top: Floats) -> Bools:
    reaches = high >= soffit - JOINT
    if other.kind in (Kind.COLUMN, Kind.WALL):
        return reaches & (low < soffit - JOINT)
    return reaches & (low < (soffit + SIDE_GAP if other.kind in FOUNDATIONS else (soffit + top) / 2 + 10))


def _offsets(other: Piece, points: Floats, outline: BaseGeometry) -> Floats:
    """A slab bears at the middle of its seat, at the face that it abuts, or a third in from a face that it covers."""
    if other.kind is Kind.COLUMN or not other.length:
        return np.zeros_like(points)
    right, left = other.sides
    v = np.array([right - 2 * _SLAB_GAP, *(right + (left - right) * (np.arange(10) + 0.5) / 10), left + 2 * _SLAB_GAP])
    probes = points[:, None] + v[:, None] * other.line.across
    covered = shapely.contains_xy(outline, probes[..., 0], probes[..., 1])
    seat, side = covered[:, 1:-1], covered[:, -1].astype(float) - covered[:, 0]
    middle = seat @ v[1:-1] / np.maximum(seat.sum(axis=1), 1)
    abutting = np.where(side > 0, left, np.where(side < 0, right, 0.0))
    offset = np.where(seat.all(axis=1), side * (left - right) / 6, np.where(seat.any(axis=1), middle, abutting))
    return np.asarray(offset[:, None] * other.line.across)


def thinned(scene: Scene, rests: Rests, thickness: float) -> Rests:
    """Where supports lie on or against each other, the slab rests on the beam first and on the column last.

    A concrete beam that is hardly deeper than the slab does not keep it off a column.
    """
    if len(rests) < 2:
        return rests
    owners, owner = np.unique(rests.lower, return_inverse=True)
    pieces = [scene.pieces[index] for index in owners.tolist()]
    rank = np.array([_RANKS[piece.kind] for piece in pieces])[owner]
    plans = np.array([piece.plan for piece in pieces], dtype=object)[owner]
    ends = np.stack([rests.points - rests.halves, rests.points + rests.halves], axis=1)
    is_point, spots = np.asarray(~rests.halves.any(axis=1)), spots_at(rests.points)
    lines, shapes = np.where(is_point, spots, np.asarray(shapely.linestrings(ends))), np.where(is_point, plans, spots)
    one, other = shapely.STRtree(lines).query(shapes, predicate="dwithin", distance=np.where(is_point, STEP, JOINT))
    lengths = np.maximum(np.linalg.norm(rests.halves, axis=1), 1e-9)
    parallel = np.abs((rests.halves[one] * rests.halves[other]).sum(axis=1)) > 0.7 * lengths[one] * lengths[other]
    yields = (rank[other] < rank[one]) & (parallel | is_point[one] | (rank[one] > _RANKS[Kind.WALL]))
    hidden = np.array([p.kind is Kind.BEAM and p.is_concrete and p.depth <= HIDDEN * thickness for p in pieces])[owner]
    yields &= ~(is_point[one] & hidden[other])
    return rests.only(~np.isin(np.arange(len(rests)), one[yields]))
