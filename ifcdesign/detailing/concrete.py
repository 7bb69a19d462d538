"""The designers of concrete columns, braces and beams: modelled and given bars are verified, the rest chosen."""

from collections.abc import Callable, Collection, Hashable, Iterator, Sequence
from dataclasses import replace
from itertools import chain

from ifcdesign.checks.case import Case
from ifcdesign.checks.concrete.beam_bending import BENDING as BEAM_BENDING
from ifcdesign.checks.concrete.column import COMPRESSION
from ifcdesign.checks.concrete.column_bending import SLENDERNESS
from ifcdesign.checks.concrete.web import web_of
from ifcdesign.checks.rule import verify
from ifcdesign.checks.service.deflection import DEFLECTION
from ifcdesign.checks.sheet import Verdict
from ifcdesign.checks.tasks import Task, together
from ifcdesign.detailing.beam_search import BEFORE_SERVICE, BeamSearch, beam_obstacle
from ifcdesign.detailing.column_search import ColumnSearch, column_obstacle
from ifcdesign.detailing.designer import Alternative, Designer, Rules, with_settings
from ifcdesign.detailing.materials import COVER_CHECKS, LINK_BARS, MAIN_BARS, Stock, fire_distance
from ifcdesign.detailing.search import Search, design_together
from ifcdesign.structure.cage import BarSource, Cage, Links
from ifcdesign.structure.material import CONCRETE_CLASSES, concrete_class
from ifcdesign.structure.member import Kind, Member, is_concrete
from ifcdesign.structure.notation import parse_links
from ifcdesign.structure.problems import Reason
from ifcdesign.structure.section import Section, Shape

_NO_BARS = dict.fromkeys(("bars", "bars_along_b", "bottom_bars", "top_bars", "side_bars", "links", "mesh"))
_SHARED_SETTINGS = (
    "cover_mm",
    "links",
    "side_bars",
    "exposure",
    "design_life_years",
    "aggregate_mm",
    "f_yk_MPa",
    "fire",
)
_GRADE_STEPS = 2
_GAIN_OF_A_GRADE = 1.6
_NEAR_SQUASH = 0.7
_MOST_EXCESS = 4.0  # a larger ratio stands for no resistance, and says nothing of the size needed
_MENDED_BY_DEPTH = (BEAM_BENDING.id, DEFLECTION.id)
_STRONGEST_USUAL_GRADE = 60
_SIZE_STEPS = (1, 2, 3, 4, 6, 8)


def modelled_cage(member: Member) -> Cage | None:
    """The project's bars win over the model's. Half of a modelled cage would only raise a false alarm."""
    cage, settings = member.modelled, member.settings
    if cage is None or settings.gives_bars or member.unread_bars:
        return None
    if settings.links is None or member.kind is Kind.WALL:
        return cage
    note = parse_links(settings.links)
    legs = (note and note.legs) or 2
    # The inner legs of a beam's links stand upright.
    level = 2 if member.kind is Kind.BEAM else legs
    links = (Links(note.diameter, max(note.spacing, note.end_spacing or 0), legs, level),) if note else ()
    stated = f"The links {settings.links} of the settings stand in place of the modelled ones, at one spacing."
    return replace(cage, links=links, notes=(*cage.notes, stated))


def family(case: Case) -> Hashable | None:
    member = case.member
    if member.settings.gives_bars or modelled_cage(member):
        return None
    # The search for a column finds its own cover for fire.
    for_fire = fire_distance(case) if member.kind in (Kind.BEAM, Kind.WALL) else None
    return case.section, case.strength, for_fire, *(getattr(member.settings, name) for name in _SHARED_SETTINGS)


def _designer(
    kind: Kind,
    obstacle: Callable[[Member], Reason | None],
    start: Callable[[Sequence[Case]], Search],
    decisive: Collection[str] = (),
) -> Designer:
    def design(cases: Sequence[Case], rules: Rules) -> Task[list[Verdict]]:
        if modelled_cage(cases[0].member):
            return (
                yield from together(verify(replace(case, cage=modelled_cage(case.member)), rules) for case in cases)
            )
        verdicts = yield from design_together(cases, start, rules, decisive)
        return [_blamed_on_given_bars(verdict) for verdict in verdicts]

    return Designer(lambda member: member.kind is kind and is_concrete(member), obstacle, family, design, _alternatives)


def _blamed_on_given_bars(verdict: Verdict) -> Verdict:
    """Given bars that pass only with more than the least links rest on a suggestion; failing ones fail as given."""
    case = verdict.case
    if not (case.cage and case.member.settings.gives_bars and verdict.failing):
        return verdict
    return replace(verdict, case=replace(case, cage=replace(case.cage, source=BarSource.GIVEN)))


def _alternatives(verdict: Verdict) -> Iterator[Alternative]:
    case, settings = verdict.case, verdict.case.member.settings
    changes = []
    if any(check.id in COVER_CHECKS for check in verdict.failing):
        bars = verdict.case.cage.bars if verdict.case.cage else ()
        thickest = max((bar.diameter for bar in bars), default=MAIN_BARS[0])
        cover = Stock.of(with_settings(case, cover_mm=None)).cover(thickest, LINK_BARS[0])
        case = with_settings(case, cover_mm=cover)
        changes.append(f"a cover of {cover:g} mm")
        if settings.gives_bars:
            yield Alternative(changes[0], case)
    if settings.gives_bars and settings.links:
        yield Alternative(" and ".join(changes), with_settings(case, links=None))
    free = with_settings(replace(case, member=replace(case.member, modelled=None)), **_NO_BARS)
    if changes or settings.gives_bars or settings.links or modelled_cage(case.member):
        anew = ["a new, fully anchored cage"] if modelled_cage(case.member) else []
        yield Alternative(" and ".join([*changes, *anew]), free)
    # Each trial is a whole search, so those that cannot pass are left out.
    too_slender = max((c.utilisation or 0.0 for c in verdict.failing if c.id == SLENDERNESS.id), default=0.0)
    excess = 0.0 if settings.gives_bars or case.member.modelled else _least_excess(verdict)
    grades = () if too_slender or excess > _GAIN_OF_A_GRADE else stronger_grades(free)
    worst = max(verdict.failing, key=lambda check: (not check.detailing, check.utilisation))
    b, h = case.section.b, case.section.h

    def may_pass(grown: Section) -> bool:
        """No resistance or stiffness grows faster than the cube of a side, and widening does little for a span."""
        if min(grown.b, grown.h) < too_slender * min(b, h) or (worst.id in _MENDED_BY_DEPTH and grown.h == h):
            return False
        return (grown.b / b) ** (1 if worst.id in _MENDED_BY_DEPTH else 3) * (grown.h / h) ** 3 >= min(
            excess, _MOST_EXCESS
        )

    sizes = (size for size in _larger_sections(free) if may_pass(size[1].section))
    for change, changed in chain(grades, sizes):
        yield Alternative(" and ".join([change, *changes]), changed)


def _least_excess(verdict: Verdict) -> float:
    """Near the squash load a moment ratio says little of how much is lacking, so that of the axial force stands in."""
    ratios = {check.id: check.utilisation or 0.0 for check in verdict.checks if not check.detailing}
    axial = ratios.get(COMPRESSION.id, 0.0)
    return axial if axial > _NEAR_SQUASH else max(ratios.values(), default=0.0)


def stronger_grades(case: Case) -> Iterator[tuple[str, Case]]:
    """The next two classes, and C35/45 in any case, which suits every exposure."""
    stronger = [f_ck for f_ck in CONCRETE_CLASSES if case.strength < f_ck <= _STRONGEST_USUAL_GRADE]
    for f_ck in (f_ck for step, f_ck in enumerate(stronger) if step < _GRADE_STEPS or f_ck == 35):
        material = replace(case.member.material, grade=concrete_class(f_ck), strength=float(f_ck))
        yield concrete_class(f_ck), replace(case, member=replace(case.member, material=material))


def _larger_sections(case: Case) -> Iterator[tuple[str, Case]]:
    section = case.section
    # Precast moulds come in steps of 100 mm, at 20 mm under the hundred.
    step = 100 if round(section.h) % 100 == 80 else 50
    for growth in (step * count for count in _SIZE_STEPS):
        if section.shape is Shape.CIRCLE:
            larger = [Section.circle(section.h + growth)]
        else:
            larger = [_grown(section, *more) for more in ((0, growth), (growth, 0), (growth, growth))]
        for grown in larger:
            body = replace(case.body, section=grown, cuts=())
            yield f"the size {grown.label}", replace(case, body=body, member=replace(case.member, body=body))


def _grown(section: Section, wider: float, deeper: float) -> Section:
    """The section with its web made wider and deeper, and its flanges as they were."""
    web = web_of(section)
    assert web is not None
    middle = (web.y_min + web.y_max) / 2
    rings = ([(y + wider * (y > middle), z + deeper * (z > web.waist)) for y, z in ring] for ring in section.rings)
    return Section.of(section.shape, rings)


COLUMNS = _designer(Kind.COLUMN, column_obstacle, ColumnSearch)
BRACES = _designer(Kind.BRACE, column_obstacle, ColumnSearch)
BEAMS = _designer(Kind.BEAM, beam_obstacle, BeamSearch, BEFORE_SERVICE)
