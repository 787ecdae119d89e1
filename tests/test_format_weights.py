"""The weights of vertices come out of a file, and go into one, exactly."""

import io
import pickle
from decimal import Decimal

import corpus
import numpy as np
import pytest
import starcrown as sc
from starcrown._input.labels import Labels
from starcrown.formats.reading import read_file
from starcrown.formats.values import read_bounds, read_weights

EDGES = "e 1 2\ne 2 3\n"
MIXED = [Decimal(10**22), Decimal("0.02"), Decimal(3)]
KEPT = {
    "metis": ("3 2 10\n7 2\n8 1 3\n0 2\n", [7, 8, 0]),
    "metis with sizes": ("3 2 110\n1 7 2\n1 8 1 3\n1 9 2\n", [7, 8, 9]),
    "metis with several": ("3 2 011 2\n5 6 2 9\n4 6 1 9 3 8\n3 6 2 8\n", [5, 4, 3]),
    "metis beyond 64 bits": (f"3 2 10\n{10**30 + 1} 2\n8 1 3\n9 2\n", [10**30 + 1, 8, 9]),
    "dimacs": (f"p edges 3 2\nn 3 3\nn 1 1e+22\nn 2 0.02\n{EDGES}", MIXED),
    "dimacs whole": (f"p edge 3 2\n{EDGES}n 1 1.13e+22\nn 2 2.0\nn 3 -4\n", [113 * 10**20, 2, -4]),
    "dimacs default": (f"p edge 3 2\nn 2 5\n{EDGES}", [1, 5, 1]),
    "dimacs v lines": (f"p edge 3 2\nv 1 4\nv 2 5\nv 3 6\n{EDGES}", [4, 5, 6]),
    "gml": (
        "graph [ edge [ source 3 target 1 weight 9 ] node [ id 1 weight 1.E+22 ]"
        ' node [ id 2 weight 0.02 graphics [ weight 7 ] ] node [ id 3 weight "3" ] ]',
        MIXED,
    ),
    "gml beyond a double": (
        "graph [ node [ id 1 weight 0.10000000000000000001 ] ]",
        [Decimal("0.10000000000000000001")],
    ),
    "graphml": (
        '<graphml><key id="a" for="node" attr.name="weight"><default>3</default></key>'
        '<key id="b" for="node" attr.name="weight"/><key id="c" for="edge" attr.name="weight"/>'
        '<graph><node id="x"><data key="a"> 1e22 </data></node><node id="y"><data key="b">0.02'
        '</data></node><node id="z"/><edge source="x" target="z"><data key="c">8</data></edge>'
        "</graph></graphml>",
        MIXED,
    ),
}
UNUSABLE = {
    "nan": (f"p edge 3 2\nn 2 nan\n{EDGES}", "vertex 2 has the weight 'nan'"),
    "huge": (f"p edge 3 2\nn 2 1e999999999\n{EDGES}", "vertex 2 has the weight"),
    "twice": (f"p edge 3 2\nn 2 1\nn 2 4\n{EDGES}", "line 3: vertex 2 has two weights"),
    "out of range": (f"p edge 3 2\nn 4 1\n{EDGES}", "line 2: vertex 4 is out of range"),
    "blank row": ("3 1 10\n\n7 3\n7 2\n", "vertex 1 has no weight"),
    "gml": ("graph [ node [ id 1 weight 2 ] node [ id 2 ] node [ id 3 ] ]", "2 has no weight"),
}


def written(G, format, **options):
    sc.write_graph(G, file := io.StringIO(), format, **options)
    return file.getvalue()


@pytest.mark.parametrize("case", KEPT)
def test_weights_are_kept(case):
    text, expected = KEPT[case]
    graph = read_file(io.StringIO(text)).graph
    for copy in (graph, sc.Graph(graph), pickle.loads(pickle.dumps(graph))):
        assert copy.weights == expected
        assert list(map(type, copy.weights)) == list(map(type, expected))
    with pytest.raises(TypeError):
        graph.weights[0] = 1


@pytest.mark.parametrize("case", UNUSABLE)
def test_faulty_weights_do_not_cost_the_graph(case):
    text, fault = UNUSABLE[case]
    with pytest.warns(sc.StarcrownWarning, match=fault):
        graph = sc.read_graph(io.StringIO(text))
    assert graph.num_vertices == 3 and graph.weights is None


def test_coordinates_and_edge_weights_are_not_vertex_weights():
    geometric = f"p edge 3 2\nd 2 L2\nv 1 4\nv 2 5\nv 3 6\n{EDGES}"
    for text in (geometric, "3 2 1\n2 9\n1 9 3 8\n2 8\n"):
        assert read_file(io.StringIO(text)).graph.weights is None


def test_dimacs_is_exact_and_metis_is_scaled():
    path = sc.Graph([(0, 1)], 3)
    graph = sc.read_graph(io.StringIO(written(path, "dimacs", weight=[1e22, 0.02, np.int8(3)])))
    assert graph.weights == MIXED
    with pytest.warns(sc.StarcrownWarning, match="multiplied the weights by 100,"):
        assert written(graph, "metis", weight=graph.weights) == f"3 1 10\n{10**24} 2\n2 1\n300\n"


def test_weights_are_not_written_unasked():
    graph = sc.read_graph(io.StringIO(KEPT["metis"][0]))
    with pytest.warns(sc.StarcrownWarning, match="pass weight=G.weights"):
        assert written(graph, "metis") == "3 2\n2\n1 3\n2\n"


@pytest.mark.parametrize("format", ["pace", "mtx", "csv"])
def test_only_weights_that_were_asked_for_are_refused(format):
    graph = sc.read_graph(io.StringIO(KEPT["metis"][0]))
    with pytest.warns(sc.StarcrownWarning, match="left out the weights"):
        assert sc.read_graph(io.StringIO(written(graph, format))).num_edges == 2
    with pytest.raises(sc.InputError, match="cannot hold them"):
        written(graph, format, weight=graph.weights)


@pytest.mark.parametrize(
    ("weight", "cause"),
    [
        ([1, float("nan")], "vertex 'b' has the weight nan"),
        ([None, 1], "vertex 'a' has the weight None"),
        ([1, -2], "vertex 'b' weighs -2"),
        ([1], "1 items for 2 vertices"),
        ({"a": 1, "b": 2}, "a sequence in vertex order"),
    ],
)
def test_bad_weights_are_refused(weight, cause, tmp_path):
    with pytest.raises(sc.StarcrownError, match=cause):
        sc.write_graph([("a", "b")], tmp_path / "g.graph", weight=weight)
    assert not list(tmp_path.iterdir())


PEOPLE = Labels(["Ann Lee", "=Bob", "7"])
VALUES = [Decimal("1.5"), Decimal(2), Decimal(10**22)]


@pytest.mark.parametrize(
    "text",
    [
        "Ann Lee,1.5\n=Bob,2\n7,1e22\n",
        '# costs\n7 1e22\n"Ann Lee" 1.5\n=Bob   2',
        "Ann Lee 1.5\n=Bob 2\n7 1e22\n",
        "Costs;\n;\nwer;Preis\r\nAnn Lee;1,5\r\n'=Bob;2,0\r\n7;1e22\r\n",
        "weight\tvertex\n1.5\tAnn Lee\n2\t=Bob\n1e22\t7\n",
        ",0\nAnn Lee,1.5\n=Bob,2\n7,1e22\n",
        ",sample,price\n0,Ann Lee,1.5\n1,=Bob,2\n2,7,1e22\n",
        '"x"\n"Ann Lee" 1.5\n"=Bob" 2\n"7" 1e22\n',
        "Id,Label,age,Weight\n0,Ann Lee,30,1.5\n1,=Bob,31,2\n2,7,32,1e22\n",
    ],
)
def test_tables_of_weights(text):
    assert read_weights(io.StringIO(text), PEOPLE, notes := []) == VALUES and not notes


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("1 5\n", "vertex 2 has no weight"),
        ("0 5\n1 5\n", "vertex 2 has no weight, and '0' on line 1 is not a vertex"),
        ("1,nan\n2,1\n", "line 1: vertex '1' has the weight 'nan'"),
        ("1,5\n2,\n", "line 2: vertex '2' has no weight"),
        ("1 5\n2 5\n1 6\n", "line 3: vertex '1' has two weights, 5 and 6"),
        ("1;1,000\n2;5\n", "mark for thousands"),
        ("1,5\n2,5,5\n", "line 2: this row has more fields"),
        ("1,5,6\n2,5,6\n", "which two of the columns"),
        ("id,age,size\n1,5,6\n2,5,6\n", "call one of them 'weight'"),
        ("5\n6\n", "expected a vertex and its weight"),
    ],
)
def test_faulty_tables_of_weights(text, cause):
    with pytest.raises(sc.FormatError, match=cause):
        read_weights(io.StringIO(text), Labels(range(1, 3)), [])


def test_other_vertices_are_noted_among_weights_and_refused_among_bounds():
    labels, text = Labels(np.array([4, 9])), "9 1\n4 2\n5 3\n"
    assert read_weights(io.StringIO(text), labels, notes := []) == [2, 1]
    assert "'5' on line 3" in notes[0]
    with pytest.raises(sc.FormatError, match="'5' on line 3 is not a vertex"):
        read_bounds(io.StringIO(text), labels, 0)


def test_bounds():
    labels = Labels(range(3))
    assert read_bounds(io.StringIO("vertex,d\n2,0\n0,4.0\n"), labels, 1) == [4, 1, 0]
    assert read_bounds(io.StringIO(""), labels, 1) == [1, 1, 1]
    for bound in ("-1", "0.5"):
        with pytest.raises(sc.FormatError, match=f"vertex 2 has the bound {bound}"):
            read_bounds(io.StringIO(f"2 {bound}\n"), labels, 1)


@pytest.mark.parametrize("row", corpus.table("weighted"), ids=lambda row: row["file"])
def test_corpus(row):
    graph = read_file(corpus.ROOT / "weighted" / row["file"]).graph
    assert (len(graph.weights), graph.num_edges) == (int(row["vertices"]), int(row["edges"]))
    copy = sc.read_graph(io.StringIO(written(graph, "dimacs", weight=graph.weights)))
    assert copy.weights == graph.weights
