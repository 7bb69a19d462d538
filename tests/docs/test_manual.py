import re
from inspect import signature

import pytest

import ifcdesign
from ifcdesign.cli import main
from ifcdesign.detailing.coverage import all_specs
from tests.docs.generated import DOCS, PAGES, text_of
from tests.docs.pages import MANUAL, README, anchors, prose
from tests.support.command import ifcdesign as command
from tests.support.samples import SHARES_THE_SAMPLES, sample

pytestmark = SHARES_THE_SAMPLES


@pytest.mark.parametrize("name", PAGES)
def test_a_generated_page_is_current(name):
    assert (DOCS / name).read_text(encoding="utf-8") == text_of(name), "run: python -m tests.docs.generated"


@pytest.mark.parametrize("page", MANUAL, ids=lambda page: page.name)
def test_every_link_leads_to_a_file_and_a_heading(page):
    for file, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", prose(MANUAL[page])):
        target = (page.parent / file).resolve() if file else page
        assert target.exists()
        assert not anchor or anchor in anchors(MANUAL[target]), f"{file}#{anchor}"


@pytest.mark.parametrize("name", main.commands)
def test_every_command_and_option_is_described(name):
    commands = MANUAL[DOCS / "command.md"]
    (row,) = re.findall(rf"(?m)^\| `ifcdesign {name}\b.*", commands)
    text = {"check": commands.partition("## Options of `check`")[2], "serve": MANUAL[DOCS / "server.md"]}.get(name, row)
    options = [flag for parameter in main.commands[name].params for flag in parameter.opts if flag.startswith("--")]
    assert [flag for flag in options if not re.search(rf"[`[]{flag}[ `\]]", text)] == []


def test_every_argument_of_the_python_call_is_described():
    assert [
        name for name in signature(ifcdesign.check).parameters if f"`{name}`" not in MANUAL[DOCS / "python.md"]
    ] == []


def test_the_readme_lists_every_page():
    assert [page.name for page in DOCS.glob("*.md") if f"docs/{page.name}" not in MANUAL[README]] == []


def test_the_rules_command_lists_every_check_that_the_sample_gets():
    results = sample("frame").document
    listed = {line.split()[0] for line in command("rules").stdout.splitlines() if line.strip()}
    assert {check.id for member in results.members for check in member.checks} <= {s.id for s in all_specs()} <= listed
