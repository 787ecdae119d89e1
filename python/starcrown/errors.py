"""Every exception and warning that starcrown raises."""


class StarcrownError(Exception):
    """The base of all of starcrown's errors."""


class InputError(StarcrownError, ValueError):
    """An argument has the right type and a value that cannot be used."""


class InputTypeError(StarcrownError, TypeError):
    """An argument has a type that cannot be used."""


class InfeasibleError(InputError):
    """No deletion set exists, since the vertices in `keep` cannot all stay."""


class FormatError(InputError):
    """A graph, solution or map file is damaged, ambiguous or over a limit."""


class SolutionError(InputError):
    """A set of vertices is not a deletion set of the graph that it was given for."""


class CertificateError(StarcrownError):
    """A result failed the independent check."""


class SolverError(StarcrownError):
    """A solver crashed, hung or answered wrongly."""


class ProofError(StarcrownError, OSError):
    """The files of a proof could not be written."""

    best: object = None
    """What the call would have returned without `proof`, or None if the search had not begun."""


class OutOfMemoryError(StarcrownError, MemoryError):
    """The next step may take more memory than the process is allowed."""


class MissingExtraError(StarcrownError, ImportError):
    """An optional dependency is not installed."""


class StarcrownWarning(UserWarning):
    """Part of the input, such as its loops or weights, was ignored."""
