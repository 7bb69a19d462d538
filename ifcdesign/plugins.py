"""All that a plug-in imports. These names, and what docs/plug-ins.md says of them, keep working in later releases."""

from ifcdesign.checks.rule import Rule
from ifcdesign.checks.sheet import Sheet
from ifcdesign.checks.spec import Place, Spec
from ifcdesign.read.forces.readers import ForceFile, ForceReader
from ifcdesign.read.forces.rows import Source as ForceTable
from ifcdesign.structure.forces import State
from ifcdesign.structure.member import Member
from ifcdesign.structure.problems import InputError, Reason

__all__ = [
    "ForceFile",
    "ForceReader",
    "ForceTable",
    "InputError",
    "Member",
    "Place",
    "Reason",
    "Rule",
    "Sheet",
    "Spec",
    "State",
]
