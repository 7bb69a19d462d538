"""What the watched process runs."""

from functools import cache
from random import Random

import ifcdesign
from ifcdesign.job import read_only
from ifcdesign.read.ifc.geometry import Unreadable
from ifcdesign.read.ifc.geometry.kernel import kernel_triangles
from tests.robustness import nesting
from tests.robustness.damage import damaged_ifc
from tests.robustness.mixed import FORCES, mixed_model
from tests.robustness.parsers import Parsers

_parsers = cache(Parsers)


@cache
def mixed_text(schema):
    return mixed_model(schema, "mm" if schema == "IFC4" else "ft").file.to_string()


def parsed(folder, kind, seed):
    getattr(_parsers(folder), kind)(Random(seed))


def checked(folder, text, forces=FORCES):
    (folder / "m.ifc").write_text(text, encoding="latin-1")
    (folder / "f.csv").write_text(forces or "", encoding="utf-8")
    return ifcdesign.check(folder / "m.ifc", forces=forces and folder / "f.csv", out=folder / "out")


def mutated(folder, source, seed):
    """`source` is a schema for the mixed model, or a file."""
    if isinstance(source, str):
        return checked(folder, damaged_ifc(mixed_text(source), Random(seed))[0])
    return checked(folder, damaged_ifc(source.read_text(encoding="latin-1"), Random(seed))[0], None)


def nested(folder, fault, cyclic, selectors):
    """The code of the column's obstacle, once it is read and drawn."""
    (folder / "p.toml").write_text(nesting.PROJECT if selectors else "", encoding="utf-8")
    path = nesting.nested_model(getattr(nesting, fault), cyclic).write(folder / "m.ifc")
    building = read_only(path, folder / "p.toml")
    (column,) = building.members
    building.meshes.get(column.global_id)
    return column.obstacle and column.obstacle.code


def meshed_by_the_kernel(fault):
    model = nesting.nested_model(getattr(nesting, fault), True)
    try:
        return len(kernel_triangles(model.file.by_type("IfcColumn")[0]))
    except Unreadable as error:
        return error.reason.text
