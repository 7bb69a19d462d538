"""What has become of one member since the last revision. Nothing counts as fixed unless it was checked again."""

import re
from dataclasses import dataclass

from ifcdesign.structure.result import MOST_UTILISATION, Check, MemberResult, Status
from ifcdesign.structure.revision import Change
from ifcdesign.write import wording
from ifcdesign.write.figures import ratio
from ifcdesign.write.topics.phrases import Phrases
from ifcdesign.write.topics.record import Figures, Track, digest
from ifcdesign.write.topics.roster import mark_of, position_of
from ifcdesign.write.topics.threads import Thread
from ifcdesign.write.topics.unrecorded import BY_TITLE

# What the two decimals of a topic's text cannot show.
_NO_WORSE = 0.0051
# These checks are made only while there is such a force, so their absence is no gap.
_FORCE_DRIVEN = re.compile(r"[^/(]*(compression|tension|torsion|buckling|interaction|twisted)[^/(]*")
_FORCES_KNOWN = "forces.known"


@dataclass(frozen=True, slots=True, eq=False)
class Step:
    """From `before` to `track`. `change` is None for a member that neither failed nor fails. `home` was its topic.

    A member is `left_out` if it is not in a model that may be only a part of the last one.
    """

    before: Track | None
    track: Track
    change: Change | None
    result: MemberResult | None = None
    home: Thread | None = None
    left_out: bool = False

    @property
    def settled(self) -> bool:
        """Whether its topic may be closed."""
        return not self.track.live or is_waived(self.track)

    @property
    def fails(self) -> bool:
        return self.track.state == "failing"

    @property
    def outgrew_acceptance(self) -> bool:
        return self.fails and bool(self.track.grounds) and not self.settled


def key_of(check: Check) -> str:
    return wording.one_line(f"{check.id}/{check.part}" if check.part else check.id)


def is_waived(track: Track) -> bool:
    """Closed or accepted, and no worse than it was then."""
    limit = track.limit
    return limit is not None and all(value <= limit.get(key, -1) + _NO_WORSE for key, value in track.figures.items())


def with_peoples_word(track: Track, thread: Thread) -> Track:
    if thread.closed_by_hand and track.live:
        return track._replace(limit=track.figures)
    return track._replace(limit=None) if thread.opened_by_hand and not track.grounds else track


def first_step(result: MemberResult) -> Step:
    figures, grounds = _figures(result), _grounds(result)
    track = _located(result, figures)._replace(limit=figures if grounds else None, grounds=grounds)
    return Step(None, track, Change.CLOSED if grounds else Change.NEW, result)


def next_step(before: Track, result: MemberResult, home: Thread, languages: tuple[Phrases, ...]) -> Step:
    before = _with_known_checks(before, result, languages)
    now = _figures(result)
    earlier = before.figures if before.live else {}
    pending = {key: value for key, value in earlier.items() if key not in now and not _is_cleared(key, result, before)}
    track = _located(result, pending | now)._replace(limit=before.limit, grounds=before.grounds)
    if pending:
        track = track._replace(stated=before.stated or track.stated)
    if pending and not now:
        return Step(before, track._replace(state="unverified"), Change.UNVERIFIED, result, home)
    if not now:
        fixed = track._replace(state="fixed", limit=before.limit if before.grounds else None)
        return Step(before, fixed if before.live else before, Change.FIXED if before.live else None, result, home)
    grounds = _grounds(result)
    if grounds != before.grounds:
        # What was accepted is what the engineer had seen: the figures of the last revision.
        seen = earlier if earlier and BY_TITLE not in earlier else track.figures
        track = track._replace(limit=seen if grounds else None, grounds=grounds)
    was_open = before.live and not is_waived(before)
    change = Change.CLOSED if is_waived(track) else Change.REMAINING if was_open else Change.REOPENED
    return Step(before, track, change, result, home)


def step_without_member(before: Track, home: Thread, *, absent: bool, whole: bool) -> Step:
    if not before.live:
        return Step(before, before, None, home=home)
    if absent and whole:
        gone = before._replace(state="removed", limit=before.limit if before.grounds else None)
        return Step(before, gone, Change.REMOVED, home=home)
    return Step(before, before._replace(state="unverified"), Change.UNVERIFIED, home=home, left_out=absent)


def _located(result: MemberResult, figures: Figures) -> Track:
    member = result.member
    names = (
        wording.one_line(member.global_id),
        str(member.kind),
        mark_of(member),
        wording.shortened(member.storey or ""),
    )
    return Track(*names, position_of(member), "failing", figures, stated=not wording.is_taken_down(result))


def _figures(result: MemberResult) -> Figures:
    failing = reversed(wording.failing_checks(result))
    return {key_of(check): ratio(check.utilisation) or MOST_UTILISATION for check in failing}


def _grounds(result: MemberResult) -> str:
    accepted = result.member.settings.accepted
    return digest(wording.one_line(accepted)) if accepted else ""


def _is_cleared(key: str, result: MemberResult, before: Track) -> bool:
    # Forces that lack a load, or an estimate in place of stated ones, say nothing of what failed.
    lacking = any(check.id == _FORCES_KNOWN and check.status is Status.NOT_CHECKED for check in result.checks)
    doubtful = lacking or (before.stated and wording.is_taken_down(result))
    if checks := [check for check in result.checks if key_of(check) == key]:
        return all(check.status is Status.PASS and (check.detailing or not doubtful) for check in checks)
    complete = all(check.status is not Status.NOT_CHECKED for check in result.checks) and result.utilisation is not None
    return complete and not doubtful and (key == BY_TITLE or bool(_FORCE_DRIVEN.fullmatch(key)))


def _with_known_checks(track: Track, result: MemberResult, languages: tuple[Phrases, ...]) -> Track:
    if not any(key.startswith(BY_TITLE) for key in (*track.figures, *(track.limit or ()))):
        return track
    keys = {BY_TITLE + words.check_title(c).casefold(): key_of(c) for c in result.checks for words in languages}
    figures, limit = (
        {keys.get(key, key): value for key, value in (old or {}).items()} for old in (track.figures, track.limit)
    )
    return track._replace(figures=figures, limit=None if track.limit is None else limit)
