"""SciPy sparse matrices. A vertex is its row, and a non-zero on either side is an edge."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._input.arguments import warn
from .._input.arrays import NONE, Words
from .._input.labels import Labels
from .._native import Csr, walk
from ..errors import InputError
from .edges import build_csr, check_size
from .origin import Origin
from .parts import Native, Parts


class ScipyOrigin(Origin):
    name = "scipy"

    def build(self, kernel: Native, vertices: Words, labels: Labels) -> Any:
        from scipy.sparse import csr_array

        csr = kernel._csr
        rows = csr.indices.astype(np.int32), csr.indptr.astype(np.int32)
        ones = np.ones(len(csr.indices), dtype=np.int64)
        return csr_array((ones, *rows), shape=(csr.num_vertices, csr.num_vertices))


def convert(matrix: Any) -> tuple[Parts, Origin]:
    if len(matrix.shape) != 2 or matrix.shape[0] != matrix.shape[1]:
        raise InputError(f"an adjacency matrix must be square, not of shape {matrix.shape}")
    count = check_size(matrix.shape[0])
    if (csr := _from_symmetric(matrix)) is None:
        csr = build_csr(count, _nonzero_pairs(matrix))
        for note in stored_zeros(matrix):
            warn(note)
    return Parts(csr), ScipyOrigin()


def stored_zeros(matrix: Any) -> list[str]:
    """The warning for what may be the distances of identical items, the closest pairs of all."""
    # These formats store zeros as padding.
    if matrix.format in ("bsr", "dia") or matrix.dtype.kind not in "iuf":
        return []
    entries = matrix.tocoo(copy=False)
    if entries.data.min(initial=1) != 0:
        return []
    if not (count := int(((entries.data == 0) & (entries.row != entries.col)).sum())):
        return []
    return [
        f"took {count:,} stored zero{'s' * (count > 1)} as no edge; if the matrix holds distances, "
        "pass it to Graph.from_matrix with below=, and if not, call its eliminate_zeros()"
    ]


def _from_symmetric(matrix: Any) -> Csr | None:
    """The usual adjacency matrix already has the rows that we need."""
    if matrix.format == "coo" and matrix.has_canonical_format:
        matrix = matrix.tocsr()
    if matrix.format not in ("csr", "csc") or matrix.nnz >= NONE:
        return None
    if matrix.dtype.kind == "c" or not matrix.data.min(initial=1) > 0:
        return None
    return walk.from_symmetric_rows(_as_words(matrix.indptr), _as_words(matrix.indices))


def _as_words(indices: NDArray[Any]) -> Words:
    unsigned = indices.view(np.uint32) if indices.dtype == np.int32 else indices
    return np.require(unsigned, np.uint32, ["C", "A"])


def summed_entries(matrix: Any, always: bool = False, allows_gaps: bool = False) -> Any:
    """In COO form, where repeats of a cell add up. Only negative ones can cancel."""
    entries = matrix.tocoo(copy=False)
    if always or entries.dtype.kind == "c" or entries.data.min(initial=0) < 0:
        entries = entries.copy()
        entries.has_canonical_format = False
        entries.sum_duplicates()
    if allows_gaps:
        return entries
    if entries.dtype.kind == "f" and len(gaps := np.flatnonzero(np.isnan(entries.data))):
        gaps = gaps[entries.row[gaps] != entries.col[gaps]]
        for at in gaps[:1]:
            cell = f"{entries.row[at]} and {entries.col[at]}"
            raise InputError(f"the matrix has a missing value (NaN) for {cell}")
    return entries


def _nonzero_pairs(matrix: Any) -> Words:
    entries = summed_entries(matrix)
    pairs = np.empty((len(entries.data), 2), dtype=np.uint32)
    pairs[:, 0], pairs[:, 1] = entries.row, entries.col
    return pairs if entries.data.all() else pairs[entries.data != 0]
