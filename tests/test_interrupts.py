"""What Ctrl-C and SIGTERM leave of the work, wherever they find it."""

import json
import queue
import signal
import threading
from concurrent.futures import ThreadPoolExecutor
from functools import partial

import networkx as nx
import numpy as np
import pytest
import starcrown as sc
from solving_cases import hopeless, is_valid, minimum_cover, several_stubborn, stubborn, wait_until
from starcrown._solve import builtin, jobs
from starcrown._solve.run import Run
from starcrown.cli import main

ctrl_c = partial(signal.raise_signal, signal.SIGINT)
STARS = 1000


@pytest.fixture(autouse=True)
def the_handler_is_put_back():
    yield
    assert signal.getsignal(signal.SIGINT) is signal.default_int_handler


def best_of(call, *arguments, **options):
    with pytest.raises(KeyboardInterrupt) as caught:
        call(*arguments, **options)
    assert caught.type is KeyboardInterrupt
    return caught.value.best


def before(monkeypatch, owner, name, action):
    usual = getattr(owner, name)
    monkeypatch.setattr(owner, name, lambda *arguments: (action(), usual(*arguments))[1])


@pytest.fixture(scope="module")
def slow_to_reduce():
    """Stars, which go at once, beside a random graph that keeps the rules busy."""
    count = 200_000
    hubs = count + 3 * np.arange(STARS)
    stars = [np.column_stack([hubs, hubs + leaf]) for leaf in (1, 2)]
    rest = np.random.default_rng(0).integers(count, size=(2 * count, 2))
    return sc.Graph(np.concatenate([rest[rest[:, 0] != rest[:, 1]], *stars]), count + 3 * STARS)


def signal_midway(monkeypatch, number):
    """Sends it once the reduction has removed something. Gives the list of kernels made."""
    usual, kernels, sent = Run.reduce, [], []

    def progress(done, _total):
        if done > 3 * STARS and not sent:
            sent.append(signal.raise_signal(number))

    def reduce(run, _report=None):
        usual(run, progress)
        assert sent
        kernels.append(run.kernel.reduction)

    monkeypatch.setattr(Run, "reduce", reduce)
    return kernels


def test_ctrl_c_keeps_what_the_reduction_has_reached(slow_to_reduce, monkeypatch):
    kernels = signal_midway(monkeypatch, signal.SIGINT)
    best = best_of(sc.solve, slow_to_reduce)
    assert sc.is_deletion_set(slow_to_reduce, best.deleted)
    assert len(kernels) == 1 and best.lower_bound >= kernels[0]["offset"] >= STARS
    monkeypatch.undo()
    assert len(kernels[0]["vertices"]) > sc.kernelize(slow_to_reduce).num_vertices


def test_sigterm_keeps_it_too(slow_to_reduce, monkeypatch, tmp_path, capsys):
    sc.write_graph(slow_to_reduce, tmp_path / "graph.gr")
    kernels = signal_midway(monkeypatch, signal.SIGTERM)
    assert main(["solve", str(tmp_path / "graph.gr"), "--json"]) == 0
    report = json.loads(capsys.readouterr().out)
    assert sc.is_deletion_set(slow_to_reduce, [v - 1 for v in report["deleted"]])
    assert len(kernels) == 1 and report["lower_bound"] >= kernels[0]["offset"] >= STARS


def test_ctrl_c_while_lifting_waits_for_the_answer(monkeypatch):
    before(monkeypatch, Run, "finish", ctrl_c)
    assert best_of(sc.solve, nx.path_graph(3)) == sc.Solution({1}, 1)


def test_a_second_ctrl_c_does_not_wait(monkeypatch):
    before(monkeypatch, Run, "finish", lambda: (ctrl_c(), ctrl_c(), pytest.fail("it went on")))
    assert best_of(sc.solve, nx.path_graph(3)) is None


@pytest.mark.parametrize("call", [sc.solve, partial(sc.max_kplex, k=1)])
def test_ctrl_c_while_converting_has_no_answer(call):
    def edges():
        yield 0, 1
        ctrl_c()
        pytest.fail("it went on")

    assert best_of(call, edges()) is None


def test_ctrl_c_interrupts_a_function_and_keeps_its_earlier_answers():
    G, answers = several_stubborn(), []

    def solver(graph):
        if answers:
            ctrl_c()
            pytest.fail("it went on")
        answers.append((set(graph), minimum_cover(graph)))
        return answers[0][1]

    best = best_of(sc.solve, G, solver=solver)
    part, cover = answers[0]
    assert is_valid(G, best.deleted, 0) and len(best.deleted & part) == len(cover)


def test_ctrl_c_collects_from_a_thread_pool(monkeypatch):
    monkeypatch.setattr(jobs, "RETURN_SECONDS", 60)
    G, busy = hopeless(), threading.Event()
    before(monkeypatch, builtin, "EngineProcess", busy.set)
    with ThreadPoolExecutor(2) as pool:
        pool.submit(lambda: (wait_until(busy.is_set), ctrl_c()))
        best = best_of(sc.solve, G, solver="highs", executor=pool)
    assert is_valid(G, best.deleted, 0) and best.size < sc.solve(G, time_limit=0).size


def test_a_handler_of_the_callers_own_is_left_alone(monkeypatch):
    seen = []
    before(monkeypatch, Run, "finish", ctrl_c)
    usual = signal.signal(signal.SIGINT, lambda *_: seen.append("Ctrl-C"))
    try:
        assert sc.solve(nx.path_graph(3)).deleted == {1} and seen == ["Ctrl-C"]
    finally:
        signal.signal(signal.SIGINT, usual)


def test_no_wait_rests_on_the_timeout_of_a_simple_queue(monkeypatch):
    """In Python 3.10 that can last for ever, though only now and then."""

    class Unreliable(queue.Queue):
        def get(self, block=True, timeout=None):
            assert timeout is None
            return super().get(block)

    monkeypatch.setattr(jobs, "SimpleQueue", Unreliable)
    release = threading.Event()
    try:
        for _ in range(10):
            assert sc.solve(stubborn(), solver=lambda _: release.wait(), time_limit=0.2).size < 100
    finally:
        release.set()
