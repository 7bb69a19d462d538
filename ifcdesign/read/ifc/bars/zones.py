"""From single links along a member to zones of one spacing."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Protocol, TypeVar

from ifcdesign.structure.cage import Links

# Links that are farther apart than this leave a stretch with no links.
_WIDEST_SPACING = 750.0
_SAME_SPACING = 2.0
# Links with less than this between them act as one.
_TOUCHING = 12.0


@dataclass(frozen=True, slots=True)
class Station:
    """All the link steel at one place along the member."""

    x: float
    diameter: float
    legs_z: int
    legs_y: int
    closed: bool


class _Placed(Protocol):
    @property
    def x(self) -> float: ...

    @property
    def diameter(self) -> float: ...


_P = TypeVar("_P", bound=_Placed)


def clusters(ordered: Sequence[_P]) -> list[list[_P]]:
    """Bars in order along x, gathered where they lie side by side."""
    groups: list[list[_P]] = []
    for item in ordered:
        last = groups[-1][-1] if groups else None
        if last and item.x - last.x < (item.diameter + last.diameter) / 2 + _TOUCHING:
            groups[-1].append(item)
        else:
            groups.append([item])
    return groups


def is_within(x: float, diameter: float, length: float) -> bool:
    """A link that touches an end of the member is its own."""
    return -diameter <= x <= length + diameter


def link_zones(stations: Sequence[Station], length: float) -> tuple[Links, ...]:
    """The zones of the stations, which are in order along x and may lie past the ends of the member."""
    chain = _steady(_without_extras(_own(stations, length)))
    bays = [_bay(one, other) for one, other in pairwise(chain) if other.x - one.x <= _WIDEST_SPACING]
    zones = _absorb_odd_bays(_joined(bays))
    return tuple(_finished(zones, index) for index in range(len(zones)))


def _own(stations: Sequence[Station], length: float) -> list[Station]:
    """The stations in the member, and the next one past an end where the same links simply go on."""
    own = [station for station in stations if is_within(station.x, station.diameter, length)]
    if len(own) < 2:
        return own
    before = [s for s in stations if 0 < own[0].x - s.x <= own[1].x - own[0].x + _SAME_SPACING]
    after = [s for s in stations if 0 < s.x - own[-1].x <= own[-1].x - own[-2].x + _SAME_SPACING]
    return [
        *(s for s in before[-1:] if replace(s, x=own[0].x) == own[0]),
        *own,
        *(s for s in after[:1] if replace(s, x=own[-1].x) == own[-1]),
    ]


def _without_extras(stations: list[Station]) -> list[Station]:
    """The stations less the lighter links that a joint adds between the member's own, which keep their spacing."""
    kinds = [replace(station, x=0.0) for station in stations]
    if len(set(kinds)) < 2:
        return stations
    usual = Counter(kinds).most_common(1)[0][0]
    own = [index for index, kind in enumerate(kinds) if not _is_lighter(kind, usual)]
    plain = [(one, stations[other].x - stations[one].x) for one, other in pairwise(own) if other == one + 1]
    extra: set[int] = set()
    for one, other in pairwise(own):
        if other > one + 1:
            beside = [bay for index, bay in plain if index < one][-2:] + [bay for index, bay in plain if index > one][
                :2
            ]
            if stations[other].x - stations[one].x <= max(beside, default=0.0) + _SAME_SPACING:
                extra.update(range(one + 1, other))
    return [station for index, station in enumerate(stations) if index not in extra]


def _is_lighter(one: Station, other: Station) -> bool:
    return any(getattr(one, name) < getattr(other, name) for name in ("diameter", "legs_z", "legs_y", "closed"))


def _steady(stations: list[Station]) -> list[Station]:
    """The stations less the legs that only one or two links in a row have."""
    if len(stations) < 3:
        return stations
    threes = [stations[index : index + 3] for index in range(len(stations) - 2)]
    steady = []
    for index, station in enumerate(stations):
        rows = threes[max(index - 2, 0) : index + 1]
        legs_z = max(min(other.legs_z for other in row) for row in rows)
        legs_y = max(min(other.legs_y for other in row) for row in rows)
        steady.append(replace(station, legs_z=legs_z, legs_y=legs_y))
    return steady


def _bay(one: Station, other: Station) -> Links:
    """The stretch between two links has the lesser of each of their properties."""
    return Links(
        min(one.diameter, other.diameter),
        other.x - one.x,
        min(one.legs_z, other.legs_z),
        min(one.legs_y, other.legs_y),
        one.closed and other.closed,
        one.x,
        other.x,
    )


def _continues(zone: Links, following: Links) -> bool:
    """Whether one zone follows the other directly, with the same links at whatever spacing."""
    return zone.end == following.start and all(
        getattr(zone, name) == getattr(following, name) for name in ("diameter", "legs_z", "legs_y", "closed")
    )


def _joined(zones: Sequence[Links]) -> list[Links]:
    joined: list[Links] = []
    closest = 0.0
    for zone in zones:
        widest = max(joined[-1].spacing, zone.spacing) if joined else 0.0
        closest = min(closest, zone.spacing)
        if joined and _continues(joined[-1], zone) and widest - closest <= _SAME_SPACING:
            joined[-1] = replace(joined[-1], spacing=widest, end=zone.end)
        else:
            joined.append(zone)
            closest = zone.spacing
    return joined


def _absorb_odd_bays(zones: list[Links]) -> list[Links]:
    """A make-up bay, whole or halved, takes the spacing of a wider zone beside it. A wider bay stays as it is."""
    absorbed = []
    for index, zone in enumerate(zones):
        beside = [other for other in zones[max(index - 1, 0) : index] if _continues(other, zone)]
        beside += [other for other in zones[index + 1 : index + 2] if _continues(zone, other)]
        wider = [other.spacing for other in beside if other.spacing > zone.spacing and not _is_one_bay(other)]
        halved = len(wider) == 2 and zone.end - zone.start < 1.5 * min(wider)
        absorbed.append(replace(zone, spacing=min(wider)) if wider and (_is_one_bay(zone) or halved) else zone)
    return _joined(absorbed)


def _is_one_bay(zone: Links) -> bool:
    return zone.end - zone.start < 1.5 * zone.spacing


def _finished(zones: Sequence[Links], index: int) -> Links:
    """A zone reaches half a spacing past a link that no other zone shares."""
    zone = zones[index]
    start = zone.start if index and zones[index - 1].end == zone.start else zone.start - zone.spacing / 2
    end = zone.end if index + 1 < len(zones) and zones[index + 1].start == zone.end else zone.end + zone.spacing / 2
    return replace(zone, spacing=round(zone.spacing, 1), start=round(start, 1) + 0.0, end=round(end, 1))
