"""The summary that `ifcdesign check` prints."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from pathlib import Path

from rich.console import Console

from ifcdesign.structure.forces import KN
from ifcdesign.structure.result import MemberResult, Run, Status
from ifcdesign.structure.revision import Change, Changes
from ifcdesign.write import load_summary, wording
from ifcdesign.write.console import Cell, Printer
from ifcdesign.write.figures import ratio_text
from ifcdesign.write.topics.phrases import Phrases

_MOST_FAILING, _MOST_PASSING, _MOST_SWAYS = 8, 3, 4
_STYLES = {Status.FAIL: "bold red", Status.INCOMPLETE: "yellow", Status.PASS: "green", Status.NOT_CHECKED: "cyan"}
_MOST_NAMED = 3
_CHANGES = {
    Change.NEW: ("new", "bold red"),
    Change.REOPENED: ("reopened", "bold red"),
    Change.REMAINING: ("remaining", "yellow"),
    Change.UNVERIFIED: ("not verified, as what failed was not checked this time", "yellow"),
    Change.CLOSED: ("closed or accepted, and no worse", ""),
    Change.FIXED: ("fixed", "green"),
    Change.REMOVED: ("removed from the model", "green"),
}
_ALWAYS_COUNTED = (Change.NEW, Change.REMAINING, Change.FIXED)


def print_summary(run: Run, paths: Iterable[Path], console: Console) -> None:
    printer = Printer(console)
    ranked = wording.worst_first(run.results)
    members = wording.counted(len(ranked), "member")
    printer.line((run.building.file.name, "bold"), f"- {members}, {run.design_basis.annex.title}")
    _counts(printer, ranked)
    if run.changes:
        _changes(printer, run.changes)
    _worst(printer, ranked)
    _analysis(printer, run)
    _findings(printer, run)
    _unchecked(printer, ranked)
    printer.warnings(run.warnings, "in the report")
    if written := list(paths):
        printer.heading("Files")
        for path in written:
            printer.unbroken(str(path))
    console.print()
    if any(map(wording.is_estimate, ranked)):
        printer.line((wording.ESTIMATE, "dim"))
    printer.line((wording.RESPONSIBILITY, "dim"))


def _counts(printer: Printer, ranked: Sequence[MemberResult]) -> None:
    groups = defaultdict(list)
    for result in ranked:
        groups[wording.verdict(result)].append(result)
    rows = [
        [(text, _STYLES[group[0].status]) for text in (str(len(group)), wording.verdict(group[0], len(group)))]
        for group in groups.values()
    ]
    if rows:
        printer.console.print()
        printer.table((">", ""), rows)


def _changes(printer: Printer, changes: Changes) -> None:
    rows: list[tuple[Cell, Cell]] = []
    for change, (words, style) in _CHANGES.items():
        labels = [member.label for member in changes.members if member.change is change]
        if labels or change in _ALWAYS_COUNTED:
            names = "; ".join(labels[:_MOST_NAMED]) + "; ..." * (len(labels) > _MOST_NAMED)
            rows.append(((str(len(labels)), style if labels else ""), f"{words}: {names}" if labels else words))
    printer.heading(f"Since {changes.previous}")
    printer.table((">", ""), rows)


def _worst(printer: Printer, ranked: Sequence[MemberResult]) -> None:
    failing = [result for result in ranked if result.status is Status.FAIL]
    judged = failing or [result for result in ranked if result.status is not Status.NOT_CHECKED]
    # Members that share a mark and a storey often share a result too.
    shown = list(Counter(map(_entry, judged)).items())[: _MOST_FAILING if failing else _MOST_PASSING]
    rows: list[tuple[Cell, Cell]] = []
    for (figure, title, finding, remedy), count in shown:
        rows.append((figure, f"{title}: {finding}" if count == 1 else f"{title} ({count} members): {finding}"))
        if remedy:
            rows.append(("", (f"Remedy: {remedy}", "dim")))
    if (more := len(failing) - sum(count for _, count in shown)) > 0:
        rows.append(("", (f"and {more} more in the report and the BCF file", "dim")))
    if rows:
        printer.heading("Worst members" if failing else "Most utilised members")
        printer.table((">", ""), rows)


def _entry(result: MemberResult) -> tuple[Cell, str, str, str | None]:
    """The figure, the member, the finding and the remedy."""
    title, style = wording.member_title(result.member), _STYLES[result.status]
    failing = wording.failing_checks(result)
    if not failing:
        return (ratio_text(result.utilisation), style), title, wording.verdict(result), None
    limits = {"accepted": result.accepted, "estimated": wording.is_estimate(result)}
    finding = " ".join([Phrases("en").shortfall(failing[0]), *(f"({word})" for word, holds in limits.items() if holds)])
    # A member that fails only a detailing rule has a utilisation under 1, which would read as a pass.
    return ("rule" if failing[0].detailing else ratio_text(result.utilisation), style), title, finding, result.remedy


def _analysis(printer: Printer, run: Run) -> None:
    sways = [(block, sway) for block in run.stability for sway in block.sways]
    if run.balances or sways:
        printer.heading("Loads and stability (estimated)")
    if lines := load_summary.balance_sentences(run):
        style = "yellow" if any(map(load_summary.is_short, run.balances)) else ""
        printer.table(("",), [[(line, style)] for line in lines])
    rows = []
    for block, sway in sorted(sways, key=lambda pair: not load_summary.is_doubtful(pair[1]))[:_MOST_SWAYS]:
        along = f"{sway.direction}, {block.name}" if run.stability[1:] else sway.direction
        figures = (f"{sway.base_shear / KN:.0f}", ratio_text(sway.overturning), ratio_text(sway.second_order))
        style = "bold red" if load_summary.is_doubtful(sway) else ""
        rows.append([(text, style) for text in (along, load_summary.held_text(sway), *figures)])
    if rows:
        printer.table(("Along", "Bracing", ">Shear, kN", ">Overturning", ">Second order"), rows)
    if sways[_MOST_SWAYS:]:
        printer.table(("",), [[(f"and the rest of the {len(run.stability)} blocks in the report", "dim")]])


def _findings(printer: Printer, run: Run) -> None:
    rows: list[tuple[Cell, Cell]] = []
    for first, *others in wording.by_code(run.findings):
        rows.append(((str(1 + len(others)), "yellow"), first.title + (", and others like it" if others else "")))
    if rows:
        printer.heading("Faults of the model or the building")
        printer.table((">", ""), rows)


def _unchecked(printer: Printer, ranked: Sequence[MemberResult]) -> None:
    for title, whole in (("Not checked", True), ("Checked only in part", False)):
        results = (result for result in ranked if (result.status is Status.NOT_CHECKED) == whole)
        printer.reasons(title, ((result.member, wording.reasons_of(result)) for result in results))
