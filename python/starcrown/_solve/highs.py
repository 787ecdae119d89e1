"""The HiGHS engine."""

from typing import Any

import highspy
import numpy as np

from ..errors import SolverError
from .model import Finding, Model, Objective, Report, Task


def solve(task: Task, report: Report) -> None:
    objective = Objective.of(task.problem, "highs")
    solver = _load(task, objective)
    reported = None

    def on_solution(event: Any) -> None:
        report(Finding(kept=np.asarray(event.data_out.mip_solution) > 0.5))

    def on_bound(event: Any) -> None:
        nonlocal reported
        if (limit := objective.limit(-event.data_out.mip_dual_bound)) != reported:
            report(Finding(limit=limit))
            reported = limit

    solver.cbMipImprovingSolution.subscribe(on_solution)
    solver.cbMipInterrupt.subscribe(on_bound)
    solver.run()
    status = solver.getModelStatus()
    if status == highspy.HighsModelStatus.kOptimal:
        kept = np.asarray(solver.getSolution().col_value) > 0.5
        report(Finding(kept, objective.limit(-solver.getInfo().objective_function_value)))
    elif status != highspy.HighsModelStatus.kTimeLimit:
        raise SolverError(f"it ended with the status {solver.modelStatusToString(status)!r}")


def _load(task: Task, objective: Objective) -> Any:
    """HiGHS minimises, so the costs are negated."""
    model, count = Model.of(task), task.problem.graph.num_vertices
    solver: Any = highspy.Highs()  # type: ignore[no-untyped-call]
    solver.setOptionValue("output_flag", False)
    # The default gap would let "optimal" be off by one on a large part.
    solver.setOptionValue("mip_rel_gap", 0.0)
    solver.setOptionValue("threads", 1)
    solver.setOptionValue("random_seed", task.seed % 2**31)
    if task.seconds is not None:
        solver.setOptionValue("time_limit", float(task.seconds))
    vertices = np.arange(count, dtype=np.int32)
    least = np.zeros(count)
    least[task.problem.pinned] = 1
    solver.addVars(count, least, np.ones(count))
    solver.changeColsCost(count, vertices, -objective.costs.astype(np.float64))
    solver.changeColsIntegrality(count, vertices, np.ones(count, dtype=np.uint8))
    lower = np.full(len(model.upper), -np.inf)
    solver.addRows(
        len(lower),
        lower,
        model.upper,
        len(model.columns),
        model.offsets,
        model.columns,
        model.values,
    )
    solver.setSolution(count, vertices, model.start.astype(np.float64))
    return solver
