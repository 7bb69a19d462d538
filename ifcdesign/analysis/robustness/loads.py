"""The load of one storey on a wall or column, in the accidental combination."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass

import numpy as np

from ifcdesign.analysis.bearings.pieces import DEEPEST_FLOOR
from ifcdesign.analysis.robustness.classes import LOWEST_STOREY, extent_of
from ifcdesign.analysis.robustness.uprights import Upright
from ifcdesign.structure.annex import DesignBasis, Ledger
from ifcdesign.structure.building import Building
from ifcdesign.structure.diagrams import Diagrams
from ifcdesign.structure.forces import KN, Action, LoadCase, N, State
from ifcdesign.structure.load_path import Bearing, LoadPath
from ifcdesign.structure.member import Kind
from ifcdesign.structure.origin import Origin, Source

UNIT_WEIGHT = 25e-6  # N/mm³, EN 1991-1-1 Table A.1

_TAKEN_DOWN = (
    "The tie force is one storey's load from the take-down, with the loads of [[floors]] or their defaults. "
    "tie_load_kN states it."
)
_NO_FLOOR = "No floor bears on the member in the model, so its tie force is its weight. tie_load_kN states a floor."
_FROM_ROWS = "The tie force is what the axial force gains in this storey, in the {} combination. tie_load_kN states it."
_WHOLE = (
    "The tie force is the whole axial force of the {} combination, whatever it holds. tie_load_kN states one floor."
)


@dataclass(frozen=True, slots=True)
class StoreyLoad:
    """`floor` and `weight` act together at `z` in the member's axes. `height` is that of one storey of the member.

    A load that is `at_most` may hold the storeys above too.
    """

    floor: float
    weight: float
    height: float
    origin: Origin
    z: float = 0.0
    at_most: bool = False


class StoreyLoads:
    """From a setting, else from the take-down, else from the member's rows."""

    def __init__(
        self, building: Building, basis: DesignBasis, path: LoadPath | None, forces: Mapping[str, Diagrams]
    ) -> None:
        self._basis, self._forces = basis, forces
        self._levels = [level.elevation for level in path.levels] if path else []
        uprights = (m for m in building.members if m.body and m.kind in (Kind.WALL, Kind.COLUMN))
        self._feet = {member.global_id: extent_of(member)[0] for member in uprights}
        self._on: dict[str | None, list[Bearing]] = defaultdict(list)
        self._under: dict[str, list[Bearing]] = defaultdict(list)
        for bearing in path.bearings if path else ():
            self._on[bearing.lower].append(bearing)
            self._under[bearing.upper].append(bearing)

    def supports_of(self, upright: Upright) -> list[str | None]:
        return [bearing.lower for bearing in self._under.get(upright.member.global_id, ())]

    def of(self, upright: Upright, annex: Ledger) -> StoreyLoad | None:
        member, body = upright.member, upright.body
        if member.settings.tie_load_kN is None:
            found = self._taken_down(upright, annex)
            # The model may lack the floor that the member's rows hold.
            gained = None if found and found.floor > 0 else self._from_rows(upright, annex)
            return gained if gained and not (found and gained.at_most) else found or self._from_any_row(upright)
        origin = member.origins.get("tie_load_kN", Origin(Source.USER, "settings"))
        storeys = self._storeys(upright)
        weight = UNIT_WEIGHT * body.volume / storeys
        return StoreyLoad(member.settings.tie_load_kN * KN, weight, body.length / storeys, origin)

    def _storeys(self, upright: Upright) -> int:
        return 1 + sum(upright.bottom + LOWEST_STOREY < level < upright.top - LOWEST_STOREY for level in self._levels)

    def _taken_down(self, upright: Upright, annex: Ledger) -> StoreyLoad | None:
        key, frame = upright.member.global_id, upright.body.frame
        # What stands on the member hangs from its own ties.
        floors = [b for b in self._on.get(key, ()) if self._feet.get(b.upper, -np.inf) < upright.top - DEEPEST_FLOOR]
        near_floor = any(upright.bottom + DEEPEST_FLOOR < level < upright.top + LOWEST_STOREY for level in self._levels)
        has_floor = any(case.action is not Action.PERMANENT for bearing in floors for case in bearing.loads)
        if key not in self._under or not (near_floor or has_floor):
            return None
        own = _summed(self._under[key])
        for case, size in _summed(self._on.get(key, ())).items():
            own[case] -= size
        storeys = self._storeys(upright)
        weight = max(self._accidental(own, annex), 0.0) / storeys
        by_floor = ((self._accidental(_summed(one), annex), one) for one in _by_floor(floors))
        floor, heaviest = max(by_floor, key=lambda pair: pair[0], default=(0.0, []))
        sizes = np.array([abs(sum(bearing.loads.values())) for bearing in heaviest])
        z = 0.0
        if floor > 0 and upright.is_wall:
            places = frame.to_local(np.array([bearing.point for bearing in heaviest]))[:, 2]
            z = float(sizes @ places / sizes.sum()) * floor / (floor + weight)
        origin = Origin(Source.DERIVED, _TAKEN_DOWN if floor > 0 else _NO_FLOOR)
        return StoreyLoad(max(floor, 0.0), weight, upright.body.length / storeys, origin, z)

    def _accidental(self, loads: Mapping[LoadCase, float], annex: Ledger) -> float:
        """EN 1990 (6.11b), with each action leading in turn. No variable load relieves."""
        total, gains = 0.0, defaultdict[Action, float](float)
        for case, size in loads.items():
            if case.action is Action.PERMANENT:
                total += size
            elif case.action is not Action.ACCIDENTAL and size > 1:
                entry = self._psi_entry(case, annex)
                psi_2 = annex[f"psi_2.{entry}"]
                total += psi_2 * size
                if annex[f"accidental_leading_psi.{case.action}"] == 1:
                    gains[case.action] += (annex[f"psi_1.{entry}"] - psi_2) * size
        return total + max(gains.values(), default=0.0)

    def _psi_entry(self, case: LoadCase, annex: Ledger) -> str:
        if case.action is Action.IMPOSED:
            return (case.category or "D")[0]
        snow = self._basis.snow_kPa
        is_heavy = case.action is Action.SNOW and (snow is None or snow >= annex["heavy_snow_from_kPa"])
        return "heavy_snow" if is_heavy else case.action

    def _from_rows(self, upright: Upright, annex: Ledger) -> StoreyLoad | None:
        is_frequent = annex["accidental_leading_psi.imposed"] == 1
        state, name = (State.SLS_FREQ, "frequent") if is_frequent else (State.SLS_QP, "quasi-permanent")
        own = self._compression(upright, state)
        if own is None:
            return None
        weight, height = UNIT_WEIGHT * upright.body.volume, upright.body.length
        alone = len(upright.above) == 1 and len(upright.above[0].below) == 1
        above = self._compression(upright.above[0], state) if alone else None
        if above is not None and own - above > weight:
            return StoreyLoad(own - above - weight, weight, height, Origin(Source.DERIVED, _FROM_ROWS.format(name)))
        origin = Origin(Source.DERIVED, _WHOLE.format(name))
        return StoreyLoad(max(own - weight, 0.0), weight, height, origin, at_most=True)

    def _from_any_row(self, upright: Upright) -> StoreyLoad | None:
        """An accidental row holds one storey's load at least. So does an ultimate one, which is too much lower down."""
        states = {State.ACC: "accidental"} | ({} if upright.above else {State.ULS: "ultimate"})
        weight = UNIT_WEIGHT * upright.body.volume
        for state, name in states.items():
            if (own := self._compression(upright, state)) and own > weight:
                origin = Origin(Source.DERIVED, _WHOLE.format(name))
                return StoreyLoad(own - weight, weight, upright.body.length, origin, at_most=True)
        return None

    def _compression(self, upright: Upright, state: State) -> float | None:
        forces = self._forces.get(upright.member.global_id)
        return float(-forces.of(state).values[..., N].min()) if forces and state in forces.states else None


def _summed(bearings: Iterable[Bearing]) -> dict[LoadCase, float]:
    total: dict[LoadCase, float] = defaultdict(float)
    for bearing in bearings:
        for case, size in bearing.loads.items():
            total[case] += size
    return total


def _by_floor(bearings: Iterable[Bearing]) -> list[list[Bearing]]:
    floors: list[list[Bearing]] = []
    for bearing in sorted(bearings, key=lambda bearing: bearing.point[2]):
        if not floors or bearing.point[2] > floors[-1][0].point[2] + LOWEST_STOREY:
            floors.append([])
        floors[-1].append(bearing)
    return floors
