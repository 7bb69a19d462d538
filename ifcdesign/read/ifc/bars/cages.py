"""Builds the cage of one member from the rods that serve it."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

import numpy as np
import shapely

from ifcdesign.read.ifc.bars.ends import PROJECTING, of_joints, over_end_cuts
from ifcdesign.read.ifc.bars.gables import Gable
from ifcdesign.read.ifc.bars.hosts import IN_THE_COVER, Host, Use
from ifcdesign.read.ifc.bars.links import link_stations
from ifcdesign.read.ifc.bars.runs import without_doubles
from ifcdesign.read.ifc.bars.summary import summarise
from ifcdesign.read.ifc.bars.wall_ties import of_ties
from ifcdesign.read.ifc.bars.walls import wall_stations
from ifcdesign.read.ifc.bars.zones import link_zones
from ifcdesign.structure.arrays import Floats
from ifcdesign.structure.cage import Bar, BarSource, Cage, Links
from ifcdesign.structure.member import Kind, Member
from ifcdesign.structure.origin import Origin, Source
from ifcdesign.structure.section import Section

_USUAL_F_YK = 500.0
# EN 1992-1-1 3.2.2(3): the rules hold up to this strength.
_HIGHEST_F_YK = 600.0


@dataclass(frozen=True, slots=True)
class _Grade:
    f_yk: float
    origin: Origin | None
    notes: tuple[str, ...] = ()


def with_cage(member: Member, host: Host, gable: Gable | None) -> Member:
    """The member with its modelled cage, or with a note where its bars do not amount to one."""
    own = [use for use in host.uses if host.holds(use)]
    if not own:
        return member
    links = _links(host, gable)
    loose = _outside_links(own, host) if links else set()
    own = [use for use in own if use not in loose]
    apart = of_ties(own, host.body) if host.kind is Kind.WALL else of_joints(own, host)
    own = [use for use in own if use not in apart]
    bars = tuple(without_doubles([bar for use in own for bar in use.bars]))
    if gable and bars:
        bars, links = gable.bars_to_the_top(bars), gable.links_to_the_top(links)
    if not _is_cage(bars, links, host.body.length) or (not links and _of_a_neighbour(bars, host)):
        note = (
            f"The model has {_count(len(own) + len(apart))} in this member, such as starters or links alone, "
            "but no cage along it. They are not counted."
        )
        return replace(member, notes=(*member.notes, note))
    cover, projects = _cover(own, host)
    grade = _grade(own, member.settings.f_yk_MPa)
    notes = list(grade.notes)
    if loose:
        notes.append(f"Not counted: {_count(len(loose))} along the member but outside its links.")
    if apart:
        joints = "vertical ties" if host.kind is Kind.WALL else "corbels, dapped ends or the next span"
        notes.append(f"Not counted as main bars: {_count(len(apart))} of {joints}.")
    if gable:
        notes.append("Bars that stop at the sloping top count as reaching the greatest height.")
    if projects:
        notes.append(
            "Some bars reach out of the section. Only the steel inside it is counted and has its cover measured."
        )
    summary = summarise(host.kind, bars, links, host.body)
    if host.kind is not Kind.WALL and host.body.cuts:
        drawn = bars, links
        bars, links = over_end_cuts(bars, links, host.body, is_beam=host.kind is Kind.BEAM)
        if (bars, links) != drawn:
            notes.append("Bars and links that stop at a notched or skew end count as reaching the end of the member.")
    cage = Cage(BarSource.MODELLED, bars, links, cover, grade.f_yk, summary, tuple(notes))
    origins = dict(member.origins)
    origins.setdefault("bars", Origin(Source.MODEL, f"{_count(len(own))} in the model"))
    if grade.origin:
        origins["f_yk_MPa"] = grade.origin
    return replace(member, modelled=cage, origins=origins)


def _count(bars: int) -> str:
    return "1 bar" if bars == 1 else f"{bars} bars"


def _links(host: Host, gable: Gable | None) -> tuple[Links, ...]:
    if host.kind is Kind.WALL:
        stations = wall_stations([course for use in host.uses for course in use.courses], host.body, gable)
    else:
        stations = link_stations([piece for use in host.uses for piece in use.pieces], host.outline)
    return link_zones(stations, host.body.length)


def _outside_links(uses: Sequence[Use], host: Host) -> set[Use]:
    """The bars of a slab or wall that run in the cover of a member. Where most bars lie there, they are its own."""
    plans = [piece.plan for use in uses for piece in use.pieces]
    if not plans:
        return set()
    held = shapely.MultiPoint(np.unique(np.vstack(plans).round(), axis=0)).convex_hull
    along = [use for use in uses if use.bars]
    loose = {
        use for use in along if all(held.distance(shapely.Point(bar.y, bar.z)) > bar.diameter / 2 for bar in use.bars)
    }
    return loose if 2 * len(loose) < len(along) else set()


def _is_cage(bars: Sequence[Bar], links: Sequence[Links], length: float) -> bool:
    """Main bars along most of the member, and either links or two bars that run nearly from end to end."""
    if _covered(bars, length) < 0.5 * length:
        return False
    return _covered(links, length) >= 0.25 * length or sum(_covered([bar], length) >= 0.7 * length for bar in bars) >= 2


def _of_a_neighbour(bars: Sequence[Bar], host: Host) -> bool:
    """Whether all lie at one end of a wall, or in the cover of one face of a column, where another member overlaps."""
    section = host.body.section
    y_min, z_min, y_max, z_max = section.bounds
    depths = np.array([(bar.z - z_min, z_max - bar.z, bar.y - y_min, y_max - bar.y) for bar in bars]).max(axis=0)
    if host.kind is Kind.WALL:
        return bool(depths[:2].min() < min(section.b, section.h / 4))
    return host.kind is Kind.COLUMN and bool(depths.min() < IN_THE_COVER)


def _covered(stretches: Iterable[Bar | Links], length: float) -> float:
    covered = reached = 0.0
    for stretch in sorted(stretches, key=lambda stretch: stretch.start):
        end = min(stretch.end, length)
        covered += max(end - max(stretch.start, reached), 0.0)
        reached = max(reached, end)
    return covered


def _cover(uses: Sequence[Use], host: Host) -> tuple[float, bool]:
    """The least cover to the faces of the section, and whether some steel projects from it."""
    covers, projects = [], False
    lines = [(use.rod.diameter, _segments(use, host.body.length)) for use in uses]
    if host.kind is Kind.WALL:
        lines = _away_from_ends(lines, host.body.section)
    shapes = {(diameter, segments[:, :, 1:].round(2).tobytes()): segments[:, :, 1:] for diameter, segments in lines}
    for (diameter, _), segments in shapes.items():
        depths = host.outline.depths(segments)
        if not depths.all() and host.outline.reach_outside(segments.reshape(-1, 2)) > PROJECTING:
            projects = True
            # A straight that goes out says nothing of cover, and nor do the pieces of a bend on the way out.
            lengths = np.linalg.norm(segments[:, 1] - segments[:, 0], axis=1)
            depths = depths[(depths > 0) & ((lengths > 3 * diameter) | (lengths < 0.1))]
        covers += list(depths - diameter / 2)
    return max(round(float(min(covers, default=0.0)), 1), 0.0), projects


def _segments(use: Use, length: float) -> Floats:
    """The ends of the rod's straight pieces, as far as they are within the member's length."""
    points = use.points.copy()
    # A bar ends flat, so the steel reaches no farther than its axis does.
    for tip, before in ((0, 1), (-1, -2)):
        back = use.points[before] - use.points[tip]
        points[tip] += back * min(use.rod.diameter / 2 / np.linalg.norm(back), 0.4)
    return _clipped(np.stack([points[:-1], points[1:]], axis=1), 0, 0.0, length)


def _away_from_ends(lines: list[tuple[float, Floats]], section: Section) -> list[tuple[float, Floats]]:
    """The end of a wall is often a corner with another, where bars run on. It counts only if all the steel is there."""
    _, z_min, _, z_max = section.bounds
    inset = min(section.b, section.h / 4)
    inner = [(diameter, _clipped(segments, 2, z_min + inset, z_max - inset)) for diameter, segments in lines]
    return inner if any(len(segments) for _, segments in inner) else lines


def _clipped(segments: Floats, axis: int, low: float, high: float) -> Floats:
    values = segments[:, :, axis]
    segments = segments[(values.max(axis=1) >= low) & (values.min(axis=1) <= high)]
    values, steps = segments[:, :, axis], segments[:, 1] - segments[:, 0]
    rise = np.where(steps[:, axis] == 0, 1.0, steps[:, axis])
    shifts = (np.clip(values, low, high) - values) / rise[:, None]
    return np.asarray(segments + shifts[:, :, None] * steps[:, None, :])


def _grade(uses: Sequence[Use], stated: float | None) -> _Grade:
    if stated is not None:
        return _Grade(stated, None)
    grades = {min(use.rod.f_yk, _HIGHEST_F_YK) for use in uses if use.rod.f_yk is not None}
    if any(use.rod.f_yk is None for use in uses) and min(grades, default=_USUAL_F_YK) >= _USUAL_F_YK:
        which = "some of the bars" if grades else "the bars"
        note = f"The model gives no grade for {which}: f_yk = {_USUAL_F_YK:g} MPa is assumed. Set f_yk_MPa to state it."
        return _Grade(_USUAL_F_YK, Origin(Source.ASSUMED, f"no grade on {which}"), (note,))
    f_yk = min(grades)
    notes = (f"The bars have several grades. The lowest, f_yk = {f_yk:g} MPa, is used for all.",)
    return _Grade(f_yk, Origin(Source.MODEL, "the grade of the bars"), notes if len(grades) > 1 else ())
