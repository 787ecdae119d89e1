"""UCINET's DL: sizes, a format and labels, then `data:` and a matrix or lists."""

import re
from array import array
from collections.abc import Callable, Iterator
from itertools import islice

import numpy as np

from ..._input.arguments import describe
from ..._native import formats
from ...errors import FormatError
from ..text import decode, filled_lines, first_repeat
from .common import (
    DIAGONAL_IGNORED,
    WEIGHTS_IGNORED,
    Found,
    build,
    cell_value,
    line_at,
    naming_lines,
    natural,
)

_WORD = re.compile(r'"([^"\n]*)"|([^\s,]+)')
_DATA = re.compile(r"\bdata\s*:", re.IGNORECASE)
_CLAUSE = re.compile(
    r"\b(?:(row|col|column|matrix|level)\s{1,9})?labels\s{0,9}(:|embedded\b:?)"
    r"|\b(n|nr|nc|nm|format|diagonal)\s{0,9}=\s{0,9}(\w+)"
    r"|\b(n|nr|nc|nm) {1,9}([0-9]+)\b|\b(format|diagonal) {1,9}(\w+)",
    re.IGNORECASE,
)
_FORMATS = {
    **{"fullmatrix": "fm", "upperhalf": "uh", "lowerhalf": "lh"},
    **{"edgelist1": "el1", "edgelist2": "el2", "nodelist1": "nl1", "nodelist2": "nl2"},
}


class _Side:
    """The rows or the columns."""

    def __init__(self, size: int, names: list[str]) -> None:
        if len(names) not in (0, size) or first_repeat(map(str.lower, names)) is not None:
            raise FormatError(f"the header must give {size} distinct labels, not {len(names)}")
        self.size, self.names = size, names
        # UCINET ignores the case of labels.
        self._positions = {name.lower(): position for position, name in enumerate(names)}

    def by_name(self, word: str) -> int:
        position = self._positions.setdefault(word.lower(), len(self.names))
        if position == len(self.names):
            self.names.append(word)
        if position >= self.size:
            raise FormatError(f"{describe(word)} is one label more than the {self.size} promised")
        return position

    def by_number(self, word: str) -> int:
        if not word.isdigit() and word.lower() in self._positions:
            return self._positions[word.lower()]
        if not 1 <= natural(word) <= self.size:
            raise FormatError(f"vertex {word} is out of range: the vertices are 1 to {self.size}")
        return int(word) - 1


class _Reader:
    def __init__(self, header: str) -> None:
        settings, labels, self.embedded = _read_header(header)
        format = settings.get("format", "fullmatrix")
        self.format = _FORMATS.get(format, format)
        if self.format not in _FORMATS.values():
            raise FormatError(f"the DL format {describe(format)} is not read")
        self.levels = labels.get("lev", labels.get("mat", []))
        self.num_levels = natural(settings.get("nm", str(len(self.levels) or 1)))
        sizes = [settings.get(key, settings.get("n")) for key in ("nr", "nc")]
        if None in sizes:
            raise FormatError("the header gives no size, such as 'n=5'")
        rows, columns = (natural(size or "") for size in sizes)
        row_names, column_names = (labels.get(side, labels.get("", [])) for side in ("row", "col"))
        is_one_set = "n" in settings or self.format in ("uh", "lh", "el1", "nl1")
        is_one_set = is_one_set or (bool(row_names) and row_names == column_names)
        is_shuffled = row_names != column_names and _are_alike(row_names, column_names)
        is_one_set = is_one_set and rows == columns and not is_shuffled
        self.is_bipartite = self.format.endswith("2") or not is_one_set
        formats.admit(rows + columns * self.is_bipartite)
        self.rows = _Side(rows, list(row_names or column_names * (not self.is_bipartite)))
        self.columns = _Side(columns, list(column_names)) if self.is_bipartite else self.rows
        self.has_diagonal = settings.get("diagonal") != "absent" or rows != columns
        self.ends = array("I")
        self.notes: set[str] = set()

    def add(self, row: int, column: int, value: float = 1) -> None:
        if value:
            self.ends.extend((row, column + self.rows.size * self.is_bipartite))
        if value not in (0, 1):
            self.notes.add(WEIGHTS_IGNORED)

    def read_lists(self, rows: Iterator[list[str]]) -> None:
        """A line with "!" ends a level."""
        is_labelled = begins = bool(self.embedded & {"lev", "mat"})
        for words in filter(None, rows):
            if words == ["!"]:
                begins = is_labelled
            elif begins:
                self.levels.append(" ".join(words))
                begins = False
            else:
                self._read_list(words)

    def _read_list(self, words: list[str]) -> None:
        row_at = self.rows.by_name if "row" in self.embedded else self.rows.by_number
        column_at = self.columns.by_name if "col" in self.embedded else self.columns.by_number
        row = row_at(words[0])
        if self.format.startswith("nl"):
            for word in words[1:]:
                self.add(row, column_at(word))
        elif len(words) > 3:
            raise FormatError("expected two vertices and a value; put labels with spaces in quotes")
        elif len(words) > 1:
            self.add(row, column_at(words[1]), cell_value(words[2]) if words[2:] else 1)

    def read_matrix(self, words: Iterator[str]) -> None:
        """Its rows may run over several lines."""
        values = (word for word in words if word != "!")

        def take() -> str:
            if (word := next(values, None)) is None:
                several = ", as the header promises several graphs" * (self.num_levels > 1)
                raise FormatError(f"the matrix lacks values{several}: the file is truncated")
            return word

        # A matrix of one vertex may have no cells, and then nothing ends the levels.
        for _ in range(self.num_levels if self.rows.size * self.columns.size > 1 else 1):
            if self.embedded & {"lev", "mat"}:
                self.levels.append(take())
            self._read_level(take)
        if list(islice(values, 1)):
            raise FormatError("more values than the matrix has cells")

    def _read_level(self, take: Callable[[], str]) -> None:
        size, gap = self.columns.size, not self.has_diagonal
        order = [self.columns.by_name(take()) for _ in range(size * ("col" in self.embedded))]
        for index in range(self.rows.size if size or "row" in self.embedded else 0):
            row = self.rows.by_name(take()) if "row" in self.embedded else index
            spans = {"fm": range(size), "uh": range(index, size), "lh": range(min(index + 1, size))}
            for place in (at for at in spans[self.format] if not (gap and at == index)):
                column, value = order[place] if order else place, cell_value(take())
                if self.is_bipartite or row != column:
                    self.add(row, column, value)
                elif value:
                    self.notes.add(DIAGONAL_IGNORED)

    def join_sides(self) -> None:
        """UCINET also writes `nr` and `nc` for one mode. Then the two sides are the same."""
        rows, columns, size = self.rows, self.columns, self.rows.size
        if not self.is_bipartite or self.format.endswith("2") or size != columns.size:
            return
        pairs = np.asarray(self.ends, dtype=np.int64).reshape(-1, 2)
        pairs[:, 1] -= size
        if len(rows.names) == size and _are_alike(rows.names, columns.names):
            pairs[:, 1] = np.array(list(map(rows.by_name, columns.names)))[pairs[:, 1]]
        elif rows.names and columns.names:
            return
        elif np.array_equal(np.unique(pairs, axis=0), np.unique(pairs[:, ::-1], axis=0)):
            rows.names = rows.names or columns.names
            self.notes.add("the matrix is symmetric, so took its rows and columns as one set")
        else:
            return
        is_loop = pairs[:, 0] == pairs[:, 1]
        if is_loop.any():
            self.notes.add(DIAGONAL_IGNORED)
        self.is_bipartite, self.ends = False, array("I", pairs[~is_loop].ravel().tolist())

    def labels(self) -> range | list[str | int]:
        sides = [self.rows, self.columns] if self.is_bipartite else [self.rows]
        count = sum(side.size for side in sides)
        if self.is_bipartite:
            self.notes.add("read the rows and the columns as the two sides of a bipartite graph")
        if not any(side.names for side in sides):
            return range(1, count + 1)
        if count > 1000 * (1 + sum(len(side.names) for side in sides)):
            raise FormatError(f"the header promises {count} vertices, and few have a label")
        is_shared = first_repeat(name for side in sides for name in side.names) is not None
        labels: list[str | int] = []
        for side, title in zip(sides, ("row ", "column "), strict=False):
            end = len(labels) + side.size
            labels += [title * is_shared + name for name in side.names]
            # A vertex without an edge may never have been named.
            labels += range(len(labels) + 1, end + 1)
        return labels


def parse(document: bytes, notes: list[str]) -> Found:
    text = decode(document, notes)
    if not (data := _DATA.search(text)):
        raise FormatError("the line 'data:' is missing: the file is truncated")
    reader, first_line = _Reader(text[: data.start()]), line_at(text, data.end())
    with naming_lines() as place:

        def rows() -> Iterator[list[str]]:
            for number, line in filled_lines(text[data.end() :]):
                place.line = first_line + number - 1
                yield _words(line)

        place.line = first_line
        if reader.format in ("fm", "uh", "lh"):
            reader.read_matrix(word for words in rows() for word in words)
        else:
            reader.read_lists(rows())
    reader.join_sides()
    if reader.num_levels > 1:
        names = f" ({', '.join(map(describe, reader.levels[:5]))})" * bool(reader.levels)
        notes.append(f"joined each pair that any of the {reader.num_levels} relations{names} joins")
    labels = reader.labels()
    notes.extend(sorted(reader.notes))
    return build(labels, reader.ends)


def _are_alike(first: list[str], second: list[str]) -> bool:
    return sorted(map(str.lower, first)) == sorted(map(str.lower, second))


def _words(text: str) -> list[str]:
    return [quoted or bare for quoted, bare in _WORD.findall(text)]


def _read_header(text: str) -> tuple[dict[str, str], dict[str, list[str]], set[str]]:
    """The settings, the lists of labels by their side, and the sides with embedded labels."""
    settings: dict[str, str] = {}
    labels: dict[str, list[str]] = {}
    embedded: set[str] = set()
    listing, at = None, 0
    for clause in [*_CLAUSE.finditer(text), None]:
        if clause and listing is not None and (clause[5] or clause[7]):
            continue  # Without "=", this is one of the labels.
        words = _words(text[at : clause.start() if clause else len(text)])
        if listing is not None:
            labels[listing] = words
        elif stray := [word for word in words if word.lower() != "dl"]:
            raise FormatError(f"the DL header has the unknown word {describe(stray[0])}")
        if clause is None:
            break
        listing, at, side = None, clause.end(), (clause[1] or "").lower()[:3]
        if clause[2] == ":":
            listing = side
        elif clause[2]:
            embedded |= {side} if side else {"row", "col"}
        else:
            key, value = (group.lower() for group in clause.groups() if group)
            settings[key] = value
    return settings, labels, embedded
