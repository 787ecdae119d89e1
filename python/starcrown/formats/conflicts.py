"""Files that hold no pairs, but sets or points, from which the pairs follow."""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

from .._native import formats
from ..convert import points as point_graphs
from ..convert.scores import has_threshold
from ..errors import FormatError, InputError, InputTypeError
from ..graph import Graph
from .points import read_points
from .sets import read_sets
from .source import Source


def of_sets(source: Source, options: formats.Options, notes: list[str]) -> tuple[Graph, list[str]]:
    """The graph, and the remarks."""
    if has_threshold(options) or options["conditions"] or options["columns"]:
        raise FormatError("a file of sets has no columns and no scores")
    return Graph.from_sets(read_sets(source, options["header"], notes)), []


def of_points(
    source: Source, options: formats.Options, radius: float, metric: str, notes: list[str]
) -> tuple[Graph, list[str]]:
    table = read_points(source, metric, options["header"], options["columns"], notes)
    try:
        parts, places = point_graphs.join(table.coordinates, table.labels, radius, metric)
    except (InputError, InputTypeError) as error:
        raise FormatError(str(error)) from None
    graph = Graph._from_csr(*parts)
    graph._places, graph._columns = places, table.columns
    return graph, [table.remark]


def carry_over(old: Graph, new: Graph, sources: NDArray[np.int64]) -> None:
    """What `old` knows beyond its edges. `sources` are the old positions of the new vertices."""
    if old._cliques is not None:
        new._cliques = old._cliques.renumbered(sources, old.num_vertices)
    if old._places is not None and len(absent := np.flatnonzero(sources < 0)):
        raise FormatError(f"{new.labels[int(absent[0])]!r} of --vertices has no coordinates")
    if old._places is not None:
        new._places, rows = old._places[sources], sources.tolist()
        new._columns = {title: [cells[at] for at in rows] for title, cells in old._columns.items()}
