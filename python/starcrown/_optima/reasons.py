"""Why each deleted vertex cannot return."""

from collections.abc import Iterator
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from .._input.arrays import Mask, Words
from .._input.instance import Instance
from .._input.ranking import Ranking
from .._input.weighting import Exact

COLUMNS = ("vertex", "kept", "weight", "because", "representative")


class Row(NamedTuple):
    vertex: Any
    kept: bool
    weight: Exact
    because: list[Any]
    """The kept neighbours in its way, the most preferred first."""

    @property
    def representative(self) -> Any:
        return self.because[0] if self.because else None


def rows(instance: Instance, ranking: Ranking | None, kept: Mask) -> Iterator[Row]:
    """One for each vertex, in order."""
    labels, weighting = instance.graph.labels, instance.weighting
    deleted, blockers = _in_the_way(instance, kept)
    standing = _standing(ranking or Ranking.plain(instance), len(kept))
    names = labels.take(blockers[np.lexsort((standing[blockers], deleted))])
    ends = np.searchsorted(deleted, np.arange(len(kept) + 1)).tolist()
    weights = weighting.each() if weighting else [1] * len(kept)
    for label, stays, weight, (start, end) in zip(
        labels, kept.tolist(), weights, pairwise(ends), strict=True
    ):
        yield Row(label, stays, weight, names[start:end])


def _in_the_way(instance: Instance, kept: Mask) -> tuple[Words, Words]:
    """Pairs of a deleted vertex, ascending, and a kept neighbour.

    A neighbour is in the way if it has no room for one more, or if the vertex has too many of them.
    """
    csr, count = instance.graph._csr, len(kept)
    tails = np.repeat(np.arange(count, dtype=np.uint32), np.diff(csr.indptr).astype(np.intp))
    leads_to_kept = kept[csr.indices]
    tails, heads = tails[leads_to_kept], csr.indices[leads_to_kept]
    room = np.asarray(instance.problem.capacities, np.int64) - np.bincount(tails, minlength=count)
    blocks = ~kept[tails] & ((room[tails] < 0) | (room[heads] <= 0))
    return tails[blocks], heads[blocks]


def _standing(ranking: Ranking, count: int) -> Words:
    """The place of each vertex, with the most preferred first, and ties in the input's order."""
    units = [level.units(count) for level in ranking.levels]
    keys = [-np.unique(level, return_inverse=True)[1] for level in units]
    last = np.arange(count) if ranking.places is None else ranking.places
    return np.argsort(np.lexsort([last, *keys[::-1]])).astype(np.uint32)
