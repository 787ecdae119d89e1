"""Steps that move weight from some vertices to others."""

from collections.abc import Iterator
from itertools import chain

from .._input.arrays import NONE
from .state import Arguments, State, require
from .weight import Weight

MAX_SETS = 4_000_000
"""Bounds the time that the neighbourhood of a `sets` step can take."""


def surplus(state: State, arguments: Arguments) -> None:
    u = arguments.vertex()
    listed = arguments.vertices(arguments.left)
    only_u = {u}
    require(state.pinned.isdisjoint(listed), "a leaf is pinned")
    require(all(state.neighbors[v] == only_u for v in listed), "a vertex is not a leaf of u")
    if rivals := [state.weight[v] for v in listed if state.capacity[v]]:
        require(_is_filled(state, u, set(listed), max(rivals)), "too few other leaves are as heavy")
    weight = state.weigh(listed)
    if u in state.pinned:
        state.delete(listed)
    elif weight >= state.weight[u]:
        state.delete([u])
    else:
        state.drop(listed, cost=weight)
        state.reweigh(u, state.weight[u] - weight)


def _is_filled(state: State, u: int, listed: set[int], least: Weight) -> bool:
    """Whether leaves that weigh at least `least`, and are not `listed`, can use up c(u)."""
    around, found = state.neighbors[u], set[int]()
    # A hub may lose its leaves in many steps, and the same few will do each time.
    for v in chain(state.heavy_leaves.get(u, set()) & around, around):
        if len(found) == state.capacity[u]:
            break
        is_leaf = len(state.neighbors[v]) == 1 and state.capacity[v] > 0
        if is_leaf and state.weight[v] >= least and v not in listed:
            found.add(v)
    state.heavy_leaves[u] = found
    return len(found) == state.capacity[u]


def merge(state: State, arguments: Arguments) -> None:
    u, v = pair = arguments.vertices(2)
    require(state.pinned.isdisjoint(pair), "one of the two is pinned")
    require(state.neighbors[u] == state.neighbors[v], "the two have other neighbours")
    state.reweigh(u, state.weigh(pair))
    state.drop([v], cost=0)


def sets(state: State, arguments: Arguments) -> None:
    v, neighbors = arguments.vertex(), state.neighbors
    around = neighbors[v].copy()
    closed = around | {v}
    require(state.pinned.isdisjoint(closed), "the vertex or a neighbour is pinned")
    carriers: list[int] = []
    listed: list[frozenset[int]] = []
    while arguments.left:
        carrier, members = arguments.number(), frozenset(arguments.vertices(arguments.number()))
        require(members <= around, "a member is not a neighbour")
        require(all(neighbors[a].isdisjoint(members) for a in members), "a set is not independent")
        require(state.weigh(members) > state.weight[v], "a set is too light")
        require(carrier == NONE or carrier in members, "a carrier is not in its set")
        require(carrier == NONE or carrier not in carriers, "a carrier has two sets")
        carriers.append(carrier)
        listed.append(members)
    weights = {members: state.weigh(members) for members in listed}
    _check_unlisted(state, v, closed, weights)

    gains = [weights[members] - state.weight[v] for members in listed]
    cost = state.weigh(around) - sum(gains)
    # A carrier has its own neighbours already, which spares the row of a hub.
    added = [
        set().union(*(neighbors[a] for a in members if a != carrier)) - closed
        for carrier, members in zip(carriers, listed, strict=True)
    ]
    state.drop(closed.difference(carriers), cost)
    done: list[int] = []
    for carrier, gain, beyond in zip(carriers, gains, added, strict=True):
        if carrier == NONE:
            state.require_weights()
            carrier = state.create(gain)
        state.reweigh(carrier, gain)
        state.join(carrier, [*beyond, *done])
        done.append(carrier)


def _check_unlisted(
    state: State, v: int, closed: set[int], listed: dict[frozenset[int], Weight]
) -> None:
    rivals = list(listed.items())
    for members, weight in _heavy_sets(state, v):
        if members in listed:
            continue
        for place, (rival, its_weight) in enumerate(rivals):
            if its_weight >= weight and _frees(state, closed, members, rival, its_weight - weight):
                # The next set is much like this one.
                rivals.insert(0, rivals.pop(place))
                break
        else:
            require(False, f"no listed set can stand in for the heavy set {sorted(members)}")


def _frees(
    state: State, closed: set[int], members: frozenset[int], rival: frozenset[int], most: Weight
) -> bool:
    """Whether O(rival) ∖ O(members) weighs at most `most`."""
    neighbors, seen = state.neighbors, set[int]()
    total: Weight = 0
    for a in rival - members:
        for y in state.outside(a, closed):
            if y not in seen and neighbors[y].isdisjoint(members):
                seen.add(y)
                total += state.weight[y]
                if total > most:
                    return False
    return True


def _heavy_sets(state: State, v: int) -> Iterator[tuple[frozenset[int], Weight]]:
    """Each independent set of neighbours that outweighs `v`, with its weight."""
    weight, limit = state.weight, state.weight[v]
    lightest_first = sorted(state.neighbors[v], key=weight.__getitem__)
    stack: list[tuple[tuple[int, ...], Weight, list[int]]] = [((), 0, lightest_first)]
    for _ in range(MAX_SETS):
        if not stack:
            return
        members, total, candidates = stack.pop()
        if total > limit:
            yield frozenset(members), total
        within_reach = total + state.weigh(candidates)
        while candidates and within_reach > limit:
            a = candidates.pop()
            within_reach -= weight[a]
            row = state.neighbors[a]
            stack.append(
                ((*members, a), total + weight[a], [b for b in candidates if b not in row])
            )
    require(not stack, "the neighbourhood has too many independent sets to check")
