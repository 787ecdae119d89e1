"""The command line as a process: pipes, terminals, signals and full disks."""

import contextlib
import os
import signal
import subprocess
import sys
from pathlib import Path
from subprocess import PIPE, Popen

import corpus
import networkx as nx
import pytest
import starcrown as sc
from outside_solver import solve_pace
from starcrown.cli import main

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="needs Linux's devices")
STARCROWN = [sys.executable, "-m", "starcrown"]
SMALL_KERNEL = 150


@pytest.fixture(autouse=True)
def in_a_folder_with_a_cycle(tmp_path, monkeypatch):
    """The paper's rule leaves all of it, which is more than a pipe holds."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("PYTHONUNBUFFERED", raising=False)
    sc.write_graph(nx.cycle_graph(30_001), "cycle.gr")


KERNEL = [*STARCROWN, "kernel", "cycle.gr", "--rules", "paper"]


def test_a_whole_pipeline_starts_at_once():
    delete_all = "import sys; print(*range(1, int(sys.stdin.read().split()[2]) + 1))"
    with (
        Popen([*KERNEL, "--map", "m"], stdout=PIPE) as kernel,
        Popen([sys.executable, "-c", delete_all], stdin=kernel.stdout, stdout=PIPE) as solver,
    ):
        lifted = subprocess.check_output([*STARCROWN, "lift", "m"], stdin=solver.stdout)
    assert lifted.startswith(b"s vc 30001 30001\n1\n2\n")


def test_a_closed_pipe_ends_in_silence():
    with Popen(KERNEL, stdout=PIPE, stderr=PIPE) as process:
        process.stdout.readline()
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == (b"", 141)


@pytest.mark.parametrize("flags", [[], ["--json"]])
def test_a_full_standard_output_gets_one_line(flags):
    with open("/dev/full", "wb") as full:
        done = subprocess.run([*KERNEL, *flags], stdout=full, stderr=PIPE, text=True)
    assert done.returncode == 2
    assert done.stderr == "starcrown: error: standard output: No space left on device\n"


def test_a_full_disk_leaves_the_old_files(tmp_path):
    def limit_files():
        import resource

        resource.setrlimit(resource.RLIMIT_FSIZE, (100_000, 100_000))

    (tmp_path / "k").write_text("old")
    for flags, failing in [(["--map", "m"], "m"), ([], "k")]:
        command = [*KERNEL, "-o", "k", *flags]
        done = subprocess.run(command, stderr=PIPE, text=True, preexec_fn=limit_files)
        assert (done.returncode, done.stderr) == (
            2,
            f"starcrown: error: {failing}: File too large\n",
        )
        assert sorted(os.listdir()) == ["cycle.gr", "k"] and (tmp_path / "k").read_text() == "old"


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_a_signal_while_writing_leaves_no_file(number):
    # The map is unfinished for as long as the kernel waits in this pipe.
    os.mkfifo("pipe")
    command = [*KERNEL, "-o", "pipe", "--map", "m"]
    with (
        Popen(command, stderr=PIPE, preexec_fn=answer_ctrl_c) as process,
        open("pipe", "rb") as pipe,
    ):
        pipe.read(1)
        process.send_signal(number)
        pipe.read()
        assert b"Traceback" not in process.stderr.read() and process.wait() == 128 + number
    assert sorted(os.listdir()) == ["cycle.gr", "pipe"]


def answer_ctrl_c():
    """A shell has its background jobs ignore it."""
    signal.signal(signal.SIGINT, signal.SIG_DFL)


def test_a_terminal_shows_a_bar_and_a_table():
    screen, terminal = os.openpty()
    with Popen([*STARCROWN, "kernel"], stdin=PIPE, stdout=PIPE, stderr=terminal) as process:
        os.close(terminal)
        shown = b""
        # The graph is held back, so reading is slow enough for a bar.
        while b"reading [" not in shown:
            shown += os.read(screen, 1000)
        assert process.communicate(b"1 2\n2 3\n")[0] == b"p td 0 0\n"
    with contextlib.suppress(OSError), open(screen, "rb", 0) as rest:
        while more := rest.read(1000):
            shown += more
    assert b"applied  removed" in shown and shown.endswith(b"optimum 1\r\n")


@pytest.mark.skipif(not corpus.AVAILABLE, reason="needs the corpus")
def test_pace_optima_through_separate_processes():
    rows = [row for row in corpus.table("kernels") if row["d"] == "0" and row["optimum"]]
    optima = {row["graph"]: int(row["optimum"]) for row in rows}
    solved = 0
    for name in optima.keys() & corpus.names("pace"):
        path = corpus.path(name)
        assert main(["kernel", str(path), "-o", "k.gr", "--map", "m"]) == 0
        if int((kernel := Path("k.gr").read_text()).split()[2]) <= SMALL_KERNEL:
            lift = [*STARCROWN, "lift", "m", "-o", "lifted"]
            subprocess.run(lift, input=solve_pace(kernel), text=True, check=True)
            assert main(["verify", str(path), "lifted"]) == 0
            assert len(Path("lifted").read_text().splitlines()) - 1 == optima[name]
            solved += 1
    assert solved
