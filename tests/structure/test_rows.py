import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from ifcdesign.structure.rows import distinct_rows


@given(st.integers(0, 1000), st.integers(1, 30), st.integers(1, 4), st.integers(1, 3))
def test_distinct_rows_are_those_of_numpy(seed, rows, columns, values):
    table = np.random.default_rng(seed).integers(values, size=(rows, columns)).astype(float)
    _, first, inverse = np.unique(table, axis=0, return_index=True, return_inverse=True)
    assert [found.tolist() for found in distinct_rows(table)] == [first.tolist(), inverse.ravel().tolist()]
