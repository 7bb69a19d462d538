"""The main job: read, combine, check and write."""

import zipfile
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import UTC, datetime
from functools import cached_property
from pathlib import Path

from ifcdesign.analysis.combinations import Combiner
from ifcdesign.detailing.assessment import assess
from ifcdesign.detailing.cages.placing import with_bars
from ifcdesign.detailing.coverage import NOT_COVERED
from ifcdesign.detailing.interaction import with_curves
from ifcdesign.detailing.joints.joining import with_joints
from ifcdesign.loading import Loading, find_loading
from ifcdesign.office.additions import Office
from ifcdesign.read.annex import read_design_basis
from ifcdesign.read.bcf import read_bcf
from ifcdesign.read.ifc.analysis import read_analysis_model
from ifcdesign.read.ifc.building import read_building
from ifcdesign.read.ifc.file import Model, model_of, open_model
from ifcdesign.read.ifc.grids import read_grids
from ifcdesign.read.project import Project, read_project
from ifcdesign.structure.annex import DesignBasis
from ifcdesign.structure.building import Building
from ifcdesign.structure.entry_points import Plugin
from ifcdesign.structure.issues import Archive
from ifcdesign.structure.options import Options
from ifcdesign.structure.problems import InputError, Notice
from ifcdesign.structure.result import Run
from ifcdesign.write.bcf.keeping import conversion_notices, keep_aside, would_lose_work
from ifcdesign.write.document import outline_of, results_document
from ifcdesign.write.ifc.earlier import earlier_additions, original_of
from ifcdesign.write.outputs import output_paths, stale_outputs, write_outputs, write_received, write_stripped
from ifcdesign.write.pdf import require_typst
from ifcdesign.write.schema import Results
from ifcdesign.write.topics import with_issues

# Is told the stage, and how many of its steps are done out of how many (0 if they are not counted).
Progress = Callable[[str, int, int], None]


@dataclass(frozen=True, eq=False)
class Outcome:
    run: Run
    plugins: Sequence[Plugin]
    paths: tuple[Path, ...] = ()

    @cached_property
    def document(self) -> Results:
        """It is large, and writing the outputs does not need it whole."""
        return results_document(self.run, self.plugins)


@dataclass(frozen=True, slots=True, eq=False)
class Job:
    """What the models of one command share."""

    project: Project
    design_basis: DesignBasis
    force_files: tuple[Path, ...]
    annex: str | None
    options: Options
    previous: Archive | None = None
    office: Office = field(default_factory=Office)

    @classmethod
    def of(
        cls, project_file: Path | None, force_files: Sequence[Path], annex: str | None, options: Options | None = None
    ) -> "Job":
        if options and options.pdf:
            require_typst()
        project, options = read_project(project_file), options or Options()
        previous = read_bcf(options.previous) if options.previous else None
        basis = read_design_basis(project, annex)
        return cls(project, basis, tuple(force_files), annex, options, previous, Office.of(project))

    def inputs(self, model: Path) -> list[Path]:
        """The files that no output may replace."""
        project = self.project
        mappings = (project.forces.for_file(path).mapping for path in self.force_files)
        named = filter(None, (project.annex, *project.catalogues.values(), *project.rule_files, *mappings))
        given = filter(None, (project.path, Path(self.annex) if self.annex else None))
        return [model, *self.force_files, *given, *map(project.beside, named)]

    def check(self, path: Path, out: Path | None, progress: Progress = lambda stage, done, total: None) -> Outcome:
        inputs = self.inputs(path)
        if out:
            output_paths(out, path.stem, inputs)
        progress("Reading the model", 0, 0)
        whole = open_model(path)
        model = _users_own(whole, path, keep_bars=self.options.accept_bars)
        building = read_building(model, path, self.project)

        progress("Reading the forces", 0, 0)
        loading = find_loading(
            model, building, self.force_files, self.project, self.design_basis, lambda stage: progress(stage, 0, 0)
        )
        run = self.office.applied(self._checked(loading, progress), model, loading)
        del loading  # The outputs need its room.
        if self.options.pdf:
            run = replace(run, grids=read_grids(model), not_covered=NOT_COVERED)
        if out or self.previous:
            run = self._with_issues(run, output_paths(out, path.stem, inputs).bcf if out else None)
        if out:
            run = replace(run, notices=(*stale_outputs(run, out, path.stem, inputs), *run.notices))
        plugins = self.office.plugins_used(self.project, self.force_files, run.design_basis)
        if out is None:
            return Outcome(run, plugins)
        progress("Writing the results", 0, 0)
        return Outcome(run, plugins, write_outputs(run, outline_of(run, plugins), whole, out, path.stem, inputs))

    def write_received(self, path: Path, out: Path, files: Mapping[str, bytes]) -> list[Notice]:
        """Writes what another machine made of a model, under the guards of `check`."""
        issues = output_paths(out, path.stem, self.inputs(path)).bcf
        notices = [keep_aside(issues)] if self._holds_work(issues) else []
        return [*notices, *write_received(files, out, path.stem, self.inputs(path))]

    def _with_issues(self, run: Run, output: Path | None) -> Run:
        notices = list(conversion_notices(self.previous, self.options.bcf_version)) if self.previous else []
        if output and self._holds_work(output):
            notices.append(keep_aside(output))
        return with_issues(replace(run, notices=(*run.notices, *notices)), self.previous, self.project.issues.settings)

    def _holds_work(self, output: Path) -> bool:
        try:
            return would_lose_work(read_bcf(output), self.previous)
        except InputError:
            return zipfile.is_zipfile(output)

    def _checked(self, loading: Loading, progress: Progress) -> Run:
        building, derived = loading.building, loading.derived
        rated = {member.global_id for member in building.members if member.settings.fire}
        combine, found = Combiner(self.design_basis, self.project.site.snow_kPa), {**derived.forces, **loading.given}
        results = assess(
            building.members,
            {global_id: combine(rows, fire=global_id in rated) for global_id, rows in found.items()},
            self.design_basis,
            loading.surroundings,
            lambda done: progress("Checking", done, len(building.members)),
            obstacles=derived.obstacles,
            loads={global_id: rows for global_id, rows in found.items() if rows.has_load_cases},
        )
        results = with_joints(results, loading.surroundings, building, self.design_basis, loading.path)
        results = with_bars(results, self.design_basis, building.meshes)
        return Run(
            building,
            self.design_basis,
            loading.with_loads(with_curves(results)),
            (*building.notices, *derived.notices),
            datetime.now(UTC),
            derived.balances,
            derived.findings,
            loading.stability,
            derived.assumptions,
            self.options,
        )


def read_only(path: Path, project_file: Path | None) -> Building:
    model, project = _users_own(open_model(path), path, keep_bars=False), read_project(project_file)
    return read_analysis_model(model, read_building(model, path, project), project).building


def strip(path: Path, out: Path | None) -> tuple[Path, int]:
    return write_stripped(open_model(path), path, out)


def _users_own(model: Model, path: Path, *, keep_bars: bool) -> Model:
    """The model without what an earlier run added, so that no reader can take our output for an input."""
    earlier = earlier_additions(model, keep_bars=keep_bars)
    return model_of(original_of(model, path, earlier).text, path) if earlier.doomed else model
