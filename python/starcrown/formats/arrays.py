"""Parquet and Arrow files and numpy's .npy, which their own libraries read."""

from __future__ import annotations

import io
import re
import sys
import tokenize
from importlib.util import find_spec
from typing import Any

import numpy as np

from .._native import formats
from ..convert import matrix, table
from ..convert.items import Pairs
from ..convert.scores import has_threshold
from ..errors import FormatError, InputError, InputTypeError, MissingExtraError
from .source import Source

_SIGNATURES = {b"PAR1\x15": "parquet", b"ARROW1\0\0": "arrow", b"\x93NUMPY": "npy"}
KINDS = tuple(_SIGNATURES.values())
_SHAPES = ("matrix", "edgelist", "edgearray")
_POINTS_ADVICE = "if each row is a point, pass --points, with the radius as --below"


def kind_of(source: Source) -> str | None:
    return next((kind for mark, kind in _SIGNATURES.items() if source.start.startswith(mark)), None)


def load(source: Source) -> Any:
    """The array, or the frame or dict of columns. None for any other file, which stays unread."""
    if (kind := kind_of(source)) is None:
        return None
    data = io.BytesIO()
    while piece := source.read(1 << 20):
        data.write(piece)
    data.seek(0)
    if kind != "npy":
        return _load_columns(data, kind)
    try:
        return np.load(data, allow_pickle=False)
    except (
        ValueError,
        EOFError,
        OverflowError,
        SyntaxError,
        TypeError,
        tokenize.TokenError,
    ) as error:
        cause = (
            "holds Python objects" if "allow_pickle" in str(error) else "is truncated or damaged"
        )
        raise FormatError(f"the .npy file {cause} ({error})") from None


def read(source: Source, options: formats.Options, notes: list[str]) -> Pairs:
    kind, shape = kind_of(source), options["format"]
    if shape not in (None, kind, *_SHAPES):
        raise FormatError(f"this is a file of {kind}, so --format can only be {', '.join(_SHAPES)}")
    loaded, shape = load(source), shape if shape in _SHAPES else None
    try:
        if isinstance(loaded, np.ndarray):
            loaded, shape = _as_table_or_matrix(loaded, shape, options)
        if shape is None and options["columns"] is None:
            shape = "matrix" if table.is_matrix(loaded, table.frame_of(loaded)) else None
        if shape != "matrix":
            return table.convert(table.frame_of(loaded), options | {"format": None}, notes)
        if options["conditions"] or options["score"] is not None:
            raise FormatError("--where and --score are for a table of pairs, and this is a matrix")
        return matrix.convert(loaded, options, notes)
    except (InputError, InputTypeError) as error:
        raise FormatError(str(error)) from None


def _as_table_or_matrix(
    array: np.typing.NDArray[Any], shape: str | None, options: formats.Options
) -> tuple[Any, str]:
    if array.dtype.names and array.ndim == 1:
        return {name: array[name] for name in array.dtype.names}, "edgelist"
    if array.ndim != 2:
        raise FormatError(f"expected a matrix or rows of edges, not the shape {array.shape}")
    rows, columns = array.shape
    if shape is None and options["columns"] is None:
        if rows == columns and (rows > 3 or _is_small_matrix(array)):
            shape = "matrix"
        elif rows == columns:
            raise FormatError(
                "this could be a matrix or edges; pass --format matrix or --format edgelist"
            )
        elif rows == 2 and columns > 3 and not has_threshold(options):
            shape = "edgearray"
        elif array.dtype.kind == "f" and (array[:, :2] % 1 != 0).any():
            raise FormatError(f"this is no square, and holds no edges; {_POINTS_ADVICE}")
    if shape == "matrix":
        return array, shape
    if shape == "edgearray" and rows != 2:
        raise FormatError("an edge array has two rows: sources and targets")
    cells = array if shape == "edgearray" else array.T
    if options["columns"] is None:
        options["columns"] = [0, 1]
    return dict(enumerate(cells)), "edgelist"


def _is_small_matrix(array: np.typing.NDArray[Any]) -> bool:
    if array.dtype.kind not in "biuf":
        return False
    has_fractions = array.dtype.kind == "f" and (array[:, :2] % 1 != 0).any()
    is_hollow = not array.diagonal().any() and np.array_equal(array, array.T)
    return bool(has_fractions or is_hollow or array.dtype.kind == "b")


def _load_columns(data: io.BytesIO, kind: str) -> Any:
    library = next((name for name in ("pyarrow", "polars") if _is_installed(name)), None)
    if library is None:
        raise MissingExtraError(
            f"reading {kind} needs pyarrow or polars: pip install 'starcrown[parquet]'"
        )
    try:
        if library == "pyarrow":
            columns = _read_with_arrow(data, kind)
        else:
            import polars

            columns = (polars.read_parquet if kind == "parquet" else polars.read_ipc)(
                data
            ).to_dict()
    except MemoryError:
        raise
    except Exception as error:
        # Each library has errors of its own, which differ between its versions.
        raise FormatError(f"the {kind} file is truncated or damaged ({error})") from None
    # pandas puts its index last, where it holds the names of a matrix's rows, or a stacked pair.
    levels = [name for name in columns if re.fullmatch(r"__index_level_[0-9]+__", name)]
    index = {f"level_{at}" * (len(levels) > 1): columns.pop(name) for at, name in enumerate(levels)}
    return index | columns


def _is_installed(name: str) -> bool:
    return sys.modules.get(name, True) is not None and find_spec(name) is not None


def _read_with_arrow(data: io.BytesIO, kind: str) -> dict[str, Any]:
    import pyarrow.ipc
    import pyarrow.parquet

    if kind == "parquet":
        found = pyarrow.parquet.ParquetFile(data).read()
    else:
        found = pyarrow.ipc.open_file(data).read_all()
    if len(set(found.column_names)) < found.num_columns:
        raise ValueError("two columns have one name")
    return dict(zip(found.column_names, found.columns, strict=True))
