"""Small buildings for the take-down, and its results by the names of their elements, in kN and m."""

import numpy as np
import pytest

from ifcdesign.analysis.take_down import take_down
from ifcdesign.read.annex import read_design_basis
from ifcdesign.read.ifc.building import read_building
from ifcdesign.read.ifc.file import open_model
from ifcdesign.read.ifc.slabs import read_floors
from ifcdesign.read.project import read_project
from ifcdesign.structure.forces import COMPONENTS
from samples.ifc_builder import IfcBuilder, Rectangle

# Round loads for hand calculations: 2 kPa imposed, and nothing else but the weight of the elements.
PLAIN = '[site]\nsnow_kPa = 0\n[[floors]]\nselect = "IfcSlab"\ncategory = "A"\nimposed_kPa = 2\nfinishes_kPa = 0\n'


class Sketch(IfcBuilder):
    """Concrete columns of 400 x 400, beams of 300 x 500, and walls and slabs 200 thick."""

    def post(self, name, x, y, bottom=0, top=3000, material="C30/37"):
        return self.column(name, (x, y, bottom), (x, y, top), Rectangle(400, 400), material=material)

    def girder(self, name, start, end, top=3000, b=300, h=500, material="C30/37"):
        return self.beam(name, (*start, top - h / 2), (*end, top - h / 2), Rectangle(b, h), material=material)

    def panel(self, name, start, end, bottom=0, top=3000, material="C30/37"):
        return self.wall(name, (*start, bottom), (*end, bottom), 200, top - bottom, material=material)

    def floor(self, name, x_0, y_0, x_1, y_1, top=3200, thickness=200, material="C30/37"):
        outline = [(x_0, y_0), (x_1, y_0), (x_1, y_1), (x_0, y_1)]
        return self.slab(name, outline, top, thickness, material=material)


def regular_frame(sketch, storeys=2, gap=200):
    """Two bays of 6 m by two of 5 m. The beams stop `gap` from the axes of the columns, which are named `C112`."""
    for storey in range(storeys):
        top = 3200 * storey + 3000
        for i, j in np.ndindex(3, 3):
            x, y = 6000 * i, 5000 * j
            sketch.post(f"C{storey}{i}{j}", x, y, top - 3000, top)
            if i < 2:
                sketch.girder(f"X{storey}{i}{j}", (x + gap, y), (x + 6000 - gap, y), top)
            if j < 2:
                sketch.girder(f"Y{storey}{i}{j}", (x, y + gap), (x, y + 5000 - gap), top)
        sketch.floor(f"S{storey}", 0, 0, 12000, 10000, top + 200)
    return sketch


class Taken:
    def __init__(self, sketch, folder, settings=PLAIN, applied=lambda ids: (), unreadable=lambda ids: {}):
        self.file, self.project_file = sketch.write(folder / "model.ifc"), folder / "project.toml"
        self.project_file.write_text(settings, encoding="utf-8")
        project, model = read_project(self.project_file), open_model(self.file)
        building = read_building(model, self.file, project)
        self.floors = read_floors(model, building, project)
        self.ids = {each.name: each.global_id for each in (*building.members, *building.supports)}
        self.names = {global_id: name for name, global_id in self.ids.items()}
        basis, snow = read_design_basis(project, None), project.site.snow_kPa
        self.analysis, self.path = take_down(
            building, self.floors, applied(self.ids), basis, snow, unreadable(self.ids)
        )

    def cases(self, name):
        return [case.name for case in self.analysis.forces[self.ids[name]].loadings]

    def diagram(self, name, case, component):
        forces = self.analysis.forces[self.ids[name]]
        rows = forces.values[forces.loading == self.cases(name).index(case)]
        return rows[:, COMPONENTS.index(component)] / (1e6 if component[0] in "MT" else 1e3)

    def load(self, name, case):
        """The compression at the foot."""
        return -self.diagram(name, case, "N")[0]

    def bearing(self, upper, lower, case):
        found = (b for b in self.path.bearings if (b.upper, b.lower) == (self.ids[upper], self.ids.get(lower)))
        return sum(size for b in found for own, size in b.loads.items() if own.name == case) / 1e3

    def obstacle(self, name):
        reason = self.analysis.obstacles.get(self.ids[name])
        return reason and reason.code

    def lost(self):
        return max(abs(balance.applied - balance.reached) for balance in self.analysis.balances) / 1e3


def near(value, share=0.02):
    return pytest.approx(value, rel=share)


def on_walls(places, end, material="C30/37"):
    sketch = Sketch()
    for k, x in enumerate(places):
        sketch.panel(f"W{k}", (x, 0), (x, 4000), material=material)
    sketch.floor("S", 0, 0, end, 4000)
    return sketch
