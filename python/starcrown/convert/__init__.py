"""From each kind of input to a `Graph`, and back. One graph library a file."""

import sys
from typing import Any

from ..errors import InputError
from ..graph import Graph
from . import edges, networkx, rustworkx, scipy
from .origin import Origin

__all__ = ["ORIGINS", "Origin", "as_graph", "convert"]

ORIGINS = {
    origin.name: origin
    for origin in (Origin, networkx.NetworkxOrigin, rustworkx.RustworkxOrigin, scipy.ScipyOrigin)
}
_NATIVE = Origin()


def as_graph(G: Any) -> Graph:
    """`G` as a `Graph` with the caller's labels."""
    return convert(G)[0]


def convert(G: Any, num_vertices: int | None = None) -> tuple[Graph, Origin]:
    """`G` as a `Graph`, and the way back to its type. `num_vertices` is for edge lists only."""
    converted = _convert_graph_object(G)
    if converted is None:
        return edges.convert(G, num_vertices), _NATIVE
    if num_vertices is not None:
        raise InputError(f"num_vertices goes with a list of edges, not a {type(G).__name__}")
    return converted


def _convert_graph_object(G: Any) -> tuple[Graph, Origin] | None:
    if isinstance(G, Graph):
        return G, _NATIVE
    # A library that was never imported cannot have made G, so none is imported here.
    if (nx := sys.modules.get("networkx")) and isinstance(G, nx.Graph):
        return networkx.convert(G)
    if (rx := sys.modules.get("rustworkx")) and isinstance(G, (rx.PyGraph, rx.PyDiGraph)):
        return rustworkx.convert(G)
    if (sparse := sys.modules.get("scipy.sparse")) and sparse.issparse(G):
        return scipy.convert(G)
    return None
