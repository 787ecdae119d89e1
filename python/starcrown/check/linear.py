"""Checks the bound that multipliers on linear rows prove. See docs/internals/bounds.md.

Column v is 1 if vertex v is kept, and column n + e is 1 if both ends of edge e are. Each row is
built here from the vertices that it names, so a certificate cannot bring in one that is false.
"""

from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._input.problem import Problem
from ..errors import CertificateError
from .blocks import MOST_MEMBERS, greatest_values

Integers = NDArray[np.int64]

CLIQUE, CYCLE, BLOCK = range(3)
MOST_COEFFICIENT = 1 << 20
MOST_EXPONENT = 256
PAIRS_PER_BATCH = 1 << 18


class Multipliers(NamedTuple):
    exponent: int
    """Each multiplier is to be taken times 2 to this power."""
    values: Integers
    """One for each star, each edge and each cut, in that order."""
    families: NDArray[np.uint8]
    lengths: NDArray[np.uint32]
    """The terms of each cut. Its vertices come first, and then its edges."""
    columns: NDArray[np.uint32]
    coefficients: NDArray[np.int32]


class Rows(NamedTuple):
    """Some rows, as terms that each know their row's multiplier, and as right sides that do."""

    columns: Integers
    coefficients: Integers
    multipliers: Integers
    right_sides: Integers
    row_multipliers: Integers


class Edges:
    """The edges in ascending order, which numbers them."""

    def __init__(self, problem: Problem) -> None:
        csr = problem.graph
        self.n = n = csr.num_vertices
        degrees = np.diff(csr.indptr).astype(np.int64)
        tails, heads = np.arange(n).repeat(degrees), csr.indices.astype(np.int64)
        self.tails, self.heads = tails[tails < heads], heads[tails < heads]
        self.capacities = np.minimum(problem.capacities, degrees).astype(np.int64)
        self.barred = (self.capacities[self.tails] == 0) | (self.capacities[self.heads] == 0)
        self._keys = np.append(self.tails * n + self.heads, n * n)

    def find(self, us: Integers, vs: Integers) -> Integers:
        """The number of each edge, or -1 where there is none."""
        keys = np.minimum(us, vs) * self.n + np.maximum(us, vs)
        places = self._keys.searchsorted(keys)
        return np.where(self._keys[places] == keys, places, -1)

    def require(self, us: Integers, vs: Integers, row: str) -> Integers:
        found = self.find(us, vs)
        if (found < 0).any():
            u, v = us[found < 0][0], vs[found < 0][0]
            raise CertificateError(f"a {row} row uses {u}-{v}, which is not an edge")
        return found


class Cuts(NamedTuple):
    """Cuts of one family and one number of vertices, one a line."""

    multipliers: Integers
    members: Integers
    coefficients: Integers
    edge_lines: Integers
    edge_numbers: Integers
    edge_coefficients: Integers


def linear_limit(
    problem: Problem, given: Multipliers, go_on: Callable[[], bool] = lambda: True
) -> int | None:
    """The most weight that `given` lets a solution keep, or None if `go_on` said no in between."""
    edges = Edges(problem)
    n, m = edges.n, len(edges.tails)
    _check_shape(given, n + m)
    batches = [_stars(edges, given.values[:n]), _edge_rows(edges, given.values[n : n + m])]
    for family, cuts in _batches(given, n, given.values[n + m :]):
        if not go_on():
            return None
        batches.append((_cliques, _cycles, _blocks)[family](edges, cuts))
    rows = Rows(*map(np.concatenate, zip(*batches, strict=True)))

    weights = np.ones(n, dtype=np.int64) if problem.weights is None else problem.weights
    up, down = 1 << max(given.exponent, 0), 1 << max(-given.exponent, 0)
    charged = _size(rows.multipliers, rows.coefficients)
    charged += _size(rows.row_multipliers, rows.right_sides)
    is_narrow = (charged + 1) * up + (_size(weights, 1) + 1) * down < 2.0**62
    exact = np.int64 if is_narrow else object

    profits = np.zeros(n + m, dtype=exact)
    profits[:n] = weights.astype(exact) * down
    np.subtract.at(profits, rows.columns, rows.multipliers.astype(exact) * rows.coefficients * up)
    is_one = profits > 0
    is_one[n:] &= ~edges.barred
    is_one[problem.pinned] = True
    right_sides = (rows.row_multipliers.astype(exact) * rows.right_sides).sum()
    return (int(right_sides) * up + int(profits[is_one].sum())) // down


def _size(values: NDArray[Any], factors: Integers | int) -> float:
    """Roughly what a sum of these products can reach. It only picks the type of the integers."""
    return float(np.abs(values.astype(np.float64) * factors).sum())


def _check_shape(given: Multipliers, num_columns: int) -> None:
    fits = (
        len(given.values) == num_columns + len(given.families)
        and len(given.families) == len(given.lengths)
        and given.lengths.sum(dtype=np.int64) == len(given.columns) == len(given.coefficients)
        and abs(given.exponent) <= MOST_EXPONENT
        and (given.families <= BLOCK).all()
        and (given.columns < num_columns).all()
        and (np.abs(given.coefficients.astype(np.int64)) <= MOST_COEFFICIENT).all()
    )
    if not fits:
        raise CertificateError("the multipliers do not fit the problem")
    if (given.values < 0).any():
        raise CertificateError("a multiplier is negative")


def _batches(given: Multipliers, n: int, multipliers: Integers) -> Iterator[tuple[int, Cuts]]:
    count = len(given.families)
    owners = np.arange(count).repeat(given.lengths)
    columns, coefficients = given.columns.astype(np.int64), given.coefficients.astype(np.int64)
    of_vertices, of_edges = (columns < n).nonzero()[0], (columns >= n).nonzero()[0]
    sizes = np.bincount(owners[of_vertices], minlength=count)
    edge_counts = given.lengths - sizes
    starts, edge_starts = sizes.cumsum() - sizes, edge_counts.cumsum() - edge_counts
    kinds = 3 * sizes + given.families
    for kind in np.unique(kinds).tolist():
        size, family = divmod(kind, 3)
        if size == 0:
            raise CertificateError("a cut has no vertices")
        alike = (kinds == kind).nonzero()[0]
        step = max(1, PAIRS_PER_BATCH // size**2)
        if family == BLOCK:
            step = max(32, PAIRS_PER_BATCH >> size)
        for first in range(0, len(alike), step):
            chosen = alike[first : first + step]
            terms = of_vertices[starts[chosen, None] + np.arange(size)]
            counts = edge_counts[chosen]
            lines = np.arange(len(chosen)).repeat(counts)
            shifts = edge_starts[chosen] - (counts.cumsum() - counts)
            links = of_edges[shifts[lines] + np.arange(len(lines))]
            vertices = multipliers[chosen], columns[terms], coefficients[terms]
            yield family, Cuts(*vertices, lines, columns[links] - n, coefficients[links])


def _stars(edges: Edges, multipliers: Integers) -> Rows:
    """The kept edges at v are at most its capacity if it is kept, and none if it is not."""
    numbers = edges.n + np.arange(len(edges.tails))
    return Rows(
        np.concatenate([np.arange(edges.n), numbers, numbers]),
        np.concatenate([-edges.capacities, np.ones(2 * len(numbers), dtype=np.int64)]),
        np.concatenate([multipliers, multipliers[edges.tails], multipliers[edges.heads]]),
        np.zeros_like(multipliers),
        multipliers,
    )


def _edge_rows(edges: Edges, multipliers: Integers) -> Rows:
    """x(u) + x(v) - y(u, v) <= 1."""
    used = multipliers.nonzero()[0]
    return Rows(
        np.concatenate([edges.tails[used], edges.heads[used], edges.n + used]),
        np.array([1, 1, -1]).repeat(len(used)),
        np.tile(multipliers[used], 3),
        np.ones_like(used),
        multipliers[used],
    )


def _rows(edges: Edges, cuts: Cuts, right_sides: Integers) -> Rows:
    of_vertices = cuts.multipliers.repeat(cuts.members.shape[1])
    return Rows(
        np.concatenate([cuts.members.ravel(), edges.n + cuts.edge_numbers]),
        np.concatenate([cuts.coefficients.ravel(), cuts.edge_coefficients]),
        np.concatenate([of_vertices, cuts.multipliers[cuts.edge_lines]]),
        right_sides,
        cuts.multipliers,
    )


def _cliques(edges: Edges, cuts: Cuts) -> Rows:
    """j x(Q) - y(Q) <= j (j + 1) / 2, where j is the coefficient of the first vertex."""
    level = cuts.coefficients[:, 0]
    first, second = np.triu_indices(cuts.members.shape[1], 1)
    numbers = edges.require(cuts.members[:, first], cuts.members[:, second], "clique")
    lines, places = (~edges.barred[numbers]).nonzero()
    built = cuts._replace(
        coefficients=np.broadcast_to(level[:, None], cuts.members.shape),
        edge_lines=lines,
        edge_numbers=numbers[lines, places],
        edge_coefficients=np.full(len(lines), -1),
    )
    return _rows(edges, built, level * (level + 1) // 2)


def _cycles(edges: Edges, cuts: Cuts) -> Rows:
    """The row of a closed walk, in which the edges with a negative coefficient are marked."""
    count, size = cuts.members.shape
    if (np.bincount(cuts.edge_lines, minlength=count) != size).any():
        raise CertificateError("a cycle row needs as many edges as vertices")
    signs = np.where(cuts.edge_coefficients < 0, 1, -1).reshape(count, size)
    marked = (signs == 1).sum(axis=1)
    if (marked % 2 == 0).any():
        raise CertificateError("a cycle row marks an even number of edges")
    numbers = edges.require(cuts.members, np.roll(cuts.members, -1, axis=1), "cycle")
    built = cuts._replace(
        coefficients=(signs + np.roll(signs, 1, axis=1)) // 2,
        edge_numbers=numbers.ravel(),
        edge_coefficients=-signs.ravel(),
    )
    return _rows(edges, built, (marked - 1) // 2)


def _blocks(edges: Edges, cuts: Cuts) -> Rows:
    """The given terms, at most the greatest value that a solution of the block gives them."""
    members, lines = cuts.members, cuts.edge_lines
    count, size = members.shape
    if size > MOST_MEMBERS or (np.diff(np.sort(members), axis=1) == 0).any():
        raise CertificateError(f"a block row needs at most {MOST_MEMBERS} distinct vertices")
    is_tail = members[lines] == edges.tails[cuts.edge_numbers, None]
    is_head = members[lines] == edges.heads[cuts.edge_numbers, None]
    if not (is_tail.any(axis=1) & is_head.any(axis=1)).all():
        raise CertificateError("a block row has an edge that leaves its block")
    prices = np.zeros((count, size, size), dtype=np.int64)
    ends = is_tail.argmax(axis=1), is_head.argmax(axis=1)
    np.add.at(prices, (lines, np.maximum(*ends), np.minimum(*ends)), cuts.edge_coefficients)
    prices[:, np.arange(size), np.arange(size)] = cuts.coefficients
    adjacent = edges.find(members[:, :, None], members[:, None, :]) >= 0
    return _rows(edges, cuts, greatest_values(adjacent, edges.capacities[members], prices))
