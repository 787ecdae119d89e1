"""Random instances through random sets of rules, judged by brute force or by HiGHS.

The test suite runs a few thousand, and `scripts/long-test` runs this file for more.
"""

import argparse
import random
from collections import Counter
from itertools import combinations

import highspy
import starcrown as sc
from solving_cases import brute_force, rows_of
from starcrown._input.instance import Instance
from starcrown._native import reduce
from starcrown._reduce.reduction import reduce_instance
from starcrown.kernel import kernel_of

RULES = [name for name, is_weighted in reduce.RULES if not is_weighted]


def random_graph(rng, n):
    """Sparse, dense, clique-rich, path-like, hub-heavy or nearly regular."""

    def scattered(count):
        return [rng.sample(range(n), 2) for _ in range(count)]

    kind, hubs = rng.randrange(6), rng.randint(1, 1 + n // 5)
    # HiGHS takes many seconds on a larger graph that is dense, and no rule applies to one.
    most = 5 if n < 20 else 3
    if kind == 0:
        edges = scattered(rng.randint(n // 2, most * n // 2))
    elif kind == 1:
        edges = scattered(rng.randint(2 * n, 5 * n) if n < 20 else 7 * n // 4)
    elif kind == 2:
        cliques = [rng.sample(range(n), min(n, rng.randint(2, 6))) for _ in range(1 + n // 3)]
        edges = [pair for clique in cliques for pair in combinations(clique, 2)]
    elif kind == 3:
        edges = [(max(v - rng.choice([1, 1, 1, 2, 3]), 0), v) for v in range(1, n)]
        edges += scattered(rng.randint(0, 1 + n // 4))
    elif kind == 4:
        edges = [(rng.randrange(hubs), v) for v in range(n) for _ in range(rng.randint(1, 3))]
        edges += scattered(rng.randrange(n))
    else:
        ends = list(range(n)) * rng.randint(3, most)
        rng.shuffle(ends)
        edges = zip(ends[::2], ends[1::2], strict=False)
    names = rng.sample(range(n), n)
    return sc.Graph([(names[u], names[v]) for u, v in edges if u != v], n)


def by_highs(graph, d):
    if not graph.num_edges:
        return set()
    model = highspy.Highs()
    model.silent()
    model.setOptionValue("mip_rel_gap", 0.0)
    model.setOptionValue("threads", 1)
    deleted = [model.addBinary(obj=1.0) for _ in range(graph.num_vertices)]
    for v, row in rows_of(graph).items():
        for leaves in [[u] for u in row if u > v] if d == 0 else [row]:
            if (excess := len(leaves) - d) > 0:
                model.addConstr(sum(deleted[u] for u in leaves) + excess * deleted[v] >= excess)
    model.run()
    assert model.getModelStatus() == highspy.HighsModelStatus.kOptimal
    return {v for v, value in enumerate(model.getSolution().col_value) if value > 0.5}


def wasteful_solution(rng, graph, d):
    """Keeps vertices in a random order while it can, and skips some. It deletes helpers too."""
    rows, kept = rows_of(graph), set()
    for v in rng.sample(range(len(rows)), len(rows)):
        trial = kept | {v}
        fits = all(len(trial.intersection(rows[u])) <= d for u in [v, *rows[v]] if u in trial)
        if fits and rng.random() < 0.9:
            kept = trial
    return set(range(len(rows))) - kept


def trial(rng, n, solve, rule=None):
    """Checks one instance, with `rule` alone if given, and returns the rules that fired."""
    graph, d = random_graph(rng, n), rng.choice([0, 0, 0, 1, 1, 2, 3, 4])
    share = rng.random()
    only = rng.choice([None, [rng.choice(RULES)], [r for r in RULES if rng.random() < share]])
    only = [rule] if rule else only
    rules = rng.choice(["all", "all", "all", "induced"])
    effort = 2 if rule in ("window", "detour", "relaxation") else rng.choice([1, 1, 2])
    try:
        instance = Instance.from_arguments(graph, d, "warn")
        kernel = kernel_of(reduce_instance(instance, rules, effort=effort, only=only))
        kernel.verify()
        optimum, rest = len(solve(graph, d)), solve(kernel.graph, d)
        assert kernel.lower_bound <= optimum == kernel.offset + len(rest) == len(kernel.lift(rest))
        kernel.lift(wasteful_solution(rng, kernel.graph, d))
        assert kernel.within_bound or d > 1 or only is not None
    except Exception as error:
        case = f"{d=}, {rules=}, {effort=}, {only=}, {n=}"
        raise AssertionError(f"{case}, {list(graph.edges())}") from error
    return [name for name, row in kernel.stats.items() if row.applied]


def run(seed, small, medium):
    rng, fired = random.Random(seed), Counter()
    for _ in range(small):
        fired.update(trial(rng, rng.randint(4, 13), brute_force))
    for _ in range(medium):
        fired.update(trial(rng, rng.randint(30, 80), by_highs))
    return fired


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--small", type=int, default=100_000, help="graphs for brute force")
    parser.add_argument("--medium", type=int, default=1000, help="graphs for HiGHS")
    options = parser.parse_args()
    counts = run(options.seed, options.small, options.medium)
    print("No fault found. Graphs on which each rule fired:", dict(counts.most_common()))
