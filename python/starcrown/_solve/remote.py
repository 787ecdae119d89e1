"""A named engine on an executor: each part gets a whole solve of its own there."""

import copy
from concurrent.futures import Executor
from functools import partial

from .._input.problem import Problem
from .._native.search import Search
from . import builtin
from .deadline import Deadline
from .jobs import RETURN_SECONDS, Job, run_jobs
from .model import Finding, Task


def run(search: Search, engine: str, executor: Executor, deadline: Deadline) -> None:
    left = deadline.left()
    # The jobs end early, so that their answers arrive in time.
    theirs = Deadline(None if left is None else left - min(RETURN_SECONDS, left / 4))
    jobs = (
        Job(
            partial(solve_part, _task(search, index), engine, theirs),
            partial(builtin.record, search, index, who="the executor"),
        )
        for index in search.open_parts()
    )
    try:
        run_jobs(jobs, executor, search, deadline, standby=None, hurry=theirs.stop)
    finally:
        # Reaches the jobs of a thread pool. Other processes hold copies.
        theirs.stop()


def _task(search: Search, index: int) -> Task:
    return Task(Problem(*search.part_problem(index)), search.part_kept(index), None, search.seed)


def solve_part(task: Task, engine: str, deadline: Deadline) -> Finding:
    # What arrives from Dask need not be aligned.
    search = Search(copy.deepcopy(task.problem), task.seed)
    search.suggest(task.kept)
    builtin.run(search, engine, deadline)
    return Finding(search.kept(), search.standing()[1])
