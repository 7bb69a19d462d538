"""Gives each concrete member the bars that the model has in it."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from ifcdesign.read.ifc.bars.cages import with_cage
from ifcdesign.read.ifc.bars.corbels import corbel_owners
from ifcdesign.read.ifc.bars.elements import Unread, bar_elements, read_bars
from ifcdesign.read.ifc.bars.gables import Gable, lacks_concrete
from ifcdesign.read.ifc.bars.hosts import Boxes, Host, place_rods
from ifcdesign.read.ifc.bars.outline import Outline
from ifcdesign.read.ifc.bars.rod import Rod
from ifcdesign.read.ifc.bars.wall_parts import with_wall_parts
from ifcdesign.read.ifc.geometry import Geometry
from ifcdesign.read.project import Project
from ifcdesign.structure.material import MaterialKind
from ifcdesign.structure.member import Kind, Member
from ifcdesign.structure.problems import Notice, Reason
from ifcdesign.structure.rebar import ModelledBar
from ifcdesign.structure.space import Mesh

_KINDS = (Kind.COLUMN, Kind.BEAM, Kind.WALL, Kind.BRACE)
_MEND = "Export the bars as swept solids, or mend them in the model."


def attach_bars(
    model: Any, geometry: Geometry, members: Sequence[Member], project: Project
) -> tuple[tuple[Member, ...], tuple[Notice, ...]]:
    """The same members in order, with their modelled and unread bars, and notices on bars that serve none."""
    elements = bar_elements(model, members)
    if not elements:
        return tuple(members), ()
    rods, unread = read_bars(model, elements, geometry, members, project)
    hosts = {
        member: Host(member.kind, member.body, Outline(member.body.section))
        for member in members
        if member.body and member.kind in _KINDS and member.material.kind is MaterialKind.CONCRETE
    }
    owners = corbel_owners(rods, hosts)
    hostless = place_rods(rods, list(hosts.values()), {rod: hosts[owner] for rod, owner in owners.items()})
    touched = _touched(unread, hosts)
    inside = _inside(rods, hosts, owners)
    attached = []
    for member in members:
        host = hosts.get(member)
        result = with_cage(member, host, _gable(model, geometry, member, host)) if host else member
        if within := inside.get(member):
            result = with_wall_parts(replace(result, modelled_bars=within))
        if bars := touched.get(member):
            result = replace(result, unread_bars=Reason("unread_bars", _unread_text(bars, "in this member"), _MEND))
        attached.append(result)
    reported = {bar for bars in touched.values() for bar in bars}
    return tuple(attached), _notices(hostless, [bar for bar in unread if bar not in reported])


def _gable(model: Any, geometry: Geometry, member: Member, host: Host) -> Gable | None:
    if host.kind is not Kind.WALL or not host.uses or not lacks_concrete(host.body):
        return None
    solid = _solid(model, geometry, member)
    return Gable.of(host.body, solid) if solid else None


def _solid(model: Any, geometry: Geometry, member: Member) -> Mesh | None:
    try:
        return geometry.mesh(model.by_guid(member.global_id))
    except RuntimeError:
        return None


def _inside(
    rods: Sequence[Rod], hosts: dict[Member, Host], owners: dict[Rod, Member]
) -> dict[Member, tuple[ModelledBar, ...]]:
    """The rods that reach into the box of each member, or into its corbels, in its axes."""
    boxes, found = Boxes([rod.points for rod in rods]), {}
    for member, host in hosts.items():
        near = (rods[index] for index in boxes.touching(host.body))
        found[member] = [rod for rod in near if rod not in owners and host.meets(rod.points)]
    for rod, member in owners.items():
        found[member].append(rod)
    return {
        member: tuple(ModelledBar(hosts[member].body.frame.to_local(rod.points), rod.diameter, rod.f_yk) for rod in own)
        for member, own in found.items()
    }


def _touched(unread: Sequence[Unread], hosts: dict[Member, Host]) -> dict[Member, list[Unread]]:
    """The unread bars that reach into each member. One whose place is unknown goes with its cast unit."""
    if not unread:
        return {}
    placed = [bar for bar in unread if len(bar.points)]
    boxes = Boxes([bar.points for bar in placed])
    by_owner = defaultdict(list)
    for bar in unread:
        for owner in () if len(bar.points) else bar.owners:
            by_owner[owner].append(bar)
    touched = {}
    for member, host in hosts.items():
        near = (placed[index] for index in boxes.touching(host.body))
        touched[member] = [*(bar for bar in near if host.meets(bar.points)), *by_owner[member.global_id]]
    return touched


def _unread_text(bars: Sequence[Unread], where: str) -> str:
    first = bars[0]
    if len(bars) == 1:
        return f"The bar {first.global_id} {where} could not be read: {first.cause}."
    return f"{len(bars)} bars or bar groups {where} could not be read. The first is {first.global_id}: {first.cause}."


def _notices(hostless: Sequence[Rod], unread: Sequence[Unread]) -> tuple[Notice, ...]:
    notices = []
    if hostless:
        bars = "1 modelled bar is" if len(hostless) == 1 else f"{len(hostless)} modelled bars are"
        message = f"{bars} part of no concrete column, beam or wall. Bars of slabs and foundations are not checked."
        notices.append(Notice("bars_without_host", message, hostless[0].global_id))
    if unread:
        notices.append(Notice("unread_bars", f"{_unread_text(unread, 'with no host')} {_MEND}", unread[0].global_id))
    return tuple(notices)
