import csv
from collections import Counter, defaultdict

import numpy as np
import pytest

import ifcdesign
from samples.block.model import FOOTING
from samples.block.plan import walls
from samples.build import build_apartment, build_frame
from samples.precast.layout import office
from tests.support.command import SAMPLE, failed_checks

APARTMENT = SAMPLE.parent / "apartment"
INTENDED_FAILURES = {
    "Column 1-A3": ("given", {"column.bending"}),
    "Column 1-B3": ("suggested", {"column.bending"}),
    "Column canopy-E3": ("given", {"concrete.cover"}),
    "Beam canopy-D23": ("given", {"beam.shear"}),
    "Beam 3-B34": ("given", {"beam.bending"}),
}
FAILING_JOINTS = {"Column bay-G3": "corbel.anchorage", "Beam bay-G34": "dapped_end.hangers"}


@pytest.fixture(scope="module")
def forces():
    """(member, combination) to its rows of position, N, Vy, Vz, T, My and Mz."""
    rows = defaultdict(list)
    with (SAMPLE / "forces.csv").open(encoding="utf-8", newline="") as table:
        for member, combination, _, *figures in list(csv.reader(table))[1:]:
            rows[member, combination].append([float(figure) for figure in figures])
    return {key: np.array(values) for key, values in rows.items()}


@pytest.fixture(scope="module")
def frame_results(tmp_path_factory):
    return ifcdesign.check(
        SAMPLE / "frame.ifc",
        project=SAMPLE / "project.toml",
        forces=SAMPLE / "forces.csv",
        out=tmp_path_factory.mktemp("out"),
    ).model_dump(mode="json")


@pytest.fixture(scope="module")
def members(frame_results):
    """The columns and beams of the force table."""
    return {member["name"]: member for member in frame_results["members"] if member["forces_from"] == "table"}


@pytest.fixture(scope="module")
def loading_bay(frame_results):
    return {member["name"]: member for member in frame_results["members"] if " bay-" in member["name"]}


@pytest.fixture(scope="module")
def apartment(tmp_path_factory):
    """Its results, and the folder of its outputs."""
    out = tmp_path_factory.mktemp("apartment")
    return ifcdesign.check(APARTMENT / "apartment.ifc", project=APARTMENT / "project.toml", out=out), out


@pytest.mark.parametrize(("build", "folder"), [(build_frame, SAMPLE), (build_apartment, APARTMENT)])
def test_the_built_files_are_what_the_script_builds(build, folder, tmp_path):
    build(tmp_path)
    for path in tmp_path.iterdir():
        same = path.read_bytes() == (folder / path.name).read_bytes()
        assert same, f"{path.name} is out of date: run python -m samples.build"


def test_the_variable_load_on_the_plan_reaches_the_ground(forces):
    def ground(combination):
        return -sum(forces[column.name, combination][0, 1] for column in office().columns if column.foot == 0)

    # By hand: three floors of 24 x 14.4 m at 3 kPa; snow at 2 kPa on the roof and 4 kPa on the 12 x 6.6 m canopy.
    imposed, snow = 3 * 24 * 14.4 * 3, 24 * 14.4 * 2 + 12 * 6.6 * 4
    permanent = ground("ULS permanent") / 1.35
    assert ground("ULS imposed") - 1.15 * permanent == pytest.approx(1.5 * imposed + 1.05 * snow, abs=0.2)


def test_shears_are_the_slopes_of_the_moments(forces):
    frame = office()
    metres = {c.name: (c.top - c.foot) / 1000 for c in frame.columns} | {b.name: b.length / 1000 for b in frame.beams}
    for (member, _), rows in forces.items():
        position, _, Vy, Vz, _, My, Mz = rows.T
        for shear, moment in ((Vz, My), (Vy, Mz)):
            slope = np.diff(moment) / np.diff(position) / metres[member]
            assert slope == pytest.approx((shear[1:] + shear[:-1]) / 2, abs=0.02)  # The table has two decimals.


def test_an_edge_beam_is_twisted_by_its_floor(forces):
    # By hand: 5.3 kPa on 3.6 m and the 150 x 315 ledge itself, 265 mm north of the web, over half of 5.62 m.
    torque = 1.35 * (5.3 * 3.6 + 25 * 0.15 * 0.315) * 0.265 * 5.62 / 2
    assert forces["Beam 2-A12", "ULS permanent"][[0, -1], 4] == pytest.approx([-torque, torque], abs=0.01)


def test_the_intended_members_fail_for_the_intended_checks(members):
    failing = {name: member for name, member in members.items() if member["status"] == "fail"}
    found = {name: (member["reinforcement"]["source"], failed_checks(member)) for name, member in failing.items()}
    assert found == INTENDED_FAILURES
    assert all(member["remedy"] for member in failing.values())


def test_every_other_column_and_beam_passes_on_stated_inputs(members):
    frame = office()
    for built in frame.columns + frame.beams:
        member = members[built.name]
        assert member["basis"] == "given", built.name
        if built.name not in INTENDED_FAILURES:
            assert member["status"] == "pass", built.name
            assert member["reinforcement"]["source"] == ("given" if built.given else "suggested")


def test_members_of_one_mark_share_a_cage(members):
    cages = defaultdict(set)
    for member in members.values():
        cages[member["mark"]].add(member["reinforcement"]["summary"])
    assert 1 < len(cages) < len(members) / 2
    assert {mark: summaries for mark, summaries in cages.items() if len(summaries) > 1} == {}


def test_the_frames_walls_and_solid_slabs_pass_as_estimates(frame_results):
    others = [member for member in frame_results["members"] if member["kind"] in ("wall", "slab")]
    found = Counter((member["kind"], member["status"], member["basis"], member["forces_from"]) for member in others)
    assert found == {("wall", "pass", "estimated", "take_down"): 20, ("slab", "pass", "estimated", "take_down"): 8}
    assert frame_results["findings"] == []


def test_the_loading_bay_has_its_joints_and_fails_only_at_the_intended_ones(loading_bay):
    joints = Counter(joint["kind"] for member in loading_bay.values() for joint in member["joints"])
    assert joints == {"corbel": 8, "dapped_end": 8, "brace_joint": 4}
    others = {name: member["status"] for name, member in loading_bay.items() if member["status"] != "pass"}
    assert (len(loading_bay), others) == (12, dict.fromkeys(FAILING_JOINTS, "fail"))
    for name, check in FAILING_JOINTS.items():
        assert check in failed_checks(loading_bay[name]) and loading_bay[name]["remedy"]


def test_a_column_with_given_forces_gets_its_footing(members):
    sized = {name for name, member in members.items() if "foundation.size" in [d["id"] for d in member["details"]]}
    assert sized == {column.name for column in office().columns if column.foot == 0}


def test_the_apartment_block_passes_with_no_force_table(apartment):
    results, _ = apartment
    found = Counter((member.kind, member.status, member.basis) for member in results.members)
    assert found == {("wall", "pass", "estimated"): 295, ("slab", "pass", "estimated"): 25}
    assert results.findings == [] and results.balance.reached_ground_kN == pytest.approx(results.balance.applied_kN)
    assert [(sway.braced, sway.held_by) for sway in results.stability[0].sways] == [(True, ["walls"])] * 2


def test_every_wall_of_the_block_is_tied(apartment):
    panels = [member for member in apartment[0].members if member.kind == "wall"]
    assert all([joint.kind for joint in wall.joints] == ["ties"] for wall in panels)
    given = {wall.name for wall in panels if wall.joints[0].source == "given"}
    assert given == {f"Wall {storey}-V15" for storey in range(1, 6)}


def test_a_cross_wall_of_the_block_carries_its_share_of_the_floors(apartment):
    (wall,) = [member for member in apartment[0].members if member.name == "Wall 1-V15"]
    # By hand: four floors of 6.4 x 7.8 m at 2 kPa. The walls along the span take a little of it.
    assert -wall.loads["Q"]["N_kN"] == pytest.approx(4 * 6.4 * 7.8 * 2, rel=0.1)


def test_the_blocks_footings_are_wide_enough(apartment):
    sizes = [d.values for member in apartment[0].members for d in member.details if d.id == "foundation.size"]
    assert len(sizes) == len(walls()) and max(size["B_req_mm"] for size in sizes) <= FOOTING.b


def test_the_derived_forces_give_the_same_verdicts_when_given_back(apartment):
    first, out = apartment
    model, project = APARTMENT / "apartment.ifc", APARTMENT / "project.toml"
    again = {
        m.global_id: m for m in ifcdesign.check(model, project=project, forces=out / "apartment.forces.csv").members
    }
    for before in (member for member in first.members if member.kind == "wall"):
        after = again[before.global_id]
        assert (after.forces_from, after.status) == ("table", before.status)
        assert after.reinforcement.summary == before.reinforcement.summary
        assert after.utilisation == pytest.approx(before.utilisation, abs=0.002)  # The table has three decimals.
