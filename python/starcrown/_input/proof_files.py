"""The argument `proof`, and the comments by which a reader knows the variables of its model."""

import json
import os

from ..errors import InputError, InputTypeError
from .arguments import describe
from .instance import Instance

ProofPath = str | os.PathLike[str]


def proof_path(proof: object) -> str:
    if not isinstance(proof, (str, bytes, os.PathLike)):
        raise InputTypeError(f"proof must be a path, not {describe(proof)}")
    path = os.fsdecode(proof)
    if not os.path.basename(path) or path == "-" or "\0" in path:
        raise InputError(
            f"proof must be a path to which .opb and .pbp can be added, not {describe(path)}"
        )
    return path


def legend_of(instance: Instance) -> str:
    """Each label is a JSON string, so it is one line of ASCII."""
    head = ["A variable is 1 if its vertex is deleted."]
    if instance.weighting and (unit := instance.in_weight(1)) != 1:
        head.append(f"A unit of the objective is a weight of {unit}.")
    labels = enumerate(instance.graph.labels, 1)
    return "\n".join([*head, *(f"x{number} {json.dumps(str(label))}" for number, label in labels)])
