"""The lists of the summary. A long one shows its first items, folds the next ones and counts the rest."""

from collections.abc import Callable, Iterable, Sequence
from typing import TypeVar
from urllib.parse import quote

from ifcdesign.structure.member import Member
from ifcdesign.write.language import Translator
from ifcdesign.write.markup import Html, join, note, tag
from ifcdesign.write.wording import one_line, short_label

_MOST_LISTED, _MOST_NAMED = 200, 8

Item = TypeVar("Item")


def item(badge: str | int, *content: str | None, style: str = "") -> Html:
    return tag("div.item", tag(f"span.badge.{style}", str(badge)), tag("div", *content))


def folded(items: Sequence[Item], shown: int, render: Callable[[Item], Html], say: Translator) -> Html:
    if len(items) <= shown + 1:
        return join(map(render, items))
    left = len(items) - _MOST_LISTED
    rest = note(say("The results file has the other {count}.").format(count=left)) if left > 0 else None
    more = tag("summary", say("{count} more").format(count=len(items) - shown))
    return join([*map(render, items[:shown]), tag("details.more", more, *map(render, items[shown:_MOST_LISTED]), rest)])


def link(global_id: str, text: str, style: str = "") -> Html:
    return tag(f"a.{style}", text, href=f"#{quote(one_line(global_id), safe='$')}")


def named(members: Iterable[Member], say: Translator) -> Html | None:
    """A link to one member of each mark."""
    distinct: dict[str, Member] = {}
    for member in members:
        distinct.setdefault(member.label, member)
        if len(distinct) > _MOST_NAMED:
            break
    links = Html(", ".join(link(m.global_id, short_label(m)) for m in list(distinct.values())[:_MOST_NAMED]))
    return tag("small", links, say("and others") if len(distinct) > _MOST_NAMED else None) if distinct else None
