"""The steps that go from capacities back to a plain graph."""

from collections import Counter

from .state import Arguments, State, require


def helpers(state: State, arguments: Arguments) -> None:
    tight = {v for v in state.neighbors if not state.is_safe(v)}
    cliques: dict[int, set[int]] = {}
    listed: Counter[int] = Counter()
    while arguments.left:
        h = arguments.number()
        clique = set(arguments.vertices(arguments.number()))
        require(h < state.source.num_vertices, "a helper is not an input vertex")
        require(h not in state.neighbors and h not in cliques, "a helper is already live")
        require(clique <= tight, "a helper is joined to a safe vertex")
        require(state.is_clique(clique), "a helper's neighbours are not a clique")
        cliques[h] = clique
        listed.update(clique)
    require(
        all(listed[v] == state.d - state.capacity[v] for v in tight),
        "the helpers do not make up a vertex's lost capacity",
    )
    for h, clique in cliques.items():
        state.neighbors[h] = set()
        state.join(h, clique)
    state.capacity = [state.d] * len(state.capacity)


def induced(state: State, arguments: Arguments) -> None:
    require(not state.dropped, "a step has dropped a vertex")
    state.restart()
    for v in state.deleted:
        state.remove(v)
    safe = set(filter(state.is_safe, state.neighbors))
    for v in [v for v in safe if state.neighbors[v] <= safe]:
        state.remove(v)
