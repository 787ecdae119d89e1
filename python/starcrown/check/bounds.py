"""Checks the witnesses of lower bounds."""

import numpy as np

from .._native import Csr
from ..arrays import NONE, Words, mask_of
from ..errors import CertificateError
from .rows import rows_of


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
