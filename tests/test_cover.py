"""Vertex cover by cliques and cores, which works on the input beside the search of the kernel."""

import random

import conflicts
import networkx as nx
import numpy as np
import pytest
import starcrown as sc
from solving_cases import only
from weighted_trials import by_highs


@pytest.mark.parametrize(
    "make",
    [
        lambda: conflicts.three_sat(150, 560, seed=0),
        lambda: conflicts.model_rb(25, seed=0),
        lambda: conflicts.colouring(300, 3, 4.6, seed=0),
    ],
)
def test_constraints_that_can_be_met_are_met(make):
    graph, least = make()
    solution = sc.solve(graph)
    assert solution.optimal and solution.size == least


def test_a_formula_that_cannot_be_met_costs_what_trying_all_assignments_gives():
    variables, clauses = 9, 110
    graph, least = conflicts.three_sat(variables, clauses, seed=1)
    G = nx.Graph(graph.edge_array.tolist())
    pairs = [edge for edge in G.edges if min(G.degree(v) for v in edge) > 3]
    triangles = [clique for clique in nx.find_cliques(G) if len(clique) == 3]
    assert (len(pairs), len(triangles)) == (variables, clauses)
    # A variable keeps one of its two vertices or, at the cost of a missed clause, neither.
    states = np.indices([3] * variables).reshape(variables, -1)
    is_kept = {pair[side]: states[at] == side for at, pair in enumerate(pairs) for side in (0, 1)}
    literals = [[is_kept[u] for v in clique for u in G[v] if u in is_kept] for clique in triangles]
    missed = (sum(a & b & c for a, b, c in literals) + (states == 2).sum(axis=0)).min()
    solution = sc.solve(graph)
    assert missed > 0 and solution.optimal and solution.size == least + missed


@pytest.mark.parametrize("seed", range(6))
def test_weights_pins_and_deletions_agree_with_highs(seed):
    rng = random.Random(seed)
    G = nx.Graph(conflicts.colouring(30, 3, 6, seed).graph.edge_array.tolist())
    G = nx.disjoint_union(G, nx.petersen_graph())
    weights = [rng.randint(1, [2, 9, 1000][seed % 3]) for _ in G]
    rest = nx.convert_node_labels_to_integers(G.subgraph(range(1, len(G))), ordering="sorted")
    deleted = by_highs(rest, [0] * len(rest), weights[1:], [4])
    cost = weights[0] + sum(weights[v + 1] for v in deleted)
    solution = sc.solve(
        G, weight=weights, keep=[5], delete=[0], options={**only("maxsat"), "rules": 0}
    )
    assert solution.optimal and solution.weight == cost
    assert solution.stats["maxsat"].closed and set(solution.stats) == {"rules", "maxsat"}


def test_progress_hears_of_the_last_solution():
    graph, least = conflicts.three_sat(150, 540, seed=0)
    sizes = []
    solution = sc.solve(graph, progress=lambda found: sizes.append(found.size))
    assert sizes == sorted(set(sizes), reverse=True)
    assert sizes[-1] == solution.size == solution.lower_bound >= least
