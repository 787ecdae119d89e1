"""igraph graphs. A vertex is its index, since names are optional and may repeat."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from .._input.arrays import Words
from .._input.labels import Labels
from ..errors import InputTypeError
from .edges import build_csr
from .origin import Origin
from .parts import Native, Parts


class IgraphOrigin(Origin):
    name = "igraph"

    def __init__(self, attributes: dict[str, list[Any]] | None = None) -> None:
        self.attributes = attributes or {}

    def build(self, kernel: Native, vertices: Words, labels: Labels) -> Any:
        import igraph

        graph = igraph.Graph(kernel._csr.num_vertices, kernel._csr.edge_array().tolist())
        for name, values in self.attributes.items():
            self.set_values(graph, name, Labels(values).take(vertices))
        return graph

    def values(self, name: str, labels: Labels) -> list[Any]:
        return self.attributes.get(name) or [None] * len(labels)

    def has_attribute(self, name: str) -> bool:
        return name in self.attributes

    def set_values(self, built: Any, name: str, values: Sequence[Any]) -> None:
        built.vs[name] = list(values)


def convert(G: Any) -> tuple[Parts, Origin]:
    if G.is_directed():
        raise InputTypeError("the graph is directed; pass G.as_undirected() instead")
    csr = build_csr(G.vcount(), np.array(G.get_edgelist(), dtype=np.uint32))
    return Parts(csr), IgraphOrigin({name: G.vs[name] for name in G.vs.attributes()})
