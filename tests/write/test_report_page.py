"""The report in a real browser, opened from disk."""

import io
from contextlib import contextmanager
from dataclasses import replace

import numpy as np
import pytest
from PIL import Image
from playwright.sync_api import expect
from pypdf import PdfReader

from ifcdesign.structure.options import Options
from ifcdesign.structure.result import Basis
from ifcdesign.structure.revision import Change, Changes, MemberChange
from tests.support import samples
from tests.support.browser import browser, opened  # noqa: F401
from tests.support.report import page_of
from tests.write.runs import bending, guid, member, mixed_run, result, run_of

pytestmark = samples.SHARES_THE_SAMPLES

NO_WEBGL = "HTMLCanvasElement.prototype.getContext = () => null"
NAMES = ("<script>alert(1)</script>", "</script><!--", "\"A\" & 'B' <img src=x> &amp; {count}")

expect.set_options(timeout=30_000)


@pytest.fixture
def visit(browser, tmp_path):  # noqa: F811
    """Opens the report of a run, and holds it to no error and no request."""

    @contextmanager
    def visiting(run, fragment="", script="", **options):
        path = tmp_path / "report.html"
        path.write_bytes(page_of(run).encode())
        with opened(browser, **{"viewport": {"width": 1000, "height": 640}, **options}) as tab:
            tab.page.add_init_script(script)
            tab.page.goto(path.as_uri() + fragment)
            if options.get("java_script_enabled", True):
                tab.page.wait_for_selector("body[data-ready]")
            yield tab.page
        assert tab.errors == [] and [url.partition("#")[0] for url in tab.requests] == [path.as_uri()]

    return visiting


@pytest.fixture(scope="module")
def sample():
    return samples.sample("frame").run


def picture(page):
    """The pixels of the view, and the window's place of the first."""
    page.evaluate("new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)))")
    box = page.locator("#canvas").bounding_box()
    # Clear of the controls and the legend.
    box.update(y=box["y"] + 45, height=box["height"] - 100)
    image = Image.open(io.BytesIO(page.screenshot(clip=box))).convert("RGB")
    return np.asarray(image).astype(int), np.array([box["x"], box["y"]])


def orange(page):
    """The places in the window that have the colour of a failure."""
    pixels, corner = picture(page)
    return np.argwhere((pixels[..., 0] - pixels[..., 1] > 80) & (pixels[..., 2] < 70))[:, ::-1] + corner


def listed(page):
    return page.locator("#rows td.label").all_text_contents()


def test_a_click_on_the_failing_member_in_the_view_shows_its_calculation(visit):
    with visit(mixed_run(), has_touch=True) as page:
        before = orange(page)
        page.mouse.click(*np.median(before, axis=0).tolist())
        expect(page.locator("#sheet h2")).to_have_text("Column P-12, storey 1")
        expect(page.locator("#rows [aria-selected=true] .label")).to_have_text("P-12")
        for text in ("EN 1992-1-1 5.8.8", "285.6 kNm / 272 kNm = 1.05", "6T20 passes at 0.88", "project.toml"):
            expect(page.locator("#sheet")).to_contain_text(text)
        assert page.url.endswith(guid(0)) and page.locator("figure.section circle").count() == 4

        page.keyboard.press("Escape")
        expect(page.locator("#failures")).to_be_visible()
        page.mouse.wheel(0, -200)
        closer = orange(page)
        assert len(closer) > len(before)
        page.mouse.down()
        page.mouse.move(*(np.median(closer, axis=0) + np.array([120, 0])).tolist())
        page.mouse.up()
        assert not np.array_equal(orange(page), closer) and page.locator("#member").is_hidden()

        page.click("#fit")
        page.touchscreen.tap(*np.median(orange(page), axis=0).tolist())
        expect(page.locator("#member")).to_be_visible()


def test_the_table_is_sorted_searched_and_filtered_and_the_view_follows(visit):
    run = mixed_run()
    with visit(run_of(*run.results, result(0.3, member=member(3, storey="2")))) as page:
        assert listed(page) == ["P-12", "P-13", "P-15", "P-14"]
        page.click("th.utilisation button")
        page.click("th.utilisation button")
        assert listed(page) == ["P-15", "P-13", "P-12", "P-14"]
        page.fill("#search", "SUGGESTED column")
        assert listed(page) == ["P-13"] and len(orange(page)) == 0
        page.click(".cards .fail")
        assert listed(page) == ["P-12"] and len(orange(page)) > 0
        page.click("#clear")
        page.select_option("#storey", label="2")
        assert listed(page) == ["P-15"] and len(orange(page)) == 0 and page.text_content("#count") == "1 of 4"


def test_an_estimate_looks_different_in_the_view_and_the_table(visit):
    looks = {}
    for basis in Basis:
        with visit(run_of(result(1.2, basis=basis))) as page:
            style = page.locator("td.verdict span").evaluate("(cell) => getComputedStyle(cell).fontStyle")
            looks[basis] = (style, len(orange(page)))
    assert [looks[basis][0] for basis in Basis] == ["normal", "italic"]
    # The stripes cover about a fifth.
    assert 0.6 < looks[Basis.ESTIMATED][1] / looks[Basis.GIVEN][1] < 0.9


def test_without_webgl_a_long_table_is_walked_by_keyboard_and_printed(visit):
    with visit(run_of(*(result(0.9 - number / 1000, number) for number in range(120))), script=NO_WEBGL) as page:
        expect(page.locator("#explorer .notice")).to_contain_text("WebGL")
        assert len(listed(page)) < 40
        printed = "".join(sheet.extract_text() for sheet in PdfReader(io.BytesIO(page.pdf())).pages)
        assert "What fails" in printed and "P-131" in printed
        page.focus("#rows table")
        for key, mark in (("ArrowDown", "P-12"), ("End", "P-131"), ("ArrowUp", "P-130")):
            page.keyboard.press(key)
            expect(page.locator("#sheet h2")).to_contain_text(f"{mark},")
            expect(page.locator("#rows [aria-selected=true]")).to_be_in_viewport()


def test_names_stay_text(visit):
    results = [
        result(1, member=member(k, name=name, mark=name, storey=name), checks=(bending(1.2, combination=name),))
        for k, name in enumerate(NAMES)
    ]
    with visit(run_of(*results)) as page:
        assert listed(page) == list(NAMES)
        for k, name in enumerate(NAMES):
            page.click(f"#row-{k}")
            expect(page.locator("#sheet .working")).to_contain_text(name)
            expect(page.locator("#pin b")).to_have_text(name)
        assert page.locator("main script, main img").count() == 0


def test_a_link_opens_a_member_in_finnish_in_a_narrow_window(visit):
    changes = Changes("old.bcf", (MemberChange(guid(1), "P-13", Change.FIXED, 1.1),))
    run = replace(mixed_run(), options=Options(language="fi"), changes=changes)
    with visit(run, f"#{guid(1)}", viewport={"width": 380, "height": 700}) as page:
        expect(page.locator("#sheet h2")).to_have_text("Pilari P-13, kerros 1")
        expect(page.locator("#sheet h2")).to_be_in_viewport()
        expect(page.locator("#sheet")).to_contain_text("Lähtötiedot")
        assert page.evaluate("document.documentElement.scrollWidth") == 380
        page.select_option("#status", label="Korjattu")
        page.select_option("#colouring", "change")
        assert listed(page) == ["P-13"] and "Korjattu" in page.text_content("#legend")


def test_the_view_is_printed(visit):
    with visit(mixed_run()) as page:
        images = [np.asarray(each.image.convert("RGB")) for each in PdfReader(io.BytesIO(page.pdf())).pages[0].images]
    assert any(((image[..., 0] > 180) & (image[..., 2] < 70)).sum() > 500 for image in images)


def test_the_summary_needs_no_script(visit):
    with visit(mixed_run(), java_script_enabled=False) as page:
        assert "5 % over" in page.inner_text("#failures")
        assert page.is_visible("#inert") and page.is_hidden("#explorer")


def test_the_sample_shows_every_kind_of_figure(visit, sample):
    corbelled = next(r for r in sample.results if r.curves and r.carries and any(j.truss for j in r.joints))
    with visit(sample, f"#{corbelled.member.global_id}") as page:
        assert page.locator("figure.interaction").count() == 2 and page.locator(".truss .tie").count() > 0
        page.check("#bars")
        expect(page.locator("#legend")).to_contain_text("Main bars")
        assert len(orange(page)) > 0
        page.locator("section:has(> h3:text('Where the load came from')) a").first.click()
        expect(page.locator("figure.envelope").first).to_contain_text("My, kNm")


def test_no_sheet_of_the_sample_has_a_hole(visit, sample):
    one_of_each = {(r.member.kind, *sorted({check.id for check in r.checks})): r for r in sample.results}
    with visit(sample, script=NO_WEBGL) as page:
        for each in one_of_each.values():
            page.evaluate("(id) => { location.hash = id; }", each.member.global_id)
            expect(page.locator("#sheet .head")).to_contain_text(each.member.global_id)
            markup = page.inner_html("#sheet")
            assert markup.count('<details class="check') == len(each.checks)
            assert [word for word in ("undefined", "NaN", "null", "[object", "{") if word in markup] == []
