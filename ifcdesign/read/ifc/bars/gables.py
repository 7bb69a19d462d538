"""A wall whose top slopes is checked as the rectangle around it, so steel that reaches the slope reaches the top."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from ifcdesign.structure.cage import Bar, Links
from ifcdesign.structure.member import Body
from ifcdesign.structure.space import Mesh

_AT_SLOPE = 150.0
_FILM = 2.0
# The tip of a gable has no horizontal bars of its own where it is narrower than this.
_TIP = 600.0


def lacks_concrete(body: Body) -> bool:
    """Whether the wall is less than its rectangle and openings say."""
    return body.volume < 0.999 * (body.length * body.section.h - body.opened_area) * body.section.b


@dataclass(frozen=True, slots=True, eq=False)
class Gable:
    """`air` is what lies over the sloping edges within the rectangle, as (x, z)."""

    body: Body
    air: BaseGeometry

    @classmethod
    def of(cls, body: Body, solid: Mesh) -> "Gable | None":
        faces = np.asarray(shapely.polygons(body.frame.to_local(solid.vertices).round(1)[solid.triangles][..., ::2]))
        openings = [shapely.box(o.x_min, o.z_min, o.x_max, o.z_max) for o in body.openings]
        known = shapely.union_all([*faces[shapely.area(faces) > 1], *openings], grid_size=0.1)
        rest = shapely.box(0.0, -body.section.h / 2, body.length, body.section.h / 2).difference(known)
        parts = shapely.get_parts(rest.buffer(-_FILM / 2, join_style="mitre").buffer(_FILM / 2, join_style="mitre"))
        air = shapely.union_all([part for part in parts if part.bounds[2] > body.length - _FILM])
        return None if air.is_empty else cls(body, air)

    def air_at(self, x: float) -> float:
        """The length of wall that a level lacks."""
        x, half = min(x, self.body.length - _FILM), self.body.section.h / 2
        return float(self.air.intersection(shapely.LineString([(x, -half), (x, half)])).length)

    def bars_to_the_top(self, bars: Sequence[Bar]) -> tuple[Bar, ...]:
        """Each keeps its distance to the edge."""
        height = self.body.length
        lines = shapely.linestrings([[(0.0, bar.z), (height, bar.z)] for bar in bars])
        rises = shapely.length(shapely.intersection(lines, self.air)).tolist()
        return tuple(
            replace(bar, end=round(bar.end + rise, 1)) if bar.end + rise >= height - _AT_SLOPE else bar
            for bar, rise in zip(bars, rises, strict=True)
        )

    def links_to_the_top(self, links: Sequence[Links]) -> tuple[Links, ...]:
        height = self.body.length
        if not links or links[-1].end >= height:
            return tuple(links)
        is_tip = self.body.section.h - self.air_at(links[-1].end + links[-1].spacing) < _TIP
        return (*links[:-1], replace(links[-1], end=height) if is_tip else links[-1])
