"""The levels of effort, and giving up where a rule finds nothing."""

import networkx as nx
import numpy as np
import pytest
import starcrown as sc
import trials
from scipy.spatial import Delaunay
from starcrown._input.instance import Instance
from starcrown._reduce.reduction import reduce_instance
from starcrown.kernel import kernel_of


def streets(size, seed):
    """A planar graph with many vertices of degree 3 and 4."""
    rng = np.random.default_rng(seed)
    corners = Delaunay(rng.random((size, 2))).simplices
    sides = np.vstack([corners[:, pair] for pair in ([0, 1], [1, 2], [0, 2])])
    edges = np.unique(np.sort(sides), axis=0)
    return sc.Graph(edges[rng.random(len(edges)) < 0.58], size)


@pytest.mark.parametrize("d", [1, 2])
@pytest.mark.parametrize("weighted", [False, True])
def test_more_effort_gives_a_smaller_kernel_that_passes_the_checker(d, weighted):
    graph = streets(1500, d)
    weight = np.random.default_rng(0).integers(10, 20, 1500) if weighted else None
    first, second = (sc.kernelize(graph, d, weight=weight, effort=effort) for effort in (1, 2))
    assert "window" not in first.stats
    assert second.stats["window"].applied
    assert second.num_vertices < first.num_vertices
    second.verify()


@pytest.mark.parametrize("seed", range(6))
def test_each_effort_keeps_the_optimum(seed):
    graph, d = streets(120, seed), 1 + seed % 2
    optimum = len(trials.by_highs(graph, d))
    for effort in (2, 3):
        kernel = sc.kernelize(graph, d, effort=effort)
        kernel.verify()
        assert len(kernel.lift(trials.by_highs(kernel.graph, d))) == optimum


def test_the_kernel_is_the_same_on_any_number_of_threads(monkeypatch):
    graph, proofs = streets(4000, 0), []
    for threads in ("1", "3"):
        monkeypatch.setenv("STARCROWN_THREADS", threads)
        proofs.append(sc.kernelize(graph, 1, effort=2)._reduced.reduction["steps"])
    assert np.array_equal(*proofs)


def test_a_time_limit_leaves_a_valid_kernel():
    # No rule removes much of a mesh, and effort 3 would try for minutes.
    mesh = nx.triangular_lattice_graph(150, 300)
    kernel = sc.kernelize(mesh, 3, effort=3, time_limit=0.3)
    assert kernel.num_vertices > 20_000
    kernel.verify()


def test_a_saved_kernel_holds_its_windows(tmp_path):
    kernel = sc.kernelize(streets(600, 0), 1, effort=2)
    assert kernel.stats["window"].applied
    kernel.save(tmp_path / "map")
    sc.Kernel.load(tmp_path / "map").verify()


@pytest.mark.parametrize("effort", [0, 4, 1.5, "2", None])
def test_an_unknown_effort_is_refused(effort):
    with pytest.raises((sc.InputError, TypeError), match="effort"):
        sc.kernelize([(0, 1)], effort=effort)


def test_a_rule_that_has_backed_off_still_finds_a_part_that_reduces():
    barren = nx.random_regular_graph(6, 20_000, seed=0)
    cliques = nx.ring_of_cliques(500, 8)
    kernel = sc.kernelize(nx.disjoint_union(barren, cliques), 1)
    assert kernel.num_vertices <= 20_000


@pytest.mark.parametrize("d", [1, 2])
def test_elimination_solves_a_narrow_piece_that_is_too_large_for_a_sweep(d):
    strip = nx.triangular_lattice_graph(2, 1500)
    instance = Instance.from_arguments(strip, d, "warn")
    first, second = (
        kernel_of(reduce_instance(instance, effort=effort, only=["pieces"])) for effort in (1, 2)
    )
    assert first.num_vertices > 2000
    assert second.num_vertices == 0
    second.verify()
