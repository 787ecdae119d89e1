"""Checks a k-plex."""

import numpy as np

from .._input.arrays import Words, mask_of
from .._native import Csr
from ..errors import CertificateError
from .rows import rows_of


def check_plex(csr: Csr, members: Words, k: int) -> None:
    """Each member must be adjacent to all but at most k - 1 of the others."""
    if len(members) and members.max() >= csr.num_vertices:
        raise CertificateError("the plex names a vertex that is not in the graph")
    inside = mask_of(members, csr.num_vertices)
    if np.count_nonzero(inside) < len(members):
        raise CertificateError("the plex names a vertex twice")
    if len(members) <= k:
        return
    unproved = inside.copy()
    for rows in rows_of(csr, inside):
        unproved[rows.vertices] = rows.tally(inside.take(rows.neighbors)) < len(members) - k
    if unproved.any():
        raise CertificateError(
            f"not a {k}-plex: vertex {unproved.argmax()} misses more than {k - 1} of the others"
        )
