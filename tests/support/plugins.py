"""Tiny jobs, and plug-ins that look installed, for the tests of plug-ins, office rules and many models."""

import base64
import json
import re
import zlib
from contextlib import suppress

from click.testing import CliRunner

from ifcdesign.cli import main
from samples.ifc_builder import IfcBuilder, Rectangle
from tests.support.command import ROOT

# A short column that is held at both ends. It passes the built-in checks under 1000 kN.
PROJECT = """\
[[members]]
select = "IfcColumn"
exposure = "XC1"
cover_mm = 35
braced_y = true
braced_z = true
buckling_factor_y = 1.0
buckling_factor_z = 1.0
bars = "4T20"
links = "T8-150"
"""


def column_model(name="C1"):
    model = IfcBuilder(name=name)
    model.storey("Ground floor")
    model.column(name, (0, 0, 0), (0, 0, 3000), Rectangle(300, 400), material="C30/37")
    return model


def write(path, text):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(text, encoding="utf-8")
    return path


def column_job(folder, project="", down_kN=1000, model=None):
    """The arguments of `ifcdesign.check`."""
    return {
        "model": (model or column_model()).write(folder / "model.ifc"),
        "project": write(folder / "project.toml", project + PROJECT),
        "forces": write(folder / "forces.csv", f"member,combination,N_kN\nC1,ULS 1,{-down_kN}\n"),
    }


def install(site, package, code, **groups):
    """`groups` give the lines of each group of entry points. The module is named as the package."""
    write(site / f"{package}.py", f"from ifcdesign.plugins import *\n{code}")
    write(site / f"{package}-2.0.dist-info" / "METADATA", f"Metadata-Version: 2.1\nName: {package}\nVersion: 2.0\n")
    points = "".join(f"[ifcdesign.{group}]\n{lines}\n" for group, lines in groups.items())
    write(site / f"{package}-2.0.dist-info" / "entry_points.txt", points)


def command(*arguments, exit_code=0):
    """In this process, which saves loading the libraries again."""
    done = CliRunner().invoke(main, list(map(str, arguments)), catch_exceptions=False, env={"COLUMNS": "200"})
    assert done.exit_code == exit_code, done.output
    return done


def timeless(path):
    return json.loads(path.read_text(encoding="utf-8")) | {"time": None}


def examples(page, language):
    return re.findall(rf"```{language}\n(.*?)```", (ROOT / "docs" / page).read_text(encoding="utf-8"), re.DOTALL)


def data_of(report):
    """The page with its data unpacked."""
    page = report.read_text(encoding="utf-8")
    for block in re.findall(r">([A-Za-z0-9+/=]{40,})<", page):
        with suppress(zlib.error):
            page += zlib.decompress(base64.b64decode(block)).decode(errors="replace")
    return page
