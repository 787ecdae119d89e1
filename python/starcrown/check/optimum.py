"""Chooses among the exact searches for a piece. The choice changes the time, never the answer."""

from functools import lru_cache
from math import gcd

from . import branch, cutting, sweep
from .elimination import Plan
from .ordering import narrow_order

TINY = 12
"""Up to so many vertices, any order will do for a sweep."""
SMALL, ALWAYS_BRANCHED = 64, 40
"""Up to so many, a narrow sweep, and any branching, are quicker than numpy or HiGHS."""
MOST_BRANCHED = 200
"""The branching recurses twice for each vertex."""
DENSE, CLUSTERED = 0.2, 1.6
"""With the first share of all possible edges, the linear program is too slow for what it prunes,
unless neighbours are adjacent so many times more often than other vertices."""
CHEAP_CELLS, MOST_CELLS = 5 * 10**7, 10**11
CELLS_PER_NODE = 5 * 10**6
"""What elimination does in the time of a few nodes of branch and cut."""
FINE_WEIGHT = 1 << 20
"""From here on, floating point may not tell the two best solutions apart."""


def least_cost(
    rows: list[list[int]], capacities: list[int], weights: list[int], budget: int
) -> int:
    """The least weight of a solution if that is within `budget`; otherwise a number above it."""
    count = len(rows)
    if count <= TINY:
        shape = tuple(map(frozenset, rows))
        return _least_cost_of_tiny(shape, tuple(capacities), tuple(weights), budget)
    if count <= SMALL and (order := narrow_order(rows, capacities)):
        place = {v: i for i, v in enumerate(order)}
        rows = [[place[u] for u in rows[v]] for v in order]
        capacities, weights = ([values[v] for v in order] for values in (capacities, weights))
        return sweep.least_cost(rows, capacities, weights, budget)
    if count <= ALWAYS_BRANCHED:
        return branch.least_cost(rows, capacities, weights, budget)
    unit = gcd(*(weight for weight in weights if weight <= budget)) or 1
    units = [weight // unit if weight <= budget else budget // unit + 1 for weight in weights]
    return unit * _least_cost_of_wide(rows, capacities, units, budget // unit)


@lru_cache(maxsize=4096)
def _least_cost_of_tiny(
    rows: tuple[frozenset[int], ...],
    capacities: tuple[int, ...],
    weights: tuple[int, ...],
    budget: int,
) -> int:
    return sweep.least_cost(list(map(list, rows)), list(capacities), list(weights), budget)


def _least_cost_of_wide(
    rows: list[list[int]], capacities: list[int], weights: list[int], budget: int
) -> int:
    count, plan = len(rows), Plan(rows, capacities)
    if plan.work > CHEAP_CELLS:
        # The proof may list the piece in a better order. A hinge comes first there, and goes last.
        listed = Plan(rows, capacities, [*range(1, count), 0])
        plan = min(plan, listed, key=lambda each: each.work)
    is_fine = max(weights) >= FINE_WEIGHT
    if plan.work <= CHEAP_CELLS:
        return plan.least_cost(weights, budget)
    if (is_fine and count <= SMALL) or (count <= MOST_BRANCHED and _is_evenly_dense(rows)):
        return branch.least_cost(rows, capacities, weights, budget)
    max_nodes = plan.work / CELLS_PER_NODE if plan.work <= MOST_CELLS else float("inf")
    least = cutting.least_cost(rows, capacities, weights, budget, max_nodes)
    return plan.least_cost(weights, budget) if least is None else least


def _is_evenly_dense(rows: list[list[int]]) -> bool:
    around, density = list(map(set, rows)), sum(map(len, rows)) / len(rows) ** 2
    closed = sum(len(row & around[u]) for row in around for u in row)
    return density >= DENSE and closed < CLUSTERED * density * sum(len(row) ** 2 for row in rows)
