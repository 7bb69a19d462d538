"""Small roofs that the model leaves out, such as the glazing of a lantern, and an allowance for them."""

from collections import defaultdict
from collections.abc import Iterator

import numpy as np
import shapely

from ifcdesign.analysis.bearings import Structure
from ifcdesign.analysis.bearings.pieces import DEEPEST_FLOOR, JOINT, STOREY, Piece, axes_of
from ifcdesign.analysis.bearings.plates import Rests, points_along
from ifcdesign.analysis.bearings.seats import groups
from ifcdesign.analysis.take_down.flow import TRACE, Flow, Packets
from ifcdesign.analysis.take_down.surfaces import Surfaces
from ifcdesign.analysis.take_down.tributary import TwoWay
from ifcdesign.structure.member import Kind

_SMALL = 0.2  # of the largest floor
_LEAST_AREA = 4e6


def allow_for_lanterns(structure: Structure, surfaces: Surfaces, flow: Flow) -> list[Piece]:
    """Loads the beams that frame such a roof, and returns them. The load is for the members under them alone."""
    slabs = [piece for piece in structure.scene.pieces if piece.slab]
    floors: dict[int, float] = defaultdict(float)
    for node in structure.nodes:
        if node.plate and not node.plate.grounded:
            floors[round(node.plate.slabs[0].top / DEEPEST_FLOOR)] += node.plate.outline.area
    loaded = []
    for beams in _bare_frames(structure, slabs, flow) if floors else ():
        plan = shapely.union_all([beam.plan for beam in beams]).convex_hull
        if not _LEAST_AREA <= plan.area <= _SMALL * max(floors.values()):
            continue
        zone, rests = surfaces.missing_roof(plan), Rests.joined([_rests_on(beam) for beam in beams])
        pressure = np.sum([flow.loads(case, size) for case, size in zone.pressures.items() if case in flow.cases], 0)
        shares = TwoWay(axes_of(plan), rests).of_pressures([(plan, pressure)])
        packets = Packets(np.column_stack([shares.points, rests.levels[shares.rest]]), shares.halves, shares.loads)
        for beam in beams:
            flow.put(beam, packets.only(rests.lower[shares.rest] == beam.index))
            flow.note(beam, *zone.notes)
        loaded += beams
    return loaded


def _bare_frames(structure: Structure, slabs: list[Piece], flow: Flow) -> Iterator[list[Piece]]:
    """Sets of beams that meet, with no slab on them or over them, and with no stated load."""
    scene, tree = structure.scene, shapely.STRtree([slab.plan for slab in slabs])
    high = [beam for beam in scene.of(Kind.BEAM) if beam.length and beam.bottom > structure.ground + STOREY]
    middles = shapely.points(np.array([beam.line.at(beam.length / 2) for beam in high]).reshape(-1, 2))
    pairs = tree.query(middles, predicate="dwithin", distance=4 * JOINT).T.tolist()
    covered = {k for k, slab in pairs if slabs[slab].top > high[k].bottom - JOINT}
    bare = [beam for k, beam in enumerate(high) if k not in covered]
    place = {beam: k for k, beam in enumerate(bare)}
    meetings = ((place[beam], place[other]) for beam in bare for other in scene.near(beam, Kind.BEAM) if other in place)
    for group in groups(len(bare), meetings):
        beams = [bare[k] for k in group]
        if len(beams) > 2 and not any(flow.total(b.index)[TRACE] or structure.node_of[b.index].lost for b in beams):
            yield beams


def _rests_on(beam: Piece) -> Rests:
    points, halves = points_along(beam)
    return Rests(np.full(len(points), beam.index), points, halves, 0 * points, 0 * points[:, 0], beam.levels(points)[1])
