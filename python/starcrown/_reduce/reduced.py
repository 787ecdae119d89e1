"""What a reduction leaves, in positions. `Kernel` shows it to the caller, in labels."""

from __future__ import annotations

from functools import cached_property
from typing import TYPE_CHECKING, Any, TypeVar, cast

import numpy as np
from numpy.typing import NDArray

from .. import check
from .._input.arrays import Words, mask_of, positions_of
from .._input.instance import Instance, explain_violation
from .._input.labels import Labels
from .._input.problem import Problem
from .._native import Csr, reduce
from ..check import BOUNDARY, FORCED, REST
from ..errors import CertificateError, SolutionError

if TYPE_CHECKING:
    from .._native.reduce import Parts, Reduction

RULE_SETS = ("paper", "induced", "all")

Array = TypeVar("Array", bound=NDArray[Any])


class Reduced:
    def __init__(self, instance: Instance, rules: str, reduction: Reduction) -> None:
        self.instance, self.rules, self.reduction = instance, rules, reduction
        self.vertices, self.forced = reduction["vertices"], reduction["forced"]
        self.offset = reduction["offset"]

    @property
    def csr(self) -> Csr:
        return self.reduction["graph"]

    @property
    def problem(self) -> Problem:
        """The kernel with its helpers, which is what other people's solvers are given."""
        instance, reduction = self.instance, self.reduction
        if instance.problem.is_plain:
            return Problem(self.csr, instance.small_d)
        weights = reduction["weights"]
        return Problem(
            self.csr,
            instance.small_d if instance.bounds is None else _aligned(reduction["capacities"]),
            None if weights is None else _aligned(weights),
            _aligned(reduction["pinned"]),
        )

    @property
    def core(self) -> Problem:
        """The kernel's first vertices, with capacities in place of helpers. It costs the same."""
        if not self.reduction["num_helpers"] or "capacities" not in self.reduction:
            return self.problem
        capacities = _aligned(self.reduction["capacities"])
        first = np.arange(len(capacities), dtype=np.uint32)
        core = self.problem.restricted_to(first, self.csr.subgraph(first))
        return core._replace(capacities=capacities)

    @cached_property
    def num_stars(self) -> int:
        return len(check.check_stars(self.csr, self.reduction["packing"], self.instance.small_d))

    @cached_property
    def lower_bound(self) -> int:
        """In units, as `offset` is."""
        if not self.instance.problem.is_plain:
            core = self.core
            return self.offset + check.packing_bound(core, *reduce.star_packing(core))
        bound = self.num_stars
        if self.instance.d == 0:
            partners = reduce.fractional_matching(self.csr)
            bound = max(bound, check.fractional_matching_bound(self.csr, partners))
        return self.offset + bound

    def verify(self) -> None:
        instance, induced = self.instance, self.rules == "induced"
        check.check_reduction(instance.problem, instance.given, induced, self.reduction)

    def lift(self, solution: Words, names: Labels | None = None) -> Words:
        """From the kernel to ascending positions in the input. An error uses the `names`."""
        problem, deleted = self.problem, mask_of(solution, len(self.vertices))
        names = Labels(range(1, len(deleted) + 1)) if names is None else names
        if fault := explain_violation(problem, deleted, names):
            raise SolutionError(f"not a deletion set of the kernel: {fault}")
        solution = positions_of(deleted)
        lifted = self._undo(solution)
        if fault := self.instance.find_fault(lifted):
            raise CertificateError(f"the lifted set is not a deletion set: {fault}")
        cost, promised = self.instance.problem.weigh(lifted), self.offset + problem.weigh(solution)
        if cost > promised:
            what = "vertices" if problem.weights is None else "units of weight"
            raise CertificateError(f"the lifted set has {cost} {what}, not {promised}")
        return lifted

    def _undo(self, solution: Words) -> Words:
        lifting = _aligned(self.reduction["lifting"])
        return reduce.lift(lifting, self.instance.graph.num_vertices, solution)


def _aligned(array: Array) -> Array:
    """An array that was unpickled in place, as Dask does, may not be."""
    return cast(Array, np.require(array, requirements=["C", "A"]))


class Decomposed(Reduced):
    """The paper's four sets. The kernel is built from them only when it is asked for."""

    def __init__(self, instance: Instance, parts: Parts, seconds: float) -> None:
        self.instance, self.rules, self.parts, self.seconds = instance, "paper", parts, seconds
        self.vertices = positions_of((parts["side"] == REST) | (parts["side"] == BOUNDARY))
        self.forced = self.on_side(FORCED)
        self.offset = len(self.forced)

    def on_side(self, side: int) -> Words:
        return positions_of(self.parts["side"] == side)

    @cached_property
    def reduction(self) -> Reduction:  # type: ignore[override]
        source, left = self.instance.graph._csr, self.vertices
        removed = source.num_vertices - len(left)
        # A vertex that the kernel lacks gets a position out of range.
        position = np.full(source.num_vertices + 1, source.num_vertices, dtype=np.uint32)
        position[left] = np.arange(len(left))
        return {
            "graph": source.subgraph(left),
            "num_helpers": 0,
            "offset": self.offset,
            "vertices": left,
            "ids": left,
            "steps": left[:0],
            "lifting": left[:0],
            "forced": self.forced,
            "packing": position.take(self.parts["packing"], mode="clip"),
            "stats": [("paper", int(removed > 0), removed, self.seconds)],
        }

    def check_conditions(self) -> None:
        instance, parts = self.instance, self.parts
        check.check_decomposition(
            instance.graph._csr, instance.small_d, parts["side"], parts["stars"], instance.given
        )

    def verify(self) -> None:
        self.check_conditions()
        check.check_subgraph(self.instance.graph._csr, self.vertices, self.csr)

    def _undo(self, solution: Words) -> Words:
        deleted = self.parts["side"] == FORCED
        deleted[self.vertices[solution]] = True
        return positions_of(deleted)
