"""Which material carries an element, and of what grade the model or the project's `[materials]` says it is."""

from collections import defaultdict
from dataclasses import dataclass, replace
from typing import Any

import ifcopenshell

from ifcdesign.read import grades
from ifcdesign.read.grades import CONCRETE, STEEL, STRUCTURAL, Reading
from ifcdesign.read.ifc.attributes import attribute
from ifcdesign.read.ifc.exporters import Exporters
from ifcdesign.read.ifc.properties import Entity, Measure, Properties, entities, text_of
from ifcdesign.read.project import Project
from ifcdesign.read.shape.leaves import Layer, bearing_index
from ifcdesign.read.typed import folded, shown
from ifcdesign.structure.material import Material
from ifcdesign.structure.origin import Origin, Source
from ifcdesign.structure.problems import Notice, Reason

# The names of a strength among material properties.
_STRENGTHS = {CONCRETE: ("CompressiveStrength", "ConcreteCompression"), STEEL: ("YieldStress", "MinimumYieldStress")}
_GRADE_KEYS = ("StrengthClass", "StructuralGrade")
# In kg/m³. EN 206 draws the line of normal concrete at 2000, and a smaller number than 300 is in another unit.
_LIGHT = (300, 2000)
_THINNEST_BEARING_LAYER = 20
_LEAST_BEARING_SHARE = 0.1
_ROUNDING = 0.98


@dataclass(frozen=True, slots=True)
class Finding:
    """A material with the grounds for it. `guessed` says that only the element's name tells what it is."""

    name: str
    reading: Reading
    origin: Origin
    notes: tuple[str, ...] = ()
    obstacle: Reason | None = None
    guessed: bool = False

    @property
    def material(self) -> Material:
        return grades.to_material(self.name, self.reading, self.origin)

    @property
    def all_notes(self) -> tuple[str, ...]:
        if not (self.reading.note and self.reading.grade):
            return self.notes
        return (*self.notes, f"{self.reading.grade} was read from {self.origin.detail}. {self.reading.note}")


class Materials:
    def __init__(
        self, model: ifcopenshell.file, project: Project, properties: Properties, exporters: Exporters
    ) -> None:
        self._project, self._properties, self._exporters = project, properties, exporters
        self._mapped = {folded(name): name for name in project.materials}
        self._names = {folded(text_of(material.Name)) for material in model.by_type("IfcMaterial")}
        self._assigned: defaultdict[int, list[Entity]] = defaultdict(list)
        for relation in model.by_type("IfcRelAssociatesMaterial"):
            for owner in entities(relation.RelatedObjects):
                self._assigned[owner.id()] += entities(relation.RelatingMaterial)
        self._sets: defaultdict[int, list[Entity]] = defaultdict(list)
        for definition in model.by_type("IfcMaterialProperties"):
            for material in entities(definition.Material):
                self._sets[material.id()].append(definition)
        self._findings: dict[int, Finding | None] = {}
        self._texts: dict[tuple[str, str, str | None], Finding] = {}

    def of(self, element: Entity, assembly: Entity | None = None) -> Finding:
        element_type = self._properties.type_of(element)
        finding = (
            self._assigned_to(element)
            or self._assigned_to(element_type)
            or self._assigned_to(assembly)
            or self._named("", "an element with no material", None)
        )
        for item in self._exporters.find("grade", element, assembly):
            hint = finding.reading.family if finding.reading.family in _STRENGTHS else grades.family_of(item.place)
            finding = _combined(finding, self._named(item.text, f"{shown(item.text)} in {item.place}", hint))
        if finding.reading.strength is None and finding.reading.family in (None, *_STRENGTHS):
            return _with_names(finding, [text_of(owner.Name) for owner in (element_type, element) if owner])
        return finding

    def _bearing_layer(self, layer_set: Entity) -> Entity | None:
        """The layer that also gives the wall its thickness. Where that is a mere skin, the thickest."""
        found = entities(layer_set.MaterialLayers, "IfcMaterialLayer")
        layers = [self._layer(layer) for layer in found]
        if not layers:
            return None
        index = bearing_index(layers)
        if layers[index].thickness < _THINNEST_BEARING_LAYER:
            index = max(range(len(layers)), key=lambda each: layers[each].thickness)
        return found[index]

    def _layer(self, layer: Entity) -> Layer:
        category, name = (text_of(attribute(layer, key)) for key in ("Category", "Name"))
        size = layer.LayerThickness if isinstance(layer.LayerThickness, int | float) else 0
        thickness = self._properties.measure(size, "LENGTHUNIT").converted
        return Layer(text_of(attribute(layer.Material, "Name")) or name, thickness, f"{category} {name}")

    def notices(self) -> list[Notice]:
        asked = self._names | {folded(name) for name, _, _ in self._texts}
        unmatched = (name for fold, name in self._mapped.items() if not any(fold in _lookups(it) for it in asked))
        mend = "Spell the name as the model does."
        errors = (
            self._project.refuse(("materials", name), "The model has no such material.", mend) for name in unmatched
        )
        return [Notice("unmatched_material", str(error)) for error in errors]

    def _assigned_to(self, owner: Entity | None) -> Finding | None:
        definitions = self._assigned.get(owner.id(), ()) if owner else ()
        return _carrying([finding for item in definitions if (finding := self._definition(item))])

    def _definition(self, definition: Entity) -> Finding | None:
        key = definition.id()
        if key not in self._findings:
            self._findings[key] = None  # A definition that holds itself ends here.
            self._findings[key] = self._read(definition)
        return self._findings[key]

    def _read(self, definition: Entity) -> Finding | None:
        if definition.is_a("IfcMaterial"):
            return self._material(definition)
        if definition.is_a("IfcMaterialLayerSet"):
            layer = self._bearing_layer(definition)
            return self._definition(layer) if layer else None
        holders = ("Material", "ForLayerSet", "ForProfileSet", "Materials", "MaterialProfiles", "MaterialConstituents")
        parts = [part for holder in holders for part in entities(attribute(definition, holder))]
        findings = [finding for part in self._main_constituent(parts) or parts if (finding := self._definition(part))]
        return _carrying(findings, one_section=definition.is_a("IfcMaterialProfileSet"))

    def _main_constituent(self, parts: list[Entity]) -> list[Entity]:
        """The largest structural one, if all have a share. The insulation of a sandwich wall may be larger still."""

        def rank(part: Entity) -> tuple[bool, float]:
            finding = self._definition(part)
            strong = finding is not None and finding.reading.family in STRUCTURAL
            return strong and part.Fraction >= _LEAST_BEARING_SHARE, part.Fraction

        shared = parts and all(isinstance(attribute(part, "Fraction"), float) for part in parts)
        return [max(parts, key=rank)] if shared else []

    def _material(self, material: Entity) -> Finding:
        name = text_of(material.Name)
        place = f"the material name {shown(name)}"
        values = self._material_values(material)
        strengths = {family: found for family in _STRENGTHS if (found := _strength(values, family))}
        hint = grades.family_of(text_of(attribute(material, "Category")))
        finding = self._named(name, place, hint or (next(iter(strengths)) if len(strengths) == 1 else None))
        for key in _GRADE_KEYS:
            if grade := text_of(values.get(key)):
                finding = _combined(finding, self._named(grade, f"{key} of {shown(name)}", finding.reading.family))
        family, density = finding.reading.family, values.get("MassDensity")
        if finding.origin.source is Source.USER and (finding.reading.strength or family not in _STRENGTHS):
            return finding
        light = isinstance(density, float) and _LIGHT[0] <= density < _LIGHT[1]
        if family == CONCRETE and light and finding.origin.source is not Source.USER:
            other = "timber" if finding.reading.doubtful else "lightweight concrete"
            return Finding(name, Reading(other), Origin(Source.MODEL, f"the density of {shown(name)}"))
        if family in strengths:
            key, strength = strengths[family]
            reading = grades.concrete_of(strength) if family == CONCRETE else grades.steel_of(strength)
            return _combined(finding, Finding(name, reading, Origin(Source.MODEL, f"{key} of {shown(name)}")))
        return finding

    def _material_values(self, material: Entity) -> dict[str, Any]:
        """IFC2X3 has attributes where later schemas have properties."""
        values: dict[str, Any] = {}
        for definition in self._sets.get(material.id(), ()):
            for holder in ("Properties", "ExtendedProperties"):
                values |= self._properties.values(attribute(definition, holder))
            for key in ("CompressiveStrength", "YieldStress", "MassDensity"):
                if isinstance(number := attribute(definition, key), float):
                    values[key] = number if key == "MassDensity" else self._properties.measure(number, "PRESSUREUNIT")
        return values

    def _named(self, name: str, place: str, hint: str | None) -> Finding:
        key = name, place, hint
        if key not in self._texts:
            mapped = next((self._mapped[fold] for fold in _lookups(folded(name)) if fold in self._mapped), None)
            finding = Finding(name, grades.read_name(name, hint), Origin(Source.MODEL, place))
            if mapped is not None:
                reading = grades.read_mapping(self._project.materials[mapped])
                if reading.strength or reading.family != finding.reading.family or not finding.reading.strength:
                    finding = Finding(name, reading, Origin(Source.USER, f"{shown(mapped)} under [materials]"))
            self._texts[key] = finding
        return self._texts[key]


def _lookups(folded_name: str) -> tuple[str, str]:
    """A user may leave out Tekla's `CONCRETE/`."""
    return folded_name, folded_name.partition("/")[2] or folded_name


def _strength(values: dict[str, Any], family: str) -> tuple[str, float] | None:
    """Programs often leave out the unit of stress, but only one of Pa, kPa and MPa gives a believable strength."""
    least, most = grades.BELIEVABLE[family]
    for key in _STRENGTHS[family]:
        value = values.get(key)
        if isinstance(value, int | float):
            declared = [value.converted] if isinstance(value, Measure) else []
            for strength in (*declared, value, value / 1e3, value / 1e6):
                if least <= strength <= most:
                    return key, float(strength)
    return None


def _combined(first: Finding, second: Finding) -> Finding:
    """Two statements about one material. The user's grade stands; otherwise the lower one does."""
    ours, theirs = first.reading, second.reading
    if theirs.family is None or (first.origin.source is Source.USER and ours.strength):
        return first
    taken = replace(second, name=first.name or second.name, notes=first.notes, obstacle=first.obstacle)
    if ours.family is None or (ours.family == CONCRETE and theirs.family in ("lightweight concrete", "lean concrete")):
        return taken
    if theirs.family != ours.family or theirs.strength is None:
        return first
    if ours.strength is None or second.origin.source is Source.USER:
        return taken
    if min(ours.strength, theirs.strength) >= _ROUNDING * max(ours.strength, theirs.strength):
        return taken if ours.note and not theirs.note else replace(first, reading=replace(ours, doubtful=False))
    note = f"The grade is {ours.grade} by {first.origin.detail} but {theirs.grade} by {second.origin.detail}."
    lower = first if ours.strength < theirs.strength else taken
    return replace(lower, notes=(*lower.notes, f"{note} The lower was taken."))


def _with_names(finding: Finding, names: list[str]) -> Finding:
    """The last resort, for a model with no materials or no grades."""
    for name in names:
        reading, family = grades.read_element_name(name), finding.reading.family
        if reading.family and (family is None or (reading.family == family and reading.strength)):
            origin = Origin(Source.MODEL, f"the name {shown(name)}")
            finding = replace(finding, reading=reading, origin=origin, guessed=finding.guessed or family is None)
            if reading.strength:
                break
    return finding


def _carrying(findings: list[Finding], *, one_section: bool = False) -> Finding | None:
    """Of several materials the weakest structural one stands for the whole solid, since their shares are unknown."""
    strong = [finding for finding in findings if finding.reading.family in STRUCTURAL]
    if len(findings) < 2 or not strong:
        return min(findings, key=lambda finding: finding.reading.family is not None, default=None)
    families = {finding.reading.family for finding in strong}
    others = [finding for finding in strong if finding.reading.family not in _STRENGTHS]
    concretes = [finding for finding in strong if finding.reading.family == CONCRETE]
    chosen = min(concretes or others or strong, key=lambda finding: finding.material.strength or 0)
    names = ", ".join(dict.fromkeys(shown(finding.name) for finding in strong))
    if concretes and len(families) > 1 and (one_section or others):
        mend = "Select it by its GlobalId and set concrete or steel, if one material carries it."
        return replace(chosen, obstacle=Reason("mixed_materials", f"It is made of several materials: {names}.", mend))
    if len({finding.reading for finding in strong}) > 1:
        note = f"Of the materials {names}, the weakest was taken for the whole member."
        return replace(chosen, notes=(*chosen.notes, note))
    return chosen
