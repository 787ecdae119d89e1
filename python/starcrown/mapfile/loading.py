"""From a map file to a kernel.

The checksum finds accidents. The checks here keep a file that was made wrongly from causing any
error but ours. Whether its reduction is sound is for `lift` and `verify` to find.
"""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, TypeVar

import numpy as np

from .._input.arguments import describe
from .._input.arrays import NONE, Words, mask_of
from .._input.instance import Instance
from .._input.labels import Labels, LabelValues
from .._input.problem import Weights, weights_array
from .._input.samples import Sample, Samples
from .._input.weighting import MAX_DIGITS, Weighting
from .._native import Csr, formats
from .._reduce.reduced import RULE_SETS, Decomposed, Reduced
from ..check import BOUNDARY
from ..convert import ORIGINS
from ..errors import InputTypeError
from ..formats.source import is_path, name_of, naming_errors
from ..graph import Graph
from . import container
from .container import damaged

if TYPE_CHECKING:
    from .._native.reduce import Parts, Reduction

T = TypeVar("T")


def load(path_or_file: Any) -> Reduced:
    with naming_errors(name_of(path_or_file)):
        if is_path(path_or_file):
            with open(path_or_file, "rb") as file:
                contents = _Contents(*container.read(file))
        elif hasattr(path_or_file, "readinto"):
            contents = _Contents(*container.read(path_or_file))
        else:
            raise InputTypeError(f"expected a path or a binary file, not {describe(path_or_file)}")
        instance, rules = _instance(contents), contents.field("rules", str)
        _require(rules in RULE_SETS, "rules")
        if rules == "paper":
            _require(not instance.extras, "rules")
            seconds = contents.field("seconds", float)
            return Decomposed(instance, _parts(contents, instance), seconds)
        reduction = _reduction(contents, instance)
        if instance.extras:
            _add_kernel_extras(contents, instance, reduction)
        return Reduced(instance, rules, reduction)


def _require(holds: object, name: str) -> None:
    if not holds:
        raise damaged(f"{name!r} is missing or not valid")


class _Contents:
    def __init__(self, header: dict[str, Any], sections: dict[str, memoryview]) -> None:
        self.header = header
        self.sections = sections

    def field(self, name: str, kind: type[T]) -> T:
        value: T = self.header.get(name)  # type: ignore[assignment]
        _require(type(value) is kind, name)
        return value

    def count(self, name: str, most: float) -> int:
        value = self.field(name, int)
        _require(0 <= value <= most, name)
        return value

    def section(self, name: str) -> memoryview:
        _require(name in self.sections, name)
        return self.sections[name]

    def words(self, name: str, below: int = NONE + 1) -> Words:
        words = container.parse_array(self.section(name), np.uint32)
        _require(not len(words) or int(words.max()) < below, name)
        return words

    def ascending(self, name: str, below: int) -> Words:
        words = self.words(name, below)
        _require((words[1:] > words[:-1]).all(), name)
        return words

    def weights(self, name: str, count: int, below: int) -> Weights:
        if name in self.sections:
            weights = container.parse_array(self.section(name), np.int64)
        else:
            listed = container.parse_json(self.section(f"wide_{name}"), list)
            _require(all(type(weight) is int and abs(weight) < below for weight in listed), name)
            weights = np.array(listed, dtype=object)
        _require(len(weights) == count, name)
        return weights_array(weights)

    def graph(self, name: str, num_vertices: int) -> Csr:
        ends = self.words(name, num_vertices)
        _require(len(ends) % 2 == 0, name)
        return Csr(num_vertices, ends.reshape(-1, 2))


def _instance(contents: _Contents) -> Instance:
    num_vertices = contents.count("num_vertices", NONE)
    formats.admit(num_vertices)
    labels = Labels(_labels(contents, num_vertices), _samples(contents, num_vertices))
    graph = Graph._from_csr(contents.graph("edges", num_vertices), labels)
    graph_type = contents.field("graph_type", str)
    _require(graph_type in ORIGINS, "graph_type")
    d = contents.count("d", float("inf"))
    instance = Instance(graph, ORIGINS[graph_type](), d, contents.field("delete_loops", bool))
    if "keep" not in contents.sections:
        return instance
    bounds = None
    if "bounds" in contents.sections:
        bounds = contents.words("bounds", instance.small_d + 1)
        _require(len(bounds) == num_vertices, "bounds")
    return instance._replace(
        bounds=bounds,
        weighting=_weighting(contents, num_vertices) if "places" in contents.header else None,
        keep=contents.ascending("keep", num_vertices),
        delete=contents.ascending("delete", num_vertices),
    )


def _weighting(contents: _Contents, count: int) -> Weighting:
    most = 10 ** (2 * MAX_DIGITS)
    step, attribute = contents.count("step", most), contents.header.get("attribute")
    _require(step, "step")
    _require(attribute is None or isinstance(attribute, str), "attribute")
    exact = contents.weights("weights", count, most)
    return Weighting(exact, contents.count("places", MAX_DIGITS), step, attribute)


def _labels(contents: _Contents, count: int) -> LabelValues:
    if "first_label" in contents.header:
        first = contents.field("first_label", int)
        _require(-(2**63) <= first < 2**63 - count, "first_label")
        return range(first, first + count)
    if "integer_labels" in contents.sections:
        integers = container.parse_array(contents.section("integer_labels"), np.int64)
        ascending = np.sort(integers, kind="stable")
        distinct = (ascending[1:] != ascending[:-1]).all()
        _require(len(integers) == count and distinct, "integer_labels")
        return integers
    labels: list[Any] = container.parse_json(contents.section("labels"), list)
    are_plain = set(map(type, labels)) <= {int, str}
    _require(are_plain and len(set(labels)) == len(labels) == count, "labels")
    return labels


def _samples(contents: _Contents, count: int) -> Samples | None:
    if "samples" not in contents.sections:
        return None
    members = container.parse_json(contents.section("samples"), list)
    are_sound = all(type(m) is list and list(map(type, m)) == [str] * 3 for m in members)
    _require(are_sound and len(members) == count, "samples")
    return Samples((Sample(*member) for member in members), contents.field("all_samples", bool))


def _parts(contents: _Contents, instance: Instance) -> Parts:
    count = instance.graph.num_vertices
    side = container.parse_array(contents.section("side"), np.uint8)
    _require(len(side) == count and side.max(initial=0) <= BOUNDARY, "side")
    stars = contents.words("stars", count)
    _require(len(stars) % (instance.d + 2) == 0, "stars")
    return {"side": side, "stars": stars, "packing": contents.words("packing", count)}


def _reduction(contents: _Contents, instance: Instance) -> Reduction:
    count, offset = instance.graph.num_vertices, contents.field("offset", int)
    _require(abs(offset) < 2**127 if instance.weighting else 0 <= offset <= count, "offset")
    vertices, ids = contents.words("vertices", count), contents.words("ids")
    _require(np.count_nonzero(mask_of(vertices, count)) == len(vertices), "vertices")
    _require(len(ids) == len(vertices), "ids")
    graph = contents.graph("kernel_edges", len(vertices))
    _require(not len(graph.loops), "kernel_edges")
    return {
        "graph": graph,
        "num_helpers": contents.count("num_helpers", len(vertices)),
        "offset": offset,
        "vertices": vertices,
        "ids": ids,
        "steps": contents.words("steps"),
        "lifting": contents.words("lifting"),
        "forced": contents.words("forced", count),
        "packing": contents.words("packing", len(vertices)),
        "stats": list(map(_stats_row, contents.field("stats", list))),
    }


def _add_kernel_extras(contents: _Contents, instance: Instance, reduction: Reduction) -> None:
    count, num_helpers = len(reduction["vertices"]), reduction["num_helpers"]
    reduction["capacities"] = contents.words("capacities", instance.small_d + 1)
    _require(len(reduction["capacities"]) == count - num_helpers, "capacities")
    _require(instance.bounds is None or not num_helpers, "num_helpers")
    reduction["pinned"], reduction["weights"] = contents.ascending("pinned", count), None
    if instance.problem.weights is not None:
        reduction["weights"] = contents.weights("kernel_weights", count, 2**127)


def _stats_row(row: object) -> tuple[str, int, int, float]:
    match row:
        case [str(name), int(applied), int(removed), float(seconds)]:
            return name, applied, removed, seconds
    raise damaged("'stats' is not valid")
