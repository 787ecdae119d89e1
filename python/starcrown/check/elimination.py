"""Exact dynamic programming over a tree: eliminates one vertex after another, in numpy.

A table gives the least cost of some edges and eliminated vertices, with an axis for each vertex
that it shares with the rest. Place 0 on that axis says that the vertex is deleted. The others say
that it is kept, and its *load*: how many of the table's edges lead to kept neighbours.
"""

from collections.abc import Callable, Iterator
from functools import cache, reduce
from heapq import heapify, heappop, heappush
from math import prod
from typing import Any, Generic, NamedTuple, TypeVar

import numpy as np
from numpy.typing import NDArray

MAX_WIDTH = 28
MAX_CELLS = 1 << 25
"""In one table."""
CELLS_AT_ONCE = 1 << 17
"""A larger join is done in parts, which stay in the cache."""
CELLS_PER_JOIN = 10_000
"""What numpy does in the time that Python needs to set up a join."""

Costs = NDArray[Any]
Content = TypeVar("Content")


class Axis(NamedTuple):
    capacity: int
    degree: int
    edges: int
    """How many of the vertex's edges the table has."""

    @property
    def loads(self) -> range:
        """A lower load counts as the first, which leaves room for all other edges too."""
        most = min(self.edges, self.capacity)
        return range(min(most, max(0, self.capacity - self.degree + self.edges)), most + 1)

    def place(self, load: int) -> int:
        return 1 + max(0, load - self.loads.start)


class Junction(NamedTuple):
    """How the axes of one vertex in two tables make one."""

    axis: Axis
    left: list[int]
    right: list[int]
    """The pairs of places that fit together."""
    groups: list[list[int]]
    """For each place of the new axis, the pairs that lead to it."""


@cache
def _junction(one: Axis, other: Axis) -> Junction:
    axis = one._replace(edges=one.edges + other.edges)
    junction = Junction(axis, [0], [0], [[0], *([] for _ in axis.loads)])
    for a in one.loads:
        for b in other.loads:
            if a + b <= axis.capacity:
                junction.groups[axis.place(a + b)].append(len(junction.left))
                junction.left.append(one.place(a))
                junction.right.append(other.place(b))
    return junction


class Table(Generic[Content]):
    def __init__(self, axes: dict[int, Axis], content: Content) -> None:
        self.axes, self.content = axes, content
        self.shape = [len(axis.loads) + 1 for axis in axes.values()]


def _joined_axes(one: Table[Any], other: Table[Any]) -> tuple[dict[int, Axis], list[Junction]]:
    """The shared vertices come first."""
    shared = {v: _junction(axis, other.axes[v]) for v, axis in one.axes.items() if v in other.axes}
    axes = {v: junction.axis for v, junction in shared.items()}
    axes |= {v: axis for v, axis in (one.axes | other.axes).items() if v not in shared}
    return axes, list(shared.values())


class _TooLargeError(Exception):
    pass


class Plan:
    """An order of elimination. Any order gives the right answer, so none needs to be trusted."""

    def __init__(
        self, rows: list[list[int]], capacities: list[int], order: list[int] | None = None
    ) -> None:
        self.rows = rows
        self.axes = [
            Axis(min(c, len(row)), len(row), 0) for c, row in zip(capacities, rows, strict=True)
        ]
        self.order = order or list(_least_fill_order(rows))
        self.work: float = 0 if len(self.order) == len(rows) else float("inf")
        """In cells. It is infinite if a table would be too large."""
        if not self.work:
            try:
                self._run(lambda _: None, lambda _, __: None, self._count, lambda _, __: None)
            except _TooLargeError:
                self.work = float("inf")

    def _count(self, one: Table[None], other: Table[None]) -> Table[None]:
        axes, shared = _joined_axes(one, other)
        table = Table(axes, None)
        pairs = prod(len(junction.left) for junction in shared)
        self.work += CELLS_PER_JOIN + pairs * prod(table.shape[len(shared) :])
        if prod(table.shape) > MAX_CELLS:
            raise _TooLargeError
        return table

    def least_cost(self, weights: list[int], budget: int) -> int:
        """The least weight of a solution if that is within `budget`; otherwise a number above."""
        too_much = budget + 1
        dtype = np.min_scalar_type(2 * too_much)

        def edge(one: Axis, other: Axis) -> Costs:
            costs = np.full((len(one.loads) + 1, len(other.loads) + 1), too_much, dtype)
            costs[0, :2] = costs[:2, 0] = 0
            if one.capacity and other.capacity:
                costs[one.place(1), other.place(1)] = 0
            return costs

        def join(one: Table[Costs], other: Table[Costs]) -> Table[Costs]:
            axes, shared = _joined_axes(one, other)
            table = Table(axes, one.content)
            table.content = np.full(table.shape, too_much, dtype)
            _lower(table.content, _aligned(one, axes), _aligned(other, axes), shared)
            return table

        def vertex(v: int) -> Costs:
            return np.array([min(weights[v], too_much), 0], dtype)

        return sum(map(int, self._run(vertex, edge, join, lambda costs, axis: costs.min(axis))))

    def _run(
        self,
        vertex: Callable[[int], Content],
        edge: Callable[[Axis, Axis], Content],
        join: Callable[[Table[Content], Table[Content]], Table[Content]],
        least: Callable[[Content, int], Content],
    ) -> list[Content]:
        """What is left of each component."""
        turn = {v: place for place, v in enumerate(self.order)}
        waiting: dict[int, list[Table[Content]]] = {}
        left = []
        for v in self.order:
            tables = [Table({v: self.axes[v]}, vertex(v)), *waiting.pop(v, [])]
            for u in self.rows[v]:
                if turn[u] > turn[v]:
                    axes = {x: self.axes[x]._replace(edges=1) for x in (v, u)}
                    tables.append(Table(axes, edge(*axes.values())))
            table = reduce(join, sorted(tables, key=lambda table: prod(table.shape)))
            content = least(table.content, list(table.axes).index(v))
            axes = {u: axis for u, axis in table.axes.items() if u != v}
            if axes:
                waiting.setdefault(min(axes, key=turn.__getitem__), []).append(Table(axes, content))
            else:
                left.append(content)
        return left


def _aligned(table: Table[Costs], axes: dict[int, Axis]) -> Costs:
    """With these axes in this order, and length 1 on those that the table lacks."""
    own = list(table.axes)
    costs = table.content.transpose([own.index(v) for v in axes if v in table.axes])
    return np.ascontiguousarray(costs)[tuple(slice(None) if v in own else None for v in axes)]


def _lower(result: Costs, one: Costs, other: Costs, shared: list[Junction]) -> None:
    """Lowers each cell of `result` to the least sum that leads to it."""
    cells = prod(len(each.left) for each in shared) * prod(result.shape[len(shared) :])
    if shared and result.ndim > 1 and cells > CELLS_AT_ONCE:
        _, left, right, groups = shared[0]
        for place, group in enumerate(groups):
            for pair in group:
                _lower(result[place], one[left[pair]], other[right[pair]], shared[1:])
        return
    for axis, junction in reversed(list(enumerate(shared))):
        one, other = one.take(junction.left, axis), other.take(junction.right, axis)
    sums = one + other
    for axis, (_, _, _, groups) in enumerate(shared):
        rounds = range(max(map(len, groups)))
        choices = ([group[k % len(group)] for group in groups] for k in rounds)
        sums = reduce(np.minimum, [sums.take(choice, axis) for choice in choices])
    np.minimum(result, sums, out=result)


def _least_fill_order(rows: list[list[int]]) -> Iterator[int]:
    """Takes next the vertex whose neighbours lack the fewest edges. It stops at `MAX_WIDTH`."""
    around = list(map(set, rows))

    def key(v: int) -> tuple[int, int, int]:
        row = around[v]
        if len(row) > MAX_WIDTH:
            return MAX_WIDTH**2, len(row), v
        return sum(len(row - around[u]) - 1 for u in row), len(row), v

    keys = {v: key(v) for v in range(len(rows))}
    heap = list(keys.values())
    heapify(heap)
    while keys:
        _, degree, v = entry = heappop(heap)
        if keys.get(v) != entry:
            continue
        if degree > MAX_WIDTH:
            return
        del keys[v]
        yield v
        row, changed = around[v], around[v].copy()
        for u in row:
            around[u].remove(v)
            for w in row - around[u] - {u}:
                changed |= around[u] & around[w]
                around[u].add(w)
        for u in changed - {v}:
            keys[u] = key(u)
            heappush(heap, keys[u])
