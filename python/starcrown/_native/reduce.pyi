from collections.abc import Callable, Sequence
from typing import TypedDict, type_check_only

import numpy as np
from numpy.typing import NDArray
from typing_extensions import NotRequired

from .._input.problem import Problem, Weights
from . import Csr

__all__ = ["RULES", "decompose", "fractional_matching", "kernelize", "lift", "star_packing"]

RULES: list[tuple[str, bool]]
"""The name of each rule, and whether it is only for weights or pins."""

@type_check_only
class Parts(TypedDict):
    side: NDArray[np.uint8]
    """For each vertex: 0 rest (J), 1 forced (C), 2 discarded (I), 3 boundary (T)."""
    stars: NDArray[np.uint32]
    """Runs of d + 2 vertices: a centre in C, then its leaves in I. Looped vertices have none."""
    packing: NDArray[np.uint32]
    """Runs of d + 2 input vertices, centre first: disjoint stars of G - C - I."""

@type_check_only
class Reduction(TypedDict):
    graph: Csr
    """The plain kernel."""
    num_helpers: int
    """The kernel's last `num_helpers` vertices are helpers; the others are the core."""
    capacities: NotRequired[NDArray[np.uint32]]
    """For each vertex of the core, its capacity without the helpers. A saved kernel may lack it."""
    weights: NotRequired[Weights | None]
    pinned: NotRequired[NDArray[np.uint32]]
    offset: int
    vertices: NDArray[np.uint32]
    """For each kernel vertex, the input vertex that names it. Distinct, in no given order."""
    ids: NDArray[np.uint32]
    """For each kernel vertex, its number in `steps`. Equal to `vertices` where it is below n."""
    steps: NDArray[np.uint32]
    """The proof, as docs/internals/proof.md describes it."""
    lifting: NDArray[np.uint32]
    """What `lift` needs."""
    forced: NDArray[np.uint32]
    """With `induced`, the vertices of C in ascending order; otherwise empty."""
    packing: NDArray[np.uint32]
    """Runs of d + 2 kernel vertices, centre first: disjoint stars of `graph`."""
    stats: list[tuple[str, int, int, float]]
    """For each rule: its name, times applied, vertices removed, seconds."""

# d is at most the number of vertices, and `delete_loops` deletes `graph.loops` first.
def decompose(graph: Csr, d: int, delete_loops: bool, time_limit: float | None = None) -> Parts: ...
def kernelize(
    problem: Problem,
    deleted: NDArray[np.uint32],
    induced: bool,
    only: Sequence[str] | None = None,
    time_limit: float | None = None,
    progress: Callable[[int, int], object] | None = None,
    effort: int = 1,
    without: Sequence[str] | None = None,
) -> Reduction:
    """The vertices in `deleted`, which ascend, are deleted first.

    `only` restricts the rules to those named; `induced` leaves out the ones that fold.
    """

def lift(
    lifting: NDArray[np.uint32], num_vertices: int, solution: NDArray[np.uint32]
) -> NDArray[np.uint32]:
    """From kernel vertices to ascending vertices of an input with `num_vertices` vertices.

    Damaged words raise InputError. Whether either set is a solution is not checked here.
    """

def fractional_matching(graph: Csr) -> NDArray[np.uint32]:
    """For each vertex a neighbour, none used twice, or 2**32 - 1; as many as possible.

    Half their number, rounded up, is the LP bound for vertex cover.
    """

def star_packing(problem: Problem) -> tuple[NDArray[np.uint32], Weights, int]:
    """A lower bound: each centre with its leaves, each amount, and their denominator."""
