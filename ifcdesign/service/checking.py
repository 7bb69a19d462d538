"""The main job on the files of an upload, with the short form laid over the project file."""

from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path

from ifcdesign.job import Job, Progress
from ifcdesign.read.annex import read_design_basis
from ifcdesign.read.confinement import confined_to, require_permitted
from ifcdesign.read.ifc.slabs import load_defaults
from ifcdesign.read.project import Project
from ifcdesign.service.records import Choices, Record, Report, Role
from ifcdesign.structure.annex import DesignBasis
from ifcdesign.structure.options import Options
from ifcdesign.write.document import summary_of


def check(record: Record, out: Path, progress: Progress) -> Report:
    """The inputs are in the working folder."""

    def files(role: Role) -> list[Path]:
        return [Path(name) for name in record.names(role)]

    choices = record.choices
    options = Options(previous=next(iter(files("previous")), None), language=choices.lang or "en")
    with confined_to(Path(each.name) for each in record.inputs):
        job = Job.of(next(iter(files("project")), None), files("forces"), choices.annex, options)
        (model,) = files("model")
        # The job asks the disk whether an output would replace an input, also of those that it never opens.
        for path in job.inputs(model):
            if path.parent != Path():
                require_permitted(path)
        outcome = _with_form(job, choices).check(model, out, progress)
    changes = outcome.run.changes
    return Report(
        summary=summary_of(outcome.run).model_dump(),
        changes={change.value: number for change, number in changes.counts.items()} if changes else None,
        files=[path.name for path in outcome.paths],
    )


def _with_form(job: Job, choices: Choices) -> Job:
    """Floor loads replace the defaults only: one figure must not flatten a store room or a planted roof."""
    site = job.project.site.model_copy(update=choices.stated("snow_kPa", "wind_m_s", "terrain"))
    floors = choices.stated("category", "finishes_kPa")
    project = job.project.model_copy(
        update={"site": site, "load_defaults": floors, **choices.stated("consequence_class")}
    )
    basis = read_design_basis(project, choices.annex)
    if choices.imposed_kPa is not None:
        basis = _with_imposed_load(basis, project, choices.imposed_kPa)
    return replace(job, project=project, design_basis=basis)


def _with_imposed_load(basis: DesignBasis, project: Project, load: float) -> DesignBasis:
    """As an override of the annex, which the results list, and which leaves roofs to their snow."""
    category, old = load_defaults(**project.load_defaults).category, basis.annex.parameters["q_k_kPa"]
    assert isinstance(old.value, Mapping)
    source = f"the form for {category}; else {old.source}"
    new = replace(old, value={**old.value, category: load}, source=source, replaces=old.replaces or old.value)
    return replace(basis, annex=replace(basis.annex, parameters={**basis.annex.parameters, "q_k_kPa": new}))
