"""Checks the witnesses of lower bounds."""

import numpy as np
from numpy.typing import NDArray

from .._input.arrays import NONE, Words, mask_of
from .._input.problem import Problem, Weights
from .._native import Csr
from ..errors import CertificateError
from .rows import edge_keys, pair_keys, rows_of


def check_stars(csr: Csr, words: Words, d: int) -> Words:
    """Checks disjoint stars of d + 1 leaves, and returns them one a row, with the centre first.

    A solution deletes a vertex of each.
    """
    count = csr.num_vertices
    if len(words) % (d + 2):
        raise CertificateError(f"a star has a missing leaf: each needs {d + 1}")
    if len(words) and words.max() >= count:
        raise CertificateError("a star names a vertex that is not in the graph")
    if np.count_nonzero(mask_of(words, count)) < len(words):
        raise CertificateError(f"vertex {_repeated(words)} is shared: stars must be disjoint")
    stars = words.reshape(-1, d + 2)
    centres = np.full(count, NONE, dtype=np.uint32)
    centres[stars[:, 1:]] = stars[:, :1]
    _check_adjacent(csr, centres, "a star")
    return stars


def fractional_matching_bound(csr: Csr, partners: Words) -> int:
    """The lower bound on a vertex cover that a choice of distinct neighbours proves.

    Half a unit on each chosen edge puts at most one unit on any vertex.
    """
    count = csr.num_vertices
    chosen = partners[partners != NONE]
    if len(partners) != count or (len(chosen) and chosen.max() >= count):
        raise CertificateError("the fractional matching is not on the vertices of the graph")
    if np.count_nonzero(mask_of(chosen, count)) < len(chosen):
        raise CertificateError(f"vertex {_repeated(chosen)} is shared in the fractional matching")
    _check_adjacent(csr, partners, "the fractional matching")
    return (len(chosen) + 1) // 2


def packing_bound(problem: Problem, stars: Words, amounts: Weights, denominator: int) -> int:
    """The lower bound that a packing of stars proves. The amounts are in units of 1/`denominator`.

    A solution deletes an unpinned vertex of each star, whose weight covers all amounts at it.
    """
    graph, count = problem.graph, problem.graph.num_vertices
    if denominator < 1 or (amounts < 0).any():
        raise CertificateError("an amount of the packing is negative")
    if len(stars) and stars.max() >= count:
        raise CertificateError("a star names a vertex that is not in the graph")
    starts = _star_starts(stars, problem.capacities)
    if len(starts) != len(amounts):
        raise CertificateError(f"there are {len(starts)} stars, but {len(amounts)} amounts")
    owners = np.arange(len(starts)).repeat(np.diff(starts, append=len(stars)))
    if not np.diff(np.sort(pair_keys(owners, stars))).all():
        raise CertificateError("a star has a vertex twice")
    edges = np.delete(pair_keys(stars[starts[owners]], stars), starts)
    known = edge_keys(graph, np.arange(count, dtype=np.uint32))
    # The keys ascend, and `np.isin` would take many times as long.
    nearest = np.append(known, known.dtype.type(0))[np.searchsorted(known, edges)]
    if len(false := edges[nearest != edges]):
        x, y = divmod(int(false[0]), 2**32)
        raise CertificateError(f"a star uses {x}-{y}, which is not an edge")

    total = sum(amounts.tolist())
    weights = np.ones(count, dtype=np.int64) if problem.weights is None else problem.weights
    # No load exceeds the total, so 64 bits hold them all if they hold that.
    loads = np.zeros(count, dtype=np.int64 if max(total, denominator) < 2**63 else object)
    np.add.at(loads, stars, amounts.astype(loads.dtype)[owners])
    overloaded = -(-loads // denominator) > weights
    overloaded[problem.pinned] = False
    if overloaded.any():
        raise CertificateError(f"the stars at vertex {overloaded.argmax()} exceed its weight")
    return int(-(-total // denominator))


def _star_starts(stars: Words, capacities: int | Words) -> NDArray[np.intp]:
    if isinstance(capacities, np.ndarray):
        leaves, found, end = capacities[stars].tolist(), [], 0
        while end < len(leaves):
            found.append(end)
            end += leaves[end] + 2
        starts = np.array(found, dtype=np.intp)
    else:
        starts = np.arange(0, len(stars), capacities + 2)
        end = len(starts) * (capacities + 2)
    if end != len(stars):
        raise CertificateError("a star has a missing leaf")
    return starts


def _check_adjacent(csr: Csr, partners: Words, witness: str) -> None:
    """Each vertex that has a partner must be joined to it."""
    unproved = partners != NONE
    for rows in rows_of(csr, unproved.copy()):
        unproved[rows.vertices] = rows.tally(rows.neighbors == rows.spread(partners)) == 0
    if unproved.any():
        v = unproved.argmax()
        raise CertificateError(f"{witness} uses {partners[v]}-{v}, which is not an edge")


def _repeated(words: Words) -> int:
    values, counts = np.unique(words, return_counts=True)
    return int(values[counts.argmax()])
