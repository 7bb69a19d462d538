"""The members in the order of the page, with what several of its parts say about each."""

from typing import NamedTuple

from ifcdesign.structure.member import Member
from ifcdesign.structure.result import MemberResult, Run, Status
from ifcdesign.write import wording
from ifcdesign.write.language import Translator
from ifcdesign.write.member_schema import MemberInfo
from ifcdesign.write.schema import Results
from ifcdesign.write.topics.phrases import Phrases


class Entry(NamedTuple):
    result: MemberResult
    info: MemberInfo
    title: str
    verdict: str
    estimated: bool

    @property
    def member(self) -> Member:
        return self.result.member


def status_names(say: Translator) -> dict[Status, str]:
    return {
        Status.FAIL: say("Fails"),
        Status.INCOMPLETE: say("Incomplete"),
        Status.PASS: say("Passes"),
        Status.NOT_CHECKED: say("Not checked"),
    }


def ranked_entries(run: Run, document: Results, phrases: Phrases) -> list[Entry]:
    ranked = wording.worst_first(run.results)
    infos = dict(zip(run.results, document.members, strict=True))
    examples = {info.verdict: result for result, info in infos.items()}
    verdicts = {key: (_verdict(one, phrases.word), wording.is_estimate(one)) for key, one in examples.items()}
    return [
        Entry(each, infos[each], phrases.member_title(each.member), *verdicts[infos[each].verdict]) for each in ranked
    ]


def _verdict(result: MemberResult, say: Translator) -> str:
    """That of the results file, part by part in the language of the page."""
    text = wording.verdict(result).replace(status_names(str)[result.status].lower(), "{}")
    for limit in ("with suggested bars", "accepted", "estimated"):
        text = text.replace(limit, say(limit))
    return text.format(status_names(say)[result.status].lower())
