"""A set of items on each line."""

from typing import Any

from ..errors import FormatError
from .cells import as_labels, read_lines, separator_of, split_rows
from .source import Source
from .text import decode_names


def read_sets(source: Source, header: bool | None, notes: list[str]) -> list[list[Any]]:
    """Only `header` skips a first line: nothing tells it from a set."""
    lines = [row for row in read_lines(source, notes) if row[1].lstrip()[0] not in "#%"]
    separator = separator_of(lines := lines[bool(header) :])
    rows = [(number, list(filter(None, cells))) for number, cells in split_rows(lines, separator)]
    names = list(dict.fromkeys(name for _, cells in rows for name in cells))
    known = set(names)
    for number, cells in rows if separator != " " else ():
        if len(cells) == 1 and len(words := cells[0].split()) > 1 and known.issuperset(words):
            raise FormatError(
                f"line {number}: its items are parted by spaces, and those of other lines by "
                f"{separator!r}; use one of the two throughout"
            )
    # For its warning of names that look alike.
    decode_names("".join(f"{name}\n" for name in names).encode(), notes)
    label_of = dict(zip(names, as_labels(names), strict=True))
    return [[label_of[name] for name in cells] for _, cells in rows]
