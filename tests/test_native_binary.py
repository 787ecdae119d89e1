"""starcrown-solve, under STARCROWN_PREFIX, beside the Python command."""

import gzip
import os
import random
import shutil
import signal
import subprocess
import time

import networkx as nx
import psutil
import pytest
import starcrown as sc
from starcrown.cli import main

PREFIX = os.environ.get("STARCROWN_PREFIX")
pytestmark = pytest.mark.skipif(not PREFIX, reason="STARCROWN_PREFIX is not set")

PROGRAM = f"{PREFIX}/bin/starcrown-solve"
HARD = nx.gnm_random_graph(600, 4000, seed=1)
PATH = "p td 3 2\n1 2\n2 3\n"


def solve(*words, text=""):
    return subprocess.run([PROGRAM, *map(str, words)], input=text, capture_output=True, text=True)


@pytest.fixture
def hard(tmp_path):
    sc.write_graph(HARD, tmp_path / "hard.gr")
    return tmp_path / "hard.gr"


def assert_as_python(capfd, *words):
    status = main(["solve", *map(str, words)])
    theirs, ours = capfd.readouterr(), solve(*words)
    assert (ours.returncode, ours.stdout) == (status, theirs.out)
    assert ours.stderr.replace(",", "").endswith(theirs.err.replace(",", "").splitlines(True)[-1])
    return ours


@pytest.mark.parametrize(
    ("d", "threads", "seed"), [(0, 1, 0), (0, 2, 2**64 + 5), (1, 2, 7), (2, 1, 3)]
)
def test_the_same_set_as_python(d, threads, seed, hard, capfd):
    words = ["-d", d, "--threads", threads, "--seed", seed, "--work-limit", 0.1]
    assert "not proved" in assert_as_python(capfd, hard, *words).stderr


@pytest.mark.parametrize(
    "words", [["--gap", 2], ["--work-limit", 0.05, "--option", "annealing=off"], ["-d", 10**12]]
)
def test_other_flags_mean_the_same(words, hard, capfd):
    assert assert_as_python(capfd, hard, *words).returncode == 0


@pytest.mark.parametrize(
    "weights", [["7"], ["6", "10", "200"], ["0.25", "1.5", "-2", "0", "3e1"], ["1e25", "3", "4"]]
)
def test_weights_have_the_same_units(weights, tmp_path, capfd):
    rng = random.Random(1)
    lines = [f"n {v + 1} {rng.choice(weights)}\n" for v in HARD]
    lines += [f"e {u + 1} {v + 1}\n" for u, v in HARD.edges]
    (path := tmp_path / "graph").write_text("".join(["p edge 600 4000\n", *lines]))
    assert "weight" in assert_as_python(capfd, path, "--weighted", "--work-limit", 0.05).stderr


@pytest.mark.parametrize("format", ["pace", "dimacs", "metis", "mtx"])
def test_each_format_on_standard_input(format, tmp_path):
    sc.write_graph(nx.star_graph(4), tmp_path / "star", format=format)
    for data in (plain := (tmp_path / "star").read_bytes()), gzip.compress(plain):
        assert subprocess.check_output([PROGRAM, "-q"], input=data) == b"s vc 5 1\n1\n"


def test_loops():
    looped = "p td 3 3\n1 2\n2 3\n3 3\n"
    assert "ignored 1 self-loop;" in solve(text=looped).stderr
    assert "loop" not in solve("--loops", "ignore", text=looped).stderr
    assert solve("--loops=delete", "-d1", text=looped).stdout == "s bdd 3 1\n3\n"


def test_exact_withholds_what_is_not_proved(hard):
    done = solve(hard, "--exact", "--time-limit", 0.05)
    assert (done.returncode, done.stdout) == (3, "") and "not proved optimal" in done.stderr
    assert solve("--exact", text=PATH).stdout == "s vc 3 1\n2\n"


@pytest.mark.parametrize(
    ("words", "text", "cause"),
    [
        (["-d", "-1"], PATH, "-d: expected an integer from 0 up"),
        (["--threads", "0"], PATH, "from 1 up"),
        (["--time-limit", "nan"], PATH, "expected a number"),
        (["--time-limit"], PATH, "missing argument"),
        (["--option", "x=1"], PATH, "none of the options"),
        (["--format", "csv"], PATH, "one of pace"),
        (["--proof", "folder/"], PATH, ".opb and .pbp can be added"),
        (["--proof", "absent/proof"], PATH, "cannot write the proof"),
        (["--colour"], PATH, "--colour"),
        (["--weighted"], PATH, "the file has none"),
        (["--weighted"], "p edge 2 1\nn 1 1e-30\nn 2 1e30\ne 1 2\n", "too far apart"),
        (["absent.gr"], "", "absent.gr: No such file"),
        (["a", "b"], "", "unexpected argument"),
        ([], "p td 3 2\n1 2\n2 4\n", "standard input: line 3"),
        ([], "p td 3 2\n1 2\n", "standard input"),
        ([], "a,b\nb,c\n", "only the Python command"),
    ],
)
def test_bad_input(words, text, cause):
    done = solve(*words, text=text)
    assert (done.returncode, done.stdout) == (2, "") and cause in done.stderr


def test_help_and_version():
    assert "--time-limit" in solve("--help").stdout
    assert solve("--version").stdout == f"starcrown-solve {sc.__version__}\n"


def test_output_that_cannot_be_written():
    reader, writer = os.pipe()
    os.close(reader)
    done = subprocess.run([PROGRAM], input=PATH.encode(), stdout=writer, stderr=subprocess.PIPE)
    os.close(writer)
    assert (done.returncode, done.stderr) == (141, b"")


def searching(*words):
    """Reading this graph takes far less processor time than it has had by then."""
    streams = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    process = subprocess.Popen(words, text=True, stdin=subprocess.DEVNULL, **streams)
    while psutil.Process(process.pid).cpu_times().user < 0.1:
        assert process.poll() is None
        time.sleep(0.01)
    return process


@pytest.mark.parametrize("name", ["SIGTERM", "SIGINT", "SIGHUP"])
def test_a_signal_gets_the_best_so_far(name, hard):
    process = searching(PROGRAM, hard)
    process.send_signal(getattr(signal, name))
    output, said = process.communicate()
    assert process.returncode == 0 and said.startswith("stopped by a signal")
    assert sc.is_deletion_set(HARD, [int(line) - 1 for line in output.splitlines()[1:]])


def test_a_signal_that_is_switched_off_stays_off(hard):
    process = searching("nohup", PROGRAM, hard, "--work-limit", "0.5")
    process.send_signal(signal.SIGHUP)
    assert process.communicate()[1].startswith("solution for d=0")


needs_veripb = pytest.mark.skipif(not shutil.which("veripb"), reason="VeriPB is not installed")


@needs_veripb
@pytest.mark.parametrize(("d", "size"), [(0, 40), (1, 20), (0, 600)])
def test_the_same_proof_as_python(d, size, tmp_path, capfd):
    graph, proof = tmp_path / "graph.gr", tmp_path / "proof"
    sc.write_graph(nx.gnm_random_graph(size, 4 * size, seed=2), graph)
    words = [graph, "-d", d, "--work-limit", 0.1, "--proof"]
    assert main(["solve", *map(str, words), str(tmp_path / "theirs")]) == 0
    theirs, ours = capfd.readouterr(), solve(*words, proof)
    assert ours.stdout == theirs.out and ("not proved" in ours.stderr) == (size == 600)
    for end in ".opb", ".pbp":
        assert proof.with_suffix(end).read_bytes() == (tmp_path / f"theirs{end}").read_bytes()
    assert main(["verify", str(graph), "-d", str(d), "--proof", str(proof)]) == 0


def test_a_time_limit_ends_the_search_and_the_proof(hard, tmp_path):
    done = solve(hard, "--time-limit", 0.5, "--proof", tmp_path / "proof")
    assert done.returncode == 0 and "not proved" in done.stderr
    assert (tmp_path / "proof.pbp").stat().st_size > 0


@needs_veripb
def test_a_signal_leaves_a_proof_of_the_bound_so_far(hard, tmp_path, capfd):
    process = searching(PROGRAM, hard, "--proof", tmp_path / "proof")
    process.terminate()
    bound = process.communicate()[1].split()[-3]
    assert process.returncode == 0 and int(bound) > 200
    assert main(["verify", str(hard), "--proof", str(tmp_path / "proof")]) == 0
    assert bound in capfd.readouterr().out
    assert len(list(tmp_path.iterdir())) == 3
