"""The chords and nodes of a joint, as sections of the column whose concrete is held to the limit of a node."""

from collections.abc import Iterator, Sequence

import numpy as np

from ifcdesign.checks.concrete.axial import NO_MOMENT_LEFT, axial_ratio
from ifcdesign.checks.concrete.bars import runs_of
from ifcdesign.checks.concrete.column import weakest_sections
from ifcdesign.checks.concrete.outermost import solve_outermost
from ifcdesign.checks.concrete.situation import cage_of, situations
from ifcdesign.checks.concrete.web import Web
from ifcdesign.checks.joints.braces.ladder import Ladder
from ifcdesign.checks.joints.braces.region import Region
from ifcdesign.checks.joints.braces.specs import CHORDS
from ifcdesign.checks.sheet import Sheet
from ifcdesign.checks.spec import UNCONVERGED
from ifcdesign.checks.tasks import Task, together
from ifcdesign.eurocode.section_solver import ReinforcedSection
from ifcdesign.structure.arrays import Floats, Ints
from ifcdesign.structure.brace_joints import Y, Z
from ifcdesign.structure.forces import KN, KNM, State
from ifcdesign.structure.result import MOST_UTILISATION, Value

_BESIDE = 0.01


def check_chords(sheet: Sheet, region: Region, ladders: Sequence[Ladder]) -> Task[None]:
    """Where a tie is too small to crack the concrete, and at the ends of the region, the limit is f_cd."""
    case, bottom, top = region.case, region.bottom, region.top
    sheet.assume("The main bars count in the chords of a brace joint, since its links hold them.")
    nodes = {action.level for plane in region.planes.values() for action in plane.actions[1:-1]}
    at_nodes = sorted(x for level in nodes for x in (level - _BESIDE, level + _BESIDE) if bottom < x < top)
    levels = np.array([*at_nodes, bottom + _BESIDE, top - _BESIDE])
    demands = np.stack([_section(region, level) for level in levels.tolist()], axis=1)
    reach, tasks = min(max(case.section.b, case.section.h), case.body.length / 4), []
    for situation in situations(sheet, cage_of(case).f_yk):
        accidental = situation.forces.states[0] is State.ACC
        runs = runs_of(sheet, situation, Web(*case.section.bounds, round=False))
        cages = weakest_sections(runs.held(before=reach, after=case.body.length - reach), bottom, top)
        limits = np.full(demands.shape[:2], situation.f_cd)
        limits[:, : len(at_nodes)] = np.min(list(_limits(region, ladders, situation.f_ctd)), axis=0)[:, None]
        own = (region.rows.accidental == accidental)[:, None]
        for limit in np.unique(limits[own[:, 0]]).tolist():
            where = np.argwhere(own & (limits == limit))
            for bars in cages:
                section = ReinforcedSection(
                    case.section, bars, case.strength, situation.net_share * limit, situation.f_yd
                )
                tasks.append(_check(sheet, region, section, demands[tuple(where.T)], where[:, 0], levels[where[:, 1]]))
    yield from together(tasks)


def _section(region: Region, level: float) -> Floats:
    """N, My and Mz by row. The axial force is that of the first plane, which has braces."""
    forces = {axis: plane.section(level) for axis, plane in region.planes.items()}
    return np.column_stack([next(iter(forces.values()))[0], forces[Z][1], forces[Y][1]])


def _limits(region: Region, ladders: Sequence[Ladder], f_ctd: float) -> Iterator[Floats]:
    for ladder in ladders:
        plane = ladder.plane
        cracking = f_ctd * plane.width * plane.depth / 2
        pull = np.max([one.push * one.landing.side for one in plane.actions if one.landing], axis=0)
        tied = np.where(ladder.ties.max(axis=1) > cracking, region.strength("CCT"), region.strength("f_cd"))
        yield np.where(pull > cracking, region.strength("CTT"), tied)


def _check(
    sheet: Sheet, region: Region, section: ReinforcedSection, demands: Floats, rows: Ints, levels: Floats
) -> Task[None]:
    distinct = np.unique(demands.round(), axis=0, return_index=True)[1]
    kept, found = yield from solve_outermost(section, demands[distinct])
    kept, part = distinct[kept], region.meeting.name
    if not found.converged.all():
        sheet.add(CHORDS.skip(UNCONVERGED, part=part))
    axial = axial_ratio(section, demands[kept, 0])
    bending = np.where(found.converged, np.minimum(found.utilisation, MOST_UTILISATION), 0.0)
    ratio = np.where(axial > 1, axial, np.maximum(axial, bending))
    worst = int(ratio.argmax())
    N_Ed, M_y, M_z = demands[kept[worst]].tolist()
    values: dict[str, Value] = {"N_Ed_kN": N_Ed / KN, "M_y_kNm": M_y / KNM, "M_z_kNm": M_z / KNM}
    values |= {"sigma_Rd_max_MPa": section.f_cd, "f_yd_MPa": section.f_yd, "A_s_mm2": section.bars[:, 2].sum()}
    values["axial_ratio"] = axial[worst]
    remark = "The utilisation is that of the axial force." if axial[worst] > bending[worst] else None
    sheet.add(
        CHORDS.compare(
            float(np.hypot(M_y, M_z)),
            float(np.nan_to_num(found.M_Rd[worst])),
            region.place(int(rows[kept[worst]]), float(levels[kept[worst]])),
            values,
            utilisation=ratio[worst],
            part=part,
            remark=NO_MOMENT_LEFT if axial[worst] > 1 else remark,
        )
    )
