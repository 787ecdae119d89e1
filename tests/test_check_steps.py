"""For each kind of step, a genuine one passes and a forged one fails for the right reason."""

from itertools import combinations

import numpy as np
import pytest
import starcrown as sc
from starcrown._input.arrays import NONE
from starcrown._input.problem import Problem
from starcrown.check.replay import KINDS, replay
from starcrown.check.state import State


def graph(edges):
    """From text such as "01 12", with one digit for each vertex."""
    pairs = [(int(u), int(v)) for u, v in edges.split()]
    return sc.Graph(pairs, num_vertices=1 + max(map(max, pairs)))


def clique(vertices):
    return " ".join(u + v for u, v in combinations(vertices, 2))


def encode(steps):
    """From text such as "simplicial 0; overdrawn 1"."""
    words = []
    for name, *arguments in map(str.split, filter(None, steps.split(";"))):
        words += [KINDS.index(name), len(arguments), *map(int, arguments)]
    return np.array(words, dtype=np.uint32)


def run(edges, d, steps):
    csr = graph(edges)._csr
    state = State(Problem(csr, d))
    replay(state, encode(steps), set(csr.loops.tolist()))
    return state


PATH = "01 12 23 34"
C4 = "01 12 23 30"
C5 = "01 12 23 34 40"
STAR = "01 02 03 04"
TWINS = "02 03 04 12 13 14 25 36"
DESK = f"{C4} 04 24 15 36"
# With 0 kept, 1 has the one blocker 5, and then 3 and 4 can replace 0 and 5.
DIAMOND = "01 15 03 04 53 54"
# Two merges, which need weights, then `worth`.
EMPTIES_C4 = "28 2 0 2  28 2 1 3  23 1 0"
# The exponent 0, and the multipliers 0 for each star and 1 for the edge, with no cuts.
EDGE_ROW = "0  3 0 0 0 0 1 0  0"

# The graph, d, the steps, and the offset and the live edges that they lead to.
GENUINE = [
    ("00 01 12", 0, "given 0", 1, "12"),
    (PATH, 0, "simplicial 0; overdrawn 1", 1, "23 34"),
    ("01 23 34", 1, "isolated 0", 0, "23 34"),
    ("01 12 23 24", 2, "idle 0; idle 1", 0, "12 23 24"),
    (clique("012"), 1, "simplicial 0", 0, "12"),
    (STAR, 1, "domination 0 0", 1, ""),
    (f"{clique('012')} 03", 0, "domination 0 1", 1, "12"),
    (STAR, 1, "crown 0 1 2", 1, ""),
    (C4, 0, "lp 0 1 2 3", 2, ""),
    (C5, 0, "component 0 5 0 1 2 3 4 0 1 3", 3, ""),
    (C5, 1, "component 1 5 0 1 2 3 4 0 2", 2, ""),
    (PATH, 1, "hanging 3 0 3 2 1 0 2", 1, "34"),
    (PATH, 1, "hanging 3 1 3 2 1 0 2", 1, "34"),
    (PATH, 1, "hinge 2 0 2 1 0", 1, "01 34"),
    (PATH, 1, "hinge 2 1 2 1 0", 1, "01 34"),
    ("01 12 23 30 13", 0, "probing 1 1 0 0", 1, "03 23"),
    (f"{C5} 13", 0, "probing 1 1 0 4 1 2 2", 1, "04 23 34"),
    (C5, 0, "fold 1 0 2", 1, "03 04 34"),
    (PATH, 1, "path 1 2 3", 1, "04"),
    ("01 12 23 34 45 56 60", 1, "detour 5 0 4 1 2 3  3 1 2 3  0 4", 1, "04 06 45 56"),
    ("01 23", 0, f"relaxed 2 0 1  1 1  {EDGE_ROW}", 1, "23"),
    (STAR, 1, "forcing 2 1 0 1 0 1 2 3", 1, ""),
    (C4, 0, "window 0  0 2  2 0 1  4 0 2 1 3", 1, "12 23"),
    (TWINS, 0, "twin 0 1 2", 2, "25 26"),
    (f"{TWINS} 34", 0, "twin 0 1 2", 3, ""),
    ("01 02 03 23 14 12", 0, "funnel 0 1", 2, "34"),
    (DESK, 0, "desk 0 1 2 3", 2, "45 46"),
    (DIAMOND, 0, "diamond 0 0 1 5 3 4", 1, "15 35 45"),
    ("01 02 03 12 14 35", 0, "struction 0 1 2 3", 1, "46 56 57 67"),
    (f"{C4} 45", 0, f"dissolved 4 1 0 3 2  2 1 3 {EMPTIES_C4}", 2, "45"),
    (PATH, 1, "simplicial 0; helpers 0 1 1", 0, PATH),
    ("01 12 23 34 45", 1, "hinge 2 0 2 1 0; induced", 1, "34 45"),
]

FORGED = [
    ("00 01", 0, "given 1", "not given"),
    ("01", 0, "given 1", "not given"),
    ("00 01", 0, "simplicial 1", "must be deleted first"),
    (PATH, 0, "overdrawn 1", "not negative"),
    (PATH, 0, "simplicial 0; simplicial 4", "capacity is negative"),
    (C4, 0, "window 0  2 0 1", "too many neighbours"),
    (PATH, 1, "isolated 1", "vertex is not safe"),
    (PATH, 1, "isolated 0", "neighbour is not safe"),
    (PATH, 1, "idle 1", "vertex is not safe"),
    (PATH, 1, "simplicial 1", "not a clique"),
    (f"{clique('012')} 03", 1, "simplicial 3; simplicial 0", "larger capacity"),
    (C5, 0, "domination 0 1", "centre is not dominated"),
    (C5, 1, "domination 0 0", "too few neighbours"),
    (STAR, 1, "crown 0 1", "missing"),
    (STAR, 1, "crown 0 1 1", "repeated"),
    (STAR, 0, "crown 0 1 0 2", "centre is repeated"),
    (PATH, 0, "crown 1 4", "not a neighbour"),
    (PATH, 0, "crown 1 2 3 2", "shared"),
    (PATH, 0, "crown 1 2 2 1", "also a centre"),
    (C5, 0, "lp 0 1", "leaf is not safe"),
    (f"{PATH} 45", 1, "crown 1 0 2", "leaf's neighbour is not safe"),
    (PATH, 0, "component 0 2 0 1 0", "edge leaves"),
    (C4, 0, "component 0 4 0 1 2 3 0", "not a solution"),
    (C4, 0, "component 0 4 0 1 2 3 0 1 2", "smaller solution"),
    (C4, 0, "component 1 4 0 1 2 3 0 1 2", "smaller solution"),
    (C4, 0, "component 2 4 0 1 2 3 0 2", "swept"),
    ("01 23", 0, "component 0 2 0 1 0 2", "not within"),
    (PATH, 1, "hanging 3 0 3 2 1 0 2 1", "smaller solution"),
    (PATH, 1, "hanging 3 0 3 2 1 0 0", "does not let u be kept"),
    (PATH, 1, "hanging 3 0 3 2 1 0 1", "fewer neighbours"),
    (PATH, 1, "hanging 3 1 3 2 1 0 1", "fewer neighbours"),
    (PATH, 1, "hanging 1 0 2 0 1", "u is in the piece"),
    (PATH, 1, "hinge 3 0 3 2 1 0 0", "keeps u"),
    (PATH, 1, "hinge 3 1 3 2 1 0 0", "keeps u"),
    (C5, 0, "probing 0", "no contradiction"),
    (C5, 0, "probing 0 0 1 2", "no contradiction"),
    (C5, 0, "probing 0 0 1 1", "has an obstacle"),
    (C5, 0, "probing 0 0 1 3", "other than w"),
    (C5, 0, "probing 0 0 2 3", "not in Z"),
    (C5, 0, "probing 0 0 1 4", "not undecided"),
    (C5, 0, "probing 0 2 1 1", "not in S"),
    (C5, 1, f"probing 0 0 {NONE} 2", "too few neighbours"),
    ("01", 0, "probing 0 0 1 1 0 1 1", "left over"),
    (STAR, 0, "fold 0 1 2", "two neighbours"),
    (clique("012"), 0, "fold 0 1 2", "adjacent"),
    (C5, 1, "fold 1 0 2", "capacity is not 0"),
    (C5, 1, "detour 2 0 1  0", "empty, or too large"),
    (C5, 1, "detour 3 0 2 1  1 0", "not in the piece"),
    (C5, 1, "detour 3 0 3 1  1 1", "edge leaves the piece"),
    (C5, 1, "detour 3 0 2 1  1 1  0 3", "leaves what stays"),
    (C5, 1, "detour 4 0 3 1 2  2 1 2  0 3", "more than a constant"),
    (C5, 1, "path 0 2 1", "not a path"),
    (C5, 1, "path 0 1 2", "equal or adjacent"),
    (C4, 1, "path 0 1 2", "equal or adjacent"),
    (PATH, 1, "path 0 1 2", "degree is not 2"),
    (PATH, 0, "path 1 2 3", "capacity is not 1"),
    (STAR, 1, "forcing 1 1 0 1 0 1 2", "less than 2"),
    (PATH, 0, "forcing 2 1 1 1 1 0 2", "not a solution"),
    (PATH, 0, "forcing 2 2 1 3 1 1 0 2", "too few levels"),
    (PATH, 0, "forcing 2 2 1 3 1 1 0 2 1 1 0 2", "outside the level before"),
    (PATH, 0, "forcing 2 2 1 3 1 2 1 3", "not within"),
    (PATH, 0, "forcing 4 3 1 2 3 1 1 0 2", "missing"),
    (STAR, 0, "forcing 3 2 0 1 1 0 1 2 3", "leaf is in X0"),
    (f"{TWINS} 15", 0, "twin 0 1 2", "not twins"),
    (TWINS, 0, "twin 0 1 5", "not one of the three"),
    (TWINS, 1, "twin 0 1 2", "needs d = 0"),
    (STAR, 0, "funnel 0 1", "not a clique"),
    (PATH, 0, "funnel 0 2", "not adjacent"),
    (f"{DESK} 02", 0, "desk 0 1 2 3", "without chords"),
    (f"{C4} 04 24 15", 0, "desk 0 1 2 3", "degree 2"),
    (f"{DESK} 37", 0, "desk 0 1 2 3", "more than two"),
    (f"{DESK} 05", 0, "desk 0 1 2 3", "share a neighbour"),
    (f"{DIAMOND} 34", 0, "diamond 0 0 1 5 3 4", "pair is adjacent"),
    (f"{DIAMOND} 46", 0, "diamond 0 0 1 5 3 4", "undecided neighbour"),
    (f"{DIAMOND} 56 67 47", 0, "diamond 0 0 1 5 5 6 7 3 4", "more than two"),
    (DIAMOND, 0, "diamond 0 3 5", "not in Z"),
    ("01 02", 0, "diamond 0 0 1 1 1 2", "already a contradiction"),
    (STAR, 0, "struction 0 1 2 3", "not all"),
    (f"{C4} 34", 0, f"dissolved 4 0 1 2 3  2 1 3 {EMPTIES_C4}", "edge leaves"),
    (f"{C4} 45", 0, f"dissolved 4 0 1 2 3  3 1 3 4 {EMPTIES_C4}", "not within"),
    (C4, 0, f"dissolved 4 0 1 2 3  2 0 1 {EMPTIES_C4}", "not a solution"),
    (C4, 0, f"dissolved 4 0 1 2 3  3 0 1 2 {EMPTIES_C4}", "another offset"),
    (C4, 0, f"dissolved 4 0 2 1 3  2 1 3 {EMPTIES_C4}", "step 0 .merge"),
    (C4, 1, f"dissolved 4 0 1 2 3  2 1 3 {EMPTIES_C4}", "needs d = 0"),
    (C4, 0, f"dissolved 4 0 1 2 3  2 1 3 {EMPTIES_C4} 20 0", "returns to a plain"),
    (C4, 0, "dissolved 4 0 1 2 3  2 1 3  6 4 0 1 2 3", "knows no weights"),
    (C4, 0, "dissolved 4 0 1 2 3  2 1 3  32 2 0 0", "knows no weights"),
    (C4, 0, "dissolved 4 0 1 2 3  2 1 3  0 1 1  0 1 3", "not given"),
    (C4, 0, "dissolved 4 0 1 2 3  2 1 3  28 2 0", "cut short"),
    ("01", 0, "dissolved 2 0 1  1 1  5 2 1 0", "leaves a vertex"),
    ("01 12", 0, f"relaxed 2 0 1  1 1  {EDGE_ROW}", "edge leaves"),
    ("01 23", 0, f"relaxed 2 0 1  2 1 2  {EDGE_ROW}", "not within"),
    ("01", 0, f"relaxed 2 0 1  0  {EDGE_ROW}", "not a solution"),
    ("01", 0, f"relaxed 2 0 1  2 0 1  {EDGE_ROW}", "allows more"),
    ("01", 1, f"relaxed 2 0 1  1 1  {EDGE_ROW}", "allows more"),
    ("01", 0, "relaxed 2 0 1  1 1  0  3 0 0 0 0 0 0  0", "allows more"),
    ("01", 0, "relaxed 2 0 1  1 1  0  3 0 0 0 0 0 4294967295  0", "negative"),
    ("01", 0, "relaxed 2 0 1  1 1  0  2 0 0 1 0  0", "do not fit"),
    ("01", 0, "relaxed 2 0 1  1 1  0  4 0 0 0 0 1 0 0 0  1 256 0", "unknown family"),
    (PATH, 1, "simplicial 0; helpers", "lost capacity"),
    (PATH, 1, "simplicial 0; helpers 3 1 1", "already live"),
    (PATH, 1, "simplicial 0; helpers 5 1 1", "never was a vertex"),
    (PATH, 1, "simplicial 0; helpers 0 1 4", "safe vertex"),
    (PATH, 1, "simplicial 0; simplicial 4; helpers 0 2 1 3", "not a clique"),
    (PATH, 1, "helpers; simplicial 0", "already plain"),
    (C5, 0, "fold 1 0 2; induced", "dropped"),
    (PATH, 1, "simplicial 0; simplicial 0", "not live"),
    (PATH, 1, "simplicial 9", "not live"),
]


@pytest.mark.parametrize(("edges", "d", "steps", "offset", "left"), GENUINE)
def test_genuine_step_has_its_effect(edges, d, steps, offset, left):
    state = run(edges, d, steps)
    assert state.offset == offset
    live = {f"{u}{v}" for u in state.neighbors.live() for v in state.neighbors[u]}
    assert live == {*left.split(), *left[::-1].split()}


@pytest.mark.parametrize(("edges", "d", "steps", "reason"), FORGED)
def test_forged_step_fails(edges, d, steps, reason):
    last = steps.count(";")
    with pytest.raises(sc.CertificateError, match=f"step {last} .*{reason}"):
        run(edges, d, steps)


@pytest.mark.parametrize(
    ("words", "reason"), [([4], "cut short"), ([4, 2, 0], "cut short"), ([99, 0], "unknown kind")]
)
def test_broken_framing_fails(words, reason):
    with pytest.raises(sc.CertificateError, match=reason):
        replay(State(Problem(graph(PATH)._csr, 0)), np.array(words, dtype=np.uint32), set())


@pytest.mark.parametrize("d", [0, 1])
def test_a_long_piece_must_be_solved_exactly(d):
    count = 30
    path = sc.Graph([(v, v + 1) for v in range(count)])._csr
    piece = " ".join(map(str, [0, count, *range(1, count + 1), *range(d + 1, count + 1, d + 2)]))
    with pytest.raises(sc.CertificateError, match="keeps u"):
        replay(State(Problem(path, d)), encode(f"hinge 0 {piece} {count}"), set())
    cycle = sc.Graph([(v, v % count + 1) for v in range(1, count + 1)], count + 1)._csr
    replay(State(Problem(cycle, d)), encode(f"component {piece}"), set())
    with pytest.raises(sc.CertificateError, match="smaller solution"):
        replay(State(Problem(cycle, d)), encode(f"component {piece} {count}"), set())
