"""Writes the pages of the manual that come from the code and its tests: `python -m tests.docs.generated`."""

from itertools import groupby
from pathlib import Path

from ifcdesign.detailing.coverage import NOT_COVERED, all_specs
from tests.validation.examples import EXAMPLES, NotComputed, our_figures

DOCS = Path(__file__).resolve().parents[2] / "docs"
NOTICE = "<!-- Written by `python -m tests.docs.generated`. Change the code, not this page. -->"

CHECKS_INTRO = """\
`ifcdesign rules` prints the same list. A *rule* can fail a member but does not set its utilisation. Concrete braces,
and the piers and lintels of walls, get the checks of columns and beams."""

VALIDATION_INTRO = """\
Each figure below is a test in `tests/validation/`. *Printed* is the source's own figure, and the only outside evidence.
*Recomputed* follows from the source's inputs without rounding or slips; *ours* must match it within the tolerance.
A *variant* applies the source's method to other inputs, so it has no printed figures. The theses and books were not
written to test this program, and no engineer has reviewed this comparison. Compression is positive, as in the sources.
The section solver is also compared with two other programs: see [section-solver.md](section-solver.md)."""


def table(titles, rows):
    lines = [titles, ["---"] * len(titles), *rows]
    return "\n".join("| " + " | ".join(cell.replace("|", "\\|") for cell in line) + " |" for line in lines)


def checks_page():
    rows = [
        (f"`{spec.id}`", spec.title + (" (rule)" if spec.detailing else ""), spec.clause, spec.scope)
        for spec in all_specs()
    ]
    left_out = "\n".join(f"- {topic}" for topic in NOT_COVERED)
    closing = "A member's result names those that concern it, under `not_covered` or as its reason."
    return [
        "# Checks",
        CHECKS_INTRO,
        table(("Id", "Check", "Clause", "Scope"), rows),
        "## Not covered",
        left_out,
        closing,
    ]


def shown(figure):
    if figure is None or isinstance(figure, str):
        return figure or ""
    if type(figure).__name__ == "bool":
        return "yes" if figure else "no"
    return f"{float(f'{float(figure):.4g}'):g}"


def example_section(example):
    ours, rows = our_figures(example.id), []
    for figure in example.figures:
        found = ours[figure.quantity]
        cell = f"not compared: {found.why}" if isinstance(found, NotComputed) else shown(found)
        tolerance = f"{figure.tolerance * 100:g} %" if figure.tolerance else "exact"
        rows.append((f"`{figure.quantity}`", shown(figure.printed), shown(figure.value), cell, tolerance))
    source = f"{'Variant of' if example.variant else 'Source:'} {example.source}."
    return [f"### {example.id}", source, table(("Quantity", "Printed", "Recomputed", "Ours", "Tolerance"), rows)]


def validation_page():
    groups = {group: list(found) for group, found in groupby(EXAMPLES.values(), lambda example: example.group)}
    counts, sections = [], []
    for group, examples in groups.items():
        figures = [(f, our_figures(example.id)[f.quantity]) for example in examples for f in example.figures]
        compared = [figure for figure, ours in figures if not isinstance(ours, NotComputed)]
        printed = sum(figure.printed is not None for figure in compared)
        counts.append(
            (f"[{group}](#{group})", *map(str, (len(examples), len(compared), printed, len(figures) - len(compared))))
        )
        sections += [f"## {group}", *(part for example in examples for part in example_section(example))]
    titles = ("Group", "Cases", "Figures matched", "Of them with a printed figure", "Not compared")
    return ["# Validation", VALIDATION_INTRO, table(titles, counts), *sections]


PAGES = {"checks.md": checks_page, "validation.md": validation_page}


def text_of(name):
    return "\n\n".join([NOTICE, *PAGES[name]()]) + "\n"


if __name__ == "__main__":
    for page in PAGES:
        (DOCS / page).write_text(text_of(page), encoding="utf-8", newline="\n")
