"""Kernels and solvers for Bounded-Degree Vertex Deletion."""

from ._native import __version__
from .errors import (
    CertificateError,
    FormatError,
    InputError,
    InputTypeError,
    SolutionError,
    SolverError,
    StarcrownError,
    StarcrownWarning,
)
from .graph import Graph

__all__ = [
    "CertificateError",
    "FormatError",
    "Graph",
    "InputError",
    "InputTypeError",
    "SolutionError",
    "SolverError",
    "StarcrownError",
    "StarcrownWarning",
    "__version__",
]
