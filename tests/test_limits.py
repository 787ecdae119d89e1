"""`threads`, `work_limit`, `gap`, `options` and `by_label`, and what a `Solution` says of its
run."""

import dataclasses
import json
import random
import threading
from concurrent.futures import ThreadPoolExecutor
from decimal import Decimal

import networkx as nx
import numpy as np
import psutil
import pytest
import starcrown as sc
from solving_cases import METHODS, hopeless, is_valid, only, small_graph, stubborn
from test_cli import run  # noqa: F401

HOPELESS = sc.Graph(hopeless())


@pytest.mark.parametrize(("d", "threads"), [(0, 1), (0, 2), (1, 3)])
def test_a_work_limit_gives_the_same_set_under_load(d, threads):
    def solve(_):
        return frozenset(sc.solve(HOPELESS, d, work_limit=0.06, threads=threads, seed=3).deleted)

    with ThreadPoolExecutor(5) as crowd:
        assert len(set(crowd.map(solve, range(20)))) == 1


def test_a_proof_gives_the_same_set_whatever_the_limits():
    G = nx.random_regular_graph(5, 70, seed=0)
    limits = [{}, {"time_limit": 1000}, {"time_limit": 1000}, {}]
    found = [sc.solve(G, 1, threads=2, **limit) for limit in limits]
    assert all(each.optimal for each in found) and found[0] == found[3] and found[1] == found[2]


def test_more_work_is_never_worse():
    G = nx.barabasi_albert_graph(3000, 5, seed=0)
    found = [sc.solve(G, 2, work_limit=work / 200) for work in range(0, 40, 3)]
    assert [each.size for each in found] == sorted((each.size for each in found), reverse=True)
    assert found[-1].size < found[0].size and {each.status for each in found} == {"work"}


def test_one_thread_starts_no_other_that_works():
    def others():
        times = psutil.Process().threads()
        return {it.id for it in times if it.id != threading.get_native_id()}

    def threads_started(threads):
        before, seen = others(), set()
        options = only("annealing", "lp")
        sc.solve(
            HOPELESS,
            1,
            work_limit=0.3,
            threads=threads,
            options=options,
            progress=lambda _: seen.update(others()),
        )
        return len(seen - before)

    assert (threads_started(1), threads_started(3)) == (0, 2)


@pytest.mark.parametrize("name", [int, "v{}".format, lambda v: (v % 7, frozenset({str(v), v}))])
def test_by_label_the_order_of_the_rows_changes_nothing(name):
    edges = [(name(u), name(v)) for u, v in nx.random_regular_graph(6, 300, seed=0).edges]
    posed = {"keep": [name(5)], "delete": [name(9)], "work_limit": 0.02, "threads": 2}

    def solve(seed, by_label):
        rng = random.Random(seed)
        rows = [tuple(rng.sample(edge, 2)) for edge in rng.sample(edges, len(edges))]
        weight = {name(v): 1 + v % 3 for v in range(300)}
        found = sc.solve(nx.Graph(rows), 1, weight=weight, by_label=by_label, **posed)
        assert is_valid(nx.Graph(rows), found.deleted, 1)
        return frozenset(found.deleted)

    assert len({solve(seed, True) for seed in range(4)}) == 1
    assert len({solve(seed, False) for seed in range(4)}) > 1


def test_each_limit_has_its_status():
    rough = sc.solve(HOPELESS, time_limit=0)
    near = sc.solve(HOPELESS, gap=0.9)
    assert rough.gap > 0.9 >= near.gap == (near.size - near.lower_bound) / near.kept_weight
    assert (near.kept_weight, near.upper_bound) == (1500 - near.size, 1500 - near.lower_bound)
    assert (rough.status, near.status, sc.solve(stubborn()).status) == ("time", "gap", "optimal")
    assert sc.solve(HOPELESS, target=rough.size - 1).status == "target"
    assert sc.solve(HOPELESS, start=rough, target=rough.size).status == "target"
    assert sc.solve(HOPELESS, progress=lambda _: True).status == "stopped"
    assert sc.solve(HOPELESS, options=only()).status == "stopped"


def test_the_statistics_name_the_methods_that_are_on():
    stats = sc.solve(HOPELESS, work_limit=0.1, options=only("annealing", "packing")).stats
    assert set(stats) == {"rules", "annealing", "packing"}
    assert stats["annealing"].solutions > 0 == stats["annealing"].bounds
    assert sc.solve(stubborn(), options=only("branching")).stats["branching"].closed == 1


def test_no_deleted_vertex_could_return():
    rng = random.Random(0)
    for _ in range(200):
        G, d = small_graph(rng), rng.randint(0, 2)
        weight = {v: rng.randint(0, 2) for v in G}
        deleted = sc.solve(G, d, weight=weight, time_limit=rng.choice([0, None])).deleted
        assert not any(is_valid(G, deleted - {v}, d) for v in deleted)
    G = nx.barabasi_albert_graph(400, 3, seed=0)
    for work in range(4):
        deleted = sc.solve(G, work_limit=work / 1000).deleted
        assert all(set(G[v]) - deleted for v in deleted)


def test_a_pin_sets_off_no_slow_first_bound(monkeypatch):
    G = sc.Graph(nx.convert_node_labels_to_integers(nx.grid_2d_graph(40, 40)))
    monkeypatch.setattr(np, "isin", None)
    assert sc.kernelize(G, 2, keep=[0]).lower_bound > 0
    monkeypatch.setattr(sc.check, "packing_bound", None)
    assert sc.solve(G, 2, keep=[0], work_limit=0.02).lower_bound > 0


def test_a_solution_can_be_replaced():
    best = sc.solve([("a", "b"), ("b", "c")], weight={"a": 1, "b": 5, "c": 2.5})
    same, weaker = dataclasses.replace(best), dataclasses.replace(best, lower_bound=2)
    assert (same.weight, same.kept, same.optimal) == (3.5, {"b"}, True)
    assert (weaker.weight, weaker.optimal, weaker.upper_bound) == (3.5, False, 6.5)
    other = dataclasses.replace(best, deleted={"b"})
    assert (other.weight, other.kept, other.status) == (5, {"a", "c"}, "stopped")
    assert dataclasses.asdict(best) == {"deleted": {"a", "c"}, "lower_bound": 3.5}


def test_rules_can_be_left_out():
    cycle = nx.cycle_graph(30)
    assert sc.kernelize(cycle).stats["fold"].applied
    assert "fold" not in sc.kernelize(cycle, without=["fold"], threads=1).stats
    for without in ["folding"], [3], ["overdrawn"]:
        with pytest.raises(sc.StarcrownError, match="rule"):
            sc.kernelize(cycle, without=without)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({"threads": 0}, "threads must be at least 1"),
        ({"work_limit": -1}, "work_limit must be non-negative"),
        ({"work_limit": "1"}, "work_limit must be a number"),
        ({"gap": float("nan")}, "gap must be non-negative"),
        ({"gap": Decimal(-1)}, "gap must be non-negative"),
        ({"options": ["lp"]}, "options must be a mapping"),
        ({"options": {"lp": "no"}}, "numbers or booleans"),
        ({"options": {"simplex": 1}}, '"simplex" is none of the options: rules, exact, annealing'),
        ({"options": {"lp": -1}}, "from 0 to 1000"),
    ],
)
def test_bad_arguments(arguments, cause):
    with pytest.raises(sc.StarcrownError, match=cause):
        sc.solve([(0, 1)], **arguments)


def test_the_flags(run):  # noqa: F811
    sc.write_graph(HOPELESS, "hard.gr")
    flags = ["--work-limit", 0.05, "--threads", 2, "--option", "lp=0", "--by-label"]
    status, out, said = run("solve", "hard.gr", *flags, "--json", "-v")
    report = json.loads(out)
    same = sc.solve(HOPELESS, work_limit=0.05, threads=2, options={"lp": False}, by_label=True)
    assert status == 0 and report["deleted"] == sorted(v + 1 for v in same.deleted)
    for key in "status", "gap", "kept_weight", "upper_bound":
        assert report[key] == getattr(same, key)
    assert "lp" not in report["stats"] and report["stats"]["annealing"]["solutions"]
    assert "method" in said and "annealing" in said
    assert json.loads(run("solve", "hard.gr", "--gap", 0.9, "--json")[1])["status"] == "gap"
    assert run("solve", "hard.gr", "--option", "simplex=1")[0] == 2
    assert run("solve", "hard.gr", "--option", "lp")[0] == 2
    assert set(METHODS) < {line.split()[0] for line in run("options")[1].splitlines()}
    assert "fold" not in run("kernel", "square.gr", "--without", "fold", "--threads", 1, "-v")[2]
