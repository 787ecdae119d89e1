"""Graphs and reference answers for the tests of `solve`."""

import itertools
import random
import time
from collections.abc import Callable

import networkx as nx
import numpy as np


def small_graph(rng: random.Random, most: int = 14) -> nx.Graph:
    """Sparse to dense, often with planted cliques, on 0..n-1."""
    n = rng.randint(4, most)
    G = nx.gnp_random_graph(n, max(rng.random() ** 2, 2 / n), seed=rng)
    for _ in range(rng.randint(0, 2)):
        G.add_edges_from(itertools.combinations(rng.sample(range(n), rng.randint(2, 4)), 2))
    return G


def brute_force(G: nx.Graph, capacities) -> set:
    """A minimum deletion set, by trying every set. `capacities` is d, or one for each node."""
    nodes = list(G)
    kept = (np.arange(2 ** len(nodes))[:, None] >> np.arange(len(nodes)) & 1).astype(np.float32)
    degrees = kept @ nx.to_numpy_array(G, weight=None, dtype=np.float32)
    valid = (kept * degrees <= capacities).all(axis=1)
    best = kept[(kept.sum(axis=1) * valid).argmax()]
    return {node for node, flag in zip(nodes, best, strict=True) if not flag}


def is_valid(G: nx.Graph, deleted, d: int) -> bool:
    rest = G.subgraph(set(G) - set(deleted))
    return set(deleted) <= set(G) and all(degree <= d for _, degree in rest.degree)


def stubborn(seed: int = 0) -> nx.Graph:
    """No rule removes much of it, but it is soon solved at d = 0 and 1."""
    return nx.gnp_random_graph(100, 0.7, seed=seed)


def several_stubborn(count: int = 3) -> nx.Graph:
    return nx.disjoint_union_all(map(stubborn, range(count)))


def minimum_cover(G: nx.Graph) -> set:
    """By networkx's maximum clique."""
    parts = (nx.complement(G.subgraph(part)) for part in nx.connected_components(G))
    return set(G).difference(*(nx.max_weight_clique(part, weight=None)[0] for part in parts))


def hopeless(seed: int = 0) -> nx.Graph:
    """No solver proves its optimum."""
    return nx.random_regular_graph(12, 1500, seed=seed)


def wait_until(condition: Callable[[], object], seconds: float = 60) -> None:
    end = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < end, "gave up waiting"
        time.sleep(0.02)
