"""Gives each result its bars."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

import numpy as np

from ifcdesign.checks.case import Case
from ifcdesign.checks.concrete import beam_bending, column_bending
from ifcdesign.checks.concrete.beam import beam_web
from ifcdesign.checks.concrete.beam_anchorage import ANCHORAGE, DEFAULT_BEARING, ends_of
from ifcdesign.checks.concrete.column_detailing import legs_needed
from ifcdesign.checks.concrete.cuts import REDUCED, net_share, nib_roots
from ifcdesign.checks.concrete.web import Web
from ifcdesign.checks.service.deflection import DEFLECTION
from ifcdesign.checks.sheet import Sheet
from ifcdesign.detailing.cages.beam_ends import is_anchored
from ifcdesign.detailing.cages.layout import Layout, lay_out
from ifcdesign.detailing.cages.link_shapes import Hoop, Ways
from ifcdesign.detailing.cages.plan import NoRoom, Plan
from ifcdesign.detailing.cages.voids import AT_END, Void, voids_of
from ifcdesign.detailing.cages.wall import WallLayouts
from ifcdesign.structure.annex import DesignBasis
from ifcdesign.structure.cage import BarSource, Cage, Links
from ifcdesign.structure.forces import KN, State
from ifcdesign.structure.member import Cut, Kind
from ifcdesign.structure.notation import parse_links
from ifcdesign.structure.problems import Notice
from ifcdesign.structure.rebar import BarGroup
from ifcdesign.structure.result import Check, MemberResult, Status, largest_utilisation
from ifcdesign.structure.section import Shape
from ifcdesign.structure.space import Mesh

_BY_LEVER = (beam_bending.BENDING.id, column_bending.BENDING.id, DEFLECTION.id)
_CORNERS = 4
_LINEAR = (Kind.COLUMN, Kind.BRACE, Kind.BEAM)


def with_bars(
    results: Sequence[MemberResult], design_basis: DesignBasis, meshes: Mapping[str, Mesh] = {}
) -> tuple[MemberResult, ...]:
    """`meshes` are the building's. They say where in its section a member has its holes and notches."""
    placer = _Placer(design_basis, meshes)
    return tuple(placer.placed(result) if is_drawn(result) else result for result in results)


def is_drawn(result: MemberResult) -> bool:
    """The cage that came nearest in a member that no cage saves must not be taken for one to build."""
    member = result.member
    if member.modelled or member.unread_bars or result.status is Status.NOT_CHECKED:
        return False
    fails = any(check.status is Status.FAIL and not _is_of_joint(result, check) for check in result.checks)
    return not (fails and result.cage and result.cage.source is BarSource.SUGGESTED)


def _is_of_joint(result: MemberResult, check: Check) -> bool:
    return any(check.part == joint.name for joint in result.joints)


def joint_bars(result: MemberResult) -> tuple[BarGroup, ...]:
    return tuple(group for joint in result.joints for group in joint.bars)


def with_notice(result: MemberResult, code: str, text: str) -> MemberResult:
    notice = Notice(code, f"{result.member.label}: {text}", result.member.global_id)
    return replace(result, notices=(*result.notices, notice))


class _Placer:
    """Remembers what it has laid out, for the members that are alike."""

    def __init__(self, design_basis: DesignBasis, meshes: Mapping[str, Mesh]) -> None:
        self._design_basis, self._meshes = design_basis, meshes
        self._layouts: dict[Plan, Layout | NoRoom] = {}
        self._walls = WallLayouts(meshes)
        self._hoops: dict[Hoop, list[Ways]] = {}
        self._voids: dict[object, tuple[Void, ...]] = {}
        self._shared: dict[tuple[BarGroup, ...], tuple[BarGroup, ...]] = {}

    def placed(self, result: MemberResult) -> MemberResult:
        try:
            if result.member.kind in _LINEAR and result.cage:
                return self._linear(result, result.cage)
            if result.member.kind is Kind.WALL and result.cage:
                return self._wall(result, result.cage)
            bars = joint_bars(result)
            return replace(result, bars=self._shared.setdefault(bars, bars)) if bars else result
        except NoRoom as error:
            cause = str(error)
        except Exception as error:  # One member's trouble must not stop the run.
            cause = f"laying them out stopped with {type(error).__name__}: {error}"
        return with_notice(result, "bars_not_drawn", f"its bars are not drawn or scheduled, since {cause}.")

    def _wall(self, result: MemberResult, cage: Cage) -> MemberResult:
        member, body, forces = result.member, result.member.body, result.forces
        assert body is not None
        assert forces is not None
        layout = self._walls.of(Case(member, body, forces, self._design_basis, cage), joint_bars(result))
        for text in layout.departures(result.checks):
            result = with_notice(result, "bars_need_detailing", text)
        return replace(result, bars=layout.groups)

    def _linear(self, result: MemberResult, cage: Cage) -> MemberResult:
        anchorage = next((check for check in result.checks if check.id == ANCHORAGE.id), None)
        plan = self._plan(result, cage, anchorage)
        if (layout := self._layouts.get(plan)) is None:
            try:
                layout = lay_out(plan, self._hoops)
                layout = replace(layout, groups=self._shared.setdefault(layout.groups, layout.groups))
            except NoRoom as error:
                layout = error
            self._layouts[plan] = layout
        if isinstance(layout, NoRoom):
            raise NoRoom(str(layout))
        for text in _departures(result, plan, layout, anchorage):
            result = with_notice(result, "bars_need_detailing", text)
        return replace(result, bars=layout.groups)

    def _plan(self, result: MemberResult, cage: Cage, anchorage: Check | None) -> Plan:
        member, body, forces = result.member, result.member.body, result.forces
        assert body is not None
        assert forces is not None
        case, is_beam = Case(member, body, forces, self._design_basis, cage), member.kind is Kind.BEAM
        web = beam_web(member) if is_beam else Web(*body.section.bounds, round=body.section.shape is Shape.CIRCLE)
        assert web is not None
        states = [state for state in (State.ULS, State.ACC) if state in forces.states]
        ends = [ends_of(Sheet(case), forces.of(state)) for state in states if is_beam]
        roots = nib_roots(case) if joint_bars(result) else []
        return Plan(
            is_beam,
            web,
            body.length,
            cage.bars,
            cage.links if is_beam or web.round else _with_inner_legs(cage, member.settings.links),
            cage.cover,
            (case.strength, cage.f_yk),
            member.settings.aggregate_mm,
            self._voids_of(result, case, cage.cover),
            joint_bars(result),
            (any(not start.simple for start, _ in ends), any(not end.simple for _, end in ends)),
            (any(x < body.length / 2 for x in roots), any(x >= body.length / 2 for x in roots)),
            "top" if anchorage and anchorage.values.get("face") == "top" else "bottom",
            State.ULS not in states,
            case,
            tuple(_corner_tubes(result)),
        )

    def _voids_of(self, result: MemberResult, case: Case, cover: float) -> tuple[Void, ...]:
        body = case.body
        cuts = tuple(cut for cut in body.cuts if not _is_crossing(result, case, cut))
        if not cuts and len(body.section.rings) == 1:
            return ()
        mesh = self._meshes.get(result.member.global_id) if cuts else None
        triangles = None if mesh is None else np.round(body.frame.to_local(mesh.vertices), 1)[mesh.triangles] + 0.0
        key = body.section, body.length, cuts, cover, None if triangles is None else triangles.tobytes()
        return self._voids.get(key) or self._voids.setdefault(key, voids_of(body, cuts, cover, triangles))


def _corner_tubes(result: MemberResult) -> Iterator[BarGroup]:
    """At the foot of a column whose dowels lap with its corner bars. Other tubes are ringed by bars of their own."""
    for joint in result.joints:
        if "tube_mm" in joint.sizes and len(joint.bars) == 1 and len(joint.bars[0].offsets) == _CORNERS:
            corners = (0.0, 0.0, 0.0), (joint.sizes["embedment_mm"], 0.0, 0.0)
            yield replace(joint.bars[0], diameter=joint.sizes["tube_mm"], corners=corners)


def _with_inner_legs(cage: Cage, given: str | None) -> tuple[Links, ...]:
    """Links that were given without a count of legs were verified as having those that the bars need."""
    if not (given and (note := parse_links(given)) and not note.legs):
        return cage.links
    top, side = max(bar.z + bar.diameter / 2 for bar in cage.bars), max(bar.y + bar.diameter / 2 for bar in cage.bars)
    legs_z = legs_needed([bar.y for bar in cage.bars if bar.z + bar.diameter > top])
    legs_y = legs_needed([bar.z for bar in cage.bars if bar.y + bar.diameter > side])
    return tuple(replace(links, legs_z=legs_z, legs_y=legs_y) for links in cage.links)


def _is_crossing(result: MemberResult, case: Case, cut: Cut) -> bool:
    """Whether the exporter gave this concrete to a floor or a member that crosses. The bars go through it."""
    body = case.body
    if cut.start <= AT_END or cut.end >= body.length - AT_END or any(c.id == REDUCED.id for c in result.checks):
        return False
    return cut.remaining == 0 or not (cut.hole or cut.remaining >= net_share(case))


def _departures(result: MemberResult, plan: Plan, layout: Layout, anchorage: Check | None) -> Iterator[str]:
    """Where the concrete or a joint leaves no room for what was verified."""
    for start, end in layout.gaps:
        yield f"no link fits between {start:.0f} and {end:.0f} mm, which is more than the spacing that was verified."
    own = tuple(check for check in result.checks if check.part is None and check.id in _BY_LEVER)
    if 1 / (1 + layout.loss) < (largest_utilisation(own) or 0.0) <= 1:
        yield (
            f"the bends of the links push the corner bars in, which can cost up to {layout.loss:.1%} of the "
            "resistance. That is more than the member has to spare: verify the bars with --accept-bars."
        )
    if anchorage is None or anchorage.status is not Status.PASS or not anchorage.values.get("bent"):
        return
    settings, annex = plan.case.member.settings, Sheet(plan.case).annex
    f_yd = plan.strengths[1] / annex["gamma_s_accidental" if plan.accidental_only else "gamma_s"]
    force, bearing = KN * float(anchorage.values["F_E_kN"]), settings.bearing_mm or DEFAULT_BEARING
    if not all(is_anchored(anchors, force, f_yd, bearing) for anchors in layout.anchors):
        yield f"there is no room for the bends that anchor the {plan.leading} bars. Add U-bars or end plates."
