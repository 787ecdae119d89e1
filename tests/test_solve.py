"""`solve`: its result, time limits, interrupts, functions as solvers, and bad arguments."""

import _thread
import importlib.util
import pickle
import random
import threading

import networkx as nx
import pytest
import rustworkx as rx
import starcrown as sc
from solving_cases import (
    hopeless,
    is_valid,
    minimum_cover,
    only,
    several_stubborn,
    stubborn,
    wait_until,
)
from starcrown._solve import builtin, process


@pytest.fixture
def engines(monkeypatch):
    """The engine processes that a test starts. None may outlive the call."""
    started = []

    class Recorded(process.EngineProcess):
        def __init__(self, engine):
            super().__init__(engine)
            started.append(self._child)

    monkeypatch.setattr(builtin, "EngineProcess", Recorded)
    yield started
    assert started and all(child.returncode is not None for child in started)
    assert not any(thread.name == "starcrown highs" for thread in threading.enumerate())


def once_started(engines, action):
    threading.Thread(target=lambda: (wait_until(lambda: engines), action())).start()


def test_the_solution_is_in_the_callers_labels():
    G = nx.les_miserables_graph()
    solution = sc.solve(G, d=1)
    assert (solution.size, solution.lower_bound, solution.optimal) == (33, 33, True)
    assert "Valjean" in solution.deleted and is_valid(G, solution.deleted, 1)
    assert pickle.loads(pickle.dumps(solution)) == solution


def test_rustworkx_indices_keep_their_holes():
    graph = rx.generators.path_graph(5)
    graph.remove_nodes_from([0, 1])
    assert sc.solve(graph).deleted == {3}


@pytest.mark.parametrize(("G", "d"), [([], 0), (nx.empty_graph(3), 0), (stubborn(), 10**30)])
def test_nothing_to_delete(G, d):
    assert sc.solve(G, d) == sc.Solution(set(), 0)


def test_loops():
    edges = [("a", "a"), ("a", "b")]
    with pytest.warns(sc.StarcrownWarning) as caught:
        assert sc.solve(edges, d=1).size == 0
    assert len(caught) == 1
    assert sc.solve(edges, d=1, loops="delete") == sc.Solution({"a"}, 1)


@pytest.mark.parametrize("d", range(3))
@pytest.mark.parametrize("time_limit", [0, 0.2])
def test_out_of_time_there_is_a_valid_answer_and_no_claim(time_limit, d):
    G = hopeless()
    solution = sc.solve(G, d, time_limit=time_limit)
    assert is_valid(G, solution.deleted, d)
    assert solution.lower_bound < solution.size < len(G) and not solution.optimal


def test_the_bound_is_true_whenever_time_runs_out():
    G = several_stubborn()
    optimum = len(minimum_cover(G))
    for time_limit in [0, 1e-4, 3e-4, 1e-3, 3e-3, 1e-2, 3e-2]:
        solution = sc.solve(G, time_limit=time_limit)
        assert solution.lower_bound <= optimum <= solution.size
        assert is_valid(G, solution.deleted, 0)


def test_windows_are_used_on_a_sparse_core_if_there_is_time():
    grid, rng = nx.grid_2d_graph(90, 90), random.Random(0)
    roads = [edge for edge in grid.edges if rng.random() < 0.75]
    assert sc.solve(roads, 1, options=only("windows")).stats["windows"].bounds == 1
    assert "windows" not in sc.solve(roads, 1, options=only("windows"), time_limit=1).stats


def test_the_time_limit_ends_the_engine(engines, monkeypatch):
    monkeypatch.setattr(builtin, "HEAD_START_SECONDS", 0)
    G = hopeless()
    assert sc.solve(G, time_limit=3, solver="highs").size < sc.solve(G, time_limit=0).size


def test_ctrl_c_ends_the_engine(engines):
    once_started(engines, _thread.interrupt_main)
    with pytest.raises(KeyboardInterrupt) as caught:
        sc.solve(G := hopeless(), solver="highs")
    assert is_valid(G, caught.value.best.deleted, 0)
    assert caught.value.best.size < sc.solve(G, time_limit=0).size


def test_an_engine_that_dies_is_reported(engines):
    once_started(engines, lambda: engines[0].kill())
    with pytest.raises(sc.SolverError, match=r"the highs engine (was killed|exited)"):
        sc.solve(hopeless(), solver="highs")


def test_an_engine_that_cannot_start_shows_its_error(engines, monkeypatch):
    monkeypatch.setattr(process, "_PROGRAM", "raise SystemExit('no licence')")
    with pytest.raises(sc.SolverError, match=r"status 1; its standard error ends:\n  no licence"):
        sc.solve(hopeless(), solver="highs")


def test_an_engine_that_talks_nonsense_is_not_said_to_be_killed(engines, monkeypatch):
    talk = f"import os; os.write(1, {process.READY!r} + b'cno\\nsense\\n'); "
    monkeypatch.setattr(process, "_PROGRAM", talk + "import sys; sys.stdin.buffer.read()")
    with pytest.raises(sc.SolverError, match="the highs engine sent no answer that can be read"):
        sc.solve(hopeless(), solver="highs")


@pytest.mark.parametrize("time_limit", [None, 600])
def test_a_function_gets_each_component_in_the_callers_type(time_limit):
    G = nx.relabel_nodes(several_stubborn(), "v{}".format)
    seen = []

    def solver(graph):
        seen.append(graph)
        return iter(minimum_cover(graph))

    solution = sc.solve(G, solver=solver, time_limit=time_limit)
    assert solution.size == len(minimum_cover(G)) and is_valid(G, solution.deleted, 0)
    assert len(seen) == 3 and all(nx.is_connected(graph) and set(graph) < set(G) for graph in seen)


def test_other_graph_types_reach_a_function_numbered_from_zero():
    edges = [(f"v{u}", f"v{v}") for u, v in several_stubborn().edges]
    solution = sc.solve(edges, solver=lambda graph: minimum_cover(graph.to_networkx()))
    assert solution.size == len(minimum_cover(nx.Graph(edges)))


def test_a_function_is_not_called_on_an_empty_kernel():
    assert sc.solve(nx.path_graph(9), solver=pytest.fail).optimal


def test_a_function_is_not_taken_to_be_exact_unless_it_gives_a_bound():
    G = stubborn()
    assert not sc.solve(G, solver=minimum_cover).optimal
    assert sc.solve(G, solver=sc.solve).optimal


@pytest.mark.parametrize(
    ("answer", "cause"),
    [
        (lambda graph: [], "not a deletion set: vertex .* keeps"),
        (lambda graph: ["nobody"], "unknown vertex: 'nobody'"),
        (lambda graph: None, "not NoneType"),
        (lambda graph: sc.Solution(set(graph), len(graph)), "the bound of .* is wrong"),
    ],
)
@pytest.mark.parametrize("time_limit", [None, 600])
def test_a_wrong_answer_is_refused(answer, cause, time_limit):
    with pytest.raises(sc.SolverError, match=cause):
        sc.solve(stubborn(), solver=answer, time_limit=time_limit)


@pytest.mark.parametrize("time_limit", [None, 600])
def test_a_functions_own_exception_is_passed_on(time_limit):
    with pytest.raises(ZeroDivisionError):
        sc.solve(stubborn(), solver=lambda graph: 1 / 0, time_limit=time_limit)


def test_a_function_that_hangs_is_left_behind():
    G, release = hopeless(), threading.Event()
    try:
        solution = sc.solve(G, solver=lambda graph: release.wait(), time_limit=0.5)
    finally:
        release.set()
    assert is_valid(G, solution.deleted, 0) and not solution.optimal


@pytest.mark.parametrize(
    ("options", "error", "cause"),
    [
        ({"solver": "gurobi"}, ValueError, "'auto', 'highs', 'cpsat'"),
        ({"solver": None}, TypeError, "a name or a function"),
        ({"executor": 4}, TypeError, "Executor"),
        ({"time_limit": -1}, ValueError, "non-negative"),
        ({"time_limit": float("nan")}, ValueError, "non-negative"),
        ({"time_limit": "5"}, TypeError, "seconds"),
        ({"d": 1.5}, TypeError, "integer"),
    ],
)
def test_bad_arguments_are_refused_even_where_the_kernel_is_empty(options, error, cause):
    with pytest.raises(error, match=cause) as caught:
        sc.solve([(0, 1)], **options)
    assert isinstance(caught.value, sc.StarcrownError)


def test_cpsat_without_the_extra(monkeypatch):
    monkeypatch.setattr(importlib.util, "find_spec", lambda name: None)
    with pytest.raises(sc.MissingExtraError, match="ortools"):
        sc.solve([(0, 1)], solver="cpsat")
