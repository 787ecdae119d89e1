"""Writes the names of vertices on a picture, where they cover neither each other nor a marker."""

from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.patheffects import withStroke
from matplotlib.transforms import IdentityTransform
from numpy.typing import NDArray

from .._input.labels import Labels
from .layout import Points

FONT_SIZE = 8
MAX_ARRANGED = 300
"""Arranging takes quadratic time, and more names than this find no room anyway."""
GAPS = np.array([1, 5, 10, 16, 23, 31, 40, 50, 62, 76, 92])
"""Between a marker and its name, in points. Beyond the first, a line joins the two."""
ANGLES = np.pi / 2 + np.linspace(0, 2 * np.pi, 24, endpoint=False)
ON_A_MARKER, OFF_THE_AXES, ON_A_NAME = 100, 10_000, 100_000
"""What each fault of a place costs, as a gap in points."""


class Names(Artist):
    """Arranges them whenever the figure is rendered, since only then is its size known."""

    def __init__(self, ax: Axes, labels: Labels, points: Points, areas: NDArray[Any]) -> None:
        super().__init__()
        self._ax, self._points, self._radii = ax, points, np.sqrt(areas) / 2 + 1
        style: dict[str, Any] = {
            "textcoords": "offset points",
            "ha": "center",
            "va": "center",
            "fontsize": FONT_SIZE,
            # A label with dollar signs is text, not a formula.
            "parse_math": False,
            "path_effects": [withStroke(linewidth=2, foreground="white")],
            "in_layout": False,
        }
        self._texts = [
            ax.annotate(str(label), (x, y), (0, radius + FONT_SIZE / 2), **style)
            for label, (x, y), radius in zip(labels, points, self._radii, strict=True)
        ]
        # Before the markers and the names.
        self.set(zorder=1.5, in_layout=False)
        if 0 < len(labels) <= MAX_ARRANGED:
            ax.add_artist(self)

    def draw(self, renderer: Any) -> None:
        scale = renderer.points_to_pixels(1.0)
        centres = self._ax.transData.transform(self._points) / scale
        sizes = np.array([text.get_window_extent(renderer).size for text in self._texts]) / scale
        frame = self._ax.bbox.get_points() / scale
        places, leaders = _arrange(centres, self._radii, sizes / 2 + 0.5, frame)
        for text, offset in zip(self._texts, places - centres, strict=True):
            text.xyann = tuple(offset)
        lines = LineCollection([line * scale for line in leaders], color="#30363d", linewidth=0.4)
        lines.set(transform=IdentityTransform(), figure=self._ax.figure)
        lines.draw(renderer)


def _arrange(
    centres: Points, radii: NDArray[Any], halves: Points, frame: Points
) -> tuple[Points, list[Points]]:
    """The middle of each name, and the lines to those that are far away. Crowded ones go first."""
    directions = np.tile(np.column_stack([np.cos(ANGLES), np.sin(ANGLES)]), (len(GAPS), 1))
    gaps = np.repeat(GAPS, len(ANGLES))
    distances = np.linalg.norm(centres - centres[:, None], axis=2)
    order = np.argsort(-(1 / (distances + FONT_SIZE) ** 2).sum(axis=1), kind="stable")
    places, leaders = centres.copy(), []
    for done, v in enumerate(order):
        ends = centres[v] + directions * (radii[v] + gaps)[:, None]
        options = ends + halves[v] * (1.5 * directions).clip(-1, 1)
        is_outside = (options - halves[v] < frame[0]) | (options + halves[v] > frame[1])
        costs = (
            gaps
            + ON_A_MARKER * _overlaps(options, halves[v], centres, radii[:, None] - 1)
            + OFF_THE_AXES * is_outside.any(axis=1)
            + ON_A_NAME * _overlaps(options, halves[v], places[order[:done]], halves[order[:done]])
        )
        best = int(costs.argmin())
        places[v] = options[best]
        if gaps[best] > GAPS[0]:
            leaders.append(np.array([centres[v], ends[best]]))
    return places, leaders


def _overlaps(options: Points, half: Points, middles: Points, halves: Points) -> Any:
    """For each option, how many of the boxes it meets."""
    return (np.abs(options[:, None] - middles) < half + halves).all(axis=2).sum(axis=1)
