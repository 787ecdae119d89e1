"""Writes a graph file."""

import re
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._input.arguments import describe, warn
from .._input.labels import Labels
from .._native import formats
from ..errors import InputError
from ..graph import Graph, as_graph
from .names import WRITABLE, check_format, format_of
from .numbers import Exact, check_weights, spell, to_integers
from .source import PathOrFile, name_of
from .target import Write, open_target
from .text import first_repeat, guard, quote

WEIGHTED = ("dimacs", "metis")
"""The formats that hold the weights of vertices."""
_TABLES = {"edgelist": b"# %b %b\n", "csv": b"%b,%b\n", "tsv": b"%b\t%b\n"}
"""The formats that keep labels, each with its header."""
# Anything else could be taken for a separator, a comment, a missing value or another format.
_PLAIN_NAME = re.compile(r"(?!(?i:na|n/a|nan|nat|null|none)$)\w[\w.+\-/@']*")
_UNWRITABLE = re.compile("[\0\n\r\x1b\ud800-\udfff]")


def write_graph(
    G: Any, path_or_file: PathOrFile, format: str | None = None, *, weight: Any = None
) -> None:
    """Writes any graph that starcrown takes, without its self-loops and attributes.

    "pace", "dimacs", "metis" and "mtx" number the vertices from 1, in the order of their labels
    in `Graph(G)`.
    "edgelist", "csv" and "tsv" keep the labels, but lose isolated vertices, with a warning.
    Without `format`, the file's name decides, and failing that it is "pace". A path is written
    atomically, and compressed if it ends in .gz, .bz2 or .xz.

    `weight` is a sequence in vertex order. "dimacs" holds it exactly, "metis" scales it to integers
    with a warning, and the other formats refuse it. `Graph.weights` is not written unasked: pass
    `weight=G.weights`.

    In "csv" and "tsv", a label that a spreadsheet would take for a formula gets an apostrophe in
    front, which `read_graph` takes off again.

    >>> import sys
    >>> write_graph([("a", "b"), ("b", "c")], sys.stdout)
    p td 3 2
    1 2
    2 3
    """
    format = choose_format(format, name_of(path_or_file))
    graph = as_graph(G)
    notes = losses(graph, format)
    weights = None if weight is None else check_weights(weight, graph.labels)
    if weights is None and graph.weights is not None:
        fault = _why_no_weights(format, (), ()) or "pass weight=G.weights to write them"
        notes.append(f"left out the weights: {fault}")
    with open_target(path_or_file) as write:
        if (scale := write_to(write, graph, format, weights)) != 1:
            notes.append(describe_scale(scale))
        if notes:
            warn("; ".join(notes))


def choose_format(format: str | None, name: str) -> str:
    if format is not None:
        return check_format(format, WRITABLE)
    format = format_of(name) or "pace"
    if format in WRITABLE:
        return format
    refusal = f"cannot write {format} files; the formats are {', '.join(WRITABLE)}"
    if format in ("graphml", "gml", "pajek", "graph6"):
        raise InputError(refusal)
    # Programs rely on any other name giving PACE.
    warn(f"{refusal}, so wrote 'pace'")
    return "pace"


def losses(graph: Graph, format: str) -> list[str]:
    """What a file in `format` would lack."""
    notes = []
    if format in _TABLES and (count := np.count_nonzero(np.diff(graph._csr.indptr) == 0)):
        vertices = "vertex" if count == 1 else "vertices"
        notes.append(f"{count:,} isolated {vertices} lost: a list of edges cannot hold them")
    if loops := len(graph._csr.loops):
        notes.append(f"left out {loops:,} self-loop{'s' * (loops > 1)}")
    return notes


def check_holds_weights(format: str) -> None:
    """Lets a caller refuse before any work."""
    if fault := _why_no_weights(format, (), ()):
        raise InputError(f"cannot write the weights: {fault}")


def describe_scale(scale: int) -> str:
    return f"multiplied the weights by {scale:,}, since a METIS file holds only integers"


def write_to(
    write: Write, graph: Graph, format: str, weights: Sequence[Exact] | None = None
) -> int:
    """Returns the factor by which it scaled `weights`. `Graph.weights` is not looked at."""
    text, scale = None, 1
    if weights is not None:
        if fault := _why_no_weights(format, weights, graph.labels):
            raise InputError(f"cannot write the weights: {fault}")
        if format == "metis":
            weights, scale = to_integers(weights)
            if (total := sum(weights)) >= 2**31:
                warn(
                    f"the weights in the METIS file add up to {total:,}, which overflows the 32 "
                    "bits in which METIS and KaMIS usually count; round them, or use another solver"
                )
        text = " ".join(map(spell, weights)).encode()
    names = _names(graph.labels, format) if format in _TABLES else 1
    # Without a header, a first edge such as "from to" would pass for one.
    if format in ("csv", "tsv") or isinstance(names, list):
        write(_header(format, names if isinstance(names, list) else []))
    formats.write_graph(write, graph._csr, format, names, text)
    return scale


def _why_no_weights(format: str, weights: Sequence[Exact], labels: Sequence[Any]) -> str | None:
    if format not in WEIGHTED:
        return f"the format {format!r} cannot hold them, as 'metis' and 'dimacs' can"
    if format == "metis" and (least := min(weights, default=0)) < 0:
        vertex = describe(labels[weights.index(least)])
        return f"vertex {vertex} weighs {least}, and only 'dimacs' holds negative weights"
    return None


def _header(format: str, names: list[bytes]) -> bytes:
    source, target = b"source", b"target"
    while source in names or target in names:
        source, target = source + b"_", target + b"_"
    return _TABLES[format] % (source, target)


def _names(labels: Labels, format: str) -> int | NDArray[np.int64] | list[bytes]:
    values = labels._values
    if isinstance(values, range) and values.step == 1:
        return values.start
    if not isinstance(values, list):
        return np.ascontiguousarray(np.asarray(labels), dtype=np.int64)
    if all(type(value) is int and abs(value) < 2**63 for value in values):
        return np.array(values, dtype=np.int64)
    names = list(map(str, values))
    for name in names:
        if not name or name != name.strip() or _UNWRITABLE.search(name):
            raise InputError(
                f"the label {describe(name)} cannot stand in a list of edges; "
                "a numbered format such as 'pace' takes any graph"
            )
    if (twice := first_repeat(names)) is not None:
        raise InputError(f"two labels would both be written as {describe(twice)}")
    if format != "edgelist":
        names = list(map(guard, names))
    return [(name if _PLAIN_NAME.fullmatch(name) else quote(name)).encode() for name in names]
