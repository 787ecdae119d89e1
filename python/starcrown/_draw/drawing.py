"""Pictures a small graph with what a reduction or a search decided about each vertex."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .. import check
from .._input.arguments import describe
from .._input.arrays import Mask, Words, mask_of, positions_of
from .._input.instance import Instance
from .._reduce.reduced import Decomposed, Reduced
from ..check.replay import replay
from ..check.state import State
from ..errors import InputError, MissingExtraError
from ..graph import Graph
from .layout import Points, stress_layout

if TYPE_CHECKING:
    from matplotlib.axes import Axes

MAX_VERTICES = 1000
MAX_NAMED = 40


class Look(NamedTuple):
    """Shapes differ as well as colours, for print and for colour-blind readers."""

    color: str
    marker: str
    scale: float = 1.0


DELETED = Look("#d55e00", "X", 1.5)
KEPT = Look("#c9ced4", "o", 0.8)
KERNEL = Look("#0072b2", "o", 1.1)
BORDER = Look("#56b4e9", "s", 0.9)
FOLDED = Look("#f0c05a", "D", 0.7)

FAINT: dict[str, Any] = {"color": KEPT.color, "linewidth": 0.6}
BOLD: dict[str, Any] = {"color": KERNEL.color, "linewidth": 0.9, "alpha": 0.7}

Group = tuple[str, Look, Words]
Lines = tuple[Words, dict[str, Any]]
Places = Mapping[Any, Sequence[float]] | None


def draw_kernel(kernel: Reduced, ax: Axes | None, pos: Places, with_labels: bool | None) -> Axes:
    graph = kernel.instance.graph
    points = _place(graph, pos)
    lines = _edges(graph, kernel.vertices)
    if isinstance(kernel, Decomposed):
        groups = _four_sets(kernel)
        stars = kernel.parts["stars"].reshape(-1, kernel.instance.small_d + 2)
        star_edges = np.stack(np.broadcast_arrays(stars[:, :1], stars[:, 1:]), -1).reshape(-1, 2)
        lines.append((star_edges, {"color": DELETED.color, "linewidth": 2, "label": "stars"}))
    else:
        groups = _fates(kernel)
    return _paint(ax, graph, points, groups, lines, with_labels, kernel.instance)


def draw_solution(
    instance: Instance, deleted: Words, ax: Axes | None, pos: Places, with_labels: bool | None
) -> Axes:
    graph = instance.graph
    if (
        graph._places is not None
        and pos is None
        and not with_labels
        and graph.num_vertices > MAX_NAMED
    ):
        return _draw_points(graph._places, ~mask_of(deleted, graph.num_vertices), ax)
    kept = positions_of(~mask_of(deleted, graph.num_vertices))
    groups = [("deleted", DELETED, deleted), ("kept", KERNEL, kept)]
    lines = _edges(graph, kept, BOLD | {"linewidth": 2})
    return _paint(ax, graph, _place(graph, pos), groups, lines, with_labels, instance)


def _draw_points(places: Points, kept: Mask, ax: Axes | None) -> Axes:
    """Without edges, which among close points would only hide them."""
    ax = _axes(ax, (8, 5.5))
    area = float(np.clip(30_000 / max(len(kept), 1), 0.5, 40))
    for name, look, chosen in ("deleted", KEPT, ~kept), ("kept", KERNEL, kept):
        x, y = places[chosen].T
        style: dict[str, Any] = {"color": look.color, "linewidths": 0, "rasterized": len(x) > 10**4}
        ax.scatter(x, y, s=area * look.scale**2, label=f"{name}: {len(x):,}", **style)
    return _framed(ax, markerscale=(40 / area) ** 0.5)


def draw_plex(
    graph: Graph, members: Words, ax: Axes | None, pos: Places, with_labels: bool | None
) -> Axes:
    points = _place(graph, pos)
    groups = [("plex", KERNEL, members)]
    if len(others := positions_of(~mask_of(members, graph.num_vertices))):
        groups.append(("others", KEPT, others))
    is_joined = np.tri(len(members), dtype=np.bool_)
    is_joined[tuple(graph._csr.subgraph(members).edge_array().T)] = True
    lines = _edges(graph, members)
    if len(missing := members[np.argwhere(~is_joined)]):
        lines.append((missing, {"color": DELETED.color, "linestyle": "--", "label": "missing"}))
    return _paint(ax, graph, points, groups, lines, with_labels)


def _place(graph: Graph, pos: Places) -> Points:
    if pos is not None:
        return _given_points(graph, pos)
    if graph._places is not None:
        return graph._places
    if (count := graph.num_vertices) > MAX_VERTICES:
        raise InputError(
            f"draw lays out at most {MAX_VERTICES:,} vertices, not {count:,}; "
            "pass pos to place them yourself"
        )
    return stress_layout(count, graph._csr.edge_array())


def _edges(graph: Graph, chosen: Words, style: dict[str, Any] = BOLD) -> list[Lines]:
    """All of them, with those among the `chosen` vertices in `style`."""
    edges = graph._csr.edge_array()
    inside = mask_of(chosen, graph.num_vertices)[edges].all(axis=1)
    return [(edges[~inside], FAINT), (edges[inside], style)]


def _paint(
    ax: Axes | None,
    graph: Graph,
    points: Points,
    groups: list[Group],
    lines: list[Lines],
    with_labels: bool | None,
    instance: Instance | None = None,
) -> Axes:
    count = graph.num_vertices
    ax = _axes(ax, (12, 8.5) if with_labels and count > MAX_NAMED else (8, 5.5))
    from matplotlib.collections import LineCollection

    from .naming import Names

    areas = np.full(count, np.clip(6000 / max(count, 1), 8, 140))
    if instance:
        areas *= _relative_areas(instance)
    for name, look, vertices in groups:
        ax.scatter(
            points[vertices, 0],
            points[vertices, 1],
            s=areas[vertices] * look.scale,
            color=look.color,
            marker=look.marker,
            edgecolors="#30363d",
            linewidths=0.5,
            label=f"{name}: {len(vertices):,}",
            zorder=2,
        )
    if instance:
        _ring_fixed_vertices(ax, instance, points, areas)
    for pairs, style in lines:
        ax.add_collection(LineCollection(list(points[pairs]), zorder=1, **style))
    if count <= MAX_NAMED if with_labels is None else with_labels:
        Names(ax, graph.labels, points, areas)
    return _framed(ax)


def require_matplotlib() -> None:
    try:
        import matplotlib.collections  # noqa: F401
    except ImportError as cause:
        raise MissingExtraError("draw needs matplotlib: pip install matplotlib") from cause


def _axes(ax: Axes | None, size: tuple[float, float]) -> Axes:
    require_matplotlib()
    if ax is not None:
        return ax
    from matplotlib import pyplot

    return pyplot.figure(figsize=size, layout="constrained").subplots()


def _framed(ax: Axes, **legend: Any) -> Axes:
    compact = {"columnspacing": 1, "handlelength": 1.2, "handletextpad": 0.4, **legend}
    ax.legend(loc="upper center", bbox_to_anchor=(0.5, 0), ncols=5, frameon=False, **compact)
    ax.set_aspect("equal", adjustable="datalim")
    ax.set_axis_off()
    return ax


def _relative_areas(instance: Instance) -> NDArray[np.float64]:
    """By the rank of the weight, since a single huge one would flatten all other differences."""
    if instance.weighting is None:
        return np.ones(instance.graph.num_vertices)
    distinct, ranks = np.unique(instance.weighting.exact, return_inverse=True)
    return 0.3 + 1.6 * (ranks + 0.5) / max(len(distinct), 1)


def _ring_fixed_vertices(
    ax: Axes, instance: Instance, points: Points, areas: NDArray[np.float64]
) -> None:
    for name, vertices, line in ("stay", instance.keep, "-"), ("go", instance.delete, ":"):
        if len(vertices):
            ax.scatter(
                points[vertices, 0],
                points[vertices, 1],
                s=areas[vertices] * 3,
                facecolors="none",
                edgecolors="#30363d",
                linestyle=line,
                label=f"must {name}: {len(vertices):,}",
                zorder=2,
            )


def _four_sets(parts: Decomposed) -> list[Group]:
    return [
        ("forced (C)", DELETED, parts.on_side(check.FORCED)),
        ("discarded (I)", KEPT, parts.on_side(check.DISCARDED)),
        ("boundary (T)", BORDER, parts.on_side(check.BOUNDARY)),
        ("rest (J)", KERNEL, parts.on_side(check.REST)),
    ]


def _fates(kernel: Reduced) -> list[Group]:
    """A folded vertex is deleted or kept according to the kernel's solution."""
    instance, left = kernel.instance, kernel.vertices
    folded: set[int] = set()
    if len(left):
        state = State(instance.problem)
        replay(state, kernel.reduction["steps"], set(instance.given.tolist()))
        deleted, folded = set(state.deleted), set(state.dropped)
    else:
        deleted = set(kernel.lift(left).tolist())
    # These differences also leave out the vertices that rules created.
    gone = set(range(instance.graph.num_vertices)).difference(left.tolist())
    core, helpers = np.split(left, [len(left) - kernel.reduction["num_helpers"]])
    groups = [
        ("deleted", DELETED, _as_words(gone & deleted)),
        ("kept", KEPT, _as_words(gone - deleted - folded)),
        ("kernel", KERNEL, core),
    ]
    others = [("kernel's helpers", BORDER, helpers), ("folded", FOLDED, _as_words(gone & folded))]
    return groups + [group for group in others if len(group[2])]


def _as_words(vertices: set[int]) -> Words:
    return np.array(sorted(vertices), dtype=np.uint32)


def _given_points(graph: Graph, pos: Mapping[Any, Sequence[float]]) -> NDArray[np.float64]:
    points = np.empty((graph.num_vertices, 2))
    for index, label in enumerate(graph.labels):
        try:
            points[index, 0], points[index, 1] = pos[label]
        except (LookupError, TypeError, ValueError):
            raise InputError(f"pos has no point (x, y) for vertex {describe(label)}") from None
    return points
