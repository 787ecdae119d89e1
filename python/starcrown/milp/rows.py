"""A kernel as the rows of an integer program, in which 1 deletes a vertex."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._input.arrays import Words, mask_of
from .._input.weighting import Exact
from .._native.search import integer_program
from .._reduce.reduced import Reduced


class Rows(NamedTuple):
    """Minimise the `costs` of 0/1 columns, with each row's sum at least its `least`.

    The columns are the kernel's first vertices. Its helpers have none, and are never deleted.
    """

    costs: list[Exact]
    pinned: Words
    starts: NDArray[np.int64]
    """Where each row begins in `columns` and `values`, and where the last one ends."""
    columns: Words
    values: NDArray[np.int32]
    least: NDArray[np.int64]

    @classmethod
    def of(cls, kernel: Reduced) -> "Rows":
        core = kernel.core
        count = core.graph.num_vertices
        lengths, columns, values, most, _ = integer_program(core, mask_of(core.pinned, count))
        starts = np.concatenate([[0], np.cumsum(lengths, dtype=np.int64)])
        # Those rows limit what is kept, and a vertex is deleted by 1 less that.
        sums = np.concatenate([[0], np.cumsum(values, dtype=np.int64)])
        weights = kernel.instance.weights_of(core)
        costs: list[Exact] = [1] * count if weights is None else list(weights)
        return cls(costs, core.pinned, starts, columns, values, np.diff(sums[starts]) - most)
