"""Pajek: `*Vertices n`, then sections of edges.

networkx's reader is not used, because it skips `*Edgeslist` and every section after the first of
edges without a word, and merges vertices that share a label.
"""

import re

from ..._native import formats
from ...arguments import describe
from ...errors import FormatError
from ...graph import Graph
from ..text import decode, filled_lines
from .common import DIRECTIONS_IGNORED, SEVERAL_GRAPHS, WEIGHTS_IGNORED, build, names_or_ids

_WORD = re.compile(r'"([^"]*)"|(\S+)')
_EDGE_SECTIONS = ("*edges", "*arcs", "*edgeslist", "*arcslist", "*matrix")
_VERTEX_DATA = ("*partition", "*vector", "*permutation", "*cluster")


def parse(document: bytes, notes: list[str]) -> Graph:
    network = _Network()
    for number, line in filled_lines(decode(document, notes)):
        words = [quoted or bare for quoted, bare in _WORD.findall(line)]
        if not line.startswith(("%", "#")):
            try:
                network.add(words)
            except FormatError as error:
                raise FormatError(f"line {number}: {error}") from None
    if network.size is None:
        raise FormatError("the line '*Vertices N' is missing")
    network.end_section()
    notes.extend(sorted(network.notes))
    names = [name for _, name in sorted(network.names.items())]
    return build(names_or_ids(names, range(1, network.size + 1), notes), network.edges)


class _Network:
    def __init__(self) -> None:
        self.size: int | None = None
        self.names: dict[int, str] = {}
        self.edges: list[tuple[int, int]] = []
        self.notes: set[str] = set()
        self._section = ""
        self._first_mode = 0
        self._matrix_rows = 0

    def add(self, words: list[str]) -> None:
        if words[0].startswith("*"):
            self._start_section(words[0].lower(), words[1:])
        elif self._section == "*vertices":
            self.names[self._vertex(words[0])] = words[1] if len(words) > 1 else ""
        elif self._section == "*matrix":
            self._add_matrix_row(words)
        elif self._section in _EDGE_SECTIONS:
            is_list = self._section.endswith("list")
            if not is_list and len(words) != 2:
                if len(words) < 2:
                    raise FormatError("expected an edge of two vertices")
                self.notes.add(WEIGHTS_IGNORED)
            u, *others = map(self._vertex, words if is_list else words[:2])
            self.edges.extend((u, v) for v in others)
        elif self._section not in _VERTEX_DATA:
            raise FormatError(f"expected '*Vertices N', found {describe(words[0])}")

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
            self.size, *modes = map(_natural, arguments[:2] or [""])
            self._first_mode = min(sum(modes), self.size)
            formats.admit(self.size)
        elif section not in ("*network", *_EDGE_SECTIONS, *_VERTEX_DATA):
            raise FormatError(f"unknown section {describe(section)}")
        self._section = section

    def _add_matrix_row(self, words: list[str]) -> None:
        columns = range(self._first_mode, self.size or 0)
        if len(words) != len(columns) or self._matrix_rows == (self._first_mode or self.size):
            raise FormatError("this row does not fit the matrix")
        try:
            values = list(map(float, words))
        except ValueError:
            raise FormatError("the matrix holds a value that is not a number") from None
        if set(values) - {0, 1}:
            self.notes.add(WEIGHTS_IGNORED)
        self.edges.extend((self._matrix_rows, v) for v, x in zip(columns, values, strict=True) if x)
        self._matrix_rows += 1

    def _vertex(self, word: str) -> int:
        if not 1 <= _natural(word) <= (self.size or 0):
            raise FormatError(
                f"vertex {word} is out of range: the vertices are 1 to {self.size or 0}"
            )
        if self._section.startswith("*arcs"):
            self.notes.add(DIRECTIONS_IGNORED)
        return int(word) - 1


def _natural(word: str) -> int:
    if not (word.isascii() and word.isdigit() and len(word) < 19):
        raise FormatError(f"expected a whole number, found {describe(word)}")
    return int(word)
