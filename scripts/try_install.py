"""Runs each part of an installed starcrown once: `python scripts/try_install.py`.

It needs only the package's own dependencies, and works on any platform.
"""

import json
import subprocess
import sys
import tempfile
from importlib.util import find_spec
from pathlib import Path

import rustworkx as rx
import starcrown as sc

EXAMPLE = Path(__file__).parents[1] / "examples" / "lesmis.csv"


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


def main() -> None:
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

    # No rule solves this graph, so it reaches HiGHS.
    ring = [(v, (v + step) % 80) for v in range(80) for step in (1, 9, 31)]
    assert sc.kernelize(ring, 2).num_vertices > 0
    assert sc.is_deletion_set(ring, sc.solve(ring, 2, solver="highs", time_limit=3).deleted, 2)
    print(f"starcrown {sc.__version__} works, from {Path(sc.__file__).parent}")


if __name__ == "__main__":
    main()
