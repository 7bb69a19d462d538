"""Chooses one row of loops and one row of links that suit all the joints that share a design."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import islice

from ifcdesign.checks.joints.braces.ladder import Ladder
from ifcdesign.checks.joints.braces.links import Link, Ties, link_checks
from ifcdesign.checks.joints.braces.plates import Loop, Plate, loop_checks
from ifcdesign.checks.joints.braces.region import Region
from ifcdesign.detailing.joints.braces.layout import Room, at_levels, link_shape, placed_links, placed_loops
from ifcdesign.structure.cage import bar_area
from ifcdesign.structure.rebar import BarGroup
from ifcdesign.structure.result import PASS_LIMIT, Status
from ifcdesign.structure.settings.brace_joints import BarRow

_LOOP_SIZES = (10.0, 12.0, 16.0, 20.0, 25.0, 32.0)
LOOP_SPACINGS = (80.0, 120.0, 160.0)
_LINK_SIZES = (8.0, 10.0, 12.0, 16.0)
_LINK_SPACING = 60.0
_LEAST, _MOST_LOOPS, _MOST_LINKS = 2, 10, 40
_LINK_LABOUR = 150.0  # what one more link costs, in mm² of bar


@dataclass(frozen=True, slots=True, eq=False)
class Analysis:
    """A joint before its bars are chosen. `open_plates` are those that have no loops in the model."""

    region: Region
    ladders: tuple[Ladder, ...]
    plates: tuple[Plate, ...]
    open_plates: tuple[Plate, ...]
    ties: Ties
    room: Room


@dataclass(frozen=True, slots=True, eq=False)
class Steelwork:
    """The bars that we placed in one joint, and the room that they leave."""

    room: Room
    loops: dict[Plate, tuple[Loop, ...]] = field(default_factory=dict)
    links: tuple[Link, ...] = ()
    groups: tuple[BarGroup, ...] = ()


def with_loops(joint: Analysis, row: BarRow) -> Steelwork:
    room, loops, groups = joint.room, dict.fromkeys(joint.open_plates, tuple[Loop, ...]()), []
    for plate in joint.open_plates:
        if placed := placed_loops(joint.region, plate, row, room):
            loops[plate], more = placed
            room = room.holding(*more)
            groups += more
    return Steelwork(room, loops, groups=tuple(groups))


def with_links(joint: Analysis, steel: Steelwork, row: BarRow) -> Steelwork:
    """With as many of the links as there is room for."""
    shape = link_shape(joint.region, joint.ties, row.diameter)
    placed = (
        [*islice(placed_links(joint.region, joint.ties, shape, row.spacing, steel.room), row.bars)] if shape else []
    )
    if not (shape and placed):
        return steel
    group = at_levels(shape, sorted(link.level for link in placed[-1]))
    return Steelwork(steel.room.holding(group), steel.loops, placed[-1], (*steel.groups, group))


def is_enough(joint: Analysis, steel: Steelwork, *, links: bool) -> bool:
    """Whether the loops that we placed pass, and the `links` too."""
    checks = [check for plate, loops in steel.loops.items() for check in loop_checks(joint.region, plate, loops)]
    checks += link_checks(joint.region, joint.ties, steel.links) if links else ()
    return all(check.status is Status.PASS for check in checks)


def best_loops(joints: Sequence[Analysis], spacings: Sequence[float] = LOOP_SPACINGS) -> BarRow:
    """The lightest row that passes everywhere, or else the one that fails least."""
    needs = {joint: _least_loop_area(joint) for joint in joints}
    hardest_first = sorted(joints, key=needs.__getitem__, reverse=True)
    rows = [
        BarRow(count, size, spacing)
        for spacing in spacings
        for size in _LOOP_SIZES
        for count in range(_LEAST, _MOST_LOOPS + 1)
    ]
    rows.sort(key=lambda row: (row.bars + 1) * (bar_area(row.diameter) + _LINK_LABOUR))
    for row in rows:
        enough = 2 * row.bars * bar_area(row.diameter) >= needs[hardest_first[0]]
        if enough and all(_loop_use(joint, row) <= PASS_LIMIT for joint in hardest_first):
            return row
    failing = max(hardest_first, key=lambda joint: _loop_use(joint, rows[0]))
    return min(rows, key=lambda row: _loop_use(failing, row))


def _least_loop_area(joint: Analysis) -> float:
    f_yd = joint.region.strength("f_yd")
    return max((float((plate.anchor_force / f_yd).max()) for plate in joint.open_plates), default=0.0)


def _loop_use(joint: Analysis, row: BarRow) -> float:
    placed = with_loops(joint, row).loops.items()
    checks = (check for plate, loops in placed for check in loop_checks(joint.region, plate, loops))
    return max((check.utilisation or 0.0 for check in checks), default=0.0)


def best_links(joints: Sequence[tuple[Analysis, Steelwork]]) -> BarRow:
    """Thicker than the column's own, which tells them apart in a drawing and in the model, unless those do not fit."""
    own = max(joint.ties.column.diameter if joint.ties.column else 0.0 for joint, _ in joints)
    found: list[tuple[float, float, BarRow]] = []
    for size in [*(size for size in _LINK_SIZES if size > own), *filter(None, [own])]:
        if size == own and any(use <= 1 for use, _, _ in found):
            break
        tried = [min(_link_uses(joint, steel, size), default=(float("inf"), _LEAST)) for joint, steel in joints]
        row = BarRow(max(_LEAST, *(count for _, count in tried)), size, _LINK_SPACING)
        found.append((max(use for use, _ in tried), row.bars * (bar_area(size) + _LINK_LABOUR), row))
    return min(found)[-1]


def _link_uses(joint: Analysis, steel: Steelwork, size: float) -> Iterator[tuple[float, int]]:
    """The utilisation, never under 1, and the count of links, up to the first count that passes."""
    ties, shape = joint.ties, link_shape(joint.region, joint.ties, size)
    for links in islice(
        placed_links(joint.region, ties, shape, _LINK_SPACING, steel.room) if shape else (), _MOST_LINKS
    ):
        use = float((ties.runs.area / ties.provided(ties.runs, links).clip(min=1e-9)).max())
        yield max(use, 1.0), len(links)
        if use <= 1:
            return
