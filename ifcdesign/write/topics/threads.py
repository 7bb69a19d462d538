"""Tells our topics from other people's, and our part of each from what people have added."""

import re
import unicodedata
import uuid
from collections.abc import Iterator
from dataclasses import dataclass

from ifcdesign.structure.issues import Archive, Topic
from ifcdesign.write.topics.record import Record, digest, unpacked
from ifcdesign.write.topics.unrecorded import has_signature, notes_in, recovered
from ifcdesign.write.topics.vocabulary import CLOSED_WORDS, OUR_LABEL


@dataclass(frozen=True, slots=True, eq=False)
class Thread:
    """A topic of ours. `text` is our part of its description, which someone may have `edited`, and `notes` the rest."""

    topic: Topic
    record: Record
    text: str
    notes: str
    edited: bool

    @property
    def touched(self) -> bool:
        """Whether anybody has worked on it."""
        return self.edited or bool(self.notes) or self.record.fields != fields_digest(self.topic)

    @property
    def closed_by_hand(self) -> bool:
        return is_closed(self.topic.status) and not self.record.closed

    @property
    def opened_by_hand(self) -> bool:
        return self.record.closed and not is_closed(self.topic.status)


def is_closed(status: str) -> bool:
    """By the first word that is no number, so that `5. Closed (duplicate)` is closed and `Not resolved` is not."""
    plain = unicodedata.normalize("NFKD", status.casefold())
    words = re.findall(r"[^\W\d_]+", "".join(c for c in plain if not unicodedata.combining(c) and c not in "'’"))
    return any("".join(words[:count]) in CLOSED_WORDS for count in (1, 2, 3))


def is_named_by_us(guid: str) -> bool:
    return uuid.UUID(guid).version == 5


def fields_digest(topic: Topic) -> str:
    fields = (topic.title, topic.kind, topic.status, topic.priority, topic.assignee, topic.due, topic.stage)
    parts = (topic.comments, topic.documents, topic.links, topic.files)
    others = [view for view in topic.views if not is_named_by_us(view.guid)]
    return digest(*fields, *topic.labels, *map(len, (*parts, others)))


def threads_in(archive: Archive) -> Iterator[Thread]:
    """Those that we named come first, since the others may be copies of them."""
    for topic in sorted(archive.topics, key=lambda topic: not is_named_by_us(topic.guid)):
        before, record, after = unpacked(topic.description)
        if record:
            text, notes, edited = _parted(before, record)
            yield Thread(topic, record, text, "\n\n".join(filter(None, (notes, after))), edited)
        elif has_signature(topic) or (OUR_LABEL in topic.labels and is_named_by_us(topic.guid)):
            text, notes = notes_in(topic)
            record = recovered(topic, archive.project_name)
            edited = not has_signature(topic)
            worked_on = topic.comments or topic.modified or topic.assignee or topic.due or topic.views[1:]
            as_issued = not worked_on and topic.status == ("Closed" if record.closed else "Open")
            yield Thread(topic, record._replace(fields=fields_digest(topic) * as_issued), text, notes, edited)


def _parted(text: str, record: Record) -> tuple[str, str, bool]:
    """Our words, those that someone wrote before or after them, and whether ours themselves were changed."""
    starts = [word.start() for word in re.finditer(r"\S+", text)] + [len(text)]
    if 0 <= record.words < len(starts):
        head, tail = starts[record.words], starts[-1 - record.words]
        for ours, theirs in ((text[:head], text[head:]), (text[tail:], text[:tail])):
            if digest(ours) == record.text:
                return ours.strip(), theirs.strip(), False
    return text, "", True
