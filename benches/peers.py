"""Vertex cover kernels beside those of KaMIS and chszlablib: `python benches/peers.py`.

chszlablib runs here. The sizes of KaMIS and of the LP rule come from the corpus's table. Arguments
name the graphs to run, in place of all.
"""

import sys
import time
from collections.abc import Sequence
from functools import partial
from statistics import geometric_mean, mean
from typing import NamedTuple

import corpus
import numpy as np
import starcrown as sc
from passes import adjacency, best_seconds, print_row


class Run(NamedTuple):
    vertices: int
    edges: int
    seconds: float


def run_ours(graph: sc.Graph) -> Run:
    work = partial(sc.kernelize, graph, loops="ignore")
    kernel = work()
    return Run(kernel.num_vertices, kernel.num_edges, best_seconds(work))


def run_chszlablib(graph: sc.Graph) -> Run:
    """Times `kernelize` alone: neither the conversion nor the loading of its models counts."""
    import chszlablib

    matrix = adjacency(graph)
    weights = np.ones(graph.num_vertices, dtype=np.int64)
    theirs = chszlablib.Graph.from_csr(matrix.indptr, matrix.indices, node_weights=weights)
    runs: list[Run] = []
    while len(runs) < 5 and sum(run.seconds for run in runs) < 1:
        reducer = chszlablib.LearnAndReduceKernel(theirs)
        start = time.process_time()
        kernel = reducer.kernelize()
        runs.append(Run(kernel.num_nodes, kernel.num_edges, time.process_time() - start))
    return min(runs, key=lambda run: run.seconds)


def main(names: Sequence[str] = ()) -> None:
    corpus.use_any()
    print_row(
        "", ["LP", "induced", "KaMIS", "chszlab", "ours", "edges in", "chszlab", "ours", "faster"]
    )
    to_kamis, speed_ups, edge_shares = [], [], []
    for row in corpus.table("vertex_cover_peers"):
        name, kamis = row["graph"], int(row["kamis_kernel"] or 0)
        if names and name not in names:
            continue
        graph = corpus.load(name)
        induced = sc.kernelize(graph, rules="induced", loops="ignore").num_vertices
        ours, theirs = run_ours(graph), run_chszlablib(graph)
        sizes = [row["nt_kernel"], induced, row["kamis_kernel"], theirs.vertices, ours.vertices]
        edges = [graph.num_edges, theirs.edges, ours.edges]
        print_row(name, [*sizes, *edges, theirs.seconds / ours.seconds])
        if kamis:
            to_kamis.append((theirs.vertices / kamis, ours.vertices / kamis))
            edge_shares.append((theirs.edges / graph.num_edges, ours.edges / graph.num_edges))
        if name in corpus.timed_set():
            speed_ups.append(theirs.seconds / ours.seconds)
    if speed_ups:
        print(f"Timed set: {geometric_mean(speed_ups):.1f} times as fast as chszlablib (geomean)")
    if not to_kamis:
        return
    print(f"\nWhere KaMIS leaves something ({len(to_kamis)} graphs):")
    print_row("", ["chszlab", "ours"])
    print_row(
        "mean size / KaMIS", [f"{mean(column):.3f}" for column in zip(*to_kamis, strict=True)]
    )
    print_row("mean edges / input", map(mean, zip(*edge_shares, strict=True)))
    print_row("most edges / input", map(max, zip(*edge_shares, strict=True)))


if __name__ == "__main__":
    main(sys.argv[1:])
