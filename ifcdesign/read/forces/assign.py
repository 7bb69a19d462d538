"""Gives each member its forces: from the force files, or else from its properties."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from pathlib import Path

import ifcopenshell
import numpy as np

from ifcdesign.read.forces.gathering import Offer, Register, gathered, origin_of, withheld
from ifcdesign.read.forces.keys import Directory, read_mapping
from ifcdesign.read.forces.links import link
from ifcdesign.read.forces.notices import on_matching, on_members, on_names, on_options
from ifcdesign.read.forces.readers import read_source
from ifcdesign.read.forces.rows import Rows
from ifcdesign.read.forces.series import Series, Unusable
from ifcdesign.read.forces.vocabulary import Vocabulary, fold, load_vocabulary
from ifcdesign.read.ifc.force_properties import read_force_properties
from ifcdesign.read.project import Project
from ifcdesign.structure.arrays import Ints
from ifcdesign.structure.building import Building
from ifcdesign.structure.forces import Forces
from ifcdesign.structure.member import Member
from ifcdesign.structure.problems import Notice


def read_forces(
    model: ifcopenshell.file, building: Building, paths: Sequence[Path], project: Project
) -> tuple[dict[str, Forces], tuple[Notice, ...]]:
    """By GlobalId, in our axes and signs. The load cases of a member all have the same stations.

    A member whose rows cannot all be used gets `Forces` without rows, whose one assumption says why.
    """
    vocabulary = load_vocabulary()
    forces, notices = _from_files(building, paths, project, vocabulary)
    rest = [member for member in building.members if member.global_id not in forces]
    kept, property_notices = read_force_properties(model, rest, project, vocabulary)
    forces |= kept
    return forces, (*on_members(building.members, forces, bool(paths)), *notices, *property_notices)


def _from_files(
    building: Building, paths: Sequence[Path], project: Project, vocabulary: Vocabulary
) -> tuple[dict[str, Forces], list[Notice]]:
    directory, register = Directory(building), Register()
    offers: dict[Member, list[Offer]] = defaultdict(list)
    notices = list(on_options(project.forces, paths))
    for path in {path.resolve(): path for path in paths}.values():
        for offer in _offers(path, project, vocabulary, directory, register, notices):
            offers[offer.link.member].append(offer)
    forces, global_ids = {}, Counter(member.global_id for member in building.members)
    for member, own in offers.items():
        try:
            if global_ids[member.global_id] > 1:
                raise Unusable("another member has the same GlobalId")
            forces[member.global_id] = gathered(member, own, register)
        except Unusable as cause:
            message = f"The forces of {member.label} in {origin_of(own).detail} are not used, because {cause}."
            forces[member.global_id] = withheld("table", origin_of(own), message)
            notices.append(Notice("forces_not_usable", message, member.global_id))
    return forces, notices


def _offers(
    path: Path,
    project: Project,
    vocabulary: Vocabulary,
    directory: Directory,
    register: Register,
    notices: list[Notice],
) -> Iterator[Offer]:
    options = project.forces.for_file(path)
    source = read_source(path, options, vocabulary)
    mapping = read_mapping(project.beside(options.mapping)) if options.mapping else {}
    rows: dict[str, list[tuple[Rows, Ints]]] = defaultdict(list)
    series: dict[str, list[tuple[Series, bool]]] = defaultdict(list)
    for table in source.tables:
        register.notes |= table.notes
        codes = np.array([register.code(loading) for loading in table.loadings], dtype=np.intp)
        whole = Series(codes[table.loading], table.station, table.values)
        for key, own in table.by_key().items():
            rows[key].append((table, own))
            series[key].append((whole.take(own), table.relative))
    links = link(source, list(rows), mapping, directory, options)
    notices += (*source.notices, *on_names(path.name, source, vocabulary), *on_matching(path.name, source, links, rows))
    loaded = {found.member for found in links.found if found.key in rows}
    for found in links.found:
        if found.member in loaded:
            yield Offer(path.name, found, series.get(found.key, ()), fold(found.key) in mapping, bool(source.program))
