"""The distances between points. Each is searched as a Euclidean one, between other points."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]

EARTH_RADIUS = 6371.0088
"""The mean, in kilometres."""
_MICROMETRE = 1e-9
"""Rounding must not part two names of one place, such as the longitudes 180 and -180."""
_MOST_BUCKETS = 4


class Space(NamedTuple):
    points: Floats
    metric: str
    radius: float
    """Two of `points` are joined if they are at most this far apart, by the native `metric`."""
    rows: NDArray[np.floating]
    reach: float
    """Their `rows` are then at most this far apart, by the Euclidean distance."""

    def sample(self, chosen: NDArray[np.intp]) -> "Space":
        return self._replace(points=self.points[chosen], rows=self.rows[chosen])


def _euclidean(points: Floats, radius: float) -> Space:
    return Space(points, "euclidean", radius, points, radius)


def _cosine(points: Floats, radius: float) -> Space:
    """Unit vectors at a cosine distance c are √(2c) apart."""
    rows = points / np.sqrt(np.einsum("ij,ij->i", points, points))[:, None]
    return Space(points, "cosine", radius, rows, math.sqrt(2 * radius + 1e-11))


def _haversine(points: Floats, radius: float) -> Space:
    """On the unit sphere, where neither a pole nor the date line is special."""
    latitude, longitude = np.radians(points).T
    across = np.cos(latitude)
    rows = np.column_stack(
        [across * np.cos(longitude), across * np.sin(longitude), np.sin(latitude)]
    )
    angle = min((radius + _MICROMETRE) / EARTH_RADIUS, 4)
    return Space(rows, "angle", angle, rows, 2 * math.sin(min(angle, math.pi) / 2) + 1e-14)


def _hamming(points: Floats, radius: float) -> Space:
    """Each value is dealt to a corner of a simplex of side 1. Equal values get the same one."""
    blocks = []
    for column in points.T:
        distinct, codes = np.unique(column, return_inverse=True)
        if len(distinct) <= 2:
            blocks.append(codes[:, None].astype(np.float32))
        else:
            # Just under √½.
            corners = np.eye(min(len(distinct), _MOST_BUCKETS), dtype=np.float32) * np.float32(
                0.7071
            )
            blocks.append(corners[codes % _MOST_BUCKETS])
    return Space(points, "hamming", radius, np.hstack(blocks), math.sqrt(radius))


def _jaccard(points: Floats, radius: float) -> Space:
    """Sets of Jaccard similarity j have a cosine of at least 2j / (1 + j).

    Empty sets are 0 apart, and get a direction of their own.
    """
    members = points != 0
    members = np.column_stack([members, ~members.any(axis=1)])
    rows = members / np.sqrt(members.sum(axis=1, keepdims=True)).astype(np.float32)
    similarity = max(1 - radius, 0)
    reach = math.sqrt(2 - 4 * similarity / (1 + similarity)) + 1e-5
    return Space(points, "jaccard", radius, rows, reach)


METRICS: dict[str, Callable[[Floats, float], Space]] = {
    "euclidean": _euclidean,
    "cosine": _cosine,
    "haversine": _haversine,
    "hamming": _hamming,
    "jaccard": _jaccard,
}
