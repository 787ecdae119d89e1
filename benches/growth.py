"""Passes on each hard family at two sizes, and memory at two d: `python benches/growth.py`.

An argument sets the number of turns.
"""

import multiprocessing
import re
import sys
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path
from statistics import median

import starcrown as sc
from families import FAMILIES, shuffled
from passes import best_seconds, one_pass, print_row

SIZES = (100_000, 1_000_000)
DEGREES = range(3)
TURNS = 7
CALLS = {"decompose": partial(sc.decompose, check=False), "kernelize": sc.kernelize}


def build(family: str, size: int) -> sc.Graph:
    return sc.Graph(*shuffled(FAMILIES[family](size)))


def passes_of(family: str, turns: int) -> dict[tuple[str, int], list[float]]:
    """For each call and d, the median passes at each size.

    The sizes take turns, and each has its pass timed anew, since a shared machine changes speed.
    """
    graphs = [build(family, size) for size in SIZES]
    units = [one_pass(graph) for graph in graphs]
    quickest = partial(best_seconds, runs=3, patience=0.2)
    samples = {(title, d): [[] for _ in SIZES] for title in CALLS for d in DEGREES}
    for _ in range(turns):
        for place, (graph, unit) in enumerate(zip(graphs, units, strict=True)):
            seconds = quickest(unit)
            for (title, d), passes in samples.items():
                passes[place].append(quickest(partial(CALLS[title], graph, d)) / seconds)
    return {case: list(map(median, passes)) for case, passes in samples.items()}


def mebibytes(field: str) -> float:
    status = Path("/proc/self/status").read_text()
    return int(re.findall(rf"{field}:\s*(\d+)", status)[0]) / 1024


def peak_memory(graph: sc.Graph, title: str, d: int) -> float:
    """What the call adds to a fresh process that holds the graph, at its peak."""
    Path("/proc/self/clear_refs").write_text("5")
    before = mebibytes("VmRSS")
    CALLS[title](graph, d)
    return mebibytes("VmHWM") - before


def print_memory() -> None:
    print_row("peak MiB", [f"{title[:3]} {d}" for title in CALLS for d in (1, 1000)])
    for family in FAMILIES:
        graph, cells = build(family, SIZES[-1]), []
        for title in CALLS:
            for d in (1, 1000):
                with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
                    cells.append(pool.submit(peak_memory, graph, title, d).result())
        print_row(family, cells)


def main(turns: int = TURNS) -> None:
    results = {family: passes_of(family, turns) for family in FAMILIES}
    for title in CALLS:
        print_row(title, [f"d={d} {what}" for d in DEGREES for what in ("10⁵", "10⁶", "ratio")])
        for family, passes in results.items():
            pairs = (passes[title, d] for d in DEGREES)
            print_row(family, [cell for a, b in pairs for cell in (a, b, b / a)])
        print()
    ratios = [b / a for passes in results.values() for a, b in passes.values()]
    print(f"the largest of {len(ratios)} ratios is {max(ratios):.2f}\n")
    if Path("/proc/self/clear_refs").exists():
        print_memory()


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
