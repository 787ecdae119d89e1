"""A walk through an XML file by expat, which builds no tree and expands no entity."""

import re
from contextlib import suppress
from xml.parsers import expat

from ..._input.arguments import describe
from ...errors import FormatError
from ..text import decode
from .common import MAX_DEPTH, TOO_DEEP, Network

Attributes = dict[str, str]


class XmlWalk:
    """A format overrides `enter`, and perhaps `leave` and `text`."""

    title: str
    """The format's name, which in lower case is that of the root."""

    def __init__(self) -> None:
        self.network = Network()
        self.path: list[str] = []
        """The open elements, without their namespaces."""

    def enter(self, name: str, attributes: Attributes) -> None:
        raise NotImplementedError

    def leave(self, name: str) -> None:
        pass

    def text(self, piece: str) -> None:
        pass

    def run(self, document: bytes, notes: list[str]) -> None:
        parser = expat.ParserCreate()
        parser.buffer_text = True
        parser.StartElementHandler = self._start
        parser.EndElementHandler = lambda _: self.leave(self.path.pop())
        parser.CharacterDataHandler = self.text
        parser.EntityDeclHandler = _refuse_entity
        text = _decode(document, notes).lstrip()
        try:
            parser.Parse(text, True)
        except expat.ExpatError as error:
            cause = f"the XML is truncated or damaged: {expat.ErrorString(error.code)}"
            raise FormatError(f"line {error.lineno}: {cause}") from None
        except FormatError as error:
            raise FormatError(f"line {parser.CurrentLineNumber}: {error}") from None

    def _start(self, tag: str, attributes: Attributes) -> None:
        name = tag.rpartition(":")[2]
        if not self.path and name != self.title.lower():
            raise FormatError(f"this is XML with the root {describe(name)}, not {self.title}")
        if len(self.path) >= MAX_DEPTH:
            raise FormatError(TOO_DEEP)
        self.enter(name, attributes)
        self.path.append(name)


def required(attributes: Attributes, key: str) -> str:
    if key not in attributes:
        raise FormatError(f"the attribute {key!r} is missing")
    return attributes[key]


def _refuse_entity(*_: object) -> None:
    raise FormatError("XML entities are not read, because they can expand without bound")


def _decode(document: bytes, notes: list[str]) -> str:
    declared = re.match(rb"\s*<\?xml[^>]*encoding\s*=\s*[\"']([\w.-]+)", document)
    # UTF-16 has become UTF-8 by now, whatever the declaration says.
    if declared and not declared[1].lower().startswith(b"utf"):
        with suppress(LookupError, ValueError):
            text = document.decode(declared[1].decode())
            text.encode()  # Some codecs give lone surrogates, which expat does not take.
            return text
    return decode(document, notes)
