"""A column with property sets, and what is read as stated about it."""

from ifcdesign.read.ifc.statements import Statements
from ifcdesign.read.project import Project
from ifcdesign.read.validation import validated
from samples.ifc_builder import Rectangle

CONCRETE_SET = "Pset_ConcreteElementGeneral"


def column(model, name="C1", material="C30/37", **sets):
    element = model.column(name, (0, 0, 0), (0, 0, 3000), Rectangle(300, 300), material=material)
    for set_name, values in sets.items():
        model.properties(element, set_name, values)
    return element


def read(model, *members, **project):
    return Statements(model.file, validated(Project, {"members": list(members), **project}), "a.ifc")


def stated_by(model, set_name, values):
    element = column(model, **{set_name: values})
    return read(model).of(element)


def codes(statements):
    return [notice.code for notice in statements.notices()]
