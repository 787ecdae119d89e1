"""The checker refuses each kind of corrupted certificate."""

import random

import networkx as nx
import numpy as np
import pytest
import starcrown as sc
from starcrown import check
from starcrown._input.arrays import NONE
from starcrown._input.problem import Problem
from starcrown.check import rows


def words(*values):
    return np.array(values, dtype=np.uint32)


# Centres 0 and 1 with leaves 2 to 5, the boundary vertex 6, and the triangle 7 8 9.
EDGES = [(0, 2), (0, 3), (1, 3), (1, 4), (1, 5), (5, 6), (0, 7), (7, 8), (8, 9), (7, 9)]
SIDES, STARS = "CCIIIITJJJ", (0, 2, 3, 1, 4, 5)


def check_decomposition(sides=SIDES, stars=STARS, more_edges=(), looped=()):
    side = np.array(["JCIT?".index(letter) for letter in sides], dtype=np.uint8)
    csr = sc.Graph([*EDGES, *more_edges])._csr
    check.check_decomposition(csr, 1, side, words(*stars), words(*looped))


@pytest.mark.parametrize(
    ("corruption", "reason"),
    [
        ({"stars": (0, 2, 3, 1, 3, 4)}, "vertex 3 is shared"),
        ({"stars": (0, 2, 3, 1, 4)}, "missing leaf"),
        ({"stars": (0, 2, 3)}, "vertex 1 of C has no star"),
        ({"stars": (0, 2, 4, 1, 3, 5)}, "0-4, which is not an edge"),
        ({"stars": (0, 2, 7, 1, 4, 5)}, "leaf 7 is not in I"),
        ({"stars": (0, 2, 10, 1, 4, 5)}, "not in the graph"),
        ({"more_edges": [(2, 3), (2, 4)]}, "vertex 2 of I has degree 2"),
        ({"more_edges": [(6, 7)]}, "vertex 6 of T has degree 2"),
        ({"sides": "CCIIIIJJJJ"}, "joins I to vertex 6 of J"),
        ({"sides": "CCIIIITJJ"}, "partition"),
        ({"sides": "CCIIIITJJ?"}, "partition"),
        ({"looped": [9]}, "looped vertex 9 is not in C"),
        ({"looped": [0]}, "centre 0"),
    ],
)
def test_corrupted_decompositions(corruption, reason):
    check_decomposition()
    with pytest.raises(sc.CertificateError, match=reason):
        check_decomposition(**corruption)


def test_decompose_checks_unless_told_not_to(monkeypatch):
    parts = {"side": np.array([2, 2], dtype=np.uint8), "stars": words(), "packing": words()}
    monkeypatch.setattr(sc._native.reduce, "decompose", lambda *_: parts)
    with pytest.raises(sc.CertificateError, match="degree 1"):
        sc.decompose([(0, 1)])
    with pytest.raises(sc.CertificateError, match="degree 1"):
        sc.decompose([(0, 1)], check=False).verify()


def test_a_false_packing_proves_no_bound():
    parts = sc.decompose(nx.cycle_graph(5))
    parts._reduced.parts["packing"] = words(0, 2)
    for member in ("lower_bound", "within_bound"):
        with pytest.raises(sc.CertificateError, match="not an edge"):
            getattr(parts, member)


@pytest.mark.parametrize(
    ("partners", "reason"),
    [
        ((1, 0, 1), "shared"),
        ((2, NONE, 0), "not an edge"),
        ((1, 0), "not on"),
        ((1, 0, 3), "not on"),
    ],
)
def test_false_fractional_matchings(partners, reason):
    with pytest.raises(sc.CertificateError, match=reason):
        check.fractional_matching_bound(sc.Graph([(0, 1), (1, 2)])._csr, words(*partners))


def packing_bound(stars=(0, 1, 1, 0, 2), amounts=(2, 3), denominator=2, scale=1, **changes):
    """On a triangle and a lone vertex, where only vertex 1 may keep a neighbour."""
    triangle, kind = sc.Graph([(0, 1), (1, 2), (0, 2)], 4)._csr, np.int64 if scale == 1 else object
    problem = Problem(triangle, words(0, 1, 0, 0), np.array([3, 3, 2, 1], kind) * scale)
    amounts = np.array(amounts, kind) * scale
    return check.packing_bound(problem._replace(**changes), words(*stars), amounts, denominator)


def test_a_packing_proves_the_sum_of_its_amounts():
    assert packing_bound() == 3
    assert packing_bound(scale=10**30) == 25 * 10**29
    assert packing_bound((), ()) == 0
    assert packing_bound((0, 1, 1, 2, 2, 0), (1, 1, 1), capacities=0, weights=None) == 2
    assert packing_bound((0, 2), (6,), pinned=words(2)) == 3


@pytest.mark.parametrize(
    ("corruption", "reason"),
    [
        ({"amounts": (4, 3)}, "vertex 0 exceed"),
        ({"amounts": (0, 5), "scale": 10**30}, "vertex 2 exceed"),
        ({"amounts": (2**62, 2**62)}, "vertex 0 exceed"),
        ({"weights": None}, "vertex 0 exceed"),
        ({"weights": np.array([3, 3, 2, -1])}, "vertex 3 exceed"),
        ({"amounts": (-1, 3)}, "negative"),
        ({"denominator": 0}, "negative"),
        ({"amounts": (2,)}, "2 stars, but 1"),
        ({"stars": (0, 1, 1, 0)}, "missing leaf"),
        ({"capacities": 0}, "missing leaf"),
        ({"stars": (0, 1, 1, 0, 0)}, "twice"),
        ({"stars": (0, 3, 1, 0, 2)}, "0-3, which is not an edge"),
        ({"stars": (0, 4, 1, 0, 2)}, "not in the graph"),
    ],
)
def test_false_packings(corruption, reason):
    with pytest.raises(sc.CertificateError, match=reason):
        packing_bound(**corruption)


@pytest.mark.parametrize("edges", [[], [(0, 1)], [(0, 1), (0, 2)], [(0, 1), (1, 2), (0, 2)]])
def test_false_subgraphs(edges):
    path = sc.Graph(nx.path_graph(5))._csr
    check.check_subgraph(path, words(1, 2, 3), sc.Graph([(0, 1), (1, 2)])._csr)
    with pytest.raises(sc.CertificateError, match="not the subgraph"):
        check.check_subgraph(path, words(1, 2, 3), sc.Graph(edges, 3)._csr)


@pytest.mark.parametrize("batch", [1, 7, 1000])
def test_violations_are_found_in_batches_of_any_size(monkeypatch, batch):
    monkeypatch.setattr(rows, "BATCH", batch)
    rng = np.random.default_rng(batch)
    for seed in range(100):
        G, d, deleted = nx.gnm_random_graph(30, 50, seed), seed % 4, rng.random(30) < 0.5
        d = rng.integers(d, 5, 30, dtype=np.uint32) if seed % 3 == 0 else d
        degrees, bounds = G.subgraph(np.flatnonzero(~deleted).tolist()).degree, np.full(30, d)
        expected = min(((v, degree) for v, degree in degrees if degree > bounds[v]), default=None)
        assert check.first_violation(sc.Graph(G)._csr, deleted, d) == expected


def hard_kernel(rules):
    G = nx.random_regular_graph(10, 90, seed=1)
    G.add_edges_from((0, leaf) for leaf in range(90, 100))
    return sc.kernelize(G, 1, rules=rules)


@pytest.mark.parametrize(
    ("rules", "key", "forge", "reason"),
    [
        ("all", "offset", lambda offset: offset + 1, "offset"),
        ("all", "steps", lambda steps: steps[:0], "never returns"),
        ("all", "ids", lambda ids: ids[1:], "other vertices"),
        ("all", "ids", lambda ids: ids[::-1], "other edges"),
        ("all", "graph", lambda csr: type(csr)(csr.num_vertices, csr.edge_array()[1:]), "edges"),
        ("all", "vertices", lambda vertices: vertices[::-1], "misnamed"),
        ("induced", "forced", lambda forced: forced + 1, "forced"),
    ],
)
def test_a_proof_must_arrive_at_the_kernel(rules, key, forge, reason):
    kernel = hard_kernel(rules)
    kernel.verify()
    kernel._reduced.reduction[key] = forge(kernel._reduced.reduction[key])
    with pytest.raises(sc.CertificateError, match=reason):
        kernel.verify()


def test_random_damage_raises_nothing_but_certificate_errors():
    rng, refused = random.Random(0), 0
    for seed in range(30):
        kernel = sc.kernelize(nx.gnm_random_graph(70, 140, seed), seed % 3)
        steps = kernel._reduced.reduction["steps"]
        for _ in range(15):
            kernel._reduced.reduction["steps"] = damaged = steps.copy()
            damaged[rng.randrange(len(steps))] = rng.choice([*range(25), 69, 70, NONE])
            try:
                kernel.verify()
            except sc.CertificateError:
                refused += 1
    assert refused > 300
