"""The bars of a bracket as settings: read from them, and written as them."""

import math
from dataclasses import dataclass

from ifcdesign.checks.joints.brackets.legs import FREE_TAIL
from ifcdesign.checks.joints.brackets.model import Concrete
from ifcdesign.detailing.joints.brackets.links import pitch_of
from ifcdesign.detailing.joints.brackets.room import Recipe
from ifcdesign.detailing.joints.brackets.tie import axis_distance
from ifcdesign.structure.settings.brackets import BracketSettings, Row, parse_layers, parse_link_group

_USUAL_LINK = 8.0
_MOST_SPILLS = 2


@dataclass(frozen=True, slots=True)
class Given:
    """The fields of a Recipe, each None where the choice is ours."""

    tie: tuple[Row, ...] | None = None
    links: Row | None = None
    mandrel: float | None = None
    tail: float | None = None
    level: float | None = None
    hangers: Row | None = None
    bottom: tuple[Row, ...] | None = None
    beam_links: Row | None = None
    x_1: float | None = None
    hook: bool | None = None

    @classmethod
    def of(cls, settings: BracketSettings, concrete: Concrete) -> "Given":
        shared = settings.bracket_mandrel_mm, settings.bracket_tail_mm, settings.bracket_tie_mm
        if not concrete.dapped:
            tie, links = _layers(concrete, settings.corbel_bars), _links(settings.corbel_links)
            return cls(tie, links, *shared, hook=settings.corbel_hook)
        return cls(
            _layers(concrete, settings.nib_bars),
            _links(settings.nib_links),
            *shared,
            _links(settings.dap_hangers),
            _layers(concrete, settings.dap_bottom_bars),
            _links(settings.dap_links),
            settings.dap_hanger_zone_mm,
        )

    @property
    def has_bars(self) -> bool:
        return any(rows is not None for rows in (self.tie, self.links, self.hangers, self.bottom, self.beam_links))


def _links(text: str | None) -> Row | None:
    return parse_link_group(text) if text else None


def _layers(concrete: Concrete, text: str | None) -> tuple[Row, ...] | None:
    """A layer that is too wide goes on in the next."""
    if text is None:
        return None
    layers = []
    for row in parse_layers(text):
        width = concrete.b - 2 * axis_distance(concrete, row.diameter, _USUAL_LINK)
        most = max(math.floor(width / pitch_of(concrete, row.diameter) + 1e-9) + 1, 1)
        full = min((row.number - 1) // most, _MOST_SPILLS)
        layers += [row._replace(number=number) for number in (*[most] * full, row.number - full * most)]
    return tuple(layers)


def as_settings(recipe: Recipe) -> str:
    """The inside of a TOML inline table."""
    name, tie = "nib" if recipe.bottom else "corbel", "+".join(map(str, recipe.tie))
    texts = {f"{name}_bars": tie, f"{name}_links": str(recipe.links)}
    sizes = {"bracket_mandrel_mm": recipe.mandrel}
    if recipe.tail != FREE_TAIL * max(row.diameter for row in (*recipe.tie, *recipe.bottom)):
        sizes["bracket_tail_mm"] = recipe.tail
    if recipe.level is not None:
        sizes["bracket_tie_mm"] = recipe.level
    if recipe.bottom:
        bottom = "+".join(map(str, recipe.bottom))
        texts |= {"dap_hangers": str(recipe.hangers), "dap_bottom_bars": bottom, "dap_links": str(recipe.beam_links)}
        sizes["dap_hanger_zone_mm"] = recipe.x_1
    pairs = [*(f'{k} = "{v}"' for k, v in texts.items()), *(f"{k} = {v:g}" for k, v in sizes.items())]
    return ", ".join(pairs + ["corbel_hook = true"] * recipe.hook)
