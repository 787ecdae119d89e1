"""What `draw` puts on the axes."""

import io
import itertools
import pickle
import sys

import networkx as nx
import numpy as np
import pytest
import starcrown as sc
from matplotlib.figure import Figure


def shown(kernel, G):
    """The vertices under each entry of the legend."""
    nodes = list(G)
    ax = kernel.draw(Figure().subplots(), pos={v: (i, i * i) for i, v in enumerate(nodes)})
    marks = [(item.get_label().partition(": "), item) for item in ax.collections]
    return ax, {
        name: {nodes[int(x)] for x, _ in item.get_offsets()}
        for (name, colon, _), item in marks
        if colon
    }


def test_a_decomposition_shows_its_sets_and_stars():
    G = nx.les_miserables_graph()
    parts = sc.decompose(G, 1)
    ax, groups = shown(parts, G)
    assert list(groups.values()) == [parts.forced, parts.discarded, parts.boundary, parts.rest]
    (stars,) = (item for item in ax.collections if item.get_label() == "stars")
    assert len(stars.get_segments()) == 2 * parts.offset


def test_weights_give_sizes_and_fixed_vertices_get_rings():
    G = nx.random_regular_graph(10, 90, seed=1)
    G.add_edges_from((v, 90 + v) for v in range(20))
    weight = {v: 1 + v % 5 for v in G} | {3: 1e22}
    kernel = sc.kernelize(G, dict.fromkeys(G, 1), weight=weight, keep=[0], delete=[1, 2])
    ax, groups = shown(kernel, G)
    assert groups["must stay"] == {0} and groups["must go"] == {1, 2} <= groups["deleted"]
    (marks,) = (item for item in ax.collections if item.get_label().startswith("kernel:"))
    sizes = dict(zip(kernel.vertices, marks.get_sizes(), strict=True))
    assert len(set(sizes.values())) >= 5
    assert all(sizes[u] < sizes[v] for u in sizes for v in sizes if weight[u] < weight[v])


@pytest.mark.parametrize("rules", ["induced", "all"])
@pytest.mark.parametrize("d", [0, 1, 2])
@pytest.mark.parametrize("core_degree", [2, 10])
def test_the_picture_agrees_with_lift(core_degree, d, rules):
    G = nx.random_regular_graph(core_degree, 90, seed=1)
    G.add_edges_from((0, leaf) for leaf in range(90, 95))
    nx.add_path(G, [1, *range(95, 101), 2])
    kernel = sc.kernelize(G, d, rules=rules)
    _, groups = shown(kernel, G)
    assert sorted(v for group in groups.values() for v in group) == sorted(G)
    assert groups["kernel"] | groups.get("kernel's helpers", set()) == set(kernel.vertices)
    lifted = kernel.lift(kernel.vertices)
    assert set() < groups["deleted"] <= lifted
    assert lifted.isdisjoint(groups["kept"])


@pytest.mark.parametrize("G", [[], nx.empty_graph(1), nx.empty_graph(3), [("$\\oops{$", "b")]])
def test_odd_graphs_render_with_their_labels(G):
    figure = Figure()
    ax = sc.decompose(G).draw(figure.subplots())
    figure.savefig(io.BytesIO(), format="png")
    assert [text.get_text() for text in ax.texts] == list(map(str, sc.Graph(G).labels))
    assert len({text.xy for text in ax.texts if np.isfinite(text.xy).all()}) == len(ax.texts)


def segments(ax, label):
    (lines,) = (item for item in ax.collections if item.get_label() == label)
    return {frozenset(int(x) for x, _ in segment) for segment in lines.get_segments()}


def test_a_solution_shows_what_goes_and_what_stays():
    G = nx.karate_club_graph()
    G.nodes[0]["cannot be pickled"] = lambda: None
    solution = pickle.loads(pickle.dumps(sc.solve(G, 1, keep=[0])))
    ax, groups = shown(solution, G)
    assert groups == {"deleted": solution.deleted, "kept": solution.kept, "must stay": {0}}
    remaining = set(map(frozenset, G.subgraph(solution.kept).edges))
    assert segments(ax, ax.collections[-1].get_label()) == remaining != set()


@pytest.mark.parametrize("others", [0, 2000])
def test_a_plex_shows_the_pairs_that_it_misses(others):
    G = nx.disjoint_union(nx.empty_graph(others), nx.karate_club_graph())
    plex = sc.max_kplex(G, 2)
    ax, groups = shown(plex, G)
    assert groups.pop("plex") == plex.vertices
    assert groups == ({} if others else {"others": set(G) - plex.vertices})
    missing = set(map(frozenset, nx.non_edges(G.subgraph(plex.vertices))))
    assert segments(ax, "missing") == missing != set()


def test_names_do_not_overlap_at_any_size():
    figure = Figure(layout="constrained")
    ax = sc.kernelize(nx.les_miserables_graph(), 2).draw(figure.subplots(), with_labels=True)
    for size in (12, 8.5), (8, 5.5):
        figure.set_size_inches(size)
        figure.savefig(io.BytesIO(), format="png")
        boxes = [text.get_window_extent() for text in ax.texts]
        assert len(boxes) == 77
        assert not any(a.overlaps(b) for a, b in itertools.combinations(boxes, 2))


def test_a_result_without_its_graph_says_so():
    large = pickle.loads(pickle.dumps(sc.solve(sc.Graph([], 100_001))))
    for result in sc.Solution({1}, 1), sc.Plex({1}, 1), large:
        with pytest.raises(sc.InputError, match="does not know its graph"):
            result.draw()


def test_errors(monkeypatch):
    with pytest.raises(sc.InputError, match="pass pos"):
        sc.decompose(nx.path_graph(1001)).draw()
    with pytest.raises(sc.InputError, match="vertex 1"):
        sc.decompose([(0, 1)]).draw(pos={0: (0, 0)})
    monkeypatch.setitem(sys.modules, "matplotlib.collections", None)
    with pytest.raises(ImportError, match="pip install matplotlib"):
        sc.decompose([(0, 1)]).draw()
