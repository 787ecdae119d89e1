"""Graphs from points and from sets, against SciPy's distances and plain loops."""

import itertools
import math
import sys

import numpy as np
import pandas as pd
import polars as pl
import pytest
import starcrown as sc
from scipy.sparse import csr_array
from scipy.spatial.distance import pdist
from starcrown.convert import nearby
from starcrown.convert.metrics import EARTH_RADIUS


@pytest.fixture(params=["tree", "products"])
def search(request, monkeypatch):
    """Each way to search, on inputs of any size."""
    monkeypatch.setattr(nearby, "TILE", 37)
    monkeypatch.setattr(nearby, "LEAST_FOR_TREE", 0)
    monkeypatch.setattr(nearby, "MOST_FOR_TREE", 10**6 * (request.param == "tree"))


def edges(X, radius, metric="euclidean"):
    return sc.Graph.from_points(X, radius, metric=metric).edges()


def within(distances, radius, count):
    return list(itertools.compress(itertools.combinations(range(count), 2), distances <= radius))


def random_points(rng, metric):
    shape = 90, rng.choice([2, 3, 7, 40])
    if metric == "hamming":
        return rng.integers(0, rng.choice([2, 3, 9]), shape)
    if metric == "jaccard":
        return rng.random(shape) < rng.choice([0.1, 0.5])
    X = rng.normal(size=shape) * 10.0 ** rng.integers(-20, 20)
    if metric == "euclidean":
        X += np.abs(X).max() * rng.choice([0, 1e6]) * rng.integers(0, 2, (len(X), 1))
    return X.astype(rng.choice([np.float32, np.float64]))


@pytest.mark.parametrize("metric", ["euclidean", "cosine", "hamming", "jaccard"])
def test_the_metrics_agree_with_pdist_at_exactly_the_radius(metric, search):
    for seed in range(20):
        X = random_points(rng := np.random.default_rng(seed), metric)
        distances = pdist(X if metric == "jaccard" else X.astype(float), metric)
        if metric == "hamming":
            distances = np.rint(distances * X.shape[1])
        for exact in np.quantile(distances, [0.01, 0.2, rng.random(), 1], method="lower"):
            # The last digit of a cosine depends on how SciPy was compiled.
            radii = [exact, np.nextafter(exact, 0)] if metric != "cosine" else [exact + 1e-14]
            for radius in radii:
                assert edges(X, radius, metric) == within(distances, radius, len(X)), seed


def haversine(p, q):
    (a, b), (c, d) = np.radians(p), np.radians(q)
    term = math.sin((c - a) / 2) ** 2 + math.cos(a) * math.cos(c) * math.sin((d - b) / 2) ** 2
    return 2 * EARTH_RADIUS * math.asin(math.sqrt(min(term, 1)))


@pytest.mark.parametrize("centre", [(89, 0), (-89, 50), (0, 180), (45, 7)])
def test_haversine_at_the_poles_and_the_date_line(centre, search):
    X = centre + np.random.default_rng(1).uniform(-1, 1, (60, 2)) * [
        1,
        180 if centre[0] % 45 else 1,
    ]
    X[:, 1] = (X[:, 1] + 180) % 360 - 180
    distances = pdist(X, haversine)
    for radius in np.quantile(distances, [0.01, 0.3, 0.9], method="lower"):
        assert edges(X, radius, "haversine") == within(distances, radius, len(X))


def test_two_names_of_one_place(search):
    X = [(90, 0), (90, 123), (10, 180), (10, -180), (-5, 359), (-5, -1), (-90, 0)]
    assert edges(X, 0, "haversine") == [(0, 1), (2, 3), (4, 5)]
    half = math.pi * EARTH_RADIUS
    assert (0, 6) in edges(X, half, "haversine") and (0, 6) not in edges(
        X, half - 1e-3, "haversine"
    )


@pytest.mark.parametrize("metric", ["euclidean", "cosine", "haversine", "hamming", "jaccard"])
def test_the_extreme_radii_and_sizes(metric, search):
    X = [[0.1, 0], [0.1, 0], [0, 0.7], [-3, 2]]
    assert edges(X, 0, metric) == [(0, 1)]
    assert len(edges(X, math.inf, metric)) == len(edges(X, 10**400, metric)) == 6
    for count in 0, 1:
        assert sc.Graph.from_points(np.ones((count, 2)), 1, metric=metric).num_vertices == count


@pytest.mark.parametrize(("metric", "dimension"), [("euclidean", 2), ("cosine", 20)])
def test_thousands_of_identical_rows(metric, dimension):
    X = np.random.default_rng(0).normal(size=(2600, dimension))
    X[:2500] = X[0]
    assert sc.Graph.from_points(X, 0, metric=metric).num_edges == math.comb(2500, 2)


def test_vectors_of_one_direction_are_at_no_distance():
    X = np.random.default_rng(0).normal(size=50) * np.arange(1, 40)[:, None] / 7
    assert len(edges(X, 0, "cosine")) == math.comb(39, 2)


def test_frames_and_other_containers():
    sites = pd.DataFrame({"lon": [100, 100, 101], "Lat": [0, 0.1, 0], "n": 5}, index=list("abc"))
    assert edges(sites, 12, "haversine") == edges(sites[["lon", "Lat"]], 0.5) == [("a", "b")]
    assert edges(pl.DataFrame({"x": [0, 1, 5]}), 1) == edges([0, 1, 5], 1) == [(0, 1)]
    assert edges(csr_array([[1, 1, 0], [1, 1, 1], [0, 0, 1]]), 0.4, "jaccard") == [(0, 1)]
    assert edges(["ACGT", "ACGA", "TTGA"], 1, "hamming") == [(0, 1)]
    assert edges(pd.DataFrame({"a": ["x", "x", "long"], "b": [1, 2, 3]}), 1, "hamming") == [(0, 1)]
    assert edges([[2**60], [2**60 + 1]], 0, "hamming") == []


def test_without_scipy(monkeypatch):
    X = np.random.default_rng(0).random((2100, 2))
    expected = edges(X, 0.01)
    monkeypatch.setitem(sys.modules, "scipy.spatial", None)
    assert expected and edges(X, 0.01) == expected


@pytest.mark.parametrize(
    ("X", "radius", "metric", "message"),
    [
        ([[0, 1], [np.nan, 2]], 1, "euclidean", "point 1 has a missing coordinate"),
        (pd.DataFrame({"x": [1, None]}, index=["a", "b"]), 1, "hamming", "point 'b' has a missing"),
        ([[0, 1], [np.inf, 2]], 1, "euclidean", "point 1 .* too large"),
        ([[0, 1], [0, 0]], 1, "cosine", "point 1 is a zero vector"),
        ([[120, 40]], 1, "haversine", "latitude first"),
        ([[1, 2, 3]], 1, "haversine", "two columns"),
        ([[1], [1, 2]], 1, "euclidean", "differ in their number"),
        (pd.DataFrame({"id": ["a"], "x": [1]}), 1, "euclidean", "column 'id' must hold real"),
        (pd.DataFrame({"x": [1, 2]}, index=["a", "a"]), 1, "euclidean", "label of its own"),
        (np.ones((2, 2, 2)), 1, "euclidean", "rows of a matrix"),
        (np.ones((2, 0)), 1, "euclidean", "no coordinates"),
        ("points.csv", 1, "euclidean", "array or frame"),
        ([[1]], -1, "euclidean", "from 0 up"),
        ([[1]], math.nan, "euclidean", "from 0 up"),
        ([[1]], "1", "euclidean", "must be a number"),
        ([[1]], 1, "manhattan", "metric must be one of"),
    ],
)
def test_bad_points_get_a_clear_error(X, radius, metric, message):
    with pytest.raises((sc.InputError, sc.InputTypeError), match=message):
        edges(X, radius, metric)


def test_too_many_pairs_are_refused_before_the_search():
    X = np.random.default_rng(0).random((200_000, 2))
    with pytest.raises(sc.OutOfMemoryError, match="about 20,000,000,000 pairs"):
        sc.Graph.from_points(X, 2)
    with pytest.raises(sc.OutOfMemoryError, match="a set of 200,000 items"):
        sc.Graph.from_sets([range(200_000)])


def test_sets_become_cliques():
    for seed in range(50):
        rng = np.random.default_rng(seed)
        sets = [rng.integers(0, 30, rng.integers(0, 7)) for _ in range(rng.integers(0, 15))]
        G = sc.Graph.from_sets(iter(sets))
        pairs = {(u, v) for members in sets for u in members for v in members if u < v}
        assert G.edges() == sorted(pairs) and not G.loops
        assert list(G.labels) == sorted({v for members in sets for v in members})


def test_the_containers_of_sets():
    bids = pd.DataFrame({"lot": [1, 1, 2], "bid": ["b", "a", "c"]})
    assert sc.Graph.from_sets(bids.groupby("lot")["bid"].agg(list)).edges() == [("b", "a")]
    assert list(sc.Graph.from_sets({"x": set("qwerty"), "y": {1, "z"}}).labels) == [*"eqrtwyz", 1]
    for sets, message in [
        (bids, "groupby"),
        (["ab"], "set 0 is 'ab'"),
        ({"lot": 3}, "set 'lot' is 3"),
        ([[[1]]], "not hashable"),
        ([[1, None]], "missing"),
    ]:
        with pytest.raises((sc.InputError, sc.InputTypeError), match=message):
            sc.Graph.from_sets(sets)
