"""`seed`, `target`, `start` and `progress`."""

import itertools
import json
import random
import threading
from concurrent.futures import ThreadPoolExecutor
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

import networkx as nx
import pytest
import starcrown as sc
from solving_cases import brute_force, hopeless, is_valid, several_stubborn, small_graph
from test_cli import run  # noqa: F401

HOPELESS = sc.Graph(hopeless())
"""Without a limit, a search of it ends only if something under test stops it."""


@pytest.fixture(scope="module")
def greedy():
    return sc.solve(HOPELESS, time_limit=0)


@pytest.mark.parametrize("on_pool", [False, True])
def test_a_target_ends_the_search_once_it_is_met_or_ruled_out(greedy, on_pool):
    with ThreadPoolExecutor(1) as pool:
        options = {"executor": pool, "time_limit": 1000} if on_pool else {}
        assert sc.solve(HOPELESS, target=greedy.size - 10, **options).size <= greedy.size - 10
        assert sc.solve(HOPELESS, target=751, **options).lower_bound > 751


def test_targets_are_decided_as_by_brute_force():
    rng = random.Random(1)
    for _ in range(60):
        G, d = small_graph(rng), rng.randint(0, 2)
        weight = {v: Decimal(rng.randint(1, 30)) / 10 for v in G}
        optimum = sum(map(weight.get, brute_force(G, d, weight)))
        met = sc.solve(G, d, weight=weight, target=float(optimum), start=G)
        assert sum(map(weight.get, met.deleted)) == optimum
        below = Fraction(optimum) - Fraction(1, 100)
        assert sc.solve(G, d, weight=weight, target=below).lower_bound > below


def test_a_start_is_never_worsened_and_keeps_the_optimum():
    rng = random.Random(2)
    for _ in range(100):
        G = small_graph(rng)
        d, weight = {v: rng.randint(0, 2) for v in G}, {v: rng.randint(-2, 9) for v in G}
        best = brute_force(G, d, weight, [0])
        optimum, posed = sum(map(weight.get, best)), {"weight": weight, "keep": [0]}
        at_once = sc.solve(G, d, start=best, time_limit=0, **posed)
        improved = sc.solve(G, d, start=G.nodes - {0}, **posed)
        assert at_once.weight == improved.weight == optimum and improved.optimal
        assert is_valid(G, at_once.deleted, d) and 0 not in at_once.deleted


def test_a_start_that_meets_the_target_needs_no_search(greedy):
    def solver(_):
        raise AssertionError

    assert sc.solve(HOPELESS, start=greedy, target=greedy.size, solver=solver).size <= greedy.size


def test_progress_hears_of_better_solutions_in_the_callers_thread():
    seen, threads = [], set()

    def progress(solution):
        seen.append(solution)
        threads.add(threading.current_thread())
        return len(seen) == 2 or "not True"

    best = sc.solve(HOPELESS, 1, progress=progress)
    assert len(seen) == 2 and threads == {threading.current_thread()}
    assert seen[0].size > seen[1].size >= best.size >= best.lower_bound >= seen[1].lower_bound
    assert all(sc.is_deletion_set(HOPELESS, solution, 1) for solution in seen)


@pytest.mark.parametrize("G", [nx.empty_graph(0), nx.path_graph(5), several_stubborn(2)])
def test_the_last_report_is_as_good_as_the_result(G):
    seen = []
    assert sc.solve(G, progress=seen.append).size == seen[-1].size
    seen.clear()
    assert sc.max_kplex(G, 1, progress=seen.append).size == seen[-1].size
    assert all(a.size < b.size for a, b in itertools.pairwise(seen))


@pytest.mark.parametrize("density", [0.6, 0.9])
def test_progress_stops_the_search_for_a_plex(density):
    G, seen = nx.gnp_random_graph(400, density, seed=1), []
    G.add_edges_from((v, v) for v in range(50))
    plex = sc.max_kplex(G, 3, loops="delete", progress=lambda p: seen.append(p) or len(seen) == 2)
    assert seen[0].size < seen[1].size <= plex.size < plex.upper_bound and len(seen) == 2
    for found in seen:
        assert min(found.vertices) >= 50
        assert min(degree for _, degree in G.subgraph(found.vertices).degree) >= found.size - 3


def test_an_error_in_progress_passes_through():
    for call in sc.solve, sc.max_kplex:
        with pytest.raises(ZeroDivisionError):
            call(HOPELESS, 20 if call is sc.max_kplex else 1, progress=lambda _: 1 / 0)


def test_the_bar_leaves_the_standing(capsys):
    best = sc.solve(HOPELESS, progress=True, time_limit=1)
    plex = sc.max_kplex(nx.karate_club_graph(), 2, progress=True)
    out, said = capsys.readouterr()
    assert not out and "\rsolving [" in said
    assert f"solving: best {best.size:,}, bound {best.lower_bound:,}\n" in said
    assert said.endswith(f"searching: best {plex.size}, optimal\n")


def test_seeds_lead_to_other_solutions(greedy, monkeypatch):
    monkeypatch.setenv("STARCROWN_THREADS", "1")
    found = [sc.solve(HOPELESS, seed=seed, target=greedy.size - 10) for seed in (0, 1, 2**80 + 2)]
    assert len({frozenset(solution.deleted) for solution in found}) == 3
    G = nx.grid_2d_graph(20, 20)
    assert len({frozenset(sc.max_kplex(G, 5, seed=seed).vertices) for seed in range(4)}) > 1


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"seed": -1}, "seed must be non-negative"),
        ({"seed": 0.5}, "seed must be an integer"),
        ({"target": "3"}, "target must be a number"),
        ({"target": float("nan")}, "not NaN"),
        ({"progress": "yes"}, "progress must be True or a function"),
        ({"start": [0]}, "the start is not a deletion set: vertex 1"),
        ({"start": [7]}, "7"),
        ({"start": [1], "keep": [1]}, "must be kept"),
    ],
)
def test_bad_arguments(options, cause):
    with pytest.raises(sc.StarcrownError, match=cause):
        sc.solve(nx.path_graph(3), **options)


def test_the_flags(run, greedy):  # noqa: F811
    sc.write_graph(HOPELESS, "hard.gr")
    target = ["--target", greedy.size - 10, "--json"]
    status, out, said = run("solve", "hard.gr", *target, "--seed", 5, "-o", "good.sol")
    assert status == 0 and "is met" in said and "signal" not in said
    assert json.loads(out)["target_met"] is True
    again = run("solve", "hard.gr", "--start", "good.sol", "--time-limit", 0, *target)[1]
    assert json.loads(again)["size"] <= json.loads(out)["size"]
    assert "out of reach" in run("solve", "hard.gr", "--target", "700.5")[2]
    undecided = run("solve", "hard.gr", "--time-limit", 0, *target)[1]
    assert json.loads(undecided)["target_met"] is None
    Path("bad.sol").write_text("1\n")
    assert "the start is not a deletion set" in run("solve", "hard.gr", "--start", "bad.sol")[2]
    assert run("kplex", "petersen.gr", "-k", 2, "--seed", 3)[0] == 0
