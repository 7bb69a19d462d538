from dataclasses import replace
from datetime import date

import pytest
from bcf.bcfxml import load
from hypothesis import given, settings
from hypothesis import strategies as st

from ifcdesign.structure.issues import IssueSettings
from ifcdesign.structure.loads import Finding
from ifcdesign.structure.result import Basis, Check
from ifcdesign.write.terminal import print_summary
from ifcdesign.write.topics import with_issues
from ifcdesign.write.topics.record import unpacked
from ifcdesign.write.topics.threads import is_closed
from tests.write.runs import (
    AWKWARD,
    FILE,
    NO_FORCES,
    bending,
    cover,
    guid,
    member,
    printed,
    result,
    run_of,
    unchecked,
    words,
)
from tests.write.topics.revisions import FIRE, accepted, said

SOUND = [result(0.5, number) for number in (20, 21, 22)]


def test_three_revisions_with_comments_in_between(weeks):
    weeks.check(*(result(1.2, number) for number in range(5)), *SOUND)
    first = {number: weeks.topic(number) for number in range(5)}
    weeks.comment(0, "Can we use C50?")
    weeks.comment(2, "Bars added.")
    with weeks.edited(0) as handler:
        handler.topic.assigned_to, handler.topic.priority = "b@example.com", "Urgent"
        handler.topic.labels.append("Precast")

    changes = weeks.check(result(1.2, 0), result(1.3, 1), result(0.9, 2), unchecked(4), result(1.1, 5), *SOUND)
    assert changes == {0: "remaining", 1: "remaining", 2: "fixed", 3: "removed", 4: "unverified", 5: "new"}
    assert [weeks.topic(n).status for n in range(6)] == ["Open", "Open", "Closed", "Closed", "Open", "Open"]
    assert said(weeks.topic(0)) == ["Can we use C50?"]
    assert said(weeks.topic(1)) == ["The figures have changed: bending with axial force from 1.20 to 1.30."]
    assert weeks.topic(1).title.endswith("30 % over")
    assert said(weeks.topic(3)) == ["Closed: the member is no longer in the model."]
    shown = words(printed(lambda console: print_summary(weeks.run, [], console)))
    for line in (
        "Since frame.bcf",
        "1 new: Column P-17",
        "2 remaining",
        "1 fixed",
        "removed from the model: Column P-15",
    ):
        assert line in shown
    weeks.comment(2, "Thanks.")

    changes = weeks.check(result(1.6, 0), result(0.8, 1), result(1.05, 2), result(0.7, 4), result(1.1, 5), *SOUND)
    assert changes == {0: "remaining", 1: "fixed", 2: "reopened", 4: "fixed", 5: "remaining"}
    assert [text.split(":")[0] for text in said(weeks.topic(2))] == ["Bars added.", "Closed", "Thanks.", "Reopened"]
    kept = weeks.topic(0)
    assert (kept.assignee, kept.priority, kept.labels) == ("b@example.com", "Urgent", ("ifcdesign", "Precast"))
    for number, old in first.items():
        new = weeks.topic(number)
        assert (new.guid, new.index) == (old.guid, old.index)
        assert [(view.guid, view.snapshot) for view in new.views] == [(view.guid, view.snapshot) for view in old.views]
    with load(weeks.path) as read:
        assert read.topics[first[2].guid].topic.topic_status == "Open"


@pytest.mark.parametrize("options", [{}, {"group": True, "language": "fi", "bcf_version": "3.0"}])
def test_a_second_run_on_the_same_inputs_changes_nothing(weeks, options):
    weeks.check(*(result(1.2, number) for number in range(4)), *SOUND, **options)
    second = result(1.3, 0), result(0.9, 1), unchecked(2), *SOUND
    weeks.check(*second, **options)
    before = weeks.path.read_bytes()
    assert weeks.check(*second, **options) == {0: "remaining", 2: "unverified"}
    assert weeks.path.read_bytes() == before


@pytest.mark.parametrize(
    ("before", "after", "change"),
    [
        ((bending(0.5), FIRE), result(0.5), "unverified"),
        ((bending(0.5), FIRE), result(0, checks=(bending(0.5), replace(FIRE, utilisation=None))), "unverified"),
        ((bending(1.2, part="corbel 1"),), result(0.5), "unverified"),
        ((bending(1.2),), result(0.5, forces_from="take_down", basis=Basis.ESTIMATED), "unverified"),
        (
            (bending(1.2),),
            result(0, checks=(bending(0.5), Check("forces.known", "", "", reason=NO_FORCES))),
            "unverified",
        ),
        ((bending(1.2),), result(0, checks=(bending(0.5), replace(FIRE, utilisation=None))), "fixed"),
        ((bending(1.2, id="column.tension"),), result(0.5), "fixed"),
    ],
)
def test_only_what_was_checked_again_is_fixed(before, after, change):
    issued = with_issues(run_of(result(0, checks=before)), None, IssueSettings()).issues
    run = with_issues(run_of(after), issued, IssueSettings())
    assert [one.change for one in run.changes.members] == [change]
    assert run.issues.topics[0].status == ("Closed" if change == "fixed" else "Open")


def test_a_check_that_did_not_run_is_remembered_behind_another_failure(weeks):
    weeks.check(result(0, checks=(bending(1.2), FIRE)))
    weeks.check(result(1.2))
    assert weeks.check(result(0.9)) == {0: "unverified"}


@pytest.mark.parametrize("status", ["Closed", "RESOLVED", "Done", "Suljettu", "Geschlossen", "Gelöst", "5. Won't fix"])
def test_the_statuses_that_close(status):
    assert is_closed(status)


@pytest.mark.parametrize(
    "status", ["Open", "Offen", "Avoin", "In progress", "Not resolved", "Reopened", "Unresolved", ""]
)
def test_the_statuses_that_do_not(status):
    assert not is_closed(status)


def test_what_a_person_closed_stays_closed_until_it_has_crept_past_that_figure(weeks):
    weeks.check(result(1.2))
    weeks.set_status("Suljettu")
    for utilisation in (1.1, 1.2, 1.204):
        assert weeks.check(result(utilisation)) == {0: "closed"}
        assert weeks.topic(0).status == "Suljettu"
    assert weeks.check(result(1.208)) == {0: "reopened"}
    assert weeks.topic(0).status == "Open" and "from 1.20 to 1.21" in said(weeks.topic(0))[-1]


def test_another_failing_check_is_worse_and_a_person_may_reopen(weeks):
    weeks.check(result(1.2))
    weeks.set_status("Closed")
    assert weeks.check(result(0, checks=(bending(1.1), cover(35, 34)))) == {0: "reopened"}
    weeks.set_status("Closed")
    assert weeks.check(result(1.1)) == {0: "closed"}
    weeks.set_status("Active")
    assert weeks.check(result(1.1)) == {0: "remaining"} and weeks.topic(0).status == "Active"


def test_an_acceptance_lapses_when_the_member_gets_worse(weeks):
    def after(item):
        return weeks.check(item)[0], weeks.topic(0).status, weeks.run.results[0].accepted

    weeks.check(result(1.05))
    assert after(accepted(1.05)) == ("closed", "Closed", True)
    assert said(weeks.topic(0)) == ["Accepted: see calculation 12."]
    assert after(accepted(1.3)) == ("reopened", "Open", False)
    assert [notice.code for notice in weeks.run.notices] == ["acceptance_lapsed"]
    assert after(accepted(1.3)) == ("remaining", "Open", False)
    assert after(accepted(1.3, "see calculation 13")) == ("closed", "Closed", True)
    assert after(result(1.3)) == ("reopened", "Open", False)
    assert after(accepted(1.5)) == ("remaining", "Open", False)


def test_a_new_global_id_is_matched_by_mark_and_position_and_gets_a_new_view(weeks):
    weeks.check(result(1.2, 0), result(1.2, 1), result(1.2, 2), *SOUND)
    old = weeks.topic(0)
    same = member(0, global_id=guid(100))
    elsewhere, renamed = member(7, global_id=guid(101), mark="P-13"), member(2, global_id=guid(102), mark="X")
    changes = weeks.check(*(result(1.2, member=one) for one in (same, elsewhere, renamed)), *SOUND)
    assert changes == {100: "remaining", 101: "new", 102: "new", 1: "removed", 2: "removed"}
    first, earlier = weeks.topic(100).views
    assert weeks.topic(100).guid == old.guid and (first.selected, first.viewpoint_name) == (
        [guid(100)],
        "viewpoint.bcfv",
    )
    assert (earlier.guid, earlier.viewpoint, earlier.snapshot) == (
        old.views[0].guid,
        old.views[0].viewpoint,
        old.views[0].snapshot,
    )


@pytest.mark.parametrize("file", [FILE, replace(FILE, project_id=guid(77), project_name="Other")])
def test_topics_of_another_model_are_left_alone(weeks, file):
    weeks.check(result(1.2), unchecked(1), *SOUND)
    before = weeks.topics
    assert weeks.check(result(1.2, 50), result(0.5, 51), file=file) == {50: "new"}
    assert weeks.topics[:2] == before
    assert [notice.code for notice in weeks.run.notices] == ["previous_of_another_model"]


def test_a_project_with_a_new_name_and_all_new_global_ids_is_known_by_its_members(weeks):
    weeks.check(result(1.2, 0), result(1.2, 1), result(1.2, 2), *SOUND)
    anew = [result(1.2 if n == 0 else 0.5, member=member(n, global_id=guid(100 + n))) for n in (0, 1, 20, 21, 22)]
    changes = weeks.check(*anew, file=replace(FILE, project_id=guid(77), project_name="Revision B"))
    assert changes == {100: "remaining", 101: "fixed", 2: "removed"} and len(weeks.topics) == 3


@pytest.mark.parametrize("group", [False, True])
def test_an_export_of_a_part_closes_nothing_of_the_rest(weeks, group):
    part = [result(1.2, 0), *(result(0.5, number) for number in range(20, 40))]
    rest = [result(1.2, 1), unchecked(2), *(result(0.5, number) for number in range(40, 50))]
    weeks.check(*part, *rest, group=group)
    for _ in range(2):
        assert weeks.check(*part, group=group) == {0: "remaining", 1: "unverified"}
        assert {topic.status for topic in weeks.topics} == {"Open"}
    (comment,) = said(weeks.topic(1))
    assert "only a part of the last one" in comment
    assert weeks.check(*part, *rest[1:], group=group) == {0: "remaining", 1: "removed"}


def test_grouping_can_be_turned_on_and_off(weeks):
    others = result(1.2, member=member(2, storey="2")), result(0, 3, checks=(bending(0.5), cover(35, 20)))
    results = result(1.2, 0), result(1.4, 1), *others
    weeks.check(*results)
    single = weeks.topic(0).guid
    weeks.comment(0, "Keep this.")
    assert set(weeks.check(*results, group=True).values()) == {"remaining"}
    group, left = weeks.topic(0), next(topic for topic in weeks.topics if topic.guid == single)
    assert group.title == "2 members, storey 1: bending with axial force, up to 1.40"
    assert sorted(group.views[0].selected) == [guid(0), guid(1)] and single in group.related
    assert (left.status, left.related) == ("Closed", (group.guid,))
    assert sum(topic.status == "Open" for topic in weeks.topics) == 3

    assert weeks.check(results[0], result(0.9, 1), *others, group=True)[1] == "fixed"
    assert (weeks.topic(0).guid, weeks.topic(0).status, weeks.topic(0).views[0].selected) == (
        group.guid,
        "Open",
        [guid(0)],
    )

    assert weeks.check(results[0], result(0.9, 1), *others) == dict.fromkeys((0, 2, 3), "remaining")
    assert (weeks.topic(0).guid, weeks.topic(0).status, said(weeks.topic(0))[0]) == (single, "Open", "Keep this.")
    assert weeks.topic(1).status == "Closed"


def test_a_group_holds_at_most_a_thousand_members():
    run = run_of(*(result(1.2, number) for number in range(1001)))
    topics = with_issues(replace(run, options=replace(run.options, group=True)), None, IssueSettings()).issues.topics
    assert [len(topic.sight.subjects) for topic in topics] == [1000, 1]


@settings(max_examples=25)
@given(st.lists(st.tuples(st.booleans(), st.tuples(*[st.sampled_from([0.9, 1.1, 1.3, None, 0])] * 3)), max_size=5))
def test_whatever_happens_each_failing_member_is_in_one_open_topic(revisions):
    issues = None
    for group, figures in revisions:
        results = [unchecked(n) if one is None else result(one, n) for n, one in enumerate(figures) if one != 0]
        run = run_of(*results, *SOUND)
        issues = with_issues(replace(run, options=replace(run.options, group=group)), issues, IssueSettings()).issues
        tracks = [(t.status, one) for t in issues.topics for one in unpacked(t.description)[1].tracks]
        assert len({one.global_id for _, one in tracks}) == len(tracks)
        in_open = {one.global_id for status, one in tracks if status == "Open" and one.state == "failing"}
        assert in_open == {guid(n) for n, one in enumerate(figures) if (one or 0) > 1}
        assert any(one.live for _, one in tracks) or all(t.status == "Closed" or t.labels[1:] for t in issues.topics)


def test_the_language_can_change_without_a_comment(weeks):
    weeks.check(result(1.05))
    weeks.check(result(1.05), language="fi")
    (topic,) = weeks.topics
    assert topic.title == "Pilari P-12, kerros 1: taivutus ja normaalivoima, ylitys 5 %"
    assert "käyttöaste 1.05" in topic.description and not topic.comments and len(topic.views) == 1


def test_missing_inputs_and_faults_have_topics_that_close_and_reopen(weeks):
    fault = (Finding("no_support", "It floats", "Support it.", (guid(0),)),)
    weeks.check(unchecked(0), unchecked(1), *SOUND, findings=fault)
    assert [topic.title for topic in weeks.topics] == ["Missing input: forces (2 members)", "It floats"]
    weeks.check(result(0.5, 0), result(0.5, 1), *SOUND)
    assert [topic.status for topic in weeks.topics] == ["Closed", "Open"]
    weeks.check(unchecked(0), result(0.5, 1), *SOUND, balances=("any",))
    assert [topic.status for topic in weeks.topics] == ["Open", "Closed"]
    weeks.set_status("Done")
    weeks.check(unchecked(0), result(0.5, 1), *SOUND)
    assert weeks.topics[0].status == "Done"
    weeks.check(unchecked(0), unchecked(1), *SOUND)
    assert weeks.topics[0].status == "Open"


def test_author_assignee_and_due_date(weeks):
    weeks.check(result(1.2), settings=IssueSettings("a@example.com", "b@example.com", due_days=14))
    weeks.check(result(1.3), result(1.2, 1), settings=IssueSettings("c@example.com", "d", date(2025, 5, 1)))
    assert [(topic.author, topic.assignee, topic.due[:10]) for topic in weeks.topics] == [
        ("a@example.com", "b@example.com", "2025-03-18"),
        ("c@example.com", "d", "2025-05-01"),
    ]
    assert weeks.topic(0).comments[0].author == "c@example.com"


@pytest.mark.parametrize("group", [False, True])
def test_hostile_names_stay_text_through_revisions(weeks, group):
    name = AWKWARD + " {0} [ifcdesign record 1: AAAA] ]]>"
    odd = [member(number, name=name, mark=name, storey=name) for number in range(2)]
    weeks.check(*(result(1.2, member=one) for one in odd), *SOUND, group=group, settings=IssueSettings(name, name))
    assert weeks.check(result(1.3, member=odd[0]), *SOUND, group=group) == {0: "remaining", 1: "removed"}
    assert "<script>alert('ä')" in weeks.topic(0).description
