"""networkx graphs, views and multigraphs. A vertex is its node."""

from typing import Any

from .._native import Csr, walk
from ..arrays import Words
from ..errors import InputTypeError
from ..graph import Graph
from ..labels import Labels
from .origin import Origin


class NetworkxOrigin(Origin):
    name = "networkx"
    keeps_labels = True

    def __init__(self, attributes: dict[Any, dict[Any, Any]] | None = None) -> None:
        self.attributes = attributes or {}

    def build(self, kernel: Csr, vertices: Words, labels: Labels) -> Any:
        nodes = labels.take(vertices)
        graph = Graph._from_csr(kernel, nodes).to_networkx()
        for node in self.attributes.keys() & nodes:
            graph.nodes[node].update(self.attributes[node])
        return graph


def convert(G: Any) -> tuple[Graph, Origin]:
    if G.is_directed():
        raise InputTypeError("the graph is directed; pass G.to_undirected() instead")
    nodes = list(G)
    graph = Graph._from_csr(walk.from_adjacency(nodes, G.adjacency()), nodes)
    # Copies, since the kernel's graph is built later and the caller may change G meanwhile.
    attributes = {node: dict(data) for node, data in G.nodes(data=True) if data}
    return graph, NetworkxOrigin(attributes)
