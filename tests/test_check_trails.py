"""`verify()` accepts the engine's own proofs, and refuses each with one step forged."""

import random
from functools import cache

import corpus
import networkx as nx
import numpy as np
import pytest
import starcrown as sc
import trials
from solving_cases import is_valid
from starcrown import check
from starcrown._input.instance import Instance
from starcrown._input.problem import Problem
from starcrown._native import reduce
from starcrown._reduce.reduction import reduce_instance
from starcrown.check.replay import KINDS, split_steps

RULES = [name for name, is_weighted in reduce.RULES if not is_weighted]
# Apart from the rest, and too large and too regular for any rule: no step may name its vertices.
BYSTANDER = nx.random_regular_graph(12, 100, seed=0)
VICTIM = 0

# Where a step has a vertex that its condition is about, if that is not its first argument.
PLACES = {"component": 2, "forcing": 2, "helpers": 2, "dissolved": 1, "relaxed": 1}
# `induced` has no arguments, and the others here need weights or unequal bounds.
OTHER_KINDS = KINDS[KINDS.index("induced") : KINDS.index("window")]


def samples():
    yield nx.Graph([(0, 0), (0, 1)]), 0, None
    yield nx.star_graph(2000), 2, ["forcing"]
    yield nx.complete_bipartite_graph(2, 3), 0, ["twin"]
    for seed in range(12):
        for G in (nx.gnm_random_graph(40, 45 + 4 * seed, seed), nx.ladder_graph(6 + seed)):
            for rule in RULES:
                yield G, seed % 2, [rule]
        yield nx.random_regular_graph(3, 8 + 2 * seed, seed), 0, ["probing", "diamond"]
        yield nx.gnm_random_graph(60, 70 + 6 * seed, seed), seed % 3, None


@cache
def kernels_by_kind():
    found = {}
    for G, d, only in samples():
        effort = 2 if only in (["window"], ["detour"], ["relaxation"]) and len(G) < 16 else 1
        instance = Instance.from_arguments(nx.disjoint_union(BYSTANDER, G), d, "delete")
        kernel = reduce_instance(instance, effort=effort, only=only)
        for index, (kind, words) in enumerate(split_steps(kernel.reduction["steps"])):
            if words:
                found.setdefault(kind, (kernel, index))
    return found


def verify_with(kernel, steps):
    words = [word for kind, rest in steps for word in (KINDS.index(kind), len(rest), *rest)]
    reduction = {**kernel.reduction, "steps": np.array(words, dtype=np.uint32)}
    sc.Kernel(kernel.instance, kernel.rules, reduction).verify()


@pytest.mark.parametrize("kind", [kind for kind in KINDS if kind not in OTHER_KINDS])
def test_a_step_about_the_wrong_vertex_fails(kind):
    kernel, index = kernels_by_kind()[kind]
    steps = list(split_steps(kernel.reduction["steps"]))
    verify_with(kernel, steps)
    steps[index][1][PLACES.get(kind, 0)] = VICTIM
    with pytest.raises(sc.CertificateError, match=rf"step {index} \({kind} "):
        verify_with(kernel, steps)


def test_a_folded_kernel_cannot_pass_as_induced():
    kernel, _ = kernels_by_kind()["fold"]
    steps = split_steps(kernel.reduction["steps"])
    forged = [("induced", []) if kind == "helpers" else (kind, words) for kind, words in steps]
    with pytest.raises(sc.CertificateError, match=r"\(induced \): a step has dropped"):
        verify_with(kernel, forged)


def weighted_problem(rng):
    """With any of weights, pins and a bound for each vertex, and the vertices to delete first."""
    count = rng.randint(4, rng.choice([12, 80]))
    graph, d = trials.random_graph(rng, count), rng.choice([0, 0, 1, 2, 3])
    if rng.random() < 0.3:
        d = np.array([rng.randint(0, d) for _ in range(count)], dtype=np.uint32)
    least, most = rng.choice([(1, 3), (1, 200), (-1, 9), (10, 12), (1, 10**25)])
    weights = np.array([rng.randint(least, most) for _ in range(count)])
    chosen = rng.sample(range(count), 4)
    pinned, given = sorted(chosen[: rng.choice([0, 0, 1, 3])]), chosen[3:] * (rng.random() < 0.2)
    if not is_valid(graph, set(range(count)).difference(pinned), d):
        pinned = []
    weights = None if rng.random() < 0.2 else weights.astype(object if most > 200 else np.int64)
    return Problem(graph._csr, d, weights, np.uint32(pinned)), np.uint32(given)


def test_the_proofs_and_packings_of_weighted_problems_pass():
    rng, seen = random.Random(0), set()
    for _ in range(1500):
        (problem, given), induced = weighted_problem(rng), rng.random() < 0.2
        only = rng.choice([None, [name for name, _ in reduce.RULES if rng.random() < 0.3]])
        claim = reduce.kernelize(problem, given, induced, only)
        check.check_reduction(problem, given, induced, claim)
        seen.update(kind for kind, _ in split_steps(claim["steps"]))
        bounds = problem.capacities if np.isscalar(problem.capacities) else claim["capacities"]
        kernel = Problem(claim["graph"], bounds, claim["weights"], claim["pinned"])
        check.packing_bound(kernel, *reduce.star_packing(kernel))
    assert seen.issuperset(KINDS[KINDS.index("helpers") : KINDS.index("window")])


@pytest.mark.skipif(not corpus.AVAILABLE, reason="needs the corpus")
@pytest.mark.parametrize("rules", ["induced", "all"])
def test_proofs_of_the_smaller_networks(rules):
    for name in sorted(set(corpus.names("network")) - set(corpus.timed_set())):
        for d in range(4):
            sc.kernelize(corpus.load(name), d, rules=rules, loops="ignore").verify()
