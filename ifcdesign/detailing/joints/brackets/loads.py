"""Turns reactions into the loads of the truss, and says what a pad cannot pass on."""

from collections.abc import Iterator

from ifcdesign.checks.concrete.situation import cage_of
from ifcdesign.checks.joints.brackets import specs
from ifcdesign.checks.joints.brackets.model import Concrete, Load
from ifcdesign.checks.joints.core import strengths
from ifcdesign.checks.sheet import Sheet
from ifcdesign.detailing.joints.brackets.reactions import Carried, Reaction
from ifcdesign.structure.forces import KN, KNM
from ifcdesign.structure.problems import Reason

_STRONGEST = 50.0  # the method goes no further, so stronger concrete counts as this
_LEAN = 0.25  # of the pad's width: the reaction may be this far from its middle
_SIDEWAYS = 0.2  # of the reaction
_THRUST = 0.5
_LITTLE = 10 * KN
_NOISE = KN
_RESTRAIN = "Set bracket_restrained = true if another connection takes it, or check the joint by other means."


def loads_of(sheet: Sheet, concrete: Concrete, carried: Carried, part: str) -> tuple[Load, ...]:
    """A reaction that is off centre is replaced by the centred one that stresses the nearer side as much."""
    settings, pad, loads = sheet.case.member.settings, concrete.pad, []
    for state, reaction in carried.reactions.items():
        F = max(reaction.F, _NOISE)
        pull = max(reaction.pull, (settings.bracket_pull_kN or 0.0) * KN)
        beyond = list(_beyond_a_pad(concrete, reaction))
        if settings.bracket_restrained:
            sheet.leave_out("the connections that take torsion, moments, sideways shear and uplift past the pads")
        elif beyond:
            text = f"A pad cannot pass on {' or '.join(beyond)}."
            sheet.add(specs.ACTIONS.skip(Reason("bracket_actions", text, _RESTRAIN), part=part))
        else:
            pull = (max(pull, 0.0) ** 2 + reaction.sideways**2) ** 0.5
            F /= 1 - 2 * min(reaction.torsion / F / pad.width, _LEAN)
        if reaction.moment:
            sheet.leave_out("the connection that carries the end moment of a beam on a pad")
        F /= 1 - 2 * abs(pad.y) / concrete.b
        if 1.01 * max(reaction.F, _NOISE) < F:
            sheet.assume(f"The reaction on {part} is off centre, so it counts {F / max(reaction.F, _NOISE):.2f} times.")
        H = max(pull, sheet.annex["bracket_pull"] * F, sheet.annex["bracket_pull_min_kN"] * KN)
        loads.append(Load(F, H, strengths(sheet, cage_of(sheet.case).f_yk, state, _STRONGEST), reaction.combination))
    if sheet.case.strength > _STRONGEST:
        sheet.assume("In corbels and dapped ends the concrete counts as C50/60.")
    return tuple(loads)


def _beyond_a_pad(concrete: Concrete, reaction: Reaction) -> Iterator[str]:
    if reaction.uplift > _NOISE:
        yield f"an uplift of {reaction.uplift / KN:.0f} kN"
    if reaction.lean > _LEAN * concrete.pad.width:
        yield f"a torsion of {reaction.torsion / KNM:.0f} kNm"
    if reaction.sideways > max(_SIDEWAYS * reaction.F, _LITTLE):
        yield f"a sideways shear of {reaction.sideways / KN:.0f} kN"
    if reaction.push > max(_THRUST * reaction.F, 3 * _LITTLE):
        yield f"a thrust of {reaction.push / KN:.0f} kN"
    # Beside a corbel, an end moment has a connection of its own. In a dapped end it would pass through the nib.
    if reaction.moment and concrete.dapped:
        yield f"an end moment of {reaction.moment / KNM:.0f} kNm"
