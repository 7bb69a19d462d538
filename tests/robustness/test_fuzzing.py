"""Every outcome is a result or an InputError. IFCDESIGN_FUZZ=100 tries a hundred times as many cases."""

import os
import re

import pytest

from ifcdesign import InputError
from tests.robustness import cases
from tests.robustness.parsers import FORMATS
from tests.robustness.watch import Watched

ROUNDS = int(os.environ.get("IFCDESIGN_FUZZ", "1"))
SHAPES = ("placements", "mapped_items", "first_operands", "second_operands", "profiles", "curves")


@pytest.fixture(scope="module")
def watched():
    child = Watched()
    yield child
    child.stop()


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("fuzzing")


def assert_sound(outcome):
    assert isinstance(outcome, InputError) or "program_error" not in outcome.model_dump_json()


@pytest.mark.parametrize("kind", FORMATS)
def test_a_damaged_file_is_read_or_refused(watched, folder, kind):
    outcomes = [watched.outcome(cases.parsed, folder, kind, seed) for seed in range(12 * ROUNDS)]
    refusals = [outcome for outcome in outcomes if outcome]
    assert refusals
    assert all(refusal.file and refusal.problem and refusal.mend for refusal in refusals)


@pytest.mark.parametrize("schema", ["IFC2X3", "IFC4"])
def test_a_damaged_model_is_checked_or_refused(watched, folder, schema):
    for seed in range(5 * ROUNDS):
        assert_sound(watched.outcome(cases.mutated, folder, schema, seed))


@pytest.mark.parametrize("name", ["analysis/portal_with_results", "tekla/single_beam_ifc4_2023"])
def test_a_damaged_export_is_checked_or_refused(watched, folder, corpus, name):
    for seed in range(5 * ROUNDS):
        assert_sound(watched.outcome(cases.mutated, folder, corpus / "models" / f"{name}.ifc", seed))


def test_a_list_of_the_wrong_kind_does_not_stop_the_bars_being_written(watched, folder):
    text, count = re.subn(r"(IFCRELCONTAINEDINSPATIALSTRUCTURE\(.*\()#", r"\g<1>7,#", cases.mixed_text("IFC4"))
    assert count == 1
    assert len(watched.outcome(cases.checked, folder, text).members) == 5


@pytest.mark.parametrize("cyclic", [True, False])
@pytest.mark.parametrize("fault", [*SHAPES, "profiles_for_the_kernel"])
def test_a_shape_that_is_nested_without_end_is_not_checked(watched, folder, fault, cyclic):
    assert watched.outcome(cases.nested, folder, fault, cyclic, False) == "unreadable_geometry"


@pytest.mark.parametrize("fault", ["storey_placements", "opening_placements", "assemblies", "storeys", "contexts"])
def test_a_cycle_beside_the_shape_does_no_harm(watched, folder, fault):
    assert watched.outcome(cases.nested, folder, fault, True, False) is None


@pytest.mark.parametrize(
    ("fault", "cyclic", "message"),
    [
        ("storeys", True, "is a part of itself"),
        ("assemblies", True, "is a part of itself"),
        ("assemblies", False, "nested too deeply"),
        ("units", True, "unit of length or of angle is damaged"),
    ],
)
def test_a_cycle_that_the_whole_run_needs_is_refused(watched, folder, fault, cyclic, message):
    assert message in watched.outcome(cases.nested, folder, fault, cyclic, True).problem


@pytest.mark.parametrize("fault", ["placements", "mapped_items", "opening_placements", "assemblies", "contexts"])
def test_no_cycle_reaches_the_kernel(watched, fault):
    assert "itself" in watched.outcome(cases.meshed_by_the_kernel, fault)
