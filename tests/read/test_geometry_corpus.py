"""Sections of the members of real exports, with the IfcOpenShell kernel's volume as the peer."""

import numpy as np
import pytest

from ifcdesign.read.ifc.geometry.kernel import kernel_triangles
from ifcdesign.structure.member import Kind
from ifcdesign.structure.section import Shape

TOLERANCE = 0.03
MESHED_IN_A_FILE = 25


@pytest.fixture(scope="module")
def exports(corpus, reading):
    """For each file, the model and its concrete and steel members."""
    found = {}
    for path in sorted(corpus.glob("models/*/*.ifc")):
        model, building = reading(path.stem)
        found[path.stem] = (
            model,
            [member for member in building.members if member.material.kind in ("concrete", "steel")],
        )
    return found


def prismatic(exports):
    for name, (_, members) in exports.items():
        for member in members:
            if member.body and not member.body.varies:
                yield name, member


def losses(body):
    """The most that the cuts and openings can take from area times length."""
    cuts = sum((1 - cut.remaining) * (cut.end - cut.start) for cut in body.cuts) * body.section.area
    return cuts + sum((each.x_max - each.x_min) * (each.z_max - each.z_min) for each in body.openings) * body.section.b


def has_tessellated_opening(model, member):
    """The kernel leaves such an opening uncut where it shares a face with its host, so there it is no peer."""
    openings = (relation.RelatedOpeningElement for relation in model.by_guid(member.global_id).HasOpenings)
    shapes = (shape for opening in openings for shape in opening.Representation.Representations)
    return any(shape.RepresentationType == "Tessellation" for shape in shapes)


def test_97_percent_have_a_section(exports):
    members = [member for _, found in exports.values() for member in found]
    assert len(exports) == 28
    assert all(member.storey if member.body else member.obstacle for member in members)
    assert sum(member.body is not None for member in members) >= 0.97 * len(members)


def test_area_times_length_is_the_volume_but_for_the_cuts(exports):
    unexplained = []
    for name, member in prismatic(exports):
        body, notes = member.body, " ".join(member.body.notes)
        prism = body.section.area * body.length
        too_large = prism - losses(body) > (1 + TOLERANCE) * body.volume and "top of the wall slopes" not in notes
        too_small = prism < (1 - TOLERANCE) * body.volume and "bearing leaf" not in notes
        if too_large or too_small:
            unexplained.append((name, member.global_id, round(prism / body.volume, 3)))
    assert unexplained == []


def test_volumes_agree_with_the_kernel(exports):
    """One member for each kind, section and number of cuts in a file, as the kernel is slow."""
    different = []
    for name, (model, members) in exports.items():
        bodies = [member for member in members if member.body and not has_tessellated_opening(model, member)]
        sample = {(m.kind, m.body.section.label, len(m.body.cuts), len(m.body.openings)): m for m in bodies}
        for member in list(sample.values())[:MESHED_IN_A_FILE]:
            corners = kernel_triangles(model.by_guid(member.global_id))
            volume, elsewhere = (np.linalg.det(corners - corners[0, 0] - shift).sum() / 6 for shift in (0, 1000))
            closed = elsewhere == pytest.approx(volume, rel=1e-3)  # or its faces are not oriented, and it has none
            if closed and member.body.volume != pytest.approx(abs(volume), rel=TOLERANCE):
                different.append((name, member.global_id, round(member.body.volume / volume, 3)))
    assert different == []


def test_brep_columns_have_the_sides_that_their_names_state(exports):
    members = exports["precast_hall_2019i"][1]
    columns = [member for member in members if member.kind is Kind.COLUMN and member.material.kind == "concrete"]
    assert len(columns) == 18
    for column in columns:
        section = column.body.section
        assert (section.shape, f"KL{section.b:g}*{section.h:g}") == (Shape.RECTANGLE, column.profile)


def test_the_braces_of_the_steel_hall_are_hollow(exports):
    braces = [member for member in exports["steel_braced_hall_2020"][1] if member.ifc_class == "IfcMember"]
    assert [brace.body.section.shape for brace in braces] == [Shape.RECTANGULAR_HOLLOW] * 70


def test_the_four_corbels_of_the_hall_are_the_only_brackets_in_any_file(exports):
    """Each is the outline (0, 0), (250, 0), (250, 225), (0, 200) in the file, extruded 370."""
    found = [(name, bracket) for name, (_, members) in exports.items() for m in members for bracket in m.brackets]
    sizes = [(name, b.kind, b.width, b.depth, b.tip_depth, b.projection, b.obstacle) for name, b in found]
    assert sizes == [("precast_hall_2019i", "corbel", 370, 225, 200, 250, None)] * 4
    hall = exports["precast_hall_2019i"][0]
    for _, corbel in found:
        (seat,) = corbel.seats
        assert (hall.by_guid(corbel.global_id).Name, hall.by_guid(seat.global_id).Name) == ("KONZOLE", "BALK")
        assert corbel.pad.depth == seat.gap > 0
