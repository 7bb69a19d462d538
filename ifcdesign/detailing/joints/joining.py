"""Adds the joints to the results of their hosts."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from ifcdesign.checks.case import Case
from ifcdesign.checks.rule import program_error
from ifcdesign.checks.sheet import Sheet
from ifcdesign.detailing.joints.family import Addition, Family, Site
from ifcdesign.detailing.joints.registry import FAMILIES
from ifcdesign.structure.annex import DesignBasis
from ifcdesign.structure.building import Building
from ifcdesign.structure.load_path import LoadPath
from ifcdesign.structure.result import Basis, MemberResult
from ifcdesign.structure.surroundings import Surroundings


def with_joints(
    results: Sequence[MemberResult],
    surroundings: Mapping[str, Surroundings],
    building: Building,
    design_basis: DesignBasis,
    path: LoadPath | None,
) -> tuple[MemberResult, ...]:
    joined = tuple(results)
    cases = {
        key: Case(member, member.body, result.forces, design_basis, result.cage, surroundings.get(key, Surroundings()))
        for result in results
        for member, key in [(result.member, result.member.global_id)]
        if member.body and result.forces
    }
    for family in FAMILIES:
        site = Site(building, design_basis, cases, {result.member.global_id: result for result in joined}, path)
        additions: dict[str, list[Addition]] = {}
        for addition in _additions(family, site):
            additions.setdefault(addition.host, []).append(addition)
        joined = tuple(_joined(result, additions.get(result.member.global_id, ())) for result in joined)
    return joined


def _additions(family: Family, site: Site) -> list[Addition]:
    try:
        return list(family.design(site))
    except Exception as error:  # The run goes on, but no host of these joints may pass.
        unrun = family.specs[0].skip(program_error(family.specs[0].id, error))
        sheets = [Sheet(site.cases[host]) for host in family.hosts(site) if host in site.cases]
        for sheet in sheets:
            sheet.add(unrun)
        return [Addition(sheet.case.member.global_id, verdict=sheet.close()) for sheet in sheets]


def _joined(result: MemberResult, additions: Sequence[Addition]) -> MemberResult:
    for addition in additions:
        result = replace(result, joints=(*result.joints, *addition.joints))
        # A joint that passes must not give a verdict to a host that has none.
        if (verdict := addition.verdict) and (addition.alone or (result.checks and not result.obstacle)):
            result = replace(
                result,
                obstacle=None,
                checks=(*result.checks, *verdict.checks),
                basis=Basis.ESTIMATED if verdict.estimated else result.basis,
                remedy=". ".join(filter(None, (result.remedy, addition.remedy))) or None,
                inputs=tuple({item.name: item for item in (*result.inputs, *verdict.inputs)}.values()),
                assumptions=tuple(dict.fromkeys((*result.assumptions, *verdict.assumptions))),
                not_covered=tuple(dict.fromkeys((*result.not_covered, *verdict.not_covered))),
                details=(*result.details, *verdict.details),
                notices=tuple(dict.fromkeys((*result.notices, *verdict.notices))),
            )
    return result
