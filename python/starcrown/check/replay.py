"""Replays the steps of docs/internals/proof.md and proof-weights.md, from input to kernel."""

from __future__ import annotations

import gc
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

import numpy as np

from .._input.arrays import Words, mask_of
from .._input.problem import Problem
from .._native import Csr
from ..errors import CertificateError
from . import cover, crowns, detour, local, pieces, plain, price, probing, transfer, window
from .components import dissolved, relaxed
from .history import GIVEN, IDLE, OTHER, SIMPLICIAL
from .rows import Integers, edge_keys
from .state import Arguments, State, require
from .timeline import Timeline

if TYPE_CHECKING:
    from .._native.reduce import Reduction

Step = Callable[[State, Arguments], None]


def _on_vertex(step: Callable[[State, int], None]) -> Step:
    return lambda state, arguments: step(state, arguments.vertex())


STEPS: dict[str, Step] = {
    "given": local.given,
    "overdrawn": _on_vertex(local.overdrawn),
    "isolated": _on_vertex(local.isolated),
    "idle": _on_vertex(local.idle),
    "simplicial": _on_vertex(local.simplicial),
    "domination": local.domination,
    "crown": crowns.crown,
    "lp": crowns.crown,
    "component": pieces.component,
    "hanging": pieces.hanging,
    "hinge": pieces.hinge,
    "probing": probing.probing,
    "fold": local.fold,
    "path": local.path,
    "forcing": crowns.forcing,
    "twin": cover.twin,
    "funnel": cover.funnel,
    "desk": cover.desk,
    "diamond": probing.diamond,
    "struction": cover.struction,
    "helpers": plain.helpers,
    "induced": plain.induced,
    "worthless": local.worthless,
    "worth": price.worth,
    "exchange": price.exchange,
    "surplus": transfer.surplus,
    "shares": crowns.shares,
    "leaves": pieces.leaves,
    "merge": transfer.merge,
    "sets": transfer.sets,
    "bounds": plain.bounds,
    "window": window.window,
    "dissolved": lambda state, arguments: dissolved(state, arguments, _replay_inner),
    "relaxed": relaxed,
    "detour": detour.detour,
}
"""Each step checks its condition and applies its effect. Its kind is its position here."""

KINDS = list(STEPS)
QUICK = {"isolated": local.isolated, "idle": local.idle, "simplicial": local.simplicial}
"""With `overdrawn`, these make up most of a proof, so `replay` has a short way for them."""

UNIT_COVER = {"twin", "funnel", "desk", "diamond", "struction", "dissolved"}
ONLY_FOR_COVER = {*UNIT_COVER, "merge", "sets"}
ONLY_UNIT = {*UNIT_COVER, "crown", "lp", "probing", "fold", "path", "forcing", "relaxed", "detour"}
TO_PLAIN = {"helpers", "induced", "bounds"}
AFTER_PLAIN = {"crown", "isolated"}
ENDS_A_TIMELINE = {*TO_PLAIN, "leaves"}
"""A timeline knows no other change of a capacity than by a kept neighbour or a cut."""

MIN_ROUTINE_STEPS, MIN_ROUTINE_SHARE = 300, 0.6
EDGES_PER_ROUTINE_STEP = 100
"""With fewer routine steps, to take them one by one is quicker than to audit every edge."""


def check_reduction(problem: Problem, given: Words, induced: bool, claim: Reduction) -> None:
    """Proves that the optimum of `problem` is the claim's offset plus the optimum of its graph.

    With `induced`, also that the graph is a subgraph, and that `forced` is what was deleted.
    """
    with _collector_paused():
        _check_reduction(problem, set(given.tolist()), induced, claim)


def _check_reduction(problem: Problem, given: set[int], induced: bool, claim: Reduction) -> None:
    proof = Proof(claim["steps"])
    state, done = replay_in_bulk(problem, proof, given) or (State(problem), 0)
    ending = replay(state, proof, set() if done else given, done)
    require(ending, "the proof never returns to a plain graph")
    require(
        state.offset == claim["offset"],
        f"the proof arrives at the offset {state.offset}, not {claim['offset']}",
    )
    ids = claim["ids"].tolist()
    _check_graph(state, claim["graph"], claim["ids"])
    _check_names(problem.graph.num_vertices, claim["ids"], claim["vertices"])
    _check_bounds(
        state, claim["graph"], claim["ids"], claim.get("capacities") if state.d is None else state.d
    )
    _check_weights(state, ids, claim)
    if induced:
        require(ending == "induced", "the proof does not end in an induced subgraph")
        require(sorted(state.deleted) == claim["forced"].tolist(), "other vertices are forced")


@contextmanager
def _collector_paused() -> Iterator[None]:
    """A replay makes many sets and no cycles, so a collection would only read them all."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


class Proof:
    """The words of a proof, divided into steps."""

    def __init__(self, words: Words) -> None:
        self._words = np.require(words, np.uint32, ["C", "A"])
        self._starts = _starts_of_steps(self._words)
        self.kinds = self._words[self._starts].astype(np.int64)
        require((self.kinds < len(KINDS)).all(), "the proof has a step of an unknown kind")

    def steps(self, chosen: Integers) -> Iterator[tuple[int, str, list[int]]]:
        """The position, the name and the arguments of each chosen step."""
        view = self._words.data
        for index, at in zip(chosen.tolist(), self._starts[chosen].tolist(), strict=True):
            yield index, KINDS[view[at]], view[at + 2 : at + 2 + view[at + 1]].tolist()

    def only_arguments(self, chosen: Integers) -> Words:
        starts = self._starts[chosen]
        require((self._words[starts + 1] == 1).all(), "a step has not one argument")
        return self._words[starts + 2]


def _starts_of_steps(words: Words) -> Integers:
    """Passes a run of steps with one argument at a stroke, by looking at every third word."""
    is_single = np.append(words[1:] == 1, [False] * 4)
    thirds = [is_single[first::3].tobytes() for first in range(3)]
    view, lengths, repeats, at = words.data, [0], [1], 0
    while at + 1 < len(words):
        length, place = view[at + 1] + 2, at // 3
        count = thirds[at % 3].index(0, place) - place if length == 3 else 1
        lengths.append(length)
        repeats.append(count)
        at += length * count
    require(at == len(words), "the proof is cut short")
    return np.repeat(np.array(lengths, np.int64), repeats).cumsum()[:-1]


def split_steps(steps: Words) -> Iterator[tuple[str, list[int]]]:
    """The name and the arguments of each step."""
    proof = Proof(steps)
    return (step[1:] for step in proof.steps(np.arange(len(proof.kinds))))


def replay_in_bulk(problem: Problem, proof: Proof, given: set[int]) -> tuple[State, int] | None:
    """The state before the way back to a plain graph, and the number of steps up to there.

    None if this way does not suit the proof, or finds a fault. `replay` can say which step has it.
    """
    stops = np.isin(proof.kinds, [KINDS.index(name) for name in ENDS_A_TIMELINE])
    count = int(np.append(stops, True).argmax())
    kinds = proof.kinds[:count].copy()
    routine = np.flatnonzero(kinds <= SIMPLICIAL)
    enough = max(MIN_ROUTINE_STEPS, problem.graph.num_edges // EDGES_PER_ROUTINE_STEP)
    enough = max(enough, int(count * MIN_ROUTINE_SHARE))
    if problem.weights is not None or len(problem.pinned) or len(routine) < enough:
        return None
    try:
        vertices = np.full(count, -1)
        vertices[routine] = proof.only_arguments(routine)
        idle = np.flatnonzero(kinds == IDLE)
        kinds[np.delete(idle, np.unique(vertices[idle], return_index=True)[1])] = OTHER
        named = vertices.tolist()
        require(
            np.array_equal(np.flatnonzero(kinds == GIVEN), np.arange(len(given)))
            and given == set(named[: len(given)]),
            "the given vertices are not deleted first",
        )
        timeline, done = Timeline(problem, kinds, vertices), 0
        others = np.flatnonzero(kinds > SIMPLICIAL)
        for index, name, words in proof.steps(others):
            if index > done:
                timeline.skip(named[done:index])
            timeline.neighbors.now, done = index, index + 1
            _apply(timeline, name, words)
        return timeline.finish(), count
    except CertificateError:
        return None


def replay(state: State, steps: Words | Proof, given: set[int], start: int = 0) -> str | None:
    """Applies each step. Returns the name of the one that went back to a plain graph, if any."""
    proof, ending = steps if isinstance(steps, Proof) else Proof(steps), None
    # No step makes a weight that is not positive.
    weights = state.problem.weights
    low = [] if weights is None else np.flatnonzero(weights <= 0).tolist()
    worthless = set(low) - given - state.pinned
    surviving, overdrawn = state.neighbors.surviving, state.overdrawn
    for index, name, words in proof.steps(np.arange(start, len(proof.kinds))):
        try:
            if len(words) == 1 and words[0] in surviving and not (given or worthless or ending):
                if name == "overdrawn":
                    local.overdrawn(state, words[0])
                    continue
                if name in QUICK and not overdrawn:
                    QUICK[name](state, words[0])
                    continue
            if given or name == "given":
                require(name == "given", "a given vertex must be deleted first")
                require(given.intersection(words), "the vertex was not given to be deleted")
                given.difference_update(words)
            elif worthless:
                require(name == "worthless", "a weight is not positive")
                worthless.difference_update(words)
            require(not ending or name in AFTER_PLAIN, "the graph is already plain")
            _apply(state, name, words)
        except CertificateError as error:
            shown = " ".join(map(str, words[:12])) + " ..." * (len(words) > 12)
            raise CertificateError(f"step {index} ({name} {shown}): {error}") from None
        if name in TO_PLAIN:
            ending = name
    return ending


def _replay_inner(state: State, words: list[int]) -> None:
    """Its state has weights, so it can hold no `dissolved` step in turn."""
    ending = replay(state, np.array(words, np.uint32), set())
    require(not ending, "the inner proof returns to a plain graph")


def _apply(state: State, name: str, words: list[int]) -> None:
    if state.overdrawn and name != "overdrawn":
        raise CertificateError("a capacity is negative")
    if (state.is_weighted or state.pinned) and name in ONLY_UNIT:
        raise CertificateError("the step knows no weights or pins")
    if name in ONLY_FOR_COVER and not state.is_cover:
        raise CertificateError("the step needs d = 0")
    arguments = Arguments(state, words)
    STEPS[name](state, arguments)
    if arguments.left:
        raise CertificateError("arguments are left over")


def _check_graph(state: State, graph: Csr, ids: Words) -> None:
    live = state.neighbors.live()
    require(
        len(ids) == graph.num_vertices == len(live) and live == set(ids.tolist()),
        "the proof arrives at other vertices than the kernel's",
    )
    require(
        np.array_equal(np.sort(state.neighbors.edge_keys()), np.sort(edge_keys(graph, ids))),
        "the proof arrives at other edges than the kernel's",
    )


def _check_bounds(state: State, graph: Csr, ids: Words, bounds: int | Words | None) -> None:
    """All bounds from a vertex's degree up mean the same. The graph is the live one by now."""
    if bounds is None or np.shape(bounds) not in ((), (len(ids),)):
        raise CertificateError("the kernel lacks a bound for each vertex")
    capacities = np.array(state.capacity, np.int64)[ids]
    degrees, least = np.diff(graph.indptr), np.minimum(bounds, capacities)
    require(
        ((capacities == bounds) | (degrees <= least)).all(),
        "the proof arrives at other capacities than the kernel's bounds",
    )


def _check_weights(state: State, ids: list[int], claim: Reduction) -> None:
    pinned = [place for place, v in enumerate(ids) if v in state.pinned] if state.pinned else []
    require(
        pinned == list(claim.get("pinned", ())), "the proof arrives at other pins than the kernel's"
    )
    expected, given, claimed = None, state.problem.weights, claim.get("weights")
    if given is not None:
        expected = [state.weight[v] for v in ids]
        for place in pinned:
            expected[place] = 1 if ids[place] in state.helpers else int(given[ids[place]])
    require(
        expected == (None if claimed is None else claimed.tolist()),
        "the proof arrives at other weights than the kernel's",
    )


def _check_names(count: int, ids: Words, names: Words) -> None:
    """A created vertex may borrow any free name; every other vertex has its own."""
    require(
        np.count_nonzero(mask_of(names[names < count], count)) == len(names) == len(ids)
        and ((ids >= count) | (ids == names)).all(),
        "the kernel's vertices are misnamed",
    )
