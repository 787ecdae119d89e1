"""The state of a public class as plain data, so that a pickle names no private module.

A class's state is a dict with a "version". To change its keys, raise `VERSION`, and go on reading
the older ones.
"""

import pickle
from typing import Any, TypeVar, cast

import numpy as np

from .._native import Csr
from .arrays import Words
from .labels import Labels
from .samples import Sample, Samples
from .weighting import Weighting

VERSION = 1

State = dict[str, Any]
T = TypeVar("T")


def versioned(**fields: Any) -> State:
    return {"version": VERSION, **fields}


def is_versioned(state: State) -> bool:
    """The first two releases pickled their objects as they were."""
    if state.get("version", 0) > VERSION:
        raise pickle.UnpicklingError("this was pickled by a later starcrown; upgrade to open it")
    return "version" in state


def aligned(value: T) -> T:
    """Dask sends an array as a slice of a larger message, which need not be aligned."""
    is_array = isinstance(value, np.ndarray)
    return cast(T, np.require(value, requirements=["C", "A"])) if is_array else value


def edges_and_loops(csr: Csr) -> Words:
    """The pairs from which `Csr` builds the same graph again."""
    edges, loops = csr.edge_array(), csr.loops
    return np.concatenate([edges, np.column_stack([loops, loops])]) if len(loops) else edges


def labels_state(labels: Labels) -> State:
    samples = labels._samples
    members = samples and list(map(tuple, samples.members))
    return {"values": labels._values, "samples": members, "are_all": samples and samples.are_all}


def labels_from(state: State) -> Labels:
    if state["samples"] is None:
        return Labels(state["values"])
    members = (Sample(*member) for member in state["samples"])
    return Labels(state["values"], Samples(members, state["are_all"]))


def weighting_state(weighting: Weighting | None) -> tuple[Any, ...] | None:
    if weighting is None:
        return None
    return (weighting.exact, weighting.places, weighting.step, weighting.attribute)


def weighting_from(state: tuple[Any, ...] | None) -> Weighting | None:
    return None if state is None else Weighting(*map(aligned, state))
