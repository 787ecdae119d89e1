"""Files that speak of a graph's vertices, such as solutions and weights, and names in them."""

import io
import json
import re
from collections.abc import Iterator
from contextlib import suppress

from .._input.labels import Labels
from .._native import formats
from ..errors import FormatError
from .source import PathOrFile, name_of, open_source
from .text import decode, unguard

INTEGER = re.compile(r"-?[0-9]{1,100}")
_MAX_BYTES = 512 << 20
_SPARE_BYTES = 1 << 20
_BYTES_PER_VERTEX = 64


class VertexFile:
    """Is read at once, as a pipe must be, but unpacked only when the graph gives it a limit."""

    def __init__(self, path_or_file: PathOrFile) -> None:
        self.name = name_of(path_or_file)
        self._data = io.BytesIO()
        with open_source(path_or_file, unzip=False) as source:
            while piece := source.read(1 << 20):
                self._data.write(piece)
                if self._data.tell() > _MAX_BYTES:
                    raise FormatError(f"the file is over the limit of {_MAX_BYTES >> 20} MiB")

    def text(self, labels: Labels, expansion: int) -> str:
        """It may hold a line for each of `labels`, plus `expansion` times the file's size."""
        names = sum(len(str(label)) for label in labels) if has_names(labels) else 0
        size = self._data.seek(0, io.SEEK_END)
        limit = _SPARE_BYTES + expansion * size + _BYTES_PER_VERTEX * len(labels) + 12 * names
        self._data.seek(0)
        with open_source(self._data) as source:
            text = formats.read_text(source.read, limit)
        if text is None:
            raise FormatError(
                f"the file unpacks to more than the limit of {limit:,} bytes for a graph of "
                f"{len(labels):,} vertices; if it is sound, unpack it first"
            )
        return decode(text, [])


def has_names(labels: Labels) -> bool:
    return isinstance(labels._values, list) and any(isinstance(v, str) for v in labels._values)


def find_vertex(labels: Labels, text: str) -> int:
    """The position of the label that `text` spells, or -1."""
    values = labels._values
    for reading in spellings_of(text):
        if isinstance(values, range):
            if isinstance(reading, int) and reading in values:
                return values.index(reading)
        elif (position := labels._look_up(reading)) >= 0:
            return position
    return -1


def spellings_of(text: str) -> Iterator[object]:
    """All that it may stand for, the likeliest first."""
    if INTEGER.fullmatch(text) and str(int(text)) == text:
        yield int(text)
    spellings = [text]
    if text[:1] == text[-1:] == '"':
        with suppress(ValueError):
            yield json.loads(text)
        spellings.insert(0, text[1:-1].replace('""', '"'))
    yield from spellings
    yield from map(unguard, spellings)
    # A column of integers with a gap in it is written as floats.
    if whole := re.fullmatch(r"(-?[0-9]{1,15})\.0", text):
        yield int(whole[1])
