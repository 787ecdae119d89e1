"""The named engines: the native search in this thread, and an integer program beside it."""

import importlib.util
import threading
import time
from itertools import takewhile

import numpy as np

from .._input.arguments import warn
from .._input.problem import Problem
from .._native.search import Search
from ..errors import MissingExtraError, SolverError
from .deadline import POLL_SECONDS, Deadline
from .model import MOST_COST, Finding, Task
from .process import EngineProcess

ENGINES = ("auto", "highs", "cpsat")

HEAD_START_SECONDS = 0.25
"""The native search alone closes most kernels sooner than a process starts, and otherwise has a
good warm start by then."""
AUTO_HEAD_STARTS = 16
AUTO_HEAD_STARTS_PER_VERTEX = 0.04
"""With "auto", HiGHS gets a part only after the larger of these multiples. It takes time from the
native search, and the larger the part, the longer it needs to match the native bound."""
FIRST_TURN_SECONDS = 2.0
STALE_SECONDS = 0.5
"""An engine that is still at a part this long after it was closed is started afresh."""


def require(engine: str) -> None:
    if engine == "cpsat" and importlib.util.find_spec("ortools") is None:
        raise MissingExtraError("solver='cpsat' needs OR-Tools, the extra: pip install ortools")


def run(search: Search, engine: str, deadline: Deadline) -> None:
    """Works until every part is closed or the deadline has passed."""
    driver = Driver(search, engine, deadline)

    def must_end() -> bool:
        has_failed = driver.supervise()
        if has_failed and engine == "auto" and not deadline.stopped:
            error, driver.error = driver.error, None
            warn(f"the search goes on without HiGHS, and may prove less: {error}")
            return False
        return has_failed

    # An engine cannot prove anything optimal if it is given rounded weights.
    branch = engine == "auto" or search.heaviest() > MOST_COST[engine]
    try:
        deadline.run(search, branch=branch, until=must_end)
    finally:
        driver.finish()
    # A signal to the whole process group ends the engine too, which is no fault of its own.
    if driver.error and not deadline.stopped and engine != "auto":
        raise driver.error


def record(search: Search, index: int, finding: Finding, who: str) -> None:
    """Takes a finding about a part, unless it is wrong."""
    if finding.kept is not None and not search.offer(index, finding.kept):
        raise SolverError(f"{who} returned a set that is not a deletion set")
    if finding.limit is not None:
        size, limit = search.part_standing(index)
        # A limit below the size is wrong, and stays so, to be reported.
        search.tighten(index, min(max(finding.limit, min(size - 1, 0)), limit))


class Driver:
    """A thread that hands the open parts to an engine's process, the smallest first.

    While several are open they take turns that grow fast, so that a hard one holds up no other.
    """

    def __init__(self, search: Search, engine: str, deadline: Deadline) -> None:
        self.error: Exception | None = None
        self._is_auto = engine == "auto"
        engine = "highs" if self._is_auto else engine
        self._search, self._engine, self._deadline = search, engine, deadline
        self._thread = threading.Thread(target=self._work, name=f"starcrown {engine}", daemon=True)
        self._start = self._last_useful = time.perf_counter()
        self._process: EngineProcess | None = None
        self._current: int | None = None
        self._began = self._finished = False
        self._exhausted: set[int] = set()

    def supervise(self) -> bool:
        """Is called often by the searching thread. Returns whether the engine has failed."""
        now = time.perf_counter()
        if not self._began and now - self._start >= self._head_start(0):
            self._began = True
            try:
                self._thread.start()
            except RuntimeError as error:
                self.error = SolverError(f"cannot start the {self._engine} engine: {error}")
        process, index = self._process, self._current
        if index is None or self._is_open(index):
            self._last_useful = now
        elif process and now - self._last_useful > STALE_SECONDS:
            process.kill()
        return self.error is not None

    def finish(self) -> None:
        self._finished = True
        if process := self._process:
            process.kill()
        if self._thread.ident is not None:
            self._thread.join()

    def _work(self) -> None:
        try:
            turn = FIRST_TURN_SECONDS
            while not self._finished and (parts := self._waiting()):
                if not (due := list(takewhile(self._is_due, parts))):
                    time.sleep(POLL_SECONDS)
                    continue
                for index in filter(self._is_open, due):
                    if self._finished or self._deadline.expired:
                        return
                    self._solve(index, turn if len(parts) > 1 else None)
                turn *= 4
        except Exception as error:
            self.error = error
        finally:
            if self._process:
                self._process.close()

    def _solve(self, index: int, seconds: float | None) -> None:
        if self._process and self._process.killed:
            self._process.close()
            self._process = None
        process = self._process = self._process or EngineProcess(self._engine)
        # `finish` may have looked for a process just before there was one.
        if self._finished:
            return
        search = self._search
        self._current = index
        fields, vertices, start = search.part_in_doubt(index)
        task = Task(Problem(*fields), start, seconds, search.seed)
        began = time.perf_counter()
        search.lend(0 if self._is_auto else 1)
        try:
            for found, limit in process.solve(task):
                kept = None
                if found is not None:
                    kept = np.zeros(len(search.part_vertices(index)), dtype=np.bool_)
                    kept[vertices] = found
                record(search, index, Finding(kept, limit), f"the {self._engine} engine")
        finally:
            search.lend(0)
        self._current = None
        # With rounded weights, the engine may have done all that it can on a part that is open.
        if not process.killed and (seconds is None or time.perf_counter() - began < seconds):
            self._exhausted.add(index)

    def _waiting(self) -> list[int]:
        return [index for index in self._search.open_parts() if index not in self._exhausted]

    def _head_start(self, vertices: int) -> float:
        multiple = max(AUTO_HEAD_STARTS, AUTO_HEAD_STARTS_PER_VERTEX * vertices)
        return HEAD_START_SECONDS * (multiple if self._is_auto else 1)

    def _is_due(self, index: int) -> bool:
        vertices = len(self._search.part_vertices(index))
        return time.perf_counter() - self._start >= self._head_start(vertices)

    def _is_open(self, index: int) -> bool:
        size, limit = self._search.part_standing(index)
        return size < limit
