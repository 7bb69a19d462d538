"""The command line. Heavy libraries are imported inside the commands, so that `--help` answers at once."""

import atexit
import gc
import os
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

import click

from ifcdesign.structure.collector import rare_collections
from ifcdesign.structure.options import Options
from ifcdesign.structure.problems import OUT_OF_MEMORY, InputError, RunError
from ifcdesign.structure.version import __version__

EXIT_FINDINGS, EXIT_UNUSABLE_INPUT, EXIT_INTERRUPTED = 1, 2, 130


_PATH = click.Path(path_type=Path, readable=False)
_project_option = click.option("--project", type=_PATH, metavar="FILE", help="The settings, as in project.toml.")


class _Commands(click.Group):
    def invoke(self, ctx: click.Context) -> Any:
        """Left to click or to Python, all of these would exit with 1, which reads as a finding."""
        try:
            return super().invoke(ctx)
        except KeyboardInterrupt:
            _say("Interrupted.")
            raise SystemExit(EXIT_INTERRUPTED) from None
        except (RunError, MemoryError) as error:
            _report(str(error) if isinstance(error, RunError) else OUT_OF_MEMORY)
            raise SystemExit(EXIT_UNUSABLE_INPUT) from None


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(__version__, prog_name="ifcdesign")
def main() -> None:
    """Check the members of an IFC model to the Eurocodes.

    Results support the responsible engineer and do not replace them.
    """
    # Our arrays are small, so more threads would only spin.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    click.get_current_context().with_resource(rare_collections())
    atexit.register(gc.freeze)  # Or the exit would go through every object once more.


@main.command()
@click.argument("models", metavar="MODEL.ifc...", nargs=-1, required=True, type=_PATH)
@_project_option
@click.option(
    "--forces", multiple=True, type=_PATH, metavar="FILE", help="A force table, CSV or xlsx. May be repeated."
)
@click.option("--annex", metavar="fi|en|FILE", help="The national annex.  [default: that of the project, else fi]")
@click.option("--out", type=_PATH, metavar="DIR", help="The folder for the results.  [default: that of the model]")
@click.option("--previous", type=_PATH, metavar="FILE.bcf", help="The issues of the last revision, to carry on.")
@click.option("--bcf-version", type=click.Choice(["2.1", "3.0"]), default="2.1", show_default=True)
@click.option("--group", is_flag=True, help="One topic for the members of a storey that fail for one cause.")
@click.option("--lang", "language", type=click.Choice(["en", "fi"]), default="en", help="Of topics and the report.")
@click.option("--pdf", is_flag=True, help="Also write the calculation document.")
@click.option("--no-bars", "bars", flag_value=False, default=True, help="Put no new bar geometry in the IFC.")
@click.option("--accept-bars", is_flag=True, help="Verify the bars that an earlier run suggested, as if modelled.")
@click.option("--bvbs", is_flag=True, help="Also write the bar schedule for a bending machine.")
@click.option(
    "--fail-on",
    type=click.Choice(["fail", "unchecked"]),
    help="Exit with 1 if a member fails, or with `unchecked` also if one is not fully checked.",
)
@click.option(
    "--jobs", type=click.IntRange(1, 60), metavar="N", help="Check N models at once, each in its own process."
)
@click.option("--scheduler", metavar="ADDRESS", help="Check the models on the workers of this dask scheduler.")
def check(
    models: Sequence[Path],
    project: Path | None,
    forces: Sequence[Path],
    annex: str | None,
    out: Path | None,
    fail_on: str | None,
    jobs: int | None,
    scheduler: str | None,
    **options: Any,
) -> None:
    """Check a model, and write the checked IFC, BCF issues, results JSON, a report and a bar schedule."""
    from ifcdesign.batch.cluster import require_dask
    from ifcdesign.batch.command import check_all
    from ifcdesign.batch.plan import plan_of
    from ifcdesign.job import Job

    plan = plan_of(models, out)
    with _input_errors():
        if scheduler is not None:
            require_dask()
        job = Job.of(project, forces, annex, Options(**options))
        for path in plan.left_out:
            _say(f"Left out {path}, which is the output of another of the models.")
        endings = check_all(job, plan.errands, jobs, scheduler, _report)
    if any(ending.error for ending in endings):
        raise SystemExit(EXIT_UNUSABLE_INPUT)
    if fail_on and any(ending.has_findings(fail_on) for ending in endings):
        raise SystemExit(EXIT_FINDINGS)


@main.command()
@click.argument("model", metavar="MODEL.ifc", type=_PATH)
@click.option("--out", type=_PATH, metavar="DIR", help="The folder for the two files.  [default: that of the model]")
def init(model: Path, out: Path | None) -> None:
    """Write a project.toml and a force table for a model, ready to fill in."""
    from ifcdesign.job import read_only
    from ifcdesign.write.templates import write_templates

    with _input_errors():
        paths = write_templates(read_only(model, None), out or model.parent, model.stem)
    click.echo(f"Wrote {paths.project} and {paths.forces}. Fill them in, then run:")
    click.echo(f'  ifcdesign check "{model}" --project "{paths.project}" --forces "{paths.forces}"')


@main.command()
@click.argument("model", metavar="MODEL.ifc", type=_PATH)
@_project_option
@click.option("--all", "every_member", is_flag=True, help="List every member and every ignored element.")
def inspect(model: Path, project: Path | None, every_member: bool) -> None:
    """Show what is understood of a model, without checking it."""
    from rich.console import Console

    from ifcdesign.job import read_only
    from ifcdesign.write.inspection import print_inspection

    with _input_errors():
        print_inspection(read_only(model, project), Console(), every_member)


@main.command()
@click.argument("model", metavar="CHECKED.ifc", type=_PATH)
@click.option("--out", type=_PATH, metavar="DIR|FILE.ifc", help="Where to write.  [default: beside the model]")
def strip(model: Path, out: Path | None) -> None:
    """Write a copy of a checked model without the results and bars that were added to it."""
    from ifcdesign import job

    with _input_errors():
        path, removed = job.strip(model, out)
    click.echo(f"Wrote {path}, less {removed} entities." if removed else f"Nothing to remove. Wrote a copy to {path}.")


@main.command()
@click.option("--out", type=_PATH, metavar="DIR|FILE.ids", default=".", help="Where to write.  [default: this folder]")
def ids(out: Path) -> None:
    """Write an IDS file that states what an export should hold for a full check."""
    from ifcdesign.read.rules import RULES
    from ifcdesign.write.files import write_together

    shipped = RULES / "ifcdesign.ids"
    path = out if out.suffix.lower() == ".ids" else out / shipped.name
    with _input_errors():
        write_together(path.parent, {path: shipped.read_bytes()})
    click.echo(f"Wrote {path}.")


@main.command()
@click.argument("results", metavar="RESULTS.json", type=_PATH)
@click.argument("member", metavar="MEMBER")
def explain(results: Path, member: str) -> None:
    """Print the calculation of a member, named by its GlobalId, Tekla GUID, mark or name."""
    from rich.console import Console

    from ifcdesign.write.calculation.explain import print_calculation
    from ifcdesign.write.calculation.saved import find_member

    with _input_errors():
        found = find_member(results, member)
    with suppress(SystemExit, OSError):
        print_calculation(found, Console())


@main.command(context_settings={"show_default": True})
@click.option("--host", default="127.0.0.1", metavar="ADDRESS", help="Any but a loopback address needs a token.")
@click.option("--port", type=click.IntRange(0, 65535), default=8000, metavar="N", help="0 takes a free one.")
@click.option("--data", type=_PATH, default="ifcdesign-data", metavar="DIR", help="The folder for jobs and files.")
@click.option("--token", envvar="IFCDESIGN_TOKEN", show_envvar=True, help="Guards every route and file.")
@click.option("--allow-host", "allowed_hosts", multiple=True, metavar="NAME", help="A name that clients use for it.")
@click.option("--jobs", type=click.IntRange(1, 256), default=2, metavar="N", help="Jobs that run at once.")
@click.option("--queue", type=click.IntRange(1), default=50, metavar="N", help="Most jobs waiting or running.")
@click.option("--max-upload-mb", type=click.IntRange(1), default=500, metavar="N", help="All files of one job.")
@click.option("--time-limit-s", type=click.IntRange(1), default=1800, metavar="N", help="Of one job.")
@click.option("--memory-limit-mb", type=click.IntRange(1), default=8000, metavar="N", help="Of one job.")
def serve(**options: Any) -> None:
    """Serve a page and an HTTP interface that check uploaded models."""
    from ifcdesign.service import start

    with _input_errors():
        start(lambda address: click.echo(f"Serving on {address}"), **options)


@main.command()
@_project_option
def rules(project: Path | None) -> None:
    """List every check with its clause and scope, those of plug-ins and of a project too, and what is not checked."""
    from rich.console import Console

    from ifcdesign.detailing.coverage import NOT_COVERED, all_specs
    from ifcdesign.office.additions import Office
    from ifcdesign.office.listing import print_office, print_specs
    from ifcdesign.read.project import read_project
    from ifcdesign.write.console import Printer

    with _input_errors():
        office = Office.of(read_project(project))
    printer = Printer(Console())
    print_specs(all_specs(), printer)
    print_office(office, printer)
    printer.heading("Not covered")
    printer.table(("", ""), [("-", topic) for topic in NOT_COVERED])


@contextmanager
def _input_errors() -> Iterator[None]:
    try:
        yield
    except InputError as error:
        _report(error)
        raise SystemExit(EXIT_UNUSABLE_INPUT) from None


def _report(error: InputError | str) -> None:
    _say(f"Error: {error}")


def _say(text: str) -> None:
    click.echo("".join(letter if letter.isprintable() or letter == "\n" else " " for letter in text), err=True)
