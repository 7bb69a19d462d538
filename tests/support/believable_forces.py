"""A force table for a model that comes without one.

The forces are no analysis of the building. They are of the size that each member's section would usually carry, each
member is in equilibrium, and a few members are overloaded so that a run has failures to report.
"""

import random

from ifcdesign.structure.material import MaterialKind
from ifcdesign.structure.member import Kind

HEADER = "member,combination,state,position,N_kN,Vy_kN,Vz_kN,T_kNm,My_kNm,Mz_kNm"
COMBINATIONS = {"ULS imposed": (1.0, 0.5), "ULS wind": (0.7, 1.0)}  # The shares of the vertical and the sway forces.
OVERLOADED_EVERY, OVERLOAD = 40, 6.0
STEEL_OVER_CONCRETE = 10.0


def write_believable_forces(building, path):
    """Writes the table for the building to `path`, and returns the GlobalIds of the members in it."""
    members = [member for member in building.members if member.body]
    levels = [member.body.frame.origin[2] for member in members]
    lowest, highest = min(levels, default=0), max(levels, default=0)
    lines = [HEADER]
    for number, (member, level) in enumerate(zip(members, levels, strict=True)):
        scale = random.Random(member.global_id).uniform(0.7, 1.0)
        scale *= STEEL_OVER_CONCRETE if member.material.kind is MaterialKind.STEEL else 1
        scale *= OVERLOAD if number % OVERLOADED_EVERY == 0 else 1
        share_above = (highest - level) / (highest - lowest + 3000)
        for name, (vertical, sway) in COMBINATIONS.items():
            if member.kind is Kind.BEAM:
                rows = _beam_rows(member.body, scale * vertical)
            elif member.kind is Kind.WALL:
                rows = _wall_rows(member.body, scale * vertical * (1 + share_above), scale * sway)
            else:
                rows = _strut_rows(member.body, scale * vertical * (1 + 6 * share_above), scale * sway)
            lines += (",".join([member.global_id, name, "ULS", *(f"{value:.3f}" for value in row)]) for row in rows)
    path.write_text("\n".join(lines) + "\n", encoding="utf-8")
    return [member.global_id for member in members]


def _beam_rows(body, scale):
    """A simple span whose even load gives M / (A h) = 2 MPa or V / A = 1 MPa, whichever comes first."""
    span, area = body.length / 1e3, body.section.area
    load = scale * min(8 * (2 * area * body.section.h / 1e6) / span**2, 2 * (area / 1e3) / span)
    for position in (0, 0.25, 0.5, 0.75, 1):
        x = position * span
        yield position, 0, 0, load * (span / 2 - x), 0, load * x * (span - x) / 2, 0


def _wall_rows(body, stress_MPa, sway):
    """A third of that mean stress, and a shear of a twentieth of the force."""
    N = -stress_MPa / 3 * body.section.area / 1e3
    Vz = sway * N / 20
    return [(0, N, 0, Vz, 0, -Vz * body.length / 1e3, 0), (1, N, 0, Vz, 0, 0, 0)]


def _strut_rows(body, stress_MPa, sway):
    """Compression, with moments that grow from the top to the foot."""
    height, section = body.length / 1e3, body.section
    My, Mz = sway * 0.3 * section.area * section.h / 1e6, sway * 0.1 * section.area * section.b / 1e6
    N, Vy, Vz = -stress_MPa * section.area / 1e3, -Mz / height, -My / height
    return [(0, N, Vy, Vz, 0, My, Mz), (1, N, Vy, Vz, 0, 0, 0)]
