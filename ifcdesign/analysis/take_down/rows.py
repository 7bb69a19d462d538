"""Makes the `Forces` of a member out of its values by case and station."""

from collections.abc import Mapping

import numpy as np

from ifcdesign.analysis.bearings.pieces import Piece
from ifcdesign.analysis.take_down.flow import Flow, G
from ifcdesign.structure.arrays import Floats
from ifcdesign.structure.forces import Forces, LoadCase
from ifcdesign.structure.origin import Origin, Source

SOURCE = "take_down"
_ORIGIN = Origin(Source.DERIVED, "the load take-down")


def arranged(case: LoadCase, how: str) -> LoadCase:
    """The same imposed load on some of the spans only, which excludes its other arrangements."""
    return LoadCase(f"{case.name} {how}", case.action, case.category, case.group)


def is_arranged(case: object) -> bool:
    return isinstance(case, LoadCase) and case.name.startswith(f"{case.group} on ")


def forces_of(piece: Piece, position: Floats, values: Mapping[LoadCase, Floats], flow: Flow) -> Forces:
    acting = {case: rows for case, rows in values.items() if case == G or np.abs(rows[:, :3]).max() > 1.0}
    return Forces(
        loadings=tuple(acting),
        loading=np.repeat(np.arange(len(acting)), len(position)),
        position=np.tile(position, len(acting)),
        values=np.round(np.concatenate(list(acting.values())), 1) + 0.0,
        source=SOURCE,
        origin=_ORIGIN,
        assumptions=tuple(dict.fromkeys((*flow.remarks.get(piece.index, ()), *flow.notes.get(piece.index, ())))),
    )
