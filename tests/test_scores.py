"""Which scores make an edge, which column holds them, and what is said when that is in doubt."""

import io
import sys
import warnings

import numpy as np
import pandas as pd
import polars as pl
import pytest
import starcrown as sc
from scipy import sparse
from test_cli import run  # noqa: F401
from test_formats import edge_set, read

pytestmark = pytest.mark.filterwarnings("error::starcrown.StarcrownWarning")

HITS = "query,target,pident,length\na,b,95.5,200\nb,c,99,12\na,c,31.5,150\nc,d,91,100\n"
DISTANCES = np.array([[0, 0, 9, 4], [0, 0, 7, 8], [9, 7, 0, 3], [4, 8, 3, 0]])
FRAME = pd.DataFrame(DISTANCES, list("abcd"), list("abcd"))


def both(text, **options):
    """The edges and the warning, on which a file and a frame must agree."""
    found = []
    for convert, table in (
        (sc.read_graph, io.StringIO(text)),
        (sc.Graph.from_table, pd.read_csv(io.StringIO(text))),
    ):
        with pytest.warns() as caught:
            graph = convert(table, **options)
            warnings.warn("", stacklevel=1)
        found.append((sorted(map("".join, map(sorted, graph.edges()))), str(caught[0].message)))
    (edges, said), (same_edges, same_said) = found
    assert edges == same_edges and said[:30] == same_said[:30]
    return " ".join(edges), said


@pytest.mark.parametrize(
    ("options", "edges"),
    [
        ({"threshold": 91}, "ab bc"),
        ({"below": 100, "score": "length"}, "bc cd"),
        ({"threshold": 31.5, "below": 95.5}, "ab cd"),
        ({"threshold": 90, "where": ["length>100"]}, "ab"),
        ({"threshold": 90, "where": ["LENGTH >= 1e2"]}, "ab cd"),
        ({"where": ["3<150", "pident<=91"]}, "cd"),
        ({"where": "length<=150"}, "ac bc cd"),
    ],
)
def test_limits_and_conditions(options, edges):
    assert both(HITS, **options) == (edges, "")


@pytest.mark.parametrize("test", ["length", "length=3", "length>x", ">3", "length>1 or 1", "a>nan"])
def test_a_condition_is_parsed_and_never_evaluated(test):
    with pytest.raises(sc.InputError, match="expected a column"):
        read(HITS, where=[test])


@pytest.mark.parametrize(
    ("text", "options", "cause"),
    [
        (HITS, {"where": ["bits>1"]}, "no header has a column named 'bits'"),
        (HITS, {"where": ["9>1"], "missing": "skip"}, "beyond the 4 columns"),
        (HITS, {"threshold": 3, "below": 2}, "no score exceeds 3"),
        (HITS, {"missing": "drop"}, "missing must be one of"),
        ("p td 2 1\n1 2\n", {"below": 1}, "--below is for tables"),
        (HITS.replace("99,", "99*,"), {"threshold": 90}, r"line 3: .*'pident' is '99\*'"),
        (HITS.replace("99,", "x,"), {"threshold": 90, "missing": "skip"}, "line 3: .* no number"),
        (HITS.replace(",12", ",NA"), {"where": ["length>1"]}, "line 3: .*--missing skip"),
        ("a b 0.9 7\nb c 0.8* 9\nc d 0.1 8\n", {"threshold": 0.5}, r"line 2: .*'0.8\*'"),
        (",a,b,c\na,1,.5,.2\nb,.5,1,ns\nc,.2,ns,1\n", {"threshold": 0.3}, "line 3: the cell 'ns'"),
        ("3\na\nb 0.1\n", {"below": 1}, "line 1: .* truncated"),
        ("3\na\nb -1.0000\nc 0.1 0.2\n", {"below": 1}, "line 3: .*--missing skip"),
        ("name,lat,lon\na,51,7\nb,52,8\n", {}, "--points"),
        ("id,x,y\np,10,20\nq,12,20\n", {}, "coordinates.*--points"),
        ("0.1,,\n0.2,0.3,\n0.4,0.5,0.6\n", {"threshold": 0.3}, "one triangle.*--vertices"),
        ("1.5 2.25\n3.5 4.75\n0.5 9.5\n", {}, "--points"),
        ("a\tb\t.5\nNew York\tc\t.2\nc\td\t.1\nd e\t.4\n", {}, "line 4: .* space where"),
        ("a\tpp\tb\tc\nb pp c\nc\tpp\td\n", {"format": "sif"}, "line 2: .* spaces where"),
    ],
)
def test_refusals_name_the_cause(text, options, cause):
    with pytest.raises(sc.InputError, match=cause):
        read(text, **options)


def test_a_missing_score_may_be_no_edge():
    text = "a,b,r2\nw,x,0.9\nx,y,nan\ny,z,\nw,z,0.1\n"
    assert both(text, threshold=0.5, missing="skip") == ("wx", "")
    assert both(text, where=["r2<0.5"], missing="skip") == ("wz", "")
    cells = [[1, 0.9, np.nan], [0.9, 1, 0.1], [np.nan, 0.1, 1]]
    for matrix in (cells, sparse.csr_array(cells)):
        assert sc.Graph.from_matrix(matrix, threshold=0.5, missing="skip").edges() == [(0, 1)]


@pytest.mark.parametrize(
    ("text", "options", "said"),
    [
        ("a,b,evalue\nx,y,1e-50\ny,z,0.1\n", {"threshold": 1e-5}, "--below"),
        ("a,b,n\nx,x,0\nx,y,3\ny,z,40\n", {"threshold": 10}, "--below"),
        ("a,b,kinship\nx,y,0.25\ny,z,0\n", {"below": 0.1}, "--threshold"),
        ("a,b,ani\nx,y,0.97\ny,z,0.8\n", {"threshold": 95}, "from 0.8 to 0.97, so none"),
        ("a,b,ani\nx,y,97\ny,z,80\n", {"threshold": 0.95}, "from 80 to 97, so all"),
        ("a,b,dist\nx,y,0.01\ny,z,0.3\n", {"below": 5}, "from 0.01 to 0.3, so all"),
        ("a,b,kinship\nx,y,0.25\ny,z,0.12\n", {"threshold": 0.354}, "to 0.25, so none"),
        ("a,b,r\nx,y,0.5\ny,z,-0.4\n", {"threshold": 0.3}, "--absolute"),
        ("a,b,same,p\nx,y,100,0.5\ny,z,40,0.1\n", {"threshold": 0.3}, "could be column 'same'"),
        ("i1,j2,query,ref\n0,1,x,y\n1,2,y,z\n", {}, "--columns 3,4 or --columns 1,2"),
    ],
)
def test_doubts_are_said(text, options, said):
    assert said in both(text, **options)[1].replace(" (columns=(2, 3))", "")


@pytest.mark.parametrize(
    ("text", "options", "said"),
    [
        ("1,10,20\n2,12,20\n3,14,25\n4,90,95\n", {}, "--points"),
        ("id1,id2,name1,name2\n0,1,a,b\n1,2,b,c\n", {}, "--columns 3,4"),
        ("x,y\n1,5\n2,7\n4,6\n", {}, "--points"),
        ("a\tb\t3\nb\tc\t2,750\nc\td\t40\n", {"below": 10}, "thousands"),
        ("a\tb\t3\nb\tc\t2.750\nc\td\t40\n", {"below": 10}, "thousands"),
        ("0.1,NA,NA\n0.2,0.3,NA\n0.4,0.5,0.6\n", {"threshold": 0.3}, "--vertices"),
        ("Entrez_ID1\tb\n101\tb\n202\tc\n", {}, "as a header"),
        ("Entrez_ID1\tb\t1\n101\t202\t3\n", {"format": "tsv"}, "as a header"),
        ("a\t2\n101\t202\n303\t202\n", {"format": "tsv"}, "--header"),
    ],
)
def test_doubts_about_files_are_said(text, options, said):
    assert said in "; ".join(read(text, **options).notes)


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("IID1,IID2,KINSHIP\nx,y,0.25\ny,z,0.12\n", {"threshold": 0.0884}),
        ("a,b,ani\nx,y,99.5\ny,z,97\n", {"threshold": 95}),
        ("a,b,dist\nx,y,0.01\ny,z,0.03\n", {"below": 0.05}),
    ],
)
def test_every_score_of_a_filtered_table_may_pass(text, options):
    assert both(text, **options) == ("xy yz", "")


def test_a_matrix_is_never_taken_as_filtered():
    (note,) = read("3\nx\ny 0.01\nz 0.02 0.03\n", format="phylip", below=0.05).notes
    assert "so all of them pass" in note


def test_negative_kinships_are_no_correlations():
    assert both("a,b,kinship\nx,y,0.25\ny,z,-0.9\n", threshold=0.1) == ("xy", "")


def test_blast_needs_no_header_and_has_its_names():
    row = "q{}\tq{}\t100\t{}\t0\t0\t1\t200\t1\t200\t1e-90\t380\n"
    text = row.format(1, 2, 200) + row.format(3, 4, 50) + row.format(4, 5, 300)
    assert read(text).notes == []
    graph, _, notes, *_ = read(text, where=["pident>90", "length>=100"])
    assert (graph.edges(), notes) == ([("q1", "q2"), ("q4", "q5")], [])


def test_every_form_of_distances_gives_one_graph():
    expected, stored = [(0, 1), (0, 3), (2, 3)], sparse.csr_array(DISTANCES + 1)
    stored.data -= 1
    for matrix in (DISTANCES, stored, np.where(np.tri(4), DISTANCES, np.nan), np.triu(DISTANCES)):
        assert sc.Graph.from_matrix(matrix, below=4).edges() == expected
    assert sc.Graph.from_matrix(FRAME, below=4).edges() == [("a", "b"), ("a", "d"), ("c", "d")]
    with pytest.warns(sc.StarcrownWarning, match="below="):
        sc.Graph.from_matrix(FRAME, threshold=4)
    for convert in (sc.Graph, sc.Graph.from_matrix):
        with pytest.warns(sc.StarcrownWarning, match="2 stored zeros .* below="):
            assert convert(stored).num_edges == 5


def test_an_adjacency_matrix_gets_no_warning():
    for matrix in (np.ones((3, 3)), np.zeros((3, 3)), 5 * np.eye(3, k=1), sparse.eye(3, k=1)):
        sc.Graph.from_matrix(matrix)


def test_names_beside_a_triangle_need_no_count():
    rows = "b,0.1,,\nc,0.5,0.2,\nd,0.9,0.8,0.05\n"
    for text in ("a,,\n" + rows, ",a,b,c\n" + rows, f"a b c\n{rows}".replace(",", " ")):
        assert edge_set(read(text, below=0.2).graph.edges()) == edge_set(["ab", "bc", "cd"])
    assert read("3\n1\n2 5\n3 7 1\n", below=5).graph.edges() == [(1, 2), (2, 3)]


def test_tabs_and_spaces_may_be_mixed():
    assert read("2\na 100\t97\nb 97 100\n", threshold=95).graph.edges() == [("a", "b")]
    with pytest.raises(sc.FormatError, match=r"line 3: .* space where"):
        read("from\tto\tr\tnote\na\tb\t.5\tx\nb c\t.2\tx y z\nc\td\t.1\tx y\n")
    assert read("a\tb\t1\nb c\t2\nc\td 3\n").graph.edges() == [("a", "b"), ("b", "c"), ("c", "d")]
    with pytest.raises(sc.FormatError, match=r"line 1: .* where a tab belongs"):
        read("a\tb 5\nb\tc 1\nc\ta 3\n")


def test_a_triangle_with_equal_last_cells_has_its_diagonal():
    for text in ("0\n5 0\n3 7 0\n", "0,,\n5,0,\n3,7,0\n"):
        assert read(text, below=5).graph.edges() == [(0, 1), (0, 2)]


def test_a_whole_first_cell_of_plink_is_no_count():
    for text in ("1\n1\t0.05\n", "2\n1\t0.05\n3\t0.5\t0.7\n"):
        assert read(text, "x.mdist", below=0.1).graph.edges() == [(1, 2)]


def test_a_skew_symmetric_entry_stands_for_two():
    banner = "%%MatrixMarket matrix {} real skew-symmetric\n"
    for text in ("coordinate", "3 3 2\n2 1 -0.9\n3 2 0.1\n"), ("array", "3 3\n-0.9\n0\n0.1\n"):
        assert read(banner.format(text[0]) + text[1], threshold=0.5).graph.edges() == [(1, 2)]


@pytest.mark.parametrize("flag", ["--score", "--threshold", "--below"])
def test_a_repeated_flag_is_refused(run, flag):  # noqa: F811
    status, _, said = run("solve", flag, 3, flag, 4, stdin=HITS)
    assert status == 2 and f"{flag} is given twice" in said and "--where" in said


def test_the_command_line_counts_columns_from_one(run):  # noqa: F811
    status, output, _ = run("solve", "--where", "4>120", "--where", "3>30", stdin=HITS)
    assert (status, output) == (0, "a\n")


@pytest.mark.parametrize(
    ("text", "labels", "edges"),
    [
        ("3\n5 6 7\n0 1 0\n1 0 1\n0 1 0\n", [1, 2, 3], [(1, 2), (2, 3)]),
        ("3 2\n5 6 7\n1 2\n2 3\n", [1, 2, 3], [(1, 2), (2, 3)]),
        ("3,2,\n5,6,7\n0,1,\n1,2,\n", [0, 1, 2], [(0, 1), (1, 2)]),
        ("3\n5 6 7\n1 3\n", [1, 2, 3], [(1, 3)]),
        (b"29\np edge 3 2\nn 1 5\nn 2 6\nn 3 7\n\x00\x80\x40", [1, 2, 3], [(1, 2), (2, 3)]),
    ],
)
def test_weighted_benchmarks(text, labels, edges):
    graph, _, notes, *_ = read(text)
    assert (graph.labels, graph.edges(), graph.weights, notes) == (labels, edges, [5, 6, 7], [])


@pytest.mark.parametrize("text", ["3\n5 6 7\n0 1 0\n1 0 1\n", "5 3\n5 6 7 8 9\n1 2\n4 5\n"])
def test_a_truncated_benchmark_is_refused(text):
    with pytest.raises(sc.FormatError, match="truncated"):
        read(text)


@pytest.mark.parametrize("library", ["pyarrow", "polars"])
def test_parquet_and_arrow(library, tmp_path, monkeypatch):
    pytest.importorskip("pyarrow")
    path = tmp_path / "scores"
    writers = [FRAME.to_parquet, FRAME.stack().to_frame("dist").to_parquet]
    writers += [pl.DataFrame(FRAME.stack().reset_index(name="dist").to_dict("list")).write_ipc]
    for write in writers:
        write(path)
        with monkeypatch.context() as patch:
            if library == "polars":
                patch.setitem(sys.modules, "pyarrow", None)
            assert edge_set(sc.read_graph(path, below=4).edges()) == edge_set(["ab", "ad", "cd"])
            with pytest.raises(sc.FormatError, match="truncated or damaged"):
                read(path.read_bytes()[:-20])
    monkeypatch.setitem(sys.modules, "pyarrow", None)
    monkeypatch.setitem(sys.modules, "polars", None)
    with pytest.raises(sc.MissingExtraError, match="parquet"):
        sc.read_graph(path)


def npy(array):
    np.save(file := io.BytesIO(), array)
    return file.getvalue()


def test_npy():
    edges = [(0, 1), (0, 3), (2, 3), (3, 4), (4, 5)]
    for array in (np.array(edges), np.array(edges).T):
        assert read(npy(array)).graph.edges() == edges
    assert read(npy(DISTANCES), below=4).graph.edges() == edges[:3]
    scored = np.column_stack([edges, [0.9, 0.8, 0.7, 0.1, 0.2]])
    assert read(npy(scored), threshold=0.5).graph.edges() == edges[:3]
    for data, cause in [
        (npy(scored / 7), "--points"),
        (npy(np.array(edges[:2])), "--format matrix or --format edgelist"),
        (npy(np.array([{}, {}])), "Python objects"),
        (npy(DISTANCES)[:-3], "truncated"),
        (npy(np.arange(5)), "shape"),
    ]:
        with pytest.raises(sc.FormatError, match=cause):
            read(data)
