"""Proofs of one hard component on two threads, on two Dask workers, and on simulated clusters.

    python benches/parallel.py [--parts threads dask simulation] [--cases NAME ...]

The simulation runs the real coordinator and every task of the tree, one after the other, and keeps
a clock of counted work for each worker.
"""

import argparse
import heapq
import math
import statistics
import time
from collections.abc import Callable
from typing import Any, NamedTuple

import networkx as nx
import starcrown as sc
from passes import print_row
from starcrown._input.instance import Instance
from starcrown._native import remote
from starcrown._solve.deadline import Deadline
from starcrown._solve.run import Run, Steering
from starcrown._solve.settings import Settings
from starcrown._solve.sharing import HEAD_START_SECONDS

WORKERS = [8, 64, 1024]
LATENCY = 0.005
"""Each way, between the caller and a worker."""
SECONDS_PER_TASK = 0.001
"""What the caller takes to send a task. It sends one at a time."""


class Case(NamedTuple):
    size: int
    density: float
    d: int
    is_clique: bool = False

    def graph(self) -> sc.Graph:
        return sc.Graph(nx.gnp_random_graph(self.size, self.density, seed=0))

    def prove(self, G: sc.Graph, **arguments: Any) -> int:
        found = (
            sc.max_clique(G, **arguments) if self.is_clique else sc.solve(G, self.d, **arguments)
        )
        assert found.optimal
        return found.size


CASES = {
    "d0-short": Case(210, 0.1, 0),
    "d0-long": Case(295, 0.2, 0),
    "d1-short": Case(160, 0.3, 1),
    "d1-long": Case(200, 0.3, 1),
    "d2-short": Case(120, 0.3, 2),
    "d2-long": Case(140, 0.3, 2),
    "clique": Case(600, 0.6, 0, is_clique=True),
}


def timed(work: Callable[..., int], *arguments: Any, **keywords: Any) -> tuple[float, int]:
    began = time.perf_counter()
    size = work(*arguments, **keywords)
    return time.perf_counter() - began, size


def measure(names: list[str], rivals: dict[str, dict[str, Any]]) -> None:
    print("Seconds on one thread, and how many times as fast the others are")
    print_row("case", ["1 thread", *rivals])
    gains: dict[str, list[float]] = {rival: [] for rival in rivals}
    for name in names:
        case = CASES[name]
        G, row = case.graph(), []
        alone, optimum = timed(case.prove, G, threads=1)
        for rival, arguments in rivals.items():
            if "executor" in arguments and (case.is_clique or name.endswith("short")):
                row.append("")
                continue
            seconds, size = timed(case.prove, G, **arguments)
            assert size == optimum
            gains[rival].append(alone / seconds)
            row.append(f"{alone / seconds:.2f}")
        print_row(name, [f"{alone:.1f}", *row])
    means = (f"{statistics.geometric_mean(of):.2f}" if of else "" for of in gains.values())
    print_row("geometric mean", ["", *means])


class Replay(NamedTuple):
    seconds: float
    tree_work: float
    tasks: int


def simulate(case: Case, workers: int) -> Replay:
    """A task of the other methods takes its worker's time, and finds nothing."""
    instance = Instance.from_arguments(case.graph(), case.d, "warn")
    run = Run(
        instance, Deadline(None), Steering(Settings(threads=1, work_limit=HEAD_START_SECONDS))
    )
    run.reduce()
    run.run()
    solver = run.solver
    coordinator = remote.Coordinator(solver)
    free = [(0.0, worker) for worker in range(workers)]
    arrivals: list[tuple[float, int, int, int, Any]] = []
    now = sent = HEAD_START_SECONDS
    tree_work, tasks = 0.0, 0
    while not solver.verdict():
        for ticket, component, _, is_tree, task in coordinator.orders(None):
            problem = run.task(component).problem
            if is_tree:
                answer = remote.branch(problem, task, None, None)
                tree_work += answer[-1]
            else:
                answer = (None, problem.weigh(), [], 0.0, task[2])
            sent, tasks = max(sent, now) + SECONDS_PER_TASK, tasks + 1
            idle_since, worker = heapq.heappop(free)
            end = max(idle_since, sent + LATENCY) + answer[-1]
            heapq.heappush(free, (end, worker))
            heapq.heappush(arrivals, (end + LATENCY, ticket, worker, component, answer))
        now, *arrived = heapq.heappop(arrivals)
        coordinator.settle(*arrived)
    return Replay(now, tree_work, tasks)


def replay(names: list[str], counts: list[int]) -> None:
    print("Simulated seconds of counted work, and the gain over the work of one local thread")
    print_row("case", ["workers", "seconds", "gain", "tree work", "tasks"])
    for name in names:
        case = CASES[name]
        stats = sc.solve(case.graph(), case.d, threads=1).stats
        alone = math.fsum(row.work for row in stats.values())
        print_row(name, ["local", alone, 1.0, stats["branching"].work, 0])
        for workers in counts:
            seconds, *rest = simulate(case, workers)
            print_row(name, [workers, seconds, alone / seconds, *rest])


def main() -> None:
    parts = ["threads", "dask", "simulation"]
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--parts", nargs="+", choices=parts, default=parts)
    parser.add_argument("--cases", nargs="+", choices=CASES, default=list(CASES))
    parser.add_argument("--workers", nargs="+", type=int, default=WORKERS)
    options = parser.parse_args()
    rivals = {"2 threads": {"threads": 2}} if "threads" in options.parts else {}
    if "dask" in options.parts:
        from distributed import Client

        cluster = {"n_workers": 2, "threads_per_worker": 1, "dashboard_address": None}
        with Client(host="127.0.0.1", **cluster) as client:
            client.run(sc.solve, [(0, 1)])
            dask = {"threads": 1, "executor": client.get_executor()}
            measure(options.cases, {**rivals, "2 workers": dask})
    elif rivals:
        measure(options.cases, rivals)
    if "simulation" in options.parts:
        replay([name for name in options.cases if name.endswith("long")], options.workers)


if __name__ == "__main__":
    main()
