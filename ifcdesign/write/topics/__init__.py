"""The issues of a run: those of the last revision carried on, and new ones for what is new."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from ifcdesign.structure.issues import Archive, IssueSettings, Topic
from ifcdesign.structure.problems import Notice
from ifcdesign.structure.result import Run
from ifcdesign.structure.revision import Change, Changes, MemberChange
from ifcdesign.write import wording
from ifcdesign.write.identity import stable_uuid
from ifcdesign.write.topics.drafts import Drafter
from ifcdesign.write.topics.editor import Editor
from ifcdesign.write.topics.failures import Failures, name_of, steps_of
from ifcdesign.write.topics.general import write_general
from ifcdesign.write.topics.phrases import Phrases
from ifcdesign.write.topics.roster import Roster
from ifcdesign.write.topics.steps import Step
from ifcdesign.write.topics.threads import Thread, is_closed, threads_in
from ifcdesign.write.topics.vocabulary import CLOSED, ESTIMATED_LABEL, LABELS, OPEN, PRIORITIES, TOPIC_TYPE

_OUR_CHOICES = {"TopicType": (TOPIC_TYPE,), "TopicStatus": (OPEN, CLOSED), "TopicLabel": LABELS, "Priority": PRIORITIES}


def issues_of(run: Run) -> Archive:
    return run.issues or _revised(run, Archive(), IssueSettings())[0]


def with_issues(run: Run, previous: Archive | None, settings: IssueSettings) -> Run:
    """A member that is worse than when it was accepted is accepted no longer."""
    archive, steps, notices = _revised(run, previous or Archive(), settings)
    lapsed = {step.result for step in steps if step.outgrew_acceptance}
    return replace(
        run,
        results=tuple(replace(result, lapsed=True) if result in lapsed else result for result in run.results),
        notices=(*run.notices, *notices),
        issues=archive,
        changes=_changes(previous.name, steps, Phrases(run.options.language)) if previous else None,
    )


def _revised(run: Run, previous: Archive, settings: IssueSettings) -> tuple[Archive, list[Step], list[Notice]]:
    say, threads = Phrases(run.options.language), list(threads_in(previous))
    roster, editor, drafter = Roster(run, threads), Editor(run, settings, previous.topics, say), Drafter(run, say)
    steps = steps_of(run, threads, roster)
    write_general(run, threads, roster, editor, drafter)
    Failures(editor, drafter, roster, threads).write(steps, group=run.options.group)
    file = run.building.file
    archive = replace(
        previous,
        topics=_in_order(list(editor.topics.values()), len(previous.topics)),
        project_id=previous.project_id or str(stable_uuid("project", file.project_id)),
        project_name=previous.project_name or wording.one_line(file.project_name or file.name),
        choices={
            **previous.choices,
            **{key: (*previous.choices.get(key, ()), *ours) for key, ours in _OUR_CHOICES.items()},
        },
    )
    return archive, steps, [*_lapses(steps), *_strangers(previous.name, threads, steps, roster)]


def _in_order(topics: list[Topic], earlier: int) -> tuple[Topic, ...]:
    """New topics are numbered on from the earlier ones: the most urgent first, and estimates after the rest."""
    new = sorted(
        topics[earlier:], key=lambda t: (t.status == CLOSED, ESTIMATED_LABEL in t.labels, PRIORITIES.index(t.priority))
    )
    last = max([earlier, *(int(topic.index or 0) for topic in topics[:earlier])])
    return *topics[:earlier], *(replace(topic, index=str(index)) for index, topic in enumerate(new, start=last + 1))


def _changes(name: str, steps: Sequence[Step], say: Phrases) -> Changes:
    members = []
    for step in steps:
        if step.change:
            figures = step.before.figures.values() if step.before and step.before.live else ()
            global_id = step.result.member.global_id if step.result else step.track.global_id
            members.append(MemberChange(global_id, name_of(step, say), step.change, max(figures, default=0) or None))
    return Changes(name, tuple(sorted(members, key=lambda member: list(Change).index(member.change))))


def _lapses(steps: Sequence[Step]) -> Iterator[Notice]:
    for member in (step.result.member for step in steps if step.result and step.outgrew_acceptance):
        message = (
            f"{wording.member_title(member)} is worse than when it was accepted, so it counts as failing. To accept it "
            "again, close its topic or change the text of `accepted`, and give this run's BCF file as --previous."
        )
        yield Notice("acceptance_lapsed", message, member.global_id)


def _strangers(name: str, threads: Sequence[Thread], steps: Sequence[Step], roster: Roster) -> Iterator[Notice]:
    followed = {step.home for step in steps}
    others = (t for t in threads if t not in followed and t.record.tracks and not roster.is_same_model(t.record.source))
    if count := sum(not is_closed(thread.topic.status) for thread in others):
        message = f"{name} has {wording.counted(count, 'open topic')} about another model. They are kept as they are."
        yield Notice("previous_of_another_model", message)
