"""Read a candidate's reply as a theorem's outputs."""

import math
import re
from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from compare.candidates.asking import Failure
from compare.routines.floats import simplest
from projectdata import InputError
from projectdata.errors import quoted
from projectdata.numbers import Number, exact
from theorems.data import fitted
from theorems.tree import Rows, Values, Variable
from theorems.unrolling import Sized

INFEASIBLE = "infeasible"
_DECIMAL = re.compile(r"\s*[-+]?(\d+\.\d*|\.\d+|\d+(?=e))(e[-+]?\d+)?\s*|\s*[-+]?nan\s*", re.IGNORECASE)
# Far below any float's noise, and it keeps a float such as 1e-300 from having 300 digits.
_GRID = 10**18


@dataclass(frozen=True)
class Outputs:
    """In max-plus. Each float stands for its entry of `values`, and allows all from `lows` to `highs`."""

    values: Values
    lows: Values
    highs: Values

    @property
    def literal(self) -> Values:
        """The `values`, but with the float's own decimal wherever it is not that number to the last digit."""

        def entry(value: Number, low: Number, high: Number) -> Number:
            middle = float((low + high) / 2)
            return value if low == high or math.isclose(value, middle, rel_tol=1e-15) else exact(middle)

        return {
            name: tuple(
                tuple(map(entry, *rows)) for rows in zip(own, self.lows[name], self.highs[name], strict=True)
            )
            for name, own in self.values.items()
        }


def read_outputs(reply: Any, sized: Sized, sign: int, allowed: Fraction) -> Outputs | None:
    """None for "infeasible". A reply that is no answer raises a `Failure`."""
    if INFEASIBLE in (reply, isinstance(reply, Mapping) and reply.get("status")):
        return None
    values, lows, highs = {}, {}, {}
    for output, part in zip(sized.tree.outputs, _parts(reply, sized), strict=True):
        lows[output.name], highs[output.name] = ends = [
            _rows(output, _moved(part, side * sign * allowed, output.name), sized, sign) for side in (-1, 1)
        ]
        values[output.name] = tuple(tuple(map(_between, *rows)) for rows in zip(*ends, strict=True))
    return Outputs(values, lows, highs)


def _parts(reply: Any, sized: Sized) -> list[Any]:
    names = [output.name for output in sized.tree.outputs]
    wanted = ", ".join(names) + f', or "{INFEASIBLE}"' * bool(sized.tree.unknowns)
    if isinstance(reply, Mapping):
        if all(name in reply for name in names):
            return [reply[name] for name in names]
        if len(names) == len(reply) == 1 and "status" not in reply:
            return list(reply.values())
        raise Failure("malformed", f"its reply has the keys {quoted(list(reply))}, but should give {wanted}")
    if reply == "None":
        raise Failure("malformed", f"it returned None, but should give {wanted}")
    if len(names) == 1:
        return [reply]
    if not isinstance(reply, list) or len(reply) != len(names):
        raise Failure(
            "malformed", f"it returned {quoted(reply)}, but should give {len(names)} values: {wanted}"
        )
    return reply


def _moved(part: Any, step: Fraction, name: str, depth: int = 0) -> Any:
    """With the step added to each float. Whole numbers and fractions mean just what they say."""
    if isinstance(part, list):
        if depth == 2:
            raise Failure("malformed", f"{name} has more than two dimensions")
        return [_moved(entry, step, name, depth + 1) for entry in part]
    if isinstance(part, str) and _DECIMAL.fullmatch(part):
        part = float(part)
    if not isinstance(part, float) or math.isinf(part):
        return part
    if math.isnan(part):
        raise Failure("malformed", f"{name} {'holds' if depth else 'is'} NaN")
    # The largest float is a common stand-in for infinity, and has too many digits for an exact number.
    if abs(part) > _GRID * (_GRID + abs(step)):
        raise Failure("malformed", f"{name} {'holds' if depth else 'is'} {part:g}; zero must be infinite")
    return Fraction(round((Fraction(part) + step) * _GRID), _GRID)


def _rows(output: Variable, part: Any, sized: Sized, sign: int) -> Rows:
    try:
        return fitted(output.name, part, sized.shape(output.shape), {}, sign)
    except InputError as error:
        raise Failure("malformed", str(error)) from None


def _between(low: Number, high: Number) -> Number:
    if low == high:
        return low
    number = simplest(Fraction(low), Fraction(high))
    return number if number.denominator > 1 else number.numerator
