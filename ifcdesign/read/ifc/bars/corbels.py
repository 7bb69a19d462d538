"""The rods that reach into a corbel. They are its host's, though they lie outside its box and in a dapped beam's."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

import numpy as np

from ifcdesign.read.ifc.bars.hosts import Boxes
from ifcdesign.read.ifc.bars.rod import Rod
from ifcdesign.structure.brackets import BracketKind
from ifcdesign.structure.member import Body, Member
from ifcdesign.structure.section import Section


def corbel_owners(rods: Sequence[Rod], members: Iterable[Member]) -> dict[Rod, Member]:
    corbels = [(member, one) for member in members for one in member.brackets if one.kind is BracketKind.CORBEL]
    if not corbels:
        return {}
    boxes, owners = Boxes([rod.points for rod in rods]), {}
    for member, corbel in corbels:
        x, y, z = corbel.frame.to_world(np.array([0.0, 0.0, -corbel.depth / 2])).tolist()
        frame = replace(corbel.frame, origin=(x, y, z))
        half = np.array([corbel.projection, corbel.width, corbel.depth]) / 2
        for index in boxes.touching(Body(frame, corbel.projection, Section.rectangle(corbel.width, corbel.depth), 0.0)):
            if (np.abs(frame.to_local(rods[index].points) - (half[0], 0, 0)) < half).all(axis=1).any():
                owners[rods[index]] = member
    return owners
