"""A run as the published results."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from datetime import UTC, datetime
from typing import Any

import numpy as np

from ifcdesign.structure.annex import Annex
from ifcdesign.structure.arrays import Floats
from ifcdesign.structure.building import Ignored, ModelFile
from ifcdesign.structure.cage import Cage
from ifcdesign.structure.entry_points import Plugin
from ifcdesign.structure.floors import KPA
from ifcdesign.structure.forces import COMPONENTS, KN, KNM, MY, Action, Forces, LoadCase, N, T
from ifcdesign.structure.joints import Joint, Truss
from ifcdesign.structure.member import Body, Kind
from ifcdesign.structure.origin import Input
from ifcdesign.structure.result import Check, Detail, MemberResult, Run, Status
from ifcdesign.structure.revision import Changes
from ifcdesign.structure.space import Frame, Vector
from ifcdesign.structure.stability import Stability
from ifcdesign.structure.version import __version__
from ifcdesign.write import schema
from ifcdesign.write.calculation.sources import element_labels, load_sources
from ifcdesign.write.figures import number, pair, ratio
from ifcdesign.write.load_summary import permanent_balance
from ifcdesign.write.schema import Results
from ifcdesign.write.wording import check_reason, has_suggested_bars, is_estimate, reason_text, reasons_of, verdict

# Each column of the force table, with its size in N or Nmm.
FORCE_COLUMNS = tuple((f"{name}_kN", KN) if i < T else (f"{name}_kNm", KNM) for i, name in enumerate(COMPONENTS))
_AXIAL = FORCE_COLUMNS[N][0]
# A bar that stops at the cover still belongs to the end section.
_END_ZONE_MM = 100.0


def results_document(run: Run, plugins: Sequence[Plugin] = ()) -> Results:
    labels = element_labels(run.building)
    return _document(run, plugins, [member_info(result, labels) for result in run.results])


def outline_of(run: Run, plugins: Sequence[Plugin] = ()) -> Results:
    """The document with only the verdict of each member, and none of its calculation. It takes a tenth of the room."""
    return _document(run, plugins, [_member(result, bars=[], inputs=[], checks=[], parts=[]) for result in run.results])


def member_info(result: MemberResult, labels: Mapping[str, str]) -> schema.MemberInfo:
    """`labels` are the `element_labels` of the building."""
    return _member(
        result,
        bars=_main_bars(result),
        inputs=[_input(item) for item in result.inputs],
        loads=_loads(result.loads, result.member.kind) if result.loads else None,
        load_sources=load_sources(result.carries, labels) or None,
        checks=[check_info(check) for check in result.checks],
        parts=[schema.PartInfo(global_id=p.global_id, name=p.name, role=p.role) for p in result.member.parts],
        joints=[_joint(joint) for joint in result.joints],
    )


def _document(run: Run, plugins: Sequence[Plugin], members: list[schema.MemberInfo]) -> Results:
    return Results(
        format=1,
        program=schema.Program(name="ifcdesign", version=__version__),
        plugins=[schema.PluginInfo(group=p.group, name=p.name, package=p.package, version=p.version) for p in plugins],
        time=run_time(run),
        model=_model(run.building.file),
        annex=_annex(run.design_basis.annex),
        consequence_class=run.design_basis.consequence_class,
        summary=summary_of(run),
        changes=_changes(run.changes) if run.changes else None,
        warnings=[schema.RunWarning(code=n.code, message=n.message, global_id=n.global_id) for n in run.warnings],
        balance=_balance(run) if run.balances else None,
        stability=[_stability(block) for block in run.stability],
        findings=[
            schema.FindingInfo(code=f.code, title=f.title, text=f.text, global_ids=list(f.global_ids))
            for f in run.findings
        ],
        assumptions=list(dict.fromkeys(run.assumptions)),
        ignored=[_ignored(element) for element in run.building.ignored],
        members=members,
    )


def run_time(run: Run) -> datetime:
    return run.time.astimezone(UTC).replace(microsecond=0)


def summary_of(run: Run) -> schema.Summary:
    statuses = Counter(result.status for result in run.results)
    return schema.Summary(
        members=len(run.results),
        ignored=len(run.building.ignored),
        passed=statuses[Status.PASS],
        failed=statuses[Status.FAIL],
        incomplete=statuses[Status.INCOMPLETE],
        not_checked=statuses[Status.NOT_CHECKED],
        passed_with_suggested_bars=sum(has_suggested_bars(r) and r.status is Status.PASS for r in run.results),
        estimated=sum(map(is_estimate, run.results)),
        accepted=sum(result.accepted for result in run.results),
    )


def _changes(changes: Changes) -> schema.ChangesInfo:
    members = [
        schema.MemberChangeInfo(global_id=m.global_id, label=m.label, change=m.change, before=m.before)
        for m in changes.members
    ]
    counts = {str(change): count for change, count in changes.counts.items()}
    return schema.ChangesInfo(previous=changes.previous, counts=counts, members=members)


def _balance(run: Run) -> schema.BalanceInfo:
    # Two analyses may each have a case of one name.
    sums: defaultdict[str, Floats] = defaultdict(lambda: np.zeros(2))
    for balance in run.balances:
        sums[balance.case.name] += (balance.applied / KN, balance.reached / KN)
    cases = {
        name: schema.CaseBalance(applied_kN=number(a), reached_ground_kN=number(r)) for name, (a, r) in sums.items()
    }
    applied, reached = permanent_balance(run)
    return schema.BalanceInfo(applied_kN=number(applied), reached_ground_kN=number(reached), cases=cases)


def _stability(block: Stability) -> schema.StabilityInfo:
    sways = [
        schema.SwayInfo(
            direction=sway.direction,
            bearing_deg=number(round(sway.bearing, 2)),
            wind_kN=number(sway.wind / KN),
            base_shear_kN=number(sway.base_shear / KN),
            overturning=ratio(sway.overturning),
            second_order=ratio(sway.second_order),
            braced=bool(sway.braced),
            held_by=list(sway.held_by),
        )
        for sway in block.sways
    ]
    return schema.StabilityInfo(
        name=block.name,
        height_mm=number(block.height),
        storeys=block.storeys,
        peak_pressure_kPa=number(block.peak_pressure / KPA),
        inclination=number(block.inclination),
        sways=sways,
    )


def _model(file: ModelFile) -> schema.ModelInfo:
    return schema.ModelInfo(
        file=file.name,
        ifc_schema=file.schema,
        exporter=file.exporter,
        project_id=file.project_id,
        project_name=file.project_name,
    )


def _annex(annex: Annex) -> schema.AnnexInfo:
    overrides = [
        schema.Override(name=name, value=_table(parameter.value), replaces=_table(parameter.replaces))
        for name, parameter in sorted(annex.parameters.items())
        if parameter.replaces is not None
    ]
    return schema.AnnexInfo(id=annex.id, title=annex.title, overrides=overrides)


def _table(value: float | Mapping[str, float]) -> float | dict[str, float]:
    return dict(value) if isinstance(value, Mapping) else value


def _ignored(element: Ignored) -> schema.IgnoredElement:
    return schema.IgnoredElement(
        global_id=element.global_id,
        name=element.name,
        ifc_class=element.ifc_class,
        reason=element.reason,
        detail=element.detail,
        host=element.host,
    )


def _member(result: MemberResult, bars: list[schema.BarInfo], **calculation: Any) -> schema.MemberInfo:
    member, body, reasons = result.member, result.member.body, reasons_of(result)
    return schema.MemberInfo(
        global_id=member.global_id,
        name=member.name,
        mark=member.mark,
        kind=member.kind,
        ifc_class=member.ifc_class,
        storey=member.storey,
        material=schema.MaterialInfo(kind=member.material.kind, grade=member.material.grade, name=member.material.name),
        section=_section(body) if body else None,
        length_mm=_mm(body.length) if body else None,
        status=result.status,
        verdict=verdict(result),
        utilisation=ratio(result.utilisation),
        basis=result.basis,
        forces_from=result.forces_from,
        reason=reason_text(reasons),
        reason_code=reasons[0].code if reasons else None,
        accepted=member.settings.accepted if result.accepted else None,
        remedy=result.remedy,
        assumptions=list(dict.fromkeys(result.assumptions)),
        not_covered=list(result.not_covered),
        details=[_detail(detail) for detail in result.details],
        reinforcement=_reinforcement(result.cage, bars) if result.cage else None,
        axes=_axes(body.frame) if body else None,
        **calculation,
    )


def _section(body: Body) -> schema.SectionInfo:
    section = body.section
    return schema.SectionInfo(shape=section.shape, b_mm=_mm(section.b), h_mm=_mm(section.h), area_mm2=_mm(section.area))


def _joint(joint: Joint) -> schema.JointInfo:
    return schema.JointInfo(
        name=joint.name,
        kind=joint.kind,
        sizes={name: number(size) for name, size in joint.sizes.items()},
        others=list(joint.others),
        source=joint.source,
        summary=joint.summary,
        axes=_axes(joint.frame),
        outline_mm=[(_mm(x), _mm(z)) for x, z in joint.outline],
        truss=_truss(joint.truss) if joint.truss else None,
    )


def _truss(truss: Truss) -> schema.TrussInfo:
    members = [schema.TrussMemberInfo(start=m.start, end=m.end, force_kN=number(m.force / KN)) for m in truss.members]
    return schema.TrussInfo(
        combination=truss.combination,
        nodes_mm={name: (_mm(x), _mm(z)) for name, (x, z) in truss.nodes.items()},
        members=members,
        loads_kN={name: (round(x / KN, 2) + 0.0, round(z / KN, 2) + 0.0) for name, (x, z) in truss.loads.items()},
    )


def _axes(frame: Frame) -> schema.Axes:
    return schema.Axes(
        origin_mm=_triple(frame.origin, 1), x=_triple(frame.x, 6), y=_triple(frame.y, 6), z=_triple(frame.z, 6)
    )


def _input(item: Input) -> schema.InputInfo:
    return schema.InputInfo(
        name=item.name, value=_scalar(item.value), source=item.origin.source, detail=item.origin.detail
    )


def check_info(check: Check) -> schema.CheckInfo:
    demand, resistance = pair(check.demand, check.resistance)
    reason = check_reason(check)
    return schema.CheckInfo(
        id=check.id,
        title=check.title,
        part=check.part,
        clause=check.clause,
        status=check.status.value,
        detailing=bool(check.detailing),
        demand=demand,
        resistance=resistance,
        unit=check.unit,
        utilisation=ratio(check.utilisation),
        combination=check.combination,
        position=number(check.position, 4),
        forces=None if check.forces is None else _forces(check.forces),
        values={name: _scalar(value) for name, value in check.values.items()},
        remark=check.remark,
        reason=reason_text([reason]) if reason else None,
        reason_code=reason.code if reason else None,
    )


def _detail(detail: Detail) -> schema.DetailInfo:
    values = {name: _scalar(value) for name, value in detail.values.items()}
    return schema.DetailInfo(id=detail.id, title=detail.title, clause=detail.clause, text=detail.text, values=values)


def _forces(row: Sequence[float]) -> dict[str, float | None]:
    return {name: number(round(float(value) / size, 3)) for (name, size), value in zip(FORCE_COLUMNS, row, strict=True)}


def _loads(loads: Forces, kind: Kind) -> dict[str, dict[str, float | None]] | None:
    """Every case at one station, so that they can be added."""
    cases = {case: rows for code, case in enumerate(loads.loadings) if isinstance(case, LoadCase)
             if len(rows := np.flatnonzero(loads.loading == code))}  # fmt: skip
    if not cases:
        return None
    longest = max(cases.values(), key=len)
    values = {case: np.broadcast_to(loads.values[rows], loads.values[longest].shape) for case, rows in cases.items()}
    station = int(np.nan_to_num(loads.position[longest]).argmin())
    if kind in (Kind.BEAM, Kind.SLAB):
        weights = [own for case, own in values.items() if case.action is not Action.WIND] or list(values.values())
        station = int(np.abs(np.sum(weights, axis=0)[:, MY]).argmax())
    return {
        case.name: {key: value for key, value in _forces(own[station].tolist()).items() if value != 0 or key == _AXIAL}
        for case, own in values.items()
    }


def _reinforcement(cage: Cage, bars: list[schema.BarInfo]) -> schema.Reinforcement:
    cover = number(round(cage.cover, 1))
    return schema.Reinforcement(source=cage.source, summary=cage.summary, cover_mm=cover, bars=bars)


def _main_bars(result: MemberResult) -> list[schema.BarInfo]:
    bars, body, governing = result.cage.bars if result.cage else (), result.member.body, result.governing
    if body:
        position = number(governing.position) if governing else None
        inset = min(_END_ZONE_MM, body.length / 2)
        x = min(max((0.5 if position is None else position) * body.length, inset), body.length - inset)
        bars = tuple(bar for bar in bars if bar.start <= x <= bar.end)
    return [schema.BarInfo(y_mm=_mm(bar.y), z_mm=_mm(bar.z), diameter_mm=_mm(bar.diameter)) for bar in bars]


def _scalar(value: float | bool | str) -> schema.Scalar:
    if isinstance(value, float):
        return number(value)
    if isinstance(value, str):
        return str(value)
    return bool(value) if isinstance(value, bool | np.bool_) else number(value)


def _mm(value: float) -> float:
    return round(float(value), 1) + 0.0


def _triple(vector: Vector, decimals: int) -> schema.Triple:
    x, y, z = (round(float(value), decimals) + 0.0 for value in vector)
    return x, y, z
