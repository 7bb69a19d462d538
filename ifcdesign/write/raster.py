"""A depth buffer in numpy. Points are (x w, y w, w): the pixel, times the distance w ahead of the eye."""

import numpy as np
from numpy.typing import NDArray

from ifcdesign.structure.arrays import Floats, Ints

# One integer a pixel holds the nearness 1/w above the tone, so that taking the larger one is the depth test.
_TONE_BITS = 8
_NEARNESS_SCALE = 2.0**48
_NEAR_MM = 100.0
_EDGE_SLACK = 0.004
_BATCH = 65_536

Picture = NDArray[np.uint8]


def fill(triangles: Floats, tones: Ints, width: int, height: int) -> Ints:
    """The buffer of the nearest triangles, zero where there is none."""
    buffer = np.zeros(height * width, dtype=np.int64)
    triangle, row, first, count, nearness = _spans(triangles, width, height)
    at_first = nearness[0] * (first + 0.5) + nearness[1] * (row + 0.5) + nearness[2]
    step = (np.clip(nearness[0], -1, 1) * _NEARNESS_SCALE).astype(np.int64) << _TONE_BITS
    key = (np.clip(at_first, 0, 1) * _NEARNESS_SCALE).astype(np.int64) << _TONE_BITS | tones[triangle]
    start = row * width + first
    # In batches that fit the processor's cache.
    cuts = np.searchsorted(np.cumsum(count), np.arange(0, count.sum() + _BATCH, _BATCH), side="right")
    for batch in map(slice, cuts, cuts[1:]):
        along = _counted(count[batch])
        keys = np.repeat(step[batch], count[batch])
        keys *= along
        keys += np.repeat(key[batch], count[batch])
        along += np.repeat(start[batch], count[batch])
        np.maximum.at(buffer, along, keys)
    return buffer


def tones_of(buffer: Ints) -> Picture:
    return buffer.astype(np.uint8)


def strokes(edges: Floats, buffer: Ints, width: int, height: int) -> tuple[Ints, Floats, Ints]:
    """The visible pixels of smoothed lines: each with its share of ink and the index of its edge."""
    index, ends = _clipped(edges, width, height)
    ends = np.concatenate([ends[..., :2], np.ones_like(ends[..., :1])], axis=2) / ends[..., 2:]
    run = ends[:, 1] - ends[:, 0]
    count = np.ceil(np.abs(run[:, :2]).max(axis=1, initial=0)).astype(np.intp) + 1
    steep = np.abs(run[:, 1]) > np.abs(run[:, 0])
    start = ends[:, 0] - 0.5 * np.column_stack([steep, ~steep, np.zeros(len(steep))])
    step = run / np.maximum(count - 1, 1)[:, None]
    edge = np.repeat(np.arange(len(count)), count)
    along = _counted(count).astype(np.float32)
    x, y, nearness = (
        np.repeat(first, count) + along * np.repeat(each, count)
        for first, each in zip(start.T.astype(np.float32), step.T.astype(np.float32), strict=True)
    )
    one = y.astype(np.intp) * width + x.astype(np.intp)
    other = one + np.repeat(np.where(steep, 1, width), count)
    # An edge borders its own faces, so it is tested against the farther of the two pixels that it lies between.
    ahead = np.minimum(buffer.take(one), buffer.take(other)).astype(np.float32)
    seen = np.flatnonzero(nearness * ((1 + _EDGE_SLACK) * _NEARNESS_SCALE * 2**_TONE_BITS) >= ahead)
    edge = edge[seen]
    across = np.where(steep[edge], x[seen], y[seen])
    spill = across - np.floor(across)
    return np.concatenate([one[seen], other[seen]]), np.concatenate([1 - spill, spill]), np.tile(index[edge], 2)


def _spans(triangles: Floats, width: int, height: int) -> tuple[Ints, Ints, Ints, Ints, Floats]:
    """For each row of each triangle: its index, the row, the first pixel, the count, and the plane of 1/w.

    The inverse of the corner matrix gives three lines that bound the visible part, so nothing needs clipping.
    """
    x, y, w = np.ascontiguousarray(triangles.T)
    after, last = [1, 2, 0], [2, 0, 1]
    cofactors = np.stack([p[after] * q[last] - p[last] * q[after] for p, q in ((y, w), (w, x), (x, y))], axis=1)
    determinant = (cofactors[:, 2] * w).sum(axis=0)
    sides = np.stack([x, width * w - x, y, w - _NEAR_MM])
    kept = np.flatnonzero((sides > 0).any(axis=1).all(axis=0) & (np.abs(determinant) > 1e3))
    lines, y, w = cofactors[..., kept] / determinant[kept], y[:, kept], w[:, kept]
    y, whole = y / np.maximum(w, 1e-6), w.min(axis=0) > 0
    top = np.where(whole, np.clip(y.min(axis=0) + 0.5, 0, height), 0).astype(np.intp)
    bottom = np.where(whole, np.clip(y.max(axis=0) + 0.5, 0, height), height).astype(np.intp)
    rows = np.maximum(bottom - top, 0)
    owner, row = np.repeat(np.arange(len(kept)), rows), np.repeat(top, rows) + _counted(rows)
    left, right = np.zeros(len(row)), np.full(len(row), float(width))
    middle = row + 0.5
    for a, b, c in lines:
        a = np.where(np.abs(a) < 1e-18, 1e-18, a)
        crossing = np.repeat(-b / a, rows) * middle - np.repeat(c / a, rows)
        opens = np.repeat(a > 0, rows)
        np.maximum(left, np.where(opens, crossing, 0), out=left)
        np.minimum(right, np.where(opens, width, crossing), out=right)
    first, stop = (np.ceil(np.clip(side, 0, width) - 0.5).astype(np.intp) for side in (left, right))
    filled = np.flatnonzero(stop > first)
    owner = owner[filled]
    return kept[owner], row[filled], first[filled], (stop - first)[filled], lines.sum(axis=0).take(owner, axis=1)


def _counted(counts: Ints) -> Ints:
    """From zero up to each count, one after another."""
    numbers = np.arange(counts.sum())
    numbers -= np.repeat(np.cumsum(counts) - counts, counts)
    return numbers


def _clipped(edges: Floats, width: int, height: int) -> tuple[Ints, Floats]:
    """The edges that reach into the picture, cut one pixel inside its border."""
    x, y, w = edges.transpose(2, 0, 1)
    inside = np.stack([x - w, (width - 2) * w - x, y - w, (height - 2) * w - y, w - _NEAR_MM])
    before, after = inside[..., 0], inside[..., 1]
    crossing = before / np.where(before == after, 1e-9, before - after)
    start, end = np.where(before < 0, crossing, 0).max(axis=0), np.where(after < 0, crossing, 1).min(axis=0)
    index = np.flatnonzero((start < end) & (np.maximum(before, after) >= 0).all(axis=0))
    shares = np.column_stack([start, end])[index, :, None]
    return index, edges[index, :1] + shares * (edges[index, 1:] - edges[index, :1])
