"""The problem that a caller poses, and the test of an answer to it."""

from collections.abc import Callable, Collection, Iterable
from typing import Any, Literal, NamedTuple, Protocol, SupportsIndex

import numpy as np

from ..check import first_violation
from ..convert import ORIGINS, Origin
from ..errors import InfeasibleError, InputError, InputTypeError
from ..graph import Graph, check_loops, convert
from . import pickling
from .arguments import Loops, describe, warn
from .arrays import Mask, Words, mask_of, positions_of
from .labels import Labels
from .per_vertex import Column, check_bounds, check_vertices, column_of, is_column, look_up
from .problem import Problem
from .sequences import Bounds, Weights
from .traits import values_of
from .weighting import Exact, Weighting

Degrees = SupportsIndex | Collection[Any]
Weight = str | Collection[Any] | Callable[[Any], Any] | Literal[False] | None

_NOBODY = np.empty(0, dtype=np.uint32)


class HasDeleted(Protocol):
    """A `Solution`, which is defined further on."""

    @property
    def deleted(self) -> set[Any]: ...


class Instance(NamedTuple):
    graph: Graph
    origin: Origin
    d: int
    """With `bounds`, the largest of them."""
    delete_loops: bool
    bounds: Words | None = None
    weighting: Weighting | None = None
    keep: Words = _NOBODY
    delete: Words = _NOBODY

    @classmethod
    def from_arguments(
        cls, G: Any, d: Any, loops: object, *, weight: Any = None, keep: Any = (), delete: Any = ()
    ) -> "Instance":
        """Checks and converts what the caller gave. It may warn, so ask once in each call."""
        graph, origin = convert(G)
        labels = graph.labels
        largest, bounds = check_bounds(d, labels)
        keep = check_vertices("keep", keep, labels)
        delete = check_vertices("delete", delete, labels)
        if len(keep) and len(both := np.intersect1d(keep, delete)):
            raise InfeasibleError(f"vertex {describe(labels[int(both[0])])} is in keep and delete")
        weighting = None
        if weight is not None and weight is not False:
            name = weight if isinstance(weight, str) else None
            weighting = Weighting.of(weight_column(weight, graph, origin), labels, len(keep), name)
        delete_loops = check_loops(graph, loops)
        instance = cls(graph, origin, largest, delete_loops, bounds, weighting, keep, delete)
        if weight is None and instance.has_unused_weights:
            warn(
                "ignored the weights of the vertices; pass weight='weight' to use them, "
                "or weight=False to silence this"
            )
        return instance

    def state(self) -> pickling.State:
        """As plain data, but for the `Graph`, which pickles as such."""
        return self._asdict() | {
            "origin": (self.origin.name, dict(vars(self.origin))),
            "weighting": pickling.weighting_state(self.weighting),
        }

    @classmethod
    def from_state(cls, state: pickling.State) -> "Instance":
        fields = {name: pickling.aligned(value) for name, value in state.items()}
        name, details = state["origin"]
        fields["origin"] = ORIGINS[name](**details)
        fields["weighting"] = pickling.weighting_from(state["weighting"])
        return cls(**fields)

    @property
    def has_unused_weights(self) -> bool:
        has_weights = self.graph.weights is not None or self.origin.has_attribute("weight")
        return has_weights and self.weighting is None

    @property
    def extras(self) -> list[str]:
        """What the caller asks for beyond a graph and one d."""
        used = {
            "weights": self.weighting is not None,
            "a bound for each vertex": self.bounds is not None,
            "vertices to keep": len(self.keep) > 0,
            "vertices to delete": len(self.delete) > 0,
        }
        return [name for name in used if used[name]]

    @property
    def small_d(self) -> int:
        """A d that poses the same problem and fits in a word."""
        return min(self.d, self.graph.num_vertices)

    @property
    def problem(self) -> Problem:
        capacities = self.small_d if self.bounds is None else self.bounds
        units = self.weighting.units if self.weighting else None
        return Problem(self.graph._csr, capacities, units, self.keep)

    @property
    def looped(self) -> Words:
        """The vertices that must be deleted for their loops."""
        loops = self.graph._csr.loops
        return loops if self.delete_loops else loops[:0]

    @property
    def given(self) -> Words:
        """The vertices that every solution deletes, in ascending order."""
        return np.union1d(self.looped, self.delete) if len(self.delete) else self.looped

    def describe_d(self) -> str:
        return f"d={self.d}" if self.bounds is None else f"bounds up to {self.d}"

    def check_feasible(self) -> None:
        """There is a solution exactly if deleting all but `keep` is one."""
        if len(self.keep):
            others = positions_of(~mask_of(self.keep, self.graph.num_vertices))
            if fault := self.find_fault(others):
                raise InfeasibleError(f"the vertices to keep cannot all stay: {fault}")

    def find_fault(self, positions: Words) -> str | None:
        """Why the vertices at these positions are not a deletion set, or None if they are."""
        labels = self.graph.labels
        deleted = mask_of(positions, len(labels))
        for vertices, cause in (self.looped, "has a loop"), (self.delete, "must be deleted"):
            if len(kept := vertices[~deleted[vertices]]):
                return f"vertex {describe(labels[int(kept[0])])} is kept and {cause}"
        return explain_violation(self.problem, deleted, labels)

    def weigh(self, positions: Words) -> Exact:
        return self.weighting.of_vertices(positions) if self.weighting else len(positions)

    def in_weight(self, units: int) -> Exact:
        return self.weighting.of_units(units) if self.weighting else units

    def bound_from(self, units: int) -> Exact:
        """A lower bound in the caller's weights, from one in units."""
        if self.weighting is None:
            return units
        unavoidable = self.weighting.exact < 0
        unavoidable[self.keep], unavoidable[self.given] = False, True
        return self.weighting.bound(units, positions_of(unavoidable))

    def d_of(self, part: Problem) -> int | Bounds:
        """The `d` of a kernel or a part of one, for the caller."""
        capacities = part.capacities
        return self.d if isinstance(capacities, int) else Bounds(capacities.astype(np.int64))

    def weights_of(self, part: Problem) -> Weights | None:
        """The `weight` of a kernel or a part of one, for the caller."""
        if self.weighting is None:
            return None
        units = np.ones(part.graph.num_vertices, np.int64) if part.weights is None else part.weights
        return Weights(self.weighting.of_each(units))

    def build(self, part: Problem, vertices: Words) -> Any:
        """`part` in the caller's graph type. `vertices` are the positions that it comes from."""
        weights = self.weights_of(part)
        graph = Graph._from_csr(part.graph, None, weights)
        built = self.origin.build(graph, vertices, self.graph.labels)
        if weights is not None and self.weighting and self.weighting.attribute is not None:
            self.origin.set_values(built, self.weighting.attribute, weights)
        return built

    def names_in_build(self, vertices: Words) -> Labels:
        keeps_labels = self.origin.keeps_labels
        return self.graph.labels.select(vertices) if keeps_labels else Labels(range(len(vertices)))


def weight_column(weight: Any, graph: Graph, origin: Origin) -> Column:
    if isinstance(weight, str):
        if (column := origin.values(weight, graph.labels)) is not None:
            return column
        is_own = weight == "weight" and graph.weights is not None
        if graph._columns and (not is_own or weight in graph._columns):
            return list(values_of(weight, graph._columns, graph.labels))
        if not is_own:
            raise InputError(
                f"the vertices of this graph have no attribute {describe(weight)}; "
                "pass a mapping, a function or a sequence as weight"
            )
        weight = graph.weights
    # A view of networkx's degrees is a function, and also a collection of pairs.
    if callable(weight) and not hasattr(weight, "keys"):
        return look_up(weight, graph.labels)
    if not is_column(weight):
        raise InputTypeError(
            "weight must be the name of an attribute, a mapping, a function or a sequence, "
            f"not the {type(weight).__name__} {describe(weight)}"
        )
    return column_of("weight", weight, graph.labels)


def explain_violation(problem: Problem, deleted: Mask, names: Labels) -> str | None:
    """Names a pinned vertex that is deleted, or one that keeps too many neighbours, if any."""
    graph, capacities, _, pinned = problem
    if len(lost := pinned[deleted[pinned]]):
        return f"vertex {describe(names[int(lost[0])])} is deleted and must be kept"
    violation = first_violation(graph, deleted, capacities)
    return violation and violation.explain(describe(names[violation.vertex]), capacities)


def is_deletion_set(
    G: Any,
    vertices: Iterable[Any] | HasDeleted,
    d: Degrees = 0,
    *,
    keep: Iterable[Any] = (),
    delete: Iterable[Any] = (),
    loops: Loops = "warn",
) -> bool:
    """Whether no degree exceeds `d` once `vertices` are deleted from `G`. Takes linear time.

    `d` may give each vertex its own bound, as for `kernelize`. The set must hold all of `delete`
    and none of `keep`, and with `loops="delete"` every vertex that has a self-loop. A vertex that
    `G` lacks raises `SolutionError`. A `Solution` stands for its `deleted`.

    >>> path = [("a", "b"), ("b", "c")]
    >>> is_deletion_set(path, {"a"}), is_deletion_set(path, {"a"}, d=1)
    (False, True)
    """
    instance = Instance.from_arguments(G, d, loops, weight=False, keep=keep, delete=delete)
    listed: Any = (
        vertices if isinstance(vertices, Iterable) else getattr(vertices, "deleted", vertices)
    )
    return instance.find_fault(instance.graph.labels.positions(listed)) is None
