"""The native solver under a deadline, taken a few rounds at a time."""

import time
from collections.abc import Callable

from .._input.arguments import warn
from .._input.arrays import Mask
from .._input.problem import Problem
from .._native.solve import Solver
from ..errors import SolverError
from .deadline import POLL_SECONDS, Deadline
from .model import Finding, Task
from .settings import Settings

Until = Callable[[float], bool]
"""Says whether to end a search. It may wait for the seconds that it is given."""


class Search:
    def __init__(self, solver: Solver, settings: Settings, deadline: Deadline) -> None:
        self.solver, self.settings, self.deadline = solver, settings, deadline
        self._ended: str | None = None
        self._has_work = True

    @classmethod
    def of(
        cls, problem: Problem, settings: Settings, deadline: Deadline, start: Mask | None = None
    ) -> "Search":
        """On a problem in positions, with its first step taken."""
        solver = Solver(problem, settings, time_limit=deadline.left(), start=start)
        search = cls(solver, settings, deadline)
        search.reduce()
        return search

    def reduce(self, report: Callable[[int, int], object] | None = None) -> None:
        """The first step. `report` is given the work done and the total."""

        def poll(done: int, total: int) -> bool:
            if report:
                report(done, total)
            return self.deadline.stopped

        self._note(self.solver.advance(0, self.deadline.left(), poll))

    @property
    def status(self) -> str | None:
        """Why the search is over, if it is."""
        if ended := self.solver.verdict() or self._ended:
            return ended
        return "stopped" if self.deadline.stopped else "time" if self.deadline.expired else None

    def run(self, until: Until | None = None, seconds: float | None = None) -> None:
        """Works until the search is over or `until` says so.

        After `seconds`, or once no method has anything left to try, it only waits for that.
        """
        pause = Deadline(seconds)
        while not self.status:
            works = self._has_work and not pause.expired
            if until(0 if works else POLL_SECONDS) if until else not works:
                break
            if works:
                deadline = self.deadline
                self._note(self.solver.advance(POLL_SECONDS, deadline.left(), deadline.poll))
            self.look(is_waiting=not works)

    def _note(self, status: str | None) -> None:
        if status == "memory":
            warn("the search ran short of memory, and ended early")
        if status == "stopped":
            self._has_work = False
        elif status:
            self._ended = status

    def look(self, is_waiting: bool = True) -> None:
        """Is called often in the solving thread, for whoever follows the search."""

    def task(self, component: int, seconds: float | None = None) -> Task:
        fields, kept, _ = self.solver.task(component)
        return Task(Problem(*fields), kept, seconds, self.settings.seed)

    def record(self, component: int, finding: Finding, engine: str) -> None:
        """Takes a finding about a component. One that is wrong, now or later, is an error."""
        if finding.kept is not None and not self.solver.offer(component, finding.kept, engine):
            raise SolverError(f"the {engine} engine returned a set that is not a deletion set")
        if finding.limit is not None:
            self.solver.claim(component, min(max(finding.limit, -(2**121)), 2**121), engine)
        self.wake()

    def wake(self) -> None:
        """After a finding from outside, methods that had stopped may have work again."""
        self._has_work = True

    def charge(self, engine: str, since: float) -> None:
        """`since` is a reading of `time.perf_counter`."""
        self.solver.charge(engine, time.perf_counter() - since)
