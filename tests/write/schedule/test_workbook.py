from dataclasses import replace

import ifcopenshell
import openpyxl
import pytest

from ifcdesign.structure.problems import InputError
from ifcdesign.structure.result import Basis
from ifcdesign.write.outputs import output_paths
from tests.write.cages import L_BAR, STRAIGHT, meshed, reinforced, with_options
from tests.write.runs import AWKWARD, member, model_file, run_of, unchecked, write

FORMULAS = ["=HYPERLINK(1)", "{=1+1}", "<r><t>x</r>", "http://example.org", AWKWARD]


def rows(sheet):
    headings, *lines = sheet.iter_rows(values_only=True)
    return [dict(zip(headings, line, strict=True)) for line in lines]


def mixed():
    upstairs = reinforced(1, (STRAIGHT, L_BAR), 1.2, member=member(1, storey="2"), basis=Basis.ESTIMATED)
    return run_of(reinforced(0), upstairs, unchecked(2))


@pytest.fixture(scope="module")
def paths(tmp_path_factory):
    folder = tmp_path_factory.mktemp("schedule")
    return write(with_options(mixed(), bvbs=True), model_file(folder), folder)


def test_members_can_be_filtered_and_show_their_status_and_basis(paths):
    sheet = openpyxl.load_workbook(paths.workbook)["Members"]
    found = {row["Status"]: (row, cells[0]) for row, cells in zip(rows(sheet), sheet.iter_rows(min_row=2), strict=True)}
    assert sheet.auto_filter.ref == "A1:U4"
    assert len({cell.fill.fgColor.rgb for _, cell in found.values()}) == 3
    assert [status for status, (_, cell) in found.items() if cell.font.i] == ["fail"]
    assert (found["fail"][0]["Verdict"], found["fail"][0]["Utilisation"]) == ("fails (estimated)", 1.2)
    # 2 x 4.43 m of 1.578 kg/m and 0.975 m of 0.888 kg/m, in 0.38 x 0.48 x 4.5 m.
    assert found["fail"][0]["Steel kg"] == pytest.approx(14.85, abs=0.01)
    assert found["fail"][0]["kg/m³"] == pytest.approx(14.85 / 0.8208, abs=0.02)


def test_every_total_is_the_mass_of_the_solids_in_the_ifc(paths):
    model, book = ifcopenshell.open(paths.ifc), openpyxl.load_workbook(paths.workbook)
    drawn = {}
    for bar in model.by_type("IfcReinforcingBar"):
        drawn[int(bar.Tag)] = drawn.get(int(bar.Tag), 0) + meshed(bar, fine=True)[1] * 7850e-9
    assert {row["Mark"]: row["Mass kg"] for row in rows(book["Bars"])} == pytest.approx(drawn, rel=0.01)
    for name in ("By diameter", "By storey"):
        *parts, whole = (row["Mass kg"] for row in rows(book[name]))
        assert sum(parts) == pytest.approx(whole) == pytest.approx(sum(drawn.values()), rel=0.01)
    assert [row["Storey"] for row in rows(book["By storey"])] == ["1", "2", "Total"]


def test_the_bars_of_a_failing_member_are_scheduled_as_such_and_not_sent_to_be_bent(paths):
    (row,) = (row for row in rows(openpyxl.load_workbook(paths.workbook)["Bars"]) if row["Shape"] == "L")
    assert (row["Legs mm, outside"], row["Mandrel mm"], row["Length mm"]) == ("600, 400", 48, 975)
    assert (row["Count"], row["Count in failing members"], row["Count in estimates"]) == (2, 1, 1)
    *lines, end = paths.bvbs.read_bytes().decode("ascii").split("\r\n")
    assert (len(lines), end) == (6, "")
    assert f"@p{row['Mark']}@l1000@n1@" in lines[row["Mark"] - 1]


def test_names_stay_text_and_the_same_results_give_the_same_bytes(tmp_path):
    run = run_of(*(unchecked(n, mark=name, storey=name) for n, name in enumerate(FORMULAS)))
    source = model_file(tmp_path)
    first = write(run, source, tmp_path / "a")
    cells = [line[0] for line in openpyxl.load_workbook(first.workbook)["Members"].iter_rows(min_row=2)]
    assert {cell.data_type for cell in cells} == {"s"}
    assert [cell.value.strip() for cell in cells[:4]] == FORMULAS[:4]
    later = replace(run, time=run.time.replace(year=2030))
    assert write(later, source, tmp_path / "b").workbook.read_bytes() == first.workbook.read_bytes()
    assert not first.bvbs.exists() and not first.tekla.exists()


@pytest.mark.parametrize("name", ["frame.schedule.xlsx", "frame.schedule.abs", "frame.tekla.txt"])
def test_no_new_output_may_overwrite_an_input(name, tmp_path):
    for table in (name, "frame.xlsx"):
        (tmp_path / table).touch()
    assert tmp_path / name in output_paths(tmp_path, "frame", [tmp_path / "frame.xlsx"])
    with pytest.raises(InputError, match="would overwrite this input"):
        output_paths(tmp_path, "frame", [tmp_path / name])
