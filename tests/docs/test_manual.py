import re

import pytest

import ifcdesign
from ifcdesign.detailing.coverage import all_specs
from tests.docs.generated import DOCS, PAGES, text_of
from tests.support.command import SAMPLE
from tests.support.command import ifcdesign as command

README = DOCS.parent / "README.md"


@pytest.mark.parametrize("name", PAGES)
def test_a_generated_page_is_current(name):
    assert (DOCS / name).read_text(encoding="utf-8") == text_of(name), "run: python -m tests.docs.generated"


@pytest.mark.parametrize("page", [README, *sorted(DOCS.glob("*.md"))], ids=lambda page: page.name)
def test_every_link_leads_to_a_file(page):
    targets = re.findall(r"\]\((?!https?:|#)([^)#]+)", page.read_text(encoding="utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []


def test_the_readme_lists_every_page():
    assert [page.name for page in DOCS.glob("*.md") if f"docs/{page.name}" not in README.read_text("utf-8")] == []


def test_the_rules_command_lists_every_check_that_the_sample_gets():
    results = ifcdesign.check(SAMPLE / "frame.ifc", project=SAMPLE / "project.toml", forces=SAMPLE / "forces.csv")
    listed = {line.split()[0] for line in command("rules").stdout.splitlines() if line.strip()}
    assert {check.id for member in results.members for check in member.checks} <= {s.id for s in all_specs()} <= listed
