"""The phrases that all outputs share, so that they say the same thing."""

import re
from collections import defaultdict
from collections.abc import Iterable, Mapping

from ifcdesign.structure.cage import BarSource
from ifcdesign.structure.loads import Finding
from ifcdesign.structure.member import Member
from ifcdesign.structure.problems import Reason
from ifcdesign.structure.result import Basis, Check, MemberResult, Status
from ifcdesign.write.figures import ratio

RESPONSIBILITY = "These results support the responsible engineer and do not replace them."
ESTIMATE = "An estimate rests on a grade, force or restraint that nobody stated. It is not a design."
# The one warning that puts every result in doubt.
LOUD_WARNING = "columns_in_tension"

# Control characters, marks that reverse the text, lone surrogates, and the two code points that XML forbids.
_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")
_NAMES_ITSELF = re.compile(r"stor(e?y)|level|floor", re.IGNORECASE)
REVIT_NAME = re.compile(r"[^:]+:(.+:\d+)")
_LONGEST_NAME, _MOST_CAUSES = 60, 4
_NO_STRENGTH_CHECK = Reason("no_strength_check", "No strength check could run.")
_CHECK_NOT_RUN = Reason("check_not_run", "A check that applies could not run.")
_VERBS = {
    Status.FAIL: "fails",
    Status.PASS: "passes",
    Status.INCOMPLETE: "incomplete",
    Status.NOT_CHECKED: "not checked",
}
STATUS_ORDER = (Status.FAIL, Status.INCOMPLETE, Status.PASS, Status.NOT_CHECKED)

# A reason's text and the members that have it.
Cause = tuple[str, list[Member]]


def one_line(text: str) -> str:
    """A user's text, fit for XML, a terminal or a cell."""
    return " ".join(_UNPRINTABLE.sub(" ", text).split())


def cell_text(text: str) -> str:
    """A spreadsheet would run a text that begins like a formula."""
    text = one_line(text)
    return f"'{text}" if text.startswith(("=", "+", "-", "@")) else text


def shortened(text: str, length: int = _LONGEST_NAME) -> str:
    """Cut in the middle, since what tells two names apart is often at the end."""
    text = one_line(text)
    tail = (length - 3) // 2
    return text if len(text) <= length else f"{text[: length - 3 - tail]}...{text[-tail:]}"


def counted(count: int, noun: str) -> str:
    return f"{count} {noun}" if count == 1 else f"{count} {noun}s"


def sentence_case(text: str) -> str:
    return text[:1].upper() + text[1:]


def spoken(code: str) -> str:
    return code.replace("_", " ")


def short_label(member: Member) -> str:
    """Revit names an element `family:type:id`, and a meeting can do without the family."""
    revit = None if member.mark else REVIT_NAME.fullmatch(member.label)
    return shortened(revit[1] if revit else member.label)


def member_title(member: Member) -> str:
    """`Column P-12, storey 1`."""
    label, storey = short_label(member), shortened(member.storey or "")
    title = sentence_case(label if label.lower().startswith(member.kind) else f"{member.kind} {label}")
    if not storey:
        return title
    return f"{title}, {storey}" if _NAMES_ITSELF.search(storey) else f"{title}, storey {storey}"


def section_text(member: Member) -> str:
    return member.body.section.label if member.body else ""


def grade_text(member: Member) -> str:
    material = member.material
    if material.grade:
        return material.grade if material.origin.stated else f"{material.grade} ({material.origin.source})"
    return material.family or material.kind


def has_suggested_bars(result: MemberResult) -> bool:
    return result.cage is not None and result.cage.source is BarSource.SUGGESTED


def is_estimate(result: MemberResult) -> bool:
    return result.basis is Basis.ESTIMATED and result.status is not Status.NOT_CHECKED


def is_taken_down(result: MemberResult) -> bool:
    return result.forces_from == "take_down"


def verdict(result: MemberResult, count: int = 1) -> str:
    """The status of `count` members in words, with all that limits it: `passes with suggested bars (estimated)`."""
    words = _VERBS[result.status] if count == 1 else spoken(result.status)
    if has_suggested_bars(result) and result.status in (Status.PASS, Status.INCOMPLETE):
        words += " with suggested bars"
    if result.accepted:
        words += ", accepted"
    return f"{words} (estimated)" if is_estimate(result) else words


def failing_checks(result: MemberResult) -> list[Check]:
    """The governing one first."""
    failing = [check for check in result.checks if check.status is Status.FAIL]
    return sorted(failing, key=lambda check: (check.detailing, -(ratio(check.utilisation) or 0)))


def check_reason(check: Check) -> Reason | None:
    return check.reason or (_CHECK_NOT_RUN if check.status is Status.NOT_CHECKED else None)


def reasons_of(result: MemberResult) -> tuple[Reason, ...]:
    """Never empty for a member with something left unrun."""
    if result.reasons:
        return result.reasons
    if result.status is Status.NOT_CHECKED:
        return (_NO_STRENGTH_CHECK,)
    return (_CHECK_NOT_RUN,) if any(check.status is Status.NOT_CHECKED for check in result.checks) else ()


def reason_text(reasons: Iterable[Reason]) -> str | None:
    sentences = dict.fromkeys(text for reason in reasons for text in (reason.text, reason.mend) if text)
    return " ".join(sentences) or None


def by_reason(pairs: Iterable[tuple[Member, Iterable[Reason]]]) -> list[tuple[list[Cause], str]]:
    """For each reason code, commonest first: its causes and their mend."""
    texts: defaultdict[str, defaultdict[str, list[Member]]] = defaultdict(lambda: defaultdict(list))
    mends: dict[str, str] = {}
    for member, reasons in pairs:
        for code, reason in {reason.code: reason for reason in reversed(tuple(reasons))}.items():
            texts[code][reason.text].append(member)
            mends[code] = mends.get(code) or reason.mend
    codes = sorted(texts, key=lambda code: (-sum(map(len, texts[code].values())), code))
    return [(_causes(texts[code]), mends[code]) for code in codes]


def _causes(members: Mapping[str, list[Member]]) -> list[Cause]:
    """Texts often hold one member's own figures, so a long list ends in one entry for the rest."""
    causes = sorted(members.items(), key=lambda cause: -len(cause[1]))
    if len(causes) <= _MOST_CAUSES:
        return causes
    rest = [member for _, group in causes[_MOST_CAUSES - 1 :] for member in group]
    return [*causes[: _MOST_CAUSES - 1], ("Others, for a like reason.", rest)]


def by_code(findings: Iterable[Finding]) -> list[list[Finding]]:
    """The rarest kind first, since that is often the one that concerns the whole building."""
    groups = defaultdict(list)
    for finding in findings:
        groups[finding.code].append(finding)
    return sorted(groups.values(), key=len)


def worst_first(results: Iterable[MemberResult]) -> list[MemberResult]:
    """A failure under forces that somebody stated comes before any under those of the take-down."""

    def rank(result: MemberResult) -> tuple[int, bool, bool, float]:
        guessed = result.status is Status.FAIL and is_taken_down(result)
        return STATUS_ORDER.index(result.status), result.accepted, guessed, -(ratio(result.utilisation) or 0)

    return sorted(results, key=rank)


def least_favourable(result: MemberResult) -> tuple[bool, bool, float]:
    """A sorting key under which no pass comes before any other status."""
    return result.status is not Status.FAIL, result.status is Status.PASS, -(ratio(result.utilisation) or 0)
