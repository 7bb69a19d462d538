import math
from dataclasses import replace

import pytest

from ifcdesign.analysis.brace_joints import find_meetings
from ifcdesign.structure.brace_joints import Y, Z
from ifcdesign.structure.section import Section
from tests.support.braced import STEEL, brace, building
from tests.support.members import beam, column
from tests.write.runs import body

COLUMN = column((380, 480), 6000, name="C")


def landings(*others, host=COLUMN):
    return [one for meeting in find_meetings(building(host, *others)).get("C", ()) for one in meeting.landings]


@pytest.mark.parametrize("short", [-100, 0, 300, 1400])
@pytest.mark.parametrize(("plan", "axis", "side", "half"), [(90, Z, 1, 240), (270, Z, -1, 240), (0, Y, 1, 190)])
def test_a_brace_is_found_whether_it_stops_at_a_gusset_or_runs_to_the_axis(short, plan, axis, side, half):
    (found,) = landings(brace(3000, -30, plan=plan, short=short, beside=20))
    assert (found.axis, found.side, found.obstacle) == (axis, side, None)
    assert (math.degrees(found.angle), found.aim, abs(found.offset)) == pytest.approx((-30, 3000, 20))
    assert found.level == pytest.approx(3000 - half * math.tan(math.radians(30)), abs=0.1)


@pytest.mark.parametrize(
    "other",
    [brace(3000, 30, short=2500), brace(3000, 30, beside=900), brace(-500, 30), brace(6400, -30)],
    ids=["far short", "far beside", "into the foundation", "over the head"],
)
def test_a_brace_that_misses_the_column_is_no_joint(other):
    assert landings(other) == []


def test_a_steel_column_has_no_such_joint():
    assert landings(brace(3000, 30), host=replace(COLUMN, material=STEEL)) == []


def test_a_brace_that_ends_on_a_beam_is_not_carried_on_to_the_column():
    floor = beam((300, 400), 5000, name="F")
    floor = replace(floor, body=body((0, 240, 3000), (0, 5240, 3000), floor.body.section))
    assert landings(brace(3900, -45, short=1500), floor) == []
    assert len(landings(brace(3000, -45, short=700), floor)) == 1


@pytest.mark.parametrize(
    ("other", "host", "words"),
    [
        (brace(3000, 30, beside=250), COLUMN, "beside the mid-plane"),
        (brace(3000, 30, plan=70), COLUMN, "20 degrees askew"),
        (brace(3000, 30), column(Section.circle(400), 6000, name="C"), "not rectangular"),
    ],
)
def test_a_joint_outside_the_method_says_why(other, host, words):
    (found,) = landings(other, host=host)
    assert words in found.obstacle.text


def test_braces_near_each_other_are_one_joint():
    braces = [brace(aim, slope, name=f"B{aim}") for aim, slope in ((0, 40), (2900, -40), (3200, 40), (6000, -40))]
    meetings = find_meetings(building(COLUMN, *braces))["C"]
    assert [[one.aim for one in meeting.landings] for meeting in meetings] == [[0], [2900, 3200], [6000]]
