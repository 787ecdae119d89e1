"""The exact weights of vertices, from the text of a file and back."""

import math
import numbers
import re
from collections.abc import Mapping, Sequence
from decimal import Decimal
from typing import Any

import numpy as np

from .._input.arguments import describe
from .._input.sequences import Values
from ..errors import FormatError, InputError, InputTypeError

Exact = int | Decimal

NUMBER = re.compile(r"[-+]?(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:[eE][-+]?[0-9]{1,4})?")
_MAX_DIGITS = 400
"""On either side of the point. That holds any double, and keeps 1e999999999 out."""


def parse_exact(text: str) -> Exact | None:
    """The number that `text` spells, as an `int` if it is whole."""
    text = text.strip()
    if len(text) > 2 * _MAX_DIGITS or not NUMBER.fullmatch(text):
        return None
    if text.isdigit():
        return int(text)
    value = Decimal(text)
    if abs(value.adjusted()) > _MAX_DIGITS:
        return None
    return int(value) if value == value.to_integral_value() else value


def parse_weights(words: Sequence[str | None], labels: Sequence[Any]) -> list[Exact]:
    """One word for each vertex. A fault is a `FormatError` that names the vertex."""
    weights = []
    for position, word in enumerate(words):
        if (weight := parse_exact(word or "")) is None:
            fault = f"has the weight {describe(word)}, not a number" if word else "has no weight"
            raise FormatError(f"vertex {describe(labels[position])} {fault}")
        weights.append(weight)
    return of_one_type(weights)


def parse_weight_lines(text: bytes, labels: Sequence[Any]) -> Values:
    """As `parse_weights`, from a line for each vertex."""
    if text and not re.search(rb"[^0-9\n]|[0-9]{19}|\n\n|^\n", text):
        return np.fromstring(text, dtype=np.int64, sep="\n")
    return parse_weights(text.decode(errors="replace").split("\n")[:-1], labels)


def of_one_type(weights: list[Exact]) -> list[Exact]:
    return weights if Decimal not in set(map(type, weights)) else list(map(Decimal, weights))


def check_weights(weight: Any, labels: Sequence[Any]) -> list[Exact]:
    """The caller's weights, in vertex order. A float is the shortest decimal that prints it."""
    if isinstance(weight, (str, bytes, Mapping, set, frozenset)) or not hasattr(weight, "__len__"):
        raise InputTypeError(f"weight must be a sequence in vertex order, not {describe(weight)}")
    if len(weight) != len(labels):
        raise InputError(f"weight has {len(weight):,} items for {len(labels):,} vertices")
    weights = []
    for position, value in enumerate(weight):
        is_number = isinstance(value, (numbers.Real, Decimal))
        if (exact := parse_exact(str(value)) if is_number else None) is None:
            raise InputError(
                f"vertex {describe(labels[position])} has the weight {describe(value)}, "
                "not a finite decimal number"
            )
        weights.append(exact)
    return weights


def to_integers(weights: Sequence[Exact]) -> tuple[list[int], int]:
    """The weights times the least power of ten that makes all whole, and that factor."""
    ratios = [weight.as_integer_ratio() for weight in weights]
    common, scale = math.lcm(*{denominator for _, denominator in ratios}), 1
    while scale % common:
        scale *= 10
    return [numerator * scale // denominator for numerator, denominator in ratios], scale


def spell(weight: Exact) -> str:
    """Without an exponent, which not every program reads."""
    return format(weight, "f") if isinstance(weight, Decimal) else str(weight)
