"""HiGHS or CP-SAT on an executor: each component gets a whole solve of its own there."""

import copy
from concurrent.futures import Executor
from functools import partial

from .._input.problem import Problem
from . import builtin
from .deadline import Deadline
from .jobs import Job, deadline_for_jobs, run_jobs
from .model import Finding, Task
from .search import Search
from .settings import Settings

FIRST_SLICE_SECONDS = 1.0


def run(search: Search, engine: str, executor: Executor, may_end_early: bool) -> None:
    """If the search `may_end_early`, jobs come back after slices that grow, so none is left
    running."""
    settings = Settings(search.settings.seed, search.settings.threads, search.settings.options)
    seconds = FIRST_SLICE_SECONDS if may_end_early else None
    while not search.status:
        theirs = deadline_for_jobs(search.deadline)
        jobs = (
            Job(
                partial(solve_task, search.task(at, seconds), engine, settings, theirs),
                partial(search.record, at, engine="executor"),
            )
            for at in search.solver.open_components()
        )
        standby = None if may_end_early or theirs.limit is not None else 0
        try:
            is_whole = run_jobs(jobs, executor, search, standby, hurry=theirs.stop)
        finally:
            # Reaches the jobs of a thread pool. Other processes hold copies.
            theirs.stop()
        if not is_whole or seconds is None:
            return builtin.run(search, "auto" if is_whole else engine)
        seconds *= 4


def solve_task(task: Task, engine: str, settings: Settings, deadline: Deadline) -> Finding:
    # What arrives from Dask need not be aligned.
    problem: Problem = copy.deepcopy(task.problem)
    deadline = deadline.shortened(task.seconds)
    search = Search.of(
        problem, builtin.settings_for(engine, problem, settings), deadline, task.kept
    )
    builtin.run(search, engine)
    kept, limit, _ = search.solver.finish()
    return Finding(kept, limit)
