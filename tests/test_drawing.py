"""What `draw` puts on the axes."""

import io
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


def test_errors(monkeypatch):
    with pytest.raises(sc.InputError, match="pass pos"):
        sc.decompose(nx.path_graph(1001)).draw()
    with pytest.raises(sc.InputError, match="vertex 1"):
        sc.decompose([(0, 1)]).draw(pos={0: (0, 0)})
    monkeypatch.setitem(sys.modules, "matplotlib.collections", None)
    with pytest.raises(ImportError, match="pip install matplotlib"):
        sc.decompose([(0, 1)]).draw()
