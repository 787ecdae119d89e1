"""starcrown as a backend of networkx."""

import itertools
import math
import os
import pickle
import random
import subprocess
import sys
import warnings
from fractions import Fraction

import networkx as nx
import pytest
import starcrown as sc
from networkx import approximation
from solving_cases import brute_force, is_valid, minimum_cover, small_graph
from starcrown import backend

pytestmark = pytest.mark.skipif(
    "starcrown" not in nx.config.backends, reason="networkx finds only an installed starcrown"
)
OURS = {"backend": "starcrown"}

OWN_TESTS = """
import sys, networkx, pytest
assert "starcrown" not in sys.modules
from starcrown import backend

called = set()
served = networkx.utils.backends.backend_info["starcrown"]["functions"]
for name in served:
    def noted(*args, usual=getattr(backend, name), **keywords):
        called.add(usual.__name__)
        return usual(*args, **keywords)
    setattr(backend, name, noted)
folder = networkx.approximation.__path__[0]
files = [f"{folder}/tests/test_{name}.py" for name in ("clique", "vertex_cover")]
files.append(f"{networkx.algorithms.__path__[0]}/tests/test_max_weight_clique.py")
status = pytest.main(["-p", "no:cacheprovider", *files])
assert called == served.keys(), called
sys.exit(status)
"""


def test_networkxs_own_tests_pass_under_its_configuration(tmp_path):
    chosen = {"NETWORKX_BACKEND_PRIORITY": "starcrown", "PYTEST_DISABLE_PLUGIN_AUTOLOAD": "1"}
    command = [sys.executable, "-c", OWN_TESTS]
    subprocess.run(command, cwd=tmp_path, env=os.environ | chosen, check=True)


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph])
def test_covers_are_lightest_and_hold_each_loop(kind):
    rng = random.Random(1)
    for _ in range(20):
        simple = small_graph(rng, 10)
        G = kind([*simple.edges, (0, 0), (0, 0)])
        cost = {v: rng.randint(0, 20) / 4 for v in G if rng.random() < 0.7}
        nx.set_node_attributes(G, cost, 7)
        cost, rest = dict.fromkeys(G, 1) | cost, simple.subgraph(G.nodes - {0})
        cover = approximation.min_weighted_vertex_cover(G, weight=7, **OURS)
        assert type(cover) is set and 0 in cover and is_valid(simple, cover, 0)
        assert sum(map(cost.get, cover)) == sum(map(cost.get, {0, *brute_force(rest, 0, cost)}))


def test_cliques_and_independent_sets_are_largest_and_ignore_loops():
    rng = random.Random(2)
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        for _ in range(20):
            simple = small_graph(rng)
            G = simple.copy()
            G.add_edges_from((v, v) for v in simple)
            nx.set_node_attributes(G, 5, "weight")
            clique = approximation.max_clique(G, **OURS)
            assert all(G.has_edge(*pair) for pair in itertools.combinations(clique, 2))
            size = approximation.large_clique_size(G, **OURS)
            assert size == len(clique) == max(map(len, nx.find_cliques(simple)))
            kept = approximation.maximum_independent_set(G, **OURS)
            assert (type(clique), type(size), type(kept)) == (set, int, set)
            assert is_valid(simple, G.nodes - kept, 0)
            assert len(kept) == len(G) - len(minimum_cover(simple))


def test_a_change_to_the_graph_is_seen_and_nothing_stays_in_it():
    G = nx.path_graph(3)
    for middle, cover in (1, {1}), (5, {0, 2}):
        G.nodes[1]["cost"] = middle
        assert approximation.min_weighted_vertex_cover(G, "cost", **OURS) == cover
    assert b"starcrown" not in pickle.dumps(G)


@pytest.mark.parametrize("odd", [math.inf, Fraction(7, 3)])
def test_weights_that_only_networkx_takes(odd):
    G = nx.path_graph(3)
    G.nodes[1]["cost"] = odd
    assert approximation.min_weighted_vertex_cover(G, "cost", **OURS) == {0, 2}


def test_a_poor_search_falls_back_on_networkxs_guarantee(monkeypatch):
    monkeypatch.setattr(backend, "solve", lambda G, **_: sc.Solution(set(G), 0))
    monkeypatch.setattr(backend, "max_kplex", lambda G, *_, **__: sc.Plex({0}, len(G)))
    G = nx.gnp_random_graph(30, 0.3, seed=1)
    for name in "min_weighted_vertex_cover", "maximum_independent_set", "max_clique":
        call = getattr(approximation, name)
        assert call(G, **OURS) == call(G)


def test_the_time_limit_is_networkxs_configuration(monkeypatch):
    limits, config = [], nx.config.backends.starcrown

    def solve(G, **options):
        limits.append(options["time_limit"])
        return sc.solve(G, **options)

    monkeypatch.setattr(backend, "solve", solve)
    for limit in config.time_limit, 0, None:
        with config(time_limit=limit):
            approximation.maximum_independent_set(nx.petersen_graph(), **OURS)
    assert limits == [1, 0, None]
    with config(time_limit="long"), pytest.raises(sc.InputTypeError, match="time_limit"):
        approximation.min_weighted_vertex_cover(nx.petersen_graph(), **OURS)


def test_heaviest_cliques_agree_with_networkx():
    rng = random.Random(2)
    for seed in range(30):
        G = nx.gnp_random_graph(25, rng.random(), seed)
        most = rng.choice([3, 10**6, 10**40])
        nx.set_node_attributes(G, {v: rng.randint(0, most) for v in G}, "weight")
        members, weight = nx.max_weight_clique(G, **OURS)
        assert weight == sum(G.nodes[v]["weight"] for v in members) == nx.max_weight_clique(G)[1]
        assert all(itertools.starmap(G.has_edge, itertools.combinations(members, 2)))
    with pytest.raises(KeyError, match="requested weight"):
        nx.max_weight_clique(G, "absent", **OURS)
