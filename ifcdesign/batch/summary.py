"""The one summary of many models."""

from collections import Counter
from collections.abc import Mapping

from rich.console import Console

from ifcdesign.batch.ending import Ending
from ifcdesign.batch.plan import Errand
from ifcdesign.structure.result import Status
from ifcdesign.write import wording
from ifcdesign.write.console import Cell, Printer
from ifcdesign.write.figures import ratio_text

_STYLES = {Status.FAIL: "bold red", Status.INCOMPLETE: "yellow", Status.NOT_CHECKED: "cyan", Status.PASS: "green"}
_COLUMNS = ("Model", ">Fail", ">Incomplete", ">Not checked", ">Pass", ">Worst", ">Warnings")


def print_endings(endings: Mapping[Errand, Ending], console: Console) -> None:
    printer = Printer(console)
    checked = {errand: ending for errand, ending in endings.items() if not ending.error}
    printer.heading(f"{len(checked)} of {wording.counted(len(endings), 'model')} checked")
    rows = [_row(str(errand.model), ending) for errand, ending in endings.items()]
    total = _total(list(checked.values()))
    printer.table(_COLUMNS, [*rows, *([_row("All", total)] if len(checked) > 1 else [])])
    for errand, ending in checked.items():
        for message in ending.told:
            printer.line((f"{errand.model}:", "bold"), (message, "bold red"))
    if checked:
        printer.heading("Files")
    for errand in checked:
        printer.unbroken(str(errand.out / f"{errand.model.stem}.*"))
    console.print()
    if total.on_suggested_bars:
        printer.line((f"Passes with suggested bars: {total.on_suggested_bars}.", "dim"))
    if total.estimated:
        printer.line((f"Estimates: {total.estimated}. {wording.ESTIMATE}", "dim"))
    printer.line((wording.RESPONSIBILITY, "dim"))


def _row(name: str, ending: Ending) -> list[Cell]:
    if ending.error:
        return [(name, "bold red"), ("error", "bold red"), *[""] * (len(_COLUMNS) - 2)]
    counts = [(str(count), style * bool(count)) for s, style in _STYLES.items() for count in [ending.counts.get(s, 0)]]
    return [name, *counts, ratio_text(ending.utilisation), str(ending.warnings)]


def _total(endings: list[Ending]) -> Ending:
    return Ending(
        counts=sum((Counter(ending.counts) for ending in endings), Counter()),
        utilisation=max((ending.utilisation for ending in endings if ending.utilisation is not None), default=None),
        warnings=sum(ending.warnings for ending in endings),
        estimated=sum(ending.estimated for ending in endings),
        on_suggested_bars=sum(ending.on_suggested_bars for ending in endings),
    )
