"""The networkx backend. networkx calls the function here that has the name of its own.

An approximation's answer is optimal if that is proved in time, and else has networkx's guarantee.
"""

import math
from collections.abc import Hashable
from typing import Any

import networkx as nx

from ._input.arguments import check_time_limit
from ._input.weighting import MAX_TOTAL
from ._solve.solving import solve
from .errors import InputError, InputTypeError
from .kplex import max_kplex

_NAME = "starcrown"


def convert_from_nx(G: Any, *_: Any, **__: Any) -> Any:
    """Each call converts for itself, so no copy can go stale."""
    return G


def convert_to_nx(result: Any, **_: Any) -> Any:
    return result


def min_weighted_vertex_cover(G: Any, weight: Hashable = None) -> set[Any]:
    time_limit, cost = _begin(G), dict(G.nodes(data=weight, default=1))
    simple = G.to_undirected(as_view=True) if G.is_directed() else G
    try:
        best = solve(simple, weight=cost, time_limit=time_limit, loops="delete")
    except (InputError, InputTypeError):
        # networkx takes any weights that it can subtract, such as infinity or a third.
        return _by_networkx("min_weighted_vertex_cover", G, weight)
    if best.optimal:
        return best.deleted
    covers = best.deleted, _by_networkx("min_weighted_vertex_cover", G, weight)
    return min(covers, key=lambda cover: sum(cost[v] for v in cover))


def maximum_independent_set(G: Any) -> set[Any]:
    best = solve(G, weight=False, time_limit=_begin(G), loops="ignore")
    limit = len(G) - int(best.lower_bound)
    return _guaranteed("maximum_independent_set", G, set(G) - best.deleted, limit)


def max_clique(G: Any) -> set[Any]:
    best = max_kplex(G, 1, weight=False, time_limit=_begin(G), loops="ignore")
    return _guaranteed("max_clique", G, best.vertices, int(best.upper_bound))


def large_clique_size(G: Any) -> int:
    return max_kplex(G, 1, weight=False, time_limit=_begin(G), loops="ignore").size


def max_weight_clique(G: Any, weight: Hashable = "weight") -> tuple[list[Any], int]:
    """networkx promises the optimum here, so there is no time limit."""
    _begin(G)
    weights = {v: 1 if weight is None else data.get(weight) for v, data in G.nodes(data=True)}
    are_integers = all(isinstance(value, int) for value in weights.values())
    if not are_integers or sum(map(abs, weights.values())) >= MAX_TOTAL:
        # networkx has its own errors for the former, and adds the latter without rounding.
        members, total = nx.max_weight_clique.orig_func(G, weight)
        return members, total
    best = max_kplex(G, 1, weight=list(map(int, weights.values())), loops="ignore")
    return [v for v in G if v in best.vertices], int(best.weight)


def _begin(G: Any) -> float | None:
    """Returns the time limit."""
    # networkx has noted G as its own converted copy, and would warn the next call of stale data.
    (getattr(G, "__networkx_cache__", None) or {}).get("backends", {}).pop(_NAME, None)
    return check_time_limit(nx.config.backends[_NAME].time_limit)


def _guaranteed(name: str, G: Any, found: set[Any], upper_bound: int) -> set[Any]:
    """networkx promises a ratio of O(n / log² n). Its slow method runs if ours may miss that."""
    count = max(len(G), 2)
    if upper_bound <= len(found) * 4 * count / math.log2(count) ** 2:
        return found
    return max(found, _by_networkx(name, G), key=len)


def _by_networkx(name: str, *arguments: Any) -> set[Any]:
    return set(getattr(nx.approximation, name).orig_func(*arguments))
