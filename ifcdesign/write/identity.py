"""Identifiers that come out the same on every run."""

import base64
import hashlib
import re
import uuid

# Changing this would turn every topic that was ever issued into a new one.
_NAMESPACE = uuid.UUID("6f1d3c52-8a47-4b0e-9d26-53c1e7a9b804")
_GLOBAL_ID = re.compile(r"[0-9A-Za-z_$]{22}")
_SIGNED = 16


def stable_uuid(*names: str) -> uuid.UUID:
    return uuid.uuid5(_NAMESPACE, ascii("/".join(names)))


def is_global_id(text: str) -> bool:
    return bool(_GLOBAL_ID.fullmatch(text))


def signed_global_id(*names: str) -> str:
    """A GlobalId whose last six letters follow from the rest. A copy of the entity gets one where they do not."""
    letters = _letters(ascii(names))
    start = f"{ord(letters[0]) % 4}{letters[1:_SIGNED]}"
    return start + _letters(start)[:6]


def is_signed(global_id: object) -> bool:
    return isinstance(global_id, str) and global_id[_SIGNED:] == _letters(global_id[:_SIGNED])[:6]


def _letters(text: str) -> str:
    digest = hashlib.blake2b(text.encode("ascii", "replace"), digest_size=12, key=_NAMESPACE.bytes).digest()
    return base64.b64encode(digest, b"_$").decode("ascii")
