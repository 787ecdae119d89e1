"""rustworkx graphs. A vertex is its index, since payloads may repeat or be unhashable."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from .._input.arrays import Words
from .._input.labels import Labels
from .._native import Csr
from ..errors import InputTypeError
from .edges import build_csr
from .origin import Origin
from .parts import Native, Parts, labelled_edges


class RustworkxOrigin(Origin):
    name = "rustworkx"

    def __init__(self, payloads: list[Any] | None = None) -> None:
        self.payloads = payloads

    def build(self, kernel: Native, vertices: Words, labels: Labels) -> Any:
        payloads = labels if self.payloads is None else Labels(self.payloads)
        return to_rustworkx(kernel._csr, payloads.take(vertices))

    def values(self, name: str, labels: Labels) -> list[Any]:
        return [_as_mapping(payload).get(name) for payload in self.payloads or ()]

    def has_attribute(self, name: str) -> bool:
        # Only the first is asked: a walk over all payloads takes as long as the conversion.
        return name in _as_mapping(self.payloads[0] if self.payloads else None)

    def set_values(self, built: Any, name: str, values: Sequence[Any]) -> None:
        for index, value in enumerate(values):
            built[index] = {**_as_mapping(built[index]), name: value}


def _as_mapping(payload: object) -> Mapping[Any, Any]:
    return payload if isinstance(payload, Mapping) else {}


def to_rustworkx(csr: Csr, payloads: list[Any]) -> Any:
    import rustworkx as rx

    graph: rx.PyGraph[Any, None] = rx.PyGraph()
    graph.add_nodes_from(payloads)
    graph.add_edges_from_no_data(labelled_edges(csr, Labels(range(csr.num_vertices))))
    return graph


def convert(G: Any) -> tuple[Parts, Origin]:
    import rustworkx as rx

    indices = np.asarray(G.node_indices()).astype(np.int64)
    ends = np.asarray(G.edge_list())
    count = len(indices)
    has_holes = count > 0 and indices[-1] != count - 1
    if isinstance(G, rx.PyDiGraph):
        # to_undirected closes the holes, and an answer for its result would name other vertices.
        way = "G.edge_list(), which keeps its indices," if has_holes else "G.to_undirected()"
        raise InputTypeError(f"the graph is directed; pass {way} instead")
    if has_holes:
        position = np.empty(indices[-1] + 1, dtype=np.uint32)
        position[indices] = np.arange(count)
        ends = position.take(ends.astype(np.intp))
    parts = Parts(build_csr(count, ends), indices if has_holes else None)
    return parts, RustworkxOrigin(G.nodes())
