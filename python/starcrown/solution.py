"""What `solve` returns."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import KW_ONLY, InitVar, dataclass
from decimal import MAX_PREC, Context, Decimal
from fractions import Fraction
from functools import cached_property
from typing import TYPE_CHECKING, Any, ClassVar, NamedTuple

import numpy as np

from ._draw import drawing
from ._input import pickling
from ._input.arrays import Mask, Words, mask_of, positions_of
from ._input.instance import Instance
from ._input.labels import Labels
from ._input.ranking import Ranking
from ._input.weighting import Exact, Weighting, nearest, rounded_down, spell
from ._optima import reasons
from .convert import Origin
from .errors import InputError, MissingExtraError, SolutionError

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from pandas import DataFrame

MAX_REMEMBERED = 100_000
"""A pickled result holds its graph up to this many vertices and as many edges."""


class ExactWeights(NamedTuple):
    """Floats could not tell whether these two are equal."""

    weight: Exact
    bound: Exact


class MethodStats(NamedTuple):
    """What one method of the solver did."""

    seconds: float
    """The time that it took."""
    solutions: int
    """How often it improved the solution of a component."""
    bounds: int
    """How often it improved the bound of a component."""
    closed: int
    """The components whose optimum it was the last to prove or find."""
    work: float
    """In the units of `work_limit`."""


class Result(NamedTuple):
    """A checked solution in positions."""

    deleted: Words
    units: int
    """The lower bound, in the units of the solver."""
    status: str
    stats: dict[str, MethodStats]
    is_best: bool | None = None
    """With several preferences, whether no solution ranks higher. The bound is of the first."""

    def is_optimal(self, instance: Instance) -> bool:
        if self.is_best is not None:
            return self.is_best
        return instance.weigh(self.deleted) == instance.bound_from(self.units)


def status_of(is_optimal: bool, ended: str) -> str:
    """With rounded weights, the search can close its gap and still leave a little."""
    return "optimal" if is_optimal else ended.replace("optimal", "gap")


def relative_gap(distance: Exact, *sizes: Exact) -> float:
    """`distance` over the smallest of `sizes`."""
    smallest = min(abs(Fraction(size)) for size in sizes)
    if not distance or not smallest:
        return math.inf if distance else 0.0
    return float(min(Fraction(distance) / smallest, Fraction(10**300)))


def difference(first: Exact, second: Exact) -> Exact:
    """Exact, whatever the precision of the caller's decimal context."""
    if isinstance(first, int) and isinstance(second, int):
        return first - second
    return Context(prec=MAX_PREC).subtract(first, second)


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
    _: KW_ONLY
    _like: InitVar[Solution | None] = None
    """`dataclasses.replace` passes the original here, so that the copy knows the graph too."""

    # `solve` sets these on its own results. They are no fields, so that they are not compared.
    _exact: ClassVar[ExactWeights | None] = None
    _source: ClassVar[tuple[Labels, Words] | None] = None
    _instance: ClassVar[Instance | None] = None
    _weighting: ClassVar[Weighting | None] = None
    _ranking: ClassVar[Ranking | None] = None
    _is_best: ClassVar[bool | None] = None
    _status: ClassVar[str] = "stopped"
    _stats: ClassVar[Mapping[str, MethodStats]] = {}

    def __post_init__(self, like: Solution | None) -> None:
        if like is None or like._source is None:
            return
        (labels, deleted), exact, state = like._source, like._exact, vars(self)
        state.update((key, value) for key, value in vars(like).items() if key.startswith("_"))
        if self.deleted != like.deleted:
            deleted = labels.positions(self.deleted)
            state.update(_source=(labels, deleted), _status="stopped")
            state["_is_best"] = None if like._is_best is None else False
            if exact:
                exact = exact._replace(weight=like._weights().of_vertices(deleted))
        if exact and self.lower_bound != like.lower_bound:
            bound = self.lower_bound
            exact = exact._replace(bound=bound if isinstance(bound, int) else Decimal(str(bound)))
        state["_exact"] = exact

    def __getstate__(self) -> pickling.State:
        instance, source = self._instance, self._source
        if instance and max(instance.graph.num_vertices, instance.graph.num_edges) > MAX_REMEMBERED:
            instance = None
        return pickling.versioned(
            deleted=self.deleted,
            lower_bound=self.lower_bound,
            exact=self._exact and tuple(self._exact),
            source=source and (pickling.labels_state(source[0]), source[1]),
            instance=instance and instance.state(),
            weighting=pickling.weighting_state(self._weighting),
            ranking=self._ranking and self._ranking.state(),
            is_best=self._is_best,
            status=self._status,
            stats={name: tuple(row) for name, row in self._stats.items()},
        )

    def __setstate__(self, state: pickling.State) -> None:
        if not pickling.is_versioned(state):
            vars(self).update(state)
            return
        source = state["source"]
        vars(self).update(
            deleted=state["deleted"],
            lower_bound=state["lower_bound"],
            _exact=state["exact"] and ExactWeights(*state["exact"]),
            _source=source and (pickling.labels_from(source[0]), source[1]),
            _instance=state["instance"] and Instance.from_state(state["instance"]),
            _weighting=pickling.weighting_from(state["weighting"]),
            _ranking=state["ranking"] and Ranking.from_state(state["ranking"]),
            _is_best=state["is_best"],
            _status=state["status"],
            _stats={name: MethodStats(*row) for name, row in state["stats"].items()},
        )

    def _origin(self) -> tuple[Instance, Words]:
        """The problem that it solves, and the positions of `deleted`."""
        if self._instance is None or self._source is None:
            raise InputError(
                "this solution does not know its graph: only a result of solve does and, once "
                f"pickled, only up to {MAX_REMEMBERED:,} vertices and as many edges"
            )
        return self._instance, self._source[1]

    def _weights(self) -> Weighting:
        weighting = self._weighting or (self._instance and self._instance.weighting)
        if not weighting:
            raise InputError("this solution was saved by a release that did not keep the weights")
        return weighting

    @cached_property
    def _total(self) -> Exact | None:
        """The weight of all vertices, if it is known."""
        if self._source is None or (self._exact and not (self._weighting or self._instance)):
            return None
        count = len(self._source[0])
        return (
            self._weights().of_vertices(np.arange(count, dtype=np.uint32)) if self._exact else count
        )

    @property
    def size(self) -> int:
        """The number of vertices in `deleted`."""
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
    def mask(self) -> Mask | None:
        """A new boolean array in the input's order, true where kept, as in `X[best.mask]`."""
        return None if self._source is None else ~mask_of(self._source[1], len(self._source[0]))

    @property
    def totals(self) -> tuple[int | float, ...] | None:
        """What is kept of each entry of `prefer`, or None without it."""
        if self._ranking is None or (mask := self.mask) is None:
            return None
        return tuple(map(nearest, self._ranking.totals(positions_of(mask))))

    @property
    def optimal(self) -> bool:
        """Whether it is proved that no deletion set is better. This is decided exactly."""
        if self._is_best is not None:
            return self._is_best
        weight, bound = self._exact or (self.size, self.lower_bound)
        return weight == bound

    @property
    def kept_weight(self) -> int | float | None:
        """The weight of `kept`, or None if this is not a result of `solve`."""
        weight = self._exact.weight if self._exact else self.size
        return None if self._total is None else nearest(difference(self._total, weight))

    @property
    def upper_bound(self) -> int | float | None:
        """No solution keeps more weight than this. A float is rounded up."""
        if self._total is None:
            return None
        bound = self._exact.bound if self._exact else math.ceil(self.lower_bound)
        return -rounded_down(difference(bound, self._total)) + 0

    @property
    def gap(self) -> float:
        """The distance to the bound, over the smaller of the weight kept and the weight deleted."""
        weight, bound = self._exact or (self.size, Decimal(str(self.lower_bound)))
        kept = weight if self._total is None else difference(self._total, weight)
        return relative_gap(difference(weight, bound), weight, kept)

    @property
    def status(self) -> str:
        """Why the search ended: "optimal", "gap", "target", "time", "work", "memory" or
        "stopped"."""
        return status_of(self.optimal, self._status)

    @property
    def stats(self) -> dict[str, MethodStats]:
        """For each method that worked: its `seconds`, `solutions`, `bounds` and `closed`
        components."""
        return dict(self._stats)

    def to_frame(self) -> DataFrame:
        """A pandas frame with a row for each vertex, in the input's order.

        Its columns are `vertex`, `kept` and `weight` and, for a deleted vertex, `because`, a list
        of the kept neighbours in its way, and `representative`, the most preferred of those.
        """
        instance, deleted = self._origin()
        try:
            import pandas
        except ImportError as cause:
            raise MissingExtraError("to_frame needs pandas: pip install pandas") from cause
        kept = ~mask_of(deleted, instance.graph.num_vertices)
        rows = list(reasons.rows(instance, self._ranking, kept))
        columns = (
            pandas.Series([row.vertex for row in rows]),
            kept,
            [nearest(row.weight) for row in rows],
            pandas.Series([row.because for row in rows], dtype=object),
            # Beside None, integers would become floats.
            pandas.Series([row.representative for row in rows], dtype=object),
        )
        return pandas.DataFrame(dict(zip(reasons.COLUMNS, columns, strict=True)))

    def draw(
        self,
        ax: Axes | None = None,
        *,
        pos: Mapping[Any, Sequence[float]] | None = None,
        with_labels: bool | None = None,
    ) -> Axes:
        """Pictures what is deleted and what remains. The arguments are those of `Kernel.draw`."""
        return drawing.draw_solution(*self._origin(), ax, pos, with_labels)

    def __repr__(self) -> str:
        bound = spell(self._exact.bound) if self._exact else f"{self.lower_bound:,}"
        weight = f"weight {spell(self._exact.weight)}, " if self._exact else ""
        quality = "optimal" if self.optimal else f"at least {bound} needed"
        if self._is_best is False and not self.gap:
            quality = "optimal in the first preference"
        return f"<Solution: {self.size:,} deleted, {weight}{quality}>"


setattr(Solution, "_like", property(lambda self: self))  # noqa: B010


def solution_of(instance: Instance, result: Result, ranking: Ranking | None = None) -> Solution:
    deleted, units = result.deleted, result.units
    labels, bound = instance.graph.labels, instance.bound_from(units)
    solution = Solution(set(labels.take(deleted)), rounded_down(bound))
    vars(solution)["_source"] = labels, deleted
    vars(solution).update(_status=result.status, _stats=result.stats, _weighting=instance.weighting)
    vars(solution).update(_ranking=ranking, _is_best=result.is_best)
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
