"""With weights, bounds and pins: genuine steps pass, and forged ones fail for the right reason."""

import numpy as np
import pytest
import starcrown as sc
import test_check_steps as unweighted
from starcrown import check
from starcrown._input.arrays import NONE
from starcrown._input.problem import Problem
from starcrown.check import transfer
from starcrown.check.replay import KINDS, replay
from starcrown.check.state import State
from test_check_steps import C5, PATH, STAR, clique, encode, graph

TRIANGLE = clique("012")


def words(*values):
    return np.array(values, dtype=np.uint32)


def problem(edges, d, weights):
    """`d` may be text with a digit for each vertex. Among the `weights`, "*" marks a pin.

    If they are only "*" and ".", the problem has no weights.
    """
    marks = weights.split()
    numbers = None if "." in marks else np.array([int(m.strip("*") or 1) for m in marks], object)
    bounds = words(*map(int, d)) if isinstance(d, str) else d
    pinned = words(*(v for v, mark in enumerate(marks) if "*" in mark))
    return Problem(graph(edges)._csr, bounds, numbers, pinned)


def run(edges, d, weights, steps):
    state = State(posed := problem(edges, d, weights))
    replay(state, encode(steps), set(posed.graph.loops.tolist()))
    return state


# The problem, the steps, and what they lead to: the offset, and each vertex:weight:capacity.
GENUINE = [
    ("00 01 12", 0, "4 -2 1", "given 0; worthless 1", 2, "2:1:0"),
    ("01 12", 0, "0 -2* 1", "worthless 0", 0, "1:inf:0 2:1:0"),
    ("01 12", 0, "2 5 3", "worth 1", 5, ""),
    ("01 12", 0, f"{10**400} * 3", "worth 1", 10**400 + 3, ""),
    ("01 02 03", 2, "9 2 7 2", "worth 1", 0, "0:9:1 2:7:2 3:2:2"),
    ("01 02 03", 1, "2 2 7 *", "worth 1", 0, "0:2:0 2:7:1 3:inf:1"),
    ("01 12", 0, "2 5 3", "exchange 0 0 1 1", 2, "1:5:0 2:3:0"),
    ("01 12 23", 0, "2 2 3 3", "exchange 0 0 1 2 2 3 3", 2, "1:2:0 2:3:0 3:3:0"),
    ("01 02 03", 1, "9 2 3 4", "surplus 0 1 2", 5, "0:4:1 3:4:1"),
    ("01 02 03", "1001", "5 2 3 1", "surplus 0 1 2", 5, "1:2:0 2:3:0 3:1:1"),
    ("01 02 03", 1, "* . . .", "surplus 0 1 2", 2, "0:inf:1 3:1:1"),
    ("01 02", 1, "3 3 4", "shares 0 2 1 1 3 2 1 4", 3, "1:3:1 2:4:1"),
    ("01", 0, f"{2**32} {2**32 + 1}", "shares 0 1 1 2 1 1", 2**32, f"1:{2**32 + 1}:0"),
    ("01 02 03", 2, "9 3 1 1", "leaves 0 0 2 0 2 1 2", 0, "0:9:2 3:1:2 4:3:1 5:1:1"),
    ("01 02 03", 2, "9 * 1 1", "leaves 0 1 2 1 2 1 2", 0, "0:9:1 3:1:2 4:1:1"),
    ("01 12", 0, "9 5 2", "leaves 0 0 0 0 2 1 2", 5, "0:6:0"),
    ("01 12", 1, "* . .", "leaves 0 0 0 0 2 1 2", 1, "0:inf:1"),
    ("01 02", 0, "4 2 3", "merge 1 2", 0, "0:4:0 1:5:0"),
    ("01 02", 0, "4 2 3", f"sets 0 {NONE} 2 1 2", 4, "3:1:0"),
    ("01 02 13", 0, "2 3 5 1", "sets 0 1 2 1 2 2 1 2", -1, "1:6:0 2:3:0 3:1:0"),
    ("01 02 13", 0, "2 3 5 3", "sets 0 2 2 1 2", 2, "2:6:0 3:3:0"),
    ("01 12", "012", "1 1 1", "simplicial 2; bounds", 0, "0:1:0 1:1:0"),
    (TRIANGLE, 1, "2 2 1", "simplicial 0", 0, "1:2:0 2:1:0"),
    ("01 02", 0, "2 2 1", "domination 0 1", 2, "1:2:0 2:1:0"),
    ("01 12", 0, "1 3 1", "component 0 3 0 1 2 0 2", 2, ""),
    ("01", 1, "2 2", "hanging 0 0 1 1", 0, "0:2:0"),
    ("01 12", 0, "1 3 2", "hinge 2 1 2 0 1 0", 2, "0:1:0 1:3:0"),
]

FORGED = [
    ("00 01", 0, "* 1", "given 0", "pinned"),
    ("01", 0, "1 1", "worthless 0", "weight is positive"),
    ("01", 0, "-1* 1", "worthless 0", "weight is positive"),
    ("01", 0, "0 1", "simplicial 1", "not positive"),
    ("01", 0, "0 1", "helpers", "not positive"),
    ("01", 0, "* *", "simplicial 0; overdrawn 1", "pinned"),
    (TRIANGLE, 1, "1 2 2", "simplicial 0", "heavier"),
    ("01", 0, ". *", "simplicial 0", "heavier"),
    ("01 02", 0, "2 1 2", "domination 0 1", "not dominated"),
    ("01 02", 1, "2 1 2", "domination 0 0", "too few"),
    ("01 12", 0, "1 3 1", "component 0 3 0 1 2 1", "smaller solution"),
    ("01 12", 0, ". * .", "component 0 3 0 1 2 1", "D has a pinned"),
    ("01", 1, "2 1", "hanging 0 0 1 1", "fewer neighbours"),
    ("01", 1, "* 9", "hanging 0 1 1 1", "fewer neighbours"),
    ("01 12", 0, "1 3 3", "hinge 2 0 2 0 1 0", "keeps u"),
    (STAR, 1, "1 1 1 1 1", "crown 0 1 2", "no weights or pins"),
    (C5, 0, ". . . * .", "fold 1 0 2", "no weights or pins"),
    (C5, "00001", ". . . . .", "struction 1 0 2", "needs d = 0"),
    ("01 12", 1, "1 9 1", "worth 1", "tight"),
    ("01 12", 0, "2 4 3", "worth 1", "lighter"),
    ("01 02 03", 2, "9 2 7 3", "worth 1", "lighter"),
    ("01 02", 1, "* 9 *", "worth 1", "lighter"),
    ("01", 0, "* *", "worth 1", "pinned"),
    ("01 12", 0, "2 4 3", "exchange 0 0 1 1", "has an obstacle"),
    ("01 12", 0, "3 2 3", "exchange 0 0 1 2", "other than w"),
    ("01 02 13 23", 1, "1 1 1 1", f"exchange 0 0 {NONE} 3", "too few neighbours"),
    ("01 02", 0, "1 * 1", "surplus 0 1", "leaf is pinned"),
    ("01 12", 0, "1 1 1", "surplus 0 1", "not a leaf"),
    ("01 02 03", 1, "9 2 4 3", "surplus 0 1 2", "as heavy"),
    ("01 02", "110", "9 2 3", "surplus 0 1", "as heavy"),
    ("01 02 23", 1, "9 2 3 1", "surplus 0 1", "as heavy"),
    ("01 02", 1, "3 3 4", "shares 0 2 1 1 2 2 1 4", "fall short"),
    ("01 02", 0, "1 1 1", "shares 1 1 0 1 1 2 1 0 1 1", "more than its weight"),
    ("01 02", 0, "1 1 1", "shares 0 1 1 1 1 0 1 2 1 1", "centre is repeated"),
    ("01", 0, "1 2", "shares 0 2 1 1 1 1 1 1", "listed twice"),
    ("01 23", 0, "1 1 1 1", "shares 0 1 2 1 1", "not a neighbour"),
    ("01", 0, "1 1", "shares 0 1 1 1 1 1 1 0 1 1", "also a centre"),
    ("01 12", 0, "1 1 1", "shares 0 1 1 1 1", "leaf is not safe"),
    ("01", 0, "* *", "shares 0 1 1 1 9", "fall short"),
    ("01", 1, "9 1", "leaves 0 0 2 0 1 1", "do not ascend"),
    ("01", 1, "9 1", "leaves 0 1 0 0 1 1", "do not ascend"),
    ("01", 0, "2 2", "leaves 0 0 0 0 1 1", "no cheaper"),
    ("01", 1, "9 1", "leaves 0 0 0 0 1 1", "more neighbours than k"),
    ("01", 1, "9 1", "leaves 0 1 1 0 1 1", "fewer neighbours than i"),
    ("01", 1, "9 *", "leaves 0 0 1 0 1 1", "not finite and positive"),
    ("01", 2, "9 1", "leaves 0 0 2 0 1 1", "not finite and positive"),
    ("01 02 13 23", "2110", "99 3 3 2", "leaves 0 0 2 0 3 1 2 3", "exceeds the one before"),
    ("01", 1, "* .", "leaves 0 0 1 0 1 1", "needs an input with weights"),
    ("01 02", 0, "1 1 *", "merge 1 2", "pinned"),
    ("01 02", 0, "1 * 1", "merge 1 2", "pinned"),
    ("01 02 23", 0, "1 1 1 1", "merge 1 2", "other neighbours"),
    ("01 02", 1, "1 1 1", "merge 1 2", "needs d = 0"),
    ("01 02", 0, ". . .", "merge 1 2", "needs an input with weights"),
    ("01 02", 0, ". . .", f"sets 0 {NONE} 2 1 2", "needs an input with weights"),
    ("01", 0, "1 *", "sets 0 1 1 1", "pinned"),
    ("01", 0, "* 1", "sets 0", "pinned"),
    ("01 12", 0, "1 2 2", "sets 0 2 1 2", "not a neighbour"),
    (TRIANGLE, 0, "1 2 2", "sets 0 1 2 1 2", "not independent"),
    ("01", 0, "2 2", "sets 0 1 1 1", "too light"),
    (TRIANGLE, 0, "1 2 2", "sets 0 2 1 1", "not in its set"),
    ("01 02", 0, "1 2 2", "sets 0 1 1 1 1 2 1 2", "two sets"),
    ("01 02", 0, "4 2 3", "sets 0", r"heavy set \[1, 2\]"),
    ("01 02 13", 0, "2 3 5 4", "sets 0 2 2 1 2", r"heavy set \[2\]"),
    ("01 02 13", 0, "2 3 5 *", "sets 0 2 2 1 2", r"heavy set \[2\]"),
    ("01", "01", "1 1", "helpers", "bound for each vertex"),
    ("01", 0, "1 1", "bounds", "one d"),
    (PATH, 1, "1 1 1 1 1", "simplicial 0; simplicial 4; helpers 0 2 1 3", "not a clique"),
    ("01 02", 0, "4 2 3", "merge 1 2; induced", "dropped"),
]


@pytest.mark.parametrize("case", GENUINE, ids=[case[3] for case in GENUINE])
def test_genuine_step_has_its_effect(case):
    state = run(*case[:4])
    live = [f"{v}:{state.weight[v]}:{state.capacity[v]}" for v in sorted(state.neighbors.live())]
    assert (state.offset, " ".join(live)) == case[4:]


@pytest.mark.parametrize(("edges", "d", "weights", "steps", "reason"), FORGED)
def test_forged_step_fails(edges, d, weights, steps, reason):
    with pytest.raises(sc.CertificateError, match=f"step {steps.count(';')} .*{reason}"):
        run(edges, d, weights, steps)


@pytest.mark.parametrize("table", ["GENUINE", "FORGED"])
def test_every_kind_has_a_case(table):
    proofs = [case[2] for case in vars(unweighted)[table]] + [case[3] for case in globals()[table]]
    assert {proof.split(";")[-1].split()[0] for proof in proofs} == set(KINDS)


def test_a_neighbourhood_with_too_many_sets_is_refused(monkeypatch):
    case = STAR, 0, "1 2 2 2 2", "sets 0 1 4 1 2 3 4"
    run(*case)
    monkeypatch.setattr(transfer, "MAX_SETS", 10)
    with pytest.raises(sc.CertificateError, match="too many"):
        run(*case)


def test_the_row_of_a_hub_is_read_where_the_price_needs_it():
    count = 100_000
    star = sc.Graph([(0, v) for v in range(1, count + 1)])._csr
    weights = np.array([count**2, *range(count, 0, -1)])
    state = State(Problem(star, 2, weights))
    replay(state, encode(";".join(f"surplus 0 {v}" for v in range(count, count // 2, -1))), set())
    replay(state, encode("worth 2"), set())
    with pytest.raises(sc.CertificateError, match="lighter"):
        replay(state, encode("worth 3"), set())


# Keeping 0 costs vertices 1 and 2 a unit of capacity each, which one helper takes again.
FORK = "01 02 13 14 25 26"
CLAIMS = {
    "weights": (2, "9 2 3 1 1 1 1", "helpers 0 2 1 2", {"weights": [2, 3, 1, 1, 1, 1, 5]}),
    "pins": (2, "9 2 3 -4* 1 1 1", "helpers 0 2 1 2", {"weights": [2, 3, -4, 1, 1, 1, 1]}),
    "only pins": (2, "* . . * . . .", "helpers 0 2 1 2", {}),
    "bounds": ("2210000", "9 2 3 1 1 1 1", "bounds", {"weights": [2, 3, 1, 1, 1, 1]}),
}


def check_claim(name, **changes):
    d, weights, ending, claim = CLAIMS[name]
    ids = words(1, 2, 3, 4, 5, 6, *[0] * (name != "bounds"))
    claim = {"pinned": [2, 6] if "pins" in name else [], "capacities": [1, 0, 0, 0, 0, 0], **claim}
    claim = {key: np.array(row) for key, row in (claim | changes).items() if row is not None}
    kernel = graph("02 03 14 15" + " 06 16" * (name != "bounds"))._csr
    claim.update(graph=kernel, ids=ids, vertices=ids, offset=0, steps=encode(f"worth 0; {ending}"))
    check.check_reduction(problem(FORK, d, weights), words(), False, claim)


@pytest.mark.parametrize(
    ("name", "changes", "reason"),
    [
        ("weights", {"weights": [2, 3, 1, 1, 1, 1, 4]}, "other weights"),
        ("weights", {"weights": None}, "other weights"),
        ("weights", {"pinned": [6]}, "other pins"),
        ("pins", {"weights": [2, 3, 4, 1, 1, 1, 1]}, "other weights"),
        ("pins", {"pinned": [2]}, "other pins"),
        ("only pins", {"weights": [2] * 7}, "other weights"),
        ("only pins", {"pinned": None}, "other pins"),
        ("bounds", {"capacities": [2, 0, 0, 0, 0, 0]}, "other capacities"),
        ("bounds", {"capacities": [1, 0, 0, 0, 0]}, "lacks a bound"),
        ("bounds", {"capacities": None}, "lacks a bound"),
    ],
)
def test_a_proof_must_arrive_at_the_weights_pins_and_bounds(name, changes, reason):
    check_claim(name)
    with pytest.raises(sc.CertificateError, match=reason):
        check_claim(name, **changes)
