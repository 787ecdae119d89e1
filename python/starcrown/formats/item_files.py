"""Files that list all the items: a plain list, a table whose first column names them, or PLINK's
.fam, .psam, .id, .bim and .pvar."""

import re
from contextlib import suppress
from itertools import takewhile, zip_longest
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._input.arguments import describe
from .._input.labels import Labels
from .._input.samples import Sample
from ..convert.items import Items, Pairs, arrange, check_distinct, items_of, of_samples
from ..errors import FormatError, InputError
from .names import suffix_of
from .numbers import NUMBER
from .rows import MAX_TITLE_ROWS, Row, split_rows
from .source import PathOrFile, is_path, naming_errors
from .text import unguard_all
from .vertex_files import VertexFile, find_vertex

_FAM = ["FID", "IID", "PAT", "MAT", "SEX", "PHENO1"]
_BIM = ["CHROM", "ID", "CM", "POS", "ALT", "REF"]
_KINDS = (
    "accession assembly bin feature file genome gene individual isolate item node protein sample "
    "sequence site snp strain subject taxon variant vertex"
)
_HEADING = re.compile(
    rf"#?(({_KINDS.replace(' ', '|')})s?[ ._-]?(id|name)?|[fi]?ids?|names?|label|vertices|chrom)",
    re.IGNORECASE,
)
_COMMENT = re.compile(r"##|```|[#%](\s|$)")
_PLAIN_INTEGER = re.compile(r"(0|-?[1-9][0-9]{0,17})(\.0)?")
_EXPANSION = 50
_ROWS_COMPARED = 2000


class ItemFile:
    """Is read at once. The labels of a graph may settle which of its cells are the items."""

    def __init__(self, path_or_file: PathOrFile) -> None:
        file = VertexFile(path_or_file)
        self.name, self._suffix = file.name, suffix_of(file.name)
        with naming_errors(self.name):
            self._text = file.text(Labels([]), _EXPANSION)
            self._rows, self._separator = split_rows(self._text, _COMMENT.match)
        self.columns: dict[str, list[str]] = {}
        """Each column of the file by its name, as `items` last found them."""

    def items(self, labels: Labels | None, notes: list[str]) -> Items:
        with naming_errors(self.name):
            try:
                items = self._parse(labels, notes)
            except InputError as error:
                raise FormatError(str(error)) from None
        self.columns = dict(items.columns)
        return items

    def _parse(self, labels: Labels | None, notes: list[str]) -> Items:
        rows = self._whole_lines(labels) or self._rows
        header, body = _split_header(rows, labels, self._suffix, notes)
        width = max((_used(row) for row in body), default=len(header))
        header = _titles(header, width) if header else self._usual_titles(body, width, labels)
        for row in body:
            # A name with a space would shift the other cells.
            is_shifted = self._separator == " " and _used(row) != len(header)
            if is_shifted or _used(row) > len(header):
                counts = f"this row has {_used(row)} fields, and the table {len(header)} columns"
                raise FormatError(f"line {row.line}: {counts}")
        cells = zip_longest(header, *(row.cells[: len(header)] for row in body), fillvalue="")
        columns = {column[0]: list(column[1:]) for column in cells}
        if body and (last := body[-1].cells[0]).lower() in ("total", "totals", "sum", "mean"):
            notes.append(f"took {describe(last)} on line {body[-1].line} of --vertices as an item")
        return _items(columns, body, labels)._replace(columns=columns)

    def _whole_lines(self, labels: Labels | None) -> list[Row]:
        """Each line as one name, if names hold spaces or commas."""
        raw, rows = self._text.split("\n"), self._rows
        if self._separator == "\t" or all(len(row.cells) == 1 for row in rows):
            return []
        whole = [Row(n, cells if len(cells) == 1 else [raw[n - 1].strip()]) for n, cells in rows]
        is_ragged = len({len(row.cells) for row in rows}) > 1 and self._separator == " "
        if self._suffix in (".fam", ".psam", ".id") or (labels is not None and labels._samples):
            return []
        lead = 0 if labels is None else _matches(whole, 0, labels) - _matches(rows, 0, labels)
        return whole if lead > 0 or (lead == 0 and is_ragged) else []

    def _usual_titles(self, body: list[Row], width: int, labels: Labels | None) -> list[str]:
        numbered = [str(at + 1) for at in range(width)]
        if self._suffix in (".bim", ".pvar") and width in (5, 6):
            return [title for title in _BIM if title != "CM" or width == 6]
        if self._suffix == ".id" and width == 1:
            return ["IID"]
        if width > 1 and (self._suffix in (".fam", ".psam", ".id") or _has_families(body, labels)):
            known = _FAM if width >= 5 else _FAM[:2]
            return [*known, *numbered[len(known) :]][:width]
        return numbered


def given_items(vertices: Any) -> ItemFile | Items | None:
    """What the argument `vertices` stands for."""
    if vertices is None or isinstance(vertices, ItemFile):
        return vertices
    is_file = is_path(vertices) or hasattr(vertices, "read")
    return ItemFile(vertices) if is_file else items_of(vertices)


def select(
    pairs: Pairs, listed: ItemFile | Items, notes: list[str]
) -> tuple[Pairs, NDArray[np.int64]]:
    """As `arrange`, for either."""
    if isinstance(listed, ItemFile):
        listed = listed.items(None if pairs.is_unnamed else pairs.labels, notes)
    return arrange(pairs, listed, notes)


def count_items(listed: ItemFile | Items) -> int | None:
    """As far as that can be told before the graph is read."""
    with suppress(FormatError):
        return len((listed.items(None, []) if isinstance(listed, ItemFile) else listed).labels)
    return None


def _used(row: Row) -> int:
    return max(at for at, cell in enumerate(row.cells) if cell) + 1


def _cell(row: Row, at: int) -> str:
    return row.cells[at] if at < len(row.cells) else ""


def _matches(rows: list[Row], at: int, labels: Labels) -> int:
    return sum(find_vertex(labels, _cell(row, at)) >= 0 for row in rows[:_ROWS_COMPARED])


def _has_families(body: list[Row], labels: Labels | None) -> bool:
    """Whether rows without a header begin with a family and an id."""
    shown = body[:_ROWS_COMPARED]
    is_fam = all(_used(row) == 6 and row.cells[4] in ("0", "1", "2") for row in shown)
    if labels is None or labels._samples is None:
        return is_fam and (
            labels is None or _matches(shown, 1, labels) >= _matches(shown, 0, labels)
        )
    as_ids = sum(bool(labels._samples.find(Sample("", row.cells[0]))) for row in shown)
    as_pairs = sum(bool(labels._samples.find(Sample(row.cells[0], _cell(row, 1)))) for row in shown)
    return as_pairs >= as_ids and (as_pairs > 0 or is_fam or all(_used(row) == 2 for row in shown))


def _split_header(
    rows: list[Row], labels: Labels | None, suffix: str, notes: list[str]
) -> tuple[list[str], list[Row]]:
    def is_item(cell: str) -> bool:
        return labels is not None and find_vertex(labels, cell) >= 0

    if not rows:
        return [], rows
    top = list(
        takewhile(lambda row: not any(map(is_item, row.cells[:2])), rows[: MAX_TITLE_ROWS + 1])
    )
    # Above the header there may be a title of one cell, or names for groups of columns.
    wide = [at for at, row in enumerate(top) if _used(row) > 1]
    named = [at for at in wide if _HEADING.fullmatch(top[at].cells[0])]
    for at in dict.fromkeys([*named[:1], *wide[:1], 0]):
        (line, cells), body = rows[at], rows[at + 1 :]
        if is_item(cells[0]) and cells[0].upper() not in ("FID", "IID"):
            continue
        is_named = _HEADING.fullmatch(cells[0]) or "IID" in cells or not cells[0]
        if suffix in (".fam", ".bim", ".id") and "IID" not in " ".join(cells):
            continue
        if is_named or cells[0][0] == "#" or _heads_numbers(cells, body):
            return cells, body
    line, cells = rows[0]
    body = rows[1:]
    if labels is not None and not any(map(is_item, cells[:2])) and not labels._samples:
        if body and len(cells) > 1 and _heads_words(cells, body):
            notes.append(f"took line {line} of --vertices, {describe(cells)}, as a header")
            return cells, body
        if body and 2 * _matches(body, 0, labels) > min(len(body), _ROWS_COMPARED):
            notes.append(
                f"took {describe(cells[0])} on line {line} of --vertices as an item in no pair; if "
                "it is a header, call it 'name'"
            )
    return [], rows


def _heads_numbers(cells: list[str], body: list[Row]) -> bool:
    """Whether a word stands above a column of numbers."""
    for at, cell in enumerate(cells):
        below = [_cell(row, at).replace(",", ".") for row in body[:_ROWS_COMPARED]]
        below = [value for value in below if value.upper() not in ("", "NA", "NAN")]
        is_word = cell[:1].isalpha() and cell.upper() not in ("NA", "NAN")
        if is_word and below and all(map(NUMBER.fullmatch, below)):
            return not any(NUMBER.fullmatch(other) for other in cells)
    return False


def _heads_words(cells: list[str], body: list[Row]) -> bool:
    """Whether a word that occurs once stands above a column of a few recurring values."""
    for at, cell in enumerate(cells[1:], 1):
        values = {_cell(row, at) for row in body}
        if cell not in values and len(values) < len(body):
            return not any(NUMBER.fullmatch(other) for other in cells)
    return False


def _titles(header: list[str], width: int) -> list[str]:
    titles = [header[0].removeprefix("#"), *header[1 : _used(Row(0, header))]]
    # R gives its column of row names no name.
    titles = [""] * (width == len(titles) + 1) + titles
    return [
        title if title and title not in titles[:at] else str(at + 1)
        for at, title in enumerate(titles)
    ]


def _items(columns: dict[str, list[str]], body: list[Row], labels: Labels | None) -> Items:
    if not columns:
        return Items([])
    named = {title.upper(): column for title, column in columns.items()}
    if "IID" in named:
        names = named["IID"]
    elif {"CHROM", "POS", "ID"} <= named.keys():
        variants = zip(named["ID"], named["CHROM"], named["POS"], strict=True)
        names = [f"{chromosome}:{at}" if name == "." else name for name, chromosome, at in variants]
    else:
        names = _key_column(columns, body, labels)
    if "" in names:
        raise FormatError(f"line {body[names.index('')].line}: the name of the item is missing")
    values: list[Any] = unguard_all(names)
    if all(map(_PLAIN_INTEGER.fullmatch, names)):
        values = [int(name.removesuffix(".0")) for name in names]
    if "IID" not in named:
        return Items(check_distinct(values))
    families, replicates = (named.get(title, [""] * len(names)) for title in ("FID", "SID"))
    return of_samples(list(zip(families, values, replicates, strict=True)))


def _key_column(columns: dict[str, list[str]], body: list[Row], labels: Labels | None) -> list[str]:
    """The first, unless it only numbers the rows, or another is headed as names and holds them."""
    titles, cells = list(columns), list(columns.values())
    named = [at for at, title in enumerate(titles) if _HEADING.fullmatch(title)]
    is_index = (
        len(titles) > 1 and titles[0] == "1" != titles[1] != "2" and all(map(str.isdigit, cells[0]))
    )
    if is_index and 1 in named:
        return cells[1]
    if labels is None or (_matches(body, 0, labels) and not is_index):
        return cells[0]
    return cells[max([0, *[1] * is_index, *named], key=lambda at: _matches(body, at, labels))]
