from dataclasses import replace

from ifcdesign.write.document import results_document
from ifcdesign.write.tekla import tekla_attributes
from tests.write.runs import AWKWARD, FILE, result, run_of, unchecked


def test_each_part_gets_one_line_keyed_by_its_tekla_guid():
    results = (result(0.5), result(1.05, remedy=f"\t{AWKWARD}" * 3), unchecked(1), unchecked(2, global_id="bad"))
    run = run_of(*results, file=replace(FILE, exporter="Tekla Structures 2023"))
    lines = tekla_attributes(run, results_document(run)).decode("cp1252").split("\r\n")
    headings, failing, other, end = (line.split("\t") for line in lines)
    assert (headings[0], len(headings), len(failing), end) == ("GUID", 6, 6, [""])
    assert failing[:5] == ["ID00000000-0000-0000-0000-000000000001", "fail", "fails", "1.050", "4T16, links T6-225"]
    assert len(failing[5]) == 79
    assert other[1:] == ["not_checked", "not checked", "-", "-", "-"]
