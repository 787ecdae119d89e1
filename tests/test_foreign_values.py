"""Values of pandas, polars, pyarrow and numpy work, or get an error of starcrown's own."""

import io
from concurrent.futures import ThreadPoolExecutor
from decimal import Decimal

import networkx as nx
import numpy as np
import pandas as pd
import polars as pl
import pytest
import starcrown as sc
from starcrown._input import weighting
from starcrown._input.labels import Labels
from starcrown.formats.values import read_weights

PATH = [(0, 1), (1, 2)]
TIMES = np.array([1, 2, 3], "m8[ns]")


def test_a_dict_of_series_goes_by_index():
    table = {"from": pd.Series(["a", "b"], [0, 1]), "to": pd.Series(["y", "x"], [1, 0])}
    for given in (table, {name: column.to_dict() for name, column in table.items()}):
        assert sc.Graph.from_table(given).edges() == [("a", "x"), ("b", "y")]
    frame = pd.DataFrame([[0, 1, 0], [1, 0, 0], [0, 0, 0]], list("abc"), list("abc"))
    columns = {name: frame[name].sort_values() for name in frame}
    assert list(map(set, sc.Graph.from_matrix(columns).edges())) == [{"a", "b"}]


@pytest.mark.parametrize("mask", [[True, False], np.ones(5, bool), pd.Series([False, True])])
def test_a_mask_of_the_wrong_length_is_refused(mask):
    for G in (PATH, nx.path_graph(3)):
        with pytest.raises(sc.InputError, match="not a mask"):
            sc.solve(G, d=1, keep=mask)
        with pytest.raises(sc.SolutionError, match="not a mask"):
            sc.is_deletion_set(G, mask)


def test_pyarrow_tables_and_scalars():
    pa = pytest.importorskip("pyarrow")
    table = pa.table({"from": ["a", "b"], "to": ["b", "c"], "r": [0.5, 0.1]})
    for given in (
        table,
        table.to_batches()[0],
        dict(zip(table.column_names, table.columns, strict=True)),
    ):
        assert sc.Graph.from_table(given, threshold=pa.scalar(0.3)).edges() == [("a", "b")]
    graph, weights = sc.Graph(zip(table["from"], table["to"], strict=True)), pa.array([1, 5, 1])
    assert graph.labels == list("abc")
    for weight in (weights, list(weights), dict(zip(pa.array(list("abc")), weights, strict=True))):
        assert sc.solve(graph, pa.scalar(0), weight=weight).deleted == {"a", "c"}
    assert sc.solve(graph, keep=table["to"][:1], time_limit=pa.scalar(9.0)).deleted == {"a", "c"}
    with pytest.raises(sc.InputError, match="missing"):
        sc.Graph.from_table(table.set_column(1, "to", pa.array(["b", None]).dictionary_encode()))


def test_wide_integers_and_lazy_frames():
    frame = pl.DataFrame({"from": [0, 1], "to": [1, 2]}).cast(pl.Int128)
    for given in (frame, frame.lazy()):
        assert sc.Graph(given).edges() == sc.Graph.from_table(given).edges() == PATH
    wide = pl.Series([1, 2**100, 1], dtype=pl.Int128)
    assert sc.solve(PATH, weight=wide).deleted == {0, 2} and sc.solve(PATH, wide).size == 0
    with pytest.raises(sc.InputTypeError, match="LazyFrame"):
        sc.solve(PATH, keep=frame.lazy())


@pytest.mark.parametrize("unit", ["s", "ns"])
def test_a_timedelta_is_no_number(unit):
    times = TIMES.astype(f"m8[{unit}]")
    cases = [{"weight": times}, {"weight": list(times)}, {"d": times}, {"keep": times[:1]}]
    for arguments in [*cases, {"time_limit": times[0]}, {"target": times[0]}]:
        with pytest.raises(sc.StarcrownError):
            sc.solve(PATH, **arguments)
    table = {"from": [1, 2, 3], "to": [2, 3, 4], "t": times}
    for threshold in (1, times[0]):
        with pytest.raises(sc.StarcrownError, match="number"):
            sc.Graph.from_table(table, score="t", threshold=threshold)


def test_numbers_against_text_get_a_hint():
    hint = "has no weight, but there is one for .* the same text"
    with pytest.raises(sc.InputError, match=hint):
        sc.solve(PATH, weight=pd.Series([1, 2, 3], ["0", "1", "2"]))
    with pytest.raises(sc.InputError, match=hint):
        sc.solve([("1", "2")], weight={1: 5, 2: 6})
    with pytest.raises(sc.FormatError, match=hint):
        read_weights(io.StringIO("7,1\n8,1\n"), Labels(["007", "008"]), [])


@pytest.mark.parametrize("kind", [np.float32, np.float64])
def test_floats_in_bulk_are_the_shortest_decimals(kind):
    rng = np.random.default_rng(0)
    bits = rng.integers(0, 256, 8000, np.uint8).view(kind)
    ties = 2.0**50 + np.arange(200) / 4
    for floats in (rng.random(500), rng.normal(size=500) * 1e-9, bits, ties, [0, -0.0, 1e22, 1e15]):
        column = np.array(floats, kind)
        column = column[np.isfinite(column)]
        exact, places = weighting._in_bulk(column)
        expected = weighting._one_by_one(column, Labels(range(len(column))))
        assert (exact.tolist(), exact.dtype, places) == (
            expected[0].tolist(),
            expected[0].dtype,
            expected[1],
        )
    assert sc.solve(PATH, weight=np.array([0.1, 0.7, 0.2], kind)).weight == float(Decimal("0.3"))


def test_threads_share_a_graph():
    """A call that reads the graph's arrays lets go of the GIL while another asks for them."""
    graph = sc.Graph(np.random.default_rng(0).integers(0, 20_000, (100_000, 2)))
    csr = graph._csr

    def work(index):
        if index % 2:
            return sc._native.walk.from_symmetric_rows(csr.indptr, csr.indices).num_edges
        return len(csr.indices) // 2

    with ThreadPoolExecutor(4) as pool:
        assert set(pool.map(work, range(100))) == {graph.num_edges}
    assert not csr.indices.flags.writeable
