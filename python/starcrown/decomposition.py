"""The kernel that the paper's algorithm gives, with the paper's sets."""

from __future__ import annotations

from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from . import check
from .arrays import Words, positions_of
from .check import BOUNDARY, DISCARDED, FORCED, REST
from .instance import Instance
from .kernel import Kernel

if TYPE_CHECKING:
    from ._native.reduce import Parts, Reduction


class Decomposition(Kernel):
    """A d-bounded decomposition: a `Kernel` whose graph is G − C − I. Made by `decompose`.

    It splits the vertices into `forced` (C), `discarded` (I), `boundary` (T) and `rest` (J):

    1. the vertices of I and T have degree at most d in G − C;
    2. no edge joins I and J;
    3. each vertex of C has d + 1 neighbours of its own in I, its entry in `stars`.
    """

    def __init__(self, instance: Instance, parts: Parts, seconds: float) -> None:
        self._instance = instance
        self._rules = "paper"
        self._parts = parts
        self._seconds = seconds

    def __reduce__(self) -> tuple[Any, ...]:
        return Decomposition, (self._instance, self._parts, self._seconds)

    @property
    def offset(self) -> int:
        """The size of `forced`."""
        return len(self._forced)

    @property
    def num_vertices(self) -> int:
        return len(self._left)

    @cached_property
    def forced(self) -> frozenset[Any]:
        """C: some optimal solution deletes all of these."""
        return self._label_set(self._forced)

    @cached_property
    def discarded(self) -> frozenset[Any]:
        """I: that solution keeps all of these."""
        return self._label_set(self._on_side(DISCARDED))

    @cached_property
    def boundary(self) -> frozenset[Any]:
        """T: the vertices of `graph` that may have neighbours in I."""
        return self._label_set(self._on_side(BOUNDARY))

    @cached_property
    def rest(self) -> frozenset[Any]:
        """J: the other vertices of `graph`."""
        return self._label_set(self._on_side(REST))

    @cached_property
    def stars(self) -> dict[Any, tuple[Any, ...]]:
        """Each centre in C with its d + 1 leaves in I. A vertex deleted for its loop has none."""
        labels = self._instance.graph.labels.take(self._parts["stars"])
        size = self.d + 2
        return {labels[i]: tuple(labels[i + 1 : i + size]) for i in range(0, len(labels), size)}

    def verify(self) -> None:
        """Checks conditions 1 to 3, and that `graph` is G − C − I, or raises `CertificateError`."""
        self._check_conditions()
        check.check_subgraph(self._instance.graph._csr, self._reduction["vertices"], self._csr)

    def _check_conditions(self) -> None:
        instance, parts = self._instance, self._parts
        check.check_decomposition(
            instance.graph._csr, instance.small_d, parts["side"], parts["stars"], instance.looped
        )

    def _on_side(self, side: int) -> Words:
        return positions_of(self._parts["side"] == side)

    @cached_property
    def _forced(self) -> Words:
        return self._on_side(FORCED)

    @cached_property
    def _left(self) -> Words:
        side = self._parts["side"]
        return positions_of((side == REST) | (side == BOUNDARY))

    @cached_property
    def _reduction(self) -> Reduction:  # type: ignore[override]
        source, left = self._instance.graph._csr, self._left
        removed = source.num_vertices - len(left)
        nothing = left[:0]
        return {
            "graph": source.subgraph(left),
            "num_helpers": 0,
            "offset": self.offset,
            "vertices": left,
            "ids": left,
            "steps": nothing,
            "lifting": nothing,
            "forced": self._forced,
            "packing": self._renumber(self._parts["packing"]),
            "stats": [("paper", int(removed > 0), removed, self._seconds)],
        }

    def _renumber(self, vertices: Words) -> Words:
        """From input to kernel positions; a vertex that the kernel lacks gets one out of range."""
        count = self._instance.graph.num_vertices
        position = np.full(count + 1, count, dtype=np.uint32)
        position[self._left] = np.arange(len(self._left))
        return position.take(vertices, mode="clip")

    def _undo(self, solution: Words) -> Words:
        deleted = self._parts["side"] == FORCED
        deleted[self._left[solution]] = True
        return positions_of(deleted)
