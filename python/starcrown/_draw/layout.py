"""Places a small graph in the plane, so that distances there follow distances in the graph.

Spring layouts crush a dense core, which is the part of a kernel's picture that matters.
"""

import numpy as np
from numpy.typing import NDArray

from .._input.arrays import Words

Points = NDArray[np.float64]
ROUNDS = 200


def stress_layout(count: int, edges: Words) -> Points:
    """Stress majorization, with the longer side horizontal. Takes quadratic time and memory."""
    if count < 2:
        return np.zeros((count, 2))
    wanted = _distances(count, edges)
    weights = np.divide(1, wanted**2, out=np.zeros_like(wanted), where=wanted > 0)
    inverse = np.linalg.pinv(np.diag(weights.sum(axis=1)) - weights, hermitian=True)
    # Start from classical scaling, with noise to part vertices that have the same neighbours.
    centred = wanted**2 - (wanted**2).mean(axis=0)
    values, vectors = np.linalg.eigh(centred.mean(axis=1, keepdims=True) - centred)
    points: Points = vectors[:, -2:] * np.sqrt(np.abs(values[-2:]) / 2)
    points += np.random.default_rng(0).normal(scale=0.05, size=points.shape)
    for _ in range(ROUNDS):
        x, y = points.T
        pulls = weights * wanted / np.hypot(x - x[:, None], y - y[:, None]).clip(1e-9)
        points = inverse @ (pulls.sum(axis=1, keepdims=True) * points - pulls @ points)
    turned: Points = points @ np.linalg.svd(points, full_matrices=False)[2].T
    return turned


def _distances(count: int, edges: Words) -> Points:
    import rustworkx as rx

    graph: rx.PyGraph[int, None] = rx.PyGraph()
    graph.add_nodes_from(range(count))
    graph.add_edges_from_no_data([(u, v) for u, v in edges.tolist()])
    distances: Points = rx.graph_distance_matrix(graph, null_value=-1.0)
    # Other components go just beyond the farthest vertex of this one.
    distances[distances < 0] = distances.max() + 1
    np.fill_diagonal(distances, 0)
    return distances
