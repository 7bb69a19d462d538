import math

import pytest

import ifcdesign
from ifcdesign.analysis.brace_joints import braced_corbels
from ifcdesign.job import read_only
from samples.ifc_builder import IfcBuilder, Rectangle
from tests.support.thesis_joint import B_LEVEL, thesis_column


def column_rows(above, below):
    """From N, the push towards the braces and M at the two ends of the hand truss."""
    places = ((0, below, -1029), (3437, below, -1029), (3437, above, 2130), (7470, above, 2130))
    return [f"C1,ULS,{x / 7470},{N},{-Q},{M + Q * (B_LEVEL + z - x) / 1000}" for x, (N, Q, M), z in places]


def link_tie(column):
    return next(check.demand for check in column.checks if check.id == "brace_joint.links")


@pytest.mark.parametrize(
    ("tension", "floor", "rows", "by_hand"),
    [
        (1039, None, column_rows((-8464, 134, 182), (-9129, 134, 30)), 653),
        (1375, 437, column_rows((-8338, 299, 284), (-9129, 0, 0)), 425),
    ],
    ids=["model 1", "model 2"],
)
def test_the_link_tie_of_the_thesis_is_a_little_above_its_hand_truss(tmp_path, tension, floor, rows, by_hand):
    column = thesis_column(tmp_path, tension, floor=floor, rows=rows)
    assert by_hand <= link_tie(column) <= 1.15 * by_hand
    assert column.status == "pass"


def test_the_links_of_the_thesis_pass_though_the_table_has_only_an_axial_force(tmp_path):
    column = thesis_column(tmp_path, 1039, brace_links="8T12-60", brace_loops="own")
    (links,) = [check for check in column.checks if check.id == "brace_joint.links"]
    assert 653 <= links.demand <= 1.15 * 653
    assert links.status == "pass"


def test_a_square_corbel_is_known_to_carry_the_braces(tmp_path):
    column = thesis_column(tmp_path, 1039, corbel=((340, -300), (640, -300), (640, 1200), (340, 1200)))
    assert 653 <= link_tie(column) <= 1.15 * 653
    assert [host for host, _ in braced_corbels(read_only(tmp_path / "thesis.ifc", None))] == [column.global_id]


def test_without_its_corbel_the_joint_needs_links_for_the_whole_pull(tmp_path):
    assert link_tie(thesis_column(tmp_path, 1039, corbel=())) == pytest.approx(1039 * math.cos(math.radians(22)), 1e-3)


def test_the_columns_of_an_ordinary_hall_braced_both_ways_get_verdicts_with_no_input(tmp_path):
    model, corners = IfcBuilder(name="Hall"), [(0, 0), (6000, 0), (6000, 6000), (0, 6000)]
    tube = model.parametric_profile("IfcRectangleHollowProfileDef", XDim=120, YDim=120, WallThickness=5)
    for k, ((x, y), (x_2, y_2)) in enumerate(zip(corners, corners[1:] + corners[:1], strict=True)):
        model.column(f"C{k}", (x, y, 0), (x, y, 4500), Rectangle(380, 380), material="C40/50")
        model.beam(f"B{k}", (x, y, 4740), (x_2, y_2, 4740), Rectangle(380, 480), material="C40/50")
        start, end = ((x + t * (x_2 - x), y + t * (y_2 - y), t * 4500) for t in (0.07, 0.93))
        model.brace(f"D{k}", start, end, tube, material="S355")
    model.slab("Roof", [(-190, -190), (6190, -190), (6190, 6190), (-190, 6190)], 5180, 200, material="C30/37")
    columns = [one for one in ifcdesign.check(model.write(tmp_path / "hall.ifc")).members if one.kind == "column"]
    assert [one.status for one in columns] == ["pass"] * 4
    assert all(sum(check.id == "brace_joint.links" for check in one.checks) == 2 for one in columns)
    assert not any("not those of the column" in sentence for one in columns for sentence in one.assumptions)


def test_a_floor_that_the_model_does_not_show_takes_nothing_off_the_links(tmp_path):
    """Model 2 with no floor: 70 % of 1375 cos 22°."""
    assert link_tie(thesis_column(tmp_path, 1375)) >= 0.7 * 1274.8


def test_flat_braces_that_were_exported_as_beams_have_their_joint(tmp_path):
    assert 653 <= link_tie(thesis_column(tmp_path, 1039, ifc_class="IfcBeam")) <= 1.15 * 653
