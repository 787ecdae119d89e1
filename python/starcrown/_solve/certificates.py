"""Has the checker confirm the limits that the linear program has set, as far as time allows."""

import time

from .. import check
from .._input.problem import Problem
from .._native.search import Search
from ..errors import CertificateError
from .deadline import Deadline

GRACE = 0.01
"""The share of the time limit that checking may use when less is left."""
MOST_NUMBERS = 8_000_000
SECONDS_PER_NUMBER = 2e-7
"""Roughly what the steps take that cannot be cut short."""


def confirm(search: Search, deadline: Deadline) -> int:
    """Returns how many parts were confirmed."""
    seconds = deadline.left()
    if seconds is None or deadline.limit is None:
        end = float("inf")
    else:
        end = time.perf_counter() + max(seconds, GRACE * deadline.limit)
    confirmed = 0
    for index, numbers in search.certified_parts():

        def has_time(needed: float = numbers * SECONDS_PER_NUMBER) -> bool:
            return not deadline.stopped and time.perf_counter() + needed < end

        if numbers > MOST_NUMBERS or not has_time():
            continue
        claimed, fields = search.part_certificate(index)
        problem = Problem(*search.part_problem(index))
        proved = check.linear_limit(problem, check.Multipliers(*fields), has_time)
        if proved is not None and proved > claimed:
            raise CertificateError(f"the multipliers prove a limit of {proved}, not {claimed}")
        confirmed += proved is not None
    return confirmed
