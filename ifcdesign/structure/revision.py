"""What has changed since the revision whose issues were given as `--previous`."""

from collections import Counter
from dataclasses import dataclass
from enum import StrEnum


class Change(StrEnum):
    """`UNVERIFIED` failed, and the check that it failed did not run this time.

    `REOPENED` fails again, or has got worse since its topic was closed. `CLOSED` still fails, but a person has closed
    or accepted it, and it is no worse.
    """

    NEW = "new"
    REOPENED = "reopened"
    REMAINING = "remaining"
    UNVERIFIED = "unverified"
    CLOSED = "closed"
    FIXED = "fixed"
    REMOVED = "removed"


@dataclass(frozen=True, slots=True)
class MemberChange:
    """`label` names the member also when it is gone. `before` is the worst failing ratio of the last revision."""

    global_id: str
    label: str
    change: Change
    before: float | None = None


@dataclass(frozen=True, slots=True)
class Changes:
    """`previous` names the BCF file. `members` are those that fail now or did then, in the order of `Change`."""

    previous: str
    members: tuple[MemberChange, ...]

    @property
    def counts(self) -> dict[Change, int]:
        found = Counter(member.change for member in self.members)
        return {change: found[change] for change in Change}
