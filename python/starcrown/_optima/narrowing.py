"""The native search among all optima, with the solver as its engine for hard parts."""

from typing import Any

import numpy as np

from .._input.arrays import Mask, Words, mask_of, positions_of
from .._input.instance import Instance
from .._input.problem import Problem, Weights
from .._input.weighting import Weighting
from .._native.optima import Optima
from .._solve.deadline import Deadline
from .._solve.ordering import inverse, order_by_label, renumbered
from .._solve.run import Steering
from ..convert import Origin
from ..errors import CertificateError
from ..graph import Graph
from .stages import Stages, is_proved


class Narrowing:
    """The solutions that rank highest by `levels`, and then by the strict order of `places`."""

    def __init__(
        self, instance: Instance, levels: list[Weights], places: Words | None, stages: Stages
    ) -> None:
        self._instance, self._stages = instance, stages
        self._problem, self._given = instance.problem._replace(weights=None), instance.given
        self._order = np.arange(instance.graph.num_vertices, dtype=np.uint32)
        if stages.steering.by_label:
            self._order = order_by_label(instance.graph.labels)
            self._problem = renumbered(self._problem, self._order)
            self._given = inverse(self._order)[self._given]
        self._levels = [level[self._order] for level in levels]
        self._places = None if places is None else places[self._order]

    def find(self, start: Words, is_solved: bool, wants_all: bool, deadline: Deadline) -> None:
        """With `is_solved`, `start` is optimal for the levels that fit in one weight."""
        self._deadline, kept = deadline, ~mask_of(start, len(self._order))[self._order]
        self._optima = Optima(
            self._problem,
            self._given,
            self._levels,
            self._places,
            kept,
            is_solved,
            wants_all,
            self._engine,
            deadline.left(),
            deadline.poll,
        )

    def advance(self, deadline: Deadline) -> bool | None:
        """Goes to another solution. False if none is left, and None if a limit was reached."""
        self._deadline = deadline
        if deadline.expired:
            return None
        return self._optima.advance(self._engine, deadline.left(), deadline.poll)

    def masks(self) -> tuple[Mask, Mask, Mask]:
        """The present solution, checked; the vertices that vary; and those that are undecided."""
        places = inverse(self._order)
        kept, varies, undecided = (mask[places] for mask in self._optima.masks())
        if fault := self._instance.find_fault(positions_of(~kept)):
            raise CertificateError(f"the set that was found is not a deletion set: {fault}")
        return kept, varies, undecided

    def _engine(
        self, fields: tuple[Any, ...], start: Mask, budget: float | None
    ) -> tuple[Mask | None, bool]:
        csr, capacities, weights, pinned = Problem(*fields)
        bounds = None if isinstance(capacities, int) else capacities
        weighting = None if weights is None else Weighting(weights, 0, 1)
        d = int(np.max(capacities, initial=0))
        part = Instance(Graph._from_csr(csr), Origin(), d, False, bounds, weighting, pinned)
        exact = self._stages.steering.settings._replace(gap=0.0, work_limit=budget)
        result = self._stages.search(
            part, self._deadline, Steering(exact, start=positions_of(~start))
        )
        kept = ~mask_of(result.deleted, len(start)) if is_proved(part, result) else None
        return kept, budget is not None and result.status == "work" and self._stages.work_left != 0
