"""GraphML. Only nodes and edges are read, so no attribute, however odd, can get in the way."""

import re
from contextlib import suppress
from xml.parsers import expat

from ...arguments import describe
from ...errors import FormatError
from ...graph import Graph
from ..text import decode
from .common import DIRECTIONS_IGNORED, SEVERAL_GRAPHS, WEIGHTS_IGNORED, build


def parse(document: bytes, notes: list[str]) -> Graph:
    walk = _Walk()
    text = _decode(document, notes)
    try:
        walk.parser.Parse(text.lstrip(), True)
    except expat.ExpatError as error:
        cause = expat.ErrorString(error.code)
        raise FormatError(
            f"line {error.lineno}: the XML is truncated or damaged: {cause}"
        ) from None
    if not walk.graphs:
        raise FormatError("the GraphML file holds no graph")
    notes.extend(sorted(walk.notes))
    return build(list(walk.positions), walk.edges)


def _decode(document: bytes, notes: list[str]) -> str:
    declared = re.match(rb"\s*<\?xml[^>]*encoding\s*=\s*[\"']([\w.-]+)", document)
    # UTF-16 has become UTF-8 by now, whatever the declaration says.
    if declared and not declared[1].lower().startswith(b"utf"):
        with suppress(LookupError, ValueError):
            return document.decode(declared[1].decode())
    return decode(document, notes)


class _Walk:
    def __init__(self) -> None:
        self.parser = expat.ParserCreate()
        self.parser.StartElementHandler = self._enter
        self.parser.EndElementHandler = lambda _: self._path.pop()
        self.parser.EntityDeclHandler = self._refuse_entity
        self.positions: dict[str, int] = {}
        self.edges: list[tuple[int, int]] = []
        self.notes: set[str] = set()
        self.graphs = 0
        self._path: list[str] = []

    def _enter(self, tag: str, attributes: dict[str, str]) -> None:
        parent = self._path[-1] if self._path else None
        name = tag.rpartition(":")[2]
        if parent is None and name != "graphml":
            raise self._error(f"this is XML with the root {describe(name)}, not GraphML")
        # Data may hold any XML, such as a drawing with nodes of its own.
        self._path.append("data" if parent in ("data", "key") else name)
        if parent in ("data", "key"):
            return
        if name == "graph":
            self.graphs += parent == "graphml"
            if self.graphs > 1:
                raise self._error(SEVERAL_GRAPHS)
            if attributes.get("edgedefault") == "directed":
                self.notes.add(DIRECTIONS_IGNORED)
        elif name == "node":
            self._vertex(attributes, "id")
        elif name == "edge":
            self.edges.append(
                (self._vertex(attributes, "source"), self._vertex(attributes, "target"))
            )
        elif name == "hyperedge":
            raise self._error("a hyperedge is not an edge of a graph")
        elif name == "key" and attributes.get("attr.name", "").lower() == "weight":
            self.notes.add(WEIGHTS_IGNORED)

    def _vertex(self, attributes: dict[str, str], key: str) -> int:
        if key not in attributes:
            raise self._error(f"the attribute {key!r} is missing")
        return self.positions.setdefault(attributes[key], len(self.positions))

    def _refuse_entity(self, *_: object) -> None:
        raise self._error("XML entities are not read, because they can expand without bound")

    def _error(self, cause: str) -> FormatError:
        return FormatError(f"line {self.parser.CurrentLineNumber}: {cause}")
