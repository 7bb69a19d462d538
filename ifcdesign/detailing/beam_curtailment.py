"""Stops a part of a beam's suggested bars where the moments no longer need them."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from ifcdesign.checks.case import Case
from ifcdesign.checks.concrete.bars import bond_of
from ifcdesign.checks.concrete.beam import beam_web
from ifcdesign.checks.concrete.beam_detailing import FACES
from ifcdesign.checks.concrete.situation import cage_of
from ifcdesign.checks.concrete.web import Web
from ifcdesign.checks.rule import Trial
from ifcdesign.checks.sheet import Verdict
from ifcdesign.checks.tasks import Task, together
from ifcdesign.detailing.cages.seats import layers_of
from ifcdesign.detailing.designer import Designer, Rules
from ifcdesign.detailing.materials import Stock
from ifcdesign.structure.arrays import Floats
from ifcdesign.structure.cage import Bar, BarSource, Cage
from ifcdesign.structure.forces import MY, N, State
from ifcdesign.structure.notation import format_bars
from ifcdesign.structure.result import Check, Status, largest_utilisation

# A second length of bar is worth its trouble if it saves this share of the main steel.
_LEAST_SAVING = 0.04
_LEAST_STOP, _ROUNDING = 300.0, 50.0
_LEAST_THROUGH = {"bottom": 0.5, "top": 0.3}
_SAME_UTILISATION = 0.005
_STATIONS = 81
_LAYER_GAP = 40.0  # over the size of the bars

Stretch = tuple[float, float]


@dataclass(frozen=True, slots=True)
class _Cut:
    """These bars of a face run only over `stretches`, which saves the volume `saving`."""

    face: str
    bars: tuple[Bar, ...]
    stretches: tuple[Stretch, ...]
    saving: float


def curtailing(designer: Designer) -> Designer:
    def design(cases: Sequence[Case], rules: Rules) -> Task[list[Verdict]]:
        verdicts = yield from designer.design(cases, rules)
        return (yield from _curtailed(verdicts, rules))

    return replace(designer, design=design)


def _curtailed(verdicts: list[Verdict], rules: Rules) -> Task[list[Verdict]]:
    """One curtailed cage for all, if each member fares with it as it did with the full one."""
    if not _may_curtail(verdicts):
        return verdicts
    cases = [verdict.case for verdict in verdicts]
    cage, length = cage_of(cases[0]), cases[0].body.length
    worthwhile = _LEAST_SAVING * length * sum(bar.area for bar in cage.bars)
    found = (max(_cuts(cases, face), key=lambda cut: cut.saving, default=None) for face in FACES)
    cuts = sorted((cut for cut in found if cut), key=lambda cut: -cut.saving)
    while sum(cut.saving for cut in cuts) >= worthwhile:
        shorter = _with_cuts(cage, cuts)
        trials = yield from together(Trial(replace(case, cage=shorter), rules).run(until=_is_unmet) for case in cases)
        again = [trial.sheet.close() for trial in trials]
        if all(map(_fares_alike, verdicts, again)):
            return again
        cuts.pop()
    return verdicts


def _may_curtail(verdicts: list[Verdict]) -> bool:
    first = verdicts[0].case
    return all(
        (case := verdict.case).cage == first.cage
        and cage_of(case).source is BarSource.SUGGESTED
        and not (verdict.failing or case.tentative or case.member.settings.gives_bars or case.forces.gap)
        and all(check.utilisation is not None for check in verdict.checks)
        and abs(case.body.length - first.body.length) < 1
        and case.forces.of(State.ULS, State.ACC).shaped.all()
        for verdict in verdicts
    )


def _is_unmet(check: Check) -> bool:
    return check.status is not Status.PASS


def _fares_alike(full: Verdict, curtailed: Verdict) -> bool:
    before, after = (largest_utilisation(verdict.checks) or 0.0 for verdict in (full, curtailed))
    return not any(map(_is_unmet, curtailed.checks)) and after <= before + _SAME_UTILISATION


def _cuts(cases: Sequence[Case], face: str) -> Iterator[_Cut]:
    case, cage, web = cases[0], cage_of(cases[0]), beam_web(cases[0].member)
    assert web is not None
    # The tables for fire count on the top bars of a continuous beam reaching far into the span.
    if face == "top" and any(one.member.settings.fire for one in cases):
        return
    layers = _layers(cage, web, FACES[face])
    if sum(map(len, layers)) <= 2:
        return
    stock, length = Stock.of(case), case.body.length
    x, total = np.linspace(0, length, _STATIONS), sum(bar.area for layer in layers for bar in layer)
    needed = total * _tension(cases, web, FACES[face], x)
    shift = 0.45 * (web.h - cage.cover) * stock.sheet.annex["cot_theta_max"]
    for bars in _stoppable(layers, max((links.legs_z for links in cage.links), default=2)):
        area = sum(bar.area for bar in bars)
        if total - area >= _LEAST_THROUGH[face] * total - 1e-6:
            bond = bond_of(stock.sheet, stock.situation, web, bars[0], bent=False)
            share = (needed - 0.95 * (total - area)) / area
            stretches = _stretches(x, np.where(share > 0, shift + bond.length(1.0) * np.clip(share, 0.3, 1), 0))
            saved = length - sum(min(end, length) - max(start, 0) for start, end in stretches)
            if stretches and saved > 0:
                yield _Cut(face, bars, stretches, area * saved)


def _layers(cage: Cage, web: Web, sign: int) -> list[list[Bar]]:
    """Of one face, the outermost first. Side bars lie too far in to be a layer."""
    inset = cage.cover + max((links.diameter for links in cage.links), default=0.0)
    return layers_of(cage.bars, web, inset, max(bar.diameter for bar in cage.bars) + _LAYER_GAP, sign)


def _stoppable(layers: list[list[Bar]], legs: int) -> Iterator[tuple[Bar, ...]]:
    """Inner layers go first. The outer one keeps its symmetry, its corners and a bar for each leg of the links."""
    stopped: tuple[Bar, ...] = ()
    for layer in reversed(layers[1:]):
        stopped = (*stopped, *layer)
        yield stopped
    outer = layers[0]
    middle = sorted({(len(outer) - 1) // 2, len(outer) // 2})
    alternate = [index for index in range(len(outer)) if min(index, len(outer) - 1 - index) % 2]
    for chosen in (middle, alternate):
        if chosen and len(outer) - len(chosen) >= legs:
            yield (*stopped, *(outer[index] for index in chosen))


def _tension(cases: Sequence[Case], web: Web, sign: int, x: Floats) -> Floats:
    """The envelope of the force in a face's bars, over its peak. One of several equal beams may be turned round."""
    rows = np.concatenate([case.forces.of(State.ULS, State.ACC).at(x) for case in cases])
    force = (sign * rows[..., MY] / (0.8 * web.h) + np.maximum(rows[..., N], 0) / 2).max(axis=0)
    if len(cases) > 1:
        force = np.maximum(force, force[::-1])
    return np.asarray(force / force.max() if force.max() > 0 else np.ones_like(x))


def _stretches(x: Floats, reach: Floats) -> tuple[Stretch, ...]:
    """What lies within `reach` of each x, joined where little would be saved. An infinite end is that of the beam."""
    stretches: list[Stretch] = []
    starts, ends = (np.round((x + way * (reach + x[1]))[reach > 0] / _ROUNDING) * _ROUNDING for way in (-1, 1))
    for start, end in sorted(zip(starts.tolist(), ends.tolist(), strict=True)):
        if stretches and start < stretches[-1][1] + 3 * _LEAST_STOP:
            stretches[-1] = stretches[-1][0], max(end, stretches[-1][1])
        else:
            stretches.append((start, end))
    return tuple(
        (start if start >= _LEAST_STOP else -np.inf, end if end <= x[-1] - _LEAST_STOP else np.inf)
        for start, end in stretches
    )


def _with_cuts(cage: Cage, cuts: list[_Cut]) -> Cage:
    through = (bar for bar in cage.bars if not any(bar in cut.bars for cut in cuts))
    pieces = (replace(bar, start=start, end=end) for cut in cuts for start, end in cut.stretches for bar in cut.bars)
    return replace(cage, bars=(*through, *pieces), notes=(*cage.notes, *map(_note, cuts)))


def _note(cut: _Cut) -> str:
    def named(x: float) -> str:
        return "the start" if x == -np.inf else "the end" if x == np.inf else f"{x:.0f} mm"

    runs = " and ".join(f"from {named(start)} to {named(end)}" for start, end in cut.stretches)
    return f"Of the {cut.face} bars, {format_bars(bar.diameter for bar in cut.bars)} run only {runs}."
