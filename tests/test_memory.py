"""Too little memory gives MemoryError, status 2 or the best answer so far, and never an abort."""

import os
import subprocess
import sys

import numpy as np
import pytest
import starcrown as sc

if sys.platform != "linux":
    pytest.skip("needs Linux's limits", allow_module_level=True)

import short_of_memory

SHRINKING = """
import resource, warnings, psutil, starcrown as sc
from solving_cases import hopeless, is_valid
from starcrown._solve.run import Run

def leave_little(*_, **__):
    limit = psutil.Process().memory_info().vms + (24 << 20)
    resource.setrlimit(resource.RLIMIT_AS, (limit, resource.RLIM_INFINITY))

Run.look = leave_little
best = sc.solve(G := hopeless())
assert is_valid(G, best.deleted, 0) and not best.optimal
"""


def python(*arguments, limit="unlimited", kind="-v"):
    """Numpy's threads would take addresses in proportion to the machine's cores."""
    return subprocess.run(
        ["sh", "-c", f'ulimit {kind} {limit} && exec "$@"', "sh", sys.executable, *arguments],
        cwd=os.path.dirname(__file__),
        env={**os.environ, "OPENBLAS_NUM_THREADS": "1"},
        capture_output=True,
        text=True,
    )


@pytest.mark.parametrize("stage", short_of_memory.STAGES)
def test_a_stage_under_ever_wider_limits(stage):
    done = python("short_of_memory.py", stage)
    *short, last = [line.partition(" with")[0] for line in done.stdout.splitlines()]
    assert last == "done" and "refused" in short, done.stdout + done.stderr
    assert set(short) <= {"refused", "cut short"}, done.stdout + done.stderr


@pytest.mark.parametrize("kind", ["-v", "-d"])
def test_a_hundred_million_vertices(kind):
    code = "import starcrown as sc; sc.solve(sc.Graph([(0, 1)], 10**8))"
    done = python("-c", code, limit=2_048_000, kind=kind)
    assert done.returncode == 1 and "MemoryError" in done.stderr.splitlines()[-1]


def test_ten_million_edges_on_the_command_line(tmp_path):
    edges = np.random.default_rng(0).integers(2_000_000, size=(10**7, 2))
    sc.write_graph(edges[edges[:, 0] != edges[:, 1]], path := tmp_path / "graph.gr")
    done = python("-m", "starcrown", "solve", path, limit=600_000)
    path.unlink()
    assert (done.returncode, done.stdout, done.stderr.count("\n")) == (2, "", 1)
    assert "memory" in done.stderr


def test_a_search_that_runs_short_returns_what_it_has():
    done = python("-c", SHRINKING)
    assert done.returncode == 0 and "the search ran short of memory" in done.stderr, done.stderr
