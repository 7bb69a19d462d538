"""What the surroundings ask of a concrete member: its cover, and how much it creeps."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from ifcdesign.checks.sheet import Sheet
from ifcdesign.eurocode.en1992.cover import cover_to_links
from ifcdesign.eurocode.en1992.creep import creep_coefficient
from ifcdesign.structure.section import Section

# The classes of frost, chemical attack and abrasion say nothing of corrosion. Frost implies wetting and drying.
_CORROSION = ("X0", "XC", "XD", "XS")
_IMPLIED = {"XF1": "XC4", "XF2": "XD1", "XF3": "XC4", "XF4": "XD3", "XA1": "XC2", "XA2": "XC2", "XA3": "XC2"}
_DEFAULT_EXPOSURE = "XC1"
LOADING_AGE = 28.0
_INDOOR_RH, _OUTDOOR_RH = 50.0, 70.0


@dataclass(frozen=True, slots=True)
class CoverNeed:
    c_min_dur: float
    abrasion: float
    delta_c_dev: float

    def nominal(self, bar: float, link: float) -> float:
        return cover_to_links(
            bar=bar, link=link, c_min_dur=self.c_min_dur, abrasion=self.abrasion, delta_c_dev=self.delta_c_dev
        )


def corrosion_classes(sheet: Sheet) -> tuple[str, ...]:
    stated = sheet.case.member.settings.exposure or None
    assumption = f"The exposure class is taken as {_DEFAULT_EXPOSURE}, a dry interior."
    exposure: tuple[str, ...] = sheet.setting("exposure", stated, (_DEFAULT_EXPOSURE,), assumption)
    if classes := tuple(name for name in exposure if name.startswith(_CORROSION)):
        return classes
    classes = tuple(dict.fromkeys(_IMPLIED.get(name, _DEFAULT_EXPOSURE) for name in exposure))
    sheet.assume(f"With {', '.join(exposure)} and no class for corrosion, the cover is that of {', '.join(classes)}.")
    return classes


def cover_need(sheet: Sheet) -> CoverNeed:
    annex, settings = sheet.annex, sheet.case.member.settings
    life = sheet.setting("design_life_years", settings.design_life_years, 50, "The design life is taken as 50 years.")

    def c_min_dur(name: str) -> float:
        relief = annex["c_min_dur_strong_concrete"]
        strong = relief and sheet.case.strength >= annex[f"strong_concrete_f_ck.{name}"]
        longer = annex[f"c_min_dur_100_years.{name}"] if life > 50 else 0.0
        return annex[f"c_min_dur.{name}"] + longer - (relief if strong else 0.0)

    abrasion = (annex[f"abrasion_cover.{name}"] for name in settings.exposure or () if name.startswith("XM"))
    return CoverNeed(max(map(c_min_dur, corrosion_classes(sheet))), max(abrasion, default=0.0), annex["delta_c_dev"])


@lru_cache(maxsize=1024)
def _final_creep(f_ck: float, RH: float, section: Section) -> float:
    """Of a member that dries on all sides."""
    return creep_coefficient(f_ck=f_ck, RH=RH, h_0=notional_size(section), t_0=LOADING_AGE)


def humidity(sheet: Sheet) -> float:
    return _INDOOR_RH if set(corrosion_classes(sheet)) <= {"X0", "XC1"} else _OUTDOOR_RH


@lru_cache(maxsize=1024)
def notional_size(section: Section) -> float:
    edges = section.edges
    return 2 * section.area / float(np.hypot(*(edges[:, 2:] - edges[:, :2]).T).sum())


def creep_ratio(sheet: Sheet) -> float:
    """EN 1992-1-1 5.8.4: phi_ef. Unless it is stated, all of the load is taken as permanent."""
    if (stated := sheet.case.member.settings.creep_ratio) is not None:
        return sheet.setting("creep_ratio", stated, stated, "")
    RH = humidity(sheet)
    creep, factor = _final_creep(sheet.case.strength, RH, sheet.case.section), sheet.annex["gamma_G_sup"]
    ratio = round(creep / factor, 2)
    assumption = (
        f"The effective creep ratio is taken as {ratio}: a creep coefficient of {creep:.2f} (loaded at "
        f"{LOADING_AGE:g} days, RH {RH:g} %) with all load permanent."
    )
    return sheet.setting("creep_ratio", None, ratio, assumption)
