"""Shares the load of a plate among the points that hold it. Both ways work on exact areas, in the plate's own axes."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from ifcdesign.analysis.bearings.pieces import Line, Shapes, spots_at
from ifcdesign.analysis.bearings.plates import STEP, Rests
from ifcdesign.structure.arrays import Floats, Ints

_PAST_THE_END = 350.0  # a beam that stops at a column still takes the slab beside the column
_SAME_SUPPORT = 100.0
SHORTEST_SPAN = 600.0
_MOST_SKEW = math.sin(math.radians(20))  # a support at a smaller angle to the span runs along it

Pressure = tuple[BaseGeometry, Floats]  # a plan, and the pressure on it by case


@dataclass(frozen=True, slots=True, eq=False)
class Shares:
    """Row i is `loads[i]` on the rest `rest[i]`, over `points[i] ± halves[i]`. `moments` is load times its offset."""

    rest: Ints
    points: Floats
    halves: Floats
    loads: Floats
    moments: Floats | None = None


def _local(line: Line, points: Floats) -> Floats:
    return np.stack([line.u(points), line.v(points)], axis=-1)


def seen_from(line: Line, plan: BaseGeometry) -> BaseGeometry:
    seen = shapely.transform(plan, lambda points: _local(line, points))
    return seen if seen.is_valid else seen.buffer(0)


def _parts_in(cells: Shapes, plan: BaseGeometry) -> tuple[Floats, Floats]:
    """The area of each cell that lies in the plan, and the centroid of that."""
    shapely.prepare(plan)
    parts = cells.copy()
    cut = ~shapely.contains_properly(plan, cells)
    met = cut & shapely.intersects(plan, cells)
    parts[cut] = shapely.Polygon()
    parts[met] = shapely.intersection(cells[met], plan)
    areas, centres = np.asarray(shapely.area(parts)), np.zeros((len(cells), 2))
    centres[areas > 0] = shapely.get_coordinates(shapely.centroid(parts[areas > 0]))
    return areas, centres


class TwoWay:
    """Every part of the slab goes to the nearest support, which gives the usual lines at 45 degrees."""

    def __init__(self, axes: Line, rests: Rests) -> None:
        self._axes, self._rests = axes, rests
        sites = _local(axes, rests.points)
        self._kept = np.sort(np.unique(np.round(sites / 5), axis=0, return_index=True)[1])
        # Points on a regular grid leave the diagram undefined, so each is moved by a hair.
        self._sites = sites[self._kept] + np.random.default_rng(0).uniform(-0.05, 0.05, (len(self._kept), 2))
        self._cells: Shapes = np.empty(0, dtype=object)
        self._pressures: list[Pressure] = []

    def of_pressures(self, pressures: Sequence[Pressure]) -> Shares:
        plans = [seen_from(self._axes, plan) for plan, _ in pressures]
        frame = shapely.box(*(shapely.total_bounds(plans) + STEP * np.array([-1, -1, 1, 1])))
        diagram = shapely.voronoi_polygons(shapely.multipoints(self._sites), extend_to=frame, ordered=True)
        cells = shapely.get_parts(diagram) if len(self._sites) > 1 else np.array([frame])
        invalid = ~shapely.is_valid(cells)
        cells[invalid] = shapely.convex_hull(cells[invalid])
        self._cells, self._pressures = cells, [(plan, own[1]) for plan, own in zip(plans, pressures, strict=True)]
        loads, moments = self._loads_in(cells, self._sites)
        return Shares(self._kept, self._rests.points[self._kept], self._rests.halves[self._kept], loads, moments)

    def _loads_in(self, cells: Shapes, sites: Floats) -> tuple[Floats, Floats]:
        loads = np.zeros((len(cells), len(self._pressures[0][1])))
        moments = np.zeros((*loads.shape, 2))
        for plan, pressure in self._pressures:
            areas, centres = _parts_in(cells, plan)
            offsets = (centres - sites) @ np.array([self._axes.along, self._axes.across])
            loads += areas[:, None] * pressure
            moments += (areas[:, None] * pressure)[..., None] * offsets[:, None]
        return loads, moments

    def overhangs(self, rows: Ints, way: Floats) -> tuple[Floats, Floats]:
        """Of the last pressures: the load beyond these sites along an axis, and its moment. A slab's edge is none."""
        local = np.array([way @ self._axes.along, way @ self._axes.across])
        axis = int(np.abs(local).argmax())
        bounds = np.asarray(shapely.bounds(self._cells[rows]))
        bounds[:, axis + 2 * (local[axis] < 0)] = self._sites[rows, axis]
        beyond = shapely.intersection(self._cells[rows], shapely.box(*bounds.T))
        loads, moments = self._loads_in(beyond, self._sites[rows])
        overhung = (moments[:, 0] @ way > SHORTEST_SPAN / 2 * loads[:, 0])[:, None]
        return loads * overhung, moments @ way * overhung

    def of_points(self, points: Floats, loads: Floats) -> Shares:
        """By the lever rule in the triangle of supports around each. A square of them is split both ways."""
        local, found = _local(self._axes, points), np.zeros((len(self._sites), loads.shape[1]))
        for skew in (-0.002, 0.002):
            shear = np.array([[1, 0], [skew, 1]])
            corners, weights = _triangles_around(self._sites @ shear, local @ shear)
            np.add.at(found, corners.ravel(), (weights[..., None] * loads[:, None] / 2).reshape(-1, loads.shape[1]))
        return Shares(self._kept, self._rests.points[self._kept], self._rests.halves[self._kept], found)


def _triangles_around(sites: Floats, points: Floats) -> tuple[Ints, Floats]:
    """Three sites for each point, and its weights on them. A point outside them all counts as on their edge."""
    tree, spots = shapely.STRtree(spots_at(sites)), shapely.points(points)
    corners = np.repeat(tree.query_nearest(spots, all_matches=False)[1], 3).reshape(-1, 3)
    weights = np.full(corners.shape, 1 / 3)
    triangles = shapely.get_parts(shapely.delaunay_triangles(shapely.multipoints(sites)))
    triangles = triangles[shapely.area(triangles) > 1e4]
    if len(triangles):
        around = triangles[shapely.STRtree(triangles).query_nearest(spots, all_matches=False)[1]]
        inside = shapely.get_coordinates(shapely.shortest_line(around, spots))[::2]
        xy = shapely.get_coordinates(around).reshape(-1, 4, 2)[:, :3]
        corners = tree.query_nearest(shapely.points(xy.reshape(-1, 2)), all_matches=False)[1].reshape(-1, 3)
        one, other = np.roll(xy, -1, axis=1) - inside[:, None], np.roll(xy, -2, axis=1) - inside[:, None]
        weights = np.abs(one[..., 0] * other[..., 1] - one[..., 1] * other[..., 0])
    return corners, weights / weights.sum(axis=1, keepdims=True)


@dataclass(frozen=True, slots=True, eq=False)
class Reach:
    """The longest span and overhang of a slab's strips, and the share of it that no strip carries by itself."""

    span: float
    overhang: float
    unheld: float

    @property
    def effective(self) -> float:
        return math.inf if self.unheld > 0.25 else max(self.span, 2 * self.overhang)


class OneWay:
    """Strips as simple spans between the supports that cross them. One with too few leans on the nearest other."""

    def __init__(self, line: Line, outline: BaseGeometry, rests: Rests) -> None:
        self.line = line
        u_min, v_min, u_max, v_max = seen_from(line, outline).bounds
        self._edges = np.linspace(v_min, v_max, math.ceil((v_max - v_min) / STEP - 1e-3) + 1)
        self._middles = (self._edges[:-1] + self._edges[1:]) / 2
        self._ends = (u_min - 1, u_max + 1)
        self._supports = self._crossings(rests)
        self._valid = np.flatnonzero([len(u) > 1 and u[-1] - u[0] >= SHORTEST_SPAN for u, _ in self._supports])
        self._along = rests.halves / np.maximum(np.abs(rests.halves @ line.across), 1e-9)[:, None]

    @property
    def works(self) -> bool:
        return len(self._valid) > 0

    def _crossings(self, rests: Rests) -> list[tuple[Floats, Ints]]:
        du, dv = rests.halves @ self.line.along, rests.halves @ self.line.across
        across = np.flatnonzero(np.abs(dv) > _MOST_SKEW * np.hypot(du, dv))
        u, v = self.line.u(rests.points[across]), self.line.v(rests.points[across])
        slope, half = du[across] / dv[across], np.abs(dv[across])
        found = []
        for middle in self._middles:
            past = np.abs(v - middle) - half
            near = np.flatnonzero(past <= _PAST_THE_END)
            at = u[near] + slope[near] * (middle - v[near])
            near, at = near[np.argsort(at)], np.sort(at)
            first = np.ones(len(at), dtype=bool)
            first[1:] = at[1:] - at[:-1] > _SAME_SUPPORT
            best = np.lexsort((past[near], first.cumsum()))[first]
            found.append((at[best], across[near[best]]))
        return found

    def _carrier(self, v: Floats) -> Ints:
        return np.asarray(self._valid[np.abs(self._middles[self._valid] - v[:, None]).argmin(axis=1)])

    def _cells(self) -> tuple[Shapes, Ints, Floats]:
        """Each strip cut at its supports: the boxes, their strips, and their lengths, NaN for an overhang."""
        boxes, strips, spans = [], [], []
        for strip, carrier in enumerate(self._carrier(self._middles).tolist()):
            supports = self._supports[carrier][0]
            cuts = np.array([min(self._ends[0], supports[0] - 1), *supports, max(self._ends[1], supports[-1] + 1)])
            boxes.append(shapely.box(cuts[:-1], self._edges[strip], cuts[1:], self._edges[strip + 1]))
            strips.append(np.full(len(cuts) - 1, strip))
            spans.append([np.nan, *np.diff(supports), np.nan])
        return np.concatenate(boxes), np.concatenate(strips), np.concatenate(spans)

    def of_pressures(self, pressures: Sequence[Pressure]) -> Shares:
        cells, strips, _ = self._cells()
        u, v, loads = [], [], []
        for plan, pressure in pressures:
            areas, centres = _parts_in(cells, seen_from(self.line, plan))
            u.append(centres[areas > 0, 0])
            v.append(self._middles[strips[areas > 0]])
            loads.append(areas[areas > 0, None] * pressure)
        return self._by_lever(np.concatenate(u), np.concatenate(v), np.concatenate(loads))

    def of_points(self, points: Floats, loads: Floats) -> Shares:
        return self._by_lever(self.line.u(points), self.line.v(points), loads)

    def _by_lever(self, u: Floats, v: Floats, loads: Floats) -> Shares:
        carriers, rests, points, found = self._carrier(v), [], [], []
        for strip in np.unique(carriers).tolist():
            (at, rest), own = self._supports[strip], carriers == strip
            left = np.clip(np.searchsorted(at, u[own]) - 1, 0, len(at) - 2)
            share = (u[own] - at[left]) / (at[left + 1] - at[left])
            # An overhang that outweighs the span behind it is held by something that is not seen here.
            share = np.where(np.abs(share - 0.5) > 1, np.clip(share, 0, 1), share)[:, None]
            reactions = np.zeros((len(at), loads.shape[1]))
            np.add.at(reactions, left, (1 - share) * loads[own])
            np.add.at(reactions, left + 1, share * loads[own])
            rests.append(rest)
            points.append(self.line.at(at, np.full(len(at), self._middles[strip])))
            found.append(reactions)
        rest = np.concatenate(rests)
        halves = self._along[rest] * (self._edges[1] - self._edges[0]) / 2
        return Shares(rest, np.concatenate(points), halves, np.concatenate(found))

    def reaches(self, plans: Sequence[BaseGeometry]) -> list[Reach]:
        if not self.works:
            return [Reach(math.inf, math.inf, 1.0)] * len(plans)
        cells, strips, spans = self._cells()
        tree, width, found = shapely.STRtree(cells), self._edges[1] - self._edges[0], []
        for plan in (seen_from(self.line, plan) for plan in plans):
            near = tree.query(plan)
            areas, held, own = _parts_in(cells[near], plan)[0], np.isin(strips[near], self._valid), spans[near]
            inner = held & (areas > 0.2 * width * np.nan_to_num(own, nan=np.inf))
            overhang = areas[held & np.isnan(own)].max(initial=0) / width
            found.append(
                Reach(float(own[inner].max(initial=0)), float(overhang), float(areas[~held].sum() / plan.area))
            )
        return found


def farthest(outline: BaseGeometry, axes: Line, rests: Rests) -> float:
    """About the greatest distance from a point of the slab to the nearest support."""
    plan = seen_from(axes, outline)
    u_min, v_min, u_max, v_max = plan.bounds
    u, v = np.meshgrid(*(np.linspace(a, b, 3 + int((b - a) / 1001)) for a, b in ((u_min, u_max), (v_min, v_max))))
    inside = shapely.contains_xy(plan, u, v)
    points = np.vstack([np.column_stack([u[inside], v[inside]]), shapely.get_coordinates(plan)])
    tree = shapely.STRtree(spots_at(_local(axes, rests.points)))
    return float(tree.query_nearest(shapely.points(points), return_distance=True, all_matches=False)[1].max())
