"""Where the bars of one bracket may lie, and what is to be placed there."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ifcdesign.checks.joints.brackets.model import Bars, Concrete
from ifcdesign.detailing.cages.clearance import Steel
from ifcdesign.structure.rebar import BarGroup, BarRole
from ifcdesign.structure.settings.brackets import Row
from ifcdesign.structure.space import Vector

NO_LINKS = Row(0, 8.0)


class NoRoom(Exception):
    """The bars that the argument names cannot be placed."""


class Rod(NamedTuple):
    """A straight bar of the host, or a hole."""

    start: Vector
    end: Vector
    radius: float


@dataclass(frozen=True, slots=True)
class Room:
    """In the axes of the `concrete`. `earlier` are the bars of other joints.

    The host's links enclose the space from `back` along x, between the `sides`, down to the s `floor`; its far bars
    end at `far_bars`. Their inner face is `inset` from the concrete's. No link may have less than `least_cover`.
    A corbel goes `through` to an equal one on the other side. `holes` are in the bracket, and `ducts` in its host.
    """

    concrete: Concrete
    back: float
    sides: tuple[float, float]
    floor: float
    far_bars: float
    inset: float
    least_cover: float
    host_bars: tuple[Rod, ...] = ()
    holes: tuple[Rod, ...] = ()
    earlier: tuple[BarGroup, ...] = ()
    through: bool = False
    ducts: tuple[Rod, ...] = ()


@dataclass(frozen=True, slots=True)
class Recipe:
    """What the settings can say of a bracket's bars. `tail` is the most, and `level` that of the tie's centroid."""

    tie: tuple[Row, ...]
    links: Row
    mandrel: float
    tail: float
    level: float | None = None
    hangers: Row = NO_LINKS
    bottom: tuple[Row, ...] = ()
    beam_links: Row = NO_LINKS
    x_1: float = 0.0
    hook: bool = False


@dataclass(frozen=True, slots=True, eq=False)
class Layout:
    """The `shared` groups serve the opposite corbel too. Bars that are not `clear` run into others."""

    groups: tuple[BarGroup, ...]
    bars: Bars
    clear: bool
    shared: tuple[BarGroup, ...] = ()


def steel_of(rods: Iterable[Rod]) -> Steel:
    rows = np.array([(*rod.start, *rod.end, rod.radius) for rod in rods], dtype=float).reshape(-1, 7)
    return Steel(rows[:, :3], rows[:, 3:6], rows[:, 6])


def joined(*parts: Steel) -> Steel:
    starts, ends = np.vstack([part.starts for part in parts]), np.vstack([part.ends for part in parts])
    return Steel(starts, ends, np.concatenate([part.radii for part in parts]))


def obstacles(room: Room) -> Steel:
    """The ties of other joints keep their clear distance where they run beside this one."""
    ties, rest = (Steel.of(g for g in room.earlier if (g.role is BarRole.MAIN) is main) for main in (True, False))
    steps = np.abs(ties.ends - ties.starts)
    beside = (steps[:, 0] > 100) & (steps[:, 1:].sum(axis=1) < 1)
    kept_apart = Steel(ties.starts, ties.ends, ties.radii + beside * room.concrete.provisions.least_gap)
    return joined(steel_of((*room.host_bars, *room.holes, *room.ducts)), kept_apart, rest)


def round_up(value: float, step: float) -> float:
    return step * math.ceil(value / step - 1e-9)
