"""Which bars a member gets. Every expected figure follows by hand from the coordinates in its test."""

import math
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from ifcdesign.read.ifc.bars.hosts import Host, place_rods
from ifcdesign.read.ifc.bars.outline import Outline
from ifcdesign.read.ifc.bars.rod import Rod
from ifcdesign.structure.cage import Bar, BarSource, Links
from ifcdesign.structure.material import MaterialKind
from ifcdesign.structure.member import Body, Kind, Opening
from ifcdesign.structure.origin import Source
from ifcdesign.structure.section import Section
from ifcdesign.structure.space import Frame
from samples.ifc_builder import Rectangle
from tests.read.bar_models import CONCRETE, EVERY_200, Site, closed_link, reinforced_beam, unlinked_beam

CORNERS = tuple(Bar(y, z, 16, 30, 3970) for z in (-204, 204) for y in (-104, 104))


def extra_bars(site):
    return [bar for bar in site.cage().bars if bar not in CORNERS]


def test_a_plain_cage():
    (beam,), notices = reinforced_beam().attach()
    cage = beam.modelled
    assert (cage.source, cage.bars, cage.cover, cage.f_yk) == (BarSource.MODELLED, CORNERS, 30, 500)
    assert cage.links == (Links(8, 200, 2, 2, True, 0, 4000),)
    assert cage.summary == "bottom 2T16, top 2T16, links T8-200"
    assert beam.origins["bars"].source is Source.MODEL
    assert (beam.unread_bars, cage.notes, notices) == (None, (), ())


@given(
    st.sampled_from(["IFC2X3", "IFC4", "IFC4X3"]),
    st.sampled_from(["mm", "m", "ft", "in"]),
    st.tuples(*[st.floats(-1e9, 1e9)] * 2, st.floats(-1e5, 1e5)),
    st.floats(0, 360),
)
def test_schema_unit_and_position_change_nothing(schema, unit, offset, turn):
    assert reinforced_beam(schema=schema, unit=unit, offset=offset, turn=turn).cage() == reinforced_beam().cage()


def test_a_file_without_bars_gives_the_same_members():
    site = Site()
    site.beam()
    assert site.attach() == (tuple(site.members), ())


def test_a_steel_member_takes_no_bars():
    site = reinforced_beam()
    site.members[0] = replace(site.members[0], material=replace(CONCRETE, kind=MaterialKind.STEEL))
    (beam,), (notice,) = site.attach()
    assert beam.modelled is None
    assert notice.code == "bars_without_host"
    assert notice.message.startswith("24 modelled bars")


def test_a_continuous_bar_serves_each_span():
    site = Site()
    site.beam(0, 4000)
    site.beam(4400, 8400)
    site.corner_bars(-300, 8700)
    site.links(closed_link(), 8, [*EVERY_200, *range(4500, 8400, 200)])
    first, second = (beam.modelled for beam in site.attach()[0])
    assert [(bar.start, bar.end) for bar in first.bars] == [(-300, 8700)] * 4
    assert [(bar.start, bar.end) for bar in second.bars] == [(-4700, 4300)] * 4
    assert first.links == second.links == (Links(8, 200, 2, 2, True, 0, 4000),)


@pytest.mark.parametrize("order", [1, -1])
def test_bends_are_tails(order):
    site = reinforced_beam()
    site.bar([(50, 0, 100), (50, 0, -200), (3950, 0, -200), (3950, 0, -50)][::order], 20)
    assert extra_bars(site) == [Bar(0, -200, 20, 50, 3950, 300, 150)]


def test_lapped_bars_keep_their_own_ends_and_do_not_swell_the_summary():
    site = reinforced_beam()
    site.bar([(30, 0, -204), (2400, 0, -204)], 16)
    site.bar([(1600, 0, -204), (3970, 0, -204)], 16)
    assert extra_bars(site) == [Bar(0, -204, 16, 30, 2400), Bar(0, -204, 16, 1600, 3970)]
    assert site.cage().summary.startswith("bottom 3T16,")


def test_a_cranked_bar_is_one_bar():
    site = reinforced_beam()
    site.bar([(30, 0, -204), (3000, 0, -204), (3160, 0, -188), (3970, 0, -188)], 16)
    assert extra_bars(site) == [Bar(0, -204, 16, 30, 3970)]


def test_a_sloping_bar_has_its_least_lever_arm():
    site = reinforced_beam()
    site.bar([(30, 0, -204), (3970, 0, -100)], 16)
    assert extra_bars(site) == [Bar(0, -100, 16, 30, 3970)]


def test_a_bent_up_bar_is_a_bottom_bar_and_then_a_top_bar():
    site = reinforced_beam()
    site.bar([(30, 0, -200), (2700, 0, -200), (3000, 0, 200), (3970, 0, 200)], 16)
    assert extra_bars(site) == [Bar(0, -200, 16, 30, 2700, 0, 1470), Bar(0, 200, 16, 3000, 3970, 3170, 0)]


def test_doubled_bars_and_links_count_once():
    site = reinforced_beam()
    site.corner_bars(3970, 30)
    site.links(closed_link()[::-1], 8, EVERY_200)
    assert site.cage() == reinforced_beam().cage()


def test_bundled_bars_both_count():
    site = reinforced_beam()
    site.bar([(30, -88, -204), (3970, -88, -204)], 16)
    assert len(site.cage().bars) == 5


def test_slab_bars_do_not_count():
    site = reinforced_beam()
    site.group([(0, -3000, 235), (0, 3000, 235)], 10, [(x, 0, 0) for x in range(50, 4000, 150)])
    site.group([(0, 0, 200), (4000, 0, 200)], 10, [(0, y, 0) for y in range(-3000, 3000, 150)])
    site.bar([(0, 50, 235), (4000, 50, 235)], 10)
    edge = [(0, 900, 200), (0, -100, 200), (0, -100, 80), (0, 900, 80)]
    site.group(edge, 10, [(x, 0, 0) for x in range(150, 4000, 200)])
    cage = site.cage()
    assert (cage.bars, cage.links, cage.cover) == (CORNERS, reinforced_beam().cage().links, 30)


@pytest.mark.parametrize("as_revit", [False, True])
def test_slab_bars_that_are_exported_one_by_one_do_not_count(as_revit):
    site = reinforced_beam()
    for number, y in enumerate(range(0, 1000, 200)):
        options = {"name": f"Rebar Bar:T10:4711: {number}", "Tag": "4711"} if as_revit else {}
        site.bar([(0, y, 100), (4000 - y * as_revit, y, 100)], 10, **options)
    assert extra_bars(site) == []


def test_equal_bars_far_away_do_not_make_a_beams_bar_a_slabs():
    site = reinforced_beam()
    for y in (0, 5000, 5100, 5200):
        site.bar([(30, y, -204), (3970, y, -204)], 16)
    assert len(extra_bars(site)) == 1


def test_a_starter_with_a_long_foot_counts():
    site = reinforced_beam()
    site.bar([(-200, 0, -5000), (-200, 0, 200), (800, 0, 200)], 16)
    assert extra_bars(site) == [Bar(0, 200, 16, -200, 800, 5200, 0)]


def test_a_joint_leaves_each_member_its_own_bars():
    site = Site()
    site.beam(0, 4000)
    site.corner_bars()
    site.links(closed_link(), 8, EVERY_200)
    site.bar([(3000, 0, 200), (130, 0, 200), (130, 0, -1000)], 20)
    site.member(Kind.COLUMN, (200, 0, -3000), (200, 0, 250), Section.rectangle(400, 400), (0, 1, 0))
    site.group([(0, 0, -2970), (0, 0, 220)], 20, [(x, y, 0) for x in (50, 350) for y in (-150, 150)])
    hoop = [(36, -164, 0), (364, -164, 0), (364, 164, 0), (36, 164, 0), (36, -164, 0)]
    site.group(hoop, 8, [(0, 0, z) for z in range(-2900, 200, 200)])
    beam, column = (member.modelled for member in site.attach()[0])
    assert (beam.summary, len(beam.bars), len(beam.links)) == ("bottom 2T16, top 1T20+2T16, links T8-200", 5, 1)
    assert (column.summary, len(column.bars), len(column.links)) == ("4T20, links T8-200", 4, 1)


def test_the_anchors_of_an_embed_do_not_count():
    site = reinforced_beam()
    anchor = site.bar([(0, 0, -150), (900, 0, -150)], 25)
    plate = site.model.member("IfcPlate", "Shoe", (0, 0, -150), (20, 0, -150), Rectangle(100, 100))
    site.model.assembly("Embed", [plate, anchor])
    assert extra_bars(site) == []


def test_a_cage_that_is_an_assembly_of_its_own_counts():
    site = Site()
    beam = site.beam()
    cage = site.model.assembly("Cage", [site.corner_bars(), site.links(closed_link(), 8, EVERY_200)])
    site.model.assembly("Cast unit", [beam, cage])
    assert site.cage() == reinforced_beam().cage()


def test_a_bar_in_the_cast_unit_of_a_slab_is_not_a_beams():
    site = reinforced_beam()
    slab = site.model.slab("Slab", [(0, 0), (4000, 0), (4000, 3000), (0, 3000)], 250, 200)
    site.model.assembly("Cast unit", [slab, site.bar([(30, 50, 200), (3970, 50, 200)], 12)])
    assert extra_bars(site) == []


def test_starters_alone_are_no_cage():
    site = Site()
    site.beam()
    site.corner_bars(-500, 800)
    beam = site.first()
    assert (beam.modelled, beam.unread_bars) == (None, None)
    assert "4 bars" in beam.notes[0]


def test_main_bars_without_links_are_a_cage():
    cage = unlinked_beam().cage()
    assert (cage.links, cage.cover, cage.summary) == ((), 38, "bottom 2T16, top 2T16, links none")


@given(st.lists(st.lists(st.tuples(*[st.integers(-3, 3)] * 3), min_size=2, max_size=14), min_size=1, max_size=4))
def test_no_shape_of_bar_stops_the_run_or_takes_bars_away(shapes):
    site = reinforced_beam()
    site.member(Kind.WALL, (0, 0, -1500), (0, 0, 1500), Section.rectangle(200, 4000), (0, 1, 0))
    for shape in shapes:
        site.group([(x * 400, y * 45, z * 80) for x, y, z in shape], 10, [(0, 0, 0), (300, 0, 0)])
        site.links([(y * 45, z * 80) for _, y, z in shape], 10, [150, 700])
    assert set(CORNERS) <= set(site.cage().bars)


@pytest.mark.parametrize("spiral", [False, True])
def test_a_round_column(spiral):
    site = Site()
    site.member(Kind.COLUMN, (0, 0, 0), (0, 0, 3000), Section.circle(400), (0, 1, 0))
    around = [(148 * math.cos(k * math.pi / 3), 148 * math.sin(k * math.pi / 3), 0) for k in range(6)]
    site.group([(0, 0, 0), (0, 0, 3000)], 16, around)
    angles = np.radians(np.arange(0, 20 * 360 + 1 if spiral else 420, 15))
    line = np.column_stack([161 * np.cos(angles), 161 * np.sin(angles), angles / (2 * math.pi) * 150 * spiral])
    site.group(line, 8, [(0, 0, z) for z in ([0] if spiral else range(75, 3000, 150))])
    cage = site.cage()
    assert (cage.summary, cage.cover) == ("6T16, links T8-150", 35)
    assert cage.links == (Links(8, 150, 2, 2, True, 0, 3000),)


def wall_with_verticals(**fields):
    site = Site()
    site.member(Kind.WALL, (0, 0, 0), (0, 0, 3000), Section.rectangle(200, 4000), (0, 1, 0), **fields)
    site.group([(0, 0, 30), (0, 0, 3500)], 10, [(x, y, 0) for x in (-60, 60) for y in range(-1900, 2000, 200)])
    return site


@pytest.mark.parametrize("stagger", [0, 60])
def test_a_wall_has_a_leg_for_each_face(stagger):
    site = wall_with_verticals()
    for x, first in ((-69, 100), (69, 100 - stagger)):
        site.group([(x, -2300, 0), (x, 1990, 0)], 8, [(0, 0, z) for z in range(first, 3000, 200)])
    cage = site.cage()
    assert (cage.summary, cage.cover) == ("vertical 40T10, horizontal T8-200 both faces", 27)
    assert [(zone.legs_z, zone.closed) for zone in cage.links] == [(2, False)]


def test_the_horizontal_bars_of_a_wall_go_on_beside_a_door():
    site = wall_with_verticals(openings=(Opening(0, 2100, -1000, 1000),))
    site.group([(69, 30, 0), (69, 970, 0)], 8, [(0, y, z) for y in (-2000, 1000) for z in range(100, 2200, 200)])
    site.group([(69, -1970, 0), (69, 1970, 0)], 8, [(0, 0, z) for z in range(2300, 3000, 200)])
    assert site.cage().links == (Links(8, 200, 1, 0, False, 0, 3000),)


def test_a_wall_with_only_edge_bars():
    site = Site()
    site.member(Kind.WALL, (0, 0, 0), (0, 0, 3000), Section.rectangle(200, 4000), (0, 1, 0))
    site.group([(0, 0, 30), (0, 0, 2970)], 10, [(x, y, 0) for x in (-60, 60) for y in (-1950, 1950)])
    cage = site.cage()
    assert (cage.summary, cage.cover) == ("vertical 4T10, horizontal none", 35)


def test_a_wall_that_overlaps_a_column_does_not_take_the_bar_in_its_cover():
    def host(kind, section, x):
        frame = Frame((x, 0.0, 0.0), (0.0, 0.0, 1.0), (1.0, 0.0, 0.0), (0.0, 1.0, 0.0))
        return Host(kind, Body(frame, 3000.0, section, 0.0), Outline(section))

    column, wall = (
        host(Kind.COLUMN, Section.rectangle(480, 380), 0),
        host(Kind.WALL, Section.rectangle(200, 5000), -290),
    )
    rods = [Rod(np.array([(x, 146.0, 30.0), (x, 146.0, 2970.0)]), 12, "bar", str(x), 500) for x in (-196.0, -355.0)]
    place_rods(rods, [column, wall], {})
    assert [[use.rod for use in one.uses] for one in (column, wall)] == [rods[:1], rods[1:]]
