"""The steps that go from capacities back to the caller's kind of instance."""

from collections import Counter
from itertools import chain

import numpy as np

from .._input.arrays import mask_of, positions_of
from ..errors import CertificateError
from .rows import rows_of
from .state import Arguments, State, require
from .weight import INFINITE


def helpers(state: State, arguments: Arguments) -> None:
    d, has_pins = state.d, len(state.problem.pinned) > 0
    if d is None:
        raise CertificateError("the input has a bound for each vertex")
    served: dict[int, set[int]] = {}
    needs_cliques = not (state.is_weighted or has_pins)
    while arguments.left:
        h = arguments.number()
        row = set(arguments.vertices(arguments.number()))
        require(h < len(state.capacity), "a helper never was a vertex")
        require(not state.neighbors.is_live(h) and h not in served, "a helper is already live")
        served[h] = row
    listed = Counter(chain.from_iterable(served.values()))
    require(not any(map(state.is_safe, listed)), "a helper is joined to a safe vertex")
    require(
        all(state.is_clique(row) for row in served.values() if needs_cliques or len(row) > d),
        "a helper's neighbours are not a clique",
    )
    capacity = state.capacity
    require(
        all(count == d - capacity[v] for v, count in listed.items())
        and all(capacity[v] == d or state.is_safe(v) for v in state.neighbors.live() - set(listed)),
        "the helpers do not make up a vertex's lost capacity",
    )
    for h, row in served.items():
        state.neighbors[h] = set()
        state.join(h, row)
        if has_pins:
            state.weight[h] = INFINITE
            state.pinned.add(h)
        elif state.is_weighted:
            state.weight[h] = state.weigh(row)
    state.helpers = set(served)
    state.capacity = [d] * len(state.capacity)


def induced(state: State, arguments: Arguments) -> None:
    # A step that changes a weight also drops a vertex.
    require(not state.dropped, "a step has dropped a vertex")
    graph, limits = state.problem.graph, state.problem.capacities
    kept = ~mask_of(np.array(state.deleted, dtype=np.uint32), graph.num_vertices)
    degrees = np.zeros(graph.num_vertices, dtype=np.uint32)
    for rows in rows_of(graph, kept):
        degrees[rows.vertices] = rows.tally(kept.take(rows.neighbors))
    left = degrees > limits
    for rows in rows_of(graph, left.copy()):
        left[rows.neighbors] = True
    state.restart(positions_of(left & kept).tolist())


def bounds(state: State, arguments: Arguments) -> None:
    require(state.d is None, "the input has one d")
