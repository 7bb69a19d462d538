"""What a topic says about a failing member, a group of them, a fault of the model or a missing input."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from ifcdesign.structure.issues import Sight
from ifcdesign.structure.joints import Joint
from ifcdesign.structure.loads import Finding
from ifcdesign.structure.member import Member
from ifcdesign.structure.problems import Reason
from ifcdesign.structure.result import Check, MemberResult, Run
from ifcdesign.structure.version import __version__
from ifcdesign.write import wording
from ifcdesign.write.figures import ratio, ratio_text
from ifcdesign.write.topics.phrases import Phrases
from ifcdesign.write.topics.vocabulary import (
    ESTIMATED_LABEL,
    INPUT_LABEL,
    MODELLING_LABEL,
    OUR_LABEL,
    PRIORITIES,
    priority_of,
)

_LONGEST_TITLE, _MOST_LISTED, _MOST_REASONS = 250, 40, 5
# Ties run the whole length of their member.
_NO_CLOSE_UP = "ties"


@dataclass(frozen=True, slots=True)
class Draft:
    """A snapshot outlives the figures, so the caption of the `sight` has none."""

    title: str
    text: str
    priority: str
    labels: tuple[str, ...]
    sight: Sight


class Drafter:
    def __init__(self, run: Run, say: Phrases) -> None:
        self.say = say
        self._signature = f"ifcdesign {__version__}, {run.design_basis.annex.title}. {say(wording.RESPONSIBILITY)}"

    def member(self, result: MemberResult, *, accepted: bool) -> Draft:
        say, member, cage = self.say, result.member, result.cage
        failing = wording.failing_checks(result)
        estimated = wording.is_estimate(result)
        outcome = {
            say("Remedy"): say.sentences.text(result.remedy),
            say("Accepted"): member.settings.accepted if accepted else None,
            say("Not checked"): say.sentences.text(wording.reason_text(wording.reasons_of(result))),
            say("Forces"): say("from the load take-down") if wording.is_taken_down(result) else None,
            say("Basis"): f"{say('estimated')}. {say(wording.ESTIMATE)}" if estimated else say("given"),
        }
        facts = {
            say("Mark"): member.mark,
            say("Storey"): member.storey,
            say("Name"): member.name,
            say("Section"): ", ".join(filter(None, (wording.section_text(member), wording.grade_text(member)))),
            say("Bars"): f"{say.sentences.bars(cage.summary)} ({say.word(cage.source)})" if cage else None,
            "GlobalId": member.global_id,
        }
        listed = ([f"{name}: {text}" for name, text in group.items() if text] for group in (outcome, facts))
        heading = say.member_title(member)
        return Draft(
            _title(heading, self._qualified(say.shortfall(failing[0]), estimated)),
            self._text(map(say.check_line, failing), *listed),
            _priority(result),
            (OUR_LABEL, ESTIMATED_LABEL) if estimated else (OUR_LABEL,),
            Sight(
                (member,), heading, self._qualified(say.check_title(failing[0]), estimated), _joint(result, failing[0])
            ),
        )

    def group(self, results: Sequence[MemberResult], cause: str, unverified: Sequence[str]) -> Draft:
        say, ranked = self.say, wording.worst_first(results)
        checks = [check for result in ranked for check in wording.failing_checks(result)]
        worst = max([c for c in checks if c.id == cause] or checks[:1], key=lambda check: ratio(check.utilisation) or 0)
        estimated = all(map(wording.is_estimate, ranked))
        heading = say.title("", self._counted(len(ranked)), ranked[0].member.storey or "")
        finding = say.word(worst.title)
        extent = say("not met") if worst.detailing else say("up to {ratio}", ratio=ratio_text(worst.utilisation))
        lines = [*map(self._member_line, ranked), *(say("{member}: not verified.", member=name) for name in unverified)]
        return Draft(
            _title(heading, self._qualified(f"{finding}, {extent}", estimated)),
            self._text([say.check_line(worst)], self.listed(lines), [say(wording.ESTIMATE)] * estimated),
            min(map(_priority, ranked), key=PRIORITIES.index),
            (OUR_LABEL, ESTIMATED_LABEL) if estimated else (OUR_LABEL,),
            Sight(tuple(result.member for result in ranked), heading, self._qualified(finding, estimated)),
        )

    def findings(self, findings: Sequence[Finding], subjects: tuple[Member | str, ...]) -> Draft:
        first, *others = findings
        translated = self.say.sentences.text
        heading = wording.one_line(translated(self.say.word(first.title)))
        more = self.say("and {count} more like it", count=len(others)) if others else ""
        lines = [f"{f.title}. {f.text}" for f in findings] if others else [first.text]
        text = self._text(map(translated, self.listed(lines)))
        labels = (OUR_LABEL, ESTIMATED_LABEL, MODELLING_LABEL)
        return Draft(_title(heading, more), text, "Normal", labels, Sight(subjects, heading, more))

    def missing_input(self, cause: str, pairs: Sequence[tuple[Member, Reason]]) -> Draft:
        say, members = self.say, tuple(member for member, _ in pairs)
        heading = say("Missing input: {cause}", cause=say.word(cause))
        texts = list(dict.fromkeys(reason.text for _, reason in pairs))[:_MOST_REASONS]
        mends = list(dict.fromkeys(reason.mend for _, reason in pairs if reason.mend))[:_MOST_REASONS]
        names = self.listed(list(dict.fromkeys(map(say.member_title, members))))
        text = self._text(map(say.sentences.text, texts), map(say.sentences.text, mends), names)
        count = self._counted(len(members))
        labels = (OUR_LABEL, MODELLING_LABEL, INPUT_LABEL)
        return Draft(f"{heading} ({count})", text, "Normal", labels, Sight(members, heading, count))

    def listed(self, lines: Sequence[str]) -> list[str]:
        rest = len(lines) - _MOST_LISTED
        more = [self.say("And {count} more, which are listed in the results file.", count=rest)] if rest > 0 else []
        return [*lines[:_MOST_LISTED], *more]

    def _counted(self, count: int) -> str:
        return self.say("1 member") if count == 1 else self.say("{count} members", count=count)

    def _member_line(self, result: MemberResult) -> str:
        say, member = self.say, result.member
        shortfalls = self._qualified(
            "; ".join(map(say.shortfall, wording.failing_checks(result))), wording.is_estimate(result)
        )
        remedy = f" {say('Remedy')}: {say.sentences.text(result.remedy)}" if result.remedy else ""
        return f"{say.title(member.kind, wording.short_label(member), '')} ({member.global_id}): {shortfalls}.{remedy}"

    def _qualified(self, text: str, estimated: bool) -> str:
        return wording.one_line(f"{text} ({self.say('estimated')})" if estimated else text)

    def _text(self, *paragraphs: Iterable[str]) -> str:
        joined = ("\n".join(map(wording.one_line, lines)) for lines in (*paragraphs, [self._signature]))
        return "\n\n".join(filter(None, joined))


def _title(heading: str, finding: str) -> str:
    return wording.shortened(": ".join(filter(None, (heading, finding))), _LONGEST_TITLE)


def _priority(result: MemberResult) -> str:
    estimated, taken_down = wording.is_estimate(result), wording.is_taken_down(result)
    return priority_of(ratio(result.utilisation) or 0, estimated=estimated, taken_down=taken_down)


def _joint(result: MemberResult, check: Check) -> Joint | None:
    joints = (joint for joint in result.joints if joint.name == check.part and joint.kind != _NO_CLOSE_UP)
    return next((joint for joint in joints if len(joint.outline) > 2), None)
