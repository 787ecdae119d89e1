"""Tells networkx of the backend in `starcrown.backend`.

networkx loads this whenever it is imported, so it stands outside starcrown and imports nothing.
"""

_FUNCTIONS = {
    "min_weighted_vertex_cover": "A lightest cover",
    "maximum_independent_set": "A largest independent set",
    "max_clique": "A largest clique",
    "large_clique_size": "The size of a largest clique",
}
_LIMIT = "or the best found within ``nx.config.backends.starcrown.time_limit`` seconds"


def describe() -> dict[str, object]:
    functions = {name: f"{result}, {_LIMIT}." for name, result in _FUNCTIONS.items()}
    functions["max_weight_clique"] = "Exact, as in networkx, so the time limit does not apply."
    return {
        "backend_name": "starcrown",
        "project": "starcrown",
        "package": "starcrown",
        "short_summary": "Exact vertex covers, independent sets and cliques, under a time limit.",
        "default_config": {"time_limit": 1.0},
        "functions": {name: {"additional_docs": text} for name, text in functions.items()},
    }
