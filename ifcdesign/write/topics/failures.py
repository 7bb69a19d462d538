"""The topics of failing members: which member is in which, and what each then says."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from ifcdesign.structure.result import Run, Status
from ifcdesign.structure.revision import Change
from ifcdesign.write import wording
from ifcdesign.write.topics.drafts import Draft, Drafter
from ifcdesign.write.topics.editor import Editor
from ifcdesign.write.topics.phrases import Phrases
from ifcdesign.write.topics.record import Record
from ifcdesign.write.topics.remarks import remark_on
from ifcdesign.write.topics.roster import Roster
from ifcdesign.write.topics.steps import Step, first_step, next_step, step_without_member, with_peoples_word
from ifcdesign.write.topics.threads import Thread
from ifcdesign.write.topics.vocabulary import MOST_COMPONENTS

MEMBER, GROUP = "member", "group"

# The kind of topic, and for a group the check and the storey.
Subject = tuple[str, str, str]


@dataclass(slots=True, eq=False)
class _Place:
    guid: str
    subject: Subject
    thread: Thread | None
    steps: list[Step] = field(default_factory=list)
    leavers: list[tuple[Step, "_Place"]] = field(default_factory=list)


def steps_of(run: Run, threads: Sequence[Thread], roster: Roster) -> list[Step]:
    """For each member that has or needs a topic. Topics of another model, and copies of ours, give none."""
    steps, languages = [], (Phrases("en"), Phrases("fi"))
    for thread in threads:
        tracks, same = thread.record.tracks, roster.is_same_model(thread.record.source)
        found = [roster.found.get((thread, number)) for number in range(len(tracks))]
        if found.count(None) == len(found) and not (same and any(not roster.is_member(t.global_id) for t in tracks)):
            continue
        whole = same and not roster.may_be_part_of(thread.record.source)
        for written, index in zip(tracks, found, strict=True):
            track = with_peoples_word(written, thread)
            if index is None:
                absent = not roster.holds(track.global_id)
                steps.append(step_without_member(track, thread, absent=absent, whole=whole))
            else:
                steps.append(next_step(track, run.results[index], thread, languages))
    followed = set(roster.found.values())
    new = (result for i, result in enumerate(run.results) if i not in followed and result.status is Status.FAIL)
    return [*steps, *map(first_step, wording.worst_first(new))]


def name_of(step: Step, say: Phrases) -> str:
    track = step.track
    if step.result:
        return say.member_title(step.result.member)
    return say.title(track.kind, wording.shortened(track.mark or track.global_id), track.storey)


class Failures:
    def __init__(self, editor: Editor, drafter: Drafter, roster: Roster, threads: Sequence[Thread]) -> None:
        self._editor, self._drafter, self._roster, self._say = editor, drafter, roster, drafter.say
        self._places = {t.topic.guid: _Place(t.topic.guid, t.record.subject, t) for t in threads}

    def write(self, steps: Sequence[Step], *, group: bool) -> None:
        buckets: defaultdict[Subject, list[Step]] = defaultdict(list)
        loose = []
        for step in steps:
            if step.home and _stays(step, step.home.record.subject, group):
                self._places[step.home.topic.guid].steps.append(step)
            elif group and step.result and not step.settled:
                buckets[GROUP, wording.failing_checks(step.result)[0].id, step.track.storey].append(step)
            else:
                loose.append(step)
        for subject, bucket in buckets.items():
            loose += self._gather(subject, bucket)
        for step in loose:
            self._put(step, self._own_place(step))
        drafts = {place: self._draft(place) for place in self._places.values() if place.steps or place.leavers}
        for place, draft in drafts.items():
            self._write(place, draft, drafts)

    def _gather(self, subject: Subject, bucket: list[Step]) -> list[Step]:
        """Gives back a member that is alone with its cause."""
        places = [p for p in self._places.values() if p.subject == subject and p.thread and self._is_here(p)]
        if len(bucket) == 1 and not any(place.steps for place in places):
            return bucket
        for step in bucket:
            if (place := next((p for p in places if len(p.steps) < MOST_COMPONENTS), None)) is None:
                places.append(place := self._new_place(self._editor.guids(*subject), subject))
            self._put(step, place)
        return []

    def _is_here(self, place: _Place) -> bool:
        thread = place.thread
        emptied = thread is not None and not thread.record.tracks and self._roster.is_same_model(thread.record.source)
        return emptied or bool(place.steps)

    def _own_place(self, step: Step) -> _Place:
        if step.home and step.home.record.subject[0] == MEMBER:
            return self._places[step.home.topic.guid]
        subject = (MEMBER, "", "")
        return self._new_place(self._editor.member_guids(step.track.global_id), subject)

    def _new_place(self, guids: Iterator[str], subject: Subject) -> _Place:
        """Or the earlier topic of that GUID, if its members had gone to others."""
        while True:
            guid = next(guids)
            if guid not in self._editor.topics:
                self._places.setdefault(guid, _Place(guid, subject, None))
            place = self._places.get(guid)
            if (
                place
                and place.subject == subject
                and not place.steps
                and not (place.thread and place.thread.record.tracks)
            ):
                return place

    def _put(self, step: Step, place: _Place) -> None:
        place.steps.append(step)
        if step.home and step.home is not place.thread:
            self._places[step.home.topic.guid].leavers.append((step, place))

    def _draft(self, place: _Place) -> Draft | None:
        failing = [step.result for step in place.steps if step.fails and step.result]
        if not failing:
            return None
        if place.subject[0] == MEMBER:
            return self._drafter.member(failing[0], accepted=place.steps[0].settled)
        unverified = [name_of(step, self._say) for step in place.steps if step.change is Change.UNVERIFIED]
        return self._drafter.group(failing, place.subject[1], unverified)

    def _write(self, place: _Place, draft: Draft | None, drafts: dict[_Place, Draft | None]) -> None:
        thread, steps = place.thread, place.steps
        remarks = [self._remark(step, place) for step in steps]
        for step, heir in place.leavers:
            title = heirs.title if (heirs := drafts[heir]) else ""
            remarks.append(self._named(step, place, self._say('Continued in the topic "{title}".', title=title)))
        remarks = self._drafter.listed(list(filter(None, remarks)))
        tracks, closed = tuple(step.track for step in steps), all(step.settled for step in steps)
        sources = list(dict.fromkeys(step.home for step in steps if step.home and step.home is not thread))
        if thread is None and draft:
            record = Record(place.subject, self._roster.source, tracks, closed=closed)
            self._editor.open(place.guid, draft, record, remarks, sources)
        elif thread and (place.leavers or any(step.change for step in steps)):
            # The topic stays one of the whole model, or a second run on the part would close it.
            source = thread.record.source if any(step.left_out for step in steps) else self._roster.source
            record = thread.record._replace(source=source, tracks=tracks, closed=closed)
            related = [*(home.topic.guid for home in sources), *(heir.guid for _, heir in place.leavers)]
            mended = any(step.change in (Change.FIXED, Change.REMOVED) for step in steps)
            self._editor.update(thread, draft, record, remarks, related, mended=mended)

    def _remark(self, step: Step, place: _Place) -> str:
        remark = remark_on(step, self._say)
        if place.thread and step.home is not place.thread:
            remark = remark or self._say("Now in this topic.")
        return remark and self._named(step, place, remark)

    def _named(self, step: Step, place: _Place, remark: str) -> str:
        return remark if place.subject[0] == MEMBER else f"{name_of(step, self._say)} - {remark}"


def _stays(step: Step, subject: Subject, group: bool) -> bool:
    """A member leaves its topic only while it fails in the open, and `--group` or its cause asks for another."""
    if not step.fails or step.settled:
        return True
    kind, cause, _ = subject
    if kind == MEMBER:
        return not group
    return group and (not cause or any(key.partition("/")[0] == cause for key in step.track.figures))
