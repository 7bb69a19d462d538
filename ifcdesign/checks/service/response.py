"""How a beam's sections strain under the forces of service, once the concrete has crept and shrunk."""

from dataclasses import dataclass

import numpy as np

from ifcdesign.checks.concrete.bars import Runs, runs_of
from ifcdesign.checks.concrete.beam_anchorage import ends_of
from ifcdesign.checks.concrete.beam_bending import effective_section
from ifcdesign.checks.concrete.environment import LOADING_AGE, humidity, notional_size
from ifcdesign.checks.concrete.situation import Situation
from ifcdesign.checks.concrete.web import Web
from ifcdesign.checks.service.loading import Loading, loading_of
from ifcdesign.checks.sheet import Sheet
from ifcdesign.checks.spec import Place
from ifcdesign.eurocode.en1992.creep import creep_coefficient
from ifcdesign.eurocode.en1992.deflection import effective_modulus
from ifcdesign.eurocode.en1992.materials import E_cm, f_ctm
from ifcdesign.eurocode.en1992.shrinkage import final_shrinkage
from ifcdesign.eurocode.en1992.stresses import LINEAR_CREEP_LIMIT, ElasticSection, nonlinear_creep, plane_of
from ifcdesign.structure.arrays import Bools, Floats
from ifcdesign.structure.forces import MY, MZ, N, State
from ifcdesign.structure.rows import distinct_rows

_SAME_PROPORTIONS = 14  # decimals


@dataclass(frozen=True, slots=True, eq=False)
class Strains:
    """By combination and station, but `whole_stiffness` by station. Where nothing cracks, both states are alike."""

    E_c: float
    whole: Floats
    whole_stiffness: Floats
    cracked: Floats
    cracked_stiffness: Floats


@dataclass(frozen=True, slots=True, eq=False)
class Sections:
    """`areas` are by station and bar; `loads` and `is_cracked` by combination and station."""

    elastic: ElasticSection
    areas: Floats
    loads: Floats
    is_cracked: Bools

    def strains(self, E_c: float) -> Strains:
        stiffness = self.elastic.uncracked(self.areas, E_c)
        whole = plane_of(stiffness, self.loads)
        found = Strains(E_c, whole, stiffness, whole.copy(), np.repeat(stiffness[None], len(whole), axis=0))
        if (rows := self.is_cracked).any():
            found.cracked_stiffness[rows], found.cracked[rows] = self._cracked(E_c)
        return found

    def _cracked(self, E_c: float) -> tuple[Floats, Floats]:
        """Strains grow in step with the load, so loads in the same proportions on the same bars are solved once."""
        stations, loads = self.is_cracked.nonzero()[1], self.loads[self.is_cracked]
        size = np.abs(loads) @ np.ones(3)
        bars = distinct_rows(self.areas)[1][stations]
        first, alike = distinct_rows(np.column_stack([bars, (loads / size[:, None]).round(_SAME_PROPORTIONS)]))
        stiffness, planes = self.elastic.cracked(self.areas[stations[first]], E_c, loads[first])
        return stiffness[alike], planes[alike] * (size / size[first][alike])[:, None]

    def compression(self, strains: Strains) -> Floats:
        """The size of the greatest compressive stress in the concrete."""
        return np.asarray(strains.E_c * np.maximum(-self.elastic.at_corners(strains.cracked).min(axis=0), 0))

    def tension(self, strains: Strains) -> Floats:
        """The greatest tensile stress that the concrete would have if it did not crack."""
        return np.asarray(strains.E_c * self.elastic.at_corners(strains.whole).max(axis=0))


@dataclass(frozen=True, slots=True, eq=False)
class Response:
    """`lasting` marks the quasi-permanent combinations."""

    web: Web
    runs: Runs
    loading: Loading
    lasting: Bools
    sections: Sections
    long_term: Strains
    h_0: float
    phi: float
    eps_cs: float

    def place(self, combination: int, station: int) -> Place:
        return Place.of(self.loading.forces, float(self.loading.x[-1]), combination, station)

    def face(self, combination: int, station: int) -> str:
        """The one that is stretched more."""
        return "top" if self.long_term.cracked[combination, station, 2] > 0 else "bottom"

    def width_near(self, sign: int, axis: int, depth: float) -> float:
        """The mean width within `depth` of the web's upper (1) or lower (-1) face along y (1) or z (2)."""
        if self.sections.elastic.gross[0, 0] == self.web.b * self.web.h:
            return self.web.b if axis == 2 else self.web.h
        edge = web_edges(self.web, axis)[sign > 0]
        planes = np.zeros((2, 3))
        planes[:, 0], planes[:, axis] = (sign * edge - depth, sign * edge), -sign
        within, beyond = self.sections.elastic.compressed(planes)[:, 0, 0]
        return float(within - beyond) / depth


def web_edges(web: Web, axis: int) -> tuple[float, float]:
    return (web.y_min, web.y_max) if axis == 1 else (web.z_min, web.z_max)


def response_of(sheet: Sheet, situation: Situation, web: Web) -> Response:
    case, f_ck = sheet.case, sheet.case.strength
    start, end = ends_of(sheet, situation.forces)
    runs = runs_of(sheet, situation, web).held(
        before=start.face if start.simple else -np.inf, after=end.face if end.simple else np.inf
    )
    loading = loading_of(sheet, runs.changes(0, case.body.length))
    elastic = ElasticSection.of(effective_section(sheet, web, situation.forces), runs.y, runs.z)
    sections = _sections(elastic, runs.areas(loading.x), loading.forces.values[..., [N, MZ, MY]] * (1, -1, -1), f_ck)
    lasting = np.array([state is State.SLS_QP for state in loading.forces.states])

    (RH, t_0), h_0 = _climate(sheet), notional_size(case.section)
    phi = creep_coefficient(f_ck=f_ck, RH=RH, h_0=h_0, t_0=t_0)
    strains = sections.strains(effective_modulus(E_cm=E_cm(f_ck), phi=phi))
    if (k_sigma := sections.compression(strains)[lasting].max() / f_ck) > LINEAR_CREEP_LIMIT:
        phi = nonlinear_creep(phi=phi, k_sigma=min(k_sigma, 1.0))
        strains = sections.strains(effective_modulus(E_cm=E_cm(f_ck), phi=phi))
        sheet.assume(f"The lasting stress in the concrete is over {LINEAR_CREEP_LIMIT:g} f_ck, so creep is non-linear.")
    eps_cs = final_shrinkage(f_ck=f_ck, RH=RH, h_0=h_0)
    return Response(web, runs, loading, lasting, sections, strains, h_0, phi, eps_cs)


def _sections(elastic: ElasticSection, areas: Floats, loads: Floats, f_ck: float) -> Sections:
    """A crack that any combination has opened is open in every one that stretches that corner."""
    stresses = E_cm(f_ck) * elastic.at_corners(plane_of(elastic.uncracked(areas, E_cm(f_ck)), loads))
    opened = (stresses > f_ctm(f_ck)).any(axis=1, keepdims=True)
    return Sections(elastic, areas, loads, np.asarray((opened & (stresses > 0)).any(axis=0)))


def _climate(sheet: Sheet) -> tuple[float, float]:
    settings, usual = sheet.case.member.settings, humidity(sheet)
    moist = f"For creep and shrinkage the relative humidity is taken as {usual:g} %."
    loaded = f"The beam is taken to be loaded at {LOADING_AGE:g} days."
    return (
        sheet.setting("humidity_percent", settings.humidity_percent, usual, moist),
        sheet.setting("loading_age_days", settings.loading_age_days, LOADING_AGE, loaded),
    )
