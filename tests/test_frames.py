"""Graphs from pandas and polars frames, matrices of scores and igraph."""

import io
import itertools

import igraph
import numpy as np
import pandas as pd
import polars as pl
import pytest
import rustworkx as rx
import starcrown as sc
from scipy import sparse
from table_kinds import KINDS, table
from test_formats import edge_set

NAMES = list("abcdef")
SCORES = np.corrcoef(np.random.default_rng(0).normal(size=(6, 5)))
FRAME = pd.DataFrame(SCORES, NAMES, NAMES)


def pairs_above(threshold, absolute):
    pairs = itertools.combinations(range(6), 2)
    scores = abs(SCORES) if absolute else SCORES
    return edge_set((NAMES[u], NAMES[v]) for u, v in pairs if scores[u, v] > threshold)


@pytest.mark.filterwarnings("ignore:passed over negative")
@pytest.mark.parametrize("absolute", [False, True])
def test_every_form_of_one_matrix_gives_one_graph(absolute):
    options, stacked = {"threshold": 0.4, "absolute": absolute}, FRAME.stack()
    upper = FRAME.where(np.triu(np.ones((6, 6), bool), 1))
    columns = {"name": NAMES, **FRAME.to_dict("list")}
    graphs = [
        *(sc.Graph.from_matrix(m, **options) for m in (FRAME, upper, FRAME[NAMES[::-1]])),
        sc.Graph.from_matrix(pl.DataFrame(columns), **options),
        sc.Graph.from_matrix(pl.DataFrame(columns).drop("name"), **options),
        sc.Graph.from_table(stacked, **options),
        sc.Graph.from_table(upper.stack(), **options),
        sc.Graph.from_table(stacked.reset_index().set_index("level_0"), **options),
        sc.Graph.from_table(stacked.reset_index(), **options),
        sc.Graph.from_table(FRAME.reset_index().melt("index"), **options),
        sc.Graph.from_table(pl.DataFrame(columns).unpivot(index="name"), **options),
        *(sc.read_graph(io.StringIO(x.to_csv()), **options) for x in (FRAME, upper, stacked)),
    ]
    expected = pairs_above(0.4, absolute)
    assert 0 < len(expected) < 15
    for graph in graphs:
        assert (sorted(graph.labels), graph.loops) == (NAMES, [])
        assert edge_set(graph.edges()) == expected
    for matrix in (SCORES, SCORES.tolist(), sparse.csr_array(SCORES)):
        edges = sc.Graph.from_matrix(matrix, **options).edges()
        assert edge_set((NAMES[u], NAMES[v]) for u, v in edges) == expected


@pytest.mark.parametrize("name", ["plink 2 kin0", "king kin0", "somalier", "plink 2 vcor"])
@pytest.mark.parametrize("style", ["codes", "large integers"])
def test_frames_and_files_agree(name, style):
    text, rows = table(KINDS[name], style, 12, 66, seed=1)
    frames = pd.read_csv(io.StringIO(text), sep="\t"), pl.read_csv(text.encode(), separator="\t")
    graphs = [sc.Graph.from_table(frame, threshold=0.8) for frame in frames]
    for graph in (*graphs, sc.read_graph(io.StringIO(text), threshold=0.8)):
        assert graph.num_vertices == 12
        assert edge_set(graph.edges()) == edge_set((u, v) for u, v, s in rows if s > 0.8)
    with pytest.warns(sc.StarcrownWarning, match="66 of all 66 pairs .* threshold="):
        sc.Graph.from_table(frames[0])


@pytest.mark.parametrize(
    "column",
    [
        pd.Series([2.0, None]),
        pd.Series([2, None], dtype="Int64"),
        pd.Series(["b", pd.NA], dtype="string"),
        pd.Series(["b", None], dtype="category"),
        pd.Series([pd.Timestamp(0), pd.NaT]),
    ],
    ids=lambda column: str(column.dtype),
)
def test_missing_values_are_errors(column):
    frame = pd.DataFrame({"from": column.ffill(), "to": column})
    for convert in (sc.Graph.from_table, sc.Graph):
        with pytest.raises(sc.StarcrownError, match="missing"):
            convert(frame)
    with pytest.raises(sc.InputError, match="missing"):
        sc.Graph(zip(frame["from"], frame["to"], strict=True))


def test_missing_scores_are_errors():
    frame = pl.DataFrame({"from": ["a", "b"], "to": ["b", "c"], "r": [0.5, None]})
    with pytest.raises(sc.InputError, match="missing value for 'b' and 'c'"):
        sc.Graph.from_table(frame, threshold=0)
    with pytest.raises(sc.InputError, match=r"missing value .* for 0 and 1"):
        sc.Graph.from_matrix([[1, np.nan, 0], [np.nan, 1, 0], [0, 0, 1]])


@pytest.mark.parametrize("library", [pd, pl])
def test_a_frame_of_three_columns_is_sent_to_from_table(library):
    frame = library.DataFrame({"from": [1, 2], "to": [2, 3], "weight": [0.5, 0.1]})
    with pytest.raises(sc.InputError, match=r"Graph\.from_table"):
        sc.solve(frame)
    assert sc.Graph.from_table(frame).edges() == [(1, 2), (2, 3)]
    with pytest.raises(sc.InputError, match="no column 'source', only"):
        sc.Graph.from_table(frame, ("source", "to"))


def test_a_matrix_is_no_table_of_pairs():
    bits = np.eye(4, k=1, dtype=int)
    for frame in (FRAME, FRAME.reset_index(), pd.DataFrame(bits), pl.DataFrame(SCORES)):
        with pytest.raises(sc.InputError, match=r"Graph\.from_matrix"):
            sc.Graph.from_table(frame)


def test_a_matrix_must_be_square():
    with pytest.raises(sc.InputError, match="square"):
        sc.Graph.from_matrix(np.ones((2, 3)))
    with pytest.raises(sc.InputError, match="the row 'A' has no column"):
        sc.Graph.from_matrix(FRAME.rename(index=str.upper))


def test_igraph_graphs():
    G = igraph.Graph.Famous("Petersen") + 1
    G.vs["cost"] = list(range(1, 12))
    assert (sc.Graph(G).num_vertices, sc.solve(G).size) == (11, 6)
    assert sc.solve(G, weight="cost").weight == sc.solve(sc.Graph(G), weight=G.vs["cost"]).weight
    kernel = sc.kernelize(G, rules="paper")
    assert kernel.graph.vs["cost"] == [v + 1 for v in kernel.vertices]
    assert len(kernel.lift(sc.solve(kernel.graph).deleted)) == 6
    with pytest.raises(sc.InputTypeError, match="as_undirected"):
        sc.Graph(igraph.Graph([(0, 1)], directed=True))


def test_the_advice_for_a_directed_graph_with_holes_keeps_its_indices():
    G = rx.generators.directed_path_graph(4)
    G.remove_node(0)
    with pytest.raises(sc.InputTypeError, match=r"pass G\.edge_list\(\)"):
        sc.solve(G)
    assert sc.solve(G.edge_list()).deleted == {2}


def test_repeats_of_a_cell_that_cancel_are_no_edge():
    matrix = sparse.coo_array(([1, -1, 1], ([0, 0, 1], [1, 1, 2])), shape=(3, 3))
    assert sc.Graph(matrix).edges() == [(1, 2)] and matrix.nnz == 3
