"""Reads a graph file."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from .._native import formats
from ..arguments import check_integer, describe, warn
from ..errors import FormatError, InputTypeError
from ..graph import Graph
from ..labels import LabelValues
from .documents import PARSERS
from .names import READABLE, check_format, format_of, suffix_of
from .source import PathOrFile, Progress, open_source
from .text import decode_names

_KEYWORDS = {"--header": "header=True", "--no-header": "header=False"}


class GraphFile(NamedTuple):
    graph: Graph
    format: str
    notes: list[str]
    """What was ignored or assumed."""


def read_graph(
    path_or_file: PathOrFile,
    format: str | None = None,
    *,
    header: bool | None = None,
    columns: Sequence[int | str] | None = None,
) -> Graph:
    """The simple undirected graph in a file, with the file's own vertex names as its labels.

    The format, compression and encoding are detected from the content. A damaged or ambiguous file
    raises `FormatError` with the line and the cause. Whatever is ignored or assumed, such as
    weights, is said in one `StarcrownWarning`. Self-loops are kept in `Graph.loops`.

    Args:
        path_or_file: a path, or a file open for reading, in binary or text mode.
        format: overrides detection: "pace", "dimacs", "metis", "mtx", "konect", "edgelist", "csv",
            "tsv", "graphml", "gml", "pajek" or "graph6".
        header: whether the first row of a table is a header and not an edge.
        columns: the two columns of a table that hold an edge, by name or counted from 0.

    >>> import io
    >>> read_graph(io.StringIO("Source,Target\\nAnn,Bob\\nBob,Cy\\n")).edges()
    [('Ann', 'Bob'), ('Bob', 'Cy')]
    """
    try:
        graph, _, notes = read_file(path_or_file, format, header, columns)
    except FormatError as error:
        raise FormatError(_with_keywords(str(error))) from None
    if notes:
        warn(_with_keywords("; ".join(notes)))
    return graph


def read_file(
    path_or_file: PathOrFile,
    format: str | None = None,
    header: bool | None = None,
    columns: Sequence[int | str] | None = None,
    progress: Progress | None = None,
) -> GraphFile:
    """As `read_graph`, without its warning. Messages name the flags of the command line."""
    format = None if format is None else check_format(format, READABLE)
    if header not in (None, True, False):
        raise InputTypeError(f"header must be True, False or None, not {describe(header)}")
    columns = None if columns is None else _check_columns(columns)
    with open_source(path_or_file, progress) as (read, name):
        # Files of every format are called .txt.
        hint = None if suffix_of(name) == ".txt" else format_of(name)
        found = formats.read_graph(
            read, format, hint, None if header is None else bool(header), columns
        )
        notes = found.get("notes", [])
        if "document" in found:
            return GraphFile(
                PARSERS[found["format"]](found["document"], notes), found["format"], notes
            )
        csr, given = found["graph"], found["labels"]
        labels: LabelValues
        if isinstance(given, int):
            labels = range(given, given + csr.num_vertices)
        else:
            labels = decode_names(given, notes) if isinstance(given, bytes) else given
    return GraphFile(Graph._from_csr(csr, labels), found["format"], notes)


def _check_columns(columns: Sequence[int | str]) -> list[int | str]:
    if not isinstance(columns, (list, tuple)) or len(columns) != 2:
        raise InputTypeError(f"columns must be two names or numbers, not {describe(columns)}")
    return [
        c if isinstance(c, str) else min(check_integer("a column", c, 0), 2**31) for c in columns
    ]


def _with_keywords(message: str) -> str:
    """Follows each flag of the command line by the argument that does the same."""

    def translate(flag: re.Match[str]) -> str:
        if flag["format"]:
            return f"{flag[0]} (format={flag['format']!r})"
        if flag["first"]:
            return f"{flag[0]} (columns=({int(flag['first']) - 1}, {int(flag['second']) - 1}))"
        return f"{flag[0]} ({_KEYWORDS[flag[0]]})"

    flags = r"--format (?P<format>\w+)|--columns (?P<first>\d),(?P<second>\d)|--(no-)?header\b"
    return re.sub(flags, translate, message)
