"""The top of the page, in plain HTML: what changed, what fails, what went unchecked and what was assumed."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from ifcdesign.structure.loads import Finding
from ifcdesign.structure.member import Member
from ifcdesign.structure.result import Check, Run, Status
from ifcdesign.structure.revision import Change, MemberChange
from ifcdesign.write import wording
from ifcdesign.write.figures import pair_text, ratio_text
from ifcdesign.write.markup import Html, bullets, join, note, tag
from ifcdesign.write.report import analysis
from ifcdesign.write.report.controls import change_names
from ifcdesign.write.report.entries import Entry
from ifcdesign.write.report.listing import folded, item, link, named
from ifcdesign.write.schema import Results
from ifcdesign.write.topics.phrases import Phrases
from ifcdesign.write.wording import sentence_case, spoken

_SHOWN = 4


class _Part(NamedTuple):
    """A section, which is left out without `content`. `short` and `total` name it among the links on top."""

    name: str
    title: str
    short: str
    total: int | None
    content: Sequence[Html | None]


class Summary:
    def __init__(self, run: Run, document: Results, entries: Sequence[Entry], phrases: Phrases) -> None:
        self._phrases, say = phrases, phrases.word
        self._run, self._document, self._entries, self._say = run, document, entries, say
        self._by_id = {entry.info.global_id: entry for entry in reversed(entries)}
        self.title = say("Member checks: {file}").format(file=document.model.file)
        self.footer = tag("footer", f"{document.program.name} {document.program.version}.", say(wording.RESPONSIBILITY))

    def header(self) -> Html:
        document, say = self._document, self._say
        model, annex, grade = document.model, document.annex, document.consequence_class
        checked = say("checked {time} UTC").format(time=f"{document.time:%Y-%m-%d %H:%M}")
        replaced = say("{name} = {value} in place of {replaces}")
        basis = (
            annex.title,
            grade and say("consequence class {name}").format(name=grade),
            *(
                replaced.format(name=o.name, value=_given(o.value), replaces=_given(o.replaces))
                for o in annex.overrides
            ),
        )
        lines = (_dotted(model.project_name, model.ifc_schema, model.exporter, checked), _dotted(*basis))
        names = {
            Status.FAIL: say("{count} fail"),
            Status.INCOMPLETE: say("{count} incomplete"),
            Status.PASS: say("{count} pass"),
            Status.NOT_CHECKED: say("{count} not checked"),
        }
        return tag(
            "header",
            tag("div", tag("h1", self.title), *map(note, lines)),
            tag("div.cards", *(self._card(status, name) for status, name in names.items())),
            *(tag("p.loud", notice.message) for notice in self._run.notices if notice.code == wording.LOUD_WARNING),
        )

    def _card(self, status: Status, name: str) -> Html:
        group, say = [entry for entry in self._entries if entry.info.status == status], self._say
        suggested = sum(wording.has_suggested_bars(entry.result) for entry in group)
        subsets = {
            say("{count} with suggested bars"): 0 if status is Status.FAIL else suggested,
            say("{count} estimated"): sum(entry.estimated for entry in group),
            say("{count} accepted"): sum(entry.info.accepted is not None for entry in group),
        }
        details = (note(text.format(count=count)) for text, count in subsets.items() if count)
        attributes = {"type": "button", "data-status": status.value}
        total = tag("span", tag("b", str(len(group))), name.format(count=""))
        return tag(f"button.{status if group else 'none'}", total, *details, **attributes)

    def body(self) -> Html:
        document, say = self._document, self._say
        makers = (self._changes, self._failures, self._unchecked, self._assumed, self._findings, self._analysis)
        parts = [part for make in (*makers, self._warnings, self._ignored) if any((part := make()).content)]
        links = (
            tag("a", p.short, tag("b", str(p.total)) if p.total is not None else None, href=f"#{p.name}") for p in parts
        )
        inert = say("The 3D view, the member table and the calculations need a current browser with JavaScript.")
        return tag(
            "div",
            tag("nav", *links, tag("a.jump", say("3D view and table"), href="#explorer")),
            tag("p.statement.is-estimate", say(wording.ESTIMATE)) if document.summary.estimated else None,
            *(tag("section", tag("h2", part.title), *part.content, id=part.name) for part in parts),
            tag("p.notice", inert, id="inert"),
            self.footer,
            id="summary",
        )

    def _changes(self) -> _Part:
        changes, say = self._run.changes, self._say
        names = change_names(say)
        groups: defaultdict[Change, list[MemberChange]] = defaultdict(list)
        for member in changes.members if changes else ():
            groups[member.change].append(member)
        items = [
            item(len(group), tag("p.name", names[change]), folded(group, 2, self._change, say))
            for change, group in groups.items()
        ]
        title = say("Changes since {file}").format(file=changes.previous if changes else "")
        nothing = tag("p.soft", say("No member failed then, and none fails now.")) if changes else None
        return _Part("changes", title, say("Changes"), None, items or [nothing])

    def _change(self, member: MemberChange) -> Html:
        entry = None if member.change is Change.REMOVED else self._by_id.get(member.global_id)
        now = _standing(entry) if entry else None
        course = " → ".join(filter(None, (ratio_text(member.before), now)))
        name = link(member.global_id, member.label) if entry else member.label
        return tag("p", name, tag("span.soft", course and f"· {course}"))

    def _failures(self) -> _Part:
        say, failing = self._say, [entry for entry in self._entries if entry.info.status == Status.FAIL]
        nothing = say("No check that ran has failed.") if self._entries else say("The model has no members.")
        content = folded(failing, _SHOWN, self._failure, say) or tag("p.soft", nothing)
        return _Part("failures", say("What fails"), say("Failing"), len(failing), [content])

    def _failure(self, entry: Entry) -> Html:
        result, info, say = entry.result, entry.info, self._say
        checks = wording.failing_checks(result)
        standing = tag(f"span.standing.fail.{'estimated' if entry.estimated else ''}", entry.verdict)
        statements = {say("Remedy"): info.remedy, say("Accepted"): info.accepted}
        # A ratio under 1 beside a member that fails on a detailing rule would read as a pass.
        overloaded = not checks[0].detailing and info.utilisation is not None
        return item(
            ratio_text(info.utilisation) if overloaded else "!",
            tag("p", standing, link(info.global_id, entry.title, "name")),
            *map(self._failing_check, checks),
            *(tag("p", tag("b", f"{name}:"), text) for name, text in statements.items() if text),
            style="fail.hatched.estimated" if entry.estimated else "fail",
        )

    def _failing_check(self, check: Check) -> Html:
        demand, resistance = (side and f"{side} {check.unit}" for side in pair_text(check.demand, check.resistance))
        sides = self._say("{demand} against {resistance}").format(demand=demand, resistance=resistance)
        figures = _dotted(check.clause, demand and resistance and sides, check.combination)
        return tag("p", sentence_case(self._phrases.shortfall(check)), note(figures))

    def _unchecked(self) -> _Part:
        say = self._say
        pairs = [(entry.member, wording.reasons_of(entry.result)) for entry in self._entries if entry.info.reason_code]

        def group(reason: tuple[list[wording.Cause], str]) -> Html:
            causes, mend = reason
            advice = tag("p", tag("b", f"{say('How to mend it')}:"), mend) if mend else None
            return join(
                item(len(members), tag("p", say(text)), named(members, say), advice) for text, members in causes
            )

        content = folded(wording.by_reason(pairs), _SHOWN, group, say)
        return _Part("unchecked", say("What went unchecked"), say("Unchecked"), len(pairs), [content])

    def _assumed(self) -> _Part:
        say, whole = self._say, dict.fromkeys(self._document.assumptions)
        members: defaultdict[str, list[Member]] = defaultdict(list)
        for entry in self._entries:
            for text in entry.info.assumptions:
                if text not in whole:
                    members[text].append(entry.member)

        def assumption(text: str) -> Html:
            some = len(members[text]) < len(self._entries) / 2
            return item(len(members[text]), tag("p", text), named(members[text], say) if some else None)

        commonest = sorted(members, key=lambda text: -len(members[text]))
        lists = {
            say("For this many members"): folded(commonest, _SHOWN + 2, assumption, say),
            say("For the whole building"): bullets(whole) if whole else None,
        }
        content = [join([tag("h3", title), items]) for title, items in lists.items() if items]
        return _Part("assumed", say("What was assumed"), say("Assumed"), None, content)

    def _findings(self) -> _Part:
        say, findings = self._say, self._run.findings

        def described(finding: Finding) -> Html:
            members = (self._by_id[key].member for key in finding.global_ids if key in self._by_id)
            return tag("p", tag("b", f"{finding.title}."), finding.text, named(members, say))

        items = [item(len(group), folded(group, 1, described, say)) for group in wording.by_code(findings)]
        return _Part("faults", say("Faults of the model or the building"), say("Model faults"), len(findings), items)

    def _analysis(self) -> _Part:
        say = self._say
        content = [analysis.balance(self._run, self._document.balance, say), analysis.stability(self._run, say)]
        return _Part("loads", say("Loads and stability (estimated)"), say("Loads"), None, content)

    def _warnings(self) -> _Part:
        say, warnings, groups = self._say, self._document.warnings, defaultdict(list)
        for warning in warnings:
            groups[warning.code].append(warning.message)
        items = [item(len(group), folded(group, 1, lambda text: tag("p", text), say)) for group in groups.values()]
        return _Part("warnings", say("Warnings"), say("Warnings"), len(warnings), items)

    def _ignored(self) -> _Part:
        say, ignored = self._say, self._document.ignored
        examples = {element.reason: element for element in reversed(ignored)}
        items = [
            item(
                count,
                tag("p", sentence_case(say(spoken(reason)))),
                tag("small", f"{say('For example')}:", _dotted(examples[reason].name, examples[reason].detail)),
            )
            for reason, count in Counter(element.reason for element in ignored).most_common()
        ]
        intro = tag("p.soft", say("Not taken for members, and so not checked."))
        return _Part("ignored", say("Ignored"), say("Ignored"), len(ignored), items and [intro, *items])


def _standing(entry: Entry) -> str:
    """The worst failing ratio, or the utilisation with the verdict."""
    failing = [check.utilisation for check in wording.failing_checks(entry.result) if check.utilisation]
    return ratio_text(max(failing)) if failing else f"{ratio_text(entry.info.utilisation)} {entry.verdict}"


def _dotted(*parts: str | None) -> str:
    return " · ".join(filter(None, parts))


def _given(value: float | dict[str, float]) -> str:
    return ", ".join(f"{key} {each:g}" for key, each in value.items()) if isinstance(value, dict) else f"{value:g}"
