"""What the core takes and gives, in positions and integers."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._native import Csr
from .arrays import Words, positions_of

Weights = NDArray[np.int64] | NDArray[np.object_]
"""64-bit integers if their sizes sum to less than 2**62, else Python's: no sum may overflow."""


def weights_array(integers: NDArray[Any]) -> Weights:
    """A copy of any array of integers, in the type that its sizes call for."""
    largest = max(int(integers.max(initial=0)), -int(integers.min(initial=0)))
    if largest * len(integers) >= 2**62:
        integers = integers.astype(object)
        if np.abs(integers).sum() >= 2**62:
            return integers
    return integers.astype(np.int64)


class Problem(NamedTuple):
    """Keep the most weight, each kept vertex with at most its capacity of kept neighbours."""

    graph: Csr
    capacities: int | Words
    weights: Weights | None = None
    """Without them, each vertex weighs 1."""
    pinned: Words = np.empty(0, dtype=np.uint32)
    """The vertices that every solution keeps, in ascending order."""

    @property
    def is_plain(self) -> bool:
        """Whether it has one capacity for all vertices, no weights and no pins."""
        return isinstance(self.capacities, int) and self.weights is None and not len(self.pinned)

    def weigh(self, vertices: Words | None = None) -> int:
        """The weight of these vertices, or of all."""
        if self.weights is None:
            return self.graph.num_vertices if vertices is None else len(vertices)
        return int((self.weights if vertices is None else self.weights[vertices]).sum())

    def restricted_to(self, vertices: Words, subgraph: Csr) -> "Problem":
        """The problem on the `subgraph` that `vertices` induce."""
        _, capacities, weights, pinned = self
        places = np.searchsorted(pinned, vertices).clip(max=len(pinned) - 1)
        return Problem(
            subgraph,
            capacities if isinstance(capacities, int) else capacities[vertices],
            None if weights is None else weights[vertices],
            positions_of(pinned[places] == vertices) if len(pinned) else pinned,
        )
