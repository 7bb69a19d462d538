"""Loads that are easily taken too lightly. Every expected value is a hand calculation, in kN and m."""

from itertools import product

import pytest

from samples.ifc_builder import Rectangle
from tests.analysis.take_down.buildings import PLAIN, Sketch, Taken, near, on_walls, regular_frame

DWELLINGS = '[site]\nsnow_kPa = 0\n[[floors]]\nselect = "IfcSlab"\ncategory = "A"\n'


def imposed_on(taken, name):
    return sum(taken.load(name, case) for case in taken.cases(name) if case.startswith("Q"))


@pytest.mark.parametrize(("end", "expected"), [(6000, 7.5 * 12), (2000, 7.5 * 8 + 2 * 4)])
def test_a_screed_that_is_a_store_loads_the_slab_under_it_as_one(tmp_path, end, expected):
    sketch = on_walls((0, 6000), 6000)
    sketch.floor("store", 0, 0, end, 4000, top=3260, thickness=60)
    taken = Taken(sketch, tmp_path, DWELLINGS + '[[floors]]\nselect = "Name=store"\ncategory = "E"\n')
    assert imposed_on(taken, "W0") == near(expected)
    assert taken.lost() < 1e-6


@pytest.mark.parametrize(("load", "reason"), [(10, None), (300, "wall_spans")])
def test_a_wall_whose_load_would_crack_it_as_an_arch_cannot_pass_and_nor_can_its_tie(tmp_path, load, reason):
    # Over 5.6 m, a wall 2.5 m high has (load + 12.5) x 5.6² / 8 on 0.208 m³: 0.42 or 5.9 MPa.
    sketch = regular_frame(Sketch(), storeys=3)
    for k in range(3):
        wall = sketch.panel(f"W{k}", (200, 5000), (5800, 5000), bottom=3200 * k, top=3200 * k + 2500)
        if not k:
            sketch.opening(wall, (3000, 4800, 1100), (3000, 5200, 1100), Rectangle(4000, 2200))
    settings = (
        f'[[members]]\nselect = "IfcBeam"\nprecast = true\n[[members]]\nselect = "Name=W2"\nline_loads = "G {load}"\n'
    )
    taken = Taken(sketch, tmp_path, PLAIN + settings)
    assert (taken.obstacle("W2"), taken.obstacle("X101")) == (reason, reason)


@pytest.mark.parametrize("places", [(0, 5000), (7000, 2000)])
def test_a_wall_on_the_overhang_of_a_two_way_slab_levers_the_support(tmp_path, places):
    sketch, tip = on_walls(places, 7000), abs(places[0] - 6900)
    sketch.panel("facade", (tip, 0), (tip, 4000), bottom=3200, top=6200)
    taken = Taken(sketch, tmp_path, PLAIN + '[[members]]\nselect = "Name=facade"\nline_loads = "Q 25"\n')
    assert taken.load("W1", "Q") == near(56 * 3.5 / 5 + 100 * 6.9 / 5)
    assert taken.load("W0", "Q") == near(20)


def test_a_slab_that_is_stated_to_be_continuous_is_so_over_simple_beams(tmp_path):
    settings = '[[members]]\nselect = "IfcWall"\ncontinuity = "simple"\n'
    settings += '[[members]]\nselect = "IfcSlab"\ncontinuity = "continuous"\n'
    assert Taken(on_walls((0, 5000, 10000), 10000), tmp_path, PLAIN + settings).load("W1", "Q") == near(1.25 * 40)


def test_a_flat_slab_that_is_drawn_to_the_grid_is_continuous_along_its_edge(tmp_path):
    sketch = Sketch()
    for x, y in product((0, 5, 10), (0, 5)):
        sketch.post(f"C{x} {y}", 1000 * x, 1000 * y)
    sketch.floor("S", 0, 0, 10000, 5000, material="Ortbeton C30/37")
    assert Taken(sketch, tmp_path).load("C5 0", "Q") == near(1.25 * 2 * 5 * 2.5)
