"""The choices of one run that are no engineering settings."""

from dataclasses import dataclass
from pathlib import Path
from typing import Literal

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
