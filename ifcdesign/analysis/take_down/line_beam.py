"""A straight beam on rigid supports, with the load of each span kept apart. Sagging and downward are positive."""

from dataclasses import dataclass

import numpy as np

from ifcdesign.structure.arrays import Bools, Floats, Ints

_ROUNDING = 1e-3  # Nmm


@dataclass(frozen=True, slots=True, eq=False)
class Joints:
    """EI of each inner span, and at each support its stiffness against turning and whether the beam is cut there."""

    rigidities: Floats
    springs: Floats
    hinged: Bools


@dataclass(frozen=True, slots=True, eq=False)
class LineBeam:
    """Span s lies between supports s - 1 and s, so the first and the last are the overhangs.

    The arrays of results go by support or station, then by the span that is loaded, then by case. `before` and
    `after` are the moments on either side of each support.
    """

    supports: Floats
    u: Floats
    loads: Floats
    span: Ints
    before: Floats
    after: Floats

    @classmethod
    def solved(cls, supports: Floats, u: Floats, loads: Floats, joints: Joints) -> "LineBeam":
        """For point `loads` at `u`, by slope and deflection."""
        count, span, lengths = len(supports), np.searchsorted(supports, u), np.diff(supports)
        before, after = np.zeros((2, count, count + 1, loads.shape[1]))
        before[0, 0] = -(supports[0] - u[span == 0]) @ loads[span == 0]
        after[-1, -1] = -(u[span == count] - supports[-1]) @ loads[span == count]
        if count == 1:
            return cls(supports, u, loads, span, before, after)
        inner = np.flatnonzero((span > 0) & (span < count))
        s = span[inner]
        a, b = u[inner] - supports[s - 1], supports[s] - u[inner]
        np.add.at(after, (s - 1, s), -(a * b**2 / lengths[s - 1] ** 2)[:, None] * loads[inner])
        np.add.at(before, (s, s), -(a**2 * b / lengths[s - 1] ** 2)[:, None] * loads[inner])
        # The numbers of the rotations before and after each support, which differ at a hinge.
        right = np.arange(count) + np.cumsum(joints.hinged)
        left, k = right - joints.hinged, joints.rigidities / lengths
        stiffness, moments = np.zeros((right[-1] + 1,) * 2), np.zeros((right[-1] + 1, *before.shape[1:]))
        stiffness[left, left] = joints.springs
        for one, other in ((right[:-1], left[1:]), (left[1:], right[:-1])):
            stiffness[one, one] += 4 * k
            stiffness[one, other] += 2 * k
        moments[left] += before
        moments[right] -= after
        turn = np.linalg.solve(stiffness, moments.reshape(len(moments), -1)).reshape(moments.shape)
        after[:-1] += k[:, None, None] * (4 * turn[right[:-1]] + 2 * turn[left[1:]])
        before[1:] -= k[:, None, None] * (2 * turn[right[:-1]] + 4 * turn[left[1:]])
        for found in (before, after):
            found[np.abs(found) < _ROUNDING] = 0.0
        return cls(supports, u, loads, span, before, after)

    def at(self, stations: Floats) -> tuple[Floats, Floats]:
        """The shear and the moment. No station may lie exactly at a support or under a load."""
        count = len(self.supports)
        V, M = np.zeros((2, len(stations), count + 1, self.loads.shape[1]))
        spans = np.searchsorted(self.supports, stations)
        for s in np.unique(spans).tolist():
            here = np.flatnonzero(spans == s)
            x, u, loads = stations[here, None], self.u[self.span == s], self.loads[self.span == s]
            if s == 0:
                V[here, s], M[here, s] = -1.0 * (u < x) @ loads, -np.maximum(x - u, 0) @ loads
            elif s == count:
                V[here, s], M[here, s] = 1.0 * (u > x) @ loads, -np.maximum(u - x, 0) @ loads
            else:
                start, length = self.supports[s - 1], self.supports[s] - self.supports[s - 1]
                V[here] = slope = (self.before[s] - self.after[s - 1]) / length
                M[here] = self.after[s - 1] + (x - start)[..., None] * slope
                reaction = 1 - (u - start) / length
                V[here, s] += (reaction - (u < x)) @ loads
                M[here, s] += (reaction * (x - start) - np.maximum(x - u, 0)) @ loads
        return V, M

    def reactions(self) -> tuple[Floats, Floats]:
        """What each support takes from the beam before it, and from the beam after it."""
        from_before, from_after = np.zeros((2, *self.before.shape))
        count, lengths = len(self.supports), np.diff(self.supports)
        slope = (self.before[1:] - self.after[:-1]) / lengths[:, None, None]
        from_after[:-1], from_before[1:] = slope, -slope
        starts, spans = np.append(0.0, self.supports)[self.span], np.concatenate([[1.0], lengths, [1.0]])[self.span]
        share = np.where(self.span == 0, 1.0, np.where(self.span == count, 0.0, (self.u - starts) / spans))[:, None]
        np.add.at(from_before, (np.minimum(self.span, count - 1), self.span), share * self.loads)
        np.add.at(from_after, (np.maximum(self.span - 1, 0), self.span), (1 - share) * self.loads)
        return from_before, from_after
