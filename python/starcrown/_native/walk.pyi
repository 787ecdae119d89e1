from collections.abc import Iterable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import Csr

__all__ = ["from_adjacency", "from_symmetric_rows", "rank", "shortest_decimals"]

def from_adjacency(nodes: list[Any], adjacency: Iterable[tuple[Any, Iterable[Any]]]) -> Csr: ...
def from_symmetric_rows(indptr: NDArray[np.uint32], indices: NDArray[np.uint32]) -> Csr | None: ...
def rank(ends: NDArray[np.int64]) -> tuple[NDArray[np.int64], NDArray[np.uint32]]: ...
def shortest_decimals(
    floats: NDArray[np.float64] | NDArray[np.float32],
) -> tuple[NDArray[np.int64], NDArray[np.int64]]:
    """The digits and the power of ten of the shortest decimal that prints each finite float."""
