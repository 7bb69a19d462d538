"""Opens and updates our topics, and leaves in them all that people have done."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from datetime import UTC, datetime, time, timedelta
from itertools import count

from ifcdesign.structure.building import ModelFile
from ifcdesign.structure.issues import Comment, IssueSettings, ModelReference, Sight, Topic
from ifcdesign.structure.member import Member
from ifcdesign.structure.result import Run
from ifcdesign.write.document import run_time
from ifcdesign.write.identity import is_global_id, stable_uuid
from ifcdesign.write.topics.drafts import Draft
from ifcdesign.write.topics.phrases import Phrases
from ifcdesign.write.topics.record import Record, digest, packed
from ifcdesign.write.topics.roster import position_of
from ifcdesign.write.topics.threads import Thread, fields_digest, is_closed
from ifcdesign.write.topics.vocabulary import CLOSED, ESTIMATED_LABEL, MOST_COMPONENTS, OPEN, TOPIC_TYPE
from ifcdesign.write.wording import one_line

# Midday in UTC is the same day in nearly every time zone.
_DUE_TIME = time(12, tzinfo=UTC)


class Editor:
    """`topics` are all of the archive by GUID, as they now stand."""

    def __init__(self, run: Run, settings: IssueSettings, earlier: Iterable[Topic], say: Phrases) -> None:
        self.topics = {topic.guid: topic for topic in earlier}
        self._say, self._project = say, run.building.file.project_id
        self._now, self._model = run_time(run).isoformat(), _model(run.building.file)
        self._author, self._assignee = one_line(settings.author) or "ifcdesign", one_line(settings.assignee)
        due = settings.due_date
        if settings.due_days is not None:
            due = run_time(run).date() + timedelta(settings.due_days)
        self._due = datetime.combine(due, _DUE_TIME).isoformat() if due else ""

    def member_guids(self, global_id: str) -> Iterator[str]:
        """The count tells apart members that wrongly share a GlobalId."""
        return (str(stable_uuid("topic", self._project, global_id, str(number))) for number in count())

    def guids(self, kind: str, *names: str) -> Iterator[str]:
        return (str(stable_uuid(kind, self._project, *names, *[str(n)] * bool(n))) for n in count())

    def open(
        self, guid: str, draft: Draft, record: Record, remarks: Sequence[str] = (), heir_of: Sequence[Thread] = ()
    ) -> None:
        """A topic that takes over from others gets their assignee and due date."""
        earlier = [thread.topic for thread in heir_of]
        assignee = next((topic.assignee for topic in earlier if topic.assignee), "")
        due = next((topic.due for topic in earlier if topic.due), "")
        topic = Topic(
            guid, draft.title, self._now, self._author, TOPIC_TYPE, CLOSED if record.closed else OPEN, draft.priority,
            labels=draft.labels, models=(self._model,), sight=draft.sight, related=tuple(t.guid for t in earlier),
            assignee=assignee or self._assignee * (not record.closed), due=due or self._due * (not record.closed),
        )  # fmt: skip
        topic = self._commented(topic, remarks)
        record = _as_issued(record, draft)._replace(fields=fields_digest(topic))
        self.topics[guid] = replace(topic, description=f"{draft.text}\n\n{packed(record)}")

    def update(
        self,
        thread: Thread,
        draft: Draft | None,
        record: Record,
        remarks: Sequence[str],
        related: Sequence[str] = (),
        *,
        mended: bool = False,
    ) -> None:
        """Without a `draft` its words stay. A person who reopened it is overruled only once it is `mended`."""
        old = thread.topic
        topic = replace(old, related=tuple(dict.fromkeys((*old.related, *related))))
        if record.closed != is_closed(old.status) and (mended or not (record.closed and thread.record.closed)):
            topic = replace(topic, status=CLOSED if record.closed else OPEN)
        if draft:
            topic, record = self._redrafted(topic, thread, draft), _as_issued(record, draft)
        topic = self._commented(topic, remarks)
        record = record._replace(fields="" if thread.touched else fields_digest(topic))
        text = draft.text if draft else thread.text
        if not draft and not thread.edited:
            record = record._replace(words=len(text.split()), text=digest(text))
        description = "\n\n".join(filter(None, (text, packed(record), thread.notes)))
        if topic != old or description.split() != old.description.split():
            topic = replace(topic, description=description, modified=self._now, modifier=self._author)
        self.topics[old.guid] = topic

    def _redrafted(self, topic: Topic, thread: Thread, draft: Draft) -> Topic:
        issued = thread.record
        kept = [label for label in topic.labels if label != ESTIMATED_LABEL or label in draft.labels]
        others = (model for model in topic.models if model.project not in ("", self._model.project))
        topic = replace(
            topic,
            title=draft.title if digest(topic.title) == issued.title else topic.title,
            priority=draft.priority if topic.priority in (issued.priority, "") else topic.priority,
            labels=tuple(dict.fromkeys((*kept, *draft.labels))),
            models=(self._model, *others),
        )
        if not thread.touched and not issued.closed:
            topic = replace(topic, assignee=topic.assignee or self._assignee, due=topic.due or self._due)
        # A program that cuts descriptions short has not edited them.
        old, new = " ".join(thread.text.partition("[ifcdesign")[0].split()), " ".join(draft.text.split())
        if thread.edited and not new.startswith(old):
            topic = self._commented(
                topic, [self._say("The description, as someone had edited it:"), *thread.text.splitlines()]
            )
        return _viewed(topic, draft.sight, issued.sight)

    def _commented(self, topic: Topic, remarks: Sequence[str]) -> Topic:
        if not (text := "\n".join(filter(None, map(one_line, remarks)))):
            return topic
        guid = stable_uuid("comment", topic.guid, str(len(topic.comments)), self._now[:10], text)
        return replace(topic, comments=(*topic.comments, Comment(str(guid), self._now, self._author, text)))


def _as_issued(record: Record, draft: Draft) -> Record:
    return record._replace(
        priority=draft.priority,
        title=digest(draft.title),
        words=len(draft.text.split()),
        text=digest(draft.text),
        sight=_sight_digest(draft.sight),
    )


def _viewed(topic: Topic, sight: Sight, issued: str) -> Topic:
    """Our view comes first. A new one is drawn only where what it shows has changed, or it is gone."""
    wanted = set([*filter(is_global_id, dict.fromkeys(sight.global_ids))][:MOST_COMPONENTS])
    if issued in ("", _sight_digest(sight)):
        for view in topic.views:
            whole = view.viewpoint and view.snapshot.startswith(b"\x89PNG")
            if (
                whole
                and set(view.selected) == wanted
                and view.viewpoint
                and all(c.perspective for c in view.viewpoint.cameras)
            ):
                return replace(topic, views=(view, *(other for other in topic.views if other is not view)))
    return replace(topic, sight=sight)


def _sight_digest(sight: Sight) -> str:
    places = (f"{s.global_id} {position_of(s)}" if isinstance(s, Member) else s for s in sight.subjects)
    return digest(*sorted(places), sight.joint.name if sight.joint else "")


def _model(file: ModelFile) -> ModelReference:
    project = file.project_id if is_global_id(file.project_id) else ""
    return ModelReference(one_line(file.header_name) or one_line(file.name), _header_date(file.header_date), project)


def _header_date(text: str) -> str:
    try:
        date = datetime.fromisoformat(text.strip())
    except ValueError:
        return ""
    offset = date.utcoffset()
    if offset is None:
        return date.replace(tzinfo=UTC).isoformat()
    return date.isoformat() if abs(offset) <= timedelta(hours=14) and not offset % timedelta(minutes=1) else ""
