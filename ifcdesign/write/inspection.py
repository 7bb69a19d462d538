"""What `ifcdesign inspect` prints: the model as it was understood, with nothing checked."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence

from rich.console import Console

from ifcdesign.structure.brackets import Bracket, BracketKind
from ifcdesign.structure.building import Building, Ignored
from ifcdesign.structure.material import MaterialKind
from ifcdesign.structure.member import Kind, Member
from ifcdesign.structure.problems import Reason
from ifcdesign.write import wording
from ifcdesign.write.console import Cell, Printer
from ifcdesign.write.wording import counted, shortened, spoken

_MOST_ROWS = 15
_GRADE_MEND = "Name the grade in the [materials] table of the project file; ifcdesign init lists the names."
_ASSUMED_GRADE = Reason("assumed_grade", "No grade is stated, so a low one is assumed.", _GRADE_MEND)
_UNKNOWN_MATERIAL = Reason("unknown_material", "The material is not recognised.", _GRADE_MEND)
_OTHER_MATERIAL = Reason("other_material", "The material is neither concrete nor steel.")

Row = Sequence[Cell]


def print_inspection(building: Building, console: Console, every_member: bool = False) -> None:
    """`every_member` lifts the limit on each table, and lists each warning, member and ignored element."""
    printer, file, members = Printer(console), building.file, building.members
    printer.line((file.name, "bold"), "-", ", ".join(filter(None, (file.schema, file.exporter))))
    printer.line(f"{counted(len(members), 'member')}, {counted(len(building.ignored), 'element')} ignored")
    tables = (
        ("Members", (">Count", "=Kind", "Material", "IFC class"), _kinds(members)),
        ("Sections", (">Count", "=Kind", "Section, mm", "=Length, mm", "From"), _sections(members)),
        ("Grades", (">Count", "Material in the model", "Read as", "From"), _grades(members)),
        ("Storeys", (">Members", "Storey", ">Level, mm", "From"), _storeys(building)),
        ("Modelled bars", (">Count", "=Kind", "Bars", ">Cover, mm"), _bars(members)),
        ("Parts of members", (">Count", "=Part", "On"), _parts(members)),
        ("Corbels and dapped ends", (">Count", "=Kind", "=b x h x l, mm", "Pad, mm", "Bearing"), _brackets(building)),
        ("Supports, not checked", (">Count", "=Kind", "For example"), _supports(building)),
        ("Ignored", (">Count", "Why", "For example"), _ignored(building.ignored)),
    )
    for title, columns, rows in tables:
        if rows:
            printer.heading(title)
            printer.table(columns, rows if every_member else rows[:_MOST_ROWS])
        if len(rows) > _MOST_ROWS and not every_member:
            printer.unbroken(f"and {counted(len(rows) - _MOST_ROWS, 'more row')} with --all")
    printer.reasons("Missing, or outside the checks", ((member, _gaps(member)) for member in members))
    if not every_member:
        printer.warnings(building.notices, "with --all")
    else:
        _listing(printer, "Every warning", ((notice.code, notice.message) for notice in building.notices))
        _listing(printer, "Every member", map(_member_line, members))
        _listing(printer, "Every ignored element", map(_ignored_line, building.ignored))


def _tally(texts: Iterable[str]) -> str:
    counts = Counter(texts).most_common()
    return counts[0][0] if len(counts) == 1 else ", ".join(f"{count} {text}" for text, count in counts)


def _commonest(rows: Iterable[tuple[str, ...]]) -> list[Row]:
    return [(str(count), *row) for row, count in Counter(rows).most_common()]


def _kinds(members: Sequence[Member]) -> list[Row]:
    groups = ((kind, [member for member in members if member.kind is kind]) for kind in Kind)
    return [
        (
            str(len(group)),
            kind,
            _tally(member.material.family or member.material.kind for member in group),
            _tally(member.ifc_class for member in group),
        )
        for kind, group in groups
        if group
    ]


def _sections(members: Sequence[Member]) -> list[Row]:
    lengths = defaultdict(list)
    for member in members:
        if body := member.body:
            # Walls are told apart by thickness; their lengths all differ.
            size = f"{body.section.b:.0f} thick" if member.kind is Kind.WALL else body.section.label
            origin = member.origins.get("section")
            key = (member.kind, f"{size}, varies" if body.varies else size, origin.detail if origin else "")
            lengths[key].append(round(body.length))
    return [
        (str(len(found)), kind, size, "-".join(map(str, sorted({min(found), max(found)}))), shortened(detail))
        for (kind, size, detail), found in sorted(lengths.items(), key=lambda item: -len(item[1]))
    ]


def _grades(members: Sequence[Member]) -> list[Row]:
    return _commonest(
        (
            shortened(material.name) or "(none)",
            material.grade or material.family or material.kind,
            f"{material.origin.source}: {material.origin.detail}".replace(f' "{material.name}"', ""),
        )
        for material in (member.material for member in members)
    )


def _storeys(building: Building) -> list[Row]:
    counts = Counter(member.storey for member in building.members)
    rows: list[Row] = [
        (str(counts[s.name]), shortened(s.name), str(round(s.elevation)), "derived" if s.derived else "model")
        for s in building.storeys
    ]
    return [*rows, (str(counts[None]), "(none)", "", "")] if counts[None] else rows


def _bars(members: Sequence[Member]) -> list[Row]:
    return _commonest((m.kind, m.modelled.summary, f"{m.modelled.cover:.0f}") for m in members if m.modelled)


def _parts(members: Sequence[Member]) -> list[Row]:
    counts = Counter((part.role, member.kind) for member in members for part in member.parts)
    hosts = Counter((role, member.kind) for member in members for role in {part.role for part in member.parts})
    return [(str(count), role, counted(hosts[role, kind], kind)) for (role, kind), count in counts.most_common()]


def _brackets(building: Building) -> list[Row]:
    kinds = {m.global_id: m.kind for m in building.members} | {s.global_id: s.kind for s in building.supports}

    def row(member: Member, bracket: Bracket) -> tuple[str, ...]:
        is_corbel, pad = bracket.kind is BracketKind.CORBEL, bracket.pad
        others = " and ".join(dict.fromkeys(kinds[seat.global_id] for seat in bracket.seats)) or "nothing"
        return (
            f"{member.kind} corbel" if is_corbel else "dapped end",
            _bracket_size(bracket),
            f"{pad.width:.0f} x {pad.length:.0f} x {pad.depth:.0f}" if pad else "none",
            f"{'carries' if is_corbel else 'on'} {others}",
        )

    return _commonest(row(member, bracket) for member in building.members for bracket in member.brackets)


def _bracket_size(bracket: Bracket) -> str:
    """A sloped corbel has its depths at the root and at the tip."""
    depths = "/".join(dict.fromkeys(f"{depth:.0f}" for depth in (bracket.depth, bracket.tip_depth)))
    return f"{bracket.width:.0f} x {depths} x {bracket.projection:.0f}"


def _supports(building: Building) -> list[Row]:
    names = defaultdict(list)
    for support in building.supports:
        names[support.kind].append(support.name)
    return [(str(len(found)), kind, _examples(found)) for kind, found in names.items()]


def _ignored(ignored: Sequence[Ignored]) -> list[Row]:
    names = defaultdict(list)
    for element in ignored:
        names[element.reason].append(element.name or element.ifc_class)
    ranked = sorted(names.items(), key=lambda item: -len(item[1]))
    return [(str(len(found)), spoken(reason), _examples(found)) for reason, found in ranked]


def _examples(names: Iterable[str]) -> str:
    common = [name for name, _ in Counter(filter(None, names)).most_common(3)]
    return ", ".join(common) if sum(map(len, common)) <= 44 else shortened(common[0], 48)


def _gaps(member: Member) -> list[Reason]:
    joints = dict.fromkeys(bracket.obstacle for bracket in member.brackets)
    gaps = [reason for reason in (member.obstacle, member.unread_bars, *joints) if reason]
    if member.material.kind is MaterialKind.UNKNOWN and not member.obstacle:
        gaps.append(_UNKNOWN_MATERIAL)
    elif member.material.kind is MaterialKind.OTHER and not member.obstacle:
        gaps.append(_OTHER_MATERIAL)
    elif member.material.grade and not member.material.origin.stated:
        gaps.append(_ASSUMED_GRADE)
    return gaps


def _listing(printer: Printer, title: str, lines: Iterable[Iterable[str | None]]) -> None:
    """One unwrapped line each, to be searched."""
    if texts := [" | ".join(wording.one_line(cell) for cell in line if cell) for line in lines]:
        printer.heading(title)
        for text in texts:
            printer.unbroken(text)


def _member_line(member: Member) -> tuple[str | None, ...]:
    return (
        member.global_id,
        member.kind,
        member.mark,
        member.name,
        member.storey and f"storey {member.storey}",
        wording.section_text(member),
        f"{member.body.length:.0f} mm" if member.body else None,
        wording.grade_text(member),
        member.modelled.summary if member.modelled else None,
        *(f"{bracket.name} {_bracket_size(bracket)}" for bracket in member.brackets),
        member.obstacle.text if member.obstacle else None,
    )


def _ignored_line(element: Ignored) -> tuple[str | None, ...]:
    return element.global_id, element.ifc_class, element.name, spoken(element.reason), element.detail
