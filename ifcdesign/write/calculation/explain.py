"""A member's calculation in the terminal."""

from rich.console import Console

from ifcdesign.write.calculation.blocks import Block, Bullets, Heading, Paragraph, Table, Worked
from ifcdesign.write.calculation.saved import Found
from ifcdesign.write.calculation.sheet import Calculation, name_of
from ifcdesign.write.calculation.steps import Line
from ifcdesign.write.calculation.symbols import spelled
from ifcdesign.write.console import Printer
from ifcdesign.write.figures import ratio_text
from ifcdesign.write.wording import RESPONSIBILITY

_STYLES = {"fail": "bold red", "pass": "green", "incomplete": "yellow", "not_checked": "yellow", "estimate": "italic",
           "note": "dim", "": ""}  # fmt: skip
_MOST_OTHERS = 20


def print_calculation(found: Found, console: Console) -> None:
    printer, calculation = Printer(console), Calculation()
    printer.line((calculation.title(found.member), "bold"))
    printer.line((found.source, "dim"))
    for block in (*calculation.outline(found.member), *calculation.body(found.member)):
        _print(printer, block)
    if others := found.others:
        printer.heading(f"This is the governing one of {len(others) + 1} that match. For another, give its GlobalId")
        rows = [(m.global_id, name_of(m), m.storey or "", ratio_text(m.utilisation), m.verdict) for m in others]
        printer.table(("=GlobalId", "Member", "Storey", ">Ratio", "Verdict"), rows[:_MOST_OTHERS])
        if more := len(rows[_MOST_OTHERS:]):
            printer.line((f"and {more} more", "dim"))
    console.print()
    printer.line((RESPONSIBILITY, "dim"))


def _print(printer: Printer, block: Block) -> None:
    match block:
        case Heading():
            printer.heading(block.text)
        case Paragraph():
            printer.line((block.text, _STYLES[block.tone]))
        case Bullets():
            printer.table(("", ""), [("-", item) for item in block.items])
        case Table():
            tones = block.tones or [""] * len(block.rows)
            rows = [[(cell, _STYLES[tone]) for cell in row] for row, tone in zip(block.rows, tones, strict=True)]
            printer.table([column.lstrip("*") for column in block.columns], rows)
        case Worked():
            _print_check(printer, block)


def _print_check(printer: Printer, check: Worked) -> None:
    def fit(text: str) -> str:
        return spelled(text, printer.console.encoding)

    printer.console.print()
    printer.line((f"{check.title},", "bold"), (f"{check.clause}:", "cyan"), (check.verdict, _STYLES[check.tone]))
    values = "; ".join(fit(f"{symbol} = {figure}") for symbol, figure in check.values)
    if notes := [[(text, "dim")] for text in (check.place, values) if text]:
        printer.table(("",), notes)
    rows = [[fit(cell) for cell in row] for line in check.lines for row in _rows(line, printer.console.width)]
    if rows:
        printer.table(("", ""), rows)
    if check.remark:
        printer.table(("",), [[check.remark]])


def _rows(line: Line, width: int) -> list[tuple[str, str]]:
    """One row if it fits well, or else the formula above its figures."""
    figures = " ".join(f"= {text}" for text in (line.filled, line.result) if text)
    figures += f", {line.words}" if line.words else ""
    if not line.formula:
        return [(line.symbol, figures)]
    if len(line.formula) + len(figures) < width - 20:
        return [(line.symbol, f"= {line.formula} {figures}")]
    return [(line.symbol, f"= {line.formula}"), ("", figures)]
