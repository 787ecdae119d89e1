"""Runs each part of an installed starcrown once: `python scripts/try_install.py`.

It needs only the package's own dependencies, and works on any platform. It fails if an engine does.
"""

import json
import subprocess
import sys
import tempfile
import warnings
from importlib.util import find_spec
from pathlib import Path

import rustworkx as rx
import starcrown as sc
from starcrown._native.solve import OPTIONS

EXAMPLE = Path(__file__).parents[1] / "examples" / "lesmis.csv"
PATIENCE_SECONDS = 120

# On SIGTERM, or Ctrl-Break on Windows, this solver deletes every vertex.
ANYTIME_SOLVER = """
import signal, sys, time
count = int(input().split()[2])
stop = getattr(signal, "SIGBREAK", signal.SIGTERM)
signal.signal(stop, lambda *_: sys.exit(print(*range(1, count + 1), sep="\\n")))
while True:
    time.sleep(0.05)
"""


def ring(count: int) -> list[tuple[int, int]]:
    """No rule solves this graph at d = 2."""
    return [(v, (v + step) % count) for v in range(count) for step in (1, 4, 10)]


def try_graph_libraries() -> None:
    with_hole = rx.generators.star_graph(12)
    with_hole.remove_node(2)
    parts = sc.decompose(with_hole, 1)
    assert (parts.forced, parts.discarded) == ({0}, {1, *range(3, 12)})
    if find_spec("networkx"):
        import networkx as nx

        named = nx.les_miserables_graph()
        parts = sc.decompose(named, 1)
        assert "Myriel" in parts.forced
        assert sc.is_deletion_set(named, parts.lift(parts.graph), 1)


def optimum_by(engine: str) -> int:
    """Each works alone here. In `solve`, the others would cover for one that never answers."""
    off = {name: False for name, _, _ in OPTIONS if engine != "native" or name == "rules"}
    solver = "auto" if engine == "native" else engine
    solution = sc.solve(ring(23), 2, solver=solver, options=off, time_limit=PATIENCE_SECONDS)
    if not solution.optimal:
        raise sc.SolverError(f"the {engine} engine proved nothing in {PATIENCE_SECONDS} s")
    return solution.size


def try_engines() -> None:
    engines = ["native", "highs", *["cpsat"] * bool(find_spec("ortools"))]
    optima = {engine: optimum_by(engine) for engine in engines}
    assert set(optima.values()) == {sc.solve(ring(23), 2).size}, optima
    print(f"engines: {', '.join(engines)}")


def try_another_program() -> None:
    with tempfile.TemporaryDirectory() as folder:
        sc.write_graph(ring(1000), Path(folder, "ring.gr"))
        Path(folder, "solver.py").write_text(ANYTIME_SOLVER)
        options = ["-d", "2", "-o", "ring.sol", "--time-limit", "5", "--grace", "60"]
        solve = [sys.executable, "-m", "starcrown", "solve", "ring.gr", *options]
        solver = f'"{sys.executable}" solver.py'
        subprocess.run([*solve, "--command", solver], cwd=folder, check=True)


def try_windows_runtime() -> None:
    """A machine with a compiler has this library, so the import alone would prove nothing."""
    for module in Path(sc.__file__).parent.glob("*.pyd"):
        assert b"msvcp140" not in module.read_bytes().lower(), "the wheel needs MSVCP140.dll"


def main() -> None:
    warnings.simplefilter("error", sc.StarcrownWarning)
    try_windows_runtime()
    try_graph_libraries()
    graph = sc.read_graph(EXAMPLE)
    parts, kernel = sc.decompose(graph, 1), sc.kernelize(graph, 1)
    kernel.verify()
    with tempfile.TemporaryDirectory() as folder:
        kernel.save(Path(folder) / "kernel.map")
        optimum = len(sc.Kernel.load(Path(folder) / "kernel.map").lift([]))
    assert len(parts.lift(sc.solve(parts.graph, 1).deleted)) == optimum
    assert sc.max_kplex(graph, 2).size == 10

    command = [sys.executable, "-m", "starcrown", "solve", str(EXAMPLE), "-d", "1", "--json"]
    assert json.loads(subprocess.check_output(command))["size"] == optimum

    try_engines()
    try_another_program()
    print(f"starcrown {sc.__version__} works, from {Path(sc.__file__).parent}")


if __name__ == "__main__":
    main()
