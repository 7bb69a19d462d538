"""The page in Chromium, on a server with a token."""

import sys

import pytest
from playwright.sync_api import expect

from tests.service.servers import ENDLESS, PATIENCE_S, TOKEN, force_table, tiny_model
from tests.support.browser import browser, opened  # noqa: F401
from tests.support.command import SAMPLE, run

WAIT = {"timeout": PATIENCE_S * 1000}
DROP = """([name, text]) => {
    const dataTransfer = new DataTransfer();
    dataTransfer.items.add(new File([text], name));
    document.getElementById("drop").dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true }));
}"""


@pytest.fixture(scope="module")
def tab(browser, server):  # noqa: F811
    with opened(browser, reduced_motion="reduce", viewport={"width": 700, "height": 500}) as tab:
        page = tab.page
        page.set_default_timeout(WAIT["timeout"])
        page.goto(server.url)
        page.get_by_label("token").fill("väärä")
        page.get_by_role("button", name="Log in").click()
        expect(page.get_by_role("alert")).to_have_text("That is not the token.", **WAIT)
        page.get_by_label("token").fill(TOKEN)
        page.get_by_role("button", name="Log in").click()
        page.wait_for_selector("#jobs li, #no-jobs:not([hidden])")
        tab.errors.clear()
        yield tab
        assert tab.errors == []
        assert [address for address in tab.requests if not address.startswith(server.url)] == []


def send(page, state):
    with page.expect_response(lambda response: response.request.method == "POST") as answer:
        page.get_by_role("button", name="Check the model").click()
    card = page.locator(f"[data-id='{answer.value.json()['id']}']")
    card.and_(page.locator(f"[data-state={state}], [data-state=failed]")).wait_for()
    assert card.get_attribute("data-state") == state, card.inner_text()
    return card


@pytest.fixture(scope="module")
def sample(tab):
    tab.page.set_input_files("#chooser", [SAMPLE / name for name in ("frame.ifc", "forces.csv", "project.toml")])
    return send(tab.page, "done")


@pytest.fixture(scope="module")
def downloads(tab, sample, tmp_path_factory):
    folder = tmp_path_factory.mktemp("downloads")
    for name in ("BCF issues", "Checked IFC", "Results JSON"):
        with tab.page.expect_download() as started:
            sample.get_by_role("link", name=name).click()
        started.value.save_as(folder / started.value.suggested_filename)
    return folder


def test_the_report_of_the_sample_works_but_cannot_act_as_the_user(tab, sample):
    errors = []
    tab.page.context.on("weberror", lambda error: errors.append(error.error))
    tab.page.context.on("console", lambda message: message.type == "error" and errors.append(message.text))
    with tab.page.context.expect_page() as new:
        sample.get_by_role("link", name="Open the report").click()
    report = new.value
    report.set_default_timeout(WAIT["timeout"])
    report.get_by_role("link", name="Column P-2,").first.click()
    expect(report.locator("#sheet")).to_contain_text("Column P-2", **WAIT)
    assert errors == []
    assert report.evaluate("window.origin") == "null"
    assert report.evaluate("fetch('/api/jobs').then(() => 'read', () => 'refused')") == "refused"
    report.close()


def test_the_outputs_are_saved_under_the_name_of_the_model(downloads):
    assert {path.name for path in downloads.iterdir()} == {"frame.bcf", "frame.checked.ifc", "frame.results.json"}


def test_the_downloads_pass_the_audit(corpus, downloads):
    audit = run(sys.executable, corpus / "tools" / "audit.py", SAMPLE / "frame.ifc", downloads)
    assert audit.stdout.strip() == "0 faults", audit.stdout + audit.stderr


def test_dropped_files_are_checked_revised_and_deleted(tab, server):
    page = tab.page
    page.evaluate(DROP, ["a &amp; <b>.ifc", tiny_model().decode()])
    page.evaluate(DROP, ["heavy.csv", force_table(load_kN=20_000).decode()])
    page.get_by_label("Annex").select_option("en")
    page.get_by_label("Ground snow").fill("2,5")
    first = send(page, "done")
    assert first.get_by_role("heading").inner_text() == "a &amp; _b_.ifc"
    assert "1 fail" in first.inner_text()

    first.get_by_role("button", name="New revision").click()
    assert page.get_by_label("Ground snow").get_attribute("placeholder") == "As before: 2.5"
    page.evaluate(DROP, ["b.ifc", tiny_model().decode()])
    page.evaluate(DROP, ["light.csv", force_table().decode()])
    second = send(page, "done")
    assert "1 fixed" in second.inner_text() and "annex = en" in second.inner_text()

    job_id = first.get_attribute("data-id")
    page.once("dialog", lambda dialog: dialog.accept())
    first.get_by_role("button", name="Delete").click()
    first.wait_for(state="detached")
    assert server.http.get(f"/api/jobs/{job_id}").status_code == 404


def test_a_running_job_shows_its_stage_and_can_be_cancelled(tab):
    page = tab.page
    page.evaluate(DROP, ["endless.ifc", tiny_model("a" * 60).decode()])
    page.evaluate(DROP, [ENDLESS[0], ENDLESS[1].decode()])
    card = send(page, "running")
    expect(card).to_contain_text("Reading the model", **WAIT)
    card.get_by_role("button", name="Cancel").click()
    expect(card.locator(".state")).to_have_text("Cancelled", **WAIT)
