"""Results that between them reach every check and every formula."""

import functools
from dataclasses import replace

from ifcdesign.structure.cage import Bar, BarSource, Cage, Links
from ifcdesign.structure.member import Cut, Kind
from tests.support import braced, brackets, ties
from tests.support.members import (
    HELD,
    beam,
    column,
    concrete,
    design_basis,
    end_moments,
    member,
    row,
    simple_span,
    verdict_of,
)
from tests.support.samples import sample
from tests.support.steel import HEA_200, IPE_330, L_120, SHS_100, steel, turned, welded_i
from tests.support.walls import wall

POST = HELD | {"bars": "4T20", "links": "T8-150", "cover_mm": 32, "creep_ratio": 1.5}
SPAN = {"bottom_bars": "4T20", "top_bars": "4T20", "links": "T10-200", "cover_mm": 30}
STIFF = POST | {"second_order": "nominal_stiffness"}


def concrete_members():
    bars = [Bar(y, z, 20) for y in (-100, 100) for z in (-250, 250)]
    bars = (*(replace(bar, start=20, end=5980) for bar in bars), Bar(0, -250, 20, 1000, 5000))
    curtailed = Cage(BarSource.MODELLED, bars, (Links(8, 150),), 32, 500, "modelled")
    product = {"lifting_anchor": "Rd20", "dowels": "2T20", "head_links": "4T10", "bearing_pad_mm2": 30_000}
    slab = member(Kind.SLAB, (1000, 200), 4000, concrete(35), exposure=("XD1",))
    return [
        (column((300, 300), 5000, **STIFF), end_moments(5000, -500, My=(10, 30), Mz=(5, 5), T=10)),
        (column((200, 200), 9000, **STIFF), [row(N=-900, My=5)]),
        (column((300, 300), 3000, **POST), [row(N=200, T=15)]),
        (column((200, 400), 1500, **POST, fire="R90"), [row(N=-700)]),
        (column((400, 400), 3000, **POST, fire="R60"), [row(N=-1000)]),
        (column((400, 400), 4000, **POST, fire="R60"), [row(N=-1000)]),
        (column((250, 500), 2500, **POST, fire="R30"), [row(N=-500)]),
        (column((360, 600), 3000, **POST | {"cover_mm": 45}, fire="R120"), [row(N=-2400)]),
        (column((250, 250), 4500, **POST, fire="R240"), [row(N=-500)]),
        (column((380, 380), 4000, 40, **POST, **product, beam_reaction_kN=400), [row(N=-900)]),
        (beam((300, 600), 1500, **SPAN, side_bars="1T12"), simple_span(1500, 300)),
        (beam((250, 600), 6000, **SPAN, fire="R90", exposure=("XD1",)), simple_span(6000, 30, N=100, T=30, Mz=5)),
        (beam((900, 300), 4000, **SPAN | {"bottom_bars": "2T25"}), simple_span(4000, 45)),
        (beam((300, 600), 6000, **SPAN | {"bottom_bars": "6T32", "top_bars": "4T16"}), simple_span(6000, 125)),
        (beam((300, 600), 6000, modelled=curtailed), simple_span(6000, 40)),
        (beam((300, 600), 6000, **SPAN | {"bottom_bars": "4T20", "top_bars": "2T12"}), simple_span(6000, 40)),
        (slab, simple_span(4000, 10)),
    ]


def walls():
    mesh = {"mesh": "T12-150"}
    return [
        (wall(200, 4000, 3000, **mesh), [row(N=-500, T=150, Vz=200, Vy=20)]),
        (wall(200, 4000, 3000, **mesh), [row(N=-500, T=10)]),
        (wall(200, 4000, 5000, **mesh, second_order="nominal_stiffness"), [row(N=-1500, Mz=20)]),
        (wall(200, 4000, 3000, **mesh), [row(N=300, My=200)]),
        (wall(160, 500, 12_000, **mesh, second_order="nominal_stiffness", braced_y=False), [row(N=-900, My=20)]),
        (wall(200, 4000, 2800, plain=True), [row(N=-9000, Vz=100)]),
    ]


def steel_members():
    plated, cope = welded_i(900, 6, (250, 16), (250, 16)), {"cuts": (Cut(0, 100, 0.55, -95, 55),)}
    return [
        (steel("beam", IPE_330, 6000), simple_span(6000, 10, N=-50, T=0.5, Mz=1)),
        (steel("beam", HEA_200, 3000, body=cope), simple_span(3000, 10)),
        (steel("beam", plated, 8000), simple_span(8000, 30)),
        (steel("beam", plated, 8000), simple_span(8000, 30, T=0.5)),
        (steel("column", HEA_200, 4000, **HELD), [row(N=-300, Mz=10)]),
        (steel("column", HEA_200, 8000, **HELD | {"buckling_factor_z": 0.3}), [row(N=-300, My=10)]),
        (steel("column", turned(HEA_200), 4000, **HELD), [row(N=-300, My=10, Mz=10)]),
        (steel("brace", SHS_100, 4000, hole_area_mm2=300), [row(N=200)]),
        (steel("brace", L_120, 3000), [row(N=-50)]),
        (steel("brace", L_120, 600), [row(N=-50)]),
    ]


def joints():
    host = braced.post()
    pulls = [(braced.brace(3000, 30), [row(N=200)]), (braced.brace(1000, 70, name="B2", plan=0), [row(N=-400)])]
    for braces in (pulls, [(braced.brace(3000, 5), [row(N=-200)])]):
        yield from braced.designed(host, [row(N=-100)], braces).verdict.checks
    given = {"tie_load_kN": 300, "precast": True}
    stacks = (
        ties.stack(wall(200, 9000, 2600, **given), 2),
        ties.stack(column((480, 480), 3000, **given, tie_bars="4T20"), 2),
    )
    for stack in stacks:
        yield from (check for result in ties.tied(stack) for check in result.checks)
    for load in (330, 420):
        yield from brackets.joints_of(brackets.dapped(load)).checks
    pulled = brackets.corbelled(brackets.corbel(), bracket_load_kN=10, bracket_pull_kN=3000)
    yield from brackets.joints_of(pulled).checks
    yield from brackets.joints_of(brackets.corbelled(brackets.corbel(), bracket_load_kN=150, fire="R60")).checks


@functools.cache
def every_check():
    results = [verdict_of(*case) for case in (*concrete_members(), *walls(), *steel_members())]
    executed = replace(design_basis(), execution_class=2)
    results.append(verdict_of(column((300, 300), 3000, **POST), [row(N=-100)], executed))
    results += [result for name in ("frame", "apartment") for result in sample(name).run.results]
    return [*(check for result in results for check in result.checks), *joints()]
