"""A check: the axial force of a concrete column stays under a share of what its concrete alone can carry."""

from ifcdesign.plugins import Member, Place, Reason, Rule, Sheet, Spec, State

MOST_RATIO = 0.65

AXIAL_RATIO = Spec(
    id="example.axial_ratio",
    title="axial load ratio",
    clause="Example design guide 4.2",
    scope="N_Ed of a concrete column is at most 0.65 A_c f_cd.",
    unit="kN",
)


def applies(member: Member) -> bool:
    return member.kind == "column" and member.material.kind == "concrete"


def check(sheet: Sheet) -> None:
    case = sheet.case
    forces = case.forces.of(State.ULS)
    if not len(forces):
        sheet.add(AXIAL_RATIO.skip(Reason("example_no_uls", "The column has no ULS forces.", "Give some.")))
        return
    compression = -forces.values[:, :, 0]  # by combination and station; tension is positive
    combination, station = divmod(int(compression.argmax()), compression.shape[1])
    N_Ed = max(float(compression[combination, station]), 0.0)
    f_cd = sheet.annex["alpha_cc"] * case.strength / sheet.annex["gamma_c"]
    place = Place.of(forces, case.body.length, combination, station)
    values = {"A_c_mm2": case.section.area, "f_cd_MPa": f_cd, "most_ratio": MOST_RATIO}
    sheet.add(AXIAL_RATIO.compare(N_Ed, MOST_RATIO * case.section.area * f_cd, place, values))


RULE = Rule("axial_ratio", (AXIAL_RATIO,), applies, check)
