"""What HiGHS and CP-SAT are given, and what they give back."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._input.arrays import Mask, Words
from .._input.problem import Problem
from .._native.solve import integer_program


class Task(NamedTuple):
    """One component for an engine: its problem, a warm start, and the time allowed."""

    problem: Problem
    kept: Mask
    seconds: float | None
    seed: int = 0
    threads: int | None = None


class Finding(NamedTuple):
    """What an engine has learnt: a solution, a proved limit on the kept weight, or both."""

    kept: Mask | None = None
    limit: int | None = None


Report = Callable[[Finding], None]


def limit_from(bound: float) -> int | None:
    """Rounds a solver's bound on a sum of whole costs, with room for its tolerances."""
    return math.floor(bound + 0.01) if math.isfinite(bound) else None


MOST_COST = {"highs": 2**16, "cpsat": 2**20}
"""The largest cost that an engine is given. CP-SAT is exact, but reports its bound as a double."""
TOLERANCE = {"highs": 2e-6, "cpsat": 0.0}
"""What an engine's bound may be off by, for each unit of all costs together.

HiGHS takes a value within 1e-6 of a whole number for whole, and a reduced cost within 1e-7 for
zero. Each column lies between 0 and 1 and costs at least 1, so neither moves a bound by more than
that share of the sum of the costs. This much is added before the bound is rounded down to a whole
number. So it is harmless while the sum is below half a million, and beyond that keeps `optimal` out
of reach.
"""


def is_within_range(problem: Problem, engine: str) -> bool:
    """Whether the engine can prove an optimum of the problem's components."""
    if problem.weights is None:
        return True
    sizes = np.abs(problem.weights)
    return bool(sizes.max(initial=0) <= MOST_COST[engine] and sizes.sum() * TOLERANCE[engine] < 0.9)


class Objective(NamedTuple):
    """Whole costs that an engine can be trusted with, each worth `unit`.

    Weights that are too fine for that are rounded up. So a limit still holds, but may be too high
    to prove anything optimal.
    """

    costs: NDArray[np.int64]
    unit: int
    pinned_weight: int
    slack: float

    @classmethod
    def of(cls, problem: Problem, engine: str) -> "Objective":
        count = problem.graph.num_vertices
        weights = [1] * count if problem.weights is None else problem.weights.tolist()
        pinned_weight = 0
        for v in problem.pinned.tolist():
            pinned_weight, weights[v] = pinned_weight + weights[v], 0
        unit = math.gcd(*weights) or 1
        unit *= -(-max(weights, default=0) // (unit * MOST_COST[engine])) or 1
        costs = np.array([-(-weight // unit) for weight in weights], dtype=np.int64)
        return cls(costs, unit, pinned_weight, TOLERANCE[engine] * int(costs.sum()))

    def limit(self, bound: float) -> int | None:
        """The limit on the kept weight that an engine's bound on the costs proves."""
        whole = limit_from(bound + self.slack)
        return None if whole is None else whole * self.unit + self.pinned_weight


class Model(NamedTuple):
    """Rows `sum(values * columns) <= upper` on a 0/1 column for each vertex, where 1 keeps it."""

    lengths: Words
    columns: Words
    values: NDArray[np.int32]
    upper: Words
    start: Mask

    @classmethod
    def of(cls, task: Task) -> "Model":
        return cls(*integer_program(task.problem, task.kept))

    @property
    def offsets(self) -> NDArray[np.int64]:
        return np.cumsum(self.lengths, dtype=np.int64) - self.lengths
