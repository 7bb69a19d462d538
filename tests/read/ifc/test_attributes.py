import ifcopenshell
import pytest

from ifcdesign.read.ifc.attributes import attribute


@pytest.mark.parametrize("schema", ["IFC2X3", "IFC4", "IFC4X3"])
def test_every_attribute_is_what_ifcopenshell_gives(schema):
    file = ifcopenshell.file(schema=schema)
    beam, opening = file.createIfcBeam(Name="B1"), file.createIfcOpeningElement()
    voids = file.createIfcRelVoidsElement(RelatingBuildingElement=beam, RelatedOpeningElement=opening)
    assert (attribute(beam, "Name"), attribute(beam, "HasOpenings")) == ("B1", (voids,))
    for owner in (beam, voids, file.createIfcLabel("text"), None, "text"):
        for name in ("Name", "Tag", "PredefinedType", "IsTypedBy", "RelatedOpeningElement", "wrappedValue", "Items"):
            assert attribute(owner, name, "absent") == getattr(owner, name, "absent")
