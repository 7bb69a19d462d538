"""Reads a summary of bars, or a remedy, back into settings."""

import re
from dataclasses import replace

NOTES = {
    "bars": r"(?:^|with )(\d+T\d+),",
    "bars_along_b": r"(\d+) bars along b",
    "bottom_bars": r"[Bb]ottom ([^,]+)",
    "top_bars": r"top ([^,]+)",
    "side_bars": r"each side ([^,]+)",
    "links": r"links (T[\d/-]+(?: \d+ legs)?)",
}


def given_back(member, note):
    """The member with the bars of a summary or a remedy as its settings."""
    found = {key: (match := re.search(pattern, note)) and match[1] for key, pattern in NOTES.items()}
    return replace(member, settings=type(member.settings)(**member.settings.model_dump() | found))
