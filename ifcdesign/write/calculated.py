"""The two files that hold the calculation of every member: the results JSON and the report.

The calculations of a large model would fill the memory, so they are turned to text and packed a batch at a time.
"""

import zlib
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import chain
from typing import Any

from pydantic_core import to_json

from ifcdesign.structure.result import MemberResult, Run
from ifcdesign.write.calculation.sources import element_labels
from ifcdesign.write.calculation.steps import Formulas
from ifcdesign.write.member_document import member_info
from ifcdesign.write.report import Report
from ifcdesign.write.report.sheets import Block, block_of
from ifcdesign.write.schema import Results


class Calculated:
    """Any process may do any of the `tasks`. `files` takes their results, in the same order."""

    def __init__(self, run: Run, outline: Results) -> None:
        self._run, self._outline, self._report = run, outline, Report(run, outline)
        self._labels, self._formulas = element_labels(run.building), Formulas()

    def tasks(self) -> list[Callable[[], Any]]:
        return [self._report.opening, *(partial(self._batch, results) for results in self._report.batches)]

    def files(self, done: Sequence[Any]) -> tuple[Iterator[bytes], bytes]:
        """The JSON, in pieces, and the page."""
        opening, *batches = done
        texts = dict(zip(chain(*self._report.batches), chain(*(texts for texts, _ in batches)), strict=True))
        json = _with_members(self._outline, [texts[result] for result in self._run.results])
        return json, self._report.page(opening, [block for _, block in batches])

    def _batch(self, results: Sequence[MemberResult]) -> tuple[list[bytes], Block]:
        members = [member_info(result, self._labels) for result in results]
        texts = [zlib.compress(to_json(member, indent=1), 1) for member in members]
        return texts, block_of(zip(results, members, strict=True), self._formulas)


def _with_members(outline: Results, members: Sequence[bytes]) -> Iterator[bytes]:
    """The members are the last key of the document."""
    start, _, end = to_json(outline.model_copy(update={"members": []}), indent=1).rpartition(b"]")
    yield start
    for number, packed in enumerate(members):
        yield (b",\n" if number else b"\n") + b"  " + zlib.decompress(packed).replace(b"\n", b"\n  ")
    yield (b"\n ]" if members else b"]") + end + b"\n"
