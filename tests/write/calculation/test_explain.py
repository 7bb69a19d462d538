import json

import pytest
from click.testing import CliRunner

from ifcdesign.cli import main
from ifcdesign.write.calculation.explain import print_calculation
from ifcdesign.write.calculation.saved import find_member
from ifcdesign.write.document import results_document
from tests.support.samples import SHARES_THE_SAMPLES, sample
from tests.write.runs import AWKWARD, bending, cover, guid, member, printed, result, run_of, unchecked, words

pytestmark = SHARES_THE_SAMPLES


@pytest.fixture
def saved(tmp_path):
    twins = (result(ratio, member=member(number, mark="P-1")) for number, ratio in enumerate((0.5, 1.2, 0.9)))
    revit = result(0.3, member=member(4, mark=None, name="Concrete-Square:300 x 300:4711"))
    run = run_of(*twins, unchecked(3), revit, result(0.4, member=member(5, mark=AWKWARD)))
    path = tmp_path / "frame.results.json"
    path.write_text(results_document(run).model_dump_json(), encoding="utf-8")
    return path


def explain(*arguments, exit_code=0):
    outcome = CliRunner().invoke(main, ["explain", *map(str, arguments)], catch_exceptions=False)
    assert outcome.exit_code == exit_code
    return words(outcome.output)


@pytest.mark.parametrize(
    ("wanted", "number"),
    [
        (guid(2), 2),
        ("ID00000000-0000-0000-0000-000000000003", 2),
        ("00000000-0000-0000-0000-000000000003", 2),
        ("P-15", 3),
        (" column p-15", 3),
        ("4711", 4),
        ("Column 300 x 300:4711", 4),
    ],
)
def test_a_member_is_found_by_any_of_its_names(saved, wanted, number):
    assert find_member(saved, wanted).member.global_id == guid(number)


def test_of_several_the_governing_one_is_explained_and_the_others_are_listed(saved):
    text = explain(saved, "P-1")
    assert "Fails, utilisation 1.20" in text and "governing one of 3" in text
    assert text.index(guid(1)) < text.index(guid(2)) < text.index(guid(0))


@pytest.mark.parametrize(("wanted", "hint"), [("P15", '"P-15"'), ("Mullion", "not_load_bearing"), ("", "GlobalId")])
def test_an_unknown_name_gets_a_hint(saved, wanted, hint):
    assert hint in explain(saved, wanted, exit_code=2)


def test_a_member_with_no_verdict_gives_its_reason(saved):
    assert "No forces were given. Add rows to the force table." in explain(saved, "P-15")


@pytest.mark.parametrize(
    ("content", "problem"),
    [
        (None, "cannot be read"),
        (b"ISO-10303-21;", "not JSON"),
        (b"PK\x03\x04\xff\xfe\xfd", "not JSON"),
        (b"[" * 100_000, "not JSON"),
        (b"[]", "not a results file"),
        (b'{"format": 2, "members": []}', "format 2"),
        (b'{"format": 1, "members": [1]}', "no list of members"),
        (b'{"format": 1, "members": [{"mark": "P-1"}]}', "key global_id"),
    ],
    ids=range(8),
)
def test_a_bad_file_is_named_with_its_fault(tmp_path, content, problem):
    path = tmp_path / "bad.json"
    if content:
        path.write_bytes(content)
    text = explain(path, "P-1", exit_code=2)
    assert problem in text and "bad.json" in text


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_file_of_the_last_release_is_read_as_windows_saves_it(saved, encoding):
    results = json.loads(saved.read_bytes())
    for one in results["members"]:
        del one["joints"]
    saved.write_text(json.dumps(results), encoding=encoding)
    assert "326.4 kNm" in explain(saved, "P-1")


def test_a_name_is_never_markup_or_an_escape_code(saved):
    text = printed(lambda console: print_calculation(find_member(saved, guid(5)), console))
    assert "<script>alert('ä')</script> & \"[bold]\"" in text and "\x1b" not in text


@pytest.mark.parametrize(
    ("encoding", "formula"),
    [("utf-8", "A_sw/s · z · f_ywd · cot θ"), ("cp1252", "A_sw/s * z * f_ywd * cot theta"), ("cp437", "cot theta")],
)
def test_a_real_beam_reads_in_any_console(tmp_path, encoding, formula):
    path = tmp_path / "frame.results.json"
    path.write_text(sample("frame").document.model_dump_json(), encoding="utf-8")
    text = words(printed(lambda console: print_calculation(find_member(path, "bay-G34"), console), encoding))
    assert formula in text and "?" not in text
    assert "Where the load comes from" in text and "B-C tension tie" in text


def test_a_member_that_fails_on_a_rule_alone_says_which_beside_its_utilisation(tmp_path):
    run, path = run_of(result(0, checks=(bending(0.5), cover(35, 20)))), tmp_path / "frame.results.json"
    path.write_text(results_document(run).model_dump_json(), encoding="utf-8")
    assert "Fails, utilisation 0.50. Not met: Cover" in explain(path, guid(0))
