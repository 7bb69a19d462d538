"""The parts of the page that its script fills: the view, the member table and the sheet, with their controls."""

from collections.abc import Mapping

from ifcdesign.structure.result import Run
from ifcdesign.structure.revision import Change
from ifcdesign.write.language import Translator
from ifcdesign.write.markup import Html, empty, tag
from ifcdesign.write.report.entries import status_names


def change_names(say: Translator) -> dict[Change, str]:
    return {
        Change.NEW: say("New"),
        Change.REOPENED: say("Reopened"),
        Change.REMAINING: say("Remaining"),
        Change.UNVERIFIED: say("Could not be verified"),
        Change.CLOSED: say("Closed, still fails"),
        Change.FIXED: say("Fixed"),
        Change.REMOVED: say("Removed"),
    }


def member_pane(footer: Html, say: Translator) -> Html:
    tools = tag("div.tools", _button("back", f"← {say('Summary')}"), _button("unfold", say("Unfold or fold all")))
    return tag("article", tools, tag("div", id="sheet"), footer, id="member")


def explorer(run: Run, has_slabs: bool, say: Translator) -> Html:
    return tag("section", _view(run, has_slabs, say), _filters(run, say), tag("div", id="rows"), id="explorer")


def _view(run: Run, has_slabs: bool, say: Translator) -> Html:
    colourings = {"utilisation": say("Utilisation"), "status": say("Status")}
    if run.changes:
        colourings["change"] = say("Change")
    tools = tag(
        "div.tools",
        _select("colouring", say("Colour by"), colourings),
        _switch("slabs", say("Slabs"), {"checked" if has_slabs else "disabled": ""}),
        _switch("bars", say("Bars"), {"disabled": ""}),
        _button("zoom", say("Zoom to member")),
        _button("fit", say("Fit view")),
    )
    hint = say("The building. Drag to orbit, drag with Shift to pan, scroll to zoom, and click a member to select it.")
    canvas = tag("canvas", id="canvas", tabindex="0", role="img", **{"aria-label": hint})
    labels = (tag("div", id=name, hidden="") for name in ("pin", "tip"))
    return tag("div", canvas, tag("canvas", id="printed"), *labels, tools, tag("ul", id="legend"), id="view")


def _filters(run: Run, say: Translator) -> Html:
    statuses: dict[str, str] = {"": say("All results")}
    statuses |= {status.value: name for status, name in status_names(say).items()} | {"estimated": say("Estimated")}
    if run.changes:
        names, counts = change_names(say), run.changes.counts
        statuses |= {change: names[change] for change in Change if counts[change] and change is not Change.REMOVED}
    search = say("Search members")
    return tag(
        "div.tools",
        empty("input", id="search", type="search", placeholder=search, autocomplete="off", **{"aria-label": search}),
        _select("storey", say("Storey"), {"": say("All storeys")}),
        _select("kind", say("Kind"), {"": say("All kinds")}),
        _select("status", say("Status"), statuses),
        _button("clear", say("Clear")),
        tag("span.soft", id="count", role="status"),
        id="filters",
    )


def _button(name: str, text: str) -> Html:
    return tag("button", text, id=name, type="button")


def _switch(name: str, text: str, state: Mapping[str, str]) -> Html:
    return tag("label", empty("input", id=name, type="checkbox", autocomplete="off", **state), text)


def _select(name: str, title: str, options: Mapping[str, str]) -> Html:
    choices = (tag("option", text, value=value) for value, text in options.items())
    return tag("select", *choices, id=name, title=title, autocomplete="off")
