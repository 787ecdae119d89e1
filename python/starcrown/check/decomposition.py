"""Checks the three conditions of a d-bounded decomposition, in linear time.

Messages name vertices by position.
"""

import numpy as np
from numpy.typing import NDArray

from .._input.arrays import NONE, Words
from .._native import Csr
from ..errors import CertificateError
from .bounds import check_stars
from .rows import rows_of

REST, FORCED, DISCARDED, BOUNDARY = range(4)


def check_decomposition(
    csr: Csr, d: int, side: NDArray[np.uint8], stars: Words, looped: Words
) -> None:
    """`side` puts each vertex in a set. The `looped` vertices must be forced, and have no star."""
    if len(side) != csr.num_vertices or side.max(initial=0) > BOUNDARY:
        raise CertificateError("the four sets do not partition the vertices")
    _check_degrees_and_separation(csr, d, side)
    _check_forced(side, check_stars(csr, stars, d), looped)


def _check_degrees_and_separation(csr: Csr, d: int, side: NDArray[np.uint8]) -> None:
    for rows in rows_of(csr, side >= DISCARDED):
        across = side.take(rows.neighbors)
        degrees = rows.tally(across != FORCED)
        if degrees.max() > d:
            v = rows.vertices[degrees.argmax()]
            raise CertificateError(
                f"vertex {v} of {'I' if side[v] == DISCARDED else 'T'} has degree "
                f"{degrees.max()} in G - C, more than d={d}"
            )
        crossing = (across == REST) & (rows.spread(side) == DISCARDED)
        if crossing.any():
            raise CertificateError(f"an edge joins I to vertex {rows.neighbors[crossing][0]} of J")


def _check_forced(side: NDArray[np.uint8], stars: Words, looped: Words) -> None:
    leaves = stars[:, 1:]
    if (stray := side[leaves] != DISCARDED).any():
        raise CertificateError(f"leaf {leaves[stray][0]} is not in I")
    unexplained = side == FORCED
    for vertices, kind in ((looped, "looped vertex"), (stars[:, 0], "centre")):
        if not (found := unexplained[vertices]).all():
            raise CertificateError(f"{kind} {vertices[~found][0]} is not in C, or is there twice")
        unexplained[vertices] = False
    if unexplained.any():
        raise CertificateError(f"vertex {unexplained.argmax()} of C has no star: missing leaves")


def check_subgraph(csr: Csr, vertices: Words, subgraph: Csr) -> None:
    """`subgraph` must be the graph that the ascending `vertices` induce, in that order."""
    position = np.full(csr.num_vertices, NONE, dtype=np.uint32)
    position[vertices] = np.arange(len(vertices))
    indptr, indices = subgraph.indptr, subgraph.indices
    fault = CertificateError("the kernel is not the subgraph on the vertices that are left")
    if subgraph.num_vertices != len(vertices):
        raise fault
    done = 0
    for rows in rows_of(csr, position != NONE):
        renumbered = position.take(rows.neighbors)
        inside = renumbered != NONE
        own, expected = position[rows.vertices], renumbered[inside]
        if not (
            np.array_equal(indptr[own + 1] - indptr[own], rows.tally(inside))
            and np.array_equal(indices[done : done + len(expected)], expected)
        ):
            raise fault
        done += len(expected)
    if done != len(indices):
        raise fault
