"""What any IFC tool pays at least: `python -m tests.benchmarks.baseline MODEL.ifc SAVED.ifc`.

It opens the model, meshes its members on one thread with the default settings, and saves it.
"""

import sys

import ifcopenshell
import ifcopenshell.geom

if __name__ == "__main__":
    model = ifcopenshell.open(sys.argv[1])
    members = [one for name in ("IfcColumn", "IfcBeam", "IfcWall", "IfcMember") for one in model.by_type(name)]
    for _ in ifcopenshell.geom.iterate(ifcopenshell.geom.settings(), model, 1, include=members):
        pass
    model.write(sys.argv[2])
