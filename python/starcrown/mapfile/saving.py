"""From a kernel to a map file."""

import json
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._input.arguments import describe
from .._input.labels import Labels
from .._input.pickling import edges_and_loops
from .._input.problem import Weights
from .._reduce.reduced import Decomposed, Reduced
from ..errors import InputTypeError
from ..formats.source import is_path
from ..formats.target import Write, atomic_file, open_target
from . import container


def save(kernel: Reduced, path_or_file: Any) -> None:
    if is_path(path_or_file):
        with atomic_file(path_or_file) as file:
            write(kernel, file.write)
    else:
        with open_target(path_or_file) as put:
            write(kernel, put)


def write(kernel: Reduced, put: Write) -> None:
    instance, graph = kernel.instance, kernel.instance.graph
    header = {
        "d": instance.d,
        "rules": kernel.rules,
        "delete_loops": instance.delete_loops,
        "graph_type": instance.origin.name,
        "num_vertices": graph.num_vertices,
    }
    labels = graph.labels._values
    sections: dict[str, NDArray[Any]] = {"edges": edges_and_loops(graph._csr)}
    if isinstance(labels, range) and labels.step == 1:
        header["first_label"] = labels.start
    else:
        sections |= _label_section(graph.labels)
    if samples := graph.labels._samples:
        header["all_samples"], sections["samples"] = samples.are_all, _as_json(samples.members)
    if isinstance(kernel, Decomposed):
        parts = kernel.parts
        header["seconds"] = kernel.seconds
        sections |= {"side": parts["side"], "stars": parts["stars"], "packing": parts["packing"]}
    else:
        reduction = kernel.reduction
        header |= {key: reduction[key] for key in ("offset", "num_helpers", "stats")}
        sections["kernel_edges"] = kernel.csr.edge_array()
        for name in ("vertices", "ids", "steps", "lifting", "forced", "packing"):
            sections[name] = reduction[name]
    if instance.extras:
        _add_extras(kernel, header, sections)
    container.write(put, header, sections, version=2 if instance.extras else 1)


def _add_extras(kernel: Reduced, header: dict[str, Any], sections: dict[str, NDArray[Any]]) -> None:
    """What version 2 adds."""
    instance, problem = kernel.instance, kernel.problem
    sections |= {"keep": instance.keep, "delete": instance.delete, "pinned": problem.pinned}
    sections["capacities"] = kernel.reduction["capacities"]
    if instance.bounds is not None:
        sections["bounds"] = instance.bounds
    if weighting := instance.weighting:
        header |= {key: getattr(weighting, key) for key in ("places", "step", "attribute")}
        sections |= _weight_section("weights", weighting.exact)
    if problem.weights is not None:
        sections |= _weight_section("kernel_weights", problem.weights)


def _weight_section(name: str, weights: Weights) -> dict[str, NDArray[Any]]:
    if weights.dtype == object:
        return {f"wide_{name}": _as_json(weights.tolist())}
    return {name: weights}


def _as_json(values: list[Any]) -> NDArray[np.uint8]:
    return np.frombuffer(json.dumps(values, separators=(",", ":")).encode(), dtype=np.uint8)


def _label_section(labels: Labels) -> dict[str, NDArray[Any]]:
    if not isinstance(labels._values, list):
        return {"integer_labels": np.asarray(labels, dtype=np.int64)}
    return {"labels": _as_json(list(map(_plain, labels)))}


def _plain(label: object) -> object:
    if isinstance(label, (np.integer, np.str_)):
        return label.item()
    if type(label) in (int, str):
        return label
    raise InputTypeError(
        f"a map file holds integer and string labels, not the {type(label).__name__} "
        f"{describe(label)}; pickle the Kernel instead"
    )
