"""Checks all routine steps of a proof at once, from the times at which vertices and edges go.

A step's time is its position in the proof. The state at a time is the one just before that step.
"""

from typing import NamedTuple

import numpy as np

from .._input.arrays import Mask
from .rows import Adjacency, Integers, pair_keys, split_keys
from .state import require

GIVEN, OVERDRAWN, ISOLATED, IDLE, SIMPLICIAL = range(5)
"""The routine kinds. Only the first `idle` step on a vertex is routine."""
OTHER = 5


class History(NamedTuple):
    """What the steps did. The time of what never happens is `len(kinds)`."""

    kinds: Integers
    vertices: Integers
    """For each routine step, its vertex."""
    capacity: Integers
    """That each vertex began with."""
    gone_at: Integers
    is_kept: Mask
    idle_at: Integers
    ends: tuple[Integers, Integers]
    """Of each edge that ever was, the smaller first."""
    joined_at: Integers
    """-1 for an edge of the input."""
    cut_at: Integers
    """When an `idle` step cuts the edge, if both its ends are still live then."""


class Tally:
    """Events, each at a vertex and a time."""

    def __init__(self, size: int, *parts: tuple[Integers, Integers]) -> None:
        self._keys = np.sort(np.concatenate([pair_keys(*part) for part in parts]))
        self.totals = np.bincount(split_keys(self._keys)[0], minlength=size)
        self._starts: Integers = self.totals.cumsum() - self.totals

    def before(self, vertices: Integers, times: Integers) -> Integers:
        places: Integers = self._keys.searchsorted(pair_keys(vertices, times))
        return places - self._starts.take(vertices)

    def time_of(self, vertices: Integers, ranks: Integers) -> Integers:
        return split_keys(self._keys[self._starts[vertices] + ranks])[1]


class Audit:
    """Raises `CertificateError` unless the condition of each routine step held at its time."""

    def __init__(self, history: History) -> None:
        self.history = history
        (a, b), joined_at, gone_at = history.ends, history.joined_at, history.gone_at
        size, never = len(gone_at), len(history.kinds)
        gone_a, gone_b = gone_at[a], gone_at[b]
        self.lost_at = np.minimum(gone_a, gone_b)
        is_cut = history.cut_at < self.lost_at
        self.lost_at[is_cut] = cut_at = history.cut_at[is_cut]
        self.cuts = [(a[is_cut], cut_at), (b[is_cut], cut_at)]

        # Any other edge goes with its `first` end, and only its `last` end feels that.
        lost = np.flatnonzero((self.lost_at < never) & ~is_cut)
        self.first = np.where(gone_a < gone_b, a, b)[lost]
        self.last, self.time = (a + b)[lost] - self.first, self.lost_at[lost]
        kept = history.is_kept[self.first]
        self.lowered = Tally(size, (self.last[kept], self.time[kept]), *self.cuts)
        self.relieved = Tally(size, (self.last[~kept], self.time[~kept]))
        new = np.flatnonzero(joined_at >= 0)
        self.joined = Tally(size, (a[new], joined_at[new]), (b[new], joined_at[new]))
        degree = np.bincount(a, minlength=size) + np.bincount(b, minlength=size)
        self.first_excess = degree - self.joined.totals - history.capacity
        self.last_excess = degree - self.relieved.totals - history.capacity
        self.last_capacity = history.capacity - self.lowered.totals

        kind = history.kinds[self.time]
        self._check_overdrawn()
        self._check_safe(kind == ISOLATED)
        self._check_simplicial(kind == SIMPLICIAL)

    def edges_left(self) -> Adjacency:
        left = self.lost_at == len(self.history.kinds)
        a, b = (end[left] for end in self.history.ends)
        return Adjacency.from_keys(
            np.concatenate([pair_keys(a, b), pair_keys(b, a)]), len(self.last_capacity)
        )

    def _named_by(self, kind: int) -> Integers:
        return self.history.vertices.compress(self.history.kinds == kind)

    def _require_safe(self, vertices: Integers, times: Integers) -> None:
        """A kept neighbour or a cut lowers degree and capacity alike."""
        unsure = self.first_excess[vertices] + self.joined.totals[vertices] > 0
        at = vertices[unsure], times[unsure]
        excess = self.first_excess[at[0]] + self.joined.before(*at) - self.relieved.before(*at)
        require((excess <= 0).all(), "a vertex is not safe")

    def _check_overdrawn(self) -> None:
        history = self.history
        require((self.last_capacity[self._named_by(OVERDRAWN)] < 0).all(), "a capacity is left")
        negative = np.flatnonzero(self.last_capacity < 0)
        since = self.lowered.time_of(negative, history.capacity[negative])
        others_so_far = np.append(history.kinds != OVERDRAWN, True).cumsum()
        require(
            np.array_equal(others_so_far[since], others_so_far[history.gone_at[negative]]),
            "a capacity is negative",
        )

    def _check_safe(self, of_isolated: Mask) -> None:
        history, idle = self.history, self._named_by(IDLE)
        require((self.last_excess[self._named_by(ISOLATED)] <= 0).all(), "a vertex is not safe")
        self._require_safe(self.last[of_isolated], self.time[of_isolated])
        require((history.idle_at[idle] < history.gone_at[idle]).all(), "a vertex is not live")
        self._require_safe(idle, history.idle_at[idle])
        for cut in self.cuts:
            self._require_safe(*cut)

    def _check_simplicial(self, of_simplicial: Mask) -> None:
        keys = np.sort(pair_keys(self.first[of_simplicial], self.last[of_simplicial]))
        v, u = split_keys(keys)
        time = self.history.gone_at[v]
        needed = self.history.capacity[u] - self.last_capacity[v]
        tight = (self.last_excess[v] > 0) & (needed > 0)
        require(
            (self.lowered.before(u[tight], time[tight]) >= needed[tight]).all(),
            "a neighbour has a larger capacity",
        )
        edges = pair_keys(*self.history.ends)
        order = edges.argsort(kind="stable")
        edges, v = edges[order], np.append(v, -1)
        places, gap = np.arange(len(u)), 1
        while len(places := places[v[places] == v[places + gap]]):
            self._require_edges(edges, order, pair_keys(u[places], u[places + gap]), time[places])
            gap += 1

    def _require_edges(
        self, edges: Integers, order: Integers, pairs: Integers, times: Integers
    ) -> None:
        """A pair that was cut and joined again is among the `edges` twice."""
        places = edges.searchsorted(pairs)
        while len(pairs):
            require(np.array_equal(edges.take(places, mode="clip"), pairs), "there is no clique")
            require(places.max() < len(edges), "there is no clique")
            edge = order[places]
            absent = (self.history.joined_at[edge] > times) | (self.lost_at[edge] < times)
            pairs, times, places = pairs[absent], times[absent], places[absent] + 1
