"""Adds the horizontal load to a take-down."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import chain

import numpy as np

from ifcdesign.analysis.frame import MechanismError
from ifcdesign.analysis.stability import faults
from ifcdesign.analysis.stability.block import Outcome, Setting, analyse
from ifcdesign.analysis.stability.blocks import Compression, LoadFactors, blocks_of
from ifcdesign.analysis.stability.decks import decks_of
from ifcdesign.analysis.stability.exposure import ASSUMED_TERRAIN
from ifcdesign.analysis.stability.parts import SHORTEST_LIFT, Upright
from ifcdesign.analysis.stability.pieces import EVEN, WINDS, Piece, with_winds
from ifcdesign.analysis.stability.plan import body_of
from ifcdesign.analysis.stability.shafts import shaft_restraints
from ifcdesign.analysis.stability.uprights import uprights_of
from ifcdesign.analysis.stability.walls import ASSUMED_E
from ifcdesign.analysis.take_down.faults import BRACE
from ifcdesign.analysis.take_down.flow import G
from ifcdesign.analysis.take_down.rows import SOURCE
from ifcdesign.structure.annex import DesignBasis, Ledger
from ifcdesign.structure.building import Building
from ifcdesign.structure.floors import Floors
from ifcdesign.structure.forces import Forces
from ifcdesign.structure.load_path import LoadPath
from ifcdesign.structure.loads import Analysis, Balance
from ifcdesign.structure.member import Member, is_concrete
from ifcdesign.structure.origin import Origin, Source
from ifcdesign.structure.problems import Reason
from ifcdesign.structure.stability import Stability, WindSite

_IDLE = 100.0  # N
_ORIGIN = Origin(Source.DERIVED, "the wind on the building")
_METHOD = (
    "Floors are rigid in their plane, and walls and columns are fixed at their feet and continuous at splices.",
    "Each wind case holds the sway imperfection of the largest design load, divided by the wind's partial factor.",
    "Wind on roofs, local peaks of pressure, and the forces in floors and their ties are not applied to members.",
)


def with_horizontal_load(
    building: Building, floors: Floors, path: LoadPath, analysis: Analysis, design_basis: DesignBasis, site: WindSite
) -> tuple[Analysis, tuple[Stability, ...]]:
    """`path` and `analysis` are those of the take-down. There is one `Stability` for each block, the largest first."""
    shaped = {member.global_id: member for member in building.members if member.body}
    members = {global_id: member for global_id, member in shaped.items() if global_id not in path.duplicates}
    setting = _setting(list(members.values()), path, design_basis, site)
    annex, K_FI = setting.annex, setting.K_FI
    factors = LoadFactors(*(K_FI * annex[name] for name in ("gamma_G_sup", "gamma_G_sup_b", "gamma_Q")))
    uprights = uprights_of(members, path, analysis.grounded)
    decks = decks_of(members, floors.slabs, path, uprights)
    blocks = blocks_of(decks, uprights, Compression(analysis.forces, path), factors)
    names = ["the building"] if len(blocks) == 1 else [f"block {number + 1}" for number in range(len(blocks))]
    outcomes = []
    for block, name in zip(blocks, names, strict=True):
        # The members of a block that cannot be solved are among the `_unlinked`.
        with suppress(MechanismError):
            outcomes.append(analyse(block, name, setting))

    pieces: dict[str, list[Piece]] = defaultdict(list)
    for global_id, own in (item for outcome in outcomes for item in outcome.response.pieces.items()):
        pieces[global_id] += own
    notes, (forces, obstacles) = tuple(_site_notes(site, setting)), _braces(analysis, pieces)
    rigid = {global_id for outcome in outcomes if outcome.assumed_rigid for global_id in outcome.response.pieces}
    for global_id in pieces.keys() & forces.keys():
        said = (*notes, faults.RIGID_JOINTS) if global_id in rigid else notes
        forces[global_id] = with_winds(forces[global_id], body_of(members[global_id]).length, pieces[global_id], said)
    found = [item for outcome in outcomes for item in faults.obstacles_of(outcome, setting)]
    found += _unlinked(uprights, outcomes)
    assumptions = (*notes, *_METHOD, *_model_notes(outcomes), *annex.assumptions()) if outcomes else ()
    restraints = dict(chain(shaft_restraints(building, uprights), *(one.restraints.items() for one in outcomes)))
    twins = (pair for pair in path.duplicates.items() if pair[1] in restraints)
    restraints |= {one: restraints[other] for one, other in twins if _buckle_alike(shaped[one], shaped[other])}
    return replace(
        analysis,
        forces=forces,
        obstacles={global_id: reason for global_id, reason in found if global_id in members} | obstacles,
        balances=(*analysis.balances, *_balances(outcomes)),
        restraints=restraints,
        findings=(*analysis.findings, *(finding for outcome in outcomes for finding in faults.findings_of(outcome))),
        notices=(*analysis.notices, *(notice for outcome in outcomes for notice in faults.notices_of(outcome))),
        assumptions=tuple(dict.fromkeys((*analysis.assumptions, *assumptions))),
    ), tuple(outcome.stability for outcome in outcomes)


def _buckle_alike(one: Member, other: Member) -> bool:
    a, b = body_of(one), body_of(other)
    return abs(a.length - b.length) < 0.01 * a.length and abs(float(np.dot(a.frame.z, b.frame.z))) > 0.99


def _setting(members: list[Member], path: LoadPath, design_basis: DesignBasis, site: WindSite) -> Setting:
    annex, resting = Ledger(design_basis.annex), defaultdict(list)
    for bearing in path.bearings:
        resting[bearing.upper].append(bearing)
    return Setting(
        members,
        dict(resting),
        path.continuous,
        annex,
        K_FI=annex[f"K_FI.{(design_basis.consequence_class or 'CC2')[:3]}"],
        speed=annex["v_b_0_m_s"] if site.speed is None else site.speed,
        terrain=site.terrain or ASSUMED_TERRAIN,
        ground=site.ground_level,
        correlation=site.correlation,
    )


def _braces(analysis: Analysis, pieces: Mapping[str, list[Piece]]) -> tuple[dict[str, Forces], dict[str, Reason]]:
    """The forces and obstacles of the take-down, with those braces let in that the wind loads."""
    forces, obstacles = dict(analysis.forces), dict(analysis.obstacles)
    for global_id in (global_id for global_id, reason in analysis.obstacles.items() if reason is BRACE):
        if any(np.abs(piece.values).max() > _IDLE for piece in pieces.get(global_id, ())):
            forces[global_id] = Forces((G,), np.zeros(2, np.intp), np.arange(2.0), np.zeros((2, 6)), SOURCE, _ORIGIN)
            del obstacles[global_id]
        else:
            obstacles[global_id] = faults.BRACE_NOT_LINKED
    return forces, obstacles


def _unlinked(uprights: Sequence[Upright], outcomes: Sequence[Outcome]) -> Iterator[tuple[str, Reason]]:
    linked = {deck for outcome in outcomes for deck in outcome.block.decks}
    for upright in uprights:
        over = (deck for deck in upright.decks if deck.level >= upright.bottom + SHORTEST_LIFT)
        if any(not deck.grounded and deck not in linked for deck in over):
            yield from ((member.global_id, faults.NO_PATH) for member in upright.members)


def _balances(outcomes: Sequence[Outcome]) -> Iterator[Balance]:
    for index, case in enumerate(WINDS[:EVEN] if outcomes else ()):
        applied, reached = np.sum([(one.applied[index], one.reached[index]) for one in outcomes], axis=0).tolist()
        yield Balance(case, applied, reached)


def _site_notes(site: WindSite, setting: Setting) -> Iterator[str]:
    if site.speed is None:
        yield f"The basic wind velocity is taken as {setting.speed:g} m/s. State wind_m_s under [site]."
    if site.terrain is None:
        yield f"The terrain is taken as flat and of category {setting.terrain}. State terrain under [site]."
    if site.ground_level is None:
        yield "The wind is taken to reach down to the lowest foot. State ground_level_m under [site]."


def _model_notes(outcomes: Sequence[Outcome]) -> Iterator[str]:
    holdings = [outcome.bracing.skeleton.holding for outcome in outcomes]
    walls = [lift.upright for holding in holdings for lift in holding.springs]
    if not all(is_concrete(wall.members[0]) for wall in walls):
        yield f"Walls of masonry or unknown material are taken to brace, with E = {ASSUMED_E:g} MPa."
    if not all(wall.footed for wall in walls):
        yield "Walls that stand on beams, slabs or columns are taken to brace, with a tenth of their stiffness."
    if any(girder.beam is None for holding in holdings for girder in holding.girders):
        yield "Solid slabs that rest on columns are taken to form frames with them. Those slabs are not checked."
    if not all(deck.stiff for outcome in outcomes for deck in outcome.block.decks):
        yield "Beams with no slab or bracing between them are taken to share the wind as a rigid floor would."
