"""networkx graphs, views and multigraphs. A vertex is its node."""

from collections.abc import Sequence
from typing import Any

from .._input.arrays import Words
from .._input.labels import Labels
from .._native import Csr, walk
from ..errors import InputTypeError
from .origin import Origin
from .parts import Native, Parts, labelled_edges


class NetworkxOrigin(Origin):
    name = "networkx"
    keeps_labels = True

    def __init__(self, attributes: dict[Any, dict[Any, Any]] | None = None) -> None:
        self.attributes = attributes or {}

    def build(self, kernel: Native, vertices: Words, labels: Labels) -> Any:
        nodes = labels.take(vertices)
        graph = to_networkx(kernel._csr, Labels(nodes))
        for node in self.attributes.keys() & nodes:
            graph.nodes[node].update(self.attributes[node])
        return graph

    def values(self, name: str, labels: Labels) -> list[Any]:
        return [self.attributes.get(node, {}).get(name) for node in labels]

    def has_attribute(self, name: str) -> bool:
        return any(name in data for data in self.attributes.values())

    def set_values(self, built: Any, name: str, values: Sequence[Any]) -> None:
        for data, value in zip(built.nodes.values(), values, strict=True):
            data[name] = value


def to_networkx(csr: Csr, labels: Labels) -> Any:
    import networkx as nx

    graph = nx.Graph()
    graph.add_nodes_from(labels)
    graph.add_edges_from(labelled_edges(csr, labels))
    return graph


def convert(G: Any) -> tuple[Parts, Origin]:
    if G.is_directed():
        raise InputTypeError("the graph is directed; pass G.to_undirected() instead")
    nodes = list(G)
    parts = Parts(walk.from_adjacency(nodes, G.adjacency()), nodes)
    # Copies, since the kernel's graph is built later and the caller may change G meanwhile.
    attributes = {node: dict(data) for node, data in G.nodes(data=True) if data}
    return parts, NetworkxOrigin(attributes)
