from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from ifcdesign.batch.plan import plan_of
from tests.support.plugins import write


def folders(names, out="out"):
    plan = plan_of([*map(Path, names)], out and Path(out))
    return {errand.model.as_posix(): errand.out.as_posix() for errand in plan.errands}


@pytest.mark.parametrize(
    "expected",
    [
        {"a/m.ifc": "out", "b/n.ifc": "out"},
        {"a/m.ifc": "out/a", "b/M.ifc": "out/b", "b/n.ifc": "out"},
        {"x/ifc/m.ifc": "out/x-ifc", "y/ifc/m.ifc": "out/y-ifc", "z/m.ifc": "out/z"},
        {"m.ifc": "out/m-ifc", "m.ifczip": "out/m-ifczip"},
    ],
)
def test_only_models_of_equal_names_get_folders(expected):
    assert folders(expected) == expected


def test_with_no_folder_for_the_outputs_each_stays_beside_its_model():
    assert folders(["a/m.ifc", "b/m.ifc", "b/../a/m.ifc"], None) == {"a/m.ifc": "a", "b/m.ifc": "b"}


@given(st.lists(st.from_regex(r"((a|A|b|a-b|m-ifc)/){0,3}(m|M)\.(ifc|ifczip)", fullmatch=True), unique=True))
def test_no_two_models_share_a_place_and_their_order_does_not_matter(names):
    found = folders(names)
    assert len({folder.casefold() for folder in found.values()}) == len(found) == len({*map(Path, names)})
    assert folders(sorted(names, key=len)) == found


def test_wildcards_are_expanded_and_the_outputs_of_the_last_run_left_out(tmp_path):
    folder = tmp_path / "job [2]"
    for name in ("b.ifc", "a.ifc", "a.checked.ifc", "old.checked.ifc"):
        write(folder / name, "")
    plan = plan_of([folder / "*.ifc", folder / "*.ifczip"], None)
    assert [errand.model.name for errand in plan.errands] == ["a.ifc", "b.ifc", "old.checked.ifc", "*.ifczip"]
    assert plan.left_out == (folder / "a.checked.ifc",)
