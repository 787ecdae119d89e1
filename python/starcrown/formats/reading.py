"""Reads a graph file."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from .._input.arguments import describe, warn
from .._input.labels import Labels, LabelValues
from .._input.sequences import Values
from .._native import formats
from ..convert.options import table_options, with_keywords
from ..errors import FormatError, InputTypeError
from ..graph import Graph
from .documents import PARSERS
from .names import READABLE, check_format, format_of, suffix_of
from .numbers import parse_weight_lines, parse_weights
from .source import PathOrFile, Progress, open_source
from .text import decode_names, unguard_all


class GraphFile(NamedTuple):
    graph: Graph
    format: str
    notes: list[str]
    """What was ignored, or assumed despite a doubt."""
    remarks: list[str]
    """Routine choices, such as the columns that a header names."""
    weights_fault: str | None = None
    """Why the vertex weights in the file are not in `graph`."""


def read_graph(
    path_or_file: PathOrFile,
    format: str | None = None,
    *,
    header: bool | None = None,
    columns: Sequence[int | str] | None = None,
    score: int | str | None = None,
    threshold: float | None = None,
    absolute: bool = False,
) -> Graph:
    """The simple undirected graph in a file, with the file's own vertex names as its labels.

    The format, compression and encoding are detected from the content. A damaged or ambiguous file
    raises `FormatError` with the line and the cause. Whatever is assumed despite a doubt is said
    in one `StarcrownWarning`. Self-loops are kept in `Graph.loops`.

    Args:
        path_or_file: a path, or a file open for reading, in binary or text mode.
        format: overrides detection: "pace", "dimacs", "metis", "mtx", "konect", "edgelist", "csv",
            "tsv", "matrix", "incidence", "adjlist", "edgearray", "sif", "graphml", "gml", "pajek",
            "graph6", "gexf", "dot", "json", "tgf", "gdf", "lgl" or "dl".
        header: whether the first row of a table is a header and not an edge.
        columns: the two columns of a table that hold an edge, by name or counted from 0.
        score: the column that `threshold` is for, if the table has several.
        threshold: a row of a table, or a cell of a matrix, is an edge only if its score exceeds
            this. The other rows still give their vertices.
        absolute: whether to drop the score's sign first.

    >>> import io
    >>> read_graph(io.StringIO("Source,Target\\nAnn,Bob\\nBob,Cy\\n")).edges()
    [('Ann', 'Bob'), ('Bob', 'Cy')]
    """
    try:
        graph, _, notes, *_ = read_file(
            path_or_file,
            format,
            header,
            columns,
            score=score,
            threshold=threshold,
            absolute=absolute,
        )
    except FormatError as error:
        raise FormatError(with_keywords([str(error)])) from None
    if notes:
        warn(with_keywords(notes))
    return graph


def read_file(
    path_or_file: PathOrFile,
    format: str | None = None,
    header: bool | None = None,
    columns: Sequence[int | str] | None = None,
    *,
    score: int | str | None = None,
    threshold: float | None = None,
    absolute: bool = False,
    progress: Progress | None = None,
    time_limit: float | None = None,
) -> GraphFile:
    """As `read_graph`, without its warning. Messages name the flags of the command line.

    Past `time_limit`, a file that goes on for a second without an edge is an error.
    """
    format = None if format is None else check_format(format, READABLE)
    if header not in (None, True, False):
        raise InputTypeError(f"header must be True, False or None, not {describe(header)}")
    options = table_options(columns, score, threshold, absolute)
    options["format"], options["header"] = format, None if header is None else bool(header)
    with open_source(path_or_file, progress) as source:
        # Files of every format are called .txt.
        options["hint"] = None if suffix_of(source.name) == ".txt" else format_of(source.name)
        options["zipped_size"] = source.zipped_size
        found = formats.read_graph(source.read, options, time_limit)
        format, notes = found["format"], found.get("notes", [])
        labels: LabelValues
        words: bytes | str | list[str | None] | None
        if "document" in found:
            csr, labels, words = PARSERS[format](found["document"], notes)
        else:
            csr, labels, words = found["graph"], _labels(found, notes), found.get("weights")
    weights, fault = _weights(words, Labels(labels))
    if fault:
        notes.append(f"ignored the vertices' weights: {fault}")
    return GraphFile(
        Graph._from_csr(csr, labels, weights), format, notes, found.get("remarks", []), fault
    )


def _labels(found: formats.Contents, notes: list[str]) -> LabelValues:
    given = found["labels"]
    if isinstance(given, int):
        return range(given, given + found["graph"].num_vertices)
    if not isinstance(given, bytes):
        return given
    names = decode_names(given, notes)
    return unguard_all(names) if found["format"] in ("csv", "tsv") and b"'" in given else names


def _weights(
    words: bytes | str | list[str | None] | None, labels: Labels
) -> tuple[Values | None, str | None]:
    """The weights, or why they cannot be used. The graph is sound without them."""
    try:
        if isinstance(words, bytes):
            return parse_weight_lines(words, labels), None
        return (parse_weights(words, labels), None) if isinstance(words, list) else (None, words)
    except FormatError as error:
        return None, str(error)
