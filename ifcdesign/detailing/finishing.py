"""Keeps the rules that no bars mend out of the search for bars, and applies them to what it found."""

import json
from collections.abc import Iterator, Sequence
from dataclasses import replace

from ifcdesign.checks.case import Case
from ifcdesign.checks.rule import verify
from ifcdesign.checks.sheet import Verdict
from ifcdesign.checks.tasks import Task, together
from ifcdesign.detailing.designer import Alternative, Designer, Rules, with_settings


def finishing(designer: Designer) -> Designer:
    """The same designer, whose remedies also change the settings that failing checks name as their mend."""

    def design(cases: Sequence[Case], rules: Rules) -> Task[list[Verdict]]:
        last = [rule for rule in rules if rule.beyond_bars]
        verdicts = yield from designer.design(cases, [rule for rule in rules if not rule.beyond_bars])
        more = yield from together(verify(verdict.case, last) for verdict in verdicts)
        return [verdict.joined(later) for verdict, later in zip(verdicts, more, strict=True)]

    def alternatives(verdict: Verdict) -> Iterator[Alternative]:
        mends = dict(check.mend for check in verdict.failing if check.mend)
        if not mends:
            yield from designer.alternatives(verdict)
            return
        listed = ", ".join(f"{key} = {json.dumps(value, ensure_ascii=False)}" for key, value in mends.items())
        mended = Alternative(f"setting {listed}", with_settings(verdict.case, **mends))
        yield mended
        for other in designer.alternatives(replace(verdict, case=mended.case)):
            yield Alternative(" and ".join(filter(None, (mended.change, other.change))), other.case)

    return replace(designer, design=design, alternatives=alternatives)
