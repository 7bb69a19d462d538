"""The members in the order of the page, with what several of its parts say about each."""

from typing import NamedTuple

from ifcdesign.structure.member import Member
from ifcdesign.structure.result import MemberResult, Run
from ifcdesign.write import wording
from ifcdesign.write.schema import MemberInfo, Results


class Entry(NamedTuple):
    result: MemberResult
    info: MemberInfo
    label: str
    estimated: bool

    @property
    def member(self) -> Member:
        return self.result.member


def ranked_entries(run: Run, document: Results) -> list[Entry]:
    infos = dict(zip(run.results, document.members, strict=True))
    return [
        Entry(result, infos[result], wording.short_label(result.member), wording.is_estimate(result))
        for result in wording.worst_first(run.results)
    ]
