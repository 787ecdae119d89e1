"""The step that shortens a piece between two vertices, by comparing what both forms can keep."""

from functools import lru_cache
from itertools import product

import numpy as np

from .state import Arguments, State, require

MOST_VERTICES = 16
DELETED = -1


def detour(state: State, arguments: Arguments) -> None:
    vertices = arguments.vertices(arguments.number())
    require(2 < len(vertices) <= MOST_VERTICES, "the piece is empty, or too large")
    ends, piece, neighbors = vertices[:2], vertices[2:], state.neighbors
    gone = arguments.vertices(arguments.number())
    require(set(gone) <= set(piece), "a vertex that goes is not in the piece")
    require(all(neighbors[v] <= set(vertices) for v in piece), "an edge leaves the piece")
    staying = [v for v in vertices if v not in gone]
    added = [arguments.vertices(2) for _ in range(arguments.left // 2)]
    require(all(set(edge) <= set(staying) for edge in added), "a new edge leaves what stays")

    rooms = []
    for u in ends:
        others = len(neighbors[u]) - len(neighbors[u] & set(vertices))
        least, most = max(0, state.capacity[u] - others), state.capacity[u]
        # No end has so many neighbours here, so more room is the same.
        rooms.append((DELETED, *range(min(least, len(vertices)), min(most, len(vertices)) + 1)))

    def table(members: list[int], new: list[list[int]]) -> list[int]:
        rows = tuple(
            tuple(u in neighbors[v] or [u, v] in new or [v, u] in new for u in members)
            for v in members
        )
        capacities = tuple(state.capacity[v] for v in members)
        return _least_deleted(rows, capacities, tuple(rooms))

    costs = {a - b for a, b in zip(table(vertices, []), table(staying, added), strict=True)}
    require(len(costs) == 1, "the tables differ by more than a constant")
    state.drop(gone, cost=costs.pop())
    for u, w in added:
        state.join(u, [w])


@lru_cache(maxsize=4096)
def _least_deleted(
    rows: tuple[tuple[bool, ...], ...],
    capacities: tuple[int, ...],
    rooms: tuple[tuple[int, ...], ...],
) -> list[int]:
    """For each pair of rooms of the first two vertices. One with a room may be deleted too."""
    count = len(rows)
    kept = np.arange(1 << count)[:, None] >> np.arange(count) & 1
    loads = np.where(kept, kept @ np.array(rows, np.int64), DELETED)
    fits = (loads <= capacities).all(axis=1)
    deleted, at_ends = count - kept[fits].sum(axis=1), loads[fits, :2]
    return [int(deleted[(at_ends <= pair).all(axis=1)].min()) for pair in product(*rooms)]
