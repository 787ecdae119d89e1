"""Steps that solve a whole component, and bring a proof of their own that nothing does better."""

from collections.abc import Callable
from typing import cast

import numpy as np
from numpy.typing import NDArray

from .._input.problem import Problem
from .._native import Csr
from .linear import BLOCK, Multipliers, linear_limit
from .rows import Adjacency
from .state import Arguments, State, require


class Component:
    """Vertices that no edge joins to the rest, and a solution of theirs."""

    def __init__(self, state: State, arguments: Arguments) -> None:
        self.state = state
        self.order = order = arguments.vertices(arguments.number())
        self.deleted = deleted = set(arguments.vertices(arguments.number()))
        members = set(order)
        require(all(state.neighbors[v] <= members for v in order), "an edge leaves the component")
        require(deleted <= members, "D is not within the component")
        require(state.is_solution(deleted, members), "D is not a solution of the component")
        self.kept = members - deleted
        self.graph = cast(Csr, Adjacency.from_rows([sorted(row) for row in state.subgraph(order)]))

    def remove(self) -> None:
        self.state.delete(self.deleted)
        for v in self.kept:
            self.state.keep(v)


def dissolved(
    state: State, arguments: Arguments, replay: Callable[[State, list[int]], None]
) -> None:
    component = Component(state, arguments)
    inner = State(Problem(component.graph, 0, np.ones(len(component.order), np.int64)))
    replay(inner, arguments.numbers(arguments.left))
    require(not inner.neighbors.live(), "the inner proof leaves a vertex")
    require(inner.offset == len(component.deleted), "the inner proof arrives at another offset")
    component.remove()


def relaxed(state: State, arguments: Arguments) -> None:
    component = Component(state, arguments)
    capacities = [min(state.capacity[v], len(state.neighbors[v])) for v in component.order]
    problem = Problem(component.graph, np.array(capacities, np.uint32))
    limit = linear_limit(problem, _multipliers(arguments))
    require(limit is not None and limit <= len(component.kept), "the bound allows more")
    component.remove()


def _multipliers(arguments: Arguments) -> Multipliers:
    def pairs(count: int) -> NDArray[np.uint32]:
        return np.array(arguments.numbers(2 * count), np.uint32).reshape(-1, 2).T

    exponent = (arguments.number() ^ 1 << 31) - (1 << 31)
    low, high = pairs(arguments.number()).astype(np.int64)
    families, lengths = pairs(arguments.number())
    require(bool((families <= BLOCK).all()), "a row is of an unknown family")
    columns, coefficients = pairs(arguments.left // 2)
    return Multipliers(
        exponent,
        high << 32 | low,
        families.astype(np.uint8),
        lengths,
        columns,
        coefficients.astype(np.int32),
    )
