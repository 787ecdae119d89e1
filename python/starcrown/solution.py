"""What `solve` returns."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any, ClassVar, NamedTuple

from ._draw import drawing
from ._input.arrays import Words, mask_of, positions_of
from ._input.instance import Instance
from ._input.labels import Labels
from ._input.weighting import Exact, nearest, rounded_down, spell
from .convert import Origin
from .errors import InputError, SolutionError

if TYPE_CHECKING:
    from matplotlib.axes import Axes

MAX_REMEMBERED = 100_000
"""A result holds on to its graph, for `draw`, up to this many vertices and as many edges."""


class ExactWeights(NamedTuple):
    """Floats could not tell whether these two are equal."""

    weight: Exact
    bound: Exact


@dataclass(frozen=True, repr=False)
class Solution:
    """A deletion set, and how far from the minimum it can be.

    >>> Solution({"a", "b", "c"}, lower_bound=2)
    <Solution: 3 deleted, at least 2 needed>
    """

    deleted: set[Any]
    """The vertices to delete, in the caller's labels."""
    lower_bound: int | float
    """No deletion set is smaller or, with weights, lighter than this. A float is rounded down."""

    # `solve` sets these on its own results. They are no fields, so that they are not compared.
    _exact: ClassVar[ExactWeights | None] = None
    _source: ClassVar[tuple[Labels, Words] | None] = None
    _instance: ClassVar[Instance | None] = None

    @property
    def size(self) -> int:
        return len(self.deleted)

    @property
    def weight(self) -> int | float:
        """The weight of `deleted`, which is `size` without weights."""
        return self.size if self._exact is None else nearest(self._exact.weight)

    @cached_property
    def kept(self) -> set[Any] | None:
        """All other vertices, or None if this is not a result of `solve`."""
        if self._source is None:
            return None
        labels, deleted = self._source
        return set(labels.take(positions_of(~mask_of(deleted, len(labels)))))

    @property
    def optimal(self) -> bool:
        """Whether it is proved that no deletion set is better. This is decided exactly."""
        weight, bound = self._exact or (self.size, self.lower_bound)
        return weight == bound

    def draw(
        self,
        ax: Axes | None = None,
        *,
        pos: Mapping[Any, Sequence[float]] | None = None,
        with_labels: bool | None = None,
    ) -> Axes:
        """Pictures what is deleted and what remains. The arguments are those of `Kernel.draw`."""
        if self._instance is None or self._source is None:
            raise InputError(
                "this solution does not know its graph: only a result of solve does, "
                f"up to {MAX_REMEMBERED:,} vertices and as many edges"
            )
        return drawing.draw_solution(self._instance, self._source[1], ax, pos, with_labels)

    def __repr__(self) -> str:
        bound = spell(self._exact.bound) if self._exact else f"{self.lower_bound:,}"
        weight = f"weight {spell(self._exact.weight)}, " if self._exact else ""
        quality = "optimal" if self.optimal else f"at least {bound} needed"
        return f"<Solution: {self.size:,} deleted, {weight}{quality}>"


def solution_of(instance: Instance, deleted: Words, units: int) -> Solution:
    """From positions, and a lower bound in units."""
    labels, bound = instance.graph.labels, instance.bound_from(units)
    solution = Solution(set(labels.take(deleted)), rounded_down(bound))
    vars(solution)["_source"] = labels, deleted
    if max(len(labels), instance.graph.num_edges) <= MAX_REMEMBERED:
        # Without the caller's attributes, which may be large or impossible to pickle.
        vars(solution)["_instance"] = instance._replace(origin=Origin())
    if instance.weighting:
        vars(solution)["_exact"] = ExactWeights(instance.weigh(deleted), bound)
    return solution


def deleted_in(given: Iterable[Any] | Solution, labels: Labels, graph_name: str) -> Words:
    """The ascending positions of some vertices, or of those that a solution deletes."""
    if not isinstance(given, Solution):
        return labels.positions(given, graph_name)
    if given._source and (count := len(given._source[0])) != len(labels):
        raise SolutionError(
            f"the solution is for another graph: that has {count:,} vertices, "
            f"and {graph_name} has {len(labels):,}"
        )
    return labels.positions(given.deleted, graph_name)
