"""`starcrown kernel` on a power-law file: `python benches/scale.py [EDGES]`. Needs Linux.

The default of 100 million edges takes 2 GB of temporary disk and 6 GB of memory to generate.
"""

import os
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path
from typing import NamedTuple

import numpy as np
import starcrown as sc
from families import power_law
from passes import print_row

EDGES = 100_000_000
TURNS = 3


class Cost(NamedTuple):
    elapsed: float
    cpu: float
    gibibytes: float
    summary: str


def generate(path: Path, num_edges: int) -> None:
    # The family has four edges for each vertex, of which about 4.5% repeat at the default size.
    size = num_edges * 105 // 400
    edges = np.random.default_rng(0).permutation(size).astype(np.uint32)[power_law(size)]
    sc.write_graph(sc.Graph(edges, size), path, "pace")


def run_kernel(path: Path, d: int, cores: list[int]) -> Cost:
    arguments = ["kernel", path, "-d", str(d), "-o", path.with_name("kernel.gr")]
    start = time.perf_counter()
    with subprocess.Popen(
        [sys.executable, "-m", "starcrown", *arguments],
        stderr=subprocess.PIPE,
        text=True,
        preexec_fn=partial(os.sched_setaffinity, 0, cores),
    ) as process:
        summary = process.stderr.read().strip()
        _, status, usage = os.wait4(process.pid, 0)
    if status:
        raise RuntimeError(f"starcrown kernel failed: {summary}")
    cpu = usage.ru_utime + usage.ru_stime
    return Cost(time.perf_counter() - start, cpu, usage.ru_maxrss / 2**20, summary)


def best_costs(path: Path, d: int, cores: list[int]) -> list[Cost]:
    """The quickest run on one core and on two, each with the most memory of any of its runs."""
    turns = [[run_kernel(path, d, cores[:count]) for count in (1, 2)] for _ in range(TURNS)]
    if len(summaries := {cost.summary for turn in turns for cost in turn}) > 1:
        raise RuntimeError(f"the kernels differ: {summaries}")
    speed_ups = ", ".join(f"{one.elapsed / two.elapsed:.2f}" for one, two in turns)
    print(f"d={d}, speed-up in each turn: {speed_ups}")
    return [
        min(costs)._replace(gibibytes=max(cost.gibibytes for cost in costs))
        for costs in zip(*turns, strict=True)
    ]


def main(num_edges: int = EDGES) -> None:
    cores = sorted(os.sched_getaffinity(0))
    if len(cores) < 2:
        sys.exit("this benchmark compares one core with two, and has only one")
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "power-law.gr")
        # A child's peak memory starts from its parent's, so this process must stay small.
        with ProcessPoolExecutor(1) as pool:
            pool.submit(generate, path, num_edges).result()
        print_row("", ["elapsed", "CPU", "GiB", "speed-up"])
        for d in (0, 2):
            one, two = best_costs(path, d, cores)
            print_row(f"d={d}, one core", one[:3])
            print_row(f"d={d}, two cores", [*two[:3], one.elapsed / two.elapsed])
            print(one.summary, flush=True)


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
