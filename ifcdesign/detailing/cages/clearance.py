"""The clear distance between bars."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from ifcdesign.structure.arrays import Floats
from ifcdesign.structure.rebar import BarGroup

_TINY = 1e-12


@dataclass(frozen=True, slots=True, eq=False)
class Steel:
    """Placed bars as straight pieces."""

    starts: Floats
    ends: Floats
    radii: Floats

    @classmethod
    def of(cls, groups: Iterable[BarGroup]) -> "Steel":
        starts, ends, radii = [np.empty((0, 3))], [np.empty((0, 3))], [np.empty(0)]
        for group in groups:
            bars = group.axis()[None] + np.array(group.offsets)[:, None]
            starts.append(bars[:, :-1].reshape(-1, 3))
            ends.append(bars[:, 1:].reshape(-1, 3))
            radii.append(np.full(len(starts[-1]), group.diameter / 2))
        return cls(np.vstack(starts), np.vstack(ends), np.concatenate(radii))

    def gaps(self, group: BarGroup, reach: float) -> Floats:
        """The clear distance to each bar of the group, at most `reach`; negative where they overlap."""
        own, margin = Steel.of([group]), reach + group.diameter / 2 + self.radii[:, None]
        low, high = np.minimum(self.starts, self.ends) - margin, np.maximum(self.starts, self.ends) + margin
        own_low, own_high = np.minimum(own.starts, own.ends), np.maximum(own.starts, own.ends)
        near = np.flatnonzero(((low <= own_high.max(axis=0)) & (high >= own_low.min(axis=0))).all(axis=1))
        mine, found = np.nonzero(((low[near] <= own_high[:, None]) & (high[near] >= own_low[:, None])).all(axis=2))
        theirs = near[found]
        apart = segment_distances(own.starts[mine], own.ends[mine], self.starts[theirs], self.ends[theirs])
        gaps = np.full(len(group.offsets), float(reach))
        np.minimum.at(gaps, mine // (len(own.radii) // len(gaps)), apart - own.radii[mine] - self.radii[theirs])
        return gaps


def segment_distances(start: Floats, end: Floats, other_start: Floats, other_end: Floats) -> Floats:
    """Between the two segments of each row."""
    u, v, w = end - start, other_end - other_start, start - other_start
    uu, vv = np.maximum((u * u).sum(axis=1), _TINY), np.maximum((v * v).sum(axis=1), _TINY)
    uv, uw, vw = (u * v).sum(axis=1), (u * w).sum(axis=1), (v * w).sum(axis=1)
    s = np.clip((uv * vw - vv * uw) / np.maximum(uu * vv - uv**2, _TINY), 0, 1)
    t = np.clip((uv * s + vw) / vv, 0, 1)
    s = np.clip((uv * t - uw) / uu, 0, 1)
    return np.asarray(np.linalg.norm(w + s[:, None] * u - t[:, None] * v, axis=1))
