"""--prefer, --report, --repair, --solutions, --backbone and --draw."""

import csv
import json
from pathlib import Path

import networkx as nx
import pytest
import starcrown as sc
from starcrown.cli import main

KINSHIP = "#FID1\tIID1\tFID2\tIID2\tKINSHIP\nf\tdad\tf\tkid\t0.25\nf\tmum\tf\tkid\t0.25\n"
COHORT = "kin0 --threshold 0.0884 --kept"
SAMPLES = [("f", "dad", 1), ("f", "mum", -9), ("f", "kid", 2), ("g", "lone", 0)]


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    """Writes the files, and gives standard output. Standard error is in `run.said`."""
    monkeypatch.chdir(tmp_path)
    Path("kin0").write_text(KINSHIP)
    Path("path").write_text("from,to\na,b\nb,c\nc,d\n")

    def solve(words, status=0, **files):
        for name, text in files.items():
            Path(name.replace("_", ".")).write_text(text, encoding="utf-8")
        found = main(["solve", *words.split()])
        out, solve.said = capsys.readouterr()
        assert found == status, solve.said
        return json.loads(out) if out and "--json" in words else out

    return solve


@pytest.mark.parametrize(
    ("name", "header", "row"),
    [
        ("x_psam", "#FID\tIID\tSEX\tPHENO1\n", "{}\t{}\t1\t{}\n"),
        ("x_psam", "#FID\tIID\tSEX\tasthma\n", "{}\t{}\t2\t{}\n"),
        ("x_fam", "", "{} {} 0 0 1 {}\n"),
    ],
)
def test_the_cohort_job(name, header, row, run):
    files = {name: header + "".join(row.format(*sample) for sample in SAMPLES)}
    words = f"{COHORT} --vertices {name.replace('_', '.')} --prefer"
    assert run(f"{words} case,count", **files) == "f kid\ng lone\n"
    assert "kept: case 1, count 2" in run.said and "; optimal" in run.said
    assert run(f"{words} count --prefer case") == "f dad\nf mum\ng lone\n"
    assert run(f"{words} control,count --json")["totals"] == [1, 3]


TRAITS = """name;p;batch;seen;depth
a;1e-300;old;no;1,5
b;0.5;new;yes;2
c;1e-9;old;;3
d;0.1;old;no;NA
"""


@pytest.mark.parametrize(
    ("prefer", "kept"),
    [
        ("strict:-p", "ac"),
        ("strict:P", "bd"),
        ("batch=new,count", "bd"),
        ("seen,count", "bd"),
        ("count,strict:batch=old,p", "ad"),
    ],
)
def test_columns(prefer, kept, run):
    assert run(f"path --vertices t.csv --kept --prefer {prefer}", t_csv=TRAITS).split() == list(
        kept
    )


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("--prefer case", "needs a table of the vertices"),
        ("--vertices t.csv --prefer size", "no such column; the vertices have 'name', 'p'"),
        ("--vertices s.csv --prefer cases", "for the phenotype, write case"),
        ("--vertices t.csv --prefer depth", "vertex 'd' has no value"),
        ("--vertices t.csv --prefer batch", "write batch=old"),
        ("--vertices t.csv --prefer batch=neu", "holds ['new', 'old']"),
        ("--vertices t.csv --prefer case", "is the phenotype"),
        ("--vertices s.csv --prefer case", "write status=1"),
        ("--prefer count --weights t.csv", "in place of the weights"),
        ("--repair", "--start FILE"),
        ("--report path", "named twice"),
        ("--report -", "needs -o FILE"),
        ("--draw x.txt", "ends in .png"),
    ],
)
def test_a_refusal_names_its_cause(words, message, run):
    run(f"path {words}", 2, t_csv=TRAITS, s_csv="name,status\na,0\nb,1\nc,0\nd,1\n")
    assert message in run.said


def test_the_report(run):
    run("path --weights w --report r.tsv --backbone", w="a 2.5\nb 1\nc 1\nd 1\n")
    lines = Path("r.tsv").read_text().splitlines()
    assert lines[0] == "vertex\tkept\tweight\tbecause\trepresentative\tbackbone"
    assert lines[1] == "a\tTRUE\t2.5\t\t\talways_kept"
    assert lines[2] in ("b\tFALSE\t1\ta|c\ta\talways_deleted", "b\tFALSE\t1\ta\ta\talways_deleted")


def test_names_stay_text_and_are_read_back(run):
    names = ["=1+1", "@x", "-a", "+b", "a;=c", 'q,"=d', "a|b", "Zoë", "\t=e", "two\nlines"]
    G = nx.Graph([(name, f"partner {at}") for at, name in enumerate(names)])
    Path("g.json").write_text(json.dumps(nx.node_link_data(G)))
    for fixed in "--keep", "--delete":
        partners = "".join(f"partner {at}\n" for at in range(len(names)))
        first = run(f"g.json {fixed} partners --report r.csv --json", partners=partners)
        for separator in ",;\t":
            with open("r.csv", encoding="utf-8", newline="") as file:
                rows = list(csv.reader(file, delimiter=separator))
            assert len(rows) == len(G) + 1
            assert not [cell for row in rows for cell in row if cell.lstrip()[:1] in tuple("=+-@")]
        assert run("g.json --start r.csv --repair --json")["deleted"] == first["deleted"]
        assert "warning" not in run.said


@pytest.mark.parametrize("flags", ["-o old", "--kept -o old", "--report old"])
@pytest.mark.parametrize("pin", ["a", "b"])
def test_repair_from_each_kind_of_output(flags, pin, run):
    run(f"g --keep pin {flags}", g="from,to\na,b\nx,y\ngone,too\n", pin=pin)
    kept = "--kept" * ("--kept" in flags)
    answer = run(f"g --start old --repair --json {kept}", g="from,to\na,b\nx,y\nu,v\n")
    assert answer["optimal"] and answer["size"] == 3 and pin not in answer["deleted"]
    assert "the graph lacks" in run.said and "of the start" in run.said


def test_repair_from_a_pace_file(run):
    answer = run("g --start old --repair --json", g="p td 4 2\n1 2\n3 4\n", old="s vc 2 1\n2\n")
    assert 2 in answer["deleted"] and answer["size"] == 2


def test_solutions(run):
    assert sorted(run("path --solutions --kept").splitlines()) == ["a\tc", "a\td", "b\td"]
    assert "all 3 optima" in run.said
    assert len(run("path --solutions 2 --exact").splitlines()) == 2
    answer = run("path --solutions 9 --json -o all.csv")
    assert (
        sorted(answer["solutions"]) == [["a", "c"], ["b", "c"], ["b", "d"]] and answer["complete"]
    )
    assert Path("all.csv").read_text().split() == list(map(",".join, answer["solutions"]))


def test_backbone(run):
    table = run("kin0 --threshold 0.1 --backbone")
    assert table == "vertex\tbackbone\ndad\talways_kept\nkid\talways_deleted\nmum\talways_kept\n"
    answer = run("path --backbone --json")
    assert answer["either"] == list("abcd") and answer["undecided"] == answer["always_kept"] == []


def test_at_a_limit(run):
    sc.write_graph(nx.gnp_random_graph(400, 0.1, seed=1), "hard.gr")
    assert len(run("hard.gr --backbone --time-limit 0 --json")["undecided"]) == 400
    assert run("hard.gr --backbone --time-limit 0 --exact", 3) == ""
    assert run("hard.gr --solutions --time-limit 0 --exact", 3) == ""
    assert "before all optima were listed" in run.said


def test_the_picture_of_points(run):
    text = "".join(f"{x},{x * x % 7}\n" for x in range(2000))
    run("xy --points --below 2 --draw kept.svg", xy=text)
    assert "kept: " in Path("kept.svg").read_text()
    best = sc.solve(sc.Graph.from_points([(x, x * x % 7) for x in range(2000)], 2))
    from matplotlib.figure import Figure

    deleted, kept = best.draw(Figure().subplots()).collections
    assert set(kept.get_offsets()[:, 0]) == best.kept and len(deleted.get_offsets()) == best.size
