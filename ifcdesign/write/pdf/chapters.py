"""What the calculation document says, chapter by chapter."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping

from ifcdesign.structure.result import Run
from ifcdesign.write.calculation.blocks import Block, Bullets, Drawings, Heading, Paragraph, Table
from ifcdesign.write.calculation.sheet import Calculation, is_estimated, name_of, section_of
from ifcdesign.write.figures import ratio_text, value_text
from ifcdesign.write.language import Translator
from ifcdesign.write.pdf.designs import designs_of, sheet
from ifcdesign.write.pdf.drawings import BLUE, FAINT, RED, plan_drawing
from ifcdesign.write.pdf.places import Grid, plan_ends
from ifcdesign.write.schema import Results
from ifcdesign.write.wording import ESTIMATE, sentence_case, shortened, spoken

_STANDARD = re.compile(r"EN \d+(?:-\d+)*")
_UNCONFIRMED = re.compile(r"Unconfirmed value of annex .*?: (\w+)[. ]")
_NUMBERS = re.compile(r"(\d{1,9})")
_COLOURS = {"pass": BLUE, "fail": RED}
_MOST_LISTED = 40

_PROGRAM = (
    "{program} read the members from the model and checked them one by one. The command ifcdesign rules gives the "
    "scope of every check."
)
_BLOCK = (
    "Height {height} mm, storeys {storeys}, peak wind pressure {pressure} kPa, inclination {tilt}. Both ratios should "
    "stay under 1. The figures are estimates."
)
_INDEX = (
    "Members with the same section, grade, bars, joints and verdict share a sheet. A position is given by grid lines, "
    "with ~ for the nearest one, or else as X and Y in metres. Estimates are in italics."
)
_READING = (
    "Units are kN, kNm, mm and MPa, and each figure carries its own. Empirical constants hold for mm and MPa.",
    "A member's x runs along it, b lies along y and h along z. Tension is positive, and a positive My stretches the "
    "bottom. A wall's b is its thickness and h its length.",
    "Each check is shown where it governs. Its formulas were evaluated from the figures that gave the verdict; a step "
    "that is numerical or from a table is told in words.",
    "U is the demand over the resistance, and passes up to 1. A rule can fail a member, but does not set its "
    "utilisation.",
    "Concrete sections are solved for axial force and both moments together, with the parabola-rectangle law. In an "
    "N–M diagram the orange dot is the governing demand, and the ring is where its two moments, grown together, meet "
    "the resistance.",
)


class Chapters:
    def __init__(self, run: Run, document: Results, say: Translator) -> None:
        self.run, self.document, self.say, self.members = run, document, say, document.members
        self.calculation, grid = Calculation(say), Grid(run.grids)
        self.places = [grid.place(result.member) for result in run.results]
        self.designs, self.left_out = designs_of(run, document)

    def cover(self) -> Iterator[Block]:
        say, model, counts = self.say, self.document.model, self.document.summary
        facts = {
            say("Model"): f"{model.file} ({model.ifc_schema})",
            say("Exported by"): model.exporter,
            say("National annex"): self.document.annex.title,
            say("Calculated"): f"{self.document.time:%Y-%m-%d %H:%M} UTC",
        }
        yield Table(("", "*"), [(name, text) for name, text in facts.items() if text])
        statuses = {"pass": counts.passed, "fail": counts.failed, "incomplete": counts.incomplete,
                    "not_checked": counts.not_checked}  # fmt: skip
        estimates = Counter(str(member.status) for member in self.members if is_estimated(member))
        rows = [(sentence_case(say(spoken(key))), str(count), str(estimates[key])) for key, count in statuses.items()]
        tones = [key if count else "" for key, count in statuses.items()]
        yield Table((f"*{say('Result')}", f">{say('Members')}", f">{say('Of them estimates')}"), rows, tones)
        if counts.estimated:
            yield Paragraph(say(ESTIMATE), "estimate")
        signatures = [(role, "", "") for role in (say("Designed by"), say("Checked by"))]
        yield Table(("", f"*{say('Name')}", f"*{say('Date and signature')}"), signatures)

    def all(self) -> Iterator[Block]:
        for chapter in (self._basis, self._program, self._loads, self._stability, self._unchecked, self._index):
            yield from chapter()
        for design in self.designs:
            index = design.members[0]
            yield from sheet(self.calculation, design, self.run.results[index], self.members[index], self.places[index])
        yield from self._annex()

    def _basis(self) -> Iterator[Block]:
        say, basis = self.say, self.run.design_basis
        yield Heading(say("Design basis"), 1)
        clauses = {check.clause for member in self.members for check in member.checks}
        facts = {
            say("Standards"): ", ".join(sorted({name for clause in clauses for name in _STANDARD.findall(clause)})),
            say("National annex"): basis.annex.title,
            say("Consequence class"): basis.consequence_class,
            say("Execution class"): basis.execution_class,
            say("Snow on the ground"): basis.snow_kPa and f"{basis.snow_kPa:g} kPa",
        }
        yield Table(("", "*"), [(name, str(text or say("not stated"))) for name, text in facts.items()])
        yield Heading(say("Materials and conditions"))
        names = {"grade": say("Material"), "exposure": say("Exposure"), "design_life_years": say("Design life, years"),
                 "fire": say("Fire resistance")}  # fmt: skip
        counts = Counter(
            (i.name, value_text(i.value), i.source) for m in self.members for i in m.inputs if i.name in names
        )
        keys = sorted(counts, key=lambda key: (list(names).index(key[0]), -counts[key]))
        yield Table(
            (say("Input"), f"*{say('Value')}", say("Source"), f">{say('Members')}"),
            [(names[name], value, say(source), str(counts[name, value, source])) for name, value, source in keys],
            ["estimate" if source == "assumed" else "" for _, _, source in keys],
        )
        sentences = {*self.document.assumptions, *(text for member in self.members for text in member.assumptions)}
        used = {found[1] for text in sentences if (found := _UNCONFIRMED.match(text))}
        if replaced := [override.name for override in self.document.annex.overrides]:
            yield from (Heading(say("Annex values that the project replaces")), self._parameters(replaced))
        if unconfirmed := [name for name in basis.annex.parameters if name in used]:
            yield Heading(say("Unconfirmed annex values that the results use"))
            yield Paragraph(say("Compare these with the annex itself. The last chapter has all its values."), "note")
            yield self._parameters(unconfirmed)

    def _program(self) -> Iterator[Block]:
        say, program = self.say, self.document.program
        yield Heading(say("Program, scope and limits"), 1)
        text = say(_PROGRAM)
        yield Paragraph(text.format(program=f"{program.name} {program.version}"))
        yield from (Heading(say("How to read the sheets")), Bullets([say(sentence) for sentence in _READING]))
        yield from (Heading(say("Not covered")), Bullets(self.run.not_covered))

    def _loads(self) -> Iterator[Block]:
        say, balance = self.say, self.document.balance
        yield Heading(say("Loads"), 1)
        inputs = (item for member in self.members for item in member.inputs if item.name == "forces")
        origins = Counter((say(item.source), item.detail) for item in inputs)
        rows = [(detail, source, str(count)) for (source, detail), count in origins.most_common(_MOST_LISTED)]
        yield Table((f"*{say('Origin of the forces')}", say("Source"), f">{say('Members')}"), rows)
        if balance:
            yield Heading(say("Balance of the load cases"))
            rows = [
                (name, value_text(c.applied_kN), value_text(c.reached_ground_kN)) for name, c in balance.cases.items()
            ]
            yield Table((f"*{say('Load case')}", f">{say('Applied')} [kN]", f">{say('Reaches the ground')} [kN]"), rows)
        if assumed := [text for text in self.document.assumptions if not _UNCONFIRMED.match(text)]:
            yield from (Heading(say("Assumptions")), Bullets(assumed))
        governing = Counter(own.combination for result in self.run.results if (own := result.governing))
        if named := [(name, str(count)) for name, count in governing.most_common(_MOST_LISTED) if name]:
            yield Heading(say("Combinations that govern"))
            yield Table((f"*{say('Combination')}", f">{say('Members')}"), named)

    def _stability(self) -> Iterator[Block]:
        say = self.say
        yield Heading(say("Stability"), 1)
        if not self.document.stability:
            yield Paragraph(say("The stability of the building as a whole was not checked."), "incomplete")
        for block in self.document.stability:
            yield Heading(sentence_case(self.calculation.part(block.name)))
            text = say(_BLOCK)
            height, pressure, tilt = map(value_text, (block.height_mm, block.peak_pressure_kPa, block.inclination))
            yield Paragraph(text.format(height=height, storeys=block.storeys, pressure=pressure, tilt=tilt), "estimate")
            rows = [
                (
                    f"{sway.direction} ({value_text(sway.bearing_deg)}°)",
                    ", ".join(map(say, sway.held_by)) or say("nothing"),
                    say("braced" if sway.braced else "unbraced"),
                    *map(value_text, (sway.wind_kN, sway.base_shear_kN)),
                    *map(ratio_text, (sway.overturning, sway.second_order)),
                )
                for sway in block.sways
            ]
            sound = (s.held_by and max(s.overturning or 0, s.second_order or 0) <= 1 for s in block.sways)
            forces = f">{say('Wind')} [kN]", f">{say('Base shear')} [kN]"
            ratios = f">{say('Overturning')}", f">{say('Second order')}"
            columns = say("Direction"), f"*{say('Held by')}", "", *forces, *ratios
            yield Table(columns, rows, ["" if holds else "fail" for holds in sound])
        if findings := self.document.findings:
            yield Heading(say("Faults of the model"))
            yield self._listed([f"{finding.title.rstrip('.')}. {finding.text}" for finding in findings])

    def _unchecked(self) -> Iterator[Block]:
        say = self.say
        reasons = Counter((member.reason_code, member.status) for member in self.members if member.reason)
        if reasons or self.document.warnings:
            yield Heading(say("Left unchecked, and warnings"), 1)
        if reasons:
            first = {(member.reason_code, member.status): member for member in reversed(self.members)}
            rows = [
                (str(count), say(spoken(key[1])), f"{shortened(name_of(first[key]))}: {first[key].reason}")
                for key, count in reasons.most_common()
            ]
            yield Table((f">{say('Members')}", say("Result"), f"*{say('Reason, for one of them')}"), rows)
        if self.document.warnings:
            yield self._listed([warning.message for warning in self.document.warnings])

    def _index(self) -> Iterator[Block]:
        say = self.say
        yield Heading(say("Calculation index"), 0)
        yield Paragraph(say(_INDEX), "note")
        if self.left_out:
            text = say("The {count} least critical designs have no sheet; ifcdesign explain prints any member.")
            yield Paragraph(text.format(count=self.left_out), "incomplete")
        sheets = {index: design.name for design in self.designs for index in design.members}
        storeys = defaultdict(list)
        for index, member in enumerate(self.members):
            storeys[member.storey].append(index)
        levels = {storey.name: storey.elevation for storey in self.run.building.storeys}
        for storey in sorted(storeys, key=lambda name: levels.get(name or "", float("inf"))):
            yield Heading(f"{say('Storey')}: {shortened(storey)}" if storey else say("No storey"))
            yield from self._storey(storeys[storey], sheets)

    def _storey(self, indices: list[int], sheets: Mapping[int, str]) -> Iterator[Block]:
        say, members = self.say, self.members
        drawn = [
            ((ends[0, 0], ends[0, 1]), (ends[1, 0], ends[1, 1]), _COLOURS.get(members[index].status, FAINT))
            for index in sorted(indices, key=lambda index: members[index].status == "fail")
            if members[index].kind != "slab" and (ends := plan_ends(self.run.results[index].member)) is not None
        ]
        if drawn:
            plan = plan_drawing([(line.name, line.points) for line in self.run.grids], drawn)
            yield Drawings([(plan, say("Plan. Blue passes, orange fails, and grey is not fully checked."))])
        order = sorted(indices, key=lambda index: (members[index].kind, _natural(self.places[index])))
        rows, tones = [], []
        for index in order:
            one = members[index]
            result = say(spoken(one.status)) + (f" ({say('estimated')})" if is_estimated(one) else "")
            what = self.places[index], shortened(self.calculation.title(one), 50), section_of(one)
            rows.append((*what, ratio_text(one.utilisation), result, sheets.get(index, "")))
            tones.append(f"{one.status if one.status != 'pass' else ''} {'estimate' * is_estimated(one)}")
        columns = say("Position"), f"*{say('Member')}", say("Section"), ">U", say("Result"), say("Sheet")
        yield Table(columns, rows, tones)

    def _annex(self) -> Iterator[Block]:
        yield Heading(self.say("Values of the annex"), 0)
        yield self._parameters(list(self.run.design_basis.annex.parameters))

    def _parameters(self, names: list[str]) -> Table:
        say, rows, tones = self.say, [], []
        for name in names:
            one = self.run.design_basis.annex.parameters[name]
            text = f"{sentence_case(one.meaning)}: {_value(one.value)}"
            text += "" if one.replaces is None else f" ({say('instead of')} {_value(one.replaces)})"
            rows.append((name, text, one.source if one.confirmed else f"{say('unconfirmed')}: {one.source}"))
            tones.append("" if one.confirmed else "estimate")
        return Table((say("Name"), f"*{say('Value')}", f"*{say('Source')}"), rows, tones)

    def _listed(self, texts: list[str]) -> Bullets:
        more = self.say("And {count} more, in the results file.").format(count=len(texts) - _MOST_LISTED)
        return Bullets([*texts[:_MOST_LISTED], *[more] * (len(texts) > _MOST_LISTED)])


def _value(value: float | Mapping[str, float]) -> str:
    return "; ".join(f"{key} {own:g}" for key, own in value.items()) if isinstance(value, Mapping) else f"{value:g}"


def _natural(text: str) -> list[str]:
    return [part.zfill(9) if part.isdigit() else part for part in _NUMBERS.split(text.replace("~", ""))]
