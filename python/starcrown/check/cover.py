"""Steps that rewrite a vertex cover instance, where each capacity is 0."""

from itertools import combinations

from .state import Arguments, State, require


def twin(state: State, arguments: Arguments) -> None:
    u, v, a = arguments.vertices(3)
    neighbors = state.neighbors
    require(len(neighbors[u]) == 3 and neighbors[u] == neighbors[v], "they are not twins")
    three = set(neighbors[u])
    require(a in three, "the survivor is not one of the three neighbours")
    if any(y in neighbors[x] for x, y in combinations(three, 2)):
        state.delete(three)
        return
    others = three - {a}
    for x in others:
        state.join(a, neighbors[x])
    state.drop([u, v, *others], cost=2)


def funnel(state: State, arguments: Arguments) -> None:
    v, u = arguments.vertices(2)
    neighbors = state.neighbors
    require(u in neighbors[v], "the two are not adjacent")
    require(state.is_clique(neighbors[v] - {u}), "the other neighbours are not a clique")
    state.delete(neighbors[u] & neighbors[v])
    _join_alternatives(state, {u}, {v})


def desk(state: State, arguments: Arguments) -> None:
    cycle = arguments.vertices(4)
    sides, neighbors = (set(cycle[::2]), set(cycle[1::2])), state.neighbors
    for side, opposite in (sides, sides[::-1]):
        require(
            all(neighbors[v] & set(cycle) == opposite for v in side),
            "the four are not a cycle without chords",
        )
    require(all(len(neighbors[v]) >= 3 for v in cycle), "one of the four has degree 2")
    a, b = (_around(state, side).difference(cycle) for side in sides)
    require(max(len(a), len(b)) <= 2, "a side has more than two other neighbours")
    require(a.isdisjoint(b), "the sides share a neighbour")
    _join_alternatives(state, *sides)


def struction(state: State, arguments: Arguments) -> None:
    v = arguments.vertex()
    listed = arguments.vertices(arguments.left)
    neighbors = state.neighbors
    require(neighbors[v] == set(listed), "those are not all of the neighbours")
    closed = {v, *listed}
    created: list[tuple[int, int, int]] = []
    for a, b in combinations(listed, 2):
        if b not in neighbors[a]:
            new = state.create()
            state.join(new, _around(state, {a, b}) - closed)
            state.join(new, [old for old, k, m in created if k != a or m in neighbors[b]])
            created.append((new, a, b))
    state.drop(closed, cost=len(listed) - len(created))


def _join_alternatives(state: State, one: set[int], other: set[int]) -> None:
    """Drops two sets, of which some optimum keeps exactly one. They share no neighbour."""
    beyond_other = _around(state, other) - one
    for x in _around(state, one) - other:
        state.join(x, beyond_other)
    state.drop(one | other, cost=len(one))


def _around(state: State, vertices: set[int]) -> set[int]:
    return set().union(*(state.neighbors[v] for v in vertices))
