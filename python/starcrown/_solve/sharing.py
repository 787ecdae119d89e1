"""The native search on an executor: carries the coordinator's tasks there, and the answers back."""

import os
import secrets
import time
from concurrent.futures import BrokenExecutor, Executor, Future, ThreadPoolExecutor
from queue import Empty, Queue

from .._input.arguments import warn
from .._native import __version__
from .._native.remote import Coordinator
from ..errors import CertificateError, SolverError
from . import tasks
from .deadline import POLL_SECONDS, Deadline
from .jobs import deadline_for_jobs, refuse_interpreters
from .search import Search
from .settings import Settings

HEAD_START_SECONDS = 0.05
"""What the caller solves so soon is not worth a task."""
TURN_SECONDS = 0.4
"""While the workers' trees near their end, the caller searches only for a moment of each turn."""
SILENT_SECONDS = 3.0
"""After so long with no answer, it no longer counts on them."""
OVERDUE_SECONDS = 10.0
"""A task that is out so long counts as lost, and the wait then doubles. A worker may hang, and Dask
may never end the future of a task whose worker died before its answer was fetched."""
MOST_LOSSES_PER_WORKER = 16
"""If so many tasks fail in a row, the fault is not that of one worker."""


def run(search: Search, executor: Executor) -> None:
    """Works until the search is over."""
    head_start = Deadline(HEAD_START_SECONDS)
    search.run(lambda patience: patience > 0 or head_start.expired)
    if search.status:
        return
    refuse_interpreters(executor)
    coordinator = Coordinator(search.solver)
    try:
        Carrier(search, coordinator, executor).run()
    except BrokenExecutor as error:
        if not search.deadline.stopped:
            warn(f"the executor broke, so the search goes on without it: {error}")
        with ThreadPoolExecutor(search.settings.threads or os.cpu_count()) as pool:
            Carrier(search, coordinator, pool).run(only_if_near=True)
    search.run()


class Carrier:
    def __init__(self, search: Search, coordinator: Coordinator, executor: Executor) -> None:
        self._search, self._coordinator, self._executor = search, coordinator, executor
        self._token = secrets.token_hex(16)
        self._theirs = deadline_for_jobs(search.deadline)
        self._out: dict[Future[tasks.Reply | None], int] = {}
        self._unsent: list[int] = []
        self._sent_at: dict[Future[tasks.Reply | None], float] = {}
        self._overdue = OVERDUE_SECONDS
        # In Python 3.10 a SimpleQueue can miss its timeout, and then waits for ever.
        self._done: Queue[Future[tasks.Reply | None]] = Queue()
        self._with_trees: set[int] = set()
        self._losses, self._heard = 0, time.perf_counter()
        self._turn = Deadline(0)

    def run(self, only_if_near: bool = False) -> None:
        """Returns when the search is over or no task is left. None stays out."""
        search, is_near = self._search, self._coordinator.is_near
        try:
            while not search.status and (is_near() or not only_if_near) and self._send():
                is_heard = time.perf_counter() - self._heard < SILENT_SECONDS
                self._turn = Deadline(TURN_SECONDS)
                search.run(self._exchange, POLL_SECONDS if is_near() and is_heard else None)
                self._write_off()
        finally:
            self._recall()

    def _exchange(self, patience: float) -> bool:
        """Returns whether the turn is over."""
        try:
            while True:
                self._receive(self._done.get(timeout=patience))
                patience = 0
        except Empty:
            return not self._send() or self._turn.expired

    def _send(self) -> bool:
        """Returns whether any task is out."""
        search, theirs = self._search, self._theirs
        if search.status or theirs.expired:
            return bool(self._out)
        orders = self._coordinator.orders(theirs.left())
        self._unsent = [order[0] for order in reversed(orders)]
        for ticket, component, brings_problem, is_tree, task in orders:
            if is_tree:
                self._with_trees.add(component)
            # A second copy of a tree that the workers share would only repeat their work.
            off = (("branching", 0.0),) * (component in self._with_trees)
            settings = Settings(search.settings.seed, 1, search.settings.options + off)
            problem = search.task(component).problem if brings_problem else None
            common = self._token, __version__, settings, theirs
            order = tasks.Order(*common, ticket, component, problem, is_tree, task)
            future = self._executor.submit(tasks.perform, order)
            self._out[future] = self._unsent.pop()
            self._sent_at[future] = time.perf_counter()
            future.add_done_callback(self._done.put)
        return bool(self._out)

    def _receive(self, future: "Future[tasks.Reply | None]") -> None:
        if self._sent_at.pop(future, None) is None:
            return None
        ticket = self._out.pop(future)
        error = None if future.cancelled() else future.exception()
        if not future.cancelled() and error is None:
            return self._take(ticket, future.result())
        self._coordinator.give_back(ticket)
        if isinstance(error, (BrokenExecutor, SolverError, CertificateError)):
            raise error
        self._losses += 1
        if self._losses > MOST_LOSSES_PER_WORKER * self._coordinator.num_workers():
            cause = "was cancelled" if error is None else f"raised {error!r}"
            raise BrokenExecutor(f"{self._losses} tasks failed in a row, and the last {cause}")

    def _take(self, ticket: int, reply: tasks.Reply | None) -> None:
        if reply is None:
            return self._coordinator.give_back(ticket)
        self._losses, self._heard = 0, time.perf_counter()
        self._coordinator.settle(ticket, reply.worker, reply.component, reply.answer)
        self._search.solver.charge("executor", reply.seconds)
        self._search.wake()

    def _write_off(self) -> None:
        before = time.perf_counter() - self._overdue
        late = [it for it, sent in self._sent_at.items() if sent < before and not it.done()]
        for future in late:
            del self._sent_at[future]
            self._coordinator.give_back(self._out.pop(future))
            future.cancel()
        if late:
            self._overdue *= 2

    def _recall(self) -> None:
        # Reaches the tasks of a thread pool. Those in other processes end with their slice.
        self._theirs.stop()
        for ticket in self._unsent:
            self._coordinator.give_back(ticket)
        arrived = [(future, at) for future, at in self._out.items() if not future.cancel()]
        for future, ticket in arrived:
            if future.done() and future.exception() is None:
                self._take(ticket, future.result())
        # One that is settled by now stays so.
        for ticket in self._out.values():
            self._coordinator.give_back(ticket)
        tasks.forget(self._token)
