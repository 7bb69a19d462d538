"""The stiffness equations, factorised once, and the movements that they cannot resist.

The matrix is scaled to a unit diagonal and given a tiny shift, so that it can be factorised even when it is singular.
Solving and multiplying by the shift then keeps a free movement as it is and all but wipes out any other.
"""

from collections.abc import Callable
from contextlib import suppress

import numpy as np
from scipy import linalg, sparse
from scipy.sparse.csgraph import reverse_cuthill_mckee
from scipy.sparse.linalg import splu

from ifcdesign.analysis.frame.constraints import Matrix
from ifcdesign.structure.arrays import Bools, Floats

_SHIFT = 1e-14
_SIFTINGS = 5
_MOVES = 1e-5
# A direction that is this much softer than the others of its node is not scaled up to look stiff.
_SOFTEST = 1e-6
# Beyond this many numbers in the band, a general sparse factorisation is quicker and smaller. A mesh of shells fills
# in less than a lattice of bars does, and gets there sooner.
_LARGEST_BAND, _LARGEST_BAND_OF_SHELLS = 8e7, 1e7
# A rigid floor couples one freedom to all its columns, and so makes a wide band that is nearly empty.
_MOST_COUPLED = 300


class Equations:
    """Vectors are columns over the six freedoms of every node."""

    def __init__(self, stiffness: Matrix, motion: Matrix, *, has_shells: bool) -> None:
        diagonal = stiffness.diagonal().reshape(-1, 3)
        floor = _SOFTEST * diagonal.max(axis=1, keepdims=True)
        size = motion.power(2).T @ np.maximum(diagonal, floor).ravel()
        self._motion = Matrix(motion @ sparse.diags_array(1 / np.sqrt(np.where(size > 0, size, 1.0))))
        self._matrix = Matrix(self._motion.T @ stiffness @ self._motion)
        shifted = Matrix(self._matrix + _SHIFT * sparse.eye_array(len(size)))
        self._solve = _factorised(shifted, _LARGEST_BAND_OF_SHELLS if has_shells else _LARGEST_BAND)
        self._free = self._sifted(np.random.default_rng(0).standard_normal((len(size), 2)), _MOVES)

    def free_freedoms(self) -> Bools:
        """(nodes, 6): what takes part in a movement that strains nothing."""
        free = np.where(np.abs(self._free) > _MOVES, self._free, 0.0)
        moved, parts = np.abs(self._motion @ free), abs(self._motion) @ np.abs(free)
        return np.asarray((moved > _MOVES * parts).any(axis=1).reshape(-1, 6))

    def unresisted(self, loads: Floats) -> Floats:
        """The part of the loads that drives free movements, in the units of the loads."""
        if not self._free.any():
            return np.zeros_like(loads)
        squares = self._motion.power(2).sum(axis=0)
        return np.asarray(self._motion @ (self._sifted(self._motion.T @ loads, 0.0) / squares[:, None]))

    def displacements(self, loads: Floats) -> Floats:
        scaled = self._motion.T @ loads
        found = self._solve(scaled)
        for _ in range(_SIFTINGS):
            residual = scaled - self._matrix @ found
            if np.all(np.abs(residual).max(axis=0, initial=0) <= 1e-10 * np.abs(scaled).max(axis=0, initial=0)):
                break
            found += self._solve(residual)
        return np.asarray(self._motion @ found)

    def _sifted(self, vectors: Floats, negligible: float) -> Floats:
        for _ in range(_SIFTINGS):
            vectors = _SHIFT * self._solve(vectors)
            if np.abs(vectors).max(initial=0) <= negligible:
                return np.zeros_like(vectors)
        return vectors


def _factorised(matrix: Matrix, largest_band: float) -> Callable[[Floats], Floats]:
    count = matrix.shape[0]
    if not count:
        return np.copy
    order = reverse_cuthill_mckee(sparse.csr_matrix(matrix), symmetric_mode=True)
    place = np.argsort(order)
    entries = matrix.tocoo()
    row, column = place[entries.row], place[entries.col]
    width, lower = int((row - column).max()) + 1, row >= column
    if width * count <= largest_band and np.bincount(row).max() <= _MOST_COUPLED:
        band = np.zeros((width, count), order="F")
        band[(row - column)[lower], column[lower]] = entries.data[lower]
        # Round-off can leave a singular matrix short of positive, which only the general method takes.
        with suppress(linalg.LinAlgError):
            factor = linalg.cholesky_banded(band, overwrite_ab=True, lower=True, check_finite=False)
            return lambda loads: linalg.cho_solve_banded((factor, True), loads[order], check_finite=False)[place]
    general = splu(matrix.tocsc(), "MMD_AT_PLUS_A", diag_pivot_thresh=0.0, options={"SymmetricMode": True})
    return lambda loads: general.solve(loads)
