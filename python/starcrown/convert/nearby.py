"""Finds the pairs of rows that may be within a Euclidean distance, and never misses one."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from .._input.arguments import warn

Pairs = NDArray[np.int64]

MOST_FOR_TREE = 10
"""With more coordinates than this, a KD-tree looks at most pairs, and products are faster."""
LEAST_FOR_TREE = 2000
LEAST_TO_MISS_SCIPY = 100_000
TILE = 2048


def candidates(rows: NDArray[np.floating], reach: float) -> Iterator[Pairs]:
    """In batches, each pair once."""
    count, dimension = rows.shape
    if count < 2:
        return
    if dimension <= MOST_FOR_TREE and count >= LEAST_FOR_TREE:
        try:
            from scipy.spatial import KDTree
        except ImportError:
            if count >= LEAST_TO_MISS_SCIPY:
                warn("comparing all pairs of points; pip install scipy for its much faster KD-tree")
        else:
            # Medians and tight boxes take longer to find than they save in one query.
            tree = KDTree(rows, leafsize=16, balanced_tree=False, compact_nodes=False)
            pairs = tree.query_pairs(reach * (1 + 1e-9), output_type="ndarray")
            yield np.require(pairs, np.int64, "C").reshape(-1, 2)
            return
    yield from _by_products(rows, reach)


def _by_products(rows: NDArray[np.floating], reach: float) -> Iterator[Pairs]:
    """|x - y| <= r exactly if x.y - |x|²/2 - |y|²/2 >= -r²/2, which one product gives for a tile.

    In single precision, such a sum of k terms is off by at most k ε times the sum of their sizes,
    which is at most |x|² + |y|². The squares are shrunk by more than that, so no pair is lost.
    """
    count, dimension = rows.shape
    centre = rows.mean(axis=0, dtype=np.float64)
    extent = float(np.maximum(rows.max(axis=0) - centre, centre - rows.min(axis=0)).max()) or 1.0
    slack = 4 * (dimension + 8) * float(np.finfo(np.float32).eps)
    right = np.ones((count, dimension + 2), dtype=np.float32)
    for start in range(0, count, TILE):
        scaled = (rows[start : start + TILE] - centre) / extent
        right[start : start + TILE, :dimension] = scaled
        right[start : start + TILE, -1] = np.square(scaled).sum(axis=1) * (slack - 1) / 2
    # The last term allows for products that underflow.
    least = -(min(reach / extent, 2 * dimension + 1) ** 2) * (1 + slack) / 2 - 1e-30
    swapped = [*range(dimension), -1, -2]
    for top in range(0, count, TILE):
        left = right[top : top + TILE, swapped]
        for side in range(top, count, TILE):
            is_close = left @ right[side : side + TILE].T >= np.float32(least)
            u, v = np.divmod(np.flatnonzero(is_close), is_close.shape[1])
            pairs = np.column_stack([u + top, v + side]).astype(np.int64, copy=False)
            yield np.ascontiguousarray(pairs[u < v] if side == top else pairs)
