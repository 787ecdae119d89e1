"""The commands kernel, lift and verify, run in this process."""

import io
import json
import re
import sys
from pathlib import Path

import networkx as nx
import pytest
import starcrown as sc
from outside_solver import solve_pace
from starcrown.cli import main
from starcrown.formats.solutions import SolutionFile

LESMIS = Path(__file__).parents[1] / "examples" / "lesmis.csv"
SQUARE = "p td 4 4\n1 2\n2 3\n3 4\n1 4\n"


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    """Runs a command in an empty folder, and returns its status, output and standard error."""
    monkeypatch.chdir(tmp_path)
    Path("square.gr").write_text(SQUARE)
    sc.write_graph(nx.petersen_graph(), "petersen.gr")

    def run(*arguments, stdin=""):
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(stdin.encode())))
        try:
            status = main(list(map(str, arguments)))
        except SystemExit as stop:
            status = stop.code
        return status, *capsys.readouterr()

    return run


def numbers(vertices):
    return "".join(f"{v}\n" for v in vertices)


@pytest.mark.parametrize("rules", ["all", "induced", "paper"])
@pytest.mark.parametrize(("d", "optimum"), [(0, 42), (1, 33)])
def test_kernel_solve_lift_verify_in_the_files_names(run, rules, d, optimum):
    status, kernel, summary = run("kernel", LESMIS, "-d", d, "--rules", rules, "--map", "m")
    assert status == 0 and kernel.startswith("p td ") and summary.count("\n") == 1
    status, lifted, _ = run("lift", "m", stdin=solve_pace(kernel, d))
    names = lifted.splitlines()
    assert status == 0 and len(names) == optimum
    assert sc.is_deletion_set(nx.les_miserables_graph(), names, d)
    verdict = f"valid for d={d}: {optimum} vertices deleted\n"
    assert run("verify", LESMIS, "-", "-d", d, stdin=lifted) == (0, verdict, "")


def test_kernel_json_replaces_the_output(run):
    status, output, _ = run(
        "kernel", "--json", "--rules", "paper", "--check", "-o", "k", stdin=SQUARE
    )
    report, kernel = json.loads(output), sc.read_graph("k")
    assert (status, report["vertices"], report["edges"]) == (0, 4, 4)
    assert (report["kernel_vertices"], report["kernel_edges"]) == (
        len(kernel.labels),
        kernel.num_edges,
    )
    assert report["offset"] <= report["lower_bound"] == 2


@pytest.mark.parametrize("format", ["pace", "dimacs", "metis", "mtx", "edgelist", "csv", "tsv"])
def test_kernel_formats_count_from_1(run, format):
    _, output, _ = run("kernel", "petersen.gr", "--rules", "paper", "--to", format)
    kernel = sc.read_graph(io.StringIO(output), format)
    assert kernel.labels == range(1, 11) and kernel.num_edges == 15


def test_a_name_that_suggests_another_format_gets_a_warning(run):
    assert "pass --to mtx" in run("kernel", "square.gr", "-o", "k.mtx")[2]


def test_quiet_and_verbose(run):
    looped = "1 2 0.5\n2 2 0.5\n"
    said = run("kernel", stdin=looped)[2]
    assert said.count("weights") == said.count("self-loop") == 1 and "removed" not in said
    assert run("kernel", "-q", stdin=looped)[2] == ""
    said = run("kernel", "-v", stdin=looped)[2]
    assert "removed" in said and "reducing" in said and "\r" not in said


def test_loops_can_be_deleted(run):
    looped = "p td 2 2\n1 2\n1 1\n"
    run("kernel", "--loops", "delete", "-d", 1, "--map", "m", stdin=looped)
    assert run("lift", "m")[1] == "s bdd 2 1\n1\n"
    Path("none").touch()
    assert "has a loop" in run("verify", "-", "none", "-d", 1, "--loops", "delete", stdin=looped)[2]


def test_table_flags(run):
    table = "wer,wen,wo\nAnn,Bob,Ulm\nBob,Cy,Ulm\n"
    for flags, edges in [("--header", 2), ("--no-header", 3), ("--columns=wer,wo", 2)]:
        assert json.loads(run("kernel", "--json", flags, stdin=table)[1])["edges"] == edges
    run("kernel", "--header", "--columns", "1,3", "--map", "m", stdin=table)
    assert run("lift", "m")[1] == "Ulm\n"


@pytest.mark.parametrize(
    ("solution", "flags"),
    [
        ("c hello\ns vc 4 2\n1\nc\n\n3", []),
        ("\ufeff1\r\n3\r\n", []),
        ("# mine\n1, 3\n", []),
        ("0\n1\n0\n1\n", ["--solution-format", "kamis"]),
    ],
)
def test_solution_formats(run, solution, flags):
    status, output, _ = run("verify", "square.gr", "--json", *flags, stdin=solution)
    assert (status, json.loads(output)["valid"], json.loads(output)["size"]) == (0, True, 2)


@pytest.mark.parametrize(
    ("solution", "flags", "status", "cause"),
    [
        (numbers(range(3, 11)), [], 1, "vertex 1 keeps 1 neighbour, more than d=0"),
        ("1\n0\n", [], 1, "line 2 of the solution: 0 is not a vertex of the"),
        ("s vc 11 1\n1\n", [], 1, "for another graph: its header says 11 vertices"),
        ("0\n1\n", ["--solution-format", "kamis"], 1, "it has 2 lines"),
        ("s vc 10 2\n1\n", [], 2, "line 1: the header promises 2 vertices .* truncated"),
        ("0\n1\n" * 5, [], 2, "--solution-format kamis"),
        ("1\nSegmentation fault\n", [], 2, "line 2: expected a vertex"),
        ("1\n", ["--solution-format", "pace"], 2, "expected the header"),
    ],
)
def test_wrong_solutions_are_refused_with_the_cause(run, solution, flags, status, cause):
    run("kernel", "petersen.gr", "--rules", "paper", "--map", "m")
    for command in (["lift", "m"], ["verify", "petersen.gr"]):
        outcome = run(*command, *flags, stdin=solution)
        assert outcome[:2] == (status, "") and outcome[2].count("\n") == 1
        assert re.search(cause, outcome[2])


def test_awkward_names_come_back_as_themselves(run):
    names = ["c", "# x", "s vc 1 1", " pad", "a\nb", '"q"', "7", 7, "007", "Zoë", "", "\x1b[0m"]
    stars = [(name, f"leaf {i} {j}") for i, name in enumerate(names) for j in range(2)]
    sc.kernelize(stars).save("m")
    assert set(json.loads(run("lift", "m", "--json")[1])["deleted"]) == set(names)
    run("lift", "m", "-o", "solution")
    labels = sc.Graph(stars).labels
    assert set(labels.take(SolutionFile("solution").positions(labels))) == set(names)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ([], "required: COMMAND"),
        (["kernel", "missing.gr"], "missing.gr: No such file"),
        (["kernel", "."], ".: "),
        (["kernel", "-"], "the file is empty"),
        (["kernel", "square.gr", "-d", "-1"], "from 0 up"),
        (["kernel", "square.gr", "-d", "1.5"], "from 0 up"),
        (["kernel", "square.gr", "--time-limit", "nan"], "seconds"),
        (["kernel", "square.gr", "--to", "gml"], "must be one of"),
        (["kernel", "square.gr", "--format", "metis"], "square.gr: line 1"),
        (["kernel", "square.gr", "--columns", "0,1"], "numbers from 1"),
        (["kernel", "square.gr", "-o", "no/k.gr", "--map", "m"], "no/k.gr: No such file"),
        (["kernel", "square.gr", "-o", "./square.gr"], "named twice"),
        (["kernel", "square.gr", "-o", "m", "--map", "m"], "named twice"),
        (["lift", "square.gr"], "not a map file"),
        (["verify", "-", "-"], "both be standard input"),
    ],
)
def test_a_mistake_gets_one_line_and_changes_no_file(run, arguments, cause):
    status, output, said = run(*arguments)
    assert (status, output, said.count("\n")) == (2, "", 1) and cause in said
    assert sorted(path.name for path in Path().iterdir()) == ["petersen.gr", "square.gr"]
    assert Path("square.gr").read_text() == SQUARE


def test_version_and_help(run):
    assert run("--version")[:2] == (0, f"starcrown {sc.__version__}\n")
    for command in ("kernel", "lift", "verify"):
        status, output, _ = run(command, "--help")
        assert status == 0 and f"starcrown {command} " in output.partition("examples:")[2]


def test_exact_prints_only_what_is_proved(run):
    sc.write_graph(nx.random_regular_graph(12, 1500, seed=0), "hard.gr")
    status, out, err = run("solve", "hard.gr", "--exact", "--time-limit", 0.1)
    assert (status, out) == (3, "") and "not proved optimal" in err
    assert run("solve", "hard.gr", "--exact", "--time-limit", 0, "--json", "-o", "out")[0] == 3
    assert not Path("out").exists()


def test_the_line_for_an_exact_track_covers_loops(run):
    looped = "p td 3 4\n1 2\n2 3\n1 1\n3 3\n"
    assert run("solve", "--exact", "--loops", "delete", stdin=looped)[:2] == (0, "s vc 3 2\n1\n3\n")


def test_an_option_may_stand_between_two_files(run):
    Path("one.sol").write_text("1\n3\n")
    assert run("verify", "square.gr", "-d", 1, "one.sol")[:2] == (
        0,
        "valid for d=1: 2 vertices deleted\n",
    )
    run("kernel", "square.gr", "--map", "m")
    Path("none.sol").write_text("")
    assert run("lift", "m", "-q", "none.sol")[0] == 0
    status, _, said = run("verify", "square.gr", "-d", 1, "one.sol", "more")
    assert status == 2 and "unrecognized arguments: more" in said


def test_a_map_is_not_called_damaged(run):
    run("kernel", "petersen.gr", "--map", "m")
    for files in (["square.gr", "m"], ["m", "square.gr"]):
        status, _, said = run("verify", *files)
        assert status == 2 and "the map of a kernel" in said and "damaged" not in said
