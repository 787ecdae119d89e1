"""Kernels of the public graphs, against the known optima and the sizes that others reach."""

from statistics import geometric_mean, mean

import corpus
import pytest
import sizes
import starcrown as sc

pytestmark = pytest.mark.skipif(not corpus.AVAILABLE, reason="needs the corpus")


@pytest.fixture(scope="module")
def cases():
    return list(sizes.cases())


def assert_agrees(kernel, optimum):
    if optimum:
        upper = len(kernel.lift(range(kernel.num_vertices)))
        assert kernel.lower_bound <= int(optimum) <= upper


def test_no_known_optimum_is_contradicted():
    for row in corpus.table("kernels"):
        for rules in sizes.RULE_SETS:
            graph, d = corpus.load(row["graph"]), int(row["d"])
            assert_agrees(sc.kernelize(graph, d, rules=rules, loops="ignore"), row["optimum"])


def test_every_kernel_is_within_the_bound_and_no_larger_than_the_papers(cases):
    for case in cases:
        assert all(kernel.within_bound for kernel in case.kernels.values()), case
        paper = min(int(case.reference["paper"]), case.kernels["paper"].num_vertices)
        assert case.kernels["all"].num_vertices <= paper, case
        assert case.kernels["induced"].num_vertices <= paper, case


@pytest.mark.parametrize(("rules", "most"), [("paper", 1.1), ("induced", 1.02), ("all", 0.9)])
def test_sizes_beside_the_reference(cases, rules, most):
    assert geometric_mean(case.ratio(rules) for case in cases) <= most


def test_most_networks_are_solved_outright(cases):
    assert sum(case.kernels["all"].num_vertices == 0 for case in cases) >= 79


def test_vertex_cover_kernels_beside_the_peers():
    ratios = []
    for row in corpus.table("vertex_cover_peers"):
        graph, kamis = corpus.load(row["graph"]), int(row["kamis_kernel"])
        kernels = [sc.kernelize(graph, rules=rules, loops="ignore") for rules in ("all", "induced")]
        assert all(k.num_vertices <= 2 * (k.lower_bound - k.offset) for k in kernels), row
        size, induced = (kernel.num_vertices for kernel in kernels)
        assert size <= 1.02 * kamis, row
        assert induced <= int(row["nt_kernel"]), row
        if kamis:
            ratios.append(size / kamis)
    assert mean(ratios) <= 0.85
