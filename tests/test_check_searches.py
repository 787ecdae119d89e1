"""The checker's exact searches agree with brute force, and with each other on larger pieces."""

import random
from itertools import combinations
from types import SimpleNamespace

import highspy
import networkx as nx
import numpy as np
import pytest
import starcrown as sc
from solving_cases import rows_of
from starcrown._input.problem import Problem
from starcrown.check import branch, cutting, elimination, sweep
from starcrown.check.optimum import least_cost
from starcrown.check.ordering import narrow_order
from starcrown.check.state import State
from test_check_soundness import EFFORT, after, live_rows, optimum, random_problem


def as_lists(graph):
    return list(map(list, rows_of(graph).values()))


def eliminate(rows, capacities, weights, budget):
    return elimination.Plan(rows, capacities).least_cost(weights, budget)


def compare_with_brute_force(search, trials):
    rng = random.Random(1)
    for _ in range(trials * EFFORT):
        state = State(
            random_problem(rng, rng.randint(0, 3), rng.random() < 0.7, rng.random() < 0.5)
        )
        least, rows = optimum(state), list(map(list, live_rows(state).values()))
        enough = state.weigh(state.neighbors.live() - state.pinned)
        for budget in {enough, min(least, enough), min(max(least - 1, 0), enough)}:
            weights = [min(weight, budget + 1) for weight in state.weight]
            found = search(rows, state.capacity, weights, budget)
            assert min(found, budget + 1) == min(least, budget + 1)


@pytest.mark.parametrize(
    ("search", "trials"),
    [
        (branch.least_cost, 1000),
        (sweep.least_cost, 1000),
        (eliminate, 100),
        (cutting.least_cost, 80),
    ],
)
def test_searches_agree_with_brute_force(search, trials):
    compare_with_brute_force(search, trials)


def test_a_join_in_parts_agrees_with_brute_force(monkeypatch):
    monkeypatch.setattr(elimination, "CELLS_AT_ONCE", 8)
    compare_with_brute_force(eliminate, 30)


def test_false_multipliers_only_cost_time(monkeypatch):
    rng, genuine = np.random.default_rng(0), highspy.Highs.getSolution

    def distorted(highs):
        solution = genuine(highs)
        duals, values = np.array(solution.row_dual), np.array(solution.col_value)
        duals *= rng.choice([1, 1, 1, 0.5, -1], len(duals))
        duals[0] = rng.choice([duals[0], duals[0], np.nan, -1e30])
        return SimpleNamespace(row_dual=duals, col_value=rng.permutation(values))

    monkeypatch.setattr(highspy.Highs, "getSolution", distorted)
    monkeypatch.setattr(cutting, "CUT_ROUNDS", 1)
    compare_with_brute_force(cutting.least_cost, 25)


def test_the_searches_agree_on_larger_pieces():
    rng = random.Random(2)
    for trial in range(60 * EFFORT):
        count, d, most = rng.randint(12, 30), rng.randint(0, 3), rng.choice([1, 3, 100])
        edges = [(u, v) for u, v in combinations(range(count), 2) if v - u < 6 * rng.random()]
        rows = as_lists(sc.Graph(edges, num_vertices=count))
        piece = rows, [rng.randint(0, d) for _ in rows], [rng.randint(1, most) for _ in rows]
        least = sweep.least_cost(*piece, most * count)
        for search in (branch.least_cost, (eliminate, cutting.least_cost, least_cost)[trial % 3]):
            assert search(*piece, most * count) == search(*piece, least) == least
            assert least == 0 or search(*piece, least - 1) >= least


@pytest.mark.parametrize("unit", [1, 7, 10**30])
def test_a_wide_piece_with_pins_is_solved_in_its_weights_own_unit(unit):
    rng = random.Random(unit)
    rows = as_lists(sc.Graph(list(nx.gnp_random_graph(42, 0.3, 1).edges)))
    weights = [rng.randint(1, 3) * unit for _ in rows[1:]]
    total = sum(weights)
    least = branch.least_cost(rows, [1] * 42, [total + 1, *weights], total)
    for budget in (least - 1, least, least + 1):
        found = least_cost(rows, [1] * 42, [budget + 1, *weights], budget)
        assert min(found, budget + 1) == min(least, budget + 1)


@pytest.mark.parametrize(
    ("G", "d"),
    [
        (nx.grid_2d_graph(6, 25), 2),
        (nx.grid_2d_graph(9, 9), 1),
        (nx.powerlaw_cluster_graph(150, 3, 0.6, seed=0), 1),
        (nx.gnp_random_graph(70, 0.5, seed=0), 0),
    ],
    ids=["narrow", "less narrow", "wide", "dense"],
)
def test_a_large_component_must_be_solved_exactly(G, d):
    graph = sc.Graph(list(nx.convert_node_labels_to_integers(G).edges))
    solution, vertices = sc.solve(graph, d), range(graph.num_vertices)
    words = [0, len(vertices), *vertices, *solution.deleted]
    assert after(Problem(graph._csr, d), ("component", words))
    extra = min(set(vertices).difference(solution.deleted))
    assert not after(Problem(graph._csr, d), ("component", [*words, extra]))


def test_only_a_narrow_piece_is_given_an_order_to_sweep():
    rng = random.Random(3)
    names = [0, *rng.sample(range(1, 60), 59)]
    ladder = sc.Graph([(names[v], names[v + step]) for step in (1, 2) for v in range(60 - step)])
    order = narrow_order(as_lists(ladder), [2] * 60)
    assert order[0] == 0
    assert sorted(order) == list(range(60))
    assert narrow_order(as_lists(sc.Graph(combinations(names, 2))), [2] * 60) is None
