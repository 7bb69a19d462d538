"""The phrases of topics in the language of the run."""

import math
import re

from ifcdesign.structure.member import Member
from ifcdesign.structure.options import Language
from ifcdesign.structure.result import MOST_UTILISATION, Check
from ifcdesign.write import wording
from ifcdesign.write.figures import number, pair_text, percent_over, ratio_text
from ifcdesign.write.language import translator
from ifcdesign.write.topics.sentences import Sentences

_NAMES_A_STOREY = re.compile(r"stor(e?y)|level|floor|kerros|krs|taso", re.IGNORECASE)
# From this utilisation on, a multiple reads better than a percentage.
_MULTIPLE_FROM = 3


class Phrases:
    def __init__(self, language: Language) -> None:
        self.language, self.word = language, translator(language)
        self.sentences = Sentences(language)

    def __call__(self, template: str, /, **values: object) -> str:
        return self.word(template).format(**values)

    def member_title(self, member: Member) -> str:
        if self.language == "en":
            return wording.member_title(member)
        return self.title(member.kind, wording.short_label(member), member.storey or "")

    def title(self, kind: str, label: str, storey: str) -> str:
        """`Column P-12, storey 1`."""
        kind, storey = self.word(kind), wording.shortened(storey)
        name = wording.sentence_case(label if label.lower().startswith(kind) else f"{kind} {label}".strip())
        if not storey:
            return name
        return f"{name}, {storey if _NAMES_A_STOREY.search(storey) else self('storey {storey}', storey=storey)}"

    def check_title(self, check: Check) -> str:
        title = self.word(check.title)
        if not check.part:
            return title
        kind = re.sub(r" \S*\d.*", "", check.part)
        return f"{title} ({self.word(kind)}{check.part.removeprefix(kind)})"

    def shortfall(self, check: Check) -> str:
        """A failing check in a few words: `bending with axial force 5 % over`."""
        title, utilisation = self.check_title(check), check.utilisation
        if check.detailing or utilisation is None or math.isnan(utilisation):
            return self("{check} not met", check=title)
        if utilisation >= MOST_UTILISATION:
            return self("{check} far beyond the resistance", check=title)
        if utilisation >= _MULTIPLE_FROM:
            return self("{check} {times} times the resistance", check=title, times=f"{utilisation:.1f}")
        return self("{check} {percent} % over", check=title, percent=percent_over(utilisation))

    def check_line(self, check: Check) -> str:
        position = number(check.position)
        demand, resistance = (
            side and f"{side} {check.unit}".strip() for side in pair_text(check.demand, check.resistance)
        )
        utilisation = "" if check.detailing else ratio_text(check.utilisation)
        figures = (
            demand and resistance and self("{demand} against {resistance}", demand=demand, resistance=resistance),
            utilisation and self("utilisation {ratio}", ratio=utilisation),
            check.combination,
            None if position is None else self("at {percent} % of the length", percent=f"{100 * position:.0f}"),
        )
        title, text = wording.sentence_case(self.check_title(check)), ", ".join(filter(None, figures))
        return f"{title}, {check.clause}: {text or self('not met')}. {self.sentences.text(check.remark)}"
