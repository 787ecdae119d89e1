"""Files of points and of sets, as people save them."""

import io
import json

import numpy as np
import polars as pl
import pytest
import starcrown as sc
from starcrown.cli import main


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    """Solves the file `data` with this text. Gives the status, the JSON and standard error."""
    monkeypatch.chdir(tmp_path)

    def solve(text, words):
        if text is not None:
            (tmp_path / "data").write_bytes(text if isinstance(text, bytes) else text.encode())
        status = main(["solve", "data", "--json", "--kept", *words.split()])
        out, err = capsys.readouterr()
        return status, out and json.loads(out), err

    return solve


NAMED, COUNTED = ["a", "c"], [1, 3]
TABLES = {
    "named": ("id,x,y\na,0,0\nb,1.5,0\nc,3,0\n", NAMED),
    "bare": ("0 0\n1.5 0\n3 0\n", COUNTED),
    "one column": ("pos\n0\n1.5\n3\n", COUNTED),
    "names alone": ("a\t0\t0\nb\t1.5\t0\nc\t3\t0\n", NAMED),
    "other columns": ("year,Y,name,X\n1990,0,a,0\n2020,0,b,1.5\n1970,0,c,3\n", NAMED),
    "numeric ids": ("site_id,u,v\n10,0,0\n70,1.5,0\n30,3,0\n", [10, 30]),
    "spreadsheet": ("\ufeffSites;;\r\nid;u;v;\r\na;0;0;\r\nb;1,5;0;\r\nc;3;0;\r\n;;;\r\n", NAMED),
    "utf-16": ("id\tx\ty\na\t0\t0\nb\t1.5\t0\nc\t3\t0\n".encode("utf-16"), NAMED),
    "pandas": (",0,1\n0,0,0\n1,1.5,0\n2,3,0\n", [0, 2]),
    "pandas without index": ("0,1,2\n0.0,0,0\n1.5,0,0\n3.0,0,0\n", COUNTED),
    "R": ('"V1" "V2"\n"a" 0 0\n"b" 1.5 0\n"c" 3 0\n', NAMED),
    "numpy": ("# x y\n0e0 0\n1.5e0 0\n3e0 0\n", COUNTED),
    "comments": ("# made by hand\n0,0\n\n1.5,0\n3,0", COUNTED),
}


@pytest.mark.parametrize("case", TABLES)
def test_a_table_of_points(case, run):
    text, kept = TABLES[case]
    status, answer, said = run(text, "--points --below 1.5")
    assert (status, answer["vertices"], answer["edges"], answer["kept"]) == (0, 3, 2, kept), said


def test_other_metrics_and_files(run):
    sites = "lon,lat,name,depth\n179.99,0,a,3\n-179.99,0,b,7\n0,0,c,1\n"
    assert run(sites, "--points --below 3 --metric haversine")[1]["edges"] == 1
    assert run(sites, "--points --below 3 --columns lon,lat")[1]["edges"] == 0
    words = "id,sequence\na,AAAA\nb,AAAT\nc,AATT\n"
    assert run(words, "--points --below 1 --metric hamming")[1]["kept"] == NAMED
    vectors = [[1.0, 0.0], [1.0, 1.0], [0.0, 1.0]]
    pl.DataFrame({"id": list("abc"), "embedding": vectors}).write_parquet("data")
    assert run(None, "--points --below 0.3 --metric cosine")[1]["kept"] == NAMED
    np.save(file := io.BytesIO(), vectors)
    assert run(file.getvalue(), "--points --below 0.5 --metric jaccard")[1]["kept"] == COUNTED
    with open("names", "w") as names:
        names.write("a\nb\nc\n")
    assert run(None, "--points --below 1 --vertices names")[1]["kept"] == NAMED


@pytest.mark.parametrize(
    ("text", "words", "message"),
    [
        ("0,0\n", "--points", "needs the radius"),
        ("0,0\n", "--metric cosine", "needs --points"),
        ("0,0\n", "--points --below 1 --absolute", "--absolute is not for --points"),
        ("0,0\n", "--points --below -1", "from 0 up"),
        ("0,0\n", "--points --below 1 --columns x,y", "no column 'x'"),
        ("lat,lon\n1,2\n", "--points --below 1", "--metric haversine"),
        ("x,y\n1,2\n", "--points --below 1 --metric haversine", "which is the latitude"),
        ("x,y\n1,2\n3,NA\n4,5\n", "--points --below 1", "line 3: a coordinate is 'NA'"),
        ("x,y\n1,2\n3,\n4,5\n", "--points --below 1", "line 3: a coordinate is missing"),
        ("1,2\n3,4,5\n", "--points --below 1", "line 2: this row has 3 fields"),
        ("id,x\na,1\na,2\n", "--points --below 1", "two points are called 'a'"),
        ("id,x\na,1\nb,0\n", "--points --below 1 --metric cosine", "point 'b' is a zero vector"),
        (",5\n1,2\n3,4\n", "--points --below 1", "line 1: a coordinate is missing"),
        ("id,x,y\n", "--points --below 1", "no points"),
        ('a,"b\nc",d\n', "--format sets", "line 1: a quote is not closed"),
        ("a b\n", "--format sets --threshold 1", "no scores"),
        ("a,b\nb,c\na c\n", "--format sets", "line 3: its items are parted by spaces"),
    ],
)
def test_a_refusal_names_its_cause(text, words, message, run):
    status, _, said = run(text, words)
    assert status == 2 and message in said, said


@pytest.mark.parametrize(
    "text",
    [
        "a b c\n# a comment\n\nc d\ne\n",
        "a,b,c\r\nc,d,\r\ne,,\r\n",
        'sep=;\na; b; "c"\nc;d;c\ne',
        "a\tb\tc\nd\tc\ne\n",
    ],
)
def test_a_file_of_sets(text):
    G = sc.read_graph(io.StringIO(text), "sets")
    assert G.labels == list("abcde") and list(map("".join, G.edges())) == ["ab", "ac", "bc", "cd"]


def test_the_sets_follow_a_list_of_vertices():
    with pytest.warns(sc.StarcrownWarning, match="dropped"):
        G = sc.read_graph(
            io.StringIO("lot\n1 2 3\n3 4\n"), "sets", header=True, vertices=[4, 9, 3, 1]
        )
    assert G.edges() == [(4, 3), (3, 1)]
    assert [list(part) for part in G._cliques] == [[0, 2, 4], [3, 2, 2, 0]]
