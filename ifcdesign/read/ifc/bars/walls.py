"""The horizontal bars of a wall, as stations up its height."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from ifcdesign.read.ifc.bars.gables import Gable
from ifcdesign.read.ifc.bars.outline import Outline
from ifcdesign.read.ifc.bars.rod import is_loop
from ifcdesign.read.ifc.bars.zones import Station, clusters
from ifcdesign.structure.arrays import Floats
from ifcdesign.structure.cage import Bar
from ifcdesign.structure.member import Body

_LEVEL = 0.999
_SHORTEST = 250.0
# A face has a bar at a level when this much of the concrete there has one. Edge bars and trimmers have less.
_FILLED = 0.7
# The links of piers stand for the horizontal bars where there are none within this height.
_NEAR = 300.0
_SAME_DEPTH = 2.0
# A horizontal bar stops where a sloping top comes this near.
_UNDER_SLOPE = 60.0


@dataclass(frozen=True, slots=True)
class Course:
    """The straight run of a horizontal bar, at the height `x`. That of a closed link is `in_link`."""

    x: float
    y: float
    z_min: float
    z_max: float
    diameter: float
    in_link: bool = False


def wall_courses(points: Floats, diameter: float, outline: Outline) -> list[Course]:
    """The runs of one rod, given in the wall's axes, that lie along the wall and in it."""
    _, z_low, _, z_high = outline.section.bounds
    steps = np.diff(points, axis=0)
    courses, in_link = [], is_loop(points[:, 1:], diameter)
    for index in np.flatnonzero(np.abs(steps[:, 2]) > _LEVEL * np.linalg.norm(steps, axis=1)):
        ends = points[index : index + 2]
        x, y, _ = ends.mean(axis=0)
        z_min, z_max = max(ends[:, 2].min(), z_low), min(ends[:, 2].max(), z_high)
        if z_max - z_min >= _SHORTEST and outline.holds(np.array([[y, (z_min + z_max) / 2]]))[0]:
            courses.append(Course(float(x), float(y), float(z_min), float(z_max), diameter, in_link))
    return courses


def is_of_next_wall(bar: Bar, body: Body, others: Iterable[tuple[Bar, Body]]) -> bool:
    """The boxes of two walls overlap at a mitre. A vertical bar there belongs to the one in which it has its cover."""
    if body.section.h / 2 - abs(bar.z) > body.section.b:
        return False
    turned = (other for other in others if abs(np.dot(other[1].frame.z, body.frame.z)) < _LEVEL)
    return any(_depth(*other) > _depth(bar, body) + _SAME_DEPTH for other in turned)


def _depth(bar: Bar, body: Body) -> float:
    return min(body.section.b / 2 - abs(bar.y), body.section.h / 2 - abs(bar.z))


def wall_stations(courses: Sequence[Course], body: Body, gable: Gable | None) -> list[Station]:
    """`legs_z` is the number of faces with a bar. The two faces may have their bars at different levels."""
    middle = body.section.b / 10
    sides = (
        [course for course in courses if course.y < -middle],
        [course for course in courses if course.y > middle],
        [course for course in courses if abs(course.y) <= middle],
    )
    faces = sorted((face for side in sides if (face := _face(side, body, gable))), key=len, reverse=True)
    if len(faces) < 2:
        return faces[0] if faces else []
    # The face with fewer bars sets the spacing, unless it has only some local ones.
    first, second = faces[:2]
    if len(second) < 0.4 * len(first):
        return first
    alone = [
        station for station in first if not second[0].x - _pitch(second) < station.x < second[-1].x + _pitch(second)
    ]
    return sorted([*alone, *(_paired(station, first, _pitch(first)) for station in second)], key=lambda s: s.x)


def _face(courses: Sequence[Course], body: Body, gable: Gable | None) -> list[Station]:
    straight = _filled([course for course in courses if not course.in_link], body, gable)
    every = _filled(courses, body, gable) if any(course.in_link for course in courses) else []
    more = (station for station in every if all(abs(station.x - other.x) > _NEAR for other in straight))
    return sorted([*straight, *more], key=lambda station: station.x)


def _filled(courses: Sequence[Course], body: Body, gable: Gable | None) -> list[Station]:
    lengths, stations = Counter[tuple[float, int]](), []
    for course in courses:
        lengths[_plane(course)] += round(course.z_max - course.z_min)
    for level in clusters(sorted(courses, key=lambda course: course.x)):
        needed = _FILLED * (
            _concrete_at(level[0].x, body) - (gable.air_at(level[0].x + _UNDER_SLOPE) if gable else 0.0)
        )
        # An edge bar or a lintel's bar beside a bar of the mesh must not be taken for it.
        of_mesh = [course for course in level if _plane(course) == lengths.most_common(1)[0][0]]
        if filling := next((some for some in (of_mesh, level) if some and _covered(some) >= needed), None):
            longest = _longest(filling)
            x = max(longest, key=lambda course: _covered([other for other in filling if abs(other.x - course.x) < 1])).x
            stations.append(Station(x, min(course.diameter for course in longest), legs_z=1, legs_y=0, closed=False))
    return stations


def _plane(course: Course) -> tuple[float, int]:
    return course.diameter, round(course.y)


def _longest(level: Sequence[Course]) -> list[Course]:
    """The bars of a level, less the short ones that lap on to them."""
    longest = max(course.z_max - course.z_min for course in level)
    return [course for course in level if course.z_max - course.z_min >= longest / 2]


def _covered(level: Sequence[Course]) -> float:
    covered, reached = 0.0, -np.inf
    for course in sorted(level, key=lambda course: course.z_min):
        covered += max(course.z_max - max(course.z_min, reached), 0.0)
        reached = max(reached, course.z_max)
    return covered


def _concrete_at(x: float, body: Body) -> float:
    """The wall's length at a level, less its openings. Bars stop for an opening a cover's depth above and below it."""
    beside = (opening for opening in body.openings if opening.x_min - 60 < x < opening.x_max + 60)
    return body.section.h - sum(opening.z_max - opening.z_min for opening in beside)


def _pitch(face: Sequence[Station]) -> float:
    return float(np.median(np.diff([station.x for station in face]))) if len(face) > 1 else 1.0


def _paired(station: Station, other_face: Sequence[Station], pitch: float) -> Station:
    other = min(other_face, key=lambda other: abs(other.x - station.x))
    if abs(other.x - station.x) > pitch:
        return station
    return replace(station, diameter=min(station.diameter, other.diameter), legs_z=2)
