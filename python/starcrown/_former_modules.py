"""The modules that released pickles name, and where their contents are now."""

import sys

from . import kernel
from ._input import instance, labels, problem, sequences, weighting
from ._reduce import reduced, reduction
from ._solve import solving

_MODULES = {
    "decomposition": kernel,
    "instance": instance,
    "labels": labels,
    "problem": problem,
    "reduced": reduced,
    "reduction": reduction,
    "sequences": sequences,
    "solving": solving,
    "weighting": weighting,
}


def register() -> None:
    for name, module in _MODULES.items():
        sys.modules[f"{__package__}.{name}"] = module
