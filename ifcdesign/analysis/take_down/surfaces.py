"""The loads on each floor plate: its own weight, finishes, imposed load and snow."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from ifcdesign.analysis.bearings import Structure
from ifcdesign.analysis.bearings.pieces import JOINT, SIDE_GAP, STOREY, Piece
from ifcdesign.analysis.bearings.plates import Plate, closed
from ifcdesign.analysis.take_down.flow import G
from ifcdesign.eurocode.en1991.snow import roof_snow, shape_coefficient
from ifcdesign.structure.annex import Annex, Ledger
from ifcdesign.structure.floors import KPA, FloorUse, LoadDefaults, Slab
from ifcdesign.structure.forces import Action, LoadCase
from ifcdesign.structure.material import MaterialKind
from ifcdesign.structure.member import Kind

# EN 1991-1-1 3.3.2(1): a roof does not take snow and its imposed load together.
SNOW = LoadCase("S", Action.SNOW, group="roof")
_SLIVER = 450.0  # half the width of a gap between slabs that lets no snow through
_MOSTLY_OPEN = 0.7
_ROOF = "H"
_MISSING_ROOF = 5.0  # kPa: hollow cores with their roofing, so several times what glass or sheeting weighs


@dataclass(frozen=True, slots=True, eq=False)
class Zone:
    """Pressures in N/mm² on a part of a plate. `is_weight` marks that of the slabs themselves."""

    plan: BaseGeometry
    pressures: Mapping[LoadCase, float]
    notes: tuple[str, ...]
    is_weight: bool = False


class Surfaces:
    def __init__(self, structure: Structure, defaults: LoadDefaults, annex: Annex, snow_kPa: float | None) -> None:
        self._scene, self._defaults, self._annex, self._snow_kPa = structure.scene, defaults, annex, snow_kPa
        self._plates = plates = [node.plate for node in structure.nodes if node.plate]
        self._covers = [_filled(plate.outline) for plate in plates]
        self._tree = shapely.STRtree(self._covers)
        self._tops = np.array([max(slab.top for slab in plate.slabs) for plate in plates])
        self._topped: dict[int, float] = defaultdict(float)
        areas: dict[str, float] = defaultdict(float)
        for plate in plates:
            for topping in plate.toppings:
                self._topped[topping.index] += topping.plan.intersection(plate.outline).area
            for slab in plate.slabs:
                areas[(self._use(plate, slab).category or defaults.category)[0]] += slab.plan.area
        areas.pop(_ROOF, None)
        self._usual = Counter(areas).most_common(1)[0][0] if areas else defaults.category[0]

    def imposed(self, category: str | None) -> LoadCase:
        """`Q` is the category that most of the floors have."""
        letter = (category or self._usual)[0]
        name = "Q" if letter == self._usual else f"Q-{letter}"
        return LoadCase(name, Action.IMPOSED, letter, SNOW.group if letter == _ROOF else name)

    def zones(self, plate: Plate) -> list[Zone]:
        sky = shapely.Polygon() if plate.grounded else self._open_to_the_sky(plate)
        is_roof = sky.area >= _MOSTLY_OPEN * plate.outline.area and not self._is_terrace(plate, sky)
        alike: dict[tuple[object, ...], list[Piece]] = defaultdict(list)
        for piece in plate.slabs:
            use = self._use(plate, piece)
            alike[use.category, use.imposed_kPa, use.finishes_kPa, round(_pitch(piece.slab))].append(piece)
        zones = list(self._weights(plate))
        for pieces in alike.values():
            plan = plate.outline if len(alike) == 1 else closed([piece.plan for piece in pieces], SIDE_GAP)
            for own, use in self._uses(plate, plan, self._use(plate, pieces[0])):
                for part, outside in ((own.difference(sky), False), (own.intersection(sky), True)):
                    if part.area > 1e4:
                        zones.append(self._zone(part, pieces[0], use, outside, outside and is_roof))
        return zones

    def missing_roof(self, plan: BaseGeometry) -> Zone:
        ledger = Ledger(self._annex)
        notes = [f"A roof of {plan.area / 1e6:.0f} m² is not modelled, and is taken to weigh {_MISSING_ROOF:g} kPa."]
        pressures = {G: KPA * _MISSING_ROOF, SNOW: KPA * self._snow(ledger, 0.0, notes)}
        return Zone(plan, pressures, (*notes, *ledger.assumptions()))

    def _use(self, plate: Plate, piece: Piece) -> FloorUse:
        """What is stated of a screed that covers most of a slab holds for all of it."""
        assert piece.slab is not None
        use = piece.slab.use
        for topping in plate.toppings:
            over = topping.slab.use if topping.slab else FloorUse()
            if over.origins and topping.plan.intersection(piece.plan).area > piece.plan.area / 2:
                use = self._heavier(use, over)
        return use

    def _uses(self, plate: Plate, plan: BaseGeometry, use: FloorUse) -> Iterator[tuple[BaseGeometry, FloorUse]]:
        """The parts under smaller screeds that have a use of their own, and then the rest."""
        for topping in plate.toppings:
            if topping.slab and topping.slab.use.origins and (own := self._heavier(use, topping.slab.use)) != use:
                yield plan.intersection(topping.plan), own
                plan = plan.difference(topping.plan)
        yield plan, use

    def _heavier(self, use: FloorUse, over: FloorUse) -> FloorUse:
        """Of two stated loads the greater, whether each is given as a figure or as a category."""

        def imposed(of: FloorUse) -> float:
            if of.imposed_kPa is not None:
                return of.imposed_kPa
            return self._q_k(Ledger(self._annex), of.category) if of.category else -1.0

        heavy, light = (over, use) if imposed(over) >= imposed(use) else (use, over)
        category, finishes = heavy.category or light.category, _greater(use.finishes_kPa, over.finishes_kPa)
        return replace(use, category=category, imposed_kPa=heavy.imposed_kPa, finishes_kPa=finishes)

    def _weights(self, plate: Plate) -> Iterator[Zone]:
        alike: dict[tuple[float, str], list[Piece]] = defaultdict(list)
        for piece in plate.slabs:
            alike[round(piece.weight / piece.plan.area, 5), piece.slab.weighed if piece.slab else ""].append(piece)
        for (_, weighed), pieces in alike.items():
            plan = plate.outline if len(alike) == 1 else closed([piece.plan for piece in pieces], SIDE_GAP)
            yield Zone(plan, {G: sum(piece.weight for piece in pieces) / plan.area}, (weighed,), is_weight=True)
        for piece in plate.toppings:
            if piece.slab and (plan := piece.plan.intersection(plate.outline)).area > 0:
                yield Zone(plan, {G: piece.weight / self._topped[piece.index]}, (piece.slab.weighed,), is_weight=True)

    def _open_to_the_sky(self, plate: Plate) -> BaseGeometry:
        top, sky = max(piece.top for piece in (*plate.slabs, *plate.toppings)), plate.outline
        above = [k for k in self._tree.query(sky).tolist() if self._tops[k] > top + JOINT]
        for k in sorted(above, key=lambda k: self._tops[k]):
            if (sky := sky.difference(self._covers[k])).area < 1e4:
                return shapely.Polygon()
        if sky.area > 0.99 * plate.outline.area:
            return plate.outline
        return sky.buffer(-_SLIVER, join_style="mitre").buffer(_SLIVER, join_style="mitre").intersection(plate.outline)

    def _is_terrace(self, plate: Plate, sky: BaseGeometry) -> bool:
        """Whether a storey rises beside it or out of it, so that people may well walk on it."""
        top = max(slab.top for slab in plate.slabs)
        rising = {
            other
            for slab in plate.slabs
            for other in self._scene.near(slab, Kind.COLUMN, Kind.WALL)
            if other.top > top + STOREY and other.bottom < top + JOINT
        }
        inner = sky.buffer(-_SLIVER)
        return any(plate.outline.area < 40e6 or inner.intersects(other.plan) for other in rising)

    def _zone(self, plan: BaseGeometry, piece: Piece, use: FloorUse, outside: bool, is_roof: bool) -> Zone:
        ledger, notes = Ledger(self._annex), list[str]()
        is_roof = use.category == _ROOF or (is_roof and use.category is None and use.imposed_kPa is None)
        category = _ROOF if is_roof else use.category or self._defaults.category
        imposed, finishes = use.imposed_kPa, use.finishes_kPa
        if imposed is None:
            imposed = self._q_k(ledger, category)
            if not is_roof:
                which = f"of category {category}" if use.category else f"are taken as category {category} and"
                notes.append(f"Floors {which} carry {imposed:g} kPa of imposed load, with no reduction for area.")
        elif use.category is None:
            notes.append(f"The imposed load is taken to be of category {category}.")
        if finishes is None:
            light = piece.is_of(MaterialKind.STEEL, MaterialKind.OTHER)
            roofing = self._defaults.light_roofing_kPa if light else self._defaults.roofing_kPa
            finishes = roofing if is_roof else self._defaults.finishes_kPa
            what = "Roofing is" if is_roof else "Floor finishes and light partitions are"
            notes.append(f"{what} taken as {finishes:g} kPa.")
        pitch = _pitch(piece.slab)
        pressures = {G: finishes / math.cos(math.radians(pitch))}
        snow = self._snow(ledger, pitch, notes) if outside or is_roof else 0.0
        if snow:
            pressures[SNOW] = snow
        # Under snow that is no lighter, the imposed load of a roof can decide nothing.
        if imposed and not (is_roof and imposed <= snow):
            pressures[self.imposed(category)] = imposed
        return Zone(plan, {case: KPA * value for case, value in pressures.items()}, (*notes, *ledger.assumptions()))

    def _q_k(self, ledger: Ledger, category: str) -> float:
        """A letter alone stands for the heaviest of its kinds."""
        table = self._annex.parameters["q_k_kPa"].value
        assert isinstance(table, Mapping)
        keys = [key for key in table if key.startswith(category)] or [key for key in table if key[0] == category[0]]
        return ledger[f"q_k_kPa.{max(keys, key=table.__getitem__)}"]

    def _snow(self, ledger: Ledger, pitch: float, notes: list[str]) -> float:
        s_k = self._defaults.snow_kPa if self._snow_kPa is None else self._snow_kPa
        if self._snow_kPa is None:
            notes.append(f"The snow on the ground is taken as {s_k:g} kPa.")
        mu = shape_coefficient(pitch_deg=pitch, mu_1_flat=ledger["snow_shape_mu_1"])
        if snow := roof_snow(mu=mu, C_e=ledger["snow_C_e.normal"], C_t=1.0, s_k=s_k):
            notes.append(f"Slabs with none above them carry {snow:.3g} kPa of snow, with no drifts.")
        return snow


def _greater(one: float | None, other: float | None) -> float | None:
    return max((value for value in (one, other) if value is not None), default=None)


def _filled(outline: BaseGeometry) -> BaseGeometry:
    """Shafts and stair wells are roofed by something."""
    return shapely.union_all(shapely.polygons(shapely.get_exterior_ring(shapely.get_parts(outline))))


def _pitch(slab: Slab | None) -> float:
    """In degrees: that of the flattest quarter of the faces, since it takes the most snow."""
    if slab is None or slab.faces is None:
        return 0.0
    normals = np.cross(slab.faces[:, 1] - slab.faces[:, 0], slab.faces[:, 2] - slab.faces[:, 0])
    pitches = np.degrees(np.arctan2(np.hypot(normals[:, 0], normals[:, 1]), np.abs(normals[:, 2])))
    order = np.argsort(pitches)
    areas = np.cumsum(np.abs(normals[order, 2]))
    return float(pitches[order[np.searchsorted(areas, areas[-1] / 4)]])
