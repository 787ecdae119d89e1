"""The formats that are parsed whole, as their specifications and other programs have them."""

import gzip
import json

import igraph
import networkx as nx
import pytest
import starcrown as sc
from test_formats import edge_set, read

GEXF = "<gexf><graph><nodes>{}</nodes><edges>{}</edges></graph></gexf>"
GML = 'graph [ node [ id 1 {0} "a" ] node [ id 2 {0} "b" ] edge [ source 1 target 2 ] ]'

# The file, its vertices and its edges.
READABLE = {
    "dot chains and groups": ("graph { a -- b -- {c d}; e }", "abcde", "ab bc bd"),
    "dot attributes and ports": (
        'strict digraph "g" {\nnode [shape=box]; rankdir=LR\n"a":n -> b:p:s [label="c -> d"]\n}',
        *("ab", "ab"),
    ),
    "dot comments": ("// x\n/* y -- z */ graph {\n# w\na -- b // c\n}", "ab", "ab"),
    "dot subgraphs": ("graph { subgraph s { a; b [label=<<b>x</b>>] } -- c }", "abc", "ac bc"),
    "gexf labels": (
        GEXF.format(
            '<node id="0" label="a"/><node id="1" label="b"/>', '<edge source="0" target="1"/>'
        ),
        *("ab", "ab"),
    ),
    "json of d3": (
        '{"nodes": [{"name": "a"}, {"name": "b"}], "links": [{"source": 0, "target": 1}]}',
        *("ab", "ab"),
    ),
    "json of cytoscape": (
        '{"elements": {"nodes": [{"data": {"id": "a"}}, {"data": {"id": "b"}}],'
        '"edges": [{"data": {"source": "a", "target": "b"}}]}}',
        *("ab", "ab"),
    ),
    "tgf": ("1 a\n2 b\n3 c\n#\n1 2 knows well\n", "abc", "ab"),
    "gdf": ("nodedef>name,x DOUBLE\n'a',1\nb,2\nc,3\nedgedef>node1,node2\n\"a\",b\n", "abc", "ab"),
    "lgl": ("# a\nb 0.5\nc\n# d\n", "abcd", "ab ac"),
    "dl matrix": ("DL N=3\nlabels:\na,b,c\ndata:\n1 1 0\n1 1 1\n0 1 1\n", "abc", "ab bc"),
    "dl half": ("dl n=3 format=lowerhalf diagonal=absent\ndata:\n1\n0 1\n", "123", "12 23"),
    "dl lists": ("dl n=3, format=nodelist1\nlabels embedded\ndata:\na b c\n", "abc", "ab ac"),
    "dl two modes": ("dl nr=1, nc=2\ndata:\n0 1\n", "123", "13"),
    "pajek escaped quote": (
        '*Vertices 2\n1 "a\\"b" 0.1\n2 "c"\n*Edges\n1 2',
        ['a"b', "c"],
        [('a"b', "c")],
    ),
    "pajek diagonal": ("*Vertices 2\n*Matrix\n1 1\n1 1\n", "12", "12"),
    "gml comment": ('comment "x"\n' + GML.format("label"), "ab", "ab"),
    "gml lone quote": ('# 5" wide\n' + GML.format("label"), "ab", "ab"),
    "gml names": (GML.format("name"), "ab", "ab"),
}


@pytest.mark.parametrize("case", READABLE)
def test_reads(case):
    text, labels, edges = READABLE[case]
    graph = read(text).graph
    assert list(map(str, graph.labels)) == list(labels) and not graph.loops
    expected = edges.split() if isinstance(edges, str) else edges
    assert edge_set(map(str, edge) for edge in graph.edges()) == edge_set(expected)


REFUSED = {
    "dot truncated": ("graph {\na -- b\n", "line 2: .* the end of the file"),
    "dot two graphs": ("graph { a } graph { b }", "several graphs"),
    "dot nesting": ("graph " + "{" * 300, "nesting is over the limit"),
    "dot pairs": ("graph { {@} -- {@} }".replace("@", " ".join(map(str, range(3000)))), "limit"),
    "gexf undeclared end": (GEXF.format("", '<edge source="a" target="b"/>'), "not a declared"),
    "gexf nesting": ("<gexf>" + "<a>" * 300, "nesting is over the limit"),
    "gexf entities": ('<!DOCTYPE g [<!ENTITY a "b">]><gexf/>', "entities"),
    "json nesting": ('{"links": ' + "[" * 100_000, "nesting is over the limit"),
    "json null": ('{"links": [{"source": 1, "target": null}]}', "missing"),
    "json truncated": ('{"links": [\n[1, 2],', "truncated"),
    "gdf truncated": ("nodedef>name\na\n", "truncated"),
    "dl truncated": ("dl n=2\ndata:\n0 1\n1\n", "line 4: .* truncated"),
    "dl too many vertices": ("dl n=99999999999\ndata:\n", "over the limit"),
    "dl two graphs": ("dl n=2 nm=2\ndata:\n", "several graphs"),
    "graphml locator": ('<graphml><graph><locator href="g"/></graph></graphml>', "locator"),
    "graphml undeclared end": (
        '<graphml><graph><node id="a"/><edge source="a" target="b"/></graph></graphml>',
        "'b', which is not a declared node",
    ),
}


@pytest.mark.parametrize("case", REFUSED)
def test_refuses(case):
    text, cause = REFUSED[case]
    with pytest.raises(sc.FormatError, match=cause):
        read(text)


@pytest.mark.parametrize("format", ["gexf", "dot", "json", "tgf", "gdf", "lgl", "dl"])
def test_no_document_unpacks_without_bound(format):
    with pytest.raises(sc.FormatError, match="limit of 200 times its size"):
        read(gzip.compress(b"1 2\n" * 2**18) * 400, format=format)


@pytest.mark.parametrize("name", [lambda v: v, lambda v: f"v{v}"], ids=["numbers", "names"])
def test_what_networkx_and_igraph_write(name, tmp_path):
    for seed, (size, count) in enumerate([(5, 6), (12, 9), (40, 200)]):
        G = nx.relabel_nodes(nx.gnm_random_graph(size, count, seed), name)
        H = igraph.Graph.from_networkx(G, "name")
        H.vs["name"] = [str(v) for v in G]
        H.write_lgl(str(tmp_path / "g.lgl"), weights=None)
        nx.write_gexf(G, tmp_path / "g.gexf")
        nx.write_adjlist(G, tmp_path / "g.adjlist")
        nx.to_pandas_adjacency(G).to_csv(tmp_path / "g.csv")
        for write in (nx.node_link_data, nx.adjacency_data, nx.cytoscape_data):
            (tmp_path / f"{write.__name__}.json").write_text(json.dumps(write(G)))
        expected = edge_set(map(str, edge) for edge in G.edges)
        for path, has_name in ((path, x) for path in tmp_path.iterdir() for x in (True, False)):
            graph = read(path.read_bytes(), path.name * has_name).graph
            assert graph.num_vertices == size, path.read_text()
            assert edge_set(map(str, edge) for edge in graph.edges()) == expected, path.read_text()
        H.write_dot(str(path := tmp_path / "g.dot"))
        assert edge_set(sc.read_graph(path).edges()) == edge_set(H.get_edgelist())
        path.unlink()


LEVELS = "0 1 0\n1 0 0\n0 0 0\n0 0 0\n0 0 1\n0 1 0\n"
CYTOSCAPE = '{"elements": {"nodes": [%s], "edges": [{"data": {"source": %s, "target": %s}}]}}'
MENDED = {
    "dl relations": (
        f"DL\nN=3 NM=2\nROW LABELS:\na\nb\nc\nLEVEL LABELS:\nkin\ntrade\nDATA:\n{LEVELS}",
        ["ab", "bc"],
    ),
    "dl relations by their labels": (f"dl n=3\nmatrix labels:\nx,y\ndata:\n{LEVELS}", ["12", "23"]),
    "dl embedded level labels": (
        "dl n=3 nm=2 format=edgelist1\nlevel labels embedded\ndata:\nkin\n1 2\n!\ntrade\n2 3\n",
        ["12", "23"],
    ),
    "dl one mode": ("dl nr=3 nc=3\ndata:\n0 1 0\n1 0 1\n0 1 0\n", ["12", "23"]),
    "dl one mode in a list": ("dl nr=3 nc=3 format=edgelist1\ndata:\n1 2\n", ["12"]),
    "dl one mode, embedded": (
        "dl nr=3 nc=3 labels embedded\ndata:\nc b a\na 0 1 0\nb 1 0 0\nc 0 0 0\n",
        ["ab", "bc"],
    ),
    "dl columns in another order": (
        "dl n=3\nrow labels:\na b c\ncol labels:\nb c a\ndata:\n1 0 0\n0 0 0\n0 0 0\n",
        ["ab"],
    ),
    "dl two modes of one size": ("dl nr=2 nc=2\ndata:\n1 1\n0 0\n", ["13", "14"]),
    "cytoscape integer ends": (
        CYTOSCAPE % (", ".join(f'{{"data": {{"id": "{v}"}}}}' for v in (1, 2, 5)), 1, 2),
        ["12"],
    ),
    "cytoscape integer ids": (
        CYTOSCAPE % ('{"data": {"id": 7}}, {"data": {"id": 8}}', '"7"', '"8"'),
        ["78"],
    ),
    "dot scopes": ("graph { subgraph p { subgraph s { a } } subgraph s { b } -- c }", ["bc"]),
    "dot subgraph named again": ("graph { subgraph s { a } subgraph s { b } -- c }", ["ac", "bc"]),
}


@pytest.mark.parametrize("case", MENDED)
def test_rare_forms(case):
    text, edges = MENDED[case]
    assert edge_set(map(str, edge) for edge in read(text).graph.edges()) == edge_set(edges)
