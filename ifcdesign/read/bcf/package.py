"""The zip archive and its XML, read within limits."""

import re
import zipfile
import zlib
from pathlib import Path

from lxml import etree

from ifcdesign.read.confinement import require_permitted
from ifcdesign.read.typed import shown
from ifcdesign.structure.problems import InputError

MOST_BYTES, MOST_XML_BYTES, MOST_FILES = 500_000_000, 10_000_000, 100_000
_MOST_XML_IN_ALL, _LONGEST_NAME = 100_000_000, 1000
_EXPORT = "Export the issues again as BCF."
_SMALLER = "Check that it is the right file, or export fewer issues."
_UNSAFE_NAME = re.compile(r"^/|^[A-Za-z]:|(^|/)\.\.(/|$)|[\x00-\x1f\ufffe\uffff]")
_BROKEN_ZIP = (zipfile.BadZipFile, zlib.error, EOFError, NotImplementedError, RuntimeError, ValueError, OverflowError)


class Package:
    """The files of an archive by name. What is taken is noted, so that the `rest` can be carried along."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self._files = _at_the_root(_unpacked(path))
        self._names = {name.casefold(): name for name in self._files}
        self._taken: set[str] = set()
        self._parsed = 0

    def find(self, name: str) -> str | None:
        """The name as the archive spells it. Windows programs do not mind the case."""
        return name if name in self._files else self._names.get(name.casefold())

    def take(self, name: str) -> bytes:
        found = self.find(name)
        if found is None:
            return b""
        self._taken.add(found)
        return self._files[found]

    def rest(self) -> dict[str, bytes]:
        return {name: content for name, content in self._files.items() if name not in self._taken}

    def xml(self, name: str) -> etree._Element:
        """Without namespaces, which some programs add."""
        content, place = self.take(name), shown(name)
        self._parsed += len(content)
        if len(content) > MOST_XML_BYTES or self._parsed > _MOST_XML_IN_ALL:
            limits = f"{MOST_XML_BYTES / 1e6:g} MB a file, or {_MOST_XML_IN_ALL / 1e6:g} MB in all"
            raise InputError(self.path, f"The XML is larger than the limit of {limits}.", _SMALLER, place)
        parser = etree.XMLParser(resolve_entities=False, no_network=True, remove_comments=True, remove_pis=True)
        try:
            root = etree.fromstring(content.lstrip(b" \t\r\n"), parser)
        except etree.XMLSyntaxError as error:
            raise InputError(self.path, f"The XML is broken at line {error.lineno}.", _EXPORT, place) from None
        if root.getroottree().docinfo.internalDTD is not None:
            raise InputError(self.path, "The XML declares a DOCTYPE or entities, which BCF never has.", _EXPORT, place)
        for element in root.iter("{*}*"):
            element.tag = str(element.tag).rpartition("}")[2]
        return root


def _unpacked(path: Path) -> dict[str, bytes]:
    require_permitted(path)
    try:
        if path.is_dir():
            raise InputError(path, "This is a folder.", "Give the path of a .bcf or .bcfzip file.")
        if path.stat().st_size > MOST_BYTES:
            raise InputError(path, f"The file is larger than the limit of {MOST_BYTES / 1e6:g} MB.", _SMALLER)
        with zipfile.ZipFile(path) as archive:
            return _contents(archive, path)
    except (FileNotFoundError, NotADirectoryError):
        raise InputError(path, "There is no such file.", "Check the path, or leave out --previous.") from None
    except PermissionError:
        mend = "Close it in other programs and check its permissions."
        raise InputError(path, "The file cannot be read.", mend) from None
    except (*_BROKEN_ZIP, OSError):
        raise InputError(path, "This is not a BCF file: it is no zip archive, or a damaged one.", _EXPORT) from None


def _contents(archive: zipfile.ZipFile, path: Path) -> dict[str, bytes]:
    entries = archive.infolist()
    if len(entries) > MOST_FILES or sum(entry.file_size for entry in entries) > MOST_BYTES:
        limits = f"{MOST_FILES} files or {MOST_BYTES / 1e6:g} MB"
        raise InputError(path, f"The archive unpacks to more than the limit of {limits}.", _SMALLER)
    files = {}
    for entry in entries:
        name = entry.filename.replace("\\", "/").removeprefix("./")
        if _UNSAFE_NAME.search(name) or len(name) > _LONGEST_NAME:
            raise InputError(path, "This is no name of a file inside the archive.", _EXPORT, shown(name))
        # The other methods unpack without a bound, whatever size the archive states.
        if entry.flag_bits & 1 or entry.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise InputError(path, "The file is encrypted, or packed in an unusual way.", _EXPORT, shown(name))
        if name and not name.endswith("/") and not name.startswith("__MACOSX/"):
            with archive.open(entry) as stream:
                files[name] = stream.read(entry.file_size + 1)
    return files


def _at_the_root(files: dict[str, bytes]) -> dict[str, bytes]:
    """Someone who unpacks an archive and zips its folder leaves everything one level down."""
    version = min((name for name in files if name.rpartition("/")[2] == "bcf.version"), key=len, default="")
    folder = version.removesuffix("bcf.version")
    return {name.removeprefix(folder): content for name, content in files.items()}
