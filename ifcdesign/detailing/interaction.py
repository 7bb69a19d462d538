"""The N-M curves of the sections that gave the verdicts, from the same solver and strengths."""

from collections.abc import Hashable, Sequence
from dataclasses import replace

import numpy as np

from ifcdesign.eurocode.section_solver import ReinforcedSection, axial_limits, moment_resistance
from ifcdesign.structure.arrays import Floats
from ifcdesign.structure.interaction import Curves, Solved
from ifcdesign.structure.result import MemberResult

# From pure tension to the squash load. The curve is convex, so its chords never show more than there is.
_LEVELS = np.array([0.0, 0.08, 0.17, 0.26, 0.34, 0.41, 0.48, 0.55, 0.63, 0.72, 0.82, 0.91, 1.0])
# (My, Mz)
_WAYS = np.array([(1.0, 0.0), (-1.0, 0.0), (0.0, 1.0), (0.0, -1.0)])
# In Nmm: past any resistance, so that the solver gives the outer bound and need not prove that it is carried.
_BEYOND = 1e15


def with_curves(results: Sequence[MemberResult]) -> list[MemberResult]:
    solved = [check.solved if (check := result.bent) else None for result in results]
    keys = [one and _key(one) for one in solved]
    sections = {key: ReinforcedSection(one.section, one.bars, *one.strengths)
                for key, one in zip(keys, solved, strict=True) if one}  # fmt: skip
    curves = dict(zip(sections, curves_of(list(sections.values())), strict=True))
    return [replace(result, curves=curves[key]) if key else result for result, key in zip(results, keys, strict=True)]


def curves_of(sections: Sequence[ReinforcedSection]) -> list[Curves]:
    if not sections:
        return []
    squash, tension = np.array([axial_limits(section) for section in sections]).T
    levels = tension[:, None] + _LEVELS * (squash - tension)[:, None]
    mirrored = np.array([(False, _is_symmetric(one, 1), False, _is_symmetric(one, 0)) for one in sections])
    wanted = ~mirrored[:, :, None] & (_LEVELS % 1 > 0)
    index, way, level = np.nonzero(wanted)
    found = moment_resistance(sections, index, levels[index, level], *(_BEYOND * _WAYS[way]).T)
    moments = np.zeros(wanted.shape)
    moments[wanted] = found.M_Rd
    moments[:, 1::2] = np.where(mirrored[:, 1::2, None], moments[:, ::2], moments[:, 1::2])
    return [Curves(_ring(N, *M[:2]), _ring(N, *M[2:])) for N, M in zip(levels, moments, strict=True)]


def _key(solved: Solved) -> Hashable:
    return solved.section, solved.bars.tobytes(), solved.strengths


def _is_symmetric(one: ReinforcedSection, axis: int) -> bool:
    """Whether it is its own image when y (0) or z (1) changes sign."""
    for points in (one.section.edges[:, :2], one.bars.reshape(-1, 3)):
        own = points.round(1)
        image = own * np.where(np.arange(own.shape[1]) == axis, -1, 1)
        if set(map(tuple, own.tolist())) != set(map(tuple, image.tolist())):
            return False
    return True


def _ring(N: Floats, positive: Floats, negative: Floats) -> Floats:
    """Without the levels that did not converge."""
    ring = np.column_stack([np.concatenate([positive, -negative[-2:0:-1]]), np.concatenate([N, N[-2:0:-1]])])
    return ring[~np.isnan(ring[:, 0])]
