"""Timed solves of corpus cases, kept in a file so that a benchmark can be stopped and resumed."""

import json
import multiprocessing
import resource
import signal
import time
from concurrent.futures.process import BrokenProcessPool, ProcessPoolExecutor
from pathlib import Path
from typing import NamedTuple

import corpus
import numpy as np
import starcrown as sc
from starcrown._input.instance import Instance
from starcrown._native.reduce import RULES
from starcrown._reduce.reduced import Reduced
from starcrown._reduce.reduction import reduce_instance
from starcrown._solve.deadline import Deadline
from starcrown._solve.model import limit_from
from starcrown._solve.run import Steering
from starcrown._solve.solving import solve_instance

LEFT_OUT = {
    "general rules": ("lp", "twin", "funnel", "desk", "diamond", "struction", "growth"),
    "no struction": ("struction", "growth"),
    "all rules": (),
}


class Run(NamedTuple):
    graph: str
    d: int
    method: str
    limit: float
    size: int
    lower_bound: int
    seconds: float
    cpu_seconds: float

    @property
    def proved(self) -> bool:
        return self.size == self.lower_bound


class Runs:
    def __init__(self, path: Path) -> None:
        self.path = path
        lines = path.read_text().splitlines() if path.exists() else []
        self.done = [Run(*json.loads(line)) for line in lines]

    def get(self, graph: str, d: int, limit: float, method: str = "solve") -> Run:
        """A proof that came within the limit stands for every longer limit too."""
        for run in self.done:
            fits = run.limit == limit or (run.proved and run.seconds <= limit)
            if run[:3] == (graph, d, method) and fits:
                return run
        measure = highs_alone if method == "HiGHS alone" else starcrown
        run = Run(graph, d, method, limit, *measure(corpus.load(graph), d, limit, method))
        self.done.append(run)
        self.path.parent.mkdir(parents=True, exist_ok=True)
        with self.path.open("a") as file:
            print(json.dumps(run), file=file)
        return run


def cpu_seconds() -> float:
    children = resource.getrusage(resource.RUSAGE_CHILDREN)
    return time.process_time() + children.ru_utime + children.ru_stime


def rules_of(method: str) -> list[str]:
    return [name for name, _ in RULES if name not in LEFT_OUT.get(method, ())]


def kernel_for(graph: sc.Graph, d: int, method: str) -> Reduced:
    return reduce_instance(Instance.from_arguments(graph, d, "ignore"), only=rules_of(method))


def starcrown(graph: sc.Graph, d: int, limit: float, method: str) -> tuple[int, int, float, float]:
    start, cpu = time.perf_counter(), cpu_seconds()
    if method in LEFT_OUT:
        instance = Instance.from_arguments(graph, d, "ignore")
        deleted, bound, *_ = solve_instance(
            instance, Deadline(limit), Steering(only=rules_of(method))
        )
        size = len(deleted)
    else:
        solution = sc.solve(graph, d, time_limit=limit, loops="ignore")
        size, bound = solution.size, solution.lower_bound
    return size, bound, time.perf_counter() - start, cpu_seconds() - cpu


def highs_alone(graph: sc.Graph, d: int, limit: float, _: str) -> tuple[int, int, float, float]:
    """Its limit is CPU time, so that a busy machine cannot count against it."""
    start = time.perf_counter()
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        try:
            return pool.submit(textbook_program, graph, d, limit).result()
        except BrokenProcessPool:
            return graph.num_vertices, 0, time.perf_counter() - start, limit


def textbook_program(graph: sc.Graph, d: int, limit: float) -> tuple[int, int, float, float]:
    """For each v, (deg v − d) deleted(v) + its deleted neighbours ≥ deg v − d. Times `run` only."""
    import highspy
    from scipy.sparse import csr_array, diags_array

    n, csr = graph.num_vertices, graph._csr
    excess = np.diff(csr.indptr).astype(float) - d
    adjacency = csr_array((np.ones(len(csr.indices)), csr.indices, csr.indptr), shape=(n, n))
    rows, lower = (adjacency + diags_array(excess)).tocsr()[excess > 0], excess[excess > 0]
    solver = highspy.Highs()
    solver.setOptionValue("output_flag", False)
    solver.setOptionValue("mip_rel_gap", 0.0)
    solver.addVars(n, np.zeros(n), np.ones(n))
    solver.changeColsCost(n, np.arange(n), np.ones(n))
    solver.changeColsIntegrality(n, np.arange(n), np.ones(n, dtype=np.uint8))
    solver.addRows(
        len(lower), lower, lower + np.inf, rows.nnz, rows.indptr, rows.indices, rows.data
    )
    start, cpu = time.perf_counter(), time.process_time()
    # The signal ends the process.
    signal.setitimer(signal.ITIMER_PROF, limit)
    solver.run()
    signal.setitimer(signal.ITIMER_PROF, 0)
    seconds, cpu, info = time.perf_counter() - start, time.process_time() - cpu, solver.getInfo()
    size = round(min(n, info.objective_function_value))
    return size, -(limit_from(-info.mip_dual_bound) or 0), seconds, cpu
