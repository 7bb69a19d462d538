"""The width of a beam's cracks, and the steel that keeps the first one from yielding."""

from dataclasses import dataclass

import numpy as np

from ifcdesign.checks.concrete.environment import corrosion_classes
from ifcdesign.checks.concrete.situation import cage_of
from ifcdesign.checks.concrete.truss import TENSION_ZONE
from ifcdesign.checks.service.response import Response, web_edges
from ifcdesign.checks.sheet import Sheet
from ifcdesign.checks.spec import UNCONVERGED, Spec
from ifcdesign.eurocode.en1992 import cracking
from ifcdesign.eurocode.en1992.materials import E_S, E_cm, f_ctm
from ifcdesign.structure.arrays import Bools, Floats, Ints
from ifcdesign.structure.forces import KN, N
from ifcdesign.structure.result import MOST_UTILISATION, Value

CRACK_WIDTH = Spec(
    "beam.crack_width",
    "crack width",
    "EN 1992-1-1 7.3.4",
    "Under quasi-permanent bending and axial force, wherever the characteristic forces crack the section.",
    "mm",
)
CRACK_STEEL = Spec(
    "beam.crack_steel",
    "least steel for crack control",
    "EN 1992-1-1 7.3.2",
    "The web of a beam in axial tension, where it would first crack.",
    "mm2",
    detailing=True,
)

# Over the axis distance of the outermost bar: how deep the outer layer lies, and all layers of a face.
_OUTER_LAYER, _ALL_LAYERS = 1.5, 3.5
_FLANGE = 30.0
_UNHELD = "No bars hold the crack together."
_FAR_APART = "The bars lie too far apart to control the cracks between them."


@dataclass(frozen=True, slots=True)
class _Face:
    """The upper (`sign` 1) or lower face of the web along y (`axis` 1) or z (2)."""

    name: str
    axis: int
    sign: int


_FACES = (_Face("bottom", 2, -1), _Face("top", 2, 1), _Face("side", 1, -1), _Face("side", 1, 1))


@dataclass(frozen=True, eq=False)
class _Steel:
    """The bars of one face in each row. `depth` is that of their centroid, and `left` and `right` bound them."""

    area: Floats
    depth: Floats
    diameter: Floats
    cover: Floats
    spacing: Floats
    left: Floats
    right: Floats

    def take(self, rows: Ints) -> "_Steel":
        return _Steel(*[column[rows] for column in vars(self).values()])


def check_cracks(sheet: Sheet, response: Response) -> None:
    w_max = min(sheet.annex[f"w_max.{name}"] for name in corrosion_classes(sheet))
    rows = response.sections.is_cracked & response.lasting[:, None]
    planes, web = response.long_term.cracked, response.web
    if np.isnan(planes[rows]).any():
        sheet.add(CRACK_WIDTH.skip(UNCONVERGED))
        return
    remark = "The characteristic forces do not crack the beam." if not response.sections.is_cracked.any() else None
    sheet.add(CRACK_WIDTH.compare(0.0, w_max, remark=remark))
    # The sides stand in for the top and bottom where bending about z shapes the strains, more than My or N does.
    axial, across, upright = (np.abs(planes[..., axis]) * size for axis, size in enumerate((0.5, web.b, web.h)))
    sideways = across > np.maximum(axial, upright)
    for face in _FACES if sideways.any() else _FACES[:2]:
        stretched = rows & (_strain_at(response, face, planes, face.sign) > 0) & (sideways == (face.axis == 1))
        if stretched.any():
            _check_face(sheet, response, face, stretched, w_max)


def _strain_at(response: Response, face: _Face, planes: Floats, sign: int) -> Floats:
    """In the middle of the face, or of the one opposite."""
    point = np.array([1.0, sum(web_edges(response.web, 1)) / 2, sum(web_edges(response.web, 2)) / 2])
    point[face.axis] = web_edges(response.web, face.axis)[sign > 0]
    return np.asarray(planes @ point)


def _check_face(sheet: Sheet, response: Response, face: _Face, rows: Bools, w_max: float) -> None:
    combinations, stations = rows.nonzero()
    figures = _widths(sheet, response, face, response.long_term.cracked[rows], stations)
    worst = int(figures["w_k_mm"].argmax())
    place = response.place(int(combinations[worst]), int(stations[worst]))
    values: dict[str, Value] = {"face": face.name, "phi": response.phi}
    if (w_k := figures["w_k_mm"][worst]) > MOST_UTILISATION * w_max:
        sheet.add(CRACK_WIDTH.compare(MOST_UTILISATION * w_max, w_max, place, values, remark=_UNHELD))
        return
    values |= {name: column[worst].item() for name, column in figures.items()}
    f_ck, (low, high) = sheet.case.strength, web_edges(response.web, face.axis)
    values |= {"h_mm": high - low, "f_ct_eff_MPa": f_ctm(f_ck), "alpha_e": E_S / E_cm(f_ck)}
    values |= {"k_3": sheet.annex["crack_k_3"], "k_4": sheet.annex["crack_k_4"]}
    remark = _FAR_APART if values["bars_far_apart"] else None
    sheet.add(CRACK_WIDTH.compare(w_k, w_max, place, values, remark=remark))


def _widths(sheet: Sheet, response: Response, face: _Face, planes: Floats, stations: Ints) -> dict[str, Floats]:
    f_ck, (low, high) = sheet.case.strength, web_edges(response.web, face.axis)
    h, steel = high - low, _steel_of(response, face, response.sections.areas).take(stations)
    near, far = (_strain_at(response, face, planes, sign) for sign in (face.sign, -face.sign))
    x = h - h * near / np.maximum(near - far, 1e-3 * near)
    # At the level of the bars' centroid, in the bar that bending about the other axis stretches most.
    level = (high if face.sign > 0 else low) - face.sign * steel.depth
    across = np.maximum(*(planes[:, 3 - face.axis] * side for side in (steel.left, steel.right)))
    sigma_s = E_S * np.maximum(planes[:, 0] + planes[:, face.axis] * level + across, 0)

    h_c_ef = cracking.effective_height(h=h, d=h - steel.depth, x=x)
    reach = cracking.close_spacing_limit(c=steel.cover, diameter=steel.diameter)
    A_c_eff = h_c_ef * _controlled_width(sheet, response, face, steel.right - steel.left + reach, float(h_c_ef.max()))
    rho = np.maximum(steel.area / A_c_eff, 1e-9)
    k_2 = cracking.strain_distribution_factor(eps_1=np.maximum(near, far), eps_2=np.minimum(near, far))
    s_r = cracking.crack_spacing(
        c=steel.cover,
        diameter=steel.diameter,
        rho_p_eff=rho,
        k_2=k_2,
        k_3=sheet.annex["crack_k_3"],
        k_4=sheet.annex["crack_k_4"],
    )
    far_apart = steel.spacing > reach + 1e-6
    s_r = np.where(far_apart, np.maximum(s_r, cracking.crack_spacing_between_bars(h=h, x=x)), s_r)
    strain = cracking.strain_difference(
        sigma_s=sigma_s, k_t=cracking.K_T_LONG_TERM, f_ct_eff=f_ctm(f_ck), rho_p_eff=rho, alpha_e=E_S / E_cm(f_ck)
    )
    # A face with no bars is a fault only where its tension is more than the concrete's own cracking strain.
    bare = np.where(near > f_ctm(f_ck) / response.long_term.E_c, np.inf, 0.0)
    return {
        "A_s_mm2": steel.area,
        "d_mm": h - steel.depth,
        "x_mm": np.maximum(x, 0),
        "sigma_s_MPa": sigma_s,
        "c_mm": steel.cover,
        "diameter_mm": steel.diameter,
        "A_c_eff_mm2": A_c_eff,
        "k_2": k_2,
        "bars_far_apart": np.asarray(far_apart),
        "s_r_max_mm": s_r,
        "strain_difference_permille": 1000 * strain,
        "w_k_mm": np.where(steel.area > 0, s_r * strain, bare),
    }


def _controlled_width(sheet: Sheet, response: Response, face: _Face, reach: Floats, depth: float) -> Floats:
    """EN 1992-1-1 Figure 7.2: a flange counts as far as the bars control its cracks."""
    low, high = web_edges(response.web, 3 - face.axis)
    width = response.width_near(face.sign, face.axis, depth)
    if width > max(float(reach.max()), high - low) + _FLANGE:
        sheet.leave_out("cracks in the flange or ledge, away from the main bars")
    return np.asarray(np.minimum(np.maximum(reach, high - low), width))


def _steel_of(response: Response, face: _Face, areas: Floats) -> _Steel:
    """Where the face has no bars, the figures are placeholders beside an area of 0."""
    (low, high), (start, end) = (web_edges(response.web, axis) for axis in (face.axis, 3 - face.axis))
    bars, zone = response.sections.elastic.bars, TENSION_ZONE * (high - low)
    order = np.argsort(bars[:, 3 - face.axis])
    bars, areas, sizes = bars[order], areas[:, order], np.sqrt(4 / np.pi * response.runs.area[order])
    depth = np.maximum(high - bars[:, face.axis] if face.sign > 0 else bars[:, face.axis] - low, sizes / 2)
    outermost = np.where(areas > 0, depth, zone).min(axis=1, initial=zone, keepdims=True)
    areas = areas * (depth < np.minimum(_ALL_LAYERS * outermost, zone))
    outer = (areas > 0) & (depth <= _OUTER_LAYER * outermost)
    along, total = bars[:, 3 - face.axis], areas.sum(axis=1)
    left = np.where(outer, along, end).min(axis=1, initial=end)
    right = np.maximum(np.where(outer, along, start).max(axis=1, initial=start), left)
    gaps = np.diff(np.maximum.accumulate(np.where(outer, along, left[:, None]), axis=1), axis=1)
    return _Steel(
        area=total,
        depth=np.where(total > 0, areas @ depth / np.maximum(total, 1e-9), zone),
        diameter=total / np.maximum(areas @ (1 / sizes), 1e-9),  # (7.12)
        cover=np.where(outer, depth - sizes / 2, 0.0).max(axis=1, initial=0.0),
        spacing=np.maximum(gaps.max(axis=1, initial=0.0), 2 * np.maximum(left - start, end - right)),
        left=left,
        right=right,
    )


def check_crack_steel(sheet: Sheet, response: Response) -> None:
    """Without axial tension, the least steel of 9.2.1.1 asks for more."""
    axial, web = response.loading.forces.values[..., N], response.web
    if axial.max() < KN:
        return
    tension = response.sections.tension(response.long_term)
    area, f_ct_eff = sheet.case.section.area, f_ctm(sheet.case.strength)
    for combination, station in enumerate(tension.argmax(axis=1).tolist()):
        plane, N_Ed = response.long_term.whole[combination, station], axial[combination, station]
        for face in _FACES[:2] if N_Ed >= KN else ():
            near, far = (float(_strain_at(response, face, plane, sign)) for sign in (face.sign, -face.sign))
            # Of a section that is all in tension, each face takes the share that its strain has.
            A_ct = web.b * web.h * near / (near + abs(far)) if near > 0 else 0.0
            needed = cracking.least_crack_steel(
                k_c=1.0 if far > 0 else cracking.stress_pattern_factor(sigma=N_Ed / area, f_ct_eff=f_ct_eff),
                h=web.h,
                A_ct=A_ct,
                f_ct_eff=f_ct_eff,
                sigma_s=cage_of(sheet.case).f_yk,
            )
            if needed:
                there = face.sign * (response.runs.z - (web.z_min + web.z_max) / 2) > 0
                provided = float(response.sections.areas[station] @ there)
                values: dict[str, Value] = {"face": face.name, "A_ct_mm2": A_ct}
                sheet.add(CRACK_STEEL.compare(needed, provided, response.place(combination, station), values))
