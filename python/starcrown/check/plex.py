"""Checks a k-plex."""

import numpy as np

from .._input.arrays import Words, mask_of
from .._native import Csr
from ..errors import CertificateError
from .rows import rows_of


def check_plex(
    csr: Csr, members: Words, k: int, keep: Words | None = None, connected: bool = False
) -> None:
    """Each member must be adjacent to all but at most k - 1 of the others."""
    if len(members) and members.max() >= csr.num_vertices:
        raise CertificateError("the plex names a vertex that is not in the graph")
    inside = mask_of(members, csr.num_vertices)
    if np.count_nonzero(inside) < len(members):
        raise CertificateError("the plex names a vertex twice")
    if keep is not None and not inside[keep].all():
        raise CertificateError("the plex lacks a vertex that it must keep")
    # In a larger plex, two members that are not adjacent have a neighbour in common.
    if connected and len(members) < 2 * k - 1 and not _is_connected(csr, members):
        raise CertificateError("the plex is not connected")
    if len(members) <= k:
        return
    unproved = inside.copy()
    for rows in rows_of(csr, inside):
        unproved[rows.vertices] = rows.tally(inside.take(rows.neighbors)) < len(members) - k
    if unproved.any():
        raise CertificateError(
            f"not a {k}-plex: vertex {unproved.argmax()} misses more than {k - 1} of the others"
        )


def _is_connected(csr: Csr, members: Words) -> bool:
    indptr, indices = csr.indptr, csr.indices
    pending, unseen = members[:1].tolist(), set(members[1:].tolist())
    while pending and unseen:
        v = pending.pop()
        reached = unseen.intersection(indices[indptr[v] : indptr[v + 1]].tolist())
        unseen -= reached
        pending += reached
    return not unseen
