"""Numbers the bars of a run. The IFC, the workbook and the bending file all take their marks from here."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import count
from typing import NamedTuple

from ifcdesign.structure.rebar import BarGroup
from ifcdesign.structure.result import MemberResult
from ifcdesign.write.schedule.shapes import Bending, Pose, Shape, bending_of, pose_of


class Accepted(NamedTuple):
    """A group of bars that an earlier run wrote and that stays in the file. `host` is a GlobalId."""

    host: str
    mark: int
    grade: str
    shape: Shape
    number: int


class Placed(NamedTuple):
    group: BarGroup
    pose: Pose
    mark: int


@dataclass(frozen=True, slots=True, eq=False)
class Schedule:
    """`placed` are the new groups of each result, and `counts` its number of bars by mark, the accepted included.

    Equal cages share one tuple of `placed`.
    """

    bendings: Mapping[int, Bending]
    placed: tuple[tuple[Placed, ...], ...]
    counts: tuple[Counter[int], ...]

    def mass(self, counts: Mapping[int, int]) -> float:
        return sum(self.bendings[mark].mass * number for mark, number in counts.items())


def total(counts: Iterable[Counter[int]]) -> Counter[int]:
    summed = Counter[int]()
    for each in counts:
        summed.update(each)
    return summed


def schedule_of(results: Sequence[MemberResult], accepted: Sequence[Accepted] = ()) -> Schedule:
    """Accepted bars keep their marks. New ones are numbered after them, by diameter, shape and size."""
    pose, bending = cache(pose_of), cache(bending_of)
    keys = [(id(result.bars), _grade(result)) for result in results]
    cages = {
        key: [(group, pose(group.diameter, group.mandrel, group.corners)) for group in result.bars if group.offsets]
        for key, result in dict(zip(keys, results, strict=True)).items()
    }
    bendings = {bars.mark: bending(bars.shape, bars.grade) for bars in accepted}
    marks = {known: mark for mark, known in bendings.items()}
    needed = dict.fromkeys(bending(posed.shape, grade) for (_, grade), cage in cages.items() for _, posed in cage)
    for mark, new in zip(count(max(bendings, default=0) + 1), sorted(each for each in needed if each not in marks)):
        bendings[mark], marks[new] = new, mark
    placed = {
        key: tuple(Placed(group, posed, marks[bending(posed.shape, key[1])]) for group, posed in cage)
        for key, cage in cages.items()
    }
    kept = defaultdict(list)
    for bars in accepted:
        kept[bars.host].append(bars)
    counts = tuple(
        _counted(placed[key], kept.pop(result.member.global_id, ())) for key, result in zip(keys, results, strict=True)
    )
    return Schedule(bendings, tuple(placed[key] for key in keys), counts)


def _counted(placed: Iterable[Placed], accepted: Iterable[Accepted]) -> Counter[int]:
    counts = Counter[int]()
    for group, _, mark in placed:
        counts[mark] += len(group.offsets)
    for bars in accepted:
        counts[bars.mark] += bars.number
    return counts


def _grade(result: MemberResult) -> str:
    return f"B{result.cage.f_yk:.0f}B" if result.cage else ""
