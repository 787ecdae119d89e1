"""GML: nested lists of keys and values.

networkx's reader is not used, because it rounds weights to floats, recurses as deep as the file
nests, and takes a quote in a comment for the start of a string.
"""

import html
import re

from ..._input.arguments import describe
from ...errors import FormatError
from ..text import decode
from .common import (
    DIRECTIONS_IGNORED,
    MAX_DEPTH,
    SEVERAL_GRAPHS,
    TOO_DEEP,
    WEIGHTS_IGNORED,
    Found,
    Network,
    line_at,
)

_TOKEN = re.compile(r'#.*|"[^"]*"|[^\s\[\]"#]+|\S')
_KEY = re.compile(r"[^\W\d][\w.-]*")
_BARE_VALUE = re.compile(r"[\w.+-]+")
_INTEGER = re.compile(r"[-+]?[0-9]{1,100}")
_ENTITY = re.compile(r"&(?:[0-9A-Za-z]{1,32}|#[0-9]{1,7}|#x[0-9A-Fa-f]{1,6});")
_WANTED = ("id", "label", "name", "weight", "value", "source", "target")


def parse(document: bytes, notes: list[str]) -> Found:
    text, walk = decode(document, notes), _Walk()
    for token in _TOKEN.finditer(text):
        try:
            walk.take(token[0])
        except FormatError as error:
            raise FormatError(f"line {line_at(text, token.start())}: {error}") from None
    if walk.path or walk.key:
        raise FormatError("not valid GML: the file is truncated")
    if not walk.graphs:
        raise FormatError("the GML file holds no graph")
    network = walk.network
    network.names = network.names or walk.other_names
    return network.finish(notes)


class _Walk:
    def __init__(self) -> None:
        self.network = Network()
        self.other_names: dict[int, object] = {}
        self.graphs = 0
        self.path: list[str] = []
        self.key = ""
        """The key that awaits its value."""
        self._record: dict[str, str] = {}

    def take(self, token: str) -> None:
        if token[0] == "#":
            return
        key, self.key = self.key, ""
        if key and token == "[":
            self._open(key)
        elif key and ((token[0] == '"' and len(token) > 1) or _BARE_VALUE.fullmatch(token)):
            self._set(key, token)
        elif not key and token == "]" and self.path:
            self._close()
        elif not key and _KEY.fullmatch(token):
            self.key = token
        else:
            expected = f"a value for {describe(key)}" if key else "a key"
            raise FormatError(f"not valid GML: expected {expected}, found {describe(token)}")

    def _open(self, key: str) -> None:
        self.path.append(key)
        self.graphs += self.path == ["graph"]
        if self.graphs > 1 or len(self.path) > MAX_DEPTH:
            raise FormatError(SEVERAL_GRAPHS if self.graphs > 1 else TOO_DEEP)

    def _set(self, key: str, token: str) -> None:
        if self.path == ["graph"]:
            if key in ("node", "edge"):
                raise FormatError(f"not valid GML: expected '[' after {key!r}")
            if key == "directed" and token != "0":
                self.network.notes.add(DIRECTIONS_IGNORED)
        elif len(self.path) == 2 and key in _WANTED:
            is_id = key in (("id",) if self.path[1] == "node" else ("source", "target"))
            if is_id and key in self._record:
                raise FormatError(f"not valid GML: the key {key!r} is given twice")
            self._record[key] = token

    def _close(self) -> None:
        record, network = self._record, self.network
        if self.path == ["graph", "node"]:
            position = network.declare(self._required("id"))
            for key, names in (("label", network.names), ("name", self.other_names)):
                if key in record:
                    names[position] = _value(record[key])
            if "weight" in record:
                network.weights[position] = record["weight"].strip('"')
        elif self.path == ["graph", "edge"]:
            network.add_edge(self._required("source"), self._required("target"))
            if "weight" in record or "value" in record:
                network.notes.add(WEIGHTS_IGNORED)
        if len(self.path) == 2:
            record.clear()
        self.path.pop()

    def _required(self, key: str) -> object:
        if key not in self._record:
            raise FormatError(f"not valid GML: this {self.path[1]} has no {key!r}")
        return _value(self._record[key])


def _value(token: str) -> object:
    if token[0] == '"':
        one_line = " ".join(map(str.strip, token.split("\n")))
        return _ENTITY.sub(lambda entity: html.unescape(entity[0]), one_line[1:-1])
    if _INTEGER.fullmatch(token):
        return int(token)
    return float(token) if re.fullmatch(r"[-+]?[0-9]{1,100}\.[0-9]*", token) else token
