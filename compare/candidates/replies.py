"""Read a candidate's reply as an `Answer`."""

import math
from collections.abc import Mapping
from fractions import Fraction
from typing import Any

from compare.candidates.asking import Failure
from projectdata import Answer, InputError
from projectdata.answer import RESULTS, SCHEDULES, STATUSES
from projectdata.errors import quoted, unknown
from projectdata.numbers import INF, Number, exact

# Far below any tolerance, and it keeps a float such as 1e-300 from having 300 digits.
_GRID = 10**18
_OPEN = {"earliest": -INF, "latest": INF}
_PASSED_OVER = ("format", "problem", "name", "ids", "exact", "note", "certificate", "error")


def read_reply(reply: Any, problem: str, n: int) -> Answer:
    """A number is the value, a list the start (or the front), a word the status, an object any of these."""
    parts = _parts(reply, problem)
    status = parts.pop("status", None)
    if status not in (None, *STATUSES[:3]):
        raise _malformed(f"it returned {quoted(status)}, which is no answer")
    if "value" in parts:
        parts["value"] = _number(parts["value"], "value")
    for name in SCHEDULES:
        if name in parts:
            # JSON has no infinity, and a request too says null for an open end.
            parts[name] = _vector(parts[name], name, n, _OPEN.get(problem if name == "start" else name))
    if "front" in parts:
        corners = parts["front"] if isinstance(parts["front"], list) else [parts["front"]]
        parts["front"] = [_vector(corner, f"front[{k}]", 2) for k, corner in enumerate(corners)]
    if parts.get("value") in (INF, -INF):
        # The least of nothing is +∞, and the greatest −∞.
        implied = "unbounded" if parts.pop("value") == _OPEN.get(problem, -INF) else "infeasible"
        if status not in (None, implied):
            raise _malformed(f"its answer is {status}, but its value says {implied}")
        status = implied
    if problem in ("earliest", "latest") and INF in map(abs, parts.get("start", ())):
        status = status or "unbounded"
    if not parts and status in (None, "optimal"):
        raise _malformed("its answer has neither a value nor a schedule")
    return Answer(status or "optimal", **parts)


def _parts(reply: Any, problem: str) -> dict[str, Any]:
    if isinstance(reply, Mapping):
        for key in reply.keys() - {*RESULTS, *_PASSED_OVER}:
            raise _malformed(f"its answer has an {unknown('key', key, RESULTS)}")
        return {part: reply[part] for part in RESULTS if reply.get(part) is not None}
    if isinstance(reply, list):
        return {
            "front" if problem == "trade-off" and reply and isinstance(reply[0], list) else "start": reply
        }
    if reply is None:
        raise _malformed("it returned nothing")
    return {"status" if reply in STATUSES else "value": reply}


def _vector(data: Any, name: str, size: int, null: float | None = None) -> list[Number]:
    shape, inner = [], data
    while isinstance(inner, list):
        shape.append(len(inner))
        inner = inner[0] if inner else None
    if shape != [size]:
        raise _malformed(f"{name} has the wrong shape: {tuple(shape)}, not {(size,)}")
    return [_number(null if entry is None else entry, f"{name}[{k}]") for k, entry in enumerate(data)]


def _number(data: Any, name: str) -> Number:
    if isinstance(data, float) and math.isnan(data):
        raise _malformed(f"{name} is NaN")
    try:
        return exact(Fraction(round(Fraction(str(data)) * _GRID), _GRID) if _is_fine(data) else data)
    except InputError as error:
        raise _malformed(f"{name}: {error}") from None


def _is_fine(data: Any) -> bool:
    return isinstance(data, float) and abs(data) < 1


def _malformed(reason: str) -> Failure:
    return Failure("malformed", reason)
