"""The axes, length and section of a column, beam or brace."""

import math
from dataclasses import replace

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from ifcdesign.read.shape.box import UP, Extent, cross, square_to
from ifcdesign.read.shape.names import names_sides
from ifcdesign.read.shape.outline import recognise
from ifcdesign.read.shape.rings import circle_through, edges_of, tidy_rings
from ifcdesign.read.shape.solid import Solid
from ifcdesign.read.shape.survey import survey
from ifcdesign.read.shape.weakest import cut_of, weakest
from ifcdesign.structure.arrays import Floats
from ifcdesign.structure.member import Body, Kind
from ifcdesign.structure.section import Section, Shape
from ifcdesign.structure.space import Frame

WORLD_X, WORLD_Y = np.eye(3)[:2]
SLENDER = 3.0  # a solid this many times longer than wide runs along its length, whatever its kind
STUB = 0.7  # of its width: a prism this short is still taken to run along its own sides
LEVEL = 1e-4  # a direction's component below this is rounding
EQUAL_STIFFNESS = 1e-3


class LinearBodies:
    """Measures solids, and each set of equal ones only once."""

    def __init__(self) -> None:
        self._measured: dict[tuple[bytes, bytes], Body] = {}
        self._sections: dict[tuple[bytes, bytes], tuple[Floats, Section]] = {}

    def body(self, solid: Solid, extent: Extent, kind: Kind, profile: str | None = None) -> Body:
        x = _axis(solid, extent, kind, profile or "")
        upright = kind is Kind.COLUMN or abs(x[2]) > 1 - LEVEL**2
        z = square_to(x, WORLD_Y if upright else UP)
        axes = np.array([x, cross(z, x), z])
        origin = extent.centre + ((solid.points - extent.centre) @ axes.T).min(axis=0) @ axes
        local = solid.seen_from(origin, axes)
        world_x = axes[1:] @ WORLD_X if upright else None
        key = (local.fingerprint(), _signs(world_x))
        if key not in self._measured:
            self._measured[key] = self._measure(local, world_x)
        body = self._measured[key]
        return replace(body, frame=frame_at(origin + np.array(body.frame.origin) @ axes, body.frame.axes @ axes))

    def _measure(self, solid: Solid, world_x: Floats | None) -> Body:
        """The body in the solid's coordinates, whose z is world Y for an upright member and up for any other."""
        stretches = survey(solid)
        found = weakest(solid, stretches)
        centroid = shapely.get_coordinates(found.region.centroid)[0]
        turn, section = self._section(found.region, centroid, world_x)
        start, axes = stretches[0].start, np.eye(3)
        axes[1:, 1:] = turn
        to_section = np.column_stack([turn, -turn @ centroid])
        cuts = tuple(cut_of(run, found.region, start, to_section) for run in found.losses)
        gaps = sum(stretch.length for stretch in stretches if not any(stretch.areas))
        pieces = f"The solid is in pieces {gaps:.0f} mm apart in all, and is taken as one member."
        return Body(
            frame=frame_at(np.array([start, *centroid]), axes),
            length=round(stretches[-1].end - start + 1e-4, 1),
            section=section,
            volume=sum(stretch.volume for stretch in stretches),
            varies=found.varies,
            cuts=cuts,
            notes=(*found.notes, pieces) if gaps > 1 else found.notes,
        )

    def _section(self, region: BaseGeometry, centroid: Floats, world_x: Floats | None) -> tuple[Floats, Section]:
        """The section's y and z as rows, and the section. Members of many lengths share one."""
        key = (shapely.transform(region, lambda points: np.round(points, 4) + 0.0).wkb, _signs(world_x))
        if key not in self._sections:
            z = _section_z(region, world_x)
            turn = np.array([[z[1], -z[0]], z])
            self._sections[key] = turn, recognise(shapely.transform(region, lambda at: (at - centroid) @ turn.T))
        return self._sections[key]


def frame_at(origin: Floats, axes: Floats) -> Frame:
    at, x, y, z = map(tuple, [(origin.round(3) + 0.0).tolist(), *(axes.round(12) + 0.0).tolist()])
    return Frame(at, x, y, z)


def _signs(world_x: Floats | None) -> bytes:
    return b"" if world_x is None else np.sign(world_x).tobytes()


def _axis(solid: Solid, extent: Extent, kind: Kind, profile: str) -> Floats:
    rises = np.abs(extent.axes[:, 2])
    index = 0
    if extent.sizes[0] < SLENDER * extent.sizes[1]:
        if kind is Kind.COLUMN:
            index = int(rises.argmax())
        elif kind is Kind.BEAM:
            lying = [k for k in range(3) if rises[k] < 0.9]
            named = [k for k in lying if names_sides(profile, *np.delete(extent.sizes, k))]
            long = [k for k in lying if extent.sizes[k] >= STUB * extent.sizes[lying[0]]]
            index = (named or [k for k in (*long, 0) if _is_prism(solid, extent.axes[k])] or lying)[0]
    x: Floats = extent.axes[index]
    order = (2, 0, 1) if kind is Kind.COLUMN else (0, 1, 2)
    return x if next(x[k] for k in order if abs(x[k]) > LEVEL) > 0 else -x


def _is_prism(solid: Solid, axis: Floats) -> bool:
    places = (solid.points - solid.points[0]) @ axis
    return bool((np.minimum(places - places.min(), places.max() - places) < 1).all())


def _section_z(region: BaseGeometry, world_x: Floats | None) -> Floats:
    rings = tidy_rings(region)
    angle = 0.0 if all(circle_through(ring) for ring in rings) else _lean(edges_of(rings))
    z = np.array([-math.sin(angle), math.cos(angle)])
    if world_x is None:
        return z
    y = np.array([z[1], -z[0]])
    turned = Section.of(Shape.POLYGON, [(ring @ np.array([y, z]).T).tolist() for ring in rings])
    if turned.I_z > turned.I_y * (1 + EQUAL_STIFFNESS):
        z = y
    return z if (z[1] if abs(z[1]) > LEVEL else z @ world_x) > 0 else -z


def _lean(edges: Floats) -> float:
    """The angle, within 45 degrees either way, along or square to which most of the outline runs."""
    vectors = (edges[:, 1] - edges[:, 0]) @ np.array([1, 1j])
    lengths = np.abs(vectors)
    folded = (vectors / lengths) ** 4
    seeds = folded[np.argsort(-lengths)[:64]]
    alike = np.abs(seeds[:, None] - folded) < 0.01
    weights = alike @ lengths
    # An outline that is its own mirror image, such as a trapezium, follows its axis and not a sloping side.
    mean = (folded * lengths).sum()
    on_axis = np.abs((mean * seeds.conj()).imag) < 1e-3 * abs(mean)
    weights = np.where(on_axis, 4 * weights, weights)
    best = max(np.flatnonzero(weights > 0.999 * weights.max()), key=lambda index: seeds[index].real)
    return float(np.angle((alike[best] * lengths**2) @ folded)) / 4
