"""Recovers a record from the words of a topic: one from before there were records, or one that lost its record."""

import re

from ifcdesign.structure.issues import Topic
from ifcdesign.structure.result import MOST_UTILISATION
from ifcdesign.write.topics.record import Figures, Record, Source, Track, digest
from ifcdesign.write.topics.vocabulary import ESTIMATED_LABEL, MODELLING_LABEL, priority_of
from ifcdesign.write.wording import RESPONSIBILITY, shortened

# Begins the key of a check that is known only by its title. Alone, it stands for checks that are not known at all.
BY_TITLE = "?"

_SIGNATURE = re.compile(r"ifcdesign \d\S{0,30}, [^\n]{0,200}?" + re.escape(RESPONSIBILITY))
_CHECK = re.compile(r"([^,:]{1,200}), [^:]{0,200}: (.*)")
_RATIO = re.compile(r"(?:utilisation|käyttöaste) (\d{1,2}\.\d+)")
_FIGURE = r"(\d{1,15}(?:\.\d{1,15})?)"
_SIDES = re.compile(rf"-?{_FIGURE}[^,\d]{{0,20}}(?:against|/) {_FIGURE}")
_FACTS = "Remedy|Accepted|Not checked|Forces|Basis|Mark|Storey|Name|Section|Bars|GlobalId"
_FACT = re.compile(rf"\b({_FACTS}): (.*?)(?= ?(?:\n|$|\b(?:{_FACTS}): |ifcdesign \d))")
_OUR_TITLE = re.compile(r".*( % over| not met| the resistance)( \(estimated\))?")
# How our own comments begin: those that end a member's part in a topic, then those that resume it.
_OUR_VERDICT = re.compile(
    r"(Closed: (?:the checks that|the member is|this is) |Suljettu: (?:hylätyt|rakenneosa on|tätä ei) "
    r"|Continued in the topic |Jatkuu aiheessa )|Reopened: |Avattu uudelleen: |Now in this topic|Nyt tässä aiheessa"
)


def has_signature(topic: Topic) -> bool:
    return bool(_SIGNATURE.search(topic.description))


def notes_in(topic: Topic) -> tuple[str, str]:
    """Our part of the description, and the lines that someone has added."""
    signature = _SIGNATURE.search(topic.description)
    if not signature:
        return topic.description.strip(), ""
    text, after = topic.description[: signature.end()], topic.description[signature.end() :]
    after = re.sub(r"\[ifcdesign\s+record[^\]]*\]?", "", after)
    added = [] if MODELLING_LABEL in topic.labels else [line for line in text.splitlines() if not _is_ours(line)]
    return text, "\n".join([*added, after]).strip()


def _is_ours(line: str) -> bool:
    return not line.strip() or bool(_CHECK.match(line) or re.match(f"({_FACTS}): ", line) or _SIGNATURE.search(line))


def recovered(topic: Topic, project_name: str) -> Record:
    model = topic.models[0] if topic.models else None
    source = Source(digest(model.project if model else ""), digest(project_name), digest(model.name if model else ""))
    selected = topic.views[0].selected if topic.views else []
    verdicts = [found for comment in topic.comments if (found := _OUR_VERDICT.match(comment.text))]
    fixed = bool(verdicts and verdicts[-1][1])
    if MODELLING_LABEL in topic.labels:
        subject = ("finding", topic.guid, "")
        return Record(subject, source, size=len(selected), closed=fixed, priority="Normal", title=digest(topic.title))
    facts = dict(_FACT.findall(topic.description))
    global_ids = [facts["GlobalId"]] if "GlobalId" in facts else selected
    figures = _figures(topic.description) if len(global_ids) == 1 else {BY_TITLE: 0.0}
    grounds, stated = facts.get("Accepted"), "Forces" not in facts
    mark, storey = shortened(facts.get("Mark") or facts.get("Name", ""), 120), shortened(facts.get("Storey", ""))
    track = Track("", "", mark, storey, None, "fixed" if fixed else "failing", figures, stated=stated)
    if grounds:
        track = track._replace(limit=figures, grounds=digest(grounds))
    utilisation = max(map(float, _RATIO.findall(topic.description)), default=0.0)
    return Record(
        ("group" if global_ids[1:] else "member", "", ""),
        source,
        tuple(track._replace(global_id=global_id) for global_id in global_ids),
        closed=fixed or bool(grounds),
        priority=priority_of(utilisation, estimated=ESTIMATED_LABEL in topic.labels, taken_down=not stated),
        title=digest(topic.title) if _OUR_TITLE.fullmatch(topic.title) else "",
    )


def _figures(description: str) -> Figures:
    figures: Figures = {}
    for line in description.splitlines():
        if re.match(f"({_FACTS}): |ifcdesign ", line):
            break
        if check := _CHECK.match(line):
            figures[BY_TITLE + check[1].casefold()] = _ratio(check[2].partition(". ")[0])
    # With the line breaks gone, only the first check can be told from the rest.
    return figures if figures and "\n" in description else figures | {BY_TITLE: 0.0}


def _ratio(figures: str) -> float:
    if ratio := _RATIO.search(figures):
        return float(ratio[1])
    sides = _SIDES.match(figures)
    return (
        round(min(float(sides[1]) / float(sides[2]), MOST_UTILISATION), 4)
        if sides and float(sides[2])
        else MOST_UTILISATION
    )
