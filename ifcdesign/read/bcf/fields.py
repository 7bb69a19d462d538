"""Single values of BCF, made fit for its schemas. What cannot be kept is noted as a flaw."""

import math
import re
import uuid
from datetime import UTC, datetime, timedelta

from lxml import etree

from ifcdesign.structure.issues import Triple

Element = etree._Element

_DATE = re.compile(r"\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d(\.\d+)?(Z|[+-]\d\d:[0-5]\d)?", re.ASCII)
_NUMBER = re.compile(r"[+-]?(\d+(\.\d*)?|\.\d+)([eE][+-]?\d+)?", re.ASCII)
_GLOBAL_ID = re.compile(r"[0-9A-Za-z_$]{22}")


def guid_from(text: str) -> str:
    """One text always gives one GUID, so that references to a malformed one still hold."""
    try:
        return str(uuid.UUID(text.strip()))
    except ValueError:
        return str(uuid.uuid5(uuid.NAMESPACE_OID, text))


class Fields:
    """Reads the values of one XML file. Any value that nobody asked for is among the `flaws`."""

    def __init__(self, root: Element) -> None:
        self._unread: dict[tuple[Element, str], None] = {}
        self._unfit: list[str] = []
        for element in root.iter():
            if (element.text or "").strip():
                self._unread[element, ""] = None
            self._unread.update(
                {(element, str(key)): None for key in element.attrib if "XMLSchema-inst" not in str(key)}
            )

    @property
    def flaws(self) -> tuple[str, ...]:
        unread = ((key or str(element.tag)).rpartition("}")[2] for element, key in self._unread)
        return tuple(dict.fromkeys((*self._unfit, *unread)))

    def unfit(self, name: str) -> str:
        self._unfit.append(name.lstrip("@"))
        return ""

    def text(self, parent: Element, name: str = ".") -> str:
        """Of a child, or with `@` of an attribute in any letter case. Blank text is empty."""
        if name.startswith("@"):
            key = next((str(key) for key in parent.attrib if str(key).lower() == name[1:].lower()), None)
            self._unread.pop((parent, key or "@"), None)
            return parent.get(key, "").strip() if key else ""
        element = parent.find(name)
        if element is None:
            return ""
        self._unread.pop((element, ""), None)
        return element.text if element.text and element.text.strip() else ""

    def texts(self, parent: Element, *paths: str) -> tuple[str, ...]:
        return tuple(text for path in paths for element in parent.iterfind(path) if (text := self.text(element)))

    def flag(self, parent: Element, name: str, default: bool) -> bool:
        text = self.text(parent, name).lower()
        return text in ("true", "1") if text else default

    def guid(self, parent: Element, name: str = "@Guid") -> str:
        text = self.text(parent, name).strip()
        guid = text and guid_from(text)
        if guid.replace("-", "") != text.lower().strip("{}").replace("-", ""):
            self.unfit(name)
        return guid

    def global_id(self, parent: Element, name: str) -> str:
        text = self.text(parent, name)
        return text if not text or _GLOBAL_ID.fullmatch(text) else self.unfit(name)

    def index(self, parent: Element) -> str:
        text = self.text(parent, "Index").strip()
        return text if re.fullmatch(r"(-?[0-9]{1,9})?", text) else self.unfit("Index")

    def number(self, parent: Element, name: str) -> str:
        text = self.text(parent, name).strip().replace(",", ".")
        return text if not text or (_NUMBER.fullmatch(text) and math.isfinite(float(text))) else self.unfit(name)

    def points(self, parent: Element, *names: str) -> tuple[Triple, ...]:
        """All of them, or none."""
        found = [[self.number(parent, f"{name}/{axis}") for axis in "XYZ"] for name in names]
        if all(map(all, found)):
            return tuple((x, y, z) for x, y, z in found)
        self.unfit(str(parent.tag))
        return ()

    def date(self, parent: Element, name: str) -> str:
        text = self.text(parent, name).strip()
        try:
            date = datetime.fromisoformat(text)
        except ValueError:
            return text and self.unfit(name)
        offset = date.utcoffset() or timedelta()
        if abs(offset) > timedelta(hours=14) or offset % timedelta(minutes=1):
            return self.unfit(name)
        return text if _DATE.fullmatch(text) else date.replace(tzinfo=date.tzinfo or UTC).isoformat()
