"""Follows a search for the caller, who may give it a start and a target, and hear of its gains."""

import time
from collections.abc import Callable
from concurrent.futures import Future, wait
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from .._input.arrays import Mask, Words, mask_of, positions_of
from .._input.instance import Instance
from .._input.weighting import Exact
from .._native.search import Search, merge
from .._reduce.reduced import Reduced
from ..errors import CertificateError, SolverError
from . import cover
from .deadline import POLL_SECONDS, Deadline
from .jobs import Background

REST_PER_WORK = 4
"""Lifting takes linear time, so the pause after each look is this many times as long."""


class Steering(NamedTuple):
    """What the caller asks of a search besides its end. Solutions are positions in the input."""

    seed: int = 0
    target: Decimal | Fraction | None = None
    start: Words | None = None
    """A checked deletion set."""
    on_better: Callable[[Words, int], object] | None = None
    """Gets a checked deletion set and a bound in units. True stops the search."""
    on_standing: Callable[[Exact, Exact], None] | None = None
    """Gets the weight of the best solution, which may be a little less once lifted, and a bound."""

    def is_met_by_start(self, instance: Instance) -> bool:
        if self.start is None or self.target is None:
            return False
        return instance.weigh(self.start) <= self.target


UNSTEERED = Steering()


class Monitor:
    """Looks at `search` whenever `deadline` is asked to, which is in the solving thread."""

    def __init__(
        self, kernel: Reduced, search: Search, bound: int, deadline: Deadline, steering: Steering
    ) -> None:
        self._kernel, self._instance, self._search = kernel, kernel.instance, search
        self._bound, self._deadline, self._steering = bound, deadline, steering
        self._best = steering.start
        self._snapshot: Future[Mask] | None = None
        self._lifted_size: int | None = None
        self._snapshot_size, self._next_look, self._was_told_to_stop = 0, 0.0, False
        is_followed = steering.target is not None or steering.on_better or steering.on_standing
        if not is_followed and steering.start is None:
            return
        count, weights = len(search.kept()), kernel.problem.weights
        self._total = kernel.offset + (count if weights is None else int(weights[:count].sum()))
        if steering.start is not None:
            kept = ~mask_of(steering.start, self._instance.graph.num_vertices)
            search.suggest(kept[kernel.vertices[:count]])
        if is_followed:
            deadline.look = self._look

    def finish(self, deleted: Words, bound: int) -> tuple[Words, int]:
        """Joins the search's last answer with the start and all that was reported."""
        self._deadline.look = lambda: None
        instance, best = self._instance, self._take(deleted, bound)
        if best is not deleted and bound > instance.problem.weigh(best):
            claim, found = instance.in_weight(bound), instance.weigh(best)
            raise SolverError(f"the bound of {claim} is wrong: {found} is enough")
        if self._steering.on_standing:
            self._steering.on_standing(instance.weigh(best), instance.bound_from(bound))
        return best, bound

    def _look(self) -> None:
        began = time.perf_counter()
        if began < self._next_look or self._deadline.stopped:
            return
        instance, steering, target = self._instance, self._steering, self._steering.target
        size, limit = self._search.standing()
        units = max(self._bound, self._total - limit)
        weight, bound = instance.in_weight(self._total - size), instance.bound_from(units)
        is_wanted = steering.on_better or steering.start is not None or self._best is None
        if size != self._lifted_size and (is_wanted or (target is not None and weight <= target)):
            self._lift(size, units)
        if self._best is not None:
            lifted = instance.weigh(self._best)
            weight = min(weight, lifted)
            if target is not None and (lifted <= target or bound > target):
                self._deadline.stop()
        if steering.on_standing:
            steering.on_standing(weight, bound)
        now = time.perf_counter()
        self._next_look = now + REST_PER_WORK * (now - began)

    def _lift(self, size: int, units: int) -> None:
        # This thread was called from within the search, and may hold the lock on a solution.
        if self._snapshot is None:
            with Background() as background:
                self._snapshot, self._snapshot_size = background.submit(self._search.kept), size
        if wait([self._snapshot], 5 * POLL_SECONDS).done:
            kept, self._snapshot = self._snapshot.result(), None
            self._lifted_size = self._snapshot_size
            lifted = self._kernel.lift(positions_of(~kept))
            self._take(cover.better_of(lifted, self._search, self._instance), units)

    def _take(self, deleted: Words, units: int) -> Words:
        """Returns the best solution, and reports it if `deleted` has made it better."""
        instance, old, report = self._instance, self._best, self._steering.on_better
        if old is not None and self._steering.start is not None:
            deleted = _merged(instance, old, deleted)
        if old is not None and instance.weigh(old) <= instance.weigh(deleted):
            return old
        self._best = deleted
        if report and not self._was_told_to_stop and asks_to_stop(report(deleted, units)):
            self._was_told_to_stop = True
            self._deadline.stop()
        return deleted


def asks_to_stop(answer: object) -> bool:
    """Only True does. A function that ends in `file.write` returns a count by accident."""
    return answer is True or answer is np.True_


def _merged(instance: Instance, first: Words, second: Words) -> Words:
    """The better side of each region where they differ. A kernel cannot show all of a start."""
    count = instance.graph.num_vertices
    kept = merge(instance.problem, ~mask_of(first, count), ~mask_of(second, count))
    if fault := instance.find_fault(deleted := positions_of(~kept)):
        raise CertificateError(f"the merged set is not a deletion set: {fault}")
    return deleted
