"""SciPy sparse matrices. A vertex is its row, and a non-zero on either side is an edge."""

from typing import Any

import numpy as np

from .._native import Csr
from ..arrays import Words
from ..errors import InputError
from ..graph import Graph
from ..labels import Labels
from .edges import build_csr, check_size
from .origin import Origin


class ScipyOrigin(Origin):
    name = "scipy"

    def build(self, kernel: Csr, vertices: Words, labels: Labels) -> Any:
        from scipy.sparse import csr_array

        rows = kernel.indices.astype(np.int32), kernel.indptr.astype(np.int32)
        ones = np.ones(len(kernel.indices), dtype=np.int64)
        return csr_array((ones, *rows), shape=(kernel.num_vertices, kernel.num_vertices))


def convert(matrix: Any) -> tuple[Graph, Origin]:
    if len(matrix.shape) != 2 or matrix.shape[0] != matrix.shape[1]:
        raise InputError(f"an adjacency matrix must be square, not of shape {matrix.shape}")
    count = check_size(matrix.shape[0])
    return Graph._from_csr(build_csr(count, np.column_stack(matrix.nonzero()))), ScipyOrigin()
