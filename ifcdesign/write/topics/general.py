"""The topics that are no verdict on a member: faults of the model, and inputs that are missing."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from ifcdesign.structure.member import Member
from ifcdesign.structure.problems import Reason
from ifcdesign.structure.result import Run
from ifcdesign.write import wording
from ifcdesign.write.topics.drafts import Draft, Drafter
from ifcdesign.write.topics.editor import Editor
from ifcdesign.write.topics.record import Record, digest
from ifcdesign.write.topics.roster import Roster
from ifcdesign.write.topics.threads import Thread

FINDING, INPUT = "finding", "input"

# The reasons that an input would remove, under the name of that input.
MISSING_INPUTS = {
    "forces": ("no_forces", "no_ultimate_forces", "forces_unusable", "forces_incomplete", "combination_state_unknown"),
    "moments along the member": ("no_moment_diagram",),
    "material or grade": ("unknown_material", "assumed_grade", "mixed_materials"),
    "readable geometry": ("no_geometry", "unreadable_geometry", "unreadable_element"),
    "readable bars": ("unread_bars", "bars_unclear", "joint_bars_missing", "lintel_bars_unknown", "ties_unclear"),
    "buckling length": ("buckling_length_unknown",),
    "fire rating": ("fire_rating_unread",),
    "earth pressure": ("earth_pressure_missing",),
    "loads on joints": ("bracket_load_unknown", "brace_forces_missing", "no_beam_reaction", "tie_load_unknown"),
    "loads on lintels": ("lintel_load_unknown",),
    "data for lifting": ("no_dynamic_factor", "weight_unknown"),
    "catalogue data": ("not_in_catalogue",),
}
# Beyond this many findings of a kind, those of one storey share a topic.
_MOST_SINGLE_FINDINGS = 10


def write_general(run: Run, threads: Sequence[Thread], roster: Roster, editor: Editor, drafter: Drafter) -> None:
    say = drafter.say
    ours = [t for t in threads if t.record.subject[0] in (FINDING, INPUT) and roster.is_same_model(t.record.source)]
    by_subject = {thread.record.subject: thread for thread in reversed(ours)}
    unrecorded = {t.topic.guid: t for t in threads if t.record.subject == (FINDING, t.topic.guid, "")}
    left = set(ours)
    for names, draft in (*_findings(run, drafter), *_missing_inputs(run, drafter)):
        subject, size = (names[0], names[1], digest(*names[2:])), len(draft.sight.subjects)
        thread = by_subject.get(subject) or unrecorded.get(next(editor.guids(*names)))
        if thread is None:
            guid = next(guid for guid in editor.guids(*names) if guid not in editor.topics)
            editor.open(guid, draft, Record(subject, roster.source, size=size))
            continue
        left.discard(thread)
        earlier = thread.record
        limit = earlier.size if thread.closed_by_hand else None if thread.opened_by_hand else earlier.limit
        closed = limit is not None and size <= limit
        remarks = [say("It now concerns {new} elements, against {old} before.", new=size, old=earlier.size)] * (
            size != earlier.size
        )
        if not closed and (thread.closed_by_hand or (earlier.closed and not thread.opened_by_hand)):
            remarks.insert(0, say("Reopened: it has come back or grown."))
        record = earlier._replace(subject=subject, source=roster.source, size=size, limit=limit, closed=closed)
        editor.update(thread, draft, record, remarks)
    # Faults are found by our own analyses, so without one their absence says nothing.
    analysed = bool(run.balances or run.stability)
    for thread in (thread for thread in ours if thread in left and not roster.may_be_part_of(thread.record.source)):
        earlier = thread.record
        if (not earlier.closed or earlier.limit is not None) and (analysed or earlier.subject[0] == INPUT):
            record = earlier._replace(limit=None, closed=True)
            editor.update(thread, None, record, [say("Closed: this is no longer reported.")], mended=True)


def _findings(run: Run, drafter: Drafter) -> Iterator[tuple[tuple[str, ...], Draft]]:
    members = {member.global_id: member for member in run.building.members}
    for findings in wording.by_code(run.findings):
        few = len(findings) <= _MOST_SINGLE_FINDINGS
        groups = defaultdict(list)
        for finding in findings:
            storeys = (members[global_id].storey for global_id in finding.global_ids if global_id in members)
            groups[",".join(sorted(finding.global_ids)) if few else f"storey {next(storeys, None)}"].append(finding)
        for key, group in groups.items():
            global_ids = dict.fromkeys(global_id for finding in group for global_id in finding.global_ids)
            subjects = tuple(members.get(global_id, global_id) for global_id in global_ids)
            yield (FINDING, group[0].code, key), drafter.findings(group, subjects)


def _missing_inputs(run: Run, drafter: Drafter) -> Iterator[tuple[tuple[str, ...], Draft]]:
    causes = {code: cause for cause, codes in MISSING_INPUTS.items() for code in codes}
    found: defaultdict[str, dict[Member, Reason]] = defaultdict(dict)
    for result in run.results:
        for reason in (*result.reasons, *_assumed_grade(result.member)):
            if reason.code in causes:
                found[causes[reason.code]].setdefault(result.member, reason)
    for cause, reasons in found.items():
        yield (INPUT, cause), drafter.missing_input(cause, list(reasons.items()))


def _assumed_grade(member: Member) -> Iterator[Reason]:
    if member.material.grade and not member.material.origin.stated and not member.obstacle:
        mend = "Name the grade in the model's material, or give it in the project file."
        yield Reason("assumed_grade", "No grade is stated, so one was assumed and the results are estimates.", mend)
