"""Remedies, reasons and summaries of bars in the language of the run. They reach us as finished English."""

import re
import tomllib
from importlib.resources import files

from ifcdesign.structure.options import Language

_FIELD = re.compile(r"\\\{(\w+)\\\}")
_FULL_STOP = re.compile(r"(\.(?: |$))")
# A longer sentence is a user's, and matching it against templates of several fields could take long.
_LONGEST = 400


class Sentences:
    """What has no translation stays in English, a whole sentence at a time."""

    def __init__(self, language: Language) -> None:
        path = files("ifcdesign.write") / "languages" / f"{language}-sentences.toml"
        tables = {} if language == "en" else tomllib.loads(path.read_text(encoding="utf-8"))
        self._templates = [
            (re.compile(_FIELD.sub(r"(?P<\1>.+?)", re.escape(english))), str(translated))
            for english, translated in tables.get("sentences", {}).items()
        ]
        self._terms: dict[str, str] = tables.get("terms", {})
        longest_first = "|".join(map(re.escape, sorted(self._terms, key=len, reverse=True)))
        self._term = re.compile(rf'(?<![\w"-])(?:{longest_first})(?![\w"-])', re.IGNORECASE | re.ASCII)

    def text(self, english: str | None) -> str:
        return "".join(self._sentence(part) or part for part in _FULL_STOP.split(english or ""))

    def bars(self, english: str) -> str:
        return self._term.sub(self._translated_term, english) if self._terms else english

    def _translated_term(self, found: re.Match[str]) -> str:
        term = self._terms[found[0].lower()]
        return term.capitalize() if found[0][0].isupper() else term

    def _sentence(self, english: str) -> str | None:
        for pattern, template in self._templates if len(english) <= _LONGEST else ():
            if not (found := pattern.fullmatch(english)):
                continue
            fields = found.groupdict()
            if "bars" in fields:
                fields["bars"] = self.bars(fields["bars"][0].upper() + fields["bars"][1:])
            if "clause" in fields:
                if not (clause := self._sentence(fields["clause"])):
                    continue
                fields["clause"] = clause
            return template.format(**fields)
        return None
