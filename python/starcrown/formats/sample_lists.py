"""Lists of samples, as PLINK's --keep and --remove take them: `FID IID` on each line."""

import re
from collections.abc import Iterable

from .._input.arguments import describe, warn
from .._input.labels import Labels
from .._input.samples import Sample, Samples
from ..errors import FormatError
from .text import unguard
from .vertex_files import INTEGER, find_vertex, spellings_of

_SEPARATORS = re.compile(r"[\s,;]+")
_COMMENT = re.compile(r"[#%]|c$|c\s.*\s.*\s")
_PARTS = ("FID", "IID", "SID")


def parse_samples(lines: Iterable[tuple[int, str]], labels: Labels, samples: Samples) -> list[int]:
    """The positions of those that are vertices. A line may also be a vertex's label.

    A table of pairs often lacks the samples that are related to nobody, so others are no error.
    """
    rows = [(number, line, _words(line)) for number, line in lines]
    if _are_shared_lines([words for _, line, words in rows if line[0] != "#"], labels, samples):
        return [find_vertex(labels, w) for _, line, words in rows if line[0] != "#" for w in words]
    positions: list[int] = []
    strangers: list[str] = []
    titles: list[str] = []
    written = dict(zip(samples.lines(), range(len(labels)), strict=True))
    for number, line, words in rows:
        # What starcrown wrote reads back, even if an id holds a space or a comma.
        if own := [written[text] for text in map(str, spellings_of(line)) if text in written]:
            positions.append(own[0])
            continue
        if not positions and (found_titles := _titles(words)):
            titles = found_titles
            continue
        found = _find(line, words, titles, labels, samples)
        if len({samples.members[position].family for position in found}) > 1:
            both = " or ".join(describe(labels[position]) for position in found[:2])
            raise FormatError(f"line {number}: {describe(line)} could be {both}; give its family")
        positions += found
        if not found and words and not _COMMENT.match(line):
            strangers.append(f"{describe(line)} on line {number}")
    if strangers:
        cause = "not among the vertices" if samples.are_all else "in no pair"
        advice = "; to have them in the answer, pass --vertices" * (not samples.are_all)
        count = f"{len(strangers):,} listed sample{'s' * (len(strangers) > 1)}"
        warn(f"passed over {count} {cause}, such as {strangers[0]}{advice}")
    return positions


def _words(line: str) -> list[str]:
    return [unguard(word.strip('"')) for word in _SEPARATORS.split(line) if word.strip('"')]


def _titles(words: list[str]) -> list[str]:
    titles = [word.lstrip("#").upper() for word in words]
    return titles if titles[:1] == ["IID"] or titles[:2] == ["FID", "IID"] else []


def _find(
    line: str, words: list[str], titles: list[str], labels: Labels, samples: Samples
) -> list[int]:
    if titles:
        cells = dict(zip(titles, words, strict=False))
        found = samples.find(Sample(*(cells.get(part, "") for part in _PARTS)))
        if found:
            return found
    if (position := find_vertex(labels, line)) >= 0:
        return [position]
    # The whole line may be one quoted cell.
    for parts in (words, *(str(text).split() for text in spellings_of(line))):
        if len(parts) == 1:
            parts = ["", *parts]
        is_replicate = len(parts) == 3 and samples.has_replicates
        if parts and (found := samples.find(Sample(*parts[: 2 + is_replicate]))):
            return found
    return []


def _are_shared_lines(rows: list[list[str]], labels: Labels, samples: Samples) -> bool:
    """Whether the lines hold several integer labels each, as in a list for any other graph."""
    families = {member.family for member in samples.members}
    if not families - {""} and all(len(row) == 2 and row[0] in ("0", row[1]) for row in rows):
        return False
    words = [word for row in rows for word in row]
    return (
        bool(words)
        and all(INTEGER.fullmatch(word) and find_vertex(labels, word) >= 0 for word in words)
        and not any(len(row) > 1 and row[0] in families for row in rows)
        and not any(len(row) == 2 and row[0] == row[1] for row in rows)
    )
