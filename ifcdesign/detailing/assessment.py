"""Takes every member to its result: a reason why not, or a design, a verdict and a remedy."""

from collections import defaultdict
from collections.abc import Callable, Generator, Hashable, Iterator, Mapping, Sequence
from contextlib import closing
from dataclasses import dataclass, fields, replace
from typing import Any

from ifcdesign.analysis.stations import diagrams_of
from ifcdesign.checks.case import Case, Memo
from ifcdesign.checks.forces import NO_ULTIMATE_FORCES
from ifcdesign.checks.registry import RULES
from ifcdesign.checks.rule import program_error
from ifcdesign.checks.self_weight import CONCRETE_WEIGHT, with_self_weight
from ifcdesign.checks.sheet import Verdict
from ifcdesign.checks.tasks import Task, as_finished, together
from ifcdesign.detailing.designer import Designer, remedy_for
from ifcdesign.detailing.finishing import finishing
from ifcdesign.detailing.registry import DESIGNERS
from ifcdesign.structure.annex import DesignBasis
from ifcdesign.structure.collector import rare_collections
from ifcdesign.structure.forces import Forces, State
from ifcdesign.structure.material import MaterialKind
from ifcdesign.structure.member import Kind, Member
from ifcdesign.structure.origin import Input
from ifcdesign.structure.problems import Reason
from ifcdesign.structure.result import Basis, MemberResult
from ifcdesign.structure.surroundings import Surroundings
from ifcdesign.structure.workers import shared_out, worker_count

# Enough to keep the solver's batches large, and few enough to bound the memory and to share the work evenly.
_DESIGNS_AT_ONCE = 100
# Fewer members are done before another process is of any use.
_MEMBERS_FOR_A_WORKER = 100
# The member and its forces are known to every process, and need not be sent.
_FOUND = tuple(field.name for field in fields(MemberResult) if field.name not in ("member", "forces"))

# The number of a group, and those fields of the result of each of its members.
_Done = tuple[int, list[dict[str, Any]]]

NO_FORCES = Reason(
    "no_forces",
    "No forces were given for the member.",
    "Give them in a force table with --forces; `ifcdesign init` writes one to fill in.",
)


@dataclass(frozen=True, slots=True, eq=False)
class _Entry:
    index: int
    case: Case
    forces: Forces
    designer: Designer


def assess(
    members: Sequence[Member],
    forces: Mapping[str, Forces],
    design_basis: DesignBasis,
    surroundings: Mapping[str, Surroundings] = {},
    advance: Callable[[int], None] = lambda done: None,
    *,
    obstacles: Mapping[str, Reason] = {},
    loads: Mapping[str, Forces] = {},
) -> tuple[MemberResult, ...]:
    """The mappings are by GlobalId. `advance` is told how many members are done.

    `forces` hold combinations, and `loads` the load cases that they were made from. `obstacles` say why a member's
    forces are missing or too small.
    """
    results: dict[int, MemberResult] = {}
    groups: dict[Hashable, list[_Entry]] = defaultdict(list)
    for index, member in enumerate(members):
        key = member.global_id
        entry = _prepare(index, member, forces.get(key), design_basis, obstacles.get(key))
        if isinstance(entry, Reason):
            results[index] = _unchecked(member, forces.get(key), entry)
            continue
        case = replace(entry.case, surroundings=surroundings.get(key, Surroundings()), loads=loads.get(key))
        entry = replace(entry, case=case)
        family = entry.designer.family(entry.case) if member.mark else None
        groups[index if family is None else (member.mark, member.kind, family)].append(entry)
    advance(len(results))
    designs = list(groups.values())
    with rare_collections(), closing(_designed(designs)) as finished:
        for number, found in finished:
            for entry, values in zip(designs[number], found, strict=True):
                checked_for = None if values["obstacle"] else entry.case.forces
                results[entry.index] = MemberResult(entry.case.member, forces=checked_for, **values)
            advance(len(results))
    return tuple(results[index] for index in range(len(members)))


def _designed(groups: list[list[_Entry]]) -> Generator[_Done, None, None]:
    """In the order in which they are done."""

    def design(number: int) -> Task[_Done]:
        results = yield from _design(groups[number])
        return number, [{name: getattr(result, name) for name in _FOUND} for result in results]

    def work(numbers: Iterator[int]) -> Iterator[_Done]:
        return as_finished(map(design, numbers), at_once=_DESIGNS_AT_ONCE)

    workers = min(worker_count(), sum(map(len, groups)) // _MEMBERS_FOR_A_WORKER)
    return shared_out(work, len(groups), workers=workers)


def _prepare(
    index: int, member: Member, forces: Forces | None, design_basis: DesignBasis, doubt: Reason | None
) -> _Entry | Reason:
    if obstacle := member.obstacle or _material_obstacle(member):
        return obstacle
    designer = next((designer for designer in DESIGNERS if designer.applies(member)), None)
    if designer is None or member.body is None:
        text = f"A {member.material.kind} {member.kind} is outside what this version checks."
        return Reason("kind_not_covered", text, "Check these members by other means.")
    if obstacle := designer.obstacle(member):
        return obstacle
    if forces is None:
        return doubt or NO_FORCES
    if not len(forces.values):
        return Reason("forces_unusable", " ".join(forces.assumptions), "Mend the member's rows in the force file.")
    diagrams = diagrams_of(forces, member.body.length, spans=member.kind is Kind.BEAM)
    if not {State.ULS, State.ACC} & set(diagrams.states):
        return NO_ULTIMATE_FORCES
    if member.kind is Kind.BRACE and member.material.kind is MaterialKind.CONCRETE:
        diagrams = with_self_weight(diagrams, member.body, CONCRETE_WEIGHT, design_basis)
    diagrams = replace(diagrams, gap=doubt or diagrams.gap)
    return _Entry(index, Case(member, member.body, diagrams, design_basis), forces, finishing(designer))


def _material_obstacle(member: Member) -> Reason | None:
    material = member.material
    if material.kind is MaterialKind.OTHER:
        text = f"The member is of {material.family or material.name}; only concrete and steel are checked."
        return Reason("material_not_covered", text, "Check these members by other means.")
    if material.kind is MaterialKind.UNKNOWN:
        text = f'The material "{material.name}" is not known.' if material.name else "The member has no material."
        mend = "Name its grade under [materials] in the project file, or set concrete or steel under [[members]]."
        return Reason("unknown_material", text, mend)
    return None


def _design(group: list[_Entry]) -> Task[list[MemberResult]]:
    # Each memo is the design's own, and so is freed with it.
    cases = [replace(entry.case, once=Memo()) for entry in group]
    try:
        verdicts = yield from group[0].designer.design(cases, RULES)
    except Exception as error:  # One member's trouble must not stop the run.
        return [_unchecked(entry.case.member, entry.forces, program_error("design", error)) for entry in group]
    return (yield from together(_result(entry, verdict) for entry, verdict in zip(group, verdicts, strict=True)))


def _result(entry: _Entry, verdict: Verdict) -> Task[MemberResult]:
    member, remedy = entry.case.member, None
    if verdict.failing:
        try:
            remedy = yield from remedy_for(verdict, entry.designer, RULES)
        except Exception as error:  # The failure stands, with or without a remedy.
            remedy = program_error("remedy", error).text
    stated = member.material.origin.stated and entry.forces.origin.stated and not verdict.estimated
    return MemberResult(
        member,
        verdict.checks,
        basis=Basis.GIVEN if stated else Basis.ESTIMATED,
        forces_from=entry.forces.source,
        cage=verdict.case.cage,
        remedy=remedy,
        inputs=_inputs(member, entry.forces, verdict.inputs),
        assumptions=tuple(dict.fromkeys((*_read_assumptions(member), *verdict.assumptions))),
        not_covered=verdict.not_covered,
        details=verdict.details,
        notices=verdict.notices,
    )


def _unchecked(member: Member, forces: Forces | None, reason: Reason) -> MemberResult:
    return MemberResult(
        member,
        obstacle=reason,
        forces_from=forces.source if forces else None,
        inputs=_inputs(member, forces, ()),
        assumptions=_read_assumptions(member),
    )


def _read_assumptions(member: Member) -> tuple[str, ...]:
    return tuple(dict.fromkeys((*member.notes, *(member.body.notes if member.body else ()))))


def _inputs(member: Member, forces: Forces | None, used: tuple[Input, ...]) -> tuple[Input, ...]:
    """What was read or stated about the member, then what the rules had to assume."""
    read = {"kind": str(member.kind), "mark": member.mark, "storey": member.storey}
    read["section"] = member.body.section.label if member.body else None
    read["bars"] = member.modelled.summary if member.modelled else None
    values = read | {name: value for name, value in vars(member.settings).items() if value is not None}
    inputs = [
        Input(name, ", ".join(value) if isinstance(value, tuple) else value, member.origins[name])
        for name, value in values.items()
        if value is not None and name in member.origins and name not in ("concrete", "steel")
    ]
    inputs.append(Input("grade", member.material.grade or member.material.name, member.material.origin))
    if forces:
        inputs.append(Input("forces", forces.source, forces.origin))
    return tuple({item.name: item for item in (*inputs, *used)}.values())
