"""The Trivial Graph Format: a line for each node, then `#`, then a line for each edge."""

from ..._input.arguments import describe
from ...errors import FormatError
from ..text import decode, filled_lines
from .common import Found, Network, naming_lines, numbered


def parse(document: bytes, notes: list[str]) -> Found:
    network, in_edges = Network(), False
    with naming_lines() as place:
        for place.line, line in filled_lines(decode(document, notes)):
            if line == "#":
                in_edges = True
            elif not in_edges:
                key, *label = line.split(maxsplit=1)
                network.names[network.declare(key)] = "".join(label)
            elif len(words := line.split(maxsplit=2)) > 1:
                network.add_edge(words[0], words[1])
            else:
                raise FormatError(f"expected an edge of two nodes, found {describe(line)}")
    if not in_edges:
        raise FormatError("the line '#' below the nodes is missing: the file is truncated")
    return numbered(network.finish(notes))
