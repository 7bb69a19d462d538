"""The calculation of one member, from its published results alone."""

import re
from collections.abc import Iterator, Mapping, Sequence

from ifcdesign.write.calculation.blocks import Block, Bullets, Heading, Paragraph, Table, Worked
from ifcdesign.write.calculation.steps import Formulas, Line
from ifcdesign.write.calculation.symbols import symbol_and_unit, unit_of
from ifcdesign.write.figures import pair_text, ratio_text, value_text
from ifcdesign.write.language import Translator
from ifcdesign.write.member_schema import CheckInfo, JointInfo, MemberInfo
from ifcdesign.write.records import Scalar
from ifcdesign.write.wording import ESTIMATE, REVIT_NAME, sentence_case, spoken

_PHRASES = re.compile("fails|passes|incomplete|not checked|with suggested bars|accepted|estimated")


def name_of(member: MemberInfo) -> str:
    revit = REVIT_NAME.fullmatch(member.name)
    return member.mark or (revit[1] if revit else member.name.strip()) or member.global_id


def section_of(member: MemberInfo) -> str:
    if (section := member.section) is None:
        return ""
    if section.shape == "circle":
        return f"D{section.h_mm:.0f}"
    size = f"{section.b_mm:.0f} x {section.h_mm:.0f}"
    return size if section.shape == "rectangle" else f"{spoken(section.shape)} {size}"


def is_estimated(member: MemberInfo) -> bool:
    return member.basis == "estimated" and member.status != "not_checked"


class Calculation:
    """`say` translates the labels."""

    def __init__(self, say: Translator = str) -> None:
        self.say, self.formulas = say, Formulas()

    def title(self, member: MemberInfo) -> str:
        kind, name = self.say(member.kind), name_of(member)
        return sentence_case(name if name.lower().startswith((kind, member.kind)) else f"{kind} {name}")

    def verdict(self, member: MemberInfo) -> str:
        return _PHRASES.sub(lambda phrase: self.say(phrase[0]), member.verdict)

    def outline(self, member: MemberInfo) -> Iterator[Block]:
        """What the member is, and how it fares."""
        say, cage = self.say, member.reinforcement
        ratio = "" if member.utilisation is None else f", {say('utilisation')} {ratio_text(member.utilisation)}"
        # A rule does not set the utilisation, so `Fails, utilisation 0.50` alone would puzzle.
        unmet = [self._title(check) for check in member.checks if check.detailing and check.status == "fail"]
        rules = f". {sentence_case(say('not met'))}: {'; '.join(unmet)}" if unmet else ""
        yield Paragraph(sentence_case(self.verdict(member)) + ratio + rules, member.status)
        if is_estimated(member):
            yield Paragraph(say(ESTIMATE), "estimate")
        facts = {
            say("Name"): "" if member.name.strip() == name_of(member) else member.name,
            "GlobalId": member.global_id,
            say("Storey"): member.storey,
            say("Section"): section_of(member),
            say("Height" if member.kind == "wall" else "Length"): member.length_mm and f"{member.length_mm:.0f} mm",
            say("Material"): member.material.grade or member.material.name,
            say("Bars"): cage and f"{cage.summary} ({say(cage.source)})",
            say("Remedy"): member.remedy,
            say("Accepted"): member.accepted,
            say("Not checked"): member.reason,
        }
        yield Table(("", "*"), [(name, str(text)) for name, text in facts.items() if text])

    def body(self, member: MemberInfo, drawings: Mapping[str, Block] = {}) -> Iterator[Block]:
        """`drawings` are those of the joints, by name."""
        say = self.say
        if member.checks:
            yield Heading(say("Checks"))
            yield self._summary(member.checks)
        if member.inputs:
            yield Heading(say("Inputs"))
            rows = [(i.name, value_text(i.value), say(i.source), i.detail) for i in member.inputs]
            tones = ["estimate" if item.source == "assumed" else "" for item in member.inputs]
            yield Table((say("Input"), say("Value"), say("Source"), f"*{say('Where from')}"), rows, tones)
        yield from self._loads(member)
        joints = {joint.name for joint in member.joints}
        if own := [check for check in member.checks if check.part not in joints]:
            yield Heading(say("Calculation"))
            yield from map(self.worked, own)
        for joint in member.joints:
            yield from self._joint(joint, drawings.get(joint.name))
            yield from (self.worked(check) for check in member.checks if check.part == joint.name)
        told = {item.detail for item in member.inputs}
        lists = {
            say("For the drawing"): [f"{sentence_case(d.title)} ({d.clause}): {d.text}" for d in member.details],
            say("Other assumptions"): [text for text in member.assumptions if text not in told],
            say("Not covered"): [sentence_case(topic) for topic in member.not_covered],
        }
        for title, items in lists.items():
            if items:
                yield from (Heading(title), Bullets(items))

    def worked(self, check: CheckInfo) -> Worked:
        shown = self.formulas.lines(check)
        lines, others = list(shown.values()), [name for name in check.values if name not in shown]
        sides = zip(("demand", "resistance"), ("E_d", "R_d"), self._sides(check), strict=True)
        bare = [Line(symbol, "", "", text, self.say(key)) for key, symbol, text in sides if text and key not in shown]
        at = len(lines) - ("utilisation" in shown)
        steps = [*lines[:at], *bare, *lines[at:]]
        values = [*_figures(check.values, others)]
        if check.forces:
            values[:0] = _figures(check.forces, [name for name, force in check.forces.items() if force])
        position = None if check.position is None else f"x/L = {check.position:.2f}"
        return Worked(
            self._title(check),
            check.clause,
            f"{ratio_text(check.utilisation)} {self.say(spoken(check.status))}".strip(),
            check.status,
            ", ".join(filter(None, (check.combination, position))),
            values,
            steps,
            " ".join(filter(None, (check.remark, check.reason))),
        )

    def part(self, name: str) -> str:
        """Such as `corbel 2`."""
        kind, _, number = name.rpartition(" ")
        return f"{self.say(kind)} {number}" if number.isdigit() else self.say(name)

    def _title(self, check: CheckInfo) -> str:
        title = sentence_case(self.say(check.title))
        return f"{title} ({self.part(check.part)})" if check.part else title

    def _sides(self, check: CheckInfo) -> list[str]:
        unit = unit_of(check.unit).text
        return [text and f"{text} {unit}".strip() for text in pair_text(check.demand, check.resistance)]

    def _summary(self, checks: Sequence[CheckInfo]) -> Table:
        say = self.say
        columns = f"*{say('Check')}", f">{say('Demand')}", f">{say('Resistance')}", f">{say('Ratio')}", say("Result")
        ordered = sorted(checks, key=lambda check: check.detailing)
        rows = [
            (
                self._title(check) + (f" ({say('rule')})" if check.detailing else ""),
                *self._sides(check),
                ratio_text(check.utilisation),
                say(spoken(check.status)),
            )
            for check in ordered
        ]
        return Table(columns, rows, ["" if check.status == "pass" else check.status for check in ordered])

    def _loads(self, member: MemberInfo) -> Iterator[Block]:
        say = self.say
        if member.loads:
            yield Heading(say("Characteristic forces"))
            names = sorted({name for row in member.loads.values() for name in row}, key=lambda n: (n[-1] == "m", n))
            titles = [">{} [{}]".format(name.partition("_")[0], symbol_and_unit(name)[1]) for name in names]
            rows = [(case, *(value_text(row.get(name, 0.0)) for name in names)) for case, row in member.loads.items()]
            yield Table((f"*{say('Load case')}", *titles), rows)
        if sources := member.load_sources:
            yield Heading(say("Where the load comes from"))
            cases = list(dict.fromkeys(case for source in sources for case in source.loads_kN))
            rows = [(s.label, *(value_text(s.loads_kN.get(case)) for case in cases)) for s in sources]
            yield Table((f"*{say('Rests on the member')}", *(f">{case} [kN]" for case in cases)), rows)
            yield Paragraph(say("The member's own weight comes on top of these."), "note")

    def _joint(self, joint: JointInfo, drawing: Block | None) -> Iterator[Block]:
        say = self.say
        yield Heading(sentence_case(self.part(joint.name)))
        sizes = ", ".join(f"{name} = {text}" for name, text in _figures(joint.sizes, list(joint.sizes), plain=True))
        bars = joint.summary and f"{joint.summary} ({say(joint.source)})" if joint.source else joint.summary
        facts = {say("Sizes"): sizes, say("Bars"): bars, say("Combination"): joint.truss and joint.truss.combination}
        yield Table(("", "*"), [(name, str(text)) for name, text in facts.items() if text])
        if drawing:
            yield drawing
        elif joint.truss:
            rows = [
                (
                    f"{one.start}-{one.end}",
                    say("tension tie" if (one.force_kN or 0) > 0 else "strut"),
                    value_text(one.force_kN),
                )
                for one in joint.truss.members
            ]
            yield Table((say("Truss"), "", ">kN"), rows)


def _figures(values: Mapping[str, Scalar], names: Sequence[str], *, plain: bool = False) -> Iterator[tuple[str, str]]:
    for name in names:
        if values[name] is not None:
            symbol, unit = symbol_and_unit(name)
            yield spoken(symbol) if plain else symbol, f"{value_text(values[name])} {unit}".strip()
