"""HTML in which every string is text, unless it was built here."""

from collections.abc import Iterable, Sequence
from html import escape

from ifcdesign.write.wording import one_line


class Html(str):
    __slots__ = ()


def join(children: Iterable[str | None]) -> Html:
    return Html(" ".join(c if isinstance(c, Html) else escape(one_line(c)) for c in children if c))


def tag(name: str, *children: str | None, **attributes: str) -> Html:
    """`td.number` is a td of the class number."""
    name, *classes = name.split(".")
    if any(classes):
        attributes["class"] = " ".join(filter(None, classes))
    return Html(f"{empty(name, **attributes)}{join(children)}</{name}>")


def empty(name: str, **attributes: str) -> Html:
    """An element that has no end tag."""
    written = "".join(f' {key}="{escape(value)}"' for key, value in attributes.items())
    return Html(f"<{name}{written}>")


def note(text: str | None) -> Html | None:
    return tag("small", text) if text else None


def bullets(items: Iterable[str]) -> Html:
    return tag("ul", *(tag("li", item) for item in items))


def table(columns: Sequence[str], rows: Iterable[Sequence[str | None]]) -> Html:
    """`Demand.number` is a column titled Demand whose cells have the class number."""
    titles, _, classes = zip(*(column.partition(".") for column in columns), strict=True)

    def row(name: str, cells: Sequence[str | None]) -> Html:
        return tag("tr", *(tag(f"{name}.{style}", cell) for style, cell in zip(classes, cells, strict=True)))

    return tag("table", tag("thead", row("th", titles)), tag("tbody", *(row("td", cells) for cells in rows)))
