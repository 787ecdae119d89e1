"""GUESS's GDF: a table of nodes below `nodedef>`, and one of edges below `edgedef>`."""

import re

from ..._input.arguments import describe
from ...errors import FormatError
from ..text import decode, filled_lines
from .common import (
    DIRECTIONS_IGNORED,
    SEVERAL_GRAPHS,
    WEIGHTS_IGNORED,
    Found,
    Network,
    naming_lines,
    numbered,
)

_HEADER = re.compile(r"(node|edge)def>(.*)", re.IGNORECASE)
# The csv module knows one kind of quote, and GDF has two.
_QUOTED = re.compile(r"""\s*(["'])(.{0,10000}?)(?<!\\)\1\s*(?:,|$)""")
_MAX_FIELDS = 1000


def parse(document: bytes, notes: list[str]) -> Found:
    network, sections, columns = Network(), [], [""]
    with naming_lines() as place:
        for place.line, line in filled_lines(decode(document, notes)):
            if header := _HEADER.match(line):
                sections.append(header[1].lower())
                if sections.count(sections[-1]) > 1:
                    raise FormatError(SEVERAL_GRAPHS)
                columns = [(field.lower().split() or [""])[0] for field in _fields(header[2])]
                if sections[-1] == "edge" and "weight" in columns:
                    network.notes.add(WEIGHTS_IGNORED)
            elif not sections and line[0] != "#":
                raise FormatError(f"expected 'nodedef>', found {describe(line)}")
            elif sections and any(fields := _fields(line)):
                add = _add_node if sections[-1] == "node" else _add_edge
                add(network, fields, dict(zip(columns, fields, strict=False)))
    if "edge" not in sections:
        raise FormatError("the line 'edgedef>' is missing: the file is truncated")
    return numbered(network.finish(notes, declared_only="node" in sections))


def _add_node(network: Network, fields: list[str], row: dict[str, str]) -> None:
    if not fields[0]:
        raise FormatError("this node has no name")
    position = network.declare(fields[0])
    network.names[position] = row.get("label")
    if row.get("weight"):
        network.weights[position] = row["weight"]


def _add_edge(network: Network, fields: list[str], row: dict[str, str]) -> None:
    ends = [row["node1"], row["node2"]] if row.keys() >= {"node1", "node2"} else fields[:2]
    if len(ends) < 2 or not all(ends):
        raise FormatError(f"expected an edge of two nodes, found {describe(','.join(fields))}")
    network.add_edge(*ends)
    if row.get("directed", "").lower() == "true":
        network.notes.add(DIRECTIONS_IGNORED)


def _fields(line: str) -> list[str]:
    if '"' not in line and "'" not in line:
        return [field.strip() for field in line.split(",", _MAX_FIELDS)]
    fields: list[str] = []
    at = 0
    while at < len(line) and len(fields) < _MAX_FIELDS:
        if quoted := _QUOTED.match(line, at):
            mark, at = quoted[1], quoted.end()
            fields.append(quoted[2].replace(2 * mark, mark).replace("\\" + mark, mark))
        else:
            end = len(line) if (comma := line.find(",", at)) < 0 else comma
            fields.append(line[at:end].strip())
            at = end + 1
    return fields
