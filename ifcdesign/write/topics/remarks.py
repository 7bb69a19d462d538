"""The comment that tells what has become of a member. Where nothing has, there is none."""

from ifcdesign.structure.result import MemberResult
from ifcdesign.structure.revision import Change
from ifcdesign.write import wording
from ifcdesign.write.figures import ratio_text
from ifcdesign.write.topics.phrases import Phrases
from ifcdesign.write.topics.record import Figures
from ifcdesign.write.topics.steps import Step, is_waived, key_of
from ifcdesign.write.topics.unrecorded import BY_TITLE


def remark_on(step: Step, say: Phrases) -> str:
    before, track, result = step.before, step.track, step.result
    if before is None or step.change is None:
        return ""
    if step.change is Change.REMOVED:
        return say("Closed: the member is no longer in the model.")
    if step.change is Change.UNVERIFIED:
        return "" if before.state == "unverified" else _unverified(step, say)
    if step.change is Change.FIXED and result:
        return say("Closed: the checks that failed now pass. The member {verdict}.", verdict=_verdict(result, say))
    shift = _shift(before.figures if before.live else {}, step, say)
    if step.change is Change.REOPENED and not before.live:
        return say("Reopened: the member fails again ({figures}).", figures=shift)
    if step.change is Change.REOPENED and track.limit is None:
        return say("Reopened: the member is no longer accepted.")
    if step.change is Change.REOPENED:
        worse = _shift(track.limit or {}, step, say) or shift
        return say("Reopened: it is worse than when it was closed or accepted ({figures}).", figures=worse)
    remarks = [say("The figures have changed: {figures}.", figures=shift)] if shift else []
    if (
        result
        and step.change is Change.CLOSED
        and track.grounds
        and (track.grounds != before.grounds or not is_waived(before))
    ):
        remarks.insert(0, f"{say('Accepted')}: {result.member.settings.accepted}.")
    if not remarks and before.state == "unverified":
        remarks.append(say("The member was checked again, and still fails."))
    return " ".join(remarks)


def _unverified(step: Step, say: Phrases) -> str:
    if step.left_out:
        return say(
            "Not verified: the member is not in this model, which may be only a part of the last one. "
            "If it was removed, close this topic."
        )
    titles = _titles(step, say)
    checks = ", ".join(titles.get(key) or key.lstrip(BY_TITLE) for key in step.track.figures if key != BY_TITLE)
    why = ""
    if step.result and step.track.stated and wording.is_taken_down(step.result):
        why = say("Its forces were stated before, and are now only estimated.")
    elif step.result:
        why = say.sentences.text(wording.reason_text(wording.reasons_of(step.result)))
    return f"{say('Not verified: what failed was not checked in this revision')}{checks and f' ({checks})'}. {why}"


def _verdict(result: MemberResult, say: Phrases) -> str:
    words = [say("is checked only in part") if wording.reasons_of(result) else say("passes")]
    if wording.has_suggested_bars(result):
        words.append(say("with suggested bars"))
    words.append(
        f"({say('utilisation {ratio}', ratio=ratio_text(result.utilisation))})" * (result.utilisation is not None)
    )
    words.append(f"({say('estimated')})" * wording.is_estimate(result))
    return " ".join(filter(None, words))


def _shift(earlier: Figures, step: Step, say: Phrases) -> str:
    """Each check whose figure reads differently now."""
    titles, now, parts = _titles(step, say), step.track.figures, []
    for key in (key for key in now | earlier if key != BY_TITLE):
        old, new, check = (
            ratio_text(earlier.get(key)),
            ratio_text(now.get(key)),
            titles.get(key) or key.lstrip(BY_TITLE),
        )
        if not new:
            parts.append(say("{check} no longer fails", check=check))
        elif not old:
            parts.append(say("{check} fails at {new}", check=check, new=new))
        elif old != new:
            parts.append(say("{check} from {old} to {new}", check=check, old=old, new=new))
    return "; ".join(parts)


def _titles(step: Step, say: Phrases) -> dict[str, str]:
    return {key_of(check): say.check_title(check) for check in (step.result.checks if step.result else ())}
