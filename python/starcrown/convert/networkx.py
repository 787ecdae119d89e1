"""networkx graphs, views and multigraphs. A vertex is its node."""

from itertools import chain
from typing import Any

import numpy as np

from .._native import Csr
from ..arrays import Words
from ..errors import InputTypeError
from ..graph import Graph
from ..labels import Labels
from .edges import build_csr
from .origin import Origin


class NetworkxOrigin(Origin):
    name = "networkx"
    keeps_labels = True

    def __init__(self, attributes: list[dict[Any, Any]] | None = None) -> None:
        self.attributes = attributes

    def build(self, kernel: Csr, vertices: Words, labels: Labels) -> Any:
        nodes = labels.take(vertices)
        graph = Graph._from_csr(kernel, nodes).to_networkx()
        if self.attributes:
            for node, position in zip(nodes, vertices.tolist(), strict=True):
                graph.nodes[node].update(self.attributes[position])
        return graph


def convert(G: Any) -> tuple[Graph, Origin]:
    if G.is_directed():
        raise InputTypeError("the graph is directed; pass G.to_undirected() instead")
    nodes = list(G)
    position = dict(zip(nodes, range(len(nodes)), strict=True))
    ends = np.fromiter(map(position.__getitem__, chain.from_iterable(G.edges())), np.uint32)
    graph = Graph._from_csr(build_csr(len(nodes), ends), nodes)
    return graph, NetworkxOrigin([data for _, data in G.nodes(data=True)])
