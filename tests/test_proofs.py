"""`proof=` and `--proof`, judged by VeriPB. The Rust tests take each rule and prover alone."""

import json
import os
import random
import shutil
import signal
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from decimal import Decimal
from pathlib import Path

import networkx as nx
import pytest
import starcrown as sc
from solving_cases import brute_force, hopeless, small_graph, stubborn
from starcrown.cli import main

pytestmark = pytest.mark.skipif(not shutil.which("veripb"), reason="needs veripb on the PATH")
SEEDS = int(os.environ.get("STARCROWN_PROOFS", "8"))


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def proved(G, d=0, problem=None, **steering):
    """The solution, once VeriPB has accepted just the bounds that it reports."""
    best = sc.solve(G, d, proof="p", **(problem or {}), **steering)
    bounds = sc.verify_proof(G, "p", d, **(problem or {}))
    assert bounds == (best.lower_bound, best.weight, best.optimal)
    assert sorted(os.listdir()) == ["p.opb", "p.pbp"]
    return best


def random_problem(rng, G):
    problem = {}
    if rng.random() < 0.5:
        unit = rng.choice([1, 7, Decimal("0.25"), 2**70])
        problem["weight"] = {v: unit * rng.randint(-1, 9) + rng.randint(0, 1) for v in G}
    if len(G) > 2 and rng.random() < 0.4:
        first, second = rng.sample(list(G), 2)
        problem |= {"keep": [first], "delete": [second]}
    return problem


@pytest.mark.parametrize("seed", range(4 * SEEDS))
def test_the_proved_optimum_is_that_of_brute_force(seed):
    rng = random.Random(seed)
    G = small_graph(rng)
    d = rng.choice([0, 1, 2, {v: rng.randint(0, 2) for v in G}])
    problem = random_problem(rng, G)
    best = proved(G, d, problem, by_label=seed % 2, options={"rules": seed % 3 > 0})
    assert best.optimal
    if "weight" not in problem and "delete" not in problem:
        assert best.size == len(brute_force(G, d))


@pytest.mark.parametrize("G", [nx.empty_graph(0), nx.empty_graph(3), stubborn()])
def test_from_no_vertex_to_a_kernel(G):
    assert proved(G).status == "optimal"


def test_the_model_is_the_textbook_one():
    G = [("a", "b"), ("b", 'c"\n'), ("b", "d")]
    proved(G, 1, {"weight": {"a": 0.5, "b": 2, 'c"\n': 1, "d": 1}, "keep": ["a"]})
    assert Path("p.opb").read_text().splitlines() == [
        "* #variable= 4 #constraint= 2",
        "* A variable is 1 if its vertex is deleted.",
        "* A unit of the objective is a weight of 0.5.",
        '* x1 "a"',
        '* x2 "b"',
        r'* x3 "c\"\n"',
        '* x4 "d"',
        "min: 1 x1 4 x2 2 x3 2 x4 ;",
        "2 x2 1 x1 1 x3 1 x4 >= 2 ;",
        "1 ~x1 >= 1 ;",
    ]


@pytest.mark.parametrize(
    "steering, status",
    [
        ({"work_limit": 0.05}, "work"),
        ({"work_limit": 0}, "work"),
        ({"time_limit": 0}, "time"),
        ({"time_limit": 0.2}, "time"),
        ({"progress": lambda found: True}, "stopped"),
        ({"target": 10**6}, "target"),
        ({"gap": 5}, "gap"),
    ],
)
def test_a_run_that_is_cut_short_proves_its_bound(steering, status):
    best = proved(hopeless(), 1, **steering)
    assert (best.status, best.optimal) == (status, False)
    assert best.lower_bound > 0 or "time_limit" in steering


def test_a_target_is_proved_out_of_reach():
    least = sc.solve(stubborn()).size
    assert proved(stubborn(), target=least - 2).lower_bound > least - 2


def test_ctrl_c_leaves_a_proof():
    with pytest.raises(KeyboardInterrupt) as caught:
        sc.solve(hopeless(), 1, proof="p", progress=lambda _: signal.raise_signal(signal.SIGINT))
    best = caught.value.best
    assert sc.verify_proof(hopeless(), "p", 1) == (best.lower_bound, best.size, False)


@pytest.mark.parametrize("seed", range(2 * SEEDS))
def test_a_plex_is_proved_on_the_complement(seed):
    rng = random.Random(seed)
    G, k = small_graph(rng), rng.randint(1, 3)
    problem = random_problem(rng, G)
    problem.pop("delete", None)
    plex = sc.max_kplex(G, k, proof="p", **problem)
    rest = sc.solve(nx.complement(G), k - 1, **problem)
    bounds = sc.verify_proof(G, "p", k - 1, complement=True, **problem)
    assert plex.optimal and bounds == (rest.lower_bound, rest.weight, True)


def test_a_plex_that_is_cut_short_or_refused(capfd):
    G = nx.gnp_random_graph(150, 0.8, seed=1)
    plex = sc.max_clique(G, proof="p", work_limit=0.01)
    bounds = sc.verify_proof(G, "p", complement=True)
    assert (plex.status, bounds) == ("work", (150 - plex.upper_bound, 150 - plex.size, False))
    with pytest.raises(sc.InputError, match="with connected"):
        sc.max_kplex(G, 2, connected=True, proof="p")
    with pytest.raises(sc.InputError, match="each missing edge"):
        sc.max_clique(nx.empty_graph(6000), proof="p")
    sc.write_graph(nx.petersen_graph(), "g.gr")
    assert main(["kplex", "g.gr", "-k", "2", "--proof", "p"]) == 0
    assert main(["verify", "g.gr", "-d", "1", "--proof", "p", "--complement"]) == 0
    assert "the optimum is 7" in capfd.readouterr().out


def edit(name, old, new):
    text = Path(name).read_text()
    assert old in text
    Path(name).write_text(text.replace(old, new, 1))


def test_a_raised_bound_is_rejected():
    bound = proved(hopeless(), 1, work_limit=0).lower_bound
    edit("p.pbp", f"BOUNDS {bound} ", f"BOUNDS {bound + 1} ")
    with pytest.raises(sc.CertificateError, match="VeriPB does not accept"):
        sc.verify_proof(hopeless(), "p", 1)


def test_an_assumed_step_is_rejected():
    proved(nx.cycle_graph(5))
    edit("p.pbp", "\nrup ", "\na ")
    with pytest.raises(sc.CertificateError, match="assumes a step"):
        sc.verify_proof(nx.cycle_graph(5), "p")


@pytest.mark.parametrize(
    "old, new",
    [
        ("1 x4 1 x5 >= 1 ;\n", ""),
        ("1 x4 1 x5 >= 1 ;\n", "1 x4 1 x5 >= 1 ;\n1 x1 >= 1 ;\n"),
        ("1 x1 1 x2 >= 1", "1 x1 1 x2 >= 2"),
        ("min: 1", "min: 2"),
        ("min: ", "* a comment\r1 x1 >= 1 ;\nmin: "),
    ],
)
def test_another_model_is_rejected(old, new):
    proved(nx.cycle_graph(5))
    edit("p.opb", old, new)
    with pytest.raises(sc.CertificateError, match="the model"):
        sc.verify_proof(nx.cycle_graph(5), "p")


@pytest.mark.parametrize("other", [{"d": 1}, {"keep": [0]}, {"weight": [1, 1, 1, 1, 2]}])
def test_another_problem_is_rejected(other):
    proved(nx.cycle_graph(5))
    with pytest.raises(sc.CertificateError, match="the model"):
        sc.verify_proof(nx.cycle_graph(5), "p", **other)


def test_what_cannot_be_proved_is_refused():
    with ThreadPoolExecutor(1) as pool:
        for other in {"solver": "highs"}, {"solver": set}, {"executor": pool}, {"prefer": "count"}:
            with pytest.raises(sc.InputError, match="a proof cannot be written with"):
                sc.solve(stubborn(), proof="p", **other)
    for several in sc.solutions, sc.backbone:
        with pytest.raises(sc.InputError, match="a proof cannot be written with"):
            several(stubborn(), proof="p")
    with pytest.raises(sc.InputTypeError, match="proof must be a path"):
        sc.solve(stubborn(), proof=True)
    with pytest.raises(sc.ProofError, match="nowhere"):
        sc.solve(stubborn(), proof="nowhere/p")
    assert not os.listdir()


FULL_DISK = """
import resource, signal, sys
import starcrown.cli
signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
resource.setrlimit(resource.RLIMIT_FSIZE, (int(sys.argv[1]),) * 2)
sys.exit(starcrown.cli.main(["solve", "g.gr", "--proof", "p", "--json"]))
"""


@pytest.mark.skipif(os.name != "posix", reason="needs a limit on the size of files")
@pytest.mark.parametrize("most_bytes", [1000, 200_000])
def test_a_full_disk_leaves_the_solution_and_no_file(most_bytes):
    sc.write_graph(nx.cycle_graph(3001), "g.gr")
    command = [sys.executable, "-c", FULL_DISK, str(most_bytes)]
    done = subprocess.run(command, capture_output=True, text=True)
    assert (done.returncode, json.loads(done.stdout)["size"]) == (2, 1501)
    assert "cannot write the proof p.pbp: File too large" in done.stderr
    assert os.listdir() == ["g.gr"]


def test_an_error_carries_the_solution():
    with pytest.raises(sc.ProofError) as caught:
        sc.solve(
            nx.cycle_graph(5), proof="p", progress=lambda _: os.makedirs("p.pbp", exist_ok=True)
        )
    assert caught.value.best.size == 3


def test_the_command_line(capfd, monkeypatch):
    sc.write_graph(stubborn(), "g.gr")
    assert main(["solve", "g.gr", "--proof", "p", "-o", "g.sol"]) == 0
    capfd.readouterr()
    assert main(["verify", "g.gr", "g.sol", "--proof", "p", "--json"]) == 0
    said = json.loads(capfd.readouterr().out)
    assert said["size"] == said["proved_lower_bound"] == said["proved_upper_bound"]
    assert main(["verify", "g.gr", "--proof", "p", "-d", "1"]) == 1
    assert "of the model should be" in capfd.readouterr().err
    assert main(["solve", "g.gr", "--proof", "p", "--command", "true"]) == 2
    assert main(["solve", "g.gr", "--proof", "p", "-o", "p.opb"]) == 2
    monkeypatch.setenv("PATH", "")
    assert main(["verify", "g.gr", "--proof", "p"]) == 0
    assert "p.pbp was not checked" in capfd.readouterr().err
    with pytest.raises(sc.MissingExtraError):
        sc.verify_proof(sc.read_graph("g.gr"), "p")
