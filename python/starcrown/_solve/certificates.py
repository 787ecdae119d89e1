"""Has the checker confirm the limits that the linear program has set, as far as time allows."""

import time

from .. import check
from .._input.problem import Problem
from .._native.solve import Solver
from ..errors import CertificateError
from .deadline import Deadline

GRACE = 0.01
"""The share of the time limit that checking may use when less is left."""
MOST_NUMBERS = 8_000_000
SECONDS_PER_NUMBER = 2e-7
"""Roughly what the steps take that cannot be cut short."""


def confirm(solver: Solver, deadline: Deadline) -> int:
    """Returns how many components were confirmed."""
    seconds = deadline.left()
    if seconds is None or deadline.limit is None:
        end = float("inf")
    else:
        end = time.perf_counter() + max(seconds, GRACE * deadline.limit)
    confirmed = 0
    for index, numbers in solver.certified_components():

        def has_time(needed: float = numbers * SECONDS_PER_NUMBER) -> bool:
            return not deadline.stopped and time.perf_counter() + needed < end

        if numbers > MOST_NUMBERS or not has_time():
            continue
        claimed, fields = solver.certificate(index)
        problem = Problem(*solver.task(index)[0])
        proved = check.linear_limit(problem, check.Multipliers(*fields), has_time)
        if proved is not None and proved > claimed:
            raise CertificateError(f"the multipliers prove a limit of {proved}, not {claimed}")
        confirmed += proved is not None
    return confirmed
