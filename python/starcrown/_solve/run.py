"""One search of the caller's instance: its start and target, its reports, and its checked
result."""

import math
import time
from collections.abc import Callable, Sequence
from decimal import Decimal
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

import numpy as np

from .._input.arrays import Mask, Words, mask_of, positions_of
from .._input.instance import Instance
from .._input.weighting import Exact
from .._native.solve import Solver
from .._reduce.reduced import Reduced
from ..errors import CertificateError, SolverError
from ..solution import MethodStats, Result
from .deadline import Deadline
from .ordering import inverse, order_by_label, renumbered
from .search import Search
from .settings import Settings

REST_PER_WORK = 4
"""Checking takes linear time, so the pause after each look is this many times as long."""


class Steering(NamedTuple):
    """What the caller asks of a search besides its deadline. Solutions are positions in the
    input."""

    settings: Settings = Settings()
    target: Decimal | Fraction | None = None
    start: Words | None = None
    """A checked deletion set."""
    by_label: bool = False
    only: Sequence[str] | None = None
    """The rules that may run, if not all."""
    on_better: Callable[[Result], object] | None = None
    """Gets each better solution, checked. True stops the search."""
    on_standing: Callable[[Exact, Exact], None] | None = None
    """Gets the weight of the best solution, which may be a little less once lifted, and a bound."""

    def is_met_by_start(self, instance: Instance) -> bool:
        if self.start is None or self.target is None:
            return False
        return instance.weigh(self.start) <= self.target


def asks_to_stop(answer: object) -> bool:
    """Only True does. A function that ends in `file.write` returns a count by accident."""
    return answer is True or answer is np.True_


def least_kept(instance: Instance, target: Decimal | Fraction | None) -> int | None:
    """The units that a solution keeps if it meets the target."""
    if target is None:
        return None
    allowed, weighting = Fraction(min(max(target, -(10**900)), 10**900)), instance.weighting
    if weighting:
        allowed *= Fraction(10**weighting.places, weighting.step)
        # Rounding has taken up to a unit from each vertex.
        allowed -= len(weighting.exact) * weighting.is_rounded
    return min(max(instance.problem.weigh() - math.floor(allowed), -(2**121)), 2**121)


def _known_cliques(instance: Instance) -> tuple[Words, Words] | None:
    """Their lengths and their members."""
    cliques = instance.graph._cliques
    return None if cliques is None else (np.diff(cliques.offsets), cliques.members)


class Run(Search):
    """With `exported`, the components are those of the kernel as other people's solvers get it."""

    def __init__(
        self, instance: Instance, deadline: Deadline, steering: Steering, exported: bool = False
    ) -> None:
        instance.check_feasible()
        self.instance, self.steering = instance, steering
        problem, given, cliques = instance.problem, instance.given, _known_cliques(instance)
        count, self._total = problem.graph.num_vertices, problem.weigh()
        start = None if steering.start is None else ~mask_of(steering.start, count)
        self._order = order = order_by_label(instance.graph.labels) if steering.by_label else None
        if order is not None:
            # The order of the cliques would show in the result.
            problem, given, cliques = (
                renumbered(problem, order),
                np.sort(inverse(order)[given]),
                None,
            )
            start = None if start is None else start[order]
        if steering.is_met_by_start(instance):
            deadline.stop()
        solver = Solver(
            problem,
            steering.settings,
            deleted=given,
            time_limit=deadline.limit,
            target=least_kept(instance, steering.target),
            start=start,
            cliques=cliques,
            only=steering.only,
            exported=exported,
            follows=steering.on_better is not None,
        )
        super().__init__(solver, steering.settings, deadline)
        self.known_bound: int | None = None
        """A lower bound in units that the checker has confirmed."""
        self._reported: int | None = None
        self._next_look, self._was_told_to_stop = 0.0, False

    @cached_property
    def kernel(self) -> Reduced:
        """For the engines that get it whole, or in labels. Its `lift` knows nothing of
        `by_label`."""
        reduction = self.solver.kernel()
        if self._order is not None:
            reduction["vertices"] = self._order[reduction["vertices"]]
        return Reduced(self.instance, "all", reduction)

    def look(self, is_waiting: bool = True) -> None:
        steering, began = self.steering, time.perf_counter()
        if began < self._next_look or self.deadline.stopped:
            return
        weight, limit = self.solver.standing()
        if steering.on_better and (best := self.solver.best(self._reported, is_waiting)):
            self._report(self._checked(best[0], limit, None, {}), best[1])
        if steering.on_standing:
            cost = self.instance.in_weight(self._total - weight)
            steering.on_standing(cost, self.instance.bound_from(self._units(limit)))
        now = time.perf_counter()
        self._next_look = now + REST_PER_WORK * (now - began)

    def _report(self, result: Result, weight: int) -> None:
        report, is_better = (
            self.steering.on_better,
            self._reported is None or weight > self._reported,
        )
        self._reported = weight
        if report and is_better and not self._was_told_to_stop and asks_to_stop(report(result)):
            self._was_told_to_stop = True
            self.deadline.stop()

    def _units(self, limit: int) -> int:
        proved = self._total - limit
        return proved if self.known_bound is None else max(proved, self.known_bound)

    def _checked(
        self, kept: Mask, limit: int, status: str | None, stats: dict[str, MethodStats]
    ) -> Result:
        instance, deleted = self.instance, positions_of(~kept)
        if self._order is not None:
            deleted = np.sort(self._order[deleted])
        if fault := instance.find_fault(deleted):
            raise CertificateError(f"the solver's set is not a deletion set: {fault}")
        if (units := self._units(limit)) > (cost := instance.problem.weigh(deleted)):
            claim, found = instance.in_weight(units), instance.in_weight(cost)
            raise SolverError(f"the bound of {claim} is wrong: {found} is enough")
        return Result(deleted, units, status or "stopped", stats)

    def conclude(self) -> None:
        """Fixes the status, so that the time which checking takes does not show in it."""
        self._ended = self.status or "stopped"

    def finish(self) -> Result:
        status = self.status
        kept, limit, rows = self.solver.finish()
        stats = {row[0]: MethodStats(*row[1:]) for row in rows}
        instance, start = self.instance, self.steering.start
        result = self._checked(kept, limit, status, stats)
        # Only rounded weights can hide that the start is better.
        if start is not None and instance.weigh(start) < instance.weigh(result.deleted):
            result = result._replace(deleted=start)
        self._report(result, self._total - instance.problem.weigh(result.deleted))
        if self.steering.on_standing:
            bound = instance.bound_from(result.units)
            self.steering.on_standing(instance.weigh(result.deleted), bound)
        return result
