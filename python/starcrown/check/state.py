"""The instance that a replay changes, and the words of one step."""

from collections.abc import Collection, Iterable, Iterator
from itertools import filterfalse

import numpy as np

from .._input.problem import Problem
from ..errors import CertificateError
from .neighbors import Neighbors
from .weight import INFINITE, Weight


def require(condition: object, fault: str) -> None:
    if not condition:
        raise CertificateError(fault)


class State:
    """A graph with capacities and weights."""

    def __init__(self, problem: Problem, live: Iterable[int] | None = None) -> None:
        self.problem = problem
        bounds, weights = problem.capacities, problem.weights
        self.d = None if isinstance(bounds, np.ndarray) else bounds
        self.is_cover = not np.any(bounds)
        self.is_weighted = weights is not None
        self.weight: list[Weight]
        self.weight = [1] * problem.graph.num_vertices if weights is None else weights.tolist()
        for v in problem.pinned.tolist():
            self.weight[v] = INFINITE
        self.offset: Weight = 0
        self.deleted: list[int] = []
        self.dropped: list[int] = []
        self.overdrawn: set[int] = set()
        self.idle: set[int] = set()
        self.helpers: set[int] = set()
        self.heavy_leaves: dict[int, set[int]] = {}
        """Where to look first for the leaves that fill a vertex. It need not be right."""
        self.restart(range(problem.graph.num_vertices) if live is None else live)

    def restart(self, vertices: Iterable[int]) -> None:
        """Goes back to these vertices of the input, as it gave them. The offset stays."""
        graph, bounds = self.problem.graph, self.problem.capacities
        self.neighbors = Neighbors(graph, set(vertices))
        self.capacity: list[int] = np.full(graph.num_vertices, bounds).tolist()
        self.pinned = self.neighbors.surviving.intersection(self.problem.pinned.tolist())

    def weigh(self, vertices: Iterable[int]) -> Weight:
        return sum(map(self.weight.__getitem__, vertices))

    def reweigh(self, v: int, weight: Weight) -> None:
        if weight != self.weight[v]:
            self.require_weights()
            self.weight[v] = weight

    def require_weights(self) -> None:
        require(self.is_weighted, "the step needs an input with weights")

    def is_safe(self, v: int) -> bool:
        return len(self.neighbors[v]) <= self.capacity[v]

    def is_idle(self, v: int) -> bool:
        return v in self.idle

    def is_clique(self, vertices: set[int]) -> bool:
        if len(vertices) > 1:
            neighbors, others = self.neighbors, vertices.copy()
            while len(others) > 1:
                if not neighbors[others.pop()] >= others:
                    return False
        return True

    def is_solution(self, deleted: set[int], within: set[int]) -> bool:
        """Whether `deleted` solves the subgraph on `within`."""
        kept = within - deleted
        return all(len(self.neighbors[v] & kept) <= self.capacity[v] for v in kept)

    def subgraph(self, order: list[int]) -> list[list[int]]:
        """The rows of the subgraph on `order`, with each vertex numbered by its place there."""
        members, index = set(order), {v: i for i, v in enumerate(order)}
        return [[index[u] for u in self.neighbors[v] & members] for v in order]

    def outside(self, v: int, vertices: Collection[int]) -> Iterator[int]:
        """The neighbours of `v` that are not in `vertices`, one at a time."""
        return filterfalse(vertices.__contains__, self.neighbors[v])

    def delete(self, vertices: Iterable[int]) -> None:
        for v in vertices:
            self.delete_vertex(v)

    def delete_vertex(self, v: int) -> None:
        if v in self.pinned:
            raise CertificateError(f"vertex {v} is pinned, and cannot be deleted")
        self.neighbors.remove(v)
        self.overdrawn.discard(v)
        self.deleted.append(v)
        self.offset += self.weight[v]

    def keep(self, v: int) -> None:
        neighbors, capacity = self.neighbors, self.capacity
        for u in neighbors[v]:
            capacity[u] -= 1
            if capacity[u] < 0:
                self.overdrawn.add(u)
        neighbors.remove(v)
        self.overdrawn.discard(v)
        self.pinned.discard(v)

    def drop(self, vertices: Iterable[int], cost: Weight) -> None:
        for v in vertices:
            self.neighbors.remove(v)
            self.pinned.discard(v)
            self.dropped.append(v)
        self.offset += cost

    def cut(self, u: int, v: int) -> None:
        """Both must be safe, so neither is overdrawn by it."""
        for a, b in ((u, v), (v, u)):
            self.neighbors[a].remove(b)
            self.capacity[a] -= 1

    def join(self, v: int, others: Collection[int]) -> None:
        self.neighbors[v].update(others)
        for u in others:
            self.neighbors[u].add(v)

    def create(self, weight: Weight = 1, capacity: int = 0) -> int:
        """A new, isolated vertex."""
        v = len(self.capacity)
        self.capacity.append(capacity)
        self.weight.append(weight)
        self.neighbors[v] = set()
        return v


class Arguments:
    """Hands out the arguments of one step, and refuses any that are missing or not live."""

    def __init__(self, state: State, words: list[int]) -> None:
        self._is_live = state.neighbors.is_live
        self._words = words
        self._next = 0

    @property
    def left(self) -> int:
        return len(self._words) - self._next

    def numbers(self, count: int) -> list[int]:
        start = self._next
        self._next += count
        if self._next > len(self._words):
            raise CertificateError("arguments are missing")
        return self._words[start : self._next]

    def number(self) -> int:
        if self._next == len(self._words):
            raise CertificateError("arguments are missing")
        self._next += 1
        return self._words[self._next - 1]

    def weight(self) -> int:
        words = np.array(self.numbers(self.number()), dtype="<u4")
        return int.from_bytes(words.tobytes(), "little")

    def vertex(self) -> int:
        return self.live(self.number())

    def vertices(self, count: int) -> list[int]:
        """Distinct live vertices."""
        vertices = self.numbers(count)
        for v in filterfalse(self._is_live, vertices):
            raise CertificateError(f"vertex {v} is not live")
        if count > 1 and len(set(vertices)) < count:
            raise CertificateError("a vertex is repeated")
        return vertices

    def live(self, v: int) -> int:
        if not self._is_live(v):
            raise CertificateError(f"vertex {v} is not live")
        return v
