"""What a release saves and offers, which every later one must keep.

`python tests/released.py NAME`, run once with a release installed, adds two files to `samples/`.
They are never written again.
"""

import contextlib
import inspect
import io
import json
import pickle
import sys
import tarfile
import tempfile
from pathlib import Path

import networkx as nx
import numpy as np
import rustworkx as rx
import starcrown as sc
from starcrown import cli
from starcrown._input.instance import Instance
from starcrown._reduce.reduction import reduce_instance
from starcrown.kernel import kernel_of

SAMPLES = Path(__file__).parent / "samples"
COMMANDS = {
    "kernel": ["kernel", "{graph}", "--map", "{folder}/map"],
    "lift": ["lift", "{folder}/map", "{folder}/empty"],
    "solve": ["solve", "{graph}", "-o", "{folder}/solution"],
    "verify": ["verify", "{graph}", "{folder}/solution"],
    "kplex": ["kplex", "{graph}", "-k", "2"],
}


def fringed_core():
    """A core that no rule solves, with leaves, a hub, subdivided edges and two loops."""
    G = nx.random_regular_graph(10, 90, seed=1)
    G.add_edges_from((v, 90 + v) for v in range(0, 24, 2))
    G.add_edges_from((1, leaf) for leaf in range(120, 128))
    for v in range(30, 40):
        nx.add_path(G, [v, *range(100 + 4 * v, 101 + 4 * v + v % 4), v + 20])
    G.add_edges_from([(70, 70), (125, 125)])
    return nx.convert_node_labels_to_integers(G)


def inputs():
    G = fringed_core()
    named = nx.relabel_nodes(G, "Zoë {}".format)
    nx.set_node_attributes(named, {v: len(v) for v in named}, "size")
    with_holes = rx.PyGraph()
    with_holes.add_nodes_from([f"payload {v}" for v in G])
    with_holes.add_edges_from_no_data(list(G.edges))
    with_holes.remove_nodes_from([3, 50])
    return {
        "networkx": named,
        "rustworkx": with_holes,
        "scipy": nx.to_scipy_sparse_array(G),
        "array": 3 * np.array(G.edges) - 7,
        "graph": sc.Graph(list(G.edges), len(G) + 2),
        "tuples": nx.relabel_nodes(G, lambda v: divmod(v, 10)),
        "empty": [],
    }


def objects():
    """Each with its name, and the input that it was made from."""
    for kind, G in inputs().items():
        yield f"{kind}-graph", sc.Graph(G), G
        for d, rules in enumerate(["all", "all", "induced", "paper"]):
            loops = "ignore" if kind == "array" else "delete"
            yield f"{kind}-{rules}-{d}", sc.kernelize(G, d, rules=rules, loops=loops), G
    G = fringed_core()
    for d, rule in [(0, "forcing"), (2, "forcing"), (1, "paper"), (0, "struction"), (0, "funnel")]:
        instance = Instance.from_arguments(G, d, "ignore")
        yield f"only-{rule}-{d}", kernel_of(reduce_instance(instance, only=[rule])), G
    G = nx.les_miserables_graph()
    instance = Instance.from_arguments(G, 1, "warn")
    yield "only-pieces", kernel_of(reduce_instance(instance, only=["pieces"])), G
    for d in range(4):
        yield f"solved-{d}", sc.kernelize(G, d), G
    yield "solution", sc.solve(G, 1), G
    yield "open-solution", sc.Solution({1, "b", (2, 3)}, 2), G
    yield "plex", sc.max_kplex(G, 2), G
    yield from uneven_objects()


def uneven_objects():
    """With weights, pins and a bound for each vertex."""
    G = inputs()["networkx"]
    nodes = list(G)
    weights = {
        "attribute": "size",
        "integers": [1 + 37 * at % 11 for at in range(len(G))],
        "decimals": [(37 * at % 101 - 5) / 8 for at in range(len(G))],
        "wide": [10**25 + 37 * at % 11 for at in range(len(G))],
    }
    bounds, pins = [at % 3 for at in range(len(G))], {"keep": nodes[5:6], "delete": nodes[7:9]}
    cases = {name: {"d": at % 3, "weight": weights[name]} for at, name in enumerate(weights)}
    cases |= {"bounds": {"d": bounds}, "pins": {"d": 2, **pins}}
    cases["everything"] = {"d": bounds, "weight": weights["decimals"], **pins}
    for name, arguments in cases.items():
        for rules in "all", "induced":
            yield f"{name}-{rules}", sc.kernelize(G, rules=rules, loops="delete", **arguments), G
        yield f"{name}-solution", sc.solve(G, time_limit=0.2, loops="delete", **arguments), G
    yield "effort", sc.kernelize(G, 1, effort=3, loops="ignore"), G
    G = sc.read_graph(io.StringIO("p edge 3 2\nn 1 2.5\nn 2 4\nn 3 1\ne 1 2\ne 2 3\n"))
    yield "weighted-graph", G, G
    G = nx.path_graph(100_002)
    yield "large-solution", sc.solve(G, 2, delete=[0]), []


def text(vertices):
    return sorted(map(str, vertices))


def greedy_solution(kernel):
    G, kept = sc.Graph(kernel.graph).to_networkx(), set(kernel.keep)
    d = dict(zip(G, np.broadcast_to(kernel.d, len(G)), strict=True))
    for v in G:
        kept.add(v)
        if any(len(kept & G[u].keys()) > d[u] for u in kept & {v, *G[v]}):
            kept.remove(v)
    return set(G) - kept


def facts(thing):
    """All that its public members say, as JSON holds it. A later release may say more."""

    def members(*names):
        return {"type": type(thing).__name__, **{name: getattr(thing, name) for name in names}}

    if isinstance(thing, sc.Solution):
        found = members("size", "lower_bound", "optimal") | {"deleted": text(thing.deleted)}
        found |= members("weight") | {"kept": thing.kept and len(thing.kept)}
    elif isinstance(thing, sc.Plex):
        found = members("size", "upper_bound", "optimal") | {"vertices": text(thing.vertices)}
    elif isinstance(thing, sc.Graph):
        found = members("num_vertices", "num_edges", "loops", "weights")
        found |= {"labels": list(thing.labels), "edges": thing.edges()}
    else:
        graph = thing.graph
        found = members("d", "rules", "offset", "num_vertices", "num_edges", "lower_bound")
        found |= members("within_bound", "weights") | {
            "keep": text(thing.keep),
            "stats": {name: tuple(row)[:3] for name, row in thing.stats.items()},
            "vertices": list(thing.vertices),
            "graph": facts(sc.Graph(graph)) | {"type": type(graph).__name__},
            "lifted": text(thing.lift(greedy_solution(thing))),
        }
        if isinstance(graph, nx.Graph):
            found["attributes"] = list(graph.nodes(data=True))
        if isinstance(graph, rx.PyGraph):
            found["payloads"] = graph.nodes()
        sets = ["forced", "discarded"] * (thing.rules != "all")
        if isinstance(thing, sc.Decomposition):
            sets += ["boundary", "rest"]
            found["stars"] = list(thing.stars.items())
        found |= {name: text(getattr(thing, name)) for name in sets}
    return json.loads(json.dumps(found, default=lambda values: list(map(str, values))))


def files():
    for index, (name, thing, G) in enumerate(objects()):
        yield f"{name}.pickle", pickle.dumps(thing, protocol=2 + index % 4)
        yield f"{name}.pickle.json", json.dumps(facts(thing)).encode()
        yield f"{name}.input.json", json.dumps(list(map(text, sc.Graph(G).edges()))).encode()
        if isinstance(thing, sc.Kernel) and not name.startswith("tuples"):
            thing.save(file := io.BytesIO())
            yield f"{name}.map", file.getvalue()
            loaded = sc.Kernel.load(io.BytesIO(file.getvalue()))
            yield f"{name}.map.json", json.dumps(facts(loaded)).encode()


def interface():
    """One line for each promise. A later release may add lines, and must keep these."""
    return [*_python_lines(), *_flag_lines(), *_json_lines()]


def _python_lines():
    for name in sc.__all__:
        yield name
        value = getattr(sc, name)
        if not inspect.isclass(value):
            yield from _parameter_lines(name, value) if callable(value) else ()
            continue
        yield from (f"{name} is a {base.__name__}" for base in value.__mro__[1:-1])
        if issubclass(value, BaseException):
            continue
        if not issubclass(value, sc.Kernel):
            yield from _parameter_lines(name, value)
        for member in sorted({*dir(value), *getattr(value, "__dataclass_fields__", ())}):
            if not member.startswith("_"):
                yield f"{name}.{member}"
                if inspect.isfunction(method := getattr(value, member, None)):
                    yield from _parameter_lines(f"{name}.{member}", method)


def _parameter_lines(name, function):
    parameters = [p for p in inspect.signature(function).parameters.values() if p.name != "self"]
    yield f"{name} needs ({', '.join(p.name for p in parameters if p.default is p.empty)})"
    for place, p in enumerate(parameters):
        default = "" if p.default is p.empty else f"={p.default!r}"
        if p.kind != p.POSITIONAL_ONLY:
            yield f"{name} takes {p.name}{default}"
        if p.kind != p.KEYWORD_ONLY:
            yield f"{name} takes {p.name}{default} in place {place}"


def _flag_lines():
    parser = cli.build_parser()
    (commands,) = (action.choices for action in parser._actions if action.choices)
    for name, command in {"starcrown": parser, **commands}.items():
        needed = [action.dest for action in command._actions if action.required]
        yield f"{name} needs the arguments ({', '.join(needed)})"
        for action in command._actions:
            for flag in action.option_strings or [action.metavar]:
                yield f"{name} {flag}{' VALUE' * (action.nargs != 0)}, default {action.default!r}"
                yield from (f"{name} {flag} {choice}" for choice in action.choices or ())


def _json_lines():
    graph = SAMPLES / "kite.gr"
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "empty").touch()
        for name, words in COMMANDS.items():
            arguments = [word.format(graph=graph, folder=folder) for word in words]
            with contextlib.redirect_stdout(io.TextIOWrapper(io.BytesIO())) as output:
                assert cli.main([*arguments, "--json", "-q"]) == 0
            report = json.loads(output.buffer.getvalue())
            yield from (f"{name} --json has {k}: {type(v).__name__}" for k, v in report.items())
            for key in next(iter(report.get("stats", {}).values()), ()):
                yield f"{name} --json has stats.*.{key}"


if __name__ == "__main__":
    with tarfile.open(SAMPLES / f"saved-by-{sys.argv[1]}.tar.xz", "x:xz") as archive:
        for name, data in files():
            entry = tarfile.TarInfo(name)
            entry.size = len(data)
            archive.addfile(entry, io.BytesIO(data))
    with open(SAMPLES / f"interface-of-{sys.argv[1]}.txt", "x") as listing:
        print(*interface(), sep="\n", file=listing)
