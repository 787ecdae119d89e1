import numpy as np
from numpy.typing import NDArray

from . import Csr

__all__ = ["close_pairs", "holds", "join_sets"]

def close_pairs(
    points: NDArray[np.float64], pairs: NDArray[np.int64], metric: str, radius: float
) -> NDArray[np.uint32]:
    """Those of `pairs` whose rows are at most `radius` apart. "angle" is for unit vectors."""

def join_sets(num_vertices: int, offsets: NDArray[np.uint32], members: NDArray[np.uint32]) -> Csr:
    """The graph in which each `members[offsets[i]:offsets[i + 1]]` is a clique."""

def holds(num_pairs: int, bytes_each: int) -> bool:
    """Whether a graph may have so many edges, and the free memory holds them."""
