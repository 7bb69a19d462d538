"""Topics that a person or another program changed between two revisions."""

import uuid

import pytest

from tests.support.issues import files_in, zip_of
from tests.write.runs import (
    bending,
    cover,
    guid,
    member,
    result,
)
from tests.write.topics.revisions import FIRE, accepted, said

RECORD = r"\s*\[ifcdesign record[^\]]*\]"


def test_peoples_words_in_the_title_and_description_survive(weeks):
    weeks.check(result(1.2))
    weeks.rewrite("<Title>.*</Title>", "<Title>Corner column</Title>")
    weeks.rewrite("<Description>(.*)</Description>", r"<Description>First note. \1 Second note.</Description>")
    weeks.check(result(1.3))
    assert weeks.topic(0).description.endswith("First note.\n\nSecond note.")
    weeks.rewrite("Basis: given", "Basis: ask the site")
    weeks.check(result(1.3))
    topic = weeks.topic(0)
    assert (
        topic.title == "Corner column"
        and "Basis: ask the site" in said(topic)[-1]
        and "Second note." in topic.description
    )


def test_a_file_that_another_program_rewrote(weeks):
    weeks.check(result(1.2, 0), result(1.2, 1), bcf_version="3.0")
    old = weeks.topic(0)
    weeks.rewrite(r"\s+", " ")
    weeks.rewrite("<Header>.*</Header>|<Labels>.*</Labels>", "")
    weeks.rewrite(r">(viewpoint\.bcfv|snapshot\.png)<", r">x-\1<")
    files = files_in(weeks.path.read_bytes())
    renamed = {n.replace("/view", "/x-view").replace("/snap", "/x-snap"): files[n] for n in files if "/" in n}
    weeks.path.write_bytes(zip_of(renamed))
    assert weeks.check(result(1.2, 0), result(0.9, 1)) == {0: "remaining", 1: "fixed"}
    new = weeks.topic(0)
    assert (new.guid, new.labels, new.comments) == (old.guid, ("ifcdesign",), ())
    assert [(view.guid, view.viewpoint_name) for view in new.views] == [(old.views[0].guid, "viewpoint.bcfv")]


def test_a_copy_of_our_topic_and_a_persons_topic_with_our_label_are_left_alone(weeks):
    weeks.check(result(1.2))
    ours, files = weeks.topic(0).guid, files_in(weeks.path.read_bytes())
    copy, own = (str(uuid.UUID(int=number, version=4)) for number in (1, 2))
    markup = files[f"{ours}/markup.bcf"].decode()
    files[f"{copy}/markup.bcf"] = markup.replace(ours, copy)
    files[f"{own}/markup.bcf"] = markup.replace(ours, own).partition("<Description>")[0] + "</Topic></Markup>"
    weeks.path.write_bytes(zip_of(files))
    weeks.check(result(0.9))
    assert {topic.guid: topic.status for topic in weeks.topics} == {ours: "Closed", copy: "Open", own: "Open"}


def test_topics_from_before_there_were_records(weeks):
    """The first release wrote the same words, with no record."""
    both = result(0, 1, checks=(bending(1.2), cover(35, 20)))
    weeks.check(
        accepted(1.05), both, result(1.2, 2), result(0, 3, checks=(bending(0.5), FIRE)), result(1.2, 4), result(1.2, 5)
    )
    weeks.rewrite(RECORD, "")
    moved = result(1.2, member=member(5, global_id=guid(105)))
    changes = weeks.check(accepted(1.2), both, result(0.9, 2), result(0.5, 3), moved)
    assert changes == {0: "reopened", 1: "remaining", 2: "fixed", 3: "unverified", 4: "removed", 105: "remaining"}
    assert not weeks.topic(1).comments and len(weeks.topic(1).views) == 1 and not weeks.run.results[0].accepted


@pytest.mark.parametrize("language", ["en", "fi"])
def test_descriptions_that_were_cut_short(weeks, language):
    weeks.check(result(1.2, 0), result(1.2, 1), language=language)
    weeks.rewrite("(<Description>.{200}).*(</Description>)", r"\1\2")
    assert weeks.check(result(1.2, 0), result(0.9, 1), language=language) == {0: "remaining", 1: "fixed"}
    assert not weeks.topic(0).comments
    weeks.rewrite(RECORD, "")
    assert weeks.check(result(1.2, 0), result(1.1, 1), language=language) == {0: "remaining", 1: "reopened"}
