"""Checks a deletion set."""

from typing import NamedTuple

import numpy as np

from .._input.arrays import Mask, Words
from .._native import Csr
from .rows import rows_of


class Violation(NamedTuple):
    """A kept vertex, and the number of its kept neighbours."""

    vertex: int
    degree: int

    def explain(self, name: str, d: int | Words) -> str:
        neighbors = f"{self.degree} neighbour{'s' * (self.degree != 1)}"
        limit = f"its bound of {d[self.vertex]}" if isinstance(d, np.ndarray) else f"d={d}"
        return f"vertex {name} keeps {neighbors}, more than {limit}"


def first_violation(csr: Csr, deleted: Mask, d: int | Words) -> Violation | None:
    """The first kept vertex that has more kept neighbours than `d`, or than its entry in `d`."""
    kept, count = ~deleted, csr.num_vertices
    least = int(d.min(initial=count)) if isinstance(d, np.ndarray) else min(d, count)
    for rows in rows_of(csr, kept, least + 1):
        degrees = rows.tally(kept.take(rows.neighbors))
        over = degrees > (d[rows.vertices] if isinstance(d, np.ndarray) else least)
        if over.any():
            index = over.argmax()
            return Violation(int(rows.vertices[index]), int(degrees[index]))
    return None
