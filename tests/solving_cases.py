"""Graphs and reference answers for the tests."""

import itertools
import math
import random
import time
from collections.abc import Callable, Mapping

import networkx as nx
import numpy as np
import starcrown as sc
from starcrown._native.solve import OPTIONS
from starcrown._solve.settings import Settings

METHODS = [name for name, most, _ in OPTIONS if most > 1]


def small_graph(rng: random.Random, most: int = 14) -> nx.Graph:
    """Sparse to dense, often with planted cliques, on 0..n-1."""
    n = rng.randint(4, most)
    G = nx.gnp_random_graph(n, max(rng.random() ** 2, 2 / n), seed=rng)
    for _ in range(rng.randint(0, 2)):
        G.add_edges_from(itertools.combinations(rng.sample(range(n), rng.randint(2, 4)), 2))
    return G


def rows_of(G) -> dict:
    """The neighbours of each vertex, from a networkx graph, a `Graph` or such a dict."""
    if isinstance(G, sc.Graph):
        edges, G = G.edges(), nx.empty_graph(G.labels)
        G.add_edges_from(edges)
    return {v: set(G[v]) - {v} for v in G}


def for_each(vertices, values) -> Mapping:
    """From a mapping, one number for all, or a sequence in the order of `vertices`."""
    if isinstance(values, Mapping):
        return values
    return dict(zip(vertices, np.full(len(vertices), values, dtype=object), strict=True))


def brute_force(G, capacities, weights=None, pinned=()) -> set | None:
    """A deletion set of least weight that avoids `pinned`, or None if there is none.

    Some vertex of each star that is left must go, so this tries them all.
    """
    rows = rows_of(G)
    capacity, weight = for_each(rows, capacities), for_each(rows, 1 if weights is None else weights)
    best, least = None, math.inf

    def search(deleted, spared, paid):
        nonlocal best, least
        for v, row in rows.items():
            if v not in deleted and len(left := row - deleted) > capacity[v]:
                star = [v, *itertools.islice(left, capacity[v] + 1)]
                for place, u in enumerate(star):
                    if u not in spared and paid + weight[u] < least:
                        search(deleted | {u}, spared.union(star[:place]), paid + weight[u])
                return
        best, least = deleted, paid

    search({v for v in rows if weight[v] < 0}.difference(pinned), set(pinned), 0)
    return best


def is_valid(G, deleted, capacities) -> bool:
    rows = rows_of(G)
    kept, capacity = rows.keys() - set(deleted), for_each(rows, capacities)
    return set(deleted) <= rows.keys() and all(len(rows[v] & kept) <= capacity[v] for v in kept)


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


def only(*methods) -> dict:
    """The options that switch all other methods off."""
    return {name: name in methods for name in METHODS}


def alone(*methods, **settings) -> Settings:
    return Settings.of(options=only(*methods), **settings)


def wait_until(condition: Callable[[], object], seconds: float = 60) -> None:
    end = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < end, "gave up waiting"
        time.sleep(0.02)
