"""A solve with ranked preferences, or one that stays close to an earlier answer.

The first level is solved alone, with half of the limits: that gives its bound, and the rules are
strongest without weights. From its solution, all levels are then solved as one weight. Those that
do not fit in it, and a strict order, go level by level.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._input.arrays import Words, mask_of, positions_of
from .._input.instance import Instance
from .._input.ranking import Ranking
from .._input.weighting import Weighting
from .._native.optima import keep_in_order, pack
from .._solve.deadline import Deadline
from .._solve.ordering import inverse, order_by_label
from .._solve.run import Steering, asks_to_stop
from ..errors import CertificateError, InputError
from ..solution import Result
from .narrowing import Narrowing
from .stages import Solve, Stages, is_proved, portion

Wishes = NDArray[np.int64]
"""For each vertex, 1 if an earlier answer kept it, -1 if that deleted it, and 0 if it is new."""


class RankedSolve:
    """Without `prefer` and `earlier`, the first stage is all there is."""

    def __init__(
        self, instance: Instance, prefer: Any, earlier: Wishes | None, steering: Steering
    ) -> None:
        instance.check_feasible()
        order = (
            order_by_label(instance.graph.labels)
            if steering.by_label and (prefer is not None or earlier is not None)
            else None
        )
        self.ranking = None if prefer is None else Ranking.of(prefer, instance, order)
        """What the caller prefers."""
        levels, self._places = self.ranking or Ranking.plain(instance)
        self.instance = instance._replace(weighting=levels[0].weighting if levels else None)
        """With the first level as its weights."""
        if not levels and steering.target is not None:
            raise InputError("a strict order has no sum, so it can have no target")
        if earlier is not None:
            ties = np.arange(len(earlier)) if order is None else inverse(order)
            steering = steering._replace(start=self._keep_in(np.lexsort([ties, -earlier])))
        self.steering, self._levels, self._earlier = steering, levels, earlier
        self.is_plain = len(levels) == 1 and earlier is None and self._places is None
        self._best: tuple[Any, ...] | None = None

    @contextmanager
    def first_stage(self, deadline: Deadline) -> Iterator[tuple[Deadline, Steering]]:
        """What to solve `instance` with. Its result goes to `complete`."""
        if self.is_plain:
            yield deadline, self.steering
            return
        steering, share = self.steering, 0.5 if self._levels else 0
        if (limit := steering.settings.work_limit) is not None:
            steering = steering._replace(
                settings=steering.settings._replace(work_limit=limit * share)
            )
        with portion(deadline, share) as part:
            reports = steering.on_better and self._levels
            yield part, steering._replace(on_better=self._report if reports else None)

    def complete(self, first: Result, deadline: Deadline, solve: Solve) -> Result:
        if self.is_plain:
            return first
        stages = Stages(solve, self.steering)
        stages.record(first)
        result, is_best = first, False
        if not self._levels:
            assert self._places is not None
            result, is_best = first._replace(deleted=self._keep_in(inverse(self._places))), True
        elif first.status != "target" and not deadline.stopped:
            result, is_best = self._later_levels(first, deadline, stages)
        is_best = is_best and not (self.ranking and self.ranking.is_rounded)
        cause = "stopped" if deadline.stopped else "time" if deadline.expired else stages.status
        status = "optimal" if is_best else "target" if first.status == "target" else cause
        result = self._judged(result, is_best)._replace(status=status, stats=stages.stats)
        if self.steering.on_better and self._is_news(result):
            self.steering.on_better(result)
        return result

    def _later_levels(
        self, first: Result, deadline: Deadline, stages: Stages
    ) -> tuple[Result, bool]:
        """Also says whether no solution ranks higher."""
        count = self.instance.graph.num_vertices
        units = [level.units(count) for level in self._levels]
        if self._earlier is not None and self._places is None:
            units.append(self._earlier)
        weights, num_packed = pack(self.instance.problem, units)
        result, is_solved = first, is_proved(self.instance, first)
        if num_packed > 1 or not is_solved:
            packed = self.instance._replace(
                weighting=None if weights is None else Weighting(weights, 0, 1)
            )
            steering = stages.steering._replace(start=first.deleted)
            if self.steering.on_better:
                steering = steering._replace(
                    on_better=lambda found: self._report(first._replace(deleted=found.deleted))
                )
            found = stages.search(packed, deadline, steering)
            result, is_solved = first._replace(deleted=found.deleted), is_proved(packed, found)
        if is_solved:
            result = result._replace(units=self.instance.problem.weigh(result.deleted))
        if not is_solved or (num_packed == len(units) and self._places is None):
            return result, is_solved
        narrowing = Narrowing(self.instance, units, self._places, stages)
        narrowing.find(result.deleted, True, False, deadline)
        kept, _, undecided = narrowing.masks()
        is_free = ~kept & ~np.any([level != 0 for level in units], axis=0)
        deleted = self._keep_in(np.concatenate([positions_of(kept), positions_of(is_free)]))
        if self.instance.problem.weigh(deleted) != result.units:
            raise CertificateError("breaking the ties has changed the first preference's total")
        return result._replace(deleted=deleted), not undecided.any()

    def _keep_in(self, order: NDArray[np.integer]) -> Words:
        """What is deleted if each vertex of `order` in turn is kept where it fits."""
        instance = self.instance
        allowed = order[~mask_of(instance.given, instance.graph.num_vertices)[order]].astype(
            np.uint32
        )
        deleted = positions_of(~keep_in_order(instance.problem, allowed))
        if fault := instance.find_fault(deleted):
            raise CertificateError(f"the set that was built is not a deletion set: {fault}")
        return deleted

    def _judged(self, result: Result, is_best: bool) -> Result:
        """Closeness to an earlier answer is no part of being optimal."""
        is_ranked = len(self._levels) != 1 or self._places is not None
        return result._replace(is_best=is_best if is_ranked else None)

    def _is_news(self, result: Result) -> bool:
        """Whether it ranks above all that was reported. After a stop, nothing is."""
        kept = ~mask_of(result.deleted, self.instance.graph.num_vertices)
        sums = [int(level.units(len(kept))[kept].sum()) for level in self._levels]
        order = b"" if self._places is None else kept[inverse(self._places)].tobytes()
        key = (0, sums, order, 0 if self._earlier is None else int(self._earlier[kept].sum()))
        if self._best is not None and key <= self._best:
            return False
        self._best = key
        return True

    def _report(self, result: Result) -> bool:
        report, result = self.steering.on_better, self._judged(result, False)
        if stops := bool(
            report
            and self._is_news(result)
            and asks_to_stop(report(result._replace(status="stopped")))
        ):
            self._best = (1,)
        return stops
