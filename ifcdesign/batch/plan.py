"""Which models a command names, and where the outputs of each go."""

import glob
import os
import zlib
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

_CHECKED = ".checked.ifc"


@dataclass(frozen=True, slots=True)
class Errand:
    model: Path
    out: Path


@dataclass(frozen=True, slots=True)
class Plan:
    """`left_out` are the files that another of the models is about to replace with its checked copy."""

    errands: tuple[Errand, ...]
    left_out: tuple[Path, ...]


def plan_of(named: Sequence[Path], out: Path | None) -> Plan:
    models = {_whole(model): model for model in reversed([path for name in named for path in _expanded(name)])}
    namesakes = defaultdict(list)
    for model in models.values():
        namesakes[_whole(out or model.parent), model.stem.casefold()].append(model)
    folders = {model: folder for group in namesakes.values() for model, folder in _own_folders(group).items()}
    errands = [Errand(model, (out or model.parent) / folders[model]) for model in reversed(models.values())]
    # A second `check *.ifc` in one folder would otherwise read these while they are replaced.
    outputs = {_whole(errand.out / f"{errand.model.stem}{_CHECKED}") for errand in errands}
    return Plan(
        tuple(errand for errand in errands if _whole(errand.model) not in outputs),
        tuple(errand.model for errand in errands if _whole(errand.model) in outputs),
    )


def _expanded(name: Path) -> list[Path]:
    """The shells of Windows leave wildcards to the program. One that matches nothing is a missing file."""
    if os.path.lexists(name) or not {"*", "?"} & set(str(name)):
        return [name]
    found = glob.glob(str(name).replace("[", "[[]"), recursive=True)  # noqa: PTH207 - Path.glob takes no whole path
    return sorted(map(Path, found)) or [name]


def _whole(path: Path) -> Path:
    """Follows the links of folders only: the name of a file is that of its outputs."""
    return Path(os.path.realpath(path)) if os.path.isdir(path) else Path(os.path.realpath(path.parent), path.name)  # noqa: PTH112


def _own_folders(namesakes: Sequence[Path]) -> dict[Path, Path]:
    """The first label that no other has. It depends on where the models are, and not on their order."""
    if len(namesakes) == 1:
        return {namesakes[0]: Path()}
    labels = {model: list(_labels(_whole(model))) for model in namesakes}
    counts = Counter(label.casefold() for own in labels.values() for label in set(own))
    return {model: Path(next(one for one in own if counts[one.casefold()] == 1)) for model, own in labels.items()}


def _labels(model: Path) -> Iterator[str]:
    """`b`, then `a-b` for a/b/m.ifc; then `m-ifc`, and at last a number that only this path has."""
    folders = model.parent.parts[1:]
    yield from ("-".join(folders[-depth:]) for depth in range(1, len(folders) + 1))
    yield f"{model.stem}-{model.suffix[1:]}"
    yield f"{model.stem}-{zlib.crc32(os.fsencode(model)):08x}"
