"""`max_kplex` and `starcrown kplex`."""

import _thread
import json
import pickle
import random
import threading
from decimal import Decimal
from itertools import combinations
from pathlib import Path

import corpus
import networkx as nx
import numpy as np
import pytest
import starcrown as sc
from solving_cases import brute_force
from starcrown.check import check_plex
from starcrown.cli import main

LESMIS = Path(__file__).parents[1] / "examples" / "lesmis.csv"


def is_plex(G, members, k):
    return all(len(members.difference(G[v])) <= k for v in members)


def hard_graph():
    return nx.gnp_random_graph(300, 0.6, seed=0)


@pytest.mark.parametrize("k", [1, 2, 3, 4, 5])
def test_agrees_with_brute_force(k):
    rng = random.Random(k)
    for seed in range(150):
        G = nx.gnp_random_graph(rng.randint(0, 11), rng.choice([0.1, 0.25, 0.5, 0.7, 0.9]), seed)
        plex = sc.max_kplex(G, k)
        assert is_plex(G, plex.vertices, k)
        assert plex.optimal
        assert plex.size == len(G) - len(brute_force(nx.complement(G), k - 1))


@pytest.mark.parametrize("density", [0.05, 0.2, 0.4, 0.6])
def test_agrees_with_networkx_on_cliques(density):
    for seed in range(10):
        G = nx.gnp_random_graph(70, density, seed)
        assert sc.max_kplex(G, 1).size == nx.max_weight_clique(G, weight=None)[1]


@pytest.mark.parametrize("k", [3, 4, 5])
def test_the_optimum_may_be_disconnected(k):
    G = nx.path_graph(2000) if k > 3 else nx.empty_graph(2000)
    pair = [range(k - 1), range(1000, 1000 + k - 1)]
    G.add_edges_from(edge for clique in pair for edge in combinations(clique, 2))
    plex = sc.max_kplex(G, k)
    assert plex.optimal
    assert plex.vertices == {*pair[0], *pair[1]}


def test_labels_loops_and_a_huge_k():
    edges = [("a", "b"), ("b", "c"), ("a", "c"), ("a", "a"), ("c", "d")]
    with pytest.warns(sc.StarcrownWarning, match="1 self-loop"):
        assert sc.max_kplex(edges, 1).vertices == set("abc")
    assert sc.max_kplex(edges, 10**30, loops="ignore").vertices == set("abcd")
    assert sc.max_kplex(edges, 2, loops="delete").vertices == set("bcd")
    assert sc.max_kplex(nx.complete_graph(5), 10**30).size == 5


@pytest.mark.parametrize(
    ("k", "error"), [(0, ValueError), (-1, ValueError), (True, TypeError), (2.0, TypeError)]
)
def test_bad_k(k, error):
    with pytest.raises(error, match="k must be"):
        sc.max_kplex([(0, 1)], k)


@pytest.mark.parametrize("time_limit", [0, 0.2])
@pytest.mark.parametrize("density", [0.6, 0.9])
def test_a_time_limit_leaves_a_plex_and_a_true_bound(density, time_limit):
    G = nx.gnp_random_graph(300, density, seed=0)
    G.add_edges_from(combinations(range(20), 2))
    plex = sc.max_kplex(G, 4, time_limit=time_limit)
    assert is_plex(G, plex.vertices, 4)
    assert not plex.optimal
    assert plex.upper_bound >= max(plex.size, 20)
    assert "upper bound" in repr(plex)


@pytest.mark.parametrize("density", [0.6, 0.9])
def test_ctrl_c_ends_an_endless_search_and_carries_the_best_plex(density):
    graph = sc.Graph(G := nx.gnp_random_graph(300, density, seed=0))
    with pytest.raises(KeyboardInterrupt) as caught:
        threading.Timer(0.5, _thread.interrupt_main).start()
        sc.max_kplex(graph, 4)
    plex = caught.value.best
    assert is_plex(G, plex.vertices, 4) and 4 < plex.size < plex.upper_bound


@pytest.mark.parametrize(
    ("members", "reason"),
    [
        ([0, 1, 2, 3], "vertex 0 misses"),
        ([0, 1, 4], "vertex 4"),
        ([0, 0], "twice"),
        ([5], "not in"),
    ],
)
def test_the_checker_refuses_what_is_no_plex(members, reason):
    csr = sc.Graph([(0, 1), (1, 2), (2, 3)], 5)._csr
    check_plex(csr, np.array([0, 1, 2], dtype=np.uint32), 2)
    with pytest.raises(sc.CertificateError, match=reason):
        check_plex(csr, np.array(members, dtype=np.uint32), 2)


@pytest.mark.parametrize(("members", "bound"), [([0, 2], 2), ([0, 1], 1)])
def test_each_answer_is_checked(monkeypatch, members, bound):
    answer = np.array(members, dtype=np.uint32), bound, "optimal", []
    monkeypatch.setattr(sc._native.kplex, "max_plex", lambda *_: answer)
    with pytest.raises(sc.CertificateError):
        sc.max_kplex(nx.path_graph(6), 1)


@pytest.mark.skipif(not corpus.AVAILABLE, reason="needs the corpus")
def test_published_optima_of_the_networks():
    rows = [row for row in corpus.table("kplex") if row["graph"] in corpus.names("network")]
    for row in rows:
        plex = sc.max_kplex(corpus.load(row["graph"]), int(row["k"]), loops="ignore")
        assert plex.size == plex.upper_bound == int(row["optimum"]), row
    assert rows


def test_command(capfd, tmp_path):
    assert main(["kplex", str(LESMIS), "-k", "2"]) == 0
    out, err = capfd.readouterr()
    assert is_plex(sc.read_graph(LESMIS).to_networkx(), set(out.split()), 2)
    assert err == "2-plex of 10 vertices, optimal\n"
    assert main(["kplex", str(LESMIS), "-k", "2", "--json", "-o", str(tmp_path / "plex")]) == 0
    report = json.loads(capfd.readouterr().out)
    assert report.pop("members") == out.split() == (tmp_path / "plex").read_text().split()
    assert "peeling" in report.pop("stats")
    assert report == {
        **{"vertices": 77, "edges": 254, "k": 2},
        **{"size": 10, "upper_bound": 10, "optimal": True, "gap": 0, "status": "optimal"},
    }


def test_command_with_a_time_limit(capfd, tmp_path):
    sc.write_graph(hard_graph(), tmp_path / "hard.gr")
    assert main(["kplex", str(tmp_path / "hard.gr"), "-k", "4", "--time-limit", "0"]) == 0
    assert "not proved optimal" in capfd.readouterr().err


@pytest.mark.parametrize("options", [[], ["-k", "0"], ["-k", "2", "--time-limit", "-1"]])
def test_command_usage_errors(capfd, options):
    with pytest.raises(SystemExit, match="2"):
        main(["kplex", str(LESMIS), *options])
    assert capfd.readouterr().err.count("\n") == 1


def test_a_symmetric_dense_graph_is_proved():
    """DIMACS's johnson8-4-4, whose largest 4-plex is published."""
    words = [frozenset(ones) for ones in combinations(range(8), 4)]
    G = nx.Graph((a, b) for a, b in combinations(words, 2) if len(a & b) < 3)
    plex = sc.max_kplex(G, 4)
    assert plex.size == plex.upper_bound == 22


def test_a_dense_graph_gets_the_bound_of_its_complement():
    G = nx.gnp_random_graph(120, 0.7, seed=0)
    for limit in 1.5, 6, 24:
        if (plex := sc.max_kplex(G, 5, time_limit=limit)).upper_bound < 50:
            break
    assert plex.size <= plex.upper_bound < 50 < max(nx.core_number(G).values())


def heaviest(G, k, weights, keep, connected):
    others = [v for v in G if v not in keep]
    sets = ({*keep, *more} for size in range(len(G) + 1) for more in combinations(others, size))
    plexes = (members for members in sets if is_plex(G, members, k))
    if connected:
        plexes = (
            members for members in plexes if not members or nx.is_connected(G.subgraph(members))
        )
    return max((sum(weights[v] for v in members) for members in plexes), default=None)


@pytest.mark.parametrize("k", [1, 2, 3, 4])
def test_weights_keep_and_connected_agree_with_brute_force(k):
    rng, refused = random.Random(k), 0
    for seed in range(120):
        G = nx.gnp_random_graph(rng.randint(3, 9), rng.choice([0.15, 0.3, 0.6]), seed)
        least, most = rng.choice([(1, 1), (1, 9), (-3, 6), (2**64 - 5, 2**64 - 1)])
        weights = {v: rng.randint(least, most) for v in G}
        asked = {"keep": rng.sample(list(G), rng.randint(0, 3)), "connected": rng.random() < 0.5}
        if (optimum := heaviest(G, k, weights, **asked)) is None:
            refused += 1
            with pytest.raises(sc.InfeasibleError, match=f"{k}-plex holds all the vertices"):
                sc.max_kplex(G, k, weight=weights, **asked)
            continue
        plex = sc.max_kplex(G, k, weight=weights, **asked)
        assert plex.weight == plex.upper_bound == sum(map(weights.get, plex.vertices)) == optimum
        assert is_plex(G, plex.vertices, k) and plex.vertices.issuperset(asked["keep"])
    assert refused


def test_decimal_weights_are_exact_and_survive_pickling():
    G = nx.Graph([("a", "b"), ("c", "d")])
    weights = {"a": 0.1, "b": 0.2, "c": 0.15, "d": Decimal("0.150000000000000000001")}
    plex = pickle.loads(pickle.dumps(sc.max_clique(G, weight=weights)))
    assert (plex.vertices, plex.weight, plex.gap, plex.status) == ({"c", "d"}, 0.3, 0, "optimal")
    assert repr(plex) == "<Plex: 2 vertices, weight 0.300000000000000000001, optimal>"


def test_rounded_weights_leave_a_true_bound():
    weights = [10**60, 1, 10**60, 2]
    with pytest.warns(sc.StarcrownWarning, match="rounded"):
        plex = sc.max_clique([(0, 1), (2, 3)], weight=weights)
    assert plex.upper_bound >= 10**60 + 2 and plex.status == "gap"


def test_unused_weights_get_a_warning():
    G = nx.Graph([(0, 1), (1, 2), (2, 0), (3, 4)])
    nx.set_node_attributes(G, {0: 1, 1: 1, 2: 1, 3: 2, 4: 2}, "weight")
    with pytest.warns(sc.StarcrownWarning, match="ignored the weights"):
        assert sc.max_kplex(G, 1).size == 3
    assert sc.max_clique(G, weight=False).size == 3
    assert sc.max_clique(G, weight="weight").vertices == {3, 4}


def test_keep_beside_loops():
    edges = [("a", "a"), ("a", "b"), ("b", "c"), ("c", "d"), ("d", "e"), ("e", "c")]
    assert sc.max_clique(edges, keep=["b"], loops="delete").vertices == {"b", "c"}
    with pytest.raises(sc.InfeasibleError, match="'a' has a loop"):
        sc.max_clique(edges, keep=["a"], loops="delete")
    with pytest.raises(sc.InputTypeError, match="connected must be"):
        sc.max_kplex(edges, 2, connected="no")


def test_the_checker_refuses_a_plex_that_falls_apart_or_lacks_a_pin():
    csr, members = sc.Graph([(0, 1), (2, 3)], 5)._csr, np.arange(4, dtype=np.uint32)
    check_plex(csr, members, 3, members[:1])
    with pytest.raises(sc.CertificateError, match="not connected"):
        check_plex(csr, members, 3, connected=True)
    with pytest.raises(sc.CertificateError, match="must keep"):
        check_plex(csr, members, 3, np.array([4], dtype=np.uint32))


@pytest.mark.parametrize("threads", [1, 2])
def test_a_work_limit_repeats_and_reaches_the_solver(threads):
    graph = sc.Graph(hard_graph())
    first, second = (sc.max_kplex(graph, 3, work_limit=0.1, threads=threads) for _ in range(2))
    assert first == second and first.status == "work"
    assert first.gap == (first.upper_bound - first.size) / first.size
    assert {"peeling", "branching", "annealing"} <= first.stats.keys()
    others = sc.max_kplex(graph, 3, work_limit=0.1, threads=threads, options={"annealing": 0})
    assert "annealing" not in others.stats


def test_a_gap_ends_an_endless_search():
    plex = sc.max_kplex(hard_graph(), 3, gap=6)
    assert plex.status == "gap" and 0 < plex.gap <= 6


def test_a_large_sparse_graph_with_weights_gets_no_complement():
    rng = np.random.default_rng(0)
    planted = list(combinations(range(8), 2))
    graph = sc.Graph(np.vstack([rng.integers(50_000, size=(200_000, 2)), planted]))
    weights = rng.integers(100, 200, graph.num_vertices)
    for k in 1, 2, 3:
        plex = sc.max_kplex(graph, k, weight=weights, loops="ignore")
        assert plex.optimal and plex.vertices == set(range(8)) and "rules" not in plex.stats


def test_command_with_weights_keep_and_connected(capfd, tmp_path):
    edges = "e 1 2\ne 2 3\ne 4 5\n"
    (graph := tmp_path / "graph.clq").write_text(
        f"p edge 5 3\nn 1 2\nn 2 2\nn 3 1\nn 4 3\nn 5 3\n{edges}"
    )
    (keep := tmp_path / "keep.txt").write_text("3\n")
    for flags, members, weight in [
        ([], [1, 2, 4, 5], 10),
        (["--connected"], [4, 5], 6),
        (["--connected", "--keep", str(keep)], [1, 2, 3], 5),
    ]:
        assert main(["kplex", str(graph), "-k", "3", "--weighted", "--json", *flags]) == 0
        out, err = capfd.readouterr()
        assert json.loads(out).items() >= {"members": members, "weight": weight}.items()
        assert err.endswith(f"weight {weight}, optimal\n")
    assert main(["kplex", str(graph), "-k", "3"]) == 0
    assert "pass --weighted" in capfd.readouterr().err


def test_solve_settles_the_complement_of_a_sparse_graph_before_the_rules():
    G = nx.gnp_random_graph(300, 0.2, seed=0)
    weights = {v: 1 + v % 7 for v in G}
    best = sc.solve(nx.complement(G), weight=weights, delete=range(20))
    assert best.kept_weight == sc.max_clique(G.subgraph(range(20, 300)), weight=weights).weight
    assert best.optimal and best.stats["branching"].closed and "annealing" not in best.stats
