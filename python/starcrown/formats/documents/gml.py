"""GML, through networkx."""

import re
from collections.abc import Iterator

from ...errors import FormatError
from ...graph import Graph
from ..text import decode, filled_lines
from .common import (
    DIRECTIONS_IGNORED,
    SEVERAL_GRAPHS,
    WEIGHTS_IGNORED,
    build,
    import_networkx,
    names_or_ids,
)


def parse(document: bytes, notes: list[str]) -> Graph:
    nx = import_networkx("GML")
    # networkx refuses a repeated edge unless the file declares a multigraph.
    text = re.sub(r'("[^"]*"|#.*)|\bgraph\s*\[', _declare_multigraph, decode(document, notes))
    place = ""

    def lines() -> Iterator[str]:
        nonlocal place
        for number, line in filled_lines(text):
            place = f"line {number}: "
            yield line
        place = ""

    try:
        G = nx.parse_gml(lines(), label="id")
    except MemoryError:
        raise
    except Exception as error:  # On damaged input networkx raises errors of many types.
        cause = re.sub(r" at \(\d+, \d+\)$", "", " ".join(str(error).split()))[:200]
        several = "more than one graph" in cause
        raise FormatError(SEVERAL_GRAPHS if several else f"{place}not valid GML: {cause}") from None
    if G.is_directed():
        notes.append(DIRECTIONS_IGNORED)
    if any("weight" in data or "value" in data for *_, data in G.edges(data=True)):
        notes.append(WEIGHTS_IGNORED)
    position = {node: index for index, node in enumerate(G)}
    labels = names_or_ids([label for _, label in G.nodes(data="label")], list(G), notes)
    return build(labels, ((position[u], position[v]) for u, v in G.edges()))


def _declare_multigraph(found: re.Match[str]) -> str:
    return found[1] or f"{found[0]} multigraph 1 "
