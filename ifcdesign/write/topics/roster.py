"""Finds the members of earlier topics in this model, and tells whether it is the same model at all."""

import re
from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from ifcdesign.structure.arrays import Floats
from ifcdesign.structure.issues import Topic
from ifcdesign.structure.member import Member
from ifcdesign.structure.result import Run
from ifcdesign.write.topics.record import Source, Track, digest
from ifcdesign.write.topics.threads import Thread
from ifcdesign.write.wording import one_line, shortened

# How far the middle of a member with a new GlobalId may be from where it was, in mm.
_NEAR = 250.0
_SAMPLE, _LEAST_SHARE_OF_SAMPLE = 9, 1 / 3
# A project with a new GlobalId and a new name is known by its members alone, so more of them must be there.
_SHARE_OF_A_RENAMED, _LEAST_OF_A_RENAMED = 2 / 3, 3
# A model that has lost this share of its elements, and this many, may be an export of one part of the building.
_SHARE_LOST_BY_A_PART, _LEAST_LOST_BY_A_PART = 1 / 4, 10
_REVIT_ID = re.compile(r":\d+$")
_NO_NAME = digest("")

Position = tuple[int, int, int]
# A track, by its topic and its number there.
Key = tuple[Thread, int]


def position_of(member: Member) -> Position | None:
    if not (body := member.body):
        return None
    middle = [start + along * body.length / 2 for start, along in zip(body.frame.origin, body.frame.x, strict=True)]
    return (round(middle[0]), round(middle[1]), round(middle[2])) if all(abs(v) < 1e15 for v in middle) else None


def mark_of(member: Member) -> str:
    return shortened(member.mark or member.name, 120)


def _plain(mark: str) -> str:
    """Revit ends a name with the element's id, which changes together with its GlobalId."""
    return _REVIT_ID.sub("", mark).casefold()


class Roster:
    """`found` has the index among the results of each track that is in this model, by its thread and its number."""

    def __init__(self, run: Run, threads: Sequence[Thread]) -> None:
        building, file = run.building, run.building.file
        self._members = [result.member for result in run.results]
        self._positions = [position_of(member) for member in self._members]
        self._points = np.array([one or (np.nan,) * 3 for one in self._positions], dtype=float).reshape(-1, 3)
        self._by_id, self._by_mark = defaultdict(list), defaultdict(list)
        for index, member in enumerate(self._members):
            self._by_id[member.global_id].append(index)
            self._by_mark[_plain(mark_of(member))].append(index)
        self._others = {element.global_id for element in building.ignored} | {s.global_id for s in building.supports}
        prints = [(digest(m.global_id)[:5], self._place(i)[:5]) for i, m in enumerate(self._members)]
        self._ids, self._places = {one for one, _ in prints}, {place for _, place in prints}
        self._header = digest(one_line(file.header_name) or one_line(file.name))
        sample = tuple(sorted(prints, key=lambda pair: pair[0][::-1])[:_SAMPLE])
        names = digest(file.project_id), digest(one_line(file.project_name or file.name)), digest(file.name)
        self.source = Source(*names, sample, len(self._members) + len(self._others))
        self._has_own_topics = any(self._is_namesake(thread.record.source) for thread in threads)
        self.found: dict[Key, int] = {}
        self._taken: set[int] = set()
        self._match(threads)
        self._seen = {thread.record.source for thread, _ in self.found}

    def is_same_model(self, source: Source) -> bool:
        """Models of one project share its GlobalId, and revisions differ in their file names, so the members decide."""
        if not self._is_related(source):
            return False
        same_project = source.project_id == self.source.project_id
        if not source.sample:
            return source in self._seen or (same_project and source.file in (self._header, self.source.file))
        return self._shares_members(source) or (
            same_project and not source.sample[2:] and source.file == self.source.file
        )

    def may_be_part_of(self, source: Source) -> bool:
        return source.size - self.source.size >= max(_SHARE_LOST_BY_A_PART * source.size, _LEAST_LOST_BY_A_PART)

    def holds(self, global_id: str) -> bool:
        return global_id in self._by_id or global_id in self._others

    def is_member(self, global_id: str) -> bool:
        return global_id in self._by_id

    def _place(self, index: int) -> str:
        position = [round(value, -2) for value in self._positions[index] or ()]
        return digest(_plain(mark_of(self._members[index])), *position)

    def _is_related(self, source: Source) -> bool:
        if self._has_own_topics:
            return self._is_namesake(source)
        return self._kept(source) >= max(_SHARE_OF_A_RENAMED * len(source.sample), _LEAST_OF_A_RENAMED)

    def _is_namesake(self, source: Source) -> bool:
        ours = self.source
        return source.project_id == ours.project_id or source.project_name == ours.project_name != _NO_NAME

    def _shares_members(self, source: Source) -> bool:
        return self._kept(source) >= _LEAST_SHARE_OF_SAMPLE * len(source.sample)

    def _kept(self, source: Source) -> int:
        return sum(one in self._ids or place in self._places for one, place in source.sample)

    def _match(self, threads: Sequence[Thread]) -> None:
        """By GlobalId first, the nearest of members that wrongly share one; then by mark and position."""
        tracks = {(thread, number): track for thread in threads for number, track in enumerate(thread.record.tracks)}
        keys = sorted(tracks, key=lambda key: not tracks[key].live)
        pairs: list[tuple[float, Key, int]] = []
        for key in keys:
            same = self._by_id.get(tracks[key].global_id, [])
            distances = self._distances(tracks[key], key[0].topic, same) if same[1:] else np.zeros(len(same))
            pairs += [(distance, key, index) for distance, index in zip(distances, same, strict=True)]
        self._pair(pairs)
        pairs = []
        for key in (
            key for key in keys if not self.holds(tracks[key].global_id) and self._is_akin(key[0].record.source)
        ):
            track = tracks[key]
            alike = self._by_mark.get(_plain(track.mark), [])
            distances = self._distances(track, key[0].topic, alike)
            near = ((float(distances[i]), key, alike[i]) for i in np.flatnonzero(distances <= _NEAR))
            pairs += [pair for pair in near if self._is_like(track, self._members[pair[2]])]
        self._pair(pairs)

    def _is_akin(self, source: Source) -> bool:
        same_project = source.project_id == self.source.project_id
        return same_project or (self._is_related(source) and self._shares_members(source))

    @staticmethod
    def _is_like(track: Track, member: Member) -> bool:
        return track.kind == member.kind if track.position else shortened(member.storey or "") == track.storey

    def _pair(self, pairs: list[tuple[float, Key, int]]) -> None:
        for _, key, index in sorted(pairs, key=lambda pair: pair[0]):
            if key not in self.found and index not in self._taken:
                self.found[key] = index
                self._taken.add(index)

    def _distances(self, track: Track, topic: Topic, indices: list[int]) -> Floats:
        """A topic without a record still has a camera, which looks at the middle of its member."""
        points = self._points[indices]
        viewpoint = topic.views[0].viewpoint if topic.views else None
        offsets = np.full_like(points, np.nan)
        if track.position:
            offsets = points - track.position
        elif viewpoint and viewpoint.cameras:
            camera = viewpoint.cameras[0]
            eye, direction = np.clip(np.array([camera.eye, camera.direction], dtype=float), -1e12, 1e12)
            if length := np.linalg.norm(direction):
                offsets = np.cross(points - 1000 * eye, direction / length)
        return np.asarray(np.nan_to_num(np.linalg.norm(offsets, axis=1), nan=np.inf))
