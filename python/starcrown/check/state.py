"""The instance that a replay changes, and the words of one step."""

from collections.abc import Collection, Iterable, Iterator
from itertools import filterfalse, pairwise

import numpy as np

from .._native import Csr
from ..errors import CertificateError


def require(condition: object, fault: str) -> None:
    if not condition:
        raise CertificateError(fault)


class State:
    """A graph with capacities. Only live vertices have an entry in `neighbors`."""

    def __init__(self, source: Csr, d: int) -> None:
        self.source = source
        self.d = d
        self.offset = 0
        self.deleted: list[int] = []
        self.overdrawn: set[int] = set()
        self.idle: set[int] = set()
        self.dropped: list[int] = []
        self.restart()

    def restart(self) -> None:
        """Goes back to the input graph with full capacities; the offset stays."""
        self.neighbors = dict(enumerate(map(set, rows_as_lists(self.source))))
        self.capacity = [self.d] * self.source.num_vertices

    def is_safe(self, v: int) -> bool:
        return len(self.neighbors[v]) <= self.capacity[v]

    def is_clique(self, vertices: set[int]) -> bool:
        # A vertex is the only member that its own row may lack.
        return len(vertices) < 2 or all(len(vertices - self.neighbors[v]) == 1 for v in vertices)

    def is_solution(self, deleted: set[int], within: set[int]) -> bool:
        """Whether `deleted` solves the subgraph on `within`."""
        kept = within - deleted
        return all(len(self.neighbors[v] & kept) <= self.capacity[v] for v in kept)

    def outside(self, v: int, vertices: Collection[int]) -> Iterator[int]:
        """The neighbours of `v` that are not in `vertices`, one at a time."""
        return filterfalse(vertices.__contains__, self.neighbors[v])

    def delete(self, vertices: Iterable[int]) -> None:
        for v in vertices:
            self.remove(v)
            self.deleted.append(v)
            self.offset += 1

    def keep(self, v: int) -> None:
        for u in self.remove(v):
            self.lower(u)

    def drop(self, vertices: Iterable[int], cost: int) -> None:
        for v in vertices:
            self.remove(v)
            self.dropped.append(v)
        self.offset += cost

    def cut(self, u: int, v: int) -> None:
        for a, b in ((u, v), (v, u)):
            self.neighbors[a].remove(b)
            self.lower(a)

    def join(self, v: int, others: Collection[int]) -> None:
        self.neighbors[v].update(others)
        for u in others:
            self.neighbors[u].add(v)

    def create(self) -> int:
        """A new, isolated vertex of capacity 0."""
        v = len(self.capacity)
        self.capacity.append(0)
        self.neighbors[v] = set()
        return v

    def lower(self, v: int) -> None:
        self.capacity[v] -= 1
        if self.capacity[v] < 0:
            self.overdrawn.add(v)

    def remove(self, v: int) -> set[int]:
        """Takes `v` out, and returns its neighbours."""
        neighbors, gone = self.neighbors, {v}
        row = neighbors.pop(v)
        for u in row:
            # Unlike `remove`, this shrinks the set's table, so a former hub is cheap to scan.
            neighbors[u] -= gone
        self.overdrawn.discard(v)
        return row


def rows_as_lists(csr: Csr) -> Iterator[list[int]]:
    # One object for each vertex, not one for each end of an edge.
    names = np.arange(csr.num_vertices).astype(object)
    indices = names[csr.indices].tolist()
    return (indices[start:end] for start, end in pairwise(csr.indptr.tolist()))


class Arguments:
    """Hands out the arguments of one step, and refuses any that are missing or not live."""

    def __init__(self, state: State, words: list[int]) -> None:
        self._live = state.neighbors
        self._words = words
        self._next = 0

    @property
    def left(self) -> int:
        return len(self._words) - self._next

    def numbers(self, count: int) -> list[int]:
        start = self._next
        self._next += count
        require(self._next <= len(self._words), "arguments are missing")
        return self._words[start : self._next]

    def number(self) -> int:
        return self.numbers(1)[0]

    def vertex(self) -> int:
        return self.live(self.number())

    def vertices(self, count: int) -> list[int]:
        """Distinct live vertices."""
        vertices = list(map(self.live, self.numbers(count)))
        require(len(set(vertices)) == count, "a vertex is repeated")
        return vertices

    def live(self, v: int) -> int:
        if v not in self._live:
            raise CertificateError(f"vertex {v} is not live")
        return v
