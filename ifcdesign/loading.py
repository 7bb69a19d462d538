"""Finds each member's forces: from a force file, its properties, the IFC's analysis model, or else the take-down."""

from collections import defaultdict
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

from ifcdesign.analysis.robustness.classes import may_need_ties
from ifcdesign.analysis.surroundings import surroundings_of
from ifcdesign.checks.rule import program_error
from ifcdesign.read.forces.assign import read_forces
from ifcdesign.read.ifc.analysis import Assignments, read_analysis_model
from ifcdesign.read.ifc.file import Model
from ifcdesign.read.ifc.slab_members import read_slab_members
from ifcdesign.read.ifc.slabs import read_floors
from ifcdesign.read.project import Project
from ifcdesign.structure.annex import DesignBasis
from ifcdesign.structure.building import Building
from ifcdesign.structure.forces import Forces
from ifcdesign.structure.load_path import LoadPath
from ifcdesign.structure.loads import Analysis
from ifcdesign.structure.material import MaterialKind
from ifcdesign.structure.member import Kind, Member
from ifcdesign.structure.problems import InputError, Notice
from ifcdesign.structure.result import MemberResult
from ifcdesign.structure.stability import Stability
from ifcdesign.structure.surroundings import Surroundings


@dataclass(frozen=True, slots=True, eq=False)
class Loading:
    """`building` has gained the analysis members and slab strips. `derived` is for the members not in `given`."""

    building: Building
    given: Mapping[str, Forces]
    derived: Analysis
    stability: tuple[Stability, ...]
    surroundings: Mapping[str, Surroundings]
    path: LoadPath | None

    def with_loads(self, results: Sequence[MemberResult]) -> tuple[MemberResult, ...]:
        """With the forces that we derived and, for those of the take-down, the bearings that they came through."""
        carried = defaultdict(list)
        for bearing in self.path.bearings if self.path else ():
            carried[bearing.lower].append(bearing)
        return tuple(
            replace(
                result,
                loads=self.derived.forces.get(key := result.member.global_id),
                carries=tuple(carried[key]) if result.forces_from == "take_down" else (),
            )
            for result in results
        )


def find_loading(
    model: Model,
    building: Building,
    force_files: Sequence[Path],
    project: Project,
    design_basis: DesignBasis,
    announce: Callable[[str], None],
) -> Loading:
    assigned = read_analysis_model(model, building, project)
    is_physical, building = assigned.building.members == building.members, assigned.building
    given, notices = read_forces(model, building, force_files, project)
    derived, stability, path = Analysis(), tuple[Stability, ...](), None
    if _lacking(building, given):
        derived = Analysis(notices=assigned.notices, findings=assigned.findings)
        if assigned.model:
            announce("Solving the analysis model")
            derived = derived.backed_by(_solved(assigned).without(given))
    settled = {*given, *derived.forces, *derived.obstacles}
    lacking = _lacking(building, settled)
    tied = may_need_ties(building, design_basis)
    if is_physical and (lacking or tied or any(map(_may_sway, building.members))):
        announce("Taking the loads down")
        with_strips, found, blocks, path = _taken_down(model, assigned, project, design_basis, lacking)
        if lacking:
            building, derived, stability = with_strips, derived.backed_by(found.without(settled)), blocks
        else:
            derived = derived.backed_by(Analysis(grounded=found.grounded, restraints=found.restraints))
    if not lacking and _states_loads(project):
        use = "serve only for the ties" if tied and path else "were not applied"
        message = f"The floor loads and the wind of the project file {use}: every member has other forces."
        notices = (*notices, Notice("loads_not_applied", message))
    around = _surroundings(building, {*given, *derived.forces}, derived, path)
    return Loading(building, given, replace(derived, notices=(*notices, *derived.notices)), stability, around, path)


def _lacking(building: Building, settled: Collection[str]) -> list[str]:
    """The members that could be checked, if they had forces."""
    return [
        member.global_id
        for member in building.members
        if member.material.kind in (MaterialKind.CONCRETE, MaterialKind.STEEL)
        if not member.obstacle and member.global_id not in settled
    ]


def _may_sway(member: Member) -> bool:
    return member.kind is Kind.COLUMN and None in (member.settings.braced_y, member.settings.braced_z)


def _states_loads(project: Project) -> bool:
    floor_loads = any(floor.imposed_kPa is not None or floor.finishes_kPa is not None for floor in project.floors)
    return floor_loads or project.site.wind_m_s is not None or bool(project.load_defaults)


def _solved(assigned: Assignments) -> Analysis:
    # scipy takes half a second to load, which a run with given forces need not wait for.
    from ifcdesign.analysis.ifc_model import analyse

    assert assigned.model is not None
    try:
        return assigned.on_members(analyse(assigned.model))
    except Exception as error:  # The members with given forces can still be checked.
        return _stopped("analysis", error, [member.global_id for member in assigned.building.members])


def _taken_down(
    model: Model, assigned: Assignments, project: Project, design_basis: DesignBasis, lacking: Sequence[str]
) -> tuple[Building, Analysis, tuple[Stability, ...], LoadPath | None]:
    from ifcdesign.analysis.slab_strips import with_slab_strips
    from ifcdesign.analysis.stability.building import with_horizontal_load
    from ifcdesign.analysis.take_down import take_down

    building, site = assigned.building, project.site
    try:
        floors = read_floors(model, building, project)
        vertical, path = take_down(building, floors, assigned.applied, design_basis, site.snow_kPa, assigned.obstacles)
        found, stability = with_horizontal_load(building, floors, path, vertical, design_basis, site.wind)
        read_strips = partial(read_slab_members, model, building, project)
        building, strips = with_slab_strips(building, floors, path.spans if lacking else (), read_strips)
    except InputError:
        raise
    except Exception as error:  # The members with given forces can still be checked.
        return building, _stopped("take-down", error, lacking), (), None
    return building, found.backed_by(strips), stability, path


def _stopped(step: str, error: Exception, global_ids: Sequence[str]) -> Analysis:
    return Analysis(obstacles=dict.fromkeys(global_ids, program_error(step, error)))


def _surroundings(
    building: Building, loaded: Collection[str], derived: Analysis, path: LoadPath | None
) -> dict[str, Surroundings]:
    taken_down = {global_id for global_id, forces in derived.forces.items() if forces.source == "take_down"}
    continuous = taken_down & path.continuous if path else set()
    slabs = {support.global_id for support in building.supports}
    found = surroundings_of(building, set(loaded) - slabs)
    around = {}
    for global_id in loaded:
        about_y, about_z = derived.restraints.get(global_id, (None, None))
        near = found.get(global_id, Surroundings())
        around[global_id] = replace(
            near,
            grounded=global_id in derived.grounded,
            restraint_y=about_y,
            restraint_z=about_z,
            continuous=global_id in continuous,
        )
    return around
