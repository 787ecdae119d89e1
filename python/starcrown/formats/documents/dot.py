"""Graphviz's DOT. A vertex goes by its id, since labels there are for drawing.

pydot is not used, because it would be one more dependency, and recurses as deep as the file nests.
"""

import re
from collections.abc import Iterator
from typing import NamedTuple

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
    numbered,
)

_LETTER = r"A-Za-z_\x80-\U0010ffff"
_TOKEN = re.compile(
    rf"(?P<skip>[ \t\n\f\v]+|//.*|#.*)|(?P<word>[{_LETTER}][{_LETTER}0-9]*)"
    rf"|(?P<number>-?(?:\.[0-9]+|[0-9]+(?:\.[0-9]*)?))(?P<joined>[{_LETTER}.])?|--|->|/\*|.",
)
_IN_STRING = re.compile(r'\\.|"', re.DOTALL)
_IN_HTML = re.compile("[<>]")
_KEYWORDS = ("strict", "graph", "digraph", "subgraph", "node", "edge")
_ID, _END = "a name", "the end of the file"
_SPARE_PAIRS = 1 << 22
"""`{a b} -- {c d}` multiplies, so a file may give only so many pairs more than it has bytes."""


class _Token(NamedTuple):
    kind: str
    text: str = ""


class _Subgraph:
    def __init__(self) -> None:
        self.members: dict[int, None] = {}
        self.children: dict[str, _Subgraph] = {}


class _Scope:
    def __init__(self, subgraph: _Subgraph) -> None:
        self.members, self.children = subgraph.members, subgraph.children
        self.tails: list[int] | None = None
        """The left side of an edge whose right side is being read."""


def parse(document: bytes, notes: list[str]) -> Found:
    parser = _Parser(text := decode(document, notes))
    try:
        parser.run()
    except FormatError as error:
        raise FormatError(f"line {line_at(text, parser.offset)}: {error}") from None
    return numbered(parser.network.finish(notes, declared_only=False))


class _Parser:
    def __init__(self, text: str) -> None:
        self.network = Network()
        self.offset = 0
        self._text = text
        self._tokens = self._scan()
        self._next = _Token("")
        self._scopes: list[_Scope] = []
        self._budget = _SPARE_PAIRS + len(text)

    def run(self) -> None:
        self._advance()
        self._accept("strict")
        if self._accept("digraph"):
            self.network.notes.add(DIRECTIONS_IGNORED)
        else:
            self._expect("graph")
        self._open()
        while self._scopes:
            self._step()
        self._accept(";")
        if self._next.kind in ("strict", "graph", "digraph"):
            raise FormatError(SEVERAL_GRAPHS)
        self._expect(_END)

    def _step(self) -> None:
        """Reads a statement, or one side of an edge."""
        is_free = self._scopes[-1].tails is None
        if self._accept("subgraph") or self._next.kind == "{":
            self._open()
        elif is_free and self._accept("}"):
            members = list(self._scopes.pop().members)
            if self._scopes:
                self._add(members)
        elif is_free and (self._accept("graph") or self._accept("node") or self._accept("edge")):
            self._skip_attributes()
        elif not (is_free and self._accept(";")):
            name = self._name()
            if is_free and self._accept("="):
                self._name()
                return
            vertices = [self._vertex(name)]
            while self._accept(","):
                vertices.append(self._vertex(self._name()))
            self._add(vertices)

    def _open(self) -> None:
        name = self._name() if self._next.kind == _ID else None
        self._expect("{")
        if len(self._scopes) >= MAX_DEPTH:
            raise FormatError(TOO_DEEP)
        subgraph = _Subgraph()
        # One that is named again in the same parent goes on where it stopped.
        if name is not None and self._scopes:
            subgraph = self._scopes[-1].children.setdefault(name, subgraph)
        self._scopes.append(_Scope(subgraph))

    def _vertex(self, name: str) -> int:
        while self._accept(":"):
            self._name()
        return self.network.vertex(name)

    def _add(self, vertices: list[int]) -> None:
        scope = self._scopes[-1]
        self._budget -= len(vertices) * (1 + len(scope.tails or ()))
        if self._budget < 0:
            raise FormatError(
                "the subgraphs give more pairs than the limit for a file of this size"
            )
        scope.members.update(dict.fromkeys(vertices))
        for u in scope.tails if scope.tails and vertices else ():
            for v in vertices:
                self.network.ends.extend((u, v))
        was_edge = scope.tails is not None
        scope.tails = vertices if self._accept("--") or self._accept("->") else None
        if scope.tails is None and "weight" in self._skip_attributes() and was_edge:
            self.network.notes.add(WEIGHTS_IGNORED)

    def _skip_attributes(self) -> set[str]:
        keys = set()
        while self._accept("["):
            while not self._accept("]"):
                keys.add(self._name())
                if self._accept("="):
                    self._name()
                if not self._accept(","):
                    self._accept(";")
        return keys

    def _name(self) -> str:
        pieces = [self._expect(_ID)]
        while self._accept("+"):
            pieces.append(self._expect(_ID))
        return "".join(pieces)

    def _accept(self, kind: str) -> bool:
        if found := self._next.kind == kind:
            self._advance()
        return found

    def _expect(self, kind: str) -> str:
        token = self._next
        if not self._accept(kind):
            wanted = kind if kind in (_ID, _END) else repr(kind)
            found = _END if token.kind == _END else describe(token.text)
            raise FormatError(f"not valid DOT: expected {wanted}, found {found}")
        return token.text

    def _advance(self) -> None:
        self._next = next(self._tokens, _Token(_END))

    def _scan(self) -> Iterator[_Token]:
        text, at = self._text, 0
        while found := _TOKEN.match(text, at):
            token, at = found[0], found.end()
            if found["skip"]:
                continue
            self.offset = found.start()
            if found["joined"]:
                # Graphviz would split it in two, which is never what was meant.
                raise FormatError("not valid DOT: a name that begins with a digit needs quotes")
            if token == "/*":
                at = _closed(text.find("*/", at), "comment") + 2
            elif token in ('"', "<"):
                end = _end_of_string(text, at) if token == '"' else _end_of_html(text, at)
                name, at = text[at:end], end + 1
                yield _Token(_ID, name.replace("\\\n", "").replace('\\"', '"'))
            elif token.lower() in _KEYWORDS:
                yield _Token(token.lower(), token)
            else:
                yield _Token(_ID if found["word"] or found["number"] else token, token)


def _end_of_string(text: str, start: int) -> int:
    quotes = (mark.start() for mark in _IN_STRING.finditer(text, start) if mark[0] == '"')
    return _closed(next(quotes, -1), "quote")


def _end_of_html(text: str, start: int) -> int:
    depth = 1
    for mark in _IN_HTML.finditer(text, start):
        depth += 1 if mark[0] == "<" else -1
        if not depth:
            return mark.start()
    return _closed(-1, "'<'")


def _closed(end: int, what: str) -> int:
    if end < 0:
        raise FormatError(f"not valid DOT: a {what} is opened and never closed")
    return end
