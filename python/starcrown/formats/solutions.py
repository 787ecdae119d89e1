"""Solution files: PACE's, a plain list of labels, KaMIS's flags, and a MILP solver's values."""

import json
import re
from collections.abc import Iterator

import numpy as np

from .._input.arguments import describe, warn
from .._input.arrays import Words, mask_of, positions_of
from .._input.labels import Labels
from .._input.samples import Samples
from ..errors import FormatError, SolutionError
from .columns import has_columns, parse_columns
from .names import format_of
from .sample_lists import parse_samples
from .source import PathOrFile, naming_errors
from .target import Write
from .text import filled_lines, guard, quote
from .vertex_files import INTEGER, VertexFile, find_vertex, has_names

SOLUTION_FORMATS = ("pace", "list", "kamis")

_HEADER = re.compile(r"s\s+[a-z]+\s+([0-9]{1,18})\s+([0-9]{1,18})")
_COMMENT = re.compile(r"[#%]|c(\s|$)")
_SEPARATORS = re.compile(r"[\s,;]+")
_PIECE = 1 << 16
_EXPANSION = 4
"""Room for the comments of a packed solution, and for any change of encoding."""

Lines = Iterator[tuple[int, str]]


class SolutionFile:
    """The text of a solution, which is read at once. It has a meaning only given a graph."""

    def __init__(self, path_or_file: PathOrFile) -> None:
        self._file = VertexFile(path_or_file)

    def positions(
        self, labels: Labels, format: str | None = None, graph_name: str = "the graph"
    ) -> Words:
        """The ascending positions in `labels` of the vertices to delete.

        A damaged file raises `FormatError`, and one for another graph `SolutionError`.
        """
        with naming_errors(self._file.name):
            text = self._file.text(labels, _EXPANSION)
            if format == "kamis":
                return _parse_flags(filled_lines(text), len(labels), graph_name)
            if (
                format is None
                and not labels._samples
                and has_columns(text)
                and _is_numbered(labels)
            ):
                return parse_columns(filled_lines(text), len(labels), graph_name)
            data = ((n, line) for n, line in filled_lines(text) if not _COMMENT.match(line))
            number, first = next(data, (1, ""))
            header = _HEADER.fullmatch(first) if format != "list" else None
            if header:
                return _parse_pace(header, number, data, labels, graph_name)
            if format == "pace":
                expected = "expected the header 's vc VERTICES SIZE'"
                raise FormatError(f"line {number}: {expected}, found {describe(first)}")
            if format is None:
                _refuse_flags(text, labels)
            if samples := labels._samples:
                listed = parse_samples(filled_lines(text), labels, samples)
                return _distinct(np.array(listed, dtype=np.uint32), labels)
            return _distinct(_parse_list(filled_lines(text), labels, graph_name), labels)


def _parse_pace(
    header: re.Match[str], number: int, body: Lines, labels: Labels, graph_name: str
) -> Words:
    num_vertices, size = map(int, header.groups())
    if num_vertices != len(labels):
        raise SolutionError(
            f"the solution is for another graph: its header says {num_vertices} vertices, "
            f"and {graph_name} has {len(labels)}"
        )
    listed = _parse_list(body, labels, graph_name)
    if len(listed) != size:
        cause = "truncated" if len(listed) < size else "damaged"
        counts = f"the header promises {size} vertices and the file has {len(listed)}"
        raise FormatError(f"line {number}: {counts}: it is {cause}")
    return _distinct(listed, labels)


def _parse_flags(lines: Lines, num_vertices: int, graph_name: str) -> Words:
    deleted = []
    for number, line in lines:
        if line in ("0", "1"):
            deleted.append(line == "0")
        elif not _COMMENT.match(line):
            raise FormatError(f"line {number}: expected 0 or 1, found {describe(line)}")
    if len(deleted) != num_vertices:
        raise SolutionError(
            f"the solution is truncated or for another graph: it has {len(deleted)} lines, "
            f"and {graph_name} has {num_vertices} vertices"
        )
    return positions_of(np.array(deleted, dtype=np.bool_))


def _refuse_flags(text: str, labels: Labels) -> None:
    if re.search(r"[^01\s]|[01][01]", text) or (labels._samples and re.search(r"\S[ \t]+\S", text)):
        return
    zeros, ones = text.count("0"), text.count("1")
    is_no_list = max(zeros, ones) > 1 or (zeros and 0 not in labels and "0" not in labels)
    if is_no_list and zeros + ones >= min(len(labels), 3):
        raise FormatError(
            "this looks like a 0 or 1 for each vertex, not a list of vertices; "
            "if 1 marks the vertices to keep, pass --solution-format kamis"
        )


def _parse_list(lines: Lines, labels: Labels, graph_name: str) -> Words:
    """The position of each vertex listed, with repeats."""
    find = _find_names if has_names(labels) else _find_integers
    return np.asarray(find(lines, labels, graph_name), dtype=np.uint32)


def _find_integers(lines: Lines, labels: Labels, graph_name: str) -> Words:
    numbers, vertices = [], []
    for number, line in lines:
        if INTEGER.fullmatch(line):
            words = [line]
        elif _COMMENT.match(line):
            continue
        else:
            words = [word.strip('"') for word in _SEPARATORS.split(line) if word]
            if not all(map(INTEGER.fullmatch, words)):
                raise FormatError(f"line {number}: expected a vertex, found {describe(line)}")
        for word in words:
            numbers.append(number)
            vertices.append(int(word))
    found = labels._find(vertices)
    if len(found) and found[index := int(found.argmin())] < 0:
        raise _unknown(numbers[index], vertices[index], labels, graph_name)
    return found.astype(np.uint32)


def _find_names(lines: Lines, labels: Labels, graph_name: str) -> list[int]:
    positions = []
    for number, line in lines:
        # A vertex may be named like a comment, so names are tried first.
        if (position := find_vertex(labels, line)) >= 0:
            positions.append(position)
        elif not _COMMENT.match(line):
            raise _unknown(number, line, labels, graph_name)
    return positions


def _unknown(number: int, vertex: object, labels: Labels, graph_name: str) -> SolutionError:
    known = f", whose vertices are 1 to {len(labels)}" if labels and _is_numbered(labels) else ""
    return SolutionError(
        f"line {number} of the solution: {describe(vertex)} is not a vertex of {graph_name}{known}"
    )


def _distinct(positions: Words, labels: Labels) -> Words:
    return positions_of(mask_of(positions, len(labels)))


def _is_numbered(labels: Labels) -> bool:
    values, numbers = labels._values, range(1, len(labels) + 1)
    if isinstance(values, range):
        return values == numbers
    return all(label == number for label, number in zip(values, numbers, strict=True))


def write_solution(write: Write, labels: Labels, positions: Words, d: int, name: str = "") -> None:
    """In PACE format if the vertices are 1 to n and no samples of PLINK, or else as a list."""
    if not labels._samples and _is_numbered(labels):
        write(f"s {'bdd' if d else 'vc'} {len(labels)} {len(positions)}\n".encode())
    write_labels(write, labels, positions, name)


def write_labels(write: Write, labels: Labels, positions: Words, name: str = "") -> None:
    """One label a line. A name that would not be read back as itself is a JSON string.

    If the file's `name` says CSV or TSV, each label is one cell of text in a spreadsheet.
    Samples of PLINK are written as it reads them.
    """
    if samples := labels._samples:
        labels = _as_lines(samples, positions)
        write(samples.header.encode())

    def spell(label: object) -> str:
        if not isinstance(label, str):
            return str(label)
        plain = label and label == label.strip() and label.isprintable() and label[0] != '"'
        is_taken = INTEGER.fullmatch(label) and int(label) in labels
        if plain and not is_taken and not _HEADER.match(label):
            return _as_cell(label, labels) if in_cells else label
        return _as_escaped_cell(label) if in_cells else json.dumps(label)

    in_cells, named = format_of(name) in ("csv", "tsv"), has_names(labels)
    for start in range(0, len(positions), _PIECE):
        piece = labels.take(positions[start : start + _PIECE])
        write(("\n".join(map(spell if named else str, piece)) + "\n").encode())


def _as_lines(samples: Samples, positions: Words) -> Labels:
    listed = (samples.members[position] for position in positions.tolist())
    if samples.has_families and (strays := [member.id for member in listed if not member.family]):
        warn(
            f"the family of {len(strays):,} of the samples is not known, such as "
            f"{describe(strays[0])}, so PLINK will not find them; pass a .fam file as --vertices"
        )
    return Labels(samples.lines())


def _as_cell(label: str, labels: Labels) -> str:
    cell = quote(guard(label)) if re.search('[,;"]', label) else guard(label)
    reads_back = cell == label or find_vertex(labels, cell) == labels._look_up(label)
    return cell if reads_back else _as_escaped_cell(label)


def _as_escaped_cell(label: str) -> str:
    """A JSON string in which nothing ends the cell or starts a formula."""

    def escape(letter: str) -> str:
        return f"\\u{ord(letter):04x}" if letter in '"=+-@' else json.dumps(letter)[1:-1]

    return '"' + "".join(map(escape, label)) + '"'
