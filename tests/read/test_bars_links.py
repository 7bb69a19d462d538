"""The zones and legs of modelled links. Every expected figure follows by hand from the coordinates in its test."""

import math
from itertools import pairwise

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from ifcdesign.structure.cage import Links
from ifcdesign.structure.section import Section, Shape
from tests.read.bar_models import EVERY_200, Site, closed_link, reinforced_beam, unlinked_beam


@pytest.mark.parametrize(
    ("places", "zones"),
    [
        (
            [*range(50, 1000, 100), *range(1150, 3000, 200), *range(3050, 4000, 100)],
            [(100, 0, 950), (200, 950, 2950), (100, 2950, 4000)],
        ),
        ([*range(100, 1400, 200), *range(2700, 4000, 200)], [(200, 0, 1400), (200, 2600, 4000)]),
        ([x for x in EVERY_200 if x != 1900], [(200, 0, 1700), (400, 1700, 2100), (200, 2100, 4000)]),
        ([50, *range(170, 4000, 200)], [(200, -50, 4070)]),
        (range(900, 4000, 200), [(200, 800, 4000)]),
        (range(-250, 4400, 200), [(200, -150, 4250)]),
    ],
    ids=["end zones", "gap", "one missing", "make-up bay", "bare end", "going on"],
)
def test_link_zones(places, zones):
    site = unlinked_beam()
    site.links(closed_link(), 8, places)
    assert [(zone.spacing, zone.start, zone.end) for zone in site.cage().links] == zones


@given(st.lists(st.sampled_from([50, 75, 100, 101, 150, 200, 400, 900]), min_size=1, max_size=30))
def test_no_zone_is_closer_than_its_links(bays):
    places = [x for x in np.cumsum([40, *bays]).tolist() if x < 4000]
    site = unlinked_beam()
    site.links(closed_link(), 8, places)
    zones = site.cage().links
    assert all(one.end <= other.start for one, other in pairwise(zones))
    for start, end in pairwise(places):
        spacings = [zone.spacing for zone in zones if zone.start < (start + end) / 2 < zone.end]
        assert min(spacings, default=math.inf) >= end - start


U_LINK = [(-116, 216), (-116, -216), (116, -216), (116, 216)]
LOWER_U = [(-116, 150), (-116, -216), (116, -216), (116, 150)]
TIE = [(30, 170), (30, 216), (0, 216), (0, -216), (30, -216), (30, -170)]
DIAMOND = [(0, 216), (116, 0), (0, -216), (-116, 0), (0, 216)]


@pytest.mark.parametrize(
    ("sets", "expected"),
    [
        ([(U_LINK, 8, 0)], (8, 2, 1, False)),
        ([(LOWER_U, 8, 0), ([(y, -z) for y, z in LOWER_U], 8, 8)], (8, 2, 2, False)),
        ([(closed_link(), 8, 0), (TIE, 8, 8)], (8, 3, 2, True)),
        ([(closed_link(), 8, 0), ([(-116, 0), (116, 0)], 8, 8)], (8, 2, 3, True)),
        ([(closed_link(), 8, 0), (closed_link(y=40), 8, 8)], (8, 4, 2, True)),
        ([(closed_link(), 8, 0), (closed_link(y=40), 8, 100)], (8, 4, 2, True)),
        ([(closed_link(), 8, 0), (closed_link(), 8, 8)], (8, 4, 4, True)),
        ([(closed_link(y=40, y_min=-116), 8, 0), (closed_link(y_min=-40), 8, 8)], (8, 4, 2, True)),
        # 2 + 2 x 36/64 = 3.1 legs of T8.
        ([(closed_link(), 8, 0), (closed_link(y=40), 6, 8)], (8, 3, 2, True)),
        # 2 + 2 x 0.88 legs along z and 2 + 2 x 0.47 along y.
        ([(closed_link(), 8, 0), (DIAMOND, 8, 8)], (8, 3, 2, True)),
    ],
    ids=["U", "two U", "tie", "cross tie", "inner", "staggered", "double", "overlapping", "thinner", "diamond"],
)
def test_legs(sets, expected):
    site = unlinked_beam()
    for plan, diameter, shift in sets:
        site.links(plan, diameter, [x + shift - 1 for x in EVERY_200])
    (zone,) = site.cage().links
    assert (zone.diameter, zone.legs_z, zone.legs_y, zone.closed) == expected
    assert zone.spacing == 200


def test_ties_at_every_other_link_add_no_leg():
    site = reinforced_beam()
    site.links(TIE, 8, range(108, 4000, 400))
    assert site.cage().links == (Links(8, 200, 2, 2, True, 0, 4000),)


def test_links_that_project_into_a_slab_count_and_do_not_spoil_the_cover():
    site = unlinked_beam()
    site.links([(-116, 400), (-116, -216), (116, -216), (116, 400), (-116, 400)], 8, EVERY_200)
    cage = site.cage()
    assert (cage.links[0].legs_z, cage.cover) == (2, 30)
    assert "reach out" in cage.notes[0]


def test_the_links_of_a_ledge_leave_those_of_the_web_as_they_are():
    ledge = [(-300, -300), (300, -300), (300, -100), (150, -100), (150, 500), (-150, 500), (-150, -100), (-300, -100)]
    site = Site()
    site.beam(section=Section(Shape.LEDGE, (tuple(ledge),)))
    site.corner_bars()
    site.links([(y, z + 100) for y, z in closed_link(z=366)], 8, EVERY_200)
    site.links([(y, z - 200) for y, z in closed_link(266, 66)], 8, range(108, 4000, 400))
    assert site.cage().links == (Links(8, 200, 2, 2, True, 0, 4000),)


def test_links_that_break_the_surface_have_no_cover():
    site = unlinked_beam()
    site.links(closed_link(z=255), 8, EVERY_200)
    assert site.cage().cover == 0
