"""`starcrown solve` in a real process, with other programs as solvers, and under signals."""

import json
import os
import shlex
import signal
import subprocess
import sys
from pathlib import Path

import networkx as nx
import pytest
import starcrown as sc
from solving_cases import hopeless, is_valid, minimum_cover, stubborn, wait_until
from starcrown._solve import program

psutil = pytest.importorskip("psutil")
pytestmark = pytest.mark.skipif(os.name != "posix", reason="needs signals and process groups")

MOCK = Path(__file__).with_name("mock_solver.py")


def is_running(pid):
    try:
        return psutil.Process(pid).status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


class Bench:
    """Starts the command on a graph, with a scratch folder of its own."""

    def __init__(self, folder):
        self.folder, self.scratch = folder, folder / "scratch dir"
        self.scratch.mkdir()
        self.started = []

    def command(self, mode, *arguments):
        return "--command", shlex.join(
            [sys.executable, str(MOCK), mode, str(self.folder), *arguments]
        )

    def start(self, G, *arguments):
        self.graph = nx.convert_node_labels_to_integers(G, first_label=1)
        sc.write_graph(self.graph, self.folder / "graph.gr")
        with open(self.folder / "graph.gr") as source:
            process = subprocess.Popen(
                [sys.executable, "-m", "starcrown", "solve", *arguments],
                stdin=source,
                stdout=subprocess.PIPE,
                stderr=subprocess.PIPE,
                text=True,
                env={**os.environ, "TMPDIR": str(self.scratch)},
                preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
            )
        self.started.append(process)
        return process

    def finish(self, process):
        self.out, self.err = process.communicate(timeout=120)
        assert "Traceback" not in self.err
        assert not list(self.scratch.iterdir())
        if (pids := self.folder / "pids").exists():
            wait_until(lambda: not any(is_running(int(pid)) for pid in pids.read_text().split()))
        return process.returncode

    def run(self, G, *arguments):
        return self.finish(self.start(G, *arguments))

    def cover(self):
        """Standard output, read as strictly as a PACE judge would."""
        header, *lines = self.out.splitlines()
        cover = set(map(int, lines))
        assert header == f"s vc {len(self.graph)} {len(lines)}" and len(cover) == len(lines)
        assert is_valid(self.graph, cover, 0)
        return cover


@pytest.fixture
def bench(tmp_path):
    bench = Bench(tmp_path)
    yield bench
    for process in bench.started:
        process.terminate()


def reducible():
    """Its kernel is neither empty nor all of it."""
    G = nx.disjoint_union(nx.path_graph(7), stubborn())
    G.add_edge(6, 7)
    return G


def test_it_is_a_pace_submission(bench):
    assert bench.run(reducible()) == 0
    assert len(bench.cover()) == len(minimum_cover(reducible()))
    assert bench.err.endswith("deleted; optimal\n")


@pytest.mark.parametrize("d", ["0", "1"])
def test_json_at_the_time_limit(bench, d):
    assert bench.run(hopeless(), "--json", "--time-limit", "0.5", "-d", d) == 0
    report = json.loads(bench.out)
    assert (report["vertices"], report["edges"], report["optimal"]) == (1500, 9000, False)
    assert report["lower_bound"] < report["size"] == len(report["deleted"])
    assert is_valid(bench.graph, report["deleted"], int(d))
    assert "not proved optimal" in bench.err


def test_a_solver_on_standard_input_and_output(bench):
    assert bench.run(reducible(), *bench.command("exact", "$HOME", "a; b", "*")) == 0
    assert len(bench.cover()) == len(minimum_cover(reducible()))
    size = sc.kernelize(reducible()).num_vertices
    assert size < len(reducible())
    assert (bench.folder / "input").read_text().startswith(f"p td {size} ")
    assert (bench.folder / "arguments").read_text().split("\n") == ["$HOME", "a; b", "*"]
    assert "last words" not in bench.err


def test_a_command_proves_the_optimum_only_if_it_is_said_to_be_exact(bench):
    assert bench.run(stubborn(), *bench.command("exact"), "--exact") == 3
    assert not bench.out and "--exact-command" in bench.err
    assert bench.run(stubborn(), *bench.command("exact"), "--exact", "--exact-command") == 0
    assert len(bench.cover()) == len(minimum_cover(stubborn()))


def test_a_solver_on_files_in_other_formats(bench):
    command = bench.command("kamis", "{input}", "--output={output}")
    assert bench.run(reducible(), *command, "--to", "metis", "--solution-format", "kamis") == 0
    assert len(bench.cover()) == len(minimum_cover(reducible()))
    assert (bench.folder / "input").read_text()[0].isdigit()


def test_the_solver_is_not_started_on_an_empty_kernel(bench):
    assert bench.run(nx.path_graph(9), *bench.command("crash")) == 0
    assert len(bench.cover()) == 4 and not (bench.folder / "input").exists()


@pytest.mark.parametrize(
    ("mode", "cause"),
    [
        ("silent", "wrote no solution"),
        ("rubbish", "expected a vertex, found 'Segmentation"),
        ("non-cover", "not a deletion set: vertex 2 keeps"),
        ("stranger", "101 is not a vertex of the kernel"),
        ("flood", "MiB, which is no solution"),
    ],
)
def test_a_solver_that_fails(bench, mode, cause):
    assert bench.run(stubborn(), *bench.command(mode)) == 1
    assert bench.out == "" and cause in bench.err
    assert "last words" in bench.err and "first words" not in bench.err


@pytest.mark.parametrize(
    ("mode", "cause"),
    [
        ("crash", "exited with status 3"),
        ("crash 10", "exited with status 10"),
        ("status 3", "exited with status 3"),
        ("killed", "was killed by signal 9"),
    ],
)
def test_a_solver_that_crashes_leaves_the_fallback(bench, mode, cause):
    assert bench.run(stubborn(), *bench.command(*mode.split())) == 1
    assert cause in bench.err and "last words" in bench.err
    assert len(bench.cover()) < 100


@pytest.mark.parametrize("status", ["10", "20"])
def test_the_exit_statuses_of_sat_solvers_are_no_failure(bench, status):
    assert bench.run(reducible(), *bench.command("status", status)) == 0
    assert len(bench.cover()) == len(minimum_cover(reducible()))


@pytest.mark.parametrize(("grace", "is_late"), [([], True), (["--grace", "100"], False)])
def test_the_grace_can_be_longer(bench, grace, is_late):
    process = bench.start(hopeless(), *bench.command("anytime", "2"), *grace)
    wait_until((bench.folder / "pids").exists)
    process.terminate()
    assert bench.finish(process) == 0
    assert ("gave no valid answer" in bench.err) == is_late


def test_a_solver_that_hangs_past_the_limit(bench):
    assert bench.run(stubborn(), *bench.command("hang"), "--time-limit", "5") == 1
    assert "gave no valid answer within the time limit" in bench.err and "last words" in bench.err
    assert len(bench.cover()) < 100


@pytest.mark.parametrize("number", [signal.SIGTERM, signal.SIGINT], ids=lambda n: n.name)
@pytest.mark.parametrize("mode", ["anytime", "hang"])
def test_a_signal_is_passed_on_and_the_best_solution_printed(bench, mode, number):
    process = bench.start(hopeless(), *bench.command(mode))
    wait_until((bench.folder / "pids").exists)
    process.send_signal(number)
    assert bench.finish(process) == 0
    assert len(bench.cover()) < 1500 and "not proved optimal" in bench.err
    assert ("gave no valid answer when it was stopped" in bench.err) == (mode == "hang")
    assert mode == "hang" or (bench.folder / "signal").read_text() == number.name


@pytest.mark.parametrize("number", [signal.SIGTERM, signal.SIGINT, signal.SIGKILL], ids=str)
def test_a_signal_ends_the_built_in_engine(bench, number):
    process = bench.start(hopeless(), "--solver", "highs")
    wait_until(psutil.Process(process.pid).children)
    (engine,) = psutil.Process(process.pid).children()
    process.send_signal(number)
    status = bench.finish(process)
    wait_until(lambda: not is_running(engine.pid))
    if number != signal.SIGKILL:
        assert status == 0 and len(bench.cover()) < 1500 and "not proved optimal" in bench.err


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["--command", "./no-such-solver"], "cannot run './no-such-solver'"),
        (["--command", " "], "the command is empty"),
        (["--command", "cat 'a"], "no closing quotation"),
        (["--command", "cat", "--solver", "highs"], "not allowed with"),
        (["--to", "metis"], "describe a --command"),
        (["--grace", "0"], "describe a --command"),
    ],
)
def test_mistakes_get_one_line(bench, arguments, cause):
    assert bench.run(nx.path_graph(3), *arguments) == 2
    assert cause in bench.err and bench.err.count("\n") == 1


def test_a_long_log_is_cut_to_its_end(tmp_path, monkeypatch):
    monkeypatch.setattr(program, "MAX_LOG_BYTES", 5000)
    (graph := tmp_path / "graph").touch()
    talk = "import sys; sys.stderr.write('x' * 9000 + 'end')"
    with program.started([sys.executable, "-c", talk], graph) as running:
        assert running.wait(60)
        running.trim_log()
    log = (tmp_path / "log").read_text()
    assert len(log) < 5000 and log.endswith("xend")
