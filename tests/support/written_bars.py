"""Measures the bars of a checked file, and compares the results of a run with those of its bars read back."""

from collections import Counter

import ifcopenshell
import ifcopenshell.geom
import numpy as np
import openpyxl

_STEEL_KG_PER_M3 = 7850


def drawn_mass(path):
    """In kg, from ifcopenshell's mesh of each shape, which is made once however many bars have it."""
    model, settings = ifcopenshell.open(path), ifcopenshell.geom.settings()
    settings.set("mesher-angular-deflection", 0.3)
    items = (item for bar in model.by_type("IfcReinforcingBar") for item in bar.Representation.Representations[0].Items)
    volume = 0.0
    for number, count in Counter(item.MappingSource.id() for item in items).items():
        mesh = ifcopenshell.geom.create_shape(settings, model.by_id(number).MappedRepresentation)
        vertices = np.array(mesh.verts).reshape(-1, 3)
        each = np.linalg.det((vertices - vertices.mean(axis=0))[np.array(mesh.faces).reshape(-1, 3)]).sum() / 6
        assert each > 0, model.by_id(number)
        volume += count * each
    return volume * _STEEL_KG_PER_M3


def scheduled_mass(path):
    headings, *lines = openpyxl.load_workbook(path, read_only=True)["By diameter"].iter_rows(values_only=True)
    return lines[-1][headings.index("Mass kg")]


def changed_verdicts(first, again):
    """A sentence for each member whose status differs, or whose utilisation does by more than 0.01."""
    return [
        f"{one.member.label}: {one.status} at {one.utilisation}, then {other.status} at {other.utilisation}"
        for one, other in zip(first, again, strict=True)
        if one.status is not other.status or abs((one.utilisation or 0) - (other.utilisation or 0)) > 0.01
    ]
