"""Tables of every shape give the graph that is meant, or a message that names the cause."""

import csv
import gzip
import itertools
from pathlib import Path

import pytest
import starcrown as sc
from starcrown.cli import main
from starcrown.formats.reading import read_file
from table_kinds import KINDS, STYLES, table
from test_formats import edge_set, read

SAMPLES = Path(__file__).parent / "samples" / "tables"
ROWS = list(csv.DictReader((SAMPLES / "tables.tsv").read_text().splitlines(), delimiter="\t"))
CAUSES = {
    "names-with-spaces.edgelist": "line 1: the names seem to hold spaces",
    "missing-as-NA.csv": "line 3: 'NA' is a missing value",
    "gephi-node-table.csv": "line 1: this looks like a node table",
    "unknown-header.tsv": "line 1: .* could be a header.*--header",
}
RESAVES = [
    lambda data: data.replace(b"\n", b"\r\n"),
    lambda data: data.replace(b"\n", b"\r"),
    lambda data: data.rstrip(b"\n"),
    lambda data: b"\n" + data + b"\n\n",
    lambda data: data.decode().encode("utf-8-sig"),
    lambda data: data.decode().encode("utf-16"),
    gzip.compress,
]


@pytest.mark.parametrize("row", ROWS, ids=lambda row: row["file"])
def test_samples(row):
    path = SAMPLES / row["file"]
    if path.name in CAUSES:
        assert row["may_ask"] == "yes"
        with pytest.raises(sc.FormatError, match=CAUSES[path.name]):
            read_file(path)
        return
    graph, data = read_file(path).graph, path.read_bytes()
    assert (graph.num_vertices, graph.num_edges) == (int(row["vertices"]), int(row["edges"]))
    for again in (read(data), *(read(resave(data), path.name) for resave in RESAVES)):
        assert (again.graph.labels, again.graph.edges()) == (graph.labels, graph.edges())


@pytest.mark.parametrize("name", KINDS)
def test_kinds(name):
    kind = KINDS[name]
    for seed, (style, size) in enumerate(itertools.product(STYLES, [(9, 14), (60, 90)])):
        text, rows = table(kind, style, *size, seed)
        try:
            found = read(text, kind.name)
        except sc.FormatError as error:
            assert kind.may_ask and "--columns" in str(error), text
            continue
        assert edge_set(found.graph.edges()) == edge_set(row[:2] for row in rows), text
        assert kind.may_ask or not found.notes, text


# The file, its vertices, its edges, and part of what must be said.
SHAPES = {
    "matrix": ("0 1 0\n1 0 1\n0 1 0\n", [0, 1, 2], "01 12", "adjacency matrix"),
    "matrix from numpy": (
        "0.0e+00 1.0e+00 0.0e+00\n1.0e+00 0.0e+00 0.0e+00\n0.0e+00 0.0e+00 0.0e+00\n",
        *([0, 1, 2], "01", "adjacency matrix"),
    ),
    "matrix from R": ('"a" "b" "c"\n"a" 0 1 0\n"b" 1 0 0\n"c" 0 0 0\n', "abc", "ab", "matrix"),
    "matrix in another order": (",a,b,c\nc,0,1,0\na,0,0,0\nb,0,0,1\n", "abc", "bc", "matrix"),
    "matrix with a header only": ("a,b,c\n0,1,0\n1,0,1\n0,1,0\n", "abc", "ab bc", "matrix"),
    "matrix of truth values": (",a,b\na,False,True\nb,True,False\n", "ab", "ab", "matrix"),
    "matrix with a diagonal": (",a,b,c\na,1,1,0\nb,1,1,0\nc,0,0,1\n", "abc", "ab", "diagonal"),
    "matrix triangle": (",a,b,c\na,0,,\nb,1,0,\nc,0,1,0\n", "abc", "ab bc", "matrix"),
    "matrix with names that pair up": (
        "x1,x2,a,b\n0,0,0,1\n0,0,0,0\n0,0,0,1\n1,0,1,0\n",
        *(["x1", "x2", "a", "b"], [("x1", "b"), "ab"], "matrix"),
    ),
    "incidence": (",x,y,z\na,1,0,1\nb,0,0,1\n", "abxyz", "ax az bz", "bipartite"),
    "lists": ("a b c d\nb c\nc\nd\n", "abcd", "ab ac ad bc", "neighbours"),
    "lists of a star": ("a b c\nb\nc\n", "abc", "ab ac", "neighbours"),
    "lists with colons": ("1: 2, 3\n2: 3\n4:\n", [1, 2, 3, 4], "12 13 23", "neighbours"),
    "edge array": ("0 0 1 2 3\n1 2 2 3 4\n", range(5), "01 02 12 23 34", "each column"),
    "empty target": ("from,to\na,b\nc,\n", "abc", "ab", "empty target"),
    "header of pandas": ("0,1\na,b\nb,c\n", "abc", "ab bc", "header"),
    "header of pandas, spare column": ("0,1,\na,b,\nb,c,\n", "abc", "ab bc", "as a header"),
    "header of pandas, or an edge": ("0,1\n5,6\n6,7\n", [0, 1, 5, 6, 7], "01 56 67", "--header"),
    "sif": ("a pp b c\nb pp c\nd\nc pd a\nd pp a\n", "abcd", "ab ac bc ad", "relations"),
    "NA among names": ("from,to\na,NA\na,b\n", ["a", "NA", "b"], [("a", "NA"), "ab"], "missing"),
}


@pytest.mark.parametrize("case", SHAPES)
def test_shapes(case):
    text, labels, edges, said = SHAPES[case]
    graph, _, notes, remarks, _ = read(text)
    assert graph.labels == list(labels) and not graph.loops
    expected = edges.split() if isinstance(edges, str) else edges
    assert edge_set(map(str, edge) for edge in graph.edges()) == edge_set(expected)
    assert said in "; ".join(notes + remarks)


@pytest.mark.parametrize("mark", ["NA", "NaN", "nan", "<NA>", "NaT", "#N/A", "NULL"])
def test_a_missing_value_is_never_a_silent_vertex(mark):
    for text in (f"from,to\n1,2\n{mark},3\n2,3\n", f"1 2\n2 3\n3 {mark}\n"):
        with pytest.raises(sc.FormatError, match=r"line 3: .* missing value"):
            read(text)
    assert "missing value" in read(f"from,to\na,b\n{mark},b\n").notes[0]
    with pytest.raises(sc.FormatError, match=r"line 3: the score .* missing"):
        read(f"from,to,r\na,b,0.5\nb,c,{mark}\n", threshold=0)
    with pytest.raises(sc.FormatError, match=r"line 3: .* column 'c' .* missing"):
        read(f",a,b,c\na,0,1,1\nb,1,0,{mark}\nc,1,0,0\n")


@pytest.mark.parametrize("text", [",\n,\n", ";;\n", "from,to\n,\n,\n"])
def test_separators_alone_are_no_empty_graph(text):
    with pytest.raises(sc.FormatError, match="only separators"):
        read(text)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("c,b,a,d,\n0,1,0,1,a\n1,0,1,0,b\n0,1,0,0,c\n0,0,1,0,d\n", "looks like a matrix"),
        (",w,x,y,z\na,yes,1,0,0\nb,0,1,1,0\nc,0,0,1,1\n", "looks like a matrix"),
        ("c,b,a,\n.1,.5,1,a\n.7,1,.5,b\n1,.7,.1,c\n", "holds? no vertices"),
        ("SUID,interaction\n81,pp\n82,pp\n", "holds? no vertices"),
        ("z,y,x,w,\n0,0,1,1,a\n0,1,1,0,b\n1,1,0,0,c\n", "looks like a matrix"),
        ("a\xa0b\xa0c\nb c d\nc d\nd\n", "line 1: a no-break space"),
        ("ann\nbob\ncy\n", "expected two vertices"),
        ('// a graph\n{"links": [[1, 2]]}\n', "line 1: the JSON"),
        ("FID1,IID1,FID2,IID2\nf,1,,2\nf,2,f,3\n", "line 2: a family is missing"),
    ],
)
def test_a_flawed_table_is_not_read_as_another_graph(text, cause):
    with pytest.raises(sc.FormatError, match=cause):
        read(text)


def test_weighted_trees_and_stars_keep_their_first_two_columns():
    tree = [(v, v * v % 97 % v) for v in range(1, 60)]
    star = [(f"leaf{v}", "hub") for v in range(60)]
    for edges in (tree, star):
        text = "".join(f"{u} {v} {row * 7 % 31}\n" for row, (u, v) in enumerate(edges))
        assert edge_set(read(text).graph.edges()) == edge_set(edges)


def test_a_row_of_totals_gets_a_warning():
    assert "line 4" in read("from,to,r\na,b,0.5\nb,c,0.25\nTotal,,0.75\n").notes[0]


def test_split_evidence_shows_the_candidates():
    text = "p,q,s,t\na,b,x,y\na,c,z,x\nb,c,x,w\nd,a,y,w\nb,d,z,y\n"
    with pytest.raises(sc.FormatError, match="--columns 1,2 or --columns 3,4"):
        read(text, header=True)
    assert read(text, columns=("s", "t")).graph.labels == list("xyzw")


def test_families_name_samples_only_where_ids_repeat():
    rows = "FID1 IID1 FID2 IID2 PI_HAT\nf 1 f 2 0.5\nf 2 g {} 0.5\n"
    assert read(rows.format(3)).graph.edges() == [(1, 2), (2, 3)]
    assert read(rows.replace(" 2 g", " 2.0 g").format(3)).graph.edges() == [(1, 2), (2, 3)]
    assert read(rows.format(1)).graph.edges() == [("f 1", "f 2"), ("f 2", "g 1")]


SCORES = "a,b,r,p\nw,x,0.9,0.01\nw,y,-0.8,0.02\nx,y,0.5,0.3\nw,z,0,1\nx,z,0.1,0.9\ny,z,0.2,0.7\n"
MATRIX = ",w,x,y,z\nw,1,.9,-.8,0\nx,.9,1,.5,.1\ny,-.8,.5,1,.2\nz,0,.1,.2,1\n"


@pytest.mark.parametrize("text", [SCORES, MATRIX])
def test_a_threshold_is_strict_and_keeps_all_vertices(text):
    for absolute, edges in ((False, ["wx"]), (True, ["wx", "wy"])):
        graph, _, notes, *_ = read(text, threshold=0.5, absolute=absolute)
        assert (graph.labels, graph.loops) == (list("wxyz"), [])
        assert ["--absolute" in note for note in notes] == [True] * (not absolute)
        assert edge_set(graph.edges()) == edge_set(edges)
    assert "--threshold" in read(text).notes[0]


def test_the_score_is_named_or_asked_for():
    for score in ("p", 3):
        assert read(SCORES, threshold=0.8, score=score).graph.edges() == [("w", "z"), ("x", "z")]
    with pytest.raises(sc.FormatError, match="'q' or 'p'; name one with --score"):
        read(SCORES.replace(",r,", ",q,"), threshold=0.5)
    with pytest.raises(sc.FormatError, match="needs a column of scores"):
        read("a b\nb c\n", threshold=0.5)
    with pytest.raises(sc.FormatError, match="format is pace"):
        read("p td 2 1\n1 2\n", threshold=0.5)
    with pytest.raises(sc.InputError, match="needs a threshold"):
        read(SCORES, score="r")


def test_a_threshold_on_matrix_market():
    text = "%%MatrixMarket matrix coordinate real symmetric\n3 3 3\n2 1 0.5\n3 1 -0.7\n3 2 0.6\n"
    assert read(text, threshold=0.5).graph.edges() == [(2, 3)]
    assert read(text, threshold=0.6, absolute=True).graph.edges() == [(1, 3)]


def test_the_command_line_says_its_choice_and_warns_of_doubts_only(tmp_path, capsys):
    (path := tmp_path / "scores.csv").write_text(SCORES)
    assert main(["solve", str(path), "--threshold", "0.5", "--absolute", "--score", "r"]) == 0
    out, err = capsys.readouterr()
    assert out == "w\n" and "columns 'a' and 'b'" in err and "warning" not in err
    assert main(["solve", str(path)]) == 0
    assert "--threshold" in capsys.readouterr().err
    assert main(["solve", str(path), "--absolute"]) == 2


def test_formulas_in_any_table_stay_text_in_the_answer(tmp_path):
    (path := tmp_path / "matrix.csv").write_text(",=a,b,c\n=a,0,1,1\nb,1,0,0\nc,1,0,0\n")
    assert main(["solve", str(path), "-o", str(answer := tmp_path / "answer.csv")]) == 0
    assert answer.read_text() == "'=a\n"
    assert main(["verify", str(path), str(answer)]) == 0
