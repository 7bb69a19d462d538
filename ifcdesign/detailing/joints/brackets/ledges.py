"""Finds the walls and columns that carry a beam on a ledge, a collar or a head, which is no corbel."""

from collections.abc import Iterator

import numpy as np
import shapely

from ifcdesign.analysis.robustness.classes import is_concrete_upright
from ifcdesign.structure.arrays import Floats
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
        keys = [member.global_id] * _has_more(body) + [part.global_id for part in member.parts if part.role == "corbel"]
        shelves = [_shelves(member, body, mesh) for key in keys if (mesh := building.meshes.get(key))]
        if not any(map(len, shelves)):
            continue
        faces = np.vstack(shelves)
        seated = {seat.global_id for bracket in member.brackets for seat in bracket.seats}
        around = shapely.box(*faces[..., :2].min(axis=(0, 1)), *faces[..., :2].max(axis=(0, 1)))
        for index in (index for index in tree.query(around) if beams[index][0].global_id not in seated):
            under = faces[(faces[:, 0, 2] > soffits[index] - _WIDEST_GAP) & (faces[:, 0, 2] < tops[index] - _SUNK)]
            if len(under) and _bears(body, under, plans[index]):
                yield member.global_id
                break


def _has_more(body: Body) -> bool:
    """Than its section. It spares the meshes of plain members."""
    opened = body.opened_area * body.section.b
    return body.varies or body.volume + opened > 1.001 * body.section.area * body.length


def _bears(host: Body, faces: Floats, beam: shapely.Polygon) -> bool:
    corners = np.insert(shapely.get_coordinates(shapely.box(*_around(host).ravel())), 0, 0.0, axis=1)
    beside = beam.difference(shapely.Polygon(host.frame.to_world(corners)[:, :2]))
    return bool(shapely.area(shapely.intersection(shapely.polygons(faces[..., :2]), beside)).sum() >= _LEAST_AREA)


def _around(body: Body) -> Floats:
    return np.asarray(np.reshape(body.section.bounds, (2, 2)) + np.array([[-_BESIDE], [_BESIDE]]))


def _ends(body: Body) -> list[list[float]]:
    return [body.frame.to_world(np.array([x, 0.0, 0.0])).tolist() for x in (0.0, body.length)]


def _shelves(member: Member, body: Body, mesh: Mesh) -> Floats:
    """The triangles that look up, and reach outside the section."""
    local, (low, high) = body.frame.to_local(mesh.vertices), _around(body)
    outside = ((local[:, 1:] < low) | (local[:, 1:] > high)).any(axis=1)
    # The outer layers of a wall end at its head too.
    outside &= (local[:, 0] < body.length - _BESIDE) | (member.kind is Kind.COLUMN)
    if not outside.any():
        return np.empty((0, 3, 3))
    triangles = mesh.vertices[mesh.triangles[outside[mesh.triangles].any(axis=1)]]
    normals = np.cross(triangles[:, 1] - triangles[:, 0], triangles[:, 2] - triangles[:, 0])
    return np.asarray(triangles[normals[:, 2] > _LEVEL * np.linalg.norm(normals, axis=1)])
