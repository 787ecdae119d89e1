"""Rows of coordinates, joined where they lie within a radius of each other."""

import numbers
import sys
from collections.abc import Iterator, Sequence
from decimal import Decimal
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._input.arguments import check_choice, describe
from .._input.arrays import Words
from .._native import conflicts
from ..errors import InputError, InputTypeError, OutOfMemoryError
from .edges import build_csr
from .frames import Frame, as_frame, as_numbers, is_missing
from .metrics import METRICS, Floats, Space
from .nearby import candidates
from .options import check_threshold
from .parts import Parts

LATITUDES = ("lat", "latitude", "decimallatitude")
LONGITUDES = ("lon", "lng", "long", "longitude", "decimallongitude")

_LARGEST = 1e150
"""The sum of squares must not overflow."""
_BYTES_PER_PAIR = 48
_FIRST_SAMPLE = 1000
_ENOUGH_HITS = 100
_MOST_POINTS_PER_SAMPLE = 500


def convert(X: Any, radius: Any, metric: Any) -> tuple[Parts, Floats]:
    """The graph, and a place in the plane for each vertex."""
    check_choice("metric", metric, tuple(METRICS))
    frame = as_frame(X, with_index=True)
    rows, labels = (X, None) if frame is None else _from_frame(frame, metric)
    return join(rows, labels, radius, metric)


def join(
    rows: Any, labels: list[Any] | range | None, radius: Any, metric: str
) -> tuple[Parts, Floats]:
    """As `convert`, for an array and distinct labels."""
    if isinstance(radius, bool) or not isinstance(radius, (numbers.Real, Decimal)):
        raise InputTypeError(f"radius must be a number, not {describe(radius)}")
    if radius != radius or radius < 0:
        raise InputError(f"radius must be a number from 0 up, not {describe(radius)}")
    points = _from_array(rows, metric)
    if not len(points):
        return Parts(build_csr(0, np.empty(0))), np.empty((0, 2))
    _check_coordinates(points, metric, labels or range(len(points)))
    space = METRICS[metric](points, check_threshold(radius))
    _check_room(space)
    batches = list(_close_pairs(space)) or [np.empty((0, 2), dtype=np.uint32)]
    pairs = batches[0] if len(batches) == 1 else np.concatenate(batches)
    del batches
    places = _on_a_map(points) if metric == "haversine" else _in_the_plane(space.rows)
    return Parts(build_csr(len(points), pairs), labels), places


def _close_pairs(space: Space) -> Iterator[Words]:
    for pairs in candidates(space.rows, space.reach):
        yield conflicts.close_pairs(space.points, pairs, space.metric, space.radius)


def _check_room(space: Space) -> None:
    """Estimates the pairs from those within a sample, which grows until it has seen enough."""
    count, size = len(space.points), _FIRST_SAMPLE
    if conflicts.holds(count * count // 2, _BYTES_PER_PAIR):
        return
    while True:
        size = min(size, count)
        chosen = np.random.default_rng(0).choice(count, size, replace=False)
        hits = sum(map(len, _close_pairs(space.sample(chosen))))
        if hits >= _ENOUGH_HITS or size * _MOST_POINTS_PER_SAMPLE >= count:
            break
        size *= 4
    if not conflicts.holds(pairs := hits * count * count // (size * size), _BYTES_PER_PAIR):
        raise OutOfMemoryError(
            f"this radius would join about {int(float(f'{pairs:.2g}')):,} pairs of the {count:,} "
            "points, which is more than the memory holds; choose a smaller one, or drop identical "
            "rows first"
        )


def _from_array(X: Any, metric: str) -> Floats:
    if (sparse := sys.modules.get("scipy.sparse")) and sparse.issparse(X):
        if not conflicts.holds(X.shape[0], 24 * X.shape[-1]):
            raise OutOfMemoryError(f"a dense array of shape {X.shape} does not fit in memory")
        X = X.toarray()
    if np.ma.is_masked(X):
        raise InputError("the array of points has masked entries")
    try:
        array = np.asarray(X)
    except ValueError:
        raise InputError("the points differ in their number of coordinates") from None
    if not array.ndim:
        raise InputTypeError(f"expected an array or frame of points, not {type(X).__name__}")
    if array.ndim > 2:
        raise InputError(f"the points must be the rows of a matrix, not of shape {array.shape}")
    return _as_floats(array[:, None] if array.ndim == 1 else array, metric, "the points")


def _from_frame(frame: Frame, metric: str) -> tuple[Floats, list[Any] | None]:
    labels, order = frame.index, list(range(len(frame.names)))
    if labels is not None and (any(map(is_missing, labels)) or len(set(labels)) < len(labels)):
        raise InputError("each point needs a label of its own in the index; try reset_index")
    if metric == "haversine":
        order = geographic_columns(frame.names) or order
    columns = [
        _as_floats(frame.values(at)[:, None], metric, f"the column {describe(frame.names[at])}")
        for at in order
    ]
    return np.hstack(columns) if columns else np.empty((len(labels or ()), 0)), labels


def geographic_columns(names: Sequence[Any]) -> list[int] | None:
    """The places of the latitude and the longitude, if their names tell."""
    found = [
        [at for at, name in enumerate(names) if str(name).lower() in known]
        for known in (LATITUDES, LONGITUDES)
    ]
    return [at for (at,) in found] if list(map(len, found)) == [1, 1] else None


def _as_floats(cells: NDArray[Any], metric: str, what: str) -> Floats:
    if metric == "hamming" and cells.size and cells.dtype.kind in "iuSUO":
        cells = _as_codes(cells)
    return np.require(as_numbers(cells, what), np.float64, ["C", "A"])


def _as_codes(cells: NDArray[Any]) -> NDArray[Any]:
    """Numbers that are equal where the cells are. A lone column of words has a letter in each."""
    if cells.dtype.kind in "iu" and -(2**53) < int(cells.min()) <= int(cells.max()) < 2**53:
        return cells
    items = cells.ravel().tolist()
    if cells.shape[1] == 1 and set(map(type, items)) == {str} and len(set(map(len, items))) == 1:
        return np.array(items).view(np.uint32).reshape(len(items), -1)
    codes: dict[Any, int] = {}
    try:
        coded = [np.nan if is_missing(v) else codes.setdefault(v, len(codes)) for v in items]
    except TypeError as cause:
        raise InputTypeError(f"a coordinate must be hashable: {cause}") from None
    return np.reshape(coded, cells.shape)


def _check_coordinates(points: Floats, metric: str, labels: Sequence[Any]) -> None:
    def refuse(is_bad: Any, cause: str) -> None:
        if is_bad.any():
            raise InputError(f"point {describe(labels[int(is_bad.argmax())])} {cause}")

    if not points.shape[1]:
        raise InputError("the points have no coordinates")
    if not -_LARGEST < points.min() <= points.max() < _LARGEST:
        refuse(
            np.isnan(points).any(axis=1), "has a missing coordinate (NaN); fill it in or drop it"
        )
        refuse((np.abs(points) >= _LARGEST).any(axis=1), "has a coordinate that is too large")
    if metric == "cosine":
        is_zero = np.einsum("ij,ij->i", points, points) < 1 / _LARGEST**2
        refuse(is_zero, "is a zero vector, which has no direction; drop it")
    if metric == "haversine":
        if points.shape[1] != 2:
            raise InputError(
                f"haversine needs two columns, latitude and longitude, not {points.shape[1]}"
            )
        cause = "has a latitude beyond ±90; give latitude first, then longitude, in degrees"
        refuse(np.abs(points[:, 0]) > 90, cause)
        refuse(np.abs(points[:, 1]) > 360, "has a longitude beyond ±360; give it in degrees")


def _on_a_map(points: Floats) -> Floats:
    """Around their mean longitude, so that the date line does not cut a region in two."""
    latitude, longitude = points.T
    middle = np.angle(
        np.exp(1j * np.radians(longitude[:: len(points) // 1000 + 1])).sum(), deg=True
    )
    east = ((longitude - middle + 180) % 360 - 180) * max(np.cos(np.radians(latitude.mean())), 0.1)
    return np.column_stack([east, latitude])


def _in_the_plane(rows: NDArray[np.floating]) -> Floats:
    """The rows themselves, or their two principal components as a sample shows them."""
    places = np.zeros((len(rows), 2))
    if rows.shape[1] <= 2:
        places[:, : rows.shape[1]] = rows
        return places
    sample = rows[:: len(rows) // 200 + 1]
    axes = np.linalg.svd(sample - sample.mean(axis=0), full_matrices=False)[2][:2]
    places[:, : len(axes)] = rows @ axes.T
    return places
