"""Names as bytes in a file, and as text."""

import codecs
import re
import unicodedata
from collections.abc import Iterable, Iterator

from .._input.arguments import describe
from ..errors import FormatError

LEGACY_NOTE = "the file is not in UTF-8, so read its names as Windows-1252"
_FORMULA = re.compile(r"(?!-[0-9]+(\.[0-9]+)?$)'*[=+\-@]")
_MAX_COMPARED = 1_000_000
"""More names than this come from a program, and are not searched for slips of the hand."""

# As browsers do, the five bytes that Windows-1252 leaves out keep their Latin-1 meaning.
_WINDOWS = "".join(bytes([byte]).decode("cp1252", "ignore") or chr(byte) for byte in range(256))


def decode(data: bytes, notes: list[str]) -> str:
    """Lines of UTF-8, or else of Windows-1252."""
    try:
        return data.decode()
    except UnicodeDecodeError:
        notes.append(LEGACY_NOTE)
        return re.sub(rb"[^\n]+", _recode_line, data).decode()


def _recode_line(line: re.Match[bytes]) -> bytes:
    try:
        return line[0].decode().encode()
    except UnicodeDecodeError:
        return codecs.charmap_decode(line[0], "strict", _WINDOWS)[0].encode()


def filled_lines(text: str) -> Iterator[tuple[int, str]]:
    """The number and the trimmed text of each line that is not blank."""
    number, counted = 1, 0
    for line in re.finditer(r"\S.*", text):
        number += text.count("\n", counted, line.start())
        counted = line.end()
        yield number, line[0].rstrip()


def decode_names(data: bytes, notes: list[str]) -> list[str]:
    """Distinct names, each followed by a line feed."""
    text = decode(data, notes)
    names = text.split("\n")[:-1]
    if LEGACY_NOTE in notes and (twice := first_repeat(names)) is not None:
        raise FormatError(f"{twice!r} is written in two encodings; save the whole file as UTF-8")
    if len(names) <= _MAX_COMPARED and (alike := _find_alike(text, names)):
        first, second = (ascii(name) if len(name) < 30 else describe(name) for name in alike)
        notes.append(f"{first} and {second} look like one name, but are taken as two vertices")
    return names


def _find_alike(text: str, names: list[str]) -> tuple[str, str] | None:
    """Two names that differ only in case, in their Unicode form, or in a final full stop."""
    folded = unicodedata.normalize("NFKC", text).casefold().replace(".\n", "\n")
    if folded == text:
        return None
    keys = folded.split("\n")[:-1]
    # Single letters, such as a and A, are told apart on purpose.
    key = None if len(set(keys)) == len(keys) else first_repeat(k for k in keys if len(k) > 1)
    if key is None:
        return None
    first = keys.index(key)
    return names[first], names[keys.index(key, first + 1)]


def first_repeat(names: Iterable[str]) -> str | None:
    seen = set()
    for name in names:
        if name in seen:
            return name
        seen.add(name)
    return None


def quote(name: str) -> str:
    return '"' + name.replace('"', '""') + '"'


def guard(name: str) -> str:
    """Puts an apostrophe before a name that a spreadsheet would take for a formula."""
    return "'" + name if _FORMULA.match(name) else name


def unguard(name: str) -> str:
    return name[1:] if name[:1] == "'" and _FORMULA.match(name[1:]) else name


def unguard_all(names: list[str]) -> list[str]:
    """Undoes `guard`, unless the names show that their apostrophes have another meaning."""
    plain = list(map(unguard, names))
    is_guarded = plain != names and list(map(guard, plain)) == names
    return plain if is_guarded and not all(n[0] == n[-1] == "'" for n in names) else names
