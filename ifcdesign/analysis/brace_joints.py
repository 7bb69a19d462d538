"""Finds the braces that end at concrete columns, and gathers those that act together into joints."""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping

import numpy as np
import shapely

from ifcdesign.structure.arrays import Floats
from ifcdesign.structure.brace_joints import Landing, Meeting, Widening, Y, Z, across, size_along
from ifcdesign.structure.building import Building
from ifcdesign.structure.diagrams import Diagrams
from ifcdesign.structure.forces import VZ, N
from ifcdesign.structure.material import MaterialKind
from ifcdesign.structure.member import Body, Kind, Member
from ifcdesign.structure.problems import Reason
from ifcdesign.structure.section import Shape

_GUSSET = 1600.0  # how far short of the face a brace may stop
_BESIDE = 150.0  # the widest gap at which a brace that passes a column is still fixed to it
_REACH = 500.0  # of a beam's end from the face; also how far a brace may run on past the column
_ON_THE_BEAM = 300.0  # a brace that meets a beam further than this from the face ends there
_STEEPEST = math.cos(math.radians(85))
_FLATTEST = math.sin(math.radians(8))
_AXIAL = 5.0  # a sloping beam whose axial force is so many times its shear is a brace
_MOST_SKEW = 3.0  # degrees in plan
_MOST_OFFSET = 0.1  # of the column's width
_LEAST_PROJECTION = 30.0
_TOGETHER = 2.0  # braces within so many column depths are one joint

_ELSEWHERE = "Design this joint by other means, or aim the brace square at the middle of a rectangular column's face."


def find_meetings(building: Building, forces: Mapping[str, Diagrams] = {}) -> dict[str, tuple[Meeting, ...]]:
    """By the GlobalId of each concrete column that has any, from its foot up. `forces` show which beams brace."""
    kinds = {member: _role(member, forces.get(member.global_id)) for member in building.members}
    braces, columns = _Members(kinds, Kind.BRACE), _Members(kinds, Kind.COLUMN)
    if not braces.members or not columns.members:
        return {}
    beams = _Members(kinds, Kind.BEAM)
    found: dict[int, list[Landing]] = defaultdict(list)
    for (brace, body), ends in zip(braces.members, braces.ends, strict=True):
        for at, line in ((0.0, ends), (body.length, ends[::-1])):
            gaps = {k: _gap(columns.members[k][1], body, line) for k in columns.near(line[0], _GUSSET + _REACH)}
            met = {k: gap for k, gap in gaps.items() if gap is not None}
            if not met:
                continue
            index = min(met, key=lambda k: abs(met[k]))
            column, solid = columns.members[index]
            if column.material.kind is MaterialKind.CONCRETE and not _ends_on_beam(beams, line, met[index]):
                found[index].append(_landing(building, column, solid, brace, at, solid.frame.to_local(line)))
    return {
        columns.members[index][0].global_id: tuple(_meetings(columns.members[index][1], landings, beams))
        for index, landings in sorted(found.items())
    }


def braced_corbels(building: Building, forces: Mapping[str, Diagrams] = {}) -> set[tuple[str, str]]:
    """The GlobalId of the column and the name of each of its corbels that carries braces and no beam."""
    meetings = find_meetings(building, forces)
    return {
        (column.global_id, corbel.name)
        for column in building.members
        if column.body
        for meeting in meetings.get(column.global_id, ())
        for one in meeting.landings
        for corbel in column.brackets
        for root in [column.body.frame.to_local(np.array(corbel.frame.origin))]
        if one.widening and one.widening.bottom - 2 <= root[0] <= one.widening.top + 2
        if one.side * root[one.axis] > size_along(column.body, one.axis) / 2 - _LEAST_PROJECTION
    }


def _role(member: Member, forces: Diagrams | None) -> Kind:
    """A flat brace is read as a beam, since a rafter has the same shape. Its forces tell the two apart."""
    if member.kind is not Kind.BEAM or not (forces and member.body) or abs(member.body.frame.x[2]) < _FLATTEST:
        return member.kind
    largest = np.abs(forces.values).max(axis=(0, 1))
    return Kind.BRACE if largest[N] > _AXIAL * largest[VZ] else Kind.BEAM


class _Members:
    def __init__(self, kinds: Mapping[Member, Kind], kind: Kind) -> None:
        self.members = [(member, member.body) for member, own in kinds.items() if own is kind and member.body]
        starts = np.array([body.frame.origin for _, body in self.members]).reshape(-1, 3)
        runs = np.array([np.multiply(body.frame.x, body.length) for _, body in self.members]).reshape(-1, 3)
        self.ends = np.stack([starts, starts + runs], axis=1)
        self._plan = shapely.STRtree(shapely.box(*self.ends.min(axis=1).T[:2], *self.ends.max(axis=1).T[:2]))

    def near(self, point: Floats, reach: float, height: float | None = None) -> list[int]:
        found = np.sort(self._plan.query(shapely.box(*(point[:2] - reach), *(point[:2] + reach))))
        above, height = self.ends[found, :, 2] - point[2], height or reach
        return [int(k) for k in found[(above.min(axis=1) <= height) & (above.max(axis=1) >= -height)]]


def _gap(column: Body, brace: Body, line: Floats) -> float | None:
    """How far the end `line[0]` stops short of the column, if the brace is aimed at one of its sides."""
    end, other = column.frame.to_local(line)
    onward = (end - other) / brace.length
    if math.hypot(*onward[1:]) < _STEEPEST:
        return None
    axis = Y if abs(onward[Y]) > abs(onward[Z]) else Z
    depth, slope = size_along(column, axis), abs(onward[axis])
    gap = float(-end[axis] / onward[axis] - depth / 2 / slope)
    face, middle = end + gap * onward, end + (gap + depth / 2 / slope) * onward
    room = size_along(column, across(axis)) / 2 + _BESIDE + brace.section.b / 2
    aimed = min(abs(face[across(axis)]), abs(middle[across(axis)])) <= room and 0 <= face[0] <= column.length
    return gap if aimed and -(depth + _REACH) / slope <= gap <= min(_GUSSET, brace.length / 2) else None


def _ends_on_beam(beams: _Members, line: Floats, gap: float) -> bool:
    onward = (line[0] - line[1]) / np.linalg.norm(line[0] - line[1])
    for index in beams.near(line[0], _GUSSET) if gap > _ON_THE_BEAM else ():
        beam = beams.members[index][1]
        end, way = beam.frame.to_local(line[0]), beam.frame.axes @ onward
        crossing = float(way[1:] @ way[1:])
        if crossing < _STEEPEST**2:
            continue
        ahead = -float(end[1:] @ way[1:]) / crossing
        x, y, z = end + ahead * way
        meets = 0 <= x <= beam.length and abs(y) <= beam.section.b / 2 and abs(z) <= beam.section.h / 2
        if meets and ahead > -_ON_THE_BEAM and (gap - ahead) * math.hypot(*onward[:2]) > _ON_THE_BEAM:
            return True
    return False


def _landing(building: Building, column: Member, body: Body, brace: Member, at: float, line: Floats) -> Landing:
    end, away = line[0], line[1] - line[0]
    axis = Y if abs(away[Y]) > abs(away[Z]) else Z
    side, half = (1 if away[axis] > 0 else -1), size_along(body, axis) / 2
    step = away / abs(away[axis])
    aim = end - side * end[axis] * step
    rise, offset = float(step[0]), float((aim + half * step)[across(axis)])
    skew = math.degrees(math.atan(abs(step[across(axis)])))
    obstacle = _obstacle(body, brace, skew, offset / size_along(body, across(axis)))
    reach, widening = half, None
    for one in () if obstacle else _widenings(building, column, body, axis, side):
        reaches = np.arange(half + 1, max(far for _, far in one.profile) + 1)
        levels = aim[0] + rise * reaches
        inside = reaches[(levels >= one.bottom) & (levels <= one.top) & (one.reach(levels) >= reaches)]
        if len(inside) and inside.max() > reach:
            reach, widening = float(inside.max()), one
    place = (round(float(figure), 1) for figure in (aim[0], offset, aim[0] + rise * reach))
    level_of_aim, offset, level = place
    return Landing(brace, at, axis, side, math.atan(rise), level_of_aim, offset, level, reach, widening, obstacle)


def _obstacle(body: Body, brace: Member, skew: float, offset_share: float) -> Reason | None:
    if body.section.shape is not Shape.RECTANGLE:
        text = f"Brace {brace.label} meets a column that is not rectangular."
    elif skew > _MOST_SKEW:
        text = f"Brace {brace.label} meets the column {skew:.0f} degrees askew in plan."
    elif abs(offset_share) > _MOST_OFFSET:
        text = f"Brace {brace.label} meets the column {abs(offset_share):.0%} of its width beside the mid-plane."
    else:
        return None
    return Reason("brace_joint_outside_method", text, _ELSEWHERE)


def _widenings(building: Building, column: Member, body: Body, axis: int, side: int) -> Iterator[Widening]:
    """Where the solid stands out from one face, but for the corbels that beams rest on."""
    corbels = [part.global_id for part in column.parts if part.role == "corbel"]
    if not (corbels or column.brackets or body.varies or body.volume > 1.001 * body.section.area * body.length):
        return
    keys = dict.fromkeys([column.global_id, *corbels, *(one.global_id for one in column.brackets if one.global_id)])
    meshes = [mesh for key in keys if (mesh := building.meshes.get(key))]
    if not meshes:
        return
    triangles = np.vstack([body.frame.to_local(mesh.vertices)[mesh.triangles] for mesh in meshes])
    triangles = triangles[..., [0, axis, across(axis)]] * (1, side, 1)
    half, points = size_along(body, axis) / 2, triangles.reshape(-1, 3)
    seats = [body.frame.to_local(np.array(one.frame.origin)) for one in column.brackets if one.seats]
    seated = [seat[0] for seat in seats if side * seat[axis] > half - _LEAST_PROJECTION]
    levels, reaches = _outer_face(triangles)
    breaks = np.flatnonzero(np.diff(np.concatenate([[0], reaches > half + 0.05, [0]]))).reshape(-1, 2)
    for first, last in breaks.tolist():
        low, high = levels[first] - 1, levels[last - 1] + 1
        if reaches[first:last].max() > half + _LEAST_PROJECTION and not any(low <= seat <= high for seat in seated):
            own = points[(points[:, 1] > half + _LEAST_PROJECTION) & (points[:, 0] >= low) & (points[:, 0] <= high)]
            profile = np.column_stack([levels, reaches])[first:last].round(1).tolist()
            width = min(2 * own[:, 2].max(), -2 * own[:, 2].min(), size_along(body, across(axis)))
            yield Widening(tuple((level, reach) for level, reach in profile), round(float(width), 1))


def _outer_face(triangles: Floats) -> tuple[Floats, Floats]:
    """The levels beside each corner of the cut by the mid-plane, and how far out the concrete reaches at each."""
    starts, ends = triangles, np.roll(triangles, -1, axis=1)
    crosses = (starts[..., 2] > 0) != (ends[..., 2] > 0)
    start, end = starts[crosses], ends[crosses]
    cuts = (start + (end - start) * start[:, 2:] / (start - end)[:, 2:])[:, :2].reshape(-1, 2, 2)
    cuts = cuts[np.ptp(cuts[..., 0], axis=1) > 0.1]
    levels = (np.unique(cuts[..., 0].round())[:, None] + (-0.5, 0.5)).ravel()
    share = (levels[:, None] - cuts[:, 0, 0]) / (cuts[:, 1, 0] - cuts[:, 0, 0])
    reaches = cuts[:, 0, 1] + share * (cuts[:, 1, 1] - cuts[:, 0, 1])
    return levels, np.where((share >= 0) & (share <= 1), reaches, 0.0).max(axis=1, initial=0.0)


def _meetings(body: Body, landings: list[Landing], beams: _Members) -> Iterator[Meeting]:
    groups: list[list[Landing]] = []
    reached, apart = -math.inf, _TOGETHER * max(body.section.b, body.section.h)
    for landing in sorted(landings, key=lambda one: min(one.aim, one.level)):
        if min(landing.aim, landing.level) > reached + apart:
            groups.append([])
        groups[-1].append(landing)
        reached = max(reached, landing.aim, landing.level)
    levels = tuple(_beam_levels(body, beams))
    for number, group in enumerate(groups, 1):
        yield Meeting(f"brace joint {number}", tuple(group), levels)


def _beam_levels(column: Body, beams: _Members) -> Iterator[tuple[int, float]]:
    centre = column.frame.to_world(np.array([column.length / 2, 0, 0]))
    half = np.array([column.section.b, column.section.h]) / 2
    for start, end in column.frame.to_local(beams.ends[beams.near(centre, half.max() + _REACH, column.length)]):
        run = end - start
        axis = Y if abs(run[Y]) > abs(run[Z]) else Z
        if abs(run[axis]) > abs(run[0]):
            nearest = start + run * np.clip(-start[axis] / run[axis], 0, 1)
            if (np.abs(nearest[1:]) <= half + _REACH * (np.array([Y, Z]) == axis)).all():
                yield axis, round(float(np.clip(nearest[0], 0, column.length)), 1)
