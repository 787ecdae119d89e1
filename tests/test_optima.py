"""`prefer`, `repair`, `solutions`, `backbone` and the reasons, against brute force."""

import itertools
import pickle
import random
import signal
import warnings
from decimal import Decimal

import networkx as nx
import numpy as np
import pandas as pd
import pytest
import starcrown as sc
from scipy.spatial import Delaunay
from solving_cases import stubborn
from starcrown._optima.narrowing import Narrowing
from starcrown._optima.stages import Stages

SEEDS = range(150)


def random_case(seed):
    """A graph on 0..n-1, and the arguments that restrict its solutions."""
    rng = random.Random(seed)
    n = rng.randint(1, 9)
    G = nx.gnp_random_graph(n, rng.choice([0.2, 0.4, 0.7]), seed=seed)
    d = [rng.randint(0, 2) for _ in G] if seed % 5 == 4 else seed % 3
    pins = rng.sample(range(n), min(n, rng.choice([0, 0, 1, 3])))
    keep = pins[::2] if sc.is_deletion_set(G, set(G) - set(pins[::2]), d) else pins[:1]
    return rng, G, {"d": d, "keep": set(keep), "delete": set(pins[1::2])}


def fits(G, kept, d):
    return all(len(kept & G[v].keys()) <= (d[v] if isinstance(d, list) else d) for v in kept)


def best_sets(G, score, d, keep, delete):
    """Every set that may stay and has the highest score."""
    free = set(G) - keep - delete
    subsets = (keep | set(s) for k in range(len(G) + 1) for s in itertools.combinations(free, k))
    allowed = [frozenset(kept) for kept in subsets if fits(G, kept, d)]
    top = max(map(score, allowed))
    return {kept for kept in allowed if score(kept) == top}


def random_levels(rng, n):
    """Up to 60, which overflow any one weight."""
    kinds = [
        lambda: [1] * n,
        lambda: [rng.random() < 0.3 for _ in range(n)],
        lambda: [rng.randint(-1, 2) for _ in range(n)],
        lambda: [Decimal(rng.randint(0, 2)) / 8 for _ in range(n)],
        lambda: [10**25 + (rng.random() < 0.2) for _ in range(n)],
    ]
    return [rng.choice(kinds)() for _ in range(rng.choice([1, 2, 3, 4, 60]))]


def sums(levels):
    return lambda kept: tuple(sum(level[v] for v in kept) for level in levels)


@pytest.mark.parametrize("seed", SEEDS)
def test_prefer(seed):
    rng, G, rules = random_case(seed)
    levels = random_levels(rng, len(G))
    best = sc.solve(G, prefer=levels, **rules)
    assert best.optimal and best.kept in best_sets(G, sums(levels), **rules)
    assert best.totals == sums(levels)(best.kept)
    assert best.weight == best.lower_bound == sums(levels)(best.deleted)[0]


@pytest.mark.parametrize("seed", SEEDS)
def test_a_strict_order(seed):
    rng, G, rules = random_case(seed)
    levels = random_levels(rng, len(G))[: rng.randint(0, 3)]
    p, ties = [rng.choice([1e-300, 1e-8, 0.5]) for _ in G], [rng.randint(0, 1) for _ in G]
    order = sorted(G, key=lambda v: (p[v], -ties[v]))
    best = sc.solve(G, prefer=[*levels, sc.Strict(p, smallest_first=True), ties], **rules)
    (expected,) = best_sets(G, lambda s: (sums(levels)(s), [v in s for v in order]), **rules)
    assert best.optimal and best.kept == expected
    if not levels:
        assert best.lower_bound <= sc.solve(G, **rules).size


@pytest.mark.parametrize("seed", SEEDS)
def test_solutions_and_backbone(seed):
    rng, G, rules = random_case(seed)
    levels = [[[1] * len(G)], [[rng.randint(-1, 2) for _ in G]], random_levels(rng, len(G))][
        seed % 4 % 3
    ]
    arguments = [{}, {"weight": levels[0]}, {"prefer": levels}][seed % 4 % 3] | rules
    expected = best_sets(G, sums(levels), **rules)
    found = list(optima := sc.solutions(G, **arguments))
    assert optima.complete and all(each.optimal for each in found)
    assert len(found) == len(expected) and {frozenset(each.kept) for each in found} == expected
    always, ever = frozenset.intersection(*expected), frozenset.union(*expected)
    assert sc.backbone(G, **arguments) == sc.Backbone(always, set(G) - ever, ever - always, set())


@pytest.mark.filterwarnings("ignore:no vertex of the start")
@pytest.mark.parametrize("seed", SEEDS)
def test_repair(seed):
    rng, G, rules = random_case(seed)
    levels = random_levels(rng, len(G))[:3] if seed % 2 else [[1] * len(G)]
    arguments = rules | ({"prefer": levels} if seed % 2 else {})
    before = G.subgraph(v for v in G if rng.random() < 0.7).copy()
    before.add_edge("gone", "too")
    earlier = sc.solve(before, 1 - seed % 2)
    # A plain set does not say which vertices are new.
    for start, known in (earlier, set(before) & set(G)), (earlier.deleted, set(G)):

        def score(kept, known=known):
            return sums(levels)(kept), -sum((v in kept) == (v in earlier.deleted) for v in known)

        best = sc.solve(G, start=start, repair=True, **arguments)
        assert best.optimal and best.kept in best_sets(G, score, **rules)


@pytest.mark.parametrize("seed", SEEDS[:60])
def test_the_reasons(seed):
    rng, G, rules = random_case(seed)
    weight, d = [rng.randint(1, 3) for _ in G], np.broadcast_to(rules["d"], len(G))
    best = sc.solve(G, weight=weight, **rules)
    frame = best.to_frame()
    assert list(frame) == ["vertex", "kept", "weight", "because", "representative"]
    assert list(frame["vertex"][best.mask]) == sorted(best.kept) and list(frame["weight"]) == weight
    assert list(frame["kept"]) == list(best.mask)
    for v, is_kept, _, because, representative in frame.itertuples(index=False):
        beside = best.kept & G[v].keys()
        full = {u for u in beside if len(best.kept & G[u].keys()) == d[u]}
        assert set(because) == (set() if is_kept else beside if len(beside) > d[v] else full)
        assert representative == max(because, key=lambda u: (weight[u], -u), default=None)
        assert is_kept or because or v in rules["delete"]
        assert v in rules["delete"] or fits(G, best.kept - set(because) | {v}, list(d))


def test_the_mask_is_in_the_order_of_the_rows():
    X = pd.DataFrame({"x": [5, 0, 1, 2]}, index=[9, 7, 8, 3])
    best = sc.solve(sc.Graph.from_points(X, 1))
    assert list(X[best.mask].index) == [9, 7, 3] and best.totals is None
    assert list(pickle.loads(pickle.dumps(best)).mask) == [True, True, False, True]
    with pytest.raises(sc.InputError, match="does not know its graph"):
        sc.Solution({1}, 1).to_frame()


def test_names_signs_and_sets():
    G = nx.path_graph("abcd")
    nx.set_node_attributes(G, dict(zip(G, [0.5, 0.25, 0.125, 0.25], strict=True)), "missing")
    best = sc.solve(G, prefer=["count", "-missing"])
    assert best.kept == {"b", "d"} and best.totals == (2, 0.5)
    assert sc.solve(G, prefer=["count", {"c"}]).kept == {"a", "c"}
    assert sc.solve(G, prefer="strict:-missing").kept == {"a", "c"}
    with pytest.warns(sc.StarcrownWarning, match="rank 'count' before it"):
        assert sc.solve(G, prefer=[{"a"}, "-missing"]).kept == {"a"}


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"prefer": []}, "at least one"),
        ({"prefer": [1, 2, 3]}, "entry 1: .* inside the list"),
        ({"prefer": {0: 1}}, "must be a list"),
        ({"prefer": ["count", "absent"]}, "'absent'"),
        ({"prefer": [[1, 2]]}, "2 values for 3 vertices"),
        ({"prefer": [sc.Strict([1, np.nan, 2])]}, "vertex 1 has no value"),
        ({"prefer": [sc.Strict(["a", "b", "c"])]}, "not a number"),
        ({"prefer": ["count"], "weight": [1, 2, 3]}, "in place of weight"),
        ({"prefer": [sc.Strict([1, 2, 3])], "target": 1}, "strict order"),
        ({"repair": True}, "needs a start"),
        ({"repair": "yes", "start": [0]}, "True or False"),
        ({"repair": True, "start": "ab"}, "set, list or array"),
    ],
)
def test_bad_arguments(arguments, message):
    with pytest.raises((sc.InputError, sc.InputTypeError), match=message):
        sc.solve(sc.Graph([(0, 1), (1, 2)]), **arguments)


def test_many_levels_on_a_large_graph():
    """One level for each vertex is a strict order."""
    G = nx.gnm_random_graph(300, 270, seed=1)
    for d in 0, 1:
        best = sc.solve(G, d, prefer=["count", *np.eye(len(G), dtype=bool)])
        strict = sc.solve(G, d, prefer=["count", sc.Strict(range(0, -len(G), -1))])
        assert best.optimal and strict.optimal and best.kept == strict.kept
        assert best.size == sc.solve(G, d).size


@pytest.mark.parametrize("d", [0, 1])
def test_the_backbone_of_a_network_agrees_with_a_solve_for_each_vertex(d):
    G = sc.Graph(nx.powerlaw_cluster_graph(120, 2, 0.5, seed=1))
    found, size = sc.backbone(G, d), sc.solve(G, d).size
    assert found.always_kept == {v for v in G.labels if sc.solve(G, d, delete={v}).size > size}
    assert found.always_deleted == {v for v in G.labels if sc.solve(G, d, keep={v}).size > size}
    assert found.either and not found.undecided


def test_the_optima_of_a_grid_and_of_many_components():
    assert sum(1 for _ in sc.solutions(nx.grid_2d_graph(12, 12))) == 2
    assert sum(1 for _ in sc.solutions(nx.cycle_graph(101))) == 101
    triangles = sc.Graph.from_sets(np.arange(3000).reshape(-1, 3))
    assert len({frozenset(s.deleted) for s in itertools.islice(sc.solutions(triangles), 50)}) == 50


@pytest.mark.parametrize("gives_up", [False, True])
def test_a_part_that_needs_the_engine(gives_up, monkeypatch):
    """A mesh reduces only without weights. An engine that is over budget leads to probes."""
    budgets, engine = [], Narrowing._engine

    def watched(self, fields, start, budget):
        budgets.append(budget)
        return (None, True) if gives_up and budget else engine(self, fields, start, None)

    monkeypatch.setattr(Narrowing, "_engine", watched)
    triangles = Delaunay(np.random.default_rng(0).random((250, 2))).simplices
    G = sc.Graph.from_sets(triangles)
    found, size = sc.backbone(G), sc.solve(G).size
    assert budgets and not found.undecided
    for v in list(G.labels)[::9]:
        assert (v in found.always_kept) == (sc.solve(G, delete={v}).size > size)
        assert (v in found.always_deleted) == (sc.solve(G, keep={v}).size > size)


def test_what_a_limit_leaves_open():
    hard = nx.gnp_random_graph(400, 0.1, seed=1)
    G = nx.union(hard, nx.path_graph("abc"))
    found = sc.backbone(G, work_limit=0.05)
    assert found == sc.Backbone({"a", "c"}, {"b"}, set(), set(hard))
    with pytest.warns(sc.StarcrownWarning, match="before all optima were listed"):
        assert not list(optima := sc.solutions(G, time_limit=0))
    assert not optima.complete
    best = sc.solve(G, prefer=["count", [v in range(200) for v in G]], time_limit=0.2)
    assert not best.optimal and best.lower_bound < best.size and sc.is_deletion_set(G, best)


def test_rounded_weights_prove_nothing():
    path, wide = [(0, 1), (1, 2)], [1e-30, 1e30, 3e-30]
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        assert not sc.solve(path, prefer=["count", wide]).optimal
        with pytest.raises(sc.InputError, match="too far apart"):
            sc.backbone(path, weight=wide)


def test_progress_hears_of_better_solutions_only():
    G, heard = stubborn(), []
    best = sc.solve(G, prefer=["count", [v % 2 for v in range(len(G))]], progress=heard.append)
    totals = [each.totals for each in heard]
    assert totals == sorted(set(totals)) and totals[-1] == best.totals
    assert all(each.lower_bound <= best.size for each in heard)
    assert not any(each.optimal for each in heard if each.totals < best.totals)


@pytest.mark.parametrize("call", ["ties", "backbone"])
def test_ctrl_c_in_a_later_stage_keeps_what_is_known(call, monkeypatch):
    G = sc.Graph.from_sets(Delaunay(np.random.default_rng(0).random((250, 2))).simplices)
    search = Stages.search

    def interrupted(*arguments):
        signal.raise_signal(signal.SIGINT)
        return search(*arguments)

    monkeypatch.setattr(Stages, "search", interrupted)
    with pytest.raises(KeyboardInterrupt) as caught:
        sc.backbone(G) if call == "backbone" else sc.solve(G, prefer=["count", range(250)])
    best = caught.value.best
    if call == "backbone":
        assert best.either and best.undecided and not best.always_kept
    else:
        assert (best.status, best.gap, best.size) == ("stopped", 0, sc.solve(G).size)


def test_by_label_holds_through_every_stage():
    edges, found = list(nx.gnm_random_graph(40, 70, seed=2).edges), set()
    for seed in range(4):
        random.Random(seed).shuffle(edges)
        G = sc.Graph([(f"v{u}", f"v{v}") for u, v in edges])
        strict = sc.solve(G, prefer=["count", sc.Strict(len)], by_label=True)
        mended = sc.solve(G, 1, start={"v1", "v2"}, repair=True, by_label=True)
        listed = itertools.islice(sc.solutions(G, by_label=True), 5)
        found.add(tuple(frozenset(each.kept) for each in (strict, mended, *listed)))
    assert len(found) == 1
