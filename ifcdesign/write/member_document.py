"""The result of one member as it is published."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from ifcdesign.structure.cage import Cage
from ifcdesign.structure.forces import COMPONENTS, KN, KNM, MY, Action, Forces, LoadCase, N, T
from ifcdesign.structure.joints import Joint, Truss
from ifcdesign.structure.member import Body, Kind
from ifcdesign.structure.origin import Input
from ifcdesign.structure.result import Check, Detail, MemberResult
from ifcdesign.structure.space import Frame, Vector
from ifcdesign.write.calculation.sources import load_sources
from ifcdesign.write.figures import number, pair, ratio
from ifcdesign.write.member_schema import (
    Axes,
    BarInfo,
    CheckInfo,
    DetailInfo,
    InputInfo,
    JointInfo,
    MaterialInfo,
    MemberInfo,
    PartInfo,
    Reinforcement,
    SectionInfo,
    TrussInfo,
    TrussMemberInfo,
)
from ifcdesign.write.records import Scalar, Triple
from ifcdesign.write.wording import check_reason, reason_text, reasons_of, verdict

# Each column of the force table, with its size in N or Nmm.
FORCE_COLUMNS = tuple((f"{name}_kN", KN) if i < T else (f"{name}_kNm", KNM) for i, name in enumerate(COMPONENTS))
_AXIAL = FORCE_COLUMNS[N][0]
# A bar that stops at the cover still belongs to the end section.
_END_ZONE_MM = 100.0


def member_info(result: MemberResult, labels: Mapping[str, str]) -> MemberInfo:
    """`labels` are the `element_labels` of the building."""
    return _member(
        result,
        bars=_main_bars(result),
        inputs=[_input(item) for item in result.inputs],
        loads=_loads(result.loads, result.member.kind) if result.loads else None,
        load_sources=load_sources(result.carries, labels) or None,
        checks=[check_info(check) for check in result.checks],
        parts=[PartInfo(global_id=p.global_id, name=p.name, role=p.role) for p in result.member.parts],
        joints=[_joint(joint) for joint in result.joints],
    )


def member_outline(result: MemberResult) -> MemberInfo:
    """The verdict without its calculation."""
    return _member(result, bars=[], inputs=[], checks=[], parts=[])


def _member(result: MemberResult, bars: list[BarInfo], **calculation: Any) -> MemberInfo:
    member, body, reasons = result.member, result.member.body, reasons_of(result)
    return MemberInfo(
        global_id=member.global_id,
        name=member.name,
        mark=member.mark,
        kind=member.kind,
        ifc_class=member.ifc_class,
        storey=member.storey,
        material=MaterialInfo(kind=member.material.kind, grade=member.material.grade, name=member.material.name),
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


def _section(body: Body) -> SectionInfo:
    section = body.section
    return SectionInfo(shape=section.shape, b_mm=_mm(section.b), h_mm=_mm(section.h), area_mm2=_mm(section.area))


def _joint(joint: Joint) -> JointInfo:
    return JointInfo(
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


def _truss(truss: Truss) -> TrussInfo:
    members = [TrussMemberInfo(start=m.start, end=m.end, force_kN=number(m.force / KN)) for m in truss.members]
    return TrussInfo(
        combination=truss.combination,
        nodes_mm={name: (_mm(x), _mm(z)) for name, (x, z) in truss.nodes.items()},
        members=members,
        loads_kN={name: (round(x / KN, 2) + 0.0, round(z / KN, 2) + 0.0) for name, (x, z) in truss.loads.items()},
    )


def _axes(frame: Frame) -> Axes:
    return Axes(origin_mm=_triple(frame.origin, 1), x=_triple(frame.x, 6), y=_triple(frame.y, 6), z=_triple(frame.z, 6))


def _input(item: Input) -> InputInfo:
    return InputInfo(name=item.name, value=_scalar(item.value), source=item.origin.source, detail=item.origin.detail)


def check_info(check: Check) -> CheckInfo:
    demand, resistance = pair(check.demand, check.resistance)
    reason = check_reason(check)
    return CheckInfo(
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


def _detail(detail: Detail) -> DetailInfo:
    values = {name: _scalar(value) for name, value in detail.values.items()}
    return DetailInfo(id=detail.id, title=detail.title, clause=detail.clause, text=detail.text, values=values)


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


def _reinforcement(cage: Cage, bars: list[BarInfo]) -> Reinforcement:
    cover = number(round(cage.cover, 1))
    return Reinforcement(source=cage.source, summary=cage.summary, cover_mm=cover, bars=bars)


def _main_bars(result: MemberResult) -> list[BarInfo]:
    bars, body, governing = result.cage.bars if result.cage else (), result.member.body, result.governing
    if body:
        position = number(governing.position) if governing else None
        inset = min(_END_ZONE_MM, body.length / 2)
        x = min(max((0.5 if position is None else position) * body.length, inset), body.length - inset)
        bars = tuple(bar for bar in bars if bar.start <= x <= bar.end)
    return [BarInfo(y_mm=_mm(bar.y), z_mm=_mm(bar.z), diameter_mm=_mm(bar.diameter)) for bar in bars]


def _scalar(value: float | bool | str) -> Scalar:
    if isinstance(value, float):
        return number(value)
    if isinstance(value, str):
        return str(value)
    return bool(value) if isinstance(value, bool | np.bool_) else number(value)


def _mm(value: float) -> float:
    return round(float(value), 1) + 0.0


def _triple(vector: Vector, decimals: int) -> Triple:
    x, y, z = (round(float(value), decimals) + 0.0 for value in vector)
    return x, y, z
