"""A worker's side of a shared search: its tasks, and what it keeps from one to the next."""

import copy
import secrets
import threading
import time
from typing import Any, NamedTuple

from .._input.problem import Problem
from .._native import __version__, remote
from .._native.solve import Solver
from ..errors import SolverError
from .deadline import Deadline
from .settings import Settings

KEEP_SECONDS = 10.0
"""No message tells a worker that a search is over, so it forgets one that is quiet so long."""
MOST_IDLE_SOLVERS = 8


class Order(NamedTuple):
    """What `Coordinator.orders` gives, with what is the same for a whole search."""

    token: str
    version: str
    settings: Settings
    deadline: Deadline
    ticket: int
    component: int
    problem: Problem | None
    is_tree: bool
    task: Any


class Reply(NamedTuple):
    worker: int
    component: int
    answer: Any
    seconds: float


class _Held(NamedTuple):
    work: float
    component: int
    solver: Solver


class _Store:
    """What the threads of one process have for one search."""

    def __init__(self) -> None:
        self.problems: dict[int, Problem] = {}
        self.is_over = threading.Event()
        self.used = time.monotonic()
        self._names: dict[int, int] = {}
        self._idle: list[_Held] = []
        self._lock = threading.Lock()

    def name_of_worker(self) -> int:
        return self._names.setdefault(threading.get_ident(), secrets.randbits(64))

    def borrow(self, wanted: list[int]) -> _Held | None:
        """The solver that has worked least, of those for these components."""
        with self._lock:
            fitting = (held for held in self._idle if held.component in wanted)
            if held := min(fitting, key=lambda held: held.work, default=None):
                self._idle.remove(held)
            return held

    def keep(self, held: _Held) -> None:
        with self._lock:
            self._idle = [*self._idle, held][-MOST_IDLE_SOLVERS:]


_stores: dict[str, _Store] = {}


def forget(token: str) -> None:
    if store := _stores.pop(token, None):
        store.is_over.set()


def _expire(token: str, store: _Store) -> None:
    while not store.is_over.wait(KEEP_SECONDS / 4):
        if time.monotonic() - store.used > KEEP_SECONDS:
            forget(token)


def _store_for(token: str) -> _Store:
    new = _Store()
    if (store := _stores.setdefault(token, new)) is new:
        threading.Thread(None, _expire, "starcrown store", (token, new), daemon=True).start()
    return store


def perform(order: Order) -> Reply | None:
    """None if this worker lacks the problem."""
    if order.version != __version__:
        raise SolverError(f"a worker has starcrown {__version__}, and the caller {order.version}")
    store, began = _store_for(order.token), time.monotonic()
    # While it works, the search is not quiet.
    store.used = float("inf")
    try:
        if order.problem is not None and order.component not in store.problems:
            # What arrives from Dask need not be aligned.
            store.problems[order.component] = copy.deepcopy(order.problem)
        found = _branch(order, store) if order.is_tree else _search(order, store)
    finally:
        store.used = time.monotonic()
    return found and Reply(store.name_of_worker(), *found, time.monotonic() - began)


def _branch(order: Order, store: _Store) -> tuple[int, Any] | None:
    if (problem := store.problems.get(order.component)) is None:
        return None
    answer = remote.branch(problem, order.task, order.deadline.left(), order.deadline.poll)
    return order.component, answer


def _search(order: Order, store: _Store) -> tuple[int, Any] | None:
    kept, cutoff, work, wanted = order.task
    if (held := store.borrow(wanted)) is None:
        if (problem := store.problems.get(order.component)) is None:
            return None
        settings = order.settings._replace(seed=(order.settings.seed + order.ticket + 1) % 2**64)
        held = _Held(0.0, order.component, Solver(problem, settings))
    task = (kept, cutoff, work) if held.component == order.component else (None, None, work)
    answer = remote.search(held.solver, task, order.deadline.left(), order.deadline.poll)
    store.keep(held._replace(work=held.work + answer[-1]))
    return held.component, answer
