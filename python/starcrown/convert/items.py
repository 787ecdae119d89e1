"""The caller's list of all items, which gives a graph its order and its isolated vertices."""

from collections.abc import Mapping, Sequence, Set
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._input.arguments import describe
from .._input.foreign import all_plain
from .._input.labels import Labels
from .._input.samples import Sample, Samples, labels_of
from .._native import Csr
from ..errors import InputError, InputTypeError
from .edges import build_csr
from .frames import as_frame, is_missing


class Items(NamedTuple):
    labels: list[Any]
    samples: Samples | None = None
    columns: Mapping[str, list[str]] = {}
    """All that a file says of them, as text."""


class Pairs(NamedTuple):
    """A graph as its pairs alone give it."""

    csr: Csr
    labels: Labels
    is_unnamed: bool = False
    """Whether the labels only count the rows of a matrix."""


def items_of(vertices: Any) -> Items:
    """From a sequence, or from a frame: its FID and IID, its index, or its first column."""
    is_series = getattr(vertices, "ndim", None) == 1
    if frame := None if is_series else as_frame(vertices, with_index=True):
        names = [str(name).lstrip("#").upper() for name in frame.names]
        if "IID" in names:
            parts = (
                frame.values(names.index(name)).tolist() if name in names else [""] * frame.num_rows
                for name in ("FID", "IID", "SID")
            )
            return of_samples([(str(f), i, str(s)) for f, i, s in zip(*parts, strict=True)])
        # A filter leaves the numbers of its rows in the index.
        is_named = frame.index is not None and not all(type(row) is int for row in frame.index)
        vertices = frame.index if is_named or not names else frame.values(0)
    if isinstance(vertices, (Set, Mapping)) and not isinstance(vertices, (set, frozenset)):
        vertices = list(vertices)
    if isinstance(vertices, Set) or getattr(vertices, "ndim", 1) != 1 or not np.iterable(vertices):
        raise InputTypeError(
            f"vertices must be a sequence, a frame or a file, not {type(vertices).__name__}"
        )
    labels = vertices.tolist() if isinstance(vertices, np.ndarray) else all_plain(list(vertices))
    return Items(check_distinct(labels))


def of_samples(members: Sequence[tuple[str, Any, str]]) -> Items:
    check_distinct([member[1] for member in members if is_missing(member[1])])
    samples = [Sample(family, str(name), replicate) for family, name, replicate in members]
    if len(set(samples)) < len(samples):
        check_distinct([" ".join(filter(None, sample)) for sample in samples])
    return Items(labels_of(members), Samples(samples, are_all=True))


def check_distinct(labels: list[Any]) -> list[Any]:
    seen = set()
    for label in labels:
        if is_missing(label):
            raise InputError(f"{describe(label)} cannot be a vertex: is a value missing?")
        try:
            if label in seen:
                raise InputError(f"the list of vertices has {describe(label)} twice")
        except TypeError as cause:
            raise InputTypeError(f"a vertex must be hashable: {cause}") from None
        seen.add(label)
    return labels


def arrange(pairs: Pairs, items: Items, notes: list[str]) -> tuple[Pairs, NDArray[np.int64]]:
    """The graph on `items`, and for each of them its position among the pairs' labels, or -1."""
    csr, labels, is_unnamed = pairs
    count = len(items.labels)
    if is_unnamed and count == len(labels):
        return Pairs(csr, Labels(items.labels, items.samples)), np.arange(count)
    sources = _locate(items, labels)
    if is_unnamed and (sources < 0).any():
        raise InputError(
            f"the matrix has no names and is of {len(labels):,} items, but {count:,} are listed"
        )
    places = np.full(len(labels), -1)
    places[sources[sources >= 0]] = np.flatnonzero(sources >= 0)
    ends = places[np.concatenate([csr.edge_array(), np.column_stack([csr.loops] * 2)])]
    is_inside = (ends >= 0).all(axis=1)
    if len(outside := np.flatnonzero(places < 0)):
        dropped = len(ends) - int(is_inside.sum())
        notes.append(
            f"dropped {dropped:,} joined pair{'s' * (dropped != 1)}, since --vertices lacks "
            f"{len(outside):,} of the {len(labels):,} items, such as "
            f"{describe(labels[int(outside[0])])}"
        )
    samples = _samples(items, labels._samples, sources.tolist())
    return Pairs(build_csr(count, ends[is_inside]), Labels(items.labels, samples)), sources


def _locate(items: Items, labels: Labels) -> NDArray[np.int64]:
    # A file cannot say whether its 7 is a number or text.
    by_text = dict(zip(map(str, labels), range(len(labels)), strict=True))
    samples = labels._samples or (Samples.of_ids(labels) if items.samples else None)
    sources: list[int] = []
    owners: dict[int, Any] = {}
    for at, label in enumerate(items.labels):
        position = -1
        if not (items.samples and labels._samples) and (position := labels._look_up(label)) < 0:
            position = by_text.get(str(label), -1)
        if position < 0 and samples:
            found = samples.find(_sample_at(items, at, samples))
            if len(found) > 1:
                both = " or ".join(describe(labels[other]) for other in found[:2])
                raise InputError(f"{describe(label)} of --vertices could be {both}")
            position = found[0] if found else -1
        if position >= 0 and owners.setdefault(position, label) is not label:
            both = f"{describe(owners[position])} or {describe(label)}"
            raise InputError(f"{describe(labels[position])} could be {both} of --vertices")
        sources.append(position)
    return np.array(sources, dtype=np.int64)


def _sample_at(items: Items, at: int, known: Samples) -> Sample:
    if items.samples:
        return items.samples.members[at]
    words = (name := str(items.labels[at])).split()
    return Sample(*words) if known.has_families and len(words) in (2, 3) else Sample("", name)


def _samples(items: Items, known: Samples | None, sources: list[int]) -> Samples | None:
    """What the list says of each, and where it is silent, what the pairs say."""
    if known is None:
        return items.samples
    members = [_sample_at(items, at, known) for at in range(len(sources))]
    for at, source in enumerate(sources):
        if source >= 0:
            parts = zip(known.members[source], members[at], strict=True)
            members[at] = Sample(*(theirs or ours for theirs, ours in parts))
    return Samples(members, are_all=True)
