"""The distinct designs of a run, and the sheet of each."""

from collections import Counter, defaultdict
from collections.abc import Hashable, Iterator
from typing import NamedTuple

from ifcdesign.structure.result import MemberResult, Run
from ifcdesign.write.calculation.blocks import Block, Drawings, Heading, Paragraph
from ifcdesign.write.calculation.diagrams import envelopes, interaction_figure, section_figure
from ifcdesign.write.calculation.sheet import Calculation, is_estimated
from ifcdesign.write.member_schema import MemberInfo
from ifcdesign.write.pdf.drawings import envelope_drawing, interaction_drawing, section_drawing, truss_drawing
from ifcdesign.write.schema import Results
from ifcdesign.write.wording import STATUS_ORDER, shortened

# About a thousand pages. The designs beyond them are the least utilised of those that pass.
MOST_SHEETS = 200
_PREFIXES = {"column": "C", "beam": "B", "wall": "W", "brace": "D", "slab": "S"}


class Design(NamedTuple):
    """`members` are indices into the results, the governing one first."""

    name: str
    members: list[int]


def designs_of(run: Run, document: Results) -> tuple[list[Design], int]:
    """Those that get a sheet, by kind and then the worst first, and how many others there are."""

    def rank(index: int) -> tuple[int, bool, float]:
        member = document.members[index]
        return STATUS_ORDER.index(member.status), is_estimated(member), -(member.utilisation or 0)

    groups = defaultdict(list)
    for index in sorted(range(len(run.results)), key=rank):
        if document.members[index].status != "not_checked":
            groups[_identity(run.results[index], document.members[index])].append(index)
    designs, counts = [], Counter[str]()
    for members in list(groups.values())[:MOST_SHEETS]:
        prefix = _PREFIXES.get(document.members[members[0]].kind, "M")
        counts[prefix] += 1
        designs.append(Design(f"{prefix}{counts[prefix]}", members))
    order = [*_PREFIXES.values(), "M"]
    return sorted(designs, key=lambda design: order.index(design.name[0])), len(groups) - len(designs)


def _identity(result: MemberResult, member: MemberInfo) -> Hashable:
    section = result.member.body.section if result.member.body else None
    bars = member.reinforcement and (member.reinforcement.summary, member.reinforcement.source)
    joints = frozenset((joint.kind, joint.summary) for joint in member.joints)
    unmet = frozenset((check.id, check.status) for check in member.checks if check.status != "pass")
    return member.kind, section, member.material.grade, bars, joints, member.verdict, unmet


def sheet(
    calculation: Calculation, design: Design, result: MemberResult, member: MemberInfo, place: str
) -> Iterator[Block]:
    say = calculation.say
    yield Heading(f"{design.name} · {shortened(calculation.title(member))}", 0)
    where = f"{say('Position')} {place}."
    if others := len(design.members) - 1:
        text = say("The most utilised of {count} members with this design; the index lists them.")
        where += f" {text.format(count=others + 1)}"
    yield Paragraph(where, "note")
    yield from calculation.outline(member)
    yield Drawings(list(_drawings(calculation, result, member)))
    caption = say("Truss, in kN. Ties are solid and struts dashed.")
    trusses = {j.name: Drawings([(truss_drawing(j, j.truss), caption)]) for j in member.joints if j.truss}
    yield from calculation.body(member, trusses)


def _drawings(calculation: Calculation, result: MemberResult, member: MemberInfo) -> Iterator[tuple[str, str]]:
    say = calculation.say
    if section := section_figure(result, member):
        yield section_drawing(section), say("Section, in mm")
    if figure := interaction_figure(result):
        check = member.checks[figure.check]
        title = ", ".join(filter(None, (say(check.title), check.part and calculation.part(check.part))))
        axes = [axis for column, axis in enumerate("yz", 1) if any(row[column] for row in figure.demands)]
        for axis in axes or ["z" if member.kind == "wall" else "y"]:
            yield interaction_drawing(figure, axis), f"N–M{axis}: {title}"
    for envelope in envelopes(result):
        yield envelope_drawing(envelope), f"{envelope.symbol.replace('_', '')} [{envelope.unit}], {say('envelope')}"
