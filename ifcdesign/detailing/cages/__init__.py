"""Lays out the cages that were designed as bars that can be bent and placed."""

from collections.abc import Sequence

from ifcdesign.structure.annex import DesignBasis
from ifcdesign.structure.result import MemberResult


def with_bars(results: Sequence[MemberResult], design_basis: DesignBasis) -> tuple[MemberResult, ...]:
    return tuple(results)
