"""Verifies a bracket in each of its design situations."""

from collections.abc import Sequence
from dataclasses import replace

from ifcdesign.checks.joints.brackets.corbel import verify_corbel
from ifcdesign.checks.joints.brackets.dapped_end import verify_dapped_end
from ifcdesign.checks.joints.brackets.model import Bars, Concrete, Findings, Load


def verify_bracket(concrete: Concrete, loads: Sequence[Load], bars: Bars) -> Findings:
    """A check may appear more than once. The truss is that of the most utilised tie."""
    verify = verify_dapped_end if concrete.dapped else verify_corbel
    found = [verify(concrete, load, bars) for load in loads]
    checks = tuple(
        replace(check, combination=load.combination) if load.combination else check
        for load, findings in zip(loads, found, strict=True)
        for check in findings.checks
    )
    outside = next((findings.outside for findings in found if findings.outside), None)
    governing = max(found, key=lambda findings: findings.checks[0].utilisation or 0.0)
    return Findings(checks, None if outside else governing.truss, outside)
