"""The bearing leaf of a wall and its openings, from slices parallel to its faces."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from ifcdesign.read.shape.box import UP, cross, extent_of, frames_about, square_to
from ifcdesign.read.shape.leaves import LEAF_SHARE, Leaf, Stack, bearing_index, modelled_leaf
from ifcdesign.read.shape.linear import LEVEL, frame_at
from ifcdesign.read.shape.rings import FILM, opened, size, solid_parts
from ifcdesign.read.shape.solid import Solid
from ifcdesign.read.shape.survey import SHORT, Stretch, measure, runs, span, survey
from ifcdesign.read.shape.unreadable import broken, curved
from ifcdesign.structure.arrays import Floats
from ifcdesign.structure.member import Body, Cut, Opening
from ifcdesign.structure.section import Section

WIDEST_RECESS = 600.0  # mm: a loss that is wider and higher, over a tenth of the wall, makes the wall thinner
OFF_STATION = 0.013  # mm: a ledge often ends just in the middle plane
LAYER_FIT = 2.0  # mm


def wall_body(solid: Solid, stack: Stack | None = None, materials: Sequence[str] = ()) -> Body:
    """`stack` has the layers that the model states, and `materials` names each piece of the solid where it can."""
    x, y, z = axes = _axes(solid)
    origin = solid.points[0]
    local = solid.seen_from(origin, np.array([y, z, x]))
    if _bowed(local):
        raise curved()
    stretches = survey(local)
    core, notes = _core(stretches)
    if leaf := _stated_leaf(stack, stretches, core, y) or modelled_leaf(local, materials):
        limits = [(max(stretch.start, leaf.start), min(stretch.end, leaf.end)) for stretch in stretches]
        core, notes = _core([measure(local, low, high) for low, high in limits if high > low])[0], (leaf.note,)
    thickness, middle = span(core), (core[0].start + core[-1].end) / 2
    elevation = _elevation(local, core, middle)
    if elevation.is_empty or size(thickness) == 0:
        raise broken("it has no volume")
    z_min, x_min, z_max, x_max = elevation.bounds
    foot = np.array([(z_min + z_max) / 2, x_min])
    openings, sloping = _openings(elevation, foot)
    if sloping:
        notes += ("The top of the wall slopes, and its greatest height is used.",)
    return Body(
        frame=frame_at(origin + np.array([foot[1], middle, foot[0]]) @ axes, axes),
        length=round(x_max - x_min + 1e-4, 1),
        section=Section.rectangle(size(thickness), round(z_max - z_min + 1e-4, 1)),
        volume=sum(stretch.volume for stretch in stretches),
        varies=leaf is None and _thicker_elsewhere(stretches, core, elevation.area),
        cuts=_recesses(core, elevation, foot),
        openings=openings,
        notes=notes,
    )


def _axes(solid: Solid) -> Floats:
    extent = extent_of(solid.edges)
    normal, x = extent.axes[2], UP
    if 1e-3 < abs(normal[2]) < 0.7 and extent.sizes[2] < 0.5 * extent.sizes[1] and _leans(solid, normal):
        x = square_to(normal, UP)
    frames = np.array(list(frames_about(x, solid.edges[:, 1] - solid.edges[:, 0])))
    sizes = np.ptp(frames[:, 1:] @ (solid.points - extent.centre).T, axis=2)
    areas = sizes.prod(axis=1)
    best = int(np.argmax(areas <= 1.05 * areas.min()))
    z = frames[best, 1 + sizes[best].argmax()]
    z = z if (z[1] if abs(z[1]) > LEVEL else z[0]) > 0 else -z
    return np.array([x, cross(z, x), z])


def _leans(solid: Solid, normal: Floats) -> bool:
    """Whether both faces slope. A battered wall, with one sloping face, stands upright."""
    normals = np.concatenate([piece.shell.normals for piece in solid.pieces])
    areas = np.linalg.norm(normals, axis=1)
    return bool(areas[np.abs(normals @ normal) > (1 - 1e-6) * areas].sum() > 0.6 * areas.sum())


def _bowed(solid: Solid) -> bool:
    """Whether both faces, for the most part, turn away in plan from the wall's own plane."""
    through, along, up = np.abs(np.concatenate([piece.shell.normals for piece in solid.pieces])).T
    facing = (along < 0.8 * through) & (up < 0.1 * through)
    return bool(through[facing & (along > 0.01 * through)].sum() > 0.6 * through[facing].sum())


def _core(stretches: list[Stretch]) -> tuple[list[Stretch], tuple[str, ...]]:
    """The thickest run of slices that each hold most of the wall's elevation."""
    largest = max(stretches, key=lambda stretch: stretch.middle.area)
    leaves = runs(stretches, [stretch is largest or _fills(stretch, largest.middle) for stretch in stretches])
    core = max(leaves, key=span)
    volume = sum(stretch.volume for stretch in stretches)
    outside = [stretch for stretch in stretches if not any(stretch in leaf for leaf in leaves)]
    length = _width(shapely.GeometryCollection([stretch.middle for stretch in stretches]))
    in_line = min(_width(core[0].middle), _width(core[-1].middle), _width(largest.middle)) > 0.5 * length
    bent = sum(stretch.volume for stretch in outside) > 0.4 * volume and span(stretches) > 3 * span(core)
    if bent or (_width(largest.middle) < length - max(0.2 * length, 2 * span(core))) or (outside and not in_line):
        raise curved()
    if len(leaves) > 1:
        return core, (f"The wall has {len(leaves)} leaves, and the thickest ({span(core):.0f} mm) is taken to bear.",)
    return core, ()


def _elevation(solid: Solid, core: list[Stretch], middle: float) -> BaseGeometry:
    """The middle plane, and what stands above or below it beside a slab's bearing ledge."""
    largest = opened(max((stretch.middle for stretch in core), key=lambda region: region.area))
    central = opened(solid.slice(middle + OFF_STATION)) if len(core) > 1 else largest
    if central.is_empty or central is largest:
        return largest
    z_min, _, z_max, _ = central.bounds
    strip = shapely.box(z_min, largest.bounds[1], z_max, largest.bounds[3])
    return opened(central.union(largest.intersection(strip).difference(central.envelope)))


def _fills(stretch: Stretch, elevation: BaseGeometry) -> bool:
    if stretch.middle.area < LEAF_SHARE * elevation.area or stretch.least < LEAF_SHARE / 2 * elevation.area:
        return False
    return opened(elevation.difference(stretch.middle), WIDEST_RECESS / 2).area < 0.1 * elevation.area


def _width(region: BaseGeometry) -> float:
    return region.bounds[2] - region.bounds[0]


def _stated_leaf(stack: Stack | None, stretches: list[Stretch], core: list[Stretch], y: Floats) -> Leaf | None:
    """None also where the solid is no thicker than the bearing layer, and so is that layer alone."""
    if stack is None:
        return None
    index = bearing_index(stack.layers)
    layer, total = stack.layers[index], sum(layer.thickness for layer in stack.layers)
    fitting = next((run for run in (core, stretches) if abs(span(run) - total) <= LAYER_FIT), None)
    if fitting is None and span(core) <= layer.thickness + LAYER_FIT:
        return None
    run, sense = fitting or core, float(stack.direction @ y)
    start = (run[0].start + run[-1].end - layer.thickness) / 2
    if fitting and abs(sense) > 0.9:
        offset = sum(before.thickness for before in stack.layers[:index])
        start = run[0].start + offset if sense > 0 else run[-1].end - offset - layer.thickness
    return Leaf(start, start + layer.thickness, layer.name, total)


def _thicker_elsewhere(stretches: list[Stretch], core: list[Stretch], area: float) -> bool:
    """Whether the wall is stepped or battered. A mitred end changes only the length of the slices."""
    for stretch in stretches:
        if stretch.length > SHORT and (stretch.end == core[0].start or stretch.start == core[-1].end):
            heights = [region.bounds[3] - region.bounds[1] for region in stretch.slices if not region.is_empty]
            tapers = bool(heights) and max(heights) > 1.5 * min(heights) and max(stretch.areas) > area / 10
            if (stretch.constant and stretch.least > area / 4) or tapers:
                return True
    return False


def _openings(elevation: BaseGeometry, foot: Floats) -> tuple[tuple[Opening, ...], bool]:
    """The rectangles around what the elevation lacks, and whether its top slopes."""
    lost = opened(elevation.envelope.difference(elevation))
    if lost.is_empty:
        return (), False
    sky = _above_slopes(elevation)
    boxes = [box for part in solid_parts(lost.difference(sky)) for box in _rectangles(part)]
    corners = np.round(np.array(boxes).reshape(-1, 2, 2) - foot, 1) + 0.0
    found = sorted((z_min, x_min, z_max, x_max) for (z_min, x_min), (z_max, x_max) in corners.tolist())
    return tuple(Opening(x_min, x_max, z_min, z_max) for z_min, x_min, z_max, x_max in found), not sky.is_empty


def _above_slopes(elevation: BaseGeometry) -> BaseGeometry:
    """The air above the sloping edges of the top, which is no opening."""
    top, strips = elevation.bounds[3], []
    for part in shapely.get_parts(elevation):
        ring = shapely.get_coordinates(part.exterior)
        for (z0, x0), (z1, x1) in zip(ring[:-1].tolist(), ring[1:].tolist(), strict=True):
            if 2 * FILM < abs(x1 - x0) < 2 * abs(z1 - z0):
                strip = shapely.Polygon([(z0, x0), (z1, x1), (z1, top + 1), (z0, top + 1)])
                if strip.intersection(elevation).area < FILM * abs(z1 - z0):
                    strips.append(strip)
    return shapely.union_all(strips)


def _rectangles(part: BaseGeometry) -> list[tuple[float, ...]]:
    """One rectangle, or several where one would take in much wall: a door that joins a slab's recess, say."""
    if part.area > 0.7 * part.envelope.area:
        return [part.bounds]
    _, low, _, high = part.bounds
    places = np.unique(np.round(shapely.get_coordinates(part)[:, 0], 1))
    if len(places) > 16:
        places = np.linspace(places[0], places[-1], 9)
    strips = (part.intersection(shapely.box(start, low, end, high)) for start, end in pairwise(places.tolist()))
    return [piece.bounds for strip in strips for piece in solid_parts(strip)]


def _recesses(core: list[Stretch], elevation: BaseGeometry, foot: Floats) -> tuple[Cut, ...]:
    """Chases and pockets that do not pass through, as the share of the wall's plan that is left beside each."""
    thickness, length = span(core), _width(elevation)
    lost = [(stretch.length, opened(elevation.difference(stretch.middle))) for stretch in core if len(core) > 1]
    cuts = []
    for part in solid_parts(shapely.union_all([region for _, region in lost])):
        z_min, x_min, z_max, x_max = part.bounds
        at_end = min(z_min - elevation.bounds[0], elevation.bounds[2] - z_max) < 2 * FILM
        if at_end and z_max - z_min <= 1.5 * thickness:  # the joint with the next wall
            continue
        plan = sum(depth * _width(piece) for depth, region in lost if (piece := region.intersection(part)).area > 1)
        remaining = round(1 - plan / (thickness * length), 3)
        if remaining < 1:
            start, end = round(x_min - float(foot[1]), 1) + 0.0, round(x_max - float(foot[1]), 1)
            cuts.append(Cut(start, end, remaining, round(-length / 2, 1), round(length / 2, 1)))
    return tuple(sorted(cuts, key=lambda cut: (cut.start, cut.end, cut.remaining)))
