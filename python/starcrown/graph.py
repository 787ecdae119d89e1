"""The immutable native graph that every input becomes."""

from __future__ import annotations

import copyreg
from typing import TYPE_CHECKING, Any

import numpy as np

from ._native import Csr
from .arrays import Words
from .labels import Labels, LabelValues

if TYPE_CHECKING:
    import networkx as nx
    import rustworkx as rx


class Graph:
    """An immutable, simple, undirected graph.

    `edges` is an `(m, 2)` integer array or an iterable of pairs. With `num_vertices`, the vertices
    are 0..n-1. Without it, the values in `edges` are labels: integers are put in ascending order,
    and any other labels in order of first appearance. `edges` may also be any graph that starcrown
    takes, to convert it once for many calls.

    Parallel edges count once. Self-loops are not edges, but are remembered in `loops`.

    >>> G = Graph([("a", "b"), ("b", "c"), ("c", "b")])
    >>> G
    <Graph with 3 vertices and 2 edges>
    >>> G.edges()
    [('a', 'b'), ('b', 'c')]
    >>> Graph([(0, 1)], num_vertices=3).labels == [0, 1, 2]
    True
    """

    __slots__ = ("__weakref__", "_csr", "_labels")
    _csr: Csr
    _labels: Labels

    def __init__(self, edges: Any = (), num_vertices: int | None = None) -> None:
        from .convert import convert

        graph, _ = convert(edges, num_vertices)
        self._csr, self._labels = graph._csr, graph._labels

    @classmethod
    def _from_csr(cls, csr: Csr, labels: LabelValues | None = None) -> Graph:
        graph = cls.__new__(cls)
        graph._csr = csr
        graph._labels = Labels(range(csr.num_vertices) if labels is None else labels)
        return graph

    def __reduce__(self) -> tuple[Any, ...]:
        return Graph._from_csr, (self._csr, self._labels._values)

    def __repr__(self) -> str:
        return f"<Graph with {describe_size(self.num_vertices, self.num_edges)}>"

    @property
    def num_vertices(self) -> int:
        return self._csr.num_vertices

    @property
    def num_edges(self) -> int:
        return self._csr.num_edges

    @property
    def labels(self) -> Labels:
        """The label of each vertex, as a read-only sequence."""
        return self._labels

    @property
    def loops(self) -> list[Any]:
        """The labels of the vertices that were given a self-loop."""
        return self._labels.take(self._csr.loops)

    @property
    def edge_array(self) -> np.typing.NDArray[np.int64]:
        """A new `(m, 2)` array of positions in `labels`, sorted, with the smaller end first."""
        return self._csr.edge_array().astype(np.int64)

    def edges(self) -> list[tuple[Any, Any]]:
        """Each edge once, as a pair of labels, in the order of `edge_array`."""
        ends = self._labels.take(self._csr.edge_array().ravel())
        return list(zip(ends[::2], ends[1::2], strict=True))

    def to_networkx(self) -> nx.Graph:
        """An `nx.Graph` whose nodes are the labels."""
        import networkx as nx

        graph = nx.Graph()
        graph.add_nodes_from(self._labels)
        graph.add_edges_from(self.edges())
        return graph

    def to_rustworkx(self) -> rx.PyGraph[Any, None]:
        """A `PyGraph` whose indices are positions in `labels`, and whose payloads are labels."""
        import rustworkx as rx

        graph: rx.PyGraph[Any, None] = rx.PyGraph()
        graph.add_nodes_from(list(self._labels))
        graph.add_edges_from_no_data(Graph._from_csr(self._csr).edges())
        return graph


def describe_size(num_vertices: int, num_edges: int) -> str:
    vertices = "vertex" if num_vertices == 1 else "vertices"
    return f"{num_vertices:,} {vertices} and {num_edges:,} edge{'s' * (num_edges != 1)}"


def edges_and_loops(csr: Csr) -> Words:
    """The pairs from which `Csr` builds the same graph again."""
    edges, loops = csr.edge_array(), csr.loops
    return np.concatenate([edges, np.column_stack([loops, loops])]) if len(loops) else edges


def _unpickle_csr(num_vertices: int, edges: Words) -> Csr:
    # Dask sends an array as a slice of a larger message, which need not be aligned.
    return Csr(num_vertices, np.require(edges, requirements=["C", "A"]))


copyreg.pickle(Csr, lambda csr: (_unpickle_csr, (csr.num_vertices, edges_and_loops(csr))))
