"""What the bars at the ends of a column, brace or beam mean for its cage."""

from collections.abc import Sequence
from dataclasses import replace

from ifcdesign.structure.cage import Bar, Links
from ifcdesign.structure.member import Body, Cut

# A cut that begins this near to an end, or to another such cut, is a part of that end.
_AT_END = 50.0
# Cover, and the bends of other bars, keep a bar this far from the face at which it stops.
_SHORT_OF_FACE = 150.0
_USUAL_END_COVER = 25.0
_TIP = 0.1
_SAME_LEVEL = 60.0
_ANCHORED = 10.0  # diameters


def is_neighbours(bar: Bar, bars: Sequence[Bar], length: float) -> bool:
    """Whether the bar is one of the next span that is only anchored here, where the member's own need no lap."""
    inside = min(bar.end, length) - max(bar.start, 0.0)
    if inside > length / 2 or 3 * inside > bar.end - bar.start or (bar.start < 0) == (bar.end > length):
        return False
    own = [o for o in bars if o.start < length / 2 < o.end and abs(o.z - bar.z) < _SAME_LEVEL]
    if bar.start < 0:
        beyond = [max(-other.start, other.tail_start) / other.diameter for other in own]
    else:
        beyond = [max(other.end - length, other.tail_end) / other.diameter for other in own]
    return max(beyond, default=0.0) >= _ANCHORED


def over_end_cuts(
    bars: Sequence[Bar], links: Sequence[Links], body: Body, *, is_beam: bool
) -> tuple[tuple[Bar, ...], tuple[Links, ...]]:
    """Steel that stops at a notched or skew end has reached the end of the member. What lies beyond is the joint."""
    bars, links = tuple(bars), tuple(links)
    cuts, length = list(body.cuts), body.length
    # The pockets of a column's shoes and bolts lie in its joint, though not at its very end.
    joint = 0.0 if is_beam else min(max(body.section.b, body.section.h), length / 4)
    for _ in range(2):
        if at_end := _at_start(cuts, joint):
            depth = at_end[-1].end
            bars = tuple(_carried_on(bar, at_end, is_beam=is_beam) for bar in bars)
            beyond = [zone for zone in links if zone.end > depth + _SHORT_OF_FACE]
            if beyond and 0 < beyond[0].start <= depth + _SHORT_OF_FACE:
                links = (replace(beyond[0], start=0.0), *beyond[1:])
        cuts = [replace(cut, start=length - cut.end, end=length - cut.start) for cut in reversed(cuts)]
        links = tuple(replace(z, start=round(length - z.end, 2), end=round(length - z.start, 2)) for z in links[::-1])
        bars = tuple(
            Bar(b.y, b.z, b.diameter, round(length - b.end, 2), round(length - b.start, 2), b.tail_end, b.tail_start)
            for b in bars
        )
    return bars, links


def _at_start(cuts: Sequence[Cut], joint: float) -> list[Cut]:
    chain: list[Cut] = []
    for cut in cuts:
        if cut.end <= joint or cut.start <= (chain[-1].end + 1 if chain else _AT_END):
            chain.append(cut)
    return chain if chain and chain[-1].end > _AT_END else []


def _carried_on(bar: Bar, cuts: Sequence[Cut], *, is_beam: bool) -> Bar:
    """In a beam the distance to the face is kept, since its anchorage is checked; and a hole is no reason to stop."""
    met = [cut for cut in cuts if not is_beam or cut.remaining < _TIP or not cut.z_min < bar.z < cut.z_max]
    if not met or not 0 < bar.start <= met[-1].end + _SHORT_OF_FACE:
        return bar
    return replace(bar, start=max(bar.start - met[-1].end, min(bar.start, _USUAL_END_COVER)))
