"""Chooses the side from which a member is best seen."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ifcdesign.structure.arrays import Bools, Floats, Ints
from ifcdesign.structure.joints import Joint
from ifcdesign.structure.member import Member
from ifcdesign.write.scene import Box, Boxes, Scene, joint_box
from ifcdesign.write.solids import Solid

# Degrees, both ways: readers of BCF 2.1 disagree on which way it is measured, so the member fits a square view.
FIELD_OF_VIEW = 60.0

# A standoff is the distance over the member's diagonal; 1 would just fit it. Short members get more, for context.
_STANDOFF, _USUAL_DISTANCE, _MOST_STANDOFF, _LEAST_DISTANCE = 1.25, 6500.0, 3.0, 2000.0
# A close-up of a joint still shows enough of its host to tell which it is: these times its breadth and its length.
_HOST_BREADTHS, _HOST_LENGTHS = 1.5, 0.2
# Neighbours are shown within this many camera distances of the member.
_REACH, _MOST_NEIGHBOURS, _CLOSEST = 2.2, 140, 12
_MOST_IN_A_WIDE_VIEW = 1200
# A member this near the eye, in camera distances, would fill the picture.
_CLEARANCE = 0.4
# Degrees from the member's broad side, and above the horizon, each with its cost. One hidden sight line costs 1.
_AZIMUTHS = {30: 0.0, 150: 0.01, 210: 0.02, 330: 0.03, 50: 0.8, 130: 0.81, 230: 0.82, 310: 0.83}
_ELEVATIONS = {22: 0.0, 8: 0.4, -12: 0.8}
_SIGHT_LINES, _HIDDEN_FROM = 9, 2


@dataclass(frozen=True, slots=True, eq=False)
class View:
    """`axes` holds right, up and forward. `hidden` names what stands in the way.

    Each of the `neighbours` comes with its remoteness from the member, from 0 to 1. `spot` is the radius of a
    joint in the middle of the view over its distance, or 0.
    """

    eye: Floats
    axes: Floats
    subject: Solid
    neighbours: tuple[tuple[Solid, float], ...]
    hidden: tuple[str, ...]
    spot: float = 0.0


def choose_view(scene: Scene, subjects: Sequence[Member | str], joint: Joint | None = None) -> View | None:
    """Of members, or of other elements by GlobalId. With none, of the whole building. A `joint` fills the view."""
    found = scene.subject(subjects)
    if found is None:
        return None
    whole, subject = found
    box = joint_box(joint) if joint else whole
    centre, _, halves = box
    size = 2 * float(np.linalg.norm(halves))
    distance = max(_STANDOFF * size, min(_USUAL_DISTANCE, _MOST_STANDOFF * size), _LEAST_DISTANCE)
    if joint:
        _, breadth, length = 2 * np.sort(whole[2])
        distance = max(distance, _HOST_BREADTHS * breadth, _HOST_LENGTHS * length)
    targets = _targets(box)
    near, remoteness = _neighbours(scene, subjects, centre, distance)
    boxes = scene.boxes.take(near)
    directions, costs = _joint_candidates(box, whole) if joint else _candidates(box)
    eyes = centre + distance * directions
    blocked = _blocked(boxes, Boxes.of([box]), eyes, targets)
    crowding = (boxes.distances(eyes) < _CLEARANCE * distance) & (near < scene.member_count)[:, None]
    # Looking towards the rest of the building shows where in it the member is.
    outwards = directions[:, :2] @ (boxes.centres - centre)[:, :2].sum(axis=0) / (max(len(near), 1) * distance)
    best = int(np.argmin(costs + blocked.any(axis=0).sum(axis=1) + 0.1 * crowding.sum(axis=0) + np.round(outwards, 2)))
    in_the_way = (blocked[:, best].sum(axis=1) >= _HIDDEN_FROM) | (boxes.distances(eyes[[best]])[:, 0] == 0)
    # In a view of many elements, hiding all that covers the middle of them would leave little of the building.
    in_the_way &= len(subjects) == 1
    touching = boxes.distances(targets).min(axis=1) < 0.15 * size + halves.min()
    shown = ~(in_the_way | (crowding[:, best] & ~touching))
    return View(
        eye=eyes[best],
        axes=_looking(-directions[best]),
        subject=subject,
        neighbours=tuple(
            (scene.solid(int(near[i]), i < _CLOSEST), float(remoteness[i])) for i in np.flatnonzero(shown).tolist()
        ),
        hidden=tuple(sorted({scene.global_ids[i] for i in near[in_the_way]})),
        spot=size / 2 / distance if joint else 0.0,
    )


def _neighbours(scene: Scene, subjects: Sequence[Member | str], centre: Floats, distance: float) -> tuple[Ints, Floats]:
    own = {subject if isinstance(subject, str) else subject.global_id for subject in subjects}
    remoteness = np.round(scene.boxes.distances(centre[None])[:, 0] / (_REACH * distance), 4)
    within = np.array([i for i in np.flatnonzero(remoteness < 1) if scene.global_ids[i] not in own], dtype=int)
    near = within[
        np.argsort(remoteness[within], kind="stable")[: _MOST_NEIGHBOURS if len(own) == 1 else _MOST_IN_A_WIDE_VIEW]
    ]
    return near, remoteness[near]


def _targets(box: Box) -> Floats:
    centre, axes, halves = box
    longest = int(np.argmax(halves))
    return np.asarray(centre + np.linspace(-0.8, 0.8, _SIGHT_LINES)[:, None] * halves[longest] * axes[longest])


def _candidates(box: Box) -> tuple[Floats, Floats]:
    """Unit vectors from the member towards each possible eye, and how little each is liked."""
    _, axes, halves = box
    in_plan = axes[:, :2] * halves[:, None]
    widest = in_plan[np.argmax(np.round(np.linalg.norm(in_plan, axis=1)))]
    broadside = math.atan2(-widest[0], widest[1])
    azimuth, elevation = (np.radians(grid.ravel()) for grid in np.meshgrid(list(_AZIMUTHS), list(_ELEVATIONS)))
    azimuth += broadside
    directions = np.column_stack(
        [np.cos(azimuth) * np.cos(elevation), np.sin(azimuth) * np.cos(elevation), np.sin(elevation)]
    )
    return directions, np.add.outer(list(_ELEVATIONS.values()), list(_AZIMUTHS.values())).ravel()


def _joint_candidates(box: Box, host: Box) -> tuple[Floats, Floats]:
    """A joint is best seen in the plane of its outline, and from the side of the host that it stands out of."""
    centre, axes, halves = box
    directions, costs = _candidates((centre, axes, halves * (1, 0.3, 1)))
    local = (centre - host[0]) @ host[1].T
    outwards = (local - np.clip(local, -host[2], host[2])) @ host[1]
    return directions, costs + _SIGHT_LINES * (directions @ outwards < -1)


def _blocked(boxes: Boxes, own: Boxes, eyes: Floats, targets: Floats) -> Bools:
    """Whether each box cuts each sight line before it reaches the member, as (boxes, eyes, targets)."""
    return _entry(boxes, eyes, targets) < _entry(own, eyes, targets) + 1e-6


def _entry(boxes: Boxes, eyes: Floats, targets: Floats) -> Floats:
    """How far along each line from an eye to a target it enters each box; infinite where it misses."""
    start = np.moveaxis(boxes.local(eyes), 2, 0).copy()[..., None]
    run = np.moveaxis(boxes.local(targets), 2, 0).copy()[:, :, None] - start
    run[run == 0] = 1e-9
    middle, spread = -start / run, boxes.halves.T[..., None, None] / np.abs(run)
    enters, leaves = (middle - spread).max(axis=0), (middle + spread).min(axis=0)
    return np.where((enters <= leaves) & (leaves > 0), enters, np.inf)


def _looking(forward: Floats) -> Floats:
    right = np.cross(forward, (0.0, 0.0, 1.0))
    right /= np.linalg.norm(right)
    return np.array([right, np.cross(right, forward), forward])
