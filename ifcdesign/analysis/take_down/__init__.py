"""Takes the vertical load of a building down to the ground, from its geometry alone."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

import numpy as np

from ifcdesign.analysis.bearings import Structure, structure_of
from ifcdesign.analysis.bearings.pieces import SIDE_GAP, Piece, Scene, scene_of
from ifcdesign.analysis.take_down import stated
from ifcdesign.analysis.take_down.descent import Descent
from ifcdesign.analysis.take_down.path import bearings_of, is_grounded, levels_of, stacks_of
from ifcdesign.analysis.take_down.rows import is_arranged
from ifcdesign.analysis.take_down.surfaces import Surfaces
from ifcdesign.structure.annex import DesignBasis
from ifcdesign.structure.arrays import Floats
from ifcdesign.structure.building import Building
from ifcdesign.structure.floors import Floors
from ifcdesign.structure.forces import MY, VZ, Forces, N
from ifcdesign.structure.load_path import Bearing, LoadPath
from ifcdesign.structure.loads import Analysis, AppliedLoad, Balance
from ifcdesign.structure.member import Kind
from ifcdesign.structure.problems import Notice, Reason

_WORSE = 1.005
_HOGGED = "The load includes what slabs add by hogging: the leverage of overhangs, and continuity if cast in place."
_SLAB_ON_SOIL = (
    "Slabs at the lowest level are taken to lie on the soil and load no member. If one does not, state its span."
)


def take_down(
    building: Building,
    floors: Floors,
    applied: Sequence[AppliedLoad],
    design_basis: DesignBasis,
    snow_kPa: float | None,
    unreadable: Mapping[str, Reason] = {},
) -> tuple[Analysis, LoadPath]:
    """`unreadable` are the elements with a load that could not be read: neither they nor those under them can pass."""
    scene = scene_of(building, floors)
    if not scene.pieces:
        return Analysis(), LoadPath(0.0)
    cast = {piece.index for piece in scene.pieces if _is_cast_in_place(piece, scene, floors)}
    continuous = {beam.index for beam in scene.of(Kind.BEAM) if _is_continuous(beam, beam.index in cast)}
    acted_on = {load.global_id for load in applied}
    loaded = {piece.index for piece in scene.pieces if piece.global_id in acted_on or stated.has_loads(piece)}
    structure = structure_of(scene, continuous, loaded)
    surfaces = Surfaces(structure, floors.defaults, design_basis.annex, snow_kPa)
    work = Descent(structure, surfaces, applied, unreadable, cast)
    known = {piece.global_id for piece in scene.pieces}
    work.descend([block for block in floors.rough if block.global_id not in known])
    flow, faults = work.flow, work.faults
    members = [piece for piece in scene.pieces if piece.body]
    put_on, reached = sum(packets.total for _, packets in flow.entries), flow.total(None)
    found, bearings = _worst_of(work, structure)
    faults.refuse_excess(pair for pair in found.items() if pair[0].index not in faults.unchecked)
    notes = [note for zones in work.zones.values() for zone in zones for note in zone.notes]
    notes += [_SLAB_ON_SOIL for deck in work.decks.values() if deck.plate.grounded]
    analysis = Analysis(
        forces={piece.global_id: forces for piece, forces in found.items() if piece.index not in faults.unchecked},
        obstacles={piece.global_id: reason for piece in members if (reason := faults.obstacle(piece))},
        balances=tuple(
            Balance(*row) for row in zip(flow.cases, np.ravel(put_on).tolist(), reached.tolist(), strict=False)
        ),
        grounded=frozenset(p.global_id for p in members if is_grounded(structure, structure.node_of[p.index])),
        findings=tuple(faults.findings),
        notices=(*faults.notices(), *work.notices, *_left_out(floors)),
        assumptions=tuple(dict.fromkeys(notes)),
    )
    path = LoadPath(
        structure.ground,
        bearings,
        tuple(levels_of(structure, flow)),
        tuple(stacks_of(structure)),
        tuple(span for node, deck in work.decks.items() for span in deck.spans(node in work.carrying)),
        frozenset(beam.global_id for loaded in work.runs if loaded.run.continuous for beam in loaded.run.beams),
        {scene.pieces[index].global_id: other.global_id for index, other in scene.duplicates.items()},
    )
    return analysis, path


def _worst_of(work: Descent, structure: Structure) -> tuple[dict[Piece, Forces], tuple[Bearing, ...]]:
    """Each member takes its forces from the pass that loads it more. Both passes are in balance by themselves."""
    found, bearings = dict(work.forces()), tuple(bearings_of(structure, work.flow))
    if (other := work.with_hogging()) is None:
        return found, bearings
    worse = {piece: forces for piece, forces in other.forces() if _is_worse(piece, forces, found[piece])}
    for piece, forces in worse.items():
        found[piece] = replace(forces, assumptions=(_HOGGED, *found[piece].assumptions))
    changed, members = {piece.global_id for piece in worse}, {piece.global_id for piece in found}
    hogged = {(bearing.upper, bearing.lower): bearing for bearing in bearings_of(structure, other.flow)}
    return found, tuple(
        hogged.get((b.upper, b.lower), b) if (b.upper if b.upper in members else b.lower) in changed else b
        for b in bearings
    )


def _is_worse(piece: Piece, forces: Forces, other: Forces) -> bool:
    """By the largest moment and shear of a beam, or the axial force of a column or wall, with every case acting."""

    def peaks(of: Forces) -> Floats:
        rows = of.values[:, [MY, VZ] if piece.kind is Kind.BEAM else [N]]
        whole = [not is_arranged(case) for case in of.loadings]
        return np.asarray(np.abs(rows.reshape(len(whole), -1, rows.shape[1])[whole].sum(axis=0)).max(axis=0))

    return bool((peaks(forces) / np.maximum(peaks(other), 1.0)).mean() > _WORSE)


def _is_cast_in_place(piece: Piece, scene: Scene, floors: Floors) -> bool:
    precast = piece.member.settings.precast if piece.member else None
    if not piece.is_concrete or precast is not None:
        return piece.is_concrete and not precast
    slabs = scene.near(piece, Kind.SLAB) if piece.kind is Kind.BEAM else []
    return piece.global_id in floors.cast_in_place or any(_hides(slab, piece) for slab in slabs)


def _is_continuous(beam: Piece, cast: bool) -> bool:
    stated = beam.member.settings.continuity if beam.member else None
    return stated == "continuous" if stated else cast


def _hides(slab: Piece, beam: Piece) -> bool:
    """A beam that is flush with the soffit of a solid slab has no ledge for it, so the two are cast together."""
    solid = slab.is_concrete and slab.slab is not None and not slab.slab.one_way
    flush = abs(slab.bottom - beam.bottom) < 20 and beam.top > slab.top - 20
    return solid and flush and slab.plan.distance(beam.plan) < SIDE_GAP / 6


def _left_out(floors: Floors) -> Iterator[Notice]:
    for global_id in floors.unread:
        yield Notice("unread_slab", "A slab has no readable solid, so its loads are left out.", global_id)
    if floors.unweighed:
        message = f"The model's {', '.join(floors.unweighed)} elements put no load on. Give their load with line_loads."
        yield Notice("unweighed_elements", message)
