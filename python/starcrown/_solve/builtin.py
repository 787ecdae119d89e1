"""The named engines: the native search in this thread, and an integer program beside it."""

import importlib.util
import threading
import time
from collections.abc import Iterator
from queue import Empty, Queue

from .._input.problem import Problem
from ..errors import MissingExtraError, SolverError
from .model import Finding, Task, is_within_range
from .process import EngineProcess
from .search import Search
from .settings import Settings

ENGINES = ("auto", "highs", "cpsat")

HEAD_START_SECONDS = 0.25
"""The native search alone closes most kernels sooner than a process starts, and otherwise has a
good warm start by then."""
SHARE_ALONE = 0.25
"""With one thread, the native search has this share of a time limit, and the engine the rest."""
FIRST_TURN_SECONDS = 2.0
STALE_SECONDS = 0.5
"""An engine that is still at a component this long after it was closed is started afresh."""


def require(engine: str) -> None:
    if engine == "cpsat" and importlib.util.find_spec("ortools") is None:
        raise MissingExtraError("solver='cpsat' needs OR-Tools, the extra: pip install ortools")


def settings_for(engine: str, problem: Problem, settings: Settings) -> Settings:
    """The proof is left to an engine, unless the weights are too fine for it to give one."""
    can_prove = engine != "auto" and is_within_range(problem, engine)
    return settings.without("exact") if can_prove else settings


def run(search: Search, engine: str) -> None:
    """Works until the search is over."""
    if engine == "auto":
        return search.run()
    is_alone = search.settings.threads == 1
    head_start = max(HEAD_START_SECONDS, is_alone * SHARE_ALONE * (search.deadline.limit or 0))
    end = time.perf_counter() + head_start
    search.run(lambda patience: patience > 0 or time.perf_counter() >= end)
    driver = Driver(search, engine)
    try:
        search.run(driver.exchange, seconds=0 if is_alone else None)
    except SolverError:
        # A signal to the whole process group ends the engine too, which is no fault of its own.
        if not (driver.has_failed and search.deadline.stopped):
            raise
    finally:
        driver.finish()
    search.run()


class Driver:
    """Hands the open components to an engine's process, the smallest first.

    While several are open they take turns that grow fast, so that a hard one holds up no other.
    A thread waits for the process, and changes nothing in the solver.
    """

    def __init__(self, search: Search, engine: str) -> None:
        self._search, self._engine = search, engine
        self._inbox: Queue[tuple[int, Finding] | Exception | None] = Queue()
        self._thread: threading.Thread | None = None
        self._process: EngineProcess | None = None
        self._current: int | None = None
        self._turn, self._began = FIRST_TURN_SECONDS, time.perf_counter()
        self._last_useful = self._began
        self._exhausted: set[int] = set()
        self._is_finished = self.has_failed = False

    def exchange(self, patience: float) -> bool:
        """Takes the engine's findings and keeps it busy. Returns whether it has done all it can."""
        if self._thread is None and not self._begin_pass():
            return True
        for message in self._messages(patience):
            if isinstance(message, Exception):
                self.has_failed = True
                raise message
            if message is None:
                self._thread = None
            else:
                self._search.record(*message, self._engine)
        now, process, current = time.perf_counter(), self._process, self._current
        if current is None or self._search.solver.is_open(current):
            self._last_useful = now
        elif process and now - self._last_useful > STALE_SECONDS:
            process.kill()
        return False

    def _messages(self, patience: float) -> Iterator[tuple[int, Finding] | Exception | None]:
        try:
            while True:
                yield self._inbox.get(timeout=patience)
                patience = 0
        except Empty:
            return

    def _begin_pass(self) -> bool:
        search, threads = self._search, self._search.settings.threads
        waiting = [at for at in search.solver.open_components() if at not in self._exhausted]
        if not waiting:
            return False
        cores = None if threads is None else max(threads - 1, 1) if self._engine == "cpsat" else 1
        search.solver.lend(cores or 1)
        seconds, self._turn = self._turn if len(waiting) > 1 else None, 4 * self._turn
        tasks = [(at, search.task(at, seconds)._replace(threads=cores)) for at in waiting]
        name = f"starcrown {self._engine}"
        thread = threading.Thread(target=self._work, args=[tasks], name=name, daemon=True)
        try:
            thread.start()
        except RuntimeError as error:
            raise SolverError(f"cannot start the {self._engine} engine: {error}") from None
        self._thread = thread
        return True

    def finish(self) -> None:
        self._is_finished = True
        if process := self._process:
            process.kill()
        if self._thread:
            self._thread.join()
        if self._process:
            self._process.close()
            self._search.charge(self._engine, self._began)
        self._search.solver.lend(0)

    def _work(self, tasks: list[tuple[int, Task]]) -> None:
        try:
            for component, task in tasks:
                if not self._is_finished and self._search.solver.is_open(component):
                    self._solve(component, task)
        except Exception as error:
            self._inbox.put(error)
        self._inbox.put(None)

    def _solve(self, component: int, task: Task) -> None:
        if self._process and self._process.killed:
            self._process.close()
            self._process = None
        process = self._process = self._process or EngineProcess(self._engine)
        # `finish` may have looked for a process just before there was one.
        if self._is_finished:
            return
        self._current, began = component, time.perf_counter()
        for finding in process.solve(task):
            self._inbox.put((component, finding))
        self._current = None
        # With rounded weights, the engine may have done all that it can on a component that is
        # open.
        if not process.killed and (task.seconds or float("inf")) > time.perf_counter() - began:
            self._exhausted.add(component)
