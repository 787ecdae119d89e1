"""graph6 and sparse6, through networkx."""

import re

from ...errors import FormatError
from ...graph import Graph
from .common import SEVERAL_GRAPHS, build, import_networkx

MAX_VERTICES = 5_000_000
"""networkx takes hundreds of bytes for each vertex that a few bytes of sparse6 ask for."""

_GRAPH = re.compile(rb"(?:>>(?:graph|sparse)6<<)?(:?)((?:~~([?-~]{6})|[?-~])[?-~]*)")


def parse(document: bytes, notes: list[str]) -> Graph:
    nx = import_networkx("graph6")
    words = document.split(maxsplit=1)
    found = _GRAPH.fullmatch(words[0]) if words else None
    if not found:
        raise FormatError("line 1: not valid graph6 or sparse6")
    if len(words) > 1:
        raise FormatError(SEVERAL_GRAPHS)
    sparse, body, long_size = found.groups(b"")
    size = sum((byte - 63) << (6 * place) for place, byte in enumerate(reversed(long_size)))
    if size > MAX_VERTICES:
        raise FormatError(
            f"line 1: {size:,} vertices are over this format's limit of {MAX_VERTICES:,}"
        )
    try:
        G = nx.from_sparse6_bytes(sparse + body) if sparse else nx.from_graph6_bytes(body)
    except (nx.NetworkXError, IndexError, ValueError) as error:
        raise FormatError(f"line 1: not valid graph6 or sparse6: {error}") from None
    return build(range(len(G)), G.edges())
