"""The beams and slab strips that join columns rigidly, and so make a frame of them."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
import shapely

from ifcdesign.analysis.stability.parts import Block, Deck, Upright
from ifcdesign.analysis.stability.plan import body_of, footprint, level_direction
from ifcdesign.structure.arrays import Floats
from ifcdesign.structure.floors import Slab
from ifcdesign.structure.load_path import Bearing
from ifcdesign.structure.material import Material, MaterialKind
from ifcdesign.structure.member import Kind, Member, is_concrete

_JOINT = 50.0
_SHORTEST = 500.0
_LONGEST_STRIP = 12_000.0
_IN_LINE = math.cos(math.radians(30))
_STRIP_SHARE = 0.4  # of the panel, EN 1992-1-1 I.1.2(1)
_WIDEST_PANEL = 6000.0


@dataclass(frozen=True, slots=True, eq=False)
class Girder:
    """From one column to the next: a stretch of `beam` from its x = `start` on, or else a strip of slab."""

    deck: Deck
    columns: tuple[Upright, Upright]
    material: Material
    I: float
    beam: Member | None = None
    start: float = 0.0

    @property
    def run(self) -> Floats:
        return position_of(self.columns[1]) - position_of(self.columns[0])


def position_of(upright: Upright) -> Floats:
    return np.array(body_of(upright.members[0]).frame.origin[:2])


def girders_of(
    block: Block, resting: Mapping[str, list[Bearing]], continuous: frozenset[str], axes: Floats
) -> list[Girder]:
    """`resting` holds the bearings of each element."""
    found = []
    for deck in block.decks:
        columns = [lift.upright for lift in block.storey(deck) if lift.upright.kind is Kind.COLUMN]
        rigid = [beam for beam in deck.beams if beam.global_id in continuous]
        beams = list(_of_beams(deck, rigid, columns)) if rigid and columns else []
        found += beams
        joined = {pair for girder in beams for pair in (girder.columns, girder.columns[::-1])}
        place = {member.global_id: k for k, column in enumerate(columns) for member in column.members}
        for slab in (s for s in deck.slabs if s.material.kind is MaterialKind.CONCRETE and not s.one_way):
            under = {place[each.lower] for each in resting.get(slab.global_id, ()) if each.lower in place}
            found += _of_slab(deck, slab, [columns[k] for k in sorted(under)], joined, axes)
    return found


def _has_corbel(column: Member) -> bool:
    return bool(column.brackets) or any(part.role == "corbel" for part in column.parts)


def maybe_cast_in_place(block: Block) -> frozenset[str]:
    """The concrete beams that neither the user nor the model, by word, corbel or hollow core, shows to be loose."""
    columns = (member for upright in block.uprights if upright.kind is Kind.COLUMN for member in upright.members)
    if any(member.settings.precast or _has_corbel(member) for member in columns):
        return frozenset()
    decks = (deck for deck in block.decks if not any(slab.one_way for slab in deck.slabs))
    beams = (beam for deck in decks for beam in deck.beams if is_concrete(beam))
    return frozenset(beam.global_id for beam in beams if not beam.settings.precast and not beam.settings.continuity)


def _of_beams(deck: Deck, beams: list[Member], columns: list[Upright]) -> Iterator[Girder]:
    tree = shapely.STRtree([column.plan for column in columns])
    for beam in beams:
        body = body_of(beam)
        met = [columns[index] for index in np.sort(tree.query(footprint(body), "dwithin", _JOINT))]
        along = level_direction(body.frame.x)
        x = {column: float((position_of(column) - body.frame.origin[:2]) @ along) for column in met}
        for first, second in pairwise(sorted(met, key=x.__getitem__)):
            if x[second] - x[first] >= _SHORTEST:
                yield Girder(deck, (first, second), beam.material, body.section.I_y, beam, x[first])


def _of_slab(
    deck: Deck, slab: Slab, columns: list[Upright], joined: set[tuple[Upright, Upright]], axes: Floats
) -> Iterator[Girder]:
    """A flat slab joins each column cast with it to the next along each axis, if no beam has `joined` them."""
    cast = [c for c in columns if all(is_concrete(m) and not m.settings.precast for m in c.members)]
    cast = [c for c in cast if all(m.settings.continuity != "simple" for m in c.members)]
    places = np.array([position_of(column) for column in cast])
    for column, place in zip(cast, places, strict=True):
        distance = np.linalg.norm(places - place, axis=1)
        for axis in axes:
            ahead = ((places - place) @ axis >= _IN_LINE * distance) & (distance >= _SHORTEST)
            nearest = int(np.argmin(np.where(ahead, distance, np.inf)))
            if ahead[nearest] and distance[nearest] <= _LONGEST_STRIP and (column, cast[nearest]) not in joined:
                # Half a panel, as at an edge.
                width = _STRIP_SHARE * min(float(distance[nearest]), _WIDEST_PANEL) / 2
                yield Girder(deck, (column, cast[nearest]), slab.material, width * slab.thickness**3 / 12)
