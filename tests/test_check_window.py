"""The check of a window agrees with its definition, and what it accepts keeps the optimum."""

import random
from itertools import combinations

import pytest
import starcrown as sc
from starcrown.check.state import State
from test_check_soundness import EFFORT, SETTINGS, after, live_rows, optimum, random_problem
from test_check_weights import run

# At d = 0: with 0 kept, 1 takes its place if 2 is deleted, and otherwise 1 and 3 replace 0 and 2.
SQUARE = "01 12 23 30"
CASES = "0 2  2 0 1  4 0 2 1 3"


def test_a_genuine_window_deletes_its_vertex():
    assert run(SQUARE, 0, "2 3 4 3", f"window 0 {CASES}").offset == 2


@pytest.mark.parametrize(
    ("edges", "d", "weights", "tree", "fault"),
    [
        (SQUARE, 0, ". . . .", "", "case is missing"),
        (SQUARE, 0, ". . . .", "0", "case is missing"),
        (SQUARE, 0, ". . . .", "0 2  2 0 1", "case is missing"),
        (SQUARE, 0, ". . . .", CASES[:-2], "case is missing"),
        (SQUARE, 0, ". . . .", f"{CASES}  1 1", "left over"),
        (SQUARE, 0, ". . . .", "0 0  2 0 1  2 0 1", "on the path"),
        (SQUARE, 0, ". . . .", f"0 2  {CASES}  2 0 1", "on the path"),
        (SQUARE, 0, ". . . .", "0 4  2 0 1  2 0 1", "not live"),
        (SQUARE, 0, ". . . .", "0 2  3 0 1 1  4 0 2 1 3", "repeated"),
        (SQUARE, 0, ". . . .", "4 0 2 1 3", "neither kept nor out"),
        (SQUARE, 0, ". . . .", "0 2  2 0 1  3 0 2 1", "loses weight"),
        (SQUARE, 0, "2 3 5 3", CASES, "loses weight"),
        (SQUARE, 0, ". . * .", CASES, "pinned"),
        (SQUARE, 0, "* . . .", CASES, "pinned"),
        ("03 12", 0, ". . . .", "0 1  0 2  1 1  2 2 1  2 0 3", "no earlier case"),
        ("01 12 23", "0111", ". . . .", "2 0 1", "no room"),
    ],
)
def test_a_damaged_window_is_refused(edges, d, weights, tree, fault):
    with pytest.raises(sc.CertificateError, match=fault):
        run(edges, d, weights, f"window 0 {tree}")


def sides(state, path):
    """The kept vertices and those that are out. The path maps a vertex to whether it is kept."""
    rows, capacity = live_rows(state), state.capacity
    kept = {x for x in path if path[x]}
    full = {s for s in kept if len(rows[s] & kept) >= capacity[s]}
    forced = {x for x in rows if len(rows[x] & kept) > capacity[x] or rows[x] & full}
    return kept, (forced | set(path)) - kept


def is_exchange(state, path, kept, out, listed):
    """Word for word from docs/internals/proof.md."""
    rows, capacity = live_rows(state), state.capacity
    entering, leaving = listed & out, listed & kept
    if listed != entering | leaving or listed & state.pinned:
        return False
    gain = state.weigh(entering) - state.weigh(leaving)
    if gain < 0 or (gain == 0 and next(x for x in path if x in listed) not in leaving):
        return False
    present = entering | (set(rows) - out - leaving)
    return all(
        len(rows[y] & present) <= capacity[y]
        or (y not in entering and len(rows[y] & entering) <= len(rows[y] & leaving))
        for y in present
    )


def grow(rng, state, path):
    """The words of a tree, and whether each leaf holds. Now and then a leaf is a wild guess."""
    kept, out = sides(state, path)
    options = [set(each) for size in (1, 2, 3, 4) for each in combinations(kept | out, size)]
    rng.shuffle(options)
    listed = next((each for each in options if is_exchange(state, path, kept, out, each)), None)
    if listed and rng.random() < 0.1:
        listed = listed ^ {rng.choice(list(live_rows(state)))} or listed
    near = {y for x in kept | out for y in state.neighbors[x]}.difference(path)
    near = near if rng.random() < 0.1 else near - out
    if listed or not near or len(path) == 5:
        listed = listed or options[0]
        return [len(listed), *listed], is_exchange(state, path, kept, out, listed)
    x = rng.choice(sorted(near))
    (first, good), (second, also) = (grow(rng, state, path | {x: keep}) for keep in (False, True))
    return [0, x, *first, *second], good and also


@pytest.mark.parametrize("setting", SETTINGS)
def test_windows_are_judged_by_the_definition_and_keep_the_optimum(setting):
    rng, branched, refused = random.Random(setting), 0, 0
    for _ in range(500 * EFFORT):
        problem = random_problem(rng, rng.randint(0, 2), *SETTINGS[setting])
        before = State(problem)
        v = rng.choice(list(live_rows(before)))
        words, holds = grow(rng, before, {v: True})
        state = after(problem, ("window", [v, *words]))
        assert (state is not None) == (holds and v not in before.pinned), (problem, v, words)
        if state:
            assert optimum(state) == optimum(before), (live_rows(before), problem, v, words)
        branched += state is not None and words[0] == 0
        refused += state is None
    assert min(branched, refused) >= 15
