"""Each engine on its own and inside `solve`, against brute force."""

import contextlib
import importlib
import os
import random

import networkx as nx
import numpy as np
import pytest
import starcrown as sc
from solving_cases import (
    METHODS,
    alone,
    brute_force,
    hopeless,
    is_valid,
    minimum_cover,
    only,
    several_stubborn,
    small_graph,
    stubborn,
)
from starcrown._input.instance import Instance
from starcrown._input.problem import Problem
from starcrown._native.solve import Solver
from starcrown._solve import builtin, model, solving
from starcrown._solve.deadline import Deadline
from starcrown._solve.process import EngineProcess
from starcrown._solve.run import Steering
from starcrown._solve.search import Search
from starcrown._solve.settings import Settings


def require(engine):
    if engine == "cpsat":
        pytest.importorskip("ortools")


def unreduced(problem, settings=Settings(), **more):  # noqa: B008
    search = Search(Solver(problem, settings, only=(), **more), settings, Deadline(None))
    search.reduce()
    return search


def greedy(problem):
    return unreduced(problem).solver.finish()[0]


def task_for(G, capacities, seconds=None):
    problem = Problem(sc.Graph(G)._csr, np.array(capacities, dtype=np.uint32))
    return model.Task(problem, greedy(problem), seconds)


def fits(G, kept, capacities):
    return bool((kept * (nx.to_numpy_array(G) @ kept) <= capacities).all())


def check_findings(G, capacities, findings, optimum):
    """Every finding is true, and the last settles the matter."""
    for kept, limit in findings:
        assert kept is None or fits(G, kept, capacities)
        assert limit is None or limit >= optimum
    assert findings[-1].kept.sum() == findings[-1].limit == optimum


@pytest.mark.parametrize("d", range(4))
@pytest.mark.parametrize("engine", ["highs", "cpsat"])
def test_an_integer_program_alone_finds_the_optimum(engine, d):
    require(engine)
    solve = importlib.import_module(f"starcrown._solve.{engine}").solve
    for seed in range(30):
        rng = random.Random(seed)
        G = small_graph(rng)
        capacities = [rng.randint(0, d) if seed % 2 else d for _ in G]
        findings = []
        solve(task_for(G, capacities), findings.append)
        check_findings(G, capacities, findings, len(G) - len(brute_force(G, capacities)))


def weighted_problem(rng, scale):
    """A small problem with weights and pins, and the most weight that it can keep."""
    G = small_graph(rng, most=10)
    capacities = np.array([rng.randint(0, 2) for _ in G], dtype=np.uint32)
    weights = [rng.choice([1, scale]) * rng.randint(1, 9) + rng.randint(0, 1) for _ in G]
    pinned = np.array([0] * rng.randint(0, min(1, len(G))), dtype=np.uint32)
    sets = np.arange(2 ** len(G))[:, None] >> np.arange(len(G)) & 1
    valid = (sets * (sets @ nx.to_numpy_array(G)) <= capacities).all(1) & sets[:, pinned].all(1)
    weights = np.array(weights, dtype=object if scale > 2**40 else np.int64)
    return Problem(sc.Graph(G)._csr, capacities, weights, pinned), max(sets[valid] @ weights)


@pytest.mark.parametrize("scale", [1, 1000, 10**9, 10**24])
@pytest.mark.parametrize("engine", ["highs", "cpsat"])
def test_an_engine_is_believed_no_further_than_its_range(engine, scale):
    require(engine)
    solve = importlib.import_module(f"starcrown._solve.{engine}").solve
    for seed in range(20):
        problem, optimum = weighted_problem(random.Random(seed), scale)
        findings = []
        solve(model.Task(problem, greedy(problem), None), findings.append)
        assert all(limit is None or limit >= optimum for _, limit in findings)
        kept, limit = findings[-1]
        assert kept[problem.pinned].all()
        assert scale > 1000 or problem.weights[kept].sum() == limit == optimum


@pytest.mark.parametrize("scale", [1, 10**24])
@pytest.mark.parametrize("engine", builtin.ENGINES)
def test_every_engine_ends_at_the_weighted_optimum(engine, scale):
    require(engine)
    for seed in range(20):
        problem, optimum = weighted_problem(random.Random(seed), scale)
        search = unreduced(problem, builtin.settings_for(engine, problem, Settings()))
        builtin.run(search, engine)
        kept, limit, _ = search.solver.finish()
        assert problem.weights[kept].sum() == limit == optimum


@pytest.mark.parametrize("seed", range(8))
def test_the_native_search_alone_agrees_with_highs(seed):
    """These are too large for brute force."""
    rng = np.random.default_rng(seed)
    G = (
        nx.random_regular_graph(4, 56, seed=seed)
        if seed % 2
        else nx.triangular_lattice_graph(7, 14)
    )
    weights = rng.integers(1, 30, len(G)) if seed % 4 < 2 else None
    problem = Problem(sc.Graph(G)._csr, rng.integers(0, 3, len(G), dtype=np.uint32), weights)
    findings = []
    solve = importlib.import_module("starcrown._solve.highs").solve
    solve(model.Task(problem, greedy(problem), None), findings.append)
    optimum = findings[-1].limit
    for method in METHODS:
        search = unreduced(problem, alone(method, work_limit=0.02))
        search.run()
        weight, limit = search.solver.standing()
        assert weight <= optimum <= limit, method
    (search := unreduced(problem)).run()
    assert search.solver.standing() == (optimum, optimum)


@pytest.mark.parametrize(
    "method", ["branching", "elimination", "lp", "branch_and_cut", "minibuckets"]
)
def test_each_bound_alone_comes_near_the_optimum_of_highs(method):
    solve = importlib.import_module("starcrown._solve.highs").solve
    for seed in range(4):
        rng = np.random.default_rng(seed)
        G = nx.triangular_lattice_graph(4, 16)
        weights = rng.integers(1, 30, len(G)) if seed % 2 else None
        problem = Problem(sc.Graph(G)._csr, rng.integers(0, 3, len(G), dtype=np.uint32), weights)
        findings = []
        solve(model.Task(problem, greedy(problem), None), findings.append)
        optimum = findings[-1].limit
        search = unreduced(problem, alone(method), target=int(1.1 * optimum) + 1)
        search.run()
        _, limit, stats = search.solver.finish()
        assert optimum <= limit <= 1.1 * optimum
        assert [name for name, _, _, bounds, *_ in stats if bounds and name != "rules"] == [method]


def test_highs_is_believed_only_as_far_as_its_tolerance_allows():
    def limit(weights, bound):
        problem = Problem(sc.Graph(nx.path_graph(len(weights)))._csr, 0, np.array(weights))
        believed = model.Objective.of(problem, "highs").limit(bound)
        return believed, model.is_within_range(problem, "highs")

    assert limit([1, 2] * 500, 999.9999) == limit([1, 2] * 500, 1000.0) == (1000, True)
    assert limit([59_999, 60_000] * 500, 30_000_000.0) == (30_000_120, False)


def test_auto_starts_no_engine(monkeypatch):
    monkeypatch.setattr(builtin, "HEAD_START_SECONDS", 0)
    monkeypatch.setattr(builtin, "Driver", None)
    assert "highs" not in sc.solve(hopeless(), work_limit=0.1).stats


def test_a_bound_for_one_component_that_a_solution_later_beats_is_an_error():
    search = unreduced(Problem(sc.Graph(several_stubborn())._csr, 0), alone("annealing"))
    first = search.solver.open_components()[0]
    search.record(first, model.Finding(limit=int(search.task(first).kept.sum())), "function")
    best = np.ones(100, dtype=np.bool_)
    best[list(minimum_cover(stubborn()))] = False
    with pytest.raises(sc.SolverError, match='the bound of "function" is wrong'):
        search.record(first, model.Finding(best), "function")


@pytest.mark.parametrize("engine", ["highs", "cpsat"])
def test_one_process_serves_several_tasks_and_streams_true_bounds(engine):
    require(engine)
    process = EngineProcess(engine)
    try:
        for seed in range(3):
            G = nx.gnp_random_graph(45, 0.2, seed=seed)
            findings = list(process.solve(task_for(G, [0] * 45)))
            check_findings(G, 0, findings, 45 - len(minimum_cover(G)))
            assert len(findings) > 1
    finally:
        process.close()


@pytest.mark.parametrize(
    "talk", ["print('hello')", "print('no end', end='', flush=True)", "print('x' * 10**6)"]
)
def test_a_sitecustomize_that_prints_does_no_harm(talk, tmp_path, monkeypatch):
    (tmp_path / "sitecustomize.py").write_text(f"open({str(tmp_path / 'ran')!r}, 'w'); {talk}")
    monkeypatch.setenv("PYTHONPATH", str(tmp_path))
    G = nx.petersen_graph()
    with contextlib.closing(EngineProcess("highs")) as process:
        check_findings(G, 0, list(process.solve(task_for(G, [0] * 10))), 4)
    assert (tmp_path / "ran").exists()


@pytest.mark.parametrize(("granted", "workers"), [(2, 8), (12, 12)])
def test_cpsat_keeps_to_its_cores_and_avoids_a_faulty_presolve(granted, workers, monkeypatch):
    cp_model = pytest.importorskip("ortools.sat.python.cp_model")
    solver = cp_model.CpSolver()
    monkeypatch.setattr(cp_model, "CpSolver", lambda: solver)
    monkeypatch.setattr(os, "cpu_count", lambda: 128)
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: set(range(granted)), raising=False)
    solve = importlib.import_module("starcrown._solve.cpsat").solve
    solve(task_for(nx.petersen_graph(), [0] * 10), lambda finding: None)
    assert solver.parameters.num_workers == workers
    assert solver.parameters.presolve_inclusion_work_limit == 0


@pytest.mark.parametrize("d", range(4))
@pytest.mark.parametrize("engine", [*builtin.ENGINES, "function"])
def test_solve_agrees_with_brute_force(engine, d):
    """All the rules would leave nothing of graphs this small, so only some are used."""
    require(engine)
    solver = (lambda graph: brute_force(graph, d)) if engine == "function" else engine
    left = with_helpers = 0
    for seed in range(100):
        G = small_graph(random.Random(seed), most=13)
        instance, steering = Instance.from_arguments(G, d, "warn"), Steering(only=["simplicial"])
        run = solving.begin(instance, solver, Deadline(None), steering)
        run.reduce()
        kernel, (deleted, bound, *_) = run.kernel, solving.search(run, solver)
        optimum = len(brute_force(G, d))
        assert is_valid(G, deleted.tolist(), d)
        assert len(deleted) == optimum == sc.solve(G, d, solver=solver).size
        assert bound <= optimum if engine == "function" else bound == optimum
        left += len(kernel.vertices) > 0
        with_helpers += kernel.reduction["num_helpers"] > 0
    assert left >= 20
    assert with_helpers >= 5 or d == 0


@pytest.mark.parametrize("engine", ["highs", "cpsat"])
def test_the_driver_alone_closes_every_component(engine, monkeypatch):
    require(engine)
    monkeypatch.setattr(builtin, "HEAD_START_SECONDS", 0)
    G = nx.disjoint_union_all(nx.gnp_random_graph(25, 0.3, seed=seed) for seed in range(4))
    solution = sc.solve(G, solver=engine, options={**only(), "rules": False})
    assert solution.optimal and solution.size == len(minimum_cover(G))
    assert solution.stats[engine].closed == 4


@pytest.mark.parametrize("engine", builtin.ENGINES)
def test_a_graph_that_survives_the_rules(engine):
    require(engine)
    G = stubborn()
    assert sc.kernelize(G).num_vertices > 40
    solution = sc.solve(G, solver=engine)
    assert solution.optimal and is_valid(G, solution.deleted, 0)
    assert solution.size == len(minimum_cover(G))
