"""The CP-SAT engine."""

import os

import numpy as np
from ortools.sat.python import cp_model

from ..errors import SolverError
from .model import Finding, Model, Objective, Report, Task

MIN_WORKERS = 8
"""Also on fewer cores: CP-SAT gives each worker one strategy, and leaves out the rest."""


class _Listener(cp_model.CpSolverSolutionCallback):
    def __init__(self, report: Report) -> None:
        super().__init__()
        self.report = report

    def on_solution_callback(self) -> None:
        self.report(Finding(kept=np.array(list(self.response_proto.solution), dtype=np.bool_)))


def solve(task: Task, report: Report) -> None:
    objective = Objective.of(task.problem, "cpsat")
    solver = cp_model.CpSolver()
    solver.parameters.catch_sigint_signal = False
    solver.parameters.num_workers = task.threads or max(MIN_WORKERS, _usable_cores())
    # With this part of its presolve, 9.15 has called a wrong answer optimal:
    # https://github.com/google/or-tools/issues/5293
    solver.parameters.presolve_inclusion_work_limit = 0
    solver.parameters.random_seed = (solver.parameters.random_seed + task.seed) % 2**31
    if task.seconds is not None:
        solver.parameters.max_time_in_seconds = task.seconds
    solver.best_bound_callback = lambda bound: report(Finding(limit=objective.limit(bound)))
    status = solver.solve(_load(task, objective), _Listener(report))
    if status in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        kept = np.array(list(solver.response_proto.solution), dtype=np.bool_)
        report(Finding(kept, objective.limit(solver.best_objective_bound)))
    elif status != cp_model.UNKNOWN:
        raise SolverError(f"it ended with the status {solver.status_name(status)!r}")


def _usable_cores() -> int:
    """A cluster's scheduler or `taskset` may grant only a few of the machine's."""
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return getattr(os, "process_cpu_count", os.cpu_count)() or 1


def _load(task: Task, objective: Objective) -> cp_model.CpModel:
    model, program = Model.of(task), cp_model.CpModel()
    variables = [program.new_bool_var("") for _ in model.start]
    for variable, value in zip(variables, model.start.tolist(), strict=True):
        program.add_hint(variable, value)
    for v in task.problem.pinned.tolist():
        program.add(variables[v] == 1)
    terms = [variables[column] for column in model.columns.tolist()]
    values = model.values.tolist()
    rows = np.column_stack([model.offsets, model.lengths, model.upper])
    for first, length, upper in rows.tolist():
        span = slice(first, first + length)
        program.add(cp_model.LinearExpr.weighted_sum(terms[span], values[span]) <= upper)
    program.maximize(cp_model.LinearExpr.weighted_sum(variables, objective.costs.tolist()))
    return program
