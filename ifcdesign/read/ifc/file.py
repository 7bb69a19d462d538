"""Opens an IFC file, or says why it cannot be used.

ifcopenshell opens a cut-off or damaged file without complaint and leaves out what it could not parse. A member
lost that way would go unchecked unnoticed, so the entities that it returns are counted against the text.
"""

import lzma
import re
import zipfile
import zlib
from collections import Counter
from collections.abc import Sequence
from pathlib import Path
from typing import IO, Any, TypeAlias

import ifcopenshell

from ifcdesign.read.confinement import require_permitted
from ifcdesign.read.ifc import step
from ifcdesign.read.ifc.conformance import instances, malformed_entities
from ifcdesign.read.ifc.damage import Damage, damage_from
from ifcdesign.read.ifc.properties import Properties, entities, si_per_unit
from ifcdesign.structure.problems import InputError

Model: TypeAlias = ifcopenshell.file

# Of the IFC text, zipped or not. Parsing takes about ten times the file's size in memory.
MOST_BYTES = 1_000_000_000

_EXPORT_AGAIN = "Export the model again, or copy the whole file anew."
_EXPORT_AS_IFC = "Export the model as IFC2X3, IFC4 or IFC4X3, in an .ifc or .ifczip file."
_START = re.compile(rb"\s*ISO-10303-21\s*;")
_END = re.compile(rb"ENDSEC\s*;\s*END-ISO-10303-21\s*;?[\s\x00\x1a]*\Z")
_SCHEMA = re.compile(rb"FILE_SCHEMA\s*\(\s*\(\s*'([^']{0,80})'", re.IGNORECASE)
# Corrigenda and addenda change no entity that we read, and the parser knows one edition of each schema.
_EDITION = re.compile(r"(IFC2X3|IFC4|IFC4X3)(?:[_ ]?(?:ADD\d|TC\d|FINAL))*")
_PARSER_SCHEMAS = {"IFC2X3": "IFC2X3", "IFC4": "IFC4", "IFC4X3": "IFC4X3_ADD2"}
# An enumeration in the header can crash the parser.
_HEADER_ENUMERATION = re.compile(rb"\.\w+\.")
_OFFSET = re.compile(r"at offset (\d+)")
# The least and the greatest, in metres or radians.
_UNIT_SIZES = 1e-6, 1e3


def open_model(path: Path) -> Model:
    """The model in an .ifc or .ifczip file. The content decides which it is, not the extension."""
    return model_of(_read(path), path)


def model_of(content: bytes, path: Path) -> Model:
    """The model in IFC text that came from `path`."""
    text = step.to_ascii(content)
    syntax = step.skeleton(text)
    _require_whole(path, text, syntax)
    model = _parse(path, text)
    numbers, classes = instances(syntax)
    _require_all_entities(path, model, syntax, numbers)
    malformed = malformed_entities(_PARSER_SCHEMAS[model.schema], syntax, dict(zip(numbers, classes, strict=True)))
    model.damage = damage_from(model, malformed)
    _require_length_unit(path, model)
    model.properties = Properties(model)
    return model


def properties_of(model: Model) -> Properties:
    """All readers of an opened file share one index. A model built in memory may yet change, so it gets a new one."""
    return vars(model).get("properties") or Properties(model)


def damage_of(model: Model) -> Damage:
    """None is known of a model that was built in memory."""
    return vars(model).get("damage") or Damage()


def broken_entities(model: Model) -> frozenset[int]:
    """The numbers of the entities that refer to one that is not in the file, or hold a value of the wrong kind."""
    return damage_of(model).malformed


def is_damaged(model: Model, element: Any) -> bool:
    """Whether a broken entity may have changed the element's shape, place, material or settings."""
    return element.id() in damage_of(model).spoilt


def _read(path: Path) -> bytes:
    require_permitted(path)
    if path.is_dir():
        raise InputError(path, "This is a folder.", "Name the IFC file in it.")
    try:
        size = path.stat().st_size
        with path.open("rb") as stream:
            zipped = stream.read(2) == b"PK"
            stream.seek(0)
            return _unzip(path, stream) if zipped else _read_at_most(path, stream, size)
    except FileNotFoundError:
        raise InputError(path, "There is no such file.", "Check the name and the folder.") from None
    except OSError as error:
        mend = "Close it in other programs, and check that you may read it."
        raise InputError(path, f"The file cannot be read ({error.strerror}).", mend) from None


def _read_at_most(path: Path, stream: IO[bytes], size: int) -> bytes:
    if size > MOST_BYTES:
        problem = f"The model is {size / 1e6:.0f} MB of IFC text, and the limit is {MOST_BYTES / 1e6:.0f} MB."
        raise InputError(path, problem, "Export it in parts, or without bolts, welds and embeds.")
    return stream.read(size)


def _unzip(path: Path, stream: IO[bytes]) -> bytes:
    try:
        with zipfile.ZipFile(stream) as archive:
            entry = _only_model(path, archive)
            with archive.open(entry) as content:
                return _read_at_most(path, content, entry.file_size)
    except RuntimeError:
        problem = "The archive has a password, or is packed by a method that cannot be read."
        raise InputError(path, problem, "Unpack it and name the .ifc file.") from None
    except (zipfile.BadZipFile, zlib.error, lzma.LZMAError, EOFError, ValueError, OSError):
        raise InputError(path, "The archive is damaged or cut off.", _EXPORT_AGAIN) from None


def _only_model(path: Path, archive: zipfile.ZipFile) -> zipfile.ZipInfo:
    entries = [
        entry
        for entry in archive.infolist()
        if entry.filename.lower().endswith(".ifc") and not entry.filename.startswith("__MACOSX/")
    ]
    if not entries:
        raise InputError(path, "This is a zip archive with no .ifc file in it.", _EXPORT_AS_IFC)
    if len(entries) > 1:
        raise InputError(path, f"The archive holds {len(entries)} IFC files.", "Unpack it and name the one to check.")
    return entries[0]


def _require_whole(path: Path, text: bytes, syntax: bytes) -> None:
    if not text.strip():
        raise InputError(path, "The file is empty.", _EXPORT_AGAIN)
    if not _START.match(syntax):
        is_xml = text.lstrip().startswith(b"<") and b"ifc" in text[:2000].lower()
        problem = "This is XML, and ifcXML is not read." if is_xml else "This is not an IFC file."
        raise InputError(path, problem, _EXPORT_AS_IFC)
    if not _END.search(text[-4096:]) and not _END.search(syntax[-4096:]):
        lines = text.rstrip().count(b"\n") + 1
        problem = "The file is cut off: it does not end with END-ISO-10303-21."
        raise InputError(path, problem, _EXPORT_AGAIN, f"line {lines}")
    if line := step.line_of_open_string(syntax):
        raise InputError(path, "The file is damaged: a text is not closed.", _EXPORT_AGAIN, f"line {line}")
    if not _END.search(syntax[-4096:]):
        raise InputError(path, "The file is damaged: a comment is not closed.", _EXPORT_AGAIN)
    if _HEADER_ENUMERATION.search(syntax, 0, syntax.find(b"ENDSEC")):
        raise InputError(path, "The file is damaged: this is not IFC syntax.", _EXPORT_AGAIN, "header")


def _parse(path: Path, text: bytes) -> Model:
    declared = _SCHEMA.search(text)
    if not declared:
        raise InputError(path, "The header names no schema.", _EXPORT_AS_IFC, "FILE_SCHEMA")
    name = declared[1].decode("ascii", errors="replace")
    edition = _EDITION.fullmatch(name.strip().upper())
    if not edition:
        raise InputError(path, f"The schema {name!r} is unknown or not supported.", _EXPORT_AS_IFC, "FILE_SCHEMA")
    schema = _PARSER_SCHEMAS[edition[1]]
    # Parsing from memory keeps the path, whatever its letters, away from the C++ library.
    source = (text[: declared.start(1)] + schema.encode() + text[declared.end(1) :]).decode("ascii", errors="replace")
    ifcopenshell.get_log()  # Reading the log empties it.
    model = ifcopenshell.file.from_string(source)
    log = ifcopenshell.get_log()
    if not model.good():
        offset = _OFFSET.search(log)
        place = f"line {source.count(chr(10), 0, int(offset[1])) + 1}" if offset else None
        raise InputError(path, "The file is damaged: this is not IFC syntax.", _EXPORT_AGAIN, place)
    if name != schema:
        model.header.file_schema.schema_identifiers = (name,)
    return model


def _require_all_entities(path: Path, model: Model, syntax: bytes, numbers: Sequence[bytes]) -> None:
    written = [int(digits[:20]) for digits in numbers]
    parsed = set(model.entity_names())
    lost = next((number for number in written if number not in parsed), None)
    if lost is not None:
        problem = f"The file is damaged: entity #{lost} cannot be read as {model.schema}."
        raise InputError(path, problem, _EXPORT_AGAIN, f"line {step.line_of(syntax, lost)}")
    if len(written) > len(parsed):
        twice = Counter(written).most_common(1)[0][0]
        problem = f"The file is damaged: two entities have the number #{twice}."
        raise InputError(path, problem, _EXPORT_AGAIN, f"line {step.line_of(syntax, twice)}")


def _require_length_unit(path: Path, model: Model) -> None:
    projects = model.by_type("IfcProject")
    if not projects:
        raise InputError(path, "The file has no IfcProject, and so no length unit.", _EXPORT_AGAIN)
    assignment = entities(projects[0].UnitsInContext, "IfcUnitAssignment")
    units = [unit for each in assignment for unit in entities(each.Units, "IfcNamedUnit")]
    mend = "Export the model again with its units."
    if not any(unit.UnitType == "LENGTHUNIT" for unit in units):
        raise InputError(path, "The project states no length unit, so no size can be read.", mend, "IfcProject")
    for unit in units:
        if unit.UnitType in ("LENGTHUNIT", "PLANEANGLEUNIT") and not _is_sound(model, unit):
            problem = "The unit of length or of angle is damaged, so no shape can be read."
            raise InputError(path, problem, mend, f"entity #{unit.id()}")


def _is_sound(model: Model, unit: Any) -> bool:
    least, most = _UNIT_SIZES
    return not is_damaged(model, unit) and least <= (si_per_unit(unit) or 0) <= most
