"""Checks the arguments that several calls share."""

import math
import numbers
import operator
import reprlib
import sys
import time
import warnings
from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction
from types import FrameType
from typing import Any, Literal

import numpy as np

from ..errors import InputError, InputTypeError, StarcrownWarning
from .foreign import plain

Loops = Literal["warn", "ignore", "delete"]

MOST_THREADS = 4096
WHOLE_TOLERANCE = 1e-4
"""How far a MILP solver's value may be from 0 or 1. What it is rounded to is checked exactly."""


def describe(value: object) -> str:
    """A repr that is short enough for a message."""
    return reprlib.repr(value.item() if isinstance(value, np.generic) else value)


def check_integer(name: str, value: Any, least: int) -> int:
    try:
        if isinstance(value, (bool, np.bool_)):
            raise TypeError
        number = operator.index(plain(value))
    except TypeError:
        raise InputTypeError(
            f"{name} must be an integer, not the {type(value).__name__} {describe(value)}"
        ) from None
    if number < least:
        wanted = "non-negative" if least == 0 else f"at least {least}"
        raise InputError(f"{name} must be {wanted}, not {number}")
    return number


def check_real(value: Any, demand: str, *others: type) -> Any:
    """A real number, or one of the `others`. numpy counts a timedelta among the integers."""
    value = plain(value)
    if isinstance(value, (bool, np.timedelta64)) or not isinstance(value, (numbers.Real, *others)):
        raise InputTypeError(f"{demand}, not {describe(value)}")
    return value


def check_d(d: object) -> int:
    return check_integer("d", d, 0)


def check_effort(effort: object) -> int:
    level = check_integer("effort", effort, 1)
    if level > 3:
        raise InputError(f"effort must be 1, 2 or 3, not {level}")
    return level


def check_choice(name: str, value: object, choices: Sequence[str]) -> None:
    if not isinstance(value, str) or value not in choices:
        listed = ", ".join(map(repr, choices))
        raise InputError(f"{name} must be one of {listed}, not {describe(value)}")


def check_time_limit(time_limit: Any) -> float | None:
    """The limit in seconds, or None if there is none."""
    if time_limit is None:
        return None
    time_limit = check_real(time_limit, "time_limit must be a number of seconds or None")
    try:
        seconds = float(time_limit)
    except OverflowError:
        seconds = -math.inf if time_limit < 0 else math.inf
    if not seconds >= 0:
        raise InputError(f"time_limit must be non-negative, not {describe(time_limit)}")
    return None if seconds == math.inf else seconds


def check_amount(name: str, value: Any) -> float:
    """A number from 0 up."""
    if isinstance(value, bool) or not isinstance(value, (numbers.Real, Decimal)):
        raise InputTypeError(f"{name} must be a number, not {describe(value)}")
    if value != value or not float(max(min(value, 10**300), -1)) >= 0:
        raise InputError(f"{name} must be non-negative, not {describe(value)}")
    return float(min(value, 10**300))


def check_threads(threads: object) -> int | None:
    return None if threads is None else min(check_integer("threads", threads, 1), MOST_THREADS)


def check_seed(seed: object) -> int:
    return check_integer("seed", seed, 0) % 2**64


def check_target(target: Any) -> Decimal | Fraction | None:
    """A float is the shortest decimal that prints it, as a weight is."""
    if target is None:
        return None
    target = check_real(target, "target must be a number or None", Decimal)
    if isinstance(target, numbers.Rational):
        return Fraction(int(target.numerator), int(target.denominator))
    if (exact := Decimal(str(target))).is_nan():
        raise InputError("target must be a number or None, not NaN")
    return exact


def check_progress(progress: object) -> None:
    if not (progress is None or isinstance(progress, bool) or callable(progress)):
        raise InputTypeError(f"progress must be True or a function, not {describe(progress)}")


def time_left(time_limit: float | None, start: float) -> float | None:
    """What remains of a limit that began at `start`, a reading of `time.perf_counter`."""
    return None if time_limit is None else max(0.0, start + time_limit - time.perf_counter())


def warn(message: str) -> None:
    """Warns at the line that called starcrown."""
    level = 1
    frame: FrameType | None = sys._getframe()
    while frame and frame.f_globals.get("__name__", "").partition(".")[0] == "starcrown":
        level += 1
        frame = frame.f_back
    warnings.warn(message, StarcrownWarning, stacklevel=level)
