"""To audit the routine steps together gives the same verdict and state as to take each in turn."""

import random
from collections import Counter

import numpy as np
import pytest
import starcrown as sc
import trials
from starcrown._input.problem import Problem
from starcrown._native import reduce
from starcrown.check import replay
from starcrown.check.replay import ENDS_A_TIMELINE, KINDS, Proof, replay_in_bulk, split_steps
from starcrown.check.state import State
from test_check_soundness import EFFORT, guess, live_rows, random_problem
from test_check_steps import FORGED, GENUINE, encode, graph

ROUTINE = KINDS[1:5]


@pytest.fixture(autouse=True)
def _audit_small_proofs(monkeypatch):
    monkeypatch.setattr(replay, "MIN_ROUTINE_STEPS", 0)
    monkeypatch.setattr(replay, "MIN_ROUTINE_SHARE", 0)
    monkeypatch.setattr(replay, "EDGES_PER_ROUTINE_STEP", 10**9)


def summary(state):
    rows = live_rows(state)
    capacities = [state.capacity[v] for v in rows]
    return rows, capacities, state.offset, sorted(state.deleted), sorted(state.dropped)


def compare(problem, steps, given=()):
    """The state that the steps lead to, or None if they are refused."""
    words = np.uint32([x for name, rest in steps for x in (KINDS.index(name), len(rest), *rest)])
    state, left = State(problem), set(given)
    try:
        replay.replay(state, words, left)
    except sc.CertificateError:
        state = None
    bulk = replay_in_bulk(problem, Proof(words), set(given))
    # A proof cannot end while a capacity is negative, or a given vertex is live.
    expected = summary(state) if state and not state.overdrawn and not left else None
    assert (bulk and summary(bulk[0])) == expected, (live_rows(State(problem)), problem, steps)
    return state


def test_the_table_of_steps():
    for edges, d, text, *_ in GENUINE + FORGED:
        csr, steps = graph(edges)._csr, list(split_steps(encode(text)))
        if ENDS_A_TIMELINE.isdisjoint(name for name, _ in steps):
            compare(Problem(csr, d), steps, csr.loops.tolist())


def damage(rng, steps, count):
    steps, at = steps.copy(), rng.randrange(len(steps))
    name, words = steps.pop(at)
    match rng.randrange(5):
        case 0:
            steps.insert(max(0, at + rng.randint(-6, 6)), (name, words))
        case 1:
            steps.insert(at, (rng.choice(ROUTINE), words[:1]))
        case 2:
            steps.insert(at, (name, [rng.randrange(count + 2), *words[1:]]))
        case 3:
            steps[at:at] = [("idle", rng.choice(steps or [(name, words)])[1][:1]), (name, words)]
    return steps


def test_proofs_of_the_engine_whole_and_damaged():
    rng, verdicts = random.Random(0), Counter()
    for _ in range(150 * EFFORT):
        count, d = rng.randint(8, 70), rng.randint(0, 3)
        if rng.random() < 0.3:
            d = np.uint32([rng.randint(0, d) for _ in range(count)])
        problem = Problem(trials.random_graph(rng, count)._csr, d)
        given = rng.sample(range(count), rng.choice([0, 0, 1]))
        only = [name for name, _ in reduce.RULES if name != "pieces" and rng.random() < 0.7]
        steps = list(split_steps(reduce.kernelize(problem, np.uint32(given), False, only)["steps"]))
        steps = steps[: next(i for i, (name, _) in enumerate(steps) if name in ENDS_A_TIMELINE)]
        assert compare(problem, steps, given)
        for _ in range(6 if steps else 0):
            verdicts[compare(problem, damage(rng, steps, count), given) is None] += 1
    assert min(verdicts[True], verdicts[False]) >= 100


def test_guessed_proofs():
    """These have what the engine seldom does, such as edges that are cut and joined again."""
    rng, seen = random.Random(1), Counter()
    names = [*ROUTINE, "idle", "idle", "idle", "fold", "fold", "worth", "domination", "struction"]
    for _ in range(100 * EFFORT):
        problem = random_problem(rng, rng.randint(0, 3), False, False)
        state, steps = State(problem), []
        for name in rng.choices(names, k=25):
            if state.overdrawn and rng.random() < 0.8:
                step = "overdrawn", [min(state.overdrawn)]
            elif len(live_rows(state)) > 2:
                step = name, guess(rng, state, name)
            else:
                break
            if further := compare(problem, [*steps, step]):
                state, steps = further, [*steps, step]
        seen.update(name for name, _ in steps)
    assert set(seen) == set(names)


@pytest.mark.parametrize(
    ("text", "holds"),
    [
        ("idle 0; idle 4; path 1 2 3; idle 0; isolated 0", True),
        ("idle 0; idle 4; path 1 2 3; simplicial 5", True),
        ("idle 0; idle 4; path 1 2 3; idle 4; simplicial 5", False),
        ("idle 0; idle 4; simplicial 5; path 1 2 3", False),
        ("simplicial 5; idle 0; idle 4; path 1 2 3", True),
    ],
)
def test_an_edge_that_is_cut_and_joined_again(text, holds):
    problem = Problem(graph("01 12 23 34 04 05 45")._csr, np.uint32([3, 1, 1, 1, 3, 2]))
    assert (compare(problem, list(split_steps(encode(text)))) is not None) == holds


@pytest.mark.parametrize(
    ("edges", "d", "text"),
    [("01 02 12", 2, "idle 1; idle 2; simplicial 0"), ("01 02", 1, "domination 0 0; simplicial 0")],
)
def test_a_routine_step_on_what_is_gone_fails(edges, d, text):
    assert not compare(Problem(graph(edges)._csr, d), list(split_steps(encode(text))))
