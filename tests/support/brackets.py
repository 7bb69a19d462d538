"""Members with corbels and dapped ends, made directly, and what the joints make of them. Forces are in kN."""

from dataclasses import replace
from types import SimpleNamespace

import numpy as np

from ifcdesign.checks.case import Case
from ifcdesign.detailing.joints.brackets.hosts import design
from ifcdesign.detailing.joints.family import Site
from ifcdesign.structure.brackets import Bracket, BracketKind, Seat
from ifcdesign.structure.rebar import ModelledBar
from ifcdesign.structure.space import Frame
from tests.support.members import HELD, beam, column, design_basis, row, simple_span, verdict_of

SPAN = 6000.0
_DIRECTIONS = {0: (1, 0, 0), 90: (0, 1, 0), 180: (-1, 0, 0), 270: (0, -1, 0)}


def corbel(host=(380, 380), side=0, *, b=380, h=240, tip=None, projection=250, level=2500, at=115.0, **fields):
    """On a column whose b lies along X. The beam B rests on it, at its own x `at`."""
    x, (behind, width) = _DIRECTIONS[side], host if side in (0, 180) else host[::-1]
    frame = Frame((x[0] * behind / 2, x[1] * behind / 2, level), x, (-x[1], x[0], 0), (0, 0, 1))
    fields = {"seats": (Seat("B", 20, projection, b, 10, at),)} | fields
    return Bracket(f"corbel {side}", BracketKind.CORBEL, frame, b, h, tip or h, projection, behind, width, **fields)


def corbelled(*corbels, host=(380, 380), f_ck=35, **settings):
    """The result of a column, before its joints."""
    member = column(host, 3500, f_ck, name="C", **HELD, **{"bars": "4T20", "links": "T8-200"} | settings)
    return verdict_of(replace(member, brackets=corbels), [row(N=-300)])


def dapped(F=243.385, section=(380, 580), *, h=330, projection=250, f_ck=35, rows=None, holes=(), **settings):
    """The result of the beam B, with a nib at its start, before its joints."""
    b, depth = section
    frame = Frame((projection, 0, depth / 2 - h), (-1, 0, 0), (0, -1, 0), (0, 0, 1))
    nib = Bracket("nib", BracketKind.DAPPED_END, frame, b, h, h, projection, depth, b, holes=holes)
    bars = {"bottom_bars": "4T25", "top_bars": "2T12", "links": "T8-150"}
    member = beam(section, SPAN, f_ck, name="B", **bars | settings)
    return verdict_of(replace(member, brackets=(nib,)), rows or simple_span(SPAN, 2000 * F / SPAN))


def carried(rows, **settings):
    bars = {"bottom_bars": "4T25", "top_bars": "4T16", "links": "T8-150"}
    return verdict_of(beam((380, 580), SPAN, 35, name="B", **bars | settings), rows)


def stating(result, **settings):
    member = result.member
    return replace(result, member=replace(member, settings=member.settings.model_copy(update=settings)))


def with_modelled(result, groups):
    bars = tuple(ModelledBar(group.axis() + offset, group.diameter) for group in groups for offset in group.offsets)
    return replace(result, member=replace(result.member, modelled_bars=bars))


def joints_of(host, *others, path=None, solid=None):
    """What the brackets add to `host`, as a result of its own."""
    results = {result.member.global_id: result for result in (host, *others)}
    cases = {
        key: Case(result.member, result.member.body, result.forces, design_basis(), result.cage)
        for key, result in results.items()
        if result.forces
    }
    meshes = {host.member.global_id: solid}
    building = SimpleNamespace(members=[result.member for result in results.values()], meshes=meshes)
    added = next(iter(design(Site(building, design_basis(), cases, results, path))))
    verdict = added.verdict
    return replace(
        host,
        checks=verdict.checks if verdict else (),
        joints=added.joints,
        remedy=added.remedy,
        assumptions=verdict.assumptions if verdict else (),
        not_covered=verdict.not_covered if verdict else (),
        notices=verdict.notices if verdict else (),
    )


def random_joint(seed):
    """A host with a load stated on its brackets. Some are overloaded."""
    rng = np.random.default_rng(seed)

    def pick(*choices):
        return choices[rng.integers(len(choices))]

    b, projection, f_ck = pick(280, 380, 480), pick(200, 250, 300), pick(30, 40, 50)
    common = {"f_ck": f_ck, "bracket_bond": pick("good", "poor"), "exposure": pick(("XC1",), ("XC1",), ("XC3",))}
    if seed % 2:
        h = pick(330, 390, 490)
        F = round(b * h * rng.uniform(0.2, 1.8) / 1000)
        bars = {"bottom_bars": pick("3T25", "4T25", "6T20"), "links": pick("T8-150", "T10-200")}
        return dapped(F, (b, h + pick(150, 250, 300)), h=h, projection=projection, **bars, **common)
    h, host = pick(290, 390, 490), (pick(380, 480), b + pick(0, 0, 100))
    shape = {"h": h, "tip": pick(h, h, max(h - projection, 150)), "projection": projection}
    sides = pick((0,), (0,), (0, 180), (0, 90))
    corbels = [corbel(host, side, b=b if side != 90 else min(b, host[0]), **shape) for side in sides]
    load = round(b * h * rng.uniform(0.2, 2.2) / 1000)
    return corbelled(*corbels, host=host, bars=pick("4T20", "4T25", "8T16"), bracket_load_kN=load, **common)
