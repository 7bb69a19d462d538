"""Recognises the links and loops of a joint among the bars of the model."""

import math
from collections.abc import Iterator

import numpy as np

from ifcdesign.checks.concrete.situation import cage_of
from ifcdesign.checks.joints.braces.links import Link
from ifcdesign.checks.joints.braces.plates import Loop, Plate
from ifcdesign.checks.joints.braces.region import Region
from ifcdesign.detailing.cages.shapes import least_mandrel
from ifcdesign.detailing.joints.braces.layout import side_cover
from ifcdesign.structure.arrays import Floats
from ifcdesign.structure.brace_joints import Y, Z, across
from ifcdesign.structure.rebar import ModelledBar

_SLACK = 20.0
_PAST = 50.0
_PARALLEL = math.radians(5)
_SHARP = math.radians(50)  # a polyline that turns by more than this at once does not show its bend


def modelled_links(region: Region) -> tuple[Link, ...]:
    return tuple(
        Link(round(float(bar.points[:, 0].min() + bar.points[:, 0].max()) / 2, 1), bar.diameter)
        for bar in region.case.member.modelled_bars
        if region.bottom <= bar.points[0, 0] <= region.top and _is_link(region, bar)
    )


def _is_link(region: Region, bar: ModelledBar) -> bool:
    """Level, reaching both chords in both planes, and long enough to go all the way round."""
    low, high = bar.points.min(axis=0), bar.points.max(axis=0)
    size, length = high - low, np.linalg.norm(np.diff(bar.points, axis=0), axis=1).sum()
    reaches = all(min(-low[axis], high[axis]) >= region.planes[axis].z / 2 - _SLACK for axis in (Y, Z))
    return bool(size[0] <= 2 * bar.diameter + _SLACK and reaches and length >= 2 * size[1:].sum() - 6 * bar.diameter)


def modelled_loops(region: Region, plate: Plate) -> tuple[Loop, ...]:
    """The level ones, or those along the brace if they are more."""
    loops = list(_loops(region, plate))
    kinds = [tuple(loop for loop in loops if loop.along is along) for along in (False, True)]
    return max(kinds, key=lambda some: sum(loop.diameter**2 for loop in some))


def _loops(region: Region, plate: Plate) -> Iterator[Loop]:
    face, landing, cover = plate.plane.depth / 2, plate.landings[0], cage_of(region.case).cover
    for bar in region.case.member.modelled_bars:
        points = bar.points[:, [0, plate.plane.axis, across(plate.plane.axis)]] * (1, plate.side, 1)
        ends = points[[0, -1]]
        if len(points) < 4 or ends[:, 1].min() < face - cover - _SLACK or _is_link(region, bar):
            continue
        legs = _unit(ends[0] - points[1]), _unit(ends[1] - points[-2])
        way, middle = _unit(legs[0] + legs[1] + 1e-12), ends.mean(axis=0)
        slope = math.atan2(way[0], way[1])
        along = abs(slope) > _PARALLEL
        follows = all(abs(slope - one.angle) <= _PARALLEL for one in plate.landings)
        if legs[0] @ legs[1] < math.cos(2 * _PARALLEL) or abs(way[2]) > _PARALLEL or (along and not follows):
            continue
        level = float(middle[0] + (landing.reach - middle[1]) * math.tan(slope))
        # A bar that stops well short of the plate, or runs on past it, is not welded to it.
        surface = float(plate.widening.reach(middle[0])) if plate.widening else face
        at_plate = -_PAST <= surface - middle[1] <= (cover + _SLACK) * (1 + 2 * bool(plate.widening))
        length = float(((middle - points) @ way).max() - (middle[1] - face) / way[1]) + bar.diameter / 2
        if plate.bottom <= level <= plate.top and length > 0 and at_plate:
            spread, beside = float(np.ptp(points[:, 2])), float(middle[2])
            c_d = side_cover(region, plate, level, abs(beside) + spread / 2, bar.diameter)
            yield Loop(round(level, 1), beside, spread, bar.diameter, length, c_d, _mandrel(region, bar), along)


def _mandrel(region: Region, bar: ModelledBar) -> float:
    """Of the tightest bend, from its short chords; the least that is allowed where the model has sharp corners."""
    steps = np.diff(bar.points, axis=0)
    lengths = np.linalg.norm(steps, axis=1)
    steps, lengths = steps[lengths > 1e-6], lengths[lengths > 1e-6]
    turns = np.arccos(np.clip((steps[1:] * steps[:-1]).sum(axis=1) / (lengths[1:] * lengths[:-1]), -1, 1))
    even = (turns > 0.02) & np.isclose(lengths[1:], lengths[:-1], rtol=0.02)
    if turns.max() > _SHARP or not even.any():
        return least_mandrel(region.case.design_basis.annex, bar.diameter)
    return float((lengths[1:][even] / np.sin(turns[even] / 2)).min()) - bar.diameter


def _unit(vector: Floats) -> Floats:
    return np.asarray(vector / max(float(np.linalg.norm(vector)), 1e-12))
