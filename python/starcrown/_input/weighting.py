"""The caller's weights as exact integers, and results in the caller's scale again.

A weight is a whole number of its last decimal place. The core counts in *units*, each `step` of
those: the greatest common divisor or, where 128 bits would not do, a coarser power of ten.
"""

import math
import numbers
import sys
from dataclasses import dataclass
from decimal import MAX_PREC, Context, Decimal, localcontext
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._native import walk
from ..errors import InputError, InputTypeError
from .arguments import describe, warn
from .arrays import Words
from .labels import Labels
from .per_vertex import Column
from .problem import Weights, weights_array
from .sequences import Values, are_integers

Exact = int | Decimal

MAX_DIGITS = 400
"""On either side of the point. That holds any double, and keeps 1e999999999 out."""
_LIMIT = 10**MAX_DIGITS
_TRIED_FIRST = 100
"""So many weights are looked at to see whether a look at all will pay."""
MAX_TOTAL = 2**112
"""Of the sizes of the units, times one more than the number of pins."""


@dataclass(frozen=True, eq=False)
class Weighting:
    exact: Weights
    """The weights times `10**places`."""
    places: int
    step: int
    attribute: str | None = None
    """The name under which the caller's graph holds them."""

    @classmethod
    def of(
        cls, column: Column, labels: Labels, num_pins: int, attribute: str | None = None
    ) -> "Weighting":
        """Checks the weights, and warns if they have to be rounded."""
        exact, places = _in_bulk(column) or _one_by_one(column, labels)
        step = _common_divisor(exact)
        total, room = int(np.abs(exact).sum()), MAX_TOTAL // (num_pins + 1)
        if total // step >= room:
            # Rounding can add a unit for each vertex.
            step = 10 ** len(str(total // (room - len(exact) - 1)))
            warn(
                f"rounded the weights to multiples of 1e{len(str(step)) - 1 - places}, since they "
                "are too far apart to be added exactly; the lower bound allows for that, and "
                "optimality may go unproved. To forbid deleting a vertex, list it in keep"
            )
        return cls(exact, places, step, attribute)

    @cached_property
    def units(self) -> Weights | None:
        """None if each vertex weighs one, so that the rules without weights apply."""
        units = self.exact
        if self.step != 1:
            # Downwards, so that bounds stay true, but a vertex that costs something stays so.
            wide = units if self.step < 2**62 else units.astype(object)
            floors = wide // self.step
            units = weights_array(np.where((floors == 0) & (units > 0), 1, floors))
        return None if (units[:_TRIED_FIRST] == 1).all() and (units == 1).all() else units

    @property
    def is_rounded(self) -> bool:
        return self.step != 1 and bool((self.exact.astype(object) % self.step).any())

    def of_vertices(self, positions: Words) -> Exact:
        return self._number(int(self.exact[positions].sum()))

    def each(self) -> list[Exact]:
        """The caller's weights, in vertex order."""
        return list(map(self._number, self.exact.tolist()))

    def of_units(self, units: int) -> Exact:
        return self._number(units * self.step)

    def of_each(self, units: Weights) -> Values:
        if self.places == 0 and self.step == 1 and units.dtype != object:
            return np.array(units, dtype=np.int64)
        return list(map(self.of_units, units.tolist()))

    def bound(self, units: int, unavoidable: Words) -> Exact:
        """From a bound in units. `unavoidable` is the lightest set that could be a solution."""
        raised = self.exact[(self.exact > 0) & (self.exact < self.step)]
        excess = len(raised) * self.step - int(raised.sum())
        return max(self._number(units * self.step - excess), self.of_vertices(unavoidable))

    def units_at_least(self, bound: Exact) -> int:
        """A sum of units that is worth `bound` or more has at least this many."""
        top, bottom = bound.as_integer_ratio()
        return int(-(-top * 10**self.places // (bottom * self.step)))

    def _number(self, scaled: int) -> Exact:
        if not self.places:
            return scaled
        # Arithmetic on a Decimal would round to the precision of the caller's context.
        whole, rest = divmod(abs(scaled), 10**self.places)
        return Decimal(f"{'-' * (scaled < 0)}{whole}.{rest:0{self.places}}".rstrip("0"))


def nearest(value: Exact) -> int | float:
    return value if isinstance(value, int) else float(value)


def rounded_down(value: Exact) -> int | float:
    if isinstance(value, int) or Decimal.from_float(close := float(value)) <= value:
        return nearest(value)
    return math.nextafter(close, -math.inf)


def spell(value: Exact) -> str:
    """For a message."""
    return f"{value:,}" if isinstance(value, int) else f"{value:,f}"


def _common_divisor(integers: Weights) -> int:
    if math.gcd(*integers[:_TRIED_FIRST].tolist()) == 1:
        return 1
    if integers.dtype == object:
        return math.gcd(*integers.tolist()) or 1
    return abs(int(np.gcd.reduce(integers, initial=0))) or 1


def _in_bulk(column: Column) -> tuple[Weights, int] | None:
    """The scaled weights and their places, if they are sound and of the usual types."""
    if isinstance(column, np.ndarray):
        if column.dtype == object:
            return _in_bulk(column.tolist())
        if column.dtype.kind in "iu":
            return weights_array(column), 0
        if column.dtype not in (np.float32, np.float64) or not np.isfinite(column).all():
            return None
        short = _short_decimals(column) if column.dtype == np.float64 else None
        return short or _long_decimals(column)
    if are_integers(column):
        integers = list(map(int, column))
        is_fair = max(map(abs, integers), default=0) < _LIMIT
        return (weights_array(np.array(integers, dtype=object)), 0) if is_fair else None
    kinds = set(map(type, column))
    if kinds <= {float, np.float64}:
        return _in_bulk(np.array(column, dtype=np.float64))
    if kinds == {np.float32}:
        return _in_bulk(np.array(column, dtype=np.float32))
    if kinds == {int, float} and all(abs(x) < 2**53 for x in column if type(x) is int):
        return _in_bulk(np.array(column, dtype=np.float64))
    return _in_bulk_as_decimals(column) if kinds <= {int, float, Decimal} else None


def _in_bulk_as_decimals(values: list[Any]) -> tuple[Weights, int] | None:
    decimals = [Decimal(repr(value) if type(value) is float else value) for value in values]
    sizes = set(map(Decimal.adjusted, decimals))
    if not all(map(Decimal.is_finite, decimals)) or max(map(abs, sizes)) >= MAX_DIGITS:
        return None
    with localcontext(Context(prec=MAX_PREC)):
        # An exact sum has as many places as its longest term.
        places = -int(sum(decimals, Decimal(0)).as_tuple().exponent)
        if places > MAX_DIGITS:
            return None
        scaled = np.array([int(value.scaleb(places)) for value in decimals], dtype=object)
    common, spare = math.gcd(*scaled), 0
    while spare < places and common % 10 ** (spare + 1) == 0:
        spare += 1
    return weights_array(scaled // 10**spare if spare else scaled), places - spare


def _short_decimals(floats: NDArray[np.float64]) -> tuple[Weights, int] | None:
    """No two decimals of 15 digits are the same double, so one that fits is the shortest."""
    if len(floats) > _TRIED_FIRST and not _short_decimals(floats[:_TRIED_FIRST]):
        return None
    largest = float(np.abs(floats).max(initial=0))
    for places in range(sys.float_info.dig + 1):
        if not largest * 10**places < 10**sys.float_info.dig:
            break
        scaled = np.rint(floats * 10**places)
        if (scaled / 10**places == floats).all():
            return weights_array(scaled.astype(np.int64)), places
    return None


def _long_decimals(floats: NDArray[Any]) -> tuple[Weights, int]:
    digits, powers = walk.shortest_decimals(np.require(floats, requirements=["C", "A"]))
    places = -int(powers.min(initial=0))
    shifts = np.where(digits == 0, 0, powers + places)
    if (np.log10(np.abs(digits) + 1) + shifts).max(initial=0) < 18:
        return weights_array(digits * 10**shifts), places
    tens = np.array([10**shift for shift in range(int(shifts.max()) + 1)], dtype=object)
    scaled = digits.astype(object) * tens[shifts]
    # Where one weight is so large, their sum need not be looked at.
    largest = abs(scaled[np.abs(floats).argmax()])
    return scaled if largest >= 2**62 else weights_array(scaled), places


def _one_by_one(column: Column, labels: Labels) -> tuple[Weights, int]:
    ratios = list(map(_ratio, column, labels))
    common, places = math.lcm(*{bottom for _, bottom in ratios}), 0
    while 10**places % common:
        places += 1
    scale = 10**places
    return weights_array(np.array([a * scale // b for a, b in ratios], dtype=object)), places


def _ratio(value: Any, label: Any) -> tuple[int, int]:
    """A float is the shortest decimal that prints it."""

    def fault(cause: str, kind: type[Exception] = InputError) -> Exception:
        return kind(f"vertex {describe(label)} has {cause}")

    if value is None:
        raise fault("no weight")
    number = value
    if isinstance(value, float):
        number = Decimal(float.__repr__(value))
    elif isinstance(value, np.floating):
        number = Decimal(np.format_float_scientific(value))
    if isinstance(number, Decimal):
        if not number.is_finite():
            hint = "; list it in keep if it must stay" * (not number.is_nan() and number > 0)
            raise fault(f"the weight {value}, which is not finite{hint}")
        is_fair = not number or abs(number.adjusted()) <= MAX_DIGITS
        top, bottom = number.as_integer_ratio() if is_fair else (_LIMIT, 1)
    elif isinstance(number, numbers.Rational) and not isinstance(number, (bool, np.timedelta64)):
        top, bottom = int(number.numerator), int(number.denominator)
    else:
        raise fault(f"the weight {describe(value)}, which is not a number", InputTypeError)
    if abs(top) >= _LIMIT * bottom or _LIMIT % bottom:
        raise fault(
            f"a weight that is no decimal with at most {MAX_DIGITS} digits on each side of the "
            "point; scale or round the weights"
        )
    return top, bottom
