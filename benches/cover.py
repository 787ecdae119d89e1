"""Vertex cover: PACE 2019's instances, and generated ones beside HiGHS and CP-SAT alone."""

import argparse
import multiprocessing
import sys
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from typing import NamedTuple

import conflicts
import corpus
import numpy as np
import starcrown as sc
from passes import print_row
from starcrown._solve.model import limit_from

GENERATED: dict[str, Callable[[int], conflicts.Conflicts]] = {
    "3-SAT 150x690": partial(conflicts.three_sat, 150, 690),
    "3-SAT 300x1230": partial(conflicts.three_sat, 300, 1230),
    "Model RB 35": partial(conflicts.model_rb, 35),
    "Model RB 45": partial(conflicts.model_rb, 45),
    "3 colours 500": partial(conflicts.colouring, 500, 3, 4.8),
    "5 colours 130": partial(conflicts.colouring, 130, 5, 13.0),
}


class Outcome(NamedTuple):
    size: int
    bound: int
    seconds: float

    def cells(self) -> list[object]:
        return [self.size, self.size - self.bound, self.seconds]


def by_starcrown(graph: "sc.Graph", limit: float) -> Outcome:
    start = time.perf_counter()
    solution = sc.solve(graph, time_limit=limit, loops="delete")
    return Outcome(solution.size, int(solution.lower_bound), time.perf_counter() - start)


def by_highs(graph: "sc.Graph", limit: float) -> Outcome:
    import highspy

    n, ends = graph.num_vertices, graph.edge_array.astype(np.int32).ravel()
    solver, ones = highspy.Highs(), np.ones(len(ends) // 2)
    for name, value in ("output_flag", False), ("mip_rel_gap", 0.0), ("time_limit", limit):
        solver.setOptionValue(name, value)
    solver.addVars(n, np.zeros(n), np.ones(n))
    solver.changeColsCost(n, np.arange(n), np.ones(n))
    solver.changeColsIntegrality(n, np.arange(n), np.ones(n, dtype=np.uint8))
    starts = np.arange(0, len(ends), 2)
    solver.addRows(len(ones), ones, ones * np.inf, len(ends), starts, ends, np.ones(len(ends)))
    start = time.perf_counter()
    solver.run()
    info = solver.getInfo()
    size, bound = min(n, info.objective_function_value), -(limit_from(-info.mip_dual_bound) or 0)
    return Outcome(round(size), bound, time.perf_counter() - start)


def by_cpsat(graph: "sc.Graph", limit: float) -> Outcome:
    from ortools.sat.python import cp_model
    from starcrown._solve.cpsat import MIN_WORKERS

    model, solver = cp_model.CpModel(), cp_model.CpSolver()
    deleted = [model.new_bool_var("") for _ in range(graph.num_vertices)]
    for u, v in graph.edge_array.tolist():
        model.add_bool_or(deleted[u], deleted[v])
    model.minimize(sum(deleted))
    solver.parameters.max_time_in_seconds, solver.parameters.num_workers = limit, MIN_WORKERS
    start = time.perf_counter()
    if solver.solve(model) not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        return Outcome(graph.num_vertices, 0, time.perf_counter() - start)
    size, bound = round(solver.objective_value), round(solver.best_objective_bound)
    return Outcome(size, bound, time.perf_counter() - start)


def pace_cases() -> Iterator[tuple[str, Callable[[], "sc.Graph"], int]]:
    for row in corpus.table("hard"):
        read = partial(sc.read_graph, corpus.ROOT / "hard" / row["file"])
        yield row["file"].split(".")[0], read, int(row["optimum"])
    for row in corpus.table("kernels"):
        if row["graph"] in corpus.names("pace") and row["d"] == "0":
            yield row["graph"], partial(corpus.load, row["graph"]), int(row["optimum"])


def run_pace(args: argparse.Namespace) -> None:
    corpus.require()
    print_row("graph", ["optimum", "found", "gap", "seconds"])
    proved = []
    for name, read, optimum in pace_cases():
        if any(word in name for word in args.only):
            outcome = by_starcrown(read(), args.limit)
            print_row(name, [optimum, *outcome.cells()])
            if not outcome.bound <= optimum <= outcome.size:
                sys.exit("that contradicts the known optimum")
            proved.append(outcome.size == outcome.bound)
    print(f"{sum(proved)} of {len(proved)} proved in {args.limit:g} s\n")


def run_generated(args: argparse.Namespace) -> None:
    """The other solvers get a row for each edge, and the time to build that is not counted."""
    solvers = {"starcrown": by_starcrown}
    if not args.alone:
        solvers |= {"HiGHS": by_highs, "CP-SAT": by_cpsat}
    print_row("family, seed", [cell for name in solvers for cell in (name, "gap", "seconds")])
    proved, count = dict.fromkeys(solvers, 0), 0
    for family, make in GENERATED.items():
        for seed in range(args.seeds) if any(word in family for word in args.only) else ():
            graph, least = make(seed)
            outcomes = []
            for name, solver in solvers.items():
                with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
                    outcomes.append(pool.submit(solver, graph, args.limit).result())
                proved[name] += outcomes[-1].size == outcomes[-1].bound
            count += 1
            print_row(f"{family}, {seed}", [cell for found in outcomes for cell in found.cells()])
            if max(least, *(found.bound for found in outcomes)) > min(outcomes).size:
                sys.exit("the solvers contradict each other")
    tally = ", ".join(f"{name} {number}" for name, number in proved.items())
    print(f"proved in {args.limit:g} s, of {count}: {tally}\n")


def main() -> None:
    groups = {"pace": run_pace, "generated": run_generated}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("groups", nargs="*", metavar="GROUP", help=" or ".join(groups))
    parser.add_argument("--limit", type=float, default=60.0, help="seconds for each run")
    parser.add_argument("--only", nargs="+", default=[""], help="parts of the names of cases")
    parser.add_argument("--seeds", type=int, default=2, help="instances of each family")
    parser.add_argument("--alone", action="store_true", help="leave out HiGHS and CP-SAT")
    args = parser.parse_args()
    if unknown := set(args.groups).difference(groups):
        parser.error(f"no group is called {min(unknown)!r}")
    for name in args.groups or [name for name in groups if name != "pace" or corpus.AVAILABLE]:
        groups[name](args)


if __name__ == "__main__":
    main()
