"""The gap that `solve` leaves on the hard cases of the corpus: `python benches/gaps.py`.

With `--peers`, HiGHS and CP-SAT each get the whole graph, the model with a column for each edge,
and the same wall time, not counting the time to build the model.
"""

import argparse
import math
import multiprocessing
import os
import sys
import time
from collections.abc import Callable, Sequence
from statistics import mean
from typing import Any, NamedTuple

import corpus
import numpy as np
import starcrown as sc
from passes import print_row
from scipy.sparse import block_array, coo_array, csr_array, eye_array
from weights import weights_of

LATE = 1.5
"""A peer that has not answered after this many times its limit has found nothing."""


class Result(NamedTuple):
    bound: int
    cost: int
    seconds: float

    @property
    def gap(self) -> float | None:
        """None without a bound above 0."""
        if self.bound <= 0 < self.cost:
            return None
        return 100 * (self.cost - self.bound) / max(self.cost, 1)

    def cells(self) -> list[object]:
        return [self.bound, self.cost, "no bound" if self.gap is None else self.gap]


class Case(NamedTuple):
    edges: np.ndarray
    weights: np.ndarray
    d: int
    limit: float


def edge_model(case: Case) -> tuple[csr_array, np.ndarray]:
    """Rows `A z <= upper`: an edge is kept with its ends, and a kept vertex keeps at most d."""
    n, m = len(case.weights), len(case.edges)
    ends = coo_array((np.ones(2 * m), (np.arange(m).repeat(2), case.edges.ravel())), (m, n))
    if case.d == 0:
        return ends.tocsr(), np.ones(m)
    rows = block_array([[ends, -eye_array(m)], [-case.d * eye_array(n), ends.T]], format="csr")
    return rows, np.concatenate([np.ones(m), np.zeros(n)])


def highs(case: Case, started: Callable[[], None]) -> tuple[float, float]:
    """The limit on the kept weight and the weight kept, as also from `cpsat`."""
    import highspy

    (rows, upper), n = edge_model(case), len(case.weights)
    solver = highspy.Highs()
    options = {"output_flag": False, "mip_rel_gap": 0.0, "time_limit": float(case.limit)}
    for option in options.items():
        solver.setOptionValue(*option)
    solver.addVars(rows.shape[1], np.zeros(rows.shape[1]), np.ones(rows.shape[1]))
    solver.changeColsCost(n, np.arange(n), -case.weights.astype(float))
    solver.changeColsIntegrality(n, np.arange(n), np.ones(n, dtype=np.uint8))
    lower = np.full(len(upper), -np.inf)
    solver.addRows(len(upper), lower, upper, rows.nnz, rows.indptr, rows.indices, rows.data)
    started()
    solver.run()
    info = solver.getInfo()
    return -info.mip_dual_bound, -info.objective_function_value


def cpsat(case: Case, started: Callable[[], None]) -> tuple[float, float]:
    from ortools.sat.python import cp_model

    (rows, upper), model = edge_model(case), cp_model.CpModel()
    columns = [model.new_bool_var("") for _ in range(rows.shape[1])]
    weighted_sum = cp_model.LinearExpr.weighted_sum
    for start, end, most in zip(rows.indptr, rows.indptr[1:], upper, strict=False):
        terms = [columns[column] for column in rows.indices[start:end]]
        model.add(weighted_sum(terms, rows.data[start:end].astype(int).tolist()) <= int(most))
    model.maximize(weighted_sum(columns[: len(case.weights)], case.weights.tolist()))
    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds = case.limit
    # With fewer than eight workers it leaves out those that bound.
    solver.parameters.num_workers = max(8, os.cpu_count() or 1)
    started()
    if solver.solve(model) not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        return math.inf, 0
    return solver.best_objective_bound, solver.objective_value


PEERS = {"HiGHS": highs, "CP-SAT": cpsat}


def serve(peer: str, case: Case, pipe: Any) -> None:
    pipe.send(PEERS[peer](case, lambda: pipe.send(None)))


def run_peer(peer: str, case: Case) -> Result:
    context = multiprocessing.get_context("spawn")
    ours, theirs = context.Pipe()
    process = context.Process(target=serve, args=(peer, case, theirs))
    process.start()
    theirs.close()
    try:
        ours.recv()
        start, total = time.perf_counter(), int(case.weights.sum())
        limit, kept = ours.recv() if ours.poll(LATE * case.limit) else (total, 0)
    finally:
        process.kill()
        process.join()
    bound = total - math.floor(min(limit, total) + 1e-3)
    return Result(bound, total - round(max(kept, 0)), time.perf_counter() - start)


def measure(graph: sc.Graph, d: int, options: argparse.Namespace) -> dict[str, Result]:
    weights = weights_of(graph) if options.weighted else None
    start = time.perf_counter()
    best = sc.solve(graph, d, weight=weights, time_limit=options.limit, loops="ignore")
    results = {"solve": Result(best.lower_bound, best.weight, time.perf_counter() - start)}
    if options.peers:
        edges = graph.edge_array[graph.edge_array[:, 0] != graph.edge_array[:, 1]]
        costs = np.ones(graph.num_vertices, dtype=np.int64) if weights is None else weights
        case = Case(edges, costs, d, options.limit)
        results |= {peer: run_peer(peer, case) for peer in PEERS}
    if max(each.bound for each in results.values()) > min(each.cost for each in results.values()):
        raise SystemExit(f"a bound exceeds a solution: {results}")
    return results


def summarise(title: str, results: Sequence[Result]) -> None:
    gaps = [result.gap for result in results if result.gap is not None]
    if len(gaps) < len(results):
        print(f"{title}: no bound in {len(results) - len(gaps)} of {len(results)} cases")
    if gaps:
        print(
            f"{title}: mean gap {mean(gaps):.2f}%, {sum(gap <= 1 for gap in gaps)} within 1%, "
            f"{gaps.count(0)} of {len(gaps)} proved, "
            f"longest {max(result.seconds for result in results):.2f} s"
        )


def main(arguments: Sequence[str] = ()) -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", help="only cases whose 'graph:d' holds one of these")
    parser.add_argument("--limit", type=float, default=10.0, help="seconds for each case")
    parser.add_argument("--weighted", action="store_true", help="with weights of 1 to 200")
    parser.add_argument("--peers", action="store_true", help="also HiGHS and CP-SAT alone")
    options = parser.parse_args(arguments)
    corpus.require()
    solvers = ["solve", *(PEERS if options.peers else [])]
    print_row("case", [cell for name in solvers for cell in (name, "cost", "gap %")] + ["seconds"])
    done = []
    for row in corpus.table("open"):
        name, d = f"{row['graph']}:{row['d']}", int(row["d"])
        if any(part in name for part in options.names or [""]):
            results = measure(corpus.load(row["graph"]), d, options)
            cells = [cell for each in results.values() for cell in each.cells()]
            print_row(name, [*cells, results["solve"].seconds])
            done.append((d, results))
    for name in solvers:
        summarise(name, [results[name] for _, results in done])
    summarise("solve at d = 1 to 3", [results["solve"] for d, results in done if d])


if __name__ == "__main__":
    main(sys.argv[1:])
