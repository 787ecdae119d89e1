"""The Large Graph Layout's format: `# a`, then a line for each neighbour of a."""

from ..._input.arguments import describe
from ...errors import FormatError
from ..numbers import NUMBER
from ..text import decode, filled_lines
from .common import WEIGHTS_IGNORED, Found, Network, naming_lines, numbered


def parse(document: bytes, notes: list[str]) -> Found:
    network, source = Network(), None
    with naming_lines() as place:
        for place.line, line in filled_lines(decode(document, notes)):
            name, *rest = line.removeprefix("#").split(maxsplit=2) or [""]
            if line[0] == "#" and name and not rest:
                network.vertex(source := name)
            elif line[0] == "#" or source is None:
                raise FormatError(f"expected '# VERTEX', found {describe(line)}")
            elif rest and not (len(rest) == 1 and NUMBER.fullmatch(rest[0].replace(",", "."))):
                raise FormatError(f"expected a neighbour and its weight, found {describe(line)}")
            else:
                network.add_edge(source, name)
                if rest:
                    network.notes.add(WEIGHTS_IGNORED)
    return numbered(network.finish(notes, declared_only=False))
