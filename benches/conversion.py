"""Time to convert a million edges from each input type: `python benches/conversion.py`."""

from functools import partial

import networkx as nx
import numpy as np
import rustworkx as rx
import starcrown as sc
from passes import best_seconds, pass_seconds, print_row
from scipy.sparse import coo_array, triu

VERTICES, EDGES = 200_000, 1_000_000


def array_inputs(edges: np.ndarray) -> dict[str, object]:
    graph = rx.PyGraph()
    graph.add_nodes_from(range(VERTICES))
    graph.add_edges_from_no_data(list(map(tuple, edges.tolist())))
    holed = graph.copy()
    holed.remove_nodes_from(range(0, VERTICES, 1000))
    matrix = coo_array((np.ones(EDGES), tuple(edges.T)), shape=(VERTICES, VERTICES))
    symmetric = (matrix + matrix.T).tocsr()
    return {
        "rustworkx": graph,
        "rustworkx, holes": holed,
        "SciPy CSR": symmetric,
        "SciPy CSR, triangle": triu(symmetric, format="csr"),
        "SciPy COO": symmetric.tocoo(),
        "numpy": edges,
        "numpy, 64-bit ids": np.random.default_rng(1).integers(2**62, size=VERTICES)[edges],
    }


def main() -> None:
    edges = np.random.default_rng(0).integers(VERTICES, size=(EDGES, 2))
    graph = sc.Graph(edges)
    print_row("input", ["ms", "passes"])
    for name, G in array_inputs(edges).items():
        seconds = best_seconds(partial(sc.Graph, G), runs=9)
        print_row(name, [1000 * seconds, seconds / pass_seconds(graph)])

    print_row("networkx nodes", ["ms", "/ edges()"])
    for name, label in [
        ("0..n-1", int),
        ("integers", lambda v: 7 * v % VERTICES),
        ("strings", str),
    ]:
        G = nx.Graph()
        G.add_nodes_from(map(label, range(VERTICES)))
        G.add_edges_from((label(u), label(v)) for u, v in edges.tolist())
        seconds = best_seconds(partial(sc.Graph, G), patience=2)
        listing = best_seconds(partial(list, G.edges()), patience=2)
        print_row(name, [1000 * seconds, seconds / listing])


if __name__ == "__main__":
    main()
