"""Finds the members that are drawn inside others, so that one member of each place takes all its load."""

from collections.abc import Collection

import numpy as np

from ifcdesign.analysis.bearings.pieces import Piece, Scene
from ifcdesign.analysis.bearings.runs import rigidity
from ifcdesign.structure.material import MaterialKind
from ifcdesign.structure.member import Kind

_MOSTLY = 0.8
_PARALLEL = 0.995
_SLIGHT = 0.25  # of the stiffness of a member of another material: more may be a core that bears by itself


def duplicates_of(scene: Scene, loaded: Collection[int]) -> dict[int, Piece]:
    """By the index of each duplicate, the member that it lies in most. Those that are `loaded` are kept first."""

    def rank(piece: Piece) -> tuple[bool, bool, float, bool, int]:
        assert piece.member is not None
        checked = piece.is_of(MaterialKind.CONCRETE, MaterialKind.STEEL)
        room = float(f"{piece.plan.area * piece.depth:.3g}")
        return checked, piece.index in loaded, room, piece.member.modelled is not None, -piece.index

    found: dict[int, Piece] = {}
    kept: set[int] = set()
    for piece in sorted((piece for piece in scene.pieces if piece.body), key=rank, reverse=True):
        shares = {other: _share_in(piece, other) for other in scene.near(piece, piece.kind) if other.index in kept}
        if sum(shares.values()) >= _MOSTLY:
            found[piece.index] = max(shares, key=shares.__getitem__)
        else:
            kept.add(piece.index)
    return found


def _share_in(piece: Piece, other: Piece) -> float:
    """How much of the piece lies in the other, where the two run the same way."""
    assert piece.body and piece.member and other.body and other.member
    if min(piece.top, other.top) - max(piece.bottom, other.bottom) < (1 - _MOSTLY) * piece.depth:
        return 0.0
    own, others = piece.body.frame, other.body.frame
    ways = (own.z, others.z) if piece.kind is Kind.WALL else (own.x, others.x)
    if abs(sum(a * b for a, b in zip(*ways, strict=True))) < _PARALLEL:
        return 0.0
    if piece.member.material.kind is not other.member.material.kind and rigidity(piece) > _SLIGHT * rigidity(other):
        return 0.0
    shared = piece.plan.intersection(other.plan)
    if shared.area < (1 - _MOSTLY) * piece.plan.area:
        return 0.0
    point = np.array(shared.centroid.coords[0])
    (soffit, top), (low, high) = piece.level(point), other.level(point)
    x, z = (soffit + top) / 2 - low, float(other.line.u(point)) + other.body.section.bounds[1]
    if any(o.x_min < x < o.x_max and o.z_min < z < o.z_max for o in other.body.openings):
        return 0.0
    return float(shared.area / piece.plan.area * max(min(top, high) - max(soffit, low), 0.0) / max(top - soffit, 1.0))
