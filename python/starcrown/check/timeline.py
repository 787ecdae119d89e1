"""A replay that skips the routine steps, which are most of a proof, and audits them afterwards.

A routine step names one vertex, so the proof says in advance when that goes or becomes idle. Any
other step sees the state of its time, worked out for just the vertices that it asks about.
"""

from array import array
from collections.abc import Collection, Iterable
from itertools import chain
from typing import cast
from weakref import proxy

import numpy as np

from .._input.problem import Problem
from ..errors import CertificateError
from .history import GIVEN, IDLE, OVERDRAWN, SIMPLICIAL, Audit, History
from .neighbors import Neighbors
from .rows import Integers
from .state import State, require
from .weight import Weight


def _growable(values: Integers) -> "array[int]":
    """Unlike a list, it goes to and from numpy in one copy."""
    return array("q", values.astype(np.int64).tobytes())


class Capacities(dict[int, int]):
    """Of the vertices whose rows are up to date."""

    def __init__(self, rows: "TimedRows") -> None:
        self._rows = proxy(rows)  # A cycle would outlast the replay.

    def __missing__(self, v: int) -> int:
        self._rows.__missing__(v)
        return self[v]


class TimedRows(Neighbors):
    """Holds the rows that are up to date. It brings any other up to date when it is asked for."""

    def __init__(self, problem: Problem, gone_at: Integers, kept: Integers, idle_at: Integers):
        super().__init__(problem.graph, set())
        self.gone_at = _growable(gone_at)
        self.is_kept = _growable(kept)
        self.idle_at = _growable(idle_at)
        self.first_capacity = _growable(np.full(len(gone_at), problem.capacities))
        self.capacity = Capacities(self)
        self.now = 0
        self.log: list[int] = []
        """The vertices that are gone or idle, in the order of their times."""
        self.seen: dict[int, tuple[set[int], int, int, int]] = {}
        """A vertex's row and capacity, with the time and the length of the log, as last seen."""
        self.unseen_edges: dict[int, list[int]] = {}
        """The new neighbours of vertices that were never seen."""

    def __missing__(self, v: int) -> set[int]:
        gone_at, is_kept, now = self.gone_at, self.is_kept, self.now
        if v in self.seen:
            row, capacity, then, logged = self.seen[v]
        else:
            row = set(self._indices[self._starts[v] : self._starts[v + 1]])
            if v in self.unseen_edges:
                row.update(self.unseen_edges.pop(v))
            capacity, then, logged = self.first_capacity[v], -1, 0
        idle_at = self.idle_at
        if idle_at[v] < now:
            for u in [*row]:
                cut_at = max(idle_at[u], idle_at[v])
                if then < cut_at < now and cut_at < gone_at[u]:
                    row.remove(u)
                    capacity -= 1
        # A hub that is asked for often reads only what is new in the log.
        is_hub = len(row) > len(self.log) - logged
        lost = []
        for u in row.intersection(self.log[logged:]) if is_hub else row:
            if gone_at[u] <= now:
                lost.append(u)
                capacity -= is_kept[u]
        row.difference_update(lost)
        if capacity < 0 or gone_at[v] <= now:
            raise CertificateError("a capacity is negative, or a vertex is not live")
        self[v], self.capacity[v] = row, capacity
        return row

    def skip(self, vertices: list[int]) -> None:
        """Passes routine steps on these vertices, after which any row may be out of date."""
        seen, capacity, now, logged = self.seen, self.capacity, self.now, len(self.log)
        for v, row in self.items():
            seen[v] = row, capacity[v], now, logged
        self.clear()
        capacity.clear()
        self.log += vertices

    def is_live(self, v: int) -> bool:
        return v < len(self.gone_at) and self.gone_at[v] > self.now

    def live(self) -> set[int]:
        return {v for v, time in enumerate(self.gone_at) if time > self.now}


class Timeline(State):
    """For an input without weights and pins. `vertices` is -1 for a step that is not routine."""

    neighbors: TimedRows

    def __init__(self, problem: Problem, kinds: Integers, vertices: Integers) -> None:
        self.kinds, self.vertices, self.never = kinds, vertices, len(kinds)
        self.joins: list[tuple[int, int, set[int]]] = []
        self.late_cuts: dict[tuple[int, int], list[int]] = {}
        """When edges were cut that came after both their ends were idle."""
        super().__init__(problem)

    def restart(self, vertices: Iterable[int]) -> None:
        count, kinds = self.problem.graph.num_vertices, self.kinds
        self.awaited: list[dict[int, int]] = []
        """When vertices that are yet to be created go, and when they become idle."""
        times = []
        for chosen in ((kinds <= SIMPLICIAL) & (kinds != IDLE), kinds == IDLE):
            steps = np.flatnonzero(chosen)
            named = self.vertices[steps]
            old = named < count
            times.append(np.full(count, self.never))
            times[-1][named[old]] = steps[old]
            self.awaited.append(dict(zip(named[~old].tolist(), steps[~old].tolist(), strict=True)))
            distinct = np.count_nonzero(times[-1] < self.never) + len(self.awaited[-1])
            require(distinct == len(steps), "a vertex is named twice")
        self.keeps = np.append((kinds > OVERDRAWN) & (kinds <= SIMPLICIAL), False).astype(np.int64)
        self.neighbors = TimedRows(self.problem, times[0], self.keeps[times[0]], times[1])
        # Steps only index it.
        self.capacity, self.pinned = cast("list[int]", self.neighbors.capacity), set()

    def skip(self, vertices: list[int]) -> None:
        self.neighbors.skip(vertices)
        self.overdrawn.clear()

    def is_idle(self, v: int) -> bool:
        return self.neighbors.idle_at[v] < self.neighbors.now

    def cut(self, u: int, v: int) -> None:
        super().cut(u, v)
        self.late_cuts.setdefault((min(u, v), max(u, v)), []).append(self.neighbors.now)

    def _remove(self, v: int, is_kept: int) -> None:
        rows = self.neighbors
        require(rows.gone_at[v] == self.never, "a later step names the vertex")
        around, gone = rows[v], {v}
        del rows[v], rows.capacity[v]
        rows.gone_at[v], rows.is_kept[v] = rows.now, is_kept
        rows.log.append(v)
        self.overdrawn.discard(v)
        for u in around:
            if u in rows:
                rows[u] -= gone
                if is_kept:
                    rows.capacity[u] -= 1
                    if rows.capacity[u] < 0:
                        self.overdrawn.add(u)

    def delete_vertex(self, v: int) -> None:
        self._remove(v, False)
        self.deleted.append(v)
        self.offset += 1

    def keep(self, v: int) -> None:
        self._remove(v, True)

    def drop(self, vertices: Iterable[int], cost: Weight) -> None:
        for v in vertices:
            self._remove(v, False)
            self.dropped.append(v)
        self.offset += cost

    def join(self, v: int, others: Collection[int]) -> None:
        rows = self.neighbors
        new = set(others) - rows[v]
        rows[v] |= new
        self.joins.append((v, rows.now, new))
        for u in new:
            # An idle vertex must first make the cuts that came before this edge.
            if u in rows or rows.idle_at[u] < rows.now:
                rows[u].add(v)
            elif u in rows.seen:
                rows.seen[u][0].add(v)
            else:
                rows.unseen_edges.setdefault(u, []).append(v)

    def create(self, weight: Weight = 1, capacity: int = 0) -> int:
        rows, v = self.neighbors, len(self.weight)
        gone_at, idle_at = (times.pop(v, self.never) for times in self.awaited)
        require(min(gone_at, idle_at) > rows.now, "a vertex is not live")
        rows.gone_at.append(gone_at)
        rows.is_kept.append(int(self.keeps[gone_at]))
        rows.idle_at.append(idle_at)
        rows.first_capacity.append(capacity)
        rows[v], rows.capacity[v] = set(), capacity
        self.weight.append(weight)
        return v

    def finish(self) -> State:
        """Audits the routine steps, and gives the state after the last step."""
        require(not any(self.awaited), "a vertex is not live")
        history = self._history()
        audit = Audit(history)
        state = State(self.problem, ())
        live = np.flatnonzero(history.gone_at == self.never)
        state.neighbors = Neighbors(audit.edges_left(), set(live.tolist()))
        state.capacity, state.weight = audit.last_capacity.tolist(), self.weight
        deleted = self.vertices[(self.kinds == GIVEN) | (self.kinds == OVERDRAWN)].tolist()
        state.deleted, state.dropped = self.deleted + deleted, self.dropped
        state.offset = self.offset + len(deleted)
        state.idle = set(live[history.idle_at[live] < self.never].tolist())
        return state

    def _history(self) -> History:
        graph, rows = self.problem.graph, self.neighbors
        tails = np.arange(graph.num_vertices).repeat(np.diff(graph.indptr))
        forward = np.flatnonzero(tails < graph.indices)
        joins = np.array([(v, time, len(new)) for v, time, new in self.joins], np.int64)
        centres, times, counts = joins.reshape(-1, 3).T
        a = centres.repeat(counts)
        b = np.fromiter(chain.from_iterable(new for _, _, new in self.joins), np.int64, len(a))
        ends = (
            np.append(tails[forward], np.minimum(a, b)),
            np.append(graph.indices[forward].astype(np.int64), np.maximum(a, b)),
        )
        joined_at = np.append(np.full(len(forward), -1), times.repeat(counts))
        idle_at = np.array(rows.idle_at, np.int64)
        cut_at = np.maximum(idle_at[ends[0]], idle_at[ends[1]])
        for edge in np.flatnonzero(cut_at < joined_at).tolist():
            cuts = self.late_cuts.get((ends[0][edge], ends[1][edge]), [])
            cut_at[edge] = next((time for time in cuts if time > joined_at[edge]), self.never)
        return History(
            self.kinds,
            self.vertices,
            np.array(rows.first_capacity, np.int64),
            np.array(rows.gone_at, np.int64),
            np.array(rows.is_kept, np.int64) > 0,
            idle_at,
            ends,
            joined_at,
            cut_at,
        )
