"""Checks a deletion set."""

from typing import NamedTuple

from .._native import Csr
from ..arrays import Mask
from .rows import rows_of


class Violation(NamedTuple):
    """A kept vertex, and the number of its kept neighbours."""

    vertex: int
    degree: int

    def explain(self, name: str, d: int) -> str:
        neighbors = f"{self.degree} neighbour{'s' * (self.degree != 1)}"
        return f"vertex {name} keeps {neighbors}, more than d={d}"


def first_violation(csr: Csr, deleted: Mask, d: int) -> Violation | None:
    """The first kept vertex that has more than `d` kept neighbours, if there is one."""
    kept = ~deleted
    for rows in rows_of(csr, kept, min(d, csr.num_vertices) + 1):
        degrees = rows.tally(kept.take(rows.neighbors))
        if int(degrees.max()) > d:
            index = (degrees > d).argmax()
            return Violation(int(rows.vertices[index]), int(degrees[index]))
    return None
