"""Maximum k-plex: the same problem on the complement graph, with d = k - 1."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, ClassVar

import numpy as np

from ._draw import drawing
from ._input.arguments import Loops, check_integer, check_progress, check_seed, check_time_limit
from ._input.arrays import Words, mask_of, positions_of
from ._input.instance import Instance
from ._native import Csr, kplex
from ._solve.bar import timed_bar
from ._solve.deadline import Deadline
from ._solve.interrupts import answering_ctrl_c, holding_ctrl_c
from ._solve.run import Steering, asks_to_stop
from ._solve.settings import Settings
from ._solve.solving import describe_standing, solve_instance
from .check import check_plex
from .errors import CertificateError, InputError
from .graph import Graph, as_graph, check_loops

if TYPE_CHECKING:
    from matplotlib.axes import Axes

Listener = Callable[[Words, int], object]
"""Gets the ascending positions of a larger plex, and an upper bound. True stops the search."""


@dataclass(frozen=True, repr=False)
class Plex:
    """The largest k-plex that was found. Made by `max_kplex`."""

    vertices: set[Any]
    upper_bound: int
    """No k-plex is larger than this."""

    # `max_kplex` sets this on its own results. It is no field, so that it is not compared.
    _source: ClassVar[tuple[Graph, Words] | None] = None

    @property
    def size(self) -> int:
        return len(self.vertices)

    @property
    def optimal(self) -> bool:
        """Whether it is proved that no k-plex is larger."""
        return self.size == self.upper_bound

    def draw(
        self,
        ax: Axes | None = None,
        *,
        pos: Mapping[Any, Sequence[float]] | None = None,
        with_labels: bool | None = None,
    ) -> Axes:
        """Pictures the members and the pairs that they miss, with the arguments of `Kernel.draw`.

        The rest of the graph is shown too, if it has at most 1,000 vertices.
        """
        if self._source is None:
            raise InputError("this plex does not know its graph: only a result of max_kplex does")
        return drawing.draw_plex(*self._source, ax, pos, with_labels)

    def __repr__(self) -> str:
        standing = "optimal" if self.optimal else f"upper bound {self.upper_bound:,}"
        return f"<Plex: {self.size:,} {'vertex' if self.size == 1 else 'vertices'}, {standing}>"


def max_kplex(
    G: Any,
    k: int,
    *,
    time_limit: float | None = None,
    loops: Loops = "warn",
    seed: int = 0,
    progress: bool | Callable[[Plex], object] | None = None,
) -> Plex:
    """The largest set of vertices in which each misses at most `k - 1` of the others.

    With `k = 1` that is a maximum clique. A plex of fewer than `2k - 1` vertices need not be
    connected. Memory is linear in the graph. The problem is NP-hard: sparse networks mostly take
    milliseconds, but give a `time_limit` for dense graphs or a large `k`. Ctrl-C raises
    `KeyboardInterrupt`, whose `best` is the best `Plex` so far, or None.

    Args:
        G: any graph that `kernelize` takes. It is never changed.
        k: at least 1.
        time_limit: seconds after which to return the best plex found, with an upper bound.
        loops: self-loops are ignored with a warning ("warn") or without one ("ignore"), or their
            vertices are kept out of the plex ("delete").
        seed: for the random choices of the search.
        progress: True for a bar on standard error, or a function that is called with each larger
            `Plex`, and stops the search by returning True.

    >>> square_with_tail = [("a", "b"), ("b", "c"), ("c", "d"), ("d", "a"), ("d", "e")]
    >>> plex = max_kplex(square_with_tail, k=2)
    >>> plex, sorted(plex.vertices)
    (<Plex: 4 vertices, optimal>, ['a', 'b', 'c', 'd'])
    """
    k, deadline = check_integer("k", k, 1), Deadline(check_time_limit(time_limit))
    seed = check_seed(seed)
    check_progress(progress)
    with answering_ctrl_c(deadline) as answer:
        graph = as_graph(G)
        delete_loops = check_loops(graph, loops)
        with _reporting(progress, graph, deadline) as listener, holding_ctrl_c(deadline):
            found = find_plex(graph._csr, k, delete_loops, deadline, seed, listener)
            if listener and progress is True:
                listener(*found)
            return answer(plex_of(graph, *found))


@contextmanager
def _reporting(progress: object, graph: Graph, deadline: Deadline) -> Iterator[Listener | None]:
    if callable(progress):
        yield lambda *found: progress(plex_of(graph, *found))
    elif progress:
        with timed_bar("searching", deadline.left()) as say:
            yield lambda members, bound: say(describe_standing(len(members), bound))
    else:
        yield None


def plex_of(graph: Graph, members: Words, upper_bound: int) -> Plex:
    vertices = graph.labels.take(members)
    plex = Plex(set(vertices), upper_bound)
    if graph.num_vertices > drawing.MAX_VERTICES:
        graph = Graph._from_csr(graph._csr.subgraph(members), vertices)
        members = np.arange(len(members), dtype=np.uint32)
    vars(plex)["_source"] = graph, members
    return plex


def find_plex(
    csr: Csr,
    k: int,
    delete_loops: bool,
    deadline: Deadline,
    seed: int = 0,
    listener: Listener | None = None,
) -> tuple[Words, int]:
    """The ascending positions of a checked plex, and an upper bound."""
    allowed, largest, was_told_to_stop = None, -1, False
    if delete_loops and len(csr.loops):
        allowed = positions_of(~mask_of(csr.loops, csr.num_vertices))

    def accept(members: Words, upper_bound: int) -> tuple[Words, int]:
        nonlocal largest, was_told_to_stop
        members = members if allowed is None else allowed[members]
        check_plex(csr, members, k)
        if upper_bound < len(members):
            raise CertificateError(f"a plex of {len(members)} exceeds its bound of {upper_bound}")
        if listener and len(members) > largest and not was_told_to_stop:
            largest = len(members)
            if was_told_to_stop := asks_to_stop(listener(members, upper_bound)):
                deadline.stop()
        return members, upper_bound

    searched = csr if allowed is None else csr.subgraph(allowed)
    return accept(*_search(searched, k, deadline, seed, accept if listener else None))


def _search(
    csr: Csr, k: int, deadline: Deadline, seed: int, listener: Listener | None
) -> tuple[Words, int]:
    count = csr.num_vertices
    missing = count * (count - 1) // 2 - csr.num_edges
    # From these densities up, 1/2 and 4/5, reducing the complement is the faster way.
    if missing * (1 if k == 1 else 4) >= csr.num_edges:
        return _search_natively(csr, k, deadline, seed, listener)

    def as_plex(deleted: Words, lower_bound: int) -> tuple[Words, int]:
        return positions_of(~mask_of(deleted, count)), count - lower_bound

    steering = Steering(Settings(seed))
    if listener:
        steering = steering._replace(on_better=lambda found: listener(*as_plex(*found[:2])))
    instance = Instance.from_arguments(_complement(csr), k - 1, "ignore")
    return as_plex(*solve_instance(instance, deadline, steering)[:2])


def _search_natively(
    csr: Csr, k: int, deadline: Deadline, seed: int, listener: Listener | None
) -> tuple[Words, int]:
    found: list[tuple[list[int], int]] = []

    def poll(_done: int, _total: int) -> bool:
        while listener and found:
            members, upper_bound = found.pop(0)
            listener(np.array(sorted(members), dtype=np.uint32), upper_bound)
        return deadline.stopped

    k = min(k, csr.num_vertices)
    return kplex.max_plex(csr, k, deadline.left(), poll, seed, found if listener else None)


def _complement(csr: Csr) -> Graph:
    """Takes a byte for each pair of vertices, which is linear in a graph this dense."""
    count, indptr, indices = csr.num_vertices, csr.indptr, csr.indices
    adjacent = np.tri(count, dtype=np.bool_)
    for v, row in enumerate(adjacent):
        row[indices[indptr[v] : indptr[v + 1]]] = True
    return Graph(np.argwhere(~adjacent), count)
