"""Geometric tests of placed bars, which share no code with the layout; and reading such bars back."""

from dataclasses import replace
from unittest import mock

import numpy as np
import shapely
from scipy.spatial import cKDTree

from ifcdesign.read.ifc.bars.attach import attach_bars
from ifcdesign.read.ifc.bars.rod import Rod, simplified
from ifcdesign.read.project import Project

TOLERANCE = 0.6  # mm of cover: the facets of a round solid, and coordinates that are rounded
DUCT_COVER = 10.0  # to a hole or pocket that is at most 200 mm long
_PIECE = 40.0


def axis_of(group):
    """With a point for every 5 degrees of a bend, or more on a large one."""
    step = np.radians(5 if group.radius < 100 else 2)
    arcs = (bend.points(int(np.ceil(bend.angle / step))) for bend in group.bends())
    return np.vstack([group.corners[0], *arcs, group.corners[-1]])


def _pieces(group, longest):
    """The axis, with its straights divided."""
    axis = axis_of(group)
    counts = np.ceil(np.linalg.norm(np.diff(axis, axis=0), axis=1) / longest).astype(int)
    parts = (np.linspace(a, b, n, endpoint=False) for a, b, n in zip(axis[:-1], axis[1:], counts, strict=True))
    return np.vstack([*parts, axis[-1]])


def overlaps(groups, allowed=1.0):
    """The deepest overlap of each two groups whose bars run into each other, or of a bar with itself, as sentences."""
    rows = []
    for index, group in enumerate(groups):
        axis = _pieces(group, _PIECE)
        along = np.cumsum(np.linalg.norm(np.diff(axis, axis=0), axis=1))
        for offset in group.offsets:
            facts = np.broadcast_to([group.diameter / 2, index, len(rows)], (len(along), 3))
            rows.append(np.column_stack([axis[:-1] + offset, axis[1:] + offset, along, facts]))
    if not rows:
        return []
    rows = np.vstack(rows)
    middles, halves = (rows[:, :3] + rows[:, 3:6]) / 2, np.linalg.norm(rows[:, :3] - rows[:, 3:6], axis=1) / 2
    i, j = cKDTree(middles).query_pairs(_PIECE + 2 * rows[:, 7].max(), output_type="ndarray").T
    reach = halves[i] + halves[j] + rows[i, 7] + rows[j, 7]
    distinct = (rows[i, 9] != rows[j, 9]) | (np.abs(rows[i, 6] - rows[j, 6]) > 3 * reach)
    i, j = i[distinct], j[distinct]
    near = np.linalg.norm(middles[i] - middles[j], axis=1) < reach[distinct]
    one, other = rows[i[near]], rows[j[near]]
    depths = one[:, 7] + other[:, 7] - _between(one[:, :3], one[:, 3:6], other[:, :3], other[:, 3:6])
    found = {}
    for k in sorted(np.flatnonzero(depths > allowed), key=depths.__getitem__):
        names = _name(groups[int(one[k, 8])]), _name(groups[int(other[k, 8])])
        found[names] = f"{names[0]} and {names[1]} overlap by {depths[k]:.1f} mm at {one[k, :3].round().tolist()}"
    return list(found.values())


def _name(group):
    return f"{group.name} of {group.part}" if group.part else group.name


def _between(a, b, c, d):
    """Of segments, by narrowing in on the least distance from a point of one to the other, which is convex."""

    def distance(share):
        point = a + share[:, None] * (b - a)
        on = np.clip(((point - c) * (d - c)).sum(axis=1) / np.maximum(((d - c) ** 2).sum(axis=1), 1e-12), 0, 1)
        return np.linalg.norm(point - c - on[:, None] * (d - c), axis=1)

    low, high = np.zeros(len(a)), np.ones(len(a))
    for _ in range(9):
        middle = (low + high) / 2
        falls = distance(middle + 1e-4) < distance(middle - 1e-4)
        low, high = np.where(falls, middle, low), np.where(falls, high, middle)
    return distance((low + high) / 2)


def prism(section, start, end):
    """The triangles of a stretch of a member that `inside` needs: those of its two ends."""
    area = shapely.build_area(shapely.MultiLineString([[*ring, ring[0]] for ring in section.rings]))
    parts = shapely.orient_polygons(shapely.get_parts(shapely.constrained_delaunay_triangles(area)))
    plan = shapely.get_coordinates(parts).reshape(-1, 4, 2)[:, :3]
    return np.vstack([np.insert(plan[:, ::-1], 0, start, axis=2), np.insert(plan, 0, end, axis=2)])


def inside(points, triangles):
    """Whether each point is in the solid, by the faces that a ray along x passes. Shells may overlap."""
    plans, which = np.unique(points[:, 1:].round(2) @ np.array([1, 1j]), return_inverse=True)
    plans = plans + (0.00137 + 0.00071j)
    winding = np.zeros(len(points), dtype=int)
    for triangle in triangles:
        a, b, c = triangle[:, 1:] @ np.array([1, 1j])
        if abs(area := ((b - a).conjugate() * (c - a)).imag) > 1e-6:
            weights = np.array([((p - plans).conj() * (q - plans)).imag for p, q in ((b, c), (c, a), (a, b))]) / area
            x = np.where((weights >= 0).all(axis=0), triangle[:, 0] @ weights, -np.inf)
            winding += int(np.sign(area)) * (x[which] > points[:, 0])
    return winding != 0


def _probes(group, cover):
    """Points at `cover` from the surface of the bars: around them, and off their two ends."""
    axis = _pieces(group, 20.0)
    ahead = np.diff(axis, axis=0)
    ahead /= np.linalg.norm(ahead, axis=1)[:, None]
    ahead = np.vstack([ahead, ahead[-1]])
    u = np.cross(ahead, np.eye(3)[np.abs(ahead).argmin(axis=1)])
    u /= np.linalg.norm(u, axis=1)[:, None]
    turns = np.linspace(0, 2 * np.pi, 8, endpoint=False)[:, None, None]
    around = axis + (group.diameter / 2 + cover) * (np.cos(turns) * u + np.sin(turns) * np.cross(ahead, u))
    probes = np.vstack([around.reshape(-1, 3), axis[0] - cover * ahead[0], axis[-1] + cover * ahead[-1]])
    return (probes + np.array(group.offsets)[:, None]).reshape(-1, 3)


def outside_cover(groups, body, cover, triangles=None):
    """A sentence for each group that lacks cover in the solid, whose `triangles` are in the member's axes.

    Main bars may leave through an end, to be anchored in a support, and all bars may pass a gap that a floor fills.
    """
    outline = max(body.section.rings, key=lambda ring: shapely.Polygon(ring).area)
    whole = prism(replace(body.section, rings=(outline,)), 0.0, body.length)
    # An exporter's facets lie inside the circle that they stand for.
    is_round = body.section.shape == "circle"
    triangles = (
        whole if triangles is None or (is_round and not body.cuts and not any(g.part for g in groups)) else triangles
    )
    ducts = [(c.start, c.end) for c in body.cuts if c.end - c.start <= 200 and 0 < c.start < c.end < body.length]
    gaps = [(c.start, c.end) for c in body.cuts if not c.remaining and 0 < c.start < c.end < body.length]
    ducts += [(0.0, body.length)] * (len(body.section.rings) > 1)
    faults = []
    for group in groups:
        for needed, excused in ((cover, ducts + gaps), (min(cover, DUCT_COVER), gaps)):
            probes = _probes(group, needed - TOLERANCE * (2 if is_round else 1))
            x = np.array(group.corners)[:, 0] + np.array(group.offsets)[:, :1]
            if group.role == "main" and x.min() < 0:
                probes = probes[probes[:, 0] > 0.1]
            if group.role == "main" and x.max() > body.length:
                probes = probes[probes[:, 0] < body.length - 0.1]
            out = probes[~inside(probes, triangles)]
            for start, end in excused if len(out) else ():
                out = out[~((start - 1 < out[:, 0]) & (out[:, 0] < end + 1) & inside(out, whole))]
            if len(out):
                faults.append(f"{_name(group)} lack {needed:g} mm of cover at {out[0].round().tolist()}")
                break
            if not body.cuts:
                break
    return faults


def faults_of(results, meshes):
    """Of every member with bars; `meshes` are those of `run.building`. Equal cages in equal solids are tested once.

    Bars of ties and brace joints are meant to leave their host, so only their overlaps are tested. Those of
    corbels and dapped ends need the nominal cover for the exposure, which may be less than the host has.
    """
    faults, tested = [], {}
    for result in (result for result in results if result.bars):
        member, body = result.member, result.member.body
        solids = [meshes.get(key) for key in (member.global_id, *(b.global_id for b in member.brackets if b.global_id))]
        local = [body.frame.to_local(mesh.vertices).round(1)[mesh.triangles] + 0.0 for mesh in solids if mesh]
        triangles = np.vstack(local) if local else None
        key = id(result.bars), triangles.tobytes() if local else None
        if key not in tested:
            leaving = {g for joint in result.joints if joint.kind in ("ties", "brace_joint") for g in joint.bars}
            of_joints = {group for joint in result.joints for group in joint.bars}
            own = [group for group in result.bars if group not in of_joints]
            staying = [group for group in result.bars if group in of_joints - leaving]
            tested[key] = [
                *outside_cover(own, body, result.cage.cover if result.cage else 0.0, triangles),
                *outside_cover(staying, body, _least_cover(result), triangles),
                *overlaps(result.bars),
            ]
        faults += [f"{member.label} ({member.global_id}): {fault}" for fault in tested[key]]
    return faults


def _least_cover(result):
    values = next((check.values for check in result.checks if check.id == "concrete.cover"), {})
    return values.get("c_min_dur_mm", 10.0) + values.get("delta_c_dev_mm", 10.0)


def with_bars_as_modelled(results, meshes=None):
    """The members, with the bars of their results read from the centre lines as a model's are."""
    rods = [
        Rod(simplified(result.member.body.frame.to_world(axis + offset)), group.diameter, "bar", f"{i}.{k}", f_yk)
        for i, result in enumerate(results)
        for k, group in enumerate(result.bars)
        for axis, f_yk in [(axis_of(group) if group.radius > 60 else group.axis(), result.cage.f_yk)]
        for offset in group.offsets
    ]
    no_bars = dict.fromkeys(("bars", "bars_along_b", "bottom_bars", "top_bars", "side_bars", "links"))
    members = [replace(r.member, settings=r.member.settings.model_copy(update=no_bars)) for r in results]
    found = {"bar_elements": lambda *_: [None], "read_bars": lambda *_: (rods, [])}
    found["_solid"] = lambda *given: (meshes or {}).get(given[-1].global_id)
    with mock.patch.multiple("ifcdesign.read.ifc.bars.attach", **found):
        return attach_bars(None, None, members, Project())[0]
