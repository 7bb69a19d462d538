import json
from dataclasses import replace

import ifcopenshell
import jsonschema
import numpy as np
import pytest

from ifcdesign.read.forces.assign import read_forces
from ifcdesign.read.project import Project
from ifcdesign.structure.forces import Action, LoadCase
from ifcdesign.structure.loads import Balance, Finding
from ifcdesign.structure.member import Kind
from ifcdesign.structure.result import Basis, Check
from ifcdesign.structure.stability import Stability, Sway
from ifcdesign.write.bcf import bcf_archive
from ifcdesign.write.derived_forces import derived_table
from ifcdesign.write.document import results_document
from ifcdesign.write.outputs import write_outputs
from ifcdesign.write.schema import json_schema
from ifcdesign.write.terminal import print_summary
from tests.support.footings import load_case, load_cases
from tests.support.members import forces, simple_span
from tests.support.report import page_of
from tests.write.runs import (
    AWKWARD,
    NO_FORCES,
    bending,
    guid,
    member,
    mixed_run,
    model_file,
    printed,
    result,
    run_of,
    topics_in,
    unchecked,
    words,
)

LOADS = load_cases({"G": {"N": -410}, "Q": {"N": -120}, "S": {}, "W+x": {"Vz": 12, "My": -54}, "W-x": {"My": 54}})
BLOCK = Stability(
    "Block 1",
    15_000,
    5,
    0.6e-3,
    0.003,
    (Sway("x", 0, 2e5, 2.5e5, 0.04, 0.15, True, ("walls",)), Sway("y", 90, 6e5, 7e5, np.inf, np.nan, False, ())),
)


def derived(number=0, loads=LOADS, **changes):
    return result(0.8, number, basis=Basis.ESTIMATED, forces_from="take_down", loads=loads, **changes)


def floating(number):
    return Finding("unsupported", f"Column P-{12 + number} rests on nothing", "Nothing is under it.", (guid(number),))


def analysed(*findings):
    balances = (Balance(load_case("G"), 1e6, 0.98e6), Balance(load_case("Q"), 2e5, 1e5))
    whole = run_of(derived(), derived(1), unchecked(2))
    return replace(whole, balances=balances, findings=findings, stability=(BLOCK,), assumptions=("Floors are B.",))


def published(run):
    return json.loads(results_document(run).model_dump_json())


def read_back(run, folder):
    (folder / "back.csv").write_bytes(derived_table(run))
    return read_forces(ifcopenshell.open(model_file(folder)), run.building, [folder / "back.csv"], Project())[0]


def test_the_results_hold_loads_balance_stability_and_findings():
    results = published(analysed(floating(2)))
    jsonschema.validate(results, json.loads(json_schema()))
    assert results["members"][0]["loads"]["W+x"] == {"N_kN": 0, "Vz_kN": 12, "My_kNm": -54}
    assert (results["balance"]["applied_kN"], results["balance"]["reached_ground_kN"]) == (1000, 980)
    assert results["balance"]["cases"]["Q"] == {"applied_kN": 200, "reached_ground_kN": 100}
    assert results["stability"][0]["sways"][0]["base_shear_kN"] == 250
    assert results["findings"][0]["global_ids"] == [guid(2)]


def test_given_forces_have_no_loads_no_balance_and_no_table():
    results = published(mixed_run())
    assert "balance" not in results and not any("loads" in one for one in results["members"])
    assert derived_table(mixed_run()) is None


def test_the_loads_of_a_beam_are_those_at_its_largest_moment():
    loads = replace(forces(*simple_span(4000, 10)), loadings=(load_case("G"),))
    (beam,) = published(run_of(derived(loads=loads, member=member(kind=Kind.BEAM))))["members"]
    assert beam["loads"] == {"G": {"N_kN": 0, "My_kNm": 20}}


def test_the_terminal_and_the_report_tell_of_them():
    run = analysed(floating(2), Finding("odd", AWKWARD, AWKWARD))
    terminal = words(printed(lambda console: print_summary(run, (), console)))
    page = page_of(run)
    for expected in ("980 kN (98.0 %) reaches the ground", "Q 50.0 %", "held by walls", "not held", "rests on nothing"):
        assert expected in terminal and expected in page
    assert "2 pass (estimated)" in terminal and "Floors are B." in page and "<script>" not in page


def test_each_finding_has_a_topic_with_a_camera_that_keeps_its_guid():
    findings = (floating(2), Finding("no_bracing", "Nothing holds it", "Add walls."), Finding("x", "Lost", "", ("?",)))
    topics = topics_in(bcf_archive(analysed(*findings)))
    assert [view.xpath("Components/Selection/Component/@IfcGuid") for _, view, _ in topics] == [[guid(2)], [], []]
    for markup, view, png in topics:
        assert {"ifcdesign", "modelling"} <= set(markup.xpath("Topic/Labels/text()"))
        assert view.find("PerspectiveCamera") is not None and png.startswith(b"\x89PNG")
    ((later, _, _),) = topics_in(bcf_archive(analysed(replace(floating(2), title="Reworded"))))
    assert later.find("Topic").get("Guid") == topics[0][0].find("Topic").get("Guid")


def test_hundreds_of_findings_share_a_topic_for_each_storey():
    run = run_of(*(unchecked(number, storey=str(number % 3)) for number in range(300)))
    topics = topics_in(bcf_archive(replace(run, findings=tuple(map(floating, range(300))))))
    assert [len(view.findall("Components/Selection/Component")) for _, view, _ in topics] == [100] * 3
    assert topics[0][0].findtext("Topic/Title").endswith("and 99 more like it")


def test_the_table_gives_back_the_same_cases(tmp_path):
    back = read_back(run_of(derived(member=member(mark="=1+1"))), tmp_path)[guid(0)]
    assert [(c.action, c.category, c.group) for c in back.loadings] == [
        (c.action, c.category, c.group) for c in LOADS.loadings if c.name != "S"
    ]
    assert back.values == pytest.approx(LOADS.values[LOADS.loading != 2])
    assert b"'=1+1" in (tmp_path / "back.csv").read_bytes()


def test_odd_names_groups_and_crowded_stations_survive(tmp_path):
    cases = (
        LoadCase("Snow, dead", Action.PERMANENT),
        *(LoadCase(name, Action.IMPOSED, "E", "crane") for name in ("Max", AWKWARD)),
    )
    loads = load_cases({"G": {"N": -1}, "Q": {"N": -2}, "Q2": {"N": -3}}, positions=(0, 0, 0.5, 0.5, 0.5, 1, 1))
    back = read_back(run_of(derived(loads=replace(loads, loadings=cases))), tmp_path)[guid(0)]
    assert [(c.action, c.category) for c in back.loadings] == [(c.action, c.category) for c in cases]
    assert back.loadings[1].group == back.loadings[2].group is not None
    assert back.values == pytest.approx(loads.values)


def test_forces_that_lack_a_load_are_not_offered():
    partial = derived(1, checks=(bending(0.5), Check("forces.known", "design forces", "", reason=NO_FORCES)))
    table = derived_table(run_of(derived(), partial, derived(2, checks=(), obstacle=NO_FORCES))).decode()
    assert [guid(number) in table for number in range(3)] == [True, False, False]


def test_a_table_that_is_an_input_or_was_edited_is_kept(tmp_path):
    source, run, table = model_file(tmp_path), analysed(), tmp_path / "frame.forces.csv"

    def written(*inputs):
        return write_outputs(run, results_document(run), ifcopenshell.open(source), tmp_path, "frame", inputs)[-1].name

    assert written(source) == written(source) == table.name
    assert written(source, table) == "frame.forces.2.csv"
    table.write_bytes(edited := table.read_bytes().replace(b"-410", b"-500"))
    assert written(source) == "frame.forces.2.csv" and table.read_bytes() == edited
