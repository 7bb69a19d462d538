"""What a name hints at, by the words in `rules/words.toml`."""

import re
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass

from ifcdesign.read.rules import load_rules

_LONGEST_NAME = 300
_PLAIN_LETTERS = str.maketrans({"ø": "o", "æ": "ae", "ł": "l"})
_WORD = re.compile(r"[^\W\d_]+")
_CAMEL_HUMP = re.compile(r"(?<=[a-z]{2})(?=[A-Z][a-z])")


@dataclass(frozen=True, slots=True)
class Hints:
    """`nouns` are what the name calls the element, in its order; `qualities` are what else it says."""

    nouns: tuple[str, ...] = ()
    qualities: frozenset[str] = frozenset()


class Words:
    def __init__(self) -> None:
        rules = load_rules("words")
        self._link = re.compile(rf"(?<=\w) (?:{'|'.join(map(_plain, rules['links']))}) ")
        self._nouns = {noun: _pattern(words) for noun, words in rules["nouns"].items()}
        self._qualities = {quality: _pattern(words) for quality, words in rules["qualities"].items()}
        self._profiles = {shape: re.compile(text, re.IGNORECASE) for shape, text in rules["profiles"].items()}
        self._known: dict[tuple[str, ...], Hints] = {}
        self._texts: dict[str, tuple[str, ...]] = {}
        self._shapes: dict[str, frozenset[str]] = {}

    def hints(self, *names: str) -> Hints:
        """The first name with a noun gives the nouns. Revit's `Family:Type` counts as two names."""
        texts = tuple(text for name in names for text in self._texts_of(name))
        if texts not in self._known:
            subjects = [self._link.split(text)[0] for text in texts]
            nouns = next(filter(None, map(self._nouns_in, subjects)), ())
            whole = " | ".join(subjects)
            qualities = frozenset(quality for quality, pattern in self._qualities.items() if pattern.search(whole))
            self._known[texts] = Hints(nouns, qualities)
        return self._known[texts]

    def profile_hints(self, profile: str | None) -> frozenset[str]:
        text = (profile or "")[:_LONGEST_NAME].strip()
        if text not in self._shapes:
            self._shapes[text] = frozenset(shape for shape, pattern in self._profiles.items() if pattern.match(text))
        return self._shapes[text]

    def _texts_of(self, name: str) -> tuple[str, ...]:
        if name not in self._texts:
            self._texts[name] = tuple(map(_plain, name[:_LONGEST_NAME].split(":")))
        return self._texts[name]

    def _nouns_in(self, text: str) -> tuple[str, ...]:
        found = [(m.start(), m.end(), noun) for noun, pattern in self._nouns.items() for m in pattern.finditer(text)]
        # "pile cap" holds "pile", and "kattopalkki" holds "palkki": the longer one is meant.
        longest = [
            (end, noun)
            for start, end, noun in found
            if not any(s <= start and end <= e and e - s > end - start for s, e, _ in found)
        ]
        return tuple(noun for _, noun in sorted(longest))


def _plain(text: str) -> str:
    """Words in lower case, without accents, one space apart."""
    folded = unicodedata.normalize("NFKD", _CAMEL_HUMP.sub(" ", text).casefold().translate(_PLAIN_LETTERS))
    return " ".join(_WORD.findall("".join(letter for letter in folded if not unicodedata.combining(letter))))


def _pattern(words: Iterable[str]) -> re.Pattern[str]:
    def one(word: str) -> str:
        start, end = "" if word.startswith("*") else r"\b", r"\w*" if word.endswith("*") else r"\b"
        return start + _plain(word).replace(" ", " ?") + end

    return re.compile("|".join(map(one, sorted(words, key=len, reverse=True))))
