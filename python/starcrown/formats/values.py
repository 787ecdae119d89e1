"""Tables of a vertex and its value: the weights or the bounds of a graph's vertices."""

import re

from .._input.arguments import describe
from .._input.labels import Labels
from .._input.per_vertex import hint_at_type
from .._input.samples import Sample
from ..errors import FormatError
from .numbers import Exact, of_one_type, parse_exact
from .rows import MAX_TITLE_ROWS, Row, split_rows
from .source import PathOrFile, naming_errors
from .vertex_files import VertexFile, find_vertex

_NAMES = {"weight": ("weight", "weights", "cost", "w"), "bound": ("bound", "bounds", "d")}
_VERTEX_NAMES = ("vertex", "node", "id", "iid", "name", "label", "sample")
_MISSING = ("", "na", "nan", "n/a", "#n/a", "null", "none", "inf", "-inf", "infinity")
_EXPANSION = 20
"""A packed table may hold further columns and vertices."""
_MAX_COLUMNS = 1000


def read_weights(path_or_file: PathOrFile, labels: Labels, notes: list[str]) -> list[Exact]:
    """A weight for each vertex, in the order of `labels`. All are `int`, or all are `Decimal`.

    A table of samples often lists more than a table of their pairs does, so other vertices only
    add to `notes`. Any fault is a `FormatError`.
    """
    file = VertexFile(path_or_file)
    with naming_errors(file.name):
        weights, strays = _read(file, labels, "weight")
        if len(weights) < len(labels):
            absent = next(v for v in range(len(labels)) if v not in weights)
            hint = hint_at_type(labels[absent], (name for name, _ in strays))
            hint = hint or (f", and {_unknown(*strays[0])}" if strays else "")
            raise FormatError(f"vertex {describe(labels[absent])} has no weight{hint}")
    if strays:
        notes.append(f"ignored {len(strays):,} of the weights: {_unknown(*strays[0])}")
    return of_one_type([weights[v] for v in range(len(labels))])


def read_bounds(path_or_file: PathOrFile, labels: Labels, default: int) -> list[int]:
    """A bound for each vertex, in the order of `labels`: `default` where the table has none."""
    file = VertexFile(path_or_file)
    with naming_errors(file.name):
        found, strays = _read(file, labels, "bound")
        if strays:
            raise FormatError(_unknown(*strays[0]))
        bounds = [default] * len(labels)
        for v, bound in found.items():
            if not isinstance(bound, int) or bound < 0:
                cause = f"has the bound {bound}, not an integer from 0 up"
                raise FormatError(f"vertex {describe(labels[v])} {cause}")
            bounds[v] = bound
    return bounds


def _unknown(name: str, line: int) -> str:
    return f"{describe(name)} on line {line} is not a vertex of the graph"


def _read(
    file: VertexFile, labels: Labels, what: str
) -> tuple[dict[int, Exact], list[tuple[str, int]]]:
    """The value at each position that has one, and the name and line of each unknown vertex."""

    def is_comment(line: str) -> bool:
        first = re.split(r"[\s,;|]", line)[0]
        return line[0] in "#%" and first not in ("#FID", "#IID") and find_vertex(labels, first) < 0

    rows, separator = split_rows(file.text(labels, _EXPANSION), is_comment)
    if labels._samples:
        rows = _with_labels(rows, labels)
    header, body = _split_header(rows, labels)
    values: dict[int, Exact] = {}
    strays: list[tuple[str, int]] = []
    if not body:
        return values, strays
    width = len(body[0].cells)
    name_at, value_at = _choose_columns(header, body, labels, what)
    for line, cells in body:
        if separator == " " and len(cells) > 2 and (not header or len(header) == 2):
            name, word = " ".join(cells[:-1]), cells[-1]
        elif any(cells[max(width, len(header)) :]):
            raise FormatError(f"line {line}: this row has more fields than the first")
        else:
            padded = cells + [""] * width
            name, word = padded[name_at], padded[value_at]
        if (value := _number(word)) is None:
            fault = f"has the {what} {describe(word)}, not a number" if word else f"has no {what}"
            if _number(word.replace(",", "")) is not None:
                fault += "; write it with a decimal point, and without a mark for thousands"
            raise FormatError(f"line {line}: vertex {describe(name)} {fault}")
        if (v := find_vertex(labels, name)) < 0:
            strays.append((name, line))
        elif values.setdefault(v, value) != value:
            both = f"{values[v]} and {value}"
            raise FormatError(f"line {line}: vertex {describe(name)} has two {what}s, {both}")
    return values, strays


def _with_labels(rows: list[Row], labels: Labels) -> list[Row]:
    """Where rows begin with a sample's FID and IID, puts its label in place of those."""
    samples, titles = (
        labels._samples,
        [c.lstrip("#").upper() for row in rows[:1] for c in row.cells],
    )
    has_header = titles[:2] == ["FID", "IID"]
    if not samples or not (has_header or all(len(row.cells) == 3 for row in rows)):
        return rows
    parts = 3 if titles[:3] == ["FID", "IID", "SID"] else 2
    found = [samples.find(Sample(*[*row.cells, ""][:parts])) for row in rows[has_header:]]
    if not (has_header or any(found)):
        return rows
    named = [Row(rows[0].line, ["vertex", *rows[0].cells[parts:]])] if has_header else []
    for (line, cells), positions in zip(rows[has_header:], found, strict=True):
        names = [str(labels[position]) for position in positions] or [" ".join(cells[:parts])]
        named += [Row(line, [name, *cells[parts:]]) for name in names]
    return named


def _number(word: str) -> Exact | None:
    """Also with a decimal comma, unless that could mark thousands."""
    if re.fullmatch(r"[-+]?[1-9][0-9]{0,2},[0-9]{3}", word):
        return None
    return parse_exact(word.replace(",", "."))


def _split_header(rows: list[Row], labels: Labels) -> tuple[list[str], list[Row]]:
    """A header, and a title above it, hold neither a vertex nor a value."""

    def is_heading(cells: list[str]) -> bool:
        # pandas writes ",0" above a series.
        if cells == ["", "0"]:
            return True
        if any(_number(cell) is not None for cell in cells):
            return False
        is_named = cells[-1].lower() in (*_NAMES["weight"], *_NAMES["bound"], "value")
        return is_named or find_vertex(labels, cells[0]) < 0

    count = 0
    while count < min(len(rows), MAX_TITLE_ROWS) and is_heading(rows[count].cells):
        count += 1
    if count > 1 and count == len(rows):
        count = 1
    header = rows[count - 1].cells if count else []
    if header and header[-1].lower() in _MISSING[1:]:
        return [], rows[count - 1 :]
    return header, rows[count:]


def _choose_columns(
    header: list[str], body: list[Row], labels: Labels, what: str
) -> tuple[int, int]:
    line, first = body[0]
    if len(first) < 2 and len(header) < 2:
        raise FormatError(f"line {line}: expected a vertex and its {what}, found {describe(first)}")
    # R gives its column of row names no name.
    names = [""] * (len(first) - len(header)) + [
        name.lower().lstrip("#") for name in header[:_MAX_COLUMNS]
    ]
    filled = [at for at, name in enumerate(names) if name or (at < len(first) and first[at])]
    values = [at for at in filled if names[at] in _NAMES[what]]
    vertices = [at for at in filled if names[at] in _VERTEX_NAMES]
    if len(filled) > 2 and header and not names[0]:
        filled = filled[1:] if vertices or len(filled) == 3 else filled
    if len(filled) <= 2 or not header or len(first) > len(header) + 1:
        if len(filled) > 2 and not header and find_vertex(labels, " ".join(first[:-1])) < 0:
            advice = f"add a header that calls them 'vertex' and {what!r}"
            raise FormatError(f"line {line}: which two of the columns are meant? {advice}")
        u, v = [*filled, 1, 1][:2] if len(filled) > 1 else (0, 1)
        return (v, u) if values == [u] else (u, v)
    if len(values) != 1:
        raise FormatError(f"the table has several columns; call one of them {what!r}")

    def matches(at: int) -> int:
        return sum(find_vertex(labels, "".join(cells[at : at + 1])) >= 0 for _, cells in body)

    return max(vertices or [at for at in filled if at != values[0]][:1], key=matches), values[0]
