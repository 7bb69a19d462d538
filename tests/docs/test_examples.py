"""Every example of the manual is given to the code that would read it from a user."""

import re
import shlex
import tomllib
from contextlib import suppress
from pathlib import Path

import click
import pytest

import ifcdesign
from ifcdesign.cli import main
from ifcdesign.job import Job, read_only
from ifcdesign.read.forces.keys import read_mapping
from ifcdesign.read.forces.readers import read_source
from ifcdesign.read.forces.vocabulary import load_vocabulary
from ifcdesign.read.project import Project
from ifcdesign.write import calculation
from ifcdesign.write.templates import write_templates
from tests.docs.pages import MANUAL, blocks, prose
from tests.support.plugins import column_job, write

TOML, CSV, PYTHON = blocks("toml"), blocks("csv"), blocks("python")
TYPED = [line for text in blocks("sh").values() for line in text.splitlines() if line.startswith("ifcdesign ")]
# The one exception is the name of a layer.
QUOTED = {line for text in MANUAL.values() for line in re.findall(r"`(ifcdesign (?!suggestion)[^`]+)`", prose(text))}


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    """A failing column, with the files that the examples name."""
    folder = tmp_path_factory.mktemp("manual")
    ifcdesign.check(**column_job(folder, down_kN=2600), out=folder / "out")
    (catalogue,) = (text for text in TOML.values() if "edition" in tomllib.loads(text))
    write(folder / "tables" / "our-corbels.toml", catalogue)
    return folder


def read_with_the_model(folder, project):
    """Selectors and the names of materials are only read beside a model."""
    path = write(folder / "example.toml", project)
    assert read_only(folder / "model.ifc", path).members
    return Job.of(path, [], None).design_basis


def test_no_kind_of_example_is_passed_over():
    assert all((TOML, CSV, PYTHON, TYPED, QUOTED))
    assert {fence for text in MANUAL.values() for fence in re.findall(r"```(\w+)", text)} <= {
        *("toml", "csv", "python", "sh", "text")
    }
    assert [place for place, text in blocks("", "text").items() if re.search(r"(?m)^ifcdesign ", text)] == []


@pytest.mark.parametrize("place", TOML)
def test_a_toml_example_is_accepted(place, folder):
    text, data = TOML[place], tomllib.loads(TOML[place])
    if "extends" in data:
        write(folder / "annex.toml", text)
        assert read_with_the_model(folder, 'annex = "annex.toml"').annex.title == data["title"]
    elif "edition" in data:
        basis = read_with_the_model(folder, '[catalogues]\nhidden-corbels = "tables/our-corbels.toml"')
        assert basis.catalogues["hidden-corbels"] == data
    elif "check" in data:
        files = (Path(calculation.__file__).parent / "formulas").glob("*.toml")
        shipped = [table for file in files for table in tomllib.loads(file.read_text("utf-8")).get("check", ())]
        assert data["check"][0] in shipped
    elif "project" in data:
        assert list(data["project"]["entry-points"]) == ["ifcdesign.checks"]
    else:
        read_with_the_model(folder, text)


def test_the_project_file_of_init_is_accepted_with_every_line_in_use(folder, tmp_path):
    written = write_templates(read_only(folder / "model.ifc", None), tmp_path, "model").project.read_text("utf-8")
    assert read_with_the_model(folder, re.sub(r"(?m)^# (\[|\w+ = )", r"\1", written)).consequence_class == "CC2"


@pytest.mark.parametrize("place", CSV)
def test_a_table_is_read(place, tmp_path):
    path = write(tmp_path / "table.csv", CSV[place])
    if CSV[place].startswith("source,"):
        assert len(read_mapping(path)) == len(CSV[place].splitlines()) - 1
    else:
        source = read_source(path, Project().forces.for_file(path), load_vocabulary())
        assert source.tables and not source.notices


@pytest.mark.parametrize("place", PYTHON)
def test_a_python_example_runs_and_prints_what_it_says(place, folder, monkeypatch, capsys):
    monkeypatch.chdir(folder)
    exec(PYTHON[place], {})
    printed = capsys.readouterr().out.splitlines()
    assert bool(printed) == ("print(" in PYTHON[place])
    assert set(re.findall(r"print\(.*\)  # (.+)", PYTHON[place])) <= set(printed)


def parse(line):
    """Without running the command."""
    _, name, *arguments = shlex.split(line, comments=True)
    main.commands[name].make_context(name, arguments).close()


@pytest.mark.parametrize("line", TYPED)
def test_a_command_line_parses(line):
    parse(line)


@pytest.mark.parametrize("line", sorted(QUOTED - {"ifcdesign --help"}))
def test_a_command_in_a_sentence_parses_but_may_lack_its_arguments(line):
    with suppress(click.MissingParameter):
        parse(re.sub(r"[][]", "", line))


@pytest.mark.parametrize("line", ["ifcdesign check", "ifcdesign check m.ifc --force f", "ifcdesign serve --port x"])
def test_a_wrong_command_line_would_be_noticed(line):
    with pytest.raises(click.UsageError):
        parse(line)
