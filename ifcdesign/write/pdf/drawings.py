"""The figures of the document as SVG, in points."""

import math
from collections.abc import Iterable, Sequence
from itertools import pairwise
from xml.sax.saxutils import escape

import numpy as np
import shapely

from ifcdesign.structure.arrays import Floats
from ifcdesign.structure.section import Point
from ifcdesign.write.calculation.diagrams import Envelope, InteractionFigure, SectionFigure
from ifcdesign.write.figures import value_text
from ifcdesign.write.member_schema import JointInfo, TrussInfo
from ifcdesign.write.wording import one_line

INK, FAINT, CONCRETE, BLUE, PALE_BLUE, RED = "#1c2733", "#8a949e", "#e9ebee", "#1f5f99", "#dceaf6", "#c2410c"
_TYPE_SIZE, _ARROW, _LONG_SECTION = 7.5, 20.0, 3.0
_MOST_LABELS = 14
# Level and upright members tend to cross at their middles.
_OFF_MIDDLE = 0.62


class Canvas:
    """Fits `points` into a picture with y up. `margins` are the left, bottom, right and top ones."""

    def __init__(
        self, points: Iterable[Point], size: Point, margins: Sequence[float], *, to_scale: bool = True
    ) -> None:
        every = np.array(list(points), dtype=float)
        (self.left, self.bottom), (self.right, self.top) = every.min(axis=0).tolist(), every.max(axis=0).tolist()
        spans, rims = np.maximum(np.ptp(every, axis=0), 1e-6), np.add(margins[:2], margins[2:])
        scales = (np.array(size) - rims) / spans
        self._scales = np.full(2, scales.min()) if to_scale else scales
        self.width, self.height = (spans * self._scales + rims).tolist()
        self._corner, self._parts = (margins[0], margins[3]), list[str]()

    @property
    def scale(self) -> float:
        return float(self._scales[0])

    def at(self, point: Point, shift: Point = (0, 0)) -> Point:
        """`shift` is in points, with y up."""
        x = self._corner[0] + (point[0] - self.left) * self._scales[0] + shift[0]
        return round(float(x), 2), round(float(self._corner[1] + (self.top - point[1]) * self._scales[1] - shift[1]), 2)

    def shape(self, rings: Iterable[Iterable[Point]], fill: str, stroke: str = INK) -> None:
        path = " ".join("M" + " ".join("{},{}".format(*self.at(point)) for point in ring) + "Z" for ring in rings)
        self._parts.append(f'<path d="{path}" fill="{fill}" fill-rule="evenodd" stroke="{stroke}" stroke-width=".7"/>')

    def line(self, start: Point, end: Point, colour: str = FAINT, width: float = 0.5, dashed: bool = False) -> None:
        self._stroke([self.at(start), self.at(end)], colour, width, ' stroke-dasharray="3 2"' * dashed)

    def arrow(self, node: Point, way: Point, *, pushes: bool) -> None:
        """One that pushes ends at the node, and one that pulls begins there."""
        (x, y), reach = way, -2.0 if pushes else _ARROW
        tail, tip = (self.at(node, (length * x, length * y)) for length in (reach - _ARROW, reach))
        back = reach - 4
        barbs = [self.at(node, (back * x - side * y, back * y + side * x)) for side in (2, -2)]
        self._stroke([tail, tip, barbs[0], tip, barbs[1]], INK, 0.7)

    def dot(self, point: Point, radius: float, fill: str, stroke: str = "none") -> None:
        x, y = self.at(point)
        self._parts.append(f'<circle cx="{x}" cy="{y}" r="{radius:.2f}" fill="{fill}" stroke="{stroke}"/>')

    def text(self, point: Point, shift: Point, text: str, anchor: str = "middle", colour: str = INK) -> None:
        x, y = self.at(point, (shift[0], shift[1] - _TYPE_SIZE / 3))
        self._parts.append(
            f'<text x="{x}" y="{y}" text-anchor="{anchor}" fill="{colour}">{escape(one_line(text))}</text>'
        )

    def svg(self) -> str:
        size = (
            f'width="{self.width:.1f}pt" height="{self.height:.1f}pt" viewBox="0 0 {self.width:.1f} {self.height:.1f}"'
        )
        font = f'font-family="Libertinus Serif" font-size="{_TYPE_SIZE}"'
        return f'<svg xmlns="http://www.w3.org/2000/svg" {size} {font}>{"".join(self._parts)}</svg>'

    def _stroke(self, points: Sequence[Point], colour: str, width: float, more: str = "") -> None:
        path = " ".join(f"{x},{y}" for x, y in points)
        self._parts.append(f'<path d="M{path}" fill="none" stroke="{colour}" stroke-width="{width}"{more}/>')


def section_drawing(figure: SectionFigure) -> str:
    """A long section, such as a wall's, lies on its side."""
    b, h = np.ptp([point for ring in figure.rings for point in ring], axis=0)
    order = -1 if h > _LONG_SECTION * b and h > 1200 else 1
    rings = [[(point[::order][0], point[::order][1]) for point in ring] for ring in figure.rings]
    canvas = Canvas((point for ring in rings for point in ring), (460 if order < 0 else 150, 135), (34, 14, 4, 4))
    canvas.shape(rings, CONCRETE)
    for *place, diameter in figure.bars:
        canvas.dot((place[::order][0], place[::order][1]), max(diameter / 2 * canvas.scale, 0.9), INK)
    along, up = (f"b = {b:.0f}", f"h = {h:.0f}")[::order]
    canvas.text(((canvas.left + canvas.right) / 2, canvas.bottom), (0, -8), along)
    canvas.text((canvas.left, (canvas.bottom + canvas.top) / 2), (-3, 0), up, "end")
    return canvas.svg()


def interaction_drawing(figure: InteractionFigure, axis: str) -> str:
    """Compression is drawn upward."""
    column = 1 if axis == "y" else 2
    ring = [(M, -N) for M, N in (figure.about_y if axis == "y" else figure.about_z)]
    demands = [(row[column], -row[0]) for row in figure.demands]
    limit = [(figure.limit[column], -figure.limit[0])] if figure.limit else []
    canvas = Canvas([*ring, *demands, *limit, (0, 0)], (160, 140), (6, 11, 6, 11), to_scale=False)
    canvas.shape([ring], PALE_BLUE, BLUE)
    canvas.line((canvas.left, 0), (canvas.right, 0))
    canvas.line((0, canvas.bottom), (0, canvas.top))
    for point in demands[1:]:
        canvas.dot(point, 1.2, INK)
    for point in limit:
        canvas.line(demands[0], point, RED)
        canvas.dot(point, 2.0, "white", RED)
    canvas.dot(demands[0], 2.2, RED)
    forces, widest = [N for _, N in ring], min(ring)
    canvas.text((0, canvas.top), (0, 6), f"N = {-max(forces):.0f} kN")
    canvas.text((0, canvas.bottom), (0, -6), f"N = {0 - min(forces):.0f} kN")
    canvas.text(widest, (6, 0), f"{value_text(round(widest[0], 1))} kNm", "start", BLUE)
    return canvas.svg()


def envelope_drawing(envelope: Envelope) -> str:
    """A moment is drawn on the side that it stretches."""
    sign = -1 if envelope.symbol.startswith("M") else 1
    upper, lower = ([(x, sign * bound(value, 0)) for x, value in zip(envelope.x, values, strict=True)]
                    for bound, values in ((max, envelope.greatest), (min, envelope.least)))  # fmt: skip
    canvas = Canvas([*upper, *lower], (160, 78), (3, 11, 3, 11), to_scale=False)
    canvas.shape([[*upper, *reversed(lower)]], PALE_BLUE, BLUE)
    canvas.line((canvas.left, 0), (canvas.right, 0), INK, 0.9)
    for x, y in (max(points, key=lambda point: abs(point[1])) for points in (upper, lower)):
        anchor = ("start", "middle", "end")[round(2 * x / max(canvas.right, 1))]
        if y:
            canvas.text((x, y), (0, math.copysign(6, y)), value_text(sign * y), anchor)
    return canvas.svg()


def truss_drawing(joint: JointInfo, truss: TrussInfo) -> str:
    """Struts are dashed. Of a large truss only the largest forces are written out."""
    nodes = truss.nodes_mm
    canvas = Canvas([*joint.outline_mm, *nodes.values()], (400, 240), (50, 34, 50, 34))
    if joint.outline_mm:
        canvas.shape([joint.outline_mm], CONCRETE, FAINT)
    members = sorted(truss.members, key=lambda one: -abs(one.force_kN or 0))
    for one in members:
        is_tie = (one.force_kN or 0) > 0
        canvas.line(nodes[one.start], nodes[one.end], RED if is_tie else BLUE, 1.3, dashed=not is_tie)
    for one in members[:_MOST_LABELS]:
        (x_0, z_0), (x_1, z_1) = sorted((nodes[one.start], nodes[one.end]))
        level, force = abs(z_1 - z_0) < abs(x_1 - x_0) / 3, one.force_kN or 0
        shift, anchor = ((0, 5.5), "middle") if level else ((4, 4 if z_1 < z_0 else -4), "start")
        along = 1 - _OFF_MIDDLE if level else 0.5 if abs(x_1 - x_0) > 1 else _OFF_MIDDLE
        canvas.text(
            (x_0 + along * (x_1 - x_0), z_0 + along * (z_1 - z_0)),
            shift,
            f"{force:.0f}",
            anchor,
            RED if force > 0 else BLUE,
        )
    for name, point in nodes.items():
        canvas.dot(point, 1.8, INK)
        if len(nodes) <= _MOST_LABELS:
            canvas.text(point, (-5, 6), name)
    loads = sorted(truss.loads_kN.items(), key=lambda item: -math.hypot(*item[1]))[: _MOST_LABELS // 2]
    for name, (x, z) in loads:
        if size := math.hypot(x, z):
            # Drawn on the side that is away from the truss.
            pushes = bool((np.mean(list(nodes.values()), axis=0) - nodes[name]) @ (x, z) > 0)
            canvas.arrow(nodes[name], (x / size, z / size), pushes=pushes)
            outward = (-1 if pushes else 1) / size
            canvas.text(nodes[name], ((_ARROW + 11) * x * outward, (_ARROW + 7) * z * outward), f"{size:.0f}")
    return canvas.svg()


def plan_drawing(lines: Sequence[tuple[str, Sequence[Point]]], members: Sequence[tuple[Point, Point, str]]) -> str:
    """The members of a storey, each as its two ends and its colour, with the grid lines that are near."""
    ends = [point for start, end, _ in members for point in (start, end)]
    low, high = np.min(ends, axis=0) - 1500, np.max(ends, axis=0) + 1500
    canvas = Canvas([(low[0], low[1]), (high[0], high[1])], (470, 230), (14, 10, 14, 10))
    for name, points in lines:
        shown = _clipped(points, low, high)
        for start, end in pairwise(shown):
            canvas.line(start, end, FAINT, 0.3, dashed=True)
        if shown:
            canvas.text(min(shown, key=sum), (-4, -4), name[:6], colour=FAINT)
    for start, end, colour in members:
        if math.dist(start, end) * canvas.scale < 2:
            canvas.dot(start, 2.0, colour)
        else:
            canvas.line(start, end, colour, 1.3)
    return canvas.svg()


def _clipped(points: Sequence[Point], low: Floats, high: Floats) -> list[Point]:
    inside = shapely.clip_by_rect(shapely.LineString(points), low[0], low[1], high[0], high[1])
    return [(x, y) for x, y in shapely.get_coordinates(shapely.get_geometry(inside, 0)).tolist()]
