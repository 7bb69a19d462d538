"""The pad of a bracket: the model's, or one sized by the method. A corbel and the nib on it have the same."""

from dataclasses import replace

import numpy as np

from ifcdesign.structure.brackets import Bracket, Patch

_JOINT = 20.0  # between the ends, where nothing shows it
_THICKNESS = 10.0
_THICKNESSES = (3.0, 30.0)  # a gap outside these is not that of a pad
_TO_THE_TIE = 14.0  # from the cover to the axis of a T12 in a T8 link
_SLENDEREST = 15.0  # length over thickness
_USUAL_LENGTH, _SHORTEST = 80.0, 20.0


def sized_pad(bracket: Bracket, cover: float) -> Patch:
    """Centred on where the members overlap, and short enough for the tie to pass its edges where there is room."""
    seats = bracket.seats
    if not seats:
        start, end, width, gap, y = _JOINT, bracket.projection, bracket.width, _THICKNESS, 0.0
    else:
        seat = max(seats, key=lambda seat: seat.start + seat.end)
        start, end, gap = max(seat.start, 0.0), min(seat.end, bracket.projection), seat.gap
        widths = [seat.width for seat in seats]
        width, y = min(sum(widths), bracket.width), float(np.average([seat.y for seat in seats], weights=widths))
    thickness = gap if _THICKNESSES[0] <= gap <= _THICKNESSES[1] else _THICKNESS
    room = end - start - 2 * cover
    length = max(room - 2 * (cover + _TO_THE_TIE), min(room - _TO_THE_TIE, _USUAL_LENGTH), _SHORTEST)
    length = 10 * (min(length, _SLENDEREST * max(thickness, _THICKNESS)) // 10)
    return Patch((start + end) / 2, y, length, max(width - 2 * cover, width / 2), thickness)


def seen_from(pad: Patch, source: Bracket, target: Bracket) -> Patch:
    x, y, _ = target.frame.to_local(source.frame.to_world(np.array([pad.x, pad.y, 0.0]))).round(1).tolist()
    in_line = abs(np.dot(source.frame.x, target.frame.x)) > 0.7
    length, width = (pad.length, pad.width) if in_line else (pad.width, pad.length)
    return Patch(x, y + 0.0, length, width, pad.depth)


def on_the_face(pad: Patch, projection: float, middle: float, width: float) -> Patch | None:
    """The part of the pad that lies on a bearing face of this `width`, with y from its `middle`."""
    start, end = max(pad.x - pad.length / 2, 0.0), min(pad.x + pad.length / 2, projection)
    right, left = max(pad.y - middle - pad.width / 2, -width / 2), min(pad.y - middle + pad.width / 2, width / 2)
    if min(end - start, left - right) < _SHORTEST / 2:
        return None
    return replace(pad, x=(start + end) / 2, y=(left + right) / 2, length=end - start, width=left - right)


def hole_area(bracket: Bracket, pad: Patch, middle: float) -> float:
    def shared(centre: float, size: float, other: float, other_size: float) -> float:
        return max(min(centre + size / 2, other + other_size / 2) - max(centre - size / 2, other - other_size / 2), 0.0)

    return sum(
        shared(hole.x, hole.length, pad.x, pad.length) * shared(hole.y - middle, hole.width, pad.y, pad.width)
        for hole in bracket.holes
    )
