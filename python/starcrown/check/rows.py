"""Reads chosen rows of a graph in batches, so that a check needs little memory at any size."""

from collections.abc import Iterator
from itertools import chain
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._input.arrays import Mask, Words
from .._native import Csr

BATCH = 1 << 16
"""Neighbours in a batch, unless one row has more. Its arrays then stay in the cache."""


Integers = NDArray[np.int64]


class Adjacency(NamedTuple):
    """A graph that the checker made itself, laid out like a `Csr`."""

    indptr: Integers
    indices: Words

    @property
    def num_vertices(self) -> int:
        return len(self.indptr) - 1

    @classmethod
    def from_rows(cls, rows: list[list[int]]) -> "Adjacency":
        return cls(np.cumsum([0, *map(len, rows)]), np.fromiter(chain(*rows), np.uint32))

    @classmethod
    def from_keys(cls, keys: Integers, num_vertices: int) -> "Adjacency":
        tails, heads = split_keys(np.sort(keys))
        degrees = np.bincount(tails, minlength=num_vertices)
        return cls(np.append(0, degrees.cumsum()), heads.astype(np.uint32))


class Rows(NamedTuple):
    vertices: NDArray[np.intp]
    degrees: NDArray[np.intp]
    starts: NDArray[np.intp]
    """Where each vertex's row begins in `neighbors`. No row is empty."""
    neighbors: Words

    def tally(self, flags: Mask) -> NDArray[np.uint32]:
        """For each vertex, how many entries of its row are flagged."""
        return np.add.reduceat(flags, self.starts, dtype=np.uint32)

    def spread(self, values: NDArray[np.generic]) -> NDArray[np.generic]:
        """For each entry of `neighbors`, the value of the vertex whose row it is in."""
        return values[self.vertices].repeat(self.degrees)


def rows_of(csr: Csr | Adjacency, chosen: Mask, min_degree: int = 1) -> Iterator[Rows]:
    """The rows of the chosen vertices that have at least `min_degree` >= 1 neighbours, in order."""
    indptr, indices = csr.indptr, csr.indices
    for first in range(0, len(chosen), BATCH):
        bounds = indptr[first : first + BATCH + 1]
        all_degrees = bounds[1:] - bounds[:-1]
        block = (chosen[first : first + BATCH] & (all_degrees >= min_degree)).nonzero()[0]
        degrees = all_degrees[block].astype(np.intp)
        ends = degrees.cumsum()
        low = done = 0
        while low < len(block):
            high = max(low + 1, int(ends.searchsorted(done + BATCH, "right")))
            part = slice(low, high)
            starts = ends[part] - degrees[part] - done
            entries = (bounds[block[part]] - starts).repeat(degrees[part])
            entries += np.arange(len(entries))
            yield Rows(block[part] + first, degrees[part], starts, indices.take(entries))
            low, done = high, done + len(entries)


def pair_keys(first: NDArray[np.integer], second: NDArray[np.integer]) -> Integers:
    """One number for each pair of 32-bit numbers. Below 2**31, they sort as the pairs do."""
    return first.astype(np.int64, copy=False) << 32 | second


def split_keys(keys: Integers) -> tuple[Integers, Integers]:
    return keys >> 32, keys & 0xFFFFFFFF


def edge_keys(csr: Csr, names: Words) -> Integers:
    """Each edge in both directions, as the pair of its ends' `names`."""
    return pair_keys(names.repeat(np.diff(csr.indptr).astype(np.intp)), names.take(csr.indices))
