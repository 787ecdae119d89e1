"""Names as bytes in a file, and as text."""

import codecs
from collections.abc import Iterable

from ..errors import FormatError

LEGACY_NOTE = "the file is not in UTF-8, so read its names as Windows-1252"

# As browsers do, the five bytes that Windows-1252 leaves out keep their Latin-1 meaning.
_WINDOWS = "".join(bytes([byte]).decode("cp1252", "ignore") or chr(byte) for byte in range(256))


def decode(data: bytes, notes: list[str]) -> str:
    """Lines of UTF-8, or else of Windows-1252."""
    try:
        return data.decode()
    except UnicodeDecodeError:
        notes.append(LEGACY_NOTE)
        return "\n".join(map(_decode_line, data.split(b"\n")))


def _decode_line(line: bytes) -> str:
    try:
        return line.decode()
    except UnicodeDecodeError:
        return codecs.charmap_decode(line, "strict", _WINDOWS)[0]


def decode_names(data: bytes, notes: list[str]) -> list[str]:
    """Distinct names, each followed by a line feed."""
    names = decode(data, notes).split("\n")[:-1]
    if LEGACY_NOTE in notes and (twice := first_repeat(names)) is not None:
        raise FormatError(f"{twice!r} is written in two encodings; save the whole file as UTF-8")
    return names


def first_repeat(names: Iterable[str]) -> str | None:
    seen = set()
    for name in names:
        if name in seen:
            return name
        seen.add(name)
    return None


def quote(name: str) -> str:
    return '"' + name.replace('"', '""') + '"'
