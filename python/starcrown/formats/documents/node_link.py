"""JSON with a list of nodes and one of links, as networkx, D3, Cytoscape and Sigma write it."""

import json
import re
from collections.abc import Iterator
from decimal import Decimal
from typing import Any

import numpy as np

from ..._input.arguments import describe
from ...errors import FormatError
from ..numbers import parse_exact
from ..text import decode
from .common import (
    DIRECTIONS_IGNORED,
    MAX_DEPTH,
    SEVERAL_GRAPHS,
    TOO_DEEP,
    WEIGHTS_IGNORED,
    Found,
    Network,
)

_ENDS = (("source", "target"), ("from", "to"), ("src", "dst"))
_EDGE_LISTS = ("links", "edges")
_NO_BRACKETS = bytes(set(range(256)) - set(b"[]{}"))


def parse(document: bytes, notes: list[str]) -> Found:
    graph, network = _unwrap(_load(document, notes)), Network()
    if graph.get("directed") is True:
        network.notes.add(DIRECTIONS_IGNORED)
    nodes = list(_nodes(graph))
    key = next((k for k in ("id", "key", "name", "label") if nodes and k in nodes[0]), None)
    for position, node in enumerate(nodes):
        if key is not None and key not in node:
            raise FormatError(f"node {position} has no {key!r}")
        network.declare(position if key is None else _as_id(node[key]))
        if "weight" in node:
            network.weights[position] = str(node["weight"])
    ids, pairs = list(network.positions), list(_pairs(graph, nodes, key, network))
    # D3 and Vega let links count the nodes from 0.
    ends = [end for pair in pairs for end in pair]
    by_place = all(type(end) is int and 0 <= end < len(ids) for end in ends)
    by_place = by_place and not any(type(known) is int for known in ids)
    by_place = by_place and not (key == "id" and all("data" in node for node in nodes))
    is_doubtful = by_place and all(str(end) in network.positions for end in ends)
    if is_doubtful and any(ids[end] != str(end) for end in ends):
        raise FormatError("the ends of the links could be the nodes' ids, or count them from 0")
    known = {} if by_place else _spellings(ids, nodes)
    for pair in pairs:
        network.add_edge(*(ids[end] if by_place else known.get(end, end) for end in pair))
    return network.finish(notes, declared_only=bool(nodes))


def _spellings(ids: list[Any], nodes: list[dict[str, Any]]) -> dict[Any, Any]:
    """To Cytoscape, 7 and "7" are one id. networkx writes a node's "value" in its links."""
    known: dict[Any, Any] = {}
    for node_id, node in zip(ids, nodes, strict=True):
        if "data" in node and isinstance(node.get("value"), (list, Decimal)):
            known[_as_id(node["value"])] = node_id
        if type(node_id) is int:
            known[str(node_id)] = node_id
        elif re.fullmatch("0|-?[1-9][0-9]{0,99}", node_id):
            known[int(node_id)] = node_id
    return known | dict(zip(ids, ids, strict=True))


def _load(document: bytes, notes: list[str]) -> Any:
    # Python's parser recurses.
    outside = re.sub(rb'"[^"]*"', b"", re.sub(rb'\\[\\"]', b"", document))
    brackets = np.frombuffer(outside.translate(None, _NO_BRACKETS), np.uint8)
    if (
        np.cumsum(np.where(np.isin(brackets, list(b"[{")), 1, -1), dtype=np.int32).max(initial=0)
        > MAX_DEPTH
    ):
        raise FormatError(TOO_DEEP)
    try:
        return json.loads(decode(document, notes), parse_float=_number, strict=False)
    except json.JSONDecodeError as error:
        cause = f"the JSON is truncated or damaged: {error.msg}"
        raise FormatError(f"line {error.lineno}: {cause}") from None
    except ValueError:
        raise FormatError("the JSON holds a number with too many digits") from None


def _number(text: str) -> int | Decimal | float:
    return float(text) if (exact := parse_exact(text)) is None else exact


def _unwrap(data: Any) -> dict[str, Any]:
    """The object that holds the nodes and the links."""
    for wrapper in ("graphs", "graph", "elements"):
        if isinstance(data, dict) and not data.keys() & {"nodes", *_EDGE_LISTS}:
            data = data.get(wrapper, data)
            if wrapper == "graphs" and isinstance(data, list):
                if len(data) > 1:
                    raise FormatError(SEVERAL_GRAPHS)
                data = data[0] if data else None
    if isinstance(data, list):
        is_node = [isinstance(item, dict) and "data" in item and not _ends(item) for item in data]
        nodes = [item for item, flag in zip(data, is_node, strict=True) if flag]
        return {"nodes": nodes, "edges": [x for x, n in zip(data, is_node, strict=True) if not n]}
    if not isinstance(data, dict) or not data.keys() & {"adjacency", *_EDGE_LISTS}:
        raise FormatError("this JSON is no node-link graph: it has no 'links' or 'edges'")
    if all(data.get(key) for key in _EDGE_LISTS) and data["links"] != data["edges"]:
        raise FormatError("the JSON has both 'links' and 'edges'; remove one")
    return data


def _list(value: Any, what: str) -> list[Any]:
    if not isinstance(value, list):
        raise FormatError(f"expected a list of {what}, found {describe(value)}")
    return value


def _flat(item: dict[str, Any]) -> dict[str, Any]:
    """Cytoscape keeps all in "data", and Sigma the weight in "attributes"."""
    inner = item.get("data", item.get("attributes"))
    return inner | item if isinstance(inner, dict) else item


def _nodes(graph: dict[str, Any]) -> Iterator[dict[str, Any]]:
    nodes = graph.get("nodes", graph.get("vertices", []))
    if isinstance(nodes, dict):
        yield from ({"id": key} for key in nodes)
    else:
        yield from (_flat(n) if isinstance(n, dict) else {"id": n} for n in _list(nodes, "nodes"))


def _ends(link: Any) -> list[Any]:
    if isinstance(link, dict):
        link = _flat(link)
        return next(([link[u], link[v]] for u, v in _ENDS if u in link and v in link), [])
    is_pair = isinstance(link, list) and len(link) == 2
    return link if is_pair else []


def _pairs(
    graph: dict[str, Any], nodes: list[dict[str, Any]], key: str | None, network: Network
) -> Iterator[tuple[Any, Any]]:
    def end(value: Any) -> Any:
        # After a layout, D3 has put the nodes themselves in the links.
        return _as_id(value.get(key or "index") if isinstance(value, dict) else value)

    rows = _list(graph.get("adjacency", []), "neighbours")
    if "adjacency" in graph and len(rows) != len(nodes):
        raise FormatError("'adjacency' must have a list for each node")
    for source, row in zip(list(network.positions), rows, strict=False):
        if not all(isinstance(neighbour, dict) for neighbour in _list(row, "neighbours")):
            raise FormatError("each neighbour in 'adjacency' must be an object with an id")
        yield from ((source, end(neighbour)) for neighbour in row)
    for number, link in enumerate(_list(graph.get("links") or graph.get("edges", []), "links")):
        if not (ends := _ends(link)):
            raise FormatError(f"link {number} is {describe(link)}, not a source and a target")
        if isinstance(link, dict) and _flat(link).keys() & {"weight", "value"}:
            network.notes.add(WEIGHTS_IGNORED)
        yield end(ends[0]), end(ends[1])


def _as_id(value: Any) -> int | str:
    if type(value) is int:
        return value
    # networkx writes a tuple as a list.
    if isinstance(value, (list, Decimal)):
        return json.dumps(value, default=float) if isinstance(value, list) else str(value)
    if not isinstance(value, str) or re.search("[\ud800-\udfff]", value):
        raise FormatError(f"{describe(value)} cannot be a vertex: is a value missing?")
    return value
