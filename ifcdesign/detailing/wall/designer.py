"""The designer of concrete walls: what is modelled or given is verified; else plain concrete is tried, then a mesh."""

from collections import defaultdict
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import replace
from functools import partial

from ifcdesign.checks.case import Case
from ifcdesign.checks.concrete.situation import cage_of
from ifcdesign.checks.rule import Trial, verify
from ifcdesign.checks.sheet import Verdict
from ifcdesign.checks.tasks import Task, together
from ifcdesign.checks.wall.detailing import TIES
from ifcdesign.checks.wall.plain import OUTSIDE
from ifcdesign.checks.wall.wall import PANELS, is_concrete_wall
from ifcdesign.detailing.concrete import stronger_grades
from ifcdesign.detailing.designer import Alternative, Designer, Rules, remedy_for, with_settings
from ifcdesign.detailing.materials import COVER_CHECKS, Stock, fire_distance
from ifcdesign.detailing.search import design_together
from ifcdesign.detailing.wall.modelled import with_modelled_parts
from ifcdesign.detailing.wall.modelled_ties import with_modelled_ties
from ifcdesign.detailing.wall.parts import design_parts
from ifcdesign.detailing.wall.search import WallSearch, given_cage, has_room_for_two, is_weak, layers_to_try, plain_cage
from ifcdesign.structure.cage import BarSource, Cage, PartCage
from ifcdesign.structure.member import Member
from ifcdesign.structure.notation import parse_links
from ifcdesign.structure.problems import Reason
from ifcdesign.structure.result import largest_utilisation
from ifcdesign.structure.section import Section

_THINNEST = 60.0
_BAR_SETTINGS = ("mesh", "horizontal_bars", "mesh_layers", "end_bars", "plain", "bottom_bars", "top_bars", "links")
_THICKER = (50, 100, 200)
_BEYOND_GRADES = 2.5


def _obstacle(member: Member) -> Reason | None:
    assert member.body is not None
    if min(member.body.section.b, member.body.length) < _THINNEST:
        text = f"The wall, {member.body.section.label} and {member.body.length:.0f} mm high, is too small for bars."
        return Reason("section_not_covered", text, "Check such a section by other means.")
    if member.settings.bars is not None:
        mend = "Give a wall its bars with `mesh` and `end_bars`."
        return Reason("bars_unclear", "The wall is given the bars of a column.", mend)
    return None


def _is_plain(member: Member) -> bool:
    mesh = member.settings.mesh
    return bool(member.settings.plain) or (mesh is not None and parse_links(mesh) is None)


def _modelled(member: Member) -> Cage | None:
    return None if member.settings.mesh or member.unread_bars else member.modelled


def _is_free(member: Member) -> bool:
    return not (member.settings.mesh or _is_plain(member) or _modelled(member))


def _family(case: Case) -> Hashable | None:
    if not _is_free(case.member):
        return None
    body = case.body
    return body.section, body.length, body.openings, case.strength, case.member.settings, fire_distance(case)


def _design(cases: Sequence[Case], rules: Rules) -> Task[list[Verdict]]:
    member = cases[0].member
    columns = _modelled(member) is None and has_room_for_two(Stock.of(cases[0]))
    parts = yield from design_parts(cases, columns=columns)
    if modelled := _modelled(member):
        parts = with_modelled_parts(cases[0], modelled, parts)
    if not _is_free(member):
        return (yield from together(_verified(case, parts, rules) for case in cases))
    if member.settings.plain is None and not (member.settings.end_bars or member.settings.horizontal_bars):
        cage = plain_cage(cases[0], BarSource.SUGGESTED)
        verdicts = yield from together(_until_weak(_caged(case, cage, parts), rules) for case in cases)
        if all(map(_stands_plain, verdicts)):
            return verdicts
    found = yield from _lightest_mesh(cases, parts)
    if all(one.case.tentative and one.failing for one in found):
        return found
    return (yield from together(verify(_caged(one.case, cage_of(one.case), parts), rules) for one in found))


def _until_weak(case: Case, rules: Rules) -> Task[Verdict]:
    trial = yield from Trial(case, rules).run(until=is_weak)
    return trial.sheet.close()


def _lightest_mesh(cases: Sequence[Case], parts: tuple[PartCage, ...]) -> Task[list[Verdict]]:
    """By the rule of the panels alone, which is all that a mesh can mend."""
    tried = []
    for layers in layers_to_try(cases[0]):
        tried.append((yield from design_together(cases, partial(WallSearch, parts=parts, layers=layers), [PANELS])))
        if not any(verdict.failing for verdict in tried[-1]):
            return tried[-1]
    return min(tried, key=lambda found: sum(largest_utilisation(verdict.failing) or 0.0 for verdict in found))


def _stands_plain(verdict: Verdict) -> bool:
    return not any(map(is_weak, verdict.checks)) and not _is_outside(verdict)


def _is_outside(verdict: Verdict) -> bool:
    return any(check.reason and check.reason.code == OUTSIDE for check in verdict.checks)


def _verified(case: Case, parts: tuple[PartCage, ...], rules: Rules) -> Task[Verdict]:
    member, modelled = case.member, _modelled(case.member)
    if modelled:
        uncounted = "The modelled bars are not counted: the wall is checked as plain concrete."
        plain = replace(modelled, plain=True, notes=(*modelled.notes, uncounted))
    else:
        notes = ("The mesh is not counted: the wall is checked as plain concrete.",) if member.settings.mesh else ()
        plain = replace(plain_cage(case, BarSource.GIVEN), notes=notes)
    cage = plain if _is_plain(member) else modelled or given_cage(case)
    verdict = yield from verify(_caged(case, cage, parts), rules)
    if modelled and any(check.id == TIES.id for check in verdict.checks):
        tied = with_modelled_ties(case, modelled, parts)
        verdict = (yield from verify(_caged(case, tied, parts), rules)) if tied.ties else verdict
    if modelled and member.settings.plain is None and any(map(is_weak, verdict.checks)):
        # EN 1992-1-1 12.1: a wall with less than the least steel may still stand as a plain one.
        as_plain = yield from verify(_caged(case, plain, parts), rules)
        verdict = as_plain if _stands_plain(as_plain) else verdict
    if _is_outside(verdict) and not verdict.failing:
        verdict = _with_advice(verdict, (yield from remedy_for(verdict, WALLS, rules)))
    if (
        cage.source is BarSource.GIVEN
        and not verdict.failing
        and any(p.cage.source is BarSource.SUGGESTED for p in parts)
    ):
        suggested = replace(cage_of(verdict.case), source=BarSource.SUGGESTED)
        verdict = replace(verdict, case=replace(verdict.case, cage=suggested))
    return verdict


def _with_advice(verdict: Verdict, remedy: str) -> Verdict:
    """A wall that is outside the plain method has not failed, so its remedy goes with the reason."""
    checks = (
        replace(check, reason=replace(check.reason, text=f"{check.reason.text} {remedy}."))
        if check.reason and check.reason.code == OUTSIDE
        else check
        for check in verdict.checks
    )
    return replace(verdict, checks=tuple(checks))


def _caged(case: Case, cage: Cage, parts: tuple[PartCage, ...]) -> Case:
    names = defaultdict(list)
    for part in parts:
        if cage.source is not BarSource.MODELLED or part.cage.source is not BarSource.SUGGESTED:
            names[part.role, part.cage.summary].append(part.name.removeprefix(f"{part.role} "))
    words = (f"{role}{'s' * (len(found) > 1)} {', '.join(found)}: {bars}" for (role, bars), found in names.items())
    return replace(case, cage=replace(cage, summary="; ".join([cage.summary, *words]), parts=parts))


def _alternatives(verdict: Verdict) -> Iterator[Alternative]:
    case, changes = verdict.case, []
    if (case.member.settings.cover_mm or _modelled(case.member)) and any(
        check.id in COVER_CHECKS for check in verdict.failing
    ):
        case = with_settings(case, cover_mm=None)
        changes.append("more cover")
    settings = case.member.settings
    free = with_settings(replace(case, member=replace(case.member, modelled=None)), **dict.fromkeys(_BAR_SETTINGS))
    if settings.plain is False or not (_is_free(case.member) or cage_of(case).plain):
        # Whoever gave the wall its bars wants to know which mesh would do.
        free = with_settings(free, plain=False)
    if changes or _modelled(case.member) or any(getattr(settings, name) for name in _BAR_SETTINGS):
        yield Alternative(" and ".join(changes), free)
    # With bars of our own choice, no grade in use makes up for a wall that is this much too weak.
    grades = (
        ()
        if _is_free(case.member) and (largest_utilisation(verdict.checks) or 0) > _BEYOND_GRADES
        else stronger_grades(free)
    )
    for change, changed in (*grades, *_thicker(free)):
        yield Alternative(" and ".join([change, *changes]), changed)


def _thicker(case: Case) -> Iterator[tuple[str, Case]]:
    for more in _THICKER:
        thickness = 10 * round((case.section.b + more) / 10)
        body = replace(case.body, section=Section.rectangle(thickness, case.section.h))
        yield f"a thickness of {thickness} mm", replace(case, body=body, member=replace(case.member, body=body))


WALLS = Designer(is_concrete_wall, _obstacle, _family, _design, _alternatives)
