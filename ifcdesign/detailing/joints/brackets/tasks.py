"""Gathers what each bracket is to be designed for, or says on its host's sheet why it cannot be."""

from dataclasses import dataclass

import numpy as np

from ifcdesign.checks.joints.brackets import specs
from ifcdesign.checks.joints.brackets.model import Load
from ifcdesign.checks.sheet import Sheet
from ifcdesign.checks.spec import Spec
from ifcdesign.detailing.joints.brackets import pads
from ifcdesign.detailing.joints.brackets.loads import loads_of
from ifcdesign.detailing.joints.brackets.provisions import bracket_cover, fire_distance, provisions_of
from ifcdesign.detailing.joints.brackets.reactions import GIVE_THE_LOAD, Carried, Reaction, Reactions
from ifcdesign.detailing.joints.brackets.room import Room
from ifcdesign.detailing.joints.brackets.survey import own_axes, room_of, strip_of, with_ducts
from ifcdesign.detailing.joints.family import Site
from ifcdesign.structure.brackets import Bracket, BracketKind, Patch
from ifcdesign.structure.forces import KN, N, State
from ifcdesign.structure.material import MaterialKind
from ifcdesign.structure.member import Kind, Member
from ifcdesign.structure.problems import Reason
from ifcdesign.structure.space import Frame

OTHER_MEANS = "Check the joint by other means."
_SET_THE_LOAD = "Set bracket_load_kN if it carries something."
_NOTHING_ON_IT = Reason("bracket_load_unknown", "The model does not show what rests on the corbel.", _SET_THE_LOAD)
_MISSED = Reason(
    "bracket_seat",
    "A beam ends at the corbel, but does not rest on it.",
    "Model the beam so that it rests on the corbel, or set bracket_load_kN.",
)
_OUTWEIGHS = Reason(
    "forces_incomplete",
    "The given load on the corbel is more than the whole axial force that the take-down found in the member.",
    "Give the member its forces too, or state the loads of the floors.",
)
_JUST_OFF = 300.0
_SAME_LOAD = 1.02
_OFF_CENTRE = 1 / 6  # of the width
_LEDGE = 1500.0  # a wider corbel is a continuous ledge
_SAME_JOINT = 100.0


@dataclass(frozen=True, slots=True, eq=False)
class Task:
    """`frame` has the axes of the `room`."""

    bracket: Bracket
    frame: Frame
    room: Room
    loads: tuple[Load, ...]


def tie_spec(bracket: Bracket) -> Spec:
    return specs.CORBEL_TIE if bracket.kind is BracketKind.CORBEL else specs.NIB_TIE


class Surveyor:
    def __init__(self, site: Site) -> None:
        self._site, self._reactions = site, Reactions(site)
        self._beams = [member.body for member in site.building.members if member.kind is Kind.BEAM and member.body]
        ends = [body.frame.to_world(np.array([[0.0, 0, 0], [body.length, 0, 0]])) for body in self._beams]
        self._beam_ends = np.reshape(ends, (-1, 2, 3))

    def task(self, sheet: Sheet, bracket: Bracket) -> Task | None:
        member = sheet.case.member
        is_bare = bracket.kind is BracketKind.CORBEL and not bracket.seats and not member.settings.bracket_load_kN
        if is_bare and not bracket.obstacle and self._is_missed(bracket):
            sheet.add(specs.CORBEL_TIE.skip(_MISSED, part=bracket.name))
            return None
        if is_bare and self._beams and not bracket.pad:
            sheet.leave_out("the corbels on which nothing rests in the model")
            sheet.warn("corbel_unloaded", f"Nothing rests on {bracket.name}, so it is not checked. {_SET_THE_LOAD}")
            return None
        found = bracket.obstacle or (_NOTHING_ON_IT if is_bare else self._task(sheet, bracket))
        if isinstance(found, Reason):
            sheet.add(tie_spec(bracket).skip(found, part=bracket.name))
            return None
        return found

    def _is_missed(self, corbel: Bracket) -> bool:
        """Whether a beam comes straight at the corbel, and ends just short of it or over it."""
        local = corbel.frame.to_local(self._beam_ends.reshape(-1, 3)).reshape(-1, 2, 3)
        for index in np.flatnonzero(np.abs(local[..., 1]).max(axis=1) < corbel.width / 2):
            (x, _, z), half = min(local[index].tolist()), self._beams[index].section.h / 2
            if -corbel.behind < x < corbel.projection + _JUST_OFF and -half < z < half + _JUST_OFF:
                return True
        return False

    def _carried(self, sheet: Sheet, bracket: Bracket) -> Carried | Reason:
        """One stated load holds for all the brackets of a member, so it must not hide a larger one that is given."""
        found, load = self._reactions.on(sheet.case, bracket), sheet.case.member.settings.bracket_load_kN
        if not load:
            return found
        stated = Carried({State.ULS: Reaction(load * KN)})
        largest = 0.0 if isinstance(found, Reason) else max((one.F for one in found.reactions.values()), default=0.0)
        if isinstance(found, Reason) or largest <= _SAME_LOAD * load * KN:
            return stated
        outcome = "The stated load is used." if found.estimated else "That reaction is used."
        text = f"The reaction on {bracket.name} is {largest / KN:.0f} kN, which is over bracket_load_kN. {outcome}"
        sheet.assume(text)
        sheet.warn("bracket_load_exceeded", text)
        return stated if found.estimated else found

    def _task(self, sheet: Sheet, bracket: Bracket) -> Task | Reason:
        case, stated = sheet.case, sheet.case.member.settings.bracket_load_kN
        middle, width = strip_of(case, bracket)
        if width > _LEDGE:
            return _outside(f"At {width:.0f} mm wide, it is a continuous ledge.")
        if case.member.material.kind is not MaterialKind.CONCRETE or case.cage is None:
            return _outside("Only brackets of concrete members are checked.")
        carried = self._carried(sheet, bracket)
        if isinstance(carried, Reason):
            return carried
        if not stated and all(max(one.F, one.uplift) < KN for one in carried.reactions.values()):
            return Reason("bracket_load_unknown", "The forces show no reaction at this bearing.", GIVE_THE_LOAD)
        pad = pads.on_the_face(self._pad(sheet, bracket), bracket.projection, middle, width)
        if pad is None or abs(pad.y) > _OFF_CENTRE * width:
            return _outside("The load is too far from the middle of the bearing face.")
        if carried.estimated:
            sheet.mark_estimated()
        if self._outweighs(sheet, carried):
            sheet.add(specs.ACTIONS.skip(_OUTWEIGHS, part=bracket.name))
        if carried.gap:
            text = f"The forces of the carried member are in doubt. {carried.gap.text}"
            sheet.add(specs.ACTIONS.skip(Reason(carried.gap.code, text, GIVE_THE_LOAD), part=bracket.name))
        if isinstance(fire := fire_distance(sheet, width, pad.depth), Reason):
            sheet.add(specs.FIRE.skip(fire, part=bracket.name))
            fire = 0.0
        sheet.leave_out("the bearing pads and the dowels")
        room, frame = room_of(case, bracket, pad, provisions_of(sheet, fire)), own_axes(bracket, middle)
        if len(case.section.rings) > 1:
            room = with_ducts(room, case, frame, self._site.building.meshes.get(case.member.global_id))
        return Task(bracket, frame, room, loads_of(sheet, room.concrete, carried, bracket.name))

    def _outweighs(self, sheet: Sheet, carried: Carried) -> bool:
        """The take-down does not know the loads that were given for a corbel or for its beam."""
        case, ultimate = sheet.case, carried.reactions.get(State.ULS)
        is_derived = self._site.results[case.member.global_id].forces_from == "take_down"
        if not (ultimate and is_derived) or carried.estimated or case.member.kind is Kind.BEAM:
            return False
        return bool(-_SAME_LOAD * case.forces.values[..., N].min() < ultimate.F)

    def _pad(self, sheet: Sheet, bracket: Bracket) -> Patch:
        if bracket.pad:
            return bracket.pad
        cover, source = bracket_cover(sheet), bracket
        if met := self._counterpart(sheet.case.member, bracket):
            other, case = met[1], self._site.cases.get(met[0])
            if other.pad:
                return pads.seen_from(other.pad, other, bracket)
            cover = max(cover, bracket_cover(Sheet(case))) if case else cover
            source = other if other.kind is BracketKind.CORBEL else bracket
        pad = pads.seen_from(pads.sized_pad(source, cover), source, bracket)
        size = f"{pad.width:g} x {pad.length:g} x {pad.depth:g} mm"
        sheet.assume(f"The pad of {bracket.name} is taken as {size}, with its middle {pad.x:g} mm from the root.")
        return pad

    def _counterpart(self, member: Member, bracket: Bracket) -> tuple[str, Bracket] | None:
        """The nib on a corbel, or the corbel under a nib, where the two bear on nothing else."""
        result = self._site.results.get(bracket.seats[0].global_id) if len(bracket.seats) == 1 else None
        for other in result.member.brackets if result else ():
            x, y, z = np.abs(bracket.frame.to_local(np.array(other.frame.origin)))
            is_near = z < _SAME_JOINT and max(x, y) < bracket.projection + other.projection + other.width
            if is_near and other.kind is not bracket.kind and [s.global_id for s in other.seats] == [member.global_id]:
                return bracket.seats[0].global_id, other
        return None


def _outside(text: str) -> Reason:
    return Reason("bracket_outside_method", text, OTHER_MEANS)
