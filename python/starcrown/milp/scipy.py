"""The integer program as arrays, in the terms of `scipy.optimize.milp`."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .._input.arguments import WHOLE_TOLERANCE, describe
from .._input.arrays import mask_of, positions_of
from .._reduce.reduced import Reduced
from ..errors import InputTypeError, MissingExtraError, SolutionError
from .rows import Rows


class Milp:
    """Minimise `c @ x` subject to `A @ x >= b`, with each `x[i]` 0 or 1. Made by `Kernel.to_milp`.

    `x[i] = 1` deletes `vertices[i]`. The minimum is `scale` times the optimum of the kernel. Not
    every deletion set meets the rows, but one that is as good always does.

    Attributes:
        c: the weight of each column times `scale`, as a float.
        scale: 1, or with a warning a power of ten, if the weights are too small or too large for
            a solver's tolerances.
        A, b: a `csr_array`, and the least value of each row.
        constraints, bounds, integrality: as `scipy.optimize.milp` takes them. `bounds.ub` is 0 for
            a vertex that must stay, and otherwise 1.
        vertices: for each column, its vertex of `Kernel.graph`. Helpers have no column.
    """

    def __init__(self, kernel: Reduced) -> None:
        try:
            from scipy.optimize import Bounds, LinearConstraint
            from scipy.sparse import csr_array
        except ImportError as cause:
            raise MissingExtraError("to_milp needs SciPy: pip install scipy") from cause
        rows = Rows.of(kernel)
        count = len(rows.costs)
        # SciPy before 1.15 hands HiGHS the indices as they are, and it takes only 32 bits.
        index = np.int32 if len(rows.columns) < 2**31 else np.int64
        entries = rows.values.astype(float), rows.columns.astype(index), rows.starts.astype(index)
        self.c = np.array(rows.costs, dtype=float)
        self.scale = float(f"1e{rows.power}")
        self.A = csr_array(entries, shape=(len(rows.least), count))
        self.b = rows.least.astype(float)
        self.constraints = LinearConstraint(self.A, self.b, np.inf)
        upper = (~mask_of(rows.pinned, count)).astype(float)
        # Bounds refuses empty arrays.
        self.bounds = Bounds(np.zeros(count), upper) if count else Bounds(0, 1)
        self.integrality = np.ones(count, dtype=np.uint8)
        self._kernel, self._names = kernel, kernel.instance.names_in_build(kernel.vertices)
        self.vertices = self._names.select(np.arange(count, dtype=np.uint32))

    def __repr__(self) -> str:
        return f"<Milp with {len(self.c):,} columns and {len(self.b):,} rows>"

    def lift(self, x: ArrayLike) -> set[Any]:
        """The checked deletion set of the kernel's input that a solver's values stand for."""
        if x is None:
            raise SolutionError("x is None: the solver found no solution")
        try:
            values = np.asarray(x, dtype=float)
        except (TypeError, ValueError):
            raise InputTypeError(f"x must be an array of numbers, not {describe(x)}") from None
        if values.shape != self.c.shape:
            raise SolutionError(f"x must have the shape {self.c.shape}, not {values.shape}")
        deleted = values > 0.5
        if len(broken := positions_of(~(np.abs(values - deleted) <= WHOLE_TOLERANCE))):
            raise SolutionError(f"x[{broken[0]}] is {values[broken[0]]}, not 0 or 1")
        lifted = self._kernel.lift(positions_of(deleted), self._names)
        return set(self._kernel.instance.graph.labels.take(lifted))
