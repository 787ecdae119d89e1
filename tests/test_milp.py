"""A kernel's integer program, as arrays and as files, has the optimum that brute force finds."""

import io
import json
import random
import sys
from decimal import Decimal
from pathlib import Path

import highspy
import networkx as nx
import numpy as np
import pytest
import starcrown as sc
from scipy.optimize import milp
from solving_cases import brute_force, is_valid, small_graph
from starcrown._input.instance import Instance
from starcrown._input.labels import Labels
from starcrown._reduce.reduction import reduce_instance
from starcrown.formats.solutions import SolutionFile
from starcrown.kernel import kernel_of
from starcrown.milp import write_model
from test_cli import LESMIS, run  # noqa: F401

HIGHS = """
import sys, highspy
solver = highspy.Highs()
solver.setOptionValue("threads", 1)
solver.readModel(sys.argv[1])
solver.run()
solver.writeSolution(sys.argv[2], 0)
"""


def cases(count):
    """Few rules run, so that kernels are left, often with helpers."""
    rng = random.Random(count)
    for _ in range(count):
        G = nx.relabel_nodes(small_graph(rng, 11), str)
        d = rng.choice([0, 1, 2, {v: rng.randint(0, 3) for v in G}])
        weight = rng.choice([None, {v: Decimal(rng.randint(-2, 30)) / 4 for v in G}])
        keep = rng.choice([[], ["0"]])
        instance = Instance.from_arguments(G, d, "warn", weight=weight, keep=keep)
        kernel = reduce_instance(instance, only=rng.choice([[], ["simplicial"]]))
        weigh = len if weight is None else lambda deleted, w=weight: sum(map(w.get, deleted))
        yield G, d, kernel_of(kernel), weigh, weigh(brute_force(G, d, weight, keep))


def test_the_arrays_have_the_optimum():
    solved = with_helpers = 0
    for G, d, kernel, weigh, optimum in cases(120):
        model, x = kernel.to_milp(), []
        assert model.A.shape == (len(model.b), len(model.vertices))
        assert list(model.vertices) == list(kernel.graph)[: len(model.c)]
        if kernel.num_vertices:
            arrays = {key: getattr(model, key) for key in ("constraints", "bounds", "integrality")}
            x = milp(model.c, **arrays, options={"mip_rel_gap": 0}).x
            solved += 1
            with_helpers += len(x) < kernel.num_vertices
        deleted = model.lift(x)
        assert is_valid(G, deleted, d)
        assert weigh(deleted) == optimum == kernel.offset + model.c @ np.round(x)
    assert solved > 60 and with_helpers > 0


@pytest.mark.parametrize("format", ["lp", "mps"])
def test_the_files_have_the_optimum(format, tmp_path):
    path = tmp_path / f"kernel.{format}"
    for _, _, kernel, _, optimum in cases(60):
        with path.open("wb") as file:
            write_model(file.write, kernel._reduced, format)
        solver = highspy.Highs()
        solver.setOptionValue("output_flag", False)
        # The first run in a process fixes this number, and other tests ask for 1.
        solver.setOptionValue("threads", 1)
        assert solver.readModel(str(path)) == highspy.HighsStatus.kOk
        solver.run()
        assert solver.getLp().integrality_ == [highspy.HighsVarType.kInteger] * solver.getNumCol()
        assert kernel.offset + solver.getObjectiveValue() == pytest.approx(float(optimum))


def test_the_model_is_stronger_than_a_row_for_each_edge():
    model = sc.decompose(nx.complete_graph(8)).to_milp()
    assert milp(model.c, constraints=model.constraints, bounds=model.bounds).fun == pytest.approx(7)


@pytest.mark.parametrize(
    ("x", "cause"),
    [
        (None, "found no solution"),
        ([1, 1], "must have the shape"),
        ([0.5, 1, 1], r"x\[0\] is 0.5"),
        ([1, np.nan, 1], r"x\[1\] is nan"),
        ([1, 0, 0], "not a deletion set"),
        ({1, 2}, "array of numbers"),
    ],
)
def test_wrong_values_are_refused(x, cause):
    with pytest.raises(sc.StarcrownError, match=cause):
        sc.decompose(nx.complete_graph(3)).to_milp().lift(x)


def test_without_scipy(monkeypatch):
    monkeypatch.setitem(sys.modules, "scipy.optimize", None)
    with pytest.raises(sc.MissingExtraError, match="pip install scipy"):
        sc.decompose([]).to_milp()


@pytest.mark.parametrize("format", ["lp", "mps"])
def test_kernel_highs_lift(run, format, monkeypatch):  # noqa: F811
    name, flags = f"kernel.{format}", [LESMIS, "-d", 1, "--rules", "paper", "--map", "m"]
    assert f"pass --to {format}" in run("kernel", *flags, "-o", name)[2]
    assert run("kernel", *flags, "-o", name, "--to", format)[0] == 0
    assert max(map(len, Path(name).read_text().splitlines())) < 255
    monkeypatch.setattr(sys, "argv", ["", name, "kernel.sol"])
    exec(HIGHS, {})
    assert json.loads(run("lift", "m", "kernel.sol", "--json")[1])["size"] == 33


def positions(text):
    return SolutionFile(io.BytesIO(text.encode())).positions(Labels(range(1, 4))).tolist()


@pytest.mark.parametrize(
    "text",
    [
        "# Objective value = 2\nx1 1\nx2 -0\nx3 9.9999999e-01\n",
        "objective value:   2\nx3      1 \t(obj:1)\nx1      1 \t(obj:1)\n",
        "Optimal - objective value 2.00000000\n      0 x1     1     1\n      2 x3     1     1\n",
        " 1 r1  2  2\n\n 1 x1  *  1  0  1\n 2 x2  *  0  0  1\n 3 x3  *  1  0  1\n",
    ],
)
def test_each_solvers_file_is_read(text):
    assert positions(text) == [0, 2]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("x1 0.5", "not 0 or 1"),
        ("x1 one", "not 0 or 1"),
        ("x1 1\nx1 0", "second value"),
        ("x4 1", "x4 is no vertex"),
        ("x0 1", "x0 is no vertex"),
    ],
)
def test_a_damaged_file_is_refused(text, cause):
    with pytest.raises(sc.InputError, match=cause):
        positions(text)


@pytest.mark.parametrize("power", [-12, -9, 20, 30])
def test_extreme_weights_are_scaled(power, tmp_path):
    rng, G = random.Random(power), nx.petersen_graph()
    weight = {v: Decimal(rng.randint(10, 30)).scaleb(power) for v in G}
    optimum = sum(map(weight.get, brute_force(G, 1, weight, [])))
    kernel = kernel_of(
        reduce_instance(Instance.from_arguments(G, 1, "warn", weight=weight), only=[])
    )
    with pytest.warns(sc.StarcrownWarning, match=f"times 1e{-power}"):
        model = kernel.to_milp()
    arrays = {key: getattr(model, key) for key in ("constraints", "bounds", "integrality")}
    result = milp(model.c, **arrays, options={"mip_rel_gap": 0})
    assert sum(map(weight.get, model.lift(result.x))) == optimum
    assert result.fun / model.scale == pytest.approx(float(optimum), abs=0)
    for format in ("lp", "mps"):
        path, answer = tmp_path / f"kernel.{format}", tmp_path / "answer"
        with path.open("wb") as file, pytest.warns(sc.StarcrownWarning):
            write_model(file.write, kernel._reduced, format)
        assert f"Multiply by 1e{power}" in path.read_text()
        exec(HIGHS.replace("sys.argv", repr(["", str(path), str(answer)])), {})
        deleted = SolutionFile(answer).positions(Labels(range(1, 11)))
        assert sum(map(weight.get, kernel._reduced.lift(deleted).tolist())) == optimum


@pytest.mark.parametrize("format", ["lp", "mps"])
def test_an_empty_kernel_goes_through_a_solver_too(run, format, monkeypatch):  # noqa: F811
    assert (
        "0 vertices" in run("kernel", LESMIS, "--map", "m", "--to", format, "-o", f"k.{format}")[2]
    )
    monkeypatch.setattr(sys, "argv", ["", f"k.{format}", "kernel.sol"])
    exec(HIGHS, {})
    assert json.loads(run("lift", "m", "kernel.sol", "--json")[1])["size"] == 42


def test_metis_warns_of_weights_past_32_bits():
    with pytest.warns(sc.StarcrownWarning, match="32 bits"):
        sc.write_graph([(0, 1)], io.BytesIO(), "metis", weight=[2**30, 2**30])
