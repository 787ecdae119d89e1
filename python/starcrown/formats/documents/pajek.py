"""Pajek: `*Vertices n`, then sections of edges.

networkx's reader is not used, because it skips `*Edgeslist` and every section after the first of
edges without a word, and merges vertices that share a label.
"""

import re
from array import array

from ..._input.arguments import describe
from ..._native import formats
from ...errors import FormatError
from ..text import decode, filled_lines
from .common import (
    DIAGONAL_IGNORED,
    DIRECTIONS_IGNORED,
    SEVERAL_GRAPHS,
    WEIGHTS_IGNORED,
    Found,
    build,
    cell_value,
    names_or_ids,
    naming_lines,
    natural,
)

# A label may end in a backslash, so that escapes a quote only if the label is closed later.
_WORD = re.compile(r'"(.*?)(?<!\\)"(?!\S)|"([^"]*)"|(\S+)')
_LONGEST_QUOTED = 10_000
_RELATION = re.compile(r"[0-9]+\s*:")
_EDGE_SECTIONS = ("*edges", "*arcs", "*edgeslist", "*arcslist", "*matrix")
_VERTEX_DATA = ("*partition", "*vector", "*permutation", "*cluster", "*hierarchy")


def parse(document: bytes, notes: list[str]) -> Found:
    network, text = _Network(), decode(document, notes)
    with naming_lines() as place:
        for place.line, line in filled_lines(text):
            if not line.startswith(("%", "#")):
                network.add(line)
    if network.size is None:
        raise FormatError("the line '*Vertices N' is missing")
    network.end_section()
    notes.extend(sorted(network.notes))
    names = [name for _, name in sorted(network.names.items())]
    return build(names_or_ids(names, range(1, network.size + 1), notes), network.ends)


def _label(text: str) -> str:
    found = _WORD.match(text[:_LONGEST_QUOTED])
    if not found:
        return ""
    return found[1].replace('\\"', '"').replace("&#34;", '"') if found[1] else found[2] or found[3]


class _Network:
    def __init__(self) -> None:
        self.size: int | None = None
        self.names: dict[int, str] = {}
        self.ends = array("I")
        self.notes: set[str] = set()
        self._section = ""
        self._first_mode = 0
        self._matrix_rows = 0

    def add(self, line: str) -> None:
        if line.startswith("*"):
            section, *arguments = line.split(maxsplit=3)
            self._start_section(section.lower(), arguments)
        elif self._section == "*vertices":
            number, *rest = line.split(maxsplit=1)
            self.names[self._vertex(number)] = _label("".join(rest))
        elif self._section == "*matrix":
            self._add_matrix_row(line.split())
        elif self._section in _EDGE_SECTIONS:
            relation = _RELATION.match(line)
            self._add_edges(line[relation.end() if relation else 0 :].split())
        elif self._section not in _VERTEX_DATA:
            raise FormatError(f"expected '*Vertices N', found {describe(line)}")

    def end_section(self) -> None:
        if self._section == "*matrix" and self._matrix_rows != (self._first_mode or self.size):
            raise FormatError("the matrix lacks rows: the file is truncated")
        self._matrix_rows = 0

    def _start_section(self, section: str, arguments: list[str]) -> None:
        if section == "*vertices" and self._section in _VERTEX_DATA:
            return
        self.end_section()
        if section in ("*network", "*vertices") and self.size is not None:
            raise FormatError(SEVERAL_GRAPHS)
        if section == "*vertices":
            self.size, *modes = map(natural, arguments[:2] or [""])
            self._first_mode = min(sum(modes), self.size)
            formats.admit(self.size)
        elif section not in ("*network", *_EDGE_SECTIONS, *_VERTEX_DATA):
            raise FormatError(f"unknown section {describe(section)}")
        self._section = section

    def _add_edges(self, words: list[str]) -> None:
        is_list = self._section.endswith("list")
        if len(words) < 2 - is_list:
            raise FormatError("expected an edge of two vertices")
        if not is_list and len(words) > 2:
            self.notes.add(WEIGHTS_IGNORED)
        u, *others = map(self._vertex, words if is_list else words[:2])
        for v in others:
            self.ends.extend((u, v))

    def _add_matrix_row(self, words: list[str]) -> None:
        row, columns = self._matrix_rows, range(self._first_mode, self.size or 0)
        if len(words) != len(columns) or row == (self._first_mode or self.size):
            raise FormatError("this row does not fit the matrix")
        for column, value in zip(columns, map(cell_value, words), strict=True):
            if value and column == row:
                self.notes.add(DIAGONAL_IGNORED)
            elif value:
                self.ends.extend((row, column))
                if value != 1:
                    self.notes.add(WEIGHTS_IGNORED)
        self._matrix_rows += 1

    def _vertex(self, word: str) -> int:
        number = natural(word.strip('"'))
        if not 1 <= number <= (self.size or 0):
            raise FormatError(
                f"vertex {word} is out of range: the vertices are 1 to {self.size or 0}"
            )
        if self._section.startswith("*arcs"):
            self.notes.add(DIRECTIONS_IGNORED)
        return number - 1
