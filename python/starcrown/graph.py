"""The immutable native graph that every input becomes."""

from __future__ import annotations

import copyreg
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Any, Literal

import numpy as np

from ._input import pickling
from ._input.arguments import check_choice, warn
from ._input.arrays import Words
from ._input.labels import Labels, LabelValues
from ._input.sequences import Values, Weights
from ._input.traits import Columns
from ._native import Csr
from .convert import Origin, refuse_count, take_apart
from .convert import table as tables
from .convert.items import Pairs
from .convert.matrix import convert as convert_matrix
from .convert.networkx import to_networkx
from .convert.options import check_threshold, table_options, with_keywords
from .convert.parts import labelled_edges
from .convert.points import convert as convert_points
from .convert.rustworkx import to_rustworkx
from .convert.sets import Cliques
from .convert.sets import convert as convert_sets
from .errors import InputError

if TYPE_CHECKING:
    import networkx as nx
    import rustworkx as rx


class _Unset(int):
    """A default that can be told from the same number, given by the caller."""


_ZERO = _Unset(0)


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

    __slots__ = ("__weakref__", "_cliques", "_columns", "_csr", "_labels", "_places", "_weights")
    _csr: Csr
    _labels: Labels
    _weights: Weights | None
    _cliques: Cliques | None
    """The sets that it was made from."""
    _places: np.typing.NDArray[np.float64] | None
    """Where its points lie in a picture."""
    _columns: Columns
    """What the file of its vertices says of them."""

    def __init__(self, edges: Any = (), num_vertices: int | None = None) -> None:
        graph, _ = convert(edges, num_vertices)
        self._csr, self._labels, self._weights = graph._csr, graph._labels, graph._weights
        self._cliques, self._places, self._columns = graph._cliques, graph._places, graph._columns

    @classmethod
    def from_table(
        cls,
        table: Any,
        columns: Sequence[Any] | None = None,
        *,
        score: Any = None,
        threshold: float | None = None,
        below: float | None = None,
        absolute: bool = False,
        where: Sequence[str] = (),
        missing: Literal["error", "skip"] = "error",
        vertices: Any = None,
    ) -> Graph:
        """From a frame of pandas, polars or pyarrow, or a dict of columns, with a pair in each row.

        The two ends and the score are found as in a file. If that leaves a doubt, or a value is
        missing, it raises `InputError`. A stacked pandas series will do too. Series in a dict go by
        their index, and the named levels of an index count as further columns.

        Args:
            columns: the two columns that hold the pair, by name or counted from 0.
            score: the column that `threshold` or `below` is for, if there are several.
            threshold: a row is an edge only if its score exceeds this, and its ends differ. The
                other rows still give their vertices.
            below: a row is an edge only if its score is at most this: for distances and e-values.
            absolute: whether to drop the score's sign first.
            where: further tests that a row must pass, such as "length>=100".
            missing: "skip" takes a pair without a score as no edge.
            vertices: all the items, in order, as for `read_graph`.

        >>> pairs = {"r": [0.9, 0.1, -0.8], "Var1": ["x", "x", "y"], "Var2": ["y", "z", "z"]}
        >>> Graph.from_table(pairs, threshold=0.5, absolute=True).edges()
        [('x', 'y'), ('y', 'z')]
        """
        frame = tables.frame_of(table)
        if columns is None and tables.is_matrix(table, frame):
            raise InputError(
                "this looks like a matrix; pass it to Graph.from_matrix, or name columns="
            )
        columns = columns.tolist() if hasattr(columns, "tolist") else columns  # type: ignore[union-attr]
        if isinstance(columns, (list, tuple)):
            columns = [tables.place(frame, column) for column in columns]
        score = None if score is None else tables.place(frame, score)
        options = table_options(columns, score, threshold, absolute, below, where, missing)
        return cls._from_scores(lambda notes: tables.convert(frame, options, notes), vertices)

    @classmethod
    def from_matrix(
        cls,
        matrix: Any,
        *,
        threshold: float = _ZERO,
        below: float | None = None,
        absolute: bool = False,
        missing: Literal["error", "skip"] = "error",
        vertices: Any = None,
    ) -> Graph:
        """From a square array or labelled frame of kinships, correlations or distances.

        Two vertices are joined if either of their cells exceeds `threshold` or, given `below`, is
        at most that. `absolute` drops the sign first. The diagonal is ignored, and so is one whole
        triangle of NaN or zeros. Any other missing value raises `InputError`, unless `missing` is
        "skip". With `below`, only the stored cells of a sparse matrix count, zeros among them.
        `vertices` names the rows of an array, or selects and orders those of a frame.

        >>> Graph.from_matrix([[1, 0.6, 0.2], [0.6, 1, 0], [0.2, 0, 1]], threshold=0.5).edges()
        [(0, 1)]
        >>> distances = [[0, 3, 9], [3, 0, 7], [9, 7, 0]]
        >>> Graph.from_matrix(distances, below=3, vertices=["x", "y", "z"]).edges()
        [('x', 'y')]
        """
        above = None if threshold is _ZERO and below is not None else check_threshold(threshold)
        options = table_options(None, None, above, absolute, below, (), missing)

        def build(notes: list[str]) -> Pairs:
            pairs = convert_matrix(matrix, options, notes)
            if above is not None and threshold is _ZERO:
                # An adjacency matrix may well be empty or full.
                notes[:] = [note for note in notes if "lies outside" not in note]
            return pairs

        return cls._from_scores(build, vertices)

    @classmethod
    def _from_scores(cls, build: Callable[[list[str]], Pairs], vertices: Any) -> Graph:
        """Selects the `vertices`, and says in Python's words what `build` says in flags."""
        # The package of formats is built on this module.
        from .formats.item_files import ItemFile, given_items, select

        notes: list[str] = []
        listed = given_items(vertices)
        try:
            pairs = build(notes)
            if listed is not None:
                pairs, _ = select(pairs, listed, notes)
        except InputError as error:
            raise type(error)(with_keywords([str(error)], keep_flags=False)) from None
        if notes:
            warn(with_keywords(notes, keep_flags=False))
        graph = cls._from_csr(pairs.csr, pairs.labels)
        graph._columns = listed.columns if isinstance(listed, ItemFile) else {}
        return graph

    @classmethod
    def from_points(cls, X: Any, radius: float, *, metric: str = "euclidean") -> Graph:
        """Joins the rows of an array or frame that are at most `radius` apart.

        A frame's index gives the labels. No matrix of all distances is made. If the pairs would not
        fit in memory, it raises `OutOfMemoryError` before looking for them.

        Args:
            metric: "euclidean"; "cosine", which is 1 less the similarity; "haversine", for latitude
                and longitude in degrees and a radius in kilometres; "hamming", the number of
                columns that differ; or "jaccard", of the columns that are not 0.

        >>> Graph.from_points([[0, 0], [3, 4], [9, 9]], 5).edges()
        [(0, 1)]
        """
        parts, places = convert_points(X, radius, metric)
        graph = cls._from_csr(*parts)
        graph._places = places
        return graph

    @classmethod
    def from_sets(cls, sets: Any) -> Graph:
        """Joins the items that share a set, such as the bids for one lot.

        `sets` is an iterable of sets or lists, or a mapping whose values are. An item that is alone
        in its set is a vertex too. `solve` uses the sets for its bounds.

        >>> Graph.from_sets({"lot 1": ["ann", "bo"], "lot 2": ["bo", "cy"]}).edges()
        [('ann', 'bo'), ('bo', 'cy')]
        """
        parts, cliques = convert_sets(sets)
        graph = cls._from_csr(*parts)
        graph._cliques = cliques
        return graph

    @classmethod
    def _from_csr(
        cls,
        csr: Csr,
        labels: LabelValues | Labels | None = None,
        weights: Values | Weights | None = None,
    ) -> Graph:
        graph = cls.__new__(cls)
        graph._csr, graph._cliques, graph._places, graph._columns = csr, None, None, {}
        labels = range(csr.num_vertices) if labels is None else labels
        graph._labels = labels if isinstance(labels, Labels) else Labels(labels)
        graph._weights = (
            weights if weights is None or isinstance(weights, Weights) else Weights(weights)
        )
        return graph

    def __getstate__(self) -> pickling.State:
        return pickling.versioned(
            edges=pickling.edges_and_loops(self._csr),
            labels=pickling.labels_state(self._labels),
            weights=None if self._weights is None else self._weights._values,
            cliques=self._cliques and tuple(self._cliques),
            places=self._places,
            columns=self._columns,
        )

    def __setstate__(self, state: pickling.State) -> None:
        pickling.is_versioned(state)
        self._labels = pickling.labels_from(state["labels"])
        self._csr = _unpickle_csr(len(self._labels), state["edges"])
        self._weights = None if state["weights"] is None else Weights(state["weights"])
        self._cliques = state["cliques"] and Cliques(*map(pickling.aligned, state["cliques"]))
        self._places, self._columns = state["places"], state["columns"]

    def __repr__(self) -> str:
        return f"<Graph with {describe_size(self.num_vertices, self.num_edges)}>"

    @property
    def num_vertices(self) -> int:
        """The number of vertices, with those that have no edge."""
        return self._csr.num_vertices

    @property
    def num_edges(self) -> int:
        """The number of distinct edges, without self-loops."""
        return self._csr.num_edges

    @property
    def labels(self) -> Labels:
        """The label of each vertex, as a read-only sequence."""
        return self._labels

    @property
    def weights(self) -> Weights | None:
        """The vertex weights that the graph's file held, in the order of `labels`, or None.

        They are exact: `int`, or `Decimal` if the file had fractions. No call uses them unasked.
        """
        return self._weights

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
        return labelled_edges(self._csr, self._labels)

    def to_networkx(self) -> nx.Graph:
        """An `nx.Graph` whose nodes are the labels."""
        return to_networkx(self._csr, self._labels)

    def to_rustworkx(self) -> rx.PyGraph[Any, None]:
        """A `PyGraph` whose indices are positions in `labels`, and whose payloads are labels."""
        graph: rx.PyGraph[Any, None] = to_rustworkx(self._csr, list(self._labels))
        return graph


def convert(G: Any, num_vertices: int | None = None) -> tuple[Graph, Origin]:
    """`G` as a `Graph`, and the way back to its type. `num_vertices` is for edge lists only."""
    if isinstance(G, Graph):
        refuse_count(G, num_vertices)
        return G, Origin()
    parts, origin = take_apart(G, num_vertices)
    return Graph._from_csr(*parts), origin


def as_graph(G: Any) -> Graph:
    """`G` as a `Graph` with the caller's labels."""
    return convert(G)[0]


def check_loops(graph: Graph, loops: object) -> bool:
    """Whether looped vertices are to be deleted. Gives the warning, so ask once in each call."""
    check_choice("loops", loops, ("warn", "ignore", "delete"))
    if loops == "warn" and (count := len(graph._csr.loops)):
        warn(
            f"ignored {count} self-loop{'s' * (count > 1)}; pass loops='ignore' to silence this, "
            "or loops='delete' to delete looped vertices"
        )
    return loops == "delete"


def describe_size(num_vertices: int, num_edges: int) -> str:
    vertices = "vertex" if num_vertices == 1 else "vertices"
    return f"{num_vertices:,} {vertices} and {num_edges:,} edge{'s' * (num_edges != 1)}"


def _unpickle_csr(num_vertices: int, edges: Words) -> Csr:
    return Csr(num_vertices, pickling.aligned(edges))


copyreg.pickle(Csr, lambda csr: (_unpickle_csr, (csr.num_vertices, pickling.edges_and_loops(csr))))
