"""A list of all the items, and the lists of samples that PLINK reads and writes."""

import io
import json
import shutil
import subprocess
from pathlib import Path

import pandas as pd
import pytest
import starcrown as sc
from test_cli import run  # noqa: F401
from test_formats import read

PAIRS = "from,to\nb,c\nc,d\n"
KIN0 = "#FID1\tIID1\tFID2\tIID2\tKINSHIP\nf\t1\tf\t2\t.25\nf\t2\tg\t3\t.25\nf\t1\tg\t3\t0\n"
FAM = "f 1 0 0 1 1\nf 2 0 0 2 2\ng 3 0 0 1 1\nh 4 0 0 1 -9\n"
REPLICATES = (
    "#FID1 IID1 SID1 FID2 IID2 SID2 KINSHIP\nf a 1 f a 2 .5\nf a 2 g b 1 .3\nf a 1 g b 1 0\n"
)
LIMIT = ("--threshold", 0.1)


@pytest.mark.parametrize(
    "text",
    [
        "d\nc\nb\na\n",
        "# all of them\nname\nd\nc\nb\na",
        "Strain name\nd\nc\nb\na\n",
        "strain,quality\nd,1.5\nc,2\nb,3\na,4\n",
        "who\tgroup\nd\tx\nc\tx\nb\ty\na\ty\n",
        "Cohort,\nsample,age\nd,1\nc,2\nb,3\na,4\n",
        ",id,age\n0,d,1\n1,c,2\n2,b,3\n3,a,4\n",
        '"id" "age"\n"d" 1\n"c" 2\n"b" 3\n"a" 4\n',
        "age;name\n1;d\n2;c\n3;b\n4;a\n",
        "#IID SEX\nd 1\nc 2\nb 1\na 2\n",
    ],
)
def test_a_file_gives_the_order_and_the_isolated(text):
    graph = read(PAIRS, vertices=io.StringIO(text)).graph
    assert (graph.labels, graph.edges()) == (list("dcba"), [("d", "c"), ("c", "b")])


def test_any_sequence_or_frame_does_too(tmp_path):
    names, table = list("dcba"), pd.read_csv(io.StringIO(PAIRS))
    (path := tmp_path / "all.txt").write_text("\n".join(names))
    frames = pd.DataFrame({"x": names}), pd.DataFrame({"x": range(4)}, names)
    for vertices in (names, iter(names), pd.Series(names), pd.Index(names), path, *frames):
        graph = sc.Graph.from_table(table, vertices=vertices)
        assert (graph.labels, graph.edges()) == (names, [("d", "c"), ("c", "b")])
    for vertices, cause in [({"a"}, "sequence"), (["a", "a"], "twice"), ([None], "missing")]:
        with pytest.raises(sc.StarcrownError, match=cause):
            sc.Graph.from_table(table, vertices=vertices)


def test_pairs_with_other_items_are_dropped_and_counted():
    with pytest.warns(sc.StarcrownWarning, match="dropped 1 joined pair, .* such as 'd'"):
        assert sc.read_graph(io.StringIO(PAIRS), vertices=["b", "c"]).edges() == [("b", "c")]


def test_names_with_spaces_numbers_and_weights():
    graph = read("A b\tC d\n", vertices=io.StringIO("C d\nE f\nA b\n")).graph
    assert graph.edges() == [("C d", "A b")]
    assert read("7 x\n", vertices=[7, "x"]).graph.edges() == [(7, "x")]
    graph = read("p edge 3 1\nn 1 5\nn 2 6\nn 3 7\ne 1 2\n", vertices=[3, 2, 1]).graph
    assert (graph.edges(), graph.weights) == ([(2, 1)], [7, 6, 5])


def test_the_items_name_a_bare_matrix_and_settle_its_diagonal():
    triangle = "0.3\n0 0.2\n0.1 0 0\n"
    assert read(triangle, threshold=0.15, vertices=list("abcd")).graph.edges() == [
        ("a", "b"),
        ("b", "c"),
    ]
    assert read(triangle, threshold=0.05, vertices=list("abc")).graph.edges() == [("a", "c")]
    with pytest.raises(sc.FormatError, match="--vertices"):
        read(triangle, threshold=0.15)
    with pytest.raises(sc.InputError, match="is of 2 items, but 3 are listed"):
        sc.Graph.from_matrix([[0, 1], [1, 0]], vertices=list("abc"))


def test_a_matrix_and_its_id_file_must_agree(tmp_path):
    (tmp_path / "x.king.id").write_text("#IID\na\nb\nc\nd\n")
    (path := tmp_path / "x.king").write_text("0.3\n0 0.2\n")
    with pytest.raises(sc.FormatError, match=r"is of 3 items, .* has 4"):
        sc.read_graph(path, threshold=0.1)
    path.write_text("0.3\n0 0.2\n0.1 0.2x 0\n")
    with pytest.raises(sc.FormatError, match=r"line 3: the cell '0\.2x'"):
        sc.read_graph(path, threshold=0.1)


def test_labels_tell_replicates_and_nameless_variants_apart():
    variants = "CHR_A BP_A SNP_A CHR_B BP_B SNP_B R2\n1 5 . 1 9 rs1 .9\n2 5 . 2 7 . .1\n"
    for text, labels in [
        (KIN0, [1, 2, 3]),
        (REPLICATES, ["f a 1", "f a 2", "g b 1"]),
        (variants, ["1:5", "rs1", "2:5", "2:7"]),
    ]:
        assert read(text, threshold=0.1).graph.labels == labels
        with pytest.warns(sc.StarcrownWarning, match="outside"):
            frame = pd.read_csv(io.StringIO(text), sep=r"\s+")
            assert sc.Graph.from_table(frame, threshold=2).labels == labels


def test_each_command_writes_families_and_no_pace_header(run):  # noqa: F811
    Path("x.kin0").write_text(KIN0)
    Path("x.fam").write_text(FAM)
    assert run("solve", "x.kin0", *LIMIT)[1] == "f 2\n"
    assert json.loads(run("solve", "x.kin0", *LIMIT, "--json")[1])["deleted"] == [2]
    assert run("solve", "x.kin0", *LIMIT, "--vertices", "x.fam", "--kept")[1] == "f 1\ng 3\nh 4\n"
    assert "--vertices" in run("solve", "x.kin0", *LIMIT, "--kept")[2]
    assert "f 2\n" in run("kplex", "x.kin0", *LIMIT, "-k", 1)[1]
    run("kernel", "x.kin0", *LIMIT, "--map", "m")
    assert run("lift", "m")[1] == "f 2\n"
    assert run("solve", *LIMIT, stdin=REPLICATES)[1] == "#FID IID SID\nf a 2\n"
    assert run("solve", *LIMIT, stdin="#IID1 IID2 KINSHIP\n1 2 .3\n2 3 .3\n")[1] == "2\n"
    assert run("solve", *LIMIT, stdin=KIN0.splitlines()[0])[:2] == (0, "")
    assert run("solve", "x.kin0", *LIMIT, "--vertices", "x.fam", "-o", "x.fam")[0] == 2


def test_a_list_of_all_supplies_the_families(run):  # noqa: F811
    Path("x.fam").write_text(FAM)
    table = "ID1 ID2 Kinship\n1 2 .3\n2 3 .3\n"
    assert run("solve", *LIMIT, "--vertices", "x.fam", stdin=table)[1] == "f 2\n"
    Path("x.fam").write_text(FAM + "h 2 0 0 1 1\n")
    assert "could be 'f 2' or 'h 2'" in run("solve", *LIMIT, "--vertices", "x.fam", stdin=table)[2]


@pytest.mark.parametrize(
    "text",
    [
        "f 2\n",
        "2\n",
        "f\t2\nz\t9\n",
        "#FID IID\nf 2\n",
        "FID,IID\r\nf,2\r\n",
        "#IID\n2\n9\n",
        "f 2 0 0 2 2\n",
        "s vc 3 1\n2\n",
    ],
)
def test_lists_are_read_in_either_form(run, text):  # noqa: F811
    Path("x.kin0").write_text(KIN0)
    Path("list").write_text(text)
    status, output, said = run("verify", "x.kin0", "list", *LIMIT)
    assert (status, output) == (0, "valid for d=0: 1 vertex deleted\n")
    assert ("in no pair" in said) == ("9" in text)
    assert run("solve", "x.kin0", *LIMIT, "--keep", "list")[1] == "f 1\ng 3\n"
    assert run("solve", "x.kin0", *LIMIT, "-d", 2, "--delete", "list")[1] == "f 2\n"


def test_odd_ids_read_back(run):  # noqa: F811
    Path("x.kin0").write_text(KIN0.replace("\t2\t", "\t=Lund, A\t").replace("f\t", "-f\t"))
    for name in ("list.txt", "list.csv"):
        run("solve", "x.kin0", *LIMIT, "-o", name)
        assert "1 vertex" in run("verify", "x.kin0", name, *LIMIT)[1]
    assert Path("list.csv").read_text() == '"\'-f =Lund, A"\n'


def test_a_family_that_is_a_number_is_no_vertex(run):  # noqa: F811
    Path("x.kin0").write_text(KIN0.replace("f\t", "1\t").replace("g\t", "3\t"))
    assert "1 vertex" in run("verify", "x.kin0", *LIMIT, stdin="1 2\n")[1]
    assert run("verify", "x.kin0", *LIMIT, stdin="3 2\n")[0] == 1
    Path("x.kin0").write_text(KIN0)
    assert "2 vertices" in run("verify", "x.kin0", *LIMIT, stdin="1 3\n")[1]


@pytest.mark.parametrize("header", ["", "#FID\tIID\tweight\n"])
def test_weights_by_family_and_id(run, header):  # noqa: F811
    Path("w").write_text(header + "f\t1\t1\nf\t2\t9\ng\t3\t1\n")
    assert run("solve", *LIMIT, "--weights", "w", stdin=KIN0)[1] == "f 1\ng 3\n"


@pytest.mark.skipif(not shutil.which("plink2"), reason="needs PLINK 2")
def test_plink_takes_the_answer(run):  # noqa: F811
    def plink(arguments):
        words = ["plink2", "--threads", "1", "--memory", "640", *arguments.split()]
        subprocess.run(words, check=True, capture_output=True)

    def survivors(selection):
        plink(f"--bfile all {selection} list --make-king-table --make-just-fam --out rest")
        assert not read(Path("rest.kin0").read_bytes(), threshold=0.07).graph.num_edges
        return len(Path("rest.fam").read_text().splitlines())

    plink("--dummy 40 300 --seed 1 --make-bed --out all")
    Path("all.fam").write_text("".join(f"f{v // 2} {v % 30 + 1} 0 0 1 1\n" for v in range(40)))
    plink("--bfile all --make-king-table --king-table-filter 0.07 --make-king --out all")
    counts = set()
    for table in ("all.kin0", "all.king"):
        run("solve", table, "--threshold", 0.07, "-o", "list")
        counts.add(survivors("--remove"))
        run("solve", table, "--threshold", 0.07, "-o", "list", "--kept", "--vertices", "all.fam")
        counts.add(survivors("--keep"))
    assert len(counts) == 1 and 1 < counts.pop() < 40
