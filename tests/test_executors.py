"""`solve` on thread pools, process pools and a Dask cluster."""

import concurrent.futures
import multiprocessing
import os
import pickle
import random
import sys
import time
from concurrent.futures import Executor, Future, ProcessPoolExecutor, ThreadPoolExecutor
from concurrent.futures.process import BrokenProcessPool

import networkx as nx
import pytest
import starcrown as sc
from solving_cases import hopeless, is_valid, minimum_cover, only, several_stubborn, wait_until
from starcrown._solve import sharing, tasks
from starcrown._solve.deadline import Deadline


def local_cluster(distributed):
    return distributed.LocalCluster(
        n_workers=2,
        threads_per_worker=1,
        host="127.0.0.1",
        dashboard_address=None,
        scheduler_kwargs={"dashboard": False, "dashboard_address": "127.0.0.1:0"},
    )


@pytest.fixture(autouse=True)
def no_head_start(monkeypatch):
    monkeypatch.setattr(sharing, "HEAD_START_SECONDS", 0)


@pytest.fixture
def idle_caller(monkeypatch):
    """The caller only waits, so that all which is found is the workers'."""
    run = sharing.Search.run
    monkeypatch.setattr(sharing.Search, "run", lambda self, until=None, _=0: run(self, until, 0))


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
        with local_cluster(distributed) as cluster, distributed.Client(cluster) as client:
            with pytest.raises(sc.InputTypeError, match=r"client\.get_executor\(\)"):
                sc.solve([(0, 1)], executor=client)
            yield client.get_executor()


class Unanswered(Executor):
    def __init__(self):
        self.futures = []

    def submit(self, fn, /, *args, **kwargs):
        self.futures.append(Future())
        return self.futures[-1]


class Fragile(Executor):
    """Does each task at once, with a far shorter slice. A worker dies at seeded moments, before or
    after its work, and takes what it has kept with it."""

    def __init__(self, seed, risk):
        self.rng, self.risk, self.orders, self.deaths = random.Random(seed), risk, [], 0

    def submit(self, fn, order):
        self.orders.append(order)
        order, future = pickle.loads(pickle.dumps(order)), Future()
        if order.is_tree:
            subproblems, cutoff, _, parts = order.task
            order = order._replace(task=(subproblems, cutoff, self.rng.random() / 1000, parts))
        else:
            order = order._replace(task=(*order.task[:2], 0.001, order.task[3]))
        reply = fn(order)
        if self.rng.random() < self.risk:
            self.deaths += 1
            tasks.forget(order.token)
            future.set_exception(ConnectionError("the worker is gone"))
        else:
            future.set_result(reply and reply._replace(worker=self.rng.randrange(6)))
        return future


class Killing(Executor):
    """Ends the worker's process in the tasks with these tickets, once each."""

    def __init__(self, executor, tickets, folder):
        self.executor, self.tickets, self.folder = executor, tickets, folder

    def submit(self, fn, order):
        mark = self.folder / str(order.ticket) if order.ticket in self.tickets else None
        return self.executor.submit(perform_and_die, fn, order, mark)


def perform_and_die(fn, order, mark):
    reply = fn(order)
    if mark and not mark.exists():
        mark.touch()
        os._exit(1)
    return reply


def hard():
    """One component, whose tree takes some tenths of a second."""
    return nx.gnp_random_graph(220, 0.25, seed=0)


@pytest.fixture(scope="module")
def optimum_of_hard():
    return sc.solve(hard()).size


def complain(graph):
    raise LookupError(os.getpid())


@pytest.mark.parametrize("solver", ["auto", "highs", minimum_cover])
def test_components_are_solved_on_the_executor(executor, solver):
    G = several_stubborn()
    solution = sc.solve(G, solver=solver, executor=executor)
    assert is_valid(G, solution.deleted, 0) and solution.size == len(minimum_cover(G))
    assert solution.optimal or callable(solver)


def test_workers_share_one_component(executor, idle_caller, optimum_of_hard):
    solution = sc.solve(hard(), executor=executor)
    assert solution.optimal and solution.size == optimum_of_hard
    assert solution.stats["executor"].closed == 1 and "branching" not in solution.stats


def posed(seed):
    """Trees with folds, with components, in several widths, with wide weights, and by orbits."""
    rng = random.Random(seed)
    G, d = [
        (nx.random_regular_graph(5, 110, seed=seed), 0),
        (nx.gnp_random_graph(140, 0.25, seed=seed), 0),
        (nx.gnp_random_graph(270, 0.45, seed=seed), 0),
        (nx.random_regular_graph(5, 60, seed=seed), 1),
        (nx.gnp_random_graph(90, 0.4, seed=seed), 1),
        (nx.gnp_random_graph(75, 0.3, seed=seed), 2),
        (nx.circulant_graph(130, rng.sample(range(1, 65), 9)), 0),
    ][seed % 7]
    most = [None, 100, 2**70][seed % 3]
    return G, d, most and {v: rng.randint(most // 2, most) for v in G}


@pytest.mark.parametrize("seed", range(21))
def test_lost_tasks_leave_the_optimum_and_the_bound_right(seed, request):
    G, d, weight = posed(seed)
    optimum = sc.solve(G, d, weight=weight).weight
    request.getfixturevalue("idle_caller")
    executor = Fragile(seed, 0.2)
    solution = sc.solve(G, d, weight=weight, executor=executor, options=only("branching"))
    assert is_valid(G, solution.deleted, d) and solution.weight == solution.lower_bound == optimum
    assert any(order.is_tree and order.task[0] for order in executor.orders)


@pytest.mark.parametrize("overdue", [0.2, 1000])
def test_an_unanswered_subproblem_is_open_until_it_is_sent_again(idle_caller, monkeypatch, overdue):
    class Losing(Fragile):
        lost = None

        def submit(self, fn, order):
            if order.is_tree and order.task[0] and self.lost is None:
                self.lost = Future()
                return self.lost
            return super().submit(fn, order)

    G, executor = nx.gnp_random_graph(120, 0.25, seed=0), Losing(0, 0)
    monkeypatch.setattr(sharing, "OVERDUE_SECONDS", overdue)
    limit = 1 if overdue > 1 else None
    solution = sc.solve(G, executor=executor, options=only("branching"), time_limit=limit)
    assert executor.lost.cancelled() and solution.optimal == (limit is None)


def test_the_graph_is_not_sent_with_each_task(idle_caller):
    executor = Fragile(0, 0)
    assert sc.solve(hard(), executor=executor, options=only("branching")).optimal
    with_graph = sum(order.problem is not None for order in executor.orders)
    assert with_graph <= 12 and len(executor.orders) > 100
    assert executor.orders[0].token not in tasks._stores


def test_the_workers_have_sat(idle_caller):
    G = nx.random_regular_graph(4, 60, seed=0)
    with ThreadPoolExecutor(1) as pool:
        solution = sc.solve(G, executor=pool, options={**only("maxsat"), "rules": False})
    assert solution.optimal and solution.stats["executor"].closed == 1


def test_workers_improve_what_no_tree_will_finish(executor, idle_caller):
    solution = sc.solve(
        hopeless(), executor=executor, target=sc.solve(hopeless(), time_limit=0).size - 10
    )
    assert solution.stats["executor"].solutions and solution.stats["executor"].bounds


def test_a_killed_dask_worker_costs_only_its_task(idle_caller, optimum_of_hard, tmp_path):
    distributed = pytest.importorskip("distributed")
    # Dask then reports the first death, and does not run the task again by itself.
    with (
        pytest.importorskip("dask").config.set({"distributed.scheduler.allowed-failures": 0}),
        local_cluster(distributed) as cluster,
        distributed.Client(cluster) as client,
    ):
        tickets = [random.Random(0).randrange(1, 6)]
        solution = sc.solve(hard(), executor=Killing(client.get_executor(), tickets, tmp_path))
    assert solution.optimal and solution.size == optimum_of_hard
    assert list(tmp_path.iterdir())


def test_the_frontier_outlives_a_killed_pool(idle_caller, optimum_of_hard, tmp_path):
    with (
        ProcessPoolExecutor(2, multiprocessing.get_context("spawn")) as pool,
        pytest.warns(sc.StarcrownWarning, match="the executor broke"),
    ):
        solution = sc.solve(hard(), executor=Killing(pool, [5], tmp_path))
    assert solution.optimal and solution.size == optimum_of_hard


def test_tasks_that_always_fail_cost_no_answer(optimum_of_hard):
    with pytest.warns(sc.StarcrownWarning, match="failed in a row.*the worker is gone"):
        assert sc.solve(hard(), executor=Fragile(0, 1)).size == optimum_of_hard


@pytest.mark.parametrize("end", ["gap", "ctrl-c"])
def test_an_early_end_cancels_what_is_out(end):
    class Interrupted(Unanswered):
        def submit(self, fn, order):
            if end == "ctrl-c" and len(self.futures) == 2:
                raise KeyboardInterrupt
            return super().submit(fn)

    G, executor = hopeless(), Interrupted()
    if end == "gap":
        first = sc.solve(G, work_limit=0.02)
        best = sc.solve(G, executor=executor, gap=first.gap)
        assert best.status == "gap"
    else:
        with pytest.raises(KeyboardInterrupt) as caught:
            sc.solve(G, executor=executor)
        best = caught.value.best
    assert is_valid(G, best.deleted, 0)
    assert executor.futures and all(future.cancelled() for future in executor.futures)


def test_a_worker_forgets_a_quiet_search(monkeypatch):
    monkeypatch.setattr(tasks, "KEEP_SECONDS", 0.05)
    tasks._store_for("quiet")
    wait_until(lambda: "quiet" not in tasks._stores)


def test_a_worker_of_another_version_is_refused(monkeypatch):
    monkeypatch.setattr(sharing, "__version__", "0.0.1")
    with ThreadPoolExecutor(1) as pool, pytest.raises(sc.SolverError, match=r"caller 0\.0\.1"):
        sc.solve(hopeless(), executor=pool)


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
    assert executor.futures and all(future.cancelled() for future in executor.futures)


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
