"""Verdicts: of one check, of one member and of one run. Every output is a view of these."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import datetime
from enum import StrEnum
from functools import cached_property

from ifcdesign.structure.annex import DesignBasis
from ifcdesign.structure.building import Building
from ifcdesign.structure.cage import Cage
from ifcdesign.structure.diagrams import Diagrams
from ifcdesign.structure.forces import Forces
from ifcdesign.structure.grids import GridLine
from ifcdesign.structure.interaction import Curves, Solved
from ifcdesign.structure.issues import Archive
from ifcdesign.structure.joints import Joint
from ifcdesign.structure.load_path import Bearing
from ifcdesign.structure.loads import Balance, Finding
from ifcdesign.structure.member import Member
from ifcdesign.structure.options import Options
from ifcdesign.structure.origin import Input
from ifcdesign.structure.problems import Notice, Reason
from ifcdesign.structure.rebar import BarGroup
from ifcdesign.structure.revision import Changes
from ifcdesign.structure.stability import Stability

# Stands for "no resistance at all", since neither JSON nor IFC holds infinity.
MOST_UTILISATION = 99.0
# Admits the rounding of floats, so that a cover of exactly what is required passes.
PASS_LIMIT = 1 + 1e-9

Value = float | bool | str


class Status(StrEnum):
    FAIL = "fail"
    PASS = "pass"
    INCOMPLETE = "incomplete"
    NOT_CHECKED = "not_checked"


class Basis(StrEnum):
    GIVEN = "given"
    ESTIMATED = "estimated"


def utilisation_of(demand: float, resistance: float) -> float:
    """NaN if either is unknown. No resistance never passes, whatever the demand."""
    if math.isnan(demand) or math.isnan(resistance):
        return math.nan
    return min(abs(demand) / resistance, MOST_UTILISATION) if resistance > 0 else MOST_UTILISATION


@dataclass(frozen=True, slots=True)
class Check:
    """One verification at its governing place. `demand`, `resistance` and `values` are in the units they name.

    `title` is a noun phrase in lower case, such as "bending with axial force". A `detailing` rule can fail a member
    but does not set its utilisation; its demand is the side that must be the smaller. With no `utilisation` the check
    could not run, and `reason` says why. `remark` is a sentence that explains the figures. `forces` are the six
    components of the governing row, in N and Nmm, at `position` (0 to 1). `mend` is a setting and the value of it that
    should pass, where the check is of a part that the user chose. `solved` is kept for the N-M diagram.
    """

    id: str
    title: str
    clause: str
    utilisation: float | None = None
    demand: float | None = None
    resistance: float | None = None
    unit: str = ""
    combination: str | None = None
    position: float | None = None
    forces: tuple[float, ...] | None = None
    values: Mapping[str, Value] = field(default_factory=dict)
    part: str | None = None
    detailing: bool = False
    reason: Reason | None = None
    remark: str | None = None
    mend: tuple[str, Value] | None = None
    solved: Solved | None = field(default=None, compare=False, repr=False)

    @property
    def status(self) -> Status:
        if self.utilisation is None:
            return Status.NOT_CHECKED
        return Status.PASS if self.utilisation <= PASS_LIMIT else Status.FAIL


@dataclass(frozen=True, slots=True)
class Detail:
    """A requirement or a figure for the drawing, which is no verdict: a weight, a joint force, extra links.

    `id` and `title` are formed as those of a check. `text` is whole sentences that can stand alone in a property.
    """

    id: str
    title: str
    clause: str
    text: str
    values: Mapping[str, Value] = field(default_factory=dict)


def status_of(checks: tuple[Check, ...]) -> Status:
    statuses = {check.status for check in checks}
    if Status.FAIL in statuses:
        return Status.FAIL
    if not any(check.status is Status.PASS and not check.detailing for check in checks):
        return Status.NOT_CHECKED
    return Status.INCOMPLETE if Status.NOT_CHECKED in statuses else Status.PASS


def largest_utilisation(checks: tuple[Check, ...]) -> float | None:
    return max((c.utilisation for c in checks if c.utilisation is not None and not c.detailing), default=None)


@dataclass(frozen=True, eq=False)
class MemberResult:
    """`obstacle` is why no check ran. `not_covered` names checks that concern the member and are not offered.

    `loads` are the characteristic forces by load case, where our own analysis found them, and `forces` those that
    it was checked for. `bars` are all that we laid out, those of the `joints` included; equal cages share one tuple.
    `curves` are those of the section of `bent`, and `carries` the bearings that its taken-down `loads` came through.
    Its acceptance has `lapsed` if it is worse than when it was accepted.
    """

    member: Member
    checks: tuple[Check, ...] = ()
    obstacle: Reason | None = None
    basis: Basis = Basis.ESTIMATED
    forces_from: str | None = None
    cage: Cage | None = None
    remedy: str | None = None
    inputs: tuple[Input, ...] = ()
    assumptions: tuple[str, ...] = ()
    not_covered: tuple[str, ...] = ()
    details: tuple[Detail, ...] = ()
    notices: tuple[Notice, ...] = ()
    loads: Forces | None = None
    forces: Diagrams | None = None
    joints: tuple[Joint, ...] = ()
    bars: tuple[BarGroup, ...] = ()
    curves: Curves | None = None
    carries: tuple[Bearing, ...] = ()
    lapsed: bool = False

    @cached_property
    def status(self) -> Status:
        return status_of(self.checks)

    @cached_property
    def utilisation(self) -> float | None:
        return largest_utilisation(self.checks)

    @cached_property
    def governing(self) -> Check | None:
        """The check that decides: a failing one first, then resistance before detailing, then the highest."""
        ran = (check for check in self.checks if check.utilisation is not None)
        return max(ran, key=lambda c: (c.status is Status.FAIL, not c.detailing, c.utilisation), default=None)

    @property
    def bent(self) -> Check | None:
        """The most utilised of the checks that have an N-M diagram, those of the whole member first."""
        solved = (check for check in self.checks if check.solved)
        return max(solved, key=lambda check: (check.part is None, check.utilisation), default=None)

    @cached_property
    def reasons(self) -> tuple[Reason, ...]:
        """Why the member, or some of its checks, have no verdict."""
        found = [self.obstacle, *(check.reason for check in self.checks)]
        return tuple(dict.fromkeys(reason for reason in found if reason))

    @property
    def accepted(self) -> bool:
        return self.status is Status.FAIL and bool(self.member.settings.accepted) and not self.lapsed


@dataclass(frozen=True, slots=True, eq=False)
class Run:
    """One model, checked. `results` follow the order of `building.members`; `notices` include the building's own.

    `balances`, `findings`, `assumptions` and `stability` are those of our own analyses, and empty where none ran.
    `changes` are those since the `previous` of the options, and `issues` the topics that follow from them.
    `grids` are read only for the calculation document, and `not_covered` is what the program does not check.
    """

    building: Building
    design_basis: DesignBasis
    results: tuple[MemberResult, ...]
    notices: tuple[Notice, ...]
    time: datetime
    balances: tuple[Balance, ...] = ()
    findings: tuple[Finding, ...] = ()
    stability: tuple[Stability, ...] = ()
    assumptions: tuple[str, ...] = ()
    options: Options = field(default_factory=Options)
    changes: Changes | None = None
    issues: Archive | None = None
    grids: tuple[GridLine, ...] = ()
    not_covered: tuple[str, ...] = ()

    @property
    def warnings(self) -> tuple[Notice, ...]:
        """The notices of the run, then those of its members."""
        return *self.notices, *(notice for result in self.results for notice in result.notices)
