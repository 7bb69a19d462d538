"""A run as the published results."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from datetime import UTC, datetime

import numpy as np

from ifcdesign.structure.annex import Annex
from ifcdesign.structure.arrays import Floats
from ifcdesign.structure.building import Ignored, ModelFile
from ifcdesign.structure.entry_points import Plugin
from ifcdesign.structure.floors import KPA
from ifcdesign.structure.forces import KN
from ifcdesign.structure.result import Run, Status
from ifcdesign.structure.revision import Changes
from ifcdesign.structure.stability import Stability
from ifcdesign.structure.version import __version__
from ifcdesign.write import schema
from ifcdesign.write.calculation.sources import element_labels
from ifcdesign.write.figures import number, ratio
from ifcdesign.write.load_summary import permanent_balance
from ifcdesign.write.member_document import (
    member_info,
    member_outline,
)
from ifcdesign.write.member_schema import MemberInfo
from ifcdesign.write.schema import Results
from ifcdesign.write.wording import has_suggested_bars, is_estimate


def results_document(run: Run, plugins: Sequence[Plugin] = ()) -> Results:
    labels = element_labels(run.building)
    return _document(run, plugins, [member_info(result, labels) for result in run.results])


def outline_of(run: Run, plugins: Sequence[Plugin] = ()) -> Results:
    """The document with only the verdict of each member, and none of its calculation. It takes a tenth of the room."""
    return _document(run, plugins, [member_outline(result) for result in run.results])


def _document(run: Run, plugins: Sequence[Plugin], members: list[MemberInfo]) -> Results:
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
