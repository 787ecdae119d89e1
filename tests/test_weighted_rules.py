"""The rules for weights, bounds and pins: the checker accepts their steps, and they scale."""

import random
import re
from collections import Counter
from pathlib import Path

import families
import numpy as np
import pytest
import starcrown as sc
import trials
from starcrown import check
from starcrown._input.problem import Problem
from starcrown._native import reduce

NOTHING = np.empty(0, dtype=np.uint32)
ALL_RULES = [name for name, _ in reduce.RULES]
WEIGHTED_RULES = [name for name, is_weighted in reduce.RULES if is_weighted]


def checked(problem, only=None, induced=False, given=NOTHING, effort=1):
    """The reduction, once the checker has accepted it and its lower bound."""
    claim = reduce.kernelize(problem, given, induced, only, effort=effort)
    check.check_reduction(problem, given, induced, claim)
    capacities = problem.capacities if np.isscalar(problem.capacities) else claim["capacities"]
    kernel = Problem(claim["graph"], capacities, claim["weights"], claim["pinned"])
    assert check.packing_bound(kernel, *reduce.star_packing(kernel)) >= 0
    return claim


def fired(claim):
    return {name for name, applied, *_ in claim["stats"] if applied}


def random_problem(rng, n):
    graph, d = trials.random_graph(rng, n), rng.choice([0, 0, 1, 1, 2, 3])
    if rng.random() < 0.2:
        # Twins are rare by chance, so make the last vertex a twin of the first.
        edges = [(u, v) for u, v in graph.edges() if n - 1 not in (u, v)]
        graph = sc.Graph(edges + [(n - 1, u + v) for u, v in edges if 0 in (u, v)], n)
    capacities = np.array([rng.randint(0, d) if rng.random() < 0.3 else d for _ in range(n)])
    capacities = capacities.astype(np.uint32) if rng.random() < 0.2 else d
    least, most = rng.choice([(1, 2), (-1, 9), (1, 200), (2**70, 2**70 + 3), (1, 2**70)])
    weights = np.array([rng.randint(least, most) for _ in range(n)], dtype=object)
    pinned = set()
    for v in rng.sample(range(n), n // 4) if rng.random() < 0.3 else ():
        kept = np.isin(np.arange(n), [v, *pinned])
        if not check.first_violation(graph._csr, ~kept, capacities):
            pinned.add(v)
    weights = None if rng.random() < 0.15 else weights
    return Problem(graph._csr, capacities, weights, np.array(sorted(pinned), dtype=np.uint32))


def test_random_sets_of_rules_pass_the_checker():
    rng, counts = random.Random(0), Counter()
    for turn in range(4000):
        problem = random_problem(rng, rng.randint(4, 14 if turn % 4 else 70))
        share = rng.random()
        only = rng.choice([None, [name for name in ALL_RULES if rng.random() < share]])
        given = np.setdiff1d(rng.sample(range(4), turn % 2), problem.pinned).astype(np.uint32)
        induced, effort = rng.random() < 0.2, rng.choice([1, 1, 2])
        counts.update(fired(checked(problem, only, induced, given, effort)))
    expected = [*WEIGHTED_RULES, "pieces", "growth", "window"]
    assert all(counts[name] >= 10 for name in expected), counts


@pytest.mark.parametrize("family", families.FAMILIES)
def test_the_hard_families_give_checked_kernels(family):
    rng = np.random.default_rng(0)
    small, large = (
        sc.Graph(*families.shuffled(families.FAMILIES[family](n))) for n in (2000, 10**5)
    )
    for d in range(3):
        checked(Problem(small._csr, d, rng.integers(1, 200, small.num_vertices)))
        weights = rng.integers(1, 200, large.num_vertices)
        claim = reduce.kernelize(Problem(large._csr, d, weights), NOTHING, False)
        everything = np.arange(len(claim["ids"]), dtype=np.uint32)
        lifted = reduce.lift(claim["lifting"], large.num_vertices, everything)
        assert sc.is_deletion_set(large, lifted, d)
        assert weights[lifted].sum() <= claim["offset"] + claim["weights"].sum()


@pytest.mark.parametrize("d", [0, 1])
def test_a_graph_that_is_renumbered_inside_gives_a_checked_kernel(d):
    rng = random.Random(d)
    parts = [trials.random_graph(rng, rng.randint(10, 80)).edge_array for _ in range(150)]
    edges = np.vstack([part + 80 * place for place, part in enumerate(parts)])
    # Renumbering starts at 2**19 vertices.
    numbers = np.random.default_rng(d)
    graph = sc.Graph(numbers.permutation(2**19)[edges], 2**19)
    claim = checked(Problem(graph._csr, d, numbers.integers(1, 200, 2**19)))
    assert {"exchange", "leaves" if d else "sets"} <= fired(claim)


@pytest.mark.parametrize("rule", [*WEIGHTED_RULES, "pieces"])
def test_each_rule_is_documented_and_fires_on_its_example(rule):
    page = (Path(__file__).parents[1] / "docs" / "internals" / "rules-weights.md").read_text(
        "utf-8"
    )
    section = page.partition(f"\n### {rule.title()}\n")[2]
    d, edges, listed = re.search(r"Example, d = (\d): `(.*?)`, with `(.*?)`", section).groups()
    graph = sc.Graph([edge.split("-") for edge in edges.split()])
    listed = dict(entry.split("=") for entry in listed.split())
    weights = np.array([int(listed.get(label, 1)) for label in graph.labels])
    assert rule in fired(checked(Problem(graph._csr, int(d), weights), [rule]))
