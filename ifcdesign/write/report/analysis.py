"""What the summary says of our own analysis: the balance of load, and stability."""

from ifcdesign.structure.forces import KN
from ifcdesign.structure.result import Run
from ifcdesign.write import load_summary
from ifcdesign.write.figures import ratio_text, value_text
from ifcdesign.write.language import Translator
from ifcdesign.write.markup import Html, join, note, table, tag
from ifcdesign.write.schema import BalanceInfo
from ifcdesign.write.wording import sentence_case


def balance(run: Run, totals: BalanceInfo | None, say: Translator) -> Html | None:
    if not (totals and totals.cases):
        return None
    rows = [
        (name, *map(value_text, sides), load_summary.share_text(*(side or 0 for side in sides)))
        for name, case in totals.cases.items()
        for sides in [(case.applied_kN, case.reached_ground_kN)]
    ]
    figures = (say("Put on, kN"), say("Reached the ground, kN"), say("Share"))
    columns = (say("Load case"), *(f"{title}.number" for title in figures))
    return join([tag("p", *load_summary.balance_sentences(run)), tag("div.wide", table(columns, rows))])


def stability(run: Run, say: Translator) -> Html | None:
    size, turn = say("{height:.1f} m, storeys: {storeys}"), say("{angle}° from X")
    rows = [
        (
            join([sentence_case(block.name), note(size.format(height=block.height / 1000, storeys=block.storeys))]),
            join([sway.direction, note(turn.format(angle=round(sway.bearing)))]),
            tag("span.fail" if load_summary.is_doubtful(sway) else "span", load_summary.held_text(sway)),
            *(f"{force / KN:.0f}" for force in (sway.wind, sway.base_shear)),
            *map(ratio_text, (sway.overturning, sway.second_order)),
        )
        for block in run.stability
        for sway in block.sways
    ]
    figures = (say("Wind, kN"), say("Base shear, kN"), say("Overturning"), say("Second order"))
    columns = (say("Block"), say("Along"), say("Bracing"), *(f"{title}.number" for title in figures))
    return join([tag("h3", say("Stability")), tag("div.wide", table(columns, rows))]) if rows else None
