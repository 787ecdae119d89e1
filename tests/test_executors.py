"""`solve` on thread pools, process pools and a Dask cluster."""

import concurrent.futures
import multiprocessing
import os
import pickle
import sys
import time
from concurrent.futures import Executor, Future, ProcessPoolExecutor, ThreadPoolExecutor
from concurrent.futures.process import BrokenProcessPool

import networkx as nx
import pytest
import starcrown as sc
from solving_cases import hopeless, is_valid, minimum_cover, several_stubborn
from starcrown._solve.deadline import Deadline


@pytest.fixture(scope="module", params=["threads", "processes", "dask"])
def executor(request):
    if request.param == "threads":
        with ThreadPoolExecutor(2) as pool:
            yield pool
    elif request.param == "processes":
        with ProcessPoolExecutor(2, multiprocessing.get_context("spawn")) as pool:
            yield pool
    else:
        distributed = pytest.importorskip("distributed")
        cluster = distributed.LocalCluster(
            n_workers=2,
            threads_per_worker=1,
            host="127.0.0.1",
            dashboard_address=None,
            scheduler_kwargs={"dashboard": False, "dashboard_address": "127.0.0.1:0"},
        )
        with cluster, distributed.Client(cluster) as client:
            with pytest.raises(sc.InputTypeError, match=r"client\.get_executor\(\)"):
                sc.solve([(0, 1)], executor=client)
            yield client.get_executor()


class Unanswered(Executor):
    def __init__(self):
        self.futures = []

    def submit(self, fn, /, *args, **kwargs):
        self.futures.append(Future())
        return self.futures[-1]


def complain(graph):
    raise LookupError(os.getpid())


@pytest.mark.parametrize("solver", ["auto", "highs", minimum_cover])
def test_components_are_solved_on_the_executor(executor, solver):
    """Without a time limit the caller does no searching of its own."""
    G = several_stubborn()
    solution = sc.solve(G, solver=solver, executor=executor)
    assert is_valid(G, solution.deleted, 0) and solution.size == len(minimum_cover(G))
    assert solution.optimal or callable(solver)


def test_capacities_reach_the_executor(executor):
    G = several_stubborn(2)
    G.add_edges_from((v, -1 - v) for v in range(0, len(G), 2))
    solution = sc.solve(G, d=1, executor=executor)
    assert solution.optimal and solution.size == sc.solve(G, d=1).size


def test_a_time_limit_frees_the_executor(executor):
    G = nx.disjoint_union_all(map(hopeless, range(3)))
    solution = sc.solve(G, time_limit=1, executor=executor)
    assert is_valid(G, solution.deleted, 0) and not solution.optimal
    assert executor.submit(abs, -1).result(timeout=60) == 1


def test_an_exception_comes_back_from_the_worker(executor):
    with pytest.raises(LookupError) as caught:
        sc.solve(several_stubborn(), solver=complain, executor=executor)
    assert (caught.value.args[0] == os.getpid()) == isinstance(executor, ThreadPoolExecutor)


def test_a_target_frees_the_executor(executor):
    G = hopeless()
    target = sc.solve(G, time_limit=0).size - 10
    solution = sc.solve(G, target=target, executor=executor)
    assert solution.size <= target and solution.status == "target"
    assert executor.submit(abs, -1).result(timeout=60) == 1


@pytest.mark.parametrize("solver", ["auto", minimum_cover])
def test_a_broken_pool_costs_no_answer(solver):
    class Broken(Unanswered):
        def submit(self, fn, /, *args, **kwargs):
            future = super().submit(fn)
            future.set_exception(BrokenProcessPool("a worker died"))
            return future

    G = several_stubborn()
    with pytest.warns(sc.StarcrownWarning, match="the executor broke.*a worker died"):
        solution = sc.solve(G, solver=solver, executor=Broken())
    assert is_valid(G, solution.deleted, 0) and solution.size == len(minimum_cover(G))


def test_an_executor_that_never_answers():
    G, executor = nx.disjoint_union_all(map(hopeless, range(2))), Unanswered()
    solution = sc.solve(G, time_limit=2, executor=executor)
    assert is_valid(G, solution.deleted, 0)
    assert len(executor.futures) == 2 and all(future.cancelled() for future in executor.futures)


@pytest.mark.skipif(sys.version_info < (3, 14), reason="needs Python 3.14")
@pytest.mark.parametrize("solver", ["auto", minimum_cover])
def test_a_pool_of_interpreters_is_refused_with_the_reason(solver):
    with (
        concurrent.futures.InterpreterPoolExecutor(1) as pool,
        pytest.raises(sc.InputTypeError, match="numpy loads in only one interpreter"),
    ):
        sc.solve(hopeless(), solver=solver, executor=pool)


def test_time_in_a_queue_counts_against_the_deadline():
    sent = pickle.dumps([Deadline(0.05), Deadline(None)])
    time.sleep(0.06)
    assert [deadline.left() for deadline in pickle.loads(sent)] == [0, None]
