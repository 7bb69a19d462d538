"""Describes a bracket and its host in the bracket's own axes."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import chain

import numpy as np
import shapely

from ifcdesign.checks.case import Case
from ifcdesign.checks.concrete.bars import clear_distance
from ifcdesign.checks.concrete.situation import cage_of
from ifcdesign.checks.concrete.web import web_of
from ifcdesign.checks.joints.brackets.model import Concrete, MainBar, Provisions
from ifcdesign.checks.sheet import Sheet
from ifcdesign.detailing.cages import seats
from ifcdesign.detailing.cages.shapes import least_mandrel
from ifcdesign.detailing.cages.voids import DUCT_COVER, slice_at
from ifcdesign.detailing.joints.brackets.pads import hole_area
from ifcdesign.detailing.joints.brackets.room import Rod, Room
from ifcdesign.structure.arrays import Floats
from ifcdesign.structure.brackets import Bracket, BracketKind, Patch
from ifcdesign.structure.cage import Bar, BarSource
from ifcdesign.structure.member import Kind
from ifcdesign.structure.rebar import BarGroup, vectors
from ifcdesign.structure.section import Shape
from ifcdesign.structure.space import Frame, Mesh

_FAR = 10_000.0
_HOLE_CLEARANCE = 5.0
_AROUND_A_CORBEL = 400.0
_ROUND_CORE = 0.7  # of the radius: the tie's bars stay this near the middle of a round column
_PLAY = 0.5  # beside a column's bars


def strip_of(case: Case, bracket: Bracket) -> tuple[float, float]:
    """The y of the middle, and the width, of what works. Of a nib, that is what lies in line with the web."""
    low, high = -bracket.width / 2, bracket.width / 2
    if bracket.kind is BracketKind.DAPPED_END and (web := web_of(case.section)):
        y = _seen(case, bracket.frame, np.array([[0, web.y_min, 0], [0, web.y_max, 0]]))[:, 1]
        low, high = max(low, float(y.min())), min(high, float(y.max()))
    return round((low + high) / 2, 1) + 0.0, round(high - low, 1)


def own_axes(bracket: Bracket, middle: float) -> Frame:
    """With z for s. A corbel's are upside down."""
    frame, sign = bracket.frame, 1.0 if bracket.kind is BracketKind.DAPPED_END else -1.0
    x, y, z = frame.to_world(np.array([0.0, middle, 0.0])).tolist()
    across, inward = ((sign * axis[0], sign * axis[1], sign * axis[2]) for axis in (frame.y, frame.z))
    return Frame((x, y, z), frame.x, across, inward)


def _seen(case: Case, frame: Frame, points: Floats) -> Floats:
    return frame.to_local(case.body.frame.to_world(points))


def _seated(case: Case) -> Sequence[Bar]:
    """The main bars where they will be drawn: those in the corners give way to the bends of the links."""
    cage, web = cage_of(case), web_of(case.section)
    link = max((links.diameter for links in cage.links), default=0.0)
    if cage.source is BarSource.MODELLED or not (link and web and cage.bars) or case.member.kind is Kind.WALL:
        return cage.bars
    inset, mandrel, sheet = cage.cover + link, least_mandrel(case.design_basis.annex, link), Sheet(case)
    if case.member.kind is not Kind.BEAM:
        return seats.seated_column_bars(cage.bars, web, inset, mandrel)
    rest, seated = list(cage.bars), list[Bar]()
    for inward in (1, -1):
        widest = clear_distance(sheet, max(bar.diameter for bar in cage.bars))
        if layers := seats.layers_of(rest, web, inset, widest, inward):
            rest = [bar for bar in rest if not any(bar in layer for layer in layers)]
            gap = clear_distance(sheet, max(bar.diameter for bar in layers[0]))
            seated += chain(*seats.seated_layers(layers, web, inset, mandrel, gap, inward))
    return [*seated, *rest]


def room_of(case: Case, bracket: Bracket, pad: Patch, provisions: Provisions) -> Room:
    middle, width = strip_of(case, bracket)
    frame, cage, dapped = own_axes(bracket, middle), cage_of(case), bracket.kind is BracketKind.DAPPED_END
    sizes = (round(size, 1) for size in (bracket.depth, bracket.tip_depth, bracket.projection, bracket.behind))
    depth, tip, projection, behind = sizes
    holes = hole_area(bracket, pad, middle)
    concrete = Concrete(dapped, width, depth, tip, projection, behind, replace(pad, y=abs(pad.y)), provisions, holes)
    inset = round(cage.cover + max((links.diameter for links in cage.links), default=0.0), 1)
    least_cover = case.member.settings.cover_mm or provisions.need.nominal(0.0, 0.0)
    rods = tuple(_holes(bracket, middle))
    room = Room(concrete, 0.0, (-width / 2, width / 2), math.inf, 0.0, inset, least_cover, holes=rods)
    return _in_a_beam(case, frame, room) if dapped else _on_a_host(case, frame, room)


def _holes(bracket: Bracket, middle: float) -> Iterator[Rod]:
    """Each as a row of round ones."""
    sign = 1.0 if bracket.kind is BracketKind.DAPPED_END else -1.0
    for hole in bracket.holes:
        radius = min(hole.length, hole.width) / 2
        for share in (0.0,) if hole.length == hole.width else (-1.0, -0.5, 0.0, 0.5, 1.0):
            x, y = hole.x + share * (hole.length / 2 - radius), hole.y - middle + share * (hole.width / 2 - radius)
            yield Rod((x, sign * y, 0.0), (x, sign * y, hole.depth), radius + _HOLE_CLEARANCE)


def _in_a_beam(case: Case, frame: Frame, room: Room) -> Room:
    """Main bars stop at the cover of the tip if they lie in the nib, and else at that of the end face."""
    concrete, cage, length = room.concrete, cage_of(case), case.body.length
    rods, main = [], []
    for bar in _seated(case):
        ends = np.array([[max(bar.start, 0.0), bar.y, bar.z], [min(bar.end, length), bar.y, bar.z]])
        (back, y, s), (front, _, _) = sorted(vectors(_seen(case, frame, ends).round(1)))
        front = min(front, concrete.projection if s > 0 else 0.0)
        if front > -length / 2 and back < -concrete.h:
            rods.append(Rod((-_FAR, y, s), (front, y, s), bar.diameter / 2))
            if s < concrete.soffit + concrete.behind / 3:
                main.append(MainBar(bar.diameter, max(-front, 0.0)))
    back = max(2 * concrete.projection + cage.cover - length, -6 * concrete.behind)
    concrete = replace(concrete, main_bars=tuple(sorted(main)))
    return replace(room, concrete=concrete, back=round(back), host_bars=tuple(sorted(rods)))


def _on_a_host(case: Case, frame: Frame, room: Room) -> Room:
    """The mesh of a wall gives way to the corbel's bars; a column's bars do not."""
    concrete, cage, inset = room.concrete, cage_of(case), room.inset
    along = float(case.body.frame.to_local(np.array(frame.origin))[0])
    outline = _seen(case, frame, np.insert(case.section.edges[:, :2], 0, along, axis=1))
    bars = _seated(case)
    places = _seen(case, frame, np.array([[along, bar.y, bar.z] for bar in bars]).reshape(-1, 3)).round(1)
    rods = [
        Rod((x, y, -_FAR), (x, y, _FAR), bar.diameter / 2 + _PLAY)
        for bar, (x, y, _) in zip(bars, vectors(places), strict=True)
    ]
    thickest = max((bar.diameter for bar in cage.bars), default=0.0)
    if case.member.kind is Kind.WALL:
        rods, inset = [], inset + (cage.mesh.diameter if cage.mesh else thickest)
        near_bars, far_bars = inset, inset - concrete.behind
    else:
        near_bars, far_bars = inset + thickest / 2, inset + thickest + _PLAY - concrete.behind
    low, high, back = outline[:, 1].min() + inset, outline[:, 1].max() - inset, inset - concrete.behind
    if case.section.shape is Shape.CIRCLE:
        centre, core = outline.mean(axis=0), case.section.h / 2 - inset
        half = min(_ROUND_CORE * core, concrete.b / 2 - inset)
        low, high, back = centre[1] - half, centre[1] + half, centre[0] - math.sqrt(core**2 - half**2)
        far_bars = back + thickest + _PLAY
    foot = _seen(case, frame, np.array([[0.0, 0, 0], [case.body.length, 0, 0]]))[:, 2].max()
    return replace(
        room,
        concrete=replace(concrete, near_bars=near_bars),
        back=round(float(back), 1),
        sides=(round(max(float(low), -concrete.b), 1), round(min(float(high), concrete.b), 1)),
        floor=round(min(float(foot) - inset, concrete.h + _AROUND_A_CORBEL)),
        far_bars=round(float(far_bars), 1),
        host_bars=tuple(sorted(rods)),
    )


def with_ducts(room: Room, case: Case, frame: Frame, solid: Mesh | None) -> Room:
    """The pipes in a corbel's host. They may lean, so each is taken where it is at the corbel's top and foot."""
    if room.concrete.dapped or solid is None:
        return room
    triangles, ducts = case.body.frame.to_local(solid.vertices)[solid.triangles], set()
    top = float(case.body.frame.to_local(np.array(frame.origin))[0])
    for x in (top - room.inset, top - room.concrete.h):
        for ring in (ring for part in shapely.get_parts(slice_at(triangles, x)) for ring in part.interiors):
            ((u, v, _),) = vectors(_seen(case, frame, np.array([[x, *ring.envelope.centroid.coords[0]]])).round(1))
            radius = round(shapely.minimum_bounding_radius(ring) + DUCT_COVER + _PLAY, 1)
            ducts.add(Rod((u, v, -_FAR), (u, v, _FAR), radius))
    return replace(room, ducts=tuple(sorted(ducts)))


def with_earlier(room: Room, case: Case, frame: Frame, groups: Sequence[BarGroup]) -> Room:
    """The bars of the host's other joints, which are in its axes, as far as they come near."""
    concrete, near = room.concrete, []
    low = np.array([room.back, -concrete.b / 2, concrete.soffit if concrete.dapped else 0.0])
    high = np.array([concrete.projection, concrete.b / 2, concrete.h if concrete.dapped else room.floor])
    for group in (group.moved(case.body.frame, frame) for group in groups):
        corners, offsets = np.array(group.corners), np.array(group.offsets)
        if (corners.min(0) + offsets.min(0) < high + 50).all() and (corners.max(0) + offsets.max(0) > low - 50).all():
            near.append(replace(group, part=None))
    return replace(room, earlier=tuple(near))


def are_back_to_back(frame: Frame, other: Frame, behind: float) -> bool:
    opposite = np.dot(frame.x, other.x) < -0.9999
    return bool(opposite and np.abs(frame.to_local(np.array(other.origin)) + np.array([behind, 0, 0])).max() < 0.5)
