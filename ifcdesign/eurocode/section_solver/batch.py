"""Sections of like size packed into arrays, in units that make every section about a square of unit strength.

Plane sections stay plane under a linear map of y and z. So each section is mapped to have a radius of gyration of 1
about every axis, and a thin wall is then as easy to solve as a square. Forces are in units of A_c·f_cd and strains
in units of eps_c2, both with compression positive.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ifcdesign.eurocode.en1992 import materials
from ifcdesign.eurocode.section_solver.reinforced import ReinforcedSection
from ifcdesign.structure.arrays import Bools, Floats, Ints

EDGES_STEP = BARS_STEP = 4
CHEAP_PADDING = 4000  # demands times bars
# In radii of gyration. Outlines are rounded to 0.0001 mm, so symmetric bars are seldom centred exactly.
CENTRED_WITHIN = 1e-6


class Batch(NamedTuple):
    """What integration needs. The last axis of each array runs over sections."""

    edges: Floats  # y0, z0, y1, z1 by edge
    bars: Floats  # y, z, force at yield by bar
    area: Floats
    ultimate_strain: Floats
    yield_strain: Floats
    exponent: Floats

    def take(self, rows: Ints) -> "Batch":
        return Batch(*(field.take(rows, axis=-1) for field in self))

    @property
    def tension_limit(self) -> Floats:
        return -total(self.bars[2])

    @property
    def squash_load(self) -> Floats:
        return 1 + total(self.bars[2]) * np.minimum(1, 1 / self.yield_strain)

    @property
    def has_centred_bars(self) -> Bools:
        y, z, force = self.bars
        return np.hypot(total(force * y), total(force * z)) <= CENTRED_WITHIN * total(force)

    @property
    def is_sound(self) -> Bools:
        finite = np.isfinite(self.edges).all(axis=(0, 1)) & np.isfinite(self.bars).all(axis=(0, 1))
        sound: Bools = finite & (self.bars[2] >= 0).all(axis=0) & (self.yield_strain > 0) & (self.area > 0)
        return sound


class Units(NamedTuple):
    """The way between real and batch units, by section. Real y = i_z·y' and real z = skew·y' + i_y·z'."""

    force: Floats
    strain: Floats
    i_z: Floats
    skew: Floats
    i_y: Floats

    def take(self, rows: Ints) -> "Units":
        return Units(*(field[rows] for field in self))

    def scaled(self, y: Floats, z: Floats) -> tuple[Floats, Floats]:
        return y / self.i_z, (z - self.skew * y / self.i_z) / self.i_y

    def real_gradient(self, along_y: Floats, along_z: Floats) -> tuple[Floats, Floats]:
        return (along_y - self.skew * along_z / self.i_y) / self.i_z, along_z / self.i_y


def total(terms: Floats) -> Floats:
    """The sum over the first axis, always in order: numpy sums a lone column pairwise, which rounds differently."""
    summed: Floats = np.add.reduce(terms) if terms.shape[-1] > 1 else terms.cumsum(axis=0)[-1]
    return summed


def batches(sections: Sequence[ReinforcedSection], index: Ints) -> Iterator[tuple[Ints, Ints, Batch, Units]]:
    """For each size of section: the rows of `index` that use it, their places in the batch, the batch and its units."""
    demands = np.bincount(index, minlength=len(sections))
    by_size: defaultdict[tuple[int, bool, int], list[int]] = defaultdict(list)
    for number in np.flatnonzero(demands).tolist():
        by_size[_padded_size(sections[number])].append(number)
    numbers: list[int] = []
    for size, larger in pairwise([*sorted(by_size), None]):
        assert size is not None
        numbers += by_size[size]
        # Padding changes no result, and for a few demands it costs less than a batch of their own.
        if larger and larger[:2] == size[:2] and demands[numbers].sum() * (larger[2] - size[2]) <= CHEAP_PADDING:
            continue
        places = np.full(len(sections), -1)
        places[numbers] = np.arange(len(numbers))
        rows = np.flatnonzero(places[index] >= 0)
        yield rows, places[index[rows]], *_pack([sections[number] for number in numbers], size[0], size[2])
        numbers = []


def _padded_size(section: ReinforcedSection) -> tuple[int, bool, int]:
    edge_count = -(-len(section.section.edges) // EDGES_STEP) * EDGES_STEP
    bar_count = max(-(-len(section.bars) // BARS_STEP), 1) * BARS_STEP
    return edge_count, section.f_ck <= materials.NORMAL_STRENGTH_LIMIT, bar_count


def _pack(sections: Sequence[ReinforcedSection], edge_count: int, bar_count: int) -> tuple[Batch, Units]:
    f_ck, f_cd, f_yd, A_c, I_y, I_z, I_yz = np.array(
        [(s.f_ck, s.f_cd, s.f_yd, s.section.area, s.section.I_y, s.section.I_z, s.section.I_yz) for s in sections],
        dtype=float,
    ).T
    in_scope = (f_ck > 0) & (f_ck <= materials.HIGHEST_F_CK) & (f_cd > 0) & np.isfinite(f_cd) & (A_c > 0)
    A_c = np.where(in_scope, A_c, np.nan)
    eps_cu2 = materials.eps_cu2(f_ck)
    # At C90/105 the unrounded eps_c2 passes eps_cu2 by a hair.
    eps_c2 = np.minimum(materials.eps_c2(f_ck), eps_cu2)
    i_z = np.sqrt(I_z / A_c)
    skew = I_yz / A_c / i_z
    units = Units(A_c * f_cd, eps_c2, i_z, skew, np.sqrt(I_y / A_c - skew**2))

    # Padding is bars of no area and edges of no length at the centroid, which is never the outermost point.
    y0, z0, y1, z1 = _padded([s.section.edges for s in sections], edge_count, 4)
    y, z, A_s = _padded([s.bars.reshape(-1, 3) for s in sections], bar_count, 3)
    batch = Batch(
        edges=np.array([*units.scaled(y0, z0), *units.scaled(y1, z1)]),
        bars=np.array([*units.scaled(y, z), A_s * f_yd / units.force]),
        area=A_c / (units.i_y * units.i_z),
        ultimate_strain=eps_cu2 / eps_c2,
        yield_strain=f_yd / materials.E_S / eps_c2,
        exponent=materials.exponent_n(f_ck),
    )
    return batch, units


def _padded(tables: Sequence[Floats], length: int, width: int) -> Floats:
    """Tables of up to `length` rows as one array, by column, row and table."""
    padded = np.zeros((len(tables), length, width))
    padded[np.arange(length) < np.array([len(table) for table in tables])[:, None]] = np.concatenate(tables)
    return np.ascontiguousarray(padded.T)
