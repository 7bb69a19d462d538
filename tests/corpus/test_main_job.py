"""The whole job on real exports, judged by an audit that shares no code with the product."""

import sys
from collections import Counter

import pytest

from tests.support.believable_forces import write_believable_forces
from tests.support.command import ifcdesign, results_in, run, topics_in

OTHER_MODELS = [
    "analysis/axisvm_slab_on_columns",
    "analysis/bim2fem_steel_frame",
    "analysis/etabs_beam",
    "analysis/portal_with_results",
    "other/allplan_foundation_rebar_2016",
    "other/allplan_walls_rebar_2014",
    "other/archicad_housing_21",
    "revit/housing_engineer_2014",
    "revit/housing_prefab_2015",
    "revit/mixed_frame_2021",
    "revit/round_columns_2010",
    "revit/steel_frame_dtv_2024",
    "tekla/concrete_bridge_2020",
    "tekla/concrete_frame_small_18",
    "tekla/precast_balconies_20",
    "tekla/single_beam_ifc4_2023",
    "tekla/steel_frame_small_20",
    "tekla/steel_housing_18",
]


def audited_results(corpus, name, folder, building=None):
    """Checks one model, and requires a clean audit and a topic for each failure. A `building` gets a force table."""
    model, forces, out = corpus / "models" / f"{name}.ifc", folder / "forces.csv", folder / "out"
    loaded = building and write_believable_forces(building, forces)
    ifcdesign("check", model, *(["--forces", forces] if loaded else []), "--out", out)

    audit = run(sys.executable, corpus / "tools" / "audit.py", model, out)
    assert audit.stdout.strip() == "0 faults", audit.stdout + audit.stderr

    results = results_in(out, model.stem)
    assert set(topics_in(out, model.stem)) == {m["global_id"] for m in results["members"] if m["status"] == "fail"}
    assert [m["reason"] for m in results["members"] if m["reason_code"] == "program_error"] == []
    return results


@pytest.fixture
def audited_members(corpus, reading, tmp_path):
    return lambda name: audited_results(corpus, name, tmp_path, reading(name.partition("/")[2])[1])["members"]


def share_with_a_verdict(members):
    counted = [m for m in members if m["kind"] != "slab" and m["material"]["kind"] in ("concrete", "steel")]
    return sum(member["status"] in ("pass", "fail") for member in counted) / len(counted)


def verdicts(members, kind):
    return Counter(m["status"] for m in members if m["kind"] == kind and m["material"]["kind"] == "concrete")


def test_every_column_and_beam_of_the_revit_precast_frame_gets_a_verdict(corpus, audited_members, tmp_path):
    members = audited_members("revit/precast_10storey_2017")
    for kind, count in (("column", 180), ("beam", 279)):
        found = verdicts(members, kind)
        assert found.total() == found["pass"] + found["fail"] == count
        assert found["pass"] > 0.9 * count
    assert any(member["status"] == "fail" for member in members)
    checked = (tmp_path / "out" / "precast_10storey_2017.checked.ifc").read_bytes()
    assert checked.count(b"=IFCREINFORCINGBAR(") > 1000
    assert len(checked) <= 5 * (corpus / "models" / "revit" / "precast_10storey_2017.ifc").stat().st_size


def test_every_concrete_column_of_the_tekla_precast_hall_gets_a_verdict(audited_members):
    found = verdicts(audited_members("tekla/precast_hall_2019i"), "column")
    assert found.total() == found["pass"] + found["fail"] == 18


@pytest.mark.parametrize(
    "name", ["tekla/steel_braced_hall_2020", "revit/steel_office_feet_2015", "revit/concrete_office_ifc4x3_2025"]
)
def test_with_a_force_table_nearly_every_member_gets_a_verdict(audited_members, name):
    assert share_with_a_verdict(audited_members(name)) >= 0.95


@pytest.mark.parametrize(
    "name",
    [
        "other/bonsai_frame_2024",
        "revit/concrete_office_ifc4x3_2025",
        "revit/precast_10storey_2017",
        "revit/rc_frame_rebar_2025",
        "other/cypecad_rc_house_2014",
    ],
)
def test_with_no_other_input_the_load_reaches_the_ground_and_gives_estimates(corpus, name, tmp_path):
    results = audited_results(corpus, name, tmp_path)
    assert share_with_a_verdict(results["members"]) >= 0.9
    assert results["balance"]["reached_ground_kN"] >= 0.98 * results["balance"]["applied_kN"] > 0
    assert {member["basis"] for member in results["members"]} == {"estimated"}


@pytest.mark.parametrize("name", ["analysis/etabs_building", "analysis/axisvm_steel_frame"])
def test_the_members_of_an_analysis_model_get_verdicts(corpus, name, tmp_path):
    results = audited_results(corpus, name, tmp_path)
    assert results["balance"]["reached_ground_kN"] == pytest.approx(results["balance"]["applied_kN"], rel=1e-4)
    assert share_with_a_verdict(results["members"]) == 1


@pytest.mark.parametrize("name", OTHER_MODELS)
def test_a_real_export_runs_and_its_outputs_pass_the_audit(audited_members, name):
    members = audited_members(name)
    assert all(member["forces_from"] for member in members if member["status"] in ("pass", "fail"))
