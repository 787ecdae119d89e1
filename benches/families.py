"""Generated graphs on which a careless algorithm is quadratic, exponential or too deep.

Each family takes a size and returns an (m, 2) array of edges. The sparse ones have about `size`
vertices, the dense ones about ten times `size` edges.
"""

from collections.abc import Callable
from math import isqrt

import numpy as np
from numpy.typing import ArrayLike, NDArray

Edges = NDArray[np.int64]


def pairs(tails: ArrayLike, heads: ArrayLike) -> Edges:
    return np.stack(np.broadcast_arrays(tails, heads), axis=-1).reshape(-1, 2).astype(np.int64)


def path(size: int) -> Edges:
    return pairs(np.arange(size - 1), np.arange(1, size))


def cycle(size: int) -> Edges:
    return pairs(np.arange(size), (np.arange(size) + 1) % size)


def caterpillar(size: int) -> Edges:
    spine = size // 3
    feet = np.random.default_rng(1).integers(spine, size=size - spine)
    return np.vstack([path(spine), pairs(feet, np.arange(spine, size))])


def deep_tree(size: int) -> Edges:
    children = np.arange(1, size)
    steps_back = np.random.default_rng(2).integers(1, 6, size=size - 1)
    return pairs(np.maximum(children - steps_back, 0), children)


def grid(size: int) -> Edges:
    cells = np.arange(isqrt(size) ** 2).reshape(isqrt(size), -1)
    return np.vstack([pairs(cells[1:], cells[:-1]), pairs(cells[:, 1:], cells[:, :-1])])


def cascade(rows: int, columns: int, d: int = 2) -> Edges:
    """Paths laid out as rows, an apex over each column, and cliques as the end columns.

    For d = 3 the rows are also joined in pairs. The optimum is at most 2 * rows + columns - 2.
    """
    cells = np.arange(rows * columns).reshape(rows, columns)
    ends = np.transpose(np.triu_indices(rows, 1))
    parts = [
        pairs(cells[:, 1:], cells[:, :-1]),
        pairs(cells, cells.size + np.arange(columns)),
        cells[:, 0][ends],
        cells[:, -1][ends],
    ]
    if d == 3:
        parts.append(pairs(cells[0 : rows - 1 : 2], cells[1::2]))
    return np.vstack(parts)


def long_cascade(size: int) -> Edges:
    return cascade(8, size // 9)


def star(size: int) -> Edges:
    return pairs(0, np.arange(1, size))


def hubs(size: int) -> Edges:
    return pairs(np.arange(4)[:, None], np.arange(4, size))


def wheel(size: int) -> Edges:
    return np.vstack([cycle(size - 1), pairs(size - 1, np.arange(size - 1))])


def clique(size: int) -> Edges:
    return pairs(*np.triu_indices(isqrt(20 * size), 1))


def biclique(size: int) -> Edges:
    side = isqrt(10 * size)
    return pairs(np.arange(side)[:, None], side + np.arange(side))


def tiny_components(size: int) -> Edges:
    """Random graphs on five vertices each."""
    everything = 5 * np.arange(size // 5)[:, None, None] + pairs(*np.triu_indices(5, 1))
    edges = everything.reshape(-1, 2)
    return edges[np.random.default_rng(3).random(len(edges)) < 0.5]


def sparse_random(size: int) -> Edges:
    edges = np.random.default_rng(4).integers(size, size=(2 * size, 2))
    return edges[edges[:, 0] != edges[:, 1]]


def power_law(size: int) -> Edges:
    """Degrees with exponent 2.25."""
    edges = (size * np.random.default_rng(5).random((4 * size, 2)) ** 5).astype(np.int64)
    return edges[edges[:, 0] != edges[:, 1]]


def layers(size: int) -> Edges:
    """Two matched rows a layer, each joined to both columns of the next layer."""
    cells = np.arange(size // 4 * 4).reshape(-1, 2, 2)
    upper, lower = cells[:, 0], cells[:, 1]
    return np.vstack([pairs(upper, lower), pairs(lower[:-1, :, None], upper[1:, None, :])])


FAMILIES: dict[str, Callable[[int], Edges]] = {
    family.__name__: family
    for family in (
        path,
        cycle,
        caterpillar,
        deep_tree,
        grid,
        long_cascade,
        star,
        hubs,
        wheel,
        clique,
        biclique,
        tiny_components,
        sparse_random,
        power_law,
        layers,
    )
}


def shuffled(edges: Edges, seed: int = 0) -> tuple[Edges, int]:
    """The same graph with its vertices renumbered at random, and their number."""
    num_vertices = int(edges.max()) + 1
    return np.random.default_rng(seed).permutation(num_vertices)[edges], num_vertices
