"""The rules from Python: the checker accepts their steps, and they scale and repeat."""

import random
import re
from itertools import islice
from pathlib import Path

import families
import numpy as np
import pytest
import starcrown as sc
import trials
from starcrown._input.instance import Instance
from starcrown._reduce.reduction import reduce_instance
from starcrown.kernel import kernel_of


def test_random_sets_of_rules_pass_the_checker_and_keep_the_optimum():
    fired = trials.run(seed=0, small=3000, medium=20)
    assert len(fired) >= len(trials.RULES) - 2


# Only another rule can overdraw a vertex.
@pytest.mark.parametrize("rule", sorted(set(trials.RULES) - {"overdrawn"}))
def test_each_rule_alone_passes_the_checker(rule):
    rng = random.Random(0)
    runs = (trials.trial(rng, rng.randint(4, 11), trials.brute_force, rule) for _ in range(10_000))
    assert len(list(islice((fired for fired in runs if rule in fired), 10))) == 10


@pytest.mark.parametrize(("rows", "columns", "d"), [(100, 200, 2), (200, 400, 3)])
def test_forcing_shrinks_the_cascades_that_defeat_the_paper(rows, columns, d):
    graph = sc.Graph(*families.shuffled(families.cascade(rows, columns, d)))
    parts = sc.decompose(graph, d)
    promised = (d**3 + 4 * d**2 + 5 * d + 3) * (2 * rows + columns - 2)
    assert parts.num_vertices == graph.num_vertices > promised
    assert not parts.within_bound
    for rules in ("induced", "all"):
        kernel = sc.kernelize(graph, d, rules=rules)
        assert kernel.within_bound
        assert kernel.num_vertices < graph.num_vertices / 10
    kernel.verify()


@pytest.mark.parametrize("family", families.FAMILIES)
def test_the_hard_families_give_checked_kernels(family):
    small = sc.Graph(*families.shuffled(families.FAMILIES[family](2000)))
    large = sc.Graph(*families.shuffled(families.FAMILIES[family](100_000)))
    for d in range(3):
        sc.kernelize(small, d).verify()
        kernel = sc.kernelize(large, d)
        assert kernel.num_vertices <= sc.decompose(large, d).num_vertices
        assert sc.is_deletion_set(large, kernel.lift(range(kernel.num_vertices)), d)
        assert kernel.within_bound


@pytest.mark.parametrize("d", [0, 1])
def test_the_kernel_is_the_same_on_any_number_of_threads(monkeypatch, d):
    ends = np.random.default_rng(d).integers(100_000, size=(3, 80_000))
    triangles = np.vstack([families.pairs(ends[corner - 1], ends[corner]) for corner in range(3)])
    # Threads take part from 2**20 vertices on.
    graph = sc.Graph(11 * triangles, 1_100_000)
    proofs = []
    for threads in ("1", "3"):
        monkeypatch.setenv("STARCROWN_THREADS", threads)
        kernel = sc.kernelize(graph, d, loops="ignore")
        proofs.append(kernel._reduced.reduction["steps"])
    assert kernel.stats["probing"].applied > 0
    assert np.array_equal(*proofs)


@pytest.mark.parametrize(
    ("d", "rules", "only", "expected"),
    [
        (0, "all", None, {"probing", "fold", "funnel", "twin", "struction", "pieces", "dissolve"}),
        (1, "all", None, {"probing", "fold", "path", "pieces", "crown"}),
        (2, "induced", ["pieces", "forcing"], {"pieces", "forcing"}),
    ],
)
def test_a_graph_that_is_renumbered_inside_gives_a_checked_kernel(d, rules, only, expected):
    rng = random.Random(d)
    parts = [trials.random_graph(rng, rng.randint(10, 80)).edge_array for _ in range(400)]
    parts += [families.sparse_random(5000), families.cascade(8, 400, 2)]
    edges = np.vstack([part + 80 * place for place, part in enumerate(parts[:-1])])
    edges = np.vstack([edges, parts[-1] + edges.max() + 1])
    # Renumbering starts at 2**19 vertices.
    graph = sc.Graph(np.random.default_rng(d).permutation(2**19)[edges], 2**19)
    kernel = kernel_of(reduce_instance(Instance.from_arguments(graph, d, "warn"), rules, only=only))
    assert expected <= {name for name, row in kernel.stats.items() if row.applied}
    kernel.verify()
    solution = trials.wasteful_solution(rng, kernel.graph, d)
    lifted = kernel.lift(solution)
    assert sc.is_deletion_set(graph, lifted, d)
    assert len(lifted) <= kernel.offset + len(solution)


@pytest.mark.parametrize("d", [0, 1, 100])
def test_hubs_that_share_their_leaves_go_before_any_probing(d):
    kernel = sc.kernelize(families.hubs(2000), d)
    kernel.verify()
    assert (kernel.num_vertices, kernel.offset) == (0, 4)
    assert kernel.stats["probing"].seconds == 0


def test_an_unknown_rule_is_named():
    with pytest.raises(sc.InputError, match='"magic" is none of the rules'):
        reduce_instance(Instance.from_arguments([(0, 1)], 0, "warn"), only=["magic"])


def documented_examples():
    page = (Path(__file__).parents[1] / "docs" / "internals" / "rules.md").read_text("utf-8")
    return {section.split()[0].lower(): section for section in page.split("\n### ")[1:]}


@pytest.mark.parametrize("rule", trials.RULES)
def test_each_rule_is_documented_and_fires_on_its_example(rule):
    example = re.search(r"Example, d = (\d): `(.*?)`", documented_examples()[rule])
    edges = [edge.split("-") for edge in example[2].split()]
    only = [rule, "simplicial"] if rule == "overdrawn" else [rule]
    instance = Instance.from_arguments(edges, int(example[1]), "warn")
    kernel = kernel_of(reduce_instance(instance, effort=2, only=only))
    assert kernel.stats[rule].applied
    kernel.verify()
