"""Tables about an answer: why each vertex stays or goes, the backbone, and several optima."""

import json
import re
from collections.abc import Iterable, Sequence
from itertools import chain, islice, starmap
from typing import Any

from .names import format_of
from .numbers import Exact, spell
from .target import Write
from .text import guard, quote

_PIECE = 10_000
_FORMULA_INSIDE = re.compile(r"[,;\t\r\n]\s*[=+\-@]|^\s+[=+\-@]")


def write_report(
    write: Write,
    columns: Sequence[str],
    rows: Iterable[tuple[Any, bool, Exact, list[Any]]],
    fates: Sequence[str] | None,
    name: str,
) -> None:
    """As CSV, or with tabs if the file's `name` says so. Several vertices are parted by `|`."""

    def cells(vertex: Any, kept: bool, weight: Exact, because: list[Any]) -> list[str]:
        names = list(map(_spell, because))
        reasons = _cell("|".join(names)), _cell("".join(names[:1]))
        return [_cell(_spell(vertex)), str(kept).upper(), spell(weight), *reasons]

    table: Iterable[list[str]] = chain([list(columns)], starmap(cells, rows))
    if fates is not None:
        table = ([*row, fate] for row, fate in zip(table, ["backbone", *fates], strict=True))
    _write_rows(write, table, "\t" if format_of(name) in ("tsv", "edgelist") else ",")


def write_fates(write: Write, labels: Iterable[Any], fates: Sequence[str], name: str) -> None:
    """With tabs, or as CSV if the file's `name` says so."""
    rows = zip(map(_cell, map(_spell, labels)), fates, strict=True)
    _write_rows(write, chain([("vertex", "backbone")], rows), _tab_or_comma(name))


def write_line(write: Write, labels: Iterable[Any], name: str) -> None:
    _write_rows(write, [list(map(_cell, map(_spell, labels)))], _tab_or_comma(name))


def _tab_or_comma(name: str) -> str:
    return "," if format_of(name) == "csv" else "\t"


def _write_rows(write: Write, rows: Iterable[Sequence[str]], separator: str) -> None:
    lines = (separator.join(row) + "\n" for row in rows)
    while piece := "".join(islice(lines, _PIECE)):
        write(piece.encode())


def _spell(label: Any) -> str:
    """A JSON string if the name could be cut in two, or start a formula where a program cuts it."""
    text = str(label)
    is_plain = text and text == text.strip() and text.isprintable() and text[0] != '"'
    if is_plain and "|" not in text and not _FORMULA_INSIDE.search(text):
        return text
    return re.sub("[=+@|-]", lambda sign: f"\\u{ord(sign[0]):04x}", json.dumps(text))


def _cell(text: str) -> str:
    return quote(guard(text)) if re.search('[,;"]', text) else guard(text)
