"""Random walls with openings, and walls with their bars laid out and read back."""

from dataclasses import replace

import numpy as np
import shapely

from ifcdesign.detailing.cages.placing import with_bars
from ifcdesign.structure.space import Mesh
from tests.support.cages import outside_cover, overlaps, with_bars_as_modelled
from tests.support.members import design_basis, row, verdict_of
from tests.support.walls import wall


def elevation(body):
    """As an (x, z) polygon."""
    whole = shapely.box(0, -body.section.h / 2, body.length, body.section.h / 2)
    return whole.difference(shapely.union_all([shapely.box(o.x_min, o.z_min, o.x_max, o.z_max) for o in body.openings]))


def plate(region, thickness):
    """The triangles of an (x, z) polygon that is extruded along y."""
    region, triangles = shapely.orient_polygons(region), []
    for triangle in shapely.orient_polygons(shapely.get_parts(shapely.constrained_delaunay_triangles(region))):
        plan = shapely.get_coordinates(triangle)[:3]
        triangles += [np.insert(plan, 1, -thickness / 2, axis=1), np.insert(plan[::-1], 1, thickness / 2, axis=1)]
    for ring in shapely.get_rings(shapely.get_parts(region)):
        near, far = (np.insert(shapely.get_coordinates(ring), 1, y, axis=1) for y in (-thickness / 2, thickness / 2))
        for i in range(len(near) - 1):
            triangles += [[near[i], far[i], far[i + 1]], [near[i], far[i + 1], near[i + 1]]]
    return np.array(triangles)


def drawn(member, rows, triangles=None):
    """The result with its bars. `triangles` are those of a solid that is more than the Body says."""
    if triangles is not None:
        member = replace(member, body=replace(member.body, volume=1.0))
    return with_bars([verdict_of(member, rows)], design_basis(), _meshes(member, triangles))[0]


def _meshes(member, triangles):
    if triangles is None:
        return {}
    points = member.body.frame.to_world(triangles.reshape(-1, 3))
    return {member.global_id: Mesh(points, np.arange(len(points)).reshape(-1, 3))}


def faults(result, triangles=None):
    body = replace(result.member.body, cuts=())
    solid = plate(elevation(body), body.section.b) if triangles is None else triangles
    return [*outside_cover(result.bars, body, result.cage.cover, solid), *overlaps(result.bars)]


def accepted(result, rows, triangles=None):
    """The result of the same wall with its bars in the model."""
    (member,) = with_bars_as_modelled([result], _meshes(result.member, triangles))
    settings = member.settings.model_copy(update=dict.fromkeys(("mesh", "end_bars", "horizontal_bars")))
    return verdict_of(replace(member, settings=settings), rows)


def random_wall(seed):
    """A wall with up to three openings and perhaps a hole, and its rows of forces."""
    random = np.random.default_rng(seed)
    thickness, length = int(random.choice([120, 160, 200, 200, 250, 300])), 100 * int(random.integers(15, 70))
    height, openings, z = 10 * int(random.integers(260, 340)), [], -length / 2
    for _ in range(random.integers(0, 4)):
        start = z + 10 * int(random.integers(30, 200))
        z = start + 100 * int(random.integers(6, 22))
        if z < length / 2 - 300:
            sill, head = int(random.choice([0, 700, 900])), int(random.choice([2100, 2200, 2300]))
            openings.append((sill, head, start, z))
    if not openings and random.random() < 0.5:
        openings.append((1200, 1400, 100, 300))
    settings = [{}, {}, {"plain": False}, {"plain": False}, {"mesh": "T10-150", "end_bars": "4T16"}][seed % 5]
    load = length / 1000 * thickness / 200 * random.uniform(20, 200)
    moments = {"My": load * length / 1000 * random.uniform(0, 0.4), "Mz": load * random.uniform(0, 0.05)}
    rows = [row(N=-load, Vz=load * random.uniform(0, 0.15), **moments)]
    return wall(thickness, length, height, openings=openings, lintel_load_kN_m=random.uniform(20, 90), **settings), rows
