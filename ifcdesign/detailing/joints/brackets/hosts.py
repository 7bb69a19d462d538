"""Designs or verifies the brackets of each host, and reports them."""

from collections.abc import Hashable, Iterator, Sequence
from dataclasses import replace

from ifcdesign.analysis.brace_joints import braced_corbels
from ifcdesign.checks.joints.brackets import specs
from ifcdesign.checks.joints.brackets.model import Concrete, Findings, Load
from ifcdesign.checks.joints.brackets.modelled import verify_modelled
from ifcdesign.checks.joints.core import Strengths, balanced
from ifcdesign.checks.sheet import Sheet
from ifcdesign.detailing.joints.brackets.given import Given, as_settings
from ifcdesign.detailing.joints.brackets.ledges import LEDGES, ledged
from ifcdesign.detailing.joints.brackets.planner import Planner
from ifcdesign.detailing.joints.brackets.room import Recipe
from ifcdesign.detailing.joints.brackets.search import Design
from ifcdesign.detailing.joints.brackets.survey import are_back_to_back, with_earlier
from ifcdesign.detailing.joints.brackets.tasks import OTHER_MEANS, Surveyor, Task, tie_spec
from ifcdesign.detailing.joints.brackets.unloaded import stand_in
from ifcdesign.detailing.joints.family import Addition, Site
from ifcdesign.structure.brackets import Bracket, BracketKind
from ifcdesign.structure.cage import BarSource
from ifcdesign.structure.joints import Joint, Truss
from ifcdesign.structure.member import Member
from ifcdesign.structure.problems import Reason
from ifcdesign.structure.rebar import BarGroup

Envelopes = dict[Hashable, dict[Strengths, Load]]

_BARS_MISSING = Reason(
    "joint_bars_missing",
    "The member has modelled bars, but the ties of this joint are missing from the model; its bars are suggested.",
    "Model the bars of the joint, or give them as settings.",
)


def hosts(site: Site) -> list[str]:
    return [member.global_id for member in site.building.members if member.brackets]


def design(site: Site) -> Iterator[Addition]:
    yield from _designed(site)
    for sheet in (Sheet(site.cases[host]) for host in ledged(site.building) if host in site.cases):
        sheet.leave_out(LEDGES)
        yield Addition(sheet.case.member.global_id, verdict=sheet.close())


def _designed(site: Site) -> Iterator[Addition]:
    members = [member for member in site.building.members if member.brackets]
    if not members:
        return
    braced = braced_corbels(site.building, site.forces)
    brackets = {
        member: [one for one in member.brackets if not _is_for_braces(member, one, braced)] for member in members
    }
    surveyor, planner = Surveyor(site), Planner()
    sheets = {member: Sheet(site.cases[member.global_id]) for member in members if member.global_id in site.cases}
    unloaded = {member: sheet for member in members if member not in sheets and (sheet := stand_in(site, member))}
    sheets |= unloaded
    tasks = {
        member: [task for bracket in brackets[member] if (task := surveyor.task(sheet, bracket))]
        for member, sheet in sheets.items()
    }
    envelopes: Envelopes = {}
    for member, task in ((member, task) for member, own in tasks.items() for task in own):
        envelope = envelopes.setdefault(_likeness(member, task), {})
        for load in task.loads:
            most = envelope.get(load.strengths, load)
            envelope[load.strengths] = Load(max(load.F, most.F), max(load.H, most.H), load.strengths)
    for member in members:
        if member not in sheets or (member in unloaded and not tasks[member]):
            yield Addition(member.global_id, tuple(map(_joint, member.brackets)))
            continue
        found = _Host(sheets[member], brackets[member], planner, envelopes).addition(tasks[member])
        if member in unloaded:
            found = replace(found, joints=tuple(replace(joint, bars=()) for joint in found.joints), alone=True)
        yield found


def _is_for_braces(member: Member, corbel: Bracket, braced: set[tuple[str, str]]) -> bool:
    """A corbel that carries nothing else is part of the brace joint."""
    is_bare = not (corbel.seats or corbel.pad or member.settings.bracket_load_kN)
    return is_bare and (member.global_id, corbel.name) in braced


def _likeness(member: Member, task: Task) -> Hashable:
    return member.mark or member.global_id, task.room.concrete


class _Host:
    def __init__(self, sheet: Sheet, brackets: Sequence[Bracket], planner: Planner, envelopes: Envelopes) -> None:
        self._sheet, self._case, self._planner, self._envelopes = sheet, sheet.case, planner, envelopes
        self._placed: list[BarGroup] = []
        self._recipes: dict[Concrete, Recipe] = {}
        self._remedies: dict[str, list[str]] = {}
        self._joints = {bracket.name: _joint(bracket) for bracket in brackets}

    def addition(self, tasks: Sequence[Task]) -> Addition:
        # The corbel that needs the most steel takes the best place for it.
        waiting = [task for task in tasks if not self._verified_as_modelled(task)]
        waiting.sort(
            key=lambda task: -max(load.F for load in task.loads) * task.room.concrete.pad.x / task.bracket.depth
        )
        while waiting:
            task = waiting.pop(0)
            twin = next((other for other in waiting if _are_twins(task, other)), None)
            if twin and self._designed_together(task, twin):
                waiting.remove(twin)
            else:
                self._report_design(task, self._design(task))
        remedy = ". ".join(f"At {' and '.join(names)}, {mend}" for mend, names in self._remedies.items())
        return Addition(self._case.member.global_id, tuple(self._joints.values()), self._sheet.close(), remedy or None)

    def _given(self, task: Task) -> Given:
        return Given.of(self._case.member.settings, task.room.concrete)

    def _verified_as_modelled(self, task: Task) -> bool:
        """The project's bars win over the model's."""
        member, body = self._case.member, self._case.body
        if self._given(task).has_bars or not member.modelled_bars:
            return False
        bars = [
            replace(bar, points=task.frame.to_local(body.frame.to_world(bar.points))) for bar in member.modelled_bars
        ]
        f_yk = min(bar.f_yk or float("inf") for bar in bars)
        loads = task.loads
        if self._case.cage and f_yk < self._case.cage.f_yk:
            share = f_yk / self._case.cage.f_yk
            loads = tuple(
                replace(one, strengths=replace(one.strengths, f_yd=share * one.strengths.f_yd)) for one in loads
            )
        if found := verify_modelled(task.room.concrete, loads, bars):
            self._report(task, found[0], BarSource.MODELLED, found[1])
        elif self._case.cage and self._case.cage.source is BarSource.MODELLED:
            self._sheet.add(specs.MODELLED.skip(_BARS_MISSING, part=task.bracket.name))
        return bool(found)

    def _design(self, task: Task, *, through: bool = False) -> Design:
        room = replace(with_earlier(task.room, self._case, task.frame, self._placed), through=through)
        envelope = tuple(self._envelopes[_likeness(self._case.member, task)].values())
        return self._planner.design(room, task.loads, envelope, self._given(task), self._recipes.get(room.concrete))

    def _designed_together(self, task: Task, twin: Task) -> bool:
        """Equal corbels back to back share a tie that runs through the host."""
        one, other = self._design(task, through=True), self._design(replace(task, loads=twin.loads), through=True)
        if not (one.layout and other.layout and one.layout.groups == other.layout.groups):
            return False
        own = tuple(group for group in one.layout.groups if group not in one.layout.shared)
        self._report_design(task, one)
        self._report_design(twin, replace(other, layout=replace(other.layout, groups=own)))
        return True

    def _report_design(self, task: Task, found: Design) -> None:
        name, layout, bars = task.bracket.name, found.layout, []
        source = BarSource.GIVEN if self._given(task).has_bars else BarSource.SUGGESTED
        if layout and layout.clear:
            bars = [replace(group.moved(task.frame, self._case.body.frame), part=name) for group in layout.groups]
            self._placed += bars
        elif layout:
            sentence = f"The given bars of {name} were verified as stated, but could not be placed clear of the others."
            self._sheet.assume(sentence)
            self._sheet.warn("joint_bars_clash", sentence)
        if found.recipe and found.is_built:
            self._recipes.setdefault(task.room.concrete, found.recipe)
        summary = as_settings(found.recipe) if found.recipe else ""
        self._report(task, found.findings, source if found.recipe else None, summary, tuple(bars))

    def _report(
        self, task: Task, findings: Findings, source: BarSource | None, summary: str, bars: tuple[BarGroup, ...] = ()
    ) -> None:
        sheet, name, spec, pad = self._sheet, task.bracket.name, tie_spec(task.bracket), task.room.concrete.pad
        truss = findings.truss and balanced(sheet, _upright(findings.truss, task.bracket), spec, name)
        if findings.truss and not truss:
            return
        mend = None
        if not findings.passes:
            stated = source in (BarSource.GIVEN, BarSource.MODELLED)
            mend = self._planner.remedy(task.room, task.loads, findings, stated=stated)
            fallback = "widen or deepen the joint, or use stronger concrete"
            self._remedies.setdefault(mend or fallback, []).append(name)
        if findings.outside:
            advice = f"{mend[0].upper()}{mend[1:]}, or check the joint by other means." if mend else OTHER_MEANS
            sheet.add(spec.skip(Reason("bracket_outside_method", findings.outside, advice), part=name))
        for check in findings.checks:
            sheet.add(replace(check, part=name))
        pad_sizes = {"a_c_mm": pad.x, "pad_length_mm": pad.length, "pad_width_mm": pad.width, "pad_t_mm": pad.depth}
        joint = self._joints[name]
        self._joints[name] = replace(
            joint, sizes={**joint.sizes, **pad_sizes}, source=source, summary=summary, truss=truss, bars=bars
        )


def _are_twins(task: Task, other: Task) -> bool:
    concrete = task.room.concrete
    equal = not concrete.dapped and concrete == other.room.concrete and task.room.holes == other.room.holes
    return equal and are_back_to_back(task.frame, other.frame, concrete.behind)


def _upright(truss: Truss, bracket: Bracket) -> Truss:
    """In the axes of the joint, where a corbel's concrete lies below the bearing face."""
    if bracket.kind is BracketKind.DAPPED_END:
        return truss
    nodes, loads = ({name: (x, -s) for name, (x, s) in points.items()} for points in (truss.nodes, truss.loads))
    return replace(truss, nodes=nodes, loads=loads)


def _joint(bracket: Bracket) -> Joint:
    """With a stretch of the host behind it."""
    h, tip, reach, behind = bracket.depth, bracket.tip_depth, bracket.projection, bracket.behind
    if bracket.kind is BracketKind.CORBEL:
        above, below = h / 2, -1.5 * h
        outline = [(0, above), (-behind, above), (-behind, below), (0, below), (0, -h), (reach, -tip), (reach, 0)]
    else:
        back, soffit = -1.5 * behind, h - behind
        outline = [(reach, 0), (reach, tip), (0, h), (back, h), (back, soffit), (0, soffit)]
    return Joint(
        bracket.name,
        str(bracket.kind),
        bracket.frame,
        tuple((float(x), float(z)) for x, z in (*outline, (0, 0))),
        bracket.width,
        {"width_mm": bracket.width, "depth_mm": h, "tip_depth_mm": tip, "projection_mm": reach},
        tuple(seat.global_id for seat in bracket.seats),
    )
