"""What the parsers of the small formats share."""

import re
from array import array
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any, NamedTuple

import numpy as np

from ..._input.arguments import describe
from ..._native import Csr
from ...errors import FormatError
from ..numbers import NUMBER

WEIGHTS_IGNORED = "ignored the weights of the edges"
DIRECTIONS_IGNORED = "ignored the directions of the edges"
DIAGONAL_IGNORED = "ignored the diagonal of the matrix"
SEVERAL_GRAPHS = "the file holds several graphs; split it into one file for each"
MAX_DEPTH = 200
TOO_DEEP = f"the nesting is over the limit of {MAX_DEPTH} levels"


class Found(NamedTuple):
    csr: Csr
    labels: range | list[Any]
    weights: list[str | None] | None = None
    """As the file spells them."""


class Network:
    """Vertices by their ids, in order of appearance, and the edges between them."""

    def __init__(self) -> None:
        self.positions: dict[Any, int] = {}
        self.ends = array("I")
        self.names: dict[int, object] = {}
        self.weights: dict[int, str] = {}
        self.notes: set[str] = set()
        self._declared: dict[int, None] = {}

    def vertex(self, key: Any) -> int:
        return self.positions.setdefault(key, len(self.positions))

    def declare(self, key: Any, may_repeat: bool = False) -> int:
        position = self.vertex(key)
        if position in self._declared and not may_repeat:
            raise FormatError(f"the node {describe(key)} is declared twice")
        self._declared[position] = None
        return position

    def add_edge(self, source: Any, target: Any) -> None:
        self.ends.extend((self.vertex(source), self.vertex(target)))

    def give_default_weight(self, weight: str) -> None:
        self.weights = dict.fromkeys(self.positions.values(), weight) | self.weights

    def finish(self, notes: list[str], declared_only: bool = True) -> Found:
        """With `declared_only`, an edge may not bring a vertex of its own."""
        notes.extend(sorted(self.notes))
        ids, ends = list(self.positions), np.asarray(self.ends, dtype=np.uint32)
        order = list(self._declared if declared_only else range(len(ids)))
        if len(order) < len(ids):
            stray = next(key for key, at in self.positions.items() if at not in self._declared)
            raise FormatError(f"an edge ends at {describe(stray)}, which is not a declared node")
        names = [self.names.get(position) for position in order]
        labels = names_or_ids(names, [ids[position] for position in order], notes)
        weights = [self.weights.get(position) for position in order] if self.weights else None
        return build(labels, np.argsort(order)[ends])._replace(weights=weights)


def build(labels: Sequence[Any], ends: Iterable[int]) -> Found:
    """From positions in `labels`, two for each edge."""
    csr = Csr(len(labels), np.asarray(ends, dtype=np.uint32).reshape(-1, 2))
    return Found(csr, labels if isinstance(labels, range) else list(labels))


def numbered(found: Found) -> Found:
    """With integers as labels if all spell one, for the formats in which every id is text."""
    if all(re.fullmatch("0|-?[1-9][0-9]{0,17}", label) for label in map(str, found.labels)):
        return found._replace(labels=list(map(int, found.labels)))
    return found


def names_or_ids(names: Sequence[object], ids: Sequence[Any], notes: list[str]) -> Sequence[Any]:
    """The names, if each vertex has one of its own that fits on a line."""
    usable = {
        name for name in names if isinstance(name, str) and name.strip() and name.isprintable()
    }
    if len(usable) == len(ids):
        return names
    if usable:
        notes.append("some labels are missing or repeat, so the vertices go by their ids")
    return ids


class Place:
    """The line that is being read."""

    line = 0


@contextmanager
def naming_lines() -> Iterator[Place]:
    """Puts the line in front of a FormatError."""
    place = Place()
    try:
        yield place
    except FormatError as error:
        raise FormatError(f"line {place.line}: {error}") from None


def line_at(text: str, offset: int) -> int:
    return text.count("\n", 0, offset) + 1


def natural(word: str) -> int:
    if not (word.isascii() and word.isdigit() and len(word) < 19):
        raise FormatError(f"expected a whole number, found {describe(word)}")
    return int(word)


def cell_value(word: str) -> float:
    if not NUMBER.fullmatch(word):
        raise FormatError(f"the matrix holds {describe(word)}, which is not a number")
    return float(word)
