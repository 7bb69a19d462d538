import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.spatial.transform import Rotation

from ifcdesign.detailing.cages.shapes import closed_link, cross_tie, ring
from ifcdesign.write.schedule.bvbs import record
from ifcdesign.write.schedule.shapes import bending_of, pose_of
from tests.write.cages import BARS, HAIRPIN, L_BAR, SPATIAL, STRAIGHT, U_BAR


def bent(diameter, mandrel, corners):
    return bending_of(pose_of(diameter, mandrel, corners).shape, "B500A")


def of(group):
    return bent(group.diameter, group.mandrel, group.corners)


@pytest.mark.parametrize(
    ("group", "kind", "legs", "length"),
    # By hand: a quarter bend on the axis radius r saves (2 - pi / 2) r of the sharp axis.
    [
        (STRAIGHT, "straight", (4430,), 4430),
        (L_BAR, "L", (600, 400), 988 - 0.4292 * 30),
        (U_BAR, "U", (150, 300, 150), 580 - 2 * 0.4292 * 25),
        (HAIRPIN, "U", (405, 60, 405), 850 - 2 * 0.4292 * 25),
        (SPATIAL, "3D", (300,) * 5, 1452 - 4 * 0.4292 * 30),
    ],
)
def test_legs_are_outside_dimensions(group, kind, legs, length):
    assert (of(group).kind, of(group).legs, of(group).length) == (kind, legs, pytest.approx(length, abs=0.01))


def test_a_link_is_bent_flat_and_measured_over_its_hooks():
    link = bent(8, 32, closed_link([(0, 0, 0), (0, 302, 0), (0, 302, 402), (0, 0, 402)], (1, 0, 0), 8, 32))
    # A hook is its tail of 50 and the outer radius of 24.
    assert (link.kind, link.angles, link.legs) == ("link", (135, 90, 90, 90, 135), (74, 410, 310, 410, 310, 74))
    assert bent(8, 32, cross_tie((0, 0, 0), (0, 302, 0), (0, 0, 1), 8, 32)).legs == (74, 310, 74)
    corners, mandrel = ring(150, 8, 300)
    assert bent(8, mandrel, corners).kind == "ring"


def test_a_corner_that_does_not_turn_is_no_bend():
    assert bent(12, 48, [(0, 0, 0), (100, 0, 0), (500, 0, 0)]).legs == (500,)


@given(st.sampled_from(BARS), st.tuples(*[st.floats(-3, 3)] * 3), st.booleans())
def test_a_bar_keeps_its_mark_and_its_place_however_it_lies(group, turn, backwards):
    corners = Rotation.from_rotvec(turn).apply(group.corners)[:: -1 if backwards else 1] + 1234.5
    shape, origin, axes = pose_of(group.diameter, group.mandrel, corners)
    placed = np.array(shape.corners) @ axes + origin
    assert min(np.abs(placed[::way] - corners).max() for way in (1, -1)) < 0.01
    assert np.linalg.det(axes) == pytest.approx(1)
    assert bending_of(shape, "B500A") == of(group)


def without_checksum(line):
    text, checksum = line[:-3], int(line[-3:-1])
    assert checksum == 96 - sum(text.encode()) % 32
    return text


def test_bvbs_records_are_those_of_the_guideline():
    """BF2D examples 1 and 3 and the BF3D example of the BVBS guideline 3.1, whose checksums are 72, 82 and 82."""
    head = "HjTestPDF@r417@i@p1@l{}@n10@e{}@d12@gB500A@s48@v@G"
    line = record("Test@PDF", "417", 1, of(L_BAR), 10)
    assert without_checksum(line) == f"BF2D@{head.format(1000, 0.888)}l600@w90@l400@w0@C"
    # The guideline's line has the revision `a`, 97, and ours none.
    assert (int(line[-3:-1]) - 97) % 32 == 72 % 32

    rise = (424 - 12 * math.tan(math.pi / 8)) / math.sqrt(2)
    flat = 300 - 6 - 6 * math.tan(math.pi / 8)
    crank = np.cumsum([(0, 0, 0), (0, -94, 0), (flat, 0, 0), (rise, rise, 0), (flat, 0, 0), (0, -94, 0)], axis=0)
    line = record("TestPDF", "417", 1, bent(12, 48, crank), 10)
    assert line == f"BF2D@{head.format(1224, 1.087)}l100@w90@l300@w45@l424@w-45@l300@w-90@l100@w0@C83@"

    line = record("TestPDF", "417", 1, of(SPATIAL), 10)
    start, geometry = without_checksum(line).split("@G")
    assert f"{start}@G" == f"BF3D@{head.format(1500, 1.332)}"
    steps = np.array([int(field[1:]) for field in geometry.split("@")[:-1]]).reshape(-1, 3)
    assert np.linalg.norm(steps, axis=1).tolist() == [294, 288, 288, 288, 294]
    assert np.linalg.det(steps[:3]) > 0, "a mirrored bar would not fit"
