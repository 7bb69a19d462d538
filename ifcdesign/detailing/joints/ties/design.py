"""Takes the precast walls and columns of a building to their ties, one stack at a time."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from ifcdesign.analysis.robustness.classes import is_concrete_upright, robustness_of
from ifcdesign.analysis.robustness.loads import StoreyLoads
from ifcdesign.analysis.robustness.uprights import Upright, standing_together, uprights_of
from ifcdesign.checks.joints.tie_parts import JointTie, Shoe, Ties, TubeTie
from ifcdesign.checks.joints.ties import NEEDS_RISK_ASSESSMENT, PART, SPECS, verify_ties
from ifcdesign.checks.sheet import Sheet
from ifcdesign.detailing.joints.family import Addition, Site
from ifcdesign.detailing.joints.ties.bars import Room, clear_of, tie_bars
from ifcdesign.detailing.joints.ties.columns import column_ties
from ifcdesign.detailing.joints.ties.continuity import follow, running_through
from ifcdesign.detailing.joints.ties.horizontal import state_horizontal_ties
from ifcdesign.detailing.joints.ties.host import Host
from ifcdesign.detailing.joints.ties.modelled import modelled_ties
from ifcdesign.detailing.joints.ties.stated import Fixed, joint_ties, stated_ties
from ifcdesign.detailing.joints.ties.walls import Joints, wall_ties
from ifcdesign.detailing.joints.ties.words import as_settings, drawing_note
from ifcdesign.structure.cage import BarSource
from ifcdesign.structure.joints import Joint
from ifcdesign.structure.problems import Reason
from ifcdesign.structure.rebar import BarGroup

_STATE_THE_LOAD = "Model the floors, or state one floor's load in the accidental combination with tie_load_kN."
NO_LOAD = Reason(
    "tie_load_unknown", "The load of one storey on the member, for its ties, is not known.", _STATE_THE_LOAD
)
_AS_ANCHORAGE = (
    "A tie is anchored in its tube, and the tube's bond to the concrete is taken for granted. tie_tube_as_lap = true "
    "checks it as a lap."
)
_TAKEN_AS_PRECAST = "The wall is taken as precast for its ties. Set precast = false if it is cast in place."
_NO_ROOM = (
    "No ties that hold the member fit in it: make it larger, move its openings, or count its joints with tie_joints"
)


def tied_members(site: Site) -> list[str]:
    robustness = robustness_of(site.building, site.design_basis, site.path)
    return [key for key, case in site.cases.items() if robustness.ties(case.member)]


def design_ties(site: Site) -> Iterator[Addition]:
    return _Design(site).additions()


class _Design:
    def __init__(self, site: Site) -> None:
        self._site, self._robustness = site, robustness_of(site.building, site.design_basis, site.path)
        self._loads = StoreyLoads(site.building, site.design_basis, site.path, site.forces)
        self._bars: dict[tuple[Ties, Room], tuple[BarGroup, ...]] = {}

    def additions(self) -> Iterator[Addition]:
        site, robustness = self._site, self._robustness
        is_known = robustness.origin.stated or robustness.needs_vertical_ties or bool(site.path and site.path.levels)
        if not (is_known and robustness.name != "1") and not tied_members(site):
            return
        for group in standing_together(uprights_of(site.building.members)):
            hosts = []
            for upright in group:
                case = site.cases.get(upright.member.global_id)
                if case is None or case.cage is None:
                    continue
                sheet = Sheet(case)
                if host := self._begun(upright, sheet):
                    hosts.append(host)
                elif (verdict := sheet.close()).not_covered or verdict.checks:
                    yield Addition(case.member.global_id, verdict=verdict)
            if hosts:
                yield from self._stack(group, hosts)

    def _begun(self, upright: Upright, sheet: Sheet) -> Host | None:
        """Puts on the sheet what the class asks of the member. None if it has no vertical ties to design."""
        member, robustness = upright.member, self._robustness
        if not robustness.is_precast(member):
            if robustness.needs_vertical_ties:
                unless = "" if member.settings.precast is False else ", unless precast = true"
                sheet.leave_out(f"the ties of robustness class {robustness.name}{unless}")
            return None
        sheet.note("robustness_class", robustness.name, robustness.origin)
        for sentence in robustness.assumptions:
            sheet.assume(sentence)
        load, specs = self._loads.of(upright, sheet.annex), SPECS[member.kind]
        if robustness.name != "1":
            state_horizontal_ties(sheet, robustness, load)
        if not robustness.ties(member):
            return None
        if not member.settings.precast and not member.settings.asks_for_ties and upright.is_wall:
            sheet.assume(_TAKEN_AS_PRECAST)
        if robustness.name == "3b":
            sheet.add(specs.risk.skip(NEEDS_RISK_ASSESSMENT, part=PART))
        if load is None:
            sheet.add(specs.force.skip(NO_LOAD, part=PART))
            return None
        sheet.note("tie_load_kN", round(load.floor / 1000, 1), load.origin)
        if not load.origin.stated:
            sheet.assume(load.origin.detail)
            sheet.mark_estimated()
        earlier = tuple(group for joint in self._site.results[member.global_id].joints for group in joint.bars)
        return Host.of(upright, sheet, load, self._site.path, earlier)

    def _stack(self, group: Sequence[Upright], hosts: Sequence[Host]) -> Iterator[Addition]:
        fixed: dict[Host, Fixed] = {}
        joints: dict[Host, tuple[JointTie | None, tuple[float, ...]]] = {}
        for host in hosts:
            own, at_ends = stated_ties(host) or modelled_ties(host, _from_below(host, fixed)), joint_ties(host)
            if reason := next((found for found in (own, at_ends) if isinstance(found, Reason)), None):
                host.sheet.add(SPECS[host.upright.member.kind].force.skip(reason, part=PART))
                yield Addition(host.upright.member.global_id, verdict=host.sheet.close())
            elif not isinstance(at_ends, Reason):
                joints[host] = at_ends
                fixed |= {host: own} if isinstance(own, Fixed) else {}
        if not joints:
            return
        joints = dict(running_through(joints))
        found = _chosen(group, fixed, joints)
        by_upright, ours = {host.upright: ties for host, ties in found.items()}, None if fixed else found
        for host, ties in found.items():
            addition = self._verified(host, ties, by_upright)
            if addition.verdict and addition.verdict.failing:
                ours = ours or _chosen(group, {}, joints)
                remedy = f"The ties pass with {as_settings(host, ours[host])}"
                addition = replace(addition, remedy=remedy if host.is_held_by(ours[host]) else _NO_ROOM)
            yield addition

    def _verified(self, host: Host, ties: Ties, found: Mapping[Upright, Ties]) -> Addition:
        sheet, member = host.sheet, host.upright.member
        if host.load.at_most and not host.is_held_by(ties):
            sheet.add(SPECS[member.kind].force.skip(NO_LOAD, part=PART))
            return Addition(member.global_id, verdict=sheet.close())
        verify_ties(sheet, ties, host.demand, host.strengths)
        follow(host, found, self._site.path, founded=self._is_founded(host))
        _remark(host, ties)
        sheet.state(drawing_note(host, ties))
        verdict, bars = sheet.close(), tuple[BarGroup, ...]()
        if ties.source is not BarSource.MODELLED and all(c.id != SPECS[member.kind].fit.id for c in verdict.failing):
            if (key := (ties, Room.of(host))) not in self._bars:
                self._bars[key] = tie_bars(*key)
            bars = clear_of(self._bars[key], host.earlier)
        return Addition(member.global_id, (_joint(host, ties, bars),), verdict)

    def _is_founded(self, host: Host) -> bool:
        site, upright = self._site, host.upright
        if upright.below:
            return False
        supports = self._loads.supports_of(upright)
        if not supports:
            return site.path is None or upright.bottom <= site.path.ground + 1500
        carriers = (site.results[key].member for key in supports if key and key in site.results)
        is_on_concrete = not upright.is_wall and any(map(is_concrete_upright, carriers))
        return is_on_concrete or host.sheet.case.surroundings.grounded


def _chosen(group: Sequence[Upright], fixed: Mapping[Host, Fixed], joints: Joints) -> dict[Host, Ties]:
    hosts = list(joints)
    return _with_top_tubes(wall_ties(group, hosts, fixed, joints) if group[0].is_wall else column_ties(hosts, fixed))


def _with_top_tubes(found: dict[Host, Ties]) -> dict[Host, Ties]:
    """Nothing is grouted over the topmost member. Its tubes hold the bars from below, which must be long enough."""
    tubes = {
        host.upright: ties.inner
        for host, ties in found.items()
        if ties.source is BarSource.SUGGESTED and isinstance(ties.inner, TubeTie)
    }
    lengths = {one: tube.embedment for one, tube in tubes.items()}
    under = {top: [one for one in top.below if one in tubes] for top in tubes if not top.above}
    for top, one in ((top, one) for top, lower in under.items() for one in lower):
        lengths[one] = max(lengths[one], lengths[top])
    lengths |= {top: min(lengths[one] for one in lower) for top, lower in under.items() if lower}
    return found | {
        host: replace(ties, inner=replace(tubes[host.upright], embedment=lengths[host.upright]))
        for host, ties in found.items()
        if host.upright in tubes
    }


def _from_below(host: Host, fixed: Mapping[Host, Fixed]) -> float | None:
    if not host.upright.member.modelled_bars:
        return None
    below = (own.inner for other, own in fixed.items() if other.upright in host.upright.below)
    return min((inner.embedment for inner in below if isinstance(inner, TubeTie)), default=None)


def _remark(host: Host, ties: Ties) -> None:
    sheet, inner = host.sheet, ties.inner if ties.places else None
    if isinstance(inner, TubeTie) and not (inner.as_lap or inner.on_main_bars):
        sheet.assume(_AS_ANCHORAGE)
    if isinstance(inner, Shoe):
        sheet.leave_out("the anchorage of the bolts of the ties, and the extra steel at their shoes")
        room = Room.of(host)
        if host.upright.is_wall and inner.lap_bars and not tie_bars(ties, room):
            sheet.warn(
                "tie_shoe_crowded", f"The bars of a {inner.name} have no room by the mesh. Agree on it with the maker."
            )
    if ties.ends:
        sheet.leave_out("the loss of both walls at a vertical joint, and the edge steel at its loops")
    if ties.source is BarSource.SUGGESTED and host.cage.source is BarSource.MODELLED:
        sheet.assume("The vertical ties are missing from the model. The member passes only with the suggested ones.")
        sheet.warn("tie_bars_missing", "The model has its bars but no vertical ties, so those are suggested.")


def _joint(host: Host, ties: Ties, bars: tuple[BarGroup, ...]) -> Joint:
    body, upright = host.body, host.upright
    half, length = body.section.h / 2, body.length
    sizes = {"floor_depth_mm": host.depth, "inner_ties": len(ties.places), "joint_ties": len(ties.ends)}
    if isinstance(ties.inner, TubeTie) and ties.places:
        sizes |= {"tube_mm": ties.inner.tube, "embedment_mm": ties.inner.embedment}
    return Joint(
        PART,
        "ties",
        body.frame,
        ((0.0, -half), (length, -half), (length, half), (0.0, half)),
        body.section.b,
        sizes,
        tuple(other.member.global_id for other in (*upright.below, *upright.above)),
        ties.source,
        as_settings(host, ties),
        bars=bars,
    )
