"""The robustness class of a building, and the members that it asks ties of."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, replace

from ifcdesign.eurocode.en1991_1_7.classes import WITH_VERTICAL_TIES, consequence_class
from ifcdesign.structure.annex import DesignBasis, Ledger, Use
from ifcdesign.structure.building import Building
from ifcdesign.structure.load_path import LoadPath
from ifcdesign.structure.material import MaterialKind
from ifcdesign.structure.member import Kind, Member
from ifcdesign.structure.origin import Origin, Source
from ifcdesign.structure.settings.precast import PrecastSettings

LOWEST_STOREY = 2000.0
_USES: dict[str, Use] = {"A": "residential", "B": "office", "D": "commercial"}
_PRECAST_INPUTS = tuple(name for name in PrecastSettings.model_fields if name != "precast")


@dataclass(frozen=True, slots=True)
class Robustness:
    """`name` is 1, 2a, 2b, 3a or 3b, and `storeys` include the basements."""

    name: str
    storeys: int
    origin: Origin
    assumptions: tuple[str, ...] = ()

    @property
    def needs_vertical_ties(self) -> bool:
        return self.name in WITH_VERTICAL_TIES

    def is_precast(self, member: Member) -> bool:
        """Whoever states a class with vertical ties wants them in every wall that is not known to be cast in place."""
        settings = member.settings
        if settings.asks_for_ties or settings.precast is not None:
            return settings.asks_for_ties or bool(settings.precast)
        if member.kind is Kind.WALL:
            return self.origin.stated and self.needs_vertical_ties
        return any(getattr(settings, name) is not None for name in _PRECAST_INPUTS)

    def ties(self, member: Member) -> bool:
        wanted = member.settings.asks_for_ties or self.needs_vertical_ties
        return wanted and is_concrete_upright(member) and self.is_precast(member)


def is_concrete_upright(member: Member) -> bool:
    return member.kind in (Kind.WALL, Kind.COLUMN) and member.material.kind is MaterialKind.CONCRETE


def extent_of(member: Member) -> tuple[float, float]:
    """The levels of its foot and head."""
    assert member.body is not None
    frame = member.body.frame
    return frame.origin[2], frame.origin[2] + member.body.length * frame.x[2]


def may_need_ties(building: Building, basis: DesignBasis) -> bool:
    """Before the floors are found, so with as many storeys as the height allows."""
    foot, head = _foot_and_head(building)
    most = basis.occupancy.storeys or max(int((head - foot) // LOWEST_STOREY), 1)
    found = robustness_of(building, replace(basis, occupancy=replace(basis.occupancy, storeys=most)), None)
    return any(map(found.ties, building.members))


def robustness_of(building: Building, basis: DesignBasis, path: LoadPath | None) -> Robustness:
    stated, annex = basis.occupancy, Ledger(basis.annex)
    foot, head = _foot_and_head(building)
    found = [level.elevation for level in path.levels] if path else []
    named = [storey.elevation for storey in building.storeys if storey.elevation < head - LOWEST_STOREY]
    # A model may leave out some floors, or all of them.
    standing = [] if found else [bottom for bottom, _ in _extents(building)]
    floors = max((_apart(foot, levels) for levels in (found, [*named, head], [*standing, head])), key=len) or [head]
    ground = foot if stated.ground is None else stated.ground
    below = sum(level < ground + LOWEST_STOREY for level in floors[:-1])
    basements = below if stated.basements is None else stated.basements
    if stated.ground is None and 0 < basements < len(floors):
        ground = floors[basements - 1]
    storeys, height = stated.storeys or max(len(floors) - basements, 1), stated.height or floors[-1] - ground
    given = (basis.consequence_class or "").removeprefix("CC")
    if given not in ("", "2", "3"):
        return Robustness(given, storeys + basements, Origin(Source.USER, "consequence_class"))

    use = stated.use or _use_of(path)
    name = consequence_class(use=use, storeys=storeys, basements=basements, height=height, annex=annex)
    grounds = (
        f"{storeys} storey{'s' * (storeys > 1)} above ground and {basements} below, a height of "
        f"{height / 1000:.1f} m and {use.replace('_', ' ')} use"
    )
    sentence = f"The robustness class is taken as {name}, from {grounds}."
    if given and name[0] != given:
        within = "3a" if given == "3" else "2a" if name == "1" else "2b"
        sentence = f"The robustness class is taken as {within} to suit CC{given}, although {grounds} give {name}."
        name = within
    elif not given and name[0] == "3":
        sentence += " The load factors of CC3 are used only if consequence_class says so."
    assumptions = (f'{sentence} To fix it, set consequence_class, such as "CC{name}".', *annex.assumptions())
    return Robustness(name, storeys + basements, Origin(Source.DERIVED, grounds), assumptions)


def _extents(building: Building) -> list[tuple[float, float]]:
    return [extent_of(member) for member in building.members if member.body and member.kind in (Kind.WALL, Kind.COLUMN)]


def _foot_and_head(building: Building) -> tuple[float, float]:
    extents = _extents(building)
    return min((foot for foot, _ in extents), default=0.0), max((head for _, head in extents), default=0.0)


def _apart(foot: float, levels: Iterable[float]) -> list[float]:
    """Those that have room for a storey under them."""
    kept = [foot]
    for level in sorted(levels):
        kept += [level] * (level >= kept[-1] + LOWEST_STOREY)
    return kept[1:]


def _use_of(path: LoadPath | None) -> Use:
    """By the category that most floors have."""
    floors = [[c for c in level.loads if c.category and c.category != "H"] for level in (path.levels if path else ())]
    found = Counter(
        (max(cases, key=level.loads.__getitem__).category or "")[0]
        for level, cases in zip(path.levels if path else (), floors, strict=True)
        if cases
    )
    return _USES.get(found.most_common(1)[0][0], "other") if found else "office"
