"""Reads a graph file."""

from __future__ import annotations

import os
from collections.abc import Sequence
from typing import Any, Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._input.arguments import describe, warn
from .._input.labels import Labels, LabelValues
from .._input.samples import Sample, Samples
from .._input.sequences import Values, Weights
from .._native import formats
from ..convert.items import Items, Pairs
from ..convert.options import table_options, with_keywords
from ..convert.scores import has_threshold
from ..errors import FormatError, InputError, InputTypeError
from ..graph import Graph
from . import arrays, conflicts
from .documents import PARSERS
from .item_files import ItemFile, count_items, given_items, select
from .names import READABLE, check_format, format_of, suffix_of, unpacked_name
from .numbers import parse_weight_lines, parse_weights
from .source import PathOrFile, Progress, Source, is_path, open_source
from .text import decode, decode_names, unguard, unguard_all

_Words = bytes | str | list[str | None] | None

_PLINK_MATRICES = {
    ".king": (False, "kinship"),
    ".rel": (True, "kinship"),
    ".grm": (True, "kinship"),
    ".mibs": (True, "similarity"),
    ".dist": (False, "distance"),
    ".mdist": (False, "distance"),
    ".vcor1": (True, "r"),
    ".vcor2": (True, "r2"),
}
"""Whether a triangle of this suffix has its diagonal, and what its cells are."""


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
    below: float | None = None,
    absolute: bool = False,
    where: Sequence[str] = (),
    missing: Literal["error", "skip"] = "error",
    vertices: Any = None,
) -> Graph:
    """The simple undirected graph in a file, with the file's own vertex names as its labels.

    The format, compression and encoding are detected from the content. A damaged or ambiguous file
    raises `FormatError` with the line and the cause. Whatever is assumed despite a doubt is said
    in one `StarcrownWarning`. Self-loops are kept in `Graph.loops`.

    Args:
        path_or_file: a path, or a file open for reading, in binary or text mode.
        format: overrides detection: "pace", "dimacs", "metis", "mtx", "konect", "edgelist", "csv",
            "tsv", "matrix", "incidence", "adjlist", "edgearray", "sif", "sets", "phylip",
            "triangle", "mwvc", "graphml", "gml", "pajek", "graph6", "gexf", "dot", "json", "tgf",
            "gdf", "lgl", "dl", "parquet", "arrow" or "npy".
        header: whether the first row of a table is a header and not an edge.
        columns: the two columns of a table that hold an edge, by name or counted from 0.
        score: the column that `threshold` or `below` is for, if the table has several.
        threshold: a row of a table, or a cell of a matrix, is an edge only if its score exceeds
            this. The other rows still give their vertices.
        below: the same, if its score is at most this: for distances and e-values.
        absolute: whether to drop the score's sign first.
        where: further tests that a row must pass, such as "length>=100". Each has a column, by name
            or counted from 0, one of < <= > >=, and a number.
        missing: "skip" takes a pair without a score as no edge.
        vertices: all the items, in order: a sequence, a frame, or a file that is a list, a .fam, a
            .psam or a table whose first column names them. Those in no pair are isolated. Pairs
            with any other item are dropped, with a warning. They name the rows of a bare matrix.
            The other columns of a file can then be named in `prefer` and `weight`.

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
            below=below,
            absolute=absolute,
            where=where,
            missing=missing,
            vertices=vertices,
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
    below: float | None = None,
    absolute: bool = False,
    where: Any = (),
    missing: str = "error",
    vertices: Any = None,
    metric: str | None = None,
    progress: Progress | None = None,
    time_limit: float | None = None,
) -> GraphFile:
    """As `read_graph`, without its warning. Messages name the flags of the command line.

    With a `metric`, the rows are points, and `below` is the radius.
    Past `time_limit`, a file that goes on for a second without an edge is an error.
    """
    format = None if format is None else check_format(format, READABLE)
    if header not in (None, True, False):
        raise InputTypeError(f"header must be True, False or None, not {describe(header)}")
    options = table_options(columns, score, threshold, absolute, below, where, missing)
    options["format"], options["header"] = format, None if header is None else bool(header)
    listed = given_items(vertices)
    notes: list[str] = []
    with open_source(path_or_file, progress) as source:
        beside = _names_beside(source) if is_path(path_or_file) else None
        _add_hints(options, source, beside, listed)
        made, words = None, None
        if metric is not None and below is not None:
            made, remarks = conflicts.of_points(source, options, below, metric, notes)
        elif format == "sets":
            made, remarks = conflicts.of_sets(source, options, notes)
        if made is None:
            format, pairs, words, remarks = _parse(source, options, time_limit, notes)
        else:
            is_unnamed = metric is not None and isinstance(made.labels._values, range)
            format, pairs = format or "points", Pairs(made._csr, made.labels, is_unnamed)
        sources = None
        weights, fault = _weights(words, pairs.labels)
        try:
            pairs = _name_rows(pairs, source, beside, listed, notes)
            if listed is not None:
                pairs, sources = select(pairs, listed, notes)
                weights, fault = (
                    _reorder(weights, sources, pairs.labels)
                    if weights is not None
                    else (None, fault)
                )
        except InputError as error:
            raise FormatError(str(error)) from None
    if fault:
        notes.append(f"ignored the vertices' weights: {fault}")
    graph = Graph._from_csr(pairs.csr, pairs.labels, weights)
    if made is not None and sources is None:
        graph = made
    elif made is not None and sources is not None:
        conflicts.carry_over(made, graph, sources)
    if isinstance(listed, ItemFile):
        graph._columns = {**graph._columns, **listed.columns}
    return GraphFile(graph, format, notes, remarks, fault)


def _names_beside(source: Source) -> ItemFile | None:
    """PLINK writes the names of a matrix's rows to a file of their own."""
    if suffix_of(source.name) not in _PLINK_MATRICES or source.zipped_size is not None:
        return None
    paths = (unpacked_name(source.name) + suffix for suffix in (".id", ".vars"))
    return next((ItemFile(path) for path in paths if os.path.isfile(path)), None)


def _add_hints(
    options: formats.Options,
    source: Source,
    beside: ItemFile | None,
    listed: ItemFile | Items | None,
) -> None:
    suffix = suffix_of(source.name)
    # Files of every format are called .txt.
    options["hint"] = None if suffix == ".txt" else format_of(source.name)
    options["zipped_size"], options["matrix"] = source.zipped_size, _PLINK_MATRICES.get(suffix)
    names = beside or listed
    options["items"] = None if names is None else count_items(names)
    # A .grm has a line for each pair: two numbers of rows, a count of variants, and the score.
    if suffix == ".grm" and beside and options["columns"] is None:
        options["columns"] = [0, 1]
        if options["score"] is None and has_threshold(options):
            options["score"] = 3


def _parse(
    source: Source, options: formats.Options, time_limit: float | None, notes: list[str]
) -> tuple[str, Pairs, _Words, list[str]]:
    """The format, the graph, the weights as the file spells them, and the remarks."""
    if kind := arrays.kind_of(source):
        return kind, arrays.read(source, options, notes), None, []
    if options["format"] in arrays.KINDS:
        raise FormatError(f"this is no {options['format']} file, or it is packed; unpack it first")
    found = formats.read_graph(source.read, options, time_limit)
    notes += found.get("notes", [])
    if "document" in found:
        csr, names, words = PARSERS[found["format"]](found["document"], notes)
        return found["format"], Pairs(csr, Labels(names)), words, []
    values = _labels(found, notes)
    labels = Labels(values, _samples(found, values))
    pairs = Pairs(found["graph"], labels, found["is_unnamed"])
    return found["format"], pairs, found.get("weights"), found["remarks"]


def _name_rows(
    pairs: Pairs,
    source: Source,
    beside: ItemFile | None,
    listed: ItemFile | Items | None,
    notes: list[str],
) -> Pairs:
    is_numbered = suffix_of(source.name) == ".grm" and pairs.labels == range(
        1, len(pairs.labels) + 1
    )
    if beside and (pairs.is_unnamed or is_numbered):
        if (count := len((items := beside.items(None, notes)).labels)) != len(pairs.labels):
            sizes = f"the matrix is of {len(pairs.labels):,} items, and {beside.name} has {count:,}"
            raise FormatError(f"{sizes}: one of them is truncated, or of another run")
        return Pairs(pairs.csr, Labels(items.labels, items.samples))
    if pairs.is_unnamed and listed is None and suffix_of(source.name) in (".king", ".rel", ".mibs"):
        notes.append(
            "found no .id file beside the matrix, so its samples are numbered from 0; to name "
            "them, pass --vertices"
        )
    return pairs


def _samples(found: formats.Contents, labels: LabelValues) -> Samples | None:
    if (text := found.get("samples")) is None:
        return None
    if not text:
        return Samples.of_ids(Labels(labels))
    parts = [line.split("\0") for line in decode(text, []).split("\n")[:-1]]
    return Samples(Sample(*map(unguard, member)) for member in parts)


def _reorder(
    weights: Values, sources: NDArray[np.int64], labels: Labels
) -> tuple[Values | None, str | None]:
    if len(absent := np.flatnonzero(sources < 0)):
        return None, f"vertex {describe(labels[int(absent[0])])} of --vertices has no weight"
    return [*map(list(Weights(weights)).__getitem__, sources.tolist())], None


def _labels(found: formats.Contents, notes: list[str]) -> LabelValues:
    given = found["labels"]
    if isinstance(given, int):
        return range(given, given + found["graph"].num_vertices)
    if not isinstance(given, bytes):
        return given
    names = decode_names(given, notes)
    return unguard_all(names) if found["format"] in ("csv", "tsv") and b"'" in given else names


def _weights(words: _Words, labels: Labels) -> tuple[Values | None, str | None]:
    """The weights, or why they cannot be used. The graph is sound without them."""
    try:
        if isinstance(words, bytes):
            return parse_weight_lines(words, labels), None
        return (parse_weights(words, labels), None) if isinstance(words, list) else (None, words)
    except FormatError as error:
        return None, str(error)
