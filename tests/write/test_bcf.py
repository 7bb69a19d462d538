import io
import math
import zipfile
from dataclasses import replace

import numpy as np
import pytest
from bcf.bcfxml import load
from hypothesis import given
from hypothesis import strategies as st
from lxml import etree
from PIL import Image

from ifcdesign.structure.building import Support
from ifcdesign.structure.member import Kind
from ifcdesign.structure.problems import Reason
from ifcdesign.structure.result import Basis
from ifcdesign.structure.section import Section, Shape
from ifcdesign.structure.settings import Settings
from ifcdesign.structure.space import Mesh
from ifcdesign.write import raster
from ifcdesign.write.bcf import bcf_archive
from ifcdesign.write.scene import Scene
from ifcdesign.write.solids import placed, unit_prism
from tests.write.runs import (
    AWKWARD,
    FILE,
    bending,
    body,
    building,
    cover,
    guid,
    member,
    mixed_run,
    result,
    run_of,
    topics_in,
    unchecked,
)  # fmt: skip

ACCEPTED = Settings(accepted="see calculation 12")


def topics(*results, **changes):
    return topics_in(bcf_archive(run_of(*results, **changes)))


def awkward_run():
    odd = member(name=AWKWARD, mark=AWKWARD * 9, storey=AWKWARD)
    file = replace(FILE, project_id="bad", project_name=AWKWARD, header_name=AWKWARD, header_date="1.3.2025")
    failures = [result(1.2, member=odd, remedy=AWKWARD), result(2, member=member(1, global_id="<bad>", body=None))]
    return run_of(*failures, result(1.1, 2), result(1.1, 2), file=file)


def vector(view, name):
    return np.array([float(view.findtext(f"PerspectiveCamera/{name}/{axis}")) for axis in "XYZ"])


def red_pixels(png):
    picture = np.asarray(Image.open(io.BytesIO(png)).convert("RGB"), dtype=int)[:520]
    return picture[..., 0] - picture[..., 1] > 30


def test_bcf_client_reads_a_topic_that_a_meeting_can_use(tmp_path):
    path = tmp_path / "frame.bcf"
    path.write_bytes(bcf_archive(mixed_run()))
    with load(path) as read:
        handler = next(one for one in read.topics.values() if "modelling" not in one.topic.labels)
        topic, (viewpoint,) = handler.topic, handler.viewpoints.values()
        assert (read.version.version_id, read.project.name) == ("2.1", "Frame")
        assert topic.title == "Column P-12, storey 1: bending with axial force 5 % over"
        assert (topic.topic_status, topic.labels) == ("Open", ["ifcdesign"])
        for text in ("EN 1992-1-1 5.8.8", "285.6 kNm against 272 kNm", "ULS 1", "6T20 passes at 0.88", "Basis: given"):
            assert text in topic.description
        assert viewpoint.get_selected_guids() == [guid(0)]
        assert viewpoint.snapshot.startswith(b"\x89PNG")
        (file,) = handler.header.file
        assert (file.filename, file.ifc_project, file.date.year) == ("export.ifc", FILE.project_id, 2025)


def test_nothing_failing_gives_an_empty_archive(tmp_path):
    path = tmp_path / "frame.bcf"
    path.write_bytes(bcf_archive(run_of(result(0.9), unchecked(1, Reason("prestressed", "Prestressed.")))))
    with load(path) as read:
        assert read.topics == {}


@pytest.mark.parametrize("run", [mixed_run, awkward_run, run_of])
def test_every_file_passes_the_official_schema(run, corpus):
    folder = corpus / "bcf" / "schemas" / "2.1"
    schemas = {"version": "version.xsd", "bcfp": "project.xsd", "bcf": "markup.xsd", "bcfv": "visinfo.xsd"}
    archive = zipfile.ZipFile(io.BytesIO(bcf_archive(run())))
    for name in archive.namelist():
        if schema := schemas.get(name.rpartition(".")[2]):
            etree.XMLSchema(file=str(folder / schema)).assertValid(etree.fromstring(archive.read(name)))
    extended = etree.XMLSchema(etree.fromstring(archive.read("extensions.xsd"), base_url=str(folder / "ours.xsd")))
    for markup, _, _ in topics_in(bcf_archive(run())):
        extended.assertValid(markup)


def test_awkward_names_and_ids_stay_out_of_the_structure():
    found = topics_in(bcf_archive(awkward_run()))
    assert len({markup.find("Topic").get("Guid") for markup, _, _ in found}) == 4
    (_, no_geometry, _), (odd, _, _) = found[:2]
    assert no_geometry.xpath("//Component") == []
    assert "<script>alert('ä')</script>" in odd.findtext("Topic/Description")
    assert odd.findtext("Topic/Title").endswith("20 % over") and len(odd.findtext("Topic/Title")) <= 255


@pytest.mark.parametrize(
    ("checks", "ending"),
    [
        ((bending(1.0001),), "bending with axial force 1 % over"),
        ((cover(35, 20), bending(1.05, part="corbel 2")), "bending with axial force (corbel 2) 5 % over"),
        ((bending(12.07),), "bending with axial force 12.1 times the resistance"),
        ((cover(35, 20), bending(0.5)), "cover not met"),
        ((bending(99, resistance=0),), "bending with axial force far beyond the resistance"),
    ],
)
def test_the_title_names_the_governing_failure(checks, ending):
    ((markup, _, _),) = topics(result(1, checks=checks))
    assert markup.findtext("Topic/Title") == f"Column P-12, storey 1: {ending}"
    assert markup.findtext("Topic/Description").count("EN 1992-1-1") == sum(c.utilisation > 1 for c in checks)


def test_a_revit_name_loses_its_family_in_the_title_only():
    revit = member(mark=None, name="M_Concrete-Square-Column:400x400:333514", storey="Level 3")
    ((markup, _, _),) = topics(result(1.2, member=revit))
    assert markup.findtext("Topic/Title").startswith("Column 400x400:333514, Level 3: ")
    assert revit.name in markup.findtext("Topic/Description")


def test_topics_are_ranked_with_estimates_lower_and_accepted_ones_closed():
    found = topics(
        result(1.02),
        result(3, member=member(1, settings=ACCEPTED)),
        result(1.6, 2, basis=Basis.ESTIMATED),
        result(1.5, 3),
        result(9, 4, basis=Basis.ESTIMATED, forces_from="take_down"),
    )
    rows = [m.xpath("Topic/@TopicStatus | Topic/Priority/text() | Topic/Labels/text()") for m, _, _ in found]
    assert rows == [
        ["Open", "Critical", "ifcdesign"],
        ["Open", "Normal", "ifcdesign"],
        ["Open", "Major", "ifcdesign", "estimated"],
        ["Open", "Minor", "ifcdesign", "estimated"],
        ["Closed", "Critical", "ifcdesign"],
    ]
    assert found[2][0].findtext("Topic/Title").endswith("(estimated)")
    assert "see calculation 12" in found[4][0].findtext("Topic/Description")


def test_the_topic_keeps_its_guid_and_the_viewpoint_follows_the_view():
    def guids(item, **changes):
        ((markup, view, _),) = topics(item, **changes)
        assert markup.find("Viewpoints").get("Guid") == view.get("Guid")
        return markup.find("Topic").get("Guid"), view.get("Guid")

    topic, viewpoint = guids(result(1.05))
    assert guids(result(1.4)) == (topic, viewpoint)
    moved = guids(result(1.05, member=member(3, global_id=guid(0))))
    assert moved[0] == topic and moved[1] != viewpoint
    assert guids(result(1.05), file=replace(FILE, project_id=guid(77)))[0] != topic
    assert bcf_archive(mixed_run()) == bcf_archive(mixed_run())


@given(
    st.sampled_from([0, 9.33e8]),
    st.tuples(*[st.sampled_from([-1, 0, 0.3, 1])] * 3).filter(any),
    st.floats(300, 30000),
    st.sampled_from([Section.rectangle(200, 6000), Section.rectangle(300, 400), Section.circle(300)]),
)
def test_the_camera_frames_the_member_in_metres(offset, direction, length, section):
    start = (offset, -offset, 1000)
    shape = body(start, np.add(start, length * np.array(direction)), section)
    ((_, view, png),) = topics(result(1.2, member=member(body=shape)))
    forward, up = vector(view, "CameraDirection"), vector(view, "CameraUpVector")
    corners = [(x, y, z) for x in (0, shape.length) for y in section.bounds[::2] for z in section.bounds[1::2]]
    sights = shape.frame.to_world(np.array(corners)) / 1000 - vector(view, "CameraViewPoint")
    assert np.all(sights @ forward / np.linalg.norm(sights, axis=1) > math.cos(math.radians(30)))
    assert abs(forward @ up) < 1e-5 and up[2] > 0
    red = red_pixels(png)
    assert red.sum() > 300 and not red[[0, -1]].any() and not red[:, [0, -1]].any()


@pytest.mark.parametrize("side", [-1, 1])
def test_the_camera_stands_on_the_open_side_of_a_wall(side):
    wall = body((side * 600, 0, 0), (side * 600, 0, 9000), Section.rectangle(200, 20000))
    ((_, view, _),) = topics(result(1.2), unchecked(1, kind=Kind.WALL, body=wall))
    assert side * vector(view, "CameraViewPoint")[0] < 0
    assert view.find("Components/Visibility/Exceptions") is None


def test_what_encloses_the_member_is_hidden_and_the_member_still_shows():
    solid = placed(unit_prism(Section.rectangle(3000, 3000)), body((0, 0, -500), (0, 0, 5000), Section.circle(1)))
    mesh = Mesh(solid.triangles.reshape(-1, 3), np.arange(3 * len(solid.triangles)).reshape(-1, 3))
    ((_, view, png),) = topics(result(1.2), supports=(Support(guid(5), "Block", Kind.FOOTING),), meshes={guid(5): mesh})
    ((_, _, alone),) = topics(result(1.2))
    assert view.xpath("Components/Visibility[@DefaultVisibility='true']/Exceptions/*/@IfcGuid") == [guid(5)]
    assert np.array_equal(red_pixels(png), red_pixels(alone))


def test_an_intricate_slab_is_drawn_as_its_box():
    corners = np.random.default_rng(1).uniform((0, 0, -100), (6000, 1200, 0), (6000, 3))
    deck = Mesh(corners, np.arange(6000).reshape(-1, 3))
    scene = Scene(building(supports=(Support(guid(5), "Deck", Kind.SLAB),), meshes={guid(5): deck}))
    points = scene.solid(0, close=True).triangles.reshape(-1, 3)
    assert len(points) == 36
    assert np.allclose([points.min(axis=0), points.max(axis=0)], [corners.min(axis=0), corners.max(axis=0)], atol=0.1)


def test_plain_prisms_are_never_meshed():
    class Forbidden(dict):
        def get(self, key):
            raise AssertionError(key)

    assert len(topics(result(1.2), result(0.5, 1), meshes=Forbidden())) == 1


def test_a_hollow_prism_is_closed_and_has_its_volume():
    rings = [[(0, 0), (200, 0), (200, 100), (0, 100)], [(10, 10), (10, 90), (190, 90), (190, 10)]]
    solid = unit_prism(Section.of(Shape.RECTANGULAR_HOLLOW, rings))
    assert solid.closed.all() and len(solid.edges) == 24
    assert np.linalg.det(solid.triangles).sum() / 6 == pytest.approx(200 * 100 - 180 * 80)


@given(st.integers(0, 1000))
def test_the_depth_buffer_agrees_with_casting_a_ray_through_each_pixel(seed):
    # The corners include some behind the eye.
    triangles = np.random.default_rng(seed).uniform((-2e4, -2e4, -500), (8e4, 8e4, 4000), (6, 3, 3))
    rays = np.array([(x + 0.5, y + 0.5, 1) for y in range(20) for x in range(30)])
    weights = np.linalg.solve(triangles.transpose(0, 2, 1), rays.T[None])
    nearness = np.where((weights >= 0).all(axis=1), weights.sum(axis=1), 0)
    expected = np.where(nearness.any(axis=0), nearness.argmax(axis=0) + 1, 0)
    assert np.array_equal(raster.tones_of(raster.fill(triangles, np.arange(1, 7), 30, 20)), expected)
