"""Columns with braces, made directly. The column stands at the origin with its z along world Y."""

import math
from dataclasses import replace

import numpy as np

from ifcdesign.analysis.stations import diagrams_of
from ifcdesign.checks.case import Case
from ifcdesign.detailing.joints.braces import FAMILIES
from ifcdesign.detailing.joints.family import Site
from ifcdesign.structure.building import Building
from ifcdesign.structure.material import Material, MaterialKind
from ifcdesign.structure.member import Kind
from ifcdesign.structure.result import Basis, MemberResult
from ifcdesign.structure.section import Section
from tests.support.members import HELD, STATED, column, concrete, design_basis, forces, member, row, verdict_of
from tests.write.runs import FILE, body

STEEL = Material(MaterialKind.STEEL, "S355", STATED, "S355", 355.0)


def post(section=(380, 380), length=6000, f_ck=40, **settings):
    """The column with its cage, which no force of a joint changes."""
    settings = {"bars": "4T25", "links": "T8-250", "cover_mm": 30} | HELD | settings
    one = column(section, length, f_ck, name="C", **settings)
    return one, verdict_of(one, [row(N=-100)]).cage


def brace(aim, degrees, *, name="B", plan=90, short=500, beside=0, material=None, section=None, **settings):
    """It rises at `degrees` towards the bearing `plan` from X, and stops `short` of the column's axis."""
    slope, turn = math.radians(degrees), math.radians(plan)
    way = np.array([math.cos(slope) * math.cos(turn), math.cos(slope) * math.sin(turn), math.sin(slope)])
    start = np.array([beside * math.sin(turn), -beside * math.cos(turn), aim]) + short * way
    section = section or Section.rectangle(200, 200)
    one = member(Kind.BRACE, section, 5000, material or concrete(30), name=name, **settings)
    return replace(one, body=body(tuple(start), tuple(start + 5000 * way), section))


def building(*members):
    return Building(FILE, members, (), (), (), {})


def designed(host, rows, braces, others=(), joints=()):
    """What the family adds to the `host` of `post`. `braces` are pairs of a brace and its rows, or of it and None."""
    one, cage = host
    cases = {
        own.global_id: Case(
            own, own.body, diagrams_of(forces(*some), own.body.length, spans=False), design_basis(), cage
        )
        for own, some in [(one, rows), *braces]
        if some
    }
    model = building(one, *(own for own, _ in braces), *others)
    results = {own.global_id: MemberResult(own, basis=Basis.GIVEN, joints=joints) for own in model.members}
    (addition,) = FAMILIES[0].design(Site(model, design_basis(), cases, results))
    return addition


def checks_of(addition, part="brace joint 1"):
    return {check.id.removeprefix("brace_joint."): check for check in addition.verdict.checks if check.part == part}
