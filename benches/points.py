"""`Graph.from_points`: its time beside the KD-tree's own, and its memory on embeddings."""

import math
import resource
import sys
import time

import numpy as np
import starcrown as sc
from passes import best_seconds, print_row
from scipy.spatial import KDTree

POINTS = 1_000_000
EMBEDDINGS, DIMENSION = 100_000, 384


def embeddings() -> None:
    """A tenth of them are near copies of others."""
    rng = np.random.default_rng(0)
    X = rng.standard_normal((EMBEDDINGS, DIMENSION), dtype=np.float32)
    copies = EMBEDDINGS // 10
    X[:copies] = X[rng.integers(copies, EMBEDDINGS, copies)] + X[:copies] / 10
    start = time.process_time()
    G = sc.Graph.from_points(X, 0.05, metric="cosine")
    seconds = time.process_time() - start
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss << 10 * (sys.platform != "darwin")
    print(f"{EMBEDDINGS:,} embeddings of {DIMENSION} numbers: {G.num_edges:,} edges, ", end="")
    print(f"{seconds:.0f} s of CPU, {peak / 2**30:.2f} GiB at the peak of the whole process\n")


def plane() -> None:
    print(f"{POINTS:,} uniform points in the plane. CPU seconds, the best of 3")
    print_row("mean degree", ["edges", "KD-tree", "graph", "ratio"])
    X = np.random.default_rng(0).random((POINTS, 2))
    for degree in 2, 10, 30:
        radius = math.sqrt(degree / math.pi / POINTS)
        tree = best_seconds(lambda r=radius: KDTree(X).query_pairs(r, output_type="ndarray"), 3, 30)
        ours = best_seconds(lambda r=radius: sc.Graph.from_points(X, r), 3, 30)
        print_row(str(degree), [sc.Graph.from_points(X, radius).num_edges, tree, ours, ours / tree])


def main() -> None:
    embeddings()
    plane()


if __name__ == "__main__":
    main()
