"""Time to read ten million edges, beside numpy and rustworkx: `python benches/reading.py`."""

import tempfile
import time
from collections.abc import Callable
from pathlib import Path

import numpy as np
import rustworkx as rx
import starcrown as sc
from passes import print_row

VERTICES, EDGES, RUNS = 1_000_000, 10_000_000, 3
OTHER_FORMATS = ("graph.gr", "graph.clq", "graph.graph", "graph.mtx", "graph.csv")


def write_edge_list(path: Path) -> None:
    """Random edges in random order, which is the slowest order to build a graph from."""
    edges = np.random.default_rng(0).integers(VERTICES, size=(EDGES, 2))
    with open(path, "w") as file:
        for piece in np.array_split(edges, 100):
            file.write("%d %d\n" * len(piece) % tuple(piece.ravel().tolist()))


def measure(read: Callable[[Path], object], path: Path) -> tuple[float, float]:
    """The least elapsed time, and the least CPU time of all threads."""
    elapsed, cpu = [], []
    for _ in range(RUNS):
        start, cpu_start = time.perf_counter(), time.process_time()
        result = read(path)
        elapsed.append(time.perf_counter() - start)
        cpu.append(time.process_time() - cpu_start)
        del result
    return min(elapsed), min(cpu)


def main() -> None:
    peers = {
        "numpy.loadtxt": lambda path: np.loadtxt(path, dtype=np.int64),
        "rustworkx": lambda path: rx.PyGraph.read_edge_list(str(path)),
    }
    print(f"{EDGES:,} edges; seconds, and their ratio to read_graph's on the edge list")
    print_row("", ["elapsed", "CPU", "x elapsed", "x CPU"])
    with tempfile.TemporaryDirectory() as folder:
        write_edge_list(path := Path(folder, "graph.edges"))
        ours = measure(sc.read_graph, path)

        def report(name: str, times: tuple[float, float]) -> None:
            print_row(name, [*times, times[0] / ours[0], times[1] / ours[1]])

        report("read_graph", ours)
        for name, read in peers.items():
            report(name, measure(read, path))
        graph = sc.Graph(sc.read_graph(path).edge_array, VERTICES)
        for name in OTHER_FORMATS:
            sc.write_graph(graph, other := Path(folder, name))
            report(f"read_graph {other.suffix}", measure(sc.read_graph, other))
            other.unlink()


if __name__ == "__main__":
    main()
