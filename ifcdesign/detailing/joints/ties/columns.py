"""Chooses the ties of a stack of columns: its shoes, or else dowels in grout tubes."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

import numpy as np

from ifcdesign.checks.joints.tie_parts import Ties, TubeTie
from ifcdesign.checks.joints.ties import THINNEST_FOR_TUBE
from ifcdesign.checks.wall.steel import inset_of
from ifcdesign.detailing.cages.clearance import Steel
from ifcdesign.detailing.joints.ties.bars import Room, link_reach, tie_bars
from ifcdesign.detailing.joints.ties.host import LINK, NARROW_TUBE, TUBE, Host
from ifcdesign.detailing.joints.ties.stated import Fixed, column_shoe
from ifcdesign.structure.cage import BarSource, bar_area
from ifcdesign.structure.rebar import BarRole
from ifcdesign.structure.section import Point, Shape

_PITCH = 125.0
# The count and size of the dowels, and whether they have lap bars of their own, in the order of preference.
_CHOICES = (
    *((4, size, False) for size in (16.0, 20.0, 25.0)),
    *((count, size, True) for count, size in ((1, 20.0), (1, 25.0), (2, 20.0), (1, 32.0), (2, 25.0), (4, 20.0))),
    *((count, size, False) for count in (1, 2) for size in (16.0, 20.0, 25.0, 32.0)),
    *((count, size, True) for count, size in ((2, 32.0), (4, 25.0), (4, 32.0), (6, 32.0), (8, 32.0))),
)
_SHIFTS = tuple((y * step, z * step) for step in (10.0, 20.0, 30.0) for y in (0, 1, -1) for z in (0, 1, -1) if y or z)


def column_ties(hosts: Sequence[Host], fixed: Mapping[Host, Fixed]) -> dict[Host, Ties]:
    """One column that is too small for the ties of its stack must not fail the others."""
    found = _alike(hosts, fixed)
    if len(hosts) > 1 and any(ties.crowded or not ties.places for ties in found.values()):
        return {host: _alike([host], fixed)[host] for host in hosts}
    return found


def _alike(hosts: Sequence[Host], fixed: Mapping[Host, Fixed]) -> dict[Host, Ties]:
    core = _core(hosts)
    found = {host: _as_fixed(host, fixed[host], core) for host in hosts if host in fixed}
    free = [host for host in hosts if host not in fixed]
    shod = {host: _shoes(host, core) for host in free}
    if all(ties and host.is_held_by(ties) for host, ties in shod.items()):
        return found | {host: ties for host, ties in shod.items() if ties}
    waiting = _waiting(free, found)
    dowels = _dowels(free, core, TUBE, waiting)
    if not all(host.is_held_by(ties) for host, ties in dowels.items()):
        narrow = _dowels(free, core, NARROW_TUBE, waiting)
        dowels = narrow if all(host.is_held_by(ties) for host, ties in narrow.items()) else dowels
    return found | dowels


def _waiting(free: Sequence[Host], found: Mapping[Host, Ties]) -> tuple[Point, ...]:
    """The places of the modelled or given ties that the columns meet, above or below."""
    beside = {other for host in free for other in (*host.upright.below, *host.upright.above)}
    met = (ties.places for host, ties in found.items() if host.upright in beside and _are_alike([host, *free]))
    return next(filter(None, met), ())


def on_main_bars(host: Host, tie: TubeTie, places: Sequence[Point]) -> TubeTie:
    bars = host.main_bars
    gaps = (
        min((math.hypot(bar.y - y, bar.z - z) - (bar.diameter + tie.diameter) / 2 for bar in bars), default=0.0)
        for y, z in places
    )
    sizes, links = tuple(bar.diameter for bar in bars), host.links_over(tie.lap)
    return replace(tie, lap_bars=sizes, gap=round(max(gaps)), on_main_bars=True, sharing=len(places), links=links)


def _core(hosts: Sequence[Host]) -> Point:
    """Half the sides of the rectangle that is inside the main bars of all the columns."""
    halves = []
    for host in hosts:
        section, cage = host.body.section, host.cage
        inset = inset_of(cage) + max((bar.diameter for bar in cage.bars), default=0.0)
        scale = math.sqrt(0.5) if section.shape is Shape.CIRCLE else 1.0
        halves.append((scale * (section.b / 2 - inset), scale * (section.h / 2 - inset)))
    y, z = np.floor(np.min(halves, axis=0)).tolist()
    return (y, z) if _are_alike(hosts) else (min(y, z),) * 2


def _are_alike(hosts: Sequence[Host]) -> bool:
    return all(np.dot(host.body.frame.z, hosts[0].body.frame.z) > 0.999 for host in hosts)


def _places(count: int, core: Point, *, spread: bool, tube: float = TUBE) -> tuple[Point, ...]:
    """In one or two rows along z: `spread` to the corners of the core, or else close together."""
    rows = 1 if count < 3 else 2
    ranks = math.ceil(count / rows)
    y, z = (half - tube / 2 for half in core) if spread else (_PITCH / 2, (ranks - 1) * _PITCH / 2)
    across, along = ([-y, y] if rows == 2 else [0.0]), (np.linspace(-z, z, ranks).tolist() if ranks > 1 else [0.0])
    return tuple((one, other) for other in along for one in across)[:count]


def _fits(host: Host, ties: Ties, core: Point) -> bool:
    tie = ties.inner
    assert isinstance(tie, TubeTie)
    pairs = ((one, other) for k, one in enumerate(ties.places) for other in ties.places[:k])
    if host.body.section.b < THINNEST_FOR_TUBE or any(math.dist(*pair) < tie.tube + 20 for pair in pairs):
        return False
    reach = np.full(2, tie.tube / 2)
    if not tie.on_main_bars:
        reach = np.add(link_reach(tie, math.inf, Room.of(host).mandrel), LINK / 2)
    return bool((np.abs(ties.places).max(axis=0) + reach <= core).all())


def _as_fixed(host: Host, fixed: Fixed, core: Point) -> Ties:
    inner, places = fixed.inner, fixed.places
    if places is None and isinstance(inner, TubeTie):
        places = _places(fixed.count, core, spread=not inner.lap_bars, tube=inner.tube)
        inner = inner if inner.lap_bars else on_main_bars(host, inner, places)
        if not _fits(host, Ties(fixed.source, inner, places), core):
            return Ties(fixed.source, inner, places, crowded=True)
    return Ties(fixed.source, inner, places or ())


def _shoes(host: Host, core: Point) -> Ties | None:
    shoe = column_shoe(host)
    source = BarSource.GIVEN if host.settings.column_shoe else BarSource.MODELLED
    return Ties(source, shoe, _places(shoe.sharing, core, spread=True)) if shoe else None


def _dowels(hosts: Sequence[Host], core: Point, tube: float, waiting: tuple[Point, ...]) -> dict[Host, Ties]:
    """The first choice that holds all the columns, or else the one that fits and holds most of them.

    Those in line with the `waiting` ties come first.
    """
    best = {host: Ties(BarSource.SUGGESTED) for host in hosts}
    rank, force = (0, False), max(host.demand.force / host.strengths.f_yd for host in hosts)
    choices = [choice for choice in _CHOICES if choice[0] != 2 or _are_alike(hosts)]
    enough = [choice for choice in choices if choice[0] * bar_area(choice[1]) >= force]
    in_line = [(waiting, size, own_bars) for count, size, own_bars in enough if count == len(waiting)]
    ordered = (*enough, *(choice for choice in choices if choice not in enough))
    usual = ((_places(count, core, spread=not own, tube=tube), size, own) for count, size, own in ordered)
    for places, size, own_bars in (*in_line, *usual):
        found = {host: _sized(host, size, tube, places, own_bars=own_bars) for host in hosts}
        holding = sum(_holds(host, ties) for host, ties in found.items())
        if holding < rank[0] or not all(_fits(host, ties, core) for host, ties in found.items()):
            continue
        moved = _clear(found, core)
        if (own := (holding, moved is not None)) > rank or not holding:
            best, rank = moved or found, own
        if rank == (len(hosts), True):
            break
    return best


def _sized(host: Host, size: float, tube: float, places: tuple[Point, ...], *, own_bars: bool) -> Ties:
    tie = host.tube_tie(size, tube)
    tie = tie if own_bars else on_main_bars(host, tie, places)
    tie = tie.lengthened(host.demand.force / len(places), host.strengths, host.straight)
    return Ties(BarSource.SUGGESTED, tie if own_bars else on_main_bars(host, tie, places), places)


def _holds(host: Host, ties: Ties) -> bool:
    tie = ties.inner
    assert isinstance(tie, TubeTie)
    return host.is_held_by(ties) and (tie.links is None or tie.links >= tie.links_needed)


def _clear(found: dict[Host, Ties], core: Point) -> dict[Host, Ties] | None:
    """Moved aside, all alike, where they would meet the bars of a corbel. None if that does not help."""
    steel = {host: Steel.of(host.earlier) for host in found if host.earlier}
    for moved in _shifted(found) if _are_alike(list(found)) else [found]:
        if moved is not found and not all(_fits(host, ties, core) for host, ties in moved.items()):
            continue
        groups = ((host, group) for host in steel for group in tie_bars(moved[host], Room.of(host)))
        if all(group.role is BarRole.LINK or steel[host].gaps(group, 1.0).min() > -0.5 for host, group in groups):
            return moved
    return None


def _shifted(found: dict[Host, Ties]) -> Iterator[dict[Host, Ties]]:
    yield found
    for dy, dz in _SHIFTS:
        yield {
            host: replace(ties, places=tuple((y + dy, z + dz) for y, z in ties.places)) for host, ties in found.items()
        }
