"""The choices of one run that are no engineering settings."""

from dataclasses import dataclass
from pathlib import Path
from typing import Literal, get_args

from ifcdesign.structure.problems import InputError

BcfVersion = Literal["2.1", "3.0"]
Language = Literal["en", "fi"]


@dataclass(frozen=True, slots=True)
class Options:
    """As the flags of `ifcdesign check`."""

    bars: bool = True
    accept_bars: bool = False
    bvbs: bool = False
    pdf: bool = False
    previous: Path | None = None
    bcf_version: BcfVersion = "2.1"
    group: bool = False
    language: Language = "en"

    def __post_init__(self) -> None:
        for name, value, kind in (("bcf_version", self.bcf_version, BcfVersion), ("lang", self.language, Language)):
            if value not in get_args(kind):
                choices = " or ".join(map(repr, get_args(kind)))
                raise InputError(name, f"{value!r} is not one of the choices.", f"Give {choices}.")
