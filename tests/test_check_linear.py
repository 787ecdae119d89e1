"""The checker of the linear program's multipliers, against brute force and against Rust."""

import itertools
import random

import networkx as nx
import numpy as np
import pytest
import starcrown as sc
from solving_cases import alone, brute_force, small_graph
from starcrown._input.instance import Instance
from starcrown._input.problem import Problem
from starcrown._native.solve import Solver
from starcrown._solve import certificates
from starcrown._solve.deadline import Deadline
from starcrown.check import Multipliers, linear_limit
from starcrown.check.linear import BLOCK, CLIQUE, CYCLE
from starcrown.errors import CertificateError


def problem_of(G, capacities, weights=None, pinned=()):
    csr = Instance.from_arguments(G, 0, "warn").problem.graph
    capacities = np.full(len(G), capacities, dtype=np.uint32)
    return Problem(csr, capacities, weights, np.array(pinned, dtype=np.uint32))


def multipliers(G, cuts, plain=None, exponent=0):
    """Each cut is a family, a multiplier, and terms for its vertices and for its edges."""
    edges = sorted(map(tuple, map(sorted, G.edges)))
    columns = {edge: len(G) + number for number, edge in enumerate(edges)}
    terms = [[*vs, *((columns[min(e), max(e)], a) for e, a in es)] for _, _, vs, es in cuts]
    plain = [0] * (len(G) + len(edges)) if plain is None else plain
    return Multipliers(
        exponent,
        np.array([*plain, *(cut[1] for cut in cuts)], dtype=np.int64),
        np.array([cut[0] for cut in cuts], dtype=np.uint8),
        np.array([len(row) for row in terms], dtype=np.uint32),
        np.array([column for row in terms for column, _ in row], dtype=np.uint32),
        np.array([value for row in terms for _, value in row], dtype=np.int32),
    )


def walk(vertices, marks):
    steps = zip(vertices, [*vertices[1:], vertices[0]], strict=True)
    return [(v, 0) for v in vertices], list(zip(steps, marks, strict=True))


def test_each_family_proves_its_own_example():
    K, C5, C4 = nx.complete_graph(6), nx.cycle_graph(5), nx.cycle_graph(4)
    clique = multipliers(K, [(CLIQUE, 2, [(v, 2) for v in K], [])], [1] * 6 + [0] * 15, -1)
    assert linear_limit(problem_of(K, 2), clique) == 3
    cycle = multipliers(C5, [(CYCLE, 1, *walk(list(C5), [-1] * 5))])
    assert linear_limit(problem_of(C5, 0), cycle) == 2
    block = multipliers(C4, [(BLOCK, 1, [(v, 1) for v in C4], [])])
    assert linear_limit(problem_of(C4, 1), block) == 2
    assert linear_limit(problem_of(C4, 1), block, lambda: False) is None


def test_no_multipliers_prove_too_much():
    for seed in range(400):
        rng = random.Random(seed)
        G = small_graph(rng, 9)
        capacities = [rng.randint(0, 3) for _ in G]
        members = rng.sample(list(G), rng.randint(1, len(G)))
        inside = [(edge, rng.randint(-3, 3)) for edge in G.subgraph(members).edges]
        level = rng.randint(1, 3)
        cuts = [
            (BLOCK, rng.randint(0, 8), [(v, rng.randint(-2, 5)) for v in members], inside),
            (CLIQUE, rng.randint(0, 8), [(v, level) for v in next(nx.find_cliques(G))], []),
        ]
        for cycle in nx.cycle_basis(G)[:1]:
            marks = [rng.choice([-1, 1]) for _ in cycle[1:]]
            marks.append(1 if marks.count(-1) % 2 else -1)
            cuts.append((CYCLE, rng.randint(0, 8), *walk(cycle, marks)))
        plain = [rng.choice([0, 0, 1, 4]) for _ in range(len(G) + len(G.edges))]
        exponent = rng.choice([-2, 0, 70])
        weights = np.array([rng.randint(0, 9) << max(exponent, 0) for _ in G], dtype=object)
        pinned = [0] * rng.randint(0, 1)
        problem = problem_of(G, capacities, weights, pinned)
        deleted = brute_force(G, capacities, weights, pinned)
        best = sum(weights) - sum(weights[v] for v in deleted)
        assert linear_limit(problem, multipliers(G, cuts, plain, exponent)) >= best, seed


def test_a_block_gets_the_greatest_value_of_its_solutions():
    for seed in range(100):
        rng = random.Random(seed)
        G = small_graph(rng, 8)
        capacities = [rng.randint(0, 3) for _ in G]
        own = [rng.randint(0, 6) for _ in G]
        shared = {edge: rng.randint(-3, 0) for edge in G.edges}
        subsets = (s for size in range(len(G) + 1) for s in itertools.combinations(G, size))
        values = [
            sum(own[v] for v in s) + sum(a for (u, v), a in shared.items() if u in s and v in s)
            for s in subsets
            if all(len(set(G[v]) & set(s)) <= capacities[v] for v in s)
        ]
        given = multipliers(G, [(BLOCK, 1, list(enumerate(own)), list(shared.items()))])
        unbarred = sum(-a for (u, v), a in shared.items() if capacities[u] and capacities[v])
        limit = linear_limit(problem_of(G, capacities, np.array(own)), given)
        assert limit == max(values) + unbarred, seed


@pytest.mark.parametrize(
    ("cut", "complaint"),
    [
        ((CLIQUE, 1, [(0, 1), (1, 1), (2, 1)], []), "0-2, which is not an edge"),
        ((CLIQUE, 1, [(0, 1), (0, 1)], []), "0-0, which is not an edge"),
        ((CLIQUE, -1, [(0, 1), (1, 1)], []), "negative"),
        ((CYCLE, 1, *walk([0, 1, 2, 3], [-1] * 4)), "even number"),
        ((CYCLE, 1, [(0, 1), (1, 1), (2, 1)], [((0, 1), -1)] * 3), "not an edge"),
        ((CYCLE, 1, [(0, 1), (1, 1)], [((0, 1), -1)]), "as many edges"),
        ((BLOCK, 1, [(0, 1), (1, 1)], [((1, 2), 1)]), "leaves its block"),
        ((BLOCK, 1, [(0, 1), (0, -1)], []), "distinct"),
        ((BLOCK, 1, [], [((1, 2), 1)]), "no vertices"),
        ((BLOCK, 1, [(8, 1)], []), "do not fit"),
        ((3, 1, [(0, 1)], []), "do not fit"),
    ],
)
def test_a_false_row_is_refused(cut, complaint):
    G = nx.cycle_graph(4)
    with pytest.raises(CertificateError, match=complaint):
        linear_limit(problem_of(G, 1), multipliers(G, [cut]))


def search_until(problem, is_enough):
    solver = Solver(problem, alone("lp"), only=())
    while not solver.certified_components() or not is_enough(solver.certificate(1)[1]):
        assert solver.advance(0) is None
    return solver


@pytest.mark.parametrize("scale", [None, 1, 1 << 90])
def test_rust_and_the_checker_agree_on_every_family(scale):
    rng = random.Random(0)
    G = nx.connected_watts_strogatz_graph(200, 12, 0.3, seed=0)
    weights = scale and np.array([rng.randint(50, 99) * scale for _ in G], dtype=object)
    problem = problem_of(G, [rng.randint(0, 2) for _ in G], weights, [3, 100])
    search = search_until(problem, lambda fields: len(set(fields[2])) == 3)
    claimed, fields = search.certificate(1)
    assert set(fields[2]) == {CLIQUE, CYCLE, BLOCK}
    fields_of_problem, kept, _ = search.task(1)
    component = Problem(*fields_of_problem)
    assert linear_limit(component, Multipliers(*fields)) == claimed
    assert claimed >= component.weigh(np.flatnonzero(kept))


def test_a_limit_that_its_multipliers_do_not_prove_is_an_error():
    problem = problem_of(nx.random_regular_graph(12, 300, seed=0), 2)
    search = search_until(problem, lambda fields: len(fields[2]) > 0)
    claimed, fields = search.certificate(1)

    class Claiming:
        def __init__(self, limit):
            self.certificate = lambda _: (limit, fields)
            self.certified_components = lambda: [(1, 100)]
            self.task = search.task

    assert certificates.confirm(Claiming(claimed), Deadline(None)) == 1
    assert certificates.confirm(Claiming(claimed - 1), Deadline(0)) == 0
    with pytest.raises(CertificateError, match=f"limit of {claimed}, not {claimed - 1}"):
        certificates.confirm(Claiming(claimed - 1), Deadline(None))


def test_solve_confirms_its_bound(monkeypatch):
    counts, confirm = [], certificates.confirm
    monkeypatch.setattr(certificates, "GRACE", 30)
    monkeypatch.setattr(certificates, "confirm", lambda *given: counts.append(confirm(*given)))
    sc.solve(nx.random_regular_graph(12, 600, seed=0), 3, time_limit=1)
    assert counts == [1]
