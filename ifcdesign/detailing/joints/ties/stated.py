"""The ties that the settings give, and the makers' parts that they name."""

from dataclasses import dataclass, replace

from ifcdesign.checks.joints.tie_parts import JointTie, Shoe, TubeTie
from ifcdesign.checks.precast.catalogue import Catalogue
from ifcdesign.detailing.joints.ties.host import TUBE, USUAL_EMBEDMENT, USUAL_FLOOR, USUAL_LAP, Host
from ifcdesign.structure.cage import BarSource
from ifcdesign.structure.forces import KN
from ifcdesign.structure.notation import format_bars, parse_bars
from ifcdesign.structure.problems import Reason
from ifcdesign.structure.section import Point
from ifcdesign.structure.settings.ties import parse_loops, parse_positions, parse_shoes

JOINT_BARS = (12.0, 16.0, 20.0, 25.0)
SHOES_OF_A_COLUMN = 4


@dataclass(frozen=True, slots=True)
class Fixed:
    """Inner ties that are not ours to choose. With no `places`, they are ours to place."""

    source: BarSource
    inner: TubeTie | Shoe | None
    count: int
    places: tuple[Point, ...] | None = None


def stated_ties(host: Host) -> Fixed | Reason | None:
    settings = host.settings
    if settings.tie_shoes is None and settings.tie_bars is None:
        return None
    bars = parse_bars(settings.tie_bars or "none")
    inner: TubeTie | Shoe | Reason | None = None
    count = len(bars)
    if settings.tie_shoes:
        if bars or not host.upright.is_wall:
            return _unclear("tie_shoes is for a wall with no tie_bars.")
        count, name = parse_shoes(settings.tie_shoes)
        inner = _named_shoe(host, name)
    elif bars:
        inner = _tube_tie(host, bars[0], count)
    if isinstance(inner, Reason):
        return inner
    if not (settings.tie_positions_mm and host.upright.is_wall):
        return Fixed(BarSource.GIVEN, inner, count)
    positions = sorted(set(parse_positions(settings.tie_positions_mm)))
    if len(positions) != count:
        return _unclear(f"There are {count} ties and {len(positions)} different positions.")
    return Fixed(BarSource.GIVEN, inner, count, tuple((0.0, at - host.body.section.h / 2) for at in positions))


def wall_shoes(host: Host) -> list[Shoe]:
    """Those that may be suggested, the weakest first."""
    catalogue = Catalogue.of(host.sheet, "tie-shoes")
    shoes = (
        _shoe(catalogue, name) for name in catalogue["shoes"] if host.strengths.f_ck >= catalogue["least_f_ck_MPa"]
    )
    return sorted((shoe for shoe in shoes if shoe.lap_bars), key=lambda shoe: shoe.N_Rd)


def column_shoe(host: Host) -> Shoe | None:
    """The weakest that a setting or the column's parts name."""
    catalogue = Catalogue.of(host.sheet, "tie-shoes")
    text = host.settings.column_shoe or ", ".join(part.name for part in host.upright.member.parts)
    names = catalogue.named_in("column_shoes", text) if text else []
    if not names or host.strengths.f_ck < catalogue["least_f_ck_MPa"] or not host.main_bars:
        return None
    N_Rd, name = min((catalogue["column_shoes"][name]["N_Rd_kN"] * KN, name) for name in names)
    return Shoe(name, N_Rd, tuple(bar.diameter for bar in host.main_bars), SHOES_OF_A_COLUMN)


def joint_ties(host: Host) -> tuple[JointTie | None, tuple[float, ...]] | Reason:
    """The tie of a wall's vertical joints, with the thickest bar unless one is stated, and the z of those joints."""
    settings, half = host.settings, host.body.section.h / 2
    sides = {"found": host.upright.joined, "both": (True, True), "start": (True, False), "end": (False, True)}
    chosen = sides.get(settings.tie_joints or "none", (False, False))
    ends = tuple(z for z, is_tied in zip((-half, half), chosen, strict=True) if is_tied)
    if not ends or not host.upright.is_wall:
        return None, ()
    catalogue = Catalogue.of(host.sheet, "wire-loops")
    text, spacing = parse_loops(settings.tie_loops) if settings.tie_loops else (next(iter(catalogue["loops"])), None)
    if len(names := catalogue.named_in("loops", text)) != 1:
        return catalogue.lacks("loops", text)
    row, spacing = catalogue["loops"][names[0]], spacing or catalogue["spacing_mm"]
    reached = [pair for pair in zip(row["f_ck_MPa"], row["V_Rd_kN"], strict=True) if pair[0] <= host.strengths.f_ck]
    if not reached:
        return _too_weak(catalogue, min(row["f_ck_MPa"]))
    pairs = int(min(host.load.height, host.head) // spacing)
    return JointTie(settings.tie_joint_bar_mm or JOINT_BARS[-1], names[0], spacing, pairs, max(reached)[1] * KN), ends


def tube_of(host: Host, usual: float = TUBE) -> float:
    assumption = f"The ties are taken to be grouted into corrugated tubes of {usual:g} mm."
    return host.sheet.setting("tie_tube_mm", host.settings.tie_tube_mm, usual, assumption)


def _tube_tie(host: Host, diameter: float, count: int) -> TubeTie | Reason:
    sheet, settings, usual = host.sheet, host.settings, USUAL_EMBEDMENT + USUAL_FLOOR
    tie = host.tube_tie(diameter, tube_of(host))
    if tie.tube <= diameter:
        return _unclear(f"A bar of {diameter:g} mm does not go into a tube of {tie.tube:g} mm.")
    assumption = f"The tie bars are taken to project by {usual:g} mm."
    projection = sheet.setting("tie_projection_mm", settings.tie_projection_mm, usual, assumption)
    lap = sheet.setting("tie_lap_mm", settings.tie_lap_mm, USUAL_LAP, f"The ties are taken to lap by {USUAL_LAP:g} mm.")
    usual_bars = format_bars(tie.lap_bars) if host.upright.is_wall or count < 4 else "none"
    assumption = f"Each tie is taken to lap with {'the main bars' if usual_bars == 'none' else usual_bars}."
    lap_bars = parse_bars(sheet.setting("tie_lap_bars", settings.tie_lap_bars, usual_bars, assumption))
    return replace(tie, embedment=max(projection - host.depth, 0.0), lap=lap, lap_bars=lap_bars)


def _named_shoe(host: Host, text: str) -> Shoe | Reason:
    catalogue = Catalogue.of(host.sheet, "tie-shoes")
    if len(names := catalogue.named_in("shoes", text)) != 1:
        return catalogue.lacks("shoes", text)
    if host.strengths.f_ck < catalogue["least_f_ck_MPa"]:
        return _too_weak(catalogue, catalogue["least_f_ck_MPa"])
    return _shoe(catalogue, names[0])


def _shoe(catalogue: Catalogue, name: str) -> Shoe:
    row = catalogue["shoes"][name]
    return Shoe(name, row["N_Rd_kN"] * KN, parse_bars(row.get("lap_bars", "none")))


def _unclear(text: str) -> Reason:
    return Reason("ties_unclear", text, "Give either tie_bars or tie_shoes, and one position for each tie or none.")


def _too_weak(catalogue: Catalogue, least: float) -> Reason:
    text = f"The catalogue {catalogue.name} has no resistance for concrete or grout under {least:g} MPa."
    return Reason("not_in_catalogue", text, "Name a product of the catalogue, or give your own under [catalogues].")
