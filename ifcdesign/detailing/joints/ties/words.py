"""The ties of a member in words: as settings to give back, and as a note for the drawing."""

import json

from ifcdesign.checks.joints.tie_parts import JointTie, Shoe, Ties, TubeTie
from ifcdesign.checks.precast.catalogue import Catalogue
from ifcdesign.detailing.joints.ties.bars import links_in_a_third
from ifcdesign.detailing.joints.ties.host import LINK, Host
from ifcdesign.structure.notation import format_bars
from ifcdesign.structure.result import Detail


def as_settings(host: Host, ties: Ties) -> str:
    inner, count, half = ties.inner, len(ties.places), host.body.section.h / 2
    settings: dict[str, object] = {"tie_bars": "none"}
    if isinstance(inner, TubeTie) and count:
        settings = {
            "tie_bars": format_bars((inner.diameter,) * count),
            "tie_projection_mm": round(host.depth + inner.embedment),
            "tie_tube_mm": round(inner.tube),
            "tie_lap_bars": "none" if inner.on_main_bars else format_bars(inner.lap_bars),
            "tie_lap_mm": round(inner.lap),
        }
    elif isinstance(inner, Shoe) and count:
        settings = {"tie_shoes": f"{count} x {inner.name}"} if host.upright.is_wall else {"column_shoe": inner.name}
    if count and host.upright.is_wall:
        settings["tie_positions_mm"] = sorted(round(z + half) for _, z in ties.places)
    if ties.joint and ties.ends:
        settings["tie_joints"] = "both" if len(ties.ends) == 2 else "start" if ties.ends[0] < 0 else "end"
        settings["tie_joint_bar_mm"] = round(ties.joint.diameter)
        settings["tie_loops"] = f"{ties.joint.loops} at {ties.joint.spacing:.0f}"
    return ", ".join(f"{key} = {json.dumps(value, ensure_ascii=False)}" for key, value in settings.items())


def drawing_note(host: Host, ties: Ties) -> Detail:
    sentences = []
    if (inner := ties.inner) and ties.places:
        sentences.append(_tubes(host, inner, ties) if isinstance(inner, TubeTie) else _shoes(host, inner, ties))
    if ties.joint and ties.ends:
        sentences.append(_joints(host, ties.joint, ties))
    text = " ".join(sentences) or "The member has no vertical ties."
    return Detail("ties.vertical", "vertical ties", "EN 1992-1-1 9.10.2.5", text, {"F_kN": host.demand.force / 1000})


def _where(host: Host, ties: Ties) -> str:
    if not host.upright.is_wall:
        return "at (y, z) = " + ", ".join(f"({y:.0f}, {z:.0f})" for y, z in ties.places) + " mm"
    half = host.body.section.h / 2
    return f"at {', '.join(f'{z + half:.0f}' for _, z in ties.places)} mm from the wall's start"


def _tubes(host: Host, tie: TubeTie, ties: Ties) -> str:
    others = "the main bars" if tie.on_main_bars else format_bars(tie.lap_bars)
    text = (
        f"Ties {format_bars((tie.diameter,) * len(ties.places))} {_where(host, ties)}. Each laps by {tie.lap:.0f} mm "
        f"with {others}, crosses {host.depth:.0f} mm of floor and is grouted {tie.embedment:.0f} mm into a corrugated "
        f"tube of {tie.tube:g} mm with a grouting elbow. A smooth tube gives no bond."
    )
    if tie.links_needed and tie.links is None:
        text += f" Links {links_in_a_third(tie)}T{LINK:g} in each outer third of the lap and of the tube."
    return text


def _shoes(host: Host, shoe: Shoe, ties: Ties) -> str:
    catalogue = Catalogue.of(host.sheet, "tie-shoes")
    row = catalogue["shoes" if host.upright.is_wall else "column_shoes"][shoe.name]
    text = f"{len(ties.places)} shoes {shoe.name} with bolts {row['bolt']}"
    if not host.upright.is_wall:
        return f"{text} and the main bars are the tie, by {catalogue.source}."
    extra = [f"{key.replace('_', ' ')} {row[key]}" for key in ("lap_bars", "top_bars", "foot_mesh") if key in row]
    steel = f"At each: {', '.join(extra)}, and mesh at both faces." if extra else "The maker gives the extra steel."
    return f"{text} {_where(host, ties)}, by {catalogue.source}. {steel}"


def _joints(host: Host, joint: JointTie, ties: Ties) -> str:
    catalogue = Catalogue.of(host.sheet, "wire-loops")
    bar = host.tube_tie(joint.diameter, joint.diameter, (joint.diameter,))
    lap = bar.lap_needed(host.force_in_one(ties), host.strengths)
    where = (
        "each vertical joint" if len(ties.ends) == 2 else f"the joint at the {'start' if ties.ends[0] < 0 else 'end'}"
    )
    return (
        f"In {where}: a bar T{joint.diameter:g}, lapped by {lap:.0f} mm from storey to storey, and {joint.pairs} pairs "
        f"of loops {joint.loops} at {joint.spacing:.0f} mm with {catalogue['edge_steel']}, by {catalogue.source}."
    )
