"""Whatever the checker accepts must keep the optimum. Brute force is the judge."""

import math
import os
import random
from itertools import combinations

import numpy as np
import pytest
import starcrown as sc
from solving_cases import brute_force
from starcrown._input.arrays import NONE
from starcrown._input.problem import Problem
from starcrown.check import price
from starcrown.check.replay import KINDS, ONLY_FOR_COVER, ONLY_UNIT, replay
from starcrown.check.state import State


def live_rows(state):
    return {v: state.neighbors[v] for v in sorted(state.neighbors.live())}


def optimum(state):
    """With the offset, or infinity if the pins allow no solution."""
    capacity, weight = dict(enumerate(state.capacity)), dict(enumerate(state.weight))
    deleted = brute_force(live_rows(state), capacity, weight, state.pinned)
    return math.inf if deleted is None else state.offset + sum(map(weight.get, deleted))


def random_problem(rng, d, weighted, pinned, planted=(), even=False):
    """Its bounds are unequal, unless it is `even`."""
    count, density = rng.randint(6, 9), rng.choice([0.15, 0.3, 0.5])
    edges = [pair for pair in combinations(range(count), 2) if rng.random() < density]
    edges = [pair for pair in edges if rng.random() < 0.3 or not planted or pair[0] > 1]
    bounds = np.array([min(d, rng.randint(0, d + 1)) for _ in range(count)], dtype=np.uint32)
    most, unit = rng.choice([2, 4, 12]), rng.choice([1, 1, 1, 2**70])
    weights = np.array([rng.randint(1, most) * unit for _ in range(count)], dtype=object)
    pins = sorted(rng.sample(range(count), rng.randint(1, 2) if pinned else 0))
    csr = sc.Graph([*edges, *planted], num_vertices=count)._csr
    return Problem(csr, d if even else bounds, weights if weighted else None, np.uint32(pins))


def after(problem, *steps):
    """The state that the steps lead to, or None if the checker refuses one."""
    words = [word for name, rest in steps for word in (KINDS.index(name), len(rest), *rest)]
    state = State(problem)
    try:
        replay(state, np.array(words, dtype=np.uint32), set())
    except sc.CertificateError:
        return None
    return state


def walk(rng, state, start, length):
    """Mostly a path, since unrelated vertices would nearly always be refused."""
    visited = [start]
    while len(visited) < length:
        onward = sorted(state.neighbors[visited[-1]].difference(visited))
        visited.append(rng.choice(onward or list(live_rows(state))))
    return visited


def some(rng, vertices, count):
    return rng.sample(sorted(vertices), min(count, len(vertices)))


def guess_stars(rng, state, centres, excess):
    rows = ((x, some(rng, state.neighbors[x], state.capacity[x] + excess)) for x in centres)
    return [word for x, leaves in rows for word in (x, *leaves)]


def guess_triples(rng, state, u):
    kept, words = [u], []
    for _ in range(rng.randint(0, 2)):
        s, v, w = walk(rng, state, rng.choice(kept), 3)
        words += [s, rng.choice([v, v, w, NONE]), w]
        kept.append(w)
    return kept, words


def guess_piece(rng, state, start, hinge):
    piece, size = {start}, 0
    while size < len(piece):
        size = len(piece)
        piece = piece.union(*(state.neighbors[v] for v in piece)) - {hinge}
    return [rng.randint(0, 1), len(piece), *some(rng, piece, len(piece))]


def guess_solved_piece(rng, state, start, hinge):
    words = guess_piece(rng, state, start, hinge)
    return [*words, *some(rng, words[2:], rng.randint(0, 4))]


def guess_shares(rng, state, centres):
    words = []
    for x in centres:
        givers = some(rng, state.neighbors[x], rng.randint(1, 4))
        words += [x, len(givers)]
        for y in givers:
            share = state.weight[x if y in state.pinned else rng.choice([x, y, y])]
            share = 1 if share == math.inf else share // rng.choice([1, 1, 2])
            words += [y, 3, *(share >> shift & NONE for shift in (0, 32, 64))]
    return words


def guess_sets(rng, state, v):
    """Most of the heavy sets, and now and then another."""
    around, words = sorted(state.neighbors[v]), [v]
    for members in (T for size in range(1, 5) for T in combinations(around, size)):
        is_free = all(state.neighbors[a].isdisjoint(members) for a in members)
        if rng.random() < (0.6 if is_free and state.weigh(members) > state.weight[v] else 0.02):
            words += [rng.choice([NONE, NONE, *members]), len(members), *members]
    return words


def guess_helpers(rng, state):
    lost = {v: state.d - state.capacity[v] for v in live_rows(state) if not state.is_safe(v)}
    words = []
    for h in set(range(len(state.capacity))).difference(live_rows(state)):
        if row := some(rng, [v for v in lost if lost[v]], rng.randint(1, 4)):
            words += [h, len(row), *row]
            lost.update({v: lost[v] - 1 for v in row})
    return words


def guess_forcing(rng, state, x):
    solution, r = [x], rng.randint(2, 3)
    for v in some(rng, state.neighbors.live() - {x}, 7):
        if len(state.neighbors[v].difference(solution)) > state.capacity[v]:
            solution.append(v)
    levels = [1, *guess_stars(rng, state, [x], r)] * rng.randint(1, 2)
    return [r, len(solution), *solution, *levels]


def guess_detour(rng, state):
    ends = [3, 4]
    piece, size = {0}, 0
    while size < len(piece):
        size = len(piece)
        piece = piece.union(*(state.neighbors[v] for v in piece)).difference(ends)
    gone = some(rng, piece, rng.randint(1, 4))
    pairs = list(combinations([*ends, *piece.difference(gone)], 2))
    added = some(rng, pairs, rng.randint(0, 2))
    return [2 + len(piece), *ends, *piece, len(gone), *gone, *(v for edge in added for v in edge)]


def guess(rng, state, name):
    """Arguments that have a fair chance of being right."""
    live = list(live_rows(state))
    v, a, b = walk(rng, state, rng.choice(live), 3)
    kept, triples = guess_triples(rng, state, v)
    s, last = walk(rng, state, rng.choice(kept), 2)
    k = rng.randint(0, max(state.capacity[v], 0))
    ends = [y for y in state.neighbors[v] if len(state.neighbors[y]) == 1 or rng.random() < 0.1]
    return {
        "domination": lambda: [v, rng.choice([v, a])],
        "crown": lambda: guess_stars(rng, state, [v, b][: rng.randint(1, 2)], 1),
        "component": lambda: guess_solved_piece(rng, state, v, None),
        "hanging": lambda: [v, *guess_solved_piece(rng, state, a, v)],
        "hinge": lambda: [v, *guess_solved_piece(rng, state, a, v)],
        "probing": lambda: [v, *triples, s, last, last],
        "fold": lambda: [a, v, b],
        "path": lambda: [0, 1, 2],
        "detour": lambda: guess_detour(rng, state),
        "forcing": lambda: guess_forcing(rng, state, v),
        "twin": lambda: [0, 1, rng.choice(live)],
        "funnel": lambda: [v, a],
        "desk": lambda: [0, 1, 2, 3],
        "diamond": lambda: [v, *triples, a, last],
        "struction": lambda: [v, *some(rng, state.neighbors[v], 4)],
        "exchange": lambda: [v, *triples, s, last, last],
        "surplus": lambda: [v, *some(rng, ends or [a], rng.randint(1, 2))],
        "shares": lambda: guess_shares(rng, state, [v, b][: rng.randint(1, 2)]),
        "leaves": lambda: [v, rng.randint(0, k), k, *guess_piece(rng, state, a, v)],
        "merge": lambda: [v, b],
        "sets": lambda: guess_sets(rng, state, v),
    }.get(name, lambda: [v])()


PLANTED = {
    "forcing": [(0, v) for v in range(1, 6)],
    "path": [(3, 0), (0, 1), (1, 2), (2, 4)],
    "detour": [(3, 0), (0, 1), (1, 2), (2, 4)],
    "twin": [(u, v) for u in (0, 1) for v in (2, 3, 4)],
    "desk": [(0, 1), (1, 2), (2, 3), (0, 3), (0, 4), (1, 5)],
    "surplus": [(0, 2), (1, 2)],
}
NOT_GUESSED = {"given", "overdrawn", "worthless", "lp", "helpers", "induced", "bounds"}
NOT_GUESSED |= {"window", "dissolved", "relaxed"}
SETTINGS = {"unit": (0, 0), "pins": (0, 1), "weights": (1, 0), "both": (1, 1)}
CASES = [
    (name, setting)
    for name in KINDS
    for setting, (weighted, _) in SETTINGS.items()
    if name not in NOT_GUESSED
    and (setting == "unit" or name not in ONLY_UNIT)
    and (weighted or name != "merge")
]
# `scripts/long-test` asks for more.
EFFORT = int(os.environ.get("STARCROWN_TEST_EFFORT", "1"))


@pytest.mark.parametrize(("name", "setting"), CASES)
def test_accepted_steps_keep_the_optimum(name, setting, monkeypatch):
    monkeypatch.setattr(price, "LONG_ROW", 3)
    rng, accepted = random.Random(name + setting), 0
    for _ in range(4000 * EFFORT):
        d = 0 if name in ONLY_FOR_COVER else rng.randint(0, 3)
        problem = random_problem(rng, d, *SETTINGS[setting], PLANTED.get(name, ()))
        words = guess(rng, before := State(problem), name)
        if state := after(problem, (name, words)):
            assert optimum(state) == optimum(before), (live_rows(before), problem, words)
            accepted += 1
            if accepted == 100 * EFFORT:
                break
    assert accepted >= 10


@pytest.mark.parametrize("setting", SETTINGS)
@pytest.mark.parametrize("ending", ["helpers", "induced"])
def test_accepted_proofs_keep_the_optimum(ending, setting):
    rng, changed = random.Random(ending + setting), 0
    names = ["worth", "worth", "simplicial", "idle", "hanging", "surplus", "leaves", "exchange"]
    for _ in range(400 * EFFORT):
        even = ending == "helpers" or rng.random() < 0.5
        problem = random_problem(rng, rng.randint(1, 3), *SETTINGS[setting], even=even)
        state, steps = State(problem), []
        for name in rng.choices(names, k=5):
            if state.overdrawn:
                step = "overdrawn", [min(state.overdrawn)]
            else:
                step = name, guess(rng, state, name) if len(live_rows(state)) > 2 else []
            if further := after(problem, *steps, step):
                state, steps = further, [*steps, step]
        steps.append((ending, guess_helpers(rng, state) if ending == "helpers" else []))
        if last := after(problem, *steps):
            before = State(problem)
            assert optimum(last) == optimum(before), (live_rows(before), problem, steps)
            changed += not last.neighbors.live() <= state.neighbors.live()
    assert changed >= 20
