"""The restraint and the buckling length of each column, from what holds its block."""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping
from itertools import pairwise

from ifcdesign.analysis.stability.bracing import MAGNIFIED_SHARE, Bracing, member_of, sway_direction
from ifcdesign.analysis.stability.parts import REACH, SHORTEST_LIFT, Deck, Lift, Upright
from ifcdesign.analysis.stability.plan import body_of, ends_of, level_direction
from ifcdesign.analysis.stability.skeleton import design_modulus
from ifcdesign.eurocode.en1992.second_order import effective_length_factor
from ifcdesign.eurocode.en1992.sway import NEGLIGIBLE_SHARE
from ifcdesign.structure.arrays import Floats
from ifcdesign.structure.loads import Restraint
from ifcdesign.structure.member import Kind, Member, is_concrete

_LEAST_K = 0.1  # EN 1992-1-1 5.8.3.2(3)
# M/theta over EI/l of a member whose far end is pinned. In a swaying frame a girder gives 6, less its cracking.
_FIXING = 3.0
_WEAKEST_FIXING = 10.0  # a larger k is taken as a free end


class Restraints:
    """`leaning` gives for each deck and each of the block's `axes` the load that the columns under it keep upright,
    over the load that they carry.
    """

    def __init__(self, bracing: Bracing, leaning: Mapping[Deck, Floats], axes: Floats, gamma_cE: float) -> None:
        self._bracing, self._leaning, self._axes, self._gamma_cE = bracing, leaning, axes, gamma_cE
        self._lifts: dict[Upright, list[Lift]] = defaultdict(list)
        for lift in (lift for lift in bracing.skeleton.block.lifts if lift.upright.kind is Kind.COLUMN):
            self._lifts[lift.upright].append(lift)
        self._masonry = not all(is_concrete(lift.upright.members[0]) for lift in bracing.skeleton.holding.springs)
        self._girders: dict[tuple[Upright, Deck | None], list[tuple[Floats, float]]] = defaultdict(list)
        for girder in bracing.skeleton.holding.girders:
            EI, run = design_modulus(girder.material, gamma_cE) * girder.I, girder.run
            for column in girder.columns:
                self._girders[column, girder.deck].append((level_direction(run), _FIXING * EI / math.hypot(*run)))

    def __iter__(self) -> Iterator[tuple[str, tuple[Restraint | None, Restraint | None]]]:
        for column in self._lifts:
            for member in column.members:
                yield member.global_id, (self._about(column, member, "y"), self._about(column, member, "z"))

    def _about(self, column: Upright, member: Member, axis: str) -> Restraint | None:
        lifts, direction = self._lifts[column], sway_direction(member, axis)
        foot, head = ends_of(body_of(member))[:, 2].tolist()
        own = [
            lift
            for lift in lifts
            if min(head, lift.upper.level) - max(foot, lift.bottom) > min(REACH, (head - foot) / 2)
        ]
        sticks_up = head > lifts[-1].upper.level + SHORTEST_LIFT
        if not sticks_up and all(self._is_held(lift, direction) for lift in own):
            return self._braced(column, foot, head, own, direction, axis)
        if member.settings.bracing is False or not own:
            return None
        runs = [self._run(lifts, lift, direction) for lift in own]
        l_0, length, frame, leaning = max(runs)
        what = "a swaying frame, by (5.16)" if frame else "a mast with a fixed foot"
        grounds = f"About {axis} no walls or braces hold the column, so it buckles as {what}, over {length:.0f} mm."
        if leaning > 1.01:
            grounds += f" The members that lean on it make the buckling length {leaning:.2f} times as long."
        # The checks cut a swaying column at its floors only if it is stated to be continuous.
        cut = member.settings.continuity == "continuous"
        span = min(min(head, lift.upper.level) - max(foot, lift.bottom) for lift in own) if cut else head - foot
        return Restraint(False, round(l_0 / span, 2), grounds)

    def _axis(self, lift: Lift, direction: Floats) -> str:
        return max("yz", key=lambda axis: abs(sway_direction(member_of(lift), axis) @ direction))

    def _is_held(self, lift: Lift, direction: Floats) -> bool:
        if (lift, self._axis(lift, direction)) not in self._bracing.sways:
            return True
        leans = member_of(lift).settings.bracing is False
        return leans and self._bracing.sensitivity.of(lift, direction) <= MAGNIFIED_SHARE

    def _braced(
        self, column: Upright, foot: float, head: float, own: list[Lift], direction: Floats, axis: str
    ) -> Restraint | None:
        """A deck holds the column only where the model shows a slab or braces that tie it to the bracing."""
        holds = [column.bottom] if column.grounded else []
        holds += [deck.level for deck in column.decks if deck in column.proven or deck.grounded]
        below = max((z for z in holds if z <= foot + SHORTEST_LIFT), default=None)
        above = min((z for z in holds if z >= head - SHORTEST_LIFT), default=None)
        if below is None or above is None or below >= above:
            return None
        between = [lift for lift in self._lifts[column] if below < lift.upper.level <= above]
        if not all(self._is_held(lift, direction) for lift in between):
            return None
        inner = [z for z in holds if below < z < above]
        factor = 1.0
        # A column that is spliced between two floors buckles with the next one.
        if foot - below > REACH:
            factor = (min(inner, default=above) - below) / (min(inner, default=head) - foot)
        # Its longest span carries more than the stub at its head, and so can stand in for that.
        if above - head > REACH:
            longest = max(high - low for low, high in pairwise([foot, *inner, head]))
            factor = max(factor, (above - max(inner, default=below)) / longest)
        share = max((self._bracing.sensitivity.of(lift, direction) for lift in own), default=0.0)
        stiff = "meets 5.8.3.3" if share <= NEGLIGIBLE_SHARE else "is stiff enough, but needs global second order"
        grounds = f"About {axis} the floors tie the column to bracing that {stiff}."
        if self._masonry:
            grounds += (
                " Walls of masonry or unknown material are taken as part of it: set bracing = false if they are not."
            )
        return Restraint(True, round(factor, 2), grounds)

    def _run(self, lifts: list[Lift], lift: Lift, direction: Floats) -> tuple[float, float, bool, float]:
        """l_0, the length between the joints that fix the column, whether both do, and the factor for leaning."""
        if self._is_held(lift, direction) and lift is not lifts[-1]:
            return lift.height, lift.height, False, 1.0
        first = last = lifts.index(lift)
        while first > 0 and self._flexibility(lifts, first - 1, first, direction) > _WEAKEST_FIXING:
            first -= 1
        while last < len(lifts) - 1 and self._flexibility(lifts, last + 1, last, direction) > _WEAKEST_FIXING:
            last += 1
        k_1, k_2 = (self._flexibility(lifts, *ends, direction) for ends in ((first - 1, first), (last + 1, last)))
        top = lifts[last].upper.level
        if last == len(lifts) - 1 and lift.upright.top > top + SHORTEST_LIFT:
            top, k_2 = lift.upright.top, math.inf
        # Both ends of a mast are where the member's are, not at the levels of the floors.
        length = min(top, lift.upright.top) - max(lifts[first].bottom, lift.upright.bottom)
        if top - lift.upright.top > REACH:
            length += top - lift.upright.top
        parts = (self._axes @ direction) ** 2
        leaning = math.sqrt(max(float(self._leaning[one.upper] @ parts) for one in lifts[first : last + 1]))
        factor = effective_length_factor(braced=False, k_1=k_1, k_2=k_2)
        return factor * leaning * length, length, math.isfinite(k_2), leaning

    def _flexibility(self, lifts: list[Lift], beyond: int, own: int, direction: Floats) -> float:
        """k of 5.8.3.2(3) at the joint between the lift `own` and the one `beyond` it, which may not exist."""
        if beyond < 0:
            return _LEAST_K
        deck = lifts[min(beyond, own)].upper
        fixing = sum(k * float(run @ direction) ** 2 for run, k in self._girders[lifts[own].upright, deck])
        fixed = self._stiffness(lifts[own], direction)
        if beyond < len(lifts) and (lifts[beyond], self._axis(lifts[beyond], direction)) in self._bracing.sways:
            fixed += self._stiffness(lifts[beyond], direction)
        elif beyond < len(lifts):
            fixing += _FIXING * self._stiffness(lifts[beyond], direction)
        return max(fixed / fixing, _LEAST_K) if fixing > 1e-3 * fixed else math.inf

    def _stiffness(self, lift: Lift, direction: Floats) -> float:
        member = member_of(lift)
        section = body_of(member).section
        I = section.I_y if self._axis(lift, direction) == "y" else section.I_z
        return design_modulus(member.material, self._gamma_cE) * I / lift.height
