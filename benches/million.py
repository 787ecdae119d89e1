"""Answers and bounds on graphs of up to a million vertices: `python benches/million.py`."""

import argparse
import resource
import time
from collections.abc import Callable

import numpy as np
import starcrown as sc
from passes import print_row
from scipy.spatial import Delaunay, KDTree
from weights import weights_of

Maker = Callable[[np.random.Generator, float], tuple[np.ndarray, int]]


def disks(rng: np.random.Generator, scale: float) -> tuple[np.ndarray, int]:
    """Random points of a square, joined within the radius that gives a mean degree of 20."""
    count = round(250_000 * scale)
    radius = (20 / np.pi / count) ** 0.5
    return KDTree(rng.random((count, 2))).query_pairs(radius, output_type="ndarray"), count


def delaunay(rng: np.random.Generator, scale: float) -> tuple[np.ndarray, int]:
    count = round(1_000_000 * scale)
    corners = Delaunay(rng.random((count, 2))).simplices
    return np.concatenate([corners[:, [0, 1]], corners[:, [1, 2]], corners[:, [0, 2]]]), count


def random(rng: np.random.Generator, scale: float) -> tuple[np.ndarray, int]:
    count = round(500_000 * scale)
    ends = rng.integers(count, size=(5 * count, 2))
    return ends[ends[:, 0] != ends[:, 1]], count


def grid(rng: np.random.Generator, scale: float) -> tuple[np.ndarray, int]:
    """Its vertices are shuffled."""
    side = round(1000 * scale**0.5)
    at = rng.permutation(side * side).reshape(side, side)
    pairs = (at[:-1], at[1:]), (at[:, :-1], at[:, 1:])
    return np.concatenate([np.column_stack([a.ravel(), b.ravel()]) for a, b in pairs]), side * side


MAKERS: dict[str, Maker] = {make.__name__: make for make in (disks, delaunay, random, grid)}
CASES = "disks:0 disks:0:w random:0 random:0:w disks:2 delaunay:1 delaunay:2:w grid:2 random:2"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "cases", nargs="*", default=CASES.split(), help="graph:d, and :w for weights"
    )
    parser.add_argument("--limits", type=float, nargs="+", default=[3, 20], metavar="S")
    parser.add_argument("--scale", type=float, default=1, help="a factor on the vertices")
    parser.add_argument("--seed", type=int, default=0)
    options = parser.parse_args()
    print_row("case", ["limit", "kept", "bound", "seconds", "peak GiB"])
    for case in options.cases:
        name, d, *weighted = case.split(":")
        graph = sc.Graph(*MAKERS[name](np.random.default_rng(0), options.scale))
        weight = weights_of(graph) if weighted else None
        for limit in options.limits:
            start = time.perf_counter()
            best = sc.solve(
                graph, int(d), weight=weight, time_limit=limit, threads=1, seed=options.seed
            )
            seconds, peak = time.perf_counter() - start, resource.getrusage(resource.RUSAGE_SELF)
            print_row(
                case, [limit, best.kept_weight, best.upper_bound, seconds, peak.ru_maxrss / 2**20]
            )


if __name__ == "__main__":
    main()
