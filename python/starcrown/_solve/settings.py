"""The arguments that steer the native solver, checked."""

import numbers
from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from .._input.arguments import check_amount, check_seed, check_threads, describe
from .._native.solve import check_options
from ..errors import InputTypeError


class Settings(NamedTuple):
    seed: int = 0
    threads: int | None = None
    options: tuple[tuple[str, float], ...] = ()
    work_limit: float | None = None
    gap: float = 0.0

    @classmethod
    def of(
        cls,
        *,
        seed: object = 0,
        threads: object = None,
        options: object = None,
        work_limit: object = None,
        gap: object = 0,
    ) -> "Settings":
        settings = cls(
            check_seed(seed),
            check_threads(threads),
            _check_options(options),
            None if work_limit is None else check_amount("work_limit", work_limit),
            check_amount("gap", gap),
        )
        check_options(settings)
        return settings

    def without(self, *names: str) -> "Settings":
        """With these options off, unless the caller has set them."""
        return self._replace(options=(*((name, 0.0) for name in names), *self.options))


def _check_options(options: object) -> tuple[tuple[str, float], ...]:
    if options is None:
        return ()
    if not isinstance(options, Mapping):
        raise InputTypeError(f"options must be a mapping or None, not {describe(options)}")
    for name, value in options.items():
        if not isinstance(name, str) or not isinstance(value, (numbers.Real, np.bool_)):
            raise InputTypeError(
                f"options must map names to numbers or booleans, not {describe(name)} "
                f"to {describe(value)}"
            )
    return tuple((name, float(min(value, 1e300))) for name, value in options.items())
