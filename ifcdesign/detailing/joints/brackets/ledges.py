"""Finds the walls and columns that carry a beam on a ledge, a collar or a head, which is no corbel."""

from collections.abc import Iterator

import numpy as np
import shapely

from ifcdesign.analysis.robustness.classes import is_concrete_upright
from ifcdesign.structure.building import Building
from ifcdesign.structure.member import Body, Kind, Member
from ifcdesign.structure.space import Mesh

LEDGES = "the ledge or widening on which a beam rests"

_BESIDE = 30.0  # what stands out less from the section is part of it
_SUNK, _WIDEST_GAP = 15.0, 60.0
_LEAST_AREA = 1500.0
_LEVEL = 0.99


def ledged(building: Building) -> Iterator[str]:
    """Their GlobalIds."""
    beams = [(member, member.body) for member in building.members if member.kind is Kind.BEAM and member.body]
    hosts = [(member, member.body) for member in building.members if member.body and is_concrete_upright(member)]
    if not (beams and hosts):
        return
    ends = np.array([_ends(body) for _, body in beams])
    widths = np.array([body.section.b for _, body in beams])
    halves = np.array([body.section.h / 2 for _, body in beams])
    soffits, tops = ends[..., 2].min(axis=1) - halves, ends[..., 2].max(axis=1) + halves
    plans = shapely.buffer(shapely.linestrings(ends[..., :2]), widths / 2, cap_style="flat")
    tree = shapely.STRtree(plans)
    for member, body in hosts:
        mesh = building.meshes.get(member.global_id)
        seated = {seat.global_id for bracket in member.brackets for seat in bracket.seats}
        for level, shelf in _shelves(member, body, mesh) if mesh else ():
            near = tree.query(shelf, "intersects")
            near = near[(soffits[near] < level + _WIDEST_GAP) & (tops[near] > level + _SUNK)]
            resting = near[shapely.area(shapely.intersection(plans[near], shelf)) >= _LEAST_AREA]
            if any(beams[index][0].global_id not in seated for index in resting):
                yield member.global_id
                break


def _ends(body: Body) -> list[list[float]]:
    return [body.frame.to_world(np.array([x, 0.0, 0.0])).tolist() for x in (0.0, body.length)]


def _shelves(member: Member, body: Body, mesh: Mesh) -> Iterator[tuple[float, shapely.Geometry]]:
    """The level and the plan of the faces that look up, as far as they lie outside the section."""
    local, bounds = body.frame.to_local(mesh.vertices), np.reshape(body.section.bounds, (2, 2))
    low, high = bounds[0] - _BESIDE, bounds[1] + _BESIDE
    outside = ((local[:, 1:] < low) | (local[:, 1:] > high)).any(axis=1)
    # The outer layers of a wall end at its head too.
    outside &= (local[:, 0] < body.length - _BESIDE) | (member.kind is Kind.COLUMN)
    if not outside.any():
        return
    triangles = mesh.vertices[mesh.triangles[outside[mesh.triangles].any(axis=1)]]
    normals = np.cross(triangles[:, 1] - triangles[:, 0], triangles[:, 2] - triangles[:, 0])
    triangles = triangles[normals[:, 2] > _LEVEL * np.linalg.norm(normals, axis=1)]
    corners = np.insert(shapely.get_coordinates(shapely.box(*low, *high)), 0, 0.0, axis=1)
    section, levels = shapely.Polygon(body.frame.to_world(corners)[:, :2]), triangles[:, 0, 2].round()
    for level in np.unique(levels).tolist():
        yield level, shapely.union_all(shapely.polygons(triangles[levels == level, :, :2])).difference(section)
