"""The report as it is written. What its script does is tested in test_report_page.py."""

import re
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from lxml import html

from ifcdesign.structure.building import Support
from ifcdesign.structure.member import Kind, Opening
from ifcdesign.structure.options import Options
from ifcdesign.structure.problems import Notice, Reason
from ifcdesign.structure.revision import Change, Changes, MemberChange
from ifcdesign.structure.section import Section, Shape
from ifcdesign.structure.space import Mesh
from ifcdesign.write import report
from ifcdesign.write.document import results_document
from ifcdesign.write.language import translations
from ifcdesign.write.solids import placed, unit_prism
from ifcdesign.write.wording import RESPONSIBILITY
from tests.support.report import block, page_of, rows_in, sheet_in
from tests.write.runs import (
    AWKWARD,
    bending,
    body,
    cover,
    guid,
    member,
    mixed_run,
    result,
    run_of,
    unchecked,
    words,
)

SOURCE = Path(report.__file__).parent


def section(text, name):
    return words(" ".join(html.fromstring(text).get_element_by_id(name).itertext()))


def triangles_in(text):
    """Of each placement, in mm from the middle of the building."""
    raw = np.frombuffer(block(text, "shapes"), "<u4")
    at, shapes = 2 + 14 * raw[1], []
    for _ in range(raw[0]):
        vertices, triangles = np.split(raw[at + 2 :], 3 * np.cumsum(raw[at : at + 2]))[:2]
        shapes.append(vertices.view("<f4").reshape(-1, 3)[triangles.reshape(-1, 3)])
        at += 2 + len(vertices) + len(triangles)
    rows = raw[2 : 2 + 14 * raw[1]].view("<f4").reshape(-1, 14).astype(float)
    return [1000 * (shapes[int(row[1])] @ row[5:].reshape(3, 3) + row[2:5]) for row in rows]


def test_the_summary_says_what_fails_what_went_unchecked_and_what_was_assumed():
    text = page_of(mixed_run())
    for part in ("P-12", "5 % over", "285.6 kNm against 272 kNm", "EN 1992-1-1 5.8.8", "6T20 passes at 0.88"):
        assert part in section(text, "failures")
    assert "No forces were given. P-14 How to mend it: Add rows" in section(text, "unchecked")
    assert "1 Taken as a mast. P-13" in section(text, "assumed")
    assert "1 Not load bearing For example: Mullion" in section(text, "ignored")
    assert RESPONSIBILITY in section(text, "summary") and "gamma_c = 1.35 in place of 1.5" in text


def test_a_failure_on_a_detailing_rule_is_not_headed_by_a_ratio_that_passes():
    text = section(page_of(run_of(result(0.5, checks=(bending(0.5), cover(35, 20))))), "failures")
    assert "Cover not met" in text and "0.50" not in text


def test_the_table_has_the_verdicts_of_the_results_file():
    document = results_document(mixed_run())
    assert [(row["id"], row["verdict"]) for row in rows_in(page_of(mixed_run()))] == [
        (info.global_id, info.verdict) for info in document.members
    ]


def test_every_link_stays_on_the_page_and_the_policy_allows_nothing_else():
    tree = html.fromstring(page_of(mixed_run()))
    targets = {f"#{name}" for name in (*tree.xpath("//@id"), *map(guid, range(3)))}
    assert {link for _, _, link, _ in tree.iterlinks()} - targets == {"data:,"}
    (policy,) = tree.xpath("//meta[@http-equiv='Content-Security-Policy']/@content")
    assert policy.startswith("default-src 'none';") and "unsafe" not in policy


def test_text_stays_text():
    odd = member(global_id='"><script>', name=AWKWARD, mark=AWKWARD, storey=AWKWARD)
    check = bending(1.2, combination=AWKWARD, remark=AWKWARD, part=AWKWARD)
    failing = result(1, member=odd, checks=(check,), remedy=AWKWARD, assumptions=(AWKWARD,))
    other = unchecked(1, Reason("x", AWKWARD, AWKWARD), mark=AWKWARD, name="\udcff")
    text = page_of(run_of(failing, other, notices=[Notice("x", AWKWARD)] * 2))
    assert len(html.fromstring(text.encode()).xpath("//script[not(starts-with(@id, 'data-'))]")) == 1
    assert "<script>alert('ä')</script> & \"[bold]\"" in section(text, "failures")


def test_a_long_summary_is_cut_short_and_every_member_keeps_its_sheet():
    text = page_of(run_of(*(result(1.1 + number / 100, number, remedy=f"R{number}") for number in range(205))))
    assert "The results file has the other 5." in section(text, "failures")
    assert [sheet_in(text, guid(number))["remedy"] for number in (0, 77, 204)] == ["R0", "R77", "R204"]


def test_a_model_without_members_says_so():
    assert section(page_of(run_of()), "failures") == "What fails The model has no members."


def test_the_changes_since_the_last_revision_come_first():
    members = (
        MemberChange(guid(0), "Column P-12", Change.REMAINING, 1.3),
        MemberChange(guid(1), "Column P-13", Change.FIXED, 1.1),
        MemberChange(guid(8), "Column P-20", Change.REMOVED, 1.2),
    )
    text = page_of(replace(mixed_run(), changes=Changes("week11.bcf", members)))
    assert html.fromstring(text).xpath("//section/@id")[0] == "changes"
    assert section(text, "changes") == (
        "Changes since week11.bcf 1 Remaining Column P-12 · 1.30 → 1.05 1 Fixed Column P-13 · 1.10 → 0.80 "
        "passes with suggested bars (estimated) 1 Removed Column P-20 · 1.20"
    )
    assert [row["change"] for row in rows_in(text)] == ["remaining", "fixed", None]


def test_map_coordinates_lose_no_precision():
    east, north = 25_496_000_000.3, 6_672_000_000.7
    shapes = [body((east + x, north, 0), (east + x, north, 4500), Section.rectangle(380, 380)) for x in (0, 6000.5)]
    one, other = triangles_in(page_of(run_of(*(unchecked(k, body=shape) for k, shape in enumerate(shapes)))))
    assert other - one == pytest.approx(np.broadcast_to((6000.5, 0, 0), one.shape), abs=0.01)


def test_a_wall_shows_its_opening_without_a_mesh():
    solid = body((0, 0, 0), (0, 0, 3000), Section.rectangle(200, 5000))
    wall = replace(solid, openings=(Opening(0, 2100, -500, 500),))
    (triangles,) = triangles_in(page_of(run_of(unchecked(kind=Kind.WALL, body=wall))))
    assert abs(np.linalg.det(triangles).sum()) / 6 == pytest.approx(200 * (5000 * 3000 - 1000 * 2100), rel=1e-5)


def test_a_ribbed_deck_is_drawn_as_its_outline():
    wave = [(100.0 * k, 80.0 * (k // 2 % 2)) for k in range(21)]
    section_ = Section.of(Shape.POLYGON, [[*wave, *((y, z + 1) for y, z in reversed(wave))]])
    corners = placed(unit_prism(section_), body((0, 0, 0), (6000, 0, 0), section_)).triangles.reshape(-1, 3)
    meshes = {"deck": Mesh(corners, np.arange(len(corners)).reshape(-1, 3))}
    (drawn,) = triangles_in(page_of(run_of(supports=(Support("deck", "Deck", Kind.SLAB),), meshes=meshes)))
    assert len(drawn) == 2 and np.ptp(drawn, axis=(0, 1))[:2] == pytest.approx((6000, 2000), abs=0.1)


def test_in_finnish():
    text = page_of(replace(mixed_run(), options=Options(language="fi")))
    assert '<html lang="fi">' in text and "Pilari P-12, kerros 1" in section(text, "failures")
    assert rows_in(text)[1]["verdict"] == "täyttää ehdotetulla raudoituksella (arvio)"


def test_every_label_has_a_translation_with_the_same_placeholders():
    source = "".join(path.read_text(encoding="utf-8") for end in ("py", "js") for path in SOURCE.rglob(f"*.{end}"))
    labels = {text for _, text in re.findall(r"""\b(?:_?say|t)\(\s*(["'])(.+?)\1[,)\s]""", source)}
    finnish, slots = translations("fi"), re.compile(r"\{.*?\}")
    assert {"What fails", "How to mend it", "{shown} of {count}"} <= labels
    assert labels - finnish.keys() == set()
    assert [text for text in labels if sorted(slots.findall(text)) != sorted(slots.findall(finnish[text]))] == []


def test_every_script_is_used_and_none_can_end_its_element():
    assert {path.stem for path in SOURCE.rglob("*.js")} == set(report.SCRIPTS)
    assert not re.search("</script|<!--", "".join(report.asset(f"{name}.js") for name in report.SCRIPTS), re.I)
