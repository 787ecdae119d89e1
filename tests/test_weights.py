"""Weights, a bound for each vertex, `keep` and `delete`, through the Python interface."""

import io
import math
import pickle
import random
import warnings
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from decimal import Decimal, localcontext
from fractions import Fraction
from functools import partial
from multiprocessing import get_context

import networkx as nx
import numpy as np
import pytest
import rustworkx as rx
import starcrown as sc
from solving_cases import brute_force, is_valid, small_graph
from starcrown._input.instance import Instance
from starcrown._reduce.reduction import reduce_instance
from starcrown._solve import solving
from starcrown._solve.run import Steering
from starcrown.kernel import kernel_of
from weighted_trials import by_highs, random_terms, run, total

PATH = [("a", "b"), ("b", "c")]


def reloaded(kernel):
    kernel.save(file := io.BytesIO())
    return sc.Kernel.load(io.BytesIO(file.getvalue()))


def hard(seed=0):
    """The rules leave most of it, and it is soon solved at d = 0 and 1."""
    G, rng = nx.gnp_random_graph(90, 0.75, seed=seed), random.Random(seed)
    nx.set_node_attributes(G, {v: rng.randint(150, 200) / 8 for v in G}, "cost")
    return G


@pytest.mark.parametrize("seed", range(4))
def test_small_instances_agree_with_brute_force(seed):
    rng = random.Random(seed)
    for _ in range(60):
        G = small_graph(rng, 11)
        terms = random_terms(rng, G, rng.choice(["integers", "decimals", "huge", "signed", None]))
        d, weight, keep, delete = terms.values()
        exact = weight and {v: Fraction(w) for v, w in weight.items()}
        best = brute_force(G.subgraph(set(G) - delete), d, exact, keep)
        optimum = total(weight, best | delete)

        solution = sc.solve(G, **terms)
        assert solution.optimal and total(weight, solution.deleted) == optimum
        assert solution.lower_bound <= optimum and float(solution.weight) == float(optimum)
        assert solution.kept == set(G) - solution.deleted >= keep and solution.deleted >= delete
        assert is_valid(G, solution.deleted, d)

        # With few rules, since all of them leave nothing of so small a graph.
        only = rng.choice([[], ["idle"], ["simplicial"], ["domination"]])
        instance = Instance.from_arguments(G, loops="warn", **terms)
        made = kernel_of(reduce_instance(instance, rng.choice(["all", "induced"]), only=only))
        for kernel in made, reloaded(made), pickle.loads(pickle.dumps(made)):
            kernel.verify()
            weights = kernel.weights and list(map(Fraction, kernel.weights))
            rest = brute_force(kernel.graph, kernel.d, weights or None, kernel.keep)
            lifted = kernel.lift(rest)
            assert kernel.lower_bound <= total(weight, lifted) == optimum
            assert sc.is_deletion_set(G, lifted, d, keep=keep, delete=delete)
            paid = total(weights and dict(zip(kernel.graph, weights, strict=True)), rest)
            assert float(kernel.offset) == float(optimum - paid)


def test_kernels_that_are_not_empty_agree_with_highs():
    assert run(seed=0, count=6)["checked"] == 6


def test_each_way_to_give_weights_means_the_same():
    G = nx.path_graph("abc")
    values = {"a": 1, "b": 5, "c": 2.5}
    nx.set_node_attributes(G, values, "cost")
    listed = list(values.values())
    forms = ["cost", values, {"z": None, **values}, values.get, listed, np.array(listed)]
    forms += [np.float32(listed), tuple(map(Decimal, listed)), list(map(Fraction, listed))]
    for weight in forms:
        solution = sc.solve(G, weight=weight)
        assert (solution.deleted, solution.weight, solution.optimal) == ({"a", "c"}, 3.5, True)
    assert sc.solve(G, weight=G.degree).weight == 2


def test_a_series_goes_by_its_index():
    pd = pytest.importorskip("pandas")
    assert sc.solve(PATH, weight=pd.Series({"b": 5, "c": 1, "a": 1})).deleted == {"a", "c"}
    with pytest.raises(sc.InputError, match="lists vertex 'a' twice"):
        sc.solve(PATH, weight=pd.Series([1, 2, 3, 4], list("abca")))


def test_a_float_is_the_decimal_that_prints_it():
    for kind in (list, np.float64, np.float32):
        solution = sc.solve(PATH, weight=kind([0.1, 0.31, 0.2]))
        assert repr(solution) == "<Solution: 2 deleted, weight 0.3, optimal>"
    assert sc.solve(PATH, weight=[0.1, 0.1 + 0.2, 0.2]).deleted == {"a", "c"}
    assert sc.solve(PATH, weight=[0.1, math.nextafter(0.3, 0), 0.2]).deleted == {"b"}


def test_every_reading_of_numbers_is_exact():
    rng = random.Random(5)
    kinds = [
        lambda: rng.randint(-9, 9) * 10 ** rng.randrange(25),
        lambda: round(rng.uniform(-99, 99), rng.randrange(17)),
        lambda: rng.random() * 10 ** rng.randint(-8, 8),
        lambda: float(rng.randint(0, 10**15)),
        lambda: Decimal(rng.randint(-999, 999) * 100).scaleb(rng.randint(-5, 5)),
        lambda: np.float32(rng.random()),
    ]
    for _ in range(500):
        chosen = rng.sample(kinds, rng.randint(1, 2))
        values = [rng.choice(chosen)() for _ in range(3)]
        exact = [Fraction(str(value)) for value in values]
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            read = Instance.from_arguments(PATH, 0, "warn", weight=values).weighting
        assert [Fraction(int(w), 10**read.places) for w in read.exact] == exact
        assert (read.places == 0) == all(w.denominator == 1 for w in exact)


def test_a_tiny_difference_beside_huge_weights_decides():
    for middle, deleted in [("01", {"b"}), ("03", {"a", "c"})]:
        with localcontext() as context:
            context.prec = 3
            solution = sc.solve(PATH, weight=[1e22, Decimal(f"{10**22}.{middle}"), 0.02])
        assert solution.deleted == deleted and solution.optimal and solution.weight == 1e22


def test_results_are_integers_if_the_weights_are():
    kernel = sc.kernelize(PATH, weight=[2.0, 10**30, np.int8(4)])
    assert type(kernel.offset) is type(kernel.lower_bound) is int and kernel.offset == 6
    kernel = sc.kernelize(PATH, weight=[5, 0.1, 5])
    assert kernel.offset == 0.1 and kernel.lower_bound == math.nextafter(0.1, 0)
    assert sc.kernelize(PATH, weight=[-4, 6, 2]).offset == -2
    limit = np.iinfo(np.int64)
    for weights in ([limit.min, 2, limit.min], [limit.max, 2, limit.max], [limit.min] * 3):
        assert sc.solve(PATH, weight=np.array(weights)).weight == min(
            weights[1] + 2 * min(weights[0], 0), 2 * weights[0] + min(weights[1], 0)
        )


def test_weights_too_far_apart_are_rounded_and_the_bound_stays_true():
    rng = random.Random(1)
    for _ in range(30):
        G = small_graph(rng, 9)
        weight = {v: rng.choice([-1, 1, 1, 1]) * rng.randint(1, 10**60) for v in G}
        weight[0], weight[1] = 1, 3
        optimum = total(weight, brute_force(G, 0, weight))
        with pytest.warns(sc.StarcrownWarning, match="rounded the weights to multiples of 1e2"):
            solution, kernel = sc.solve(G, weight=weight), sc.kernelize(G, weight=weight)
        assert solution.weight == total(weight, solution.deleted) <= optimum + 10**31
        assert optimum - 10**31 <= solution.lower_bound <= optimum
        assert solution.optimal == (solution.weight == solution.lower_bound)
        assert reloaded(kernel).lower_bound == kernel.lower_bound <= optimum


def test_equal_weights_get_the_rules_without_weights():
    G = nx.random_regular_graph(4, 300, seed=1)
    plain, kernel = sc.kernelize(G), sc.kernelize(G, weight=[0.5] * 300)
    assert kernel.vertices == plain.vertices and kernel.offset == plain.offset / 2
    assert kernel.weights == [Decimal("0.5")] * plain.num_vertices and plain.weights is None
    assert reloaded(kernel).weights == kernel.weights and plain.keep == frozenset()


@pytest.mark.parametrize(
    ("terms", "error", "message"),
    [
        ({"weight": [1, math.nan, 1]}, sc.InputError, "vertex 'b' has the weight nan"),
        ({"weight": np.array([1, 1, math.inf])}, sc.InputError, "'c' .* not finite.* keep"),
        ({"weight": [1, Decimal("sNaN"), 1]}, sc.InputError, "vertex 'b' .* not finite"),
        ({"weight": {"a": 1, "c": 1}}, sc.InputError, "vertex 'b' has no weight"),
        ({"weight": {"a": 1}.__getitem__}, sc.InputError, "vertex 'b' has no weight"),
        ({"weight": np.ma.masked_equal([1, 2, 3], 3)}, sc.InputError, "'c' has no weight"),
        ({"weight": [1, "2", 3]}, sc.InputTypeError, "vertex 'b' has the weight '2'"),
        ({"weight": [1, 2, True]}, sc.InputTypeError, "vertex 'c' has the weight True"),
        ({"weight": [1, Fraction(1, 3), 1]}, sc.InputError, "vertex 'b' .* no decimal"),
        ({"weight": [1, Decimal("1e999999999"), 1]}, sc.InputError, "vertex 'b' .* digits"),
        ({"weight": [0.5, 10**5000, 1]}, sc.InputError, "vertex 'b' .* digits"),
        ({"weight": [1, 2]}, sc.InputError, "2 values for 3 vertices"),
        ({"weight": np.ones((3, 1))}, sc.InputError, "one dimension"),
        ({"weight": {1, 2, 3}}, sc.InputTypeError, "weight must be"),
        ({"weight": True}, sc.InputTypeError, "weight must be"),
        ({"weight": "cost"}, sc.InputError, "no attribute 'cost'"),
        ({"d": {"a": 1, "b": 1}}, sc.InputError, "vertex 'c' has no bound"),
        ({"d": np.array([1, -1, 1])}, sc.InputError, "vertex 'b' must be non-negative"),
        ({"d": [1, 1, 1.5]}, sc.InputTypeError, "vertex 'c' must be an integer"),
        ({"keep": ["z"]}, sc.InputError, "keep has an unknown vertex: 'z'"),
        ({"delete": "a"}, sc.InputTypeError, "delete: expected a set"),
        ({"keep": ["a"], "delete": ["a"]}, sc.InfeasibleError, "'a' is in keep and delete"),
        ({"keep": iter("abc"), "d": 1}, sc.InfeasibleError, "vertex 'b' keeps 2 neighbours"),
    ],
)
def test_bad_input_names_the_vertex(terms, error, message):
    with pytest.raises(error, match=message) as caught:
        sc.solve(PATH, **terms)
    assert caught.type is error


def test_a_loop_that_must_go_cannot_be_kept():
    with pytest.raises(sc.InfeasibleError, match="vertex 'a' is kept and has a loop"):
        sc.kernelize([*PATH, ("a", "a")], keep=["a"], loops="delete")


@pytest.mark.parametrize(
    "terms", [{"weight": [1, 1, 1]}, {"d": [0, 0, 0]}, {"keep": ["a"]}, {"delete": ["a"]}]
)
def test_the_papers_rule_refuses_them(terms):
    with pytest.raises(sc.InputError, match="the paper's rule cannot take"):
        sc.kernelize(PATH, rules="paper", **terms)


def test_is_deletion_set_takes_the_same_terms():
    assert sc.is_deletion_set(PATH, [], {"a": 1, "b": 10**30, "c": 1})
    assert not sc.is_deletion_set(PATH, [], [1, 2, 0])
    assert sc.is_deletion_set(PATH, ["b"], keep=["a"], delete=["b"])
    assert not sc.is_deletion_set(PATH, ["b"], keep=["b"])
    assert not sc.is_deletion_set(PATH, ["b"], delete=["c"])


def test_an_unused_weight_attribute_is_mentioned_once():
    G = nx.path_graph(3)
    nx.set_node_attributes(G, {0: 1, 1: 5, 2: 1}, "weight")
    from_file = sc.read_graph(io.StringIO("p edge 3 2\nn 1 1\nn 2 5\nn 3 1\ne 1 2\ne 2 3\n"))
    for graph in G, rx.networkx_converter(G, keep_attributes=True), from_file:
        for call in sc.solve, sc.kernelize, sc.decompose:
            with pytest.warns(sc.StarcrownWarning, match="ignored the weights") as said:
                call(graph)
            assert len(said) == 1 and said[0].filename == __file__
        with warnings.catch_warnings():
            warnings.simplefilter("error")
            assert sc.solve(graph, weight="weight").size == 2
            assert sc.solve(graph, weight=False).size == 1
            assert not sc.is_deletion_set(graph, [])
            sc.solve(nx.les_miserables_graph())


def test_the_named_attribute_holds_the_kernels_weights():
    G = hard()
    G.add_node("leaf", cost=0.125)
    G.add_edge(0, "leaf")
    before = dict(G.nodes(data="cost"))
    kernel = sc.kernelize(G, weight="cost")
    assert {type(w) for w in kernel.weights} == {Decimal} and kernel.num_vertices
    for made in kernel, reloaded(kernel):
        assert [w for _, w in made.graph.nodes(data="cost")] == kernel.weights
    converted = rx.networkx_converter(G, keep_attributes=True)
    other = sc.kernelize(converted, weight="cost")
    assert [payload["cost"] for payload in other.graph.nodes()] == other.weights == kernel.weights
    assert [payload["cost"] for payload in converted.nodes()] == list(before.values())
    assert dict(G.nodes(data="cost")) == before
    assert sc.kernelize(sc.Graph(G), weight=before).graph.weights == kernel.weights


def test_lift_refuses_a_solution_that_deletes_a_pin():
    kernel = sc.kernelize(hard(), 3, keep=[7], rules="induced")
    assert kernel.keep == {7} and not kernel.within_bound
    with pytest.raises(sc.SolutionError, match="vertex 7 is deleted and must be kept"):
        kernel.lift(kernel.graph)


def test_a_map_has_version_2_only_if_it_must():
    def version(**terms):
        sc.kernelize(PATH, **terms).save(file := io.BytesIO())
        return file.getvalue()[16]

    assert version() == version(keep=[], delete=set(), weight=False) == 1
    assert version(keep=["a"]) == version(delete=["a"]) == version(d=[0, 1, 0]) == 2


def solve_part(graph, **terms):
    return sc.solve(graph, **terms)


@pytest.fixture(scope="module")
def posed():
    """Two components, each of which every engine solves in about a second."""
    rng = random.Random(3)
    G = nx.disjoint_union(*(nx.random_regular_graph(5, 36, seed=seed) for seed in (1, 2)))
    weight = {v: rng.randint(50, 99) / 100 for v in G}
    terms = {"d": {v: rng.randint(0, 2) for v in G}, "weight": weight, "keep": {0}, "delete": {50}}
    return G, terms, total(weight, by_highs(G, **terms))


@pytest.fixture
def few_rules(monkeypatch):
    monkeypatch.setattr(solving, "Steering", partial(Steering, only=["idle"]))


@pytest.mark.parametrize("solver", ["auto", "highs", "cpsat", solve_part])
@pytest.mark.parametrize("pool", [None, ThreadPoolExecutor])
def test_every_solver_proves_the_optimum(posed, few_rules, solver, pool):
    if solver == "cpsat":
        pytest.importorskip("ortools")
    G, terms, optimum = posed
    executor = pool and pool(2)
    solution = sc.solve(G, **terms, solver=solver, executor=executor)
    assert solution.optimal and total(terms["weight"], solution.deleted) == optimum
    if executor:
        executor.shutdown()


def test_other_processes_get_the_whole_problem(posed, few_rules):
    G, terms, optimum = posed
    with ProcessPoolExecutor(1, get_context("spawn")) as executor:
        for solver in "auto", solve_part:
            solution = sc.solve(G, **terms, solver=solver, executor=executor)
            assert solution.optimal and solution.weight == float(optimum)


def test_a_function_gets_only_the_keywords_that_the_call_has():
    G, seen = hard(), []

    def solver(graph, **terms):
        seen.append(set(terms))
        return set(graph) - terms.get("keep", set())

    for terms in (
        {"delete": [0]},
        {"weight": "cost", "d": 2},
        {"d": [2] * 90},
        {"keep": [0], "d": 2},
    ):
        sc.solve(G, **terms, solver=solver)
    assert seen == [set(), {"weight"}, {"d"}, {"keep"}]
    with pytest.raises(sc.InputTypeError, match="must take the keyword argument 'weight'"):
        sc.solve(PATH, weight=[1, 2, 3], solver=lambda graph: graph)
    with pytest.raises(sc.SolverError, match="is deleted and must be kept"):
        sc.solve(G, 2, keep=[0], solver=lambda graph, keep: set(graph))


def test_a_functions_bound_is_read_in_weight():
    G = hard()
    best = sc.solve(G, weight="cost")

    def claiming(bound):
        def solver(graph, weight):
            answer = sc.solve(graph, weight=weight)
            return sc.Solution(answer.deleted, bound(answer.weight))

        return sc.solve(G, weight="cost", solver=solver)

    assert claiming(Decimal).optimal and claiming(lambda w: w * (1 + 1e-15)).optimal
    assert not claiming(lambda w: w - 0.125).optimal
    for wrong in (lambda w: w + 0.125), (lambda w: math.nan):
        with pytest.raises(sc.SolverError, match="bound"):
            claiming(wrong)
    light = {v: w / 1024 for v, w in G.nodes(data="cost")}
    counted = sc.solve(G, weight=light, solver=lambda graph, weight: sc.solve(graph))
    assert not counted.optimal and counted.lower_bound <= best.weight / 1024


def test_a_solution_without_weights_weighs_its_size():
    solution, built = sc.solve(PATH), sc.Solution({"b"}, 1)
    assert solution == built and solution.weight == built.weight == 1
    assert built.kept is None and pickle.loads(pickle.dumps(solution)).kept == {"a", "c"}
