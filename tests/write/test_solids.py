"""The plainer shapes that a picture gives to what is not its subject."""

import numpy as np
import pytest

from ifcdesign.structure.section import Section, Shape
from ifcdesign.structure.space import Mesh
from ifcdesign.write.solids import plate_of, roughened, unit_prism


def circle(y, radius, way):
    return tuple((y + radius * np.cos(a), way * radius * np.sin(a)) for a in np.arange(24) * np.pi / 12)


def mesh_of(section, length):
    points = (unit_prism(section).triangles * (length, 1, 1)).reshape(-1, 3)
    return Mesh(points, np.arange(len(points)).reshape(-1, 3))


def test_a_hollow_core_slab_is_drawn_as_a_block_that_faces_outward():
    cores = (circle(y, 80, -1) for y in (-400, 0, 400))
    plate = plate_of(mesh_of(Section(Shape.POLYGON, (*Section.rectangle(1200, 265).rings, *cores)), 6000))
    assert len(plate.triangles) == len(plate.edges) == 12
    assert np.linalg.det(plate.triangles).sum() / 6 == pytest.approx(1200 * 265 * 6000)


def test_a_block_and_a_slab_with_a_wide_gap_are_no_plates():
    strips = (tuple((y + shift, z) for y, z in Section.rectangle(500, 200).rings[0]) for shift in (0, 2000))
    assert plate_of(mesh_of(Section(Shape.POLYGON, tuple(strips)), 6000)) is None
    assert plate_of(mesh_of(Section.rectangle(1200, 900), 1200)) is None


def test_a_tube_loses_its_hollow_and_a_thin_wall_keeps_its_corners():
    tube = roughened(Section(Shape.POLYGON, (circle(0, 100, 1), circle(0, 90, -1))))
    assert tube.area == pytest.approx(np.pi * 100**2, rel=0.05)
    assert roughened(Section.rectangle(80, 9000)).area == pytest.approx(80 * 9000)
