"""rustworkx graphs. A vertex is its index, since payloads may repeat or be unhashable."""

from typing import Any

import numpy as np

from .._native import Csr
from ..arrays import Words
from ..errors import InputTypeError
from ..graph import Graph
from ..labels import Labels
from .edges import build_csr
from .origin import Origin


class RustworkxOrigin(Origin):
    name = "rustworkx"

    def __init__(self, payloads: list[Any] | None = None) -> None:
        self.payloads = payloads

    def build(self, kernel: Csr, vertices: Words, labels: Labels) -> Any:
        payloads = labels if self.payloads is None else Labels(self.payloads)
        return Graph._from_csr(kernel, payloads.take(vertices)).to_rustworkx()


def convert(G: Any) -> tuple[Graph, Origin]:
    import rustworkx as rx

    if isinstance(G, rx.PyDiGraph):
        raise InputTypeError("the graph is directed; pass G.to_undirected() instead")
    indices = np.asarray(G.node_indices()).astype(np.int64)
    ends = np.asarray(G.edge_list())
    count = len(indices)
    has_holes = count > 0 and indices[-1] != count - 1
    if has_holes:
        position = np.empty(indices[-1] + 1, dtype=np.uint32)
        position[indices] = np.arange(count)
        ends = position.take(ends.astype(np.intp))
    graph = Graph._from_csr(build_csr(count, ends), indices if has_holes else None)
    return graph, RustworkxOrigin(G.nodes())
