"""Precast walls and columns for the tests of ties, with bars of their own but no other checks."""

from dataclasses import replace

from ifcdesign.analysis.stations import diagrams_of
from ifcdesign.checks.case import Case
from ifcdesign.detailing.joints.family import Site
from ifcdesign.detailing.joints.ties.design import design_ties
from ifcdesign.detailing.materials import Stock
from ifcdesign.detailing.wall.layout import Layout, wall_cage
from ifcdesign.structure.cage import Bar, BarSource, Cage, Links
from ifcdesign.structure.member import Kind
from ifcdesign.structure.notation import parse_links
from ifcdesign.structure.result import MemberResult
from ifcdesign.structure.settings import Settings
from tests.support.members import check_of, design_basis, forces, row
from tests.write.runs import building


def tie_check(result, check_id):
    return check_of(result, check_id, "ties")


def raised(member, level, along=0.0):
    """A copy whose foot is at this level, moved along its z."""
    frame, name = replace(member.body.frame, origin=(0.0, along, level)), f"{member.name} {level:g} {along:g}"
    return replace(member, global_id=name, body=replace(member.body, frame=frame))


def stack(member, storeys, floor=400):
    return [raised(member, storey * (member.body.length + floor)) for storey in range(storeys)]


def with_settings(member, **settings):
    return replace(member, settings=Settings(**member.settings.model_dump() | settings))


def cage_for(case):
    if case.member.kind is Kind.WALL:
        mesh = parse_links(case.member.settings.mesh or "none")
        return wall_cage(case, Stock.of(case), Layout(1 + (case.section.b >= 150), (), mesh, mesh), BarSource.SUGGESTED)
    y, z = case.section.b / 2 - 46, case.section.h / 2 - 46
    bars = tuple(Bar(one, other, 16) for one in (-y, y) for other in (-z, z))
    return Cage(BarSource.SUGGESTED, bars, (Links(8, 200),), 30, 500, "4T16, links T8-200")


def site_of(members, consequence_class="CC2b", annex="fi", rows=()):
    """`rows` holds further force rows for each member."""
    basis, cases = replace(design_basis(annex), consequence_class=consequence_class), {}
    for member, more in zip(members, rows or [()] * len(members), strict=True):
        case = Case(
            member, member.body, diagrams_of(forces(row(N=-100), *more), member.body.length, spans=False), basis
        )
        cases[member.global_id] = replace(case, cage=cage_for(case))
    results = {key: MemberResult(case.member, cage=case.cage) for key, case in cases.items()}
    return Site(building(*members), basis, cases, results)


def tied(members, **options):
    """A result for each member, which holds only what its ties add."""
    site = site_of(members, **options)
    found = dict(site.results)
    for added in design_ties(site):
        names = ("checks", "assumptions", "not_covered", "details", "notices")
        parts = {name: getattr(added.verdict, name) for name in names}
        found[added.host] = replace(found[added.host], joints=added.joints, remedy=added.remedy, **parts)
    return list(found.values())
