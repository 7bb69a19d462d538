"""Small reinforced models. The members are stated, not read, so that these tests are about the bars alone."""

import math
from dataclasses import replace

import numpy as np

from ifcdesign.read.ifc.bars import attach_bars
from ifcdesign.read.ifc.geometry import Geometry
from ifcdesign.read.project import Project
from ifcdesign.structure.material import Material, MaterialKind
from ifcdesign.structure.member import Body, Kind, Member
from ifcdesign.structure.origin import Origin, Source
from ifcdesign.structure.section import Section
from ifcdesign.structure.space import Frame
from samples.ifc_builder import IfcBuilder, Polygon

CONCRETE = Material(MaterialKind.CONCRETE, "C30/37", Origin(Source.MODEL, "material"), "C30/37", 30.0)


class Site:
    """Bars are given in the site's axes. Beams run along X, so that a beam's axes at the origin are the site's."""

    def __init__(self, schema="IFC4", unit="mm", offset=(0, 0, 0), turn=0.0):
        self.model = IfcBuilder(schema, unit, site_offset=offset, site_turn_degrees=turn)
        self.file = self.model.file
        self.members = []
        cos, sin = math.cos(math.radians(turn)), math.sin(math.radians(turn))
        self._turn, self._offset = np.array([[cos, sin, 0], [-sin, cos, 0], [0, 0, 1]]), np.array(offset)

    def member(self, kind, start, end, section, z_axis, openings=(), **fields):
        element = self.model.member(
            f"Ifc{kind.title()}", kind.value, start, end, Polygon(section.rings[0]), z_axis=z_axis
        )
        length = math.dist(start, end)
        x = np.subtract(end, start) / length
        axes = np.array([x, np.cross(z_axis, x), z_axis]) @ self._turn
        frame = Frame(tuple(np.array(start) @ self._turn + self._offset), *map(tuple, axes))
        body = Body(frame, length, section, section.area * length, openings=openings)
        self.members.append(replace(Member(element.GlobalId, kind.value, kind, CONCRETE, body), **fields))
        return element

    def beam(self, start=0, end=4000, section=None, **fields):
        section = section or Section.rectangle(300, 500)
        return self.member(Kind.BEAM, (start, 0, 0), (end, 0, 0), section, (0, 0, 1), **fields)

    def solid(self, points, diameter, start=None, end=None):
        return self.swept(self.file.createIfcPolyline([self.model.point(p) for p in points]), diameter, start, end)

    def swept(self, curve, diameter, start=None, end=None):
        return self.file.createIfcSweptDiskSolid(curve, self.model.length(diameter / 2), None, start, end)

    def element(self, items, ifc_class="IfcReinforcingBar", name="Bar", material="B500B", **attributes):
        return self.model.element(ifc_class, name, items, material=material, **attributes)

    def bar(self, points, diameter, **options):
        return self.element([self.solid(points, diameter)], **options)

    def mapped(self, item, shifts, **options):
        """One entity with a copy of `item` at each shift, as Tekla and Allplan write a group."""
        shape = self.file.createIfcShapeRepresentation(self.model.body_context, "Body", "AdvancedSweptSolid", [item])
        source = self.file.createIfcRepresentationMap(self.model.axes(), shape)
        moves = [self.file.createIfcCartesianTransformationOperator3D(None, None, self.model.point(s)) for s in shifts]
        return self.element([self.file.createIfcMappedItem(source, move) for move in moves], **options)

    def group(self, points, diameter, shifts, **options):
        return self.mapped(self.solid(points, diameter), shifts, **options)

    def links(self, plan, diameter, places, **options):
        return self.group([(0, y, z) for y, z in plan], diameter, [(x, 0, 0) for x in places], **options)

    def corner_bars(self, start=30, end=3970, diameter=16, **options):
        corners = [(0, y, z) for y in (-104, 104) for z in (-204, 204)]
        return self.group([(start, 0, 0), (end, 0, 0)], diameter, corners, **options)

    def attach(self):
        return attach_bars(self.file, Geometry(self.file), self.members, Project())

    def first(self):
        return self.attach()[0][0]

    def cage(self):
        return self.first().modelled


def closed_link(y=116, z=216, y_min=None):
    """A link with two hooks at one corner. The defaults give T8 a cover of 30 in the usual beam."""
    left = -y if y_min is None else y_min
    return [(left + 50, z - 50), (left, z), (y, z), (y, -z), (left, -z), (left, z), (left + 55, z - 45)]


def reinforced_beam(**options):
    """300 x 500 x 4000 with 4T16 and T8-200."""
    site = Site(**options)
    site.beam()
    site.corner_bars()
    site.links(closed_link(), 8, range(100, 4000, 200))
    return site


def tube(points, diameter, sides=8):
    """The corners and faces of a bar along a line in a plane of constant X or Y, with mitred corners."""
    points = np.array(points, dtype=float)
    across = np.eye(3)[int(np.argmin(np.ptp(points, axis=0)))]
    steps = np.diff(points, axis=0)
    normals = np.cross(steps / np.linalg.norm(steps, axis=1)[:, None], across)
    corners = []
    for point, before, after in zip(points, [normals[0], *normals], [*normals, normals[-1]], strict=True):
        mitre = (before + after) / (1 + before @ after)
        for angle in 2 * math.pi * np.arange(sides) / sides:
            corners.append(point + diameter / 2 * (math.cos(angle) * across + math.sin(angle) * mitre))
    faces = [list(range(sides)), list(range(len(corners) - sides, len(corners)))]
    for ring in range(0, len(corners) - sides, sides):
        for k in range(sides):
            one, other = ring + k, ring + (k + 1) % sides
            faces.append([one, other, other + sides, one + sides])
    return corners, faces


def brep(site, corners, faces):
    points = [site.model.point(corner) for corner in corners]
    loops = [site.file.createIfcPolyLoop([points[index] for index in face]) for face in faces]
    shell = [site.file.createIfcFace([site.file.createIfcFaceOuterBound(loop, True)]) for loop in loops]
    return site.file.createIfcFacetedBrep(site.file.createIfcClosedShell(shell))


def triangulated(site, corners, faces):
    """Every face has corners of its own, as in an export with face normals."""
    triangles = [(face[0], face[k], face[k + 1]) for face in faces for k in range(1, len(face) - 1)]
    points = [[site.model.length(mm) for mm in corners[index]] for triangle in triangles for index in triangle]
    indices = [(k + 1, k + 2, k + 3) for k in range(0, len(points), 3)]
    return site.file.createIfcTriangulatedFaceSet(site.file.createIfcCartesianPointList3D(points), CoordIndex=indices)


EVERY_200 = range(100, 4000, 200)


def unlinked_beam():
    site = Site()
    site.beam()
    site.corner_bars()
    return site
