"""A text file as rows of cells, for the readers of sets, points and reports."""

import re
from collections.abc import Iterator
from typing import Any

from .._native import formats
from ..errors import FormatError
from .rows import split_cells
from .source import Source
from .text import decode, filled_lines, unguard_all
from .vertex_files import INTEGER

_MAX_BYTES = 4 << 30
_WRAPPING = re.compile(r"sep=.?|```\w*")
"""Excel's hint, and the fence of a pasted block."""
_LINES_TO_JUDGE = 1000


def read_lines(source: Source, notes: list[str]) -> list[tuple[int, str]]:
    """The number and the text of each line that is not blank."""
    data = formats.read_text(source.read, _MAX_BYTES)
    if data is None:
        raise FormatError(f"the file unpacks to more than the limit of {_MAX_BYTES >> 30} GiB")
    if b"\0" in data:
        raise FormatError("this is not a text file")
    text = re.sub(r"\r\n?", "\n", decode(data, notes))
    raw = text.split("\n")
    return [
        (number, raw[number - 1])
        for number, line in filled_lines(text)
        if not _WRAPPING.fullmatch(line)
    ]


def separator_of(lines: list[tuple[int, str]]) -> str:
    """The first of tab, semicolon and comma that stands between cells, or else a space."""
    sample = lines[:: len(lines) // _LINES_TO_JUDGE + 1]
    bare = [re.sub(r'"[^"]*"', "x", line).strip() for _, line in sample]
    counts = {mark: sum(mark in line for line in bare) for mark in "\t;,"}
    # Decimal commas are in no more rows than the mark between their cells.
    mark = max(counts, key=counts.__getitem__)
    return mark if counts[mark] else " "


def split_rows(lines: list[tuple[int, str]], separator: str) -> Iterator[tuple[int, list[str]]]:
    """With the cells trimmed and unquoted."""
    for number, line in lines:
        is_quoted = '"' in line
        if is_quoted and line.count('"') % 2 and re.search(r'(^|[,;\s])"', line):
            raise FormatError(f"line {number}: a quote is not closed; a name must fit on one line")
        plain = None if separator == " " else separator
        cells = split_cells(number, line.strip(" "), separator) if is_quoted else line.split(plain)
        yield number, list(map(str.strip, cells))


def as_labels(names: list[str]) -> list[Any]:
    """Integers if all are written as such."""
    if all(INTEGER.fullmatch(name) and str(int(name)) == name for name in names):
        return list(map(int, names))
    return unguard_all(names)
