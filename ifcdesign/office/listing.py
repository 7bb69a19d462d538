"""What `ifcdesign rules` says of checks, plug-ins and office rules."""

from collections.abc import Iterable

from ifcdesign.checks.spec import Spec
from ifcdesign.office.added_rules import added_rules
from ifcdesign.office.additions import Office
from ifcdesign.write.console import Printer

_NOUNS = {"force_readers": "Force reader", "annexes": "Annex"}


def print_specs(specs: Iterable[Spec], printer: Printer) -> None:
    for spec in specs:
        printer.line((spec.id, "bold"), f"{spec.title},", (spec.clause, "cyan"))
        printer.table(("",), [[spec.scope]])


def print_office(office: Office, printer: Printer) -> None:
    rules = added_rules()
    for maker in dict.fromkeys(plugin.maker for plugin in office.plugins):
        printer.heading(f"Plug-in {maker}")
        for added in (added for added in rules if added.plugin.maker == maker):
            print_specs(added.specs, printer)
            if added.fault:
                printer.line((f"The rule {added.rule.id} {added.fault}, so its members are incomplete.", "bold red"))
        for plugin in office.plugins:
            if plugin.maker == maker and plugin.group in _NOUNS:
                printer.line(_NOUNS[plugin.group], (plugin.name, "bold"))
    if office.sources:
        printer.heading("Office rules")
        print_specs((limit.spec for _, limits in office.sources for limit in limits), printer)
