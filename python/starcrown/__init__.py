"""Kernels and solvers for Bounded-Degree Vertex Deletion."""

from . import _former_modules
from ._input.instance import is_deletion_set
from ._input.ranking import Strict
from ._native import __version__
from ._reduce.reduction import decompose, kernelize
from ._solve.solving import solve
from .errors import (
    CertificateError,
    FormatError,
    InfeasibleError,
    InputError,
    InputTypeError,
    MissingExtraError,
    OutOfMemoryError,
    ProofError,
    SolutionError,
    SolverError,
    StarcrownError,
    StarcrownWarning,
)
from .formats import read_graph, write_graph
from .graph import Graph
from .kernel import Decomposition, Kernel, RuleStats
from .kplex import Plex, max_clique, max_kplex
from .milp import Milp
from .optima import Backbone, Solutions, backbone, solutions
from .proofs import ProvedBounds, verify_proof
from .solution import MethodStats, Solution

__all__ = [
    "Backbone",
    "CertificateError",
    "Decomposition",
    "FormatError",
    "Graph",
    "InfeasibleError",
    "InputError",
    "InputTypeError",
    "Kernel",
    "MethodStats",
    "Milp",
    "MissingExtraError",
    "OutOfMemoryError",
    "Plex",
    "ProofError",
    "ProvedBounds",
    "RuleStats",
    "Solution",
    "SolutionError",
    "Solutions",
    "SolverError",
    "StarcrownError",
    "StarcrownWarning",
    "Strict",
    "__version__",
    "backbone",
    "decompose",
    "is_deletion_set",
    "kernelize",
    "max_clique",
    "max_kplex",
    "read_graph",
    "solutions",
    "solve",
    "verify_proof",
    "write_graph",
]

_former_modules.register()
