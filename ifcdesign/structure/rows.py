"""Finds the rows of a table that repeat."""

import numpy as np

from ifcdesign.structure.arrays import Floats, Ints


def distinct_rows(table: Floats) -> tuple[Ints, Ints]:
    """The first of each set of equal rows, in rising order, and the set that each row is in.

    These are the index and the inverse of `numpy.unique` along the first axis, which takes many times as long.
    """
    columns = [column for column in table.T[::-1] if (column != column[:1]).any()]
    order = np.lexsort(columns) if columns else np.arange(len(table))
    begins = np.zeros(len(table), dtype=bool)
    begins[:1] = True
    for column in columns:
        rising = column[order]
        begins[1:] |= rising[1:] != rising[:-1]
    sets = np.empty_like(order)
    sets[order] = begins.cumsum() - 1
    return order[begins], sets
