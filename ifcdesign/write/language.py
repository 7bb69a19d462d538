"""Our own words in the language of the run."""

import tomllib
from collections.abc import Callable
from importlib.resources import files

from ifcdesign.structure.options import Language

Translator = Callable[[str], str]


def translations(language: Language) -> dict[str, str]:
    """Each English template with its translation."""
    if language == "en":
        return {}
    tables = sorted((files(__package__) / "languages" / language).iterdir(), key=lambda table: table.name)
    return {key: text for table in tables for key, text in tomllib.loads(table.read_text(encoding="utf-8")).items()}


def translator(language: Language) -> Translator:
    """What has no translation stays in English."""
    known = translations(language)
    return lambda template: known.get(template, template)
