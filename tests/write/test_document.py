import json
import math
from dataclasses import replace
from pathlib import Path

import jsonschema
import numpy as np
import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from ifcdesign.structure.cage import Bar
from ifcdesign.structure.problems import Reason
from ifcdesign.structure.result import PASS_LIMIT, Check, MemberResult
from ifcdesign.structure.settings import Settings
from ifcdesign.write.calculated import Calculated
from ifcdesign.write.document import outline_of, results_document
from ifcdesign.write.figures import number, pair, pair_text, percent_over, ratio, ratio_text
from ifcdesign.write.schema import Results, json_schema
from tests.write.runs import AWKWARD, bending, cage, cover, member, mixed_run, result, run_of, unchecked

SCHEMA = Path(__file__).parents[2] / "docs" / "results.schema.json"


def published(run):
    return json.loads(results_document(run).model_dump_json(), parse_constant=pytest.fail)


def only(item):
    return published(run_of(item))["members"][0]


def test_the_published_schema_is_current():
    mend = "python -m ifcdesign.write.schema > docs/results.schema.json"
    assert json.loads(SCHEMA.read_text(encoding="utf-8")) == json.loads(json_schema()), mend


def test_results_follow_the_schema_and_load_again():
    document = results_document(mixed_run())
    jsonschema.validate(published(mixed_run()), json.loads(SCHEMA.read_text(encoding="utf-8")))
    assert Results.model_validate_json(document.model_dump_json()) == document


def test_a_member_has_the_keys_of_the_contract():
    found = published(mixed_run())["members"][0]
    expected = {
        "name": "C1", "mark": "P-12", "kind": "column", "storey": "1", "length_mm": 4500,
        "section": {"shape": "rectangle", "b_mm": 380, "h_mm": 480, "area_mm2": 182400},
        "status": "fail", "utilisation": 1.05, "basis": "given", "forces_from": "table", "reason": None,
        "remedy": "6T20 passes at 0.88",
        "inputs": [{"name": "cover_mm", "value": 35, "source": "user", "detail": "project.toml"}],
    }  # fmt: skip
    assert {key: found[key] for key in expected} == expected
    check = found["checks"][0]
    assert (check["id"], check["demand"], check["resistance"], check["unit"]) == ("column.bending", 285.6, 272, "kNm")
    assert check["forces"] == {"N_kN": -920, "Vy_kN": 0, "Vz_kN": 32.2, "T_kNm": 0, "My_kNm": -145, "Mz_kNm": 0}
    assert found["reinforcement"]["bars"][0] == {"y_mm": -141, "z_mm": -191, "diameter_mm": 16}
    assert "loads" not in found


def test_the_run_states_its_basis_and_counts():
    document = results_document(mixed_run())
    assert [(o.name, o.value, o.replaces) for o in document.annex.overrides] == [("gamma_c", 1.35, 1.5)]
    counts = document.summary
    assert (counts.failed, counts.passed, counts.not_checked, counts.incomplete, counts.ignored) == (1, 1, 1, 0, 1)
    assert (counts.passed_with_suggested_bars, counts.estimated) == (1, 1)
    assert [m.verdict for m in document.members] == ["fails", "passes with suggested bars (estimated)", "not checked"]


@given(st.floats(0, 200) | st.floats(0.99, 1.01))
@example(1 + 2e-9)
@example(1 + 1e-10)
@example(1.0049)
def test_no_rounding_carries_a_ratio_across_one(value):
    fails = value > PASS_LIMIT
    assert (round(ratio(value), 3) > 1) == (float(ratio_text(value)) > 1) == (percent_over(value) > 0) == fails
    assert ratio(value) == pytest.approx(min(value, 99), abs=1e-3)


@given(st.floats(1e-3, 1e7), st.floats(1e-8, 1e-2))
def test_a_failing_demand_never_reads_as_its_resistance(resistance, excess):
    for demand, shown in (
        pair(resistance * (1 + excess), resistance),
        pair_text(resistance * (1 + excess), resistance),
    ):
        assert float(demand) > float(shown)


def test_numbers_keep_their_whole_digits_and_lose_a_negative_zero():
    assert (number(1234567.89), number(0.000123456), str(number(-0.0))) == (1234568, 0.00012346, "0.0")


def test_what_json_cannot_hold_becomes_null_or_a_plain_value():
    values = {"a": math.inf, "b": np.float32(0.5), "c": np.True_, "d": np.int64(3), "e": "text"}
    check = bending(math.inf, resistance=math.nan, position=math.nan, values=values)
    found = only(result(1, checks=(check,)))
    assert (found["status"], found["utilisation"], found["checks"][0]["demand"]) == ("fail", 99, None)
    assert found["checks"][0]["values"] == {"a": None, "b": 0.5, "c": True, "d": 3, "e": "text"}
    assert found["checks"][0]["values"]["c"] is True


@pytest.mark.parametrize(("position", "diameters"), [(0.0, [16]), (0.5, [16, 25]), (None, [16, 25]), (1.0, [12, 16])])
def test_bars_are_those_at_the_governing_section(position, diameters):
    bars = (Bar(0, 0, 12, 4000, 5000), Bar(0, 0, 16, 35, 4465), Bar(0, 0, 25, 1000, 3500))
    found = only(result(0.5, cage=cage(bars=bars), checks=(bending(0.5, position=position),)))
    assert [bar["diameter_mm"] for bar in found["reinforcement"]["bars"]] == diameters


@pytest.mark.parametrize(("utilisation", "status"), [(0.5, "incomplete"), (1.5, "fail")])
@pytest.mark.parametrize("reason", [Reason("fire_rating", "R240 is outside the method."), None])
def test_a_check_that_did_not_run_always_gives_a_reason(utilisation, status, reason):
    fire = Check("column.fire", "fire", "EN 1992-1-2 5.3", reason=reason)
    found = only(result(1, checks=(bending(utilisation), fire)))
    assert (found["status"], found["checks"][1]["status"]) == (status, "not_checked")
    assert found["reason_code"] == found["checks"][1]["reason_code"] == (reason.code if reason else "check_not_run")
    assert found["reason"] and found["checks"][1]["reason"]


def test_an_unchecked_member_has_its_reason_and_mend():
    found = only(unchecked(body=None))
    assert found["reason"] == "No forces were given. Add rows to the force table."
    assert [found[key] for key in ("section", "length_mm", "axes", "utilisation")] == [None] * 4
    assert only(MemberResult(member(), (cover(25, 35),)))["reason_code"] == "no_strength_check"


def test_only_a_failing_member_is_accepted():
    accepted = member(settings=Settings(accepted="see calculation 12"))
    assert only(result(1.2, member=accepted))["accepted"] == "see calculation 12"
    assert only(result(0.9, member=accepted))["accepted"] is None


def test_names_stay_as_the_model_has_them():
    assert only(replace(result(1), member=member(name=f"{AWKWARD}\udcff")))["name"] == f"{AWKWARD}?"


@pytest.mark.parametrize("count", [0, 1, 120])
def test_the_file_that_is_written_in_batches_is_the_whole_document(count):
    run = run_of(*(result(0.5 + number % 7 / 10, number) for number in range(count)))
    calculated = Calculated(run, outline_of(run))
    pieces, _ = calculated.files([task() for task in calculated.tasks()])
    assert b"".join(pieces).decode() == results_document(run).model_dump_json(indent=1) + "\n"
