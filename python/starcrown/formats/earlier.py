"""An earlier answer in a file: a report, or a list of vertices, some of which may be gone."""

import re

import numpy as np
from numpy.typing import NDArray

from .._input.arguments import describe
from .._input.labels import Labels
from ..errors import FormatError
from .rows import split_cells
from .sample_lists import parse_samples
from .source import PathOrFile, naming_errors
from .text import filled_lines
from .vertex_files import VertexFile, find_vertex

_EXPANSION = 50
_REPORT = re.compile(r'(?P<index>(?:"")?[,;\t])?"?vertex"?(?P<mark>[,;\t])"?kept\b')
_PACE = re.compile(r"s\s+(vc|bdd)\s+[0-9]+\s+[0-9]+")
_COMMENT = re.compile(r"[#%]|c\s")
_FATES = {"true": 1, "1": 1, "false": -1, "0": -1}

Lines = list[tuple[int, str]]


def read_earlier(
    path_or_file: PathOrFile, labels: Labels, lists_kept: bool, notes: list[str]
) -> NDArray[np.int64]:
    """For each vertex, 1 if it was kept, -1 if it was deleted, and 0 if that is not known."""
    file = VertexFile(path_or_file)
    with naming_errors(file.name):
        text = file.text(labels, _EXPANSION)
        if report := _REPORT.match(text):
            fates, gone = _of_report(text, report["mark"], bool(report["index"]), labels)
        else:
            fates, gone = _of_list(list(filled_lines(text)), labels, lists_kept)
    if gone:
        notes.append(
            f"the graph lacks {len(gone):,} vertices of --start, such as {describe(gone[0])}"
        )
    return fates


def _of_report(
    text: str, separator: str, skip: int, labels: Labels
) -> tuple[NDArray[np.int64], list[str]]:
    fates, gone = np.zeros(len(labels), dtype=np.int64), []
    for number, line in list(filled_lines(text))[1:]:
        name, fate, *_ = [*split_cells(number, line, separator), "", "", ""][skip:]
        if name and fate.lower() not in _FATES:
            raise FormatError(f"line {number}: kept must be TRUE or FALSE, not {describe(fate)}")
        if (position := find_vertex(labels, name)) >= 0:
            fates[position] = _FATES[fate.lower()]
        elif name:
            gone.append(name)
    return fates, gone


def _of_list(lines: Lines, labels: Labels, lists_kept: bool) -> tuple[NDArray[np.int64], list[str]]:
    """A list of those that were kept does not say whether the others were deleted or are new."""
    names = [
        line for _, line in lines if find_vertex(labels, line) >= 0 or not _COMMENT.match(line)
    ]
    if names and _PACE.fullmatch(names[0]):
        names, lists_kept = names[1:], False
    gone: list[str] = []
    if labels._samples:
        listed = parse_samples(lines, labels, labels._samples)
    else:
        listed = []
        for name in names:
            words = [name] if find_vertex(labels, name) >= 0 else re.split(r"[\s,;]+", name)
            found = [find_vertex(labels, word) for word in words]
            # A name of several words that is gone must not be taken for several vertices.
            if min(found) >= 0 or all(map(str.isdigit, words)):
                listed += [position for position in found if position >= 0]
            gone += [name] * (min(found) < 0)
    fates = np.full(len(labels), 0 if lists_kept else 1, dtype=np.int64)
    fates[listed] = 1 if lists_kept else -1
    return fates, gone
