"""Hand-made runs for the tests of the outputs."""

import io
import zipfile
from dataclasses import replace
from datetime import UTC, datetime

import ifcopenshell
import ifcopenshell.guid
import numpy as np
from lxml import etree
from rich.console import Console

from ifcdesign.structure.annex import Annex, DesignBasis, Parameter
from ifcdesign.structure.building import Building, Ignored, ModelFile, Storey
from ifcdesign.structure.cage import Bar, BarSource, Cage
from ifcdesign.structure.material import Material, MaterialKind
from ifcdesign.structure.member import Body, Kind, Member
from ifcdesign.structure.origin import Input, Origin, Source
from ifcdesign.structure.problems import Reason
from ifcdesign.structure.result import Basis, Check, MemberResult, Run
from ifcdesign.structure.section import Section
from ifcdesign.structure.space import Frame
from ifcdesign.write.document import results_document
from ifcdesign.write.outputs import output_paths, write_outputs
from samples.ifc_builder import IfcBuilder, Rectangle

AWKWARD = "<script>alert('ä')</script> & \"[bold]\" \\ ;#1 \x1b[31m\x00\n柱 😀"
CONCRETE = Material(MaterialKind.CONCRETE, "C40/50", Origin(Source.MODEL, "material name"), "C40/50", 40)
NO_FORCES = Reason("no_forces", "No forces were given.", "Add rows to the force table.")
FILE = ModelFile("frame.ifc", "IFC4", "Test", "0YvctVUKr0kugbFTf53O9L", "Frame", "export.ifc", "2025-03-01T10:00:00")
ANNEX = Annex("fi", "Finnish annexes", {"gamma_c": Parameter("concrete", 1.35, "project", True, replaces=1.5)})


def guid(number):
    return ifcopenshell.guid.compress(f"{number + 1:032x}")


def body(start, end, section):
    length = float(np.linalg.norm(np.subtract(end, start)))
    x = np.subtract(end, start) / length
    y = np.cross((0, 1, 0) if abs(x[2]) > 0.99 else (0, 0, 1), x)
    y /= np.linalg.norm(y)
    return Body(Frame(start, tuple(x), tuple(y), tuple(np.cross(x, y))), length, section, section.area * length)


def member(number=0, **changes):
    """A column of 380 x 480 x 4500, at X = 6 m times its number."""
    shape = body((6000.0 * number, 0, 0), (6000.0 * number, 0, 4500), Section.rectangle(380, 480))
    plain = Member(guid(number), "C1", Kind.COLUMN, CONCRETE, shape, "IfcColumn", f"P-{12 + number}", "1")
    return replace(plain, **changes)


def bending(utilisation, **changes):
    check = Check(
        "column.bending", "bending with axial force", "EN 1992-1-1 5.8.8", utilisation, 272 * utilisation, 272, "kNm",
        "ULS 1", 0.0, (-920e3, 0, 32.2e3, 0, -145e6, 0), {"lambda_y": 70.81234},
    )  # fmt: skip
    return replace(check, **changes)


def cover(needed, present):
    return Check("column.cover", "cover", "EN 1992-1-1 4.4.1", needed / present, needed, present, "mm", detailing=True)


def cage(source=BarSource.GIVEN, bars=None):
    corners = tuple(Bar(y, z, 16) for y in (-141, 141) for z in (-191, 191))
    return Cage(source, bars or corners, (), 35, 500, "4T16, links T6-225")


def result(utilisation, number=0, **changes):
    inputs = (Input("cover_mm", 35.0, Origin(Source.USER, "project.toml")),)
    given = MemberResult(member(number), (bending(utilisation),), None, Basis.GIVEN, "table", cage(), inputs=inputs)
    return replace(given, **changes)


def unchecked(number=0, reason=NO_FORCES, **changes):
    return MemberResult(member(number, **changes), obstacle=reason)


def building(*members, **changes):
    ignored = (Ignored(guid(9999), "Mullion", "IfcMember", "not_load_bearing"),)
    return replace(Building(FILE, members, ignored, (), (Storey("1", 0),), {}), **changes)


def run_of(*results, notices=(), **changes):
    whole = building(*(item.member for item in results), **changes)
    return Run(whole, DesignBasis(ANNEX, "CC2"), results, tuple(notices), datetime(2025, 3, 4, 12, 30, tzinfo=UTC))


def mixed_run():
    """A failure, an estimated pass on suggested bars, and a member without forces."""
    return run_of(
        result(1.05, remedy="6T20 passes at 0.88"),
        result(0.8, 1, cage=cage(BarSource.SUGGESTED), basis=Basis.ESTIMATED, assumptions=("Taken as a mast.",)),
        unchecked(2),
    )


def model_file(folder, schema="IFC4", columns=3):
    """The IFC file of the members numbered from 0."""
    model = IfcBuilder(schema)
    for number in range(columns):
        x = 6000 * number
        column = model.column("C1", (x, 0, 0), (x, 0, 4500), Rectangle(380, 480), GlobalId=guid(number))
        model.properties(column, "Maker", {"Status": "fail"})
    return model.write(folder / FILE.name)


def write(run, source, out):
    run = replace(run, building=replace(run.building, file=replace(run.building.file, name=source.name)))
    write_outputs(run, results_document(run), ifcopenshell.open(source), out, "frame", [source])
    return output_paths(out, "frame", [])


def topics_in(content):
    """The markup, viewpoint and snapshot of each topic of a BCF file, in order, but for missing inputs."""
    archive = zipfile.ZipFile(io.BytesIO(content))
    folders = [name for name in archive.namelist() if name.endswith("/")]
    files = ([archive.read(f + name) for name in ("markup.bcf", "viewpoint.bcfv", "snapshot.png")] for f in folders)
    wanted = (entry for entry in files if b">missing-input<" not in entry[0])
    return [(etree.fromstring(markup), etree.fromstring(view), png) for markup, view, png in wanted]


def printed(show, encoding="utf-8"):
    """What `show(console)` sends down an 80-column pipe with this encoding."""
    pipe = io.TextIOWrapper(io.BytesIO(), encoding=encoding, newline="\n")
    show(Console(file=pipe, width=80, force_terminal=False))
    pipe.flush()
    return pipe.buffer.getvalue().decode(encoding)


def words(text):
    return " ".join(text.split())
