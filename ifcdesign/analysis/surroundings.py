"""Where the beams and slabs of the model hold each member."""

import math
from collections.abc import Collection, Iterator
from dataclasses import dataclass

import numpy as np
import shapely

from ifcdesign.analysis.slabs import slab_levels
from ifcdesign.structure.arrays import Floats
from ifcdesign.structure.building import Building
from ifcdesign.structure.member import Body, Kind
from ifcdesign.structure.surroundings import Surroundings

_JOINT = 100.0  # the widest gap at which a slab still meets a member
_CORBEL = 150.0  # and a beam a column
_SHORTEST_LIFT = 1200.0  # holds closer than this are one floor
_SHORTEST_HOLDING_BEAM = 1500.0  # a shorter one is a bracket
_SQUARE_ON = math.cos(math.radians(30))
_SAMPLES = 9
_MOST_OF_IT = 0.75
_FREE_THICKNESSES = 12  # along a wall, from any point of it to where the floor meets it

Hold = tuple[float, str]  # x, and the axes that it holds about


@dataclass(frozen=True, slots=True, eq=False)
class _Probe:
    """World points just outside a member, and the levels between which a slab there concerns it."""

    points: Floats
    low: Floats
    high: Floats


def surroundings_of(building: Building, wanted: Collection[str]) -> dict[str, Surroundings]:
    """For the members whose GlobalId is `wanted`."""
    chosen: list[tuple[str, Kind, Body]] = [
        (member.global_id, member.kind, member.body)
        for member in building.members
        if member.body and member.global_id in wanted
        if member.kind is Kind.BEAM or (member.kind is not Kind.BRACE and member.body.length > 2 * _SHORTEST_LIFT)
    ]
    if not chosen:
        return {}
    beams = _Beams([member.body for member in building.members if member.body and member.kind is Kind.BEAM])
    found = {}
    for (global_id, kind, body), (sample, level) in zip(chosen, _slab_contacts(building, chosen), strict=True):
        if kind is Kind.BEAM:
            found[global_id] = Surroundings(under_slab=_covers(sample))
            continue
        x = (level - body.frame.origin[2]) / body.frame.x[2]
        gaps: list[tuple[float, float]] = []
        if kind is Kind.WALL:
            floors = list(_wall_floors(body, x, sample, beams.ends_at(body)))
            holds, gaps = [(at, "z") for at, held, _ in floors if held], [(at, gap) for at, _, gap in floors]
        else:
            holds = [*((place, "yz") for place in x.tolist()), *beams.holds(body)]
        held_y, held_z = (_floors(holds, axis, body.length) for axis in "yz")
        found[global_id] = Surroundings(held_y, held_z, gaps=tuple(gaps))
    return found


def _wall_floors(wall: Body, x: Floats, sample: Floats, beam_ends: Floats) -> Iterator[tuple[float, bool, float]]:
    """The x of each floor, whether it holds the wall, and the longest stretch that it leaves free.

    A floor holds a wall if it runs along most of it, or if its slabs and beams leave no long stretch free.
    """
    along = wall.section.bounds[1] + (np.arange(_SAMPLES) + 0.5) / _SAMPLES * wall.section.h
    for place in np.unique(x).tolist():
        here = sample[np.abs(x - place) < 2 * _JOINT]
        ends = beam_ends[np.abs(beam_ends[:, 0] - place) < _SHORTEST_LIFT / 2, 1]
        held = np.concatenate([along[here.astype(int) % _SAMPLES], ends])
        close = np.abs(along[:, None] - held).min(axis=1).max() <= _FREE_THICKNESSES * wall.section.b
        yield place, _covers(here) or bool(close), float(np.diff(np.sort([*wall.section.bounds[1::2], *held])).max())


def _covers(samples: Floats) -> bool:
    return len(set((samples % _SAMPLES).tolist())) >= _MOST_OF_IT * _SAMPLES


def _slab_contacts(building: Building, chosen: list[tuple[str, Kind, Body]]) -> Iterator[tuple[Floats, Floats]]:
    """For each member: which of its points meet a slab, and the level of that slab's middle."""
    found = (building.meshes.get(support.global_id) for support in building.supports if support.kind is Kind.SLAB)
    if not (meshes := [mesh for mesh in found if mesh and len(mesh.triangles)]):
        yield from [(np.zeros(0), np.zeros(0))] * len(chosen)
        return
    probes = [_probe(kind, body) for _, kind, body in chosen]
    points = np.vstack([probe.points for probe in probes])
    reach = np.vstack([np.column_stack([probe.low, probe.high]) for probe in probes])
    index, soffit, top = slab_levels(meshes, points[:, :2], reach)
    meets = np.flatnonzero((soffit <= reach[index, 1]) & (top >= reach[index, 0]))
    meets = meets[np.argsort(index[meets])]
    firsts = np.cumsum([0, *(len(probe.points) for probe in probes)])
    for first, some in zip(firsts[:-1], np.split(meets, np.searchsorted(index[meets], firsts[1:-1])), strict=True):
        yield (index[some] - first).astype(float), (soffit[some] + top[some]) / 2


def _probe(kind: Kind, body: Body) -> _Probe:
    y_min, z_min, y_max, z_max = body.section.bounds
    shares = (np.arange(_SAMPLES) + 0.5) / _SAMPLES
    if kind is Kind.BEAM:
        edges = body.section.edges
        top = edges[edges[:, 1] > z_max - 0.1 * body.section.h, 0]
        across = (top.min() - _JOINT, top.mean(), top.max() + _JOINT)
        places = (shares * body.length).tolist()
        points = body.frame.to_world(np.array([(x, y, z_max) for y in across for x in places]))
        return _Probe(points, points[:, 2] - _JOINT / 4, points[:, 2] + _JOINT / 2)
    if kind is Kind.WALL:
        local = [(y, z_min + share * body.section.h) for y in (y_min - _JOINT, y_max + _JOINT) for share in shares]
    else:
        local = [(y_min - _JOINT, 0), (y_max + _JOINT, 0), (0, z_min - _JOINT), (0, z_max + _JOINT)]
    points = body.frame.to_world(np.array([(body.length / 2, y, z) for y, z in local]))
    half = (body.length / 2 - _SHORTEST_LIFT) * body.frame.x[2]
    return _Probe(points, points[:, 2] - half, points[:, 2] + half)


class _Beams:
    def __init__(self, bodies: list[Body]) -> None:
        bodies = [body for body in bodies if body.length >= _SHORTEST_HOLDING_BEAM]
        self._ends = np.array([b.frame.to_world(np.array([(0, 0, 0), (b.length, 0, 0)])) for b in bodies]).reshape(
            -1, 2, 3
        )
        self._plan = shapely.STRtree(np.asarray(shapely.linestrings(self._ends[:, :, :2])))

    def ends_at(self, wall: Body) -> Floats:
        """The x and z at which beams end in the wall, square to it."""
        centre = shapely.Point(wall.frame.origin[:2])
        near = self._plan.query(centre, predicate="dwithin", distance=wall.section.h / 2 + wall.section.b)
        ends = wall.frame.to_local(self._ends[near])
        run = ends[:, 1] - ends[:, 0]
        ends = ends[np.abs(run[:, 1]) >= _SQUARE_ON * np.linalg.norm(run, axis=1)].reshape(-1, 3)
        meets = (np.abs(ends[:, 1]) <= wall.section.b / 2 + _JOINT) & (np.abs(ends[:, 2]) <= wall.section.h / 2)
        return np.asarray(ends[meets][:, [0, 2]])

    def holds(self, column: Body) -> Iterator[Hold]:
        """A beam that ends at the column or runs through it holds it along the beam, and not across."""
        b, h = column.section.b / 2, column.section.h / 2
        centre = shapely.Point(column.frame.origin[:2])
        near = self._plan.query(centre, predicate="dwithin", distance=math.hypot(b, h) + _CORBEL)
        for (x, y, z), end in column.frame.to_local(self._ends[near]).tolist():
            run_x, run_y, run_z = end[0] - x, end[1] - y, end[2] - z
            if (level := math.hypot(run_y, run_z)) < _SQUARE_ON * math.hypot(run_x, run_y, run_z):
                continue
            share = min(max(-(y * run_y + z * run_z) / level**2, 0.0), 1.0)
            past_y, past_z = abs(y + share * run_y) - b, abs(z + share * run_z) - h
            for run, along, across, axis in ((run_z, past_z, past_y, "y"), (run_y, past_y, past_z, "z")):
                if abs(run) >= _SQUARE_ON * level and along <= _CORBEL and across <= 0:
                    yield x + share * run_x, axis


def _floors(holds: list[Hold], axis: str, length: float) -> tuple[float, ...]:
    """One place for each floor: a beam and the slab on it hold the member once."""
    places = sorted(x for x, axes in holds if axis in axes and _SHORTEST_LIFT <= x <= length - _SHORTEST_LIFT)
    floors: list[list[float]] = []
    for x in places:
        if not floors or x - floors[-1][0] >= _SHORTEST_LIFT:
            floors.append([])
        floors[-1].append(x)
    return tuple(round((floor[0] + floor[-1]) / 2) + 0.0 for floor in floors)
