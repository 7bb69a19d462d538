"""The disturbed region of a joint, with loads that are in equilibrium in each of its two planes."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ifcdesign.checks.case import Case
from ifcdesign.checks.concrete.situation import cage_of
from ifcdesign.checks.joints.braces.forces import Rows
from ifcdesign.checks.joints.core import Strengths, strengths
from ifcdesign.checks.sheet import Sheet
from ifcdesign.checks.spec import Place
from ifcdesign.structure.arrays import Floats
from ifcdesign.structure.brace_joints import Landing, Meeting, Y, Z, across, size_along
from ifcdesign.structure.forces import KNM, MY, MZ, VY, VZ, N, State

_LENGTH = 1.5  # beyond the outermost force, in depths of the column
_BENDING = {Y: (MZ, VY), Z: (MY, VZ)}
_WIDTHS = 8
_BAR_STRESS = 400.0  # at the strain at which the concrete peaks
_THICKEST_LINK = 16.0
_ROW = 20.0  # bars within this of the outermost lie at the same face
_SNAP = 20.0  # forces nearer to each other than this share a level


@dataclass(frozen=True, slots=True, eq=False)
class Action:
    """Forces along u and up, by row, with the `moment` about the column's axis at `level` that stretches the -u face.

    The force along u acts on the chord of its `landing`. Any other pushes, on the chord that it comes to first.
    """

    level: float
    push: Floats
    lift: Floats
    moment: Floats
    landing: Landing | None = None


@dataclass(frozen=True, slots=True, eq=False)
class Plane:
    """`depth` is the column's size along u and `z` the distance between the chords. `floor` is one of `actions`.

    Unless it `is_held`, the model shows no beam, floor or end there, and `floor` only closes the equilibrium.
    """

    axis: int
    depth: float
    width: float
    z: float
    actions: tuple[Action, ...]
    floor: Action
    is_held: bool

    def section(self, level: float) -> tuple[Floats, Floats]:
        """The axial force and the moment, by row."""
        above = [action for action in self.actions if action.level > level]
        moments = [action.moment + action.push * (action.level - level) for action in above]
        return np.sum([action.lift for action in above], axis=0), np.sum(moments, axis=0)

    def loads(self, levels: Floats, actions: tuple[Action, ...] | None = None) -> Floats:
        """On the chords, as [row, level, chord, (along u, up)]."""
        loads = np.zeros((len(self.floor.push), len(levels), 2, 2))
        for action in self.actions if actions is None else actions:
            here = loads[:, int(np.abs(levels - action.level).argmin())]
            left = action.landing.side < 0 if action.landing else action.push > 0
            here[:, 0, 0] += action.push * left
            here[:, 1, 0] += action.push * np.logical_not(left)
            here[:, :, 1] += action.lift[:, None] / 2 + np.outer(action.moment / self.z, (1, -1))
        return loads


@dataclass(frozen=True, slots=True, eq=False)
class Region:
    """From the level `bottom` to `top`. `planes` has both, those with braces first."""

    case: Case
    meeting: Meeting
    rows: Rows
    bottom: float
    top: float
    planes: dict[int, Plane]
    materials: dict[bool, Strengths]  # by whether the situation is accidental

    def strength(self, name: str) -> Floats:
        """One of the `Strengths`, by row."""
        ordinary, accidental = (self.materials.get(key) or self.materials[not key] for key in (False, True))
        return np.asarray(np.where(self.rows.accidental, getattr(accidental, name), getattr(ordinary, name)))

    def force(self, landing: Landing) -> Floats:
        return np.asarray(self.rows.braces[:, self.meeting.landings.index(landing)])

    def place(self, row: int, level: float) -> Place:
        column = self.rows.column.only(self.rows.combination[row : row + 1])
        forces = tuple(column.at(np.array([level]))[0, 0].tolist())
        return Place(column.names[0], level / self.case.body.length, forces)


def region_of(sheet: Sheet, meeting: Meeting, rows: Rows) -> Region:
    case = sheet.case
    states = dict.fromkeys(rows.column.states)
    materials = {state is State.ACC: strengths(sheet, cage_of(case).f_yk, state) for state in states}
    floors = {axis: _floor_level(case, meeting, axis) for axis in (Y, Z)}
    levels = [*floors.values(), *(level for one in meeting.landings for level in (one.level, one.aim))]
    beyond = _LENGTH * max(size_along(case.body, landing.axis) for landing in meeting.landings)
    edges = [level for one in meeting.landings if one.widening for level in (one.widening.bottom, one.widening.top)]
    bottom, top = (
        max(min([min(levels) - beyond, *edges]), 0.0),
        min(max([max(levels) + beyond, *edges]), case.body.length),
    )
    # Each row twice: a moment that the column's forces lack goes all up in the first half, and all down in the second.
    rows = rows.twice()
    ends = rows.column.at(np.array([bottom + 1e-6, top - 1e-6]))[rows.combination]
    limit = min(one.CTT for one in materials.values())
    braced = [axis for axis in (Z, Y) if any(landing.axis == axis for landing in meeting.landings)]
    planes, unseen = {}, 0.0
    for axis in (Y, Z):
        z = _lever_arm(case, axis, ends, limit)
        plane, lacking = _plane(case, meeting, rows, axis, z, (bottom, floors[axis], top), ends)
        planes[axis], unseen = plane, max(unseen, lacking)
    sheet.assume(
        "The braces are pinned to the column. What their forces and the column's leave over at a joint is taken by "
        "the floor, the beam or the foundation there, pushing on the column or tied through it."
    )
    if unseen > KNM:
        sheet.assume(
            f"The braces of {meeting.name} miss the level at which the column is held, by a moment of up to "
            f"{unseen / KNM:.0f} kNm that the column's forces do not show. The joint is checked with all of it above "
            "and with all of it below."
        )
        sheet.leave_out("the moment from the eccentricity of the braces in the column's buckling and at its supports")
    ordered = {axis: planes[axis] for axis in dict.fromkeys((*braced, Y, Z))}
    return Region(case, meeting, rows, bottom, top, ordered, materials)


def inside_bars(case: Case, axis: int) -> float:
    """From the column's axis to the inner side of the main bars at the two faces that are square to `axis`."""
    bars = [(abs(bar.y if axis == Y else bar.z), bar.diameter) for bar in cage_of(case).bars]
    outermost = max((place for place, _ in bars), default=0.0)
    inner = (place - diameter / 2 for place, diameter in bars if place > outermost - _ROW)
    return min(inner, default=size_along(case.body, axis) / 2 - cage_of(case).cover)


def _floor_level(case: Case, meeting: Meeting, axis: int) -> float:
    """Where the column is held along `axis`: at the beam, floor or end nearest to where the braces aim."""
    length, reach = case.body.length, _LENGTH * max(case.section.b, case.section.h)
    own = [landing for landing in meeting.landings if landing.axis == axis] or meeting.landings
    aim = min(max(sum(landing.aim for landing in own) / len(own), 0.0), length)
    nearest = min(_held_levels(case, meeting, axis), key=lambda level: abs(level - aim))
    return nearest if abs(nearest - aim) <= reach else round(aim, 1)


def _held_levels(case: Case, meeting: Meeting, axis: int) -> list[float]:
    floors = case.surroundings.held_z if axis == Y else case.surroundings.held_y
    return [0.0, case.body.length, *floors, *(level for along, level in meeting.beams if along == axis)]


def _lever_arm(case: Case, axis: int, ends: Floats, limit: float) -> float:
    """With the narrowest chords that carry the column's forces, and whose axes links inside the main bars reach."""
    depth, width = size_along(case.body, axis), size_along(case.body, across(axis))
    bars = [(abs(bar.y if axis == Y else bar.z), bar.area) for bar in cage_of(case).bars]
    outermost = max((place for place, _ in bars), default=0.0)
    steel = _BAR_STRESS * sum(area for place, area in bars if place > outermost - _ROW) / 2
    widths = np.linspace(min(depth - 2 * inside_bars(case, axis) + _THICKEST_LINK, depth / 2), depth / 2, _WIDTHS)
    chord = np.abs(ends[..., _BENDING[axis][0], None]) / (depth - widths) - ends[..., N, None] / 2
    enough = chord.max(axis=(0, 1)) <= limit * widths * width + steel
    return round(float(depth - (widths[enough.argmax()] if enough.any() else widths[-1])), 1)


def _plane(
    case: Case, meeting: Meeting, rows: Rows, axis: int, z: float, levels: tuple[float, float, float], ends: Floats
) -> tuple[Plane, float]:
    (bottom, floor, top), (moment, shear) = levels, _BENDING[axis]
    below, above = ends[:, 0], ends[:, 1]
    braces = list(_braces(meeting, rows, axis, z, levels))
    foot = Action(bottom, below[:, shear], -below[:, N], -below[:, moment])
    head = Action(top, -above[:, shear], above[:, N], above[:, moment])
    known = (foot, *braces, head)
    left_over = -np.sum([_moment_about(action, floor) for action in known], axis=0)
    eccentric = np.sum([_moment_about(action, floor) for action in braces], axis=0)
    # Of the moment left over, a beam or support may give any part but that which only cancels the braces' own.
    lacking = np.clip(-left_over, np.minimum(eccentric, 0), np.maximum(eccentric, 0))
    upward = np.arange(len(lacking)) < len(lacking) // 2
    push, lift = -np.sum([(action.push, action.lift) for action in known], axis=0)
    held = Action(floor, push, lift, left_over + lacking)
    foot = Action(bottom, foot.push, foot.lift, foot.moment - lacking * ~upward)
    head = Action(top, head.push, head.lift, head.moment - lacking * upward)
    depth, width = size_along(case.body, axis), size_along(case.body, across(axis))
    is_held = floor in _held_levels(case, meeting, axis)
    return Plane(axis, depth, width, z, (foot, *braces, held, head), held, is_held), float(np.abs(lacking).max())


def _braces(meeting: Meeting, rows: Rows, axis: int, z: float, levels: tuple[float, float, float]) -> Iterator[Action]:
    """Each is carried along its axis to the near chord. One of the other plane only adds to the axial force."""
    taken = list(levels)
    for landing, force in zip(meeting.landings, rows.braces.T, strict=True):
        own, lift = landing.axis == axis, force * math.sin(landing.angle)
        level = min(max(landing.aim + z / 2 * math.tan(landing.angle), levels[0]), levels[2])
        level = next((other for other in taken if abs(other - level) < _SNAP), round(level, 1))
        taken.append(level)
        push = force * landing.side * math.cos(landing.angle) * own
        moment = push * (landing.aim - level) if own else -lift * landing.offset
        yield Action(level, push, lift, moment, landing if own else None)


def _moment_about(action: Action, level: float) -> Floats:
    return action.moment + action.push * (action.level - level)
