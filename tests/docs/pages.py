"""The pages of the manual, and the examples on them."""

import re

from tests.docs.generated import DOCS

README = DOCS.parent / "README.md"
MANUAL = {page: page.read_text(encoding="utf-8") for page in (README, *sorted(DOCS.glob("*.md")))}

_FENCED = re.compile(r"^```(\w*)\n(.*?)^```$", re.DOTALL | re.MULTILINE)


def prose(text):
    return _FENCED.sub("", text)


def blocks(*languages):
    """Each fenced example by its place, such as `forces.md:18`."""
    return {
        f"{page.name}:{len(text[: found.start()].splitlines()) + 1}": found[2]
        for page, text in MANUAL.items()
        for found in _FENCED.finditer(text)
        if found[1] in languages
    }


def anchors(text):
    """Those that GitHub gives to the headings."""
    headings = re.findall(r"^#+ (.+)", prose(text), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}
